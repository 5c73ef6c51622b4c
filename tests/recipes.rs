//! The recipes of the manual, at other sizes whose answers are known.
#![cfg(feature = "cli")]

mod common;

use common::{ROOT, lk_in, read};

/// The program under a heading of the recipes, with each first text replaced by the second.
fn recipe(heading: &str, changes: &[(&str, &str)]) -> String {
    let page = read("docs/recipes.md");
    let section = page.split_once(&format!("## {heading}\n")).unwrap().1;
    let program = section.split("```").nth(1).unwrap().strip_prefix("lk\n").unwrap();
    changes.iter().fold(program.to_owned(), |program, (old, new)| {
        assert!(program.contains(old), "{heading} has no `{old}`");
        program.replace(old, new)
    })
}

/// What the program prints at size `n`, without its verdicts, which must all be `holds`.
fn printed(program: &str, n: usize) -> String {
    let run = lk_in(ROOT, &["-D", &format!("n={n}"), "-"], program);
    assert_eq!((run.status, &*run.stderr), (0, ""), "{program}");
    run.stdout.lines().filter(|line| !line.starts_with("line ")).collect::<Vec<_>>().join("; ")
}

fn at(heading: &str, n: usize) -> String {
    printed(&recipe(heading, &[]), n)
}

#[test]
fn the_kernel_of_a_vandermonde_matrix_is_made_of_differences() {
    let program = recipe("An integer kernel", &[("n + 2", "n + 1")]);
    assert_eq!(printed(&program, 5), "lattice[X] { 1 -5 10 -10 5 -1 }");
}

#[test]
fn a_larger_transform_is_unimodular() {
    assert_eq!(at("The transform of a reduction", 20), "1");
}

#[test]
fn brahmagupta_s_eggs_have_moduli_with_common_factors() {
    let changes = [("2 * i + 1 for", "i + 1 for"), ("{ [i for i in 1..n] }", "{ 1 1 1 1 1 0 }")];
    assert_eq!(printed(&recipe("A system of congruences", &changes), 6), "301");
}

#[test]
fn hamming_s_and_golay_s_codes_have_their_numbers_of_words() {
    let heading = "A code from its parity checks";
    assert_eq!(at(heading, 7), format!("[{}, 128]", 1u128 << 120));
    let golay = "sparse { (i + j) (j) 1 for i in [0, 2, 5, 8, 9, 10, 11, 12] for j in 1..n }";
    let hamming = "{ [floor(i / 2^j) mod 2 for j in 0..n - 1] for i in 1..2^n - 1 }";
    assert_eq!(
        printed(&recipe(heading, &[(hamming, golay), ("1..3", "1..23")]), 11),
        "[4096, 2048]"
    );
}

#[test]
fn a_longer_trellis() {
    assert_eq!(at("A tail-biting trellis and its dual", 101), "");
}

#[test]
fn the_resistances_of_other_grids() {
    for (n, ohms) in [(4, "13/7"), (6, "1171/495"), (8, "982871/360161")] {
        assert_eq!(at("Effective resistance", n), ohms);
    }
}

/// Between buses 1 and 2 there is 1/2 in series with 3/2 and 7 in parallel.
#[test]
fn kron_reduction_to_two_buses_is_one_resistor() {
    assert_eq!(at("Kron reduction", 2), "rows[P, J] { 1 | -34/59 }");
}

#[test]
fn the_trees_of_a_larger_grid_and_the_sandpile_group_of_a_clique() {
    let heading = "Spanning trees and the sandpile group";
    assert!(at(heading, 6).starts_with("[32565539635200, "));
    let grid = recipe(heading, &[]);
    let edges = &grid[grid.find("    v_").unwrap()..grid.rfind('}').unwrap()];
    let clique = recipe(heading, &[(edges, "(i) -> (j) for i in 1..n for j in i + 1..n")]);
    assert_eq!(printed(&clique, 16), format!("[{}, {:?}]", 1u64 << 56, [16; 14]));
}

#[test]
fn the_homology_of_a_sphere_s_skeleton() {
    let facets =
        ("from \"examples/data/projective_plane.txt\"", "{ 1 2 3 4; 5 6 7; 5 6 8; 5 7 8; 6 7 8 }");
    assert_eq!(printed(&recipe("Homology from facets", &[facets]), 2), "[1, []]");
}

#[test]
fn the_minimal_polynomial_of_a_sum_of_a_square_root_and_a_cube_root() {
    let root = ("3.1462643699419723423", "2.6741346122679682135688993314879264291399");
    let program = recipe("An integer relation", &[root, ("10^15", "10^30")]);
    assert_eq!(printed(&program, 6), "lattice[C] { 4 24 -12 4 6 0 -1 }");
}

#[test]
fn five_signatures_give_the_same_key_and_three_do_not() {
    let key = |n| at("A key from biased signatures", n);
    assert_eq!(key(5), key(6));
    assert_ne!(key(3), key(6));
}

#[test]
fn a_larger_lattice_needs_fewer_known_bits() {
    let program = recipe(
        "Coppersmith's lattice",
        &[
            ("2^48", "2^57"),
            ("0xd59741e7f4de438f5d41000000000000", "0xd59741e7f4de438f5c00000000000000"),
        ],
    );
    assert_eq!(printed(&program, 24), "283910936661938661025579630583592723679");
}
