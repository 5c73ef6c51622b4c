//! Gram–Schmidt data with rigorous error bounds, at a chosen precision.
//!
//! The exact data of n rows of b bits have about 2nb bits, while a few bits for each row decide
//! whether a basis is reduced, unless it is at a tie.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::Flaw;
use super::ball::{Ball, Bound, shift};
use crate::matrix::{Int, IntMatrix, dot, sub_multiple};
use crate::progress::checkpoint;

/// The error bounds are too wide to tell.
#[derive(Clone, Copy, Debug)]
pub(super) struct Undecided;

/// Enclosures of μ and ‖b*‖² for the rows taken in so far, which are independent.
pub(super) struct Enclosure {
    /// Each μ is scaled by 2 to this power.
    precision: i64,
    /// How many low bits of each entry are ignored.
    cut: i64,
    /// The dot products of the cut rows are scaled by 2 to this power.
    lift: i64,
    rows: Vec<Vec<Int>>,
    mu: Vec<Vec<Ball>>,
    norms: Vec<Ball>,
}

impl Enclosure {
    /// Ready to take in `rows`, with `accuracy` bits beyond what their different sizes use up.
    pub fn new(rows: &[Vec<Int>], accuracy: i64) -> Enclosure {
        let sizes = || rows.iter().map(|row| size(row));
        let smallest = sizes().min().unwrap_or(0);
        let precision = accuracy + sizes().max().unwrap_or(0) - smallest;
        let cut = (smallest - precision).max(0);
        let lift = precision - 2 * (smallest - cut);
        Enclosure { precision, cut, lift, rows: Vec::new(), mu: Vec::new(), norms: Vec::new() }
    }

