//! Runs statements, and reports what comes of each.

use super::Evaluator;
use super::evaluator::Failure;
use super::lifetimes::last_uses;
use super::verdicts::{Settings, Verdict, verdict};
use crate::check::{ExprId, Reported, Statement, StatementKind};
use crate::codes::Verified;
use crate::input::{Code, Diagnostic, Span};
use crate::linkage::IndexSet;
use crate::symbolic;
use crate::value::Value;

pub(crate) enum Event {
    /// Work on the statement here begins.
    Started(Span),
    Answer(Span, Answer, Notes),
    Diagnostic(Diagnostic),
}

/// What the functions that a statement called have said of their answers.
#[derive(Default)]
pub(crate) struct Notes {
    /// Their grounds, if explanations are asked for.
    pub grounds: Vec<String>,
    /// The worst outcome of checking a count by its dual.
    pub verified: Option<Verified>,
}

impl Notes {
    pub(super) fn add(&mut self, more: Notes) {
        self.grounds.extend(more.grounds);
        self.verified = self.verified.max(more.verified);
    }

    fn diagnostic(&self, span: Span) -> Option<Diagnostic> {
        let error = match self.verified? {
            Verified::Agrees => return None,
            Verified::OutOfReach => Diagnostic::error(
                Code::Limit,
                "the weights cannot be checked: the other of the code and its dual is too large",
                "the count stands; leave out --verify",
            ),
            Verified::Disagrees => Diagnostic::error(
                Code::Assertion,
                "the weights of the code and of its dual break MacWilliams's identity",
                "this is a fault in lk: please report it",
            ),
        };
        Some(error.label(span, "in this statement"))
    }
}

pub(crate) enum Answer {
    Value(Value),
    /// An abstract linkage: its simplified expression, and its sets with whether each has a size.
    Abstract(String, Vec<(IndexSet, bool)>),
    Claim(Verdict),
}

/// A failure ends its own statement and silences those that depend on it; the rest still run.
pub(crate) fn run(
    evaluator: &mut Evaluator,
    statements: &[Statement],
    settings: Settings,
    emit: &mut dyn FnMut(Event),
) {
    let (program, reported) = (evaluator.program, &mut Reported::default());
    evaluator.verifies = settings.verify;
    let mut ends = settings.is_last.then(|| last_uses(program, statements)).into_iter().flatten();
    for &Statement { kind, span } in statements {
        emit(Event::Started(span));
        let outcome = match kind {
            StatementKind::Define(name) if !program.is_abstract(name) => {
                evaluator.define(name).map(|()| None)
            }
            StatementKind::Define(_) | StatementKind::Assume(_) => Ok(None),
            StatementKind::Print(id) => print(evaluator, id).map(|outcome| Some((outcome, None))),
            StatementKind::Assert(id) => verdict(evaluator, id, span, settings)
                .map(|(verdict, diagnostic)| Some((Answer::Claim(verdict), diagnostic))),
        };
        let mut notes = std::mem::take(&mut evaluator.notes);
        notes.grounds.retain(|_| settings.explain);
        let unverified = notes.diagnostic(span);
        let diagnostic = match outcome {
            Ok(Some((outcome, diagnostic))) => {
                emit(Event::Answer(span, outcome, notes));
                diagnostic
            }
            Ok(None) => None,
            Err(failure) => failure,
        };
        let diagnostic = diagnostic.and_then(|found| program.loops.explain(found, reported));
        diagnostic
            .into_iter()
            .chain(unverified)
            .for_each(|diagnostic| emit(Event::Diagnostic(diagnostic)));
        ends.next().into_iter().flatten().for_each(|name| evaluator.forget(name));
    }
}

fn print(evaluator: &mut Evaluator, id: ExprId) -> Result<Answer, Failure> {
    let program = evaluator.program;
    if !program[id].is_abstract {
        let value = evaluator.evaluate(id)?;
        if let Value::Linkage(linkage) = &value {
            // Its printed form is computed here, where it can be stopped and limits apply.
            evaluator.guarded(id, |_| Ok((linkage.space_basis(), linkage.lattice_basis())))?;
        }
        return Ok(Answer::Value(value));
    }
    let sets = program[id]
        .ty
        .sets()
        .iter()
        .map(|&set| (program.sets[set].clone(), program.sets.size(set).is_some()));
    Ok(Answer::Abstract(symbolic::simplified(program, id), sets.collect()))
}
