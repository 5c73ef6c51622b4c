//! Numbers, families, maps, lists and `use`.
#![cfg(feature = "cli")]

mod common;

use std::fs;

use common::{codes, lk, lk_in, on, sound};
use serde_json::json;
use tempfile::tempdir;

fn printed(program: &str) -> String {
    let run = lk(&["-e", program]);
    assert_eq!(run.stderr, "", "{program}");
    run.stdout.trim().replace('\n', " ")
}

/// The program is sound, and so are its layouts and its dual.
#[track_caller]
fn sound_everywhere(program: &str) {
    sound(program);
    let written = |arguments: &[&str]| {
        let run = on(program, arguments);
        assert_eq!(run.status, 0, "{}", run.stdout);
        run.json()["program"].as_str().unwrap().to_owned()
    };
    let dual = written(&["dual"]);
    assert_eq!(on(&dual, &["eval"]).json()["diagnostics"], json!([]), "{dual}");
    for arguments in [&["fmt"][..], &["fmt", "--ascii"], &["fmt", "--unicode"]] {
        let laid_out = written(arguments);
        assert_eq!(on(&laid_out, arguments).json()["program"], laid_out);
        assert_eq!(on(&laid_out, &["dual"]).json()["program"], dual, "{laid_out}");
    }
}

#[test]
fn arithmetic_reads_as_in_mathematics_whether_it_is_static_or_not() {
    let cases = [
        ("3/n^n", "3/4"),
        ("12/n/3", "2"),
        ("-n^n", "-4"),
        ("n^3^n", "512"),
        ("n^-n", "1/4"),
        ("(-7) mod (n + 1)", "2"),
        ("7 mod (-n - 1)", "1"),
        ("3 * (7 mod n) / (n * n)", "3/4"),
        ("7/n mod 1", "1/2"),
        ("(1 - n)^(10^30 + 1)", "-1"),
        ("(n - n)^0", "1"),
    ];
    for definition in ["let n = 2", "set S = 2; let n = dim(full[S])"] {
        for (written, value) in cases {
            assert_eq!(printed(&format!("{definition}; print {written}")), value, "{written}");
            sound_everywhere(&format!("{definition}; assert {written} == {value}"));
        }
    }
    sound_everywhere("set S = 1; let d = dim(full[S]) + 2; assert 2^(d) == 8");
    sound(
        "set S = 1; assert integers[S] / 2 == (2 * integers[S])^d; assert rows[S] {3} / 6 == rows[S] {1/2}",
    );
}

#[test]
fn an_undefined_number_is_an_error_as_early_as_it_can_be_seen() {
    let code =
        |text: &str| codes(&format!("set S = 1; let z = dim(zero[S]); print {text}"), &["eval"]);
    for text in ["1/0", "z / (2 - 2)", "z mod 0", "0^-1", "z^(1/2)"] {
        assert_eq!(code(text), ["lk::bad_number"], "{text}");
    }
    for text in ["1 / z", "1 mod z", "z^-1", "2^(z + 1/2)"] {
        assert_eq!(code(text), ["lk::precondition"], "{text}");
    }
    for text in ["2^2^2^2^2^2", "(z + 2)^10^12"] {
        assert_eq!(code(text), ["lk::limit"], "{text}");
    }
    for text in ["zero[S_{z}]", "[i for i in 1..z]", "[1 for i in 1..2 if z < 1]"] {
        assert_eq!(code(text), ["lk::type_mismatch"], "{text}");
    }
}

#[test]
fn a_static_number_stands_wherever_a_literal_can() {
    sound_everywhere(
        "let q = 2^61 - 1; let n = 1 + 1
        set S = n; set P = n - 1
        assert det2(lattice[S] { 1 (q - 1); 0 -(q) }) == q^2
        assert integers[S, P][q * P] == integers[S] ⊕ q * integers[P]
        assert integers[P][-2 * (n + 1) * 1/n^2 * P] == lattice[P] { 3/2 }
        assert lattice[S] diagonal { 2 (q) } == lattice[S] { 2 0; 0 2305843009213693951 }",
    );
}

