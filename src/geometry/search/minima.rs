//! Successive minima, in one enumeration.
//!
//! Independent vectors of least total length attain the minima, as in any matroid. The search
//! keeps a full set of candidates and exchanges one whenever a vector turns up that is not spanned
//! by the candidates no longer than it. When no such vector is left, the candidates are optimal.

use super::coset::Cosets;
use super::tiers::Tiers;
use crate::geometry::gram_schmidt::with_products;
use crate::matrix::{Basis, Int, IntMatrix, Matrix, Resolved, dot};
use crate::progress::report;

/// The squared successive minima, in order.
pub(super) fn minima(tiers: &Tiers) -> Vec<Int> {
    let (basis, one) = (&tiers.basis, Int::ONE);
    let mut search =
        Minima { tiers, cosets: Cosets::new(tiers, &one), candidates: Candidates::new(basis) };
    // The cost grows steeply with the radius, and poor candidates make it large. So the search
    // that counts comes after some that use only a percentage of the room.
    for percentage in [0i64, 50, 60, 70, 78, 86, 93, 100] {
        report("successive minima", percentage as usize, 100);
        for top in 0..basis.len() {
            for multiple in 1i64.. {
                let coset = basis.coset_of_multiple(top, multiple);
                let floor = coset.across.div_floor(basis.minor(top));
                let room = &search.candidates.limits[top + 1] - &floor;
                if room.is_negative() {
                    break;
                }
                search.candidates.offer(&coset.vector);
                let allowed = (&room * &percentage.into()).div_floor(&100i64.into());
                search.explore(&coset, &(&floor + &allowed));
            }
        }
    }
    search.candidates.sorted.into_iter().map(|(norm, _)| norm).collect()
}

struct Minima<'a> {
    tiers: &'a Tiers,
    cosets: Cosets<'a>,
    candidates: Candidates,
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
        while let Some(below) = steps.next() {
            let Some(seen) = self.explore(&below, &limit) else { continue };
            let limits: Vec<_> = (0..=count).map(|k| wanted(&self.candidates, &seen, k)).collect();
            steps.tighten(|k| &limits[k]);
            limit = limit.min(limits[count].clone());
            least = least.min(seen);
        }
        Some(least)
    }
}

/// As many independent lattice vectors as the rank, by their coefficients in the basis.
struct Candidates {
    /// A vector's dot products with these rows are its coefficients.
    coordinates: Matrix,
    /// Squared lengths and coefficients, shortest first.
    sorted: Vec<(Int, Vec<Int>)>,
    /// Coefficients have a zero dot product with row i when they do not involve candidate i.
    dual: Vec<Vec<Int>>,
    /// In the span of the first k rows, no vector of squared length above entry k is of use.
    limits: Vec<Int>,
}

impl Candidates {
    /// The rows of a basis, of which there is at least one.
    fn new(basis: &Basis) -> Candidates {
        let rows: Vec<_> = (0..basis.len()).map(|k| basis.row(k).vector.clone()).collect();
        let norms = rows.iter().map(|row| dot(row, row));
        let identity = IntMatrix::identity(rows.len());
        let sorted = norms.zip(identity.rows().iter().cloned()).collect();
        let coordinates = with_products(&IntMatrix::new(rows[0].len(), rows), &identity);
        let mut candidates =
            Candidates { coordinates, sorted, dual: Vec::new(), limits: Vec::new() };
        candidates.refresh();
        candidates
    }

    /// Puts `vector` in place of the longest candidate that it involves, if it is shorter.
    fn offer(&mut self, vector: &[Int]) {
        let norm = dot(vector, vector);
        if norm > self.limits[self.sorted.len()] {
            return;
        }
        let coefficient =
            |row: &Vec<Int>| dot(row, vector).div_exact(self.coordinates.denominator());
        let coefficients: Vec<_> =
            self.coordinates.numerators().rows().iter().map(coefficient).collect();
        let last = self.dual.iter().rposition(|row| !dot(row, &coefficients).is_zero());
        if let Some(i) = last.filter(|&i| norm < self.sorted[i].0) {
            self.sorted[i] = (norm, coefficients);
            self.refresh();
        }
    }

    fn refresh(&mut self) {
        let rank = self.sorted.len();
        self.sorted.sort();
        let columns = IntMatrix::from_fn(rank, rank, |i, j| self.sorted[j].1[i].clone());
        let dual = columns.solve(&IntMatrix::identity(rank));
        self.dual = dual.expect("an exchange keeps independence").numerators().rows().to_vec();
        let limit = |k: usize| {
            let last = self.dual.iter().rposition(|row| !row[..k].iter().all(Int::is_zero));
            last.map_or(Int::ZERO, |i| &self.sorted[i].0 - &Int::ONE)
        };
        self.limits = (0..=rank).map(limit).collect();
    }
}
