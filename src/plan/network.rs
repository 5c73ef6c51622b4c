//! What the planner knows of a diagram: shapes, and the directions that were worth finding.
//!
//! Nodes and edges go by their numbers in the diagram.

use std::collections::HashMap;

use petgraph::graph::{EdgeReference, NodeIndex};
use petgraph::visit::EdgeRef;
use petgraph::{Incoming, Outgoing};

use super::cost::{self, Shape};
use super::{Diagram, Edge};
use crate::linkage::{IndexSet, Link, Linkage};
use crate::matrix::parallel;

/// If finding every direction costs less than this, which nobody notices, all are found.
const NEGLIGIBLE: f64 = 4e6;

/// Few directions pass a test that needs contractions, so it must promise this many times its cost.
const LONG_ODDS: f64 = 8.0;

/// Whether one operand of a step is directed to the other, from the least to the most promising.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    /// The edges are not directed that way, or earlier steps have changed their tail.
    Undirected,
    /// Each edge is directed, but they are not directed together.
    NotTogether,
    /// Finding out would cost more than it can save.
    NotSought,
    Directed,
}

/// The cheapest way to take a step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Quote {
    pub cost: f64,
    pub verdict: Verdict,
    /// Which of the two operands is the tail, if the verdict is `Directed`.
    pub tail: usize,
    /// For each operand, whether the result has its minors on the sets that it has left.
    pub keeps: [bool; 2],
}

/// Whether K × R is surely zero, and whether K ∘ R is surely everything too.
type Quick = (bool, bool);

fn quick_tests(value: &Linkage, sets: &[IndexSet]) -> Quick {
    let loses_nothing = value.surely_contracts_to_zero(sets);
    (loses_nothing, loses_nothing && value.surely_restricts_to_full(sets))
}

/// Roughly the nanoseconds for a [`survey`].
const SURVEY_TIME: u64 = 3000;

/// A node's shape and, if it is small, the quick tests for each edge and its end at the node. In a
/// long diagram, fetching a matrix from memory costs more than these, so they share one visit.
fn survey(diagram: &Diagram, index: NodeIndex) -> (Shape, Vec<(usize, usize, Quick)>) {
    const WIDEST: usize = 32;
    let (node, graph) = (&diagram.graph[index], &diagram.graph);
    let (shape, mut found) = (Shape::of(node), Vec::new());
    if let Some(value) = node.value.as_ref().filter(|_| shape.width <= WIDEST) {
        for (end, way) in [Outgoing, Incoming].into_iter().enumerate() {
            let test = |edge: EdgeReference<Edge>| {
                (
                    edge.id().index(),
                    end,
                    quick_tests(value, std::slice::from_ref(&edge.weight().set)),
                )
            };
            found.extend(graph.edges_directed(index, way).map(test));
        }
    }
    (shape, found)
}

/// What has been found out about a node and some of its edges.
#[derive(Clone, Copy, Default)]
struct Findings {
    quick: Option<Quick>,
    directed: Option<bool>,
}

pub(super) struct Network<'a> {
    pub diagram: &'a Diagram,
    pub shapes: Vec<Shape>,
    finds_all: bool,
    /// By edge, for its source and for its target.
    single: Vec<[Findings; 2]>,
    joint: HashMap<(usize, Vec<usize>), Findings>,
}

impl<'a> Network<'a> {
    pub fn new(diagram: &'a Diagram) -> Network<'a> {
        let nodes: Vec<_> = diagram.graph.node_indices().collect();
        let (shapes, quick): (Vec<_>, Vec<_>) =
            parallel::map(&nodes, SURVEY_TIME, |&node| survey(diagram, node)).into_iter().unzip();
        let edges = diagram.graph.raw_edges();
        let ends = edges.iter().flat_map(|edge| [edge.source(), edge.target()]);
        let minors = ends.map(|end| shapes[end.index()]).map(|shape| shape.minor_cost(shape.width));
        let finds_all = 4.0 * minors.sum::<f64>() < NEGLIGIBLE;
        let mut single = vec![[Findings::default(); 2]; edges.len()];
        for (edge, end, found) in quick.into_iter().flatten() {
            single[edge][end].quick = Some(found);
        }
        Network { diagram, shapes, finds_all, single, joint: HashMap::new() }
    }

    pub fn edge(&self, edge: usize) -> &'a Edge {
        &self.diagram.graph.raw_edges()[edge].weight
    }

    /// The edge's source and target.
    pub fn ends(&self, edge: usize) -> [usize; 2] {
        let edge = &self.diagram.graph.raw_edges()[edge];
        [edge.source().index(), edge.target().index()]
    }

    pub fn edge_count(&self) -> usize {
        self.diagram.graph.edge_count()
    }

