//! The arithmetic of numbers.
//!
//! It goes through `Int`, since `BigRational` takes a slow gcd even of whole numbers.

use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::input::{Code, Diagnostic, Limits};
use crate::matrix::{Int, ratio};
use crate::progress::checkpoint;
use crate::syntax::ast::Operation;

/// The longest number has this many bits for each cell that a matrix may have.
const BITS_PER_CELL: u64 = 4;

pub(crate) fn parts(number: &BigRational) -> (Int, Int) {
    (number.numer().clone().into(), number.denom().clone().into())
}

/// The bits of its numerator and its denominator together.
fn bits(number: &BigRational) -> u64 {
    number.numer().bits() + number.denom().bits() - 1
}

impl Operation {
    /// An operation that is undefined gives a [`Code::BadNumber`]. No error has a label yet.
    pub fn apply(
        self,
        x: &BigRational,
        y: &BigRational,
        limits: &Limits,
    ) -> Result<BigRational, Diagnostic> {
        self.require_defined(y)?;
        if self == Operation::Power {
            return power(x, y, limits);
        }
        let is_whole = x.is_integer() && y.is_integer();
        if self == Operation::Multiply || !is_whole {
            require_short(bits(x) + bits(y), limits)?;
        }
        Ok(self.of(x, y))
    }

    /// Any operation but a power, where it is defined, with no limit on the length.
    pub(super) fn of(self, x: &BigRational, y: &BigRational) -> BigRational {
        let ((a, b), (c, d)) = (parts(x), parts(y));
        match self {
            Operation::Add => ratio(&(&(&a * &d) + &(&c * &b)), &(&b * &d)),
            Operation::Subtract => ratio(&(&(&a * &d) - &(&c * &b)), &(&b * &d)),
            Operation::Divide if c.is_negative() => ratio(&(&a * &-&d), &(&b * &-&c)),
            Operation::Divide => ratio(&(&a * &d), &(&b * &c)),
            Operation::Modulo => ratio(&(&a * &d).div_mod_floor(&(&c.abs() * &b)).1, &(&b * &d)),
            _ => ratio(&(&a * &c), &(&b * &d)),
        }
    }

    /// Succeeds unless `right` alone makes the operation undefined.
    pub fn require_defined(self, right: &BigRational) -> Result<(), Diagnostic> {
        match self {
            Operation::Divide | Operation::Modulo if right.is_zero() => Err(by_zero()),
            Operation::Power if !right.is_integer() => {
                let help =
                    "numbers here are rational, so there are no roots; compare squares instead";
                Err(Diagnostic::error(Code::BadNumber, "an exponent must be a whole number", help))
            }
            _ => Ok(()),
        }
    }
}

/// The sum of some numbers, each with whether it is subtracted.
pub(crate) fn total(
    terms: &[(BigRational, bool)],
    limits: &Limits,
) -> Result<BigRational, Diagnostic> {
    let signed =
        |(x, is_subtracted): &(BigRational, bool)| if *is_subtracted { -x } else { x.clone() };
    sum(terms, &signed, &|x, y| Operation::Add.apply(x, y, limits))
}

/// Sums the `number` of each term by halves, since each addition takes a gcd as long as the sum so
/// far. `add` sees to the caller's limit.
pub(super) fn sum<T, E>(
    terms: &[T],
    number: &impl Fn(&T) -> BigRational,
    add: &impl Fn(&BigRational, &BigRational) -> Result<BigRational, E>,
) -> Result<BigRational, E> {
    match terms {
        [] => Ok(BigRational::zero()),
        [only] => Ok(number(only)),
        _ => {
            checkpoint();
            let (left, right) = terms.split_at(terms.len() / 2);
            add(&sum(left, number, add)?, &sum(right, number, add)?)
        }
    }
}

