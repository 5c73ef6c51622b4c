//! Tries to prove a claim, and then to refute it.

use super::oracle::{Instance, Oracle, Question};
use super::prove::{Proof, prove};
use super::refute::{Outcome, Trials, search, suggest};

pub(crate) enum Finding {
    /// For all linkages of all sizes that meet the declarations and assumptions.
    Proved(Proof),
    /// `repair` is a provable claim that differs in one sign or operator.
    Refuted { instance: Instance, repair: Option<String> },
    /// With no trials, no instance was found that meets the assumptions.
    Unrefuted { trials: usize },
    /// A precondition or a limit stopped every instance, such as this one.
    Undefined(Instance),
}

pub(crate) fn decide(question: Question, trials: Trials, oracle: &mut dyn Oracle) -> Finding {
    let Question { program, claim, directions, .. } = question;
    if let Some(proof) = prove(program, claim, directions, oracle) {
        return Finding::Proved(proof);
    }
    match search(question, trials, oracle) {
        Outcome::Fails(instance) => {
            Finding::Refuted { instance, repair: suggest(program, claim, directions, oracle) }
        }
        Outcome::Held(trials) => Finding::Unrefuted { trials },
        Outcome::Undefined(instance) => Finding::Undefined(instance),
    }
}
