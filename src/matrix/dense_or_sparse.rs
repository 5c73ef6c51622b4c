//! The operations that have both a dense and a sparse kernel, and the choice between the two.
//!
//! Nothing else chooses, but that sparse elimination hands over its own blocks once they fill.

use num_rational::BigRational;

use super::cutoffs::{FEW_ROWS, suits_complement, suits_dense, suits_dense_product};
use super::smith::product;
use super::sparse::{coordinates_by_hermite_form, normals};
use super::{Computed, Echelon, Generators, SparseMatrix, ratio};
use crate::progress::cell_limit;

impl Generators {
    /// Whether these are so few or so full that the canonical form costs no more than any other.
    pub fn is_dense(&self) -> bool {
        suits_dense(self.height(), self.width(), self.nonzeros())
    }

    /// The space in reduced row echelon form, each row scaled to coprime integers; the lattice in
    /// Hermite normal form, after the space's pivot columns are cleared from it. Equal sets have
    /// equal canonical forms.
    pub fn canonical(&self) -> Generators {
        if self.is_dense() { self.to_dense().eliminate(0).into() } else { self.sparse_canonical() }
    }

    /// The vectors that are zero on the first `count` columns, without those columns.
    pub fn eliminate(&self, count: usize) -> Computed {
        match self.is_dense() {
            true => Computed::canonical(self.to_dense().eliminate(count).into()),
            false => self.sparse_eliminate(count).thinned(),
        }
    }

    /// [`Generators::eliminate`] for the sum with `head`, by back-substitution where that is the
    /// cheaper. It may give `None` unless, on the first `count` columns, `self` contains `head`.
    pub fn transport(&self, head: &Generators, count: usize) -> Option<Computed> {
        if !suits_dense(
            self.height() + head.height(),
            self.width(),
            self.nonzeros() + head.nonzeros(),
        ) {
            return Some(self.stack(head).eliminate(count));
        }
        let lifts = self.canonical().transported(head, count)?;
        // Lifts can be dependent, and would then pile up along a chain.
        Some(if lifts.height() > lifts.width() {
            Computed::canonical(lifts.canonical())
        } else {
            lifts.into()
        })
    }

    /// The same set, without so many dependent generators that they would pile up along a chain.
    pub fn thinned(self) -> Computed {
        match self.is_dense() {
            true => Computed::canonical(self.canonical()),
            false if self.height() > 4 * self.width() => Echelon::new(&self).basis.into(),
            false => self.into(),
        }
    }

    /// A basis of the dual, which is a lattice because these generators have full dimension.
    pub(super) fn dual_basis(&self) -> SparseMatrix {
        if self.is_dense() { self.to_dense().dual_basis().into() } else { self.sparse_dual_basis() }
    }
}

impl SparseMatrix {
    fn is_dense(&self) -> bool {
        suits_dense(self.height(), self.width(), self.entries().len())
    }

    pub fn mul(&self, other: &SparseMatrix) -> SparseMatrix {
        let is_full = |rows: &SparseMatrix| {
            suits_dense_product(rows.height(), rows.width(), rows.entries().len())
                && rows.is_integral()
        };
        let fits = || self.height().saturating_mul(other.width()) <= cell_limit();
        match is_full(self) && is_full(other) && fits() {
            true => self.numerators().mul(&other.numerators()).into(),
            false => self.sparse_mul(other),
        }
    }

    /// The reduced row echelon form without zero rows, each row scaled to coprime integers with
    /// a positive pivot.
    pub fn rref(&self) -> SparseMatrix {
        if self.is_dense() { self.numerators().rref().into() } else { self.sparse_rref() }
    }

    /// The determinant of a square matrix. Its sign is read modulo an odd prime that does not divide it.
    pub fn det(&self) -> BigRational {
        let rows = self.integral();
        let Some(size) = rows.index() else { return BigRational::default() };
        let sparsely = || (!self.is_dense()).then(|| rows.determinant_residue()).flatten();
        let (residue, prime) =
            sparsely().unwrap_or_else(|| rows.numerators().determinant_residue());
        let is_positive = size.div_mod_floor(&prime).1 == residue;
        let scale = product(&Vec::from_iter(self.rows().map(|row| row.denominator.clone())));
        ratio(&if is_positive { size } else { -&size }, &scale)
    }

    /// The space of the vectors that are orthogonal to every row.
    pub fn complement(&self) -> Computed {
        let generators = Generators::of_space(&self.normals().0);
        Computed { generators, is_canonical: self.is_dense() }
    }

    /// A basis of the complement, and columns on which the rows span everything.
    pub(super) fn normals(&self) -> (SparseMatrix, Vec<usize>) {
        normals(self, self.is_dense())
    }

    /// For each row, some integers that combine `rows` to it; and the relations among `rows`.
    /// Fails with the number of the first row that is not in their lattice.
    pub fn integer_coordinates(&self, rows: &SparseMatrix) -> Result<[SparseMatrix; 2], usize> {
        if rows.height() > FEW_ROWS && rows.is_dense() {
            return coordinates_by_hermite_form(rows, self);
        }
        let tagged = Generators::of_lattice(rows.beside(&SparseMatrix::identity(rows.height())));
        tagged.lifts(self).map(|(solved, relations)| [solved, relations.lattice])
    }

    /// Each row less the vector of `space` that has the same dot products with `probes`. No nonzero
    /// vector of the space is orthogonal to those, and they have its dimension.
    pub fn projected(&self, space: &SparseMatrix, probes: &SparseMatrix) -> SparseMatrix {
        if space.is_zero() || self.is_zero() {
            return self.clone();
        }
        let starts = space.rows().map(|row| row.columns().next());
        if starts.is_sorted_by(|a, b| a.is_some() && a < b)
            && suits_complement(space.height(), space.width(), space.entries().len())
        {
            // The complements have the smaller Gram matrix, and their projection is the other part.
            return self.sub(&self.projected_by_gram(&probes.normals().0, &space.normals().0));
        }
        self.projected_by_gram(space, probes)
    }

    /// One nonzero vector of the complement, if it has any.
    pub fn normal(&self) -> Option<SparseMatrix> {
        if !self.is_dense() || self.width() > 2 * self.height() {
            return self.sparse_normal();
        }
        let (all, _) = self.normals();
        (all.height() > 0).then(|| all.select([0]))
    }
}
