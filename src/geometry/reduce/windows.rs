//! LLL on a large triangular matrix of doubles, by windows of consecutive rows.
//!
//! The windows of a sweep are reduced side by side, in the same way, and matrix products carry
//! their changes to the rest. Alternate sweeps are staggered by half a window. The windows depend
//! on the number of rows alone, and never on the number of threads.

use std::ops::Range;

use super::classical::{Block, Change};
use super::float_matrix::FloatMatrix;
use super::seysen::seysen;
use crate::geometry::float::{EXACT, log2, round};
use crate::matrix::parallel;
use crate::progress::in_pool;

/// Up to this many rows go to the classical algorithm.
pub(super) const BLOCK: usize = 64;
/// More are cut into at most this many windows.
const PARTS: usize = 4;
/// The most sweeps within a window, before its neighbours have their turn.
const SWEEPS: usize = 8;
/// A sweep's rounding errors are at worst 2⁻⁵³ times the fall of the ‖b*‖ and the square of its
/// multiples. They are far less in practice, so sweeps go on until that product has this many bits.
const DEMAND: f64 = 70.0;

/// How far to reduce.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub delta: f64,
    /// It is also enough if log₂ ‖b*‖ nowhere falls by this much from one row to a later one.
    pub fall: f64,
}

impl Goal {
    /// Whether the rows of `triangle` in `window` would meet the goal after size reduction.
    pub fn is_met(self, triangle: &FloatMatrix, window: Range<usize>) -> bool {
        let meets_lovasz = |k: usize| {
            let previous = triangle[k - 1][k - 1];
            let (mu, ratio) = (triangle[k][k - 1] / previous, triangle[k][k] / previous);
            (mu - round(mu)) * (mu - round(mu)) + ratio * ratio >= self.delta
        };
        (window.start + 1..window.end).all(meets_lovasz)
            || fall(triangle, window.clone()) < self.fall
    }
}

/// The most that log₂ ‖b*‖ falls from one row to a later one.
fn fall(triangle: &FloatMatrix, window: Range<usize>) -> f64 {
    let (mut highest, mut ratio) = (0.0, 1.0);
    for length in window.map(|k| triangle[k][k].abs()) {
        highest = length.max(highest);
        ratio = (highest / length).max(ratio);
    }
    log2(ratio)
}

/// Works towards the `goal`, for at most so many `sweeps`. The result is not size-reduced.
pub(super) fn reduce(
    triangle: FloatMatrix,
    goal: Goal,
    sweeps: Range<usize>,
    with_rotation: bool,
) -> Change {
    let n = triangle.height();
    if n <= BLOCK {
        let mut block = Block::new(&triangle, with_rotation);
        let outcome = block.reduce(0..n, goal.delta);
        return block.finish(outcome);
    }
    let parts = n.div_ceil(BLOCK).min(PARTS);
    let inner = Goal { fall: 0.0, ..goal };
    let (transform, rotation) =
        (FloatMatrix::identity(n), with_rotation.then(|| FloatMatrix::identity(n)));
    let (mut total, mut is_first) =
        (Change { triangle, transform, rotation, is_spent: false }, true);
    for count in sweeps {
        if total.is_spent || goal.is_met(&total.triangle, 0..n) {
            break;
        }
        let mut windows = staggered(n, parts, count % 2 == 1);
        windows.retain(|window| !inner.is_met(&total.triangle, window.clone()));
        if windows.is_empty() {
            continue;
        }
        let mut triangle = total.triangle.block(0..n, 0..n);
        let shortening = (!std::mem::take(&mut is_first)).then(|| seysen(&mut triangle));
        let so_far = || shortening.map(|shortening| exact_product(&shortening, &total.transform));
        let work = || sweep(&triangle, &windows, |block| reduce(block, inner, 0..SWEEPS, true));
        let (step, so_far) =
            if n > 2 * BLOCK { in_pool(|| rayon::join(work, so_far)) } else { (work(), so_far()) };
        let demand = fall(&triangle, 0..n) + 2.0 * log2(step.transform.reach());
        let transform = match so_far {
            Some(so_far) => so_far.and_then(|so_far| exact_product(&step.transform, &so_far)),
            None => Some(step.transform),
        };
        let Some(transform) = transform else { return Change { is_spent: true, ..total } };
        let rotation = total.rotation.zip(step.rotation).map(|(before, after)| before.mul(&after));
        let is_spent = step.is_spent || demand > DEMAND;
        total = Change { triangle: step.triangle, transform, rotation, is_spent };
    }
    total
}

/// Cuts n rows into equal `parts`, or else at the middles of those.
pub(super) fn staggered(n: usize, parts: usize, at_middles: bool) -> Vec<Range<usize>> {
    let cut = |i: usize| ((2 * i).saturating_sub(usize::from(at_middles)) * n / (2 * parts)).min(n);
    (0..parts + usize::from(at_middles)).map(|i| cut(i)..cut(i + 1)).collect()
}

/// Changes each of the disjoint `windows` by `work`, which must give the rotation.
pub(super) fn sweep(
    triangle: &FloatMatrix,
    windows: &[Range<usize>],
    work: impl Fn(FloatMatrix) -> Change + Sync,
) -> Change {
    let n = triangle.height();
    let time = windows.first().map_or(0, |window| 30 * window.len().pow(3) as u64);
    let changes =
        parallel::map(windows, time, |window| work(triangle.block(window.clone(), window.clone())));
    let (mut transform, mut rotation) = (FloatMatrix::identity(n), FloatMatrix::identity(n));
    for (&Range { start, .. }, change) in windows.iter().zip(&changes) {
        transform.set_block(start, start, &change.transform);
        rotation.set_block(start, start, change.rotation.as_ref().expect("it was asked for"));
    }
    let mut triangle = transform.mul(&triangle.mul(&rotation));
    for (&Range { start, .. }, change) in windows.iter().zip(&changes) {
        triangle.set_block(start, start, &change.triangle);
    }
    let is_spent = changes.iter().any(|change| change.is_spent);
    Change { triangle, transform, rotation: Some(rotation), is_spent }
}

/// The product of two matrices of integers, unless it might be rounded.
pub(super) fn exact_product(a: &FloatMatrix, b: &FloatMatrix) -> Option<FloatMatrix> {
    (a.reach() * b.reach() <= 2.0 * EXACT).then(|| a.mul(b))
}
