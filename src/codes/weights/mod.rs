//! The weight enumerator of K / M, which is the product of those of its direct summands.
//!
//! A summand can be counted from its own words or, by MacWilliams's identity, from those of its
//! dual. The cheapest way by estimate gives the answer, and the cheapest from the other side checks it.

mod listing;
mod polynomial;
mod subsets;
#[cfg(test)]
mod tests;

use self::polynomial::Polynomial;
use super::layout::Layout;
use super::places::Partition;
use super::residues::{Code, InformationSet, span_size};
use super::trellis::{BY_WEIGHT, Factors, Precision, Trellis};
use crate::geometry::Summands;
use crate::matrix::{Generators, Int, ResidueRing, SparseMatrix};

/// A count that would take more nanoseconds than this, which is about a day, is refused.
const HOPELESS: f64 = 1e14;

/// Whose words are counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Code,
    Dual,
}

/// A subgroup of (ℚ/ℤ)ⁿ, in which no column is zero.
pub(super) struct Summand {
    places: Partition,
    rows: SparseMatrix,
    /// The order of the cyclic group of each column.
    orders: Vec<Int>,
    /// The same in machine words, unless its exponent is longer.
    code: Option<Code>,
}

enum Way<'a> {
    Listing,
    /// With the highest level that has a word of the weights asked for.
    LightWords(InformationSet<'a>, usize),
    Trellis(Trellis<'a>),
    Subsets,
}

/// How to count one summand up to some weight.
pub(super) struct Count<'a> {
    summand: &'a Summand,
    degree: usize,
    pub side: Side,
    way: Way<'a>,
}

/// The summands of K / M, where M is the direct sum of its contractions to the places, and has a
/// finite index in K. The columns are characters: the generators of M's dual.
pub(super) fn summands(k: &Generators, m: &Generators, places: &Partition) -> Vec<Summand> {
    let characters = m.dual().canonical().lattice;
    let reduced = |rows: &SparseMatrix| {
        let mut reduced = crate::matrix::Builder::new(rows.width());
        for row in rows.rows() {
            let entries = row.entries.iter().map(|(j, x)| (*j, x.div_mod_floor(row.denominator).1));
            reduced.push(entries, row.denominator.clone());
        }
        reduced.finish()
    };
    let rows = reduced(&k.lattice.mul(&characters.transpose()));
    let places = places.on(characters.rows().map(|row| row.entries[0].0));
    let mut orders = vec![Int::ONE; rows.width()];
    for (j, _, denominator) in rows.rows().flat_map(|row| row.fractions()) {
        orders[j] = orders[j].lcm(&denominator);
    }
    let live = |place| Vec::from_iter(places.columns(place).filter(|&j| !orders[j].is_one()));
    let lists = rows.rows().map(|row| row.columns().collect()).chain((0..places.len()).map(live));
    let split = Summands::new(rows.width(), lists.map(Vec::into_iter));
    let summand = |(rows, columns): (SparseMatrix, &Vec<usize>)| {
        let orders = columns.iter().map(|&j| orders[j].clone()).collect();
        (!rows.is_zero()).then(|| Summand::new(places.on(columns.iter().copied()), rows, orders))
    };
    split.split_rows(&rows).into_iter().zip(&split.columns).filter_map(summand).collect()
}

impl Summand {
    fn new(places: Partition, rows: SparseMatrix, orders: Vec<Int>) -> Summand {
        let exponent = rows.common_denominator();
        let whole = || rows.scaled(&exponent, &Int::ONE);
        let code =
            ResidueRing::new(&exponent).map(|ring| Code::of_rows(ring, places.clone(), &whole()));
        Summand { places, rows, orders, code }
    }

    /// The number of values at a place.
    fn alphabet(&self, place: usize) -> Int {
        crate::matrix::product(&self.orders[self.places.columns(place)])
    }

    fn alphabets(&self) -> impl Iterator<Item = Int> {
        (0..self.places.len()).map(|place| self.alphabet(place))
    }

    fn has_one_alphabet(&self) -> bool {
        self.alphabets().all(|q| q == self.alphabet(0))
    }

    /// The number of words of the dual code.
    fn dual_size(&self, code: &Code) -> Int {
        crate::matrix::product(&self.orders).div_exact(&code.size())
    }

