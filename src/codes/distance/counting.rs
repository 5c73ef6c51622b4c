//! The distance from two counts along a trellis: it is the least weight at which the code has more
//! words than the subcode.

use super::{Bounds, FinitePair, Method};
use crate::codes::layout::Layout;
use crate::codes::trellis::{BY_WEIGHT, Precision, Trellis};

pub(super) struct Counting<'a> {
    pair: &'a FinitePair,
    layout: &'a Layout<'a>,
    trellises: Option<[Trellis<'a>; 2]>,
    is_done: bool,
}

impl<'a> Counting<'a> {
    pub fn new(pair: &'a FinitePair, layout: &'a Layout) -> Counting<'a> {
        Counting { pair, layout, trellises: None, is_done: false }
    }

    fn precision(&self, bounds: &Bounds) -> Precision {
        Precision::of(&self.pair.code, bounds.upper() - 1)
    }
}

impl Method for Counting<'_> {
    fn name(&self) -> &'static str {
        "counting along a trellis"
    }

    fn cost(&self, bounds: &Bounds) -> f64 {
        match &self.trellises {
            _ if self.is_done => f64::INFINITY,
            // It ends the search, where the other methods gain one unit.
            Some(both) => {
                both.iter().map(|one| one.cost(self.precision(bounds))).sum::<f64>() / 4.0
            }
            None => Layout::cost(&self.pair.code),
        }
    }

    fn advance(&mut self, bounds: &mut Bounds) {
        let Some(both) = &self.trellises else {
            let FinitePair { code, subcode, .. } = self.pair;
            let outer = self.layout.trellis(code, 50.0);
            let inner = Trellis::new(subcode, outer.order.clone());
            self.trellises = Some([outer, inner]);
            return;
        };
        let precision = self.precision(bounds);
        let [all, inside] = both.each_ref().map(|trellis| trellis.sum(precision, |_| BY_WEIGHT));
        bounds.raise(all.iter().zip(&inside).take_while(|(a, b)| a == b).count());
        self.is_done = true;
    }
}
