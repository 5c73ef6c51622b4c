//! The meaning of the language, one rule at a time.
#![cfg(feature = "cli")]

mod common;

use common::{codes, on, sound};
use serde_json::json;

#[test]
fn columns_go_by_name_and_signs_apply_wherever_sets_are_listed() {
    sound(
        "set S, P, Q = 1; set W = 2
        let K = lattice[P, S] {2 1}
        assert K == lattice[S, P] {1 2}
        assert K[P, S] == K
        assert K[S, -P] == lattice[S, -P] {1 2}
        assert K[S -> P, P -> S] == lattice[S, P] {2 1}
        assert K[P -> -Q] == lattice[S, Q] {1 -2}
        assert K[2/3 * P] == lattice[S, P] {1 4/3}
        assert K as [W] as [P, -S] == lattice[P, S] {1 -2}
        assert coboundary[P, -S] {a -> b; b -> a} == space[S, P] {1 1}",
    );
}

#[test]
fn operators_bind_as_the_table_says() {
    sound(
        "set S, P = 1
        let K = lattice[S, P] {1 1; 0 2}; let Z = integers[S]
        assert 2 * Z^d == lattice[S] {2}
        assert 2 * Z + 3 * Z ∩ 2 * Z == 2 * Z
        assert Z ⊕ K × P ∩ 3 * Z == lattice[S, P] {3 0; 0 2}
        assert K ↔ 4 * Z + 6 * Z == 2 * integers[P]
        assert not 1 == 2
        assert rows[S] {5} - rows[S] {2} - rows[S] {1} == 2 * rows[S] {1}",
    );
}

#[test]
fn in_a_mixed_chain_the_operator_before_the_second_use_decides() {
    sound(
        "set S, P, Q, T
        linkage A[S, P, T]; linkage B[P, Q]; linkage C[Q, T]
        assert A ↔ B ⇌ C == A ↔ B ↔ C[-Q, -T]
        assert A ⇌ B ↔ C == A[-P] ↔ B ↔ C",
    );
}

#[test]
fn a_size_comes_from_the_first_matrix_or_copy_that_fixes_it() {
    sound(
        "set S, P, Q; set T = 1
        let Early = full[S]
        let K = lattice[T, S] {1 2 3}
        let L = K[S -> P]
        assert dim(Early) == 2
        assert dim(full[P]) == 2
        assert zero[Q]^d == full[Q]",
    );
}

#[test]
fn text_is_read_as_people_save_it() {
    sound(
        "\u{FEFF}set S\u{A0}= 1\r\nset P′ = {x}\rlet Ké₁ = lattice[S,\tP'] {−1\u{A0}2e0}\r\n\
        assert Ke\u{301}₁ ↔\u{FE0F} full[P′] == integers[S];",
    );
}

#[test]
fn reduction_starts_from_a_literal_as_given_and_from_the_basis_of_a_composition() {
    sound(
        "set S, P = 2
        assert lll(lattice[S] {0 -1; 1 0}) == rows[S] {0 -1; 1 0}
        assert lll(space[S, P] {1 0 1 0; 0 1 0 1} ↔ lattice[P] {0 -1; 1 0}) == rows[S] {1 0; 0 1}",
    );
}

#[test]
fn brackets_that_decide_get_advice_or_a_strict_error() {
    let program = "set S, P, Q; linkage K[S, P]; linkage L[P, Q]; print K ↔ (K ↔ L)";
    assert!(codes(program, &["eval"]).is_empty());
    let [advised, strict] =
        [&["check"][..], &["check", "--strict"]].map(|arguments| on(program, arguments));
    assert_eq!(
        (advised.status, advised.column("diagnostics", "severity")),
        (0, vec![json!("advice")])
    );
    assert_eq!(
        (strict.status, strict.column("diagnostics", "code")),
        (2, vec![json!("lk::overused_set")])
    );
}

#[test]
fn null_parts_are_found_through_duals_and_copies_and_can_be_allowed() {
    let program = "set S, P, Q = 1\nprint (full[S] ↔ full[P])^d[S -> Q] ↔ zero[Q]";
    assert_eq!(codes(program, &["check"]), ["lk::null_subexpression"]);
    assert_eq!(
        on(program, &["eval", "--allow-null"]).column("results", "value")[0]["sets"][0]["name"],
        "P"
    );
    assert_eq!(
        on("set S = 1; assert full[S] ↔ zero[S] == zero[]", &["eval", "--allow-null"]).status,
        0
    );
}

#[test]
fn one_fault_gives_one_error() {
    let programs = [
        "set S = 1\nlet K = lattice[S] {1 +}\nprint K ↔ K^d[S -> T] + 1 * K ∘ S\nset T",
        "set S = 1\nlet K = (zero[S]\nprint K^d",
        "set S, P\nlet K = lattice[S] {1/0}\nprint lattice[S, P] {1 2}\nprint dim(full[S])",
        "print zero[S]\nprint full[S]",
        "set S = 1\nlet B = lll(full[S])\nprint B\nassert is_lll(B)",
    ];
    for (program, expected) in programs.into_iter().zip([2, 1, 1, 1, 1]) {
        assert_eq!(codes(program, &["eval"]).len(), expected, "{program}");
    }
}

