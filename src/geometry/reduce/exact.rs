//! LLL in integers alone. It is slow, and it has the last word whenever approximations do not.

use num_rational::BigRational;

use crate::geometry::gram_schmidt::enclosure::Flaw;
use crate::matrix::{Basis, Int, pivot};
use crate::progress::checkpoint;

/// An LLL-reduced basis of the lattice that `rows` generate.
pub(super) fn reduce(rows: Vec<Vec<Int>>, delta: &BigRational) -> Vec<Vec<Int>> {
    let mut waiting: Vec<_> = rows.into_iter().rev().collect();
    let mut basis = Basis::empty();
    while let Some(row) = waiting.pop() {
        let mut row = basis.resolve(row, basis.len());
        if !row.across.is_zero() {
            basis.push(row);
            settle_last(&mut basis, delta);
            continue;
        }
        // A dependent row that reduces to zero is redundant. Any other goes in front of the last
        // row that it involves, whose ‖b*‖ it at least halves.
        basis.reduce(&mut row, &Int::ONE);
        if pivot(&row.vector).is_some() {
            let place = row.along.iter().rposition(|lambda| !lambda.is_zero()).unwrap_or(0);
            while basis.len() > place {
                waiting.extend(basis.pop().map(|row| row.vector));
            }
            waiting.push(row.vector);
        }
    }
    basis.into_rows()
}

/// Reduces a basis that is reduced but for its last row.
fn settle_last(basis: &mut Basis, delta: &BigRational) {
    let mut k = (basis.len() - 1).max(1);
    while k < basis.len() {
        checkpoint();
        basis.size_reduce(k, k - 1);
        if basis.meets_lovasz(k, delta) {
            (0..k - 1).rev().for_each(|j| basis.size_reduce(k, j));
            k += 1;
        } else {
            basis.swap(k);
            k = (k - 1).max(1);
        }
    }
}

/// The first reason why `rows` are not an LLL-reduced basis.
pub(super) fn first_flaw(rows: &[Vec<Int>], delta: &BigRational) -> Option<Flaw> {
    let mut basis = Basis::empty();
    for (row, vector) in rows.iter().enumerate() {
        let resolved = basis.resolve(vector.clone(), row);
        if resolved.across.is_zero() {
            return Some(Flaw::Dependent { row });
        }
        basis.push(resolved);
        if let Some(against) = (0..row).rfind(|&j| !basis.is_size_reduced(row, j)) {
            return Some(Flaw::Size { row, against });
        }
        if row > 0 && !basis.meets_lovasz(row, delta) {
            return Some(Flaw::Lovasz { row });
        }
    }
    None
}
