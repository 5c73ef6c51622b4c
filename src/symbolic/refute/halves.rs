//! A linkage as plain rows, to build or to edit.

use num_rational::BigRational;

use crate::linkage::{IndexSet, Linkage, width};
use crate::matrix::{Generators, SparseMatrix};

pub(super) type Row = Vec<BigRational>;

/// The rational combinations of some rows, plus the integer combinations of others.
#[derive(Clone, Default)]
pub(super) struct Halves {
    pub space: Vec<Row>,
    pub lattice: Vec<Row>,
}

impl Halves {
    pub fn of(linkage: &Linkage) -> Halves {
        Halves {
            space: linkage.space_basis().to_vecs(),
            lattice: linkage.lattice_basis().to_vecs(),
        }
    }

    pub fn push(&mut self, row: Row, is_divisible: bool) {
        if is_divisible { &mut self.space } else { &mut self.lattice }.push(row);
    }

    pub fn map(self, mut change: impl FnMut(Row) -> Row) -> Halves {
        let [space, lattice] =
            [self.space, self.lattice].map(|rows| rows.into_iter().map(&mut change).collect());
        Halves { space, lattice }
    }

    /// The sets are in order, and as wide as each row.
    pub fn on(self, sets: &[IndexSet]) -> Linkage {
        let [space, lattice] =
            [self.space, self.lattice].map(|rows| SparseMatrix::from_rationals(width(sets), rows));
        Linkage::new(sets.to_vec(), Generators { space: space.integral(), lattice })
    }
}

pub(super) fn whole(number: i64) -> BigRational {
    BigRational::from_integer(number.into())
}

/// `sum += factor * row`.
pub(super) fn add_multiple(sum: &mut [BigRational], factor: &BigRational, row: &[BigRational]) {
    sum.iter_mut().zip(row).for_each(|(sum, entry)| *sum += factor * entry);
}

pub(super) fn dot(a: &[BigRational], b: &[BigRational]) -> BigRational {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The row that is `entry` in one column.
pub(super) fn unit(width: usize, column: usize, entry: BigRational) -> Row {
    let mut row = vec![BigRational::default(); width];
    row[column] = entry;
    row
}
