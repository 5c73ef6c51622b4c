//! LLL and BKZ reduction of integer rows.
//!
//! Floating point finds a unimodular transform, and the result is accepted only once interval
//! arithmetic proves it reduced. Failing that, the integer algorithm goes on from there.
//!
//! | file | what it computes |
//! |---|---|
//! | `floating` | an approximately reduced basis, by reducing an `r_factor` again and again |
//! | `gradual` | the same for rows too ill-conditioned for doubles, by gradual feeding |
//! | `windows`, `classical`, `seysen` | LLL on an R factor: segments, small blocks, and size reduction |
//! | `certificate` | the proof that a basis is reduced, and the repairs that it calls for |
//! | `exact` | LLL in integers |

mod bkz;
mod certificate;
mod classical;
mod dual;
mod exact;
mod float_matrix;
mod floating;
mod gradual;
mod product;
mod r_factor;
mod scaled;
mod seysen;
#[cfg(test)]
mod tests;
mod windows;

use std::sync::OnceLock;

use num_rational::BigRational;
use num_traits::ToPrimitive;

use self::floating::reduce_floating;
use super::enumerate::Gso;
use super::gram_schmidt::enclosure::{Enclosure, Flaw, Undecided};
use crate::matrix::{Basis, Int, IntMatrix, most_bits, parallel};
use crate::progress::in_pool;

/// The usual δ of the Lovász condition: 99/100.
pub fn default_delta() -> BigRational {
    BigRational::new(99.into(), 100.into())
}

/// An LLL-reduced basis of the lattice that `rows` generate, for ¼ < δ < 1.
pub(super) fn lll(rows: &IntMatrix, delta: &BigRational) -> IntMatrix {
    // The work is cubic in the number of rows, so a long list of them comes in batches.
    let batches = rows.rows().chunks(rows.width() + rows.width() / 2 + 16);
    batches.fold(IntMatrix::empty(rows.width()), |basis, batch| {
        let rows = basis.stack(IntMatrix::new(rows.width(), batch.to_vec()));
        // The parallel steps are many and short, and start sooner from one of the pool's threads.
        let work = || reduce_batch(&rows, delta);
        if rows.height() > 2 * windows::BLOCK { in_pool(work) } else { work() }
    })
}

fn reduce_batch(rows: &IntMatrix, delta: &BigRational) -> IntMatrix {
    let (width, accuracy) = (rows.width(), first_accuracy(rows.height().min(rows.width())));
    if first_flaw(rows, delta).is_none() {
        return rows.clone();
    }
    let approach = |rows| reduce_floating(rows, width, floating_delta(delta)).into_rows();
    let mut basis = approach(rows.clone());
    let enclosure = Enclosure::size_reduce(&mut basis, accuracy).unwrap_or_else(|Undecided| {
        let rows = IntMatrix::new(width, basis.clone());
        if rows.rref().height() < rows.height() {
            // The dependency is among rows of very different lengths, which doubles cannot see.
            basis = approach(rows.hnf());
        }
        certificate::size_reduce(&mut basis, &mut (2 * accuracy))
    });
    let is_reduced = |basis: &[_]| {
        exact::first_flaw(basis, delta, exact::SHORT).is_ok_and(|flaw| flaw.is_none())
    };
    if certificate::refine(&mut basis, enclosure, delta).is_err() && !is_reduced(&basis) {
        basis = exact::reduce(basis, delta);
    }
    IntMatrix::new(width, basis)
}

/// An LLL-reduced basis of the lattice that `rows` generate, after BKZ with blocks of `beta` ≥ 2
/// rows. The tours run in floating point until they gain no more, and that part is not certified.
pub(super) fn bkz(rows: &IntMatrix, beta: usize, delta: &BigRational) -> IntMatrix {
    let basis = lll(rows, delta);
    if basis.height() < 2 {
        return basis;
    }
    lll(&bkz::bkz(basis, beta, floating_delta(delta)), delta)
}

/// From an LLL-reduced basis, one that is as much better to enumerate in as the search repays.
/// The search will go up to the squared length `bound` of whichever basis it gets.
pub(super) fn strengthen(
    basis: &IntMatrix,
    bound: impl Fn(&IntMatrix) -> Int,
    delta: &BigRational,
) -> IntMatrix {
    let stronger = bkz::strengthen(basis.clone(), bound, floating_delta(delta));
    if stronger == *basis { stronger } else { lll(&stronger, delta) }
}

