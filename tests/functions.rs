//! Each function through the language, against answers that are known beforehand.
#![cfg(feature = "cli")]

mod common;

use common::{lk, on, sound};

#[test]
fn reduction_finds_the_short_rows_that_were_hidden() {
    sound(
        "set S = 3
        let B = rows[S] { 1 0 0; 40 2 0; 700 90 3 }
        let R = rows[S] { 1 0 0; 0 2 0; 0 0 3 }
        assert lll(B) == R
        assert bkz(B, 3) == R
        assert is_lll(R)
        assert not is_lll(B)
        assert gram_schmidt(B) == R
        assert dual_lll(R) == rows[S] { 0 0 1/3; 0 1/2 0; 1 0 0 }
        assert babai(B, rows[S] { 1/3 5/2 -4 }) == rows[S] { 0 2 -3 }",
    );
}

#[test]
fn a_block_finds_what_lll_leaves() {
    sound(
        "set S = 2
        let B = rows[S] { 10 0; 0 9 }
        assert lll(B, 3/4) == B
        assert norm2(row(bkz(B, 2, 3/4), 1)) == 81",
    );
}

#[test]
fn a_smith_basis_splits_the_quotient_into_cyclic_groups() {
    sound(
        "set S = 2
        let M = lattice[S] { 2 4; 6 8 }
        let B = smith_basis(integers[S], M)
        assert invariants(integers[S], M) == [2, 4]
        assert lattice(B) == integers[S]
        assert lattice(2 * row(B, 1)) + lattice(4 * row(B, 2)) == M
        assert lattice(4 * row(B, 1)) + lattice(2 * row(B, 2)) != M",
    );
}

#[test]
fn the_hexagonal_lattice_has_its_known_short_vectors() {
    sound(
        "set S = 3
        let A2 = lattice[S] { 1 -1 0; 0 1 -1 }
        assert vectors(A2, 2) == rows[S] { 1 0 -1; 1 -1 0; 0 1 -1 }
        assert theta(A2, 8) == [[0, 1], [2, 6], [6, 6], [8, 6]]
        assert kissing(A2) == 6
        assert minima2(A2) == [2, 2]
        assert gram(rows[S] { 1 -1 0; 0 1 -1 }) == [[2, -1], [-1, 2]]
        assert is_even(A2)
        assert not is_integral(A2^d ∩ span(A2))",
    );
}

#[test]
fn summands_come_largest_first() {
    sound(
        "set S = 4
        let L = lattice[S] { 0 0 0 5; 1 -1 0 5; 0 1 -1 0 }
        assert summands(L) == [2, 1]
        assert summand(L, 1) == lattice[S] { 1 -1 0 0; 0 1 -1 0 }
        assert summand(L, 2) == lattice[S] { 0 0 0 5 }",
    );
}

#[test]
fn the_three_questions_have_their_optima() {
    sound(
        "set S, P = 1; set T = 2; set C = 2
        let K = lattice[S, P] { 1 7; 0 5 }
        assert shortest_extension(K, rows[S] { 1 }) == rows[S, P] { 1 2 }
        let sum = map[T -> P] { 1; 1 }
        assert shortest_linked(sum, integers[T], rows[P] { 4 }) == rows[T] { 2 2 }
        let line = space[T] { 1 1 }
        assert shortest_preimage(integers[T], line, rows[T] { 3 3 }) == rows[T] { 3 3 }
        assert transfer(sum, rows[P] { 1 }) == rows[T] { 1/2 1/2 }
        assert coordinates[C](rows[T] { 2 1; 1 1 }, rows[T] { 7 5 }) == rows[C] { 2 3 }",
    );
}

/// The table lets all but a few functions take any generators that a plan leaves.
#[test]
fn only_reductions_can_tell_two_bases_of_one_lattice_apart() {
    let table = lk(&["explain", "functions"]).stdout;
    let usages = table.lines().filter_map(|line| line.split_once(')'));
    let mut telling = Vec::new();
    for (usage, _) in usages.filter(|(usage, _)| usage.contains("(L") || usage.contains("(K")) {
        let call = usage.replace("(K", "(L").replace('β', "2") + ")";
        let call = call.replace("solve(L, M", "solve(L, N");
        let call = call.replace("weights(L, M", "weights(L, 6 * integers[S]");
        let results = ["1 1 0; 1 0 1; 0 1 1", "0 -1 -1; 5 3 2; -2 -1 -1; 1 -1 0"].map(|rows| {
            let program = format!(
                "set S = 3; let L = lattice[S] {{ {rows} }}; let M = 6 * L; let V = full[S]
                let x = rows[S] {{ 1 1 0 }}; let n = 4; let i = 1; set P = 1; let N = L ⊕ zero[P]
                print {call}"
            );
            on(&program, &["eval"]).column("results", "value")
        });
        assert_eq!(results[0].len(), 1, "{call}");
        if results[0] != results[1] {
            telling.push(call);
        }
    }
    assert_eq!(telling, ["lll(L)", "bkz(L, 2)"]);
}
