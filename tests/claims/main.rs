//! The prover and the search for counterexamples, on seeded random claims.
#![cfg(feature = "language")]

mod generate;
mod numbers;

use generate::{Generator, INDEFINITE, OPEN, SIZED, declarations};
use linkages::{Alphabet, Options, Session, Verdict};

fn session(trials: Option<usize>) -> Session {
    let mut options = Options::default();
    (options.allow_null, options.trials) = (true, trials);
    Session::new(options)
}

fn verdicts(program: &str, trials: Option<usize>) -> Vec<Verdict> {
    let run = session(trials).run(program);
    for diagnostic in &run.diagnostics {
        let is_expected =
            diagnostic.code() == "lk::assertion" && !diagnostic.message().contains("replay");
        // Random assumptions often contradict each other.
        let is_expected = is_expected || diagnostic.message().contains("may be vacuous");
        assert!(
            is_expected || diagnostic.code() == "lk::overused_set",
            "{program}\n{}",
            diagnostic.render(false)
        );
    }
    run.outcomes.iter().filter_map(|outcome| outcome.verdict()).collect()
}

fn dual(program: &str) -> String {
    session(None).load(program).unwrap().dual(Alphabet::Unicode).unwrap()
}

/// Some premises, and a claim about the same linkages.
fn question(generator: &mut Generator, premises: usize) -> (Vec<String>, String) {
    generator.choose_leaves();
    let mut claim = |most| {
        let depth = generator.rng.u8(0..=most);
        generator.claim(depth + u8::from(most > 1))
    };
    ((0..premises).map(|_| claim(1)).collect(), claim(2))
}

fn lines(keyword: &str, claims: &[String]) -> String {
    claims.iter().map(|claim| format!("{keyword} {claim}\n")).collect()
}

fn program(sets: &str, premises: &[String], claim: &str) -> String {
    format!("{}{}assert {claim}", declarations(sets), lines("assume", premises))
}

#[test]
fn the_fragment_without_mixed_duals_is_decided_with_no_sampling() {
    let (mut generator, mut proved) = (Generator::new(1, true), 0);
    for _ in 0..250 {
        let (_, claim) = question(&mut generator, 0);
        let verdict = verdicts(&program(OPEN, &[], &claim), Some(0))[0];
        assert_ne!(verdict, Verdict::Unrefuted, "{claim}");
        proved += usize::from(verdict == Verdict::Proved);
    }
    assert!((40..210).contains(&proved), "{proved}");
}

#[test]
fn a_claim_and_its_dual_have_one_verdict() {
    let mut generator = Generator::new(2, false);
    for i in 0..80 {
        let (premises, claim) = question(&mut generator, i % 4 / 3);
        let program = program(OPEN, &premises, &claim);
        assert_eq!(verdicts(&program, Some(30)), verdicts(&dual(&program), Some(30)), "{program}");
    }
}

/// Checks each proved claim on random matrices, and on instances that are built to meet its
/// premises. It returns how many were proved, and how often random matrices met some premises.
fn check_soundness(seed: u64, count: usize) -> (usize, usize) {
    let (mut generator, mut proved, mut met) = (Generator::new(seed, false), 0, 0);
    for i in 0..count {
        let (sets, size) = generator.pick(&SIZED);
        // A set with no size has the usual form.
        generator.size = (sets.contains("gram") || generator.rng.u8(0..3) == 0).then_some(size);
        let declared = if generator.size.is_some() { sets } else { OPEN };
        let (mut premises, mut claim) = question(&mut generator, i % 3);
        if i % 10 == 9 {
            claim = format!("({}) == ({claim})", generator.claim(1));
        }
        if INDEFINITE.contains(&(sets, size)) {
            // A lattice part need not exist there.
            for text in premises.iter_mut().chain([&mut claim]) {
                *text = text.replace("lattice_part", "span");
            }
        }
        if declared != OPEN && !is_abstract(&premises, &claim) {
            continue;
        }
        let program = program(declared, &premises, &claim);
        if verdicts(&program, Some(0)) != [Verdict::Proved] {
            continue;
        }
        proved += 1;
        // No proof reaches a comparison with a concrete claim, so this one is only searched.
        let disguised = self::program(declared, &premises, &format!("({claim}) == (1 == 1)"));
        assert_eq!(verdicts(&disguised, Some(25)), [Verdict::Unrefuted], "{program}");
        for _ in 0..6 {
            let concrete = format!(
                "{sets}\n{}{}assert {claim}",
                generator.values(size),
                lines("assert", &premises)
            );
            let verdicts = verdicts(&concrete, None);
            let (verdict, assumed) = verdicts.split_last().unwrap();
            if assumed.iter().all(|verdict| *verdict == Verdict::Holds) {
                assert_eq!(*verdict, Verdict::Holds, "{concrete}");
                met += usize::from(!assumed.is_empty());
            }
        }
    }
    (proved, met)
}

fn is_abstract(premises: &[String], claim: &str) -> bool {
    let has_leaf = |text: &str| generate::LEAVES.iter().any(|(name, ..)| text.contains(name));
    premises.iter().all(|premise| has_leaf(premise)) && has_leaf(claim)
}

#[test]
fn proved_claims_hold_wherever_their_assumptions_do() {
    let (proved, met) = check_soundness(3, 150);
    assert!(proved >= 40 && met >= 40, "{proved} {met}");
}

#[test]
#[ignore = "takes minutes"]
fn proved_claims_hold_in_a_long_run() {
    println!("proved, and premises met: {:?}", check_soundness(4, 3000));
}

/// Prints the share of each verdict, and the claims that are unrefuted or differ from their duals.
#[test]
#[ignore = "takes minutes"]
fn few_claims_are_unrefuted() {
    for (premises, count) in [(0, 3000), (1, 500)] {
        let (mut generator, mut tally, mut differing) = (Generator::new(5, false), [0; 3], 0);
        for _ in 0..count {
            let (premises, claim) = question(&mut generator, premises);
            let program = program(OPEN, &premises, &claim);
            let verdict = verdicts(&program, None)[0];
            tally[usize::from(verdict != Verdict::Proved)
                + usize::from(verdict == Verdict::Unrefuted)] += 1;
            let differs = verdicts(&dual(&program), None) != [verdict];
            differing += usize::from(differs);
            if differs || verdict == Verdict::Unrefuted {
                println!(
                    "{verdict:?}, dual differs {differs}: {}assert {claim}",
                    lines("assume", &premises).replace('\n', "; ")
                );
            }
        }
        println!(
            "{premises} premises: proved, refuted, unrefuted {tally:?}; duals differ {differing}"
        );
        assert!(premises > 0 || (1000 * tally[2] < 3 * count && differing == 0));
    }
}
