//! The operations under a form, in terms of those under the usual dot product.

use num_rational::BigRational;

use super::{Block, Form, Sign};
use crate::linkage::{IndexSet, Linkage};
use crate::matrix::{Builder, Generators, Int, SparseMatrix};

impl Form {
    /// The nonzeros of G.
    fn sparse(&self) -> SparseMatrix {
        let mut rows = Builder::new(self.size());
        for (start, block) in self.placed() {
            for i in 0..block.size() {
                match block {
                    Block::Scalar { weight, .. } => {
                        rows.push(
                            [(start + i, Int::from(weight.numer().clone()))],
                            block.denominator(),
                        );
                    }
                    Block::Dense(gram, _) => {
                        let entries = gram.numerators().rows()[i].iter().cloned();
                        rows.push((start..).zip(entries), block.denominator());
                    }
                }
            }
        }
        rows.finish()
    }
}

impl Linkage {
    /// Whether some set has a form other than the usual one.
    pub(crate) fn has_form(&self) -> bool {
        self.sets().iter().any(|set| set.form().is_some())
    }

    /// The Gram matrix G of all the columns, unless it is the identity.
    pub(crate) fn sparse_form(sets: &[IndexSet]) -> Option<SparseMatrix> {
        Form::of(sets).map(|form| form.sparse())
    }

    /// K·G. Its dual and its complement under the usual dot product are those of K under G.
    pub(crate) fn lowered(&self) -> Linkage {
        let Some(form) = Linkage::sparse_form(self.sets()) else {
            return self.clone();
        };
        self.with_generators(self.generators().map(|rows| rows.mul(&form)))
    }

    /// [`Linkage::lattice_part`] under a form.
    pub(crate) fn lattice_part_under_form(&self) -> Linkage {
        if self.require_projection("", "").is_err() {
            return self.intersection(&self.vector_part().complement());
        }
        let Generators { space, lattice } = self.generators();
        let part = lattice.projected(space, &self.lowered().generators().space);
        self.with_generators(Generators::of_lattice(part))
    }

    /// The determinant of the matrix of dot products of `rows`, which are on this linkage's sets.
    pub(crate) fn gram_det(&self, rows: &SparseMatrix) -> BigRational {
        match Form::of(self.sets()) {
            Some(form) => {
                let gram = rows.mul(&form.sparse()).mul(&rows.transpose());
                if form.sign == Sign::Positive { gram.abs_det() } else { gram.det() }
            }
            None => rows.gram_det(),
        }
    }
}
