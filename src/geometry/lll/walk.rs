//! Schnorr–Euchner enumeration in floating point, which errs only by visiting too much.
//!
//! It lists the integer vectors x with Σₖ rₖ (xₖ − cₖ)² within a bound, where the centre
//! cₖ = −tₖ − Σᵢ₌ₖ₊₁ xᵢ μᵢₖ, fixing the last coefficient first.
//!
//! # Why rounding cannot lose a vector
//! Let |μ| ≤ ½ and |t| ≤ ½ be given to within 2⁻⁵¹, let r and the bounds be given with relative
//! errors below 2⁻⁵⁰, and let s = (n + 2¹²)·2⁻⁵². A centre is a sum of at most n terms whose sizes
//! add up to at most w/2, with w = 1 + Σᵢ₌ₖ₊₁ |xᵢ|. Its error is therefore below
//! (8 + n + 1)·2⁻⁵³·w/2, and the walk takes s·w off |xₖ − cₖ|. What remains is a sum of nonnegative
//! terms, with a relative error below (16 + n + 6)·2⁻⁵³, and the walk widens each bound by s. The
//! candidates at a level come in order of distance from the computed centre, so none after a
//! rejected one can pass.
//!
//! The coefficients are exact while w < 2⁵¹. A node with w > 2⁴⁰ has some 2sw children that add no
//! length, and one level multiplies w by only 3/2. So a walk would have more than 2⁹⁰ nodes if it
//! needed larger coefficients.

use std::f64::consts::PI;

use rayon::iter::{ParallelBridge, ParallelIterator};

use super::float::{round, whole};
use crate::progress::{checkpoint, in_pool};

/// A tree is not shared among threads in branches of fewer nodes than this.
const BRANCH: f64 = 20_000.0;
/// It is shared in about this many, at most.
const BRANCHES: f64 = 2_000.0;

/// The Gram–Schmidt data of some consecutive rows.
pub(crate) struct Shape {
    /// rₖ = ‖b*ₖ‖², in any unit.
    pub norms: Vec<f64>,
    /// μᵢₖ is at k·n + i.
    mu: Vec<f64>,
}

impl Shape {
    /// There is at least one row.
    pub fn new(n: usize, norm: impl Fn(usize) -> f64, mu: impl Fn(usize, usize) -> f64) -> Shape {
        let mut columns = vec![0.0; n * n];
        for i in 0..n {
            (0..i).for_each(|k| columns[k * n + i] = mu(i, k));
        }
        Shape { norms: (0..n).map(norm).collect(), mu: columns }
    }
}

/// Roughly how many nodes a walk up to `bound` has at each level, from the top. By Gauss's
/// heuristic, that is the volume of a ball over the volume of the projected rows.
pub(crate) fn node_counts(norms: &[f64], bound: f64) -> impl Iterator<Item = f64> {
    // The volumes of the unit ball in this dimension and the next.
    let (mut dimension, mut balls, mut ratio) = (0.0, (1.0, 2.0), 1.0);
    norms.iter().rev().map(move |&norm| {
        if norm < bound {
            dimension += 1.0;
            balls = (balls.1, balls.0 * 2.0 * PI / (dimension + 1.0));
            ratio *= (bound / norm).sqrt();
        }
        balls.0 * ratio
    })
}

/// The level at which to cut such a walk into branches for the threads, unless it is too short.
pub(crate) fn branching_level(norms: &[f64], bound: f64) -> Option<usize> {
    let branches = (node_counts(norms, bound).sum::<f64>() / BRANCH).min(BRANCHES);
    let above = node_counts(norms, bound).position(|count| count >= branches)?;
    // Below the first level there would be nothing left to do.
    (branches >= 4.0 && norms.len() > 1).then(|| (norms.len() - 1 - above).max(1))
}

/// Does `work` on each item, in no order. With `threads` they take the items as they come.
pub(crate) fn for_each<T: Send>(
    threads: bool,
    items: impl Iterator<Item = T> + Send,
    work: impl Fn(T) + Sync,
) {
    if threads { in_pool(|| items.par_bridge().for_each(&work)) } else { items.for_each(work) }
}

#[derive(Clone, Copy)]
struct Level {
    x: f64,
    centre: f64,
    /// What to add to reach the next candidate, alternately on either side of the centre.
    step: f64,
    /// The squared length that the levels above contribute, from below.
    length: f64,
    /// The s·w of the error bound.
    doubt: f64,
    bound: f64,
    /// The highest level whose coefficient has changed since this level's centre was computed.
    stale: usize,
}

/// An enumeration in progress.
#[derive(Clone)]
pub(crate) struct Walk<'a> {
    shape: &'a Shape,
    levels: Vec<Level>,
    /// −tₖ − Σᵢ₌ⱼ xᵢ μᵢₖ is at k·(n + 1) + j, so that a centre is updated and not recomputed.
    sums: Vec<f64>,
    /// The s of the error bound.
    slack: f64,
    /// A level with this doubt, as all coefficients above it are zero, takes no negative value.
    one_sided: f64,
    /// The level of the next candidate.
    level: usize,
    /// The coefficients from this level up are fixed.
    end: usize,
    /// The coefficients of the latest vector.
    found: Vec<i64>,
    ticks: u16,
}

