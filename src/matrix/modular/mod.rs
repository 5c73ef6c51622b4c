//! Linear algebra modulo word-sized primes, and the way back to exact answers.
//!
//! A prime is trusted for one thing only: a minor that is nonzero modulo it is nonzero. Everything
//! else here is checked exactly or follows from a bound on sizes.

mod base;
mod crt;
mod fractions;
mod lifting;
mod lu;
mod many_primes;
mod prime;
mod profile;
mod rank;
mod system;
#[cfg(test)]
mod tests;
mod vector;

pub(super) use base::Base;
pub(super) use fractions::{MARGIN, reconstruct};
pub(super) use lu::is_odd;
#[cfg(test)]
pub(super) use prime::primes;
pub(super) use profile::Profile;
pub(super) use rank::{rank_modulus, rank_of_parities};
pub(super) use system::{SquareSystem, random_vector};
