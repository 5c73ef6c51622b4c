//! The dual transformer, the prover and the search for counterexamples.

mod decide;
mod dual;
mod oracle;
mod prove;
mod refute;

pub(crate) use decide::{Finding, decide};
pub(crate) use dual::{dual_program, simplified};
pub(crate) use oracle::{Instance, Oracle, Question};
pub(crate) use prove::Explanation;
pub(crate) use refute::{Trials, can_meet, counterexample, premise_groups};
