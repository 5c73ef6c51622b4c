//! `Int` against num-bigint, on limbs that provoke carries, borrows and corrected quotients.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use proptest::collection::vec;
use proptest::prelude::*;

use super::long::LONG;
use super::{Int, half_gcd};
use crate::testing::seeded;

fn number(lengths: std::ops::Range<usize>) -> impl Strategy<Value = Int> {
    let edges = vec![0, 1, 2, (1 << 63) - 1, 1 << 63, (1 << 63) + 1, u64::MAX - 1, u64::MAX];
    let shifted = (any::<u64>(), 0..64).prop_map(|(limb, shift)| limb >> shift);
    let limb = prop_oneof![prop::sample::select(edges), any::<u64>(), shifted];
    (any::<bool>(), vec(limb, lengths)).prop_map(|(sign, limbs)| Int::from_limbs(sign, &limbs))
}

fn big(x: &Int) -> BigInt {
    x.clone().into()
}

fn check_arithmetic(a: &Int, b: &Int, c: &Int) -> Result<(), TestCaseError> {
    let (x, y, z) = (big(a), big(b), big(c));
    prop_assert_eq!([a.to_string(), (a * b).to_string()], [x.to_string(), (&x * &y).to_string()]);
    prop_assert_eq!((a.bits(), a.cmp(b)), (x.bits(), x.cmp(&y)));
    prop_assert_eq!([a + b, a - b, a * b, -a], [&x + &y, &x - &y, &x * &y, -&x].map(Int::from));
    let mut product = c.clone();
    product *= b;
    prop_assert_eq!(product, Int::from(&z * &y));
    let mut sum = c.clone();
    sum.sub_mul(a, b);
    prop_assert_eq!(&sum, &Int::from(&z - &x * &y));
    if !y.is_zero() {
        let (quotient, remainder) = big(&sum).div_mod_floor(&y);
        prop_assert_eq!(sum.div_mod_floor(b), (quotient.into(), remainder.into()));
        let least = big(&a.clone().balanced(&b.abs()));
        prop_assert!((&least - &x).is_multiple_of(&y) && least.abs() * 2 <= y.abs());
    }
    sum.add_mul(b, a);
    prop_assert_eq!(&sum, c);
    Ok(())
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn arithmetic_agrees(a in number(0..5), b in number(0..4), c in number(0..8)) {
        check_arithmetic(&a, &b, &c)?;
    }

    #[test]
    fn sums_of_products_agree(terms in vec((number(0..3), number(0..4)), 0..12)) {
        let expected: BigInt = terms.iter().map(|(a, b)| big(a) * big(b)).sum();
        prop_assert_eq!(Int::sum_of_products(terms.iter().map(|(a, b)| (a, b))), expected.into());
    }

    #[test]
    fn digits_give_the_number_back(a in number(0..5), width in 2..=53u64, factor in -500..500i64) {
        let mut digits = vec![0.0; (a.bits() / width + 1) as usize];
        a.write_digits(width, &mut digits);
        prop_assert!(digits.iter().all(|digit| digit.abs() <= (1u64 << (width - 1)) as f64));
        let digits: Vec<_> = digits.iter().map(|&digit| digit as i64 * factor).collect();
        prop_assert_eq!(Int::from_digits(&digits, width), &a * &factor.into());
    }

    #[test]
    fn shifts_round_towards_zero(a in number(0..4), exponent in -260..200i64) {
        let power = BigInt::from(1) << exponent.abs();
        let expected = if exponent < 0 { big(&a) / power } else { big(&a) * power };
        prop_assert_eq!(a.shifted(exponent), expected.into());
    }

    #[test]
    fn gcds_agree(a in number(0..6), b in number(0..6), common in number(1..3)) {
        let (a, b) = (&a * &common, &b * &common);
        let expected = Int::from(big(&a).gcd(&big(&b)));
        prop_assert_eq!(&a.gcd(&b), &expected);
        if !b.is_zero() {
            let (gcd, cofactor) = a.gcd_cofactor(&b.abs());
            prop_assert_eq!(&gcd, &expected);
            prop_assert!(big(&(&(&cofactor * &a) - &gcd)).is_multiple_of(&big(&b)));
            prop_assert!((&cofactor * &gcd).abs() <= b.abs());
        }
    }

    #[test]
    fn a_fraction_is_recovered_from_its_residue(n in number(0..4), d in number(1..4)) {
        let d = &d.abs() + &Int::ONE;
        let modulus = &(&d * &Int::from(BigInt::from(4) << n.bits())) + &Int::ONE;
        let residue = &n * &d.gcd_cofactor(&modulus).1;
        let (numerator, denominator) = residue.as_fraction(&modulus, n.bits());
        prop_assert_eq!(&numerator * &d, &n * &denominator);
        prop_assert!(denominator > Int::ZERO);
    }
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn long_arithmetic_agrees(
        a in number(4 * LONG..5 * LONG),
        b in number(4 * LONG..5 * LONG),
        c in number(0..12 * LONG),
    ) {
        check_arithmetic(&a, &b, &c)?;
        check_arithmetic(&a, &a, &c)?;
    }

    /// A continued fraction is in lowest terms, and its long quotients end the halves unevenly.
    #[test]
    fn gcds_by_halves_find_the_common_factor(
        quotients in vec(prop_oneof![200 => number(1..2), 1 => number(1..400)], 1500..2500),
        common in number(1..1200),
    ) {
        let (mut a, mut b) = (common.abs(), Int::ZERO);
        for quotient in quotients {
            b.add_mul(&a, &quotient.abs());
            (a, b) = (b, a);
        }
        prop_assert_eq!(a.gcd(&-&b), common.abs());
        prop_assert!(half_gcd::shorten(&a, &b).iter().any(|x| x.bits() < half_gcd::LEAST_BITS));
    }
}
