//! The order of evaluation.

use super::Diagram;
use crate::linkage::{difference, shared, union, width};
use crate::syntax::ast::Link;
use crate::{IndexSet, Linkage};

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

impl Plan {
    pub fn of(diagram: &Diagram) -> Plan {
        let n = diagram.graph.node_count();
        let mut nodes = diagram.graph.node_weights();
        let mut sets = nodes.next().map(|node| node.sets.clone()).unwrap_or_default();
        let mut steps = Vec::new();
        for (i, node) in nodes.enumerate() {
            let eliminated = shared(&sets, &node.sets);
            sets = difference(&union(&sets, &node.sets), &eliminated);
            let method = if eliminated.is_empty() { Method::DirectSum } else { Method::Eliminate };
            let operands = [if i == 0 { 0 } else { n + i - 1 }, i + 1];
            steps.push(Step {
                operands,
                eliminated,
                method,
                columns: width(&sets),
                reason: "as written".into(),
            });
        }
        let cost = steps.iter().map(|step| (step.columns as f64).powi(3)).sum();
        Plan { steps, cost, written_cost: cost }
    }
}

/// The value of a diagram, unless it has an abstract node or none.
pub(crate) fn evaluate(diagram: &Diagram) -> Option<Linkage> {
    let signed = |index| {
        let edges = diagram.graph.edges(index).map(|edge| edge.weight());
        let skewed: Vec<_> =
            edges.filter(|edge| edge.link == Link::Skewed).map(|edge| edge.set.clone()).collect();
        diagram.graph[index].value.as_ref()?.negate(&skewed).ok()
    };
    let values: Vec<_> = diagram.graph.node_indices().map(signed).collect::<Option<_>>()?;
    values.into_iter().reduce(|a, b| a.matched(&b))
}