#[test]
fn whatever_the_manual_lists_can_be_repeated() {
    sound_everywhere(
        "let n = 3
        set A_{i}, A_{i}' = 1 for i in 1..n
        set S, E = n
        let K_{i, j} = lattice[A_{i}, A_{j}] { (i) (j) } for i in 1..n for j in 1..n if i < j
        assert K_1_3 == lattice[A_1, A_3] { 1 3 }
        let Z = ⊕(i * integers[A_{i}] for i in 1..n)
        assert Z == lattice[A_{i} for i in 1..n] diagonal { (i) for i in 1..n }
        assert Z ∘ (A_1, A_{i} for i in 3..n) == lattice[A_1, A_3] { 1 0; 0 3 }
        assert Z[A_{i} -> 1/i * A_{i}' for i in 1..n] == integers[A_1', A_2', A_3']
        assert ∩(i * integers[S] for i in 2..4) == 12 * +(i * integers[S] for i in 2..4)
        assert rows[S] { (i) (i^2) 1 for i in 1..2; 0 0 0 } == rows[S] { 1 1 1; 2 4 1; 0 0 0 }
        assert rows[S] { 1 for i in 1..n } transposed == rows[S] { 1 1 1 }
        assert rows[S] diagonal { 1 for i in 1..n - 1, -5 } == rows[S] { 1 0 0; 0 1 0; 0 0 -5 }
        assert coboundary[E] { v_{i} -> v_{i mod n + 1} for i in 1..n } == space[E] { 1 1 1 }^⊥
        assert [[i, j] for i in -1..1 for j in i..0 if not i == j] == [[-1, 0]]
        assert +(i for i in 1..100) == 5050",
    );
    assert_eq!(
        printed("print i for i in 2^70..2^70\n  for j in 1..2"),
        ["1180591620717411303424"; 2].join(" ")
    );
    assert_eq!(printed("print 1 for i in 2..1"), "");
}

#[test]
fn an_abstract_family_is_proved_and_each_of_its_claims_says_which_it_is() {
    let program = "set X_{i} for i in 0..4
        linkage K_{i}[X_{i - 1}, X_{i}] for i in 1..4
        assert ↔(K_{i} for i in 1..n)^d == ⇌(K_{i}^d for i in 1..n) for n in 2..4";
    let run = on(program, &["eval"]);
    assert_eq!(run.column("results", "verdict"), ["proved"; 3]);
    assert_eq!(run.column("results", "for"), ["n = 2", "n = 3", "n = 4"]);
    assert!(lk(&["-e", program]).stdout.starts_with("line 3 proved for n = 2: ↔(K_{i}"));
}

#[test]
fn each_print_of_a_family_is_checked_against_its_own_dual() {
    let run = on("set S = 1; print i * integers[S] for i in 1..3", &["eval", "--verify"]);
    assert_eq!(run.column("results", "dual"), ["agrees"; 3]);
}

#[test]
fn an_error_in_a_family_comes_once_with_the_values_of_its_variables() {
    let cases = [
        ("let r_{i} = 1 / (3 - i) for i in 1..5; print r_5", "i = 3", 13),
        ("set S_1, S_2 = 1; print full[S_{i} for i in 1..9]", "i = 3", 30),
        ("set S = 1; let B_{i} = row(rows[S] {1}, i) for i in 1..9", "i = 2", 24),
        ("assert i * j < 6 for i in 1..4 for j in 1..4", "i = 2, j = 3", 8),
        ("set S = 1; print rows[S] { (i) 1 for i in 1..9 }", "i = 1", 28),
        ("set S_{i - 2} for i in 1..3; print full[S_1]", "i = 1", 8),
        ("set S for i in 1..3", "i = 2", 5),
    ];
    for (program, turn, column) in cases {
        let run = on(program, &["eval"]);
        let [message] = &run.column("diagnostics", "message")[..] else { panic!("{}", run.stdout) };
        assert!(message.as_str().unwrap().ends_with(&format!("for {turn}")), "{message}");
        assert_eq!(run.column("diagnostics", "labels")[0][0]["column"], column, "{program}");
    }
}

