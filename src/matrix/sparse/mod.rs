//! Sparse rational matrices, and elimination whose cost follows the nonzeros.

mod active;
mod block;
mod convert;
mod coprime;
mod dual;
mod echelon;
mod elimination;
mod goal;
mod lifting;
mod lu;
mod markowitz;
mod measures;
mod normal_forms;
mod peel;
mod product;
mod queue;
mod reducer;
mod solve;
mod steps;
mod storage;
mod substitution;
#[cfg(test)]
mod tests;

pub(super) use dual::normals;
pub(crate) use echelon::Echelon;
pub(crate) use measures::has_rank_on;
pub(super) use solve::coordinates_by_hermite_form;
pub(crate) use storage::{Builder, Entry, Row, SparseMatrix};
