//! Sparse elimination at the release's own cut-offs, on large matrices whose answers are theorems.
#![cfg(feature = "cli")]

mod common;

use common::sound;

/// `coboundary[E]` of these edges.
fn graph(edges: impl Iterator<Item = (String, String)>) -> String {
    let edges: Vec<_> = edges.map(|(tail, head)| format!("{tail} -> {head}")).collect();
    format!("set E\nlet cuts = coboundary[E] {{ {} }}\n", edges.join("; "))
}

const SANDPILE: &str = "invariants(integers[E], saturate(cuts) + saturate(cuts^d))";

/// Biggs: for odd n it is (ℤ/Lₙ)², with Lₙ the Lucas number.
#[test]
fn the_sandpile_group_of_a_wheel() {
    let n = 151;
    let spokes = (0..n).map(|i| ("hub".to_owned(), format!("v{i}")));
    let rim = (0..n).map(|i| (format!("v{i}"), format!("v{}", (i + 1) % n)));
    let (lucas, _) = (0..n).fold((2u128, 1u128), |(a, b), _| (b, a + b));
    sound(&format!("{}assert {SANDPILE} == [{lucas}, {lucas}]", graph(spokes.chain(rim))));
}

/// Scoins: Kₘₙ has mⁿ⁻¹·nᵐ⁻¹ spanning trees.
#[test]
fn the_spanning_trees_of_a_complete_bipartite_graph() {
    let edges = (0..7).flat_map(|i| (0..200).map(move |j| (format!("a{i}"), format!("b{j}"))));
    sound(&format!(
        "{}assert det2(saturate(cuts)) == 7^199 * 200^6
        assert det2(saturate(cuts^d)) == 7^199 * 200^6
        assert dim(cuts^d) == 1400 - 206",
        graph(edges)
    ));
}

/// The two boundary maps of n × n squares, whose sides are glued into a torus or a Klein bottle.
fn surface(n: usize, is_twisted: bool) -> String {
    let vertex = |i: usize, j: usize| match j == n && is_twisted {
        true => (n - i % n) % n * n,
        false => i % n * n + j % n,
    };
    // An edge's number, and the sign with which it runs towards greater i or j.
    let across = |i: usize, j: usize| match j == n && is_twisted {
        true => (2 * (n - 1 - i) * n, -1),
        false => (2 * (i * n + j % n), 1),
    };
    let up = |i: usize, j: usize| (2 * (i % n * n + j) + 1, 1);
    let (mut edges, mut faces) = (Vec::new(), Vec::new());
    for (i, j) in (0..n * n).map(|k| (k / n, k % n)) {
        edges.push(vec![(vertex(i, j), -1), (vertex(i + 1, j), 1)]);
        edges.push(vec![(vertex(i, j), -1), (vertex(i, j + 1), 1)]);
        let (top, left) = (across(i, j + 1), up(i, j));
        faces.push(vec![across(i, j), up(i + 1, j), (top.0, -top.1), (left.0, -left.1)]);
    }
    let text = |rows: Vec<Vec<(usize, i32)>>, width: usize| {
        let line = |row: &Vec<(usize, i32)>| {
            let entry = |j| row.iter().filter(|(at, _)| *at == j).map(|(_, x)| x).sum::<i32>();
            (0..width).map(|j| entry(j).to_string()).collect::<Vec<_>>().join(" ")
        };
        rows.iter().map(line).collect::<Vec<_>>().join("\n")
    };
    format!(
        "set C0, C1, C2
        let d1 = map[C1 -> C0] {{ {} }}
        let d2 = map[C2 -> C1] {{ {} }}
        let Z = saturate(d1 × C1)
        let B = d2 ↔ integers[C2]\n",
        text(edges, n * n),
        text(faces, 2 * n * n)
    )
}

#[test]
fn the_first_homology_of_the_torus_and_of_the_klein_bottle() {
    sound(&format!(
        "{}assert dim(Z) - dim(B) == 2\nassert torsion(Z, B) == []",
        surface(16, false)
    ));
    sound(&format!(
        "{}assert dim(Z) - dim(B) == 1\nassert torsion(Z, B) == [2]",
        surface(16, true)
    ));
}

/// The cycles of a connected graph are a code over ℤ/q of dimension edges − vertices + 1.
#[test]
fn the_cycle_code_of_a_large_graph() {
    let n = 3000;
    let edges =
        (0..n).flat_map(|i| [1, 7, 500].map(|k| (i.to_string(), ((i + k) % n).to_string())));
    sound(&format!(
        "{}assert index(saturate(cuts^d) + 6 * integers[E], 6 * integers[E]) == 6^6001",
        graph(edges)
    ));
}
