//! Exact linear algebra over ℤ and ℚ. Vectors are rows. Nothing here knows of index sets.
//!
//! `docs/kernels.md` describes the algorithms and why each result is certain.

mod cutoffs;
mod dense;
mod dense_or_sparse;
mod generators;
mod gram_schmidt;
mod int;
mod modular;
#[cfg(test)]
mod oracle;
pub(crate) mod parallel;
mod residues;
mod simd;
mod size;
mod smith;
mod sparse;
mod subgroup;
mod system;

#[cfg(test)]
pub(crate) use cutoffs::DENSE_BELOW;
pub(crate) use cutoffs::suits_system;
use dense::generators::DenseGenerators;
pub(crate) use dense::integer::{IntMatrix, dot, most_bits, pivot, sub_multiple};
pub(crate) use dense::rational::{Matrix, ratio};
pub(crate) use generators::{Computed, Generators};
pub(crate) use gram_schmidt::{Basis, Resolved, nearest};
pub(crate) use int::Int;
pub(crate) use residues::{ResidueRing, Word};
pub(crate) use simd::{counting_bits, vectorized};
pub(crate) use size::{cells, extra_cells, rational_cells, spend_cells};
pub(crate) use smith::{divisibility_chain, product};
pub(crate) use sparse::{Builder, Echelon, Entry, Row, SparseMatrix, has_rank_on};
pub(crate) use subgroup::{Subgroup, cached};
pub(crate) use system::System;