#[test]
fn no_new_word_is_reserved() {
    sound_everywhere(
        "set for, in, S_ = 1
        set map = {if, mod}
        let identity = lattice[for, in] { 1 2 }
        let use = identity[for -> S_] ∘ S_
        let gram = 3; let mod = gram * gram; let map = use; let transposed = 1
        assert mod mod gram == 0
        assert map[S_ -> in] == integers[in]
        assert dim(coboundary[map] { for -> in \n if -> for }) == 2",
    );
}

#[test]
fn a_matrix_is_a_map_on_rows() {
    sound_everywhere(
        "set X; set Y = 3; set A, B, C, D = 1
        let M = map[X -> Y] { 1 2 3; 4 5 6 }
        assert M == space[X, Y] { 1 0 | 1 2 3; 0 1 | 4 5 6 }
        assert M == map[X -> Y] { 1 4; 2 5; 3 6 } transposed
        assert M == map[X -> Y](2 * rows[Y] { 1/2 1 3/2; 2 5/2 3 })
        assert map[B, A -> D, -C] { 1 2; 3 4 } == space[B, A, D, C] { 1 0 1 -2; 0 1 3 -4 }
        assert identity[B, A -> X] == map[B, A -> X] diagonal { 1 1 }
        assert identity[A -> C, D -> B] == identity[A, D -> C, B]
        set U_{i}, V_{i} = 1 for i in 1..2
        assert identity[U_{i} -> V_{i} for i in 1..2] == identity[U_{i} for i in 1..2 -> V_{i} for i in 1..2]
        assert identity[X -> V_{i} for i in 1..2] == identity[X -> V_1, V_2]",
    );
    let code = |text: &str| codes(&format!("set X, Y = 2; set Z = 3; print {text}"), &["eval"]);
    assert_eq!(
        [code("map[X -> Y] {1 2}"), code("identity[X -> Z]")].concat(),
        ["lk::size_mismatch"; 2]
    );
    assert_eq!([code("map[X -> Y]"), code("identity[X, Y]")].concat(), ["lk::syntax"; 2]);
    assert_eq!(code("map[X -> X] {1 2; 3 4}"), ["lk::repeated_set"]);
    assert_eq!(code("map[X -> Y](rows[Z] {1 2 3})"), ["lk::set_mismatch"]);
}

