//! Transposes, products and other rearrangements of sparse rows.

use std::mem::take;
use std::ops::Range;

use num_rational::BigRational;

use super::steps::make_primitive;
use super::{Builder, Row, SparseMatrix};
use crate::matrix::{Int, ratio};
use crate::progress::checkpoint;

impl Row<'_> {
    /// The usual dot product.
    pub fn dot(self, other: Row) -> BigRational {
        let terms = self.entries.iter().filter_map(|(j, x)| Some((x, other.get(*j)?)));
        ratio(&Int::sum_of_products(terms), &(self.denominator * other.denominator))
    }
}

impl SparseMatrix {
    /// Each row's numerators over another positive denominator, which may depend on its number.
    pub fn over(&self, denominator: impl Fn(usize, Row) -> Int) -> SparseMatrix {
        let wanted: Vec<_> = self.rows().enumerate().map(|(i, row)| denominator(i, row)).collect();
        if self.rows().map(|row| row.denominator).eq(&wanted) {
            return self.clone();
        }
        let mut rows = Builder::with_capacity(self.width(), self.height(), self.entries().len());
        self.rows().zip(wanted).for_each(|(row, d)| rows.push(row.entries.iter().cloned(), d));
        rows.finish()
    }

    /// Each row times its denominator.
    pub fn integral(&self) -> SparseMatrix {
        if self.is_integral() { self.clone() } else { self.over(|_, _| Int::ONE) }
    }

    /// Each row scaled to coprime integers.
    pub fn primitive(self) -> SparseMatrix {
        let has_unit = |row: Row| row.entries.iter().any(|(_, x)| x.bits() == 1);
        if self.rows().all(has_unit) {
            return self.integral();
        }
        let primitive = |row: Row| {
            let mut entries = row.entries.to_vec();
            make_primitive(&mut entries);
            entries
        };
        SparseMatrix::from_integers(self.width(), self.rows().map(primitive))
    }

    /// The columns in `range`, numbered from 0.
    pub fn columns(&self, range: Range<usize>) -> SparseMatrix {
        self.move_columns(range.len(), |j| range.contains(&j).then(|| j - range.start))
    }

    /// The same rows after `count` columns of zeros.
    pub fn indented(&self, count: usize) -> SparseMatrix {
        self.move_columns(count + self.width(), |j| Some(count + j))
    }

    /// Each row, continued by the same row of `other`.
    pub fn beside(&self, other: &SparseMatrix) -> SparseMatrix {
        let mut rows = Builder::new(self.width() + other.width());
        for (left, right) in self.rows().zip(other.rows()) {
            let common = left.denominator.lcm(right.denominator);
            let [a, b] = [left, right].map(|row| common.div_exact(row.denominator));
            let left = left.entries.iter().map(|(j, x)| (*j, x * &a));
            let right = right.entries.iter().map(|(j, x)| (self.width() + j, x * &b));
            rows.push(left.chain(right), common);
        }
        rows.finish()
    }

    pub fn transpose(&self) -> SparseMatrix {
        let mut ends = vec![0; self.width() + 1];
        self.entries().iter().for_each(|(j, _)| ends[j + 1] += 1);
        (0..self.width()).for_each(|j| ends[j + 1] += ends[j]);
        let mut sorted = vec![(0, &Int::ZERO); self.entries().len()];
        for (i, row) in self.rows().enumerate() {
            for (j, x) in row.entries {
                sorted[ends[*j]] = (i, x);
                ends[*j] += 1;
            }
        }
        let mut columns = Builder::with_capacity(self.height(), self.width(), sorted.len());
        let (is_integral, mut start) = (self.is_integral(), 0);
        for &end in &ends[..self.width()] {
            let column = sorted[start..end].iter().map(|&(i, x)| (i, x.clone()));
            if is_integral {
                columns.push(column, Int::ONE);
            } else {
                columns
                    .push_fractions(column.map(|(i, x)| (i, x, self.row(i).denominator.clone())));
            }
            start = end;
        }
        columns.finish()
    }

    pub(in crate::matrix) fn sparse_mul(&self, other: &SparseMatrix) -> SparseMatrix {
        debug_assert_eq!(self.width(), other.height());
        let mut products = Builder::new(other.width());
        let (mut sums, mut support) = (vec![Int::ZERO; other.width()], Vec::new());
        for row in self.rows() {
            let common = row.columns().fold(Int::ONE, |lcm, i| lcm.lcm(other.row(i).denominator));
            for (i, weight) in row.entries {
                checkpoint();
                let source = other.row(*i);
                let weight = weight * &common.div_exact(source.denominator);
                for (j, x) in source.entries {
                    if sums[*j].is_zero() {
                        support.push(*j);
                    }
                    sums[*j].add_mul(&weight, x);
                }
            }
            // A column that is listed twice is zero the second time.
            let entries = support.drain(..).map(|j| (j, take(&mut sums[j])));
            products.push(entries, &common * row.denominator);
        }
        products.finish()
    }
}
