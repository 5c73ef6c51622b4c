//! The weight enumerator, by a sum along the minimal trellis.
//!
//! With the rows in minimal-span form, the state at a cut is the digits of the rows that cross it.
//! Each state has the polynomial that counts the ways to reach it by their weight. A polynomial is
//! stored as one long integer, its value at z = 2^B, where no count of the result has more than B
//! bits. That is a ring homomorphism, so negative coefficients along the way do no harm.

use rayon::prelude::*;

use super::residues::{Basis, Code, Pivot, span_size};
use crate::matrix::{Int, parallel::WORTH_THREADS};
use crate::progress::{cell_limit, checkpoint, in_pool, report};

/// The most limbs at one cut, whatever the limit on cells.
const MOST_LIMBS: f64 = 5e8;

/// A polynomial a + b·z for a place that is zero, and one for a place that is not.
pub(super) type Factors = [[i64; 2]; 2];

/// The factors that count a word by z to its weight.
pub(super) const BY_WEIGHT: Factors = [[1, 0], [0, 1]];

pub(super) struct Trellis<'a> {
    code: &'a Code,
    pub order: Vec<usize>,
    /// Each row, with the positions in the order of its first and its last place.
    rows: Vec<(Pivot, [usize; 2])>,
    /// For each position, the number of branches, and of states after it, roughly.
    sizes: Vec<[f64; 2]>,
}

/// How the polynomials are stored.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    pub degree: usize,
    /// No coefficient of the result has more.
    pub bits: u64,
}

impl Precision {
    /// Enough for the counts of a code's words, up to a weight.
    pub fn of(code: &Code, degree: usize) -> Precision {
        let bits = |x: u64| u64::from(x.ilog2()) + 1;
        let symbol = bits(code.ring.modulus - 1) * code.places.widest() as u64;
        let light = 1 + degree as u64 * (bits(code.places.len() as u64) + symbol);
        Precision { degree, bits: light.min(code.size().bits()) }
    }

    /// Roughly the nanoseconds for a branch.
    pub fn branch_cost(self) -> f64 {
        15.0 + ((self.degree + 1) * self.limbs()) as f64 / 2.0
    }

    fn limbs(self) -> usize {
        self.bits.div_ceil(64).max(1) as usize
    }
}

