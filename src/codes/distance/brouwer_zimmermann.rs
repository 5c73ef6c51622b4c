//! Brouwer and Zimmermann's listing, on disjoint information sets.
//!
//! Once the levels up to l of an information set are listed, any other word has more than l nonzero
//! blocks. All but δ of the blocks have a place of their own, where the word is then nonzero. So its
//! weight is at least the sum of l + 1 − δ over the sets.

use super::{Bounds, FinitePair, Method};
use crate::codes::residues::{InformationSet, Tally};
use crate::matrix::Word;

/// With more sets than this, to list the whole code is likely to be cheaper.
const MOST_SETS: usize = 64;
/// The random orders that are tried for sets that overlap less.
const TRIES: u64 = 8;

pub(super) struct BrouwerZimmermann<'a> {
    pair: &'a FinitePair,
    /// Empty before the first step.
    sets: Vec<Listing<'a>>,
}

struct Listing<'a> {
    set: InformationSet<'a>,
    /// The δ above.
    overlap: usize,
    listed: usize,
    /// The cost of each level.
    costs: Vec<f64>,
}

/// The first of the lightest words outside the subcode.
pub(super) struct Lightest<'a> {
    pair: &'a FinitePair,
    weight: usize,
    pub support: Option<Vec<usize>>,
}

impl<'a> Lightest<'a> {
    pub fn below(pair: &'a FinitePair, weight: usize) -> Lightest<'a> {
        Lightest { pair, weight, support: None }
    }
}

impl Tally for Lightest<'_> {
    fn bound(&self) -> usize {
        self.weight
    }

    fn meet(&mut self, weight: usize, word: impl FnOnce() -> Word) {
        let word = word();
        if self.pair.is_outside(&word) {
            (self.weight, self.support) = (weight, Some(self.pair.code.places_of(&word)));
        }
    }
}

impl<'a> BrouwerZimmermann<'a> {
    pub fn new(pair: &'a FinitePair) -> BrouwerZimmermann<'a> {
        BrouwerZimmermann { pair, sets: Vec::new() }
    }

    /// Each set takes first the places that no earlier one has.
    fn disjoint_sets(&self, seed: u64) -> Vec<Listing<'a>> {
        let code = &self.pair.code;
        let (mut order, mut sets) = (code.shuffled_places(seed), Vec::new());
        let mut is_used = vec![false; order.len()];
        while sets.len() < MOST_SETS {
            order.sort_by_key(|&place| is_used[place]);
            let set = InformationSet::new(code, &order);
            let places = set.exact_places().into_iter();
            let own = places.filter(|&place| !std::mem::replace(&mut is_used[place], true)).count();
            if own == 0 {
                break;
            }
            let costs = (0..=set.len()).map(|level| if level == 0 { 0.0 } else { set.cost(level) });
            sets.push(Listing { overlap: set.len() - own, listed: 0, costs: costs.collect(), set });
        }
        sets
    }

    /// The cost of a lower bound of `target` by the cheapest gains, and the set to start with.
    fn plan(&self, target: usize) -> (f64, usize) {
        let mut levels = Vec::from_iter(self.sets.iter().map(|set| set.listed));
        let (mut total, mut first) = (0.0, None);
        for _ in self.lower()..target {
            let gains = self.sets.iter().zip(&levels).enumerate().map(|(i, (set, &listed))| {
                let level = (listed + 1).max(set.overlap);
                (
                    set.costs.get(listed + 1..=level).map_or(f64::INFINITY, |all| all.iter().sum()),
                    i,
                    level,
                )
            });
            let Some((cost, i, level)) = gains.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            (total, levels[i], first) = (total + cost, level, first.or(Some(i)));
            if level >= self.sets[i].set.len() || total.is_infinite() {
                break;
            }
        }
        (total, first.unwrap_or(0))
    }

    /// The next step's set, and the cost of the next gain. A small code is listed whole.
    fn choose(&self, bounds: &Bounds) -> (f64, usize) {
        let whole: f64 = self.sets[0].costs[self.sets[0].listed + 1..].iter().sum();
        if whole < self.plan(bounds.upper()).0 { (whole, 0) } else { self.plan(bounds.lower + 1) }
    }

    fn lower(&self) -> usize {
        if self.sets.iter().any(|set| set.listed == set.set.len()) {
            return usize::MAX;
        }
        self.sets.iter().map(|set| (set.listed + 1).saturating_sub(set.overlap)).sum()
    }
}

impl Method for BrouwerZimmermann<'_> {
    fn name(&self) -> &'static str {
        "listing on information sets"
    }

    fn cost(&self, bounds: &Bounds) -> f64 {
        let code = &self.pair.code;
        let sets = (code.width() / code.basis.height() + 1).min(MOST_SETS) as f64;
        if self.sets.is_empty() {
            TRIES as f64 * sets * code.echelon_cost()
        } else {
            self.choose(bounds).0
        }
    }

    fn advance(&mut self, bounds: &mut Bounds) {
        if self.sets.is_empty() {
            let gain = |sets: &Vec<Listing>| -> usize {
                sets.iter().map(|set| 8usize.saturating_sub(set.overlap)).sum()
            };
            let best = (0..TRIES).map(|seed| self.disjoint_sets(seed)).max_by_key(gain);
            self.sets = best.expect("there are tries");
        } else {
            let (pair, upper, chosen) = (self.pair, bounds.upper(), self.choose(bounds).1);
            let Listing { set, listed, .. } = &mut self.sets[chosen];
            *listed += 1;
            let found = set.list(*listed, || Lightest::below(pair, upper));
            found.iter().flat_map(|part| &part.support).for_each(|support| bounds.offer(support));
        }
        bounds.raise(self.lower());
    }
}
