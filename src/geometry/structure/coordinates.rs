//! Vectors in terms of given rows.

use crate::geometry::Search;
use crate::geometry::lattice::Embedded;
use crate::geometry::search::shorten;
use crate::linkage::{Embedding, Error, IndexSet, Result, Rows, require_same, width};
use crate::matrix::SparseMatrix;

/// More relations than this among sparse rows are too many to reduce. The unit pivots that sparse
/// elimination prefers keep the coordinates small instead.
const MOST_RELATIONS: usize = 200;

impl Rows {
    /// For each row of `x`, small integers c with c · B = x, where B is these rows. The result is on
    /// the sets `on`, whose columns as listed go with the rows of B. The time is polynomial.
    ///
    /// # Errors
    /// Unless `on` has a column for each row of B, `x` is on the sets of B, and each row of `x` is
    /// an integer combination of those of B.
    ///
    /// ```
    /// use linkages::{IndexSet, Rows};
    ///
    /// let (s, c) = ([IndexSet::new("S", 1)], [IndexSet::new("C", 3)]);
    /// let b = Rows::from_integers(&s, [[6], [10], [15]])?;
    /// let found = b.coordinates(&c, &Rows::from_integers(&s, [[1]])?)?;
    /// assert_eq!(found, Rows::from_integers(&c, [[1, 1, -1]])?);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn coordinates(&self, on: &[IndexSet], x: &Rows) -> Result<Rows> {
        require_same(self.sets(), x.sets())?;
        if width(on) != self.len() {
            return Err(Error::SizeMismatch { expected: self.len(), found: width(on) });
        }
        let (rows, vectors) = (self.sparse(), x.sparse());
        let found =
            if rows.rank() == rows.height() { unique(rows, vectors) } else { short(rows, vectors) };
        Rows::listed_sparse(
            on,
            &found.map_err(|i| {
                let message =
                    format!("row {} of x is not an integer combination of the rows of B", i + 1);
                let help = "the witness is that row, which must be in `lattice(B)`";
                Error::precondition(message, help, x.row(i))
            })?,
        )
    }
}

/// Coordinates, or the number of the first vector that has none.
type Solved = std::result::Result<SparseMatrix, usize>;

/// Independent rows leave no choice, so the rational coordinates must be integers.
fn unique(rows: &SparseMatrix, vectors: &SparseMatrix) -> Solved {
    let (solved, outside) = vectors.in_terms_of(rows);
    let fractional = solved.rows().position(|row| !row.denominator.is_one());
    outside.into_iter().chain(fractional).min().map_or(Ok(solved), Err)
}

/// Some solution, brought near zero by Babai's nearest plane on the relations among the rows.
fn short(rows: &SparseMatrix, vectors: &SparseMatrix) -> Solved {
    let [solved, relations] = vectors.integer_coordinates(rows)?;
    let is_small = solved.entries().iter().all(|(_, x)| x.bits() <= 16);
    if relations.height() > MOST_RELATIONS && is_small {
        return Ok(solved);
    }
    let relations = Embedded::new(Embedding::of(&[IndexSet::new("", rows.height())]), &relations);
    Ok(shorten(&relations, &solved, Search::Approximate))
}
