//! The paper's diagram of a regular expression: linkages are nodes, and shared sets are edges.

use foldhash::{HashMap, HashSet};
use petgraph::graph::{DiGraph, NodeIndex};

use crate::linkage::{IndexSet, Link, Linkage};
use crate::matrix::parallel;

#[derive(Clone, Debug)]
pub(crate) struct Node {
    /// Sorted.
    pub sets: Vec<IndexSet>,
    /// `None` for an abstract linkage.
    pub value: Option<Linkage>,
}

impl From<Linkage> for Node {
    fn from(value: Linkage) -> Node {
        Node { sets: value.sets().to_vec(), value: Some(value) }
    }
}

/// In the graph, an edge runs from the node that is written first.
#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub set: IndexSet,
    pub link: Link,
}

/// Which ways the conditions of the implicit inversion theorem hold on an edge's set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Direction {
    /// From the edge's source to its target.
    pub forward: bool,
    pub backward: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Diagram {
    /// The nodes are in written order.
    pub graph: DiGraph<Node, Edge>,
    /// For a tail and a head, each sorted list of sets on which it is assumed that tail → head.
    pub assumed: HashMap<(NodeIndex, NodeIndex), Vec<Vec<IndexSet>>>,
}

impl Diagram {
    /// No set is in more than two of the nodes. The shared sets that are not `skewed` are matched.
    pub fn new(nodes: Vec<Node>, skewed: &HashSet<IndexSet>) -> Diagram {
        let mut graph = DiGraph::with_capacity(nodes.len(), nodes.len());
        let (mut first_use, mut edges) = (HashMap::default(), Vec::with_capacity(nodes.len()));
        first_use.reserve(nodes.len());
        for (target, node) in nodes.iter().enumerate() {
            for set in &node.sets {
                if let Some(source) = first_use.insert(set, target) {
                    let link = if skewed.contains(set) { Link::Skewed } else { Link::Matched };
                    let edge = Edge { set: set.clone(), link };
                    edges.push((NodeIndex::new(source), NodeIndex::new(target), edge));
                }
            }
        }
        for node in nodes {
            graph.add_node(node);
        }
        for (source, target, edge) in edges {
            graph.add_edge(source, target, edge);
        }
        Diagram { graph, assumed: HashMap::default() }
    }

    /// The sets of the skewed edges.
    pub fn skewed(&self) -> HashSet<IndexSet> {
        let skewed = self.graph.edge_weights().filter(|edge| edge.link == Link::Skewed);
        skewed.map(|edge| edge.set.clone()).collect()
    }

    /// Whether it is assumed that `tail` → `head` on the sorted `sets` together. A direction on
    /// some sets holds on any part of them.
    pub fn is_assumed(&self, tail: NodeIndex, head: NodeIndex, sets: &[IndexSet]) -> bool {
        let covers = |all: &Vec<IndexSet>| sets.iter().all(|set| all.binary_search(set).is_ok());
        self.assumed.get(&(tail, head)).is_some_and(|lists| lists.iter().any(covers))
    }

    /// The direction of every edge, by edge index: computed if both ends are concrete, and
    /// otherwise read from the assumptions.
    pub fn directions(&self) -> Vec<Direction> {
        let direction = |edge: &petgraph::graph::Edge<Edge>| {
            let set = std::slice::from_ref(&edge.weight.set);
            let [k, l] = [edge.source(), edge.target()].map(|end| self.graph[end].value.as_ref());
            if let Some(Ok([forward, backward])) = k.zip(l).map(|(k, l)| k.directions_on(l, set)) {
                return Direction { forward, backward };
            }
            Direction {
                forward: self.is_assumed(edge.source(), edge.target(), set),
                backward: self.is_assumed(edge.target(), edge.source(), set),
            }
        };
        // Even the smallest minors take some microseconds.
        parallel::map(self.graph.raw_edges(), 10_000, direction)
    }

    /// The sets of `node` that no other node has.
    pub fn surviving(&self, node: NodeIndex) -> Vec<IndexSet> {
        let edges = [petgraph::Incoming, petgraph::Outgoing]
            .map(|way| self.graph.edges_directed(node, way));
        let shared: HashSet<_> =
            edges.into_iter().flatten().map(|edge| &edge.weight().set).collect();
        self.graph[node].sets.iter().filter(|set| !shared.contains(set)).cloned().collect()
    }
}
