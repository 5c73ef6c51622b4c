//! Plans are run and their values compared; large ones are checked for their form.

use foldhash::HashSet;
use proptest::collection::vec;
use proptest::prelude::*;

use super::clusters::{Clusters, Merge, total_cost};
use super::greedy::{self, GOALS};
use super::network::{Network, Verdict};
use super::samples::{Dice, Wiring, chain, matched, mesh, sets_of, tree};
use super::{Diagram, Method, Node, Plan, evaluate, exact, execute, order};
use crate::linkage::{IndexSet, Linkage, Rows, shared, width};
use crate::testing::seeded;

/// Any multigraph, with linkages of any kind on it, and the sets that are skewed.
fn any_diagram(most_nodes: usize) -> impl Strategy<Value = (Vec<Linkage>, HashSet<IndexSet>)> {
    let wiring = (1..=most_nodes).prop_flat_map(|n| vec([0..n, 0..n], 1..=2 * n));
    (wiring, 1usize..=2, any::<u64>()).prop_map(|(wiring, size, seed)| {
        let (mut dice, sets) = (Dice(seed), sets_of(&wiring, size));
        let skewed = sets.iter().flatten().filter(|_| dice.below(4) == 0).cloned().collect();
        let node = |sets: Vec<IndexSet>| {
            let n = width(&sets);
            let [spaces, lattices] = match dice.below(4) {
                0 => [n / 2, 0],
                1 => [0, n],
                2 => [0, n.div_ceil(2)],
                _ => [dice.below(n / 2 + 1), dice.below(n + 1)],
            };
            dice.linkage(sets, spaces, lattices)
        };
        (sets.into_iter().map(node).collect(), skewed)
    })
}

fn diagram(nodes: &[Linkage], skewed: &HashSet<IndexSet>) -> Diagram {
    Diagram::new(nodes.iter().cloned().map(Node::from).collect(), skewed)
}

fn as_written(nodes: &[Linkage], skewed: &HashSet<IndexSet>) -> Option<Linkage> {
    nodes.iter().cloned().reduce(|k, l| k.matched(&signed(&l, &k, skewed)))
}

/// `k` with the signs changed on the skewed sets that it shares with `other`.
fn signed(k: &Linkage, other: &Linkage, skewed: &HashSet<IndexSet>) -> Linkage {
    let mut sets = shared(k.sets(), other.sets());
    sets.retain(|set| skewed.contains(set));
    k.negate(&sets).unwrap()
}

