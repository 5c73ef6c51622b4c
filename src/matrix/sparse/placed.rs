//! The two operands of a composition, on their way to common columns.

use super::cutoffs::suits_dense;
use super::{Builder, Entry, Outcome, SparseGenerators, SparseMatrix};
use crate::matrix::{Generators, Int};

/// Generators whose column j is to be column `places[j]` of `width`, and whose first `negated` new
/// columns are to change sign. A long diagram has many small steps, so nothing is moved until it is
/// known whether the step is sparse or dense.
pub(crate) struct Placed<'a> {
    pub generators: &'a SparseGenerators,
    pub places: Vec<usize>,
    pub width: usize,
    pub negated: usize,
}

impl Placed<'_> {
    /// [`SparseGenerators::eliminate`] for the sum with `other`.
    pub fn eliminate_with(&self, other: &Placed, count: usize) -> Outcome {
        if !self.suits_dense_with(other) {
            let sum = self.to_sparse().stack(&other.to_sparse());
            return sum.eliminate(count);
        }
        let generators = self.to_dense().stack(other.to_dense()).eliminate(count).into();
        Outcome { generators, is_canonical: true }
    }

    /// [`Placed::eliminate_with`] by [`Generators::transport`], where that is the cheaper. It may
    /// give `None` unless, on the first `count` columns, `self` contains `head`.
    pub fn transport(&self, head: &Placed, count: usize) -> Option<Outcome> {
        if !self.suits_dense_with(head) {
            return Some(self.eliminate_with(head, count));
        }
        let lifts = self.to_dense().eliminate(0).transport(head.to_dense(), count)?;
        // Lifts can be dependent, and would then pile up along a chain.
        let is_canonical = lifts.height() > lifts.width();
        let generators = if is_canonical { lifts.eliminate(0) } else { lifts }.into();
        Some(Outcome { generators, is_canonical })
    }

    fn suits_dense_with(&self, other: &Placed) -> bool {
        let (a, b) = (self.generators, other.generators);
        suits_dense(a.height() + b.height(), self.width, a.nonzeros() + b.nonzeros())
    }

    #[inline]
    fn place(&self, (j, x): &Entry) -> (usize, Int) {
        let j = self.places[*j];
        (j, if j < self.negated { -x } else { x.clone() })
    }

    fn to_sparse(&self) -> SparseGenerators {
        self.generators.map(|rows: &SparseMatrix| {
            let mut moved = Builder::with_capacity(self.width, rows.height(), rows.entries().len());
            for row in rows.rows() {
                moved.push_reduced(
                    row.entries.iter().map(|entry| self.place(entry)),
                    row.denominator,
                );
            }
            moved.finish()
        })
    }

    fn to_dense(&self) -> Generators {
        let dense = |rows: &SparseMatrix| rows.to_dense_by(self.width, |entry| self.place(entry));
        Generators {
            space: dense(&self.generators.space).into_parts().0,
            lattice: dense(&self.generators.lattice),
        }
    }
}
