//! Determinants.

use crate::matrix::modular::Profile;
use crate::matrix::{Int, IntMatrix};
use crate::progress::checkpoint;

/// Up to this size, fraction-free elimination beats the modular method.
const FRACTION_FREE: usize = 12;

impl IntMatrix {
    /// The absolute value of the determinant of a square matrix.
    pub fn abs_det(&self) -> Int {
        let (factor, core) = without_lone_entries(self);
        if factor.is_zero() {
            return factor;
        }
        &factor * &if core.height() <= FRACTION_FREE { bareiss(core) } else { modular(&core) }
    }
}

/// Expands along rows that have one nonzero entry, for as long as there are any. Returns the
/// product of those entries, up to sign, and the matrix that is left.
fn without_lone_entries(matrix: &IntMatrix) -> (Int, IntMatrix) {
    let (n, rows) = (matrix.height(), matrix.rows());
    let count = |row: &Vec<Int>| row.iter().filter(|entry| !entry.is_zero()).count();
    let mut counts: Vec<_> = rows.iter().map(count).collect();
    let mut lone: Vec<_> = (0..n).filter(|&i| counts[i] == 1).collect();
    let (mut columns, mut product) = (Vec::from_iter(0..n), Int::ONE);
    while let Some(i) = lone.pop() {
        checkpoint();
        let Some(place) = columns.iter().position(|&j| !rows[i][j].is_zero()) else { break };
        let j = columns.remove(place);
        product *= &rows[i][j].abs();
        for k in (0..n).filter(|&k| !rows[k][j].is_zero()) {
            counts[k] -= 1;
            if counts[k] == 1 {
                lone.push(k);
            }
        }
    }
    let left: Vec<_> = (0..n).filter(|&i| counts[i] > 0).collect();
    if left.len() < columns.len() {
        return (Int::ZERO, IntMatrix::empty(0));
    }
    (product, matrix.submatrix(&left, &columns))
}

fn bareiss(matrix: IntMatrix) -> Int {
    let (width, mut rows, mut previous) = (matrix.width(), matrix.into_rows(), Int::ONE);
    for j in 0..width {
        let Some(found) = rows.iter().position(|row| !row[j].is_zero()) else {
            return Int::ZERO;
        };
        let source = rows.swap_remove(found);
        for row in &mut rows {
            checkpoint();
            for k in j + 1..width {
                let mut minor = &row[k] * &source[j];
                minor.sub_mul(&row[j], &source[k]);
                row[k] = minor.div_exact(&previous);
            }
        }
        previous = source[j].clone();
    }
    previous.abs()
}

/// The denominator of a random solution is most of the determinant, which leaves little to find
/// by Chinese remaindering. The matrix is not zero.
fn modular(matrix: &IntMatrix) -> Int {
    let Profile { system, free, .. } = Profile::new(matrix);
    if !free.is_empty() {
        return Int::ZERO;
    }
    let sample = system.sample(0);
    sample.denominator() * &system.determinant_over(sample.denominator())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::matrix::oracle;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(400))]

        #[test]
        fn every_method_agrees_with_the_oracle(matrix in oracle::awkward_square()) {
            let expected = oracle::abs_det(&matrix);
            prop_assert_eq!(&matrix.abs_det(), &expected);
            prop_assert_eq!(&bareiss(matrix.clone()), &expected);
            if matrix.bits() > 0 {
                prop_assert_eq!(&modular(&matrix), &expected);
            }
        }
    }
}
