//! Echelon forms with the columns in any order: enough for membership, coordinates and ranks.

use super::elimination::eliminate;
use super::goal::{Goal, Ring};
use super::reducer::{Pivots, Reducer};
use super::{Builder, SparseMatrix};
use crate::matrix::{Generators, Int};

/// Independent generators, those of the space first. Each is positive in a column of its own, its
/// pivot, where all later ones are zero.
pub(crate) struct Echelon {
    pub basis: Generators,
    pub(super) pivots: Pivots,
}

impl Echelon {
    /// The columns are taken in an order that limits fill.
    pub fn new(given: &Generators) -> Echelon {
        let width = given.width();
        let (lines, _) = Echelon::of_space(&given.space, width);
        let steps = lines.remainders(&given.lattice);
        let steps = eliminate(&steps, width, Ring::Integers, Goal::Echelon);
        let basis = Generators { space: lines.basis.space, lattice: steps.pivot_rows };
        Echelon::with_pivots(basis, [lines.pivots.columns, steps.pivots].concat())
    }

    /// Each row's pivot is its first entry, as in a canonical form.
    pub fn of_ordered(basis: Generators) -> Echelon {
        let pivots = basis.rows().map(|row| row.entries[0].0).collect();
        Echelon::with_pivots(basis, pivots)
    }

    /// The part of a space that has pivots in the first `count` columns, and generators of its
    /// vectors that are zero there.
    pub fn of_space(rows: &SparseMatrix, count: usize) -> (Echelon, SparseMatrix) {
        let found = eliminate(rows, count, Ring::Rationals, Goal::Echelon);
        (Echelon::with_pivots(Generators::of_space(&found.pivot_rows), found.pivots), found.rest)
    }

    /// The same for a lattice.
    pub fn of_lattice(rows: &SparseMatrix, count: usize) -> (Echelon, SparseMatrix) {
        let found = eliminate(rows, count, Ring::Integers, Goal::Echelon);
        (Echelon::with_pivots(Generators::of_lattice(found.pivot_rows), found.pivots), found.rest)
    }

    pub(super) fn with_pivots(basis: Generators, columns: Vec<usize>) -> Echelon {
        Echelon { pivots: Pivots::new(basis.width(), columns, basis.space.height()), basis }
    }

    /// Each row's pivot column.
    pub fn pivots(&self) -> &[usize] {
        &self.pivots.columns
    }

    /// Each of `vectors` minus a member: zero on the space's pivots, and in [0, pivot) on the others.
    pub fn remainders(&self, vectors: &SparseMatrix) -> SparseMatrix {
        if self.basis.height() == 0 || vectors.height() == 0 {
            return vectors.clone();
        }
        // The remainder of a unit vector is a reduced pivot row. Those build on each other.
        let mut wanted = vec![false; self.basis.height()];
        let lone = vectors.rows().filter(|row| row.entries.len() == 1);
        lone.filter_map(|row| self.pivots.row_of(row.entries[0].0)).for_each(|i| wanted[i] = true);
        let reduced = wanted.contains(&true).then(|| self.reduced_where(|i| wanted[i]));
        let echelon = reduced.as_ref().unwrap_or(self);
        let (mut reducer, mut rest) = (Reducer::new(&self.pivots), Builder::new(vectors.width()));
        for row in vectors.rows() {
            reducer.reduce(row, 0..self.basis.height(), |i| echelon.basis.row(i), |_, _| {});
            reducer.push_to(&mut rest);
        }
        rest.finish()
    }

    /// The same rows, each reduced by those after it.
    pub fn reduced(&self) -> Echelon {
        self.reduced_where(|_| true)
    }

    fn reduced_where(&self, wanted: impl Fn(usize) -> bool) -> Echelon {
        let (height, spaces) = (self.basis.height(), self.pivots.spaces);
        let mut reducer = Reducer::new(&self.pivots);
        let mut half = |range: std::ops::Range<usize>| {
            let mut backwards = Builder::new(self.basis.width());
            for i in range.clone().rev() {
                if wanted(i) {
                    let later = |k: usize| backwards.row(range.end - 1 - k);
                    reducer.reduce(self.basis.row(i), i + 1..range.end, later, |_, _| {});
                    reducer.push_to(&mut backwards);
                } else {
                    backwards.push_row(self.basis.row(i));
                }
            }
            backwards.finish_reversed()
        };
        let basis =
            Generators { space: half(0..spaces).primitive(), lattice: half(spaces..height) };
        Echelon { basis, pivots: self.pivots.clone() }
    }

    /// The number of the first of `vectors` that the first `count` rows do not generate.
    fn first_left(&self, vectors: &SparseMatrix, count: usize) -> Option<usize> {
        if vectors.is_zero() {
            return None;
        }
        let mut reducer = Reducer::new(&self.pivots);
        vectors.rows().position(|row| {
            reducer.reduce(row, 0..count, |i| self.basis.row(i), |_, _| {});
            !reducer.is_zero()
        })
    }

    /// A vector of `other` that is not a member, as one row: the first such lattice generator, if
    /// there is one.
    pub fn lacks(&self, other: &Generators) -> Option<SparseMatrix> {
        let first_outside = |vectors: &SparseMatrix| self.first_left(vectors, self.basis.height());
        if let Some(i) = first_outside(&other.lattice) {
            return Some(other.lattice.select([i]));
        }
        let line = other.space.select([self.first_left(&other.space, self.pivots.spaces)?]);
        // A line outside the vector part meets the lattice in a discrete set at most.
        (1i64..)
            .map(|k| line.scaled(&Int::ONE, &k.into()))
            .find(|vector| first_outside(vector).is_some())
    }

    /// For each of `vectors`, the multiples of the lattice's rows that it is the sum of, modulo
    /// the space. Fails with the number of the first that is not a member.
    pub fn coordinates(&self, vectors: &SparseMatrix) -> Result<SparseMatrix, usize> {
        let mut reducer = Reducer::new(&self.pivots);
        let (mut all, mut multiples) = (Builder::new(self.basis.lattice.height()), Vec::new());
        for (number, row) in vectors.rows().enumerate() {
            let record = |i, multiple| multiples.push((i - self.pivots.spaces, multiple));
            reducer.reduce(row, 0..self.basis.height(), |i| self.basis.row(i), record);
            if !reducer.is_zero() {
                return Err(number);
            }
            all.push(multiples.drain(..), Int::ONE);
        }
        Ok(all.finish())
    }
}
