//! Forms that are negative definite or indefinite, through the command.
#![cfg(feature = "cli")]

mod common;

use common::{codes, on, sound};

const PLANE: &str = "set U = 2 gram { 0 1; 1 0 }; set N = 1 gram -1; set P = 1\n";

/// Each is true under any definite form, and false where a length can be zero.
const DEFINITE_ONLY: [&str; 6] = [
    "W ∩ W^⊥ == zero[X]",
    "W + W^⊥ == full[X]",
    "is_lattice(M ∩ M^d)",
    "is_full(M + M^d)",
    "(W ⊆ W^⊥) == (W == zero[X])",
    "M == vector_part(M) + (M ∩ span(M^d))",
];

fn verdicts(declarations: &str, sets: &str) -> Vec<String> {
    let claims =
        DEFINITE_ONLY.map(|claim| format!("assert {}\n", claim.replace('X', sets))).concat();
    let program = format!("{declarations}\nlinkage W[{sets}]: space; linkage M[{sets}]\n{claims}");
    let found = on(&program, &["eval"]).column("results", "verdict");
    found.iter().map(|verdict| verdict.as_str().unwrap().to_owned()).collect()
}

#[test]
fn what_needs_a_definite_form_is_proved_under_either_sign() {
    for (declarations, sets) in [
        ("set A = 2 gram { -2 1; 1 -2 }; set B = 1 gram -3", "A, B"),
        ("set A; set B = 2 gram 3", "A, B"),
    ] {
        assert_eq!(verdicts(declarations, sets), ["proved"; 6], "{declarations}");
    }
}

#[test]
fn and_is_refuted_where_a_vector_is_isotropic() {
    for (declarations, sets) in [
        ("set A = 2 gram { 0 1; 1 0 }", "A"),
        ("set A = 2 gram diagonal { 1 -289 }", "A"),
        ("set A = 1 gram -49; set B = 1 gram 25", "A, B"),
        ("set A; set B = 1 gram -1", "A, B"),
        ("set A = 4 gram diagonal { 2 3 -5 -11 }", "A"),
    ] {
        assert_eq!(verdicts(declarations, sets), ["refuted"; 6], "{declarations}");
    }
}

#[test]
fn duality_needs_no_sign() {
    sound(&format!(
        "{PLANE} set S; linkage K[S, U, N]; linkage M[U, P]
        assert (K ↔ M)^d == K^d ⇌ M^d
        assert (K ∘ U)^d == K^d × U
        assert (M ∩ (integers[U] ⊕ zero[P]))^d == M^d + (integers[U] ⊕ full[P])
        assert is_self_dual(space[U] {{ 1 0 }} ⊕ integers[N])
        assert not is_self_dual(space[U] {{ 1 1 }})
        assert not is_self_dual(lattice[U] {{ 2 0; 0 1 }})"
    ));
}

#[test]
fn measures_keep_their_signs() {
    sound(&format!(
        "{PLANE} let x = rows[U] {{ 1 -2 }}
        assert [det2(integers[U]), det2(integers[U, N]), det2(lattice(x)), norm2(x)] == [-1, 1, -4, -4]
        assert [signature(integers[U, N, P]), signature(lattice[U, N] {{ 1 0 0; 2 0 0; 0 0 1 }})] == [[2, 2], [0, 1]]
        assert lattice_part(space(x) + integers[U]) == lattice[U] {{ 1/4 1/2 }}
        assert det2(space(x) + integers[U]) == 1/4
        assert gram_schmidt(rows[U] {{ 1 1; 2 0 }}) == rows[U] {{ 1 1; 1 -1 }}
        assert transfer(space[U, P] {{ 1 0 1; 1 1 0 }}, rows[P] {{ 2 }}) == rows[U] {{ 1 -1 }}
        set L = 300 gram -1
        assert det2(saturate(space[L] sparse {{ 1 (j) 1 for j in 1..300 }})) == -300"
    ));
}

