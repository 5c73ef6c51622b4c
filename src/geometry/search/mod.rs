//! Exact shortest vectors of lattices and of their cosets, and successive minima.

mod coset;
mod minima;
pub(super) mod short_vectors;
mod shortest;
mod split;
#[cfg(test)]
mod tests;
mod tiers;

use self::coset::{Cosets, Optimum};
pub(super) use self::split::splits;
use self::tiers::Tiers;
use super::lattice::{Embedded, Lattice};
use super::reduce::{self, default_delta};
use crate::matrix::{Basis, Int, IntMatrix, Matrix, dot};
use crate::progress::report;

/// How hard to look for a short vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Search {
    /// A shortest one, in exponential time. In a lattice, it is the lexicographically greatest of those.
    Exact,
    /// Babai's nearest plane after LLL, in polynomial time. With m free dimensions, the length is
    /// at most 2^(m/2) times the least. For a code, a seeded search of bounded effort.
    Approximate,
}

/// The lexicographically greatest of the shortest nonzero vectors.
pub(super) fn shortest(lattice: &Embedded) -> Option<Vec<Int>> {
    let parts = prepared_parts(lattice, |_| 0);
    let rows = parts.iter().flat_map(|part| part.rows().rows()).cloned();
    let best = rows.map(Optimum::of).reduce(Optimum::merge)?;
    let best = parts.iter().fold(best, |best, part| shortest::improve(part, best));
    Some(best.greatest.max(best.least.iter().map(|entry| -entry).collect()))
}

/// The squared successive minima.
pub(super) fn minima(lattice: &Embedded) -> Vec<Int> {
    let mut all: Vec<_> = tiers(lattice).flat_map(|tiers| minima::minima(&tiers)).collect();
    all.sort();
    all
}

/// For each row of `points`, a short vector of its coset by the lattice.
pub(super) fn shorten(lattice: &Embedded, points: &Matrix, search: Search) -> Matrix {
    let points = lattice.embedding.apply(points);
    let common = lattice.denominator.lcm(points.denominator());
    let scale = common.div_exact(&lattice.denominator);
    let mut rows = points.numerators_over(&common).into_rows();
    match search {
        Search::Approximate => {
            let reduced = reduce::lll(&lattice.rows, &default_delta());
            let basis = Basis::of_prefix(reduced.rows());
            for row in &mut rows {
                *row = basis.coset_of(std::mem::take(row), &scale).vector;
            }
        }
        Search::Exact => {
            for tiers in tiers(lattice) {
                let (cosets, total) = (Cosets::new(&tiers, &scale), rows.len());
                for (done, row) in rows.iter_mut().enumerate() {
                    report("closest vector", done, total);
                    let coset = tiers.basis.coset_of(std::mem::take(row), &scale);
                    let found = cosets.optimum(&coset, &dot(&coset.vector, &coset.vector));
                    *row = found.map_or(coset.vector, |optimum| optimum.greatest);
                }
            }
        }
    }
    lattice.embedding.undo(Matrix::new(IntMatrix::new(points.width(), rows), common))
}

/// The orthogonal parts, ready for a search as far as a typical row is long.
fn tiers(lattice: &Embedded) -> impl Iterator<Item = Tiers> {
    let parts = prepared_parts(lattice, |rank| rank / 2).into_iter();
    parts.map(|part| Tiers::new(Basis::of_prefix(part.rows().rows())))
}

/// The orthogonal parts, each ready for a search as far as one of its rows is long: the one that
/// has this `place` among so many, by length.
fn prepared_parts(lattice: &Embedded, place: fn(usize) -> usize) -> Vec<Lattice> {
    let bound = |basis: &IntMatrix| {
        let mut norms: Vec<_> = basis.rows().iter().map(|row| dot(row, row)).collect();
        norms.sort();
        norms.swap_remove(place(basis.height()))
    };
    lattice.parts().iter().flat_map(|part| part.strengthened(bound).parts()).collect()
}
