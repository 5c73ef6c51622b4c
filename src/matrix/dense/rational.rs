//! Rational matrices, as integer rows over one denominator.

use num_rational::BigRational;

use super::integer::content;
use crate::matrix::{Int, IntMatrix, SparseMatrix};

/// The denominator is positive and as small as possible, so equality is structural.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Matrix {
    numerators: IntMatrix,
    denominator: Int,
}

impl Matrix {
    /// `denominator` is positive.
    pub fn new(mut numerators: IntMatrix, denominator: Int) -> Matrix {
        let common = content(denominator.clone(), numerators.entries());
        if common.is_one() {
            return Matrix { numerators, denominator };
        }
        let entries = numerators.rows_mut().iter_mut().flatten();
        entries.for_each(|entry| *entry = entry.div_exact(&common));
        Matrix { numerators, denominator: denominator.div_exact(&common) }
    }

    /// `denominator` is positive, and shares no factor with all the numerators.
    pub(in crate::matrix) fn in_lowest_terms(numerators: IntMatrix, denominator: Int) -> Matrix {
        Matrix { numerators, denominator }
    }

    pub fn empty(width: usize) -> Matrix {
        IntMatrix::empty(width).into()
    }

    pub fn from_rationals(width: usize, rows: Vec<Vec<BigRational>>) -> Matrix {
        let split = |(j, entry): (usize, BigRational)| {
            let (numerator, denominator) = entry.into_raw();
            (j, numerator.into(), denominator.into())
        };
        let rows = rows.into_iter().map(|row| row.into_iter().enumerate().map(split));
        SparseMatrix::from_fractions(width, rows).to_dense()
    }

    pub fn to_rationals(&self) -> Vec<Vec<BigRational>> {
        SparseMatrix::from(self.clone()).to_rationals()
    }

    /// Each entry in lowest terms, as `3` or `-7/2`.
    pub fn to_strings(&self) -> Vec<Vec<String>> {
        let spread = |nonzeros: Vec<(usize, String)>| {
            let mut row = vec![String::from("0"); self.width()];
            nonzeros.into_iter().for_each(|(j, text)| row[j] = text);
            row
        };
        SparseMatrix::from(self.clone()).nonzero_strings().into_iter().map(spread).collect()
    }

    /// The numerators and the denominator.
    pub fn into_parts(self) -> (IntMatrix, Int) {
        (self.numerators, self.denominator)
    }

    pub fn numerators(&self) -> &IntMatrix {
        &self.numerators
    }

    pub fn denominator(&self) -> &Int {
        &self.denominator
    }

    pub fn height(&self) -> usize {
        self.numerators.height()
    }

    pub fn width(&self) -> usize {
        self.numerators.width()
    }

    #[cfg(test)]
    pub fn is_zero(&self) -> bool {
        self.numerators.is_zero()
    }

    /// Row `i`, as a matrix of one row.
    pub fn row(&self, i: usize) -> Matrix {
        let row = self.numerators.rows()[i].clone();
        Matrix::new(IntMatrix::new(self.width(), vec![row]), self.denominator.clone())
    }

    /// Applies a map that commutes with scaling.
    pub fn with_numerators(&self, change: impl FnOnce(&IntMatrix) -> IntMatrix) -> Matrix {
        Matrix::new(change(&self.numerators), self.denominator.clone())
    }

    pub fn transpose(&self) -> Matrix {
        self.with_numerators(IntMatrix::transpose)
    }

    pub fn mul(&self, other: &Matrix) -> Matrix {
        Matrix::new(self.numerators.mul(&other.numerators), &self.denominator * &other.denominator)
    }

    pub fn sub(&self, other: &Matrix) -> Matrix {
        let common = self.denominator.lcm(&other.denominator);
        let (a, b) = (self.numerators_over(&common), other.numerators_over(&common));
        let entry = |i: usize, j: usize| &a.rows()[i][j] - &b.rows()[i][j];
        Matrix::new(IntMatrix::from_fn(a.height(), a.width(), entry), common)
    }

    /// These rows, then those of `other`.
    pub fn stack(&self, other: &Matrix) -> Matrix {
        self.clone().join(other.clone())
    }

    /// [`Matrix::stack`], reusing the rows.
    pub fn join(self, other: Matrix) -> Matrix {
        let denominator = self.denominator.lcm(&other.denominator);
        let raise = |m: Matrix| m.numerators.times(&denominator.div_exact(&m.denominator));
        Matrix { numerators: raise(self).stack(raise(other)), denominator }
    }

    /// The numerators over `multiple`, a multiple of the denominator.
    pub fn numerators_over(&self, multiple: &Int) -> IntMatrix {
        self.numerators.clone().times(&multiple.div_exact(&self.denominator))
    }

    /// The part of each row that is orthogonal to the independent rows of `space`.
    pub fn orthogonal_to(&self, space: &IntMatrix) -> Matrix {
        if space.height() == 0 || self.height() == 0 {
            return self.clone();
        }
        let gram = space.mul(&space.transpose());
        let weights = gram.solve(&space.mul(&self.numerators.transpose()));
        let weights = weights.expect("independent rows have an invertible Gram matrix");
        let along = weights.numerators.transpose().mul(space);
        self.sub(&Matrix::new(along, &weights.denominator * &self.denominator))
    }
}

impl From<IntMatrix> for Matrix {
    fn from(numerators: IntMatrix) -> Matrix {
        Matrix { numerators, denominator: Int::ONE }
    }
}

/// `numerator / denominator` in lowest terms, for a positive denominator.
pub(crate) fn ratio(numerator: &Int, denominator: &Int) -> BigRational {
    let common = numerator.gcd(denominator);
    BigRational::new_raw(numerator.div_exact(&common).into(), denominator.div_exact(&common).into())
}

/// The numerator and denominator of each of `numerators` / `d`, for a positive d.
pub(in crate::matrix) fn in_lowest_terms<'a>(
    numerators: impl Iterator<Item = &'a Int> + Clone,
    d: &'a Int,
) -> impl Iterator<Item = (Int, Int)> {
    // What an entry shares with d, the product of the entries shares too. That is usually
    // little, so one long gcd for the row stands in for one for each entry.
    let mut shared = d.clone();
    if d.heap_limbs() > 0 {
        let mut product = Int::ONE;
        for mut factor in numerators.clone().cloned() {
            factor.reduce(d);
            if !factor.is_zero() {
                product *= &factor;
                product.reduce(d);
            }
        }
        shared = product.gcd(d);
    }
    numerators.map(move |n| match n.div_mod_floor(d) {
        (whole, Int::Small(0)) => (whole, Int::ONE),
        _ => {
            let common = n.gcd(&shared);
            if common.is_one() {
                (n.clone(), d.clone())
            } else {
                (n.div_exact(&common), d.div_exact(&common))
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::matrix::oracle;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn entries_print_in_lowest_terms(
            numerators in oracle::awkward(),
            factors in oracle::awkward_of_size(1, 3),
        ) {
            let factors = factors.entries().filter(|factor| !factor.is_zero());
            let denominator = factors.fold(Int::ONE, |product, factor| &product * &factor.abs());
            let text = |n: &Int| BigRational::new(n.clone().into(), denominator.clone().into()).to_string();
            let expected: Vec<_> = numerators.entries().map(text).collect();
            prop_assert_eq!(Matrix::new(numerators, denominator).to_strings().concat(), expected);
        }
    }
}
