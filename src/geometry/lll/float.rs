//! From integers of any size to floating point.

use crate::matrix::Int;

/// m and e with `value` = m·2ᵉ, up to a relative error below 2⁻⁵².
fn split(value: &Int) -> (f64, i64) {
    let excess = value.bits().saturating_sub(63) as i64;
    let Int::Small(top) = value.shifted(-excess) else { unreachable!("63 bits fit a word") };
    (top as f64, excess)
}

/// `value`·2^`exponent`, which is exact unless it overflows or underflows.
fn scale(value: f64, exponent: i64) -> f64 {
    let power = |e: i64| f64::from_bits(((e + 1023) as u64) << 52);
    let exponent = exponent.clamp(-2000, 2000);
    value * power(exponent / 2) * power(exponent - exponent / 2)
}

/// `value`·2^`exponent`, approximately.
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
    const SHIFT: f64 = (3u64 << 51) as f64;
    (value + SHIFT) - SHIFT
}
