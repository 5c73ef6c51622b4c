//! The classical LLL algorithm, on a small triangular matrix of doubles.
//!
//! The transform of the row operations is unimodular whatever the rounding, so an error here can cost
//! time and nothing else.

use std::ops::Range;

use super::float_matrix::{FloatMatrix, combine, subtract};
use crate::geometry::float::{EXACT, round};
use crate::matrix::vectorized;
use crate::progress::checkpoint;

/// A little above ½, so that noise cannot send a tie back and forth.
pub(super) const SIZE_BOUND: f64 = 0.500_000_1;
/// Size reduction is due when the squared multiples add up to this many for each row.
const STRAIN: f64 = 8.0;

/// What a reduction made of a lower triangular matrix L.
pub(super) struct Change {
    /// The lower triangular U L Q.
    pub triangle: FloatMatrix,
    /// The unimodular U.
    pub transform: FloatMatrix,
    /// The orthogonal Q, if it was asked for.
    pub rotation: Option<FloatMatrix>,
    /// Whether the work stopped early, because doubles could carry it no further.
    pub is_spent: bool,
}

/// A [`Change`] in the making.
pub(super) struct Block {
    /// A row of the transform, and from column `offset` on, the row of the triangle.
    rows: FloatMatrix,
    offset: usize,
    /// The transposed rotation.
    axes: Option<FloatMatrix>,
    /// The reciprocals of the diagonal.
    inverses: Vec<f64>,
    /// At least the largest magnitude in each row of the transform.
    reach: Vec<f64>,
}

/// The transform would no longer be exact, so the operation was not done.
pub(super) struct Overflow;

impl Block {
    /// The diagonal of `triangle` has no zero.
    pub fn new(triangle: &FloatMatrix, with_rotation: bool) -> Block {
        let n = triangle.height();
        let offset = n.next_multiple_of(8);
        let mut rows = FloatMatrix::zero(n, 2 * offset);
        (0..n).for_each(|i| rows[i][i] = 1.0);
        rows.set_block(0, offset, triangle);
        let inverses = (0..n).map(|i| 1.0 / triangle[i][i]).collect();
        let axes = with_rotation.then(|| FloatMatrix::identity(n));
        Block { rows, offset, axes, inverses, reach: vec![1.0; n] }
    }

    pub fn finish(self, outcome: Result<(), Overflow>) -> Change {
        let n = self.len();
        Change {
            triangle: self.rows.block(0..n, self.offset..self.offset + n),
            transform: self.rows.block(0..n, 0..n),
            rotation: self.axes.map(|axes| axes.transpose()),
            is_spent: outcome.is_err(),
        }
    }

    pub fn len(&self) -> usize {
        self.rows.height()
    }

    #[inline(always)]
    fn entry(&self, k: usize, j: usize) -> f64 {
        self.rows[k][self.offset + j]
    }

    /// ‖b*ₖ‖².
    #[inline(always)]
    pub fn norm(&self, k: usize) -> f64 {
        self.entry(k, k) * self.entry(k, k)
    }

    /// μₖⱼ.
    #[inline(always)]
    pub fn mu(&self, k: usize, j: usize) -> f64 {
        self.entry(k, j) * self.inverses[j]
    }

    /// LLL-reduces the rows up to the end of `range`, if those before it are reduced.
    pub fn reduce(&mut self, range: Range<usize>, delta: f64) -> Result<(), Overflow> {
        vectorized(
            #[inline(always)]
            || self.sift(range, delta),
        )
    }

    /// An exchange needs a row to be reduced only against its neighbour. The rest of the size
    /// reduction costs far more, and waits until the rows may have grown.
    #[inline(always)]
    fn sift(&mut self, range: Range<usize>, delta: f64) -> Result<(), Overflow> {
        let most_strain = STRAIN * self.len() as f64;
        let (mut k, mut strain) = (range.start, 0.0);
        // The rows from `untidy` up to `seen` may lack size reduction.
        let (mut untidy, mut seen) = (k, k);
        while k < range.end {
            if strain > most_strain {
                self.size_reduce_rows(untidy..seen)?;
                (untidy, strain) = (seen, 0.0);
            }
            seen = seen.max(k + 1);
            if k == 0 {
                k = 1;
                continue;
            }
            let multiple = self.size_reduce(k, k - 1)?;
            (untidy, strain) = (untidy.min(k), strain + multiple * multiple);
            let beside = self.entry(k, k - 1);
            if self.norm(k) + beside * beside < delta * self.norm(k - 1) {
                self.swap(k);
                k -= 1;
            } else {
                k += 1;
            }
        }
        self.size_reduce_rows(untidy..seen)
    }

    #[inline(always)]
    fn size_reduce_rows(&mut self, rows: Range<usize>) -> Result<(), Overflow> {
        checkpoint();
        for k in rows {
            for j in (0..k).rev() {
                self.size_reduce(k, j)?;
            }
        }
        Ok(())
    }

    /// Returns the multiple of row j that it subtracted.
    #[inline(always)]
    fn size_reduce(&mut self, k: usize, j: usize) -> Result<f64, Overflow> {
        let mu = self.mu(k, j);
        if mu.abs() > SIZE_BOUND {
            self.subtract(k, round(mu), j).map(|()| round(mu))
        } else {
            Ok(0.0)
        }
    }

    /// Subtracts the integer `multiple` of row j from the later row k.
    #[inline(always)]
    pub fn subtract(&mut self, k: usize, multiple: f64, j: usize) -> Result<(), Overflow> {
        let bound = |reach: &[f64]| reach[k] + multiple.abs() * reach[j];
        if bound(&self.reach) > EXACT {
            self.measure();
            if bound(&self.reach) > EXACT {
                return Err(Overflow);
            }
        }
        self.reach[k] = bound(&self.reach);
        let (source, target) = self.rows.pair(j, k);
        subtract(target, multiple, &source[..self.offset + j / 8 * 8 + 8]);
        Ok(())
    }

    #[inline(always)]
    fn measure(&mut self) {
        for (i, reach) in self.reach.iter_mut().enumerate() {
            // Magnitudes are ordered as their bits are, and a maximum of integers vectorizes.
            let bits = self.rows[i][..self.offset].iter().map(|entry| entry.abs().to_bits());
            *reach = f64::from_bits(bits.fold(0, u64::max));
        }
    }

    /// Exchanges rows k − 1 and k, and restores the triangle by a Givens rotation.
    #[inline(always)]
    pub fn swap(&mut self, k: usize) {
        let (a, b, at) = (self.entry(k, k - 1), self.entry(k, k), self.offset + k - 1);
        let length = (a * a + b * b).sqrt();
        let (cosine, sine) = (a / length, b / length);
        let turn = |x: f64, y: f64| (cosine * x + sine * y, sine * x - cosine * y);
        let (upper, lower) = self.rows.pair(k - 1, k);
        combine(&mut upper[..self.offset + k / 8 * 8 + 8], lower, |x, y| (y, x));
        (upper[at], upper[at + 1]) = (length, 0.0);
        for row in self.rows.rows_from(k) {
            let pair = &mut row[at..at + 2];
            (pair[0], pair[1]) = turn(pair[0], pair[1]);
        }
        if let Some(axes) = &mut self.axes {
            let (upper, lower) = axes.pair(k - 1, k);
            combine(&mut upper[..self.offset], lower, turn);
        }
        self.reach.swap(k - 1, k);
        (self.inverses[k - 1], self.inverses[k]) = (1.0 / length, 1.0 / self.entry(k, k));
    }
}
