//! A code as a subgroup of (ℤ/N)ⁿ.

use num_integer::Integer;

use super::basis::kernel;
use super::{Basis, Pivot};
use crate::codes::places::Partition;
use crate::matrix::{Int, ResidueRing, SparseMatrix, Word};
use crate::progress::require_cells;

#[derive(Clone)]
pub(in crate::codes) struct Code {
    pub ring: ResidueRing,
    pub places: Partition,
    /// As given, and so perhaps sparse.
    pub generators: Vec<Word>,
    pub basis: Basis,
}

impl Code {
    pub fn new(ring: ResidueRing, places: Partition, mut generators: Vec<Word>) -> Code {
        generators.retain(|word| word.iter().any(|&limb| limb != 0));
        // A row that ends late spreads its fill only to the columns that are cleared last.
        generators.sort_by_cached_key(|word| std::cmp::Reverse(ring.last_entry(word)));
        let basis = Basis::new(&ring, places.width(), generators.iter().cloned());
        Code { ring, places, generators, basis }
    }

    /// The code that integer `rows` generate.
    pub fn of_rows(ring: ResidueRing, places: Partition, rows: &SparseMatrix) -> Code {
        let words = words_of(&ring, rows);
        Code::new(ring, places, words)
    }

    pub fn width(&self) -> usize {
        self.places.width()
    }

    pub fn zero(&self) -> Word {
        self.ring.word(self.width(), [])
    }

    /// The sum of the rows times the digits of `number`, of which the first row has the lowest.
    pub fn combination(&self, rows: &[Pivot], mut number: u64) -> Word {
        let mut sum = self.zero();
        for row in rows {
            self.ring.add(&mut sum, number % row.radix, &row.word, 0);
            number /= row.radix;
        }
        sum
    }

    /// The number of its words.
    pub fn size(&self) -> Int {
        self.basis.rows().fold(Int::ONE, |size, row| &size * &Int::from(row.radix as i64))
    }

    /// The places where a word is not zero, rising.
    pub fn places_of(&self, word: &[u64]) -> Vec<usize> {
        self.places.meeting(self.ring.entries(word, 0).map(|(j, _)| j))
    }

    pub fn weight(&self, word: &[u64]) -> usize {
        if self.ring.modulus == 2 && self.places.are_columns() {
            return word.iter().map(|limb| limb.count_ones() as usize).sum();
        }
        self.places_of(word).len()
    }

    /// For each column, the divisor of N that generates its entries.
    pub fn steps(&self) -> Vec<u64> {
        let mut steps = vec![self.ring.modulus; self.width()];
        for (j, x) in self.basis.rows().flat_map(|row| self.ring.entries(&row.word, 0)) {
            if steps[j] > 1 {
                steps[j] = steps[j].gcd(&x);
            }
        }
        steps
    }

    /// Generators of the words whose dot product with each of its own is zero.
    pub fn checks(&self) -> Vec<Word> {
        let (ring, height, width) = (&self.ring, self.basis.height(), self.width());
        let rows = Vec::from_iter(self.basis.rows());
        let column = |j| {
            let entries = rows.iter().map(|row| ring.entry(&row.word, j)).enumerate();
            [ring.word(height, entries), ring.word(width, [(j, 1)])]
        };
        kernel(ring, [height, width], (0..width).rev().map(column))
    }

    /// The dual code, within the direct sum of the groups that the columns generate.
    pub fn dual(&self) -> Code {
        let (ring, steps) = (&self.ring, self.steps());
        let embedded = |check: &Word| {
            ring.word(self.width(), ring.entries(check, 0).map(|(j, x)| (j, x * steps[j])))
        };
        Code::new(ring.clone(), self.places.clone(), self.checks().iter().map(embedded).collect())
    }

    /// For N = pᵉ, the words of order p, divided by pᵉ⁻¹. Each word has a multiple among them.
    pub fn socle(&self) -> Code {
        let (ring, prime, width) = (&self.ring, self.ring.primes[0], self.width());
        let field = ResidueRing { modulus: prime, primes: vec![prime] };
        let pairs = self.basis.rows().map(|row| [ring.times(prime, &row.word), row.word.clone()]);
        let divided = |word: &Word| {
            field.word(width, ring.entries(word, 0).map(|(j, x)| (j, x / (ring.modulus / prime))))
        };
        let words = kernel(ring, [width; 2], pairs).iter().map(divided).collect();
        Code::new(field, self.places.clone(), words)
    }

    /// A number that divides every weight. It is above 1 for even and doubly even binary codes, and
    /// for self-orthogonal ternary ones.
    pub fn weight_divisor(&self) -> usize {
        let (ring, rows) = (&self.ring, Vec::from_iter(self.basis.rows().map(|row| &row.word)));
        let product = |a: &Word, b: &Word| -> u64 {
            let pairs = a.iter().zip(b);
            match ring.modulus {
                2 => pairs.map(|(x, y)| u64::from((x & y).count_ones())).sum(),
                _ => pairs.map(|(x, y)| x * y).sum(),
            }
        };
        let divides = |n: usize| rows.iter().all(|row| self.weight(row).is_multiple_of(n));
        let is_self_orthogonal = || {
            let is_zero = |a, b| product(a, b).is_multiple_of(ring.modulus);
            (0..rows.len()).all(|i| rows[..i].iter().all(|other| is_zero(rows[i], other)))
        };
        match ring.modulus {
            _ if !self.places.are_columns() => 1,
            2 if divides(4) && is_self_orthogonal() => 4,
            2 if divides(2) => 2,
            3 if divides(3) && is_self_orthogonal() => 3,
            _ => 1,
        }
    }

