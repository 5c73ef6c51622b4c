//! Proofs of abstract claims: `search` finds the steps, and `kernel` replays them.

mod certificate;
mod count;
mod explain;
pub(super) mod kernel;
mod prover;
mod runs;
mod search;
#[cfg(test)]
mod tests;

pub(super) use prover::{Failure, Unproved, needs_columns, prove};
pub(super) use search::{Effort, Model, Opening, Wiring};

use crate::check::Program;

/// A proof for a reader, and the same as data.
#[derive(Default)]
pub(crate) struct Explanation {
    pub steps: Vec<String>,
    pub certificate: Option<serde_json::Value>,
}

impl kernel::Proof {
    pub fn explained(&self, program: &Program) -> Explanation {
        let (problem, arguments, count) = (self.problem(), runs::arguments(self), self.count());
        Explanation {
            steps: explain::steps(program, problem, &arguments, count),
            certificate: Some(certificate::certificate(program, problem, &arguments, count)),
        }
    }
}
