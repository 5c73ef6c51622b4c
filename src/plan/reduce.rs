//! The reduced diagram of the paper's appendix.

use petgraph::graph::NodeIndex;

use super::{Diagram, Node, evaluate};
use crate::linkage::width;

impl Diagram {
    /// The diagram with one node for each block, where node i is in `blocks[i]` and no block is
    /// empty. A block of concrete nodes is evaluated if its width `fits`.
    ///
    /// An edge stays directed unless its tail's block has edges inside it. Between evaluated
    /// blocks, directions are computed afresh, and may be more than those.
    pub fn reduced(&self, blocks: &[usize], fits: impl Fn(usize) -> bool) -> Diagram {
        let (edges, skewed) = (self.graph.raw_edges(), self.skewed());
        let mut members = vec![Vec::new(); blocks.iter().max().map_or(0, |last| last + 1)];
        self.graph
            .node_weights()
            .zip(blocks)
            .for_each(|(node, &block)| members[block].push(node.clone()));
        let parts: Vec<_> = members.into_iter().map(|nodes| Diagram::new(nodes, &skewed)).collect();
        let merge = |part: &Diagram| {
            let mut sets: Vec<_> =
                part.graph.node_indices().flat_map(|node| part.surviving(node)).collect();
            sets.sort();
            Node { value: fits(width(&sets)).then(|| evaluate(part)).flatten(), sets }
        };
        let mut reduced = Diagram::new(parts.iter().map(merge).collect(), &skewed);
        for (edge, direction) in edges.iter().zip(self.directions()) {
            let (source, target) = (blocks[edge.source().index()], blocks[edge.target().index()]);
            for (tail, head, directed) in
                [(source, target, direction.forward), (target, source, direction.backward)]
            {
                if directed && parts[tail].graph.edge_count() == 0 {
                    let ends = (NodeIndex::new(tail), NodeIndex::new(head));
                    reduced.assumed.entry(ends).or_default().push(vec![edge.weight.set.clone()]);
                }
            }
        }
        reduced
    }
}

#[cfg(test)]
mod tests {
    use foldhash::HashSet;
    use proptest::prelude::*;

    use super::*;
    use crate::linkage::Linkage;
    use crate::testing::{seeded, triangle};

    fn matched(values: [Linkage; 3]) -> Diagram {
        Diagram::new(values.map(Node::from).into(), &HashSet::default())
    }

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn an_edge_into_the_merged_block_stays_directed((k, l, m) in triangle()) {
            // This head is cut and padded so that K -> L on their shared set.
            let p = &k.sets()[1..];
            let l = l.intersection(&k.restrict(p)?).sum(&k.contract(p)?);
            let diagram = matched([k.clone(), l, m]);
            let (tail, head) = (NodeIndex::new(0), NodeIndex::new(1));
            let (computed, inherited) = (diagram.reduced(&[0, 1, 1], |_| true), diagram.reduced(&[0, 1, 1], |_| false));
            // The edges are on S and on P.
            prop_assert!(computed.directions()[1].forward && inherited.is_assumed(tail, head, p));
            prop_assert!(inherited.directions().iter().all(|direction| !direction.backward));
            prop_assert_eq!(evaluate(&computed), evaluate(&diagram));
        }

        #[test]
        fn dualizing_keeps_directions((k, l, m) in triangle()) {
            let dual = matched([k.dual(), l.dual(), m.dual()]);
            prop_assert_eq!(dual.directions(), matched([k, l, m]).directions());
        }
    }
}
