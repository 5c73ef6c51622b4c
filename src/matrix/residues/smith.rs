//! The Smith invariants of a lattice that contains N·ℤⁿ, one prime of N at a time.
//!
//! Modulo pᵉ, a unit pivot in any column splits off a trivial summand. What is left then is p times
//! a matrix modulo pᵉ⁻¹, whose summands are all p times smaller.

use super::{ResidueRing, Word};
use crate::matrix::sparse::Entry;
use crate::matrix::{Int, vectorized};
use crate::progress::{checkpoint, report};

impl ResidueRing {
    /// The Smith invariants of `rows` together with N·ℤⁿ, rising, with one for each column.
    pub(in crate::matrix) fn smith(&self, rows: &[Vec<Entry>], width: usize) -> Vec<Int> {
        let mut orders = vec![1; width];
        for &prime in &self.primes {
            let mut ring = self.local(prime);
            let (mut rank, mut rest) =
                split_units(&ring, rows.iter().map(|row| ring.residues(width, row)), width);
            loop {
                orders[rank..].iter_mut().for_each(|order| *order *= prime);
                if ring.is_field() {
                    break;
                }
                let lower = ResidueRing { modulus: ring.modulus / prime, primes: vec![prime] };
                let divided = |word: Word| {
                    lower.word(width, ring.entries(&word, 0).map(|(j, x)| (j, x / prime)))
                };
                let (more, left) = split_units(&lower, rest.into_iter().map(divided), width - rank);
                (ring, rank, rest) = (lower, rank + more, left);
            }
        }
        orders.into_iter().map(|order| Int::from(order as i64)).collect()
    }
}

/// A row that is zero before `start` and on all earlier pivots, and is 1 in its own `column`.
struct Pivot {
    word: Word,
    start: usize,
    column: usize,
}

/// The number of unit pivots of `words`, which is at `most` that, and the nonzero words that are
/// left when their columns are cleared. N is a prime power.
fn split_units(
    ring: &ResidueRing,
    words: impl ExactSizeIterator<Item = Word>,
    most: usize,
) -> (usize, Vec<Word>) {
    let (mut pivots, mut rest, total) = (Vec::new(), Vec::new(), words.len());
    for (done, mut word) in words.enumerate() {
        if pivots.len() == most {
            break;
        } else if done % 256 == 255 {
            report("eliminating", done, total);
        }
        clear(ring, &mut word, &pivots);
        let Some((start, _)) = ring.entries(&word, 0).next() else { continue };
        let unit = ring.entries(&word, start).find(|(_, x)| x % ring.primes[0] != 0);
        match unit {
            Some((column, unit)) => {
                pivots.push(Pivot {
                    word: ring.times(ring.quotient(1, unit), &word),
                    start,
                    column,
                });
            }
            None => rest.push((word, pivots.len())),
        }
    }
    let finish = |(mut word, met): (Word, usize)| {
        clear(ring, &mut word, &pivots[met..]);
        word.iter().any(|&limb| limb != 0).then_some(word)
    };
    (pivots.len(), rest.into_iter().filter_map(finish).collect())
}

fn clear(ring: &ResidueRing, word: &mut [u64], pivots: &[Pivot]) {
    checkpoint();
    vectorized(
        #[inline(always)]
        || {
            for pivot in pivots {
                let x = ring.entry(word, pivot.column);
                if x != 0 {
                    ring.add(word, ring.modulus - x, &pivot.word, pivot.start);
                }
            }
        },
    );
}
