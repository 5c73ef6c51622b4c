//! Dumer, Kovalev and Pryadko's growth of clusters on sparse checks.
//!
//! A lightest word outside the subcode has no part that is a word itself: that part or the rest
//! would be outside too. So each part of it fails some check, which the rest must meet. The search
//! starts at each symbol, and branches on the symbols of one failed check. A symbol whose branch has
//! been searched is left out of the branches after it, so that no word is reached twice.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::{Bounds, FinitePair, Method};
use crate::codes::residues::Code;
use crate::matrix::Word;
use crate::progress::{checkpoint, in_pool};

/// The most values of one place, and the most entries of all the symbols' syndromes.
const MOST: [f64; 2] = [1024.0, 2e7];
/// Each place of a cluster takes stack.
pub(super) const HEAVIEST: usize = 1000;
/// The nanoseconds for a node of the search.
const NODE: f64 = 25.0;

/// How the number of nodes grows with the weight.
#[derive(Clone, Copy)]
pub(super) struct Growth {
    pub weight: usize,
    pub nodes: f64,
    pub factor: f64,
}

impl Growth {
    pub fn at(self, weight: usize) -> f64 {
        let nodes = (self.weight..weight).fold(self.nodes, |nodes, _| nodes * self.factor);
        if weight > HEAVIEST { f64::INFINITY } else { nodes }
    }

    /// Corrects the factor by a count. Pruning makes single steps uneven, so it is an average.
    pub fn observe(&mut self, weight: usize, nodes: f64) {
        let expected = self.at(weight);
        let is_next = weight == self.weight + 1 && self.weight > 2;
        let measured = if is_next { self.factor * nodes / expected } else { self.factor };
        *self = Growth { weight, nodes, factor: ((self.factor + measured) / 2.0).max(1.1) };
    }
}

pub(super) struct Clusters<'a> {
    pair: &'a FinitePair,
    /// `None` before the first step, and inside if the alphabet is too large.
    graph: Option<Option<(Tanner, Growth)>>,
}

/// A nonzero value at one place.
struct Symbol {
    place: usize,
    entries: Vec<(usize, u64)>,
    /// Its nonzero products with the checks.
    syndrome: Vec<(usize, u64)>,
}

struct Tanner {
    /// By rising place.
    symbols: Vec<Symbol>,
    /// For each check, the symbols that it sees.
    seen: Vec<Vec<usize>>,
    /// The most checks that see one symbol.
    degree: usize,
}

impl Tanner {
    fn new(code: &Code, checks: &[Word]) -> Option<Tanner> {
        let (ring, steps, mut columns) = (&code.ring, code.steps(), vec![Vec::new(); code.width()]);
        for (i, check) in checks.iter().enumerate() {
            ring.entries(check, 0).for_each(|(j, x)| columns[j].push((i, x)));
        }
        let (mut symbols, mut size) = (Vec::new(), 0.0);
        for place in 0..code.places.len() {
            let range = code.places.columns(place);
            let count: f64 = range.clone().map(|j| (ring.modulus / steps[j]) as f64).product();
            size += count * range.clone().map(|j| columns[j].len()).sum::<usize>() as f64;
            if count > MOST[0] || size > MOST[1] {
                return None;
            }
            for mut number in 1..count as u64 {
                let digit = |j: usize| {
                    let order = ring.modulus / steps[j];
                    let entry = number % order * steps[j];
                    number /= order;
                    (j, entry)
                };
                let entries = Vec::from_iter(range.clone().map(digit));
                let mut sums = std::collections::BTreeMap::new();
                for (&(i, x), y) in
                    entries.iter().flat_map(|&(j, y)| columns[j].iter().map(move |c| (c, y)))
                {
                    let sum: &mut u64 = sums.entry(i).or_default();
                    *sum = (*sum + x * y) % ring.modulus;
                }
                let syndrome = sums.into_iter().filter(|&(_, sum)| sum != 0).collect();
                symbols.push(Symbol { place, entries, syndrome });
            }
        }
        let mut seen = vec![Vec::new(); checks.len()];
        for (s, symbol) in symbols.iter().enumerate() {
            symbol.syndrome.iter().for_each(|&(i, _)| seen[i].push(s));
        }
        let degree = symbols.iter().map(|symbol| symbol.syndrome.len()).max().unwrap_or(0);
        Some(Tanner { symbols, seen, degree })
    }
}

/// The state of one thread's search.
struct Cluster<'a> {
    pair: &'a FinitePair,
    graph: &'a Tanner,
    members: Vec<usize>,
    syndrome: Vec<u64>,
    failed: usize,
    is_taken: Vec<bool>,
    is_left_out: Vec<bool>,
    /// The symbols that are left out, in order.
    trail: Vec<usize>,
    nodes: u64,
}

