//! LLL on the triangular factor of a basis, in floating point.
//!
//! Only the record of the row operations leaves this file. It is unimodular whatever the rounding,
//! so an error here can cost time and nothing else. The order of every operation is fixed, which
//! makes the record the same on every machine.

use std::ops::Range;

use crate::geometry::lll::float::round;
use crate::matrix::{Int, IntMatrix, vectorized};
use crate::progress::checkpoint;

/// Below this size, [`round`] gives integers, and their sums and products are exact.
const EXACT: f64 = (1u64 << 51) as f64;
/// A little above ½, so that noise cannot send a tie back and forth.
const SIZE_BOUND: f64 = 0.500_000_1;

/// A lower triangular matrix with the Gram matrix of some rows, up to rounding.
pub(super) struct Factor {
    rows: Vec<Row>,
    /// The reciprocals of the diagonal.
    inverses: Vec<f64>,
    swaps: usize,
}

#[derive(Clone)]
struct Row {
    /// The entries up to the diagonal.
    entries: Vec<f64>,
    /// This row as an integer combination of the original ones.
    record: Vec<f64>,
    /// At least the largest magnitude in `record`.
    reach: f64,
}

/// The record would no longer be exact, so the operation was not done.
pub(super) struct Overflow;

impl Factor {
    /// Factors the matrix (`rows` | ε·I) by Householder reflections.
    ///
    /// The extra columns keep the rows independent, and keep the reduction from looking for
    /// anything shorter than the positive `epsilon`, where rounding would mislead it.
    pub fn new(mut rows: Vec<Vec<f64>>, epsilon: f64) -> Factor {
        let (n, width) = (rows.len(), rows.first().map_or(0, Vec::len));
        for (i, row) in rows.iter_mut().enumerate() {
            row.resize(width + n, 0.0);
            row[width + i] = epsilon;
        }
        for i in 0..n {
            checkpoint();
            let (done, later) = rows.split_at_mut(i + 1);
            let normal = &mut done[i][i..=width + i];
            let diagonal = -dot(normal, normal).sqrt().copysign(normal[0]);
            normal[0] -= diagonal;
            let half_norm = -diagonal * normal[0];
            for row in later {
                let tail = &mut row[i..=width + i];
                subtract(tail, dot(tail, normal) / half_norm, normal);
            }
            done[i][i] = diagonal;
            done[i].truncate(i + 1);
        }
        let inverses = rows.iter().enumerate().map(|(i, row)| 1.0 / row[i]).collect();
        let row = |(i, entries)| {
            let record = (0..n).map(|j| f64::from(u8::from(i == j))).collect();
            Row { entries, record, reach: 1.0 }
        };
        Factor { rows: rows.into_iter().enumerate().map(row).collect(), inverses, swaps: 0 }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// How many times two rows were exchanged.
    pub fn swaps(&self) -> usize {
        self.swaps
    }

    /// ‖b*ₖ‖².
    pub fn norm(&self, k: usize) -> f64 {
        self.rows[k].entries[k] * self.rows[k].entries[k]
    }

    /// μₖⱼ.
    pub fn mu(&self, k: usize, j: usize) -> f64 {
        self.rows[k].entries[j] * self.inverses[j]
    }

    /// The unimodular matrix that takes the original rows to the present ones.
    pub fn record(&self) -> IntMatrix {
        IntMatrix::from_fn(self.len(), self.len(), |i, j| Int::from(self.rows[i].record[j] as i64))
    }

    /// LLL-reduces the rows up to the end of `range`, if those before it are reduced.
    pub fn reduce(&mut self, range: Range<usize>, delta: f64) -> Result<(), Overflow> {
        vectorized(
            #[inline(always)]
            || self.sift(range, delta),
        )
    }

    #[inline(always)]
    fn sift(&mut self, range: Range<usize>, delta: f64) -> Result<(), Overflow> {
        for newest in range {
            // The largest multiples come now. Half a size reduction would leave the row longer.
            let before = self.rows[newest].clone();
            if let Err(overflow) = self.size_reduce_row(newest) {
                self.rows[newest] = before;
                return Err(overflow);
            }
            let mut k = newest.max(1);
            while k <= newest {
                self.size_reduce(k, k - 1)?;
                let beside = self.rows[k].entries[k - 1];
                if self.norm(k) + beside * beside < delta * self.norm(k - 1) {
                    checkpoint();
                    self.swap(k);
                    k = (k - 1).max(1);
                } else {
                    self.size_reduce_row(k)?;
                    k += 1;
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn size_reduce_row(&mut self, k: usize) -> Result<(), Overflow> {
        for j in (0..k).rev() {
            self.size_reduce(k, j)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn size_reduce(&mut self, k: usize, j: usize) -> Result<(), Overflow> {
        let mu = self.mu(k, j);
        if mu.abs() > SIZE_BOUND { self.subtract(k, round(mu), j) } else { Ok(()) }
    }

    /// Subtracts the integer `multiple` of row j from the later row k.
    #[inline(always)]
    pub fn subtract(&mut self, k: usize, multiple: f64, j: usize) -> Result<(), Overflow> {
        let (before, after) = self.rows.split_at_mut(k);
        let (source, target) = (&mut before[j], &mut after[0]);
        let reach = |source: &Row, target: &Row| target.reach + multiple.abs() * source.reach;
        if reach(source, target) > EXACT {
            source.measure();
            target.measure();
            if reach(source, target) > EXACT {
                return Err(Overflow);
            }
        }
        target.reach = reach(source, target);
        subtract(&mut target.record, multiple, &source.record);
        subtract(&mut target.entries, multiple, &source.entries);
        Ok(())
    }

    /// Exchanges rows k − 1 and k, and restores the triangle by a Givens rotation.
    #[inline(always)]
    pub fn swap(&mut self, k: usize) {
        self.swaps += 1;
        self.rows.swap(k - 1, k);
        let (a, b) = (self.rows[k - 1].entries[k - 1], self.rows[k - 1].entries[k]);
        let length = (a * a + b * b).sqrt();
        let (cosine, sine) = (a / length, b / length);
        self.rows[k - 1].entries.truncate(k);
        self.rows[k - 1].entries[k - 1] = length;
        self.rows[k].entries.push(0.0);
        for row in &mut self.rows[k..] {
            let pair = &mut row.entries[k - 1..=k];
            (pair[0], pair[1]) =
                (cosine * pair[0] + sine * pair[1], sine * pair[0] - cosine * pair[1]);
        }
        self.inverses[k - 1] = 1.0 / length;
        self.inverses[k] = 1.0 / self.rows[k].entries[k];
    }
}

impl Row {
    fn measure(&mut self) {
        self.reach = self.record.iter().fold(0.0, |reach, entry| reach.max(entry.abs()));
    }
}

/// `target -= multiple * source`, as far as both go.
#[inline(always)]
fn subtract(target: &mut [f64], multiple: f64, source: &[f64]) {
    for (t, s) in target.iter_mut().zip(source) {
        *t -= multiple * s;
    }
}

/// Eight running sums, which the compiler may not introduce by itself, fill a vector register.
#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        (0..8).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.into_iter().chain(a_rest.iter().zip(b_rest).map(|(a, b)| a * b)).sum()
}
