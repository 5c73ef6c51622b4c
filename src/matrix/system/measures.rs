//! Small answers about a system, which need no generators of its solutions.
//!
//! Below, G = (A | B) with A on the hidden columns, and t(X) is the order of the torsion of ℤⁿ / X.

use num_rational::BigRational;

use super::System;
use crate::matrix::smith::product;
use crate::matrix::subgroup::cached;
use crate::matrix::{Generators, Int, SparseMatrix, ratio};

/// Integer rows whose cokernel has the torsion of K / M.
pub(crate) struct Presentation {
    pub relations: SparseMatrix,
    /// Their rank plus this is that of M's lattice.
    pub offset: isize,
}

impl System {
    /// rank G − rank A, since dimensions add along 0 → G × kept → G → G ∘ hidden → 0.
    pub fn dim(&self) -> usize {
        *cached(&self.known.dim, || {
            let rows = self.whole().spanning_rows();
            rows.rank() - self.hidden_part(&rows).rank()
        })
    }

    /// A vector of `other` that K lacks. A vector x is in K exactly when (0, x) is in G.
    pub fn lacks(&self, other: &Generators) -> Option<SparseMatrix> {
        let placed = other.map(|rows| rows.indented(self.hidden));
        self.whole.lacks(&placed).map(|vector| self.kept_part(&vector))
    }

    /// Whether the shape alone allows K to have full dimension.
    pub fn may_be_full(&self) -> bool {
        self.whole().height() >= self.whole().width()
            || self.hidden > 0
                && self.whole().height() >= self.width()
                && self.dim() == self.width()
    }

    /// The same solutions, from independent equations.
    fn independent(&self, rows: &SparseMatrix) -> (SparseMatrix, usize) {
        let needed = self.hidden_part(rows).transpose().independent_rows();
        let place = |j: usize| match j.checked_sub(self.hidden) {
            Some(kept) => Some(needed.len() + kept),
            None => needed.binary_search(&j).ok(),
        };
        (rows.move_columns(needed.len() + self.width(), place), needed.len())
    }

    /// The volume of ℚⁿ / K, if K is a lattice of full rank. For integer rows it is t(G) / t(A),
    /// since orders multiply along 0 → ℤⁿ / K → ℤʰ⁺ⁿ / G → ℤʰ / A → 0.
    pub fn covolume(&self) -> Option<BigRational> {
        cached(&self.known.covolume, || self.find_covolume()).clone()
    }

    fn find_covolume(&self) -> Option<BigRational> {
        let integral = self.integral()?;
        let (rows, hidden) = integral.independent(&integral.whole().lattice);
        let (rows, scales) = rows.cleared();
        let outer = rows.without_unit_pivots(hidden).index()?;
        Some(ratio(&outer, &(&rows.columns(0..hidden).index()? * &product(&scales[hidden..]))))
    }

    /// For an M ⊆ K with the vector part of K, and with no rational unknown in an equation.
    ///
    /// G / K is G ∘ hidden, which has no torsion, so K / M has the torsion of G / M. If M has
    /// equations (A′ | B′), let N = ℤʰ ⊕ G. Then 0 → G / M → N / (A′ | B′) → ℤʰ / A′ → 0 is exact,
    /// and splits if t(A′) = 1. `None` if it is not, or if B′ does not lie in K.
    pub fn presentation(&self, sub: &System) -> Option<Presentation> {
        let rows = &sub.whole().lattice;
        let placed = sub.kept_part(rows).indented(self.hidden);
        let coordinates = self.whole.echelon().coordinates(&placed).ok()?;
        if sub.hidden == 0 {
            return Some(Presentation { relations: coordinates, offset: 0 });
        }
        let equations = sub.hidden_part(rows).transpose().primitive().transpose();
        let (surplus, torsion) = equations.torsion_order();
        if !torsion.is_one() {
            return None;
        }
        let all = equations.beside(&coordinates);
        let relations = all.without_unit_pivots(equations.width());
        let offset = (all.width() - relations.width()) as isize - surplus as isize;
        Some(Presentation { relations, offset })
    }

    /// The Gram determinant of K under a positive definite `form`, unless K has a vector part.
    ///
    /// For independent rows and equations it is det (B·Bᵀ A; Aᵀ 0) / t(A)², up to sign: a unimodular
    /// change of the unknowns puts the kernel of A first. Other rows lower the covolume by the index
    /// that they add to G, over the index that they add to A.
    pub fn gram_det(&self, form: Option<&SparseMatrix>) -> Option<BigRational> {
        let (bordered, index) = self.bordered_gram(form)?;
        let (numerator, denominator) = bordered.abs_det().into_raw();
        Some(ratio(&numerator.into(), &(&Int::from(denominator) * &(&index * &index))))
    }

    /// Integer rows whose cokernel is the discriminant group of K. With t(A) = 1, the change above
    /// makes the border an identity matrix, which clears all but the Gram matrix of K.
    pub fn discriminant_relations(&self, form: Option<&SparseMatrix>) -> Option<SparseMatrix> {
        let (bordered, index) = self.bordered_gram(form)?;
        (index.is_one() && bordered.is_integral()).then_some(bordered)
    }

    /// The matrix of [`System::gram_det`], and the number whose square divides out.
    fn bordered_gram(&self, form: Option<&SparseMatrix>) -> Option<(SparseMatrix, Int)> {
        let integral = self.integral()?;
        let (all, hidden) = integral.independent(&integral.whole().lattice);
        let chosen = all.independent_rows();
        let basis = all.select(chosen.iter().copied());
        let (a, b) = (basis.columns(0..hidden).cleared().0, basis.columns(hidden..basis.width()));
        let gram = form.map_or_else(|| b.clone(), |form| b.mul(form)).mul(&b.transpose());
        let border = a.transpose().move_columns(gram.width() + hidden, Some);
        let mut index = a.index()?;
        if basis.height() < all.height() {
            let whole = all.cleared().0;
            let added = |rows: &SparseMatrix| {
                let of_basis = rows.select(chosen.iter().copied()).torsion_order().1;
                of_basis.div_exact(&rows.torsion_order().1)
            };
            index *= &added(&whole).div_exact(&added(&whole.columns(0..hidden)));
        }
        Some((gram.beside(&a).stack(&border), index))
    }
}
