//! Claims about dimension, volume and index: each rule, and random claims near the rules.

use linkages::Verdict;

use crate::generate::{Generator, OPEN, POSITIVE, SIZED};
use crate::{is_abstract, lines, program, session, verdicts};

/// True claims, after their premises, about any X and Y on the sets A and B. Every rule has one.
const LAWS: [&str; 24] = [
    "dim(X) == dim(X ∘ A) + dim(X × B)",
    "dim(vector_part(X)) == dim(vector_part(X ∘ A)) + dim(vector_part(X × B))",
    "dim(X + Y) + dim(X ∩ Y) == dim(X) + dim(Y)",
    "lattice_rank(X + Y) + lattice_rank(X ∩ Y) == lattice_rank(X) + lattice_rank(Y)",
    "dim(X) + dim(X^⊥) == dim(full[A, B])",
    "lattice_rank(X^d) == lattice_rank(X)",
    "dim(X[2 * A]) == dim(X)",
    "dim(X ∩ Y) <= dim(X)",
    "dim(X ∘ A) >= dim(X × A)",
    "dim(X) < dim(full[A, B]) + 1",
    "X ∩ Y == zero[A, B]; dim(X + Y) == dim(X) + dim(Y)",
    "is_lattice(X); lattice_rank(X) == dim(X)",
    "det2(X^d) == 1 / det2(X)",
    "det2(X[-A]) == det2(X)",
    "det2(3 * X) == 9^lattice_rank(X) * det2(X)",
    "det2(lattice_part(X)) == det2(X)",
    "det2(span(X)) == 1",
    "det2((X ∘ A) ⊕ (Y × B)) == det2(X ∘ A) * det2(Y × B)",
    "index(X, 2 * X) == 2^lattice_rank(X)",
    "index(X, 6 * X) == index(X, 2 * X) * index(X, 3 * X)",
    "is_full(X); is_lattice(X); det2(X) == det2(X ∘ A) * det2(X × B)",
    "is_full(X); is_lattice(X); index(X ∘ A, X × A) == index(X ∘ B, X × B)",
    "span(X) == span(Y); is_lattice(X); is_lattice(Y); index(X + Y, X) == index(Y, X ∩ Y)",
    "span(X) == span(Y); is_lattice(X); is_lattice(Y); det2(X + Y) <= det2(X)",
];

/// Edits that mostly make a law false.
const SLIPS: [(&str, &str); 16] = [
    ("∘", "×"),
    ("×", "∘"),
    ("∩", "+"),
    (" + ", " - "),
    ("^d", ""),
    ("^⊥", "^d"),
    ("dim", "lattice_rank"),
    ("lattice_rank", "dim"),
    ("X", "Y"),
    ("X", "X^d"),
    ("X", "X[2 * A]"),
    ("2", "4"),
    ("<=", ">="),
    ("==", "<"),
    ("is_full(X); ", ""),
    ("is_lattice(X); ", ""),
];

fn question(law: &str, x: &str, y: &str) -> (Vec<String>, String) {
    let mut claims = Vec::from_iter(law.split("; ").map(|own| own.replace('X', x).replace('Y', y)));
    let claim = claims.pop().unwrap();
    (claims, claim)
}

/// Checks a claim on instances that are built to meet its premises, and on random matrices. It
/// returns how many of the latter met them.
fn check(
    generator: &mut Generator,
    (sets, size): (&str, u32),
    premises: &[String],
    claim: &str,
    count: usize,
) -> usize {
    let disguised = program(sets, premises, &format!("({claim}) == (1 == 1)"));
    assert_eq!(verdicts(&disguised, Some(count)), [Verdict::Unrefuted], "{disguised}");
    let meets = |_: &usize| {
        let start = format!("{sets}\n{}{}", generator.values(size), lines("assert", premises));
        let is_met = verdicts(&start, None).iter().all(|verdict| *verdict == Verdict::Holds);
        if is_met {
            let whole = format!("{start}assert {claim}");
            assert_eq!(verdicts(&whole, None).last(), Some(&Verdict::Holds), "{whole}");
        }
        is_met
    };
    (0..4 * count).filter(meets).take(count).count()
}

fn is_proved(program: &str) -> bool {
    let outcomes = session(Some(0)).run(program).outcomes;
    outcomes.last().and_then(|outcome| outcome.verdict()) == Some(Verdict::Proved)
}

fn has_volumes(law: &str) -> bool {
    law.contains("det2") || law.contains("index")
}

