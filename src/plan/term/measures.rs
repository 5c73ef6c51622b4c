//! Dimensions, determinants and quotients of terms. Each is `None` where the generators must tell.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::laws::{AMBIENT, BORDERED_GRAM, COVOLUME, DISCRIMINANT, RANKS, REVERSAL, SPLITTING};
use super::{Inclusion, Operator, Route, Term, shape};
use crate::geometry::{INFINITE, UNLIKE, not_contained};
use crate::input::{Span, count};
use crate::linkage::{Error, Form, Linkage, Result, Sign};
use crate::matrix::{Int, SparseMatrix, System};

/// The rank of some relations, and what is wanted of their Smith form.
type Smith<T> = fn(&SparseMatrix) -> (usize, T);

impl Term {
    pub fn dim(&self, span: Span, route: &mut Route) -> usize {
        // An intersection with all the integers, or with any full lattice, keeps the span.
        let is_full = |k: &Term| {
            k.known().is_some_and(|k| k.generators().moduli() == k.width() && k.is_full())
        };
        let mut factors = self.factors(span).unwrap_or_default();
        factors.retain(|factor| !is_full(factor));
        let system =
            if let [only] = &factors[..] { only.system(route) } else { self.system(route) };
        route.note(span, &RANKS, || shape(&system));
        system.dim()
    }

    /// The dimension of the vector part.
    pub fn lines(&self, span: Span, route: &mut Route) -> usize {
        let has_lattice =
            |all: Vec<Term>| all.iter().any(|k| k.known().is_some_and(Linkage::is_lattice));
        if self.operand_of(&Operator::LatticePart).is_some()
            || self.factors(span).is_some_and(has_lattice)
        {
            return 0;
        }
        let system = self.system(route).vector_part();
        if system.whole().height() > 0 {
            route.note(span, &RANKS, || format!("the vector part: {}", shape(&system)));
        }
        system.dim()
    }

    pub fn det2(&self, span: Span, route: &mut Route) -> Option<BigRational> {
        // The laws give no sign, and take the vector part to have a complement.
        if self.known().is_some_and(|known| known.generators().is_dense())
            || Sign::of(self.sets()) != Sign::Positive
        {
            return None;
        } else if let Some(whole) = self.operand_of(&Operator::LatticePart)
            && let Some(det2) = whole.det2(span, route)
        {
            return Some(det2);
        }
        let (system, form) = (self.system(route), Form::matrix_of(self.sets()));
        if form.is_none()
            && system.may_be_full()
            && let Some(volume) = system.covolume()
        {
            route.note(span, &COVOLUME, || shape(&system));
            return Some(volume.pow(2));
        } else if let Some(det2) = system.gram_det(form.as_ref()) {
            route.note(span, &BORDERED_GRAM, || shape(&system));
            return Some(det2);
        }
        let dual = self.under(Operator::Dual, span).system(route);
        let det2 = dual.gram_det(form.as_ref())?;
        route.note(span, &REVERSAL, || "the dual is a lattice".into());
        route.note(span, &BORDERED_GRAM, || shape(&dual));
        Some(det2.recip())
    }

    pub fn index(&self, sub: &Term, span: Span, route: &mut Route) -> Option<Result<BigInt>> {
        if let Err(error) = self.require_quotient(sub, INFINITE, span, route)? {
            return Some(Err(error));
        }
        // The system of K is not built if M has too few generators to have a covolume.
        if sub.known().is_none_or(|m| m.generators().height() >= m.width())
            && let (outer, inner) = (self.system(route), sub.system(route))
            && inner.may_be_full()
            && let Some(larger) = inner.covolume()
            && let Some(smaller) = outer.covolume()
        {
            route.note(span, &COVOLUME, || format!("{}; and {}", shape(&outer), shape(&inner)));
            let over = &Int::from(larger.numer().clone()) * &smaller.denom().clone().into();
            let under = &Int::from(larger.denom().clone()) * &smaller.numer().clone().into();
            return Some(Ok(over.div_exact(&under).into()));
        }
        Some(self.finite(sub, SparseMatrix::torsion_order, span, route)?.map(BigInt::from))
    }

    /// The Smith invariants of K / `sub`, which must be finite if `is_finite` says so.
    pub fn invariants(
        &self,
        sub: &Term,
        is_finite: bool,
        span: Span,
        route: &mut Route,
    ) -> Option<Result<Vec<BigInt>>> {
        let lines = if is_finite { INFINITE } else { UNLIKE };
        let found = match self.require_quotient(sub, lines, span, route)? {
            Err(error) => Err(error),
            Ok(()) if is_finite => self.finite(sub, SparseMatrix::smith_invariants, span, route)?,
            Ok(()) => Ok(self.torsion(sub, SparseMatrix::smith_invariants, span, route)?.1),
        };
        Some(found.map(|invariants| invariants.into_iter().map(BigInt::from).collect()))
    }

