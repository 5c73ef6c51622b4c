//! The structure and the metric of number lattices: separators, indices, regular spaces, reduced
//! bases, shortest and closest vectors, and what identifies a lattice.
//!
//! The files here put the questions in terms of linkages and check their hypotheses. The folders
//! answer them on integer rows.

mod gram_schmidt;
mod identify;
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

pub use identify::Isometry;
pub use questions::Search;
pub use reduced::default_delta;
