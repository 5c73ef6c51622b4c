//! The R factor of the QR decomposition of integer rows, in doubles, and the integer transform that
//! a reduction of it stands for.
//!
//! Each row has an exponent of its own, so lengths may differ by any factor. Where all the later
//! ‖b*‖ are far above the earlier ones, LLL exchanges no rows. Such a gap is scaled away, as in Ryan
//! and Heninger's compression, and the pieces between the gaps are reduced apart.

use std::ops::Range;

use super::classical::Change;
use super::float_matrix::FloatMatrix;
use super::scaled::Scaled;
use super::seysen::{seysen, size_reduce};
use super::windows::{Goal, exact_product, reduce, sweep};
use crate::geometry::float::{integer, log2, scale, scaled};
use crate::matrix::IntMatrix;

/// What is this many bits below the length of its row is lost in the rounding errors.
const NOISE: i64 = 60;
/// A piece ends at a gap once its ‖b*‖ have risen by this many bits.
const RISE: f64 = 16.0;
/// It ends in any case before they rise by this many, which keeps them in the range of a double.
const MOST_RISE: f64 = 100.0;
/// The most sweeps on one R factor, since their rounding errors add up.
const SWEEPS: usize = 50;

/// An R factor of greater depth than this has too few correct bits to be worth reducing.
pub(super) const DEPTH: f64 = 42.0;
/// How many rounds in a row may fail to lower the potential.
const PATIENCE: usize = 4;

/// Detects a reduction that rounding errors keep from lowering the potential.
#[derive(Default)]
pub(super) struct Stagnation {
    lowest: Option<f64>,
    failures: usize,
}

impl Stagnation {
    pub fn goes_on(&mut self, potential: f64) -> bool {
        self.failures += 1;
        if self.lowest.is_none_or(|lowest| potential < lowest - 1e-4) {
            *self = Stagnation { lowest: Some(potential), failures: 0 };
        }
        self.failures < PATIENCE
    }
}

pub(super) struct RFactor {
    triangle: FloatMatrix,
    /// Each row of the triangle stands for itself times 2 to this power.
    exponents: Vec<i64>,
    pieces: Vec<Range<usize>>,
    /// By how many bits a row is longer than its b*, at most. Near 53, the R factor is noise.
    pub depth: f64,
    /// log₂ of the product of the volumes of the first k rows, which every exchange lowers.
    pub potential: f64,
}

impl RFactor {
    pub fn new(rows: &Scaled) -> RFactor {
        let (n, exponents) = (rows.rows.len(), rows.sizes());
        let shows = |i: usize, j: usize| rows.bits(i, j) > Some(exponents[i] - NOISE);
        let columns: Vec<_> =
            (0..rows.columns.len()).filter(|&j| (0..n).any(|i| shows(i, j))).collect();
        let mut leading = FloatMatrix::zero(n, columns.len().max(n));
        for (i, (target, row)) in leading.rows_from(0).zip(rows.matrix.rows()).enumerate() {
            for (target, &j) in target.iter_mut().zip(&columns) {
                let entry = scaled(&row[j], rows.rows[i] - rows.columns[j] - exponents[i]);
                *target = if entry.abs() > scale(1.0, -NOISE) { entry } else { 0.0 };
            }
        }
        let mut triangle = leading.into_triangle();
        for k in 0..n {
            triangle[k][k] = triangle[k][k].abs().max(scale(1.0, -NOISE)).copysign(triangle[k][k]);
        }
        let depth = (0..n).fold(0.0, |depth, k| (-log2(triangle[k][k])).max(depth));
        let profile: Vec<_> = (0..n).map(|k| log2(triangle[k][k]) + exponents[k] as f64).collect();
        let potential = profile.iter().enumerate().map(|(k, bits)| (n - k) as f64 * bits).sum();
        let mut factor =
            RFactor { triangle, exponents, pieces: pieces(&profile), depth, potential };
        factor.level(factor.pieces.clone());
        factor
    }

    /// Gives the rows of each run one scale, in which the longest b* so far is about 1.
    fn level(&mut self, runs: impl IntoIterator<Item = Range<usize>>) {
        let mut top = i64::MIN;
        for run in runs {
            let height = |k: usize| log2(self.triangle[k][k]) as i64 + self.exponents[k];
            top = run.clone().map(height).fold(top, i64::max);
            for k in run {
                let factor = scale(1.0, (self.exponents[k] - top).max(-300));
                self.triangle[k].iter_mut().for_each(|entry| *entry *= factor);
                self.exponents[k] = top;
            }
        }
    }

