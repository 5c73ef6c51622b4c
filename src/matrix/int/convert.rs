//! Conversions to and from machine integers, num-bigint and decimal text.

use std::borrow::Cow;
use std::fmt::{self, Write};

use num_bigint::{BigInt, Sign};
use num_traits::{Signed, ToPrimitive};

use super::Int::{self, Big, Small};
use super::limbs;

impl Int {
    /// The same number as a [`BigInt`].
    pub fn big(&self) -> Cow<'_, BigInt> {
        Cow::Owned(match self {
            Small(a) => BigInt::from(*a),
            Big(a) => {
                let sign = if a.is_negative() { Sign::Minus } else { Sign::Plus };
                BigInt::from_biguint(sign, limbs::to_biguint(a.limbs()))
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
            Big(a) if a.limbs().len() >= limbs::LONG => self.big().fmt(f),
            Big(a) => f.pad_integral(!a.is_negative(), "", &decimal(a.limbs())?),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The digits of a positive number.
fn decimal(number: &[u64]) -> Result<String, fmt::Error> {
    const DIGITS: usize = 19;
    let (mut rest, mut groups) = (number.to_vec(), Vec::with_capacity(number.len() + 2));
    while !rest.is_empty() {
        groups.push(limbs::divide_by_word(&mut rest, 10u64.pow(DIGITS as u32)));
        limbs::trim(&mut rest);
    }
    let mut text = String::with_capacity(DIGITS * groups.len());
    for group in groups.into_iter().rev() {
        let width = if text.is_empty() { 0 } else { DIGITS };
        write!(text, "{group:0width$}")?;
    }
    Ok(text)
}
