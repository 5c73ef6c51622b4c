//! A square integer matrix that is known to be invertible.

use super::crt::Crt;
use super::lu::Lu;
use super::prime::{Prime, Residues, primes};
use crate::matrix::{Int, IntMatrix, Matrix, dot, most_bits, parallel};

/// The bit length of the entries of a random vector.
const RANDOM_BITS: u32 = 12;

/// A matrix A of size at least 1, with its factors modulo a prime that does not divide det A.
pub(crate) struct SquareSystem {
    matrix: IntMatrix,
    lu: Lu,
    entry_bits: u64,
    determinant_bits: u64,
}

impl SquareSystem {
    /// `matrix` is invertible, and has a row.
    pub fn new(matrix: IntMatrix) -> SquareSystem {
        let mut attempts = primes().map(|prime| Lu::new(prime, &matrix));
        let lu = attempts.find(|lu| lu.rank() == matrix.height());
        SquareSystem::with_factors(matrix, lu.expect("a nonzero determinant has few prime factors"))
    }

    pub(super) fn with_factors(matrix: IntMatrix, lu: Lu) -> SquareSystem {
        debug_assert!(lu.rank() == matrix.height() && lu.rank() == matrix.width());
        let by_rows: u64 = matrix.rows().iter().map(|row| squared_length_bits(row.iter())).sum();
        let column = |j| squared_length_bits(matrix.rows().iter().map(move |row| &row[j]));
        let by_columns = (0..matrix.width()).map(column).sum();
        let determinant_bits = by_rows.min(by_columns).div_ceil(2);
        SquareSystem { entry_bits: matrix.bits(), determinant_bits, matrix, lu }
    }

    pub fn matrix(&self) -> &IntMatrix {
        &self.matrix
    }

    pub fn size(&self) -> usize {
        self.matrix.height()
    }

    /// The largest bit length of an entry.
    pub fn entry_bits(&self) -> u64 {
        self.entry_bits
    }

    /// Hadamard's bound on the bit length of the determinant.
    pub fn determinant_bits(&self) -> u64 {
        self.determinant_bits
    }

    pub(super) fn lu(&self) -> &Lu {
        &self.lu
    }

    pub(super) fn prime(&self) -> Prime {
        self.lu.prime
    }

    /// Roughly the nanoseconds that factoring takes, for one more prime.
    pub(super) fn elimination_time(&self) -> u64 {
        let n = self.size() as u64;
        n * n * (n / 16 + 8 + self.entry_bits / 64)
    }

    /// The X with A · X = `right`.
    pub fn solve(&self, right: &IntMatrix) -> Matrix {
        let columns_worth_lifting = 1 + self.size() as u64 / (32 + self.entry_bits);
        if right.width() as u64 <= columns_worth_lifting {
            let columns = right.transpose().into_rows();
            let solutions = columns.iter().map(|column| self.solve_column(column));
            let stacked = solutions.fold(Matrix::empty(self.size()), Matrix::stack);
            return stacked.transpose();
        }
        let weights = random_vector(right.width(), 0);
        let combination: Vec<_> = right.rows().iter().map(|row| dot(row, &weights)).collect();
        self.solve_by_primes(right, &self.solve_column(&combination))
    }

    /// A⁻¹ · b as one row, for a pseudorandom integer column b that depends on `seed`. Its
    /// denominator divides the largest elementary divisor of A, and is usually close to it.
    pub fn sample(&self, seed: u64) -> Matrix {
        self.solve_column(&random_vector(self.size(), seed))
    }

    /// A⁻¹, given one of its samples.
    pub fn inverse(&self, sample: &Matrix) -> Matrix {
        self.solve_by_primes(&IntMatrix::identity(self.size()), sample)
    }

    /// Whether A · N ≡ d · B modulo `modulus` forces A · N = d · B, because no entry of the
    /// difference can be as large as the modulus. B has entries of `right_bits` bits at most.
    pub(super) fn confirms(&self, n: &[Int], d: &Int, right_bits: u64, modulus: &Int) -> bool {
        self.residual_bits(most_bits(n), d.bits(), right_bits) < modulus.bits()
    }

    /// A bound on the bit length of A · N − d · B, from those of N, d and B.
    pub(super) fn residual_bits(&self, n: u64, d: u64, b: u64) -> u64 {
        let terms = u64::from(self.size().ilog2() + 1);
        (terms + self.entry_bits + n).max(d + b) + 1
    }

    /// |det A| / `divisor`, for a positive divisor of the determinant. The primes used multiply to
    /// more than twice Hadamard's bound on that quotient.
    pub fn determinant_over(&self, divisor: &Int) -> Int {
        let wanted = (self.determinant_bits + 2).saturating_sub(divisor.bits());
        let mut product = Int::ONE;
        let mut needed = |prime: &Prime| {
            let short = product.bits() <= wanted;
            product *= &prime.to_int();
            short
        };
        let coprime = primes().filter(|&prime| Residues::new(prime).of(divisor) != 0);
        let chosen: Vec<_> = coprime.take_while(|prime| needed(prime)).collect();
        let crt = Crt::new(&chosen);
        let weight = |&prime: &Prime| {
            let fresh =
                (prime.value() != self.prime().value()).then(|| Lu::new(prime, &self.matrix));
            let lu = fresh.as_ref().unwrap_or(&self.lu);
            if lu.rank() < self.size() {
                return 0;
            }
            let quotient =
                prime.mul(lu.determinant(), prime.inverse(Residues::new(prime).of(divisor)));
            prime.mul(quotient, crt.weight(prime))
        };
        crt.combine(&parallel::map(&chosen, self.elimination_time(), weight)).abs()
    }
}

/// An upper bound on the bit length of the sum of the squares.
pub(super) fn squared_length_bits<'a>(entries: impl Iterator<Item = &'a Int> + Clone) -> u64 {
    let shift = entries.clone().map(Int::bits).max().unwrap_or(0).saturating_sub(31);
    let rounded_up = |x: &Int| x.window(shift) + u64::from(shift > 0);
    let sum: u128 = entries.map(|x| u128::from(rounded_up(x).pow(2))).sum();
    2 * shift + u64::from(u128::BITS - sum.leading_zeros())
}

/// The same on every run, so that timings repeat. No result depends on it.
pub(in crate::matrix) fn random_vector(length: usize, seed: u64) -> Vec<Int> {
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mut next = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(0x1907_0867_5000_0001);
        Int::from(state.cast_signed() >> (64 - RANDOM_BITS))
    };
    (0..length).map(|_| next()).collect()
}