#[test]
fn each_law_is_proved_and_holds_on_random_instances() {
    let mut generator = Generator::new(6, false);
    for law in LAWS {
        let (premises, claim) = question(law, "K", "M");
        assert!(is_proved(&program(OPEN, &premises, &claim)), "{law}");
        let choices = if has_volumes(law) { POSITIVE } else { &SIZED };
        let met = choices.iter().map(|&sets| check(&mut generator, sets, &premises, &claim, 12));
        assert!(met.sum::<usize>() > 0, "{law}");
    }
}

#[test]
fn no_volume_is_proved_under_a_form_that_is_not_positive() {
    for (sets, _) in &SIZED[POSITIVE.len()..] {
        for law in LAWS.into_iter().filter(|law| has_volumes(law)) {
            let (premises, claim) = question(law, "K", "M");
            assert!(!is_proved(&program(sets, &premises, &claim)), "{sets}: {law}");
        }
    }
}

#[test]
fn a_concrete_volume_is_taken_under_its_form() {
    let start = "set X = 2 gram {2 1; 1 2}; set Y = 2 gram 5; linkage N[X]: lattice
        assume N ⊆ integers[X]; assume is_full(N)";
    for (claim, right) in [
        ("det2(N) == ? * index(integers[X], N)^2", 3),
        ("det2(N ⊕ lattice[Y] {1 1}) == ? * det2(N)", 10),
        ("det2(N ⊕ lattice[Y] {1 1}^d) * ? == det2(N)", 10),
    ] {
        let proved = (1..=10).filter(|factor| {
            is_proved(&format!("{start}; assert {}", claim.replace('?', &factor.to_string())))
        });
        assert_eq!(Vec::from_iter(proved), [right], "{claim}");
    }
}

#[test]
fn a_short_proof_is_found_for_a_long_expression() {
    let start = "set S_{i} for i in 0..60; linkage K_{i}[S_{i-1}, S_{i}] for i in 1..60
        linkage A_{i}[S_0] for i in 1..60; let C = ↔(K_{i} for i in 1..60)";
    for claim in [
        "dim(C) + dim(C^⊥) == dim(full[S_0, S_60])",
        "det2(C) * det2(⇌(K_{i}^d for i in 1..60)) == 1",
        "dim(C ∘ S_0) <= dim(K_1 ∘ S_0)",
        "dim(+(A_{i} for i in 1..60)) <= +(dim(A_{i}) for i in 1..60)",
    ] {
        assert!(is_proved(&format!("{start}; assert {claim}")), "{claim}");
    }
}

/// How many claims were proved, as they stood and after a slip, and how many slips were not.
fn check_soundness(seed: u64, count: usize) -> [usize; 3] {
    let (mut generator, mut tally) = (Generator::new(seed, false), [0; 3]);
    for i in 0..count {
        let (mut law, sets) = (generator.pick(&LAWS).to_owned(), generator.pick(POSITIVE));
        let has_slip = i % 3 > 0;
        if has_slip {
            let slips = Vec::from_iter(SLIPS.into_iter().filter(|(right, _)| law.contains(right)));
            let (right, wrong) = generator.pick(&slips);
            let (place, _) = generator.pick(&Vec::from_iter(law.match_indices(right)));
            law.replace_range(place..place + right.len(), wrong);
        }
        generator.size = sets.0.contains("gram").then_some(sets.1);
        generator.choose_leaves();
        let [x, y] = [0; 2].map(|_| {
            let depth = generator.rng.u8(0..=1);
            generator.linkage(0b011, depth)
        });
        let (premises, claim) = question(&law, &x, &y);
        let declared = if generator.size.is_some() { sets.0 } else { OPEN };
        if !is_abstract(&premises, &claim) {
            continue;
        } else if is_proved(&program(declared, &premises, &claim)) {
            check(&mut generator, sets, &premises, &claim, 8);
            tally[usize::from(has_slip)] += 1;
        } else {
            tally[2] += usize::from(has_slip);
        }
    }
    tally
}

#[test]
fn proved_claims_about_numbers_hold_wherever_their_assumptions_do() {
    let tally = check_soundness(7, 150);
    assert!(tally.iter().all(|&count| count >= 15), "{tally:?}");
}

#[test]
#[ignore = "takes minutes"]
fn proved_claims_about_numbers_hold_in_a_long_run() {
    println!("proved, proved after a slip, and not: {:?}", check_soundness(8, 2000));
}
