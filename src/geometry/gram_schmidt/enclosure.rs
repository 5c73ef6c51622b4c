//! Gram–Schmidt data with rigorous error bounds, at a chosen precision.
//!
//! The exact data of n rows of b bits have about 2nb bits, while a few bits for each row decide
//! whether a basis is reduced, unless it is at a tie.

use std::collections::BTreeSet;

use num_rational::BigRational;

use super::interval::{Bound, Interval, nearest};
use crate::geometry::enumerate::Gso;
use crate::geometry::float::scaled;
use crate::matrix::{Int, IntMatrix, most_bits, parallel, sub_multiple};
use crate::progress::{checkpoint, report};

/// Why some rows are not an LLL-reduced basis. Rows count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    /// The row depends on those before it.
    Dependent { row: usize },
    /// The row has |μ| > ½ against an earlier one.
    Size { row: usize, against: usize },
    /// The row and the one before it fail the Lovász condition.
    Lovasz { row: usize },
}

/// The error bounds are too wide to tell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Undecided;

/// Enclosures of μ and ‖b*‖² for the rows taken in so far, which are independent.
#[derive(Default)]
pub(crate) struct Enclosure {
    /// Each μ is scaled by 2 to this power.
    precision: i64,
    /// How many low bits of each entry are ignored.
    cut: i64,
    /// The dot products of the cut rows are scaled by 2 to this power.
    lift: i64,
    /// The leading bits of each row, and their size.
    rows: Vec<(Vec<Int>, i64)>,
    mu: Vec<Vec<Interval>>,
    norms: Vec<Interval>,
    /// Rows with different labels here are orthogonal.
    summands: Vec<usize>,
    /// Each μₖⱼ has a denominator of at most 2 to entry j.
    denominators: Vec<i64>,
}

/// A row, resolved along the first rows of an [`Enclosure`].
#[derive(Default)]
struct Pending {
    leading_bits: Vec<Int>,
    /// The size of those.
    size: i64,
    mu: Vec<Interval>,
    /// μⱼ‖b*ⱼ‖².
    products: Vec<Interval>,
    /// The rows to which it may not be orthogonal.
    neighbours: Vec<usize>,
}

/// This many rows are resolved side by side, along those before them all.
const BATCH: usize = 8;

impl Enclosure {
    /// Ready to take in `rows`, with `accuracy` bits beyond what their different sizes use up.
    pub fn new(rows: &[Vec<Int>], accuracy: i64) -> Enclosure {
        let sizes = || rows.iter().map(|row| most_bits(row) as i64);
        let smallest = sizes().min().unwrap_or(0);
        let precision = accuracy + sizes().max().unwrap_or(0) - smallest;
        let cut = (smallest - precision).max(0);
        let lift = precision - 2 * (smallest - cut);
        Enclosure { precision, cut, lift, ..Enclosure::default() }
    }

