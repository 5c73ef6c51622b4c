//! Exact computation with linkages of generalized number lattices.
//!
//! A *generalized number lattice* is an integer lattice plus a rational vector space. A
//! [`Linkage`] is one whose columns are split into named [`IndexSet`]s. Linkages compose along the
//! sets that they share, and obey the implicit inversion and implicit duality theorems of
//! H. Narayanan and Hariharan Narayanan, "On the linking of number lattices" (arXiv 1907.08675).
//!
//! ```
//! use linkages::{IndexSet, Linkage, Rows};
//!
//! let [s, p, q] = ["S", "P", "Q"].map(|name| IndexSet::new(name, 1));
//! let v = Linkage::space(&Rows::from_integers(&[s, p.clone()], [[1, 1]])?);
//! let l = Linkage::lattice(&Rows::from_integers(&[p, q], [[1, 1], [0, 3]])?);
//!
//! // The implicit duality theorem: the dual of a matched composition is a skewed one.
//! assert_eq!(v.matched(&l).dual(), v.dual().skewed(&l.dual()));
//! assert_ne!(v.matched(&l).dual(), v.dual().matched(&l.dual()));
//! # Ok::<(), linkages::Error>(())
//! ```
//!
//! Every result is exact. The default feature `cli` adds the `.lk` language and the `lk` command;
//! turn it off to build the library alone.

// Some of the lower layers serve only the language.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "cli")]
mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod eval;
#[cfg(feature = "cli")]
mod formats;
#[cfg(fuzzing)]
pub mod fuzz;
mod geometry;
#[cfg(feature = "cli")]
mod input;
mod linkage;
mod matrix;
#[cfg(feature = "cli")]
mod plan;
mod progress;
#[cfg(feature = "cli")]
mod render;
#[cfg(feature = "cli")]
mod symbolic;
#[cfg(feature = "cli")]
mod syntax;
#[cfg(test)]
mod testing;

pub use geometry::{Search, default_delta};
pub use linkage::{Error, IndexSet, Linkage, Result, Rows};
pub use num_bigint::BigInt;
pub use num_rational::BigRational;

/// Runs the Rust in the README as a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
