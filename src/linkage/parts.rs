//! The dual of a linkage, its parts and its measures.

use num_rational::BigRational;
use num_traits::One;

use super::Linkage;
use crate::matrix::{Generators, Int, IntMatrix, ratio};

impl Linkage {
    /// K^d: the vectors whose dot product with every vector of K is an integer.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows};
    ///
    /// let s = [IndexSet::new("S", 2)];
    /// let k = Linkage::lattice(&Rows::from_integers(&s, [[1, 1]])?);
    /// assert_eq!((k.dual().dim(), k.dual().lattice_rank()), (2, 1));
    /// assert_eq!(k.dual().dual(), k);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn dual(&self) -> Linkage {
        self.with_generators(self.lowered().generators().dual())
    }

    /// K^⊥: the orthogonal complement of the span.
    pub fn complement(&self) -> Linkage {
        let complement = self.lowered().generators().spanning_rows().complement();
        Linkage::from_canonical(self.sets().to_vec(), Generators::of_space(complement))
    }

    /// The smallest vector space that contains K.
    pub fn span(&self) -> Linkage {
        self.with_generators(Generators::of_space(self.generators().spanning_rows()))
    }

    /// The largest vector space inside K.
    pub fn vector_part(&self) -> Linkage {
        self.with_generators(Generators::of_space(self.generators().space.clone()))
    }

    /// The number lattice L, orthogonal to the vector part V, with K = L + V.
    pub fn lattice_part(&self) -> Linkage {
        if self.has_form() {
            return self.lattice_part_under_form();
        }
        let Generators { space, lattice } = self.generators();
        // Given rows tend to be much shorter than reduced ones.
        let basis = if space.has_rank(space.height()) { space } else { &space.rref() };
        self.with_generators(Generators::of_lattice(lattice.orthogonal_to(basis)))
    }

    /// The dimension of the span.
    pub fn dim(&self) -> usize {
        self.generators().spanning_rows().rank()
    }

    /// The rank of the lattice part.
    pub fn lattice_rank(&self) -> usize {
        self.dim() - self.generators().space.rank()
    }

    /// The Gram determinant of the lattice part: its squared covolume, and 1 at rank 0.
    pub fn det2(&self) -> BigRational {
        if self.has_form() {
            return self.det2_under_form();
        }
        let given = self.generators();
        let independent = given.spanning_rows().has_rank(given.height());
        let basis = if independent { given } else { self.canonical() };
        let Generators { space, lattice } = basis;
        if lattice.height() == 0 {
            return BigRational::one();
        }
        let scale = (0..2 * lattice.height()).fold(Int::ONE, |d, _| &d * lattice.denominator());
        ratio(&gram_det(&basis.spanning_rows()), &(&gram_det(space) * &scale))
    }

    /// Whether K is a vector space.
    pub fn is_space(&self) -> bool {
        self.generators().lattice.is_zero() || self.lattice_rank() == 0
    }

    /// Whether K is a number lattice: its vector part is zero.
    pub fn is_lattice(&self) -> bool {
        self.generators().space.is_zero()
    }

    /// Whether K is full-dimensional.
    pub fn is_full(&self) -> bool {
        self.dim() == self.width()
    }
}

/// The determinant of the matrix of dot products of `rows`.
fn gram_det(rows: &IntMatrix) -> Int {
    if rows.height() == rows.width() {
        let determinant = rows.abs_det();
        return &determinant * &determinant;
    }
    rows.mul(&rows.transpose()).abs_det()
}
