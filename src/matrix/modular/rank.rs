//! Lower bounds on ranks.

use super::lu::Lu;
use super::prime::{Prime, primes};
use crate::matrix::{Int, IntMatrix};

fn prime() -> Prime {
    primes().next().expect("there are primes")
}

/// The prime of [`IntMatrix::residue_rank`].
pub(crate) fn rank_modulus() -> Int {
    prime().to_int()
}

impl IntMatrix {
    /// The rank modulo one prime: at most the rank, and hardly ever less.
    pub fn residue_rank(&self) -> usize {
        Lu::new(prime(), self).rank()
    }

    /// The determinant of an invertible matrix modulo an odd prime that does not divide it, and that prime.
    pub(in crate::matrix) fn determinant_residue(&self) -> (Int, Int) {
        let mut factors = primes().map(|prime| (Lu::new(prime, self), prime));
        let (lu, prime) =
            factors.find(|(lu, _)| lu.rank() == self.height()).expect("there are primes");
        (i64::from(lu.determinant()).into(), prime.to_int())
    }

    /// A quick test that the rank is at least `rank`. It never errs when it says so, and hardly
    /// ever when it does not.
    pub fn has_rank(&self, rank: usize) -> bool {
        let parities = |row: &Vec<Int>| row.iter().fold(0, |bits, x| bits << 1 | x.window(0) & 1);
        rank <= self.height().min(self.width())
            && (self.width() <= 64 && rank_of_parities(self.rows().iter().map(parities)) >= rank
                || self.residue_rank() >= rank)
    }
}

/// The rank modulo 2 of rows that are one word each. It settles unimodular matrices at once.
pub(crate) fn rank_of_parities(rows: impl Iterator<Item = u64>) -> usize {
    let (mut basis, mut rank) = ([0u64; 64], 0);
    for parities in rows {
        let rest = basis[..rank].iter().fold(parities, |rest, source| rest.min(rest ^ source));
        if rest != 0 {
            basis[rank] = rest;
            rank += 1;
        }
    }
    rank
}
