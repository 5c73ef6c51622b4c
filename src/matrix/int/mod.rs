//! An integer that lives in a machine word until it outgrows one.
//!
//! Larger values keep their own limbs, because elimination needs `x -= a * b` in place and a
//! Lehmer gcd, and num-bigint offers neither.

mod arithmetic;
mod convert;
mod euclid;
mod half_gcd;
mod limbs;
mod long;
mod radix;
mod shift;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::Deref;

/// `Big` never holds a value that fits `Small`, so equality is structural.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Int {
    Small(i64),
    Big(Wide),
}

use Int::{Big, Small};

/// A header (twice the number of limbs, plus 1 if negative), the limbs, then zeros to grow into.
/// With the header on the heap an [`Int`] takes two words and one allocation.
pub(crate) struct Wide(Box<[u64]>);

/// The limbs of an absolute value, least significant first, without leading zeros.
pub(super) enum Magnitude<'a> {
    Word(u64),
    Limbs(&'a [u64]),
}

impl Int {
    pub const ZERO: Int = Small(0);
    pub const ONE: Int = Small(1);

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Small(0))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self, Small(1))
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        match self {
            Small(a) => *a < 0,
            Big(a) => a.is_negative(),
        }
    }

    pub fn abs(&self) -> Int {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The bit length of the absolute value.
    #[inline]
    pub fn bits(&self) -> u64 {
        match self {
            Small(a) => u64::from(64 - a.unsigned_abs().leading_zeros()),
            Big(a) => limbs::bits(a.limbs()),
        }
    }

    /// Compares absolute values.
    #[inline]
    pub fn cmp_abs(&self, other: &Int) -> Ordering {
        match (self, other) {
            (Small(a), Small(b)) => a.unsigned_abs().cmp(&b.unsigned_abs()),
            _ => limbs::compare(&self.magnitude(), &other.magnitude()),
        }
    }

    /// The number of limbs on the heap, as a measure of cost.
    #[inline]
    pub(super) fn heap_limbs(&self) -> u64 {
        match self {
            Small(_) => 0,
            Big(a) => a.limbs().len() as u64,
        }
    }

    /// The 64 bits of the absolute value from bit number `start` upwards.
    #[inline]
    pub fn window(&self, start: u64) -> u64 {
        match self {
            Small(a) if start == 0 => a.unsigned_abs(),
            _ => limbs::window(&self.magnitude(), start),
        }
    }

    #[inline]
    pub(super) fn magnitude(&self) -> Magnitude<'_> {
        match self {
            Small(a) => Magnitude::Word(a.unsigned_abs()),
            Big(a) => Magnitude::Limbs(a.limbs()),
        }
    }

    /// The number with this sign and these limbs, which may have leading zeros.
    pub fn from_limbs(negative: bool, limbs: &[u64]) -> Int {
        let limbs = limbs::trimmed(limbs);
        as_word(negative, limbs).map_or_else(|| Big(Wide::new(negative, limbs, limbs.len())), Small)
    }
}

#[inline]
fn as_word(negative: bool, limbs: &[u64]) -> Option<i64> {
    match *limbs {
        [] => Some(0),
        [limb] if negative => 0i64.checked_sub_unsigned(limb),
        [limb] => i64::try_from(limb).ok(),
        _ => None,
    }
}

impl Wide {
    #[inline]
    fn new(negative: bool, limbs: &[u64], capacity: usize) -> Wide {
        let mut words = Vec::with_capacity(capacity + 1);
        words.push(Wide::header(negative, limbs.len()));
        words.extend_from_slice(limbs);
        words.resize(capacity + 1, 0);
        Wide(words.into_boxed_slice())
    }

    /// The number that has been written into the first `length` limbs, with this sign.
    #[inline]
    fn finish(mut self, negative: bool, length: usize) -> Int {
        let value = limbs::trimmed(&self.0[1..=length]);
        if let Some(word) = as_word(negative, value) {
            return Small(word);
        }
        self.0[0] = Wide::header(negative, value.len());
        Big(self)
    }

    #[inline]
    fn header(negative: bool, length: usize) -> u64 {
        2 * length as u64 + u64::from(negative)
    }

    #[inline]
    fn is_negative(&self) -> bool {
        self.0[0] & 1 == 1
    }

    #[inline]
    fn limbs(&self) -> &[u64] {
        &self.0[1..][..(self.0[0] / 2) as usize]
    }
}

impl Clone for Wide {
    // Out of line, so that cloning an `Int` is small enough to inline into row copies.
    #[inline(never)]
    fn clone(&self) -> Wide {
        Wide::new(self.is_negative(), self.limbs(), self.limbs().len() + 1)
    }
}

impl PartialEq for Wide {
    fn eq(&self, other: &Wide) -> bool {
        self.0[0] == other.0[0] && self.limbs() == other.limbs()
    }
}

impl Eq for Wide {}

impl Hash for Wide {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.is_negative(), self.limbs()).hash(state);
    }
}

impl Deref for Magnitude<'_> {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        match self {
            Magnitude::Word(0) => &[],
            Magnitude::Word(word) => std::slice::from_ref(word),
            Magnitude::Limbs(limbs) => limbs,
        }
    }
}

impl Default for Int {
    fn default() -> Int {
        Int::ZERO
    }
}

impl Ord for Int {
    fn cmp(&self, other: &Int) -> Ordering {
        if let (Small(a), Small(b)) = (self, other) {
            return a.cmp(b);
        }
        other.is_negative().cmp(&self.is_negative()).then_with(|| {
            if self.is_negative() { other.cmp_abs(self) } else { self.cmp_abs(other) }
        })
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
