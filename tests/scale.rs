//! Large and hostile inputs end with a result or an error. A slow path would show as a hang.
#![cfg(feature = "cli")]

mod common;

use common::{ROOT, lk_in, on};

fn lines(range: std::ops::Range<usize>, line: impl Fn(usize) -> String) -> String {
    range.map(|i| line(i) + "\n").collect()
}

fn joined(count: usize, between: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(between)
}

#[test]
fn a_chain_of_ten_thousand_operands() {
    let sets = lines(0..10_001, |i| format!("set S{i} = 1"));
    let chain = joined(10_000, " ⇌ ", |i| format!("space[S{i}, S{}] {{1 1}}", i + 1));
    let sum = joined(10_000, " + ", |i| format!("{} * integers[S0]", 6 * i));
    let program = format!(
        "{sets}assert {chain} == space[S0, S10000] {{1 -1}}\nassert {sum} == lattice[S0] {{6}}"
    );
    for order in ["planned", "written"] {
        assert_eq!(
            on(&program, &["eval", "--order", order]).column("results", "verdict"),
            ["holds", "holds"]
        );
    }
}

#[test]
fn a_family_of_fifty_thousand_nodes_is_checked() {
    let ring = "let n = 50000
        set A, B, X = 1; set A_{i}, X_{i} = 1 for i in 1..n
        linkage T[A, X, B]
        let T_{i} = T[A -> A_{i}, X -> X_{i}, B -> A_{i mod n + 1}] for i in 1..n
        assert ↔(T_{i} for i in 1..n) ⊆ full[X_{i} for i in 1..n]";
    assert_eq!(on(ring, &["check"]).status, 0);
}

#[test]
fn each_name_is_evaluated_once_and_long_runs_of_names_do_not_recurse() {
    let names = lines(1..5000, |i| format!("let K{i} = (K{0} + K{0})^d", i - 1));
    let concrete = format!("set S = 1\nlet K0 = lattice[S] {{2}}\n{names}print K4999");
    assert_eq!(
        on(&concrete, &["eval", "--verify"]).column("results", "value")[0]["lattice"][0][0],
        "1/2"
    );
    let symbolic = format!(
        "set S\nlinkage K0[S]\n{names}print K4999\nassert (K4999 ∩ K0)^d == K4999^d + K0^d"
    );
    assert_eq!(on(&symbolic, &["eval"]).column("results", "verdict")[1], "proved");
    assert!(
        on(&symbolic, &["dual"]).json()["program"].as_str().unwrap().len() < 3 * symbolic.len()
    );
}

#[test]
fn duality_on_a_thousand_nodes_is_proved_for_distinct_linkages_and_for_copies() {
    let sets = lines(0..1001, |i| format!("set S{i}"));
    let distinct = (
        lines(0..1000, |i| format!("linkage K{i}[S{i}, S{}]", i + 1)),
        (|i| format!("K{i}")) as fn(usize) -> String,
    );
    let copies = (
        "set A, B; linkage K[A, B]\n".to_owned(),
        (|i| format!("K[A -> S{i}, B -> S{}]", i + 1)) as fn(usize) -> String,
    );
    for (declarations, node) in [distinct, copies] {
        let (primal, dual) =
            (joined(1000, ", ", node), joined(1000, ", ", |i| node(i * 7 % 1000) + "^d"));
        let program = format!("{sets}{declarations}assert ↔({primal})^d == ⇌({dual})");
        assert_eq!(on(&program, &["eval"]).column("results", "verdict"), ["proved"]);
        let unskewed = program.replace('⇌', "↔");
        assert_eq!(on(&unskewed, &["eval"]).column("results", "verdict"), ["refuted"]);
    }
}

#[test]
fn nesting_up_to_the_limits_works_in_every_command() {
    let nested = format!("{}K{}", "(2 * ".repeat(999), " + K)^d".repeat(999));
    for declaration in ["let K = integers[S]", "linkage K[S]"] {
        let program = format!(
            "set S = 1; {declaration}\nprint {nested}\nassert K{} == K",
            "^d".repeat(11_000)
        );
        for command in ["eval", "dual", "fmt"] {
            assert_eq!(on(&program, &[command]).status, 0, "{command}");
        }
    }
}

