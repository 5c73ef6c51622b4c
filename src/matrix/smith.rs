//! Smith invariants of dense matrices, by alternating Hermite forms of the rows and of the columns.

use std::collections::BTreeMap;

use super::{Int, IntMatrix};
use crate::progress::checkpoint;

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

    /// The rank, and the orders of cyclic groups whose sum is the torsion of the cokernel.
    ///
    /// A Hermite form has no entry above a minor, so nothing grows from round to round. Each round
    /// either isolates the first pivot or replaces it by a proper divisor.
    pub(super) fn cyclic_orders(&self) -> (usize, Vec<Int>) {
        // The fewer columns, the fewer are free, and those hold the long entries.
        let mut form =
            if self.height() < self.width() { self.transpose().hnf() } else { self.hnf() };
        let (rank, mut orders) = (form.height(), Vec::new());
        while form.height() > 0 {
            let (settled, rows, columns) = form.settled_pivots();
            let pivots = settled.into_iter().map(|(i, j)| form.rows()[i][j].clone());
            orders.extend(pivots.filter(|order| !order.is_one()));
            form = form.submatrix(&rows, &columns).transpose().hnf();
        }
        (rank, orders)
    }

    /// The places of the pivots of a Hermite form that split off a cyclic summand, and the other
    /// rows and columns. Such a pivot is alone in its column and divides its row, so column
    /// operations clear that row and change nothing else.
    pub fn settled_pivots(&self) -> (Vec<(usize, usize)>, Vec<usize>, Vec<usize>) {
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

/// The d₁ | d₂ | … above 1 of a sum of cyclic groups with these `orders`.
pub(super) fn invariant_factors(orders: Vec<Int>) -> Vec<Int> {
    // The distinct factors so far, with their multiplicities.
    let mut chain = BTreeMap::<Int, usize>::new();
    for mut order in orders {
        checkpoint();
        // ℤ/a ⊕ ℤ/b ≅ ℤ/lcm ⊕ ℤ/gcd. The gcd divides the other copies of a, and passes them by.
        let mut changes = Vec::new();
        for factor in chain.keys().rev() {
            let gcd = factor.gcd(&order);
            if gcd != order {
                changes.push((factor.clone(), factor * &order.div_exact(&gcd)));
                order = gcd;
            }
            if order.is_one() {
                break;
            }
        }
        for (old, new) in changes {
            *chain.entry(new).or_default() += 1;
            if let Some(count @ 2..) = chain.remove(&old) {
                chain.insert(old, count - 1);
            }
        }
        if !order.is_one() {
            *chain.entry(order).or_default() += 1;
        }
    }
    chain.into_iter().flat_map(|(factor, count)| std::iter::repeat_n(factor, count)).collect()
}

/// By halves, so that long products are few.
pub(super) fn product(factors: &[Int]) -> Int {
    match factors {
        [] => Int::ONE,
        [only] => only.clone(),
        _ => {
            let (low, high) = factors.split_at(factors.len() / 2);
            &product(low) * &product(high)
        }
    }
}
