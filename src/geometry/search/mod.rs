//! Exact shortest vectors of lattices and of their cosets, and successive minima.

mod coset;
mod minima;
mod shortest;
mod split;
#[cfg(test)]
mod tests;
mod tiers;

use self::coset::{Cosets, Optimum};
pub(super) use self::split::splits;
use self::tiers::Tiers;
use super::gram_schmidt::Basis;
use super::structure::components;
use super::{Search, default_delta, lll};
use crate::matrix::{Int, IntMatrix, Matrix, dot};
use crate::progress::{checkpoint, report};

/// The lexicographically greatest of the shortest nonzero vectors that `generators` generate.
pub(super) fn shortest(generators: &IntMatrix) -> Option<Vec<Int>> {
    let summands = summands(generators, |basis| norms(basis).swap_remove(0));
    let rows = summands.iter().flat_map(IntMatrix::rows).cloned();
    let best = rows.map(Optimum::of).reduce(Optimum::merge)?;
    let best = summands.iter().fold(best, |best, basis| shortest::improve(basis, best));
    Some(best.greatest.max(best.least.iter().map(|entry| -entry).collect()))
}

/// The squared successive minima of the lattice that `generators` generate.
pub(super) fn minima(generators: &IntMatrix) -> Vec<Int> {
    let mut all: Vec<_> = tiers(generators).flat_map(|tiers| minima::minima(&tiers)).collect();
    all.sort();
    all
}

/// For each row of `points`, a short vector of its coset by the lattice of `generators`.
pub(super) fn shorten(generators: &Matrix, points: &Matrix, search: Search) -> Matrix {
    let common = generators.denominator().lcm(points.denominator());
    let scale = common.div_exact(generators.denominator());
    let mut rows = points.numerators_over(&common).into_rows();
    match search {
        Search::Approximate => {
            let reduced = lll::reduce(generators.numerators(), &default_delta());
            let basis = Basis::of_prefix(reduced.rows());
            for row in &mut rows {
                *row = basis.coset_of(std::mem::take(row), &scale).vector;
            }
        }
        Search::Exact => {
            for tiers in tiers(generators.numerators()) {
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
    Matrix::new(IntMatrix::new(points.width(), rows), common)
}

/// The summands, ready for a search as far as a typical row is long.
fn tiers(generators: &IntMatrix) -> impl Iterator<Item = Tiers> {
    let summands = summands(generators, |basis| norms(basis).swap_remove(basis.height() / 2));
    summands.into_iter().map(|basis| Tiers::new(Basis::of_prefix(basis.rows())))
}

/// The squared lengths of the rows, in order.
fn norms(basis: &IntMatrix) -> Vec<Int> {
    let mut norms: Vec<_> = basis.rows().iter().map(|row| dot(row, row)).collect();
    norms.sort();
    norms
}

/// Bases of mutually orthogonal parts of the lattice, to search one at a time, each up to the
/// squared length that is its `bound`.
fn summands(generators: &IntMatrix, bound: impl Fn(&IntMatrix) -> Int) -> Vec<IntMatrix> {
    // Each reduction can reveal a finer decomposition.
    let split = |basis: IntMatrix| match orthogonal_parts(&basis) {
        parts if parts.len() == 1 => parts,
        parts => parts.iter().map(|part| lll::reduce(part, &default_delta())).collect(),
    };
    orthogonal_parts(generators)
        .iter()
        .flat_map(|part| split(lll::reduce(part, &default_delta())))
        .flat_map(|part| split(lll::strengthen(&part, &bound, &default_delta())))
        .collect()
}

/// The finest partition of the rows into orthogonal ones.
fn orthogonal_parts(generators: &IntMatrix) -> Vec<IntMatrix> {
    let rows = generators.rows();
    let pairs = (0..rows.len()).inspect(|_| checkpoint()).flat_map(|i| (0..i).map(move |j| (i, j)));
    let links = pairs.filter(|&(i, j)| !dot(&rows[i], &rows[j]).is_zero());
    let part = |part: Vec<usize>| {
        IntMatrix::new(generators.width(), part.iter().map(|&i| rows[i].clone()).collect())
    };
    components(rows.len(), links).into_iter().map(part).collect()
}
