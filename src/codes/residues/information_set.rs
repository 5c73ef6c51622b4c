//! The words of a code, by their weight on an information set.
//!
//! The rows of a reduced echelon form fall into blocks, one for each place that has pivots. The
//! *level* of a word is the number of blocks in which it has a nonzero digit. Over a field, that is
//! at most its weight on those places.

use super::basis::span_size;
use super::{Basis, Code, Pivot, Table, Tally};
use crate::matrix::{Word, parallel};
use crate::progress::checkpoint;

/// The most limbs of a table of sums, and of the words of all blocks.
const MOST_LIMBS: [f64; 2] = [1e6, 3e7];
/// No level above this could be listed, unless it is of so few blocks.
const HIGHEST: usize = 64;

pub(in crate::codes) struct InformationSet<'a> {
    code: &'a Code,
    blocks: Vec<Vec<Pivot>>,
    /// The number of words at each level, roughly.
    counts: Vec<f64>,
}

impl<'a> InformationSet<'a> {
    /// The first information set in this `order` of the places.
    pub fn new(code: &'a Code, order: &[usize]) -> InformationSet<'a> {
        let rows = code.echelon(order, Basis::into_reduced);
        let blocks = rows.chunk_by(|a, b| code.places.of(a.start) == code.places.of(b.start));
        let blocks = Vec::from_iter(blocks.map(<[Pivot]>::to_vec));
        let mut counts = vec![0.0; blocks.len().min(HIGHEST) + 1];
        counts[0] = 1.0;
        for words in blocks.iter().map(|block| span_size(block).min(1e300) - 1.0) {
            (1..counts.len()).rev().for_each(|level| counts[level] += words * counts[level - 1]);
        }
        InformationSet { code, blocks, counts }
    }

    /// The highest level.
    pub fn len(&self) -> usize {
        self.blocks.len()
    }

    pub fn rows(&self) -> impl Iterator<Item = &Word> {
        self.blocks.iter().flatten().map(|row| &row.word)
    }

    /// The places at which a word is nonzero if it has a nonzero digit in their block. Over a field
    /// these are all the blocks' places; over a ring, an entry above a pivot may remain.
    pub fn exact_places(&self) -> Vec<usize> {
        let Code { ring, places, .. } = self.code;
        let is_exact = |i: &usize| {
            let mut above = self.blocks[..*i].iter().flatten();
            let is_clear = |row: &Pivot| {
                self.blocks[*i].iter().all(|pivot| ring.entry(&row.word, pivot.start) == 0)
            };
            ring.is_field() || above.all(is_clear)
        };
        (0..self.len()).filter(is_exact).map(|i| places.of(self.blocks[i][0].start)).collect()
    }

    /// How many of a word's blocks are taken from a table.
    fn tabulated(&self, level: usize) -> usize {
        let stride = Table::new(self.code).stride() as f64;
        let fits = |t: &usize| *t == 1 || self.counts[*t] * stride <= MOST_LIMBS[0];
        (1..=level.div_ceil(2).min(level - 1)).take_while(fits).last().unwrap_or(0)
    }

    /// How many multiples of a word [`InformationSet::list`] takes as one.
    pub fn multiples(&self) -> u64 {
        if self.code.ring.is_field() { self.code.ring.modulus - 1 } else { 1 }
    }

    /// Roughly the nanoseconds to list a level, which is not 0.
    pub fn cost(&self, level: usize) -> f64 {
        let (ring, width) = (&self.code.ring, self.code.width());
        let Some(&words) = self.counts.get(level) else { return f64::INFINITY };
        if self.counts[1] * ring.limbs(width) as f64 > MOST_LIMBS[1] {
            return f64::INFINITY;
        }
        let (scanning, packing) = Table::new(self.code).costs();
        let (tabulated, each) = (self.tabulated(level), packing + ring.addition_cost(width));
        let probes = self.counts[level - tabulated].min(words);
        (self.counts[1] + self.counts[tabulated]) * (2.0 * each)
            + (words * scanning + probes * each) / self.multiples() as f64
    }

    /// Tallies the words of a level, which is not 0, in parts whose order is fixed.
    pub fn list<T: Tally>(&self, level: usize, start: impl Fn() -> T + Sync) -> Vec<T> {
        let (code, tabulated) = (self.code, self.tabulated(level));
        let sums = |block: &Vec<Pivot>| {
            Vec::from_iter((1..span_size(block) as u64).map(|i| code.combination(block, i)))
        };
        let blocks = Vec::from_iter(self.blocks.iter().map(sums));

        // The sums that use only the blocks before b are the first `ends[b]` of the table.
        let (mut table, mut ends) = (Table::new(code), vec![0]);
        if tabulated == 0 {
            table.push(&code.zero());
            ends = vec![1; blocks.len()];
        }
        for top in (0..blocks.len()).filter(|_| tabulated > 0) {
            for word in &blocks[top] {
                self.extend(&blocks[..top], [tabulated - 1, 0], word, &mut |sum, _| {
                    table.push(sum)
                });
            }
            ends.push(table.len());
        }

        // Over a field, the highest digit of the last block is taken to be 1.
        let is_first = |i: usize| {
            let (number, p) = (i as u64 + 1, code.ring.modulus);
            self.multiples() == 1 || number / p.pow(number.ilog(p)) == 1
        };
        let firsts =
            |top: usize| (0..blocks[top].len()).filter(|&i| is_first(i)).map(move |i| (top, i));
        let tasks = Vec::from_iter((level - 1..blocks.len()).rev().flat_map(firsts));
        let rest = [level - tabulated - 1, tabulated];
        parallel::map(&tasks, (self.cost(level) / tasks.len() as f64) as u64, |&(top, i)| {
            let mut tally = start();
            let mut scan = |sum: &[u64], lowest: usize| table.scan(sum, ends[lowest], &mut tally);
            self.extend(&blocks[..top], rest, &blocks[top][i], &mut scan);
            tally
        })
    }

    /// Visits `sum` plus a word from each of `count` blocks, none of them among the first `spared`,
    /// with the number of the lowest block used.
    fn extend(
        &self,
        blocks: &[Vec<Word>],
        [count, spared]: [usize; 2],
        sum: &[u64],
        visit: &mut impl FnMut(&[u64], usize),
    ) {
        if count == 0 {
            return visit(sum, blocks.len());
        }
        checkpoint();
        let mut next = sum.to_vec();
        for top in spared + count - 1..blocks.len() {
            for word in &blocks[top] {
                next.copy_from_slice(sum);
                self.code.ring.add(&mut next, 1, word, 0);
                self.extend(&blocks[..top], [count - 1, spared], &next, visit);
            }
        }
    }
}
