//! The triangular factor of a matrix.

use super::{FloatMatrix, LANES, subtract, sum};
use crate::matrix::vectorized;

impl FloatMatrix {
    /// A lower triangular matrix with the same Gram matrix, by Householder's reflections. There
    /// are at least as many columns as rows.
    pub fn into_triangle(mut self) -> FloatMatrix {
        let (n, stride, end) = (self.height, self.stride, self.width.next_multiple_of(LANES));
        for first in (0..n).step_by(LANES) {
            let count = LANES.min(n - first);
            let mut normals = FloatMatrix::zero(count, end - first);
            vectorized(
                #[inline(always)]
                || {
                    for (i, normal) in normals.rows_from(0).enumerate() {
                        let normal = &mut normal[..end - first];
                        normal[i..].copy_from_slice(&self[first + i][first + i..end]);
                        let diagonal =
                            -sum(normal, normal, |x, y| x * y).sqrt().copysign(normal[i]);
                        normal[i] -= diagonal;
                        let scale = 1.0 / (-diagonal * normal[i]).max(f64::MIN_POSITIVE).sqrt();
                        normal.iter_mut().for_each(|entry| *entry *= scale);
                        self[first + i][first + i..].fill(0.0);
                        self[first + i][first + i] = diagonal;
                        for k in i + 1..count {
                            reflect(&mut self[first + k][first..end], normal);
                        }
                    }
                },
            );
            self.share(first + count, 8, 4 * count * (end - first), |_, rows| {
                vectorized(
                    #[inline(always)]
                    || {
                        for i in 0..count {
                            for row in rows.chunks_mut(stride) {
                                reflect(&mut row[first..end], &normals[i][..end - first]);
                            }
                        }
                    },
                );
            });
        }
        if self.width == n { self } else { self.block(0..n, 0..n) }
    }
}

/// Reflects `row` along a `normal` of squared length 2.
#[inline(always)]
fn reflect(row: &mut [f64], normal: &[f64]) {
    subtract(row, sum(row, normal, |x, y| x * y), normal);
}