    /// Roughly the nanoseconds for [`Code::echelon`].
    pub fn echelon_cost(&self) -> f64 {
        let (height, width) = (self.basis.height() as f64, self.width());
        height * (height * self.ring.addition_cost(width) / 2.0 + 5.0 * width as f64)
            + 30.0 * width as f64
    }

    /// An echelon form that takes the places in this `order`, brought to some `form`. Its rows are
    /// on the columns in their own order.
    pub fn echelon(&self, order: &[usize], form: fn(Basis) -> Vec<Pivot>) -> Vec<Pivot> {
        let columns = Vec::from_iter(order.iter().flat_map(|&place| self.places.columns(place)));
        let mut positions = vec![0; columns.len()];
        columns.iter().enumerate().for_each(|(position, &j)| positions[j] = position);
        let moved = |word: &Word, to: &[usize]| {
            self.ring.word(to.len(), self.ring.entries(word, 0).map(|(j, x)| (to[j], x)))
        };
        let words = self.basis.rows().map(|row| moved(&row.word, &positions));
        let back = |row: Pivot| Pivot {
            word: moved(&row.word, &columns),
            start: columns[row.start],
            ..row
        };
        form(Basis::new(&self.ring, columns.len(), words)).into_iter().map(back).collect()
    }

    /// The places in an order that the `seed` determines.
    pub fn shuffled_places(&self, seed: u64) -> Vec<usize> {
        shuffled(self.places.len(), seed)
    }

    /// Light generators, if the code has some. A light word is likely to meet a random information
    /// set in just one place, and is then a row of its reduced echelon form.
    pub fn light_generators(&self) -> Vec<Word> {
        const BATCH: u64 = 12;
        let (mut chosen, mut total) = (self.generators.clone(), usize::MAX);
        for batch in 0..8 {
            for seed in batch * BATCH..(batch + 1) * BATCH {
                let rows = self.echelon(&self.shuffled_places(seed), Basis::into_reduced);
                chosen.extend(rows.into_iter().map(|row| self.monic(&row.word)));
            }
            let weight;
            (chosen, weight) = self.lightest_of(chosen);
            if std::mem::replace(&mut total, weight) == weight {
                break;
            }
        }
        chosen
    }

    /// The nanoseconds for [`Code::light_generators`], roughly.
    pub fn lightening_cost(&self) -> f64 {
        64.0 * self.echelon_cost()
    }

    /// Over a field, the multiple that starts with 1.
    fn monic(&self, word: &Word) -> Word {
        match self.ring.entries(word, 0).next() {
            Some((_, x)) if self.ring.is_field() => self.ring.times(self.ring.quotient(1, x), word),
            _ => word.clone(),
        }
    }

    /// The lightest of the `words` that generate the code, and their total weight. With them come a
    /// few that are no heavier than most, as the redundant checks of a sparse code are.
    fn lightest_of(&self, words: Vec<Word>) -> (Vec<Word>, usize) {
        let mut words = Vec::from_iter(words.into_iter().map(|word| (self.weight(&word), word)));
        words.sort_unstable();
        words.dedup();
        let mut basis = Basis::new(&self.ring, self.width(), []);
        let (needed, spare): (Vec<_>, Vec<_>) = words.into_iter().partition(|(_, word)| {
            basis.height() < self.basis.height() && basis.insert(word.clone())
        });
        let usual = needed.get(needed.len() / 2).map_or(0, |(weight, _)| *weight);
        let total = needed.iter().map(|(weight, _)| weight).sum();
        let spare = spare.into_iter().filter(|(weight, _)| *weight <= usual).take(needed.len() / 4);
        (needed.into_iter().chain(spare).map(|(_, word)| word).collect(), total)
    }
}

/// Those of the integer `rows` that are not zero modulo N.
pub(in crate::codes) fn words_of(ring: &ResidueRing, rows: &SparseMatrix) -> Vec<Word> {
    let mut words = Vec::new();
    for row in rows.rows() {
        let entries =
            Vec::from_iter(row.entries.iter().map(|(j, x)| (*j, x.residue(ring.modulus))));
        if entries.iter().any(|&(_, x)| x != 0) {
            require_cells((words.len() + 1) * ring.limbs(rows.width()) / 2);
            words.push(ring.word(rows.width(), entries));
        }
    }
    words
}

/// The numbers below `count`, in an order that is the same on every machine.
pub(in crate::codes) fn shuffled(count: usize, seed: u64) -> Vec<usize> {
    let (mut order, mut random) = (Vec::from_iter(0..count), fastrand::Rng::with_seed(seed));
    for i in 1..count {
        order.swap(i, random.u64(0..=i as u64) as usize);
    }
    order
}
