use proptest::collection::vec;
use proptest::prelude::*;

use super::{Signs, decide, graphic, signing, split};
use crate::geometry::samples::{graph, subsets};
use crate::linkage::{IndexSet, Linkage, Rows};
use crate::matrix::{Int, IntMatrix};
use crate::testing::seeded;

/// The space of (I | `rows`).
fn standard_space(rows: &[Vec<i64>]) -> Linkage {
    let unit = |i: usize| (0..rows.len()).map(move |j| i64::from(i == j));
    let joined = rows.iter().enumerate().map(|(i, row)| unit(i).chain(row.iter().copied()));
    let sets = [IndexSet::new("S", rows.len() + rows[0].len())];
    Linkage::space(&Rows::from_integers(&sets, joined).unwrap())
}

fn signs(space: &Linkage) -> Signs {
    Signs::beside_pivots(&space.canonical().space.numerators()).unwrap()
}

fn entries(matrix: &Signs) -> Vec<Vec<i64>> {
    let row = |i| (0..matrix.width()).map(|j| matrix.entry(i, j).into()).collect();
    (0..matrix.height()).map(row).collect()
}

fn all_minors_are_units(rows: &[Vec<i64>]) -> bool {
    let column_sets = subsets(rows[0].len());
    subsets(rows.len()).iter().all(|r| {
        column_sets.iter().filter(|c| c.len() == r.len()).all(|c| {
            let entry = |i: usize, j: usize| Int::from(rows[r[i]][c[j]]);
            IntMatrix::from_fn(r.len(), r.len(), entry).abs_det().bits() <= 1
        })
    })
}

fn complete_graph(sets: &[IndexSet], n: usize) -> Linkage {
    let edges: Vec<_> = (0..n).flat_map(|a| (0..a).map(move |b| (a, b))).collect();
    Linkage::coboundary(sets, &edges).unwrap()
}

/// Adds rows while the signs pass Camion's test, so that the pattern has to decide.
fn balanced(rows: Vec<Vec<i64>>) -> Vec<Vec<i64>> {
    let mut kept = Vec::new();
    for row in rows {
        kept.push(row);
        if !signing::is_balanced(&signs(&standard_space(&kept))) {
            kept.pop();
        }
    }
    kept.truncate(6);
    kept
}

fn rows(height: usize) -> impl Strategy<Value = Vec<Vec<i64>>> {
    vec(vec(prop_oneof![4 => Just(0i64), 3 => Just(1), 1 => Just(-1)], 5), 1..=height)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn agrees_with_all_the_minors(rows in prop_oneof![rows(5), rows(24).prop_map(balanced)]) {
        prop_assert_eq!(standard_space(&rows).is_regular().unwrap(), all_minors_are_units(&rows));
    }

    #[test]
    fn one_changed_entry_of_a_graph_is_judged_by_the_minors(
        edges in graph(7, 12..=12), at in 0..1000usize, entry in -1i64..=1,
    ) {
        let space = Linkage::coboundary(&[IndexSet::new("S", 12)], &edges).unwrap();
        let mut rows = entries(&signs(&space));
        prop_assume!(rows.len() >= 3);
        let (height, width) = (rows.len(), rows[0].len());
        rows[at % height][at / height % width] = entry;
        prop_assert_eq!(standard_space(&rows).is_regular().unwrap(), all_minors_are_units(&rows));
    }

    #[test]
    fn graphs_and_their_duals_need_no_search(edges in graph(30, 1..=70)) {
        let space = Linkage::coboundary(&[IndexSet::new("S", edges.len())], &edges).unwrap();
        prop_assert!(graphic::is_graphic(&signs(&space)));
        prop_assert_eq!(decide(signs(&space), 0), Some(true));
        prop_assert_eq!(decide(signs(&space.complement()), 0), Some(true));
    }
}

#[test]
fn the_duals_of_the_kuratowski_graphs_are_not_graphic() {
    let bipartite: Vec<_> = (0..9).map(|e| (e / 3, 3 + e % 3)).collect();
    let k33 = Linkage::coboundary(&[IndexSet::new("S", 9)], &bipartite).unwrap();
    for space in [k33, complete_graph(&[IndexSet::new("S", 10)], 5)] {
        assert!(!graphic::is_graphic(&signs(&space.complement())));
        assert!(split::two_sum(&signs(&space)).is_none());
    }
}

#[test]
fn a_two_sum_of_a_graph_and_a_dual_needs_no_search() {
    let [s, p, q] = [("S", 65), ("P", 1), ("Q", 65)].map(|(name, size)| IndexSet::new(name, size));
    let sum =
        complete_graph(&[s, p.clone()], 12).matched(&complete_graph(&[p, q], 12).complement());
    assert!(!graphic::is_graphic(&signs(&sum)) && !graphic::is_graphic(&signs(&sum).transpose()));
    assert_eq!(decide(signs(&sum), 0), Some(true));
}

#[test]
fn r10_is_regular_and_is_not_guessed_at() {
    let circulant = |i: usize| (0..5).map(|j| [1, -1, 0, 0, -1][(5 + j - i) % 5]).collect();
    let r10 = standard_space(&(0..5).map(circulant).collect::<Vec<_>>());
    assert!(r10.is_regular().unwrap());
    assert_eq!(decide(signs(&r10), 0), None);
}

#[test]
fn the_fano_pattern_is_not_regular_under_any_signs() {
    for choice in 0..1 << 9 {
        let mut rows = vec![vec![1, 1, 0, 1], vec![1, 0, 1, 1], vec![0, 1, 1, 1]];
        for (k, entry) in rows.iter_mut().flatten().filter(|entry| **entry != 0).enumerate() {
            *entry -= 2 * (choice >> k & 1);
        }
        assert!(!standard_space(&rows).is_regular().unwrap());
    }
}
