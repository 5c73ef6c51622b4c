//! Real numbers known to within a rigorous error bound. All the arithmetic is on integers.

use std::ops::{Add, Mul};

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use crate::matrix::Int;

/// An upper bound mantissa·2^exponent, with a mantissa of at most 2³¹. Every operation rounds up.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bound {
    mantissa: u64,
    exponent: i64,
}

impl Bound {
    /// 2^`exponent`.
    pub fn power(exponent: i64) -> Bound {
        Bound::new(1, exponent)
    }

    /// `mantissa` is positive.
    fn new(mantissa: u64, exponent: i64) -> Bound {
        let excess = i64::from(mantissa.ilog2()) - 30;
        let mantissa = if excess > 0 { (mantissa >> excess) + 1 } else { mantissa << -excess };
        Bound { mantissa, exponent: exponent + excess }
    }

    /// At least |`value`| + 1.
    fn above(value: &BigInt) -> Bound {
        let (top, exponent) = leading(value);
        Bound::new(top + 1, exponent)
    }

    /// At least 1/`value`, for a positive value.
    fn reciprocal(value: &BigInt) -> Bound {
        let (top, exponent) = leading(value);
        Bound::new((1u64 << 63).div_ceil(top), -63 - exponent)
    }

    /// An e with this bound below 2ᵉ.
    pub fn log2(self) -> i64 {
        self.exponent + i64::from(self.mantissa.ilog2()) + 1
    }

    /// An integer that is at least this bound.
    fn ceiling(self) -> BigInt {
        shift(BigInt::from(self.mantissa), self.exponent) + 1
    }
}

impl Add for Bound {
    type Output = Bound;
    fn add(self, other: Bound) -> Bound {
        let (large, small) =
            if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        let aligned = small.mantissa >> (large.exponent - small.exponent).min(63);
        Bound::new(large.mantissa + aligned + 1, large.exponent)
    }
}

impl Mul for Bound {
    type Output = Bound;
    fn mul(self, other: Bound) -> Bound {
        Bound::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

/// t and e with t·2ᵉ ≤ |`value`| < (t + 1)·2ᵉ and t < 2³².
fn leading(value: &BigInt) -> (u64, i64) {
    let excess = value.bits().saturating_sub(32);
    ((value.magnitude() >> excess).to_u64().expect("32 bits fit a word"), excess as i64)
}

/// ⌊`value`·2^`exponent`⌋.
pub(super) fn shift(value: BigInt, exponent: i64) -> BigInt {
    if exponent < 0 { value >> -exponent } else { value << exponent }
}

/// A real number within `radius` of `middle`.
#[derive(Clone, Debug)]
pub(super) struct Ball {
    pub middle: BigInt,
    pub radius: Bound,
    /// A bound on |`middle`|.
    size: Bound,
    /// `middle` again, in the type whose products accumulate in place.
    factor: Int,
}

impl Ball {
    pub fn new(middle: BigInt, radius: Bound) -> Ball {
        Ball { size: Bound::above(&middle), factor: middle.clone().into(), middle, radius }
    }

    pub fn lower(&self) -> BigInt {
        &self.middle - self.radius.ceiling()
    }

    pub fn upper(&self) -> BigInt {
        &self.middle + self.radius.ceiling()
    }

    /// The absolute value.
    pub fn abs(&self) -> Ball {
        Ball { middle: self.middle.abs(), factor: self.factor.abs(), ..*self }
    }

    /// self − 2^−`precision` Σ aₖbₖ.
    pub fn minus_dot(&self, a: &[Ball], b: &[Ball], precision: i64) -> Ball {
        // The radius starts with the error of the final shift.
        let (mut sum, mut radius) = (Int::ZERO, Bound::power(precision));
        for (a, b) in a.iter().zip(b) {
            sum.add_mul(&a.factor, &b.factor);
            radius = radius + a.size * b.radius + a.radius * (b.size + b.radius);
        }
        Ball::new(
            &self.middle - (BigInt::from(sum) >> precision),
            self.radius + radius * Bound::power(-precision),
        )
    }

    /// 2^`precision` · self / `divisor`, for a divisor whose [`Ball::lower`] is positive.
    pub fn over(&self, divisor: &Ball, precision: i64) -> Ball {
        let middle = (&self.middle << precision) / &divisor.middle;
        // (a + e)/(b + f) − a/b = (e − f·a/b)/(b + f).
        let error = self.radius * Bound::power(precision) + divisor.radius * Bound::above(&middle);
        Ball::new(middle, error * Bound::reciprocal(&divisor.lower()) + Bound::power(0))
    }
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    /// A ball with one of its two ends.
    fn ball() -> impl Strategy<Value = (Ball, BigRational)> {
        (any::<i128>(), 0..127, 0..70i64, any::<bool>()).prop_map(|(middle, cut, radius, up)| {
            let middle = BigInt::from(middle >> cut);
            let end = &middle + (BigInt::from(if up { 1 } else { -1 }) << radius);
            (Ball::new(middle, Bound::power(radius)), end.into())
        })
    }

    fn holds(ball: &Ball, value: &BigRational) -> bool {
        BigRational::from(ball.lower()) <= *value && *value <= BigRational::from(ball.upper())
    }

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn results_enclose_the_extremes((a, x) in ball(), (b, y) in ball(), (c, z) in ball(), p in 0..90i64) {
            let unit = BigRational::from(BigInt::from(1) << p);
            let difference = c.minus_dot(&[a.clone(), b.clone()], &[b.clone(), c.clone()], p);
            prop_assert!(holds(&difference, &(&z - (&x * &y + &y * &z) / &unit)));
            if b.lower().is_positive() {
                prop_assert!(holds(&a.over(&b, p), &(unit * x / y)));
            }
        }
    }
}
