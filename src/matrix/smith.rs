//! The Smith normal form, by alternating Hermite forms of the rows and of the columns, with the
//! basis as an option. Sparse elimination hands over the blocks that it cannot diagonalize.

use std::collections::VecDeque;

use super::{Int, IntMatrix};
use crate::progress::checkpoint;

/// A cyclic summand of a cokernel: its order, and its generator, which is empty without a basis.
pub(crate) type Summand = (Int, Vec<Int>);

impl IntMatrix {
    /// The index of the row lattice in ℤⁿ, unless it is infinite.
    pub(super) fn index(&self) -> Option<Int> {
        if self.height() <= self.width() {
            let determinant = (self.height() == self.width()).then(|| self.abs_det());
            return determinant.filter(|determinant| !determinant.is_zero());
        }
        let form = self.hnf();
        let diagonal = form.rows().iter().enumerate().map(|(i, row)| row[i].clone());
        (form.height() == self.width()).then(|| product(&Vec::from_iter(diagonal)))
    }

    /// One cyclic summand of the cokernel's torsion for each unit of the rank. With a `basis` for
    /// the columns, the matrix is square and invertible, and the generators are another such basis.
    ///
    /// A Hermite form has no entry above a minor, so nothing grows from round to round. Each round
    /// either isolates the first pivot or replaces it by a proper divisor.
    pub fn cyclic_summands(&self, mut basis: Option<IntMatrix>) -> Vec<Summand> {
        // The fewer columns, the fewer are free, and those hold the long entries.
        let mut form =
            if self.height() < self.width() { self.transpose().hnf() } else { self.hnf() };
        let mut summands = Vec::new();
        while form.height() > 0 {
            let (settled, rows, columns) = form.settled_pivots();
            for (i, j) in settled {
                let (row, order) = (&form.rows()[i], form.rows()[i][j].clone());
                let generator = basis.as_ref().and_then(|basis| {
                    let weights = row.iter().map(|x| x.div_exact(&order)).collect();
                    IntMatrix::new(row.len(), vec![weights]).mul(basis).into_rows().pop()
                });
                summands.push((order, generator.unwrap_or_default()));
            }
            let rest = form.submatrix(&rows, &columns);
            form = rest.transpose().hnf();
            if let Some(basis) = &mut basis {
                // Column operations turn H into T, and so the basis into T⁻¹ · H times itself.
                let turned = form.transpose();
                let left = basis.submatrix(&columns, &Vec::from_iter(0..basis.width()));
                *basis = turned.left_quotient(&rest).mul(&left);
                form = turned.hnf();
            }
        }
        summands
    }

    /// `self`⁻¹ · `matrix`, which is known to exist and to be integral.
    pub fn left_quotient(&self, matrix: &IntMatrix) -> IntMatrix {
        self.solve(matrix).expect("the divisor is invertible").into_parts().0
    }

    /// The places of the pivots of a Hermite form that split off a cyclic summand, and the other
    /// rows and columns. Such a pivot is alone in its column and divides its row, so column
    /// operations clear that row and change nothing else.
    fn settled_pivots(&self) -> (Vec<(usize, usize)>, Vec<usize>, Vec<usize>) {
        let rows = self.rows();
        let is_settled = |&(i, j): &(usize, usize)| {
            let pivot = &rows[i][j];
            pivot.is_one()
                || rows[..i].iter().all(|row| row[j].is_zero())
                    && rows[i].iter().all(|x| x.div_mod_floor(pivot).1.is_zero())
        };
        let (settled, others): (Vec<_>, Vec<_>) =
            self.pivots().into_iter().enumerate().partition(is_settled);
        let is_left = |j: &usize| settled.binary_search_by_key(j, |place| place.1).is_err();
        let columns = (0..self.width()).filter(is_left).collect();
        (settled, others.into_iter().map(|(i, _)| i).collect(), columns)
    }
}

/// The same group with each order dividing the next, by ℤ/a ⊕ ℤ/b ≅ ℤ/gcd ⊕ ℤ/lcm.
pub(crate) fn divisibility_chain(mut summands: Vec<Summand>) -> Vec<Summand> {
    summands.sort_by(|a, b| a.0.cmp(&b.0));
    // Runs of equal orders. Once the first of a run has met a, a divides the others.
    type Run = (Int, VecDeque<Vec<Int>>);
    let append = |runs: &mut Vec<Run>, (order, vectors): Run| match runs.last_mut() {
        Some((last, run)) if *last == order => run.extend(vectors),
        _ => runs.extend((!vectors.is_empty()).then_some((order, vectors))),
    };
    let (mut runs, mut chain) = (Vec::new(), Vec::with_capacity(summands.len()));
    summands.into_iter().for_each(|(order, vector)| append(&mut runs, (order, [vector].into())));
    while let Some((a, first)) = runs.first_mut() {
        let (mut a, mut u) = (a.clone(), first.pop_front().expect("no run is empty"));
        for (b, mut run) in std::mem::take(&mut runs) {
            checkpoint();
            if !b.div_mod_floor(&a).1.is_zero() {
                let (gcd, t) = b.gcd_cofactor(&a);
                let s = (&gcd - &(&t * &b)).div_exact(&a);
                let (p, q) = (a.div_exact(&gcd), b.div_exact(&gcd));
                let mut v = run.pop_front().expect("no run is empty");
                for (x, y) in u.iter_mut().zip(&mut v) {
                    (*x, *y) = (&(&p * x) + &(&q * y), &(&s * y) - &(&t * x));
                }
                append(&mut runs, (&p * &b, [v].into()));
                a = gcd;
            }
            append(&mut runs, (b, run));
        }
        chain.push((a, u));
    }
    chain
}

/// By halves, so that long products are few.
pub(crate) fn product(factors: &[Int]) -> Int {
    match factors {
        [] => Int::ONE,
        [only] => only.clone(),
        _ => {
            let (low, high) = factors.split_at(factors.len() / 2);
            &product(low) * &product(high)
        }
    }
}
