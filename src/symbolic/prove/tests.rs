//! The checker accepts what the search finds, and rejects it once it is damaged.

use foldhash::HashSet;
use num_rational::BigRational;

use super::kernel::{
    Count, Grain, Line, Linear, Part, Partner, Problem, Proof, Replay, Square, Step, View,
};
use super::search::{Effort, Search};
use crate::check::{ExprId, Scope, StatementKind};
use crate::linkage::Linkage;
use crate::symbolic::oracle::{Instance, Oracle, Question};
use crate::value::Value;

/// For claims with nothing concrete in them.
struct Silent;

impl Oracle for Silent {
    fn concrete(&mut self, _: ExprId) -> Option<Value> {
        None
    }

    fn linkage_at(&mut self, _: ExprId, _: &Instance) -> Option<Linkage> {
        None
    }

    fn holds(&mut self, _: ExprId, _: &Instance) -> Option<bool> {
        None
    }
}

const DECLARATIONS: &str = "set S, P, Q; linkage K[S, P]; linkage M[S, P]; linkage L[P, Q]
    linkage V[S, P]: space; linkage N[S]";

fn problem(statements: &str) -> Problem {
    let program = Scope::checked(&format!("{DECLARATIONS}; {statements}")).program;
    let last = program.statements.last().unwrap();
    let StatementKind::Assert(claim) = last.kind else { panic!("no assertion") };
    let question =
        Question { program: &program, claim, premises: &program.premises_before(last.span) };
    Problem::read(question, &mut Silent, Grain::Sets, |_, _| {}).unwrap()
}

fn arguments(problem: &Problem) -> Vec<Vec<Line>> {
    let closed = HashSet::default();
    let mut search = Search::new(problem, &closed, Effort::Full);
    problem.obligations().iter().map(|obligation| search.meet(obligation).unwrap()).collect()
}

fn ratio(top: i32, bottom: i32) -> BigRational {
    BigRational::new(top.into(), bottom.into())
}

fn meets(problem: &Problem, lines: &[Line]) -> bool {
    Replay::meets(problem, &problem.obligations()[0], lines)
}

/// A true inclusion, and an edit that makes it false while its terms keep their numbers.
const NEIGHBOURS: [(&str, &str, &str); 8] = [
    ("assert (K ↔ L)^d ⊆ K^d ⇌ L^d", "⇌", "↔"),
    ("assert (K ∘ S)^d ⊆ K^d × S", "∘ S)^d ⊆ K^d ×", "× S)^d ⊆ K^d ×"),
    ("assert N[2 * S] ⊆ N", "2", "1/2"),
    ("assume K -> L; assert K ↔ (K ↔ L) ⊆ L", "K -> L", "L -> K"),
    ("assume K ⊆ M; assert M^d ⊆ K^d", "K ⊆ M;", "K ⊇ M;"),
    ("assert V ∩ V^d[2 * P] ⊆ zero[S, P]", "2", "-2"),
    ("assert V ∩ V^d ⊆ zero[S, P]", "V", "K"),
    ("assert full[S, P] ⊆ V + V^d", "V", "K"),
];

#[test]
fn a_proof_fits_no_false_claim() {
    for (statements, right, wrong) in NEIGHBOURS {
        let lines = arguments(&problem(statements));
        assert!(
            Proof::check(problem(statements), lines.clone(), Count::default()).is_some(),
            "{statements}"
        );
        assert!(
            Proof::check(problem(&statements.replace(right, wrong)), lines, Count::default())
                .is_none(),
            "{statements}"
        );
    }
}

#[test]
fn half_of_an_equality_is_no_proof() {
    let statements = "assert (K ↔ L)^d == K^d ⇌ L^d";
    let [first, second] = <[_; 2]>::try_from(arguments(&problem(statements))).unwrap();
    for damaged in [vec![first.clone()], vec![first.clone(), first.clone()], vec![second, first]] {
        assert!(Proof::check(problem(statements), damaged, Count::default()).is_none());
    }
}

