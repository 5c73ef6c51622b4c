//! Trees, which hang from their centre, or spread round it when they have many leaves.

use std::f64::consts::{PI, TAU};

use super::graph::Search;
use super::{GAP, Graph, Placement, free};
use crate::render::picture::plane::Point;

const MOST_LEAVES_IN_A_ROW: f64 = 16.0;
/// The layers move apart until the tree is at most this many times as wide as it is high.
const ASPECT: f64 = 1.8;

/// A spanning tree whose leaves are in slots 0, 1, …, with each other node amid its children.
struct Slots {
    search: Search,
    slot: Vec<f64>,
    leaves: f64,
    height: usize,
}

impl Slots {
    fn of(graph: &Graph) -> Slots {
        let path = graph.diameter();
        let search = graph.search(path[path.len() / 2].min(path[(path.len() - 1) / 2]));
        let (order, parent) = (&search.order, &search.parent);
        let mut leaves = vec![0f64; graph.len()];
        for &node in order[1..].iter().rev() {
            leaves[node] = leaves[node].max(1.0);
            leaves[parent[node]] += leaves[node];
        }
        // Each node takes the next slots of its parent's share.
        let (mut slot, mut next) = (vec![0.0; graph.len()], vec![0.0; graph.len()]);
        for &node in &order[1..] {
            (slot[node], next[node]) = (next[parent[node]], next[parent[node]]);
            next[parent[node]] += leaves[node];
        }
        let mut children: Vec<Option<(f64, f64)>> = vec![None; graph.len()];
        for &node in order.iter().rev() {
            slot[node] = children[node].map_or(slot[node], |(first, last)| (first + last) / 2.0);
            children[parent[node]].get_or_insert((slot[node], slot[node])).0 = slot[node];
        }
        let (leaves, height) = (leaves[order[0]], search.depth[order[graph.len() - 1]]);
        Slots { search, slot, leaves, height }
    }

    fn layers(&self) -> Vec<Point> {
        let drop = (GAP * (self.leaves - 1.0) / ASPECT / self.height.max(1) as f64).max(1.0);
        let place = |(slot, &depth)| Point::new(slot * GAP, depth as f64 * drop);
        self.slot.iter().zip(&self.search.depth).map(place).collect()
    }

    /// Stubs point down, but the root's up.
    fn hung(&self, is_plane: bool) -> Placement {
        let mut placed = Placement::rows(self.layers(), Point::DOWN, is_plane);
        placed.sites[self.search.order[0]].away = Point::UP;
        placed
    }

    /// Each depth is a circle, with room for its two closest nodes.
    fn circles(&self) -> Vec<Point> {
        let (step, depth) = (TAU / self.leaves, &self.search.depth);
        let mut radii = vec![0.0f64; self.height + 1];
        for pair in self.search.order.windows(2).filter(|pair| depth[pair[0]] == depth[pair[1]]) {
            let angle = (self.slot[pair[1]] - self.slot[pair[0]]) * step;
            let radius = &mut radii[depth[pair[0]]];
            *radius = radius.max(GAP / 2.0 / (angle.min(PI) / 2.0).sin());
        }
        let widest = radii.iter().copied().fold(0.0, f64::max);
        for d in 1..radii.len() {
            radii[d] = radii[d].max(radii[d - 1] + 1.0).max(widest * d as f64 / self.height as f64);
        }
        let start = if self.height == 1 { -PI / 2.0 } else { (step - PI) / 2.0 };
        let place = |(slot, &d): (&f64, &usize)| Point::at_angle(start + slot * step) * radii[d];
        self.slot.iter().zip(depth).map(place).collect()
    }
}

/// Any connected graph, by the distances from its centre.
pub(super) fn layers(graph: &Graph) -> Placement {
    Slots::of(graph).hung(graph.edges.len() < graph.len())
}

/// A tree, in a diagram of `total` nodes.
pub(super) fn recognised(graph: &Graph, total: usize) -> Option<Placement> {
    let slots = (graph.edges.len() < graph.len()).then(|| Slots::of(graph))?;
    if slots.height == 1 {
        return Some(Placement::round(slots.circles(), true));
    }
    if slots.leaves <= MOST_LEAVES_IN_A_ROW || total > free::LARGEST {
        return Some(slots.hung(true));
    }
    let circles = Some(slots.circles()).filter(|points| graph.crossings(points) == 0);
    let is_even =
        |leaf: usize| graph.degree(leaf) > 1 || slots.search.depth[leaf] + 1 >= slots.height;
    Some(match circles {
        Some(points) if (0..graph.len()).all(is_even) => Placement::round(points, true),
        // Circles would leave most of the page empty.
        circles => free::tightened(graph, circles.unwrap_or_else(|| slots.layers())),
    })
}
