//! An order of the places in which the trellis is narrow.

use std::sync::OnceLock;

use super::places::Partition;
use super::residues::Code;
use super::trellis::Trellis;
use crate::matrix::{Generators, System, Word, cached};
use crate::plan::narrow_order;

/// How a code was written. Its generators may be dense where this is sparse.
pub(super) struct Layout<'a> {
    system: Option<&'a System>,
    places: &'a Partition,
    /// The position of each place, in a narrow order of the system.
    positions: OnceLock<Vec<usize>>,
}

impl<'a> Layout<'a> {
    pub fn new(system: Option<&'a System>, places: &'a Partition) -> Layout<'a> {
        Layout { system, places, positions: OnceLock::new() }
    }

    /// Generators of the dual under the usual dot product, if the code was given by them.
    pub fn checks(&self) -> Option<Generators> {
        self.system?.dual().simplified().explicit().cloned()
    }

    /// The places of a summand, in the order of the whole system. Its equations take part as places.
    fn order(&self, summand: &Partition) -> Option<Vec<usize>> {
        let system = self.system.filter(|system| system.equations() > 0)?;
        let positions = cached(&self.positions, || {
            let (hidden, count) = (system.equations(), self.places.len());
            let vertex = |j: usize| j.checked_sub(hidden).map_or(count + j, |j| self.places.of(j));
            let rows = system.whole().rows().map(|row| row.columns().map(vertex).collect());
            let mut positions = vec![0; count + hidden];
            let order = narrow_order(count + hidden, rows.collect());
            order.into_iter().enumerate().for_each(|(position, i)| positions[i] = position);
            positions
        });
        let mut order = Vec::from_iter(0..summand.len());
        order.sort_by_key(|&place| positions[summand.name(place)]);
        Some(order)
    }

    /// Roughly the nanoseconds that [`Layout::trellis`] may take.
    pub fn cost(code: &Code) -> f64 {
        3.0 * code.lightening_cost() + 1e5 * code.places.len() as f64
    }

    /// The narrowest trellis of a few. More are tried only while the best would cost more than the
    /// search, at so many nanoseconds for a `branch`.
    pub fn trellis<'c>(&self, code: &'c Code, branch: f64) -> Trellis<'c> {
        let count = code.places.len();
        let by_rows = |rows: &[Word]| {
            Some(narrow_order(count, rows.iter().map(|row| code.places_of(row)).collect()))
        };
        let orders: [&dyn Fn() -> Option<Vec<usize>>; 4] = [
            &|| by_rows(&code.generators),
            &|| self.order(&code.places),
            &|| by_rows(&code.light_generators()),
            // A code of low rate has many checks, which are slow to lighten.
            &|| {
                by_rows(&(8 * code.basis.height() > count).then(|| code.dual())?.light_generators())
            },
        ];
        let mut best = Trellis::new(code, (0..count).collect());
        for order in orders {
            if best.branches() * branch < Layout::cost(code) {
                break;
            }
            let other = order().map(|order| Trellis::new(code, order));
            best = other.filter(|other| other.branches() < best.branches()).unwrap_or(best);
        }
        best
    }
}
