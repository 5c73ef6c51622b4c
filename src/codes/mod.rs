//! Codes: the least weight of a vector of K outside M, and the weights of the classes of K / M.
//!
//! `docs/codes.md` describes the methods.

mod distance;
mod layout;
mod places;
mod questions;
mod residues;
#[cfg(test)]
mod samples;
mod trellis;
mod weights;

pub use places::Places;
pub(crate) use questions::{Question, Verified};
