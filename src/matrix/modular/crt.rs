//! Chinese remaindering of many numbers over the same primes.

use super::prime::{BITS, Prime, Residues};
use super::vector::{LANES, PRODUCTS, add_multiple, padded};
use crate::matrix::{Int, vectorized};
use crate::progress::checkpoint;

/// The most primes whose cofactors are kept in one table, which grows as their square. Tests
/// keep it small, to reach the tree with short numbers.
const TABLE: usize = if cfg!(test) { 5 } else { PRODUCTS / 2 };

/// Computes Σ wᵢ · M / pᵢ, where M is the product of the distinct primes pᵢ.
pub(super) struct Crt {
    pub modulus: Int,
    node: Subtree,
}

enum Subtree {
    /// For each prime p, the padded 28-bit digits of M / p.
    Table(Vec<Vec<u32>>),
    Halves(Box<[Crt; 2]>),
}

impl Crt {
    pub fn new(primes: &[Prime]) -> Crt {
        checkpoint();
        if primes.len() > TABLE {
            let (low, high) = primes.split_at(primes.len() / 2);
            let halves = [Crt::new(low), Crt::new(high)];
            let modulus = &halves[0].modulus * &halves[1].modulus;
            return Crt { modulus, node: Subtree::Halves(Box::new(halves)) };
        }
        let modulus = primes.iter().fold(Int::ONE, |product, p| &product * &p.to_int());
        let digits = |p: &Prime| {
            let cofactor = modulus.div_exact(&p.to_int());
            let digit = |i| cofactor.window(i as u64 * u64::from(BITS)) as u32 % (1 << BITS);
            (0..padded(primes.len())).map(digit).collect()
        };
        let table = primes.iter().map(digits).collect();
        Crt { modulus, node: Subtree::Table(table) }
    }

    /// The factor that turns a residue modulo one of the primes into its weight: (M / p)⁻¹.
    pub fn weight(&self, prime: Prime) -> u32 {
        prime.inverse(Residues::new(prime).of(&self.modulus.div_exact(&prime.to_int())))
    }

    /// The number of least absolute value whose residues have these `weights`.
    pub fn combine(&self, weights: &[u32]) -> Int {
        if weights.iter().all(|&weight| weight == 0) {
            return Int::ZERO;
        }
        self.sum(weights).balanced(&self.modulus)
    }

    fn sum(&self, weights: &[u32]) -> Int {
        match &self.node {
            Subtree::Halves(halves) => {
                let (low, high) = weights.split_at(weights.len() / 2);
                let mut sum = &halves[0].sum(low) * &halves[1].modulus;
                sum.add_mul(&halves[1].sum(high), &halves[0].modulus);
                sum
            }
            Subtree::Table(cofactors) => {
                let mut sums = [0; TABLE.next_multiple_of(LANES)];
                let sums = &mut sums[..padded(weights.len())];
                vectorized(
                    #[inline(always)]
                    || {
                        for (&weight, digits) in weights.iter().zip(cofactors) {
                            add_multiple(sums, weight, digits);
                        }
                    },
                );
                Int::from_digits(sums, BITS.into())
            }
        }
    }
}