/// `base`^`exponent` mod `modulus`. For whole numbers the power is never built.
pub(crate) fn modular_power(
    [base, exponent, modulus]: [&BigRational; 3],
    limits: &Limits,
) -> Result<BigRational, Diagnostic> {
    Operation::Modulo.require_defined(modulus)?;
    if [base, exponent, modulus].iter().any(|x| !x.is_integer()) || exponent.is_negative() {
        let power = Operation::Power.apply(base, exponent, limits)?;
        return Operation::Modulo.apply(&power, modulus, limits);
    }
    let modulus = parts(modulus).0.abs();
    let reduced = |x: Int| x.div_mod_floor(&modulus).1;
    let power = raised(&reduced(parts(base).0), exponent.numer().magnitude(), reduced);
    Ok(BigRational::from_integer(power.into()))
}

/// A power by repeated squaring, with each product `reduced`.
fn raised(base: &Int, exponent: &BigUint, reduced: impl Fn(Int) -> Int) -> Int {
    let mut power = reduced(Int::ONE);
    for bit in (0..exponent.bits()).rev() {
        checkpoint();
        power = reduced(&power * &power);
        if exponent.bit(bit) {
            power = reduced(&power * base);
        }
    }
    power
}

fn by_zero() -> Diagnostic {
    Diagnostic::error(Code::BadNumber, "this divides by zero", "divide by a number other than 0")
}

fn require_short(bits: u64, limits: &Limits) -> Result<(), Diagnostic> {
    if bits / BITS_PER_CELL <= limits.cells as u64 {
        return Ok(());
    }
    let subject = format!("the length of a number, at {BITS_PER_CELL} bits a cell,");
    Err(Limits::exceeded(&subject, limits.cells, "cells"))
}

fn power(
    base: &BigRational,
    exponent: &BigRational,
    limits: &Limits,
) -> Result<BigRational, Diagnostic> {
    if exponent.is_negative() && base.is_zero() {
        return Err(by_zero());
    }
    let (magnitude, length) = (exponent.numer().magnitude(), bits(base));
    let times = match length {
        // Of the powers of 0, 1 and −1, only the parity matters.
        0 | 1 if !magnitude.is_zero() => 2 - u64::from(magnitude.bit(0)),
        _ => magnitude.to_u64().unwrap_or(u64::MAX),
    };
    require_short(times.saturating_mul(length.saturating_sub(1)), limits)?;
    let raise = |base: Int| raised(&base, &times.into(), |product| product);
    let (numerator, denominator) = parts(base);
    let power = BigRational::new_raw(raise(numerator).into(), raise(denominator).into());
    Ok(if exponent.is_negative() { power.recip() } else { power })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn each_operation_agrees_with_the_plain_one(a in -30..30i32, b in 1..7i32, c in -9..9i32, d in 1..3i32) {
            let (x, y) = (BigRational::new(a.into(), b.into()), BigRational::new(c.into(), d.into()));
            let apply = |operation: Operation| operation.apply(&x, &y, &Limits::DEFAULT).ok();
            prop_assert_eq!(apply(Operation::Add), Some(&x + &y));
            prop_assert_eq!(apply(Operation::Subtract), Some(&x - &y));
            prop_assert_eq!(apply(Operation::Multiply), Some(&x * &y));
            prop_assert_eq!(apply(Operation::Divide), (c != 0).then(|| &x / &y));
            prop_assert_eq!(apply(Operation::Modulo), (c != 0).then(|| &x - y.abs() * (&x / y.abs()).floor()));
            let modulus = BigRational::from_integer((a % 7).into());
            let plain = apply(Operation::Power).and_then(|power| Operation::Modulo.apply(&power, &modulus, &Limits::DEFAULT).ok());
            prop_assert_eq!(modular_power([&x, &y, &modulus], &Limits::DEFAULT).ok(), plain);
            let is_defined = y.is_integer() && (a != 0 || c >= 0);
            prop_assert_eq!(apply(Operation::Power), is_defined.then(|| x.pow(c / d)));
        }
    }
}
