//! The least weight of a vector of K outside M.
//!
//! K and M split into direct summands, and a finite summand into one code for each prime. A lightest
//! vector lies in one such part. Each part has a lower bound, and all share the lightest support
//! that has been met. The method that promises to raise a bound most cheaply takes the next step,
//! until the bounds meet. Costs are counted and never timed, so each run takes the same steps.

mod brouwer_zimmermann;
mod clusters;
mod counting;
mod cuts;
mod cycles;
mod dependences;
mod graph;
mod pair;
mod sampling;
mod shortening;
mod supports;
#[cfg(test)]
mod tests;

use self::pair::{FinitePair, Pair};
use self::sampling::Sampler;
use super::layout::Layout;
use super::places::Partition;
use crate::geometry::Search;
use crate::matrix::Generators;
use crate::progress::{checkpoint, report, report_bounds};

/// The nanoseconds, as estimated, that an approximate search may take.
const EFFORT: f64 = 4e9;

/// An exact step waits until the search for light words has had this share of its cost.
const SAMPLING_SHARE: f64 = 1.0 / 8.0;

/// The places of the lightest vector so far.
pub(super) struct Found {
    /// They are places of the whole code.
    pub support: Vec<usize>,
    /// The names of the methods that have moved a bound.
    pub methods: Vec<&'static str>,
    pub is_least: bool,
}

/// What is known of one part.
struct Bounds<'a> {
    places: &'a Partition,
    /// No vector of the part, outside M, is lighter than both this and the best.
    lower: usize,
    best: &'a mut Vec<usize>,
}

impl Bounds<'_> {
    fn upper(&self) -> usize {
        self.best.len()
    }

    /// Takes note that some vector outside M is zero but at these places.
    fn offer(&mut self, support: &[usize]) {
        if support.len() < self.upper() {
            *self.best = support.iter().map(|&place| self.places.name(place)).collect();
        }
    }

    fn raise(&mut self, lower: usize) {
        self.lower = self.lower.max(lower);
    }

    /// Takes the outcome of a complete search among the vectors of up to the lower bound's weight.
    fn settle(&mut self, support: Option<Vec<usize>>) {
        match support {
            Some(support) => self.offer(&support),
            None => self.lower += 1,
        }
    }
}

trait Method {
    fn name(&self) -> &'static str;
    /// Roughly the nanoseconds that it needs to raise the lower bound, or to learn what that takes.
    fn cost(&self, bounds: &Bounds) -> f64;
    /// Takes a step towards that.
    fn advance(&mut self, bounds: &mut Bounds);
}

struct Part<'a> {
    places: &'a Partition,
    lower: usize,
    /// It divides every weight.
    divisor: usize,
    methods: Vec<Box<dyn Method + 'a>>,
    sampler: Sampler<'a>,
}

impl<'a> Part<'a> {
    fn new(pair: &'a Pair, finite: Option<&'a FinitePair>, layout: &'a Layout) -> Part<'a> {
        let mut methods: Vec<Box<dyn Method>> = vec![Box::new(shortening::Shortening::new(pair))];
        match finite {
            Some(finite) => {
                methods.push(Box::new(brouwer_zimmermann::BrouwerZimmermann::new(finite)));
                methods.push(Box::new(clusters::Clusters::new(finite)));
                methods.push(Box::new(counting::Counting::new(finite, layout)));
                methods.push(Box::new(dependences::Dependences::new(finite)));
                methods.push(Box::new(cycles::OfLightChecks::new(finite)));
            }
            None => methods.push(Box::new(supports::Supports::new(pair))),
        }
        let divisor = finite.map_or(1, |finite| finite.code.weight_divisor());
        let sampler = Sampler::new(pair, finite);
        Part { places: &pair.places, lower: divisor, divisor, methods, sampler }
    }

    /// Works until the lower bound is `target` or meets the best, and says whether it came so far
    /// with the `effort` that is left.
    fn reach(&mut self, target: usize, found: &mut Found, effort: &mut f64) -> bool {
        while self.lower < target.min(found.support.len()) {
            let upper = found.support.len();
            report_bounds(Some((target - 1, upper)));
            let mut bounds =
                Bounds { places: self.places, lower: self.lower, best: &mut found.support };
            let costs = self.methods.iter_mut().map(|method| (method.cost(&bounds), method));
            let (cost, method) = costs.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there is one");
            let is_affordable = cost.is_finite() && cost <= *effort / 8.0 || effort.is_infinite();
            let sampling = self.sampler.cost();
            let is_due = self.sampler.spent() + sampling <= cost.min(1e18) * SAMPLING_SHARE;
            let name = if sampling <= *effort && (is_due || !is_affordable) {
                *effort -= sampling;
                report(Sampler::NAME, 0, 0);
                self.sampler.sample(&mut bounds);
                Sampler::NAME
            } else if is_affordable {
                *effort -= cost.min(f64::MAX);
                report(method.name(), 0, 0);
                method.advance(&mut bounds);
                method.name()
            } else {
                return false;
            };
            let after = (bounds.lower.min(bounds.upper()), bounds.upper());
            if after != (self.lower, upper) {
                found.note(name);
            }
            self.lower = after.0.next_multiple_of(self.divisor);
        }
        true
    }
}

impl Found {
    fn note(&mut self, method: &'static str) {
        if !self.methods.contains(&method) {
            self.methods.push(method);
        }
    }
}

/// M ⊆ K. `None` if they are equal.
pub(super) fn lightest(
    [k, m]: [&Generators; 2],
    places: &Partition,
    layout: &Layout,
    search: Search,
) -> Option<Found> {
    let mut pairs = Pair::summands([k, m], layout.checks(), places);
    let first =
        pairs.iter().map(|pair| (&pair.places, &pair.first)).min_by_key(|(_, s)| s.len())?;
    let support = first.1.iter().map(|&place| first.0.name(place)).collect();
    let mut found = Found { support, methods: Vec::new(), is_least: true };

    // On a graph the question takes polynomial time, and no other method is needed.
    pairs.retain(|pair| {
        checkpoint();
        let mut bounds = Bounds { places: &pair.places, lower: 1, best: &mut found.support };
        if bounds.upper() == 1 {
            return false;
        }
        let name = cuts::least(pair, &mut bounds).or_else(|| cycles::shortest(pair, &mut bounds));
        name.map(|name| found.note(name)).is_none()
    });
    pairs.retain(|_| found.support.len() > 1);

    let finite = Vec::from_iter(pairs.iter().map(Pair::primary_parts));
    let mut parts = Vec::new();
    for (pair, finite) in pairs.iter().zip(&finite) {
        match finite {
            Some(all) => parts.extend(all.iter().map(|one| Part::new(pair, Some(one), layout))),
            None => parts.push(Part::new(pair, None, layout)),
        }
    }
    let effort = if search == Search::Exact { f64::INFINITY } else { EFFORT / parts.len() as f64 };
    let mut parts = Vec::from_iter(parts.into_iter().map(|part| (part, effort)));
    while let Some(lower) = parts.iter().map(|(part, _)| part.lower).min() {
        parts.retain_mut(|(part, effort)| {
            let has_reached = part.reach(lower + 1, &mut found, effort);
            found.is_least &= has_reached;
            has_reached && part.lower < found.support.len()
        });
    }
    report_bounds(None);
    Some(found)
}

/// The numbers, rising, each once.
fn distinct(numbers: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut numbers = Vec::from_iter(numbers);
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}
