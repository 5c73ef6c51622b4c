//! Approximate reduction of rows of any size, a few leading bits at a time.
//!
//! Each round reduces a floating-point picture of the rows and applies the same operations to the
//! integers, which cancels their leading bits and brings the next ones into view.

use super::factor::Factor;
use crate::geometry::lll::float::scaled;
use crate::matrix::{Int, IntMatrix, pivot};
use crate::progress::report;

/// How many leading bits a picture resolves. The rest of the 53 absorb the rounding errors.
const DEPTH: u64 = 44;
/// How many bits of a large column come into view in one round.
const FEED: u64 = 32;
/// A δ that takes fewer exchanges, for the rounds whose work later ones will disturb.
const ROUGH: f64 = 0.9;
/// How many rounds in a row may fail to shorten the rows.
const PATIENCE: usize = 5;

/// Other generators of the same lattice, none of them zero, and usually LLL-reduced or nearly so.
///
/// Only the first `visible` columns count towards lengths. The others are carried along.
pub(super) fn steer(rows: IntMatrix, visible: usize, delta: f64) -> IntMatrix {
    let mut rows = feed_large_columns(rows, visible, delta.min(ROUGH));
    let (whole, mut best, mut failures) = (vec![0; visible], u64::MAX, 0);
    while failures < PATIENCE {
        report("LLL", 0, 0);
        let mut factor = picture(&rows, &whole);
        let all = 0..factor.len();
        let mut outcome = factor.reduce(all.clone(), delta.min(ROUGH));
        let more_to_see = all.clone().any(|k| factor.norm(k) < 1e6 * epsilon() * epsilon());
        if outcome.is_ok() && (!more_to_see || factor.swaps() == 0) {
            outcome = factor.reduce(all, delta);
        }
        rows = apply(&factor, &rows);
        if factor.swaps() == 0 && outcome.is_ok() {
            break;
        }
        let size = row_sizes(&rows, &whole).iter().sum();
        (best, failures) = if size < best { (size, 0) } else { (best, failures + 1) };
    }
    rows
}

/// Scales down the columns that are far larger than the others, and lets them in gradually. The
/// rows then stay short in the small columns, where otherwise they would grow unseen.
fn feed_large_columns(mut rows: IntMatrix, visible: usize, delta: f64) -> IntMatrix {
    let size = |j: usize| rows.rows().iter().map(|row| row[j].bits()).max().unwrap_or(0);
    let sizes: Vec<_> = (0..visible).map(size).collect();
    let smallest = sizes.iter().copied().filter(|&size| size > 0).min().unwrap_or(0);
    let excess = sizes.iter().max().map_or(0, |largest| largest - smallest);
    for shown in (FEED..excess).step_by(FEED as usize) {
        report("LLL", shown as usize, excess as usize);
        let hidden: Vec<_> =
            sizes.iter().map(|size| size.saturating_sub(smallest + shown)).collect();
        let mut factor = picture(&rows, &hidden);
        // After an overflow, the operations made so far are as good as any.
        let _ = factor.reduce(0..factor.len(), delta);
        rows = apply(&factor, &rows);
        if spread(&row_sizes(&rows, &hidden)) > DEPTH {
            break;
        }
    }
    rows
}

/// Puts far shorter rows first, where LLL would take many rounds to move them.
pub(super) fn presort(rows: &IntMatrix) -> IntMatrix {
    let sizes = row_sizes(rows, &vec![0; rows.width()]);
    let mut order: Vec<_> = (0..rows.height()).collect();
    if spread(&sizes) > DEPTH {
        order.sort_by_key(|&i| sizes[i]);
    }
    IntMatrix::new(rows.width(), order.into_iter().map(|i| rows.rows()[i].clone()).collect())
}

/// The factor of the leading bits, after column j is divided by 2 to the `hidden[j]`.
pub(super) fn picture(rows: &IntMatrix, hidden: &[u64]) -> Factor {
    let top = row_sizes(rows, hidden).into_iter().max().unwrap_or(0);
    let entry = |(entry, bits): (&Int, &u64)| {
        // What is far below the rounding errors would only slow things down as a subnormal.
        if entry.bits() + 100 < top + bits { 0.0 } else { scaled(entry, -((top + bits) as i64)) }
    };
    let floats = rows.rows().iter().map(|row| row.iter().zip(hidden).map(entry).collect());
    Factor::new(floats.collect(), epsilon())
}

fn epsilon() -> f64 {
    1.0 / (1u64 << DEPTH) as f64
}

/// The rows after the factor's operations, without those that became zero.
fn apply(factor: &Factor, rows: &IntMatrix) -> IntMatrix {
    let mut result = factor.record().mul(rows).into_rows();
    result.retain(|row| pivot(row).is_some());
    IntMatrix::new(rows.width(), result)
}

fn row_sizes(rows: &IntMatrix, hidden: &[u64]) -> Vec<u64> {
    let size = |(entry, bits): (&Int, &u64)| entry.bits().saturating_sub(*bits);
    rows.rows().iter().map(|row| row.iter().zip(hidden).map(size).max().unwrap_or(0)).collect()
}

fn spread(sizes: &[u64]) -> u64 {
    sizes.iter().max().zip(sizes.iter().min()).map_or(0, |(largest, smallest)| largest - smallest)
}
