//! Sums, products and quotients: a word path that inlines, and a limb path that works in place.

use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::Int::{self, Big, Small};
use super::{Wide, limbs};

impl Int {
    /// `self += a * b`.
    #[inline]
    pub fn add_mul(&mut self, a: &Int, b: &Int) {
        if let (Small(x), Small(a), Small(b)) = (&mut *self, a, b)
            && let Some(sum) = a.checked_mul(*b).and_then(|product| x.checked_add(product))
        {
            *x = sum;
        } else {
            self.accumulate(false, a, b);
        }
    }

    /// `self -= a * b`.
    #[inline]
    pub fn sub_mul(&mut self, a: &Int, b: &Int) {
        if let (Small(x), Small(a), Small(b)) = (&mut *self, a, b)
            && let Some(rest) = a.checked_mul(*b).and_then(|product| x.checked_sub(product))
        {
            *x = rest;
        } else {
            self.accumulate(true, a, b);
        }
    }

    /// Σ aₖbₖ. The positive and the negative terms are summed apart, so no sum changes its sign.
    pub fn sum_of_products<'a>(terms: impl Iterator<Item = (&'a Int, &'a Int)>) -> Int {
        let (mut short, mut sums) = (0i128, [Vec::new(), Vec::new()]);
        for (a, b) in terms {
            if let (&Small(a), &Small(b)) = (a, b)
                && let Some(sum) = short.checked_add(i128::from(a) * i128::from(b))
            {
                short = sum;
                continue;
            }
            let sum = &mut sums[usize::from(a.is_negative() != b.is_negative())];
            let (a, b) = (&*a.magnitude(), &*b.magnitude());
            // One more limb takes the carries of any number of terms.
            sum.resize(sum.len().max(a.len() + b.len() + 1), 0);
            limbs::accumulate::<false>(sum, a, b);
        }
        let mut total = Int::from_limbs(false, &sums[0]);
        total += &Int::from_limbs(true, &sums[1]);
        total += &short.into();
        total
    }

    fn accumulate(&mut self, subtract: bool, a: &Int, b: &Int) {
        let product_negative = subtract ^ a.is_negative() ^ b.is_negative();
        let (a, b) = (&*a.magnitude(), &*b.magnitude());
        if a.is_empty() || b.is_empty() {
            return;
        }
        if let (Small(x), &[a], &[b]) = (&*self, a, b)
            && (a | b) >> 63 == 0
        {
            let product = i128::from(a) * i128::from(b);
            *self = Int::from(i128::from(*x) + if product_negative { -product } else { product });
            return;
        }
        let mut negative = if self.is_zero() { product_negative } else { self.is_negative() };
        // The extra limb takes the carry of a sum, or shows the sign of a difference.
        let length = self.magnitude().len().max(a.len() + b.len()) + 1;
        let mut wide = self.take_with_room(length);
        let target = &mut wide.0[1..=length];
        if negative == product_negative {
            limbs::accumulate::<false>(target, a, b);
        } else {
            limbs::accumulate::<true>(target, a, b);
            if target[length - 1] != 0 {
                limbs::negate(target);
                negative = !negative;
            }
        }
        *self = wide.finish(negative, length);
    }

    /// Moves the limbs out, into a buffer that has room for `length` of them.
    #[inline]
    fn take_with_room(&mut self, length: usize) -> Wide {
        match std::mem::take(self) {
            Big(wide) if wide.0.len() > length => wide,
            short => Wide::new(false, &short.magnitude(), length + 1),
        }
    }

    /// The quotient rounded towards −∞, and the remainder. `divisor` is not zero.
    #[inline]
    pub fn div_mod_floor(&self, divisor: &Int) -> (Int, Int) {
        let mut remainder = self.clone();
        (remainder.take_quotient(divisor), remainder)
    }

    /// [`Int::div_mod_floor`] in place: returns the quotient, and leaves the remainder.
    #[inline]
    pub fn take_quotient(&mut self, divisor: &Int) -> Int {
        match (&mut *self, divisor) {
            (Small(a), Small(b)) if *a != i64::MIN => {
                let quotient;
                (quotient, *a) = num_integer::Integer::div_mod_floor(a, b);
                Small(quotient)
            }
            _ => self.divide_limbs(divisor),
        }
    }

    fn divide_limbs(&mut self, divisor: &Int) -> Int {
        let negative = self.is_negative();
        let opposite = negative != divisor.is_negative();
        let mut quotient = Int::ZERO;
        if self.cmp_abs(divisor).is_ge() {
            let (divisor, length) = (&*divisor.magnitude(), self.magnitude().len() + 1);
            let mut wide = self.take_with_room(length);
            let number = &mut wide.0[1..=length];
            limbs::divide(number, divisor);
            quotient = Int::from_limbs(opposite, &number[divisor.len()..]);
            number[divisor.len()..].fill(0);
            *self = wide.finish(negative, divisor.len());
        }
        if opposite && !self.is_zero() {
            quotient -= &Int::ONE;
            *self += divisor;
        }
        quotient
    }

    /// The quotient rounded towards −∞. `divisor` is not zero.
    #[inline]
    pub fn div_floor(&self, divisor: &Int) -> Int {
        if divisor.is_one() || self.is_zero() {
            return self.clone();
        }
        self.div_mod_floor(divisor).0
    }

    /// The quotient, for a `divisor` known to divide.
    #[inline]
    pub fn div_exact(&self, divisor: &Int) -> Int {
        debug_assert!(self.div_mod_floor(divisor).1.is_zero());
        self.div_floor(divisor)
    }

    /// Replaces `self` by its remainder in [0, `modulus`), for a positive `modulus`.
    #[inline]
    pub fn reduce(&mut self, modulus: &Int) {
        if self.is_negative() || *self >= *modulus {
            self.take_quotient(modulus);
        }
    }

    /// The remainder in [0, `modulus`), for a positive `modulus` below 2⁶³.
    #[inline]
    pub fn residue(&self, modulus: u64) -> u64 {
        match self {
            Small(a) => a.rem_euclid(modulus as i64) as u64,
            Big(_) => self.div_mod_floor(&Small(modulus as i64)).1.window(0),
        }
    }

    /// The remainder of least absolute value, for a positive `modulus`.
    pub fn balanced(mut self, modulus: &Int) -> Int {
        self.reduce(modulus);
        if self.bits() + 1 >= modulus.bits() {
            let below = &self - modulus;
            if below.cmp_abs(&self).is_lt() {
                return below;
            }
        }
        self
    }
}

