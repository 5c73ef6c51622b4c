//! Exact computation with linkages of generalized number lattices.
#![allow(dead_code)]

mod geometry;
mod linkage;
mod matrix;
mod progress;
#[cfg(test)]
mod testing;

pub use geometry::{Search, default_delta};
pub use linkage::{Error, IndexSet, Linkage, Result, Rows};
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
