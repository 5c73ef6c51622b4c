//! Light words from random information sets, by the methods of Prange, and of Lee and Brickell.

use super::brouwer_zimmermann::Lightest;
use super::{Bounds, FinitePair, Pair};
use crate::codes::residues::{InformationSet, Tally, shuffled};
use crate::matrix::parallel;

/// The trials of one step, which run side by side.
const BATCH: u64 = 4;

pub(super) struct Sampler<'a> {
    pair: &'a Pair,
    finite: Option<&'a FinitePair>,
    trials: u64,
}

impl<'a> Sampler<'a> {
    pub const NAME: &'static str = "trying random information sets";

    pub fn new(pair: &'a Pair, finite: Option<&'a FinitePair>) -> Sampler<'a> {
        Sampler { pair, finite, trials: 0 }
    }

    fn trial_cost(&self) -> f64 {
        match self.finite {
            Some(finite) => 2.5 * finite.code.echelon_cost(),
            None => {
                let (height, width) = (self.pair.k.height() as f64, self.pair.k.width() as f64);
                2e4 + height * width * (200.0 + height.min(width))
            }
        }
    }

    /// Roughly the nanoseconds for a step.
    pub fn cost(&self) -> f64 {
        BATCH as f64 * self.trial_cost()
    }

    pub fn spent(&self) -> f64 {
        self.trials as f64 * self.trial_cost()
    }

    pub fn sample(&mut self, bounds: &mut Bounds) {
        let (seeds, upper) = (Vec::from_iter(self.trials..self.trials + BATCH), bounds.upper());
        self.trials += BATCH;
        let found = parallel::map(&seeds, self.trial_cost() as u64, |&seed| match self.finite {
            Some(finite) => in_words(finite, seed, upper),
            None => exactly(self.pair, seed),
        });
        found.iter().flatten().for_each(|support| bounds.offer(support));
    }
}

/// The lightest row, or sum of a few rows, while those cost no more than the echelon form.
fn in_words(pair: &FinitePair, seed: u64, upper: usize) -> Option<Vec<usize>> {
    let (code, mut best) = (&pair.code, Lightest::below(pair, upper));
    let set = InformationSet::new(code, &code.shuffled_places(seed));
    for row in set.rows() {
        if code.weight(row) < best.bound() {
            best.meet(code.weight(row), || row.clone());
        }
    }
    let levels = (2..=set.len().min(3)).take_while(|&l| set.cost(l) <= 3.0 * code.echelon_cost());
    let upper = best.bound();
    let sums = levels.flat_map(|level| set.list(level, || Lightest::below(pair, upper)));
    sums.chain([best]).filter_map(|part| part.support).min_by_key(Vec::len)
}

/// The lightest row of the canonical form, with the columns in a random order.
fn exactly(pair: &Pair, seed: u64) -> Option<Vec<usize>> {
    let (places, width) = (&pair.places, pair.k.width());
    let order = shuffled(places.len(), seed).into_iter().flat_map(|place| places.columns(place));
    let (order, mut positions) = (Vec::from_iter(order), vec![None; width]);
    order.iter().enumerate().for_each(|(position, &j)| positions[j] = Some(position));
    let echelon = pair.k.move_columns(width, &positions).canonical();
    pair.lightest_outside(&echelon.map(|rows| rows.move_columns(width, |j| Some(order[j]))))
}