#[test]
fn rows_keep_their_order_and_signs_and_lists_compare() {
    sound_everywhere(
        "set S, T = 2; set P = 1; set W = 3
        let B = rows[S, P] { -1 2 | 3; -1 2 | 5 }
        assert B ∘ S == rows[S] { -1 2; -1 2 }
        assert B[S -> T, -P] == rows[T, P] { -1 2 -3; -1 2 -5 }
        assert B as [W] == rows[W] { -1 2 3; -1 2 5 }
        assert B ∈ integers[S, P]
        assert not B in lattice(row(B, 1))
        assert [entry(row(B, 2), j) for j in 1..3] == [-1, 2, 5]
        assert [[], [1]] != [[1], []]
        assert separators(full[S]) == [[\"S.1\"], [\"S.2\"]]",
    );
    let witness = on("set S = 1; assert rows[S] {2; -3} ∈ lattice[S] {2}", &["eval"]);
    assert_eq!(witness.column("results", "witness")[0]["rows"], json!([["-3"]]));
}

#[test]
fn a_flag_replaces_a_static_let_and_nothing_else() {
    let program = "let n = 2; set S = n; let m = dim(full[S]); print m";
    assert_eq!(lk(&["-D", "n=2^3-1", "-e", program]).stdout, "7\n");
    for flag in ["m=1", "k=1", "n", "n=x", "n=1/0"] {
        let run = lk(&["-D", flag, "-e", program]);
        assert_eq!((run.status, run.stdout.as_str()), (2, ""), "{flag}");
    }
    assert_eq!(lk_in(".", &["repl", "-D", "n=5"], "1\nlet n = 2\nn").stdout, "1\n5\n");
}

#[test]
fn a_used_file_gives_its_definitions_once_and_its_errors_point_into_it() {
    let folder = tempdir().unwrap();
    fs::create_dir(folder.path().join("lib")).unwrap();
    let files = [
        (
            "lib/plane.lk",
            "let n = 2; set S = n; let L = lattice[S] from \"basis\"; assert L == zero[S]; print L",
        ),
        ("lib/basis", "2 0\n1 3"),
        ("lib/dual.lk", "use \"plane.lk\"\nlet M = L^d"),
        ("lib/bad.lk", "\nlet K = nothing"),
        ("a.lk", "use \"lib/../b.lk\""),
        ("b.lk", "use \"a.lk\""),
    ];
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let run = |arguments: &[&str]| lk_in(&folder, &[arguments, &["--format", "json"]].concat(), "");
    let both = "use \"lib/dual.lk\"; use \"./lib/plane.lk\"; print det2(M); print M";
    assert_eq!(run(&["-e", both]).column("results", "value")[0]["value"], "1/36");
    assert_eq!(run(&["dual", "-e", both]).column("results", "verdict"), ["agrees"]);
    let labels = run(&["-e", "use \"lib/bad.lk\"; print K"]).column("diagnostics", "labels");
    assert_eq!(
        (labels.len(), &labels[0][0]["file"], &labels[0][0]["line"]),
        (1, &json!("lib/bad.lk"), &json!(2))
    );
    assert_eq!(run(&["a.lk"]).column("diagnostics", "code"), ["lk::io"]);
    assert_eq!(run(&["-e", "use \"none.lk\"; print K"]).column("diagnostics", "code"), ["lk::io"]);
}

#[test]
fn what_a_newcomer_types_gets_the_right_spelling() {
    let start =
        "set S, P, Q = 1; let B = rows[S] {1}; let L = lattice(B); let T = full[S, P]; let d = 2\n";
    let cases = [
        ("import \"f.lk\"", "use \"f.lk\""),
        ("print B^T", "transposed"),
        ("print B[1]", "row(B, 1)"),
        ("print B[d]", "row(B, d)"),
        ("print d, d", "its own `print`"),
        ("print T ∘ L", "↔ L"),
        ("print T[S, P] ↔ T[P, Q]", "T[S -> P, P -> Q]"),
        ("print rank(B)", "dim("),
        ("print smith(B)", "invariants("),
        ("print matsnf(B)", "torsion("),
        ("print kernel(B)", "^⊥"),
        ("print hnf(B)", "basis("),
        ("print determinant(B)", "det2("),
        ("print solve(T, B)", "coordinates[C](B, x)"),
        ("print invariants(2 * L, L)", "invariants(integers[S], L)"),
        ("print 2^d", "2^(d)"),
        ("print 2**3", "`^`"),
        ("print 7 % 2", "mod"),
        ("print L / L", "torsion(K, M)"),
        ("print rows[S] {d}", "(d)"),
        ("print T_{SP}", "T[S, P]"),
        ("print i for i in 1:3", "1..n"),
        ("; for i in 1..3", "after the statement"),
    ];
    for (typed, spelling) in cases {
        let helps = on(&format!("{start}{typed}"), &["eval"]).column("diagnostics", "help");
        assert!(
            helps.len() == 1 && helps[0].as_str().unwrap().contains(spelling),
            "{typed}: {helps:?}"
        );
    }
}

#[test]
fn a_form_goes_with_its_set_into_copies_duals_and_json() {
    sound_everywhere(
        "set X, Y = 2 gram { 2 -1; -1 2 }
        set Z gram diagonal { 2 (1 + 2) }
        set A = {a} gram 2; set B = 1
            gram 3
        set U = 2
        assert integers[X]^d == lattice[X] { 2/3 1/3; 1/3 2/3 }
        assert (integers[X][X -> Y] + zero[Y])^d ⊇ integers[Y]
        assert det2(integers[Z] as [A, B]) == 6
        assert det2(integers[X] ↔ identity[X -> U]) == 1",
    );
    let sets =
        &on("set X = 2 gram 1/2; print full[X]", &["eval"]).column("results", "value")[0]["sets"];
    assert_eq!(sets[0]["gram"], json!([["1/2", "0"], ["0", "1/2"]]));
}
