//! Integer matrices whose rows and columns are scaled by powers of two.
//!
//! Reduced rows may differ in length by any factor, and the multiples that keep them reduced are as
//! large. Only the leading bits of either matter, and only those are stored.

use super::product::product;
use crate::matrix::IntMatrix;

/// The matrix with the entries `matrix[i][j]`·2^(`rows[i]` − `columns[j]`).
#[derive(Clone)]
pub(super) struct Scaled {
    pub matrix: IntMatrix,
    pub rows: Vec<i64>,
    pub columns: Vec<i64>,
}

impl Scaled {
    /// The first `count` columns of `matrix`.
    pub fn of_columns(matrix: &IntMatrix, count: usize) -> Scaled {
        matrix.pick_columns(&Vec::from_iter((0..count).map(Some))).into()
    }

    /// With column j divided by 2 to the `scaling[j]`.
    pub fn scaled_down(&self, scaling: &[i64]) -> Scaled {
        let columns = self.columns.iter().zip(scaling).map(|(own, more)| own + more).collect();
        Scaled { columns, ..self.clone() }
    }

    /// The least e with the entry below 2ᵉ in size, unless it is zero.
    #[inline]
    pub fn bits(&self, i: usize, j: usize) -> Option<i64> {
        let entry = &self.matrix.rows()[i][j];
        (!entry.is_zero()).then(|| entry.bits() as i64 + self.rows[i] - self.columns[j])
    }

    /// The most [`Scaled::bits`] in each row.
    pub fn sizes(&self) -> Vec<i64> {
        let size = |i| (0..self.columns.len()).filter_map(|j| self.bits(i, j)).max();
        (0..self.rows.len()).map(|i| size(i).unwrap_or(self.rows[i])).collect()
    }

    /// The exact product.
    pub fn mul(&self, other: &Scaled) -> Scaled {
        let inner: Vec<_> = other.rows.iter().zip(&self.columns).map(|(a, b)| a - b).collect();
        let least = inner.iter().copied().min().unwrap_or(0);
        let aligned =
            other.rounded(self.columns.iter().map(|e| e + least).collect(), other.columns.clone());
        let rows = self.rows.iter().map(|exponent| exponent + least).collect();
        Scaled { matrix: product(&self.matrix, &aligned.matrix), rows, ..aligned }
    }

    /// The same matrix with other exponents, rounded towards zero where they are too coarse.
    pub fn rounded(&self, rows: Vec<i64>, columns: Vec<i64>) -> Scaled {
        let mut changes = rows
            .iter()
            .zip(&self.rows)
            .chain(columns.iter().zip(&self.columns))
            .map(|(new, old)| new - old);
        if changes.next().is_none_or(|first| changes.all(|change| change == first)) {
            return Scaled { matrix: self.matrix.clone(), rows, columns };
        }
        let entry = |i: usize, j: usize| {
            self.matrix.rows()[i][j].shifted(self.rows[i] - rows[i] - self.columns[j] + columns[j])
        };
        Scaled { matrix: IntMatrix::from_fn(rows.len(), columns.len(), entry), rows, columns }
    }

    /// This matrix of integers times `rows`.
    pub fn apply(&self, rows: &IntMatrix) -> IntMatrix {
        product(&self.rounded(vec![0; self.rows.len()], vec![0; self.columns.len()]).matrix, rows)
    }

    /// Drops low bits from a unimodular matrix. The unit of row i is at most 2^`precision[i]` times
    /// what column j multiplies, which is below 2^`sizes[j]`.
    ///
    /// It stays unimodular, because the entries stay integers, and only those change that lie below
    /// the blocks of its block triangular form.
    pub fn trimmed(&self, precision: &[i64], sizes: &[i64]) -> Scaled {
        let (mut rows, mut columns, mut end) = (Vec::new(), Vec::new(), 0);
        for (i, row) in self.matrix.rows().iter().enumerate() {
            end = end.max(row.iter().rposition(|entry| !entry.is_zero()).unwrap_or(i));
            if end <= i {
                let block = rows.len()..i + 1;
                let top = sizes[block.clone()].iter().copied().fold(i64::MIN, i64::max);
                let is_first = block.start == 0;
                rows.extend(block.map(|k| if is_first { top } else { top.min(precision[k]) }));
                columns.resize(i + 1, top);
            }
        }
        self.rounded(rows, columns)
    }
}

impl From<IntMatrix> for Scaled {
    fn from(matrix: IntMatrix) -> Scaled {
        Scaled { rows: vec![0; matrix.height()], columns: vec![0; matrix.width()], matrix }
    }
}
