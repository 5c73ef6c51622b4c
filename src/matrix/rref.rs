//! Reduced row echelon forms, kernels, determinants and linear systems.

use super::integer::content;
use super::{Int, IntMatrix, Matrix, pivot, sub_multiple};
use crate::progress::checkpoint;

impl IntMatrix {
    /// The reduced row echelon form without zero rows, each row scaled to coprime integers with
    /// a positive pivot.
    pub fn rref(&self) -> IntMatrix {
        let (rows, _) = self.fraction_free();
        let primitive = |row: Vec<Int>| {
            let size = content(Int::ZERO, &row);
            let negative = pivot(&row).is_some_and(|j| row[j].is_negative());
            let divisor = if negative { -&size } else { size };
            row.iter().map(|entry| entry.div_exact(&divisor)).collect()
        };
        IntMatrix::new(self.width(), rows.into_iter().map(primitive).collect())
    }

    /// The absolute value of the determinant of a square matrix.
    pub fn abs_det(&self) -> Int {
        let (rows, last_pivot) = self.fraction_free();
        if rows.len() == self.height() { last_pivot.abs() } else { Int::ZERO }
    }

    /// The X with `self` · X = `right`, unless this square matrix is singular.
    pub fn solve(&self, right: &IntMatrix) -> Option<Matrix> {
        let n = self.width();
        let joined = self.transpose().stack(right.transpose()).transpose().rref();
        let picks: Vec<_> = (n..joined.width()).map(Some).collect();
        (joined.pivots().into_iter().eq(0..n))
            .then(|| joined.unit_pivots().with_numerators(|rows| rows.pick_columns(&picks)))
    }

    /// The pivot columns of a matrix in echelon form.
    pub fn pivots(&self) -> Vec<usize> {
        self.rows().iter().filter_map(|row| pivot(row)).collect()
    }

    /// Each row, none of them zero, divided by its positive first entry.
    pub fn unit_pivots(&self) -> Matrix {
        let leads = self.rows().iter().zip(self.pivots());
        let rows = leads.map(|(row, j)| row.iter().map(|x| (x.clone(), row[j].clone())).collect());
        Matrix::from_fractions(self.width(), rows.collect())
    }

    /// A basis of the vectors orthogonal to every row.
    pub fn complement(&self) -> IntMatrix {
        let reduced = self.rref();
        let (pivots, unit) = (reduced.pivots(), reduced.unit_pivots());
        let free = (0..self.width()).filter(|j| pivots.binary_search(j).is_err());
        let vector = |j: usize| {
            let mut vector = vec![Int::ZERO; self.width()];
            vector[j] = unit.denominator().clone();
            for (row, &p) in unit.numerators().rows().iter().zip(&pivots) {
                vector[p] = -&row[j];
            }
            vector
        };
        IntMatrix::new(self.width(), free.map(vector).collect())
    }

    fn fraction_free(&self) -> (Vec<Vec<Int>>, Int) {
        let (mut rows, mut rank, mut previous) = (self.rows().to_vec(), 0, Int::ONE);
        for j in 0..self.width() {
            checkpoint();
            let Some(found) = (rank..rows.len()).find(|&i| !rows[i][j].is_zero()) else {
                continue;
            };
            rows.swap(rank, found);
            let source = rows[rank].clone();
            for (_, row) in rows.iter_mut().enumerate().filter(|(i, _)| *i != rank) {
                let factor = row[j].clone();
                row.iter_mut().for_each(|entry| *entry *= &source[j]);
                sub_multiple(row, &factor, &source);
                row.iter_mut().for_each(|entry| *entry = entry.div_exact(&previous));
            }
            previous = source[j].clone();
            rank += 1;
        }
        rows.truncate(rank);
        (rows, previous)
    }
}
