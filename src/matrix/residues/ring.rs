//! Vectors over ℤ/N, for N below 2³².

use num_integer::Integer;

use crate::matrix::Int;
use crate::matrix::sparse::Entry;

/// Modulo 2, a limb holds 64 entries. Otherwise it holds one.
pub(crate) type Word = Vec<u64>;

#[derive(Clone, Debug)]
pub(crate) struct ResidueRing {
    pub modulus: u64,
    /// The primes that divide it, rising.
    pub primes: Vec<u64>,
}

impl ResidueRing {
    /// `None` if the positive `modulus` is too large.
    pub fn new(modulus: &Int) -> Option<ResidueRing> {
        let modulus = (modulus.bits() <= 32).then(|| modulus.window(0))?;
        let (mut primes, mut rest) = (Vec::new(), modulus);
        for p in (2..).take_while(|p| p * p <= modulus) {
            if rest % p == 0 {
                primes.push(p);
                rest /= power_in(p, rest);
            }
        }
        primes.extend((rest > 1).then_some(rest));
        Some(ResidueRing { modulus, primes })
    }

    /// ℤ/pᵉ, for the largest power of `prime` that divides N.
    pub fn local(&self, prime: u64) -> ResidueRing {
        ResidueRing { modulus: power_in(prime, self.modulus), primes: vec![prime] }
    }

    pub fn is_field(&self) -> bool {
        self.primes == [self.modulus]
    }

    /// The divisor of N that generates the same ideal as the nonzero `x`.
    #[inline]
    pub fn ideal(&self, x: u64) -> u64 {
        if x == 1 { 1 } else { x.gcd(&self.modulus) }
    }

    /// A number c with c·`b` = `a`, where `a` is in the ideal of `b`.
    #[inline]
    pub fn quotient(&self, a: u64, b: u64) -> u64 {
        if b == 1 {
            return a;
        }
        let found = (b as i64).extended_gcd(&(self.modulus as i64));
        let order = self.modulus / found.gcd as u64;
        a / found.gcd as u64 * found.x.rem_euclid(order as i64) as u64 % order
    }

    /// The base-2 logarithm of the number of entries in a limb.
    #[inline]
    fn shift(&self) -> u32 {
        if self.modulus == 2 { 6 } else { 0 }
    }

    pub fn limbs(&self, width: usize) -> usize {
        width.div_ceil(1 << self.shift())
    }

    /// Roughly the nanoseconds to add a multiple of one word to another.
    pub fn addition_cost(&self, width: usize) -> f64 {
        10.0 + self.limbs(width) as f64 * if self.modulus == 2 { 0.4 } else { 3.0 }
    }

    /// The word with these entries, in distinct columns.
    pub fn word(&self, width: usize, entries: impl IntoIterator<Item = (usize, u64)>) -> Word {
        let mut word = vec![0; self.limbs(width)];
        for (j, x) in entries {
            match self.modulus {
                2 => word[j / 64] |= (x & 1) << (j % 64),
                modulus => word[j] = x % modulus,
            }
        }
        word
    }

    /// The word of a row of integers.
    pub(super) fn residues(&self, width: usize, row: &[Entry]) -> Word {
        self.word(width, row.iter().map(|(j, x)| (*j, x.residue(self.modulus))))
    }

    #[inline]
    pub fn entry(&self, word: &[u64], j: usize) -> u64 {
        if self.modulus == 2 { word[j / 64] >> (j % 64) & 1 } else { word[j] }
    }

    /// The nonzero entries of a word that is zero before column `from`.
    #[inline]
    pub fn entries<'a>(
        &self,
        word: &'a [u64],
        from: usize,
    ) -> impl Iterator<Item = (usize, u64)> + use<'a> {
        let is_binary = self.modulus == 2;
        let (mut next, mut rest) = (from >> self.shift(), 0u64);
        std::iter::from_fn(move || {
            while rest == 0 {
                rest = *word.get(next)?;
                next += 1;
            }
            if !is_binary {
                return Some((next - 1, std::mem::take(&mut rest)));
            }
            let bit = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some((64 * (next - 1) + bit, 1))
        })
    }

    pub fn last_entry(&self, word: &[u64]) -> Option<(usize, u64)> {
        let i = word.iter().rposition(|&limb| limb != 0)?;
        Some(if self.modulus == 2 { (64 * i + word[i].ilog2() as usize, 1) } else { (i, word[i]) })
    }

    /// Adds `factor` times `source`, which is zero before column `from`, to `target`.
    #[inline(always)]
    pub fn add(&self, target: &mut [u64], factor: u64, source: &[u64], from: usize) {
        let start = from >> self.shift();
        let pairs = target[start..].iter_mut().zip(&source[start..]);
        match (self.modulus, factor) {
            (_, 0) => {}
            (2, _) => pairs.for_each(|(x, y)| *x ^= y),
            (n, 1) => pairs.for_each(|(x, y)| *x = (*x + y).min((*x + y).wrapping_sub(n))),
            (n, _) => {
                // Shoup's product: the quotient by n comes from the high half, short by 1 at most.
                let factor = if factor < n { factor } else { factor % n };
                let (scaled, wide) = ((factor << 32) / n, |a, b| low_half(a) * low_half(b));
                let lowered = |x: u64| x.min(x.wrapping_sub(n));
                for (x, &y) in pairs {
                    *x = lowered(lowered(*x + wide(factor, y) - wide(wide(scaled, y) >> 32, n)));
                }
            }
        }
    }

    pub fn times(&self, factor: u64, word: &[u64]) -> Word {
        let mut product = vec![0; word.len()];
        self.add(&mut product, factor % self.modulus, word, 0);
        product
    }
}

/// The same number, in a form that lets the compiler choose a short multiplication.
#[inline(always)]
fn low_half(x: u64) -> u64 {
    u64::from(x as u32)
}

/// The largest power of `prime` that divides `n`.
fn power_in(prime: u64, n: u64) -> u64 {
    let powers = std::iter::successors(Some(1u64), |power| power.checked_mul(prime));
    powers.take_while(|power| n.is_multiple_of(*power)).last().unwrap_or(1)
}
