//! Schnorr–Euchner enumeration in floating point, which errs only by visiting too much.
//!
//! It lists the integer vectors x with Σₖ rₖ (xₖ − cₖ)² within a bound, where the centre
//! cₖ = −tₖ − Σᵢ₌ₖ₊₁ xᵢ μᵢₖ, fixing the last coefficient first.
//!
//! # Why rounding cannot lose a vector
//! Let |μ| ≤ ½ and |t| ≤ ½ be given to within 2⁻⁵¹, let r and the bounds be given with relative
//! errors below 2⁻⁵⁰, and let s = (n + 2¹²)·2⁻⁵². A centre is a sum of at most n terms whose sizes
//! add up to at most w/2, with w = 1 + Σᵢ₌ₖ₊₁ |xᵢ|. Its error is therefore below
//! (8 + n + 1)·2⁻⁵³·w/2, and the enumeration takes s·w off |xₖ − cₖ|. What remains is a sum of
//! nonnegative terms, with a relative error below (16 + n + 6)·2⁻⁵³, and each bound is widened by
//! s. The candidates at a level come in order of distance from the computed centre, so none after
//! a rejected one can pass.
//!
//! The coefficients are exact while w < 2⁵¹. A node with w > 2⁴⁰ has some 2sw children that add no
//! length, and one level multiplies w by only 3/2. So the tree would have more than 2⁹⁰ nodes if
//! it needed larger coefficients.
//!
//! # How far a computed length can fall short
//! Each |xₖ − cₖ| is lowered by at most 2sw. With R the largest rₖ and B the bound, the
//! Cauchy–Schwarz inequality bounds the loss by 4sw·√(nRB) + 4n(sw)²R + sB. Where lengths are
//! multiples of a unit that is over twice that, the nearest multiple is the exact length.

mod estimate;

use rayon::iter::{ParallelBridge, ParallelIterator};

pub(super) use self::estimate::{branching_level, node_counts};
use super::float::{round, whole};
use crate::progress::{checkpoint, in_pool};

/// The Gram–Schmidt data of some consecutive rows.
pub(crate) struct Gso {
    /// rₖ = ‖b*ₖ‖², in any unit.
    pub norms: Vec<f64>,
    /// μᵢₖ is at k·n + i.
    mu: Vec<f64>,
}

impl Gso {
    /// There is at least one row.
    pub fn new(n: usize, norm: impl Fn(usize) -> f64, mu: impl Fn(usize, usize) -> f64) -> Gso {
        let mut columns = vec![0.0; n * n];
        for i in 0..n {
            (0..i).for_each(|k| columns[k * n + i] = mu(i, k));
        }
        Gso { norms: (0..n).map(norm).collect(), mu: columns }
    }

    /// The data of the first `count` rows.
    pub fn leading(&self, count: usize) -> Gso {
        Gso::new(count, |k| self.norms[k], |i, k| self.mu[k * self.norms.len() + i])
    }
}

/// Does `work` on each item, in no order, with a state for each thread that takes part. Without
/// `threads` there is one state.
pub(crate) fn fold<T: Send, S: Send>(
    threads: bool,
    items: impl Iterator<Item = T> + Send,
    start: impl Fn() -> S + Sync + Send,
    work: impl Fn(&mut S, T) + Sync,
) -> Vec<S> {
    let step = |mut state, item| {
        work(&mut state, item);
        state
    };
    match threads {
        true => in_pool(|| items.par_bridge().fold(start, step).collect()),
        false => vec![items.fold(start(), step)],
    }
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
    error: f64,
    bound: f64,
    /// The highest level whose coefficient has changed since this level's centre was computed.
    stale: usize,
}

/// An enumeration in progress.
#[derive(Clone)]
pub(crate) struct Enumeration<'a> {
    gso: &'a Gso,
    levels: Vec<Level>,
    /// −tₖ − Σᵢ₌ⱼ xᵢ μᵢₖ is at k·(n + 1) + j, so that a centre is updated and not recomputed.
    sums: Vec<f64>,
    /// The s of the error bound.
    slack: f64,
    /// A level with this error, as all coefficients above it are zero, takes no negative value.
    one_sided: f64,
    /// The level of the next candidate.
    level: usize,
    /// The coefficients from this level up are fixed.
    end: usize,
    /// Whether the lowest level's candidate has been given out.
    is_at_vector: bool,
    ticks: u16,
}

