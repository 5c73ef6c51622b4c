//! Single vectors that show why a linkage is not full or not self-dual. Neither its complement nor
//! its dual is built, as those can be dense where it is sparse.

use num_traits::{One, Signed};

use crate::linkage::{Linkage, Rows, Sign, lowered};
use crate::matrix::{Int, SparseMatrix};

impl Linkage {
    /// Whether K^d = K.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage};
    ///
    /// let s = [IndexSet::new("S", 3)];
    /// assert!(Linkage::integers(&s)?.is_self_dual());
    /// assert!(!Linkage::full(&s)?.is_self_dual());
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn is_self_dual(&self) -> bool {
        if self.may_be_isotropic() {
            return self.dual() == *self;
        }
        // The vector part of K^d is orthogonal to K, so a self-dual K is a full number lattice.
        self.is_lattice()
            && self.is_full()
            && self.outside_dual().is_none()
            && self.det2().abs().is_one()
    }

    /// Whether it has a line that may be orthogonal to itself.
    fn may_be_isotropic(&self) -> bool {
        !self.is_lattice() && !Sign::of(self.sets()).is_definite()
    }

    /// A nonzero vector that is orthogonal to K, unless K is full-dimensional.
    pub(crate) fn orthogonal_vector(&self) -> Option<Rows> {
        let rows = (!self.is_full()).then(|| self.generators().spanning_rows())?;
        Some(self.rows_of(lowered(self.sets(), &rows).normal()?))
    }

    /// A vector of K that K^d does not have.
    pub(crate) fn outside_dual(&self) -> Option<Rows> {
        if self.may_be_isotropic() {
            return self.dual().lacks(self).ok()?;
        }
        let given = self.generators();
        let lowered = lowered(self.sets(), &given.lattice);
        // A vector's dot products with its own line are not all integers.
        if let Some(i) = given.space.rows().position(|row| !row.is_zero()) {
            return Some(self.rows_of(given.space.select([i])));
        }
        if given.lattice.is_integral() && lowered.is_integral() {
            return None;
        }
        // One row of the Gram matrix is kept at a time.
        let columns = lowered.transpose();
        let is_outside = |&i: &usize| !given.lattice.select([i]).mul(&columns).is_integral();
        (0..lowered.height()).find(is_outside).map(|i| self.rows_of(given.lattice.select([i])))
    }

    /// A vector of K^d that K does not have, for a K that lies in its dual.
    pub(crate) fn only_in_dual(&self) -> Option<Rows> {
        if !Sign::of(self.sets()).is_definite() {
            return self.lacks(&self.dual()).ok()?;
        } else if !self.is_full() || self.det2().abs().is_one() {
            return self.orthogonal_vector();
        }
        // Any integers are the dot products of a dual vector with a basis. K has a proper subgroup
        // of them, so each trial finds a witness at least half of the time, and a unit vector does.
        let (basis, n) = (lowered(self.sets(), &self.echelon().basis.lattice), self.width());
        let is_picked = |trial: usize, i: usize| match trial {
            ..32 => {
                i == 0
                    || (i * (2 * trial + 1)).wrapping_mul(0x9e37_79b9) >> 15 & 1 == 1 && trial > 0
            }
            _ => i == trial - 32,
        };
        (0..32 + n).find_map(|trial| {
            let product = |i| is_picked(trial, i).then_some((0, Int::Small(-1)));
            let solution =
                basis.beside(&SparseMatrix::from_integers(1, (0..n).map(product))).normal()?;
            let scale = solution.row(0).get(n)?;
            let sign = Int::Small(if scale.is_negative() { -1 } else { 1 });
            let vector = solution.columns(0..n).scaled(&sign, &scale.abs());
            self.lacks(&Linkage::lattice(&self.rows_of(vector))).ok()?
        })
    }
}
