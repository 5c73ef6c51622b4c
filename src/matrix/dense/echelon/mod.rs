//! Reduced row echelon forms, ranks, orthogonal complements and linear systems.

mod direct;
#[cfg(test)]
mod tests;

use super::blocks::by_blocks;
use super::budget::Budget;
use super::integer::make_primitive;
use crate::matrix::modular::Profile;
use crate::matrix::sparse::normals;
use crate::matrix::{Int, IntMatrix, Matrix, SparseMatrix, pivot};

impl IntMatrix {
    /// The reduced row echelon form without zero rows, each row scaled to coprime integers with
    /// a positive pivot.
    pub fn rref(&self) -> IntMatrix {
        self.rref_after(0)
    }

    /// The rows of [`IntMatrix::rref`] that start with `skip` zeros, without those zeros.
    pub(in crate::matrix) fn rref_after(&self, skip: usize) -> IntMatrix {
        if self.height() >= self.width() && self.has_rank(self.width()) {
            return IntMatrix::identity(self.width() - skip);
        }
        direct::rref(self.clone(), skip, Budget::for_matrix(self))
            .unwrap_or_else(|| by_blocks(self, skip, modular_rref, IntMatrix::rref_after))
    }

    pub fn rank(&self) -> usize {
        let most = self.height().min(self.width());
        if self.has_rank(most) {
            return most;
        }
        // The fewer columns, the fewer dependences there are to prove.
        if self.height() < self.width() { self.transpose().rref() } else { self.rref() }.height()
    }

    /// The X with `self` · X = `right`, unless this square matrix is singular.
    pub fn solve(&self, right: &IntMatrix) -> Option<Matrix> {
        let (n, k) = (self.width(), right.width());
        let rows = self.rows().iter().zip(right.rows());
        let joined = IntMatrix::new(n + k, rows.map(|(a, b)| [&a[..], b].concat()).collect());
        let Some(reduced) = direct::rref(joined.clone(), 0, Budget::for_system(self)) else {
            let profile = Profile::new(&joined);
            return profile.pivots.into_iter().eq(0..n).then_some(profile.dependence);
        };
        let is_invertible = reduced.pivots().into_iter().eq(0..n);
        is_invertible
            .then(|| SparseMatrix::from(reduced).unit_pivots().columns(n..n + k).to_dense())
    }

    /// The pivot columns of a matrix in echelon form.
    pub fn pivots(&self) -> Vec<usize> {
        self.rows().iter().filter_map(|row| pivot(row)).collect()
    }

    /// The vectors orthogonal to every row, in the form that [`IntMatrix::rref`] gives.
    pub fn complement(&self) -> IntMatrix {
        normals(&SparseMatrix::from(self.clone()), true).0.numerators()
    }
}

/// [`IntMatrix::rref_after`] for a nonzero matrix, by solving for the free columns.
fn modular_rref(matrix: &IntMatrix, skip: usize) -> IntMatrix {
    let profile = Profile::new(matrix);
    let (rank, dependence) = (profile.pivots.len(), &profile.dependence);
    let row = |i: usize| {
        let mut on_pivots = vec![Int::ZERO; rank - i];
        on_pivots[0] = dependence.denominator().clone();
        let mut row =
            profile.interleave(on_pivots, dependence.numerators().rows()[i].clone(), skip);
        make_primitive(&mut row);
        row
    };
    let first = profile.pivots.partition_point(|&j| j < skip);
    IntMatrix::new(matrix.width() - skip, (first..rank).map(row).collect())
}
