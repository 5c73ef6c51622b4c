//! Two ways to shorten the rows of a triangular matrix by earlier rows.
//!
//! Both return the row operations as a triangular matrix with ones on the diagonal. Its entries are
//! integers unless they overflow, so it is unimodular however inexact they are.

use super::classical::SIZE_BOUND;
use super::float_matrix::{FloatMatrix, LANES, subtract};
use crate::matrix::vectorized;

/// Size reduction, which makes every |μ| at most ½.
pub(super) fn size_reduce(triangle: &mut FloatMatrix) -> FloatMatrix {
    let n = triangle.height();
    let mut transform = FloatMatrix::identity(n);
    let inverses: Vec<_> = (0..n).map(|j| 1.0 / triangle[j][j]).collect();
    vectorized(
        #[inline(always)]
        || {
            // Last row first, so that each multiple is of a row that has not changed yet.
            for k in (1..n).rev() {
                for j in (0..k).rev() {
                    let (source, target) = triangle.pair(j, k);
                    let mu = target[j] * inverses[j];
                    if mu.abs() > SIZE_BOUND {
                        subtract(target, mu.round_ties_even(), &source[..j / 8 * 8 + 8]);
                        transform[k][j] = -mu.round_ties_even();
                    }
                }
            }
        },
    );
    transform
}

/// Seysen's reduction, which keeps both the rows and the dual basis short.
///
/// After size reduction the dual basis is exponentially long, which costs about a bit of precision
/// for every fifteen rows. Here the later half of the rows gets coefficients of at most ½ in the
/// earlier half, and so on within each half. That takes only matrix products.
pub(super) fn seysen(triangle: &mut FloatMatrix) -> FloatMatrix {
    let n = triangle.height();
    let (mut transform, mut inverse) = (FloatMatrix::zero(n, n), FloatMatrix::zero(n, n));
    by_halves(triangle, &mut transform, &mut inverse, 0, n);
    transform
}

/// Reduces the diagonal block from `start` to `end`, and fills in that block of the `transform`. It
/// does the same for the `inverse` of the result, unless the block is the last, where none is read.
fn by_halves(
    triangle: &mut FloatMatrix,
    transform: &mut FloatMatrix,
    inverse: &mut FloatMatrix,
    start: usize,
    end: usize,
) {
    let needs_inverse = end < triangle.height();
    if end - start <= LANES {
        let mut block = triangle.block(start..end, start..end);
        transform.set_block(start, start, &size_reduce(&mut block));
        triangle.set_block(start, start, &block);
        if needs_inverse {
            inverse.set_block(start, start, &inverted(&block));
        }
        return;
    }
    let middle = start + ((end - start) / 2).next_multiple_of(LANES);
    by_halves(triangle, transform, inverse, start, middle);
    by_halves(triangle, transform, inverse, middle, end);
    let first = |matrix: &FloatMatrix| matrix.block(start..middle, start..middle);
    let second = |matrix: &FloatMatrix| matrix.block(middle..end, middle..end);
    let mut corner = second(transform).mul(&triangle.block(middle..end, start..middle));
    let mut coefficients = corner.mul(&first(inverse));
    let mut multiples = FloatMatrix::zero(end - middle, middle - start);
    multiples.update(
        &coefficients,
        |_, x| if x.abs() > SIZE_BOUND { -x.round_ties_even() } else { 0.0 },
    );
    corner.update(&multiples.mul(&first(triangle)), |x, y| x + y);
    triangle.set_block(middle, start, &corner);
    transform.set_block(middle, start, &multiples.mul(&first(transform)));
    if needs_inverse {
        coefficients.update(&multiples, |x, multiple| -(x + multiple));
        inverse.set_block(middle, start, &second(inverse).mul(&coefficients));
    }
}

fn inverted(triangle: &FloatMatrix) -> FloatMatrix {
    let mut inverse = FloatMatrix::identity(triangle.height());
    for (k, row) in triangle.rows().enumerate() {
        for (j, &entry) in row[..k].iter().enumerate() {
            let (source, target) = inverse.pair(j, k);
            subtract(target, entry, source);
        }
        inverse[k].iter_mut().for_each(|entry| *entry /= row[k]);
    }
    inverse
}
