//! The structure and the metric of number lattices: separators, indices, regular spaces, reduced
//! bases, and shortest and closest vectors.
//!
//! The files here put the questions in terms of linkages and check their hypotheses. The folders
//! answer them on integer rows.

mod gram_schmidt;
#[cfg(test)]
mod laws;
mod lll;
mod nearest;
mod questions;
mod reduced;
mod require;
#[cfg(test)]
mod samples;
mod search;
mod structure;
mod transfer;

pub use questions::Search;
pub use reduced::default_delta;
