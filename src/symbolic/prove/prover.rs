//! Reads a claim, searches for its proof, and has that checked.

use foldhash::HashSet;

use super::count::{Survey, count};
use super::kernel::{Count, Grain, Problem, Proof, TermId, Terms, View};
use super::search::{Effort, Model, Opening, Search, by_frames};
use crate::check::{ExprKind, SetId};
use crate::symbolic::oracle::{Oracle, Question};

/// One reading of a claim, and where the attempts on it stopped.
pub(crate) struct Failure {
    pub problem: Problem,
    pub models: Vec<Model>,
}

/// Why there is no proof.
pub(crate) enum Unproved {
    /// No proof can reach the claim at this grain.
    OutOfReach,
    Stuck(Box<Failure>),
    /// The checker does not accept what the search has found, which is a fault in one of them.
    Rejected,
}

pub(crate) fn prove(
    question: Question,
    grain: Grain,
    effort: Effort,
    oracle: &mut dyn Oracle,
) -> Result<Proof, Unproved> {
    let (mut survey, widenings) = (None, if effort == Effort::Full { 2 } else { 0 });
    let problem = Problem::read(question, oracle, grain, |reader, comparison| {
        survey = Some(Survey::of(reader, comparison, question.premises, widenings));
    });
    let problem = problem.ok_or(Unproved::OutOfReach)?;
    let closed = closed(&problem);
    let mut search = Search::new(&problem, &closed, effort);
    let (mut arguments, mut failed) = (Vec::new(), 0);
    let has_matrices = effort == Effort::Full && problem.terms().has_values();
    // A later inclusion may be the false one, and leave the model that shows it.
    for obligation in problem.obligations() {
        let framed = || (has_matrices && failed == 0).then(|| by_frames(&problem, obligation))?;
        match search.meet(obligation).or_else(framed) {
            Some(lines) => arguments.push(lines),
            None => (failed, search.effort) = (failed + 1, Effort::Slight),
        }
        if failed > if effort == Effort::Full { 3 } else { 0 } {
            break;
        }
    }
    let models = search.models;
    if failed > 0 {
        return Err(Unproved::Stuck(Box::new(Failure { problem, models })));
    }
    let count = match &survey {
        Some(survey) => count(&problem, survey, effort).ok_or(Unproved::OutOfReach)?,
        None => Count::default(),
    };
    let proof = Proof::check(problem, arguments, count);
    // In a test this must not pass for a claim that merely has no proof.
    debug_assert!(proof.is_some(), "the checker rejects a proof that the search has found");
    proof.ok_or(Unproved::Rejected)
}

/// Whether something in the claim or its premises tells the columns of a set apart.
pub(crate) fn needs_columns(Question { program, claim, premises }: Question) -> bool {
    let parts = premises.iter().chain([&claim]).flat_map(|&root| program.walk(root, |_| true));
    let has_form = |&set: &SetId| program.sets[set].form().is_some();
    parts.map(|id| &program[id]).any(|expr| match &expr.kind {
        ExprKind::Partition(..) => true,
        ExprKind::Constant(_) | ExprKind::Identity(..) if expr.ty.sets().iter().any(has_form) => {
            true
        }
        ExprKind::Constant(_) | ExprKind::Name(_) => false,
        _ if expr.is_abstract || !expr.ty.is_linkage() => false,
        ExprKind::Call { .. } => true,
        other => !other.operands().into_iter().any(|id| program[id].ty.is_linkage()),
    })
}

/// Where a side is too large to open, the terms that are on both sides stay leaves.
fn closed(problem: &Problem) -> HashSet<TermId> {
    let (terms, mut closed) = (problem.terms(), HashSet::default());
    for goal in problem.obligations().iter().map(|obligation| obligation.goal.inclusion) {
        let opening = Opening { terms, closed: &closed };
        if !opening.fits(goal.smaller) || !opening.fits(goal.larger) {
            let (left, right) = (below(terms, goal.smaller), below(terms, goal.larger));
            closed.extend(left.intersection(&right));
        }
    }
    closed
}

/// The terms with operands that a view is made of.
fn below(terms: &Terms, view: View) -> HashSet<TermId> {
    let (mut pending, mut seen) = (vec![view], HashSet::default());
    while let Some(view) = pending.pop() {
        if !terms.operands(view).is_empty() && seen.insert(view.term) {
            pending.extend(terms.operands(view));
        }
    }
    seen
}
