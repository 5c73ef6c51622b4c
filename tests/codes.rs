//! Distances and weight enumerators, through the command.
#![cfg(feature = "cli")]

mod common;

use common::{codes, lk, on, read, sound};

/// A binary code C of rate 1/2 with no structure.
fn scrambled(n: usize) -> String {
    format!(
        "set X = {n}; let Z = 2 * integers[X]
        let C = lattice[X] {{ [3^(i * {n} + j + 99) mod 1000003 mod 2 for j in 1..{n}] for i in 1..{n} / 2 }} + Z\n"
    )
}

/// The 2-faces of a torus of 8 × 8 squares.
const TORUS: &str =
    "{ (8 * i + j) (8 * ((i + 1) mod 8) + (j + 1) mod 8) (8 * ((i + k) mod 8) + (j + 1 - k) mod 8)
    for i in 0..7 for j in 0..7 for k in 0..1 }";

#[test]
fn known_codes_over_every_kind_of_alphabet() {
    sound(
        "set X = 11; set Y = 8; set W = 6
        let golay = lattice[X] { [entry([2, 0, 1, 2, 1, 1, 0, 0, 0, 0, 0], (j - i) mod 11 + 1) for j in 0..10] for i in 0..5 } + 3 * integers[X]
        assert weights(golay, 3 * integers[X]) == [[0, 1], [5, 132], [6, 132], [8, 330], [9, 110], [11, 24]]
        assert distance(3 * golay^d, 3 * integers[X]) == 6
        let octacode = lattice[Y] { 1 0 0 0 3 1 2 1; 0 1 0 0 1 2 3 1; 0 0 1 0 3 3 3 2; 0 0 0 1 2 3 1 1 } + 4 * integers[Y]
        assert weights(octacode, 4 * integers[Y]) == [[0, 1], [4, 14], [5, 112], [7, 112], [8, 17]]
        assert distance(1/4 * octacode, integers[Y]) == 4
        let p = 2^61 - 1
        let B = rows[W] { [j^i for j in 1..6] for i in 0..2 }
        assert weights(lattice(B) + p * integers[W], p * integers[W], 4) == [[0, 1], [4, 15 * (p - 1)]]
        assert distance(lattice(B) + p * integers[W], p * integers[W]) == 4
        assert [distance(space(B), zero[W]), distance(lattice(B), 2 * lattice(B))] == [4, 4]",
    );
}

#[test]
fn a_place_may_be_a_set_with_moduli_that_mix_its_columns() {
    sound(
        "set A, B = 2
        let M = lattice[A] { 1 1; 0 3 } ⊕ (space[B] { 1 0 } + 2 * integers[B])
        let K = M + lattice[A, B] { 1 0 | 5 1 }
        assert weights(K, M, by_set) == [[0, 1], [1, 3], [2, 2]]
        assert distance(K, M, by_set) == 1
        assert lightest(K, M, approx, by_set) ∈ K and not lightest(K, M, by_set) ∈ M",
    );
}

#[test]
fn the_shortest_cycle_that_bounds_nothing_is_found_in_any_spelling() {
    for q in [0, 2, 3] {
        sound(&format!(
            "set F, E, V
            let into = boundary[F -> E] {TORUS} degree 2
            let out = boundary[E -> V] {TORUS} degree 1
            let M = (into ↔ integers[F]) + {q} * integers[E]
            assert distance((out ↔ {q} * integers[V]) ∩ integers[E], M) == 8
            assert distance(saturate(out × E) + {q} * integers[E], M) == 8"
        ));
    }
}

#[test]
fn the_lightest_vector_is_the_same_for_any_threads_and_order() {
    let program = scrambled(72) + "print lightest(C, Z); print lightest(2 * C^d, Z)";
    let found =
        |flags: &[&str]| on(&program, &[&["eval"], flags].concat()).column("results", "value");
    assert_eq!(found(&["--threads", "1"]).len(), 2);
    assert_eq!(found(&["--threads", "1"]), found(&["--threads", "3"]));
    assert_eq!(found(&["--threads", "1"]), found(&["--order", "written"]));
}

#[test]
fn what_has_no_answer_is_refused() {
    for (question, code) in [
        ("distance(Z, Z)", "precondition"),
        ("lightest(Z, C)", "precondition"),
        ("weights(C, zero[X])", "precondition"),
        ("weights(full[X], Z)", "precondition"),
        ("weights(integers[X], C)", "precondition"),
        ("weights(C, Z, -1)", "precondition"),
        ("weights(C, Z, 1/2)", "precondition"),
        ("weights(C, Z)", "limit"),
        ("weights(C, Z, approx)", "type_mismatch"),
        ("distance(C, Z, by_set, approx)", "type_mismatch"),
        ("distance(C)", "type_mismatch"),
    ] {
        let program = scrambled(160) + "print " + question;
        assert_eq!(codes(&program, &["eval"]), [format!("lk::{code}")], "{question}");
    }
}

#[test]
fn a_count_is_verified_or_said_not_to_be() {
    let run = on(&(scrambled(24) + "print weights(C, Z)"), &["eval", "--verify"]);
    assert_eq!(run.column("results", "dual"), ["agrees"]);
    let run = on(&(scrambled(160) + "print weights(C, Z, 2)"), &["eval", "--verify"]);
    assert_eq!(run.column("results", "dual"), ["unchecked"]);
    assert_eq!(run.column("diagnostics", "code"), ["lk::limit"]);
}

#[test]
fn a_timeout_reports_the_bounds() {
    let run = on(&(scrambled(200) + "print distance(C, Z)"), &["eval", "--timeout", "5"]);
    let message = run.column("diagnostics", "message")[0].to_string();
    assert!(message.contains("the distance is at least"), "{message}");
}

#[test]
fn the_dual_program_keeps_the_words_of_a_call() {
    let program = scrambled(8) + "assert distance(C, Z, approx, by_set) == 1";
    assert!(lk(&["dual", "-e", &program]).stdout.contains("approx, by_set)"));
}

#[test]
fn the_picture_of_the_ring_is_current() {
    let run = lk(&["diagram", "examples/tail_biting.lk", "--line", "20", "--to", "svg"]);
    assert_eq!(run.stdout, read("docs/tail_biting.svg"));
}
