//! Squares and factors of an odd modulus. Each search is bounded, can be stopped, and checks what it finds.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use crate::matrix::Int;
use crate::progress::{checkpoint, report};

/// The steps of Pollard's rho on a number of one limb. They find a factor of some 14 digits.
const RHO_STEPS: u64 = 1 << 26;

/// Jacobi's symbol of a unit. If it is −1, the unit is no square modulo some prime of `modulus`.
pub(super) fn jacobi(unit: &Int, modulus: &Int) -> i8 {
    let (mut a, mut n, mut sign) = (unit.div_mod_floor(modulus).1, modulus.clone(), 1);
    while !a.is_zero() {
        if a.window(0) % 2 == 0 {
            a = a.div_exact(&2i64.into());
            sign *= if matches!(n.window(0) % 8, 3 | 5) { -1 } else { 1 };
        } else {
            sign *= if a.window(0) % 4 == 3 && n.window(0) % 4 == 3 { -1 } else { 1 };
            (a, n) = (n.div_mod_floor(&a).1, a);
        }
    }
    if n.is_one() { sign } else { 0 }
}

/// A square root, by the method of Tonelli and Shanks. It finds that of any square modulo a prime.
pub(super) fn square_root(square: &Int, modulus: &Int) -> Option<BigInt> {
    let (a, n) = (square.big().into_owned(), modulus.big().into_owned());
    if a.sqrt().pow(2) == a {
        return Some(a.sqrt());
    }
    let twos = (&n - 1u8).trailing_zeros()?;
    let odd: BigInt = &n >> twos;
    let other = (2..2000i64).find(|&z| jacobi(&z.into(), modulus) < 0)?;
    let mut generator = BigInt::from(other).modpow(&odd, &n);
    let (mut root, mut error) = (a.modpow(&((&odd + 1u8) >> 1), &n), a.modpow(&odd, &n));
    // The square of the root is a times the error, whose order divides 2 to the k.
    for k in (1..twos).rev() {
        checkpoint();
        let next = &generator * &generator % &n;
        if !error.modpow(&(BigInt::one() << (k - 1)), &n).is_one() {
            (root, error) = (root * &generator % &n, error * &next % &n);
        }
        generator = next;
    }
    (&root * &root - a).mod_floor(&n).is_zero().then_some(root)
}

/// By trial division, as a root, or by Pollard's rho with Brent's cycle search.
pub(super) fn proper_factor(number: &Int) -> Option<Int> {
    let is_proper = |factor: &Int| {
        !factor.is_one() && factor < number && number.div_mod_floor(factor).1.is_zero()
    };
    let roots = (2..=number.bits() / 13).map(|k| Int::from(number.big().nth_root(k as u32)));
    if let Some(factor) = (3..10_000i64).step_by(2).map(Int::from).chain(roots).find(is_proper) {
        return Some(factor);
    }
    const BATCH: u64 = 64;
    let batches = RHO_STEPS / number.bits().div_ceil(64).pow(2).max(8) / BATCH;
    let (mut fixed, mut moving, mut shift) = (Int::ZERO, Int::from(2i64), Int::ONE);
    for batch in 0..batches {
        report("factoring the determinant", batch as usize, batches as usize);
        if (batch + 1).is_power_of_two() {
            fixed = moving.clone();
        }
        let mut differences = Vec::new();
        for _ in 0..BATCH {
            moving = (&(&moving * &moving) + &shift).div_mod_floor(number).1;
            differences.push(&moving - &fixed);
        }
        let product =
            differences.iter().fold(Int::ONE, |all, x| (&all * x).div_mod_floor(number).1);
        if !product.gcd(number).is_one() {
            match differences.iter().map(|x| x.gcd(number)).find(is_proper) {
                Some(factor) => return Some(factor),
                None => shift += &Int::ONE,
            }
        }
    }
    None
}