#[test]
fn past_a_limit_the_error_names_its_flag() {
    let cases = [
        (format!("print {}", "(".repeat(100_000)), "--max-depth"),
        (format!("set S = 1; print zero[S]{}", "^d".repeat(30_000)), "--max-depth"),
        ("set S = 1000000000".into(), "--max-set-size"),
        ("set S = 100000; print lll(integers[S])".into(), "--max-cells"),
        (
            "set S = 9999; print lattice_part(integers[S] + space[S] {R})"
                .replace('R', &"1 ".repeat(9999)),
            "--max-cells",
        ),
        (format!("set {} = 1000000", joined(9, ", ", |i| format!("S{i}"))), "--max-cells"),
        (
            format!("set S = 1; print rows[S] {{{}1{}}}", "(".repeat(9999), ")".repeat(9999)),
            "--max-depth",
        ),
        (format!("print K_{{{}1{}}}", "(".repeat(9999), ")".repeat(9999)), "--max-depth"),
        (format!("print 1{}", "^1".repeat(30_000)), "--max-depth"),
        ("let a_0 = []; let a_{i} = [a_{i - 1}] for i in 1..5000".into(), "--max-depth"),
        ("set S_{i} for i in 1..10^12".into(), "--max-tokens"),
        ("print 1 for i in 1..10^6 for j in 1..10^6".into(), "--max-tokens"),
        ("let b = 2^(2^20); let a_{i} = b + i for i in 1..10^5".into(), "--max-cells"),
        ("print 1e999999999".into(), "--max-exponent"),
    ];
    for (program, flag) in cases {
        let run = on(&program, &["eval"]);
        assert_eq!(run.column("diagnostics", "code"), ["lk::limit"]);
        assert!(run.column("diagnostics", "help")[0].as_str().unwrap().contains(flag));
    }
    for flag in ["--max-file-size", "--max-tokens", "--max-cells"] {
        let program = "set S = 2; print lattice[S] {1 2; 3 4}";
        assert_eq!(
            [on(program, &["eval", flag, "3"]).status, on(program, &["eval", flag, "99"]).status],
            [2, 0]
        );
    }
}

#[test]
fn unclosed_brackets_do_not_backtrack() {
    for opener in
        ["(", "dim(", "↔(K, ", "standard[S](", "(K[S] ∘ S + ", "K_{", "map[(", "K[(2) * S_{", "["]
    {
        let run = on(&format!("print {}K", opener.repeat(450)), &["check"]);
        assert_eq!(run.column("diagnostics", "code"), ["lk::syntax"]);
    }
}

#[test]
fn an_error_on_a_megabyte_line_shows_a_short_excerpt() {
    let half = "1 ".repeat(250_000);
    let run =
        lk_in(ROOT, &["check", "-"], format!("set S; print lattice[S] {{{half}oops {half}}}"));
    assert!(
        run.stderr.len() < 1500
            && run.stderr.contains(":1:500026]")
            && run.stderr.contains("1 oops 1"),
        "{}",
        run.stderr
    );
}

#[test]
fn a_product_stays_sparse_if_a_dense_factor_would_pass_the_limit() {
    let half_full = "set S = 4000 gram 2
        let B = rows[S] { [if((i * j + i + j) mod 1009 < 560, 1, 0) for j in 1..4000] for i in 1..20 }
        assert det2(lattice(B)) > 0";
    assert_eq!(on(half_full, &["eval", "--max-cells", "60000"]).status, 0);
}

#[test]
fn a_lattice_too_large_to_embed_is_refused_before_it_is_eliminated() {
    let program = "set S, P = 3000
        let B = rows[S, P] sparse {
            (i) ((i * i * k + 31 * k * k * i + k) mod 5987 + 1) (k) for i in 1..6000 for k in 1..5
        }
        print shortest_extension(lattice(B), row(B, 1) ∘ P, approx)";
    assert_eq!(on(program, &["eval"]).column("diagnostics", "code"), ["lk::limit"]);
}
