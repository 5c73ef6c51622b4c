//! The structure and the metric of number lattices: separators, indices, regular spaces, reduced
//! bases, shortest and closest vectors, and what identifies a lattice.
//!
//! The files here put the questions in terms of linkages and check their hypotheses. The folders
//! answer them on integer rows.

mod enumerate;
mod float;
mod genus;
mod gram_schmidt;
mod invariants;
mod isometry;
mod lattice;
#[cfg(test)]
mod laws;
mod nearest;
mod questions;
mod reduce;
mod reduced;
mod require;
#[cfg(test)]
mod samples;
mod search;
mod structure;
mod transfer;

pub use isometry::Isometry;
pub use reduce::default_delta;
pub use search::Search;
pub use structure::Complex;
pub(crate) use structure::{INFINITE, NOT_CONTAINED, Summands, UNLIKE, not_contained};
