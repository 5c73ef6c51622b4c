//! Generalized number lattices on numbered columns, as they are stored: the one type that the
//! layers above see. Their operations are in `dense_or_sparse.rs`, which picks the kernel.

use super::{DenseGenerators, Row, SparseMatrix};

/// The rational combinations of the rows of `space` plus the integer ones of `lattice`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Generators {
    /// Its entries are integers.
    pub space: SparseMatrix,
    pub lattice: SparseMatrix,
}

/// Generators that an operation has found, and whether they happen to be the canonical form.
pub(crate) struct Computed {
    pub generators: Generators,
    pub is_canonical: bool,
}

impl Generators {
    pub fn of_space(rows: &SparseMatrix) -> Generators {
        Generators { space: rows.integral(), lattice: SparseMatrix::empty(rows.width()) }
    }

    pub fn of_lattice(lattice: SparseMatrix) -> Generators {
        Generators { space: SparseMatrix::empty(lattice.width()), lattice }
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

    /// Number i of [`Generators::rows`].
    #[inline]
    pub fn row(&self, i: usize) -> Row<'_> {
        i.checked_sub(self.space.height())
            .map_or_else(|| self.space.row(i), |i| self.lattice.row(i))
    }

    /// [`Generators::rows`] as one matrix.
    pub fn spanning_rows(&self) -> SparseMatrix {
        self.space.stack(&self.lattice)
    }

    /// Applies a linear map to all the generators.
    pub fn map(&self, map: impl Fn(&SparseMatrix) -> SparseMatrix) -> Generators {
        Generators { space: map(&self.space).integral(), lattice: map(&self.lattice) }
    }

    /// Column j goes to column `places[j]` of `width`, or is dropped.
    pub fn move_columns(&self, width: usize, places: &[Option<usize>]) -> Generators {
        self.map(|rows| rows.move_columns(width, |j| places[j]))
    }

    /// Generators of the sum.
    pub fn stack(&self, other: &Generators) -> Generators {
        Generators {
            space: self.space.stack(&other.space),
            lattice: self.lattice.stack(&other.lattice),
        }
    }

    /// The number of lattice rows with one entry.
    pub fn moduli(&self) -> usize {
        self.lattice.rows().filter(|row| row.entries.len() == 1).count()
    }

    pub fn nonzeros(&self) -> usize {
        self.space.entries().len() + self.lattice.entries().len()
    }

    pub(super) fn to_dense(&self) -> DenseGenerators {
        DenseGenerators { space: self.space.numerators(), lattice: self.lattice.to_dense() }
    }
}

impl From<DenseGenerators> for Generators {
    fn from(DenseGenerators { space, lattice }: DenseGenerators) -> Generators {
        Generators { space: space.into(), lattice: lattice.into() }
    }
}

impl<T: Into<Generators>> From<T> for Computed {
    fn from(generators: T) -> Computed {
        Computed { generators: generators.into(), is_canonical: false }
    }
}

impl Computed {
    pub fn canonical(generators: Generators) -> Computed {
        Computed { generators, is_canonical: true }
    }
}