impl AddAssign<&Int> for Int {
    #[inline]
    fn add_assign(&mut self, other: &Int) {
        self.add_mul(other, &Int::ONE);
    }
}

impl SubAssign<&Int> for Int {
    #[inline]
    fn sub_assign(&mut self, other: &Int) {
        self.sub_mul(other, &Int::ONE);
    }
}

impl MulAssign<&Int> for Int {
    #[inline]
    fn mul_assign(&mut self, other: &Int) {
        match (&*self, other) {
            (Big(wide), Small(factor)) => {
                let (negative, length) =
                    (wide.is_negative() != (*factor < 0), wide.limbs().len() + 1);
                let mut wide = self.take_with_room(length);
                limbs::multiply_by_word(&mut wide.0[1..=length], factor.unsigned_abs());
                *self = wide.finish(negative, length);
            }
            _ => *self = &*self * other,
        }
    }
}

impl Add for &Int {
    type Output = Int;

    #[inline]
    fn add(self, other: &Int) -> Int {
        let mut sum = self.clone();
        sum += other;
        sum
    }
}

impl Sub for &Int {
    type Output = Int;

    #[inline]
    fn sub(self, other: &Int) -> Int {
        let mut difference = self.clone();
        difference -= other;
        difference
    }
}

impl Mul for &Int {
    type Output = Int;

    #[inline]
    fn mul(self, other: &Int) -> Int {
        let mut product = Int::ZERO;
        product.add_mul(self, other);
        product
    }
}

impl Neg for &Int {
    type Output = Int;

    #[inline]
    fn neg(self) -> Int {
        match self {
            Small(a) if *a != i64::MIN => Small(-a),
            _ => Int::from_limbs(!self.is_negative(), &self.magnitude()),
        }
    }
}
