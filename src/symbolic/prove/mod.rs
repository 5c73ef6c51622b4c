//! Proofs of abstract claims.

mod builder;
mod certificate;
mod concrete;
mod elements;
mod explain;
mod inclusion;
mod prover;
mod sparse;
mod wiring;

pub(super) use prover::{Proof, prove};