/// Each way to spoil a step.
fn damaged(step: &Step) -> Vec<Step> {
    let turned = |view: &View| View { dual: !view.dual, ..*view };
    match step {
        Step::Take(view) => vec![Step::Take(turned(view))],
        Step::Unfold(_) | Step::Project(..) | Step::Frames { .. } => Vec::new(),
        Step::Fold(view, facts, vector) if vector.iter().any(|form| !form.is_zero()) => {
            let doubled = vector.iter().map(|form| form.times(&ratio(2, 1))).collect();
            vec![
                Step::Fold(turned(view), facts.clone(), vector.clone()),
                Step::Fold(*view, facts.clone(), doubled),
            ]
        }
        Step::Fold(view, facts, vector) => {
            vec![Step::Fold(*view, facts.clone(), vector[1..].to_vec())]
        }
        Step::Combine(view, terms) => {
            let doubled =
                terms.iter().map(|(fact, factor)| (*fact, factor * ratio(2, 1))).collect();
            let wrong = [Step::Combine(turned(view), terms.clone()), Step::Combine(*view, doubled)];
            wrong.into_iter().take(1 + usize::from(!terms.is_empty())).collect()
        }
        Step::Dualize(inclusion) => vec![Step::Dualize(inclusion + 1)],
        Step::Apply { inclusion, part, fact } => {
            vec![Step::Apply { inclusion: inclusion + 1, part: *part, fact: *fact }]
        }
        Step::Orthogonal(pairs, squares) => {
            let negated = pairs.iter().map(|(facts, factor)| (*facts, -factor)).collect();
            let negative =
                squares.iter().map(|square| Square { weight: -&square.weight, ..square.clone() });
            vec![
                Step::Orthogonal(negated, negative.collect()),
                Step::Orthogonal(Vec::new(), squares.clone()),
            ]
        }
        Step::Conclude(fact) => vec![Step::Conclude(fact + 1), Step::Conclude(0)],
    }
}

#[test]
fn a_damaged_or_missing_step_is_rejected() {
    for (statements, ..) in NEIGHBOURS {
        let problem = problem(statements);
        let lines = arguments(&problem).remove(0);
        for (i, line) in lines.iter().enumerate() {
            let [before, after] = [&lines[..i], &lines[i + 1..]];
            for step in damaged(&line.step) {
                let spoilt = [before, &[Line { step: step.clone(), ..*line }], after].concat();
                assert!(!meets(&problem, &spoilt), "{statements}: {step:?}");
            }
            let is_cited = !matches!(line.step, Step::Unfold(_) | Step::Apply { .. });
            assert!(
                !is_cited || !meets(&problem, &[before, after].concat()),
                "{statements}: {line:?}"
            );
        }
    }
}

/// The smaller side of the first goal, and a replay that has taken a vector of it.
fn begun(problem: &Problem) -> (View, Replay<'_>) {
    let obligation = &problem.obligations()[0];
    let (view, mut replay) = (obligation.goal.inclusion.smaller, Replay::new(problem, obligation));
    replay.apply(&Line { number: 0, step: Step::Take(view) }).unwrap();
    (view, replay)
}

#[test]
fn each_side_condition_is_checked() {
    let problem = problem("assert K ⊆ M");
    let k = begun(&problem).0;
    let accepts = |number, step| begun(&problem).1.apply(&Line { number, step }).is_some();
    let multiple = |part, factor| Step::Combine(View { part, ..k }, vec![(0, factor)]);
    assert!(accepts(2, multiple(Part::Whole, ratio(3, 1))));
    assert!(accepts(2, multiple(Part::Span, ratio(1, 2))));
    assert!(!accepts(2, multiple(Part::Whole, ratio(1, 2))));
    assert!(!accepts(2, multiple(Part::Vector, ratio(1, 1))));
    // Parameter 0 has the size of S, and parameter 1 that of P.
    let project = |ports: [usize; 2]| Step::Project(k, ports.map(Linear::of).to_vec());
    assert!(accepts(2, project([0, 1])));
    assert!(!accepts(2, project([1, 0])));
    assert!(!accepts(2, project([0, 7])));
    assert!(!accepts(1, project([0, 1])));
    assert!(!accepts(2, Step::Take(k)));
    assert!(!accepts(2, Step::Unfold(0)));
    assert!(!accepts(2, Step::Conclude(0)));
}

#[test]
fn frames_need_the_right_partners() {
    let accepts = |claim: &str, partners: &[(usize, bool)]| {
        let partners = partners.iter().map(|&(slot, negated)| Partner { slot, negated }).collect();
        let line = Line { number: 0, step: Step::Frames { dual: false, partners } };
        meets(&problem(&format!("assert {claim}")), &[line])
    };
    let duality = "(K ↔ L)^d ⊆ K^d ⇌ L^d";
    assert!(accepts(duality, &[(0, false), (1, false)]));
    assert!(!accepts(duality, &[(0, false), (1, true)]));
    assert!(!accepts(duality, &[(1, false), (0, false)]));
    assert!(!accepts(duality, &[(0, false), (2, false)]));
    assert!(!accepts(duality, &[(0, false)]));
    assert!(accepts("K^⊥ ⊆ K^d", &[(0, false)]));
    for wrong in ["K^d ⊆ K^⊥", "K ⊆ K^d", "K ⊆ M", "N ⊆ N[2 * S]", "K + M ⊆ K"] {
        assert!(!accepts(wrong, &[(0, false)]) && !accepts(wrong, &[]), "{wrong}");
    }
}
