//! Exact shortest vectors of lattices and of their cosets, and successive minima.

mod coset;
mod minima;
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
    let (summands, one) = (summands(generators), Int::ONE);
    let firsts = summands.iter().map(|tiers| Optimum::of(tiers.basis.row(0).vector.clone()));
    let mut best = firsts.reduce(Optimum::merge)?;
    for tiers in &summands {
        let (basis, mut cosets) = (&tiers.basis, Cosets::new(tiers, &one));
        for top in 0..basis.len() {
            report("shortest vector", top, basis.len());
            for multiple in 1i64.. {
                let coset = basis.coset_of_multiple(top, multiple);
                if coset.across > &best.norm * basis.minor(top) {
                    break;
                }
                if let Some(found) = cosets.optimum(&coset, &best.norm) {
                    best = best.merge(found);
                }
            }
        }
    }
    Some(best.greatest.max(best.least.iter().map(|entry| -entry).collect()))
}

/// The squared successive minima of the lattice that `generators` generate.
pub(super) fn minima(generators: &IntMatrix) -> Vec<Int> {
    let mut all: Vec<_> = summands(generators).iter().flat_map(minima::minima).collect();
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
            for tiers in summands(generators.numerators()) {
                let (mut cosets, total) = (Cosets::new(&tiers, &scale), rows.len());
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

/// Well reduced bases of mutually orthogonal parts of the lattice, to search one at a time.
fn summands(generators: &IntMatrix) -> Vec<Tiers> {
    // Each reduction can reveal a finer decomposition.
    orthogonal_parts(generators)
        .iter()
        .flat_map(orthogonal_parts)
        .flat_map(|part| orthogonal_parts(&lll::strengthen(&part, &default_delta())))
        .map(|part| Tiers::new(Basis::of_prefix(part.rows())))
        .collect()
}

/// LLL-reduced bases of the sets in the finest partition of the rows into orthogonal ones.
fn orthogonal_parts(generators: &IntMatrix) -> Vec<IntMatrix> {
    let rows = generators.rows();
    let pairs = (0..rows.len()).inspect(|_| checkpoint()).flat_map(|i| (0..i).map(move |j| (i, j)));
    let links = pairs.filter(|&(i, j)| !dot(&rows[i], &rows[j]).is_zero());
    let part = |part: Vec<usize>| {
        let part =
            IntMatrix::new(generators.width(), part.iter().map(|&i| rows[i].clone()).collect());
        lll::reduce(&part, &default_delta())
    };
    components(rows.len(), links).into_iter().map(part).collect()
}
