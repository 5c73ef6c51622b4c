//! The places, whose number is the weight of a vector.

use std::ops::Range;

use crate::linkage::IndexSet;
use crate::matrix::Generators;

/// What the weight of a vector counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Places {
    /// The columns where it is not zero.
    #[default]
    Columns,
    /// The sets where it is not zero: qubits with two columns each, or symbols of a larger alphabet.
    Sets,
}

/// Columns, in runs that are the places. The places are numbered from 0.
#[derive(Clone, Debug)]
pub(super) struct Partition {
    of_column: Vec<usize>,
    /// Where each place starts, and at last the width.
    starts: Vec<usize>,
    /// The number of each place in the whole code, of which this may be a summand.
    names: Vec<usize>,
}

impl Partition {
    pub fn of_sets(sets: &[IndexSet], places: Places) -> Partition {
        let by_set = sets.iter().enumerate().flat_map(|(i, set)| vec![i; set.size()]);
        match places {
            Places::Columns => Partition::new(0..by_set.count()),
            Places::Sets => Partition::new(Partition::new(by_set).of_column),
        }
    }

    /// From the name of each column's place, in rising order.
    pub fn new(names: impl IntoIterator<Item = usize>) -> Partition {
        let mut new = Partition { of_column: Vec::new(), starts: Vec::new(), names: Vec::new() };
        for name in names {
            if new.names.last() != Some(&name) {
                new.starts.push(new.of_column.len());
                new.names.push(name);
            }
            new.of_column.push(new.names.len() - 1);
        }
        new.starts.push(new.of_column.len());
        new
    }

    /// The places of some columns, which rise.
    pub fn on(&self, columns: impl IntoIterator<Item = usize>) -> Partition {
        Partition::new(columns.into_iter().map(|j| self.names[self.of(j)]))
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn width(&self) -> usize {
        self.of_column.len()
    }

    pub fn are_columns(&self) -> bool {
        self.len() == self.width()
    }

    /// The most columns of a place.
    pub fn widest(&self) -> usize {
        self.starts.windows(2).map(|run| run[1] - run[0]).max().unwrap_or(1)
    }

    #[inline]
    pub fn of(&self, column: usize) -> usize {
        self.of_column[column]
    }

    #[inline]
    pub fn columns(&self, place: usize) -> Range<usize> {
        self.starts[place]..self.starts[place + 1]
    }

    pub fn name(&self, place: usize) -> usize {
        self.names[place]
    }

    /// The places that some rising columns meet.
    pub fn meeting(&self, columns: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut places = Vec::from_iter(columns.into_iter().map(|j| self.of(j)));
        places.dedup();
        places
    }

    /// The vectors of `k` that are zero at these places, on all the columns.
    pub fn shortened(&self, k: &Generators, places: impl Iterator<Item = usize>) -> Generators {
        let (mut kept, mut hidden) = (vec![true; self.width()], 0);
        for j in places.flat_map(|place| self.columns(place)) {
            (kept[j], hidden) = (false, hidden + 1);
        }
        let mut order = Vec::from_iter(0..self.width());
        order.sort_by_key(|&j| kept[j]);
        let mut positions = vec![None; order.len()];
        order.iter().enumerate().for_each(|(position, &j)| positions[j] = Some(position));
        let rest = k.move_columns(order.len(), &positions).eliminate(hidden).generators;
        rest.map(|rows| rows.move_columns(order.len(), |j| Some(order[hidden + j])))
    }
}
