//! The dual transformer, the prover and the search for counterexamples.

mod builder;
mod certificate;
mod concrete;
mod declarations;
mod dual;
mod elements;
mod explain;
mod inclusion;
mod instance;
mod printer;
mod prover;
mod repair;
mod search;
mod shrink;
mod simplify;
mod sparse;
mod wiring;

pub(crate) use dual::{dual_program, simplified};
pub(crate) use instance::{Instance, counterexample};
pub(crate) use prover::Proof;
pub(crate) use search::Trials;

use crate::Linkage;
use crate::check::{Assumption, ExprId, Program};

/// The evaluator, as far as this folder needs it. `None` stands for a failed precondition or limit.
pub(crate) trait Oracle {
    /// The value of a concrete linkage.
    fn linkage(&mut self, id: ExprId) -> Option<Linkage>;

    /// Whether an abstract claim holds at an instance.
    fn holds(&mut self, claim: ExprId, instance: &Instance) -> Option<bool>;
}

pub(crate) enum Finding {
    /// For all linkages of all sizes that meet the declarations and assumptions.
    Proved(Proof),
    /// `repair` is a provable claim that differs in one sign or operator.
    Refuted {
        instance: Instance,
        repair: Option<String>,
    },
    Unrefuted {
        trials: usize,
    },
    /// A precondition or a limit stopped every instance, such as this one.
    Undefined(Instance),
}

pub(crate) fn decide(
    program: &Program,
    claim: ExprId,
    assumptions: &[Assumption],
    trials: Trials,
    oracle: &mut dyn Oracle,
) -> Finding {
    if let Some(proof) = prover::prove(program, claim, assumptions, oracle) {
        return Finding::Proved(proof);
    }
    match search::search(program, claim, assumptions, trials, oracle) {
        search::Outcome::Fails(instance) => Finding::Refuted {
            instance,
            repair: repair::suggest(program, claim, assumptions, oracle),
        },
        search::Outcome::Held(trials) => Finding::Unrefuted { trials },
        search::Outcome::Undefined(instance) => Finding::Undefined(instance),
    }
}
