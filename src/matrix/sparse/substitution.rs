//! The steps of an elimination that cost nothing: those that leave no more entries than there were.

use std::ops::Range;

use super::active::Active;
use super::steps::{entry, make_primitive};
use super::{Builder, SparseMatrix};
use crate::matrix::{Generators, Int};

/// What the substitutions are for, which says what pivots they may take.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// The same vectors that are zero on the cleared columns, with a pattern that stays simple.
    Kernel,
    /// The same, by unit pivots alone.
    UnitKernel,
    /// The same cokernel. The pivots are units, and may have two others in their row and column.
    Cokernel,
    /// The same Schur complement. Such pivots need not be units, but are in the first so many rows.
    Complement(usize),
}

impl Generators {
    /// Generators with the same vectors that are zero on the first `count` columns, less those of
    /// these columns that could be cleared without fill; and how many of them are left.
    pub(in crate::matrix) fn substituted(
        &self,
        count: usize,
        by_units: bool,
    ) -> (Generators, usize) {
        let purpose = if by_units { Purpose::UnitKernel } else { Purpose::Kernel };
        let mut work = Substitution::run(self, 0..count, purpose);
        let open = Vec::from_iter((0..count).filter(|&j| work.active.count(j) > 0));
        let mut places = vec![0; count];
        open.iter().enumerate().for_each(|(place, &j)| places[j] = place);
        let place = |j: usize| places.get(j).copied().unwrap_or_else(|| j - count + open.len());
        let [space, lattice] = [0..work.spaces, work.spaces..self.height()].map(|numbers| {
            let numbers = Vec::from_iter(numbers.filter(|&i| work.active.length(i) > 0));
            work.take_rows(numbers, self.width() - count + open.len(), place)
        });
        (Generators { space: space.primitive(), lattice }, open.len())
    }
}

impl SparseMatrix {
    /// Integer rows with the same cokernel, after some columns from `start` on are cleared by unit
    /// pivots and left out. The rank is less by the number of those.
    pub(in crate::matrix) fn without_unit_pivots(&self, start: usize) -> SparseMatrix {
        let (given, width) = (Generators::of_lattice(self.clone()), self.width());
        let mut work = Substitution::run(&given, start..width, Purpose::Cokernel);
        let mut places = vec![0; width];
        let left = (0..width).filter(|&j| !work.is_cleared[j]);
        let width = left.enumerate().map(|(place, j)| places[j] = place).count();
        let numbers = Vec::from_iter((0..self.height()).filter(|&i| work.active.length(i) > 0));
        work.take_rows(numbers, width, |j| places[j])
    }

    /// The Schur complement of some pivots within the first `height` rows and `width` columns, in
    /// place. Those rows are scaled to integers.
    pub(super) fn condensed(&self, height: usize, width: usize) -> SparseMatrix {
        let (given, purpose) = (Generators::of_space(self), Purpose::Complement(height));
        let mut work = Substitution::run(&given, 0..width, purpose);
        for i in 0..height {
            work.active.rescale(i, make_primitive);
            work.denominators[i] = Int::ONE;
        }
        work.take_rows((0..self.height()).collect(), self.width(), |j| j)
    }
}

struct Substitution {
    /// The numerators. The rows of the space come first.
    active: Active,
    spaces: usize,
    denominators: Vec<Int>,
    purpose: Purpose,
    is_cleared: Vec<bool>,
}

impl Substitution {
    /// Clears what it can of the `columns`.
    fn run(given: &Generators, columns: Range<usize>, purpose: Purpose) -> Substitution {
        let (count, mut open) = (columns.end, Vec::from_iter(columns));
        let rows = given.rows().map(|row| row.entries.to_vec()).collect();
        let mut work = Substitution {
            active: Active::new(rows, vec![Int::ZERO; given.width()], count),
            spaces: given.space.height(),
            denominators: given.rows().map(|row| row.denominator.clone()).collect(),
            purpose,
            is_cleared: vec![false; count],
        };
        // The cheapest first, so that a graph's edges go before its vertices.
        let is_eager = matches!(purpose, Purpose::Cokernel | Purpose::Complement(_));
        for most in [2, 3].into_iter().take(1 + usize::from(is_eager)) {
            loop {
                let before = open.len();
                open.retain(|&j| !work.clear(j, most));
                // A round that clears few columns is not worth another.
                if before - open.len() <= before / 16 {
                    break;
                }
            }
        }
        work
    }

    fn take_rows(
        &mut self,
        numbers: Vec<usize>,
        width: usize,
        place: impl Fn(usize) -> usize,
    ) -> SparseMatrix {
        let mut rows = Builder::new(width);
        for i in numbers {
            let placed = self.active.take(i).into_iter().map(|(j, x)| (place(j), x));
            rows.push(placed, self.denominators[i].clone());
        }
        rows.finish()
    }

    /// Empties column j if that costs nothing, and says whether it is empty. Either it or the pivot
    /// row has two entries at most, or both have `most`.
    fn clear(&mut self, j: usize, most: usize) -> bool {
        let members = self.active.members(j);
        let is_free =
            |length: usize| members.len().min(length) <= 2 || members.len().max(length) <= most;
        let Some(i) = self.pivot(j, &members, is_free) else { return members.is_empty() };
        let source = self.active.take(i);
        for &k in members.iter().filter(|&&k| k != i) {
            self.denominators[k] *= &self.active.cancel(k, j, &source, entry(&source, j));
        }
        self.is_cleared[j] = true;
        true
    }

    fn pivot(&self, j: usize, members: &[usize], is_free: impl Fn(usize) -> bool) -> Option<usize> {
        let (entry, length) = (|i| self.active.get(i, j), |i| self.active.length(i));
        // A space's row can clear any other, and no lattice row can clear it.
        let end = if let Purpose::Complement(height) = self.purpose { height } else { self.spaces };
        let candidates = match members.partition_point(|&i| i < end) {
            0 if end == self.spaces => members,
            spaces => &members[..spaces],
        };
        let size =
            |i: usize| (entry(i).bits() as i64 - self.denominators[i].bits() as i64, length(i));
        let free = candidates.iter().copied().filter(|&i| is_free(length(i)));
        let i = free.min_by_key(|&i| size(i))?;
        let divides = |a: &Int, b: &Int| b.div_mod_floor(a).1.is_zero();
        let clears = |&k: &usize| {
            let (ours, theirs) = (&self.denominators[i], &self.denominators[k]);
            // To scale a row again and again would make its entries long.
            let may_scale = match self.purpose {
                Purpose::Complement(_) => length(k) <= 16 && theirs.bits() + entry(i).bits() <= 56,
                _ => length(k) <= 2,
            };
            k == i
                || (may_scale || divides(entry(i), entry(k)))
                    && (i < self.spaces || divides(&(entry(i) * theirs), &(entry(k) * ours)))
        };
        let is_allowed = match self.purpose {
            Purpose::UnitKernel | Purpose::Cokernel => entry(i).bits() == 1,
            Purpose::Kernel => true,
            Purpose::Complement(_) => self.active.listed(i).iter().all(|(_, x)| x.bits() <= 56),
        };
        (is_allowed && members.iter().all(clears)).then_some(i)
    }
}
