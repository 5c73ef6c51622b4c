//! A diagram whose nodes are being merged, step by step.
//!
//! An edge stays directed when its head is merged with other nodes. When its tail is, it stays
//! directed if the merged value has the tail's minors, and that is so in two cases: a direct sum
//! keeps the minors of both operands, and a transport keeps those of its head.

use std::collections::BTreeMap;
use std::mem::{replace, swap, take};

use smallvec::{SmallVec, smallvec};

use super::cost::Shape;
use super::network::{Network, Quote, Verdict};
use crate::progress::checkpoint;

/// The operand of a cluster that has become part of another.
const ABSORBED: usize = usize::MAX;

/// Numbers of nodes or edges. Most such lists are short enough to need no allocation.
type Few = SmallVec<[usize; 2]>;

/// One step of a schedule.
#[derive(Clone, Debug)]
pub(super) struct Merge {
    /// Numbered as in [`super::Step`]. The tail of a transport comes first.
    pub operands: [usize; 2],
    pub edges: Few,
    pub verdict: Verdict,
    /// Whether the second operand is directed to the first as well.
    pub two_way: bool,
    pub width: usize,
    pub cost: f64,
}

pub(super) fn total_cost(merges: &[Merge]) -> f64 {
    merges.iter().fold(0.0, |sum, merge| sum + merge.cost)
}

/// All the edges between two clusters.
#[derive(Default)]
struct Bond {
    ends: [usize; 2],
    /// At each end, the node that has all of the edges, if one does.
    hubs: [Option<usize>; 2],
    /// Empty once the bond is eliminated, or has become part of another.
    edges: Few,
    width: usize,
}

#[derive(Default)]
struct Cluster {
    shape: Shape,
    operand: usize,
    /// For each neighbouring cluster, the bond to it.
    bonds: BTreeMap<usize, usize>,
    /// The nodes whose minors, on the sets that they have left, are still the cluster's.
    intact: Few,
}

/// At first each node is a cluster, with the same number. A merged cluster takes over the number
/// of one of its two parts.
pub(super) struct Clusters<'a, 'd> {
    network: &'a mut Network<'d>,
    clusters: Vec<Cluster>,
    bonds: Vec<Bond>,
    is_intact: Vec<bool>,
    pub merges: Vec<Merge>,
}

impl<'a, 'd> Clusters<'a, 'd> {
    pub fn new(network: &'a mut Network<'d>) -> Clusters<'a, 'd> {
        let n = network.shapes.len();
        let single = |(node, &shape)| Cluster {
            shape,
            operand: node,
            bonds: BTreeMap::new(),
            intact: smallvec![node],
        };
        let mut clusters: Vec<_> = network.shapes.iter().enumerate().map(single).collect();
        let mut bonds = Vec::<Bond>::with_capacity(network.edge_count());
        // Ties go to the lower bond. Sets tend to be declared along the diagram even when nodes
        // are not, and following them gives regular clusters.
        let mut edges = Vec::from_iter(0..network.edge_count());
        edges.sort_by_cached_key(|&edge| &network.edge(edge).set);
        for edge in edges {
            let ends @ [a, b] = network.ends(edge);
            let bond = *clusters[a].bonds.entry(b).or_insert(bonds.len());
            if bond == bonds.len() {
                clusters[b].bonds.insert(a, bond);
                bonds.push(Bond { ends, hubs: ends.map(Some), ..Bond::default() });
            }
            bonds[bond].edges.push(edge);
            bonds[bond].width += network.edge(edge).set.size();
        }
        Clusters {
            network,
            clusters,
            bonds,
            is_intact: vec![true; n],
            merges: Vec::with_capacity(n),
        }
    }

    /// The schedule that joins each pair of nodes in turn, with all that they have been merged
    /// with. The second of a pair is not named again.
    pub fn replay(
        network: &mut Network,
        pairs: impl IntoIterator<Item = [usize; 2]>,
    ) -> Vec<Merge> {
        let mut numbers = Vec::from_iter(0..network.shapes.len());
        let mut clusters = Clusters::new(network);
        for pair in pairs {
            numbers[pair[0]] = clusters.merge(pair.map(|node| numbers[node])).0;
        }
        clusters.merges
    }

    pub fn shape(&self, cluster: usize) -> Shape {
        self.clusters[cluster].shape
    }

    pub fn bond_count(&self) -> usize {
        self.bonds.len()
    }