/// Whether the operands of each transport really are directed, on all that they share.
fn transports_are_directed(
    nodes: &[Linkage],
    skewed: &HashSet<IndexSet>,
    merges: &[Merge],
) -> bool {
    let mut values = nodes.to_vec();
    merges.iter().all(|merge| {
        let [tail, head] = merge.operands.map(|operand| values[operand].clone());
        let head = signed(&head, &tail, skewed);
        values.push(tail.matched(&head));
        merge.method() != Method::Transport || tail.is_directed_to(&head)
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn planned_and_written_order_agree((nodes, skewed) in any_diagram(12)) {
        let (diagram, expected) = (diagram(&nodes, &skewed), as_written(&nodes, &skewed));
        prop_assert_eq!(&evaluate(&diagram), &expected);
        for goal in GOALS {
            let merges = greedy::schedule(&mut Network::new(&diagram), goal);
            prop_assert!(transports_are_directed(&nodes, &skewed, &merges));
            prop_assert_eq!(&execute::run(&diagram, &merges), &expected);
        }
    }

    #[test]
    fn exact_search_never_loses((nodes, skewed) in any_diagram(exact::MOST_NODES), seed: u64) {
        let diagram = diagram(&nodes, &skewed);
        let network = &mut Network::new(&diagram);
        let merges = exact::schedule(network);
        prop_assert!(transports_are_directed(&nodes, &skewed, &merges));

        let (mut dice, mut left) = (Dice(seed), Vec::from_iter(0..nodes.len()));
        let any_pair = |_| {
            let second = left.swap_remove(dice.below(left.len()));
            [left[dice.below(left.len())], second]
        };
        let arbitrary = Clusters::replay(network, (1..nodes.len()).map(any_pair));
        let plan = Plan::of(&diagram);
        prop_assert_eq!(plan.cost, total_cost(&merges));
        for rival in [total_cost(&order::heuristic(network).0), total_cost(&arbitrary), plan.written_cost] {
            prop_assert!(plan.cost <= rival * (1.0 + 1e-12));
        }
    }
}

fn lattice<const N: usize>(sets: &[&IndexSet], rows: &[[i64; N]]) -> Linkage {
    let sets: Vec<_> = sets.iter().copied().cloned().collect();
    Linkage::lattice(&Rows::from_integers(&sets, rows.iter().copied()).unwrap())
}

fn verdicts(diagram: &Diagram, pairs: &[[usize; 2]]) -> Vec<Verdict> {
    let merges = Clusters::replay(&mut Network::new(diagram), pairs.iter().copied());
    merges.iter().map(|merge| merge.verdict).collect()
}

#[test]
fn a_head_is_merged_first_because_merging_the_tail_loses_the_direction() {
    let [a, p, r, q, b] = ["A", "P", "R", "Q", "B"].map(|name| IndexSet::new(name, 1));
    let diagram = matched([
        lattice(&[&a, &p], &[[1, 3]]),
        lattice(&[&p, &r], &[[2, 1]]),
        lattice(&[&r, &q], &[[2, 2]]),
        lattice(&[&q, &b], &[[3, 1]]),
    ]);
    let [undirected, directed] = [Verdict::Undirected, Verdict::Directed];
    assert_eq!(verdicts(&diagram, &[[2, 3], [1, 2]]), [undirected, directed]);
    assert_eq!(verdicts(&diagram, &[[1, 0], [1, 2]]), [undirected, undirected]);
    let transports =
        Plan::of(&diagram).steps.into_iter().filter(|step| step.method == Method::Transport);
    assert_eq!(
        Vec::from_iter(transports.map(|step| (step.operands[0], step.eliminated))),
        [(1, vec![r])]
    );
}

#[test]
fn parallel_edges_need_a_direction_together_and_with_their_signs() {
    let [s, p, q, t] = ["S", "P", "Q", "T"].map(|name| IndexSet::new(name, 1));
    let nodes = [lattice(&[&s, &p, &q], &[[1, 1, 1]]), lattice(&[&p, &q, &t], &[[2, 2, 1]])];
    let verdict = |skewed: &[&IndexSet]| {
        verdicts(&diagram(&nodes, &skewed.iter().copied().cloned().collect()), &[[0, 1]])[0]
    };
    assert_eq!(verdict(&[]), Verdict::Directed);
    assert_eq!(verdict(&[&p]), Verdict::NotTogether);
    assert_eq!(verdict(&[&p, &q]), Verdict::Directed);
}

#[test]
fn a_long_chain_of_maps_is_all_transports() {
    let mut dice = Dice(1);
    let nodes = Vec::from_iter(sets_of(&chain(500), 2).into_iter().map(|sets| dice.map(sets)));
    let diagram = matched(dice.shuffled(nodes.clone()));
    assert!(Plan::of(&diagram).steps.iter().all(|step| step.method == Method::Transport));
    assert_eq!(evaluate(&diagram), as_written(&nodes, &HashSet::default()));
}

/// The plan for abstract nodes in shuffled order, with its widest result and its height as a tree.
fn large_plan(wiring: &Wiring) -> (Plan, usize, usize) {
    let nodes = Dice(2).shuffled(sets_of(wiring, 1));
    let mut heights = vec![Some(0); nodes.len()];
    let plan = Plan::of(&matched(nodes.into_iter().map(|sets| Node { sets, value: None })));
    for step in &plan.steps {
        let [a, b] = step.operands.map(|operand| heights[operand].take().expect("used once"));
        heights.push(Some(a.max(b) + 1));
    }
    let [height] = Vec::from_iter(heights.into_iter().flatten())[..] else { panic!("one result") };
    let widest = plan.steps.iter().map(|step| step.columns).max().unwrap();
    (plan, widest, height)
}

#[test]
fn a_chain_becomes_a_balanced_tree() {
    let (plan, widest, height) = large_plan(&chain(30_000));
    assert!(widest == 2 && height <= 24 && plan.cost < plan.written_cost, "{widest} {height}");
}

#[test]
fn a_mesh_never_gets_much_wider_than_its_boundary() {
    let (plan, widest, _) = large_plan(&mesh(100));
    assert!(widest <= 480 && 1000.0 * plan.cost < plan.written_cost, "{widest}");
}

#[test]
fn trees_and_stars_are_folded_from_the_leaves() {
    assert!(large_plan(&tree(10_000, 2)).1 <= 4);
    assert!(large_plan(&tree(10_000, 10_000)).1 < 10_000);
}

#[test]
fn components_are_summed_last() {
    let pairs = (0..5000).flat_map(|i| [[2 * i; 2], [2 * i, 2 * i + 1]]);
    let (plan, _, height) = large_plan(&pairs.collect());
    assert_eq!(plan.steps.iter().position(|step| step.method == Method::DirectSum), Some(5000));
    assert!(height <= 15);
}
