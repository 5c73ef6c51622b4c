//! Every lattice vector in a ball about the origin, with its exact squared length, on all cores.
//!
//! The radius is fixed, so each level is a plain range and the tree can be cut up beforehand. The
//! squared length of x is Σₖ rₖ (xₖ − cₖ)², with the centres cₖ = −Σᵢ₌ₖ₊₁ xᵢ μᵢₖ.
//!
//! # Why rounding neither loses nor miscounts a vector
//! The μ and r have relative errors below 2⁻⁵⁰, and |μ| ≤ ½. With w = Σᵢ₌ₖ₊₁ |xᵢ| and
//! ε = (n + 32)·2⁻⁵², a computed centre is therefore off by less than εw/2. Each range is widened
//! by εw, and εw is taken off |xₖ − cₖ|. What remains are sums of nonnegative terms, which exceed
//! the truth by a relative error below ε/2, and the bound is widened by 2ε.
//!
//! The computed length falls short by at most 4εw·√(nRB) + 4n(εw)²R + εB, where R is the largest rₖ
//! and B the bound. Where that is below ½, the nearest integer is the squared length. Elsewhere it
//! is worked out in integers.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::lattice::Lattice;
use crate::geometry::lll::float::{quotient, scaled};
use crate::matrix::{Int, dot, parallel};
use crate::progress::{checkpoint, report};

/// A large tree is cut into at least this many pieces.
const PIECES: usize = 512;

pub(super) struct Ball<'a> {
    lattice: &'a Lattice,
    bound: &'a Int,
    /// The bound, widened. Lengths in floating point are in units of a power of 2 that is near it.
    room: f64,
    /// The rₖ, up to the last that is within the bound. Later coefficients are zero.
    norms: Vec<f64>,
    inverses: Vec<f64>,
    /// Row i has the μᵢₖ for k < i.
    mu: Vec<Vec<f64>>,
    epsilon: f64,
    /// Up to this w, a length times `unit` rounds to the truth.
    exact_weight: f64,
    unit: f64,
}

/// The coefficients above `level` are fixed, and the one there runs from `first` to `last`.
#[derive(Clone, Copy)]
struct Node {
    level: usize,
    first: i64,
    last: i64,
    /// What the fixed coefficients add to the squared length, from below.
    length: f64,
    weight: f64,
}

/// The fixed coefficients, and in row k the centres that those above level k give.
#[derive(Clone)]
struct Path {
    x: Vec<i64>,
    centres: Vec<f64>,
}

impl<'a> Ball<'a> {
    /// `bound` is positive.
    pub fn new(lattice: &'a Lattice, bound: &'a Int) -> Ball<'a> {
        let rows = lattice.orthogonalized();
        let minor = |k: usize| k.checked_sub(1).map_or(&Int::ONE, |j| &rows[j][j]);
        let n = (1..=rows.len()).rfind(|&k| *minor(k) <= bound * minor(k - 1)).unwrap_or(0);
        let exponent = bound.bits() as i64;
        let norm = |k| quotient(minor(k + 1), minor(k), -exponent).min(1e100);
        let norms: Vec<_> = (0..n).map(norm).collect();
        let mu = |i: usize| (0..i).map(|k| quotient(&rows[i][k], minor(k + 1), 0)).collect();

