//! Multiplication and division by powers of two.

use super::Int::{self, Small};
use super::{Wide, limbs};

impl Int {
    /// `self`·2^`exponent`, rounded towards zero.
    #[inline]
    pub fn shifted(&self, exponent: i64) -> Int {
        match self {
            _ if self.bits() as i64 + exponent <= 0 || self.is_zero() => Int::ZERO,
            Small(a) if exponent < 0 => {
                Small(a.signum() * (a.unsigned_abs() >> exponent.unsigned_abs()) as i64)
            }
            Small(a) if self.bits() as i64 + exponent < 64 => Small(a << exponent),
            _ => self.shift_limbs(exponent),
        }
    }

    fn shift_limbs(&self, exponent: i64) -> Int {
        let (source, negative) = (&*self.magnitude(), self.is_negative());
        let limb = |i: usize| match 64 * i as i64 - exponent {
            ..=-64 => 0,
            start @ ..0 => source[0] << -start,
            start => limbs::window(source, start as u64),
        };
        let length = (self.bits() as i64 + exponent + 63) as usize / 64;
        if length == 1 {
            return Int::from_limbs(negative, &[limb(0)]);
        }
        Wide(std::iter::once(0).chain((0..length).map(limb)).collect()).finish(negative, length)
    }
}
