//! Sparse rational matrices, and elimination whose cost follows the nonzeros.

mod active;
mod block;
mod convert;
mod coprime;
mod cutoffs;
mod dual;
mod echelon;
mod elimination;
mod generators;
mod markowitz;
mod measures;
mod peel;
mod placed;
mod product;
mod queue;
mod reducer;
mod steps;
mod storage;
#[cfg(test)]
mod tests;

#[cfg(test)]
pub(crate) use cutoffs::DENSE_BELOW;
pub(crate) use echelon::Echelon;
pub(crate) use generators::{Outcome, SparseGenerators};
pub(crate) use measures::has_rank_on;
pub(crate) use placed::Placed;
pub(crate) use storage::{Builder, Entry, Row, SparseMatrix};
