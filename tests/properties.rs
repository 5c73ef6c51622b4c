//! Properties of the language, on seeded random programs.
#![cfg(feature = "cli")]

mod common;

use common::generate::{Generator, abstract_leaves};
use common::{ROOT, Run, lk_in, on};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::Value;

fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1907_08675);
    ProptestConfig {
        cases,
        rng_seed,
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    }
}

fn eval(program: &str, flags: &[&str]) -> Run {
    let run = on(program, &[&["eval", "--allow-null"], flags].concat());
    assert!(run.status < 2, "{program}\n{}", run.stdout);
    run
}

fn results(run: &Run) -> [Vec<Value>; 2] {
    [run.column("results", "value"), run.column("results", "verdict")]
}

fn text_of(command: &[&str], program: &str) -> String {
    let run = lk_in(ROOT, &[command, &["--allow-null", "-"]].concat(), program);
    assert_eq!(run.status, 0, "{program}\n{}", run.stderr);
    run.stdout
}

/// The verdicts on `claims`. Each counterexample is replayed, and fails at its last line only.
fn verdicts(declarations: &str, claims: &[String]) -> Vec<Value> {
    let run =
        eval(&format!("{declarations}assert {}", claims.join("\nassert ")), &["--trials", "40"]);
    for program in run.column("results", "counterexample").iter().filter_map(Value::as_str) {
        let replayed = eval(program, &[]).column("results", "verdict");
        assert_eq!(
            replayed.iter().position(|verdict| verdict == "fails"),
            Some(replayed.len() - 1),
            "{program}"
        );
    }
    run.column("results", "verdict")
}

#[test]
fn rewritings_are_proved_and_proved_claims_hold() {
    let mut generator = Generator { slip: 0.25, ..Generator::new(1) };
    let mut claim = |_| {
        generator.slipped = false;
        let sets = generator.sets();
        let (left, right) = generator.pair(sets, 3);
        (format!("{left} {} {right}", generator.pick(&["==", "==", "⊆", "⊇"])), generator.slipped)
    };
    let (claims, slipped): (Vec<_>, Vec<_>) = (0..200).map(&mut claim).unzip();
    let verdicts = verdicts(&abstract_leaves(), &claims);
    let mut proved = String::new();
    for ((claim, slipped), verdict) in claims.iter().zip(&slipped).zip(&verdicts) {
        assert!(*slipped || verdict == "proved", "{claim}: {verdict}");
        proved.extend((verdict == "proved").then(|| format!("assert {claim}\n")));
    }
    let near_misses = |word: &str| {
        verdicts.iter().zip(&slipped).filter(|(v, slipped)| **slipped && *v == word).count()
    };
    assert!(near_misses("refuted") >= 20 && near_misses("proved") >= 20);
    for _ in 0..12 {
        let run = eval(&(generator.concrete_leaves() + &proved), &[]);
        assert_eq!(run.status, 0, "{:?}", run.column("diagnostics", "labels"));
    }
}

#[test]
fn claims_proved_under_assumptions_hold_wherever_those_do() {
    let mut generator = Generator::new(2);
    let mut proved = 0;
    for round in 0..12 {
        let [k, l, m] = [(); 3].map(|()| generator.pick(&["", "", ": space", ": lattice"]));
        let mut declarations =
            format!("set S, P, Q\nlinkage K[S, P]{k}\nlinkage L[P, Q]{l}\nlinkage M[P, Q]{m}\n");
        declarations += [
            "assume K -> L\n",
            "assume K -> L; assume L -> K\n",
            "assume K -> L; assume L -> M on P\n",
        ][round % 3];
        let mut claim = |_| {
            let templates = [
                "K1 ↔ (K2 ↔ X) == Y",
                "K1 ⇌ (K2 ⇌ X) ⊆ Y",
                "K1 -> X",
                "X -> K1",
                "K1 × P ⊆ Y × P",
                "K1 -> X + Y",
            ];
            let mut claim = generator.pick(&templates).to_owned();
            let dual = generator.pick(&["", "^d"]);
            for (hole, options) in [
                ("K1", ["K", "K", "K[2 * P]"]),
                ("K2", ["K", "K", "(2 * K)"]),
                ("X", ["L", "L", "M"]),
                ("Y", ["L", "L", "span(M)"]),
            ] {
                claim = claim.replace(hole, &format!("{}{dual}", generator.pick(&options)));
            }
            claim
        };
        let claims: Vec<_> = (0..15).map(&mut claim).collect();
        let verdicts = verdicts(&declarations, &claims);
        // The prover does not take a comparison with a concrete claim, so these are searched.
        let disguised = claims.iter().zip(verdicts).filter(|(_, verdict)| verdict == "proved");
        let disguised: String =
            disguised.map(|(claim, _)| format!("assert ({claim}) == (1 == 1)\n")).collect();
        let searched = eval(&(declarations + &disguised), &["--trials", "60"]);
        assert!(
            searched.column("results", "trials").iter().all(|trials| trials.as_u64() >= Some(30)),
            "{}",
            searched.stdout
        );
        proved += disguised.lines().count();
    }
    assert!(proved >= 30, "{proved}");
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn printed_values_parse_back(seed: u64) {
        let mut generator = Generator::new(seed);
        let (leaves, sets) = (generator.concrete_leaves(), generator.sets());
        let expression = generator.pair(sets, 2).0;
        let printed = text_of(&["eval"], &format!("{leaves}print {expression}"));
        prop_assert_eq!(eval(&format!("{leaves}assert {expression} == {printed}"), &[]).status, 0);
        prop_assert_eq!(text_of(&["eval"], &format!("{leaves}print {printed}")), printed);
    }

    #[test]
    fn brackets_and_order_do_not_change_values(seed: u64) {
        let program = Generator::new(seed).program();
        prop_assert_eq!(results(&eval(&program, &[])), results(&eval(&program, &["--order", "written"])));
    }

    #[test]
    fn the_dual_program_prints_the_duals(seed: u64) {
        let program = Generator { slip: 0.2, ..Generator::new(seed) }.program();
        let dualize = |line: &str| line.strip_prefix("print ").map_or(format!("{line}\n"), |value| format!("print ({value})^d\n"));
        let expected = results(&eval(&program.lines().map(dualize).collect::<String>(), &[]));
        let dual = text_of(&["dual", "--ascii"], &program);
        prop_assert!(dual.is_ascii());
        prop_assert_eq!(results(&eval(&dual, &[])), expected);
    }

    #[test]
    fn formatting_is_idempotent_and_keeps_meaning_and_comments(seed: u64) {
        let mut generator = Generator::new(seed);
        let (mut program, mut in_braces) = (String::new(), false);
        for c in generator.program().chars() {
            in_braces = (in_braces || c == '{') && (c != '}' || program.ends_with("# a comment "));
            match c {
                ' ' if !in_braces => program += generator.pick(&[" ", " ", " ", " ", "\t ", "\n", "\r\n\n\n", " # ↔ noted\n"]),
                _ => program.push(c),
            }
        }
        let command = generator.pick(&[&["fmt"][..], &["fmt", "--ascii"], &["fmt", "--unicode"]]);
        let formatted = text_of(command, &program);
        prop_assert_eq!(&text_of(command, &formatted), &formatted);
        prop_assert_eq!(results(&eval(&formatted, &[])), results(&eval(&program, &[])));
        let comments = |text: &str| text.lines().filter_map(|line| Some(line[line.find('#')?..].to_owned())).collect::<Vec<_>>();
        prop_assert_eq!(comments(&formatted), comments(&program));
    }
}
