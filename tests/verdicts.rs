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

#[test]
fn assumptions_are_rules_and_so_are_their_duals() {
    expect(
        "set S; linkage A[S]; linkage B[S]; linkage C[S]
        assume A ⊆ C
        assert (A + B) ∩ C == A + B ∩ C      # proved
        assert C^d ∩ (A^d + B) == C^d        # proved
        assert span(A) ⊆ span(C + B)         # proved
        assume 6 * B ⊆ A; assume 35 * B ⊆ A
        assert B ⊆ C                         # proved
        assert C ⊆ B                         # refuted",
    );
    expect(
        "set S, P, Q; linkage K[S, P]; linkage M[S, Q]
        assume K ∘ S ⊇ M ∘ S
        assert K ↔ (K ↔ M) ⊇ M               # proved
        assert K ↔ (K ↔ M) ⊆ M               # refuted",
    );
}

#[test]
fn a_chain_of_a_hundred_directions() {
    let sets = (0..=100).map(|i| format!("set X{i}\n"));
    let linkages = (1..=100).map(|i| format!("linkage K{i}[X{}, X{i}]\n", i - 1));
    let directions = (1..100).map(|i| i * 37 % 100).map(|i| format!("assume K{i} -> K{}\n", i + 1));
    let chain: Vec<_> = (1..100).map(|i| format!("K{i}")).collect();
    expect(&format!(
        "{}let C = ↔({})
        assert C -> K100               # proved
        assert C ↔ (C ↔ K100) == K100  # proved",
        sets.chain(linkages).chain(directions).collect::<String>(),
        chain.join(", ")
    ));
}

#[test]
fn instances_meet_a_chain_of_directions() {
    let lines = |line: fn(usize) -> String| (1..15).map(|i| line(i * 4 % 15)).collect::<String>();
    expect(&format!(
        "set X0, X15\n{}linkage K15[X14, X15]\n{}{}assert K15 -> K14  # refuted",
        lines(|i| format!("set X{i}\n")),
        lines(|i| format!("linkage K{i}[X{}, X{i}]\n", i - 1)),
        lines(|i| format!("assume K{i} -> K{}\n", i + 1)),
    ));
}

#[test]
fn an_equivalence_is_proved_in_both_directions() {
    expect(
        "set S, P, Q; linkage K[S, P]; linkage M[S, P]; linkage L[P, Q]
        assert (K ⊆ M) == (M^d ⊆ K^d)                # proved
        assert (not is_lattice(K)) != (is_full(K^d)) # proved
        assert (K != M) == (K^d != M^d)              # proved
        assert (K -> L) == (K ↔ (K ↔ L) == L)        # proved
        assert (K ⊆ M) == (K == M)                   # refuted
        assert (K ⊆ M) != (M^d ⊆ K^d)                # refuted
        assert (not K ⊆ M) == (M^d ⊆ K^d)            # refuted
        assert (is_self_dual(K)) == (K == integers[S, P])  # refuted",
    );
}

#[test]
fn a_vector_that_is_orthogonal_to_itself_is_zero() {
    expect(
        "set S, P, Q; linkage K[S, P]; linkage V[S, P]: space; linkage W[P, Q]: space
        assert V + V^⊥ == full[S, P]                      # proved
        assert V ∩ V^d[2 * P] == zero[S, P]               # proved
        assert V ∩ V^d[-P] == zero[S, P]                  # refuted
        assert (V ↔ W) ∩ (V^d ⇌ W^d) == zero[S, Q]        # proved
        assert (V ↔ W) ∩ (V^d ↔ W^d) == zero[S, Q]        # refuted
        assert is_lattice(K ∩ K^d)                        # proved
        assert K ∩ K^d == zero[S, P]                      # refuted
        assert K == vector_part(K) + lattice_part(K)      # proved
        assert lattice_part(K^d)^d ∩ span(K) == K         # proved
        assert lattice_part(K[2 * P]) == lattice_part(K)[2 * P]  # refuted",
    );
}

#[test]
fn an_as_may_split_and_join_sets() {
    expect(
        "set S = 1; set P = 2; set Z = 3; linkage K[S, P]; linkage G[Z]
        assert (K as [Z] + G) as [S, P] == K + G as [S, P]   # proved
        assert (K ∘ S ⊕ K ∘ P) as [Z] ⊇ K as [Z]             # proved
        assert (K as [Z]) as [P, S] == K                     # refuted",
    );
    expect(
        "set S, P = 3000; set Z = 6000; linkage K[S, P]\nassert K^d as [Z] == (K as [Z])^d  # proved",
    );
}

