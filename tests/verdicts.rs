//! Verdicts on abstract claims.
#![cfg(feature = "cli")]

mod common;

use common::{ROOT, lk_in, on};

/// Checks the verdict that ends each assertion's line, as in `assert K == K  # proved`. Each
/// counterexample fails at its last assertion only, and the dual program has the same verdicts.
fn expect(program: &str) {
    let assertions = program.lines().filter(|line| line.trim_start().starts_with("assert"));
    let expected: Vec<_> = assertions.map(|line| line.rsplit("# ").next().unwrap()).collect();
    let run = on(program, &["eval"]);
    assert_eq!(run.column("results", "verdict"), expected, "{program}");
    for text in run.column("results", "counterexample").iter().filter_map(|text| text.as_str()) {
        let mut replayed = on(text, &["eval"]).column("results", "verdict");
        assert_eq!(replayed.pop().unwrap(), "fails", "{text}");
        assert!(replayed.iter().all(|verdict| verdict == "holds"), "{text}");
    }
    let dual = lk_in(ROOT, &["dual", "-"], program).stdout;
    assert_eq!(on(&dual, &["eval"]).column("results", "verdict"), expected, "{dual}");
}

#[test]
fn a_constant_on_an_open_size_is_not_data() {
    for zero in ["zero[S] + zero[S]", "space[S] {} + lattice[S] {}"] {
        expect(&format!(
            "set S; linkage K[S]; let Z = {zero}
            assert K == Z                # refuted
            assert Z ⊆ K                 # proved
            assert dim(Z^d) == 1         # refuted
            assert Z^d == full[S]        # proved"
        ));
        let lines =
            format!("set S\nlet Z = {zero}\nassert Z ⊆ full[S]\nrows[S] {{1 2}}\ndim(Z^d) + 40\n");
        assert!(lk_in(ROOT, &["repl"], lines).stdout.contains("42"));
    }
}

#[test]
fn a_size_that_a_partition_fixes_may_be_declared_in_a_generated_program() {
    let sets = "set S, P, A = 1; set B\n";
    let value = "((X ↔ Y)^d as [A, B]) ↔ full[A]";
    let concrete =
        format!("{sets}let X = lattice[S] {{2}}; let Y = lattice[P] {{3}}; print {value}");
    assert_eq!(on(&concrete, &["eval", "--verify"]).column("results", "dual"), ["agrees"]);
    expect(&format!("{sets}linkage X[S]; linkage Y[P]\nassert {value} == zero[B]  # refuted"));
}

#[test]
fn a_counterexample_meets_every_assumption() {
    expect(
        "set S; linkage K[S]; linkage M[S]; linkage N[S]
        assume K ⊆ M; assume is_full(N)
        assert M ⊆ K                     # refuted
        assert (K ⊆ N) == (K^d ⊆ N^d)    # refuted",
    );
    let run = on(
        "set S; linkage K[S]; linkage M[S]; assume is_full(K); assume K == zero[S]; assert dim(M) == 0",
        &["eval"],
    );
    assert_eq!(run.column("results", "verdict"), ["unrefuted"]);
    assert!(run.column("diagnostics", "message")[0].as_str().unwrap().contains("assumptions"));
}

#[test]
fn only_a_positive_abstract_claim_about_linkages_is_assumed() {
    for claim in ["K ≠ K^d", "not K ⊆ K^d", "dim(K) == 1", "K", "is_regular(K)", "is_full(zero[S])"]
    {
        let run = on(&format!("set S = 1; linkage K[S]; assume {claim}"), &["check"]);
        assert_eq!(run.column("diagnostics", "code"), ["lk::type_mismatch"], "{claim}");
    }
}
