//! Integer rows over one denominator: what the dense kernels take and give. Rational arithmetic
//! is done on a `SparseMatrix`.

use num_rational::BigRational;

use super::integer::content;
use crate::matrix::{Int, IntMatrix};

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

    /// Applies a map that commutes with scaling.
    pub fn with_numerators(&self, change: impl FnOnce(&IntMatrix) -> IntMatrix) -> Matrix {
        Matrix::new(change(&self.numerators), self.denominator.clone())
    }

    pub fn transpose(&self) -> Matrix {
        self.with_numerators(IntMatrix::transpose)
    }

    /// These rows, then those of `other`.
    pub fn stack(self, other: Matrix) -> Matrix {
        let denominator = self.denominator.lcm(&other.denominator);
        let raise = |m: Matrix| m.numerators.times(&denominator.div_exact(&m.denominator));
        Matrix { numerators: raise(self).stack(raise(other)), denominator }
    }

    /// The numerators over `multiple`, a multiple of the denominator.
    pub fn numerators_over(&self, multiple: &Int) -> IntMatrix {
        self.numerators.clone().times(&multiple.div_exact(&self.denominator))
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
    use crate::matrix::{SparseMatrix, oracle};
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
            let columns = (0..numerators.width()).cycle();
            let nonzeros = columns.zip(numerators.entries()).filter(|(_, n)| !n.is_zero());
            let expected: Vec<_> = nonzeros.map(|(j, n)| (j, text(n))).collect();
            let matrix = SparseMatrix::from(Matrix::new(numerators, denominator));
            prop_assert_eq!(matrix.nonzero_strings().concat(), expected);
        }
    }
}
