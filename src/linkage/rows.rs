//! Ordered lists of vectors.

use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::index_set::sorted;
use super::{Error, IndexSet, Result, column_picks, require_same, width};
use crate::matrix::{Int, SparseMatrix, ratio};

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
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rows {
    sets: Vec<IndexSet>,
    sparse: SparseMatrix,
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
        let height = rows.len();
        let numbered = |(i, row): (usize, Vec<_>)| {
            row.into_iter().enumerate().map(move |(j, entry)| (i, j, entry))
        };
        Rows::from_entries(sets, height, rows.into_iter().enumerate().flat_map(numbered))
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

    /// `height` vectors from their nonzeros: (row, column, value), counted from 0 and in any order.
    /// The columns follow `sets` as listed. Values in one place are summed.
    ///
    /// # Errors
    /// If a set is listed twice, a place is outside the matrix, or a denominator is zero.
    ///
    /// ```
    /// use linkages::{BigRational, IndexSet, Rows};
    ///
    /// let half = BigRational::new(1.into(), 2.into());
    /// let x = Rows::from_entries(&[IndexSet::new("S", 1_000_000)], 1, [(0, 7, half.clone())])?;
    /// assert_eq!(x.nonzeros(0).collect::<Vec<_>>(), [(7, half)]);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn from_entries(
        sets: &[IndexSet],
        height: usize,
        entries: impl IntoIterator<Item = (usize, usize, BigRational)>,
    ) -> Result<Rows> {
        crate::progress::require_cells(height);
        let (mut rows, columns) = (vec![Vec::new(); height], width(sets));
        for (i, j, entry) in entries {
            if i >= height || j >= columns {
                let message = format!("({i}, {j}) is outside a {height} × {columns} matrix");
                return Err(Error::precondition(message, "rows and columns count from 0", None));
            }
            let (numerator, denominator) = entry.into_raw();
            if denominator <= BigInt::ZERO {
                let help = "build entries with BigRational::new, which normalizes them";
                return Err(Error::precondition("a denominator is not positive", help, None));
            }
            if numerator != BigInt::ZERO {
                rows[i].push((j, numerator.into(), denominator.into()));
            }
        }
        Rows::from_fractions(sets, rows)
    }

    /// The square matrix with these entries on its diagonal. Its columns follow `sets` as listed.
    ///
    /// # Errors
    /// If a set is listed twice, there are not as many entries as columns, or a denominator is zero.
    pub fn diagonal(
        sets: &[IndexSet],
        entries: impl IntoIterator<Item = BigRational>,
    ) -> Result<Rows> {
        let entries: Vec<_> = entries.into_iter().enumerate().map(|(j, x)| (j, j, x)).collect();
        if entries.len() != width(sets) {
            return Err(Error::SizeMismatch { expected: width(sets), found: entries.len() });
        }
        Rows::from_entries(sets, entries.len(), entries)
    }

    /// Rows of (column, numerator, positive denominator), in any order and not necessarily in
    /// lowest terms. The columns follow `sets` as listed. Fractions in one place are summed.
    pub(crate) fn from_fractions(
        sets: &[IndexSet],
        rows: impl IntoIterator<Item = impl IntoIterator<Item = (usize, Int, Int)>>,
    ) -> Result<Rows> {
        Rows::listed_sparse(sets, &SparseMatrix::from_fractions(width(sets), rows))
    }

    /// The columns of `matrix` follow `sets` as listed.
    pub(crate) fn listed_sparse(sets: &[IndexSet], matrix: &SparseMatrix) -> Result<Rows> {
        let ordered = sorted(sets)?;
        if ordered == sets {
            return Ok(Rows::from_sparse(ordered, matrix.clone()));
        }
        let places = column_picks(&ordered, sets);
        Ok(Rows::from_sparse(ordered, matrix.move_columns(matrix.width(), |j| places[j])))
    }

    /// `sets` is sorted.
    pub(crate) fn from_sparse(sets: Vec<IndexSet>, sparse: SparseMatrix) -> Rows {
        debug_assert!(sets.is_sorted() && width(&sets) == sparse.width());
        Rows { sets, sparse }
    }

    /// Other vectors on the same sets.
    pub(crate) fn with_sparse(&self, sparse: SparseMatrix) -> Rows {
        Rows::from_sparse(self.sets.clone(), sparse)
    }

    /// The vectors as they are stored.
    pub(crate) fn sparse(&self) -> &SparseMatrix {
        &self.sparse
    }

    /// The sets, in the order of the columns.
    pub fn sets(&self) -> &[IndexSet] {
        &self.sets
    }

    /// The number of vectors.
    pub fn len(&self) -> usize {
        self.sparse.height()
    }

    /// Whether there are no vectors.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The entries, a vector at a time.
    pub fn to_vecs(&self) -> Vec<Vec<BigRational>> {
        self.sparse.to_rationals()
    }

    /// The nonzero entries of vector number `row`, with their columns, in order. Both count from
    /// 0. Past the last vector there are none.
    pub fn nonzeros(&self, row: usize) -> impl Iterator<Item = (usize, BigRational)> {
        (row < self.len()).then(|| self.sparse.row(row).rationals()).into_iter().flatten()
    }

    /// For each vector, its nonzero entries as `3` or `-7/2`, with their columns.
    pub(crate) fn nonzero_strings(&self) -> Vec<Vec<(usize, String)>> {
        self.sparse.nonzero_strings()
    }

    /// The entry in this row and column, counting from 0.
    pub fn entry(&self, row: usize, column: usize) -> Option<BigRational> {
        let row =
            (row < self.len() && column < self.sparse.width()).then(|| self.sparse.row(row))?;
        Some(ratio(row.get(column).unwrap_or(&Int::ZERO), row.denominator))
    }

    /// Vector number `index`, counting from 0.
    pub fn row(&self, index: usize) -> Option<Rows> {
        (index < self.len()).then(|| self.with_sparse(self.sparse.select([index])))
    }

    /// Adds vector by vector.
    ///
    /// # Errors
    /// Unless both have the same sets and the same number of vectors.
    pub fn plus(&self, other: &Rows) -> Result<Rows> {
        self.minus(&other.with_sparse(other.sparse.negated()))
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
        Ok(self.with_sparse(self.sparse.sub(&other.sparse)))
    }
}

impl fmt::Debug for Rows {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rows").field("sets", &self.sets).field("nonzeros", &self.sparse).finish()
    }
}
