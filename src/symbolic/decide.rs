//! Tries to prove a claim, and then to refute it.

use super::oracle::{Instance, Oracle, Question};
use super::prove::kernel::{Grain, Proof};
use super::prove::{Effort, Unproved, needs_columns, prove};
use super::refute::{SearchResult, Trials, glance, search, suggest};

pub(crate) enum Finding {
    /// For all linkages of all sizes that meet the declarations and assumptions.
    Proved(Box<Proof>),
    /// The checker rejects the proof that was found.
    Rejected,
    /// `repair` is a provable claim that differs in one sign or operator.
    Refuted { instance: Instance, repair: Option<String> },
    /// With no trials, no instance was found that meets the assumptions.
    Unrefuted { trials: usize },
    /// A precondition or a limit stopped every instance, such as this one.
    Undefined(Instance),
}

pub(crate) fn decide(question: Question, trials: Trials, oracle: &mut dyn Oracle) -> Finding {
    // A short proof costs less than an instance, and a few instances less than a long search.
    match prove(question, Grain::Sets, Effort::Slight, oracle) {
        Ok(proof) => return Finding::Proved(Box::new(proof)),
        Err(Unproved::Rejected) => return Finding::Rejected,
        Err(Unproved::Stuck(_) | Unproved::OutOfReach) => {}
    }
    if let Some(instance) = glance(question, trials, oracle) {
        return Finding::Refuted { instance, repair: suggest(question, oracle) };
    }
    let mut failures = Vec::new();
    match prove(question, Grain::Sets, Effort::Full, oracle) {
        Ok(proof) => return Finding::Proved(Box::new(proof)),
        Err(Unproved::Stuck(failure)) => failures.push(*failure),
        Err(Unproved::OutOfReach) => {}
        Err(Unproved::Rejected) => return Finding::Rejected,
    }
    if needs_columns(question) {
        // Columns are slow to reason about, and most false claims fail at once.
        let count = Some(trials.count.unwrap_or(usize::MAX).min(5));
        if let SearchResult::Fails(instance) =
            search(question, &[], Trials { count, ..trials }, oracle)
        {
            return Finding::Refuted { instance, repair: suggest(question, oracle) };
        }
        match prove(question, Grain::Columns, Effort::Full, oracle) {
            Ok(proof) => return Finding::Proved(Box::new(proof)),
            Err(Unproved::Stuck(failure)) => failures.push(*failure),
            Err(Unproved::OutOfReach) => {}
            Err(Unproved::Rejected) => return Finding::Rejected,
        }
    }
    match search(question, &failures, trials, oracle) {
        SearchResult::Fails(instance) => {
            Finding::Refuted { instance, repair: suggest(question, oracle) }
        }
        SearchResult::Held(trials) => Finding::Unrefuted { trials },
        SearchResult::Undefined(instance) => Finding::Undefined(instance),
    }
}
