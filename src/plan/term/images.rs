//! What a term links to a few given vectors, without the matrix of the whole map.

use super::laws::{FEW_VECTORS, TRANSFER};
use super::{Operator, Route, Term};
use crate::input::{Span, count};
use crate::linkage::{IndexSet, Linkage, Rows, Sign, difference, union, width};
use crate::matrix::{SparseMatrix, suits_system};

/// At most one vector for so many of their columns is few.
const FEW: usize = if cfg!(test) { 1 } else { 8 };

impl Term {
    /// [`Linkage::apply`]. `None` where the generators must tell, as they do of any error.
    pub fn images(&self, x: &Rows, span: Span, route: &mut Route) -> Option<Rows> {
        if !self.suits_few_vectors(x) {
            return None;
        }
        route.note(span, &FEW_VECTORS, || count(x.len(), "vector"));
        let weights = [IndexSet::new("T", x.len())];
        let combinations = Linkage::map(&weights, x.sets(), x).ok()?;
        let sets = union(&difference(self.sets(), x.sets()), &weights);
        let operands = vec![self.clone(), combinations.into()];
        let linked = Term::pending(Operator::Compose(Default::default()), operands, sets, span);
        let units = Rows::from_sparse(weights.to_vec(), SparseMatrix::identity(x.len()));
        linked.value(route).apply(&units).ok()
    }

    /// [`Linkage::transfer`], likewise.
    pub fn transfer(&self, x: &Rows, span: Span, route: &mut Route) -> Option<Rows> {
        if !self.suits_few_vectors(x)
            || Sign::of(self.sets()) != Sign::Positive
            || !self.system(route).whole().lattice.is_zero()
        {
            return None;
        }
        let across = |sets: Vec<IndexSet>| {
            Term::pending(Operator::Contract, vec![self.clone()], sets, span)
                .under(Operator::Complement, span)
        };
        let given = Term::from(Linkage::lattice(x));
        if !across(x.sets().to_vec()).includes(&given, span, route).holds() {
            return None;
        }
        route.note(span, &TRANSFER, || count(x.len(), "vector"));
        let operands = vec![self.clone(), across(difference(self.sets(), x.sets()))];
        Term::pending(Operator::Intersection, operands, self.sets().to_vec(), span)
            .images(x, span, route)
    }

    fn suits_few_vectors(&self, x: &Rows) -> bool {
        let (given, all) = (width(x.sets()), width(self.sets()));
        given < all
            && (1..=given.div_ceil(FEW)).contains(&x.len())
            && (self.known().is_none() || suits_system(all, self.size()))
    }
}
