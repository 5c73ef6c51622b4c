//! The hypotheses that several functions share.

use crate::linkage::{Error, IndexSet, Linkage, Result, Rows, difference, list};
use crate::matrix::SparseMatrix;

impl Linkage {
    /// The generators as given, provided that they generate a number lattice.
    pub(super) fn require_lattice(&self, function: &str) -> Result<&SparseMatrix> {
        let generators = self.generators();
        let Some(line) = generators.space.rows().position(|row| !row.is_zero()) else {
            return Ok(&generators.lattice);
        };
        Err(Error::precondition(
            format!("{function} needs a number lattice, but this linkage contains a whole line"),
            "every rational multiple of the witness is in K; `lattice_part(K)` is a number lattice",
            Some(self.rows_of(generators.space.select([line]))),
        ))
    }

    /// Spanning rows, provided that this is a vector space.
    pub(super) fn require_space(&self, function: &str) -> Result<&SparseMatrix> {
        if self.is_space() {
            return Ok(&self.generators().space);
        }
        Err(Error::precondition(
            format!("{function} needs a vector space, but this linkage has a lattice part"),
            "the witness is in K and half of it is not; `span(K)` and `vector_part(K)` are spaces",
            self.lattice_basis().row(0),
        ))
    }

    /// This linkage's sets other than `sets`, provided that it has all of those.
    pub(super) fn sets_besides(&self, sets: &[IndexSet]) -> Result<Vec<IndexSet>> {
        let strangers = difference(sets, self.sets());
        if !strangers.is_empty() {
            let expected = format!("sets among {}", list(self.sets()));
            return Err(Error::SetMismatch { expected, found: list(&strangers) });
        }
        Ok(self.sets().iter().filter(|set| !sets.contains(set)).cloned().collect())
    }

    /// The rows of `matrix` as vectors on this linkage's sets.
    pub(super) fn rows_of(&self, matrix: SparseMatrix) -> Rows {
        Rows::from_sparse(self.sets().to_vec(), matrix)
    }
}
