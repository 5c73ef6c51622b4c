//! LLL reduction of integer rows.
//!
//! Floating point does the work and is never believed. A result is accepted when error bounds
//! prove it reduced; failing that, the integer algorithm takes over from where the work stands.
//!
//! From the top down: `steer` approaches a reduced basis by pictures, after `flow` if the rows are
//! too nearly dependent for one. A `picture` is reduced by `sweep`, whose smallest windows go to
//! `block`, and is shortened by `size`. Then `enclosure` certifies, `refine` mends what it finds,
//! and `exact` is the last resort.

mod ball;
mod bkz;
mod block;
mod dense;
mod dual;
mod enclosure;
mod exact;
pub(super) mod float;
mod flow;
mod picture;
mod product;
mod refine;
mod scaled;
mod size;
mod steer;
mod sweep;
#[cfg(test)]
mod tests;
pub(super) mod walk;

use num_rational::BigRational;

use num_traits::ToPrimitive;

use self::enclosure::{Enclosure, Undecided};
use self::steer::steer;
use self::walk::Shape;
use crate::matrix::{Int, IntMatrix};
use crate::progress::in_pool;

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
        let rows = basis.stack(IntMatrix::new(rows.width(), batch.to_vec()));
        // The parallel steps are many and short, and start sooner from one of the pool's threads.
        let work = || reduce_batch(&rows, delta);
        if rows.height() > 2 * sweep::BLOCK { in_pool(work) } else { work() }
    })
}

fn reduce_batch(rows: &IntMatrix, delta: &BigRational) -> IntMatrix {
    let (width, accuracy) = (rows.width(), first_accuracy(rows.height().min(rows.width())));
    if first_flaw(rows, delta).is_none() {
        return rows.clone();
    }
    let approach = |rows| steer(rows, width, steering_delta(delta)).into_rows();
    let mut basis = approach(rows.clone());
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

/// An LLL-reduced basis of the lattice that `rows` generate, after BKZ with blocks of `beta` ≥ 2
/// rows. The tours run in floating point until they gain no more, and that part is not certified.
pub(super) fn bkz(rows: &IntMatrix, beta: usize, delta: &BigRational) -> IntMatrix {
    let basis = reduce(rows, delta);
    if basis.height() < 2 {
        return basis;
    }
    reduce(&bkz::bkz(basis, beta, steering_delta(delta)), delta)
}

/// From an LLL-reduced basis, one that is as much better to enumerate in as the search repays.
/// The search will go up to the squared length `bound` of whichever basis it gets.
pub(super) fn strengthen(
    basis: &IntMatrix,
    bound: impl Fn(&IntMatrix) -> Int,
    delta: &BigRational,
) -> IntMatrix {
    let stronger = bkz::strengthen(basis.clone(), bound, steering_delta(delta));
    if stronger == *basis { stronger } else { reduce(&stronger, delta) }
}

/// What a [`walk::Walk`] needs of a size-reduced basis, with squared lengths divided by 2 to the
/// `unit`. There is at least one row.
pub(super) fn shape(basis: &IntMatrix, unit: i64) -> Shape {
    let mut accuracy = first_accuracy(basis.height()) + 32;
    loop {
        match refine::size_reduce(&mut basis.rows().to_vec(), &mut accuracy).shape(unit) {
            Ok(shape) => return shape,
            Err(Undecided) => accuracy *= 2,
        }
    }
}

/// The first reason why `rows` are not an LLL-reduced basis.
pub(super) fn first_flaw(rows: &IntMatrix, delta: &BigRational) -> Option<Flaw> {
    examine(rows, delta, first_accuracy(rows.height().min(rows.width()))).err()
}

/// For an LLL-reduced basis B, the matrix D Bᵀ, where D is the reversed dual basis after size
/// reduction.
pub(super) fn dual_products(rows: &IntMatrix, delta: &BigRational) -> Result<IntMatrix, Flaw> {
    // The dual's own recurrence widens the error bounds as much again.
    let accuracy = first_accuracy(2 * rows.height().min(rows.width()));
    let enclosed =
        examine(rows, delta, accuracy)?.and_then(|enclosure| dual::enclosed(&enclosure).ok());
    Ok(enclosed.unwrap_or_else(|| dual::exact(rows.rows())))
}

/// Succeeds on an LLL-reduced basis, with its enclosure unless it took integers to decide.
fn examine(
    rows: &IntMatrix,
    delta: &BigRational,
    accuracy: i64,
) -> Result<Option<Enclosure>, Flaw> {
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
    64 + 7 * rank as i64 / 8
}

/// A little more than δ, so that rounding leaves no doubt, but clear of 1, so that LLL ends.
fn steering_delta(delta: &BigRational) -> f64 {
    let delta = delta.to_f64().unwrap_or(1.0);
    (delta + ((1.0 - delta) / 20.0).min(1e-3)).min(1.0 - 1e-5)
}
