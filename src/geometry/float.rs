//! Between integers of any size and floating point.
//!
//! Nothing here calls the system's mathematical library, whose last bits vary.

use std::f64::consts::LOG2_E;

use crate::matrix::Int;

/// Up to this size, [`round`] and [`whole`] work, and sums and products of integers are exact.
pub(crate) const EXACT: f64 = (1u64 << 51) as f64;
/// Adding this leaves the nearest integer in the low bits.
const SHIFT: f64 = 3.0 * EXACT;

/// m and e with `value` = m·2ᵉ, up to a relative error below 2⁻⁵².
#[inline]
fn split(value: &Int) -> (f64, i64) {
    if let Int::Small(word) = value {
        return (*word as f64, 0);
    }
    let excess = value.bits() as i64 - 63;
    (split(&value.shifted(-excess)).0, excess)
}

/// `value`·2^`exponent`, which is exact unless it overflows or underflows.
#[inline]
pub(crate) fn scale(value: f64, exponent: i64) -> f64 {
    let power = |e: i64| f64::from_bits(((e + 1023) as u64) << 52);
    let exponent = exponent.clamp(-2000, 2000);
    value * power(exponent / 2) * power(exponent - exponent / 2)
}

/// `value`·2^`exponent`, approximately.
#[inline]
pub(crate) fn scaled(value: &Int, exponent: i64) -> f64 {
    let (mantissa, excess) = split(value);
    scale(mantissa, excess + exponent)
}

/// (`numerator`/`denominator`)·2^`exponent`, with a relative error below 2⁻⁵⁰ unless it overflows
/// or underflows. The denominator is not zero.
pub(crate) fn quotient(numerator: &Int, denominator: &Int, exponent: i64) -> f64 {
    let ((a, e), (b, f)) = (split(numerator), split(denominator));
    scale(a / b, e - f + exponent)
}

/// The nearest integer if |`value`| ≤ 2⁵¹, and otherwise some number at least that large.
///
/// `f64::round` is a library call on targets without SSE4.
#[inline(always)]
pub(crate) fn round(value: f64) -> f64 {
    (value + SHIFT) - SHIFT
}

/// The nearest integer to a `value` of size at most 2⁵¹. Unlike `as`, this vectorizes.
#[inline(always)]
pub(crate) fn whole(value: f64) -> i64 {
    (value + SHIFT).to_bits() as i64 - SHIFT.to_bits() as i64
}

/// An integer close to `value`, exactly so if that is one. Anything not finite gives zero.
#[inline]
pub(crate) fn integer(value: f64) -> Int {
    if value.abs() <= EXACT {
        return whole(value).into();
    }
    let excess = exponent(value) - 60;
    let top = if value.is_finite() { scale(value, -excess) as i64 } else { 0 };
    Int::from(top).shifted(excess)
}

/// ⌊log₂ |`value`|⌋.
fn exponent(value: f64) -> i64 {
    (value.abs().to_bits() >> 52) as i64 - 1023
}

/// log₂ |`value`|, to within 10⁻⁹.
pub(crate) fn log2(value: f64) -> f64 {
    let mantissa = scale(value.abs(), -exponent(value));
    let z = (mantissa - 1.0) / (mantissa + 1.0);
    let series = (0..9).rfold(0.0, |sum, k| sum * z * z + 1.0 / f64::from(2 * k + 1));
    exponent(value) as f64 + 2.0 * LOG2_E * z * series
}