impl Cluster<'_> {
    /// Adds a symbol to the syndrome, or its negative.
    #[inline]
    fn add(&mut self, s: usize, is_negated: bool) {
        let modulus = self.pair.code.ring.modulus;
        for &(i, x) in &self.graph.symbols[s].syndrome {
            let old = self.syndrome[i];
            let sum = old + if is_negated { modulus - x } else { x };
            self.syndrome[i] = sum.min(sum.wrapping_sub(modulus));
            self.failed = self.failed + usize::from(old == 0) - usize::from(sum == modulus);
        }
    }

    /// The places of a word that has the members, symbol s, and at most `room` more.
    fn search(&mut self, s: usize, room: usize) -> Option<Vec<usize>> {
        self.nodes += 1;
        self.add(s, false);
        let mut found = None;
        if self.failed <= room * self.graph.degree {
            let place = self.graph.symbols[s].place;
            self.members.push(s);
            self.is_taken[place] = true;
            found = if self.failed == 0 { self.as_word() } else { self.branch(room) };
            self.is_taken[place] = false;
            self.members.pop();
        }
        self.add(s, true);
        found
    }

    fn branch(&mut self, room: usize) -> Option<Vec<usize>> {
        if room > 2 {
            checkpoint();
        }
        let (graph, root, mark) = (self.graph, self.members[0], self.trail.len());
        let near = self.members.iter().flat_map(|&s| &graph.symbols[s].syndrome);
        let check = near.map(|&(i, _)| i).find(|&i| self.syndrome[i] != 0)?;
        let found = graph.seen[check].iter().find_map(|&s| {
            if s < root || self.is_left_out[s] || self.is_taken[graph.symbols[s].place] {
                return None;
            }
            self.is_left_out[s] = true;
            self.trail.push(s);
            self.search(s, room - 1)
        });
        self.trail.drain(mark..).for_each(|s| self.is_left_out[s] = false);
        found
    }

    fn as_word(&self) -> Option<Vec<usize>> {
        let code = &self.pair.code;
        let entries = self.members.iter().flat_map(|&s| &self.graph.symbols[s].entries);
        let word = code.ring.word(code.width(), entries.copied());
        self.pair.is_outside(&word).then(|| code.places_of(&word))
    }
}

impl<'a> Clusters<'a> {
    pub fn new(pair: &'a FinitePair) -> Clusters<'a> {
        Clusters { pair, graph: None }
    }

    fn prepare(&self) -> Option<(Tanner, Growth)> {
        let graph = Tanner::new(&self.pair.code, self.pair.checks())?;
        let entries: usize = graph.seen.iter().map(Vec::len).sum();
        let factor = (0.7 * entries as f64 / graph.seen.len().max(1) as f64).max(1.1);
        let growth = Growth { weight: 1, nodes: graph.symbols.len() as f64, factor };
        Some((graph, growth))
    }
}

impl Method for Clusters<'_> {
    fn name(&self) -> &'static str {
        "growing clusters on the checks"
    }

    fn cost(&self, bounds: &Bounds) -> f64 {
        match &self.graph {
            Some(Some((graph, growth))) => growth.at(bounds.lower) * (NODE + graph.degree as f64),
            Some(None) => f64::INFINITY,
            None => self.pair.checks_cost(),
        }
    }

    fn advance(&mut self, bounds: &mut Bounds) {
        let Some(Some((graph, growth))) = &mut self.graph else {
            self.graph = Some(self.prepare());
            return;
        };
        let (pair, graph, room, nodes) = (self.pair, &*graph, bounds.lower - 1, AtomicU64::new(0));
        let start = || Cluster {
            pair,
            graph,
            members: Vec::new(),
            syndrome: vec![0; graph.seen.len()],
            failed: 0,
            is_taken: vec![false; pair.code.places.len()],
            is_left_out: vec![false; graph.symbols.len()],
            trail: Vec::new(),
            nodes: 0,
        };
        let search = |cluster: &mut Cluster, root| {
            checkpoint();
            let found = cluster.search(root, room);
            nodes.fetch_add(std::mem::take(&mut cluster.nodes), Relaxed);
            found
        };
        let roots =
            (0..graph.symbols.len()).into_par_iter().with_max_len(1 + graph.symbols.len() / 256);
        let found = in_pool(|| roots.map_init(start, search).find_map_first(|found| found));
        // After a find the count depends on the threads, but then the search is over.
        growth.observe(bounds.lower, nodes.into_inner() as f64);
        bounds.settle(found);
    }
}
