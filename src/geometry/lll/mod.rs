//! LLL reduction of integer rows.

mod exact;

use num_rational::BigRational;

use crate::matrix::IntMatrix;

/// Why some rows are not an LLL-reduced basis. Rows count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flaw {
    /// The row depends on those before it.
    Dependent { row: usize },
    /// The row has |μ| > ½ against an earlier one.
    Size { row: usize, against: usize },
    /// The row and the one before it fail the Lovász condition.
    Lovasz { row: usize },
}

/// An LLL-reduced basis of the lattice that `rows` generate, for ¼ < δ < 1.
pub(super) fn reduce(rows: &IntMatrix, delta: &BigRational) -> IntMatrix {
    IntMatrix::new(rows.width(), exact::reduce(rows.rows().to_vec(), delta))
}

/// Makes every |μ| at most ½, by subtracting earlier rows from later ones. They are independent.
pub(super) fn size_reduce(rows: &IntMatrix) -> IntMatrix {
    IntMatrix::new(rows.width(), exact::size_reduce(rows.rows()))
}

/// The first reason why `rows` are not an LLL-reduced basis.
pub(super) fn first_flaw(rows: &IntMatrix, delta: &BigRational) -> Option<Flaw> {
    exact::first_flaw(rows.rows(), delta)
}
