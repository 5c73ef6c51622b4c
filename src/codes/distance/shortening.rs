//! The search that needs nothing of the groups: each place in turn is made zero, or is paid for.
//! A branch ends when what is left of K lies in M.

use super::{Bounds, Method, Pair, distinct};
use crate::progress::checkpoint;

pub(super) struct Shortening<'a> {
    pair: &'a Pair,
    /// About the number of places that can be made zero.
    rank: usize,
}

impl<'a> Shortening<'a> {
    pub fn new(pair: &'a Pair) -> Shortening<'a> {
        let rank = (pair.k.height() - pair.k.moduli()).min(pair.places.len());
        Shortening { pair, rank }
    }

    /// The cost of each weight from 0 on, with the binomial coefficient for the number of nodes.
    fn costs(&self) -> impl Iterator<Item = f64> {
        let (k, places) = (&self.pair.k, self.pair.places.len());
        let node = 2e4 + 300.0 * (k.nonzeros() + k.width()) as f64;
        (1..).scan(node * (self.rank + 1) as f64, move |cost, weight: usize| {
            let more = (self.rank + weight + 1).min(places + 1) as f64 / weight as f64;
            Some(std::mem::replace(cost, *cost * more.max(1.0)))
        })
    }
}

impl Method for Shortening<'_> {
    fn name(&self) -> &'static str {
        "shortening place by place"
    }

    /// It is finite, so that this method is chosen when no other can go on.
    fn cost(&self, bounds: &Bounds) -> f64 {
        self.costs().nth(bounds.lower).map_or(f64::MAX, |cost| cost.min(f64::MAX))
    }

    fn advance(&mut self, bounds: &mut Bounds) {
        let (Pair { places, k, .. }, allowed) = (self.pair, 4.0 * self.cost(bounds));
        let weights = self.costs().take(bounds.upper()).take_while(|&cost| cost <= allowed);
        let most = bounds.lower.max(weights.count().saturating_sub(1));
        // Each group comes with the places that are still to decide, and the number paid for.
        let open = |group: &crate::matrix::Generators, from: usize| {
            let met = group.rows().flat_map(|row| row.columns()).map(|j| places.of(j));
            distinct(met.filter(|&place| place >= from)).into_iter()
        };
        bounds.offer(&self.pair.first);
        let mut pending = vec![(k.clone(), open(k, 0), 0)];
        while let Some((group, rest, paid)) = pending.last_mut() {
            checkpoint();
            let Some(place) = rest.next().filter(|_| *paid <= most.min(bounds.upper() - 1)) else {
                pending.pop();
                continue;
            };
            let (shorter, before) = (places.shortened(group, [place].into_iter()), *paid);
            *paid += 1;
            if let Some(support) = self.pair.lightest_outside(&shorter) {
                bounds.offer(&support);
                let rest = open(&shorter, place + 1);
                pending.push((shorter, rest, before));
            }
        }
        bounds.raise(most + 1);
    }
}