#[test]
fn identities_may_mix_abstract_and_concrete_linkages() {
    sound(
        "set S, P, Q = 2; set T
        linkage K[P, T]
        let U = space[S, P] {1 0 | 1 1; 0 1 | 0 1}
        let G = lattice[S, Q] {1 2 3 4; 0 5 6 7}
        assert (U ↔ K)^d == U^⊥ ⇌ K^d
        assert U ↔ (U ↔ K) == K
        assert G ↔ U ⇌ K == lattice[Q, P] {3 4 -1 -3; 6 7 0 -5} ↔ K
        assert K ↔ (2 * integers[T]) ⊆ K ↔ integers[T]^d",
    );
}

#[test]
fn a_declared_kind_helps_a_proof_and_an_assumption_only_counts_from_its_line() {
    let program = "set S, P, Q; linkage V[S, P]: space; linkage L[P, Q]: lattice
        assert 2 * V == V
        assert 2 * L == L
        assert is_lattice(L ∘ P)
        assert V -> L
        assume V -> L
        assert V -> L
        assert V != V";
    let verdicts = on(program, &["eval"]).column("results", "verdict");
    assert_eq!(verdicts, ["proved", "refuted", "proved", "refuted", "proved", "refuted"]);
}

#[test]
fn the_search_tries_notable_linkages_and_says_when_no_instance_has_a_value() {
    let program =
        "set S = 4; linkage A[S]; assert A != lattice[S] {1 2 3 4}; assert not is_self_dual(A)";
    assert_eq!(on(program, &["eval"]).column("results", "verdict"), ["refuted", "refuted"]);
    assert_eq!(
        codes("set S; linkage A[S]; assert is_lll(lll(A + full[S]))", &["eval"]),
        ["lk::precondition"]
    );
}

#[test]
fn abstract_linkages_print_simplified() {
    let forms = [
        ("K^d^d[-S, -P]", "K"),
        ("K[2 * S]^d[S -> Q][3 * Q]", "K^d[S -> 3/2 * Q]"),
        ("K ∘ (S, P) ∘ S ∘ S", "K ∘ S"),
        ("(K + zero[S]) ∩ full[P]", "K"),
        ("(K ↔ zero[P])^d", "K^d ⇌ full[P]"),
        ("(2 * (-3 * K))^d", "1/6 * K^d"),
        ("K^⊥^⊥", "span(K)"),
        ("K as [P, S]", "K[P -> S, S -> P]"),
    ];
    for (written, simplified) in forms {
        let run = on(
            &format!(
                "set S, P, Q = 1; linkage K[S, P]; print {written}; assert {written} == {simplified}"
            ),
            &["eval"],
        );
        assert_eq!(
            (
                &run.column("results", "value")[0]["expression"],
                &run.column("results", "verdict")[1]
            ),
            (&json!(simplified), &json!("proved"))
        );
    }
}

#[test]
fn an_unrefuted_claim_is_a_warning_unless_strict() {
    let program = "set S; linkage K[S]; assert dim(K) * dim(K) >= dim(K)";
    let run = on(program, &["eval", "--trials", "25"]);
    assert_eq!((run.status, run.column("results", "trials")), (0, vec![json!(25)]));
    assert_eq!(on(program, &["eval", "--strict", "--trials", "25"]).status, 1);
}

#[test]
fn assumed_directions_show_in_the_plan_and_survive_duals() {
    let declarations =
        "set S, P, Q, T; linkage K[S, P]; linkage L[P, Q]; linkage M[Q, T]; assume L -> K\n";
    let edges = |expression: &str| {
        on(&format!("{declarations}print {expression}"), &["plan"]).column("results", "edges")
    };
    let expected = json!([
        {"set": "P", "from": 1, "to": 0, "link": "skewed", "direction": "forward"},
        {"set": "Q", "from": 1, "to": 2, "link": "matched", "direction": "none"},
    ]);
    assert_eq!(edges("(K^d ⇌ L^d[-P]) ↔ M"), [expected]);
    assert_eq!(edges("K^d ↔ L")[0][0]["direction"], "none");
    assert_eq!(edges("K[2 * P] ↔ L")[0][0]["direction"], "none");
}

#[test]
fn a_fraction_before_mod_gets_a_warning_unless_it_is_bracketed() {
    for inverse in ["3^-1", "1/3", "2 * 3^(-1)", "-1/3 * 2"] {
        let run = on(&format!("print {inverse} mod 7"), &["eval"]);
        assert_eq!(
            (run.status, run.column("diagnostics", "severity")),
            (0, vec![json!("warning")])
        );
    }
    sound("assert [(1/3) mod 7, 14/2 mod 5, 7/2 mod 1] == [1/3, 2, 1/2]");
}
