//! Approximate reduction of integer rows: reduce a picture, apply the same operations to the
//! integers, and look again.

use super::flow::flow;
use super::picture::Picture;
use super::product::size;
use super::scaled::Scaled;
use super::sweep::Goal;
use crate::matrix::{IntMatrix, pivot};
use crate::progress::report;

/// A picture of greater depth than this is not worth reducing.
pub(super) const DEPTH: f64 = 42.0;
/// One of this depth shows nothing at all.
const NOISY: f64 = 50.0;
/// How many pictures in a row may fail to lower the potential.
const PATIENCE: usize = 4;

/// Other generators of the same lattice, none of them zero, and usually LLL-reduced or nearly so.
///
/// Only the first `visible` columns count towards lengths. The others are carried along, and are
/// zero in a row where those are.
pub(super) fn steer(rows: IntMatrix, visible: usize, delta: f64) -> IntMatrix {
    let rows = presort(rows, visible);
    if rows.height() == 0 {
        return rows;
    }
    let (rows, is_settled) = settle(rows, visible, delta);
    if is_settled { rows } else { settle(flow(rows, visible), visible, delta).0 }
}

/// Reduces rows that doubles can tell apart. It gives up, and says so, on any others.
fn settle(mut rows: IntMatrix, visible: usize, delta: f64) -> (IntMatrix, bool) {
    let (goal, mut progress) = (Goal { delta, fall: 0.0 }, Progress::default());
    for round in 0.. {
        report("LLL", round, 0);
        let picture = Picture::new(&Scaled::of_columns(&rows, visible));
        if (round == 0 && picture.depth > DEPTH) || !progress.goes_on(&picture) {
            break;
        }
        if picture.meets(goal) {
            // A dependent row looks reduced, once it is down to noise.
            let is_sound = picture.depth < NOISY;
            return (picture.size_reduce().apply(&rows), is_sound);
        }
        rows = picture.reduce(goal, round).0.apply(&rows);
    }
    (rows, false)
}

/// Tells a reduction that advances from one that rounding errors drive round in circles.
#[derive(Default)]
pub(super) struct Progress {
    lowest: Option<f64>,
    failures: usize,
}

impl Progress {
    pub fn goes_on(&mut self, picture: &Picture) -> bool {
        self.failures += 1;
        if self.lowest.is_none_or(|lowest| picture.potential < lowest - 1e-4) {
            *self = Progress { lowest: Some(picture.potential), failures: 0 };
        }
        self.failures < PATIENCE
    }
}

/// Drops the zero rows, and puts far shorter rows first, where LLL would be long in moving them.
fn presort(rows: IntMatrix, visible: usize) -> IntMatrix {
    let (width, mut rows) = (rows.width(), rows.into_rows());
    rows.retain(|row| pivot(row).is_some());
    let sizes = || rows.iter().map(|row| size(&row[..visible]));
    if sizes().max() > sizes().min().map(|least| least + DEPTH as u64) {
        rows.sort_by_cached_key(|row| size(&row[..visible]));
    }
    IntMatrix::new(width, rows)
}
