//! The weights of one word plus each of many, by vector instructions.
//!
//! A word is packed in bit planes, with one bit of each plane for each place. The weight of x + y
//! is the number of places where x and −y differ: the bits of the union of the planes' differences.
//! So one loop, with no arithmetic, serves every alphabet.

use std::borrow::Cow;

use super::Code;
use crate::matrix::{Word, counting_bits};

/// The words that are compared side by side.
const LANES: usize = 32;

pub(in crate::codes) struct Table<'a> {
    code: &'a Code,
    /// The bits of an entry, and the planes of a place.
    bits: usize,
    planes: usize,
    /// For each group of words, each limb of each plane. The words are negated.
    limbs: Vec<[u64; LANES]>,
    len: usize,
}

/// What is kept of the words that a search meets.
pub(in crate::codes) trait Tally: Send {
    /// Only words that are lighter than this matter.
    fn bound(&self) -> usize;
    fn meet(&mut self, weight: usize, word: impl FnOnce() -> Word);
}

/// The number of words of each weight, up to some weight.
impl Tally for Vec<u64> {
    fn bound(&self) -> usize {
        self.len()
    }

    #[inline(always)]
    fn meet(&mut self, weight: usize, _: impl FnOnce() -> Word) {
        self[weight] += 1;
    }
}

impl<'a> Table<'a> {
    pub fn new(code: &'a Code) -> Table<'a> {
        let bits = (code.ring.modulus - 1).max(1).ilog2() as usize + 1;
        Table { code, bits, planes: bits * code.places.widest(), limbs: Vec::new(), len: 0 }
    }

    /// The limbs of a packed word.
    pub fn stride(&self) -> usize {
        self.planes * self.code.places.len().div_ceil(64)
    }

    /// Roughly the nanoseconds for each word of a scan, and for packing one.
    pub fn costs(&self) -> (f64, f64) {
        let packing = if self.planes == 1 { 0.1 } else { 2.0 * self.bits as f64 };
        (0.1 + 0.15 * self.stride() as f64, 60.0 + packing * self.code.width() as f64)
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The limb of the lowest plane of a column, and the column's bit in it.
    fn position(&self, column: usize) -> (usize, usize) {
        let place = self.code.places.of(column);
        let within = column - self.code.places.columns(place).start;
        (place / 64 * self.planes + within * self.bits, place % 64)
    }

    fn pack<'w>(&self, word: &'w [u64]) -> Cow<'w, [u64]> {
        if self.planes == 1 {
            return word.into();
        }
        let mut packed = vec![0; self.stride()];
        for (j, x) in self.code.ring.entries(word, 0) {
            let (limb, bit) = self.position(j);
            (0..self.bits).for_each(|plane| packed[limb + plane] |= (x >> plane & 1) << bit);
        }
        packed.into()
    }

    pub fn push(&mut self, word: &[u64]) {
        let (ring, stride) = (&self.code.ring, self.stride());
        let negated = ring.times(ring.modulus - 1, word);
        let packed = self.pack(&negated);
        let (group, lane) = (self.len / LANES, self.len % LANES);
        self.limbs.resize((group + 1) * stride, [0; LANES]);
        self.limbs[group * stride..].iter_mut().zip(&*packed).for_each(|(all, &x)| all[lane] = x);
        self.len += 1;
    }

    /// `word` plus word i of the table.
    fn sum(&self, word: &[u64], i: usize) -> Word {
        let (ring, limbs) = (&self.code.ring, &self.limbs[i / LANES * self.stride()..]);
        let entry = |j| {
            let (limb, bit) = self.position(j);
            let digit = |plane: usize| (limbs[limb + plane][i % LANES] >> bit & 1) << plane;
            (j, (0..self.bits).map(digit).sum())
        };
        let negated = match self.planes {
            1 => limbs[..word.len()].iter().map(|lanes| lanes[i % LANES]).collect(),
            _ => ring.word(self.code.width(), (0..self.code.width()).map(entry)),
        };
        let mut sum = word.to_vec();
        ring.add(&mut sum, ring.modulus - 1, &negated, 0);
        sum
    }

    /// Tallies `word` plus each of the first `count` words.
    pub fn scan(&self, word: &[u64], count: usize, tally: &mut impl Tally) {
        let packed = &*self.pack(word);
        counting_bits(
            #[inline(always)]
            || {
                let groups = self.limbs.chunks_exact(packed.len()).take(count.div_ceil(LANES));
                for (g, group) in groups.enumerate() {
                    let weights = distances(packed, group, self.planes);
                    let mut least = u64::MAX;
                    for &weight in &weights {
                        least = least.min(weight);
                    }
                    if least as usize >= tally.bound() {
                        continue;
                    }
                    for (i, weight) in (g * LANES..count).zip(weights) {
                        if (weight as usize) < tally.bound() {
                            tally.meet(weight as usize, || self.sum(word, i));
                        }
                    }
                }
            },
        );
    }
}

#[inline(always)]
fn distances(packed: &[u64], group: &[[u64; LANES]], planes: usize) -> [u64; LANES] {
    // Plain loops: an iterator's adapter that is not inlined would lose the vector instructions.
    let (mut weights, mut differences, mut plane) = ([0; LANES], [0; LANES], 0);
    for (x, lanes) in packed.iter().zip(group) {
        for i in 0..LANES {
            differences[i] |= x ^ lanes[i];
        }
        plane += 1;
        if plane == planes {
            for i in 0..LANES {
                weights[i] += u64::from(differences[i].count_ones());
            }
            (differences, plane) = ([0; LANES], 0);
        }
    }
    weights
}
