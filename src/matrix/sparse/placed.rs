//! The two operands of a composition, on their way to common columns.

use super::{Builder, Entry, SparseMatrix};
use crate::matrix::{DenseGenerators, Generators, Int};

/// Generators whose column j is to be column `places[j]` of `width`, and whose first `negated` new
/// columns are to change sign. A long diagram has many small steps, so nothing is moved until it is
/// known whether the step is sparse or dense.
pub(crate) struct Placed<'a> {
    pub generators: &'a Generators,
    pub places: Vec<usize>,
    pub width: usize,
    pub negated: usize,
}

impl Placed<'_> {
    #[inline]
    fn place(&self, (j, x): &Entry) -> (usize, Int) {
        let j = self.places[*j];
        (j, if j < self.negated { -x } else { x.clone() })
    }

    pub(in crate::matrix) fn to_sparse(&self) -> Generators {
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

    pub(in crate::matrix) fn to_dense(&self) -> DenseGenerators {
        let dense = |rows: &SparseMatrix| rows.to_dense_by(self.width, |entry| self.place(entry));
        DenseGenerators {
            space: dense(&self.generators.space).into_parts().0,
            lattice: dense(&self.generators.lattice),
        }
    }
}
