//! The heuristic for large diagrams: always take the step that looks best now.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::clusters::{Clusters, Merge};
use super::network::Network;

/// The bonds of a cluster that has more than this many are scored again only when they come up.
const FEW_BONDS: usize = 32;

/// Such a bond is put back if its score has grown by more than this factor. So it is put back a
/// logarithmic number of times, however often its cluster changes.
const STALE: f64 = 1.25;

/// What makes a step look good.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Goal {
    /// The least cost for what is eliminated. Sharing much makes clusters compact; and as cost grows
    /// with bit size, like merges with like, in a balanced tree.
    BestValue,
    /// The narrowest result; of those, the cheapest.
    Narrowest,
}

/// In the order in which they are tried.
pub(super) const GOALS: [Goal; 2] = [Goal::BestValue, Goal::Narrowest];

impl Goal {
    /// Positive, and lower is better. `None` for a bond that no longer exists.
    fn score(self, clusters: &mut Clusters, bond: usize) -> Option<f64> {
        let (ends, shared) = clusters.bond(bond)?;
        let cost = clusters.quote(bond).cost;
        Some(match self {
            Goal::BestValue => cost / (shared as f64 + 1.0).powi(2),
            Goal::Narrowest => {
                let [a, b] = ends.map(|end| clusters.shape(end));
                a.join(b, shared).width as f64 + cost / (cost + 1e6)
            }
        })
    }
}

/// Bonds by score. A changed score is pushed anew, and the old entry is skipped when it comes up.
struct Queue {
    goal: Goal,
    scores: Vec<f64>,
    /// Positive floats are ordered as their bits are.
    heap: BinaryHeap<Reverse<(u64, usize)>>,
}

impl Queue {
    fn update(&mut self, clusters: &mut Clusters, bond: usize) {
        if let Some(score) =
            self.goal.score(clusters, bond).filter(|&score| score != self.scores[bond])
        {
            self.scores[bond] = score;
            self.heap.push(Reverse((score.to_bits(), bond)));
        }
    }

    fn pop(&mut self) -> Option<(f64, usize)> {
        let entries = std::iter::from_fn(|| self.heap.pop());
        let mut entries = entries.map(|Reverse((bits, bond))| (f64::from_bits(bits), bond));
        entries.find(|&(score, bond)| score == self.scores[bond])
    }
}

pub(super) fn schedule(network: &mut Network, goal: Goal) -> Vec<Merge> {
    let mut clusters = Clusters::new(network);
    let mut queue =
        Queue { goal, scores: vec![0.0; clusters.bond_count()], heap: BinaryHeap::new() };
    (0..clusters.bond_count()).for_each(|bond| queue.update(&mut clusters, bond));
    while let Some((old, bond)) = queue.pop() {
        let Some((ends, _)) = clusters.bond(bond) else { continue };
        if goal.score(&mut clusters, bond).is_some_and(|new| new > STALE * old) {
            queue.update(&mut clusters, bond);
            continue;
        }
        let (merged, mut changed) = clusters.merge(ends);
        if clusters.bonds_of(merged).len() <= FEW_BONDS {
            changed.clear();
            changed.extend(clusters.bonds_of(merged));
        }
        changed.into_iter().for_each(|bond| queue.update(&mut clusters, bond));
    }
    join_components(&mut clusters);
    clusters.merges
}

/// Direct sums come last, the narrowest first.
fn join_components(clusters: &mut Clusters) {
    let entry = |clusters: &Clusters, cluster| Reverse((clusters.shape(cluster).width, cluster));
    let mut queue: BinaryHeap<_> =
        clusters.remaining().map(|cluster| entry(clusters, cluster)).collect();
    while let (Some(Reverse((_, a))), Some(Reverse((_, b)))) = (queue.pop(), queue.pop()) {
        let (sum, _) = clusters.merge([a, b]);
        queue.push(entry(clusters, sum));
    }
}
