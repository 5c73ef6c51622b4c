//! Signed digits in a base 2ʷ, for products that are summed digit by digit.

use super::{Int, limbs};

impl Int {
    /// Writes digits of size at most 2^(`width` − 1), least significant first. The width is from 2
    /// to 53, and the digits together have room for a bit more than the number has.
    #[inline]
    pub fn write_digits(&self, width: u64, digits: &mut [f64]) {
        let (magnitude, mut carry) = (&*self.magnitude(), 0);
        let sign = if self.is_negative() { -1 } else { 1 };
        for (place, digit) in (0..).zip(digits) {
            let plain = (limbs::window(magnitude, place * width) & ((1 << width) - 1)) + carry;
            carry = u64::from(plain > 1 << (width - 1));
            *digit = (sign * (plain as i64 - (carry << width) as i64)) as f64;
        }
    }

    /// Σ `digits[t]`·2^(t·`width`), for digits below 2⁶³ in size and a width of at most 53.
    #[inline]
    pub fn from_digits(digits: &[impl Copy + Into<i128>], width: u64) -> Int {
        if digits.len() as u64 * width < 64 + width {
            return digits.iter().rfold(0i128, |sum, &digit| (sum << width) + digit.into()).into();
        }
        let mut result = Vec::with_capacity(digits.len() * width as usize / 64 + 2);
        let (mut pending, mut place) = (0i128, 0);
        for &digit in digits {
            pending += digit.into() << place;
            place += width;
            if place >= 64 {
                result.push(pending as u64);
                (pending, place) = (pending >> 64, place - 64);
            }
        }
        result.extend([pending as u64, (pending >> 64) as u64]);
        if pending < 0 {
            limbs::negate(&mut result);
        }
        Int::from_limbs(pending < 0, &result)
    }
}
