//! Cuts the levels of an enumeration into tiers. Floating point runs within a tier, and the
//! position is recomputed exactly on entering the next.
//!
//! A tier ends where the ‖b*‖ drop so far that rounding would hide them, and at a *narrow* level:
//! one where all the partial solutions fall into few classes, so that it pays to remember them.

use std::ops::ControlFlow;

use crate::geometry::enumerate::{Enumeration, Gso, branching_level};
use crate::geometry::float::quotient;
use crate::geometry::lattice::Lattice;
use crate::matrix::{Basis, Int, IntMatrix, Matrix, Resolved, dot, sub_multiple};
use crate::progress::checkpoint;

/// Within a tier, the largest squared length of interest is at most 2 to this power times ‖b*‖².
const SPREAD: i64 = 24;
/// The most levels in a tier. The coefficients can grow by half with each.
const MAX_LEVELS: usize = 48;

/// The lattice of the first k rows of a size-reduced basis, for every k.
pub(super) struct Tiers {
    pub basis: Basis,
    /// Entry k − 1 is the top tier of the first k rows.
    tiers: Vec<Tier>,
    narrow: Vec<bool>,
}

struct Tier {
    start: usize,
    /// The gso's unit of squared length is 2 to this power.
    unit: i64,
    gso: Gso,
    /// ‖b*‖² in that unit, for this tier and those below.
    norms: Vec<f64>,
}

impl Tiers {
    pub fn new(lattice: &Lattice) -> Tiers {
        let basis = Basis::of_prefix(lattice.rows().rows());
        let narrow = narrow_levels(&basis);
        // log₂ ‖b*ₖ‖², to within 1.
        let size = |k: usize| basis.minor(k + 1).bits() as i64 - basis.minor(k).bits() as i64;
        let tier = |end: usize| {
            // No search goes beyond twice the longest row, and size reduction bounds that.
            let unit = (0..end).map(size).max().unwrap_or(0) + i64::from(end.ilog2()) + 3;
            let cut = |k: usize| {
                k.is_multiple_of(MAX_LEVELS)
                    || narrow[k]
                    || size(k - 1).min(size(k)) < unit - SPREAD
            };
            let start = (0..end).rfind(|&k| cut(k)).unwrap_or(0);
            let norms: Vec<_> =
                (0..end).map(|k| quotient(basis.minor(k + 1), basis.minor(k), -unit)).collect();
            let mu = |i, k| {
                quotient(&basis.row(start + i).along[start + k], basis.minor(start + k + 1), 0)
            };
            Tier { start, unit, gso: Gso::new(end - start, |k| norms[start + k], mu), norms }
        };
        Tiers { tiers: (1..=basis.len()).map(tier).collect(), basis, narrow }
    }

    pub fn is_narrow(&self, level: usize) -> bool {
        self.narrow[level]
    }

    /// The points of `coset` that differ from it in the top tier alone, and from which the lower
    /// tiers might reach a squared length of at most `limit`.
    ///
    /// The coset is `coset`/`scale` plus the lattice of the rows that it is resolved along, of
    /// which there is at least one, and it is reduced by them.
    pub fn steps<'a>(&'a self, coset: &'a Resolved, scale: &'a Int, limit: &Int) -> Steps<'a> {
        let tier = &self.tiers[coset.along.len() - 1];
        let offset = |k: usize| {
            let level = tier.start + k;
            quotient(&coset.along[level], &(self.basis.minor(level + 1) * scale), 0)
        };
        let enumeration = Enumeration::new(&tier.gso, offset, f64::INFINITY);
        let mut steps = Steps { basis: &self.basis, tier, coset, scale, enumeration };
        steps.tighten(|_| limit);
        steps
    }

    /// Visits each vector of a reduced `coset` whose squared length is at most `limit`, until
    /// `visit` breaks.
    pub fn visit<T>(
        &self,
        coset: &Resolved,
        scale: &Int,
        limit: &Int,
        visit: &mut impl FnMut(&[Int]) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        checkpoint();
        if coset.across > limit * self.basis.minor(coset.along.len()) {
            return ControlFlow::Continue(());
        } else if coset.along.is_empty() {
            return visit(&coset.vector);
        }
        self.steps(coset, scale, limit)
            .try_for_each(|below| self.visit(&below, scale, limit, visit))
    }

    /// Squared lengths up to which to search a reduced `coset` in turn, ending with its own. The
    /// nearest plane can be far above the least, and each search costs a fraction of the next.
    pub fn rising_limits(&self, coset: &Resolved, scale: &Int) -> Vec<Int> {
        let (rank, mut limits) = (coset.along.len(), vec![dot(&coset.vector, &coset.vector)]);
        if rank > 0 {
            let (steps, floor) = (
                self.steps(coset, scale, &limits[0]),
                coset.across.div_floor(self.basis.minor(rank)),
            );
            let [above, below] = [rank, rank + 8].map(|n| Int::from(n as i64));
            while let Some(last) =
                limits.last().filter(|last| **last > floor && steps.branching_level(last).is_some())
            {
                limits.push(&floor + &(&(last - &floor) * &above).div_floor(&below));
            }
        }
        limits.reverse();
        limits
    }
}