impl<'a> Enumeration<'a> {
    /// An enumeration around the point with the coordinates tₖ = `offset(k)`.
    pub fn new(gso: &'a Gso, offset: impl Fn(usize) -> f64, bound: f64) -> Enumeration<'a> {
        let n = gso.norms.len();
        let mut sums = vec![0.0; n * (n + 1)];
        (0..n).for_each(|k| sums[k * (n + 1) + n] = -offset(k));
        let slack = (n + 4096) as f64 * f64::EPSILON;
        let (centre, bound) = (0.0 - offset(n - 1), bound * (1.0 + slack));
        let step = 1f64.copysign(centre);
        let top = Level { x: 0.0, centre, step, length: 0.0, error: slack, bound, stale: n - 1 };
        let (levels, is_at_vector) = (vec![top; n], false);
        Enumeration {
            gso,
            levels,
            sums,
            slack,
            one_sided: 0.0,
            level: n - 1,
            end: n,
            is_at_vector,
            ticks: 0,
        }
    }

    /// An enumeration around the origin that takes one of each pair ±x, and zero.
    pub fn half(gso: &'a Gso, bound: f64) -> Enumeration<'a> {
        let enumeration = Enumeration::new(gso, |_| 0.0, bound);
        Enumeration { one_sided: enumeration.slack, ..enumeration }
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

    /// Goes to the next vector, and gives its approximate squared length, which is 0 or more.
    #[inline]
    pub fn next(&mut self) -> Option<f64> {
        self.next_pruned(|_| 1.0)
    }

    /// The same with Gama, Nguyen and Regev's pruning, which loses vectors: level k has only
    /// `share(k)` of the bound.
    #[inline]
    pub fn next_pruned(&mut self, share: impl Fn(usize) -> f64) -> Option<f64> {
        if std::mem::replace(&mut self.is_at_vector, true) {
            self.levels[0].advance(self.one_sided);
        }
        self.seek(0, share)
    }

    /// The coefficients of the vector that [`Enumeration::next`] has gone to.
    pub fn coefficients(&self) -> impl Iterator<Item = i64> + Clone {
        self.levels.iter().map(|level| whole(level.x))
    }

    /// Whether that vector's length is within half a `unit` of the truth. `reach` is at least
    /// √(nRB) and B, and the unit is at most B.
    #[inline]
    pub fn is_accurate(&self, unit: f64, reach: f64) -> bool {
        32.0 * self.levels[0].error * reach <= unit
    }

    /// Hands the next subtree at `level` to an enumeration of its own. With no level, that is all the rest.
    pub fn next_branch(&mut self, level: Option<usize>) -> Option<Enumeration<'a>> {
        let Some(level) = level else {
            let branch = (self.level < self.end).then(|| self.clone());
            self.level = self.end;
            return branch;
        };
        self.seek(level, |_| 1.0)?;
        let mut branch = Enumeration { end: level + 1, ..self.clone() };
        branch.levels[level].step = f64::MAX;
        self.levels[level].advance(self.one_sided);
        Some(branch)
    }

    /// Goes to the next node at level `floor`, and gives its length.
    fn seek(&mut self, floor: usize, share: impl Fn(usize) -> f64) -> Option<f64> {
        let (n, levels) = (self.levels.len(), &mut self.levels[..]);
        let (norms, mut k) = (&self.gso.norms[..n], self.level);
        while k < self.end {
            let here = &levels[k];
            let gap = (here.x - here.centre).abs() - here.error;
            let gap = if gap > 0.0 { gap } else { 0.0 };
            let length = here.length + gap * gap * norms[k];
            if length > here.bound * share(k) || gap >= f64::MAX / 2.0 {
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
            let (error, bound) = (here.error + here.x.abs() * self.slack, here.bound);
            k -= 1;
            let stale = levels[k].stale.max(k + 1);
            let sums = &mut self.sums[k * (n + 1)..][..n + 1];
            let mu = &self.gso.mu[k * n..][..n];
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
            levels[k] = Level { x, centre, step, length, error, bound, stale: 0 };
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
        if self.error != one_sided {
            self.step = -self.step - 1f64.copysign(self.step);
        }
    }
}
