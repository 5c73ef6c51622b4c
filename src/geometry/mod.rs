//! The structure and the metric of number lattices: separators, indices, regular spaces, reduced
//! bases, and shortest and closest vectors.
//!
//! The files here put the questions in terms of linkages and check their hypotheses. The folders
//! answer them on integer rows.

mod float;
mod gram_schmidt;
mod graph;
#[cfg(test)]
mod laws;
mod lll;
mod nearest;
mod questions;
mod reduced;
mod regular;
mod require;
#[cfg(test)]
mod samples;
mod search;
mod smith;
mod structure;
mod transfer;
mod walk;

pub use questions::Search;
pub use reduced::default_delta;
