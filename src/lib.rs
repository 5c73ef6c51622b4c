//! Exact computation with linkages of generalized number lattices.
//!
//! A *generalized number lattice* is an integer lattice plus a rational vector space. A
//! [`Linkage`] is one whose columns are split into named [`IndexSet`]s. Linkages compose along the
//! sets that they share, and obey the implicit inversion and implicit duality theorems of
//! H. Narayanan and Hariharan Narayanan, "On the linking of number lattices" (arXiv 1907.08675).
//!
//! Every result is exact. The API has two levels.
//!
//! # Values
//!
//! [`Linkage`] and [`Rows`] have the paper's operations as methods. [`Linkage::compose`] evaluates
//! a whole diagram in a planned order. This level needs no feature.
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
//! # The language
//!
//! With the feature `language`, a `Session` runs `.lk` text: it evaluates, proves or refutes
//! claims about all linkages, writes dual programs, and plans and draws diagrams. Values pass in
//! and out by name. The default feature `cli` adds the `lk` command, which is built on it.
//!
//! ```
//! # #[cfg(feature = "language")] {
//! use linkages::{Session, Verdict};
//!
//! let mut session = Session::default();
//! let text = "set S, P, Q; linkage K[S, P]; linkage L[P, Q]; assert (K ↔ L)^d == K^d ⇌ L^d";
//! assert_eq!(session.run(text).outcomes[0].verdict(), Some(Verdict::Proved));
//! # }
//! ```

// Some of the lower layers serve only those above them.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "language")]
mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod codes;
#[cfg(feature = "language")]
mod eval;
#[cfg(feature = "language")]
mod formats;
#[cfg(fuzzing)]
pub mod fuzz;
mod geometry;
#[cfg(feature = "language")]
mod input;
mod linkage;
#[cfg(feature = "cli")]
mod lsp;
mod matrix;
mod plan;
mod progress;
#[cfg(feature = "python")]
mod python;
#[cfg(feature = "language")]
mod render;
#[cfg(feature = "language")]
mod session;
#[cfg(feature = "language")]
mod symbolic;
#[cfg(feature = "language")]
mod syntax;
#[cfg(test)]
mod testing;
#[cfg(feature = "language")]
mod value;

pub use codes::Places;
pub use geometry::{Complex, Isometry, Search, default_delta};
pub use linkage::{Error, IndexSet, Linkage, Result, Rows, Supervisor};
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
// For the playground in `web/`. Like `cli`, it is no part of the public API.
#[cfg(feature = "language")]
#[doc(hidden)]
pub use session::insight;
#[cfg(feature = "language")]
pub use session::{
    Agreement, Alphabet, Control, Diagnostic, Drawing, Event, Files, Item, Label, Layout, Limits,
    Medium, Options, Order, Outcome, Picture, Place, Plan, PlanStep, Program, Progress, Route, Run,
    Session, Severity, Target, Text, Truth, Value, Verdict,
};

/// Runs the Rust in the README as a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
