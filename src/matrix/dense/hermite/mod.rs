//! The row Hermite normal form.

mod congruence;
mod full_rank;
mod insertion;
#[cfg(test)]
mod tests;

use insertion::Basis;

use super::blocks::by_blocks;
use super::budget::Budget;
use super::integer::content;
use crate::matrix::cutoffs::NARROW;
use crate::matrix::modular::Profile;
use crate::matrix::residues::evident_modulus;
use crate::matrix::{Int, IntMatrix, ResidueRing, parallel};

impl IntMatrix {
    /// The basis of the row lattice in echelon form, with positive pivots and the entries above
    /// each pivot in [0, pivot).
    pub fn hnf(&self) -> IntMatrix {
        self.hnf_after(0)
    }

    /// The rows of [`IntMatrix::hnf`] that start with `skip` zeros, without those zeros.
    pub(in crate::matrix) fn hnf_after(&self, skip: usize) -> IntMatrix {
        let in_words = (self.width() >= NARROW).then(|| residue_hnf(self, skip, None));
        in_words
            .flatten()
            .or_else(|| direct_hnf(self, skip, Budget::for_matrix(self)))
            .unwrap_or_else(|| by_blocks(self, skip, modular_hnf, IntMatrix::hnf_after))
    }

    /// [`IntMatrix::hnf`] of the rows together with `modulus` · ℤⁿ, for a positive modulus.
    pub(in crate::matrix) fn hnf_modulo(&self, modulus: &Int) -> IntMatrix {
        let in_words = (self.width() >= NARROW).then(|| residue_hnf(self, 0, Some(modulus)));
        in_words.flatten().unwrap_or_else(|| Basis::modulo(self, modulus).into_hnf(0))
    }
}

/// [`IntMatrix::hnf_after`], if a `modulus` that fits a word is given or is evident.
fn residue_hnf(matrix: &IntMatrix, skip: usize, modulus: Option<&Int>) -> Option<IntMatrix> {
    let is_lone = |row: &Vec<Int>| row.iter().filter(|x| !x.is_zero()).take(2).count() == 1;
    if modulus.is_none() && !matrix.rows().iter().any(is_lone) {
        return None;
    }
    let listed = |row: &Vec<Int>| {
        Vec::from_iter(row.iter().cloned().enumerate().filter(|(_, x)| !x.is_zero()))
    };
    let (rows, width) = (Vec::from_iter(matrix.rows().iter().map(listed)), matrix.width());
    let ring = match modulus {
        Some(modulus) => ResidueRing::new(modulus),
        None => ResidueRing::new(&(evident_modulus(&rows, width)? as i64).into()),
    };
    Some(insertion::to_matrix(ring?.hermite(&rows, width, skip), skip, width))
}

/// [`IntMatrix::hnf_after`], unless the budget runs out.
fn direct_hnf(matrix: &IntMatrix, skip: usize, budget: Budget) -> Option<IntMatrix> {
    if matrix.height() == 0 {
        return Some(IntMatrix::empty(matrix.width() - skip));
    }
    let mut basis = Basis::empty(matrix.width());
    basis.insert_within(matrix, budget)?;
    Some(basis.into_hnf(skip))
}

/// [`IntMatrix::hnf_after`] for a matrix with no zero column. The Hermite form commutes with
/// scaling a column, and a factor common to a column would only swell the determinant.
fn modular_hnf(matrix: &IntMatrix, skip: usize) -> IntMatrix {
    let column = |j| content(Int::ZERO, matrix.rows().iter().map(|row| &row[j]));
    let scales: Vec<_> = (0..matrix.width()).map(column).collect();
    if scales.iter().all(Int::is_one) {
        return from_pivot_columns(matrix, skip);
    }
    let form = from_pivot_columns(&matrix.map(|entry, j| entry.div_exact(&scales[j])), skip);
    form.map(|entry, j| entry * &scales[skip + j])
}

/// [`IntMatrix::hnf_after`] for a nonzero matrix. On its pivot columns the lattice has full rank,
/// and they determine the others.
fn from_pivot_columns(matrix: &IntMatrix, skip: usize) -> IntMatrix {
    let profile = Profile::new(matrix);
    let first = profile.pivots.partition_point(|&j| j < skip);
    if first == profile.pivots.len() {
        return IntMatrix::empty(matrix.width() - skip);
    }
    let others = matrix.submatrix(&profile.other_rows, &profile.pivots);
    let square = full_rank::basis(&profile.system, &others).into_hnf(first);
    if profile.free.is_empty() {
        return square;
    }
    let (dependence, denominator) =
        (profile.dependence.numerators(), profile.dependence.denominator());
    let products =
        square.mul(&IntMatrix::new(dependence.width(), dependence.rows()[first..].to_vec()));
    let complete = |&i: &usize| {
        let on_free = products.rows()[i].iter().map(|entry| entry.div_exact(denominator));
        profile.interleave(square.rows()[i].clone(), on_free.collect(), skip)
    };
    let row_time = products.width() as u64 * (100 + denominator.heap_limbs().pow(2));
    let rows = parallel::map(&Vec::from_iter(0..square.height()), row_time, complete);
    IntMatrix::new(matrix.width() - skip, rows)
}
