//! Dense integer matrices.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

use crate::matrix::sparse::Entry;
use crate::matrix::{Int, cells, parallel, spend_cells};
use crate::progress::require_cells;

/// A list of integer rows of one width. It may have no rows, or no columns.
///
/// Clones share their rows until one of them is changed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct IntMatrix {
    width: usize,
    /// `None` if there are no rows, as half of most linkages has none.
    rows: Option<Arc<Vec<Vec<Int>>>>,
}

impl IntMatrix {
    pub fn new(width: usize, rows: Vec<Vec<Int>>) -> IntMatrix {
        debug_assert!(rows.iter().all(|row| row.len() == width));
        IntMatrix { width, rows: (!rows.is_empty()).then(|| Arc::new(rows)) }
    }

    pub fn empty(width: usize) -> IntMatrix {
        IntMatrix::new(width, Vec::new())
    }

    pub fn from_fn(height: usize, width: usize, entry: impl Fn(usize, usize) -> Int) -> IntMatrix {
        require_cells(height.saturating_mul(width));
        let row = |i| (0..width).map(|j| entry(i, j)).collect();
        IntMatrix::new(width, (0..height).map(row).collect())
    }

    pub fn identity(n: usize) -> IntMatrix {
        IntMatrix::from_fn(n, n, |i, j| Int::from(i64::from(i == j)))
    }

    pub fn height(&self) -> usize {
        self.rows().len()
    }

    pub fn width(&self) -> usize {
        self.width
    }

    #[inline]
    pub fn rows(&self) -> &[Vec<Int>] {
        self.rows.as_ref().map_or(&[], |rows| rows)
    }

    pub fn into_rows(self) -> Vec<Vec<Int>> {
        self.rows.map(Arc::unwrap_or_clone).unwrap_or_default()
    }

    /// The rows, whose lengths must not change.
    pub(in crate::matrix) fn rows_mut(&mut self) -> &mut [Vec<Int>] {
        self.rows.as_mut().map_or(&mut [], |rows| Arc::make_mut(rows).as_mut_slice())
    }

    /// The entries, row by row.
    pub fn entries(&self) -> impl Iterator<Item = &Int> {
        self.rows().iter().flatten()
    }

    /// The largest bit length of an entry.
    pub fn bits(&self) -> u64 {
        self.entries().map(Int::bits).max().unwrap_or(0)
    }

    pub fn transpose(&self) -> IntMatrix {
        IntMatrix::from_fn(self.width, self.height(), |i, j| self.rows()[j][i].clone())
    }

    pub fn mul(&self, other: &IntMatrix) -> IntMatrix {
        debug_assert_eq!(self.width, other.height());
        require_cells(self.height().saturating_mul(other.width));
        let stored = AtomicUsize::new(0);
        let row = |weights: &Vec<Int>| {
            let mut sum = vec![Int::ZERO; other.width];
            for (weight, source) in weights.iter().zip(other.rows()) {
                sub_multiple(&mut sum, &-weight, source);
            }
            spend_cells(&stored, &sum);
            sum
        };
        let nonzero =
            self.entries().filter(|entry| !entry.is_zero()).count() / self.height().max(1);
        let product_time = 1 + (self.bits() / 16 + 1) * (other.bits() / 16 + 1) / 8;
        let row_time = (nonzero * other.width) as u64 * product_time;
        IntMatrix::new(other.width, parallel::map(self.rows(), row_time, row))
    }

    /// Every entry multiplied by `factor`.
    pub fn times(mut self, factor: &Int) -> IntMatrix {
        if !factor.is_one() {
            if cells(factor) > 1 {
                let nonzeros = self.entries().filter(|entry| !entry.is_zero());
                require_cells(nonzeros.map(|entry| cells(entry) + cells(factor) - 1).sum());
            }
            self.rows_mut().iter_mut().flatten().for_each(|entry| *entry *= factor);
        }
        self
    }