    /// The number of rows taken in.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn precision(&self) -> i64 {
        self.precision
    }

    /// μₖⱼ for j < k, times 2 to the precision.
    pub fn mu(&self, k: usize) -> &[Interval] {
        &self.mu[k]
    }

    /// Takes in `rows`, up to the first reason why they are not an LLL-reduced basis.
    pub fn first_flaw(
        &mut self,
        rows: &[Vec<Int>],
        delta: &BigRational,
    ) -> Result<Option<Flaw>, Undecided> {
        let mut batch = Vec::new();
        for row in 0..rows.len() {
            self.accept(self.next(rows, &mut batch))?;
            if let Some(flaw) = self.size_flaw(row)? {
                return Ok(Some(flaw));
            }
            if !self.meets_lovasz(row, delta)? {
                return Ok(Some(Flaw::Lovasz { row }));
            }
        }
        Ok(None)
    }

    /// Encloses `rows`, after subtracting earlier rows until no |μ| is certainly above ½. Success
    /// also proves that they are independent.
    pub fn size_reduce(rows: &mut [Vec<Int>], accuracy: i64) -> Result<Enclosure, Undecided> {
        let (mut enclosure, mut batch) = (Enclosure::new(rows, accuracy), Vec::new());
        for k in 0..rows.len() {
            let pending = enclosure.next(rows, &mut batch);
            let (earlier, later) = rows.split_at_mut(k);
            enclosure.accept(enclosure.reduced(&mut later[0], pending, earlier)?)?;
        }
        Ok(enclosure)
    }

    /// Subtracts from `point` multiples of the `rows` that were taken in. Succeeds if each |μ| is
    /// then certainly below ½.
    pub fn nearest_plane(&self, point: &mut [Int], rows: &[Vec<Int>]) -> Result<(), Undecided> {
        let pending = self.reduced(point, self.resolve(self.cut_short(point)), rows)?;
        let is_inside = |mu: &Interval| mu.abs().upper() < self.half();
        if pending.mu.iter().all(is_inside) { Ok(()) } else { Err(Undecided) }
    }

    fn reduced(
        &self,
        row: &mut [Int],
        mut pending: Pending,
        earlier: &[Vec<Int>],
    ) -> Result<Pending, Undecided> {
        let (half, mut previous) = (self.half(), None);
        let is_large = |mu: &Interval| !mu.is_below(self.precision - 1) && mu.abs().lower() > half;
        while let Some(last) = pending.mu.iter().rposition(is_large) {
            // A pass must settle the last excess or shrink it, or else precision is lacking.
            let excess = (last, pending.mu[last].middle.bits());
            if previous.replace(excess).is_some_and(|previous| previous <= excess) {
                return Err(Undecided);
            }
            let mut mu: Vec<_> = pending.mu.into_iter().map(|mu| mu.middle).collect();
            for j in (0..=last).rev() {
                let multiple = nearest(&mu[j], self.precision);
                mu.iter_mut().zip(&self.mu[j]).for_each(|(t, s)| t.sub_mul(&multiple, &s.middle));
                sub_multiple(row, &multiple, &earlier[j]);
            }
            pending = self.resolve(self.cut_short(row));
        }
        Ok(pending)
    }

    /// The next of the `rows`, resolved along all before it. The `batch` keeps the work done ahead.
    fn next(&self, rows: &[Vec<Int>], batch: &mut Vec<Pending>) -> Pending {
        let k = self.len();
        if batch.is_empty() {
            report("Gram–Schmidt", k, rows.len());
            let time = (k * k) as u64 * (20 + (self.precision as u64 / 64).pow(2));
            let ahead = &rows[k..rows.len().min(k + BATCH)];
            *batch = parallel::map(ahead, time, |row| self.resolve(self.cut_short(row)));
            batch.reverse();
        }
        self.resolve(batch.pop().expect("a row is left"))
    }

    fn cut_short(&self, row: &[Int]) -> Pending {
        let leading_bits: Vec<_> = row.iter().map(|entry| entry.shifted(-self.cut)).collect();
        Pending { size: most_bits(&leading_bits) as i64, leading_bits, ..Pending::default() }
    }

    fn resolve(&self, mut row: Pending) -> Pending {
        for (j, (other, size)) in self.rows.iter().enumerate().skip(row.mu.len()) {
            checkpoint();
            let product = Int::sum_of_products(row.leading_bits.iter().zip(other));
            if self.cut > 0 || !product.is_zero() {
                row.neighbours.push(j);
            }
            let product = self.enclose(product, row.size.max(*size), other.len());
            row.products.push(product.minus_dot(&self.mu[j], &row.products, self.precision));
            row.mu.push(row.products[j].over(&self.norms[j], self.precision));
        }
        row
    }

    /// Takes in a row that is certainly independent of those before it, and sharply enclosed.
    fn accept(&mut self, row: Pending) -> Result<(), Undecided> {
        const GOOD_BITS: i64 = 24;
        let Pending { leading_bits, size, mu, products, neighbours } = row;
        let square = Int::sum_of_products(leading_bits.iter().zip(&leading_bits));
        let norm = self.enclose(square, size, leading_bits.len()).minus_dot(
            &mu,
            &products,
            self.precision,
        );
        if !(self.is_sharp(&norm, &mu, GOOD_BITS) && norm.lower() > Int::ZERO) {
            return Err(Undecided);
        }
        self.rows.push((leading_bits, size));
        self.mu.push(mu);
        self.norms.push(norm);
        self.join(&neighbours);
        Ok(())
    }

    /// Whether a row's data are right to so many `bits`.
    fn is_sharp(&self, norm: &Interval, mu: &[Interval], bits: i64) -> bool {
        norm.radius.log2() + bits < norm.middle.bits() as i64
            && mu.iter().all(|mu| mu.radius.log2() + bits < self.precision)
    }

    /// Puts the newest row in one summand with its `neighbours`. The Gram determinant of that
    /// summand is a denominator of every μ against this row.
    fn join(&mut self, neighbours: &[usize]) {
        let k = self.summands.len();
        let joined: BTreeSet<_> = neighbours.iter().map(|&j| self.summands[j]).collect();
        self.summands
            .iter_mut()
            .filter(|label| joined.contains(label))
            .for_each(|label| *label = k);
        self.summands.push(k);
        let members = (0..=k).filter(|&j| self.summands[j] == k);
        self.denominators.push(members.map(|j| self.norm_bits(j)).sum());
    }

    /// The dot product of two rows, from that of their leading bits, which have at most this `size`.
    fn enclose(&self, product: Int, size: i64, width: usize) -> Interval {
        let mut radius = Bound::power(0);
        if self.cut > 0 {
            // Each entry lost less than 1, and each product less than |a| + |b| + 1.
            let terms = i64::from(width.next_power_of_two().ilog2());
            radius = radius + Bound::power(size + 1 + terms + self.lift);
        }
        Interval::new(product.shifted(self.lift), radius)
    }

    fn half(&self) -> Int {
        Int::ONE.shifted(self.precision - 1)
    }

    /// The last row before row k against which its |μ| is above ½.
    fn size_flaw(&self, k: usize) -> Result<Option<Flaw>, Undecided> {
        let half = self.half();
        let large =
            self.mu[k].iter().enumerate().filter(|(_, mu)| !mu.is_below(self.precision - 1));
        for (j, mu) in large.map(|(j, mu)| (j, mu.abs())).rev() {
            if mu.lower() > half {
                return Ok(Some(Flaw::Size { row: k, against: j }));
            }
            // A fraction that is close enough to ½ is equal to it.
            if mu.upper() > half
                && mu.radius.log2().max(0) + 4 + self.denominators[j] > self.precision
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
        (0..self.len()).map(|k| (self.len() - k) as i64 * self.norm_bits(k)).sum()
    }

    /// An upper bound on log₂ ‖b*ₖ‖².
    fn norm_bits(&self, k: usize) -> i64 {
        self.norms[k].upper().bits() as i64 - self.lift + 2 * self.cut
    }

    /// Whether rows k − 1 and k meet the Lovász condition. Row 0 does.
    pub fn meets_lovasz(&self, k: usize, delta: &BigRational) -> Result<bool, Undecided> {
        let Some(mu) = self.mu[k].last().map(Interval::abs) else { return Ok(true) };
        let [above, below] = [delta.numer(), delta.denom()].map(|part| Int::from(part.clone()));
        let holds = |norm: Int, mu: Int, previous: Int| {
            let needed = &above.shifted(2 * self.precision) - &(&below * &(&mu * &mu));
            (&norm * &below).shifted(2 * self.precision) >= &needed * &previous
        };
        let (norm, previous) = (&self.norms[k], &self.norms[k - 1]);
        let worst = holds(norm.lower(), mu.lower().max(Int::ZERO), previous.upper());
        let best = holds(norm.upper(), mu.upper(), previous.lower());
        if worst == best { Ok(worst) } else { Err(Undecided) }
    }

    /// The scaled ‖b*ₖ‖², approximately.
    pub fn norms(&self) -> Vec<&Int> {
        self.norms.iter().map(|norm| &norm.middle).collect()
    }

    /// The data in doubles, as exact as an enumeration needs them, with ‖b*‖² divided by 2 to the `unit`.
    pub fn gso(&self, unit: i64) -> Result<Gso, Undecided> {
        const GOOD_BITS: i64 = 56;
        let is_sharp =
            self.norms.iter().zip(&self.mu).all(|(norm, mu)| self.is_sharp(norm, mu, GOOD_BITS));
        // An enumeration only needs lengths from below, so those that would overflow can be lowered.
        let exponent = 2 * self.cut - self.lift - unit;
        let norm = |k: usize| scaled(&self.norms[k].middle, exponent).min(1e100);
        let mu = |i: usize, k: usize| scaled(&self.mu[i][k].middle, -self.precision);
        is_sharp.then(|| Gso::new(self.len(), norm, mu)).ok_or(Undecided)
    }

    /// Integer rows with approximately the Gram matrix of the rows in `window`, after these are
    /// projected away from the earlier ones.
    pub fn projected(&self, window: std::ops::Range<usize>) -> IntMatrix {
        const SHORTEST_BITS: i64 = 64;
        let norms = &self.norms()[window.clone()];
        let smallest = norms.iter().map(|norm| norm.bits()).min().unwrap_or(0) as i64;
        let length =
            |norm: &&Int| Int::from(norm.shifted(2 * SHORTEST_BITS - smallest).big().sqrt());
        let lengths: Vec<_> = norms.iter().map(length).collect();
        IntMatrix::from_fn(lengths.len(), lengths.len(), |i, j| {
            match self.mu[window.start + i].get(window.start + j) {
                Some(mu) => (&mu.middle * &lengths[j]).shifted(-self.precision),
                None if i == j => lengths[j].clone(),
                None => Int::ZERO,
            }
        })
    }
}
