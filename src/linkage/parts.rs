//! The dual of a linkage, its parts and its measures.

use num_rational::BigRational;
use num_traits::{One, Zero};

use super::{Form, Linkage, Result, Sign, lowered};
use crate::matrix::{Generators, SparseMatrix};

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
        self.with_generators(self.generators().map(|rows| lowered(self.sets(), rows)).dual())
    }

    /// K^⊥: the orthogonal complement of the span.
    pub fn complement(&self) -> Linkage {
        let rows = lowered(self.sets(), &self.generators().spanning_rows());
        Linkage::new(self.sets().to_vec(), rows.complement())
    }

    /// The smallest vector space that contains K.
    pub fn span(&self) -> Linkage {
        if self.generators().lattice.height() == 0 {
            return self.clone();
        }
        self.with_generators(Generators::of_space(&self.generators().spanning_rows()))
    }

    /// The largest vector space inside K.
    pub fn vector_part(&self) -> Linkage {
        self.with_generators(Generators::of_space(&self.generators().space))
    }

    /// The number lattice L, orthogonal to the vector part V, with K = L + V.
    ///
    /// An indefinite form can be singular on V. Then there is no such lattice, and this is K ∩ V^⊥;
    /// [`Linkage::try_lattice_part`] refuses that.
    pub fn lattice_part(&self) -> Linkage {
        if self.require_projection("", "").is_err() {
            return self.intersection(&self.vector_part().complement());
        }
        let part = self.across_vector_part(&self.generators().lattice);
        self.with_generators(Generators::of_lattice(part))
    }

    /// [`Linkage::lattice_part`], under any form.
    ///
    /// # Errors
    /// If the form is singular on the vector part.
    pub fn try_lattice_part(&self) -> Result<Linkage> {
        self.require_projection("lattice_part", "the vector part").map(|()| self.lattice_part())
    }

    /// The part of each of `rows` that is orthogonal to the vector part, on which the form is not
    /// singular.
    pub(crate) fn across_vector_part(&self, rows: &SparseMatrix) -> SparseMatrix {
        let space = &self.generators().space;
        rows.projected(space, &lowered(self.sets(), space))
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
    /// It keeps its sign. Where [`Linkage::try_det2`] refuses, it is 0.
    pub fn det2(&self) -> BigRational {
        let given = self.generators();
        if self.require_projection("", "").is_err() {
            return BigRational::zero();
        } else if given.lattice.is_zero() {
            return BigRational::one();
        }
        let basis = if self.dim() == given.height() { given } else { &self.echelon().basis };
        self.gram_det(&basis.spanning_rows()) / self.gram_det(&basis.space)
    }

    /// The determinant of the matrix of dot products of `rows`, which are on this linkage's sets.
    fn gram_det(&self, rows: &SparseMatrix) -> BigRational {
        if Form::of(self.sets()).is_none() {
            return rows.gram_det();
        }
        let gram = lowered(self.sets(), rows).mul(&rows.transpose());
        if Sign::of(self.sets()) == Sign::Positive { gram.abs_det() } else { gram.det() }
    }

    /// [`Linkage::det2`], under any form.
    ///
    /// # Errors
    /// If the form is singular on the vector part.
    pub fn try_det2(&self) -> Result<BigRational> {
        self.require_projection("det2", "the vector part").map(|()| self.det2())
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
        self.generators().height() >= self.width() && self.dim() == self.width()
    }
}