impl<'a> Trellis<'a> {
    pub fn new(code: &'a Code, order: Vec<usize>) -> Trellis<'a> {
        let mut positions = vec![0; order.len()];
        order.iter().enumerate().for_each(|(position, &place)| positions[place] = position);
        let span = |row: Pivot| {
            let last = code.places_of(&row.word).into_iter().map(|place| positions[place]).max();
            let span = [positions[code.places.of(row.start)], last.unwrap_or(0)];
            (row, span)
        };
        let rows = code.echelon(&order, Basis::into_minimal_spans);
        let rows = Vec::from_iter(rows.into_iter().map(span));
        let mut changes = vec![[1.0; 2]; order.len()];
        for (row, span) in &rows {
            (0..2).for_each(|end| changes[span[end]][end] *= row.radix as f64);
        }
        let step = |states: &mut f64, [starting, ending]: [f64; 2]| {
            let branches = *states * starting;
            *states = if branches.is_finite() { branches / ending } else { branches };
            Some([branches, *states])
        };
        let sizes = changes.into_iter().scan(1.0, step).collect();
        Trellis { code, order, rows, sizes }
    }

    pub fn branches(&self) -> f64 {
        self.sizes.iter().map(|[branches, _]| branches).sum()
    }

    pub fn most_states(&self) -> f64 {
        self.sizes.iter().fold(1.0, |most, [_, states]| states.max(most))
    }

    /// Roughly the nanoseconds for [`Trellis::sum`]; infinite if its states would not fit.
    pub fn cost(&self, precision: Precision) -> f64 {
        let limbs = ((precision.degree + 1) * precision.limbs()) as f64;
        let fan = self.sizes.iter().map(|[all, states]| all / states).fold(1.0, f64::max);
        let stored = (self.most_states() * (limbs + 4.0)).max(4.0 * fan);
        let fits = stored <= MOST_LIMBS.min(4.0 * cell_limit() as f64);
        if fits { self.branches() * precision.branch_cost() } else { f64::INFINITY }
    }

    /// The sum, over all words, of the product of their places' `factors`, up to the degree.
    pub fn sum(&self, precision: Precision, factors: impl Fn(usize) -> Factors) -> Vec<Int> {
        let (limbs, full) = (precision.limbs(), (precision.degree + 1) * precision.limbs());
        // A negative number fills all the limbs.
        let is_signed = self.order.iter().any(|&place| factors(place) != BY_WEIGHT);
        let mut length = if is_signed { full } else { limbs };
        let (mut before, mut after) = (vec![0; length], Vec::new());
        before[0] = 1;
        let (mut crossing, mut rows) = (Vec::new(), self.rows.iter().peekable());
        for (position, &place) in self.order.iter().enumerate() {
            report("summing along the trellis", position, self.order.len());
            let known = crossing.len();
            crossing.extend(std::iter::from_fn(|| rows.next_if(|(_, span)| span[0] == position)));
            let section = Section::new(self.code, place, &crossing, known, position);
            crossing.retain(|(_, span)| span[1] > position);

            let (longer, factors) = (full.min(length + limbs), factors(place));
            after.resize(section.targets.len() * longer, 0);
            let fill = |(target, sum): (usize, &mut [u64])| {
                checkpoint();
                sum.fill(0);
                for (source, is_nonzero) in section.branches(target) {
                    let source = &before[source * length..][..length];
                    let [constant, linear] = factors[usize::from(is_nonzero)];
                    add_multiple(sum, constant, source);
                    add_multiple(&mut sum[limbs..], linear, source);
                }
            };
            if self.sizes[position][0] * (longer as f64) < WORTH_THREADS as f64 / 16.0 {
                after.chunks_mut(longer).enumerate().for_each(fill);
            } else {
                in_pool(|| after.par_chunks_mut(longer).enumerate().for_each(fill));
            }
            std::mem::swap(&mut before, &mut after);
            length = longer;
        }
        before.resize(full, 0);
        before.chunks(limbs).map(|count| Int::from_limbs(false, count)).collect()
    }
}

/// The branches at one place. Each is a state after it, with digits for the rows that end there.
struct Section {
    targets: Digits,
    /// Their symbols are negated.
    endings: Digits,
}

/// For each choice of digits for some rows: their share in the number of the state before, and
/// their sum at the place.
struct Digits {
    sources: Vec<usize>,
    symbols: Vec<u64>,
    width: usize,
}

impl Section {
    /// The first `known` of the rows that are `crossing` the place have started before it.
    fn new(
        code: &Code,
        place: usize,
        crossing: &[&(Pivot, [usize; 2])],
        known: usize,
        position: usize,
    ) -> Section {
        let (ring, columns) = (&code.ring, code.places.columns(place));
        let none =
            || Digits { sources: vec![0], symbols: vec![0; columns.len()], width: columns.len() };
        let (mut targets, mut endings) = (none(), none());
        for (i, (row, span)) in crossing.iter().enumerate() {
            let earlier = crossing[..i].iter().map(|(row, _)| row);
            let stride = if i < known { span_size(earlier) as usize } else { 0 };
            let (digits, sign) = if span[1] > position {
                (&mut targets, 1)
            } else {
                (&mut endings, ring.modulus - 1)
            };
            let symbol = columns.clone().map(|j| sign * ring.entry(&row.word, j) % ring.modulus);
            digits.extend(row.radix as usize, stride, &Vec::from_iter(symbol), ring.modulus);
        }
        Section { targets, endings }
    }

    /// For each branch into a state, the state that it leaves and whether its symbol is nonzero.
    fn branches(&self, target: usize) -> impl Iterator<Item = (usize, bool)> {
        let (source, symbol) = (self.targets.sources[target], self.targets.symbol(target));
        let branch = move |i| (source + self.endings.sources[i], self.endings.symbol(i) != symbol);
        (0..self.endings.len()).map(branch)
    }
}

impl Digits {
    fn len(&self) -> usize {
        self.sources.len()
    }

    fn symbol(&self, i: usize) -> &[u64] {
        &self.symbols[i * self.width..][..self.width]
    }

    /// Adds a row, whose digit is the highest.
    fn extend(&mut self, radix: usize, stride: usize, symbol: &[u64], modulus: u64) {
        for i in 0..(radix - 1) * self.len() {
            self.sources.push(self.sources[i] + stride);
            for (j, x) in symbol.iter().enumerate() {
                let sum = self.symbols[i * self.width + j] + x;
                self.symbols.push(sum.min(sum.wrapping_sub(modulus)));
            }
        }
    }
}

/// Adds `factor` times `source` to `target`, on the limbs that both have.
#[inline]
fn add_multiple(target: &mut [u64], factor: i64, source: &[u64]) {
    let pairs = target.iter_mut().zip(source);
    if factor == 1 {
        pairs.fold(false, |carry, (x, &y)| {
            let (sum, first) = x.overflowing_add(y);
            let (sum, second) = sum.overflowing_add(carry.into());
            *x = sum;
            first | second
        });
    } else if factor != 0 {
        pairs.fold(0, |carry: i128, (x, &y)| {
            let sum = carry + i128::from(*x) + i128::from(factor) * i128::from(y);
            *x = sum as u64;
            sum >> 64
        });
    }
}
