//! Counts of vectors by squared length.

use std::collections::BTreeMap;

use num_traits::ToPrimitive;

use super::classes::{self, Series};
use super::summands;
use crate::geometry::lattice::Lattice;
use crate::matrix::{Int, cells};
use crate::progress::{checkpoint, require_cells};

/// An enumeration of fewer nodes than this is over before another method would pay.
const FEW_NODES: f64 = 4e6;
/// One of this many would take days.
const HOPELESS: f64 = 1e14;

/// The theta series of an orthogonal sum, which is the product of those of its `parts`. It is in a
/// `unit` that divides theirs, and goes up to `bound`, which is not negative.
pub(super) fn series(parts: &[Lattice], unit: &Int, bound: &Int) -> Series {
    let factor = |part: &Lattice| {
        let ratio = part.unit.div_exact(unit);
        let own = bound.div_floor(&ratio);
        let series = count(&part.prepared(&own), &own);
        series.into_iter().map(|(norm, count)| (&norm * &ratio, count)).collect()
    };
    let split = |part: Lattice| {
        let own = (bound * unit).div_floor(&part.unit);
        // The search for summands goes to a quarter of the basis's squared lengths.
        let pays = part.norms().all(|norm| *norm <= &own + &own)
            && part.node_counts(&own).sum::<f64>() > 16.0 * FEW_NODES;
        if pays { summands::of(&part) } else { vec![part] }
    };
    let parts: Vec<_> = parts.iter().cloned().flat_map(split).collect();
    let product = parts.iter().map(factor).reduce(|a, b| multiply(&a, &b, bound));
    product.unwrap_or_else(|| vec![(Int::ZERO, Int::ONE)])
}

/// The number of shortest nonzero vectors. Each lies in one orthogonal summand.
pub(super) fn kissing(parts: &[Lattice]) -> Option<Int> {
    let least = |part: &Lattice| part.norms().min().map(|norm| norm * &part.unit);
    let bound = parts.iter().filter_map(least).min()?;
    let parts: Vec<_> = parts.iter().map(|p| p.prepared(&bound.div_floor(&p.unit))).collect();
    let bound = parts.iter().filter_map(least).fold(bound, Int::min);
    let mut shortest = Tally::new(0);
    for part in &parts {
        if let Some((norm, count)) = count(part, &bound.div_floor(&part.unit)).get(1) {
            shortest.add(norm * &part.unit, count);
        }
    }
    shortest.into_series().into_iter().next().map(|(_, count)| count)
}

/// The series of one lattice: by classes if there prove to be few, and else vector by vector.
fn count(lattice: &Lattice, bound: &Int) -> Series {
    let nodes: f64 = lattice.node_counts(bound).sum();
    if nodes > HOPELESS {
        // Only the classes can end, and they keep a count for every length up to the bound.
        require_cells(bound.big().to_usize().unwrap_or(usize::MAX).saturating_mul(4));
    }
    let merged = || classes::series(&lattice.gram, bound, nodes);
    (nodes > FEW_NODES).then(merged).flatten().unwrap_or_else(|| enumerate(lattice, bound))
}

pub(super) fn enumerate(lattice: &Lattice, bound: &Int) -> Series {
    let (two, mut total) = (2i64.into(), Tally::new(1 << 20));
    total.add(Int::ZERO, &Int::ONE);
    let start = || Tally::new(1 << 20);
    for part in lattice.visit_short_vectors(bound, start, |part, _, _, norm| part.add(norm, &two)) {
        part.into_series().into_iter().for_each(|(norm, count)| total.add(norm, &count));
    }
    total.into_series()
}

fn multiply(a: &Series, b: &Series, bound: &Int) -> Series {
    let pairs = a.len().saturating_mul(b.len());
    let mut product = Tally::new(16 * (a.len() + b.len()) + pairs.min(1 << 22));
    for (first, count) in a {
        checkpoint();
        let room = bound - first;
        for (second, other) in b.iter().take_while(|(norm, _)| *norm <= room) {
            product.add(first + second, &(count * other));
        }
    }
    product.into_series()
}

/// A series that is being added up: a table for the small squared lengths, and a map for the rest.
struct Tally {
    small: Vec<Int>,
    threshold: usize,
    large: BTreeMap<Int, Int>,
}

impl Tally {
    fn new(threshold: usize) -> Tally {
        Tally { small: Vec::new(), threshold, large: BTreeMap::new() }
    }

    #[inline]
    fn add(&mut self, norm: Int, count: &Int) {
        let entry = match norm {
            Int::Small(norm) if (norm as u64) < self.threshold as u64 => {
                if norm as usize >= self.small.len() {
                    self.small.resize(norm as usize + 1, Int::ZERO);
                }
                &mut self.small[norm as usize]
            }
            _ => {
                // A term ends as a list of two fractions, which takes the room of several cells.
                require_cells((7 + cells(&norm)) * self.large.len());
                self.large.entry(norm).or_insert(Int::ZERO)
            }
        };
        *entry = &*entry + count;
    }

    fn into_series(self) -> Series {
        let small = (0i64..).map(Int::from).zip(self.small);
        small.filter(|(_, count)| !count.is_zero()).chain(self.large).collect()
    }
}
