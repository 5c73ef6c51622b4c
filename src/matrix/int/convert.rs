//! Conversions to and from machine integers, num-bigint and decimal text.

use std::borrow::Cow;
use std::fmt;

use num_bigint::{BigInt, Sign};
use num_traits::{Signed, ToPrimitive};

use super::Int::{self, Big, Small};
use super::{limbs, long};

impl Int {
    /// The same number as a [`BigInt`].
    pub fn big(&self) -> Cow<'_, BigInt> {
        Cow::Owned(match self {
            Small(a) => BigInt::from(*a),
            Big(a) => {
                let sign = if a.is_negative() { Sign::Minus } else { Sign::Plus };
                let halves = a.limbs().iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]);
                BigInt::new(sign, halves.collect())
            }
        })
    }

    /// The digits in a base from 2 to 2³¹, least significant first, each with the number's sign.
    pub(in crate::matrix) fn digits(&self, base: u32) -> impl Iterator<Item = i32> {
        let sign = if self.is_negative() { -1 } else { 1 };
        let (mut word, mut rest) = match self {
            Small(a) => (a.unsigned_abs(), Vec::new()),
            Big(a) => (0, a.limbs().to_vec()),
        };
        std::iter::from_fn(move || {
            let digit = if word != 0 {
                limbs::divide_by_word(std::slice::from_mut(&mut word), base.into())
            } else {
                limbs::trim(&mut rest);
                (!rest.is_empty()).then(|| limbs::divide_by_word(&mut rest, base.into()))?
            };
            Some(sign * digit as i32)
        })
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(value: i64) -> Int {
        Small(value)
    }
}

impl From<i128> for Int {
    #[inline]
    fn from(value: i128) -> Int {
        let size = value.unsigned_abs();
        let wide = |_| Int::from_limbs(value < 0, &[size as u64, (size >> 64) as u64]);
        i64::try_from(value).map_or_else(wide, Small)
    }
}

impl From<BigInt> for Int {
    fn from(value: BigInt) -> Int {
        let wide = || Int::from_limbs(value.is_negative(), &value.magnitude().to_u64_digits());
        value.to_i64().map_or_else(wide, Small)
    }
}

impl From<Int> for BigInt {
    fn from(value: Int) -> BigInt {
        value.big().into_owned()
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Small(a) => a.fmt(f),
            Big(a) => f.pad_integral(!a.is_negative(), "", &decimal(a.limbs())),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The largest power of ten in a limb. Its top bit is set, as [`divide_by_group`] needs.
const GROUP: u64 = 10u64.pow(19);

/// The digits of a positive number.
fn decimal(number: &[u64]) -> String {
    if number.len() >= 8 * long::LONG {
        return long::decimal(number);
    }
    let (mut rest, mut groups) = (number.to_vec(), Vec::with_capacity(number.len() + 6));
    while !rest.is_empty() {
        // Each division waits for the one before it, so four passes go side by side.
        let mut remainders = [0; 4];
        for limb in rest.iter_mut().rev() {
            for remainder in &mut remainders {
                (*limb, *remainder) = divide_by_group(*remainder, *limb);
            }
        }
        groups.extend(remainders);
        limbs::trim(&mut rest);
    }
    let mut digits = vec![0; 19 * groups.len()];
    for (places, group) in digits.rchunks_exact_mut(19).zip(groups) {
        let [top, middle, low] = [group / EIGHT / EIGHT, group / EIGHT % EIGHT, group % EIGHT];
        places[..3].copy_from_slice(&eight_digits(top)[5..]);
        places[3..11].copy_from_slice(&eight_digits(middle));
        places[11..].copy_from_slice(&eight_digits(low));
    }
    digits.drain(..digits.iter().take_while(|&&digit| digit == b'0').count());
    String::from_utf8(digits).expect("digits are ASCII")
}

const EIGHT: u64 = 10u64.pow(8);

/// The digits of a number below [`EIGHT`]. It is halved three times, with the parts side by side
/// in one word, and each multiplier and shift divides such a part exactly.
fn eight_digits(number: u64) -> [u8; 8] {
    let fours = (number / 10_000) | (number % 10_000) << 32;
    let hundreds = ((fours * 5243) >> 19) & 0x0000_007F_0000_007F;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((twos * 103) >> 10) & 0x000F_000F_000F_000F;
    (tens | (twos - 10 * tens) << 8 | u64::from_le_bytes([b'0'; 8])).to_le_bytes()
}

/// The quotient and remainder of `high`·2⁶⁴ + `low` by [`GROUP`], which is above `high`. This is
/// Möller and Granlund's multiplication by a reciprocal.
#[inline(always)]
fn divide_by_group(high: u64, low: u64) -> (u64, u64) {
    const RECIPROCAL: u128 = u128::MAX / GROUP as u128 - (1 << 64);
    let estimate = RECIPROCAL * u128::from(high) + (u128::from(high) << 64 | u128::from(low));
    let quotient = ((estimate >> 64) as u64).wrapping_add(1);
    let remainder = low.wrapping_sub(quotient.wrapping_mul(GROUP));
    let over = u64::from(remainder > estimate as u64);
    let (quotient, remainder) = (quotient.wrapping_sub(over), remainder.wrapping_add(over * GROUP));
    if remainder >= GROUP { (quotient + 1, remainder - GROUP) } else { (quotient, remainder) }
}

#[cfg(test)]
mod tests {
    use super::eight_digits;

    #[test]
    fn every_half_of_eight_digits_is_right() {
        for number in (0..10_000).flat_map(|half| [half * 10_001, half * 10_000 + 9999 - half]) {
            assert_eq!(eight_digits(number), format!("{number:08}").as_bytes());
        }
    }
}
