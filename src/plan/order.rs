//! The order of evaluation, as a plain value.

use super::clusters::{Clusters, Merge, total_cost};
use super::greedy::{self, GOALS, Goal};
use super::network::{Network, Verdict};
use super::{Diagram, cost, exact};
use crate::linkage::IndexSet;

/// An order that costs less than this for each edge is not worth a second run of the heuristic.
const WORTH_RETRYING: f64 = 50_000.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    /// The left operand is directed to the right one on all that they share.
    Transport,
    Eliminate,
    DirectSum,
}

#[derive(Clone, Debug)]
pub(crate) struct Step {
    /// With n nodes, a number below n is a node, and n + i is the result of step i.
    pub operands: [usize; 2],
    pub eliminated: Vec<IndexSet>,
    pub method: Method,
    /// The width of the result.
    pub columns: usize,
    /// Why this step, by this method, in a few words.
    pub reason: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub steps: Vec<Step>,
    /// The estimated word operations of these steps.
    pub cost: f64,
    /// The same for composing the nodes one by one, as they are written.
    pub written_cost: f64,
}

/// Where an order came from.
#[derive(Clone, Copy, Debug)]
pub(super) enum Origin {
    Exact,
    Greedy(Goal),
    Written,
}

impl Plan {
    /// The steps that [`super::evaluate`] takes.
    pub fn of(diagram: &Diagram) -> Plan {
        let mut network = Network::new(diagram);
        let (merges, origin) = schedule(&mut network);
        let step = |merge: &Merge| Step {
            operands: merge.operands,
            eliminated: network.sets(&merge.edges),
            method: merge.method(),
            columns: merge.width,
            reason: reason(merge, origin, network.shapes.len()),
        };
        let steps = merges.iter().map(step).collect();
        Plan { steps, cost: total_cost(&merges), written_cost: written_cost(&network) }
    }
}

impl Merge {
    pub fn method(&self) -> Method {
        match self.verdict {
            _ if self.edges.is_empty() => Method::DirectSum,
            Verdict::Directed => Method::Transport,
            _ => Method::Eliminate,
        }
    }
}

pub(super) fn schedule(network: &mut Network) -> (Vec<Merge>, Origin) {
    if (1..=exact::MOST_NODES).contains(&network.shapes.len()) {
        return (exact::schedule(network), Origin::Exact);
    }
    heuristic(network)
}

/// The cheapest of the greedy orders and the written one.
pub(super) fn heuristic(network: &mut Network) -> (Vec<Merge>, Origin) {
    let [first, second] = GOALS;
    let mut best = (greedy::schedule(network, first), Origin::Greedy(first));
    if total_cost(&best.0) > WORTH_RETRYING * network.edge_count() as f64 {
        let merges = greedy::schedule(network, second);
        if total_cost(&merges) < total_cost(&best.0) {
            best = (merges, Origin::Greedy(second));
        }
    }
    if written_cost(network) < total_cost(&best.0) {
        let pairs = (1..network.shapes.len()).map(|node| [0, node]);
        best = (Clusters::replay(network, pairs), Origin::Written);
    }
    best
}

/// The cost of eliminating from left to right, with no use of directions.
fn written_cost(network: &Network) -> f64 {
    let mut with_earlier = vec![0; network.shapes.len()];
    for edge in 0..network.edge_count() {
        let [source, target] = network.ends(edge);
        with_earlier[source.max(target)] += network.edge(edge).set.size();
    }
    let mut nodes = network.shapes.iter().zip(with_earlier);
    let Some((&first, _)) = nodes.next() else { return 0.0 };
    let add = |(cost, so_far), (&shape, shared)| {
        (cost + cost::eliminate(so_far, shape, shared), shape.join(so_far, shared))
    };
    nodes.fold((0.0, first), add).0
}

fn reason(merge: &Merge, origin: Origin, nodes: usize) -> String {
    let [tail_merged, head_merged] = merge.operands.map(|operand| operand >= nodes);
    let method = match merge.verdict {
        _ if merge.edges.is_empty() => return "nothing is shared".to_owned(),
        Verdict::Directed if tail_merged => "still directed, as the tail kept its minors",
        Verdict::Directed if head_merged => "still directed, as only the head was merged",
        Verdict::Directed => "directed, so no kernel is needed",
        Verdict::NotSought => "finding a direction would cost more than it saves",
        Verdict::NotTogether => "the edges are directed, but not together",
        Verdict::Undirected if tail_merged || head_merged => {
            "no direction survives on all that is shared"
        }
        Verdict::Undirected => "not directed",
    };
    let order = match origin {
        Origin::Exact => "in the cheapest order",
        Origin::Greedy(Goal::BestValue) => "the least work for what it eliminates",
        Origin::Greedy(Goal::Narrowest) => "the narrowest result",
        Origin::Written => "no better order was found",
    };
    format!("{method}; {order}")
}