/// See [`Tiers::steps`].
pub(super) struct Steps<'a> {
    basis: &'a Basis,
    tier: &'a Tier,
    coset: &'a Resolved,
    scale: &'a Int,
    enumeration: Enumeration<'a>,
}

impl<'a> Steps<'a> {
    /// Where to cut these steps into branches for the threads, unless the search is too short.
    pub fn branching_level(&self, limit: &Int) -> Option<usize> {
        let level = branching_level(&self.tier.norms, self.bound(limit))?;
        Some(level.saturating_sub(self.tier.start))
    }

    /// See [`Enumeration::next_branch`].
    pub fn next_branch(&mut self, level: Option<usize>) -> Option<Steps<'a>> {
        Some(Steps { enumeration: self.enumeration.next_branch(level)?, ..*self })
    }

    /// What a squared length of `limit` leaves for this tier, in its unit.
    fn bound(&self, limit: &Int) -> f64 {
        let minor = self.basis.minor(self.coset.along.len());
        let room = &(limit * minor) - &self.coset.across;
        quotient(&room, &(&(minor * self.scale) * self.scale), -self.tier.unit)
    }

    /// From now on, a vector that differs from the last point by the first k rows is wanted only
    /// up to the squared length `limit(k)`.
    pub fn tighten<'l>(&mut self, limit: impl Fn(usize) -> &'l Int) {
        let (start, end) = (self.tier.start, self.coset.along.len());
        let mut known: Option<(&Int, f64)> = None;
        for level in start..end {
            let limit = limit(level + 1);
            let bound = match known {
                Some((same, bound)) if same == limit => bound,
                _ => self.bound(limit),
            };
            known = Some((limit, bound));
            self.enumeration.tighten(level - start, bound);
        }
    }
}

impl Iterator for Steps<'_> {
    type Item = Resolved;

    /// The next point, as a reduced coset of the rows below this tier.
    fn next(&mut self) -> Option<Resolved> {
        self.enumeration.next()?;
        let factors = self.enumeration.coefficients().map(|x| self.scale * &Int::from(-x));
        let terms = (self.tier.start..).map(|k| self.basis.row(k)).zip(factors);
        if self.tier.start == 0 {
            let mut vector = self.coset.vector.clone();
            terms.for_each(|(row, factor)| sub_multiple(&mut vector, &factor, &row.vector));
            return Some(Resolved::bare(vector));
        }
        let mut point = self.coset.clone();
        terms.for_each(|(row, factor)| row.subtract_from(&mut point, &factor));
        self.basis.lower(&mut point, self.tier.start);
        self.basis.reduce(&mut point, self.scale);
        Some(point)
    }
}

/// For each level from 0 to the rank, whether to cut there and remember the classes.
fn narrow_levels(basis: &Basis) -> Vec<bool> {
    let mut previous = 0;
    let is_narrow = |k: usize| {
        let narrow = k >= previous + 4 && k < basis.len() && has_few_classes(basis, k);
        if narrow {
            previous = k;
        }
        narrow
    };
    (0..=basis.len()).map(is_narrow).collect()
}

/// What is left to do at level k depends only on the projection on the span of the first k rows,
/// modulo their lattice. The projections of the later rows generate a finite group of such
/// classes. It is tiny for the root lattices and their kin, whose deep holes have 2ᵏ ties.
fn has_few_classes(basis: &Basis, k: usize) -> bool {
    let few = |count: &Int| count.bits() <= (k as u64 / 2).min(12);
    let minor = basis.minor(k);
    // The order of one coefficient of one generator rules out nearly every other lattice.
    if !few(&minor.div_exact(&minor.gcd(&basis.row(k).along[k - 1]))) {
        return false;
    }
    let projections = (k..basis.len()).map(|i| basis.coefficients(&basis.row(i).along[..k]));
    let projections = Matrix::new(IntMatrix::new(k, projections.collect()), minor.clone());
    let exponent = projections.denominator();
    few(exponent) && {
        let group = projections.clone().stack(IntMatrix::identity(k).into()).numerators().hnf();
        let orders = group.rows().iter().enumerate().map(|(i, row)| exponent.div_exact(&row[i]));
        few(&orders.fold(Int::ONE, |product, order| &product * &order))
    }
}
