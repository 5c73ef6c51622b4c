//! Dense integer matrices.

use super::Int;

/// A list of integer rows of one width. It may have no rows, or no columns.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct IntMatrix {
    width: usize,
    rows: Vec<Vec<Int>>,
}

impl IntMatrix {
    pub fn new(width: usize, rows: Vec<Vec<Int>>) -> IntMatrix {
        debug_assert!(rows.iter().all(|row| row.len() == width));
        IntMatrix { width, rows }
    }

    pub fn empty(width: usize) -> IntMatrix {
        IntMatrix::new(width, Vec::new())
    }

    pub fn from_fn(height: usize, width: usize, entry: impl Fn(usize, usize) -> Int) -> IntMatrix {
        let row = |i| (0..width).map(|j| entry(i, j)).collect();
        IntMatrix::new(width, (0..height).map(row).collect())
    }

    pub fn identity(n: usize) -> IntMatrix {
        IntMatrix::from_fn(n, n, |i, j| Int::from(i64::from(i == j)))
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn rows(&self) -> &[Vec<Int>] {
        &self.rows
    }

    pub fn into_rows(self) -> Vec<Vec<Int>> {
        self.rows
    }

    /// The largest bit length of an entry.
    pub fn bits(&self) -> u64 {
        self.rows.iter().flatten().map(Int::bits).max().unwrap_or(0)
    }

    pub fn transpose(&self) -> IntMatrix {
        IntMatrix::from_fn(self.width, self.height(), |i, j| self.rows[j][i].clone())
    }

    pub fn mul(&self, other: &IntMatrix) -> IntMatrix {
        debug_assert_eq!(self.width, other.height());
        let columns = other.transpose();
        IntMatrix::from_fn(self.height(), other.width, |i, j| dot(&self.rows[i], &columns.rows[j]))
    }

    /// Applies `change` to each entry and its column number.
    pub fn map(&self, change: impl Fn(&Int, usize) -> Int) -> IntMatrix {
        IntMatrix::from_fn(self.height(), self.width, |i, j| change(&self.rows[i][j], j))
    }

    /// Column j of the result is column `picks[j]`, or zero.
    pub fn pick_columns(&self, picks: &[Option<usize>]) -> IntMatrix {
        IntMatrix::from_fn(self.height(), picks.len(), |i, j| {
            picks[j].map_or(Int::ZERO, |pick| self.rows[i][pick].clone())
        })
    }

    /// These rows, then those of `other`.
    pub fn stack(mut self, other: IntMatrix) -> IntMatrix {
        debug_assert_eq!(self.width, other.width);
        self.rows.extend(other.rows);
        self
    }

    /// The rows that start with `count` zeros, without those zeros.
    pub fn zero_on_first(&self, count: usize) -> IntMatrix {
        let kept = self.rows.iter().filter(|row| row[..count].iter().all(Int::is_zero));
        IntMatrix::new(self.width - count, kept.map(|row| row[count..].to_vec()).collect())
    }
}

pub(crate) fn dot(a: &[Int], b: &[Int]) -> Int {
    let mut negated = Int::ZERO;
    for (x, y) in a.iter().zip(b) {
        negated.sub_mul(x, y);
    }
    -&negated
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
pub(super) fn content<'a>(start: Int, entries: impl IntoIterator<Item = &'a Int>) -> Int {
    let mut divisor = start;
    for entry in entries {
        if divisor.is_one() {
            break;
        }
        divisor = divisor.gcd(entry);
    }
    divisor
}
