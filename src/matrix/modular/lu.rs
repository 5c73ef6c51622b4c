//! Gaussian elimination modulo a prime, a row at a time.

use super::prime::{Prime, Residues};
use super::vector::{Accumulator, dot_modulo, padded};
use crate::matrix::{Int, IntMatrix, vectorized};
use crate::progress::checkpoint;

/// L · U = the rows that are independent of those before them, modulo a prime.
pub(super) struct Lu {
    pub prime: Prime,
    /// The numbers of those rows.
    pub rows: Vec<usize>,
    /// Row i of U is zero before column `pivots[i]` and on all earlier pivots, and is 1 there.
    pub pivots: Vec<usize>,
    upper: Vec<Vec<u32>>,
    /// Row i of L, negated, without its diagonal entry.
    lower: Vec<Vec<u32>>,
    diagonal_inverses: Vec<u32>,
}

impl Lu {
    pub fn new(prime: Prime, matrix: &IntMatrix) -> Lu {
        Lu::of_rows(prime, matrix.width(), matrix.rows().iter().map(Vec::as_slice))
    }

    pub fn of_rows<'a>(prime: Prime, width: usize, rows: impl Iterator<Item = &'a [Int]>) -> Lu {
        let mut lu = Lu {
            prime,
            rows: Vec::new(),
            pivots: Vec::new(),
            upper: Vec::new(),
            lower: Vec::new(),
            diagonal_inverses: Vec::new(),
        };
        let (mut residues, mut rest) = (Residues::new(prime), Accumulator::new(prime, width));
        for (number, row) in rows.enumerate() {
            if lu.rank() == width {
                break;
            }
            checkpoint();
            rest.load(row.iter().map(|entry| residues.of(entry)));
            vectorized(
                #[inline(always)]
                || lu.push(number, &mut rest),
            );
        }
        lu
    }

    #[inline(always)]
    fn push(&mut self, number: usize, rest: &mut Accumulator) {
        let prime = self.prime;
        let mut factors = vec![0; self.rank()];
        for ((factor, row), &j) in factors.iter_mut().zip(&self.upper).zip(&self.pivots) {
            *factor = prime.neg(prime.reduce(rest.sums[j]));
            if *factor != 0 {
                rest.add(*factor, row, j);
            }
        }
        let Some(pivot) = rest.sums.iter().position(|&sum| prime.reduce(sum) != 0) else {
            return;
        };
        let inverse = prime.inverse(prime.reduce(rest.sums[pivot]));
        let mut row = vec![0; rest.sums.len()];
        rest.store(inverse, &mut row);
        self.rows.push(number);
        self.pivots.push(pivot);
        self.upper.push(row);
        self.lower.push(factors);
        self.diagonal_inverses.push(inverse);
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// The determinant of a square matrix of full rank.
    pub fn determinant(&self) -> u32 {
        let prime = self.prime;
        let inverse = self.diagonal_inverses.iter().fold(1, |product, &x| prime.mul(product, x));
        let product = prime.inverse(inverse);
        if is_odd(self.pivots.clone()) { prime.neg(product) } else { product }
    }

    /// The x with A · x = `right`, for a square matrix A of full rank.
    #[inline(always)]
    pub fn solve_column(&self, mut right: Vec<u32>) -> Vec<u32> {
        let prime = self.prime;
        for (i, factors) in self.lower.iter().enumerate() {
            let sum = right[i] + dot_modulo(prime, factors, &right[..i]);
            right[i] = prime.mul(sum, self.diagonal_inverses[i]);
        }
        let mut x = vec![0; right.len()];
        for (i, &j) in self.pivots.iter().enumerate().rev() {
            let known = dot_modulo(prime, &self.upper[i][j..x.len()], &x[j..]);
            x[j] = prime.reduce((right[i] + prime.neg(known)).into());
        }
        x
    }

    /// The padded rows of the X with A · X = `scale` · `right`, for a square matrix A of full rank.
    #[inline(always)]
    pub fn solve(&self, right: &IntMatrix, scale: u32) -> Vec<Vec<u32>> {
        let prime = self.prime;
        let (mut residues, mut sum) =
            (Residues::new(prime), Accumulator::new(prime, right.width()));
        // Row i of L⁻¹ · right is kept in the place of the row of X that it turns into.
        let mut x = vec![vec![0; padded(right.width())]; self.rank()];
        for (i, row) in right.rows().iter().enumerate() {
            checkpoint();
            sum.load(row.iter().map(|entry| residues.of(entry)));
            for (&factor, &j) in self.lower[i].iter().zip(&self.pivots) {
                if factor != 0 {
                    sum.add(factor, &x[j], 0);
                }
            }
            sum.store(self.diagonal_inverses[i], &mut x[self.pivots[i]]);
        }
        for (i, &pivot) in self.pivots.iter().enumerate().rev() {
            checkpoint();
            sum.load(x[pivot].iter().map(|&residue| prime.mul(residue, scale)));
            for &j in &self.pivots[i + 1..] {
                if self.upper[i][j] != 0 {
                    sum.add(prime.value() - self.upper[i][j], &x[j], 0);
                }
            }
            sum.store(1, &mut x[pivot]);
        }
        x
    }
}

/// Whether a permutation is a product of an odd number of exchanges.
pub(in crate::matrix) fn is_odd(mut order: Vec<usize>) -> bool {
    let mut is_odd = false;
    for i in 0..order.len() {
        while order[i] != i {
            let j = order[i];
            order.swap(i, j);
            is_odd = !is_odd;
        }
    }
    is_odd
}