    /// The cheapest count from one of the `sides`, up to weight `most`; `None` if all are hopeless.
    pub fn plan(&self, most: usize, sides: &[Side], layout: &Layout) -> Option<Count<'_>> {
        let degree = most.min(self.places.len());
        let mut ways = vec![(subsets::cost(self, sides[0], degree), sides[0], Way::Subsets)];
        let least =
            |ways: &[(f64, _, _)]| ways.iter().fold(f64::INFINITY, |least, way| way.0.min(least));
        if let Some(code) = &self.code {
            let size = span_size(code.basis.rows());
            if sides.contains(&Side::Code) {
                ways.push((listing::cost(code, size), Side::Code, Way::Listing));
            }
            if sides.contains(&Side::Dual) && self.has_one_alphabet() {
                let size = num_traits::ToPrimitive::to_f64(&*self.dual_size(code).big());
                let finding = code.width() as f64
                    * (code.echelon_cost() / code.basis.height() as f64
                        + code.ring.addition_cost(code.width()));
                ways.push((
                    finding + listing::cost(code, size.unwrap_or(f64::INFINITY)),
                    Side::Dual,
                    Way::Listing,
                ));
            }
            if sides.contains(&Side::Code) && least(&ways) > code.echelon_cost() {
                let set = InformationSet::new(code, &Vec::from_iter(0..self.places.len()));
                let level = light_level(&set, degree);
                ways.push((
                    (1..=level).map(|level| set.cost(level)).sum(),
                    Side::Code,
                    Way::LightWords(set, level),
                ));
            }
            let is_short = self.alphabets().all(|q| q.bits() < 63);
            if least(&ways) > 100.0 * code.echelon_cost().min(Layout::cost(code)) && is_short {
                let precision = Precision::of(code, degree);
                let trellis = layout.trellis(code, precision.branch_cost());
                ways.push((trellis.cost(precision), sides[0], Way::Trellis(trellis)));
            }
        }
        let (cost, side, way) = ways.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
        (cost <= HOPELESS).then_some(Count { summand: self, degree, side, way })
    }
}

/// The highest level that a word of up to `degree` places can have.
fn light_level(set: &InformationSet, degree: usize) -> usize {
    (degree + set.len() - set.exact_places().len()).min(set.len())
}

impl Count<'_> {
    pub fn method(&self) -> String {
        let whose = if self.side == Side::Code { "the" } else { "the dual's" };
        let method = match &self.way {
            Way::Listing => format!("listing {whose} words"),
            Way::LightWords(..) => "listing the light words on an information set".into(),
            Way::Trellis(trellis) => format!(
                "summing along {whose} trellis, of at most {} states",
                trellis.most_states()
            ),
            Way::Subsets => format!("counting {whose} words on each set of places"),
        };
        method + if self.side == Side::Code { "" } else { ", and MacWilliams's identity" }
    }

    /// The number of words of each weight.
    pub fn run(&self) -> Polynomial {
        let (summand, degree) = (self.summand, self.degree);
        let Some(code) = summand.code.as_ref().filter(|_| !matches!(self.way, Way::Subsets)) else {
            return subsets::count(summand, self.side, degree);
        };
        match (&self.way, self.side) {
            (Way::LightWords(set, level), _) => listing::light_words(set, *level, degree),
            (Way::Trellis(trellis), Side::Code) => {
                Polynomial(trellis.sum(Precision::of(code, degree), |_| BY_WEIGHT))
            }
            (Way::Trellis(trellis), Side::Dual) => {
                let (dual, mut precision) = (code.dual(), Precision::of(code, degree));
                precision.bits += dual.size().bits();
                let factors = |place| -> Factors {
                    [[1, summand.alphabet(place).window(0) as i64 - 1], [1, -1]]
                };
                Polynomial(Trellis::new(&dual, trellis.order.clone()).sum(precision, factors))
                    .over(&dual.size())
            }
            (_, Side::Code) => listing::all_words(code, degree),
            (_, Side::Dual) => {
                let dual = code.dual();
                let counts = listing::all_words(&dual, summand.places.len());
                counts.macwilliams(&summand.alphabet(0), degree).over(&dual.size())
            }
        }
    }
}

/// The enumerator of the direct sum, up to weight `most`.
pub(super) fn product(counts: &[Count], most: usize) -> Vec<Int> {
    counts.iter().fold(Polynomial::one(), |product, count| product.times(&count.run(), most)).0
}
