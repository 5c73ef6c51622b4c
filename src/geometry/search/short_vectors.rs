//! Every vector within a bound, with its exact squared length, on all cores.

use std::sync::atomic::{AtomicUsize, Ordering};

use num_traits::ToPrimitive;

use crate::geometry::enumerate::{Enumeration, branching_level, fold};
use crate::geometry::lattice::Lattice;
use crate::linkage::{Error, Result};
use crate::matrix::{Int, IntMatrix, cells, dot, pivot, sub_multiple};
use crate::progress::{report, require_cells};

/// One of each pair ±v of some vectors.
#[derive(Default)]
pub(crate) struct List {
    /// The coefficients in the basis, a vector after another.
    pub coefficients: Vec<i32>,
    /// In units.
    pub norms: Vec<Int>,
}

impl List {
    pub fn iter(&self) -> impl Iterator<Item = (&[i32], &Int)> {
        let rank = self.coefficients.len().checked_div(self.norms.len()).unwrap_or(1);
        self.coefficients.chunks_exact(rank).zip(&self.norms)
    }
}

impl Lattice {
    /// Gives `visit` one of each pair ±v of the nonzero vectors within `bound` units: the number of
    /// its branch of the tree, the enumeration that is at it, and its squared length. The branches do
    /// not depend on the number of threads, and each thread has its own state.
    pub fn visit_short_vectors<S: Send>(
        &self,
        bound: &Int,
        start: impl Fn() -> S + Sync + Send,
        visit: impl Fn(&mut S, usize, &Enumeration, Int) + Sync,
    ) -> Vec<S> {
        let Some(least) = self.norms().min().filter(|_| *bound > Int::ZERO) else {
            return Vec::new();
        };
        // The multiples of one vector have this many lengths, and every caller stores as much.
        require_cells(bound.div_floor(least).big().sqrt().to_usize().unwrap_or(usize::MAX));
        let (unit, radius) = (self.float(&self.unit), self.float(&(bound * &self.unit)));
        // The last rows have the coefficient 0 if their ‖b*‖² are past the bound.
        let Some(last) = self.gso().norms.iter().rposition(|&norm| norm <= 1.01 * radius) else {
            return Vec::new();
        };
        let gso = self.gso().leading(last + 1);
        let largest = gso.norms.iter().copied().fold(radius, f64::max);
        let reach = (gso.norms.len() as f64 * largest * radius).sqrt();
        let (mut whole, level) =
            (Enumeration::half(&gso, radius), branching_level(&gso.norms, radius));
        let branches = (0..).map_while(|number| {
            report("short vectors", number, 0);
            Some((number, whole.next_branch(level)?))
        });
        fold(level.is_some(), branches, start, |state, (number, mut branch)| {
            while let Some(length) = branch.next() {
                let norm = match branch.is_accurate(unit, reach) {
                    true => Int::from((length / unit + 0.5) as i64),
                    false => self.norm(&branch),
                };
                if !norm.is_zero() && norm <= *bound {
                    visit(state, number, &branch, norm);
                }
            }
        })
    }

    /// The squared length, in integers, of the vector that an enumeration is at.
    fn norm(&self, at: &Enumeration) -> Int {
        let x: Vec<_> = at.coefficients().map(Int::from).collect();
        let mut norm = Int::ZERO;
        for (weight, row) in x.iter().zip(self.gram.rows()).filter(|(x, _)| !x.is_zero()) {
            norm.add_mul(weight, &dot(&x, &row[..x.len()]));
        }
        norm
    }

    /// The nonzero vectors within `bound` units, in an order that depends on the basis alone.
    pub fn list(&self, bound: &Int) -> Result<List> {
        let count = AtomicUsize::new(0);
        let store = |lists: &mut Vec<(usize, List)>, branch, at: &Enumeration, norm| {
            if lists.last().is_none_or(|(last, _)| *last != branch) {
                lists.push((branch, List::default()));
            }
            let (_, list) = lists.last_mut().expect("the branch has a list");
            require_cells(count.fetch_add(1, Ordering::Relaxed) * (self.rank() + cells(bound)));
            let padded = at.coefficients().chain(std::iter::repeat(0)).take(self.rank());
            list.coefficients.extend(padded.filter_map(|x| i32::try_from(x).ok()));
            list.norms.push(norm);
        };
        let mut lists: Vec<_> =
            self.visit_short_vectors(bound, Vec::new, store).into_iter().flatten().collect();
        lists.sort_unstable_by_key(|(branch, _)| *branch);
        let mut all = List::default();
        for (_, list) in lists {
            all.coefficients.extend(list.coefficients);
            all.norms.extend(list.norms);
        }
        if all.coefficients.len() < all.norms.len() * self.rank() {
            let message = "a short vector has a coefficient above 2³¹ in a reduced basis".into();
            return Err(Error::Limit { message, help: "ask for shorter vectors".into() });
        }
        Ok(all)
    }
}

/// The combination of `rows` with these coefficients.
pub(crate) fn combine(coefficients: &[i32], rows: &IntMatrix) -> Vec<Int> {
    let mut sum = vec![Int::ZERO; rows.width()];
    for (&x, row) in coefficients.iter().zip(rows.rows()) {
        sub_multiple(&mut sum, &(-i64::from(x)).into(), row);
    }
    sum
}

/// The usual dot product, as far as the shorter of the two goes.
pub(crate) fn weigh(coefficients: &[i32], values: &[Int]) -> Int {
    let mut sum = Int::ZERO;
    for (&x, value) in coefficients.iter().zip(values).filter(|(x, _)| **x != 0) {
        sum.add_mul(&i64::from(x).into(), value);
    }
    sum
}

/// The one of ±`vector` whose first nonzero entry is positive.
pub(crate) fn positive(mut vector: Vec<Int>) -> Vec<Int> {
    if pivot(&vector).is_some_and(|j| vector[j].is_negative()) {
        vector.iter_mut().for_each(|entry| *entry = -&*entry);
    }
    vector
}