impl<'a> Walk<'a> {
    /// A walk around the point with the coordinates tₖ = `offset(k)`.
    pub fn new(shape: &'a Shape, offset: impl Fn(usize) -> f64, bound: f64) -> Walk<'a> {
        let n = shape.norms.len();
        let mut sums = vec![0.0; n * (n + 1)];
        (0..n).for_each(|k| sums[k * (n + 1) + n] = -offset(k));
        let slack = (n + 4096) as f64 * f64::EPSILON;
        let (centre, bound) = (0.0 - offset(n - 1), bound * (1.0 + slack));
        let step = 1f64.copysign(centre);
        let top = Level { x: 0.0, centre, step, length: 0.0, doubt: slack, bound, stale: n - 1 };
        let (levels, found) = (vec![top; n], vec![0; n]);
        Walk { shape, levels, sums, slack, one_sided: 0.0, level: n - 1, end: n, found, ticks: 0 }
    }

    /// A walk around the origin that takes one of each pair ±x, and zero.
    pub fn half(shape: &'a Shape, bound: f64) -> Walk<'a> {
        let walk = Walk::new(shape, |_| 0.0, bound);
        Walk { one_sided: walk.slack, ..walk }
    }

    /// Lowers the bound for the vectors that share the last one's coefficients above `level`.
    pub fn tighten(&mut self, level: usize, bound: f64) {
        let current = &mut self.levels[level].bound;
        *current = current.min(bound * (1.0 + self.slack));
    }

    /// Lowers the bound for all vectors.
    pub fn tighten_all(&mut self, bound: f64) {
        (0..self.levels.len()).for_each(|level| self.tighten(level, bound));
    }

    /// The next coefficient vector with its approximate squared length, which is 0 or more.
    pub fn next(&mut self) -> Option<(&[i64], f64)> {
        let length = self.seek(0)?;
        self.found.iter_mut().zip(&self.levels).for_each(|(x, level)| *x = whole(level.x));
        self.levels[0].advance(self.one_sided);
        Some((&self.found, length))
    }

    /// Hands the next subtree at `level` to a walk of its own. With no level, that is all the rest.
    pub fn next_branch(&mut self, level: Option<usize>) -> Option<Walk<'a>> {
        let Some(level) = level else {
            let branch = (self.level < self.end).then(|| self.clone());
            self.level = self.end;
            return branch;
        };
        self.seek(level)?;
        let mut branch = Walk { end: level + 1, ..self.clone() };
        branch.levels[level].step = f64::MAX;
        self.levels[level].advance(self.one_sided);
        Some(branch)
    }

    /// Goes to the next node at level `floor`, and gives its length.
    fn seek(&mut self, floor: usize) -> Option<f64> {
        let (n, levels) = (self.levels.len(), &mut self.levels[..]);
        let (norms, mut k) = (&self.shape.norms[..n], self.level);
        while k < self.end {
            let here = &levels[k];
            let gap = (here.x - here.centre).abs() - here.doubt;
            let gap = if gap > 0.0 { gap } else { 0.0 };
            let length = here.length + gap * gap * norms[k];
            if length > here.bound || gap >= f64::MAX / 2.0 {
                self.ticks = self.ticks.wrapping_add(1);
                if self.ticks == 0 {
                    checkpoint();
                }
                k += 1;
                if k < n {
                    levels[k].advance(self.one_sided);
                }
                continue;
            }
            if k == floor {
                self.level = k;
                return Some(length);
            }
            let (doubt, bound) = (here.doubt + here.x.abs() * self.slack, here.bound);
            k -= 1;
            let stale = levels[k].stale.max(k + 1);
            let sums = &mut self.sums[k * (n + 1)..][..n + 1];
            let mu = &self.shape.mu[k * n..][..n];
            let mut centre = sums[stale + 1];
            for i in (k + 1..stale + 1).rev() {
                centre -= levels[i].x * mu[i];
                sums[i] = centre;
            }
            if k > 0 {
                levels[k - 1].stale = levels[k - 1].stale.max(stale);
            }
            let x = round(centre);
            let step = 1f64.copysign(centre - x);
            levels[k] = Level { x, centre, step, length, doubt, bound, stale: 0 };
        }
        self.level = self.end;
        None
    }
}

impl Level {
    /// Moves by +1, −2, +3, … or by −1, +2, −3, …, or always the same way if it is one-sided.
    #[inline(always)]
    fn advance(&mut self, one_sided: f64) {
        self.x += self.step;
        if self.doubt != one_sided {
            self.step = -self.step - 1f64.copysign(self.step);
        }
    }
}
