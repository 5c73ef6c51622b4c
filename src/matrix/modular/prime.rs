//! Arithmetic modulo a prime below 2²⁸.

use std::sync::LazyLock;

use crate::matrix::Int;

/// Small enough for a word to hold the sum of hundreds of products, large enough to need few.
pub const BITS: u32 = 28;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Prime {
    value: u32,
    /// ⌊2⁶⁴ / value⌋, for Barrett's reduction.
    reciprocal: u64,
}

/// The odd primes below 2²⁸, largest first.
pub(crate) fn primes() -> impl Iterator<Item = Prime> {
    static FIRST: LazyLock<Vec<Prime>> =
        LazyLock::new(|| below((1 << BITS) + 1).take(32).collect());
    FIRST.iter().copied().chain(below(FIRST[FIRST.len() - 1].value))
}

/// The primes from 11 up to the odd `limit`, exclusive, largest first.
fn below(limit: u32) -> impl Iterator<Item = Prime> {
    let candidates = (11..limit - 1).rev().step_by(2);
    let rough = candidates.filter(|n| n % 3 != 0 && n % 5 != 0 && n % 7 != 0);
    // No composite below 3 · 10⁹ is a strong probable prime to all of these four bases.
    rough.map(Prime::new).filter(|n| [2, 3, 5, 7].iter().all(|&base| n.passes_strong_test(base)))
}

impl Prime {
    fn new(value: u32) -> Prime {
        Prime { value, reciprocal: u64::MAX / u64::from(value) }
    }

    fn passes_strong_test(self, base: u32) -> bool {
        let minus_one = self.value - 1;
        let twos = minus_one.trailing_zeros();
        let start = self.power(base, minus_one >> twos);
        let squares = std::iter::successors(Some(start), |&x| Some(self.mul(x, x)));
        start == 1 || squares.take(twos as usize).any(|x| x == minus_one)
    }

    #[inline(always)]
    pub fn value(self) -> u32 {
        self.value
    }

    pub fn to_int(self) -> Int {
        i64::from(self.value).into()
    }

    #[inline(always)]
    pub fn reduce(self, x: u64) -> u32 {
        let quotient = ((u128::from(x) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = (x - quotient * u64::from(self.value)) as u32;
        rest.min(rest.wrapping_sub(self.value))
    }

    #[inline(always)]
    pub fn mul(self, a: u32, b: u32) -> u32 {
        self.reduce(u64::from(a) * u64::from(b))
    }

    #[inline(always)]
    pub fn neg(self, a: u32) -> u32 {
        if a == 0 { 0 } else { self.value - a }
    }

    fn power(self, base: u32, exponent: u32) -> u32 {
        (0..=exponent.ilog2()).rev().fold(1, |x, bit| {
            let square = self.mul(x, x);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// The inverse of a nonzero residue.
    pub fn inverse(self, a: u32) -> u32 {
        let ([mut r0, mut r1], [mut t0, mut t1]) = ([self.value, a], [0, 1]);
        while r1 > 1 {
            (r0, r1, t0, t1) = (r1, r0 % r1, t1, t0 - (r0 / r1) as i32 * t1);
        }
        t1.rem_euclid(self.value as i32) as u32
    }
}

/// Reduces integers of any size modulo a prime, at one multiplication a limb.
pub(super) struct Residues {
    prime: Prime,
    /// 2⁶⁴ⁱ for each limb number i met so far.
    powers: Vec<u32>,
}

impl Residues {
    pub fn new(prime: Prime) -> Residues {
        let half = prime.reduce(1 << 32);
        Residues { prime, powers: vec![1, prime.mul(half, half)] }
    }

    #[inline(always)]
    pub fn of(&mut self, x: &Int) -> u32 {
        let size = match x {
            Int::Small(word) => self.prime.reduce(word.unsigned_abs()),
            Int::Big(_) => self.of_limbs(&x.magnitude()),
        };
        if x.is_negative() { self.prime.neg(size) } else { size }
    }

    fn of_limbs(&mut self, limbs: &[u64]) -> u32 {
        let (prime, radix) = (self.prime, self.powers[1]);
        while self.powers.len() < limbs.len() {
            self.powers.push(prime.mul(self.powers[self.powers.len() - 1], radix));
        }
        let terms = limbs.iter().zip(&self.powers);
        let sum: u128 = terms.map(|(&limb, &power)| u128::from(limb) * u128::from(power)).sum();
        let (high, low) = (prime.reduce((sum >> 64) as u64), prime.reduce(sum as u64));
        prime.reduce(u64::from(high) * u64::from(radix) + u64::from(low))
    }
}
