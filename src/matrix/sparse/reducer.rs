//! Reduction of one vector by pivot rows, at the cost of the rows that it meets.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem::take;
use std::ops::Range;

use super::{Builder, Row};
use crate::matrix::{Int, cells};
use crate::progress::{checkpoint, require_cells};

/// The pivot columns of an echelon form, in the order of its rows.
#[derive(Clone)]
pub(super) struct Pivots {
    pub columns: Vec<usize>,
    /// For each column, its place among those; `u32::MAX` if it has none.
    places: Vec<u32>,
    /// The first so many rows may be taken with rational factors, the others with integers.
    pub spaces: usize,
}

impl Pivots {
    pub fn new(width: usize, columns: Vec<usize>, spaces: usize) -> Pivots {
        let mut places = vec![u32::MAX; width];
        columns.iter().enumerate().for_each(|(i, &j)| places[j] = i as u32);
        Pivots { columns, places, spaces }
    }

    /// The number of the row whose pivot is in column j.
    pub fn row_of(&self, j: usize) -> Option<usize> {
        (self.places[j] != u32::MAX).then_some(self.places[j] as usize)
    }
}

/// A vector with a place for every column, to be used for many rows in turn.
pub(super) struct Reducer<'a> {
    pivots: &'a Pivots,
    numerators: Vec<Int>,
    denominator: Int,
    /// The columns that may not be zero, each once, and a mark on each of them.
    support: Vec<usize>,
    marked: Vec<bool>,
    waiting: BinaryHeap<Reverse<u32>>,
    cells: usize,
}

impl<'a> Reducer<'a> {
    pub fn new(pivots: &'a Pivots) -> Reducer<'a> {
        let width = pivots.places.len();
        Reducer {
            pivots,
            numerators: vec![Int::ZERO; width],
            denominator: Int::ONE,
            support: Vec::new(),
            marked: vec![false; width],
            waiting: BinaryHeap::new(),
            cells: 0,
        }
    }

    /// Starts from `vector` and subtracts multiples of the rows in `range`. That leaves zero on a
    /// space's pivot, and an entry in [0, pivot) on a lattice's. `record` gets each lattice row's
    /// number and multiple.
    pub fn reduce<'r>(
        &mut self,
        vector: Row,
        range: Range<usize>,
        rows: impl Fn(usize) -> Row<'r>,
        mut record: impl FnMut(usize, Int),
    ) {
        self.support
            .drain(..)
            .for_each(|j| (self.numerators[j], self.marked[j]) = (Int::ZERO, false));
        (self.denominator, self.cells) = (vector.denominator.clone(), 0);
        self.subtract(&Int::Small(-1), vector, &range);
        while let Some(Reverse(i)) = self.waiting.pop() {
            let (i, j) = (i as usize, self.pivots.columns[i as usize]);
            if self.numerators[j].is_zero() {
                continue;
            }
            checkpoint();
            let source = rows(i);
            let pivot = source.get(j).expect("a pivot is not zero");
            if i < self.pivots.spaces {
                let common = self.numerators[j].gcd(pivot);
                let factor = self.numerators[j].div_exact(&common);
                self.extend_by(&pivot.div_exact(&common));
                self.subtract(&factor, source, &range);
                continue;
            }
            let common = self.denominator.gcd(source.denominator);
            let (ours, theirs) =
                (self.denominator.div_exact(&common), source.denominator.div_exact(&common));
            let multiple = (&self.numerators[j] * &theirs).div_floor(&(pivot * &ours));
            if !multiple.is_zero() {
                self.extend_by(&theirs);
                self.subtract(&(&multiple * &ours), source, &range);
                record(i, multiple);
            }
        }
    }

    /// Multiplies the numerators and the denominator by a positive number.
    fn extend_by(&mut self, factor: &Int) {
        if factor.is_one() {
            return;
        }
        self.denominator *= factor;
        self.support.retain(|&j| {
            self.marked[j] = !self.numerators[j].is_zero();
            self.marked[j]
        });
        require_cells(self.cells + self.support.len() * (cells(factor) - 1));
        self.support.iter().for_each(|&j| self.numerators[j] *= factor);
        self.cells = self.support.iter().map(|&j| cells(&self.numerators[j]) - 1).sum();
    }

    fn subtract(&mut self, factor: &Int, source: Row, range: &Range<usize>) {
        for (j, y) in source.entries {
            let x = &mut self.numerators[*j];
            let before = cells(x);
            x.sub_mul(factor, y);
            self.cells = self.cells + cells(x) - before;
            if !self.marked[*j] {
                self.marked[*j] = true;
                self.support.push(*j);
                if range.contains(&(self.pivots.places[*j] as usize)) {
                    self.waiting.push(Reverse(self.pivots.places[*j]));
                }
            }
        }
        require_cells(self.cells);
    }

    pub fn is_zero(&self) -> bool {
        self.support.iter().all(|&j| self.numerators[j].is_zero())
    }

    /// Moves what is left of the vector into `rows`.
    pub fn push_to(&mut self, rows: &mut Builder) {
        let entries = self.support.iter().map(|&j| (j, take(&mut self.numerators[j])));
        rows.push(entries, self.denominator.clone());
    }
}
