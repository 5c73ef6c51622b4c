//! Weight enumerators, as polynomials in z.

use crate::matrix::{Int, cells};
use crate::progress::{checkpoint, require_cells};

/// The coefficients, from the constant term up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::codes) struct Polynomial(pub Vec<Int>);

impl Polynomial {
    pub fn one() -> Polynomial {
        Polynomial(vec![Int::ONE])
    }

    pub fn linear(constant: i64, slope: Int) -> Polynomial {
        Polynomial(vec![constant.into(), slope])
    }

    /// The product, up to the given `degree`.
    pub fn times(&self, other: &Polynomial, degree: usize) -> Polynomial {
        let length = (self.0.len() + other.0.len() - 2).min(degree) + 1;
        require_cells(self.0.iter().map(cells).sum());
        let mut product = vec![Int::ZERO; length];
        for (i, y) in other.0.iter().enumerate().take(length).filter(|(_, y)| !y.is_zero()) {
            checkpoint();
            product[i..].iter_mut().zip(&self.0).for_each(|(sum, x)| sum.add_mul(x, y));
        }
        Polynomial(product)
    }

    pub fn add_multiple(&mut self, factor: &Int, other: &Polynomial) {
        self.0.resize(self.0.len().max(other.0.len()), Int::ZERO);
        self.0.iter_mut().zip(&other.0).for_each(|(sum, x)| sum.add_mul(factor, x));
    }

    /// Each coefficient over `divisor`, which divides it.
    pub fn over(&self, divisor: &Int) -> Polynomial {
        Polynomial(self.0.iter().map(|x| x.div_floor(divisor)).collect())
    }

    /// Σ Bᵢ·(1 − z)ⁱ·(1 + (q − 1)·z)ⁿ⁻ⁱ up to the `degree`, for these coefficients B₀ to Bₙ.
    pub fn macwilliams(&self, q: &Int, degree: usize) -> Polynomial {
        let (zero, nonzero) =
            (Polynomial::linear(1, q - &Int::ONE), Polynomial::linear(1, (-1i64).into()));
        let (mut sum, mut power) = (Polynomial(vec![self.0[0].clone()]), Polynomial::one());
        for count in &self.0[1..] {
            (sum, power) = (sum.times(&zero, degree), power.times(&nonzero, degree));
            sum.add_multiple(count, &power);
        }
        sum
    }
}
