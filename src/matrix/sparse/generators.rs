//! Generalized number lattices on numbered columns, as they are stored.

use super::cutoffs::suits_dense;
use super::elimination::{Goal, Ring, eliminate};
use super::{Builder, Echelon, Entry, Row, SparseMatrix};
use crate::matrix::{Generators, Int};

/// The rational combinations of the rows of `space` plus the integer ones of `lattice`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SparseGenerators {
    /// Its entries are integers.
    pub space: SparseMatrix,
    pub lattice: SparseMatrix,
}

/// Generators that an operation has found, and whether they happen to be the canonical form.
pub(crate) struct Outcome {
    pub generators: SparseGenerators,
    pub is_canonical: bool,
}

impl SparseGenerators {
    pub fn of_space(rows: &SparseMatrix) -> SparseGenerators {
        SparseGenerators { space: rows.integral(), lattice: SparseMatrix::empty(rows.width()) }
    }

    pub fn of_lattice(lattice: SparseMatrix) -> SparseGenerators {
        SparseGenerators { space: SparseMatrix::empty(lattice.width()), lattice }
    }

    pub fn width(&self) -> usize {
        self.space.width()
    }

    /// The number of generators.
    pub fn height(&self) -> usize {
        self.space.height() + self.lattice.height()
    }

    /// The generators of the space, then those of the lattice.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        self.space.rows().chain(self.lattice.rows())
    }

    /// Number i of [`SparseGenerators::rows`].
    #[inline]
    pub fn row(&self, i: usize) -> Row<'_> {
        i.checked_sub(self.space.height())
            .map_or_else(|| self.space.row(i), |i| self.lattice.row(i))
    }

    /// [`SparseGenerators::rows`] as one matrix.
    pub fn spanning_rows(&self) -> SparseMatrix {
        self.space.stack(&self.lattice)
    }

    /// Applies a linear map to all the generators.
    pub fn map(&self, map: impl Fn(&SparseMatrix) -> SparseMatrix) -> SparseGenerators {
        SparseGenerators { space: map(&self.space).integral(), lattice: map(&self.lattice) }
    }

    /// Column j goes to column `places[j]` of `width`, or is dropped.
    pub fn move_columns(&self, width: usize, places: &[Option<usize>]) -> SparseGenerators {
        self.map(|rows| rows.move_columns(width, |j| places[j]))
    }

    /// Generators of the sum.
    pub fn stack(&self, other: &SparseGenerators) -> SparseGenerators {
        SparseGenerators {
            space: self.space.stack(&other.space),
            lattice: self.lattice.stack(&other.lattice),
        }
    }

    pub(super) fn nonzeros(&self) -> usize {
        self.space.entries().len() + self.lattice.entries().len()
    }

    /// Whether these are so few or so full that the dense kernels are the better tool.
    pub fn suits_dense(&self) -> bool {
        suits_dense(self.height(), self.width(), self.nonzeros())
    }

    pub fn to_dense(&self) -> Generators {
        Generators { space: self.space.numerators(), lattice: self.lattice.to_dense() }
    }

    /// The space in reduced row echelon form, each row scaled to coprime integers; the lattice in
    /// Hermite normal form, after the space's pivot columns are cleared from it. Equal sets have
    /// equal canonical forms.
    pub fn canonical(&self) -> SparseGenerators {
        if self.suits_dense() {
            return self.to_dense().eliminate(0).into();
        }
        let lines = Echelon::of_ordered(SparseGenerators::of_space(&self.space.rref()));
        let steps = ordered(&lines.remainders(&self.lattice), Ring::Integers);
        let steps = Echelon::of_ordered(SparseGenerators::of_lattice(steps)).reduced();
        SparseGenerators { space: lines.basis.space, lattice: steps.basis.lattice }
    }

    /// The vectors that are zero on the first `count` columns, without those columns.
    pub fn eliminate(&self, count: usize) -> Outcome {
        if self.suits_dense() {
            return Outcome {
                generators: self.to_dense().eliminate(count).into(),
                is_canonical: true,
            };
        }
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
        let shifted =
            |rows: &SparseMatrix| rows.move_columns(self.width() - count, |j| Some(j - count));
        SparseGenerators { space, lattice }.map(shifted).thinned()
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
        let (_, torsion) =
            self.space.move_columns(count, |j| (j < count).then_some(j)).smith_invariants();
        torsion.is_empty().then(|| self.space.over(|_, _| d.clone()))
    }

    /// The same set, without so many dependent generators that they would pile up along a chain.
    pub fn thinned(self) -> Outcome {
        if self.suits_dense() {
            return Outcome { generators: self.canonical(), is_canonical: true };
        }
        let generators =
            if self.height() > 4 * self.width() { Echelon::new(&self).basis } else { self };
        Outcome { generators, is_canonical: false }
    }
}

impl From<Generators> for SparseGenerators {
    fn from(Generators { space, lattice }: Generators) -> SparseGenerators {
        SparseGenerators { space: space.into(), lattice: lattice.into() }
    }
}

impl SparseMatrix {
    /// The reduced row echelon form without zero rows, each row scaled to coprime integers with
    /// a positive pivot.
    pub fn rref(&self) -> SparseMatrix {
        if self.suits_dense() {
            return self.numerators().into_rref(0).into();
        }
        let rows = ordered(self, Ring::Rationals);
        Echelon::of_ordered(SparseGenerators::of_space(&rows)).reduced().basis.space
    }

    /// Each row of a [`SparseMatrix::rref`] divided by its pivot.
    pub fn unit_pivots(&self) -> SparseMatrix {
        let mut rows = Builder::with_capacity(self.width(), self.height(), self.entries().len());
        self.rows()
            .for_each(|row| rows.push_reduced(row.entries.iter().cloned(), &row.entries[0].1));
        rows.finish()
    }

    pub fn suits_dense(&self) -> bool {
        suits_dense(self.height(), self.width(), self.entries().len())
    }

    /// The part of each row that is orthogonal to the rows of `space`.
    pub fn orthogonal_to(&self, space: &SparseMatrix) -> SparseMatrix {
        if space.is_zero() || self.is_zero() {
            return self.clone();
        }
        if space.suits_dense() && self.suits_dense() {
            // Given rows tend to be much shorter than reduced ones.
            let space = space.numerators();
            let basis = if space.has_rank(space.height()) { space } else { space.rref() };
            return self.to_dense().orthogonal_to(&basis).into();
        }
        self.projected(space, space)
    }

    /// Each row less the vector of `space` that has the same dot products with `probes`. No nonzero
    /// vector of the space is orthogonal to those, and they have its dimension.
    pub fn projected(&self, space: &SparseMatrix, probes: &SparseMatrix) -> SparseMatrix {
        // With its dot products in front of each row, those are what must be cleared.
        let (count, probes) = (probes.height(), probes.transpose());
        let [lines, rows] = [space, self].map(|rows| rows.mul(&probes).beside(rows));
        let rest = Echelon::of_space(&lines, count).0.remainders(&rows);
        rest.move_columns(self.width(), |j| j.checked_sub(count))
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
