//! The Hermite form of the solutions of one congruence.

use super::insertion::Sparse;
use crate::matrix::Int;
use crate::progress::checkpoint;

/// A column j whose pivot is not 1. With gⱼ the gcd of the modulus and the weights from j on,
/// that pivot is gⱼ₊₁ / gⱼ.
struct Step {
    column: usize,
    gcd: Int,
    pivot: Int,
    /// The inverse of −weightⱼ / gⱼ modulo the pivot.
    inverse: Int,
}

/// The rows of the Hermite form of the x in ℤⁿ with x · `weights` ≡ 0 modulo the positive
/// `modulus`.
pub(super) fn solutions(weights: &[Int], modulus: &Int) -> Vec<Sparse> {
    let (mut rows, mut steps) = (Vec::new(), Vec::<Step>::new());
    for (j, weight) in weights.iter().enumerate().rev() {
        checkpoint();
        let later = steps.last().map_or(modulus, |step| &step.gcd);
        let (gcd, cofactor) = weight.gcd_cofactor(later);
        let pivot = later.div_exact(&gcd);

        // Each later column makes the sum so far divisible by the next larger gcd.
        let (mut row, mut sum) = (vec![(j, pivot.clone())], &pivot * weight);
        for step in steps.iter().rev() {
            let mut entry = sum.div_exact(&step.gcd);
            entry.reduce(&step.pivot);
            entry *= &step.inverse;
            entry.reduce(&step.pivot);
            if !entry.is_zero() {
                sum.add_mul(&entry, &weights[step.column]);
                row.push((step.column, entry));
            }
        }
        rows.push(row);
        if !pivot.is_one() {
            steps.push(Step { column: j, gcd, pivot, inverse: -&cofactor });
        }
    }
    rows.reverse();
    rows
}
