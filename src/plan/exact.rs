//! The cheapest order of a small diagram, by dynamic programming over sets of nodes.
//!
//! A dearer way to compose some nodes can pay later, if it keeps more edges directed. So each set
//! keeps every way that no other beats in both cost and intact nodes.

use super::clusters::{Clusters, Merge};
use super::cost::Shape;
use super::network::Network;

/// The search takes time 3ⁿ. Past this many nodes, that is more than a better order saves.
pub(super) const MOST_NODES: usize = 8;

/// A set of nodes, one bit each.
type Nodes = usize;

#[derive(Clone, Copy)]
struct Way {
    cost: f64,
    /// As in `Clusters`: the nodes whose minors the value still has.
    intact: Nodes,
    /// The two operands of the last step, and the number of the way to each.
    last_step: Option<[(Nodes, usize); 2]>,
}

impl Way {
    fn is_as_good_as(&self, other: &Way) -> bool {
        self.cost <= other.cost && other.intact & !self.intact == 0
    }
}

/// The diagram has from 1 to [`MOST_NODES`] nodes.
pub(super) fn schedule(network: &mut Network) -> Vec<Merge> {
    let all: Nodes = (1 << network.shapes.len()) - 1;
    let mut shapes = vec![Shape::default(); all + 1];
    let mut ways = vec![Vec::new(); all + 1];
    for (node, &shape) in network.shapes.iter().enumerate() {
        shapes[1 << node] = shape;
        ways[1 << node].push(Way { cost: 0.0, intact: 1 << node, last_step: None });
    }
    for nodes in (1..=all).filter(|nodes| !nodes.is_power_of_two()) {
        let mut found = Vec::new();
        let parts = std::iter::successors(Some(nodes), |part| Some((part - 1) & nodes)).skip(1);
        for part in parts.take_while(|&part| part > nodes ^ part) {
            let halves = [nodes ^ part, part];
            shapes[nodes] = extend(network, halves, &shapes, &ways, &mut found);
        }
        ways[nodes] = found;
    }

    let cheapest =
        (0..ways[all].len()).min_by(|&a, &b| ways[all][a].cost.total_cmp(&ways[all][b].cost));
    let (mut pending, mut pairs) = (Vec::from_iter(cheapest.map(|way| (all, way))), Vec::new());
    while let Some((nodes, way)) = pending.pop() {
        if let Some(operands) = ways[nodes][way].last_step {
            // A set goes by its highest node, which is in the second half.
            pairs.push([operands[1].0, operands[0].0].map(|half| half.ilog2() as usize));
            pending.extend(operands);
        }
    }
    Clusters::replay(network, pairs.into_iter().rev())
}

/// Adds to `found` the ways whose last step joins the two `halves`, and returns the result's shape.
fn extend(
    network: &mut Network,
    halves: [Nodes; 2],
    shapes: &[Shape],
    ways: &[Vec<Way>],
    found: &mut Vec<Way>,
) -> Shape {
    let ends = |edge: usize| network.ends(edge).iter().fold(0, |nodes, end| nodes | 1 << end);
    let crosses = |&edge: &usize| halves.iter().all(|half| half & ends(edge) != 0);
    let edges: Vec<_> = (0..network.edge_count()).filter(crosses).collect();
    let shared = edges.iter().map(|&edge| network.edge(edge).set.size()).sum();
    let on_every_edge: Nodes =
        edges.iter().map(|&edge| ends(edge)).reduce(|a, b| a & b).unwrap_or(0);
    let operands = halves.map(|half| shapes[half]);

    for (i, first) in ways[halves[0]].iter().enumerate() {
        for (j, second) in ways[halves[1]].iter().enumerate() {
            let intact = [first.intact, second.intact];
            let tails = intact
                .map(|nodes| (nodes & on_every_edge).checked_ilog2().map(|node| node as usize));
            let quote = network.quote(operands, &edges, shared, tails);
            let kept = |side: usize| if quote.keeps[side] { intact[side] } else { 0 };
            let way = Way {
                cost: first.cost + second.cost + quote.cost,
                intact: kept(0) | kept(1),
                last_step: Some([(halves[0], i), (halves[1], j)]),
            };
            if !found.iter().any(|other| other.is_as_good_as(&way)) {
                found.retain(|other| !way.is_as_good_as(other));
                found.push(way);
            }
        }
    }
    operands[0].join(operands[1], shared)
}
