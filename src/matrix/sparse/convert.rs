//! From sparse rows to dense matrices, fractions and text, and back.

use std::collections::HashMap;

use num_rational::BigRational;

use super::{Builder, Row, SparseMatrix};
use crate::matrix::dense::rational::in_lowest_terms;
use crate::matrix::{Int, IntMatrix, Matrix, cells, parallel};
use crate::progress::{checkpoint, require_cells};

impl<'a> Row<'a> {
    /// The nonzeros as (column, numerator, denominator), in lowest terms.
    pub fn fractions(self) -> impl Iterator<Item = (usize, Int, Int)> + 'a {
        let reduced = in_lowest_terms(self.entries.iter().map(|(_, x)| x), self.denominator);
        self.columns().zip(reduced).map(|(j, (n, d))| (j, n, d))
    }

    /// The nonzeros, with their columns.
    pub fn rationals(self) -> impl Iterator<Item = (usize, BigRational)> + 'a {
        self.fractions().map(|(j, n, d)| (j, BigRational::new_raw(n.into(), d.into())))
    }
}

impl SparseMatrix {
    pub fn diagonal(entries: impl ExactSizeIterator<Item = BigRational>) -> SparseMatrix {
        let width = entries.len();
        let row = |(j, x): (usize, BigRational)| {
            [(j, x.numer().clone().into(), x.denom().clone().into())]
        };
        SparseMatrix::from_fractions(width, entries.enumerate().map(row))
    }

    /// Rows as [`Builder::push_fractions`] takes them.
    pub fn from_fractions(
        width: usize,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = (usize, Int, Int)>>,
    ) -> SparseMatrix {
        let mut builder = Builder::new(width);
        rows.into_iter().for_each(|row| builder.push_fractions(row));
        builder.finish()
    }

    pub fn from_rationals(width: usize, rows: Vec<Vec<BigRational>>) -> SparseMatrix {
        let split = |(j, entry): (usize, BigRational)| {
            let (numerator, denominator) = entry.into_raw();
            (j, numerator.into(), denominator.into())
        };
        let rows = rows.into_iter().map(|row| row.into_iter().enumerate().map(split));
        SparseMatrix::from_fractions(width, rows)
    }

    /// Every cell, a row at a time.
    pub fn to_rationals(&self) -> Vec<Vec<BigRational>> {
        require_cells(self.height().saturating_mul(self.width()));
        self.map_rows(|row| {
            let mut vector = vec![BigRational::default(); self.width()];
            row.rationals().for_each(|(j, entry)| vector[j] = entry);
            vector
        })
    }

    /// Each nonzero in lowest terms, as `3` or `-7/2`, with its column.
    pub fn nonzero_strings(&self) -> Vec<Vec<(usize, String)>> {
        self.map_rows(|row| {
            // A row's denominators are long and few, so each is written out once.
            let mut written = HashMap::new();
            let text = |(j, n, d): (usize, Int, Int)| {
                if d.is_one() {
                    return (j, n.to_string());
                }
                let denominator = written.entry(d).or_insert_with_key(Int::to_string);
                (j, [&n.to_string(), "/", denominator].concat())
            };
            row.fractions().map(text).collect()
        })
    }

    /// `convert` on each row, on all threads if the numbers are many or long.
    pub fn map_rows<T: Send>(&self, convert: impl Fn(Row) -> T + Sync) -> Vec<T> {
        let time: u64 = self.entries().iter().map(|(_, n)| 10 + 60 * n.heap_limbs()).sum();
        let rows: Vec<_> = self.rows().collect();
        parallel::map(&rows, time / self.height().max(1) as u64, |&row| convert(row))
    }

    /// The least common multiple of the denominators. Every entry is about to be put over it.
    pub fn common_denominator(&self) -> Int {
        let mut common = Int::ONE;
        for row in self.rows() {
            if !row.denominator.is_one() && *row.denominator != common {
                checkpoint();
                common = common.lcm(row.denominator);
                require_cells(self.entries().len().saturating_mul(cells(&common)));
            }
        }
        common
    }

    /// Every cell, over one denominator.
    pub fn to_dense(&self) -> Matrix {
        let common = self.common_denominator();
        let numerators = self.spread(|row| common.div_exact(row.denominator));
        Matrix::in_lowest_terms(numerators, common)
    }

    /// Every cell, without the denominators: rows that span the same space.
    pub fn numerators(&self) -> IntMatrix {
        self.spread(|_| Int::ONE)
    }

    fn spread(&self, factor: impl Fn(Row) -> Int) -> IntMatrix {
        let width = self.width();
        require_cells(self.height().saturating_mul(width));
        let dense = |row: Row| {
            let (mut vector, factor) = (vec![Int::ZERO; width], factor(row));
            for (j, x) in row.entries {
                vector[*j] = if factor.is_one() { x.clone() } else { x * &factor };
            }
            vector
        };
        IntMatrix::new(width, self.rows().map(dense).collect())
    }
}

impl From<Matrix> for SparseMatrix {
    fn from(matrix: Matrix) -> SparseMatrix {
        let (numerators, denominator) = matrix.into_parts();
        if numerators.height() == 0 {
            return SparseMatrix::empty(numerators.width());
        }
        let count = numerators.entries().filter(|x| !x.is_zero()).count();
        let mut builder = Builder::with_capacity(numerators.width(), numerators.height(), count);
        for row in numerators.into_rows() {
            builder.push(row.into_iter().enumerate(), denominator.clone());
        }
        builder.finish()
    }
}

impl From<IntMatrix> for SparseMatrix {
    fn from(matrix: IntMatrix) -> SparseMatrix {
        Matrix::from(matrix).into()
    }
}
