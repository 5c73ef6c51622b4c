//! Real numbers known to within a rigorous error bound. All the arithmetic is on integers.

use std::ops::{Add, Mul};

use crate::matrix::Int;

/// An upper bound mantissa·2^exponent, with a mantissa of at most 2³¹. Every operation rounds up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bound {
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
    fn above(value: &Int) -> Bound {
        let (top, exponent) = leading(value);
        Bound::new(top + 1, exponent)
    }

    /// At least 1/`value`, for a positive value.
    fn reciprocal(value: &Int) -> Bound {
        let (top, exponent) = leading(value);
        Bound::new((1u64 << 63).div_ceil(top), -63 - exponent)
    }

    /// An e with this bound below 2ᵉ.
    pub fn log2(self) -> i64 {
        self.exponent + i64::from(self.mantissa.ilog2()) + 1
    }

    /// An integer that is at least this bound.
    fn ceiling(self) -> Int {
        &Int::from(self.mantissa as i64).shifted(self.exponent) + &Int::ONE
    }

    /// Adds `a`·`b` to a running sum of fewer than 2³⁰ terms, whose mantissa may outgrow 2³¹.
    #[inline]
    fn add_product(&mut self, a: Bound, b: Bound) {
        let (mantissa, exponent) = ((a.mantissa * b.mantissa) >> 30, a.exponent + b.exponent + 30);
        if exponent > self.exponent {
            let mantissa = (self.mantissa >> (exponent - self.exponent).min(63)) + 1;
            *self = Bound { mantissa, exponent };
        }
        self.mantissa += (mantissa >> (self.exponent - exponent).min(63)) + 1;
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
fn leading(value: &Int) -> (u64, i64) {
    let excess = value.bits().saturating_sub(32) as i64;
    let Int::Small(top) = value.shifted(-excess) else { unreachable!("32 bits fit a word") };
    (top.unsigned_abs(), excess)
}

/// An integer nearest to `value`·2^−`precision`, for a positive precision.
pub(crate) fn nearest(value: &Int, precision: i64) -> Int {
    let away = Int::from(if value.is_negative() { -1i64 } else { 1 });
    (&value.shifted(1 - precision) + &away).shifted(-1)
}

/// A real number within `radius` of `middle`.
#[derive(Clone, Debug)]
pub(crate) struct Interval {
    pub middle: Int,
    pub radius: Bound,
    /// A bound on the absolute value of any such number.
    size: Bound,
}

impl Interval {
    pub fn new(middle: Int, radius: Bound) -> Interval {
        Interval { size: Bound::above(&middle) + radius, middle, radius }
    }

    pub fn lower(&self) -> Int {
        &self.middle - &self.radius.ceiling()
    }

    pub fn upper(&self) -> Int {
        &self.middle + &self.radius.ceiling()
    }

    /// The absolute value.
    pub fn abs(&self) -> Interval {
        Interval { middle: self.middle.abs(), ..*self }
    }

    /// Whether the absolute value is plainly below 2^`exponent`. This takes no long arithmetic.
    pub fn is_below(&self, exponent: i64) -> bool {
        self.size.log2() <= exponent
    }

    /// self − 2^−`precision` Σ aₖbₖ.
    pub fn minus_dot(&self, a: &[Interval], b: &[Interval], precision: i64) -> Interval {
        // The radius starts with the error of the final shift.
        let mut radius = Bound::power(precision);
        let sum = Int::sum_of_products(a.iter().zip(b).map(|(a, b)| {
            radius.add_product(a.size, b.radius);
            radius.add_product(a.radius, b.size);
            (&a.middle, &b.middle)
        }));
        let radius = Bound::new(radius.mantissa, radius.exponent - precision);
        Interval::new(&self.middle - &sum.shifted(-precision), self.radius + radius)
    }

    /// 2^`precision` · self / `divisor`, for a divisor whose [`Interval::lower`] is positive.
    pub fn over(&self, divisor: &Interval, precision: i64) -> Interval {
        let middle = self.middle.shifted(precision).take_quotient(&divisor.middle);
        // (a + e)/(b + f) − a/b = (e − f·a/b)/(b + f).
        let error = self.radius * Bound::power(precision) + divisor.radius * Bound::above(&middle);
        Interval::new(middle, error * Bound::reciprocal(&divisor.lower()) + Bound::power(0))
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;
    use num_rational::BigRational;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    /// An interval with one of its two ends.
    fn interval() -> impl Strategy<Value = (Interval, BigRational)> {
        (any::<i128>(), 0..127, 0..70i64, any::<bool>()).prop_map(|(middle, cut, radius, up)| {
            let middle = BigInt::from(middle >> cut);
            let end = &middle + (BigInt::from(if up { 1 } else { -1 }) << radius);
            (Interval::new(middle.into(), Bound::power(radius)), end.into())
        })
    }

    fn holds(interval: &Interval, value: &BigRational) -> bool {
        let [lower, upper] =
            [interval.lower(), interval.upper()].map(|end| BigRational::from(BigInt::from(end)));
        lower <= *value && *value <= upper
    }

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn results_enclose_the_extremes((a, x) in interval(), (b, y) in interval(), (c, z) in interval(), p in 0..90i64) {
            let unit = BigRational::from(BigInt::from(1) << p);
            let difference = c.minus_dot(&[a.clone(), b.clone()], &[b.clone(), c.clone()], p);
            prop_assert!(holds(&difference, &(&z - (&x * &y + &y * &z) / &unit)));
            if b.lower() > Int::ZERO {
                prop_assert!(holds(&a.over(&b, p), &(unit * x / y)));
            }
        }
    }
}