/// Exact Gram–Schmidt data are faster than intervals up to this many rows.
const FEW_ROWS: usize = 32;

/// Beyond this precision, products cost more than the passes that they save.
const MOST_EXTRA_BITS: i64 = 1024;

/// Each point less the lattice vector that Babai's nearest plane finds with a `basis`,
/// so that every μ is in (−½, ½]. Intervals do it, and integers settle a tie.
pub(super) fn nearest_planes(basis: &IntMatrix, points: Vec<Vec<Int>>) -> Vec<Vec<Int>> {
    let (rows, exact) = (basis.rows(), OnceLock::new());
    let enclosure = (rows.len() > FEW_ROWS).then(|| {
        let mut rows = rows.to_vec();
        // A pass shortens a point by as many bits as the data have. Many points repay longer data.
        let longest = |rows: &[Vec<Int>]| rows.iter().map(|row| most_bits(row)).max().unwrap_or(0);
        let excess = longest(&points).saturating_sub(longest(&rows)) as i64;
        let extra = if 4 * points.len() >= rows.len() { excess.min(MOST_EXTRA_BITS) } else { 0 };
        (certificate::size_reduce(&mut rows, &mut (first_accuracy(basis.height()) + extra)), rows)
    });
    let near = |point: &Vec<Int>| {
        let mut point = point.clone();
        let is_done = enclosure
            .as_ref()
            .is_some_and(|(data, rows)| data.nearest_plane(&mut point, rows).is_ok());
        (point, is_done)
    };
    let finish = |(point, is_done)| match is_done {
        true => point,
        false => exact.get_or_init(|| Basis::of_prefix(rows)).coset_of(point, &Int::ONE).vector,
    };
    parallel::map(&points, 100 * (basis.height() * basis.width()) as u64, near)
        .into_iter()
        .map(finish)
        .collect()
}

/// The `basis`, and then more independent `rows`, which it shortens. A few rows shorten one another
/// too; for many that would take a precision as long as the determinant.
pub(super) fn extended(basis: IntMatrix, rows: IntMatrix) -> IntMatrix {
    let width = basis.width();
    if basis.height() + rows.height() > FEW_ROWS {
        let rows = nearest_planes(&basis, rows.into_rows());
        return basis.stack(IntMatrix::new(width, rows));
    }
    let mut basis = Basis::of_prefix(basis.rows());
    rows.into_rows().into_iter().for_each(|row| basis.push(basis.coset_of(row, &Int::ONE)));
    IntMatrix::new(width, basis.into_rows())
}

/// What an enumeration needs of a size-reduced basis, with squared lengths divided by 2 to the
/// `unit`. There is at least one row.
pub(super) fn gso(basis: &IntMatrix, unit: i64) -> Gso {
    let mut accuracy = first_accuracy(basis.height()) + 32;
    loop {
        match certificate::size_reduce(&mut basis.rows().to_vec(), &mut accuracy).gso(unit) {
            Ok(gso) => return gso,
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
    for (accuracy, bits) in [(accuracy, exact::SHORT), (2 * accuracy, u64::MAX)] {
        let mut enclosure = Enclosure::new(rows.rows(), accuracy);
        if let Ok(flaw) = enclosure.first_flaw(rows.rows(), delta) {
            return flaw.map_or(Ok(Some(enclosure)), Err);
        } else if let Ok(flaw) = exact::first_flaw(rows.rows(), delta, bits) {
            return flaw.map_or(Ok(None), Err);
        }
    }
    unreachable!("integers of any length decide")
}

/// Enough bits for the error bounds of a typical reduced basis of this rank.
fn first_accuracy(rank: usize) -> i64 {
    64 + 7 * rank as i64 / 8
}

/// A little more than δ, so that rounding cannot leave it unmet, but clear of 1, so that LLL ends.
fn floating_delta(delta: &BigRational) -> f64 {
    let delta = delta.to_f64().unwrap_or(1.0);
    (delta + ((1.0 - delta) / 20.0).min(1e-3)).min(1.0 - 1e-5)
}