    /// Applies `change` to each entry and its column number.
    pub fn map(&self, change: impl Fn(&Int, usize) -> Int) -> IntMatrix {
        IntMatrix::from_fn(self.height(), self.width, |i, j| change(&self.rows()[i][j], j))
    }

    /// Column j of the result is column `picks[j]`, or zero.
    pub fn pick_columns(&self, picks: &[Option<usize>]) -> IntMatrix {
        if picks.iter().copied().eq((0..self.width).map(Some)) {
            return self.clone();
        }
        require_cells(self.height().saturating_mul(picks.len()));
        let pick = |row: &Vec<Int>| {
            picks.iter().map(|pick| pick.map_or(&Int::ZERO, |j| &row[j]).clone()).collect()
        };
        IntMatrix::new(picks.len(), self.rows().iter().map(pick).collect())
    }

    /// The entries in these rows and columns, in the order listed.
    pub fn submatrix(&self, rows: &[usize], columns: &[usize]) -> IntMatrix {
        let pick = |&i: &usize| columns.iter().map(|&j| self.rows()[i][j].clone()).collect();
        IntMatrix::new(columns.len(), rows.iter().map(pick).collect())
    }

    /// These rows, then those of `other`.
    pub fn stack(self, other: IntMatrix) -> IntMatrix {
        debug_assert_eq!(self.width, other.width);
        if self.height() == 0 || other.height() == 0 {
            return if self.height() == 0 { other } else { self };
        }
        let (width, mut rows) = (self.width, self.into_rows());
        rows.extend(other.into_rows());
        IntMatrix::new(width, rows)
    }

    /// The nonzero rows that start with `count` zeros, without those zeros.
    pub fn zero_on_first(self, count: usize) -> IntMatrix {
        let (width, mut rows) = (self.width, self.into_rows());
        rows.retain(|row| pivot(row).is_some_and(|j| j >= count));
        rows.iter_mut().for_each(|row| drop(row.drain(..count)));
        IntMatrix::new(width - count, rows)
    }
}

pub(crate) fn dot(a: &[Int], b: &[Int]) -> Int {
    let mut sum = Int::ZERO;
    a.iter().zip(b).for_each(|(x, y)| sum.add_mul(x, y));
    sum
}

/// The row with these entries, in distinct columns, and zeros elsewhere.
pub(in crate::matrix) fn spread(
    width: usize,
    entries: impl IntoIterator<Item = Entry>,
) -> Vec<Int> {
    let mut row = vec![Int::ZERO; width];
    entries.into_iter().for_each(|(j, x)| row[j] = x);
    row
}

/// The column of the first nonzero entry.
pub(crate) fn pivot(row: &[Int]) -> Option<usize> {
    row.iter().position(|entry| !entry.is_zero())
}

/// `target -= factor * source`.
pub(crate) fn sub_multiple(target: &mut [Int], factor: &Int, source: &[Int]) {
    if factor.is_zero() {
        return;
    }
    for (t, s) in target.iter_mut().zip(source).filter(|(_, s)| !s.is_zero()) {
        t.sub_mul(factor, s);
    }
}

/// The greatest common divisor of `start` and all the entries.
pub(in crate::matrix) fn content<'a>(
    start: Int,
    entries: impl IntoIterator<Item = &'a Int>,
) -> Int {
    let mut divisor = start;
    for entry in entries {
        if divisor.is_one() {
            break;
        }
        if !entry.is_zero() {
            divisor = divisor.gcd(entry);
        }
    }
    divisor
}

/// Scales a row to coprime integers, of which the first that is not zero is positive.
pub(in crate::matrix) fn make_primitive(row: &mut [Int]) {
    let Some(first) = pivot(row) else { return };
    let size = content(row[first].abs(), &row[first + 1..]);
    let divisor = if row[first].is_negative() { -&size } else { size };
    if !divisor.is_one() {
        row[first..].iter_mut().for_each(|entry| *entry = entry.div_exact(&divisor));
    }
}

/// The largest bit length of an entry.
pub(crate) fn most_bits(row: &[Int]) -> u64 {
    row.iter().map(Int::bits).max().unwrap_or(0)
}
