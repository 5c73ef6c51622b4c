//! Euclid's algorithm with Lehmer's batches: gcds, Bézout coefficients and fractions from residues.

use super::Int::{self, Small};
use super::half_gcd::{self, Pair};
use super::limbs;
use crate::progress::checkpoint;

impl Int {
    /// The nonnegative greatest common divisor.
    pub fn gcd(&self, other: &Int) -> Int {
        match (self, other) {
            (Small(1), _) | (_, Small(1)) => Int::ONE,
            (Small(a), Small(b)) => i128::from(word_gcd(a.unsigned_abs(), b.unsigned_abs())).into(),
            (Small(0), x) | (x, Small(0)) => x.abs(),
            (word @ Small(_), x) | (x, word @ Small(_)) => x.div_mod_floor(word).1.gcd(word),
            _ if self.bits().min(other.bits()) >= half_gcd::LEAST_BITS => {
                let [a, b] = half_gcd::shorten(self, other);
                a.gcd(&b)
            }
            _ => {
                let mut euclid = Euclid::new(self, other, false);
                euclid.run_down_to(0);
                Int::from_limbs(false, &euclid.remainders[0])
            }
        }
    }

    /// The least common multiple of two positive integers.
    pub fn lcm(&self, other: &Int) -> Int {
        if self == other { self.clone() } else { self * &other.div_exact(&self.gcd(other)) }
    }

    /// (g, t) with g = gcd(`self`, `modulus`) ≡ t · `self` and |t| ≤ `modulus` / g, for a positive
    /// `modulus`.
    pub fn gcd_cofactor(&self, modulus: &Int) -> (Int, Int) {
        if let (&Small(a), &Small(m)) = (self, modulus) {
            let ([mut r0, mut r1], [mut t0, mut t1]) = ([m, a.rem_euclid(m)], [0, 1]);
            while r1 != 0 {
                (r0, r1, t0, t1) = (r1, r0 % r1, t1, t0 - r0 / r1 * t1);
            }
            return (Small(r0), Small(t0));
        }
        let mut euclid = Euclid::new(modulus, &self.div_mod_floor(modulus).1, true);
        euclid.run_down_to(0);
        let gcd = Int::from_limbs(false, &euclid.remainders[0]);
        (gcd, Int::from_limbs(!euclid.odd, &euclid.cofactors[0]))
    }

    /// (n, d) with n ≡ d · `self` modulo the positive `modulus`, d > 0 and |n| < 2^`bits`. If
    /// some such pair has d · 2^(`bits` + 2) ≤ `modulus`, this one is the same fraction.
    pub fn as_fraction(&self, modulus: &Int, bits: u64) -> (Int, Int) {
        let mut euclid = Euclid::new(modulus, &self.div_mod_floor(modulus).1, true);
        euclid.run_down_to(bits);
        let numerator = Int::from_limbs(euclid.odd, &euclid.remainders[1]);
        (numerator, Int::from_limbs(false, &euclid.cofactors[1]))
    }

    /// For `self` ≥ `other` > 0, the first two remainders whose second has at most `bits` bits.
    pub(super) fn remainders_down_to(&self, other: &Int, bits: u64) -> Pair {
        let mut euclid = Euclid::new(self, other, true);
        euclid.run_down_to(bits);
        [0, 1].map(|i| {
            let remainder = Int::from_limbs(false, &euclid.remainders[i]);
            let t = Int::from_limbs(euclid.odd == (i == 1), &euclid.cofactors[i]);
            let s = (&remainder - &(&t * other)).div_exact(self);
            [remainder, s, t]
        })
    }
}

fn word_gcd(a: u64, b: u64) -> u64 {
    let (small, large) = (a.min(b), a.max(b));
    // One division first: the binary method is slow on operands of unlike size.
    large.checked_rem(small).map_or(large, |rest| num_integer::gcd(small, rest))
}

/// Two consecutive remainders of the sequence that starts with m, x.
struct Euclid {
    remainders: [Vec<u64>; 2],
    /// The |t| with remainder ≡ t · x modulo m; both empty if they are not wanted. Their signs
    /// alternate along the sequence.
    cofactors: [Vec<u64>; 2],
    /// Whether the number of steps so far is odd, and so the second cofactor negative.
    odd: bool,
}