        let (epsilon, unit) = ((n + 32) as f64 * f64::EPSILON, scaled(&Int::ONE, exponent));
        let largest = norms.iter().copied().fold(1.0, f64::max);
        let exact_weight = 1.0 / (32.0 * epsilon * unit * (n as f64 * largest).sqrt());
        Ball {
            lattice,
            bound,
            room: quotient(bound, &Int::ONE, -exponent) * (1.0 + 2.0 * epsilon),
            inverses: norms.iter().map(|norm| norm.recip()).collect(),
            norms,
            mu: (0..n).map(mu).collect(),
            epsilon,
            exact_weight: if epsilon * unit < 0.125 { exact_weight } else { -1.0 },
            unit,
        }
    }

    /// Gives `visit` one of each pair ±v of the nonzero vectors, by its coefficients and its squared
    /// length. The tree has about `nodes` nodes. Each piece of it has its own state, and the pieces
    /// do not depend on the number of threads.
    pub fn fold<T, R: Send>(
        &self,
        nodes: f64,
        start: impl Fn() -> T + Sync,
        visit: impl Fn(&mut T, &[i64], Int) + Sync,
        finish: impl Fn(T) -> R + Sync,
    ) -> Vec<R> {
        let pieces = self.pieces(((nodes / 2e3) as usize).min(PIECES));
        let done = AtomicUsize::new(0);
        let walk = |(node, x): &(Node, Vec<i64>)| {
            report("short vectors", done.fetch_add(1, Ordering::Relaxed), pieces.len());
            let mut state = start();
            self.walk(*node, &mut self.path(node, x), &mut |x, norm| visit(&mut state, x, norm));
            finish(state)
        };
        parallel::map(&pieces, (10.0 * nodes) as u64 / pieces.len().max(1) as u64, walk)
    }

    /// Halves every range, round after round, until there are `count` subtrees or only leaves.
    fn pieces(&self, count: usize) -> Vec<(Node, Vec<i64>)> {
        let Some(top) = self.norms.len().checked_sub(1) else { return Vec::new() };
        let mut pieces = vec![(self.node(top, 0.0, 0.0, 0.0), vec![0; self.lattice.rank()])];
        while pieces.len() < count && pieces.iter().any(|(node, _)| node.level > 0) {
            let mut finer = Vec::new();
            for (node, x) in pieces.into_iter().filter(|(node, _)| node.first <= node.last) {
                if node.level == 0 {
                    finer.push((node, x));
                } else if node.first < node.last {
                    let middle = node.first + (node.last - node.first) / 2;
                    finer.push((Node { last: middle, ..node }, x.clone()));
                    finer.push((Node { first: middle + 1, ..node }, x));
                } else {
                    let mut path = self.path(&node, &x);
                    finer.extend(self.child(&node, node.first, &mut path).map(|n| (n, path.x)));
                }
            }
            pieces = finer;
        }
        pieces
    }

    fn path(&self, node: &Node, x: &[i64]) -> Path {
        let n = self.norms.len();
        let mut path = Path { x: x.to_vec(), centres: vec![0.0; n * n] };
        (node.level + 1..n).rev().for_each(|level| self.fix(level, x[level], &mut path));
        path
    }

    fn walk(&self, node: Node, path: &mut Path, visit: &mut impl FnMut(&[i64], Int)) {
        for x in node.first..node.last + 1 {
            // The lowest levels have the most nodes, and take long only by a long range.
            if node.level % 4 == 3 || x & 1023 == 512 {
                checkpoint();
            }
            if node.level > 0 {
                if let Some(child) = self.child(&node, x, path) {
                    self.walk(child, path, visit);
                }
                continue;
            }
            path.x[0] = x;
            let norm = if node.weight <= self.exact_weight {
                Int::from((self.length(&node, x, path) * self.unit + 0.5) as i64)
            } else {
                self.norm(&path.x)
            };
            if norm <= *self.bound {
                visit(&path.x, norm);
            }
        }
    }

    /// Chooses `x` at a level above the lowest. `None` if nothing can follow.
    #[inline(always)]
    fn child(&self, node: &Node, x: i64, path: &mut Path) -> Option<Node> {
        let (level, length) = (node.level - 1, self.length(node, x, path));
        // Most choices end here, so the other centres wait.
        let above = path.centres[node.level * self.norms.len() + level];
        let centre = above - x as f64 * self.mu[node.level][level];
        let child = self.node(level, centre, length, node.weight + x.abs() as f64);
        if length > self.room || child.first > child.last {
            return None;
        }
        self.fix(node.level, x, path);
        Some(child)
    }

    #[inline(always)]
    fn node(&self, level: usize, centre: f64, length: f64, weight: f64) -> Node {
        let reach = ((self.room - length) * self.inverses[level]).sqrt() + self.epsilon * weight;
        let last = floor(centre + reach);
        // Of ±v, the one whose last nonzero coefficient is positive.
        let first = if weight == 0.0 { i64::from(level == 0) } else { -floor(reach - centre) };
        Node { level, first, last, length, weight }
    }

    #[inline(always)]
    fn length(&self, node: &Node, x: i64, path: &Path) -> f64 {
        let centre = path.centres[node.level * (self.norms.len() + 1)];
        let gap = (x as f64 - centre).abs() - self.epsilon * node.weight;
        let gap = if gap > 0.0 { gap } else { 0.0 };
        node.length + gap * gap * self.norms[node.level]
    }

    #[inline(always)]
    fn fix(&self, level: usize, x: i64, path: &mut Path) {
        let n = self.norms.len();
        let (below, above) = path.centres[(level - 1) * n..].split_at_mut(n);
        for ((centre, old), mu) in below.iter_mut().zip(above).zip(&self.mu[level]) {
            *centre = *old - x as f64 * mu;
        }
        path.x[level] = x;
    }

    fn norm(&self, x: &[i64]) -> Int {
        let x: Vec<_> = x.iter().copied().map(Int::from).collect();
        let mut norm = Int::ZERO;
        for (weight, row) in x.iter().zip(self.lattice.gram.rows()).filter(|(x, _)| !x.is_zero()) {
            norm.add_mul(weight, &dot(&x, row));
        }
        norm
    }
}

/// `f64::floor` is a library call on targets without SSE4. A range that is cut off at 2⁵⁰ could
/// never be walked to its end.
#[inline(always)]
fn floor(value: f64) -> i64 {
    let whole = (value as i64).clamp(-(1 << 50), 1 << 50);
    whole - i64::from(value < whole as f64)
}