    /// The number of rows taken in.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn precision(&self) -> i64 {
        self.precision
    }

    /// μₖⱼ for j < k, times 2 to the precision.
    pub fn mu(&self, k: usize) -> &[Ball] {
        &self.mu[k]
    }

    /// Takes in `rows`, up to the first reason why they are not an LLL-reduced basis.
    pub fn first_flaw(
        &mut self,
        rows: &[Vec<Int>],
        delta: &BigRational,
    ) -> Result<Option<Flaw>, Undecided> {
        for (row, vector) in rows.iter().enumerate() {
            let (mu, norm) = self.resolve(vector);
            self.accept(vector, mu, norm)?;
            if let Some(flaw) = self.size_flaw(row)? {
                return Ok(Some(flaw));
            }
            if !self.meets_lovasz(row, delta)? {
                return Ok(Some(Flaw::Lovasz { row }));
            }
        }
        Ok(None)
    }

    /// Takes in row k of `rows`, after subtracting earlier rows until no |μ| is certainly above ½.
    pub fn push_reduced(&mut self, rows: &mut [Vec<Int>], k: usize) -> Result<(), Undecided> {
        let (earlier, later) = rows.split_at_mut(k);
        let (row, half) = (&mut later[0], self.half());
        let mut previous = None;
        loop {
            let (mu, norm) = self.resolve(row);
            let Some(last) = mu.iter().rposition(|mu| mu.abs().lower() > half) else {
                return self.accept(row, mu, norm);
            };
            // A pass must settle the last excess or shrink it, or else precision is lacking.
            let excess = (last, mu[last].middle.bits());
            if previous.replace(excess).is_some_and(|previous| previous <= excess) {
                return Err(Undecided);
            }
            let mut mu: Vec<_> = mu.into_iter().map(|mu| mu.middle).collect();
            for j in (0..=last).rev() {
                let multiple = (&mu[j] + &half) >> self.precision;
                if multiple != BigInt::ZERO {
                    mu.iter_mut().zip(&self.mu[j]).for_each(|(t, s)| *t -= &multiple * &s.middle);
                    sub_multiple(row, &multiple.into(), &earlier[j]);
                }
            }
        }
    }

    fn resolve(&self, row: &[Int]) -> (Vec<Ball>, Ball) {
        let row = self.leading_bits(row);
        let (mut mu, mut products) = (Vec::new(), Vec::new());
        for j in 0..self.rows.len() {
            checkpoint();
            let product = self.dot(&row, &self.rows[j]);
            products.push(product.minus_dot(&self.mu[j], &products, self.precision));
            mu.push(products[j].over(&self.norms[j], self.precision));
        }
        let norm = self.dot(&row, &row).minus_dot(&mu, &products, self.precision);
        (mu, norm)
    }

    /// Takes in a row that is certainly independent of those before it, and sharply enclosed.
    fn accept(&mut self, row: &[Int], mu: Vec<Ball>, norm: Ball) -> Result<(), Undecided> {
        const GOOD_BITS: i64 = 24;
        let sharp = norm.radius.log2() + GOOD_BITS < norm.middle.bits() as i64
            && mu.iter().all(|mu| mu.radius.log2() + GOOD_BITS < self.precision);
        if !(sharp && norm.lower().is_positive()) {
            return Err(Undecided);
        }
        self.rows.push(self.leading_bits(row));
        self.mu.push(mu);
        self.norms.push(norm);
        Ok(())
    }

    fn leading_bits(&self, row: &[Int]) -> Vec<Int> {
        if self.cut == 0 {
            return row.to_vec();
        }
        row.iter().map(|entry| Int::from(&*entry.big() >> self.cut)).collect()
    }

    /// The dot product of the rows whose leading bits these are.
    fn dot(&self, a: &[Int], b: &[Int]) -> Ball {
        let mut radius = Bound::power(0);
        if self.cut > 0 {
            // Each entry lost less than 1, and each product less than |a| + |b| + 1.
            let terms = i64::from(a.len().next_power_of_two().ilog2());
            radius = radius + Bound::power(size(a).max(size(b)) + 1 + terms + self.lift);
        }
        Ball::new(shift(dot(a, b).into(), self.lift), radius)
    }

    fn half(&self) -> BigInt {
        BigInt::one() << (self.precision - 1)
    }

    /// The last row before row k against which its |μ| is above ½.
    fn size_flaw(&self, k: usize) -> Result<Option<Flaw>, Undecided> {
        let half = self.half();
        for (j, mu) in self.mu[k].iter().map(Ball::abs).enumerate().rev() {
            if mu.lower() > half {
                return Ok(Some(Flaw::Size { row: k, against: j }));
            }
            // μ is a multiple of 1/dⱼ₊₁, so one that is close enough to ½ is equal to it.
            if mu.upper() > half
                && mu.radius.log2().max(0) + 4 + self.minor_bits(j + 1) > self.precision
            {
                return Err(Undecided);
            }
        }
        Ok(None)
    }

    /// Whether every |μ| is proved to be at most ½.
    pub fn is_size_reduced(&self) -> bool {
        (0..self.rows.len()).all(|k| matches!(self.size_flaw(k), Ok(None)))
    }

    /// Roughly log₂ of the product of all the dₖ, which every exchange in LLL lowers.
    pub fn potential(&self) -> i64 {
        (1..=self.rows.len()).map(|count| self.minor_bits(count)).sum()
    }

    /// An upper bound on log₂ of the Gram determinant of the first `count` rows.
    fn minor_bits(&self, count: usize) -> i64 {
        let bits = |norm: &Ball| norm.upper().bits() as i64 - self.lift + 2 * self.cut;
        self.norms[..count].iter().map(bits).sum()
    }

    /// Whether rows k − 1 and k meet the Lovász condition. Row 0 does.
    pub fn meets_lovasz(&self, k: usize, delta: &BigRational) -> Result<bool, Undecided> {
        let Some(mu) = self.mu[k].last().map(Ball::abs) else { return Ok(true) };
        let holds = |norm: BigInt, mu: BigInt, previous: BigInt| {
            let unit = BigInt::one() << (2 * self.precision);
            let needed = delta.numer() * &unit - delta.denom() * &mu * &mu;
            norm * unit * delta.denom() >= needed * previous
        };
        let (norm, previous) = (&self.norms[k], &self.norms[k - 1]);
        let worst = holds(norm.lower(), mu.lower().max(BigInt::ZERO), previous.upper());
        let best = holds(norm.upper(), mu.upper(), previous.lower());
        if worst == best { Ok(worst) } else { Err(Undecided) }
    }

    /// The scaled ‖b*ₖ‖², approximately.
    pub fn norms(&self) -> Vec<&BigInt> {
        self.norms.iter().map(|norm| &norm.middle).collect()
    }

    /// Integer rows with approximately the shape of the rows in `window`, after these are
    /// projected away from the earlier ones.
    pub fn projected(&self, window: std::ops::Range<usize>) -> IntMatrix {
        const SHORTEST_BITS: i64 = 64;
        let norms = &self.norms()[window.clone()];
        let smallest = norms.iter().map(|norm| norm.bits()).min().unwrap_or(0) as i64;
        let length = |norm: &&BigInt| shift((*norm).clone(), 2 * SHORTEST_BITS - smallest).sqrt();
        let lengths: Vec<_> = norms.iter().map(length).collect();
        IntMatrix::from_fn(lengths.len(), lengths.len(), |i, j| {
            match self.mu[window.start + i].get(window.start + j) {
                Some(mu) => Int::from((&mu.middle * &lengths[j]) >> self.precision),
                None if i == j => lengths[j].clone().into(),
                None => Int::ZERO,
            }
        })
    }
}

/// The largest bit length of an entry.
fn size(row: &[Int]) -> i64 {
    row.iter().map(Int::bits).max().unwrap_or(0) as i64
}
