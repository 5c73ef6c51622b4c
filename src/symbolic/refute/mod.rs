//! Counterexamples to abstract claims.

mod draw;
mod free;
mod halves;
mod instance;
mod isotropic;
mod mend;
mod repair;
mod search;
mod shrink;
mod symmetry;

pub(crate) use instance::counterexample;
pub(super) use repair::suggest;
pub(super) use search::{SearchResult, glance, search};
pub(crate) use search::{Trials, can_meet, premise_groups};
