//! Exact linear algebra over ℤ and ℚ. Vectors are rows. Nothing here knows of index sets.

mod generators;
mod hnf;
mod int;
mod integer;
mod rational;
mod rref;
mod simd;

pub(crate) use generators::Generators;
pub(crate) use int::Int;
pub(crate) use integer::{IntMatrix, dot, pivot, sub_multiple};
pub(crate) use rational::{Matrix, ratio};
pub(crate) use simd::vectorized;
