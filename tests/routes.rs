//! Whole expressions: the planned route against the written one, at sizes where they differ.
#![cfg(feature = "cli")]

mod common;

use common::{ROOT, lk_in, on};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

const N: usize = 110;

/// A graph, a sparse map and a vector, all on X, which is wide enough to be left pending.
fn data() -> impl Strategy<Value = String> {
    let map = vec((0..N / 2, 0..N / 2, select(vec![1, 1, -1, 2])), N);
    (vec((0..N / 2, 0..N / 2), N), map).prop_map(|(edges, map)| {
        let edges: Vec<_> = edges.iter().map(|(a, b)| format!("{a} -> {b}")).collect();
        let row = |&(a, b, x): &(usize, usize, i32)| {
            let entry = |j| (i32::from(j == a) + x * i32::from(j == b)).to_string();
            (0..N / 2).map(entry).collect::<Vec<_>>().join(" ")
        };
        format!(
            "set X = {N}; set Y = {}\nlet V = coboundary[X] {{ {} }}\nlet H = map[X -> Y] {{ {} }}\n",
            N / 2,
            edges.join("; "),
            map.iter().map(row).collect::<Vec<_>>().join("; ")
        )
    })
}

fn expression() -> impl Strategy<Value = String> {
    let leaves = [
        "V",
        "V^d",
        "integers[X]",
        "(6 * integers[X])",
        "(H × X)",
        "(H ↔ 2 * integers[Y])",
        "(H^d ⇌ integers[Y])",
        "saturate(V)",
        "saturate(V^⊥)",
        "((H ∩ 3 * integers[Y] ∩ integers[X]) ∘ X)",
    ];
    select(leaves.map(String::from).to_vec()).prop_recursive(2, 4, 2, |inner| {
        let wrappers =
            ["#^d", "(2 * #)", "span(#)", "vector_part(#)", "saturate(#)", "(H ↔ (H ↔ #))"];
        prop_oneof![
            (inner.clone(), select(wrappers.to_vec()))
                .prop_map(|(k, outer)| outer.replace('#', &k)),
            (inner.clone(), select(vec!["+", "∩"]), inner)
                .prop_map(|(k, o, l)| format!("({k} {o} {l})")),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24, rng_seed: RngSeed::Fixed(23), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn both_orders_give_the_same_output(data in data(), k in expression(), m in expression()) {
        let program = format!(
            "{data}let K = {k}\nlet M = {m}
            print [dim(K), lattice_rank(K), det2(K)]
            print K ⊆ M; print K == K + M; print is_full(M); print is_lattice(M); print is_space(M)
            print torsion(K, K ∩ M); print index(K + M, M); print invariants(K, 2 * K)
            print K; print babai(saturate(M), rows[X] {{ {} }})",
            "1/3 ".repeat(N)
        );
        let [planned, written] = ["planned", "written"].map(|order| on(&program, &["eval", "--order", order]));
        prop_assert!(planned.column("results", "value").len() >= 8, "{}", planned.stdout);
        prop_assert_eq!(planned.column("results", "value"), written.column("results", "value"));
        prop_assert_eq!(planned.column("diagnostics", "message"), written.column("diagnostics", "message"));
    }
}

/// A cycle of n vertices with chords, whose cycles have no short basis.
fn chords(n: usize) -> String {
    format!(
        "let n = {n}; set E
        let cuts = coboundary[E] {{ v_{{i}} -> v_{{i mod n + 1}} for i in 1..n; v_{{i}} -> v_{{7 * i mod n + 1}} for i in 1..n }}
        let code = (cuts^d ∩ integers[E]) + 2 * integers[E]\n"
    )
}

#[test]
fn a_question_needs_no_generators_that_are_past_the_limit() {
    let program = chords(2000) + "assert index(code, 2 * integers[E]) == 2^2001";
    let run = |order| on(&program, &["eval", "--max-cells", "60000", "--order", order]);
    assert_eq!(run("planned").column("results", "verdict"), ["holds"]);
    assert_eq!(run("written").column("diagnostics", "code"), ["lk::limit"]);
}

#[test]
fn a_failure_is_told_without_them_too() {
    let program =
        chords(2000) + "print index(2 * integers[E], code)\nassert code ⊆ 2 * integers[E]";
    let run = on(&program, &["eval", "--max-cells", "100000"]);
    assert_eq!(run.column("diagnostics", "code"), ["lk::precondition", "lk::assertion"]);
}

#[test]
fn a_line_has_a_route_with_the_laws_that_it_uses() {
    let program = chords(200) + "print det2(saturate(cuts))\nprint 1 + 1";
    let run = on(&program, &["plan", "--line", "4"]);
    assert_eq!(run.column("results", "kind"), ["route"]);
    let steps = run.json()["results"][0]["steps"].as_array().unwrap().clone();
    let laws: Vec<_> = steps.iter().map(|step| step["law"].as_str().unwrap()).collect();
    assert_eq!(laws, ["saturation", "integrality", "bordered Gram matrix"]);
    let plain = lk_in(ROOT, &["plan", "--line", "5", "-"], &program);
    assert_eq!(plain.stdout, "line 5: evaluated as written, with no elimination\n");
}

#[test]
fn a_session_computes_a_pending_value_when_it_is_asked_for() {
    let mut session = linkages::Session::new(linkages::Options::default());
    session.run(chords(200)).into_result().unwrap();
    let Some(linkages::Value::Linkage(code)) = session.get("code") else { panic!("no value") };
    assert_eq!(code.det2(), linkages::BigRational::from_integer(4.into()).pow(199));
}