    /// The two clusters of a bond that still exists, and its number of columns.
    pub fn bond(&self, bond: usize) -> Option<([usize; 2], usize)> {
        let Bond { ends, edges, width, .. } = &self.bonds[bond];
        (!edges.is_empty()).then_some((*ends, *width))
    }

    pub fn bonds_of(&self, cluster: usize) -> impl ExactSizeIterator<Item = usize> {
        self.clusters[cluster].bonds.values().copied()
    }

    /// The clusters that have not become part of another.
    pub fn remaining(&self) -> impl Iterator<Item = usize> {
        (0..self.clusters.len()).filter(|&cluster| self.clusters[cluster].operand != ABSORBED)
    }

    /// The step that would eliminate a bond that still exists.
    pub fn quote(&mut self, bond: usize) -> Quote {
        let Bond { ends, hubs, edges, width } = &self.bonds[bond];
        let tails = hubs.map(|hub| hub.filter(|&node| self.is_intact[node]));
        self.network.quote(ends.map(|end| self.clusters[end].shape), edges, *width, tails)
    }

    /// Merges two remaining clusters. Returns the result's number, and the bonds that have grown.
    pub fn merge(&mut self, pair: [usize; 2]) -> (usize, Vec<usize>) {
        checkpoint();
        self.clusters[pair[1]].bonds.remove(&pair[0]);
        let (quote, bond) = match self.clusters[pair[0]].bonds.remove(&pair[1]) {
            Some(bond) => (self.quote(bond), take(&mut self.bonds[bond])),
            None => {
                let quote = self.network.quote(pair.map(|end| self.shape(end)), &[], 0, [None; 2]);
                (quote, Bond { ends: pair, ..Bond::default() })
            }
        };
        let Quote { cost, verdict, tail, keeps } = quote;
        let Bond { ends: [mut kept, mut gone], edges, width: shared, .. } = bond;
        for (cluster, _) in [kept, gone].into_iter().zip(keeps).filter(|(_, keeps)| !keeps) {
            self.clusters[cluster].intact.drain(..).for_each(|node| self.is_intact[node] = false);
        }
        let shape = self.shape(kept).join(self.shape(gone), shared);
        let operand = self.clusters.len() + self.merges.len();
        let mut operands = [kept, gone].map(|cluster| self.clusters[cluster].operand);
        operands.rotate_left(tail);
        let two_way = !edges.is_empty() && keeps == [true; 2];
        self.merges.push(Merge { operands, edges, verdict, two_way, width: shape.width, cost });

        // Moving the smaller into the larger keeps the whole process near-linear.
        if self.bonds_of(kept).len() < self.bonds_of(gone).len() {
            (kept, gone) = (gone, kept);
        }
        let absorbed =
            replace(&mut self.clusters[gone], Cluster { operand: ABSORBED, ..Cluster::default() });
        let whole = &mut self.clusters[kept];
        (whole.shape, whole.operand) = (shape, operand);
        append(&mut whole.intact, absorbed.intact);
        let moved = absorbed.bonds.into_iter();
        (
            kept,
            moved
                .filter_map(|(neighbour, bond)| self.move_bond(bond, neighbour, gone, kept))
                .collect(),
        )
    }

    /// Turns a `bond` between `neighbour` and `from` into one between `neighbour` and `to`. If
    /// there is one already, it grows and is returned.
    fn move_bond(
        &mut self,
        bond: usize,
        neighbour: usize,
        from: usize,
        to: usize,
    ) -> Option<usize> {
        let existing = *self.clusters[to].bonds.entry(neighbour).or_insert(bond);
        self.clusters[neighbour].bonds.insert(to, existing);
        self.clusters[neighbour].bonds.remove(&from);
        self.bonds[bond].ends = self.bonds[bond].ends.map(|end| if end == from { to } else { end });
        if existing == bond {
            return None;
        }
        let (part, whole) = (take(&mut self.bonds[bond]), &mut self.bonds[existing]);
        whole.hubs = whole.hubs.map(|hub| hub.filter(|_| part.hubs.contains(&hub)));
        whole.width += part.width;
        append(&mut whole.edges, part.edges);
        Some(existing)
    }
}

/// Adds `more` to `all` in any order, in time proportional to the shorter.
fn append(all: &mut Few, mut more: Few) {
    if all.len() < more.len() {
        swap(all, &mut more);
    }
    all.extend(more);
}
