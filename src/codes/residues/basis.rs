//! Echelon forms of the subgroups of (ℤ/N)ⁿ.
//!
//! The form is Howell's, refined to a p-basis in the sense of Vazirani, Saran and Rajan. Each row
//! has a prime p as its radix, and has a power of p as its order. No two rows start in the same
//! column with the same ideal, so the sums Σ aᵢ·rowᵢ with digits 0 ≤ aᵢ < pᵢ are distinct. And p
//! times a row is such a sum of later rows, so these sums are the whole group.

use std::collections::hash_map::Entry;

use foldhash::HashMap;
use smallvec::SmallVec;

use crate::matrix::{ResidueRing, Word};
use crate::progress::{checkpoint, require_cells};

#[derive(Clone)]
pub(in crate::codes) struct Pivot {
    pub word: Word,
    /// The column of its first entry.
    pub start: usize,
    /// That entry, which divides N.
    pub lead: u64,
    pub radix: u64,
}

#[derive(Clone)]
pub(in crate::codes) struct Basis {
    ring: ResidueRing,
    /// By column, the rows that start there, with rising leads.
    columns: Vec<SmallVec<[Pivot; 1]>>,
    height: usize,
}

impl Basis {
    pub fn new(ring: &ResidueRing, width: usize, words: impl IntoIterator<Item = Word>) -> Basis {
        let columns = vec![SmallVec::new(); width];
        let mut basis = Basis { ring: ring.clone(), columns, height: 0 };
        for word in words {
            basis.insert(word);
        }
        basis
    }

    pub fn rows(&self) -> impl Iterator<Item = &Pivot> + Clone {
        self.columns.iter().flatten()
    }

    pub fn into_rows(self) -> Vec<Pivot> {
        self.columns.into_iter().flatten().collect()
    }

    pub fn height(&self) -> usize {
        self.height
    }

    /// Adds a generator, and says whether the group has grown.
    pub fn insert(&mut self, word: Word) -> bool {
        checkpoint();
        let before = self.height;
        for (radix, mut word) in self.primary_parts(word) {
            while let Some((start, entry)) = self.reduce(&mut word) {
                let lead = self.ring.ideal(entry);
                let row = self.ring.times(self.ring.quotient(lead, entry), &word);
                word = self.ring.times(radix, &row);
                self.height += 1;
                require_cells(self.height * word.len() / 2);
                let place = self.columns[start].partition_point(|other| other.lead < lead);
                self.columns[start].insert(place, Pivot { word: row, start, lead, radix });
            }
        }
        self.height > before
    }

    pub fn contains(&self, word: Word) -> bool {
        self.primary_parts(word).into_iter().all(|(_, mut part)| self.reduce(&mut part).is_none())
    }

    /// For each prime, a generator of that part of the word's cyclic group.
    fn primary_parts(&self, word: Word) -> Vec<(u64, Word)> {
        let ring = &self.ring;
        match ring.primes[..] {
            [prime] => vec![(prime, word)],
            _ => Vec::from_iter(
                ring.primes
                    .iter()
                    .map(|&p| (p, ring.times(ring.modulus / ring.local(p).modulus, &word))),
            ),
        }
    }

    /// Clears the word from the left, and gives the first entry that has no pivot.
    fn reduce(&self, word: &mut [u64]) -> Option<(usize, u64)> {
        let (ring, mut from) = (&self.ring, 0);
        loop {
            let (j, entry) = ring.entries(word, from).next()?;
            let ideal = ring.ideal(entry);
            let Some(pivot) = self.columns[j].iter().find(|pivot| pivot.lead == ideal) else {
                return Some((j, entry));
            };
            ring.add(word, ring.modulus - entry / ideal, &pivot.word, j);
            from = j;
        }
    }

    /// The rows, with the entries above each pivot cleared where the pivot divides them.
    pub fn into_reduced(self) -> Vec<Pivot> {
        let ring = self.ring.clone();
        let mut rows = self.into_rows();
        for i in 0..rows.len() {
            checkpoint();
            let (earlier, later) = rows.split_at_mut(i);
            let Pivot { word, start, lead, .. } = &later[0];
            for row in earlier.iter_mut().filter(|row| row.start < *start) {
                let entry = ring.entry(&row.word, *start);
                if entry != 0 && (*lead == 1 || entry.is_multiple_of(*lead)) {
                    ring.add(&mut row.word, ring.modulus - entry / lead, word, *start);
                }
            }
        }
        rows
    }

    /// The rows in minimal-span form: no two end in the same column with the same ideal either.
    pub fn into_minimal_spans(self) -> Vec<Pivot> {
        let ring = self.ring.clone();
        let (mut rows, mut ends) = (self.into_rows(), HashMap::<_, usize>::default());
        for i in (0..rows.len()).rev() {
            checkpoint();
            let (row, later) = rows[i..].split_first_mut().expect("there is a row i");
            while let Some((end, entry)) = ring.last_entry(&row.word) {
                let other = match ends.entry((end, ring.ideal(entry))) {
                    Entry::Occupied(other) => &later[other.get() - i - 1],
                    Entry::Vacant(place) => {
                        place.insert(i);
                        break;
                    }
                };
                let factor = ring.quotient(entry, ring.entry(&other.word, end));
                ring.add(&mut row.word, ring.modulus - factor, &other.word, other.start);
            }
        }
        rows
    }
}

/// Generators of the vectors y for which some (0, y) is in the group that the `pairs` generate.
/// The two halves have these `widths`.
pub(super) fn kernel(
    ring: &ResidueRing,
    widths: [usize; 2],
    pairs: impl Iterator<Item = [Word; 2]>,
) -> Vec<Word> {
    let [hidden, kept] = widths;
    let joined = |[x, y]: [Word; 2]| {
        let second = ring.entries(&y, 0).map(|(j, entry)| (hidden + j, entry));
        ring.word(hidden + kept, ring.entries(&x, 0).chain(second))
    };
    let basis = Basis::new(ring, hidden + kept, pairs.map(joined));
    let second = |row: &Pivot| {
        ring.word(kept, ring.entries(&row.word, hidden).map(|(j, entry)| (j - hidden, entry)))
    };
    basis.rows().filter(|row| row.start >= hidden).map(second).collect()
}

/// The number of sums of the rows, roughly.
pub(in crate::codes) fn span_size<'a>(rows: impl IntoIterator<Item = &'a Pivot>) -> f64 {
    rows.into_iter().map(|row| row.radix as f64).product()
}
