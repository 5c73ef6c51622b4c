//! The verdict on an assertion, and the diagnostic that goes with it.

use super::evaluator::Failure;
use super::reread::reread;
use super::{Evaluator, Values};
use crate::check::{ExprId, ExprKind, Options, StatementKind};
use crate::input::{Code, Diagnostic, Severity, Span, count};
use crate::symbolic::{self, Explanation, Finding, Instance, Question, Trials};
use crate::value::{Truth, Witness};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    /// An unrefuted claim counts as a failure.
    pub strict: bool,
    /// Proofs are written out.
    pub explain: bool,
    /// Counts are checked by their duals.
    pub verify: bool,
    pub trials: Trials,
    /// No text follows, so a value can be freed after its last use.
    pub is_last: bool,
}

/// A claim that held on fewer instances than this, for want of ones that meet the assumptions, has
/// hardly been tried.
const FEW_INSTANCES: usize = 10;

pub(crate) enum Verdict {
    Holds,
    Fails(Option<Witness>),
    /// It is empty unless it was asked for.
    Proved(Explanation),
    Refuted {
        counterexample: String,
        witness: Option<Witness>,
    },
    Unrefuted {
        trials: usize,
    },
}

impl Verdict {
    pub fn word(&self) -> &'static str {
        match self {
            Verdict::Holds => "holds",
            Verdict::Fails(_) => "fails",
            Verdict::Proved(_) => "proved",
            Verdict::Refuted { .. } => "refuted",
            Verdict::Unrefuted { .. } => "unrefuted",
        }
    }
}

type Decision = (Verdict, Option<Diagnostic>);

/// Decides the claim of the statement at `place`.
pub(super) fn verdict(
    evaluator: &mut Evaluator,
    claim: ExprId,
    place: Span,
    settings: Settings,
) -> Result<Decision, Failure> {
    if evaluator.program[claim].is_abstract {
        identity(evaluator, claim, place, settings)
    } else {
        assert(evaluator, claim)
    }
}

fn assert(evaluator: &mut Evaluator, claim: ExprId) -> Result<Decision, Failure> {
    let value = evaluator.evaluate(claim)?;
    let truth = value.truth();
    if truth.holds {
        return Ok((Verdict::Holds, None));
    }
    let witness = truth.witness.as_ref().map(|witness| format!("witness: {}", witness.sentence()));
    let help =
        witness.or(truth.remark.clone()).unwrap_or_else(|| match evaluator.program[claim].kind {
            ExprKind::Not(_) => "the claim after `not` holds".into(),
            _ => "`print` its parts to see why; if this is expected, write `assert not …`".into(),
        });
    let error =
        against(truth, "this claim fails", help).label(evaluator.program[claim].span, "false");
    Ok((Verdict::Fails(truth.witness.clone()), Some(error)))
}

fn against(truth: &Truth, message: &str, help: String) -> Diagnostic {
    let witness = truth.witness.as_ref().map(|witness| Box::new(witness.vector.clone()));
    Diagnostic { witness, ..Diagnostic::error(Code::Assertion, message, help) }
}

fn identity(
    evaluator: &mut Evaluator,
    claim: ExprId,
    place: Span,
    settings: Settings,
) -> Result<Decision, Failure> {
    let program = evaluator.program;
    let premises = &program.premises_before(place);
    let question = Question { program, claim, premises };
    // A concrete part that has no value is an error of its own, whatever the rest may be.
    for &root in premises.iter().chain([&claim]) {
        let parts = program.walk(root, |name| program.is_abstract(name));
        let operands =
            parts.filter(|&id| program[id].is_abstract).flat_map(|id| program[id].kind.operands());
        for id in operands.filter(|&id| !program[id].is_abstract) {
            evaluator.evaluate(id)?;
        }
    }
    let unrefuted = |trials, message: &str, help: &str| {
        let severity = if settings.strict { Severity::Error } else { Severity::Warning };
        let warning = Diagnostic::error(Code::Assertion, message, help).severity(severity);
        let warning = warning.label(program[claim].span, "neither proved nor refuted");
        (Verdict::Unrefuted { trials }, Some(warning))
    };
    Ok(match symbolic::decide(question, settings.trials, evaluator) {
        Finding::Proved(proof) => {
            let proof =
                if settings.explain { proof.explained(program) } else { Explanation::default() };
            (Verdict::Proved(proof), vacuity(evaluator, question, settings.trials.seed))
        }
        Finding::Rejected => {
            let message = "a proof was found, but the checker rejects it";
            let help = "this is a fault in lk: please report it";
            unrefuted(0, message, help)
        }
        Finding::Refuted { instance, repair } => {
            let message = "a counterexample was found, but its text does not replay";
            let help = "if it is within the limits, this is a fault in lk: please report it";
            refuted(evaluator, question, &instance, repair)?
                .unwrap_or_else(|| unrefuted(0, message, help))
        }
        Finding::Undefined(instance) => {
            let everywhere = |error: Diagnostic| Diagnostic {
                message: format!("at every instance tried, {}", error.message),
                ..error
            };
            return Err(evaluator.truth_at(claim, &instance).err().flatten().map(everywhere));
        }
        Finding::Unrefuted { trials }
            if !premises.is_empty()
                && trials < settings.trials.count.unwrap_or(usize::MAX).clamp(1, FEW_INSTANCES) =>
        {
            let message = match trials {
                0 => {
                    "no instance that meets the assumptions was found, so this claim was not tried"
                        .to_owned()
                }
                _ => format!(
                    "only {} met the assumptions, so this claim was hardly tried",
                    count(trials, "instance")
                ),
            };
            let help = "the assumptions may contradict each other; if not, search further with --trials N or --seed N";
            unrefuted(trials, &message, help)
        }
        Finding::Unrefuted { trials } => {
            let message = format!(
                "this claim held on {}, which is no proof",
                count(trials, "random instance")
            );
            let help = "the prover found no argument, so it may still be false; search further with --trials N or --seed N";
            unrefuted(trials, &message, help)
        }
    })
}

