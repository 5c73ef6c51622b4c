//! Rational reconstruction of many residues over one denominator.

use crate::matrix::Int;
use crate::progress::checkpoint;

/// A random residue passes for a fraction with a chance of about 2 to the minus this. It affects
/// only how soon a wrong guess is dropped.
pub const MARGIN: u64 = 20;

/// Numerators N and a positive denominator d with N ≡ d · `residues` modulo `modulus`. `None` if
/// no such fractions stand out among those whose numerators have about `bits` bits.
///
/// The result is a guess, to be confirmed by [`super::SquareSystem::confirms`].
pub fn reconstruct(
    residues: impl Iterator<Item = Int>,
    modulus: &Int,
    bits: u64,
) -> Option<(Vec<Int>, Int)> {
    let room = modulus.bits().checked_sub(bits + MARGIN)?;
    let (mut numerators, mut denominator) = (Vec::<Int>::new(), Int::ONE);
    for mut numerator in residues {
        checkpoint();
        if !denominator.is_one() {
            numerator *= &denominator;
        }
        numerator = numerator.balanced(modulus);
        if numerator.bits() > bits {
            let factor;
            (numerator, factor) = numerator.as_fraction(modulus, bits);
            denominator *= &factor;
            if denominator.bits() > room {
                return None;
            }
            numerators.iter_mut().for_each(|earlier| *earlier *= &factor);
        }
        numerators.push(numerator);
    }
    Some((numerators, denominator))
}
