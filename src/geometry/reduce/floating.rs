//! Floating-point reduction of integer rows, in the manner of Schnorr and Euchner: compute an R
//! factor in doubles, reduce it, apply the transform to the integers, and repeat.
//!
//! Only unimodular transforms touch the rows, so the lattice stays the same whatever the rounding.

use super::gradual::feed_gradually;
use super::r_factor::{DEPTH, RFactor, Stagnation};
use super::scaled::Scaled;
use super::windows::Goal;
use crate::matrix::{IntMatrix, most_bits, pivot};
use crate::progress::report;

/// An R factor of this depth is rounding error alone.
const NOISY: f64 = 50.0;

/// Other generators of the same lattice, none of them zero, and usually LLL-reduced or nearly so.
///
/// Only the first `visible` columns count towards lengths. The others are carried along, and are
/// zero in a row where those are.
pub(super) fn reduce_floating(rows: IntMatrix, visible: usize, delta: f64) -> IntMatrix {
    let rows = presort(rows, visible);
    if rows.height() == 0 {
        return rows;
    }
    let (rows, is_settled) = reduce_in_doubles(rows, visible, delta);
    if is_settled {
        rows
    } else {
        reduce_in_doubles(feed_gradually(rows, visible), visible, delta).0
    }
}

/// Reduces rows that doubles can tell apart. It gives up, and says so, on any others.
fn reduce_in_doubles(mut rows: IntMatrix, visible: usize, delta: f64) -> (IntMatrix, bool) {
    let (goal, mut progress) = (Goal { delta, fall: 0.0 }, Stagnation::default());
    for round in 0.. {
        report("LLL", round, 0);
        let factor = RFactor::new(&Scaled::of_columns(&rows, visible));
        if (round == 0 && factor.depth > DEPTH) || !progress.goes_on(factor.potential) {
            break;
        }
        if factor.meets(goal) {
            // A dependent row looks reduced, once it is down to noise.
            let is_sound = factor.depth < NOISY;
            return (factor.size_reduce().apply(&rows), is_sound);
        }
        rows = factor.reduce(goal, round).0.apply(&rows);
    }
    (rows, false)
}

/// Drops the zero rows, and puts far shorter rows first, where LLL would be long in moving them.
fn presort(rows: IntMatrix, visible: usize) -> IntMatrix {
    let (width, mut rows) = (rows.width(), rows.into_rows());
    rows.retain(|row| pivot(row).is_some());
    let sizes = || rows.iter().map(|row| most_bits(&row[..visible]));
    if sizes().max() > sizes().min().map(|least| least + DEPTH as u64) {
        rows.sort_by_cached_key(|row| most_bits(&row[..visible]));
    }
    IntMatrix::new(width, rows)
}