#[test]
fn a_definite_sublattice_is_searched_with_the_lengths_of_its_own_sign() {
    sound(&format!(
        "{PLANE} set A = 1 gram -1
        let L = lattice[U, N] {{ 1 -1 0; 1 0 1 }}
        let H = lattice[U, N] {{ 1 -1 0; 5 -4 1; 0 0 0 }} ∩ lattice[U, N] {{ 1 -1 0; 0 1 1 }}
        assert [minima2(L), [kissing(L), automorphisms(L), norm2(shortest(L))]] == [[1, 1], [4, 8, -1]]
        assert theta(H, 2) == [[0, 1], [1, 4], [2, 4]]
        assert is_lll(lll(H)) and lattice(dual_lll(lll(L))) == L^d ∩ span(L)
        assert closest(L, rows[U, N] {{ 2 -1 1 }} + 1/9 * rows[U, N] {{ 1 1 1 }}) == rows[U, N] {{ 2 -1 1 }}
        assert count(vectors(L, 0, rows[U, N] {{ 1 1 1 }})) == 5
        assert is_isometric(L, H) and not is_isometric(L, integers[N] ⊕ lattice[U] {{ 1 -1 }})
        assert not is_isometric(integers[N], integers[P])
        assert is_same_genus(integers[U, N], integers[A, N, P])"
    ));
}

#[test]
fn all_else_is_a_precondition_with_a_witness() {
    for call in [
        "shortest(integers[U])",
        "lll(lattice[U] { 1 0 })",
        "theta(integers[N, P], 1)",
        "automorphisms(integers[U])",
        "is_lll(rows[U] { 1 1; 1 -1 })",
        "is_isometric(integers[P], integers[U])",
        "shortest_extension(integers[N, P], rows[P] { 1 })",
        "det2(space[U] { 1 0 } + integers[U])",
        "lattice_part(space[N, P] { 1 1 })",
        "gram_schmidt(rows[U] { 1 0; 0 1 })",
        "transfer(space[U, P] { 0 1 1; 1 0 0 }, rows[P] { 1 })",
        "is_same_genus(lattice[U] { 1 0 }, integers[P])",
        "is_same_genus(integers[P], 1/2 * integers[P])",
    ] {
        let run = on(&format!("{PLANE}print {call}"), &["eval"]);
        assert_eq!(run.column("diagnostics", "code"), ["lk::precondition"], "{call}");
        assert!(!run.column("diagnostics", "witness")[0].is_null(), "{call}");
    }
}

#[test]
fn a_genus_needs_no_factors_where_a_symbol_settles_it() {
    let forms = "let p = 2^127 - 1; let q = 2^107 - 1
        set A = 2 gram diagonal { 1 (p * q) }; set B = 2 gram diagonal { 1 (-p * q) }\n";
    sound(&format!(
        "{forms} set C = 2 gram {{ 1 5; 5 (25 - p * q) }}; set D = 2 gram diagonal {{ (p) (q) }}
        assert is_same_genus(integers[B], integers[C])
        assert not is_same_genus(integers[A], integers[D])"
    ));
    assert_eq!(
        codes("set S = 2; print vectors(integers[S], 1, basis(integers[S]))", &["eval"]),
        ["lk::precondition"]
    );
}

#[test]
fn many_dependent_rows_have_small_coordinates() {
    sound(
        "set Y = 30; set C = 60
        let B = rows[Y] { [3^(31 * i + j) mod 10007 mod 97 for j in 1..30] for i in 1..30
                          [if(i == j, (-1)^i * 97, 0) for j in 1..30] for i in 1..30 }
        let x = rows[Y] { [j^i for j in 1..30] for i in 1..2 }
        let c = coordinates[C](B, x)
        assert apply(map[C -> Y](B), c) == x
        assert max(abs(entry(c, 2, j)) for j in 1..60) < 1000",
    );
}

#[test]
fn self_dual_linkages_are_found_where_the_columns_are_isotropic() {
    let program = "set U = 2 gram {0 1; 1 0}; linkage K[U]; assume is_self_dual(K)
        assert K^d ⊆ K; assert is_lattice(K); assert K == integers[U]";
    let run = on(program, &["eval"]);
    assert_eq!(run.column("results", "verdict"), ["proved", "refuted", "refuted"]);
    assert_eq!(run.column("diagnostics", "code"), ["lk::assertion"; 2]);
}
