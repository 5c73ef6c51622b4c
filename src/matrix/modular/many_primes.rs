//! Systems with many right-hand sides, by Chinese remaindering.
//!
//! One random combination of the right-hand sides, solved by lifting, shows the size of the answer
//! and its denominator but for a small factor. So the number of primes follows the answer's true
//! size, not a bound on it.

use super::SquareSystem;
use super::crt::Crt;
use super::fractions::{MARGIN, reconstruct};
use super::lu::Lu;
use super::prime::{BITS, Prime, Residues, primes};
use crate::matrix::{Int, IntMatrix, Matrix, extra_cells, parallel, vectorized};
use crate::progress::require_cells;

/// The bits allowed for a factor of the denominator that the random combination lost.
const LOST_BITS: u64 = 8;

impl SquareSystem {
    /// The X with A · X = `right`, given the solution `sample` for a combination of its columns.
    pub(super) fn solve_by_primes(&self, right: &IntMatrix, sample: &Matrix) -> Matrix {
        let (scale, mut size) = (sample.denominator(), sample.numerators().bits());
        let mut lost = LOST_BITS;
        loop {
            if let Some(solution) = self.attempt(right, scale, size + lost, lost) {
                return solution;
            }
            (size, lost) = (size + size / 2, 4 * lost);
        }
    }

    /// Succeeds if `scale` · X has numerators of `bits` bits over a denominator of `lost` bits.
    fn attempt(&self, right: &IntMatrix, scale: &Int, bits: u64, lost: u64) -> Option<Matrix> {
        let (n, k, right_bits) = (self.size(), right.width(), right.bits());
        let to_confirm = self.residual_bits(bits, scale.bits() + lost, right_bits);
        let count = to_confirm.max(bits + lost + MARGIN) / u64::from(BITS) + 2;
        require_cells((n * k).saturating_mul(1 + extra_cells(count * u64::from(BITS))));
        let (crt, images) = self.images(right, scale, count as usize);

        let combine_row = |&i: &usize| {
            let mut weights = vec![0; images.len()];
            let entry = |j: usize| {
                weights.iter_mut().zip(&images).for_each(|(weight, x)| *weight = x[i][j]);
                crt.combine(&weights)
            };
            (0..k).map(entry).collect::<Vec<_>>()
        };
        let row_time = k as u64 * (100 + count * count / 8);
        let residues = parallel::map(&Vec::from_iter(0..n), row_time, combine_row);
        drop(images);

        let (numerators, factor) = reconstruct(residues.into_iter().flatten(), &crt.modulus, bits)?;
        let denominator = scale * &factor;
        if !self.confirms(&numerators, &denominator, right_bits, &crt.modulus) {
            return None;
        }
        let mut numerators = numerators.into_iter();
        let rows = (0..n).map(|_| numerators.by_ref().take(k).collect()).collect();
        Some(Matrix::new(IntMatrix::new(k, rows), denominator))
    }

    /// The weights of `scale` · X for `count` primes that do not divide the determinant.
    fn images(&self, right: &IntMatrix, scale: &Int, count: usize) -> (Crt, Vec<Vec<Vec<u32>>>) {
        let time = self.elimination_time() * (1 + 3 * right.width() / self.size()) as u64;
        let mut supply = primes().filter(|&prime| Residues::new(prime).of(scale) != 0);
        let mut chosen: Vec<Prime> = supply.by_ref().take(count).collect();
        loop {
            let crt = Crt::new(&chosen);
            let image = |&prime: &Prime| {
                let lu = Lu::new(prime, self.matrix());
                let factor = prime.mul(Residues::new(prime).of(scale), crt.weight(prime));
                (lu.rank() == self.size()).then(|| {
                    vectorized(
                        #[inline(always)]
                        || lu.solve(right, factor),
                    )
                })
            };
            let images = parallel::map(&chosen, time, image);
            if images.iter().all(Option::is_some) {
                return (crt, images.into_iter().flatten().collect());
            }
            let kept = chosen.iter().zip(&images).filter(|(_, image)| image.is_some());
            chosen = kept.map(|(&prime, _)| prime).chain(&mut supply).take(count).collect();
        }
    }
}
