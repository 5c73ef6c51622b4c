//! Smith invariants, by alternating Hermite forms of the rows and of the columns.

use crate::matrix::{Int, IntMatrix};
use crate::progress::checkpoint;

/// The invariant factors above 1 of a nonsingular square matrix, each dividing the next.
///
/// A Hermite form has no entry above the determinant, so nothing grows from round to round. Each
/// round either isolates the first pivot or replaces it by a proper divisor.
pub(super) fn invariant_factors(matrix: &IntMatrix) -> Vec<Int> {
    let mut orders = Vec::new();
    let mut rest = matrix.clone();
    while rest.height() > 0 {
        let form = rest.hnf();
        let (rows, n) = (form.rows(), form.height());
        let alone =
            |i: usize| (0..n).all(|j| j == i || rows[i][j].is_zero() && rows[j][i].is_zero());
        // A pivot 1 is alone in its column, so column operations clear its row and nothing else.
        let (done, kept): (Vec<_>, Vec<_>) = (0..n).partition(|&i| rows[i][i].is_one() || alone(i));
        orders.extend(done.into_iter().map(|i| rows[i][i].clone()).filter(|d| !d.is_one()));
        rest = IntMatrix::from_fn(kept.len(), kept.len(), |i, j| rows[kept[j]][kept[i]].clone());
    }
    // ℤ/a ⊕ ℤ/b ≅ ℤ/gcd ⊕ ℤ/lcm.
    for i in 0..orders.len() {
        checkpoint();
        for j in i + 1..orders.len() {
            (orders[i], orders[j]) = (orders[i].gcd(&orders[j]), orders[i].lcm(&orders[j]));
        }
    }
    orders.retain(|order| !order.is_one());
    orders
}
