//! Successive minima, in one enumeration.
//!
//! Independent vectors of least total length attain the minima, as in any matroid. The search
//! keeps a full set of candidates and exchanges one whenever a vector turns up that is not spanned
//! by the candidates no longer than it. When no such vector is left, the candidates are optimal.

use super::coset::Cosets;
use super::tiers::Tiers;
use crate::geometry::gram_schmidt::{Basis, Resolved};
use crate::matrix::{Int, IntMatrix, dot};
use crate::progress::report;

/// The squared successive minima, in order.
pub(super) fn minima(tiers: &Tiers) -> Vec<Int> {
    let (basis, one) = (&tiers.basis, Int::ONE);
    let mut search =
        Minima { tiers, cosets: Cosets::new(tiers, &one), candidates: Candidates::new(basis) };
    // The nearest plane alone makes the candidates good enough to keep the radius small.
    for exhaustive in [false, true] {
        for top in 0..basis.len() {
            report("successive minima", top, basis.len());
            for multiple in 1i64.. {
                let point = basis.row(top).vector.iter().map(|x| x * &multiple.into()).collect();
                let coset = search.cosets.reduced(point, top);
                let limit = search.candidates.limits[top + 1].clone();
                if coset.across > &limit * basis.minor(top) {
                    break;
                }
                search.candidates.offer(&coset.vector);
                if exhaustive {
                    search.explore(&coset, &limit);
                }
            }
        }
    }
    search.candidates.sorted.into_iter().map(|(norm, _)| norm).collect()
}

struct Minima<'a> {
    tiers: &'a Tiers,
    cosets: Cosets<'a>,
    candidates: Candidates<'a>,
}

impl Minima<'_> {
    /// Offers every vector of `coset` within `limit` that could be of use, and returns the least
    /// squared length that it saw.
    ///
    /// Once a vector w has been offered, another that differs from it by the first k rows is of
    /// use only if it is shorter than w or than the candidates that span those rows.
    fn explore(&mut self, coset: &Resolved, limit: &Int) -> Option<Int> {
        let count = coset.along.len();
        let mut least = dot(&coset.vector, &coset.vector);
        if least <= *limit {
            self.candidates.offer(&coset.vector);
        }
        if count == 0 {
            return Some(least);
        }
        if self.tiers.is_narrow(count) {
            let optimum = self.cosets.optimum(coset, limit)?;
            self.candidates.offer(&optimum.greatest);
            if optimum.norm > self.candidates.limits[count] {
                return Some(optimum.norm);
            }
        }
        let wanted = |Candidates { limits, .. }: &Candidates, seen: &Int, k: usize| {
            (seen - &Int::ONE).clamp(limits[k].clone(), limits[limits.len() - 1].clone())
        };
        let mut limit = wanted(&self.candidates, &least, count).min(limit.clone());
        let one = Int::ONE;
        let mut steps = self.tiers.steps(coset, &one, &limit);
        while let Some(point) = steps.next() {
            let below = self.cosets.reduced(point, steps.start());
            let Some(seen) = self.explore(&below, &limit) else { continue };
            let limits: Vec<_> = (0..=count).map(|k| wanted(&self.candidates, &seen, k)).collect();
            steps.tighten(|k| &limits[k]);
            limit = limit.min(limits[count].clone());
            least = least.min(seen);
        }
        Some(least)
    }
}

/// As many independent lattice vectors as the rank.
struct Candidates<'a> {
    basis: &'a Basis,
    /// Squared lengths and vectors, shortest first.
    sorted: Vec<(Int, Vec<Int>)>,
    /// A vector's dot product with row i is zero when it does not involve candidate i.
    dual: Vec<Vec<Int>>,
    /// In the span of the first k rows, no vector of squared length above entry k is of use.
    limits: Vec<Int>,
}

impl<'a> Candidates<'a> {
    fn new(basis: &'a Basis) -> Candidates<'a> {
        let rows = (0..basis.len()).map(|k| basis.row(k).vector.clone());
        let sorted = rows.map(|row| (dot(&row, &row), row)).collect();
        let mut candidates = Candidates { basis, sorted, dual: Vec::new(), limits: Vec::new() };
        candidates.refresh();
        candidates
    }

    /// The longest candidate that `vector` involves.
    fn last_involved(&self, vector: &[Int]) -> Option<usize> {
        self.dual.iter().rposition(|row| !dot(row, vector).is_zero())
    }

    fn offer(&mut self, vector: &[Int]) {
        let norm = dot(vector, vector);
        if let Some(i) = self.last_involved(vector).filter(|&i| norm < self.sorted[i].0) {
            self.sorted[i] = (norm, vector.to_vec());
            self.refresh();
        }
    }

    fn refresh(&mut self) {
        self.sorted.sort();
        let rows: Vec<_> = self.sorted.iter().map(|(_, row)| row.clone()).collect();
        let rows = IntMatrix::new(rows[0].len(), rows);
        let dual = rows.mul(&rows.transpose()).solve(&rows);
        self.dual = dual.expect("an exchange keeps independence").numerators().rows().to_vec();
        let mut last = 0;
        let limit = |k: usize| {
            last = last.max(self.last_involved(&self.basis.row(k).vector).unwrap_or(0));
            &self.sorted[last].0 - &Int::ONE
        };
        self.limits = [Int::ZERO].into_iter().chain((0..self.basis.len()).map(limit)).collect();
    }
}
