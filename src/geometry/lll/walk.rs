//! Schnorr–Euchner enumeration in floating point, which errs only by visiting too much.
//!
//! It lists the integer vectors x with Σₖ rₖ (xₖ − cₖ)² within a bound, where the centre
//! cₖ = −tₖ − Σᵢ₌ₖ₊₁ xᵢ μᵢₖ, fixing the last coefficient first.
//!
//! # Why rounding cannot lose a vector
//! Let n ≤ [`MAX_LEVELS`], |μ| ≤ ½ and |t| ≤ ½, and let μ, t, r and the bounds be given with
//! relative errors below 2⁻⁵⁰. A centre is a sum of at most n terms whose sizes add up to at most
//! w/2, with w = 1 + Σᵢ₌ₖ₊₁ |xᵢ|. Its error is therefore below (8 + n + 1)·2⁻⁵³·w/2 < 2⁻⁴⁸ w, and
//! the walk takes twice that off |xₖ − cₖ|. What remains is a sum of nonnegative terms, with a
//! relative error below (8 + n + 6)·2⁻⁵³ < 2⁻⁴⁷, and the walk widens each bound by 2⁻⁴⁴. The
//! candidates at a level come in order of distance from the computed centre, so none after a
//! rejected one can pass. With every bound at most 2²⁶ times every rₖ, w stays below
//! 2¹⁵·1.6ⁿ < 2⁴⁸, so the coefficients are exact.

use super::float::round;
use crate::progress::checkpoint;

/// The most levels for which the error bound holds.
pub(crate) const MAX_LEVELS: usize = 48;
const CENTRE_ERROR: f64 = 1.0 / (1u64 << 47) as f64;
const WIDENING: f64 = 1.0 + 1.0 / (1u64 << 44) as f64;

/// The Gram–Schmidt data of some consecutive rows.
pub(crate) struct Shape {
    /// rₖ = ‖b*ₖ‖², in any unit.
    norms: Vec<f64>,
    /// μᵢₖ is at k·n + i.
    mu: Vec<f64>,
}

impl Shape {
    pub fn new(n: usize, norm: impl Fn(usize) -> f64, mu: impl Fn(usize, usize) -> f64) -> Shape {
        debug_assert!((1..=MAX_LEVELS).contains(&n));
        let entry = |at: usize| if at % n > at / n { mu(at % n, at / n) } else { 0.0 };
        Shape { norms: (0..n).map(norm).collect(), mu: (0..n * n).map(entry).collect() }
    }
}

#[derive(Clone, Copy, Default)]
struct Level {
    centre: f64,
    /// What to add to reach the next candidate, alternately on either side of the centre.
    step: f64,
    /// The squared length that the levels above contribute, from below.
    length: f64,
    /// The w of the error bound.
    weight: f64,
    bound: f64,
    /// The highest level whose coefficient has changed since this level's centre was computed.
    stale: usize,
}

/// An enumeration in progress.
pub(crate) struct Walk<'a> {
    shape: &'a Shape,
    levels: Vec<Level>,
    x: Vec<f64>,
    /// −tₖ − Σᵢ₌ⱼ xᵢ μᵢₖ is at k·(n + 1) + j, so that a centre is updated and not recomputed.
    sums: Vec<f64>,
    /// The level of the next candidate.
    level: usize,
}

impl<'a> Walk<'a> {
    /// A walk around the point with the coordinates tₖ = `offset(k)`.
    pub fn new(shape: &'a Shape, offset: impl Fn(usize) -> f64, bound: f64) -> Walk<'a> {
        let n = shape.norms.len();
        let mut sums = vec![0.0; n * (n + 1)];
        (0..n).for_each(|k| sums[k * (n + 1) + n] = -offset(k));
        let (centre, bound) = (-offset(n - 1), bound * WIDENING);
        let step = 1f64.copysign(centre);
        let top = Level { centre, step, length: 0.0, weight: 1.0, bound, stale: n - 1 };
        Walk { shape, levels: vec![top; n], x: vec![0.0; n], sums, level: n - 1 }
    }

    /// Lowers the bound for the vectors that share the last one's coefficients above `level`.
    pub fn tighten(&mut self, level: usize, bound: f64) {
        let current = &mut self.levels[level].bound;
        *current = current.min(bound * WIDENING);
    }

    /// The next coefficient vector with its approximate squared length, which is 0 or more.
    pub fn next(&mut self) -> Option<(Vec<i64>, f64)> {
        let n = self.x.len();
        let (levels, x) = (&mut self.levels[..n], &mut self.x[..n]);
        let (norms, mut k) = (&self.shape.norms[..n], self.level);
        while k < n {
            let here = levels[k];
            let gap = (x[k] - here.centre).abs() - CENTRE_ERROR * here.weight;
            let gap = if gap > 0.0 { gap } else { 0.0 };
            let length = here.length + gap * gap * norms[k];
            if length > here.bound {
                checkpoint();
                k += 1;
                if k < n {
                    advance(&mut x[k], &mut levels[k].step);
                }
                continue;
            }
            if k == 0 {
                let found = x.iter().map(|&coefficient| coefficient as i64).collect();
                advance(&mut x[0], &mut levels[0].step);
                self.level = 0;
                return Some((found, length));
            }
            let weight = here.weight + x[k].abs();
            k -= 1;
            let stale = levels[k].stale.max(k + 1);
            let sums = &mut self.sums[k * (n + 1)..][..n + 1];
            let mu = &self.shape.mu[k * n..][..n];
            let mut centre = sums[stale + 1];
            for i in (k + 1..=stale).rev() {
                centre -= x[i] * mu[i];
                sums[i] = centre;
            }
            if k > 0 {
                levels[k - 1].stale = levels[k - 1].stale.max(stale);
            }
            x[k] = round(centre);
            let step = 1f64.copysign(centre - x[k]);
            levels[k] = Level { centre, step, length, weight, bound: here.bound, stale: 0 };
        }
        self.level = n;
        None
    }
}

/// Moves by +1, −2, +3, … or by −1, +2, −3, ….
#[inline(always)]
fn advance(x: &mut f64, step: &mut f64) {
    *x += *step;
    *step = -*step - 1f64.copysign(*step);
}