/// Several steps at once. The new remainders are ±(a·r₀ − b·r₁) and ∓(c·r₀ − d·r₁).
struct Batch {
    matrix: [[u64; 2]; 2],
    odd: bool,
}

impl Euclid {
    fn new(m: &Int, x: &Int, with_cofactors: bool) -> Euclid {
        let cofactors = [Vec::new(), if with_cofactors { vec![1] } else { Vec::new() }];
        let remainders = [m.magnitude().to_vec(), x.magnitude().to_vec()];
        Euclid { remainders, cofactors, odd: false }
    }

    /// Stops at the first remainder that has at most `bits` bits.
    fn run_down_to(&mut self, bits: u64) {
        while limbs::bits(&self.remainders[1]) > bits {
            checkpoint();
            match self.batch(bits) {
                Some(batch) => self.apply(&batch),
                None => self.divide(),
            }
        }
    }

    fn divide(&mut self) {
        let ([r0, r1], [t0, t1]) = (&mut self.remainders, &mut self.cofactors);
        if r0.len() >= r1.len() {
            r0.push(0);
            limbs::divide(r0, r1);
            if !t1.is_empty() {
                let quotient = &r0[r1.len()..];
                t0.resize(t0.len().max(quotient.len() + t1.len()) + 1, 0);
                limbs::accumulate::<false>(t0, quotient, t1);
                limbs::trim(t0);
            }
            r0.truncate(r1.len());
            limbs::trim(r0);
        }
        self.remainders.swap(0, 1);
        self.cofactors.swap(0, 1);
        self.odd = !self.odd;
    }

    /// The steps that the leading 63 bits determine, dividing by nothing of `bits` bits or fewer.
    fn batch(&self, bits: u64) -> Option<Batch> {
        let [r0, r1] = &self.remainders;
        if limbs::compare(r0, r1).is_lt() {
            return None;
        }
        let shift = limbs::bits(r0).saturating_sub(63);
        let (mut x, mut y) = (limbs::window(r0, shift), limbs::window(r1, shift));
        let floor = 1 << bits.saturating_sub(shift);
        // The bits cut off move a remainder by less than its larger cofactor.
        let error = |cofactor: u64| if shift == 0 { 0 } else { cofactor };
        let ([mut a, mut b], [mut c, mut d], mut odd) = ([1, 0], [0, 1], false);
        while y >= floor + error(d) {
            let (quotient, rest) = (x / y, x % y);
            let (e, f) = (a + quotient * c, b + quotient * d);
            if rest < error(f) || y - rest < error(f) + error(d) {
                break;
            }
            (x, y, a, b, c, d, odd) = (y, rest, c, d, e, f, !odd);
        }
        (b != 0).then_some(Batch { matrix: [[a, b], [c, d]], odd })
    }

    fn apply(&mut self, batch: &Batch) {
        let [[a, b], [c, d]] = batch.matrix;
        let times = |factor: u64, limb: u64| u128::from(factor) * u128::from(limb);

        let [r0, r1] = &mut self.remainders;
        r1.resize(r0.len(), 0);
        let (mut first, mut second) = (0i128, 0i128);
        for (x, y) in r0.iter_mut().zip(r1.iter_mut()) {
            let upper = times(a, *x) as i128 - times(b, *y) as i128;
            let lower = times(d, *y) as i128 - times(c, *x) as i128;
            first = (first >> 64) + if batch.odd { -upper } else { upper };
            second = (second >> 64) + if batch.odd { -lower } else { lower };
            (*x, *y) = (first as u64, second as u64);
        }
        self.remainders.iter_mut().for_each(limbs::trim);
        self.odd ^= batch.odd;

        let [t0, t1] = &mut self.cofactors;
        if t1.is_empty() {
            return;
        }
        let length = t0.len().max(t1.len()) + 1;
        t0.resize(length, 0);
        t1.resize(length, 0);
        let (mut first, mut second) = (0, 0);
        for (x, y) in t0.iter_mut().zip(t1.iter_mut()) {
            first = (first >> 64) + times(a, *x) + times(b, *y);
            second = (second >> 64) + times(c, *x) + times(d, *y);
            (*x, *y) = (first as u64, second as u64);
        }
        self.cofactors.iter_mut().for_each(limbs::trim);
    }
}
