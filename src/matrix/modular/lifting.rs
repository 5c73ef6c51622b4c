//! Dixon's p-adic lifting: one elimination, then a matrix-vector product for each digit.

use super::SquareSystem;
use super::base::Base;
use super::fractions::{MARGIN, reconstruct};
use super::prime::BITS;
use super::vector::dot;
use crate::matrix::{Int, IntMatrix, Matrix, extra_cells, most_bits, vectorized};
use crate::progress::{checkpoint, require_cells};

/// The p-adic expansion of the x with A · x = b. A and b are written in base p too, so that no
/// step touches a large integer.
struct Expansion<'a> {
    system: &'a SquareSystem,
    /// For each row of A, its vectors of digits from the most significant to the least.
    left: Vec<Vec<i32>>,
    /// For each entry of b, its digits from the least significant.
    right: Vec<Vec<i32>>,
    carries: Vec<i128>,
    /// The vectors of digits of x so far, from the least significant.
    digits: Vec<i32>,
}

impl SquareSystem {
    /// The x with A · x = `right`, as one row.
    pub(super) fn solve_column(&self, right: &[Int]) -> Matrix {
        let right_bits = most_bits(right);
        let typical_bits = self.determinant_bits() / self.size() as u64;
        // Cramer's rule says how many digits will do. Solutions are often far smaller, so fractions
        // are tried on the way there.
        let enough = 2 * self.determinant_bits() + right_bits + self.entry_bits() + 4 * MARGIN;
        let enough = (enough / u64::from(BITS)) as usize + 1;
        let shorter = std::iter::successors(Some(enough), |&n| (n > 6).then_some(n * 5 / 8));
        let mut stops: Vec<_> = shorter.collect();
        let mut expansion = Expansion::new(self, right);
        loop {
            let length = stops.pop().unwrap_or(expansion.length() * 3 / 2);
            expansion.extend_to(length);
            let base = Base::new(self.prime().to_int(), length);
            let modulus = base.power(length);
            let bits = (modulus.bits() + right_bits).saturating_sub(typical_bits + MARGIN) / 2;
            let residues = (0..self.size()).map(|i| expansion.residue(i, &base));
            if let Some((numerators, denominator)) = reconstruct(residues, &modulus, bits)
                && self.confirms(&numerators, &denominator, right_bits, &modulus)
            {
                return Matrix::new(IntMatrix::new(self.size(), vec![numerators]), denominator);
            }
        }
    }
}

impl<'a> Expansion<'a> {
    fn new(system: &'a SquareSystem, right: &[Int]) -> Expansion<'a> {
        let (n, base) = (system.size(), system.prime().value());
        let mut stored = 0;
        let spread = |row: &Vec<Int>| {
            checkpoint();
            stored += n * (1 + extra_cells(most_bits(row)));
            require_cells(stored);
            let mut vectors = vec![0; n];
            for (j, entry) in row.iter().enumerate() {
                for (place, digit) in entry.digits(base).enumerate() {
                    vectors.resize(vectors.len().max((place + 1) * n), 0);
                    vectors[place * n + j] = digit;
                }
            }
            vectors.rchunks(n).flatten().copied().collect()
        };
        Expansion {
            system,
            left: system.matrix().rows().iter().map(spread).collect(),
            right: right.iter().map(|entry| entry.digits(base).collect()).collect(),
            carries: vec![0; n],
            digits: Vec::new(),
        }
    }

    fn length(&self) -> usize {
        self.digits.len() / self.system.size()
    }

    fn extend_to(&mut self, length: usize) {
        require_cells(self.system.size() * extra_cells(length as u64 * u64::from(BITS)));
        while self.length() < length {
            checkpoint();
            vectorized(
                #[inline(always)]
                || self.step(),
            );
        }
    }

    #[inline(always)]
    fn step(&mut self) {
        let (n, place, known) = (self.system.size(), self.length(), self.digits.len());
        let p = i128::from(self.system.prime().value());
        let mut wanted = Vec::with_capacity(n);
        for ((carry, row), right) in self.carries.iter_mut().zip(&self.left).zip(&self.right) {
            let higher = &row[..row.len() - n];
            let overlap = higher.len().min(known);
            *carry += i128::from(right.get(place).copied().unwrap_or(0));
            *carry -= dot(&higher[higher.len() - overlap..], &self.digits[known - overlap..]);
            wanted.push(carry.rem_euclid(p) as u32);
        }
        let found = self.system.lu().solve_column(wanted);
        self.digits.extend(found.into_iter().map(u32::cast_signed));
        for (carry, row) in self.carries.iter_mut().zip(&self.left) {
            *carry = (*carry - dot(&row[row.len() - n..], &self.digits[known..])) / p;
        }
    }

    /// Entry `i` of x, modulo p to the number of digits.
    fn residue(&self, i: usize, base: &Base) -> Int {
        let digits = self.digits[i..].iter().step_by(self.system.size());
        base.number(digits.map(|&digit| i64::from(digit).into()))
    }
}