/// Assumptions that contradict each other prove any claim, so some instance should meet them.
fn vacuity(evaluator: &mut Evaluator, question: Question, seed: u64) -> Option<Diagnostic> {
    let program = question.program;
    let mut groups = symbolic::premise_groups(question).into_iter();
    let unmet = groups.find(|group| {
        let known = evaluator.met.get(group).copied();
        let is_met = known.unwrap_or_else(|| symbolic::can_meet(program, group, seed, evaluator));
        evaluator.met.insert(group.clone(), is_met);
        !is_met
    })?;
    let message = "no instance that meets the assumptions was found, so this proof may be vacuous";
    let help = "assumptions that contradict each other prove every claim: check that some linkages meet them";
    let warning = Diagnostic::error(Code::Precondition, message, help).severity(Severity::Warning);
    let warning = warning.label(program[question.claim].span, "proved from the assumptions");
    Some(unmet.iter().take(5).fold(warning, |all, &id| all.label(program[id].span, "assumed")))
}

/// The only source of the verdict `refuted`. It is `None` unless the counterexample replays.
fn refuted(
    evaluator: &mut Evaluator,
    question: Question,
    instance: &Instance,
    repair: Option<String>,
) -> Result<Option<Decision>, Failure> {
    let truth = evaluator.truth_at(question.claim, instance)?;
    let why = truth.witness.as_ref().map(Witness::sentence).or(truth.remark.clone());
    let counterexample = symbolic::counterexample(question, instance, why.as_deref());
    if !replays(evaluator, &counterexample, question.premises.len()) {
        return Ok(None);
    }
    let mut help = match why {
        Some(why) => format!("a witness in the counterexample: {why}"),
        None => "the counterexample is a program in which it fails".into(),
    };
    help.extend(repair.map(|claim| format!("\nwith one change it is provable: {claim}")));
    let error = against(&truth, "this claim is refuted", help)
        .label(question.program[question.claim].span, "not true of all linkages");
    Ok(Some((Verdict::Refuted { counterexample, witness: truth.witness }, Some(error))))
}

/// Whether `text` is a concrete program in which this many premises hold, and then a claim fails.
fn replays(like: &Evaluator, text: &str, premises: usize) -> bool {
    // The claim has passed the regularity rules, under whatever options were given.
    let options = Options { allow_null: true, limits: like.limits, ..Options::DEFAULT };
    let Ok(program) = reread(text, options) else { return false };
    let mut values = Values::default();
    let mut evaluator = Evaluator::new(&program, &mut values, like.order, like.limits);
    let truths = program.statements.iter().filter_map(|statement| {
        let StatementKind::Assert(claim) = statement.kind else { return None };
        let value = (!program[claim].is_abstract).then(|| evaluator.evaluate(claim).ok());
        Some(value.flatten().map(|value| value.truth().holds))
    });
    truths.eq(std::iter::repeat_n(Some(true), premises).chain([Some(false)]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::Program;
    use crate::eval::Order;
    use crate::input::Limits;

    #[test]
    fn a_counterexample_replays_only_if_its_premises_hold_and_its_claim_fails() {
        let (program, mut values) = (Program::default(), Values::default());
        let like = Evaluator::new(&program, &mut values, Order::Planned, Limits::DEFAULT);
        let good = "set S = 1; let K = lattice[S] {2}; assert is_full(K); assert K == K^d";
        assert!(replays(&like, good, 1));
        assert!(!replays(&like, good, 2));
        for (right, wrong) in [
            ("{2}", "{1}"),
            ("is_full", "is_space"),
            ("{2}", "{2 3}"),
            ("^d", "^"),
            ("let K = lattice[S] {2}", "linkage K[S]"),
            ("K == K^d", "index(K, zero[S]) == 1"),
        ] {
            assert!(!replays(&like, &good.replace(right, wrong), 1), "{wrong}");
        }
    }
}
