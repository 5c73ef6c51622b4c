//! Products, quotients and digits of long natural numbers, by dashu's subquadratic methods.

use dashu_int::UBig;
use dashu_int::ops::DivRem;

/// From this many limbs in both operands, those methods repay the conversions.
pub const LONG: usize = 48;

pub fn product(a: &[u64], b: &[u64]) -> Vec<u64> {
    limbs(&if a == b { natural(a).sqr() } else { natural(a) * natural(b) })
}

/// The quotient and the remainder.
pub fn divide(number: &[u64], divisor: &[u64]) -> (Vec<u64>, Vec<u64>) {
    let (quotient, remainder) = natural(number).div_rem(natural(divisor));
    (limbs(&quotient), limbs(&remainder))
}

pub fn decimal(number: &[u64]) -> String {
    natural(number).to_string()
}

/// Through bytes, because dashu's word depends on the target.
fn natural(limbs: &[u64]) -> UBig {
    let bytes: Vec<_> = limbs.iter().map(|limb| limb.to_le_bytes()).collect();
    UBig::from_le_bytes(bytes.as_flattened())
}

fn limbs(number: &UBig) -> Vec<u64> {
    let bytes = number.to_le_bytes();
    let (whole, rest) = bytes.as_chunks();
    let top = rest.iter().rfold(0, |limb, &byte| limb << 8 | u64::from(byte));
    whole.iter().copied().map(u64::from_le_bytes).chain((top != 0).then_some(top)).collect()
}
