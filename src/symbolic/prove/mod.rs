//! Proofs of abstract claims: `search` finds the steps, and `kernel` replays them.

mod explain;
pub(super) mod kernel;
mod prover;
mod search;
#[cfg(test)]
mod tests;

pub(super) use prover::{Failure, Unproved, needs_columns, prove};
pub(super) use search::{Effort, Model, Opening, Wiring};
