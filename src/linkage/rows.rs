//! Ordered lists of vectors.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::index_set::sorted;
use super::{Error, IndexSet, Result, column_picks, require_same, width};
use crate::matrix::Matrix;

/// An ordered list of rational vectors on some sets: a basis, or one vector.
///
/// ```
/// use linkages::{IndexSet, Rows};
///
/// let (s, p) = (IndexSet::new("S", 1), IndexSet::new("P", 1));
/// // Columns go by set, not by position.
/// let x = Rows::from_integers(&[s.clone(), p.clone()], [[1, 2]])?;
/// assert_eq!(x, Rows::from_integers(&[p, s], [[2, 1]])?);
/// # Ok::<(), linkages::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rows {
    sets: Vec<IndexSet>,
    matrix: Matrix,
}

impl Rows {
    /// Vectors whose entries follow `sets` as listed.
    ///
    /// # Errors
    /// If a set is listed twice, a row has the wrong width, or a denominator is zero.
    pub fn new(
        sets: &[IndexSet],
        rows: impl IntoIterator<Item = impl IntoIterator<Item = BigRational>>,
    ) -> Result<Rows> {
        let rows: Vec<Vec<_>> = rows.into_iter().map(|row| row.into_iter().collect()).collect();
        let expected = width(sets);
        if let Some(row) = rows.iter().find(|row| row.len() != expected) {
            return Err(Error::SizeMismatch { expected, found: row.len() });
        }
        if rows.iter().flatten().any(|entry| *entry.denom() <= BigInt::ZERO) {
            let help = "build entries with BigRational::new, which normalizes them";
            return Err(Error::precondition("a denominator is not positive", help, None));
        }
        Rows::listed(sets, &Matrix::from_rationals(expected, rows))
    }

    /// [`Rows::new`] for integer entries.
    ///
    /// # Errors
    /// If a set is listed twice, or a row has the wrong width.
    pub fn from_integers(
        sets: &[IndexSet],
        rows: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<BigInt>>>,
    ) -> Result<Rows> {
        let rational = |entry: BigInt| BigRational::from_integer(entry);
        Rows::new(sets, rows.into_iter().map(|row| row.into_iter().map(Into::into).map(rational)))
    }

    /// The columns of `matrix` follow `sets` as listed.
    pub(crate) fn listed(sets: &[IndexSet], matrix: &Matrix) -> Result<Rows> {
        let ordered = sorted(sets)?;
        let picks = column_picks(sets, &ordered);
        Ok(Rows::from_matrix(ordered, matrix.with_numerators(|rows| rows.pick_columns(&picks))))
    }

    /// `sets` is sorted.
    pub(crate) fn from_matrix(sets: Vec<IndexSet>, matrix: Matrix) -> Rows {
        debug_assert!(sets.is_sorted() && width(&sets) == matrix.width());
        Rows { sets, matrix }
    }

    /// Other vectors on the same sets.
    pub(crate) fn with_matrix(&self, matrix: Matrix) -> Rows {
        Rows::from_matrix(self.sets.clone(), matrix)
    }

    pub(crate) fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// The sets, in the order of the columns.
    pub fn sets(&self) -> &[IndexSet] {
        &self.sets
    }

    /// The number of vectors.
    pub fn len(&self) -> usize {
        self.matrix.height()
    }

    /// Whether there are no vectors.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The entries, a vector at a time.
    pub fn to_vecs(&self) -> Vec<Vec<BigRational>> {
        self.matrix.to_rationals()
    }

    /// Vector number `index`, counting from 0.
    pub fn row(&self, index: usize) -> Option<Rows> {
        (index < self.len()).then(|| self.with_matrix(self.matrix.row(index)))
    }

    /// Subtracts vector by vector.
    ///
    /// # Errors
    /// Unless both have the same sets and the same number of vectors.
    pub fn minus(&self, other: &Rows) -> Result<Rows> {
        require_same(&self.sets, &other.sets)?;
        if self.len() != other.len() {
            let message = format!("the numbers of rows differ: {} and {}", self.len(), other.len());
            return Err(Error::precondition(message, "give both sides as many rows", None));
        }
        Ok(self.with_matrix(self.matrix.sub(&other.matrix)))
    }
}