    /// The step between operands of these `shapes`, joined by `edges` that have `shared` columns.
    /// `tails` gives for each operand its node that has all of the edges, if there is one and the
    /// operand still has that node's minors on them.
    pub fn quote(
        &mut self,
        shapes: [Shape; 2],
        edges: &[usize],
        shared: usize,
        tails: [Option<usize>; 2],
    ) -> Quote {
        let plain = cost::eliminate(shapes[0], shapes[1], shared);
        let keeps = [edges.is_empty(); 2];
        let mut best = Quote { cost: plain, verdict: Verdict::Undirected, tail: 0, keeps };
        for (tail, node) in tails.into_iter().enumerate() {
            let Some(node) = node else { continue };
            let cost = cost::transport(shapes[tail], shapes[1 - tail], shared);
            let verdict = self.verdict(node, edges, shared, plain - cost);
            if verdict == Verdict::Directed {
                best.keeps[1 - tail] = true;
                if best.verdict != Verdict::Directed || cost < best.cost {
                    (best.cost, best.tail) = (cost, tail);
                }
            }
            best.verdict = best.verdict.max(verdict);
        }
        best
    }

    /// Whether `node` is directed on `edges` together to the direct sum of their other ends, and
    /// so to any composition of those ends with other nodes. The answer depends on the arguments
    /// alone, not on what happens to have been found before.
    fn verdict(&mut self, node: usize, edges: &[usize], shared: usize, saving: f64) -> Verdict {
        if let Some(value) = self.value(node) {
            let known = self.findings(node, edges).quick;
            let (loses_nothing, is_map) =
                known.unwrap_or_else(|| quick_tests(value, &self.sets(edges)));
            self.findings(node, edges).quick = Some((loses_nothing, is_map));
            if is_map {
                return Verdict::Directed;
            }
            if !self.finds_all && self.test_cost(node, edges, shared, loses_nothing) > saving {
                return Verdict::NotSought;
            }
        }
        if !edges.iter().all(|&edge| self.is_directed(node, &[edge])) {
            Verdict::Undirected
        } else if self.is_directed(node, edges) {
            Verdict::Directed
        } else {
            Verdict::NotTogether
        }
    }

    fn test_cost(&self, node: usize, edges: &[usize], shared: usize, loses_nothing: bool) -> f64 {
        let cost = |&node: &usize| {
            let shape = self.shapes[node];
            let contraction = if loses_nothing { 0.0 } else { shape.minor_cost(shape.width) };
            shape.minor_cost(shared) + LONG_ODDS * contraction
        };
        let heads = edges.iter().map(|&edge| cost(&self.head(node, edge)));
        cost(&node) + heads.sum::<f64>()
    }

    fn is_directed(&mut self, node: usize, edges: &[usize]) -> bool {
        let directed = self.findings(node, edges).directed.unwrap_or_else(|| {
            self.computed(node, edges).unwrap_or_else(|| self.assumed(node, edges))
        });
        self.findings(node, edges).directed = Some(directed);
        directed
    }

    /// `None` if one of the nodes is abstract.
    fn computed(&self, node: usize, edges: &[usize]) -> Option<bool> {
        let heads = self.heads(node, edges).into_iter().map(|head| self.value(head));
        let heads: Vec<_> = heads.collect::<Option<_>>()?;
        let skewed: Vec<_> =
            edges.iter().copied().filter(|&e| self.edge(e).link == Link::Skewed).collect();
        let tail = self.value(node)?.negate(&self.sets(&skewed)).ok()?;
        tail.is_directed_to_each(&heads, &self.sets(edges)).ok()
    }

    /// Assumptions are about two nodes, and survive a change of sign on all their sets or none.
    fn assumed(&self, node: usize, edges: &[usize]) -> bool {
        let alike = edges.iter().all(|&edge| self.edge(edge).link == self.edge(edges[0]).link);
        let [head] = self.heads(node, edges)[..] else { return false };
        alike
            && self.diagram.is_assumed(
                NodeIndex::new(node),
                NodeIndex::new(head),
                &self.sets(edges),
            )
    }

    fn findings(&mut self, node: usize, edges: &[usize]) -> &mut Findings {
        if let [edge] = *edges {
            let end = usize::from(self.ends(edge)[1] == node);
            return &mut self.single[edge][end];
        }
        let mut edges = edges.to_vec();
        edges.sort_unstable();
        self.joint.entry((node, edges)).or_default()
    }

    fn value(&self, node: usize) -> Option<&'a Linkage> {
        self.diagram.graph[NodeIndex::new(node)].value.as_ref()
    }

    /// The end of `edge` that is not `node`.
    fn head(&self, node: usize, edge: usize) -> usize {
        let [source, target] = self.ends(edge);
        if source == node { target } else { source }
    }

    fn heads(&self, node: usize, edges: &[usize]) -> Vec<usize> {
        let mut heads: Vec<_> = edges.iter().map(|&edge| self.head(node, edge)).collect();
        heads.sort_unstable();
        heads.dedup();
        heads
    }

    /// The sets of `edges`, sorted.
    pub fn sets(&self, edges: &[usize]) -> Vec<IndexSet> {
        let mut sets: Vec<_> = edges.iter().map(|&edge| self.edge(edge).set.clone()).collect();
        sets.sort();
        sets
    }
}
