//! Symmetric matrices, as the Gram matrices of forms that need not be definite.

use crate::matrix::{Int, IntMatrix};
use crate::progress::checkpoint;

impl IntMatrix {
    /// For the Gram matrix of `rows`: orthogonal combinations of them, as many as there are rows,
    /// each with the sign of its squared length. This is Lagrange's method, free of fractions.
    pub fn orthogonal_basis(&self, rows: &IntMatrix) -> Vec<(i8, Vec<Int>)> {
        let joined =
            self.rows().iter().zip(rows.rows()).map(|(gram, row)| [&gram[..], row].concat());
        let (mut rest, mut basis, mut previous) = (Vec::from_iter(joined), Vec::new(), Int::ONE);
        while let Some(k) = anisotropic(&mut rest) {
            let mut source = rest.swap_remove(k);
            source.swap(k, rest.len());
            let pivot = source.remove(rest.len());
            for row in &mut rest {
                checkpoint();
                row.swap(k, source.len() - rows.width());
                let factor = row.remove(source.len() - rows.width());
                for (x, y) in row.iter_mut().zip(&source) {
                    *x *= &pivot;
                    x.sub_mul(&factor, y);
                    *x = x.div_exact(&previous);
                }
            }
            let sign = if pivot.is_negative() == previous.is_negative() { 1 } else { -1 };
            basis.push((sign, source.split_off(rest.len())));
            previous = pivot;
        }
        let count = rest.len();
        basis.extend(rest.into_iter().map(|mut row| (0, row.split_off(count))));
        basis
    }
}

/// A row whose squared length is not zero. If there is none, two that are not orthogonal make one.
fn anisotropic(rows: &mut [Vec<Int>]) -> Option<usize> {
    let n = rows.len();
    (0..n).find(|&i| !rows[i][i].is_zero()).or_else(|| {
        let (i, j) =
            (0..n).find_map(|i| Some((i, rows[i][..n].iter().position(|x| !x.is_zero())?)))?;
        let other = rows[j].clone();
        rows[i].iter_mut().zip(&other).for_each(|(x, y)| *x += y);
        rows.iter_mut().for_each(|row| row[i] = &row[i] + &row[j]);
        Some(i)
    })
}
