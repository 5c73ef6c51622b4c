//! LLL reduction of integer rows.
//!
//! Floating point does the work and is never believed. A result is accepted when error bounds
//! prove it reduced; failing that, the integer algorithm takes over from where the work stands.

mod ball;
mod bkz;
mod dual;
mod enclosure;
mod exact;
mod factor;
pub(super) mod float;
mod refine;
mod steer;
#[cfg(test)]
mod tests;
pub(super) mod walk;

use num_rational::BigRational;

use num_traits::ToPrimitive;

use self::enclosure::{Enclosure, Undecided};
use self::steer::{picture, presort, steer};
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
    // The work is cubic in the number of rows, so a long list of them comes in batches.
    let batches = rows.rows().chunks(rows.width() + rows.width() / 2 + 16);
    batches.fold(IntMatrix::empty(rows.width()), |basis, batch| {
        reduce_batch(&basis.stack(IntMatrix::new(rows.width(), batch.to_vec())), delta)
    })
}

fn reduce_batch(rows: &IntMatrix, delta: &BigRational) -> IntMatrix {
    let (width, accuracy) = (rows.width(), first_accuracy(rows.height().min(rows.width())));
    if first_flaw(rows, delta).is_none() {
        return rows.clone();
    }
    let approach = |rows| steer(rows, width, steering_delta(delta)).into_rows();
    let mut basis = approach(presort(rows));
    let enclosure = refine::try_size_reduce(&mut basis, accuracy).unwrap_or_else(|Undecided| {
        let rows = IntMatrix::new(width, basis.clone());
        if rows.rref().height() < rows.height() {
            // The dependency is among rows of very different lengths, where steering is blind.
            basis = approach(rows.hnf());
        }
        refine::size_reduce(&mut basis, &mut (2 * accuracy))
    });
    if refine::refine(&mut basis, enclosure, delta).is_err() {
        basis = exact::reduce(basis, delta);
    }
    IntMatrix::new(width, basis)
}

/// From an LLL-reduced basis, another one that is better to enumerate in.
pub(super) fn strengthen(rows: &IntMatrix, delta: &BigRational) -> IntMatrix {
    let mut basis = rows.rows().to_vec();
    if basis.len() >= bkz::LEAST_RANK {
        let enclosure = refine::size_reduce(&mut basis, &mut first_accuracy(rows.height()));
        let windows = refine::windows(&enclosure.norms(), 0);
        for window in windows.into_iter().filter(|window| window.len() >= bkz::LEAST_RANK) {
            let mut factor = picture(&enclosure.projected(window.clone()), &vec![0; window.len()]);
            if bkz::bkz(&mut factor).is_ok() {
                refine::transform(&mut basis[window], &factor.record());
            }
        }
    }
    reduce(&IntMatrix::new(rows.width(), basis), delta)
}

/// The first reason why `rows` are not an LLL-reduced basis.
pub(super) fn first_flaw(rows: &IntMatrix, delta: &BigRational) -> Option<Flaw> {
    examine(rows, delta).err()
}

/// For an LLL-reduced basis B, the matrix D Bᵀ, where D is the reversed dual basis after size
/// reduction.
pub(super) fn dual_products(rows: &IntMatrix, delta: &BigRational) -> Result<IntMatrix, Flaw> {
    let enclosed = examine(rows, delta)?.and_then(|enclosure| dual::enclosed(&enclosure).ok());
    Ok(enclosed.unwrap_or_else(|| dual::exact(rows.rows())))
}

/// Succeeds on an LLL-reduced basis, with its enclosure unless it took integers to decide.
fn examine(rows: &IntMatrix, delta: &BigRational) -> Result<Option<Enclosure>, Flaw> {
    let accuracy = first_accuracy(rows.height().min(rows.width()));
    for accuracy in [accuracy, 2 * accuracy] {
        let mut enclosure = Enclosure::new(rows.rows(), accuracy);
        if let Ok(flaw) = enclosure.first_flaw(rows.rows(), delta) {
            return flaw.map_or(Ok(Some(enclosure)), Err);
        }
    }
    exact::first_flaw(rows.rows(), delta).map_or(Ok(None), Err)
}

/// Enough bits for the error bounds of a typical reduced basis of this rank.
fn first_accuracy(rank: usize) -> i64 {
    64 + 3 * rank as i64 / 2
}

/// A little more than δ, so that rounding leaves no doubt, but clear of 1, so that LLL ends.
fn steering_delta(delta: &BigRational) -> f64 {
    (delta.to_f64().unwrap_or(1.0) + 1e-5).min(1.0 - 1e-5)
}