    pub fn meets(&self, goal: Goal) -> bool {
        self.pieces.iter().all(|piece| goal.is_met(&self.triangle, piece.clone()))
    }

    /// Each ‖b*‖², divided by 2 to the `unit`.
    pub fn norms(&self, unit: i64) -> Vec<f64> {
        let rows = self.triangle.rows().zip(&self.exponents).enumerate();
        rows.map(|(k, (row, exponent))| scale(row[k] * row[k], 2 * exponent - unit)).collect()
    }

    /// A unimodular matrix that takes the rows towards the `goal`, and whether they surely reach it.
    /// Successive R factors count their `round`, so that each takes up where the last left off.
    pub fn reduce(mut self, goal: Goal, round: usize) -> (Scaled, bool) {
        let sweeps = round..round + SWEEPS;
        let transform =
            self.by_pieces(|piece, rotation| reduce(piece, goal, sweeps.clone(), rotation));
        let is_met = self.meets(goal);
        (self.shorten(transform, seysen), is_met)
    }

    /// The unimodular matrix that changes each piece by `work`, and then shortens the rows.
    pub fn change(mut self, work: impl Fn(FloatMatrix, bool) -> Change + Sync) -> Scaled {
        let transform = self.by_pieces(work);
        self.shorten(transform, seysen)
    }

    /// Does `work` on each piece, telling it whether to give the rotation, and gives the transform.
    fn by_pieces(&mut self, work: impl Fn(FloatMatrix, bool) -> Change + Sync) -> FloatMatrix {
        let triangle = std::mem::replace(&mut self.triangle, FloatMatrix::zero(0, 0));
        let change = match self.pieces.len() {
            1 => work(triangle, false),
            _ => sweep(&triangle, &self.pieces, |piece| work(piece, true)),
        };
        self.triangle = change.triangle;
        change.transform
    }

    /// The unimodular matrix that size-reduces the rows. Across a gap it only keeps a row from
    /// being much longer than the longest b* up to it.
    pub fn size_reduce(self) -> Scaled {
        let n = self.triangle.height();
        self.shorten(FloatMatrix::identity(n), size_reduce)
    }

    /// The operations of `transform`, which stay within the pieces, and then those of `method`.
    fn shorten(
        mut self,
        transform: FloatMatrix,
        method: fn(&mut FloatMatrix) -> FloatMatrix,
    ) -> Scaled {
        let before = self.exponents.clone();
        if self.pieces.len() > 1 {
            self.level((0..before.len()).map(|k| k..k + 1));
        }
        let shortening = method(&mut self.triangle);
        if before == self.exponents
            && let Some(both) = exact_product(&shortening, &transform)
        {
            return unscaled(&both, before);
        }
        unscaled(&shortening, self.exponents).mul(&unscaled(&transform, before))
    }
}

/// What `transform` does to the rows, given what it does to them divided by 2 to the `exponents`. It
/// is a matrix of integers if no row is added to one with a lower exponent.
fn unscaled(transform: &FloatMatrix, exponents: Vec<i64>) -> Scaled {
    let row = |row: &[f64]| row.iter().map(|&entry| integer(entry)).collect();
    let matrix = IntMatrix::new(transform.height(), transform.rows().map(row).collect());
    Scaled { matrix, rows: exponents.clone(), columns: exponents }
}

/// Cuts the rows at the gaps in their `profile`, which is log₂ ‖b*‖.
fn pieces(profile: &[f64]) -> Vec<Range<usize>> {
    let n = profile.len();
    let mut floors = profile.to_vec();
    (1..n).rev().for_each(|k| floors[k - 1] = floors[k - 1].min(floors[k]));
    let (mut pieces, mut start, mut highest) = (Vec::new(), 0, f64::MIN);
    for k in 1..n {
        highest = highest.max(profile[k - 1]);
        let rise = profile[k] - profile[start];
        if (floors[k] > highest && rise > RISE) || rise > MOST_RISE {
            pieces.push(start..k);
            start = k;
        }
    }
    pieces.push(start..n);
    pieces
}
