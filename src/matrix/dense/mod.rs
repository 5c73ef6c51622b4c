//! Matrices with every cell stored, and their echelon forms and determinants.

mod blocks;
mod budget;
mod determinant;
mod echelon;
pub(super) mod generators;
mod hermite;
pub(super) mod integer;
pub(super) mod rational;
mod symmetric;
