//! Exact linear algebra over ℤ and ℚ. Vectors are rows. Nothing here knows of index sets.
//!
//! `docs/kernels.md` describes the algorithms and why each result is certain.

mod blocks;
mod budget;
mod determinant;
mod echelon;
mod generators;
mod hermite;
mod int;
mod integer;
mod modular;
#[cfg(test)]
mod oracle;
pub(crate) mod parallel;
mod rational;
mod simd;
mod size;
mod smith;
mod sparse;

pub(crate) use generators::Generators;
pub(crate) use int::Int;
pub(crate) use integer::{IntMatrix, dot, pivot, sub_multiple};
pub(crate) use rational::{Matrix, ratio};
pub(crate) use simd::vectorized;
pub(crate) use size::{cells, extra_cells, rational_cells, spend_cells};
#[cfg(test)]
pub(crate) use sparse::DENSE_BELOW;
pub(crate) use sparse::{
    Builder, Echelon, Outcome, Placed, Row, SparseGenerators, SparseMatrix, has_rank_on,
};
