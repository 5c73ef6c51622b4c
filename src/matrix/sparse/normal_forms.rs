//! Canonical forms and kernels by sparse elimination.

use super::elimination::eliminate;
use super::goal::{Goal, Ring};
use super::{Builder, Echelon, Entry, Row, SparseMatrix};
use crate::matrix::{Generators, Int};

impl Generators {
    pub(in crate::matrix) fn sparse_canonical(&self) -> Generators {
        let lines = Echelon::of_ordered(Generators::of_space(&self.space.rref()));
        let steps = ordered(&lines.remainders(&self.lattice), Ring::Integers);
        let steps = Echelon::of_ordered(Generators::of_lattice(steps)).reduced();
        Generators { space: lines.basis.space, lattice: steps.basis.lattice }
    }

    pub(in crate::matrix) fn sparse_eliminate(&self, count: usize) -> Generators {
        let kernel = |rows: &SparseMatrix, ring| eliminate(rows, count, ring, Goal::Kernel).rest;
        let (space, lattice) = if self.lattice.is_zero() {
            (kernel(&self.space, Ring::Rationals), SparseMatrix::empty(self.width()))
        } else if let Some(steps) = self.space_as_lattice(count) {
            (
                kernel(&self.space, Ring::Rationals),
                kernel(&steps.stack(&self.lattice), Ring::Integers),
            )
        } else {
            let (lines, space) = Echelon::of_space(&self.space, count);
            let steps = lines.remainders(&self.lattice);
            drop(lines);
            (space, kernel(&steps, Ring::Integers))
        };
        Generators { space, lattice }.map(|rows| rows.columns(count..self.width()))
    }

    /// Lattice rows that can cancel, on the first `count` columns, all that the space can.
    ///
    /// Let the lattice lie in ℤⁿ/d. If the space's rows have no torsion on those columns, as with a
    /// graph, their multiples by ℤ/d reach all of the space's vectors in ℤⁿ/d. Clearing the space's
    /// pivots instead would turn each lattice row into a whole cut of the graph.
    fn space_as_lattice(&self, count: usize) -> Option<SparseMatrix> {
        let is_sign = |(j, x): &Entry| *j >= count || x.bits() == 1;
        if 4 * self.lattice.height() < self.space.height()
            || !self.space.entries().iter().all(is_sign)
        {
            return None;
        }
        let lcm = |d: Int, row: Row| Some(d.lcm(row.denominator)).filter(|d| d.bits() < 64);
        let d = self.lattice.rows().try_fold(Int::ONE, lcm)?;
        let (_, torsion) = self.space.columns(0..count).smith_invariants();
        torsion.is_empty().then(|| self.space.over(|_, _| d.clone()))
    }
}

impl SparseMatrix {
    pub(in crate::matrix) fn sparse_rref(&self) -> SparseMatrix {
        let rows = ordered(self, Ring::Rationals);
        Echelon::of_ordered(Generators::of_space(&rows)).reduced().basis.space
    }

    /// Each row of a [`SparseMatrix::rref`] divided by its pivot.
    pub fn unit_pivots(&self) -> SparseMatrix {
        let mut rows = Builder::with_capacity(self.width(), self.height(), self.entries().len());
        self.rows()
            .for_each(|row| rows.push_reduced(row.entries.iter().cloned(), &row.entries[0].1));
        rows.finish()
    }

    /// Whether every entry is an integer.
    pub fn is_integral(&self) -> bool {
        self.rows().map(|row| row.denominator).all(Int::is_one)
    }
}

/// An echelon form in the columns' own order, not reduced.
fn ordered(matrix: &SparseMatrix, ring: Ring) -> SparseMatrix {
    let found = eliminate(matrix, matrix.width(), ring, Goal::Ordered);
    let mut order = Vec::from_iter(0..found.pivots.len());
    order.sort_unstable_by_key(|&i| found.pivots[i]);
    found.pivot_rows.select(order)
}
