//! Counterexamples to abstract claims.

mod instance;
mod repair;
mod search;
mod shrink;

pub(crate) use instance::counterexample;
pub(super) use repair::suggest;
pub(crate) use search::Trials;
pub(super) use search::{Outcome, search};