#[test]
fn what_fails_only_rarely_is_refuted_with_no_sampling() {
    let program = "set S, P; set X, Y = 1
        linkage K[S]: lattice; linkage L[S]: lattice; linkage G[S, P]
        linkage T[X, Y]: space; linkage U[X, Y]: space
        linkage A[S]: space; linkage B[S]: space; linkage C[S]: space; linkage D[S]: space
        assert K ∩ 1009 * (K + L) == 1009 * K
        assert span(G × S) ∩ G ∘ S ⊆ G × S + 10007 * (G ∘ S)
        assert (T ∩ U[17 * Y]) ∘ X ⊆ (T ∩ U[19 * Y]) ∘ X
        assert integers[S] ∩ 1009 * (K + integers[S]) ⊆ 1009 * integers[S]
        assert K ∩ (A + B + C + D) ⊆ span(K ∩ (A + B + C) + K ∩ (A + B + D) + K ∩ (A + C + D) + K ∩ (B + C + D))";
    assert_eq!(
        on(program, &["eval", "--trials", "0"]).column("results", "verdict"),
        ["refuted"; 5]
    );
}

#[test]
fn self_dual_instances_are_built_and_not_waited_for() {
    expect(
        "set S, P; linkage K[S, P]; linkage M[S, P]; linkage V[S, P]: space
        assume is_self_dual(K); assume is_self_dual(M); assume V^d == V[S -> P, P -> S]
        assert (K ∘ S)^d == K × S      # proved
        assert K == integers[S, P]     # refuted
        assert K == M                  # refuted
        assert V × S == zero[S]        # refuted
        assert V == V[-P]              # refuted
        assume K ⊆ M
        assert K == M                  # proved
        assert K ∘ S == K × S          # refuted",
    );
}

#[test]
fn an_explanation_leaves_out_what_the_proof_does_not_need() {
    let program = "set S; linkage A[S]; linkage B[S]; linkage C[S]; linkage D[S]
        assume A ⊆ D; assume A ⊆ B; assume B ⊆ C; assert C^d ⊆ A^d";
    let proof = on(program, &["eval", "--explain"]).column("results", "proof")[0].to_string();
    assert!(proof.contains("the dual of B ⊆ C") && proof.contains("the dual of A ⊆ B"), "{proof}");
    let primal = on(&program.replace("C^d ⊆ A^d", "A ⊆ C"), &["eval", "--explain"]);
    assert!(!primal.column("results", "proof")[0].to_string().contains("A ⊆ D"));
}

#[test]
fn forms_are_honoured() {
    expect(
        "set X = 2 gram {2 1; 1 2}; set Y = 2; set S
        linkage K[X]; linkage V[S, X]: space; linkage U[X]: space; linkage A[S, Y]
        assert (K + integers[X])^d == K^d ∩ integers[X]^d        # proved
        assert (K + integers[X])^d == K^d ∩ integers[X]          # refuted
        assert (K + integers[X])^d ⊇ K^d ∩ integers[X]           # proved
        assert V + V^d == full[S, X]                             # proved
        assert V ∩ V^d[-X] == zero[S, X]                         # refuted
        assert (A ↔ identity[Y -> X]) ↔ identity[X -> Y] == A    # proved
        assert (A ↔ identity[Y -> X])^d == A^d ↔ identity[Y -> X]  # refuted",
    );
}

#[test]
fn the_identity_is_a_copy() {
    expect(
        "set S, X, Y; linkage K[S, X]
        assert K ↔ identity[X -> Y] == K[X -> Y]                # proved
        assert identity[X -> Y]^d == identity[X -> -Y]          # proved
        assert K ⇌ identity[X -> Y] == K[X -> Y]                # refuted",
    );
}

/// The rows of a dense matrix, with entries from -3 to 3.
fn dense(seed: u64, height: usize, width: usize) -> String {
    let mut state = seed;
    let mut entry = |_| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        ((state >> 33) as i64 % 7 - 3).to_string()
    };
    let row = |_| (0..width).map(&mut entry).collect::<Vec<_>>().join(" ");
    format!("{{{}}}", (0..height).map(row).collect::<Vec<_>>().join("; "))
}

