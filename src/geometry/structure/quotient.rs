//! The group K/M: its order, its torsion, and a basis that shows them.

use num_bigint::BigInt;

use super::adapted_basis::adapted_basis;
use crate::linkage::{Error, Linkage, Result, Rows, require_same};
use crate::matrix::{Generators, Matrix, SparseMatrix};

impl Linkage {
    /// The index [K : M] of `sub` in this linkage: the order of the group K/M.
    ///
    /// # Errors
    /// Unless M ⊆ K, on the same sets, and the index is finite.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows};
    ///
    /// let s = [IndexSet::new("S", 2)];
    /// let m = Linkage::lattice(&Rows::from_integers(&s, [[2, 4], [6, 6]])?);
    /// assert_eq!(Linkage::integers(&s)?.index(&m)?, 12.into());
    /// assert_eq!(Linkage::integers(&s)?.invariants(&m)?, [2.into(), 6.into()]);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn index(&self, sub: &Linkage) -> Result<BigInt> {
        let index = self.relations(sub, INFINITE)?.index();
        index.map(BigInt::from).ok_or_else(|| self.infinite_index(sub))
    }

    /// The Smith invariants above 1 of `sub` in this linkage: the d₁ | d₂ | … with
    /// K/M ≅ ℤ/d₁ ⊕ ℤ/d₂ ⊕ ….
    ///
    /// # Errors
    /// Unless M ⊆ K, on the same sets, and the index is finite.
    pub fn invariants(&self, sub: &Linkage) -> Result<Vec<BigInt>> {
        let relations = self.relations(sub, INFINITE)?;
        let (rank, invariants) = relations.smith_invariants();
        if rank < relations.width() {
            return Err(self.infinite_index(sub));
        }
        Ok(invariants.into_iter().map(BigInt::from).collect())
    }

    /// The Smith invariants above 1 of `sub` in this linkage, at any index: the torsion of K/M.
    ///
    /// # Errors
    /// Unless M ⊆ K, on the same sets and with the same vector part.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows};
    ///
    /// let s = [IndexSet::new("S", 2)];
    /// let m = Linkage::lattice(&Rows::from_integers(&s, [[6, 9]])?);
    /// assert_eq!(Linkage::integers(&s)?.torsion(&m)?, [3.into()]);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn torsion(&self, sub: &Linkage) -> Result<Vec<BigInt>> {
        let (_, invariants) = self.relations(sub, UNLIKE)?.smith_invariants();
        Ok(invariants.into_iter().map(BigInt::from).collect())
    }

    /// A basis of the lattice of [`Linkage::lattice_basis`] whose first rows, times the Smith
    /// invariants of `sub` (1s included, rising), are a basis of that of `sub`.
    ///
    /// # Errors
    /// Unless M ⊆ K, on the same sets and with the same vector part.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows};
    ///
    /// let s = [IndexSet::new("S", 2)];
    /// let (k, m) = (Linkage::integers(&s)?, Rows::from_integers(&s, [[6, 9]])?);
    /// let basis = k.smith_basis(&Linkage::lattice(&m))?;
    /// assert_eq!(basis.row(0), Some(Rows::from_integers(&s, [[2, 3]])?));
    /// assert_eq!(Linkage::lattice(&basis), k);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn smith_basis(&self, sub: &Linkage) -> Result<Rows> {
        // Canonical forms make the choice depend on K and M alone.
        let (outer, inner) = (self.settled(), sub.settled());
        let relations = outer.relations(&inner, UNLIKE)?;
        let (basis, denominator) = outer.generators().lattice.to_dense().into_parts();
        let adapted = adapted_basis(relations.numerators(), basis);
        Ok(self.rows_of(Matrix::new(adapted, denominator).into()))
    }

    /// The integer vectors in the span.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows};
    ///
    /// let s = [IndexSet::new("S", 2)];
    /// let l = Linkage::lattice(&Rows::from_integers(&s, [[6, 9]])?);
    /// assert_eq!(l.saturate().basis()?, Rows::from_integers(&s, [[2, 3]])?);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn saturate(&self) -> Linkage {
        let integers = Generators::of_lattice(SparseMatrix::identity(self.width()));
        self.span().intersection(&self.with_generators(integers))
    }

    /// The generators of `sub` in terms of this linkage's echelon basis: integer rows that present
    /// the group K/M. `lines` is the message if K has a line that M lacks.
    fn relations(&self, sub: &Linkage, lines: &str) -> Result<SparseMatrix> {
        require_same(self.sets(), sub.sets())?;
        let relations = self.subgroup().coordinates(sub.subgroup());
        let Some(relations) =
            relations.filter(|_| self.lacks(&sub.vector_part()).is_ok_and(|w| w.is_none()))
        else {
            return Err(not_contained(self.lacks(sub)?));
        };
        if !self.is_lattice() && sub.vector_part().dim() < self.echelon().basis.space.height() {
            let help = "K contains the whole line through the witness, and M does not";
            return Err(Error::precondition(lines, help, sub.lacks(&self.vector_part())?));
        }
        Ok(relations)
    }

    fn infinite_index(&self, sub: &Linkage) -> Error {
        let help = "the witness is in K, and no nonzero multiple of it is in M";
        Error::precondition(INFINITE, help, sub.span().lacks(self).ok().flatten())
    }
}

/// The refusal of a quotient K / M.
pub(crate) fn not_contained(witness: Option<Rows>) -> Error {
    let help = match witness {
        Some(_) => "the witness is in M and not in K; the larger linkage comes first",
        None => "the larger linkage comes first",
    };
    Error::precondition(NOT_CONTAINED, help, witness)
}

pub(crate) const NOT_CONTAINED: &str = "M is not contained in K";
pub(crate) const INFINITE: &str = "M has infinite index in K";
pub(crate) const UNLIKE: &str = "K and M have different vector parts";