    /// Whether K is no more than `sub`, which it contains.
    pub(super) fn is_same_as_part(
        &self,
        sub: &Term,
        span: Span,
        route: &mut Route,
    ) -> Option<bool> {
        let lines = self.lines(span, route);
        if lines > sub.lines(span, route) {
            return Some(false);
        }
        let (rank, order) = self.torsion(sub, SparseMatrix::torsion_order, span, route)?;
        Some(order.is_one() && rank + lines == self.dim(span, route))
    }

    /// Succeeds if K contains `sub`, and has no other line. `lines` is the message if it has.
    fn require_quotient(
        &self,
        sub: &Term,
        lines: &str,
        span: Span,
        route: &mut Route,
    ) -> Option<Result<()>> {
        if self.known().is_some() && sub.known().is_some() {
            return None;
        } else if let Inclusion::Fails(witness) = self.includes(sub, span, route) {
            return self.refusal(not_contained(witness));
        }
        let own = self.lines(span, route);
        if own > 0 && own > sub.lines(span, route) {
            let help = "K contains a whole line that M does not";
            return self.refusal(Error::precondition(lines, help, None));
        }
        Some(Ok(()))
    }

    /// Generators give a fuller account of an error, where they can be had.
    fn refusal<T>(&self, error: Error) -> Option<Result<T>> {
        (!self.is_affordable()).then_some(Err(error))
    }

    fn finite<T>(
        &self,
        sub: &Term,
        smith: Smith<T>,
        span: Span,
        route: &mut Route,
    ) -> Option<Result<T>> {
        let (rank, found) = self.torsion(sub, smith, span, route)?;
        let (inner, outer) = (rank + self.lines(span, route), self.dim(span, route));
        if inner < outer {
            let help =
                format!("K has dimension {outer} and M has {inner}; `torsion` takes any index");
            return self.refusal(Error::precondition(INFINITE, help, None));
        }
        Some(Ok(found))
    }

    /// The rank of the lattice of `sub`, and the torsion of K / `sub`.
    fn torsion<T>(
        &self,
        sub: &Term,
        smith: Smith<T>,
        span: Span,
        route: &mut Route,
    ) -> Option<(usize, T)> {
        if let Some(primal) = self
            .operand_of(&Operator::Dual)
            .filter(|k| k.known().is_none() && sub.known().is_some() && k.terms().is_some())
            && sub.dim(span, route) == self.dim(span, route)
        {
            let (_, torsion) =
                sub.under(Operator::Dual, span).torsion(primal, smith, span, route)?;
            route.note(span, &REVERSAL, || "the quotient is finite".into());
            return Some((self.dim(span, route) - self.lines(span, route), torsion));
        }
        let ambient = self.ambient(span, route);
        let (outer, inner) = (ambient.system(route), sub.system(route));
        if ambient.operand_of(&Operator::Dual).is_some_and(|primal| primal.is(sub))
            && Sign::of(self.sets()) == Sign::Positive
            && let Some(relations) =
                inner.discriminant_relations(Form::matrix_of(self.sets()).as_ref())
        {
            route.note(span, &DISCRIMINANT, || shape(&inner));
            return Some((inner.dim(), smith(&relations).1));
        }
        let present = |outer: &System, inner: &System, route: &mut Route| {
            let found = outer.presentation(inner)?;
            let (height, width) = (found.relations.height(), found.relations.width());
            let law = if inner.equations() > 0 { &SPLITTING } else { &AMBIENT };
            route.note(span, law, || {
                format!("{} on {}", count(height, "relation"), count(width, "generator"))
            });
            let (rank, torsion) = smith(&found.relations);
            Some((rank.saturating_add_signed(found.offset), torsion))
        };
        if inner.equations() == 0 {
            return present(&outer, &inner, route);
        } else if let Some(found) =
            inner.integral().and_then(|inner| present(&outer, &inner, route))
        {
            return Some(found);
        }
        let checks = self.system(route).dual().reduced();
        if checks.equations() == 0 && inner.dim() == self.dim(span, route) {
            route.note(span, &REVERSAL, || shape(&checks));
            return present(&inner.dual().reduced(), &checks, route);
        }
        present(&outer, &System::new(sub.value(route).generators().clone(), 0), route)
    }

    /// Some N ⊇ K such that N / K has no torsion: K without the spaces that cut it.
    fn ambient(&self, span: Span, route: &mut Route) -> Term {
        let mut factors = self.factors(span).unwrap_or_default();
        factors.retain(|factor| !factor.system(route).whole().lattice.is_zero());
        if let [only] = &factors[..] { only.clone() } else { self.clone() }
    }
}
