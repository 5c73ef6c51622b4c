//! The dual of a linkage, its parts and its measures.

use num_rational::BigRational;

use super::Linkage;
use crate::matrix::{Generators, Int, IntMatrix, Matrix, ratio};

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
        self.with_generators(self.generators().dual())
    }

    /// K^⊥: the orthogonal complement of the span.
    pub fn complement(&self) -> Linkage {
        self.with_generators(Generators::of_space(self.spanning_rows().complement()))
    }

    /// The smallest vector space that contains K.
    pub fn span(&self) -> Linkage {
        self.with_generators(Generators::of_space(self.spanning_rows()))
    }

    /// The largest vector space inside K.
    pub fn vector_part(&self) -> Linkage {
        self.with_generators(Generators::of_space(self.generators().space.clone()))
    }

    /// The number lattice L, orthogonal to the vector part V, with K = L + V.
    pub fn lattice_part(&self) -> Linkage {
        let Generators { space, lattice } = self.generators();
        self.with_generators(Generators::of_lattice(lattice.orthogonal_to(&space.rref())))
    }

    /// The dimension of the span.
    pub fn dim(&self) -> usize {
        self.spanning_rows().rref().height()
    }

    /// The rank of the lattice part.
    pub fn lattice_rank(&self) -> usize {
        self.dim() - self.vector_part().dim()
    }

    /// The Gram determinant of the lattice part: its squared covolume, and 1 at rank 0.
    pub fn det2(&self) -> BigRational {
        let Generators { space, lattice } = self.canonical();
        let gram_det = |rows: &IntMatrix| rows.mul(&rows.transpose()).abs_det();
        let all = space.clone().stack(lattice.numerators().clone());
        let scale = (0..2 * lattice.height()).fold(Int::ONE, |d, _| &d * lattice.denominator());
        ratio(&gram_det(&all), &(&gram_det(space) * &scale))
    }

    /// Whether K is a vector space.
    pub fn is_space(&self) -> bool {
        self.generators().lattice.is_zero() || self.lattice_rank() == 0
    }

    /// Whether K is a number lattice: its vector part is zero.
    pub fn is_lattice(&self) -> bool {
        Matrix::from(self.generators().space.clone()).is_zero()
    }

    /// Whether K is full-dimensional.
    pub fn is_full(&self) -> bool {
        self.dim() == self.width()
    }

    fn spanning_rows(&self) -> IntMatrix {
        let Generators { space, lattice } = self.generators();
        space.clone().stack(lattice.numerators().clone())
    }
}
