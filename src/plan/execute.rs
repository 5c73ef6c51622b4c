//! Carries out a schedule.

use std::sync::atomic::{AtomicUsize, Ordering};

use foldhash::HashSet;
use petgraph::graph::NodeIndex;

use super::clusters::Merge;
use super::network::Network;
use super::order::schedule;
use super::{Diagram, Method};
use crate::linkage::{IndexSet, Linkage};
use crate::matrix::parallel::WORTH_THREADS;
use crate::progress::{in_pool, report};

/// The tree of steps is cut into at most this many tasks, which bounds the depth of recursion.
const MOST_TASKS: f64 = 64.0;

/// The value of a diagram, unless it has an abstract node or none.
pub(crate) fn evaluate(diagram: &Diagram) -> Option<Linkage> {
    let (merges, _) = schedule(&mut Network::new(diagram));
    run(diagram, &merges)
}

pub(super) fn run(diagram: &Diagram, merges: &[Merge]) -> Option<Linkage> {
    let skewed = diagram.skewed();
    let mut costs = vec![0.0; diagram.graph.node_count()];
    for merge in merges {
        costs.push(merge.cost + costs[merge.operands[0]] + costs[merge.operands[1]]);
    }
    let root = costs.len().checked_sub(1)?;
    let task_cost = (costs[root] / MOST_TASKS).max(WORTH_THREADS as f64 / 2.0);
    Tree { diagram, merges, skewed, costs, task_cost, done: AtomicUsize::new(0) }.value(root)
}

struct Tree<'a> {
    diagram: &'a Diagram,
    merges: &'a [Merge],
    skewed: HashSet<IndexSet>,
    /// For each operand, the cost of all the steps that make it.
    costs: Vec<f64>,
    /// Two operands that both cost this much are computed side by side.
    task_cost: f64,
    done: AtomicUsize,
}

enum Job<'a> {
    Compute(usize),
    /// Combine the last two values.
    Apply(&'a Merge),
}

impl Tree<'_> {
    /// Depth first, so that few intermediate values are alive at once.
    fn value(&self, root: usize) -> Option<Linkage> {
        let graph = &self.diagram.graph;
        let (mut jobs, mut values) = (vec![Job::Compute(root)], Vec::new());
        while let Some(job) = jobs.pop() {
            match job {
                Job::Compute(node) if node < graph.node_count() => {
                    values.push(graph[NodeIndex::new(node)].value.clone()?);
                }
                Job::Compute(operand) => {
                    let merge = &self.merges[operand - graph.node_count()];
                    let [first, second] = merge.operands;
                    jobs.push(Job::Apply(merge));
                    if self.costs[first].min(self.costs[second]) < self.task_cost {
                        jobs.extend([Job::Compute(second), Job::Compute(first)]);
                    } else {
                        let both =
                            in_pool(|| rayon::join(|| self.value(first), || self.value(second)));
                        values.extend([both.0?, both.1?]);
                    }
                }
                Job::Apply(merge) => {
                    report(
                        "composing",
                        self.done.fetch_add(1, Ordering::Relaxed),
                        self.merges.len(),
                    );
                    let (second, first) = (values.pop()?, values.pop()?);
                    values.push(apply(merge, &first, &second, |set| !self.skewed.contains(set)));
                }
            }
        }
        values.pop()
    }
}

fn apply(
    merge: &Merge,
    first: &Linkage,
    second: &Linkage,
    is_matched: impl Fn(&IndexSet) -> bool,
) -> Linkage {
    match merge.method() {
        Method::DirectSum => first.sum(second),
        Method::Eliminate => first.linked(second, is_matched),
        Method::Transport => {
            // Either would do as the tail. One that is already solved for the shared sets, such
            // as the graph of a map from them, is sparse there and needs no work.
            let swapped = merge.two_way
                && second.entries_shared_with(first) < first.entries_shared_with(second);
            let (first, second) = if swapped { (second, first) } else { (first, second) };
            // Transport checks each lift, so the value never rests on the planner's reasoning.
            let lifted = first.transport(second, &is_matched);
            debug_assert!(lifted.is_some(), "the planner has found the operands directed");
            lifted.unwrap_or_else(|| first.linked(second, is_matched))
        }
    }
}
