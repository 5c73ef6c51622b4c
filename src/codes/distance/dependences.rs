//! The search among the columns of the checks, whose cost does not depend on the size of the field.
//!
//! The code has a word on some places exactly when the checks' columns there are dependent. One of
//! those words is outside the subcode exactly when the subcode's further checks raise the rank. All
//! sets of places of one size are tried, and those with the same start share its elimination.

use super::{Bounds, FinitePair, Method};
use crate::codes::residues::Basis;
use crate::matrix::parallel;
use crate::progress::checkpoint;

/// No larger sets are tried, since each place takes a copy of the checks.
const LARGEST: usize = 64;

pub(super) struct Dependences<'a> {
    pair: &'a FinitePair,
    /// The subcode's further checks and then the code's, end to end.
    rows: Option<Vec<u64>>,
    /// The number of further checks. A subcode that is zero needs none, as any word is outside it.
    further: usize,
}

impl<'a> Dependences<'a> {
    pub fn new(pair: &'a FinitePair) -> Dependences<'a> {
        let [outer, inner] = [&pair.code, &pair.subcode].map(|code| code.basis.height());
        Dependences { pair, rows: None, further: if inner == 0 { 0 } else { outer - inner } }
    }

    fn rows(&self) -> Vec<u64> {
        let FinitePair { code, subcode, .. } = self.pair;
        let checks = code.checks();
        let mut basis = Basis::new(&code.ring, code.width(), checks.iter().cloned());
        let mut further = if self.further == 0 { Vec::new() } else { subcode.checks() };
        further.retain(|check| basis.insert(check.clone()));
        [further, checks].concat().concat()
    }

    /// Roughly the nanoseconds to try all sets of `size` places.
    fn cost_of(&self, size: usize) -> f64 {
        let code = &self.pair.code;
        if !code.ring.is_field() || size > LARGEST {
            return f64::INFINITY;
        }
        let (width, widest) = (code.width(), code.places.widest());
        let (height, spare) =
            (width - code.basis.height() + self.further, code.places.len().saturating_sub(size));
        let mut starts = 1.0;
        let level = |depth: usize| {
            starts *= (spare + depth) as f64 / depth as f64;
            let left = height.saturating_sub(depth * widest) as f64;
            let elimination = 80.0 + left * code.ring.addition_cost(width) / 2.0;
            starts * (4.0 + (widest - usize::from(depth == size)) as f64 * elimination)
        };
        (1..=size).map(level).sum()
    }

    /// Whether column j shows a word outside the subcode, in `rows` from which the columns chosen
    /// before it are eliminated.
    fn shows_word(&self, rows: &[u64], j: usize) -> bool {
        let (ring, limbs) = (&self.pair.code.ring, self.limbs());
        let (further, checks) = rows.split_at(self.further * limbs);
        let is_zero = |rows: &[u64]| rows.chunks(limbs).all(|row| ring.entry(row, j) == 0);
        is_zero(checks) && (further.is_empty() || !is_zero(further))
    }

    /// Eliminates column j by one of the code's checks, and drops that. Earlier columns are spoilt.
    fn eliminate(&self, rows: &mut Vec<u64>, j: usize) {
        let (ring, limbs) = (&self.pair.code.ring, self.limbs());
        let mut checks = self.further..rows.len() / limbs;
        let Some(pivot) = checks.rfind(|i| ring.entry(&rows[i * limbs..], j) != 0) else { return };
        let (before, source) = rows.split_at_mut(pivot * limbs);
        let factor = ring.modulus - ring.quotient(1, ring.entry(source, j));
        for row in before.chunks_mut(limbs) {
            ring.add(row, ring.entry(row, j) * factor % ring.modulus, source, j);
        }
        rows.drain(pivot * limbs..(pivot + 1) * limbs);
    }

    fn limbs(&self) -> usize {
        self.pair.code.ring.limbs(self.pair.code.width())
    }

    /// Extends `chosen` by the places of `start`, and then by any later ones, until it holds a word
    /// outside the subcode. There is a buffer for each place that may still be added.
    fn extend(
        &self,
        chosen: &mut Vec<usize>,
        start: &[usize],
        rows: &[u64],
        buffers: &mut [Vec<u64>],
    ) -> bool {
        let places = &self.pair.code.places;
        let Some((own, later)) = buffers.split_first_mut() else { return false };
        checkpoint();
        let candidates = match start.get(chosen.len()) {
            Some(&place) => place..place + 1,
            None => chosen.last().map_or(0, |last| last + 1)..places.len() - later.len(),
        };
        for place in candidates {
            chosen.push(place);
            let columns = places.columns(place);
            let has_word = if later.is_empty() && columns.len() == 1 {
                self.shows_word(rows, columns.start)
            } else {
                rows.clone_into(own);
                columns.into_iter().any(|j| {
                    let has_word = self.shows_word(own, j);
                    self.eliminate(own, j);
                    has_word
                }) || self.extend(chosen, start, own, later)
            };
            if has_word {
                return true;
            }
            chosen.pop();
        }
        false
    }
}

impl Method for Dependences<'_> {
    fn name(&self) -> &'static str {
        "dependent columns of the checks"
    }

    fn cost(&self, bounds: &Bounds) -> f64 {
        let code = &self.pair.code;
        let width = code.width() as f64;
        let finding = width * width * code.ring.addition_cost(code.width());
        self.cost_of(bounds.lower) + if self.rows.is_some() { 0.0 } else { finding }
    }

    fn advance(&mut self, bounds: &mut Bounds) {
        let (places, allowed) = (self.pair.code.places.len(), 4.0 * self.cost(bounds));
        let mut sizes = bounds.lower + 1..bounds.upper().min(places + 1);
        let size = sizes.rfind(|&size| self.cost_of(size) <= allowed).unwrap_or(bounds.lower);
        let rows = self.rows.take().unwrap_or_else(|| self.rows());
        // Each thread takes the sets with some first two places.
        let ends = places - size + 2;
        let starts = match size {
            ..4 => vec![Vec::new()],
            _ => Vec::from_iter((0..ends).flat_map(|i| (i + 1..ends).map(move |j| vec![i, j]))),
        };
        let each = (self.cost_of(size) / starts.len() as f64) as u64;
        let found = parallel::map(&starts, each, |start| {
            let mut chosen = Vec::new();
            self.extend(&mut chosen, start, &rows, &mut vec![Vec::new(); size]).then_some(chosen)
        });
        match found.into_iter().flatten().min_by_key(Vec::len) {
            Some(support) => bounds.offer(&support),
            None => bounds.raise(size + 1),
        }
        self.rows = Some(rows);
    }
}
