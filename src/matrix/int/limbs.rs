//! Natural numbers as slices of 64-bit limbs, least significant first.

use std::cmp::Ordering;

use super::long::{self, LONG};

/// Without the leading zero limbs.
#[inline]
pub fn trimmed(limbs: &[u64]) -> &[u64] {
    &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

/// Drops the leading zero limbs.
#[inline]
pub fn trim(limbs: &mut Vec<u64>) {
    limbs.truncate(trimmed(limbs).len());
}

/// The bit length of a trimmed number.
#[inline]
pub fn bits(limbs: &[u64]) -> u64 {
    limbs.last().map_or(0, |top| 64 * limbs.len() as u64 - u64::from(top.leading_zeros()))
}

/// Compares trimmed numbers.
pub fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// The 64 bits from bit number `start` upwards.
#[inline]
pub fn window(limbs: &[u64], start: u64) -> u64 {
    let limb = |i: usize| u128::from(limbs.get(i).copied().unwrap_or(0));
    let i = (start / 64) as usize;
    ((limb(i + 1) << 64 | limb(i)) >> (start % 64)) as u64
}

/// `target ±= a · b`, wrapping at the length of `target`, which is at least that of `a` and `b`
/// together.
#[inline]
pub fn accumulate<const SUBTRACT: bool>(target: &mut [u64], a: &[u64], b: &[u64]) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if short.len() >= LONG {
        accumulate_row::<SUBTRACT>(target, &long::product(a, b), 1);
        return;
    }
    for (i, &factor) in short.iter().enumerate() {
        accumulate_row::<SUBTRACT>(&mut target[i..], long, factor);
    }
}

/// `target ±= source · factor`, wrapping. Returns whether it wrapped.
#[inline]
fn accumulate_row<const SUBTRACT: bool>(target: &mut [u64], source: &[u64], factor: u64) -> bool {
    let apply = |limb: &mut u64, amount: u64| {
        let overflowed;
        (*limb, overflowed) =
            if SUBTRACT { limb.overflowing_sub(amount) } else { limb.overflowing_add(amount) };
        u64::from(overflowed)
    };
    let (low, high) = target.split_at_mut(source.len());
    let mut carry = 0;
    for (limb, &s) in low.iter_mut().zip(source) {
        let product = u128::from(s) * u128::from(factor);
        // The incoming carry is applied last, so that one limb waits for two additions only.
        let next = (product >> 64) as u64 + apply(limb, product as u64);
        carry = next + apply(limb, carry);
    }
    for limb in high {
        if carry == 0 {
            break;
        }
        carry = apply(limb, carry);
    }
    carry != 0
}

/// Negates in two's complement.
pub fn negate(limbs: &mut [u64]) {
    let mut carry = true;
    for limb in limbs {
        (*limb, carry) = (!*limb).overflowing_add(u64::from(carry));
    }
}

/// Divides in place by a nonzero word, and returns the remainder.
#[inline]
pub fn divide_by_word(limbs: &mut [u64], divisor: u64) -> u64 {
    let mut remainder = 0;
    for limb in limbs.iter_mut().rev() {
        let quotient =
            ((u128::from(remainder) << 64 | u128::from(*limb)) / u128::from(divisor)) as u64;
        remainder = limb.wrapping_sub(quotient.wrapping_mul(divisor));
        *limb = quotient;
    }
    remainder
}

/// Divides `number`, whose top limb is zero, by the trimmed, nonzero and shorter `divisor`. The
/// remainder takes as many low limbs as the divisor has, and the quotient the others.
pub fn divide(number: &mut [u64], divisor: &[u64]) {
    let n = divisor.len();
    if let [word] = divisor {
        let remainder = divide_by_word(number, *word);
        number.rotate_right(1);
        number[0] = remainder;
    } else if n.min(number.len() - n) >= 2 * LONG {
        let (quotient, rest) = long::divide(number, divisor);
        number.fill(0);
        number[..rest.len()].copy_from_slice(&rest);
        number[n..][..quotient.len()].copy_from_slice(&quotient);
    } else {
        long_division(number, divisor);
    }
}

/// [`divide`] by two limbs or more. Each quotient limb is estimated from the divisor's leading
/// 64 bits, which never gives too little and gives at most 2 too much.
fn long_division(number: &mut [u64], divisor: &[u64]) {
    let (n, start) = (divisor.len(), bits(divisor) - 64);
    let leading = u128::from(window(divisor, start));
    for i in (0..number.len() - n).rev() {
        let part = &mut number[i..=i + n];
        let top = u128::from(window(part, start + 64)) << 64 | u128::from(window(part, start));
        if top < leading {
            continue;
        }
        let mut digit = u64::try_from(top / leading).unwrap_or(u64::MAX);
        let mut negative = accumulate_row::<true>(part, divisor, digit);
        while negative {
            digit -= 1;
            negative = !accumulate_row::<false>(part, divisor, 1);
        }
        part[n] = digit;
    }
}

/// Multiplies in place by a word. The top limb is zero, and takes the carry.
#[inline]
pub fn multiply_by_word(limbs: &mut [u64], factor: u64) {
    let mut product = 0;
    for limb in limbs {
        product = (product >> 64) + u128::from(*limb) * u128::from(factor);
        *limb = product as u64;
    }
}
