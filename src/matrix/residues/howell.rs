//! The Hermite form of a lattice that contains N·ℤⁿ, which is Howell's form of its code.
//!
//! The basis starts as N times the identity, and takes in one row at a time by unimodular steps.
//! The basis rows after any column always generate N times the later unit vectors, so the entries
//! there may be kept modulo N.

use num_integer::Integer;

use super::{ResidueRing, Word};
use crate::matrix::sparse::Entry;
use crate::matrix::{Int, vectorized};
use crate::progress::{checkpoint, report};

struct Howell<'a> {
    ring: &'a ResidueRing,
    /// Row j starts in column j, with a divisor of N. It is empty while that is N itself.
    rows: Vec<Word>,
}

impl ResidueRing {
    /// The rows from number `skip` on of the Hermite form of `rows` together with N·ℤⁿ.
    pub(in crate::matrix) fn hermite(
        &self,
        rows: &[Vec<Entry>],
        width: usize,
        skip: usize,
    ) -> impl Iterator<Item = Vec<Entry>> {
        let mut form = Howell { ring: self, rows: vec![Word::new(); width] };
        for (done, row) in rows.iter().enumerate() {
            checkpoint();
            if done % 256 == 255 {
                report("eliminating", done, rows.len());
            }
            vectorized(
                #[inline(always)]
                || form.insert(self.residues(width, row)),
            );
        }
        for j in (skip..width).rev() {
            checkpoint();
            vectorized(
                #[inline(always)]
                || form.reduce(j),
            );
        }
        let entry = |(j, x): (usize, u64)| (j, Int::from(x as i64));
        form.rows.into_iter().enumerate().skip(skip).map(move |(j, row)| match row.is_empty() {
            true => vec![entry((j, self.modulus))],
            false => self.entries(&row, j).map(entry).collect(),
        })
    }
}

impl Howell<'_> {
    #[inline(always)]
    fn pivot(&self, j: usize) -> u64 {
        if self.rows[j].is_empty() { self.ring.modulus } else { self.ring.entry(&self.rows[j], j) }
    }

    #[inline(always)]
    fn insert(&mut self, mut word: Word) {
        let (ring, mut from) = (self.ring, 0);
        while let Some((j, x)) = { ring.entries(&word, from).next() } {
            match self.pivot(j) {
                1 => ring.add(&mut word, ring.modulus - x, &self.rows[j], j),
                pivot if x % pivot == 0 => {
                    ring.add(&mut word, ring.modulus - x / pivot, &self.rows[j], j);
                }
                _ => word = self.merge(j, &word),
            }
            from = j;
        }
    }

    /// A unimodular change of row j and `word`, after which the row starts with the gcd of their
    /// entries in column j. Returns the other, which is zero there.
    fn merge(&mut self, j: usize, word: &[u64]) -> Word {
        let (ring, pivot, x) = (self.ring, self.pivot(j) as i64, self.ring.entry(word, j) as i64);
        let bezout = pivot.extended_gcd(&x);
        let old = std::mem::take(&mut self.rows[j]);
        let combination = |of_old: i64, of_word: i64| {
            let residue = |factor: i64| factor.rem_euclid(ring.modulus as i64) as u64;
            let mut sum = ring.times(residue(of_word), word);
            if !old.is_empty() {
                ring.add(&mut sum, residue(of_old), &old, j);
            }
            sum
        };
        self.rows[j] = combination(bezout.x, bezout.y);
        combination(-x / bezout.gcd, pivot / bezout.gcd)
    }

    /// Brings each later entry of row j below the pivot of its column.
    #[inline(always)]
    fn reduce(&mut self, j: usize) {
        let (ring, mut row) = (self.ring, std::mem::take(&mut self.rows[j]));
        for k in (j + 1..self.rows.len()).filter(|&k| !self.rows[k].is_empty()) {
            if row.is_empty() {
                break;
            }
            let (x, pivot) = (ring.entry(&row, k), self.pivot(k));
            if x >= pivot {
                ring.add(&mut row, ring.modulus - x / pivot, &self.rows[k], k);
            }
        }
        self.rows[j] = row;
    }
}
