//! Dense kernels for an integer lattice that contains N·ℤⁿ, with N below 2³². That is a code over
//! ℤ/N, so its rows fit machine words, or bits if N is 2.

mod howell;
mod modulus;
mod ring;
mod smith;
#[cfg(test)]
mod tests;

pub(super) use modulus::evident_modulus;
pub(crate) use ring::{ResidueRing, Word};
