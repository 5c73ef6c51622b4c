//! Ranks, determinants and Smith invariants: small answers, for which no pivot row is kept.

use num_rational::BigRational;

use super::elimination::{Eliminated, column_scales, eliminate, scaled};
use super::goal::{Goal, Ring};
use super::{Builder, Entry, Row, SparseMatrix};
use crate::matrix::modular::rank_of_parities;
use crate::matrix::smith::{divisibility_chain, product};
use crate::matrix::{Int, ratio};

impl SparseMatrix {
    /// Eliminates this matrix or its transpose, whichever has the shorter rows.
    fn measure(&self, ring: Ring, goal: Goal) -> Eliminated {
        let tall = self.tall();
        eliminate(&tall, tall.width(), ring, goal)
    }

    fn tall(&self) -> SparseMatrix {
        if self.height() < self.width() { self.integral().transpose() } else { self.clone() }
    }

    pub fn rank(&self) -> usize {
        let rows = self.tall().primitive();
        let most = rows.width();
        // With signs alone, exact elimination costs no more than this test.
        if rows.entries().iter().any(|(_, x)| x.bits() > 1) && rows.residue_rank() == most {
            return most;
        }
        rows.measure(Ring::Rationals, Goal::Rank).rank
    }

    /// A lower bound on the rank, which is hardly ever less.
    fn residue_rank(&self) -> usize {
        self.measure(Ring::Residues, Goal::Rank).rank
    }

    /// The rank of integer rows, and their Smith invariants above 1, each dividing the next.
    pub fn smith_invariants(&self) -> (usize, Vec<Int>) {
        let found = self.measure(Ring::Integers, Goal::Cyclic);
        let chain = divisibility_chain(found.orders.into_iter().map(|d| (d, Vec::new())).collect());
        (found.rank, chain.into_iter().map(|(d, _)| d).filter(|d| !d.is_one()).collect())
    }

    /// The rank of integer rows, and their index among the integer vectors in their span.
    pub fn torsion_order(&self) -> (usize, Int) {
        let found = self.measure(Ring::Integers, Goal::Cyclic);
        (found.rank, product(&found.orders))
    }

    /// Some rows, in order, that are a basis of the span.
    pub(in crate::matrix) fn independent_rows(&self) -> Vec<usize> {
        if self.rank() == self.height() {
            return Vec::from_iter(0..self.height());
        }
        let columns = self.integral().transpose();
        let mut rows = eliminate(&columns, columns.width(), Ring::Rationals, Goal::Echelon).pivots;
        rows.sort_unstable();
        rows
    }

    /// Integer rows, which are these with each column multiplied by its scale; and the scales.
    pub(in crate::matrix) fn cleared(&self) -> (SparseMatrix, Vec<Int>) {
        if self.is_integral() {
            return (self.clone(), vec![Int::ONE; self.width()]);
        }
        let (scales, mut rows) = (column_scales(self), Builder::new(self.width()));
        for row in self.rows() {
            let entry = |(j, x): &Entry| (*j, scaled(x, &scales[*j], row.denominator));
            rows.push(row.entries.iter().map(entry), Int::ONE);
        }
        (rows.finish(), scales)
    }

    /// The index in ℤⁿ of the lattice of integer rows, unless it is infinite.
    pub fn index(&self) -> Option<Int> {
        let found = eliminate(self, self.width(), Ring::Integers, Goal::Index);
        (found.rank == self.width()).then(|| product(&found.orders))
    }

    /// The absolute value of the determinant of a square matrix.
    pub fn abs_det(&self) -> BigRational {
        let scale = product(&Vec::from_iter(self.rows().map(|row| row.denominator.clone())));
        ratio(&self.integral().index().unwrap_or_default(), &scale)
    }

    /// The determinant of the matrix of dot products of the rows.
    pub fn gram_det(&self) -> BigRational {
        if self.height() == self.width() {
            return self.abs_det().pow(2);
        }
        let rows = self.integral();
        let scale = product(&Vec::from_iter(self.rows().map(|row| row.denominator.clone())));
        ratio(&rows.mul(&rows.transpose()).index().unwrap_or_default(), &(&scale * &scale))
    }
}

/// A quick test that `rows` have at least this `rank` on the columns that have one of the `width`
/// `places`. It never errs when it says so, and hardly ever when it does not.
pub(crate) fn has_rank_on<'a>(
    rows: impl Iterator<Item = Row<'a>> + Clone,
    places: &[Option<usize>],
    width: usize,
    rank: usize,
) -> bool {
    if rank > width.min(rows.clone().count()) {
        return false;
    }
    let placed = |row: Row<'a>| row.entries.iter().filter_map(|(j, x)| Some((places[*j]?, x)));
    let parities = |row| placed(row).fold(0, |bits, (j, x)| bits | (x.window(0) & 1) << j);
    if width <= 64 && rank_of_parities(rows.clone().map(parities)) >= rank {
        return true;
    }
    let part = rows.map(|row| placed(row).map(|(j, x)| (j, x.clone())));
    SparseMatrix::from_integers(width, part).residue_rank() >= rank
}