#[test]
fn dense_matrices_are_multiplied_out() {
    let program = format!(
        "set S, P, Q = 30; set T; linkage K[P, T]
        let U = space[S, P] {}; let G = lattice[S, Q] {}; let H = lattice(basis(G ↔ U))
        assert G ↔ (U ↔ K) == H ↔ K
        assert (G ↔ (U ↔ K))^d == H^d ⇌ K^d
        assert G ↔ (U ↔ K) ⊆ (2 * H) ↔ K
        assert G ↔ (U ↔ K) ⊆ H ⇌ K",
        dense(1, 30, 60),
        dense(2, 30, 60)
    );
    let verdicts = on(&program, &["eval"]).column("results", "verdict");
    assert_eq!(verdicts, ["proved", "proved", "refuted", "refuted"]);
}

#[test]
fn frames_mind_forms_parts_and_partitions() {
    let program = "set S = 2 gram {2 1; 1 2}; set P = 2; set A, B = 1; set T
        linkage K[S, T]; linkage L[P, T]
        let G = lattice[S] {1 0; 0 1}; let D = lattice[S] {2/3 -1/3; -1/3 2/3}
        let W = lattice[P] {1 0; 0 2}
        assert G^d ↔ K == D ↔ K                                           # proved
        assert integers[S]^d ↔ K == D ↔ K                                 # proved
        assert integers[S]^d ↔ K ⊆ G ↔ K                                  # refuted
        assert G^d ↔ K ⊆ G ↔ K                                            # refuted
        assert G ↔ K ⊆ D ↔ span(K)                                        # proved
        assert G ↔ span(K) ⊆ D ↔ K                                        # refuted
        assert span(D ↔ K) == span(G ↔ K)                                 # proved
        assert (G ↔ K) + integers[T] ⊆ (D ↔ K) + integers[T]              # proved
        assert (G ↔ K) + integers[T] ⊆ (D ↔ K) + 2 * integers[T]          # refuted
        assert (lattice[A, B] {1 0; 0 2} as [P]) ↔ L == W ↔ L             # proved
        assert (W as [B, A]) ⊕ (L ∘ T) ⊆ lattice[A, B] {2 0; 0 1} ⊕ (L ∘ T)  # proved
        assert (W as [B, A]) ⊕ (L ∘ T) ⊆ lattice[A, B] {1 0; 0 2} ⊕ (L ∘ T)  # refuted";
    expect(program);
}

#[test]
fn a_symmetry_may_be_written_with_the_complement() {
    expect(
        "set E, E', F, F'; linkage D[E, E', F, F']
        assume D^⊥ == D[E -> E', E' -> E, F -> F', F' -> F]
        assert D == D[-E']                   # refuted
        assert D × (E, E') == D ∘ (E, E')    # refuted
        assert dim(D) == 2                   # refuted",
    );
}

#[test]
fn assumptions_that_few_instances_or_none_meet_get_a_warning() {
    let messages = |program: &str| on(program, &["eval"]).column("diagnostics", "message");
    let vacuous = messages("set S; linkage V[S]: space; assume V == V^d; assert V == full[S]");
    assert!(vacuous[0].as_str().unwrap().contains("may be vacuous"), "{vacuous:?}");
    assert!(messages("set S; linkage K[S]; assume K == K^d; assert K^d ⊆ K").is_empty());
    let rare = "set S; linkage K[S]; assume (K^d) == 2 * K; assume is_full(K); assert dim(K) > 0";
    let rare = on(rare, &["eval", "--trials", "30"]).column("diagnostics", "message");
    assert!(rare[0].as_str().unwrap().contains("the assumptions"), "{rare:?}");
}

#[test]
fn an_assumption_ends_with_its_set() {
    let entries =
        "set S\nlinkage K[S]\nassume K == K^d\nset S = 2\nlinkage K[S]\nassert K == K^d\n";
    let run = lk_in(ROOT, &["repl"], entries);
    assert!(
        run.stderr.contains("K and 1 assumption") && run.stdout.contains("refuted"),
        "{}",
        run.transcript()
    );
    assert!(!run.stderr.contains("a fault in lk"));
}
