//! Runs statements, and reports what comes of each.

use super::evaluator::Failure;
use super::{Evaluator, Truth, Value, Witness};
use crate::IndexSet;
use crate::check::{ExprId, ExprKind, Statement, StatementKind};
use crate::input::{Code, Diagnostic, Severity, Span, count};
use crate::symbolic::{self, Finding, Trials};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    /// An unrefuted claim counts as a failure.
    pub strict: bool,
    /// Proofs are written out.
    pub explain: bool,
    pub trials: Trials,
}

pub(crate) enum Event {
    /// Work on the statement here begins.
    Started(Span),
    Outcome(Span, Outcome),
    Diagnostic(Diagnostic),
}

pub(crate) enum Outcome {
    Value(Value),
    /// An abstract linkage: its simplified expression, and its sets with whether each has a size.
    Abstract(String, Vec<(IndexSet, bool)>),
    Claim(Verdict),
}

pub(crate) enum Verdict {
    Holds,
    Fails(Option<Witness>),
    /// The steps of the argument, if they were asked for.
    Proved(Vec<String>),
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

/// A failure ends its own statement and silences those that depend on it; the rest still run.
pub(crate) fn run(
    evaluator: &mut Evaluator,
    statements: &[Statement],
    settings: Settings,
    emit: &mut dyn FnMut(Event),
) {
    let program = evaluator.program;
    for &Statement { kind, span } in statements {
        emit(Event::Started(span));
        let outcome = match kind {
            StatementKind::Define(name) if !program.is_abstract(name) => {
                evaluator.define(name).map(|()| None)
            }
            StatementKind::Define(_) | StatementKind::Assume(_) => Ok(None),
            StatementKind::Print(id) => print(evaluator, id).map(|outcome| Some((outcome, None))),
            StatementKind::Assert(id) => {
                let decided = if program[id].is_abstract {
                    identity(evaluator, id, span, settings)
                } else {
                    assert(evaluator, id)
                };
                decided.map(|(verdict, diagnostic)| Some((Outcome::Claim(verdict), diagnostic)))
            }
        };
        let diagnostic = match outcome {
            Ok(Some((outcome, diagnostic))) => {
                emit(Event::Outcome(span, outcome));
                diagnostic
            }
            Ok(None) => None,
            Err(failure) => failure,
        };
        diagnostic.into_iter().for_each(|diagnostic| emit(Event::Diagnostic(diagnostic)));
    }
}

fn print(evaluator: &mut Evaluator, id: ExprId) -> Result<Outcome, Failure> {
    let program = evaluator.program;
    if !program[id].is_abstract {
        return evaluator.evaluate(id).map(Outcome::Value);
    }
    let sets = program[id]
        .ty
        .sets()
        .iter()
        .map(|&set| (program.sets[set].clone(), program.sets.size(set).is_some()));
    Ok(Outcome::Abstract(symbolic::simplified(program, id), sets.collect()))
}

type Decision = (Verdict, Option<Diagnostic>);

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
    // A concrete part that has no value is an error of its own, whatever the rest may be.
    let parts =
        program.walk(claim, |name| program.is_abstract(name)).filter(|&id| program[id].is_abstract);
    for id in
        parts.flat_map(|id| program[id].kind.operands()).filter(|&id| !program[id].is_abstract)
    {
        evaluator.evaluate(id)?;
    }
    let (assumptions, span) = (program.assumptions_before(place), program[claim].span);
    Ok(match symbolic::decide(program, claim, assumptions, settings.trials, evaluator) {
        Finding::Proved(proof) => (
            Verdict::Proved(if settings.explain {
                proof.steps(program, claim)
            } else {
                Vec::new()
            }),
            None,
        ),
        Finding::Refuted { instance, repair } => {
            let truth = evaluator.truth_at(claim, &instance)?;
            let why = truth.witness.as_ref().map(Witness::sentence).or(truth.remark.clone());
            let counterexample =
                symbolic::counterexample(program, claim, assumptions, &instance, why.as_deref());
            let help = [
                Some(
                    why.map_or("the counterexample is a program in which it fails".into(), |why| {
                        format!("a witness in the counterexample: {why}")
                    }),
                ),
                repair.map(|claim| format!("with one change it is provable: {claim}")),
            ];
            let help = help.into_iter().flatten().collect::<Vec<_>>().join("\n");
            let error = against(&truth, "this claim is refuted", help)
                .label(span, "not true of all linkages");
            (Verdict::Refuted { counterexample, witness: truth.witness }, Some(error))
        }
        Finding::Undefined(instance) => {
            let everywhere = |error: Diagnostic| Diagnostic {
                message: format!("at every instance tried, {}", error.message),
                ..error
            };
            return Err(evaluator.truth_at(claim, &instance).err().flatten().map(everywhere));
        }
        Finding::Unrefuted { trials } => {
            let message = format!(
                "this claim held on {}, which is no proof",
                count(trials, "random instance")
            );
            let help = "the prover found no argument, so it may still be false; search further with --trials N or --seed N";
            let severity = if settings.strict { Severity::Error } else { Severity::Warning };
            let warning = Diagnostic::error(Code::Assertion, message, help).severity(severity);
            (Verdict::Unrefuted { trials }, Some(warning.label(span, "neither proved nor refuted")))
        }
    })
}
