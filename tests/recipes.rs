//! The recipes of the manual, on larger examples whose answers are known.
#![cfg(feature = "cli")]

mod common;

use common::{on, read, sound};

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

/// What the program prints, without its verdicts, which must all be `holds`.
fn printed(program: &str) -> String {
    let run = common::lk_in(common::ROOT, &["-"], program);
    assert_eq!((run.status, &*run.stderr), (0, ""), "{program}");
    run.stdout.lines().filter(|line| !line.starts_with("line ")).collect::<Vec<_>>().join("; ")
}

#[test]
fn the_kernel_of_a_vandermonde_matrix_is_made_of_differences() {
    let changes = [
        ("X = 4", "X = 6"),
        ("Y = 2", "Y = 5"),
        ("{ 6 1; 10 1; 15 1; 21 1 }", "{ 1 (i) (i^2) (i^3) (i^4) for i in 1..6 }"),
    ];
    assert_eq!(printed(&recipe("An integer kernel", &changes)), "lattice[X] { 1 -5 10 -10 5 -1 }");
}

#[test]
fn brahmagupta_s_eggs_have_moduli_with_common_factors() {
    let changes = [
        ("Y = 3", "Y = 6"),
        ("C = 4", "C = 7"),
        (
            "1 1 1; 3 0 0; 0 5 0; 0 0 7",
            "1 1 1 1 1 1; 2 0 0 0 0 0; 0 3 0 0 0 0; 0 0 4 0 0 0; 0 0 0 5 0 0; 0 0 0 0 6 0; 0 0 0 0 0 7",
        ),
        ("2 3 2", "1 1 1 1 1 0"),
        ("105", "420"),
    ];
    assert_eq!(printed(&recipe("A system of congruences", &changes)), "301");
}

#[test]
fn golay_s_code_has_4096_words_and_its_dual_2048() {
    let h = [1, 0, 1, 0, 0, 1, 0, 0, 1, 1, 1, 1, 1];
    let entry = |j: Option<usize>| j.and_then(|j| h.get(j)).unwrap_or(&0).to_string();
    let row =
        |i: usize| (0..23usize).map(|j| entry(j.checked_sub(i))).collect::<Vec<_>>().join(" ");
    let checks = (0..11).map(row).collect::<Vec<_>>().join("; ");
    let program =
        recipe("A code from its parity checks", &[("X = 7", "X = 23"), ("Y = 3", "Y = 11")]);
    let hamming = program.split(['{', '}']).nth(1).unwrap();
    let program = program.replace("1 1 1 0 0 0 0", &"1 ".repeat(23)).replace(hamming, &checks);
    assert_eq!(printed(&program), "[4096, 2048]");
}

#[test]
fn a_longer_trellis() {
    sound(&recipe("A tail-biting trellis and its dual", &[("n = 8", "n = 101")]));
}

#[test]
fn the_resistances_of_other_grids() {
    for (n, ohms) in [(4, "13/7"), (6, "1171/495"), (8, "982871/360161")] {
        let program = recipe("Effective resistance", &[("n = 5", &format!("n = {n}"))]);
        assert_eq!(printed(&program), ohms);
    }
}

#[test]
fn the_sandpile_groups_of_a_larger_clique_and_of_a_complete_bipartite_graph() {
    let clique = recipe("A sandpile group", &[("n = 6", "n = 12")]);
    assert_eq!(printed(&clique), format!("{:?}", [12; 10]));
    let edges = ("v_{j} for i in 1..n for j in i + 1..n", "w_{j} for i in 1..n for j in 1..n");
    let bipartite = recipe("A sandpile group", &[("n = 6", "n = 5"), edges]);
    assert_eq!(printed(&bipartite), "[5, 5, 5, 5, 5, 5, 25]");
}

#[test]
fn the_homology_of_a_lens_space_beside_a_circle() {
    let changes = [("1 1 -1; 1 -1 1", "7 0 0; 0 5 0")];
    assert_eq!(printed(&recipe("Homology with torsion", &changes)), "1; [35]");
}

#[test]
fn the_minimal_polynomial_of_a_sum_of_a_square_root_and_a_cube_root() {
    let changes = [
        ("3.1462643699419723423", "2.6741346122679682135688993314879264291399"),
        ("C = 5", "C = 7"),
        ("10^15", "10^30"),
        ("0..4", "0..6"),
        ("1 0 -10 0 1", "-4 -24 12 -4 -6 0 1"),
    ];
    let run = on(&recipe("An integer relation", &changes), &["eval"]);
    assert_eq!(run.column("results", "verdict"), ["holds"]);
}
