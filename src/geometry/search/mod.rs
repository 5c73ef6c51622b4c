//! Exact shortest vectors of lattices and of their cosets, and successive minima.

mod coset;
mod minima;
pub(super) mod short_vectors;
mod shortest;
mod split;
#[cfg(test)]
mod tests;
mod tiers;

use std::cmp::Reverse;
use std::ops::ControlFlow;
use std::sync::atomic::AtomicUsize;

use num_rational::BigRational;

use self::coset::{Cosets, Optimum};
pub(super) use self::split::splits;
use self::tiers::Tiers;
use super::lattice::{Embedded, Lattice};
use super::reduce::{self, default_delta};
use crate::matrix::{Int, IntMatrix, SparseMatrix, dot, spend_cells};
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

/// The squared successive minima, in any order.
pub(super) fn minima(lattice: &Embedded) -> impl Iterator<Item = Int> {
    tiers(lattice).flat_map(|tiers| minima::minima(&tiers))
}

/// For each row of `points`, a short vector of its coset by the lattice.
pub(super) fn shorten(lattice: &Embedded, points: &SparseMatrix, search: Search) -> SparseMatrix {
    let (mut rows, scale) = lattice.points(points);
    match search {
        Search::Approximate => {
            let reduced = reduce::lll(&lattice.rows, &default_delta());
            rows = reduce::nearest_planes(&reduced.times(&scale), rows);
        }
        Search::Exact => {
            for tiers in tiers(lattice) {
                let (cosets, total) = (Cosets::new(&tiers, &scale), rows.len());
                for (done, row) in rows.iter_mut().enumerate() {
                    report("closest vector", done, total);
                    let coset = tiers.basis.coset_of(std::mem::take(row), &scale);
                    let mut limits = tiers.rising_limits(&coset, &scale).into_iter();
                    let found = limits.find_map(|limit| cosets.optimum(&coset, &limit));
                    *row = found.map_or(coset.vector, |optimum| optimum.greatest);
                }
            }
        }
    }
    lattice.vectors(rows, &scale)
}

/// The vectors of the coset of one `point` whose squared length exceeds the point's by at most
/// `excess`. The shorter come first, and then the lexicographically greater.
pub(super) fn within(
    lattice: &Embedded,
    point: &SparseMatrix,
    excess: &BigRational,
) -> SparseMatrix {
    let (mut rows, scale) = lattice.points(point);
    let (row, common) = (rows.remove(0), &lattice.denominator * &scale);
    let excess = excess * lattice.embedding.scale() * &*(&common * &common).big();
    let limit = &dot(&row, &row) + &excess.floor().to_integer().into();
    let reach = limit.div_floor(&(&scale * &scale)).max(Int::ONE);
    let tiers = Tiers::new(&lattice.reduced().strengthened(|_| reach.clone()));
    let (mut found, stored) = (Vec::new(), AtomicUsize::new(0));
    let _ = tiers.visit(&tiers.basis.coset_of(row, &scale), &scale, &limit, &mut |vector| {
        spend_cells(&stored, vector);
        found.push((dot(vector, vector), Reverse(vector.to_vec())));
        ControlFlow::<()>::Continue(())
    });
    found.sort_unstable();
    lattice.vectors(found.into_iter().map(|(_, row)| row.0).collect(), &scale)
}

/// The orthogonal parts, ready for a search as far as a typical row is long.
fn tiers(lattice: &Embedded) -> impl Iterator<Item = Tiers> {
    prepared_parts(lattice, |rank| rank / 2).into_iter().map(|part| Tiers::new(&part))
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
