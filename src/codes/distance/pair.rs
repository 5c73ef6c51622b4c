//! The two groups M ⊂ K of a search, exactly and in machine words.

use std::sync::OnceLock;

use num_rational::BigRational;

use crate::codes::places::Partition;
use crate::codes::residues::{Code, words_of};
use crate::geometry::Summands;
use crate::matrix::{Generators, Int, ResidueRing, Row, SparseMatrix, Subgroup, Word, cached};

/// A direct summand on which M is not all of K.
pub(super) struct Pair {
    pub places: Partition,
    pub k: Generators,
    pub m: Subgroup,
    /// Generators of K's dual under the usual dot product, if K was given by them.
    pub checks: Option<Generators>,
    /// The places of the lightest generator outside M.
    pub first: Vec<usize>,
}

/// A pair modulo M's multiples of the unit vectors, at one prime.
pub(super) struct FinitePair {
    pub code: Code,
    pub subcode: Code,
    /// Sparse checks: those of the pair if they are, and else the lightest that could be found.
    checks: OnceLock<Vec<Word>>,
}

impl Pair {
    pub fn summands(
        [k, m]: [&Generators; 2],
        checks: Option<Generators>,
        places: &Partition,
    ) -> Vec<Pair> {
        let summands = Summands::new(k.width(), k.rows().chain(m.rows()).map(Row::columns));
        let mut checks = checks.map(|checks| summands.split(&checks).into_iter());
        let parts = summands.split(k).into_iter().zip(summands.split(m)).zip(&summands.columns);
        let pair = |((k, m), columns): ((_, Generators), &Vec<usize>)| {
            let (places, m) = (places.on(columns.iter().copied()), Subgroup::new(m.into()));
            let checks = checks.as_mut().and_then(Iterator::next);
            let pair = Pair { places, k, m, checks, first: Vec::new() };
            Some(Pair { first: pair.lightest_outside(&pair.k)?, ..pair })
        };
        parts.filter_map(pair).collect()
    }

    /// The places of the lightest of some generators that gives a vector outside M.
    pub fn lightest_outside(&self, group: &Generators) -> Option<Vec<usize>> {
        let support = |row: Row| self.places.meeting(row.columns());
        let sorted = group.map(|rows| {
            let mut order = Vec::from_iter(0..rows.height());
            order.sort_by_cached_key(|&i| support(rows.row(i)).len());
            rows.select(order)
        });
        let halves = [Generators::of_lattice(sorted.lattice), Generators::of_space(&sorted.space)];
        let outside = halves.iter().filter_map(|half| self.m.echelon().lacks(half));
        outside.map(|vector| support(vector.row(0))).min_by_key(Vec::len)
    }

    /// For each column, a number m for which M has m times its unit vector, if K/M is finite so.
    fn moduli(&self) -> Option<Vec<BigRational>> {
        let (m, width) = (&self.m.generators, self.k.width());
        if !self.k.space.is_zero() {
            return None;
        }
        let mut moduli = vec![None; width];
        for row in m.lattice.rows().filter(|row| row.entries.len() == 1) {
            row.rationals().for_each(|(j, x)| moduli[j] = Some(num_traits::Signed::abs(&x)));
        }
        moduli.into_iter().collect::<Option<_>>().or_else(|| {
            // The dual's restriction to a column is the dual of M's contraction to it.
            let dual = (self.m.echelon().basis.height() == width).then(|| m.dual())?.lattice;
            let inverse = |row: Row| {
                let common = row.entries.iter().fold(Int::ZERO, |gcd, (_, x)| gcd.gcd(x));
                crate::matrix::ratio(row.denominator, &common)
            };
            Some(dual.transpose().rows().map(inverse).collect())
        })
    }

    /// The parts of a finite pair at which M is not all of K. `None` if the pair is not finite, or
    /// its modulus is longer than a word.
    pub fn primary_parts(&self) -> Option<Vec<FinitePair>> {
        let moduli = self.moduli()?;
        let down = SparseMatrix::diagonal(moduli.iter().map(BigRational::recip));
        let up = SparseMatrix::diagonal(moduli.into_iter());
        let [k, m] = [&self.k, &self.m.generators].map(|group| group.lattice.mul(&down));
        let modulus = k.common_denominator();
        let ring = ResidueRing::new(&modulus)?;
        let [k, m] = [k, m].map(|rows| rows.scaled(&modulus, &Int::ONE));
        let checks = self.checks.as_ref().map(|all| all.lattice.mul(&up));
        let part = |&prime: &u64| {
            let code = |rows| Code::of_rows(ring.local(prime), self.places.clone(), rows);
            let (mut code, mut subcode) = (code(&k), code(&m));
            if subcode.basis.height() == 0 && !code.ring.is_field() {
                code = code.socle();
                subcode = Code::new(code.ring.clone(), self.places.clone(), Vec::new());
            }
            let sparse = checks.as_ref().filter(|rows| rows.entries().len() <= 9 * rows.width());
            let checks =
                sparse.map_or_else(OnceLock::new, |rows| words_of(&code.ring, rows).into());
            (subcode.basis.height() < code.basis.height()).then_some(FinitePair {
                code,
                subcode,
                checks,
            })
        };
        Some(ring.primes.iter().filter_map(part).collect())
    }
}

impl FinitePair {
    pub fn checks(&self) -> &[Word] {
        let Code { ring, places, .. } = &self.code;
        let dual = || Code::new(ring.clone(), places.clone(), self.code.checks());
        cached::<Vec<_>>(&self.checks, || dual().light_generators())
    }

    /// Roughly the nanoseconds to get the checks, and to go through them.
    pub fn checks_cost(&self) -> f64 {
        let (code, width) = (&self.code, self.code.width() as f64);
        let checks = (width - code.basis.height() as f64).max(width / 8.0);
        let lightening =
            32.0 * checks * (checks * code.ring.addition_cost(code.width()) + 6.0 * width);
        1e3 * width + if self.checks.get().is_some() { 0.0 } else { lightening }
    }

    /// The same groups as lattices, with the checks. Its places are those of this pair.
    pub fn lifted(&self) -> Pair {
        let (Code { ring, places, .. }, width) = (&self.code, self.code.width());
        let modulus = Int::from(ring.modulus as i64);
        let lattice = |words: &[Word]| {
            let row = |word| ring.entries(word, 0).map(|(j, x)| (j, Int::from(x as i64)));
            let moduli = SparseMatrix::identity(width).scaled(&modulus, &Int::ONE);
            SparseMatrix::from_integers(width, words.iter().map(|word: &Word| row(word)))
                .stack(&moduli)
        };
        let [k, m] = [&self.code, &self.subcode]
            .map(|code| Generators::of_lattice(lattice(&code.generators)));
        let checks = Generators::of_lattice(lattice(self.checks()).scaled(&Int::ONE, &modulus));
        Pair {
            places: places.clone(),
            k,
            m: Subgroup::new(m.into()),
            checks: Some(checks),
            first: Vec::new(),
        }
    }

    /// Whether a word of the code is outside the subcode.
    pub fn is_outside(&self, word: &[u64]) -> bool {
        !self.subcode.basis.contains(word.to_vec())
    }
}
