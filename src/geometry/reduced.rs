//! Lengths, orthogonalization, and LLL-reduced bases of a lattice and of its dual.

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::gram_schmidt::enclosure::Flaw;
use super::gram_schmidt::{orthogonalize, with_products};
use super::lattice::Embedded;
use super::reduce;
use crate::linkage::{Embedding, Error, Form, Linkage, Result, Rows, Sign};
use crate::matrix::{Int, IntMatrix, Matrix, SparseMatrix};

impl Linkage {
    /// An LLL-reduced basis: every |μᵢⱼ| ≤ ½, and the Lovász condition holds with `delta`, both
    /// exactly.
    ///
    /// The reduction starts from the generators as given, which may be dependent. A basis that is
    /// already reduced comes back unchanged.
    ///
    /// # Errors
    /// Unless this is a number lattice and ¼ < `delta` < 1.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows, default_delta};
    ///
    /// let s = [IndexSet::new("S", 2)];
    /// let rows = Rows::from_integers(&s, [[1, 0], [5, 1]])?;
    /// assert!(!rows.is_lll(&default_delta())?);
    /// let reduced = Linkage::lattice(&rows).lll(&default_delta())?;
    /// assert_eq!(reduced, Rows::from_integers(&s, [[1, 0], [0, 1]])?);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn lll(&self, delta: &BigRational) -> Result<Rows> {
        let delta = checked(delta)?;
        self.reduced_by("lll", |rows| reduce::lll(rows, &delta))
    }

    /// A basis after block Korkine–Zolotarev reduction with blocks of `beta` rows. Its first rows
    /// are usually shorter than those of [`Linkage::lll`], and the time is exponential in `beta`.
    ///
    /// It is exactly LLL-reduced with `delta`. The blocks are searched in floating point until
    /// that gains no more, and no row is certified to be the shortest in its block.
    ///
    /// # Errors
    /// Unless this is a number lattice, `beta` ≥ 2 and ¼ < `delta` < 1.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows, default_delta};
    ///
    /// let rows = Rows::from_integers(&[IndexSet::new("S", 2)], [[5, 8], [8, 13]])?;
    /// let reduced = Linkage::lattice(&rows).bkz(2, &default_delta())?;
    /// assert!(reduced.is_lll(&default_delta())?);
    /// assert_eq!(Linkage::lattice(&reduced), Linkage::lattice(&rows));
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn bkz(&self, beta: usize, delta: &BigRational) -> Result<Rows> {
        if beta < 2 {
            let message = format!("bkz needs blocks of at least 2 rows, but β is {beta}");
            return Err(Error::precondition(message, "20 is a usual size: `bkz(L, 20)`", None));
        }
        let delta = checked(delta)?;
        self.reduced_by("bkz", |rows| reduce::bkz(rows, beta, &delta))
    }

    /// The basis that `reduce`, which works under the usual dot product, makes of the generators.
    fn reduced_by(
        &self,
        function: &str,
        reduce: impl FnOnce(&IntMatrix) -> IntMatrix,
    ) -> Result<Rows> {
        let embedded = Embedded::of(self, function)?;
        Ok(self.rows_of(embedded.vectors(reduce(&embedded.rows).into_rows(), &Int::ONE)))
    }
}

impl Rows {
    /// The squared length of one vector.
    ///
    /// # Errors
    /// Unless there is exactly one row.
    ///
    /// ```
    /// use linkages::{BigRational, IndexSet, Rows};
    ///
    /// let x = Rows::from_integers(&[IndexSet::new("S", 2)], [[3, 4]])?;
    /// assert_eq!(x.norm2()?, BigRational::from_integer(25.into()));
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn norm2(&self) -> Result<BigRational> {
        if self.len() != 1 {
            let message = format!("norm2 needs one vector, but there are {} rows", self.len());
            return Err(Error::precondition(message, "pick one with `row(B, i)`", None));
        }
        self.dot(self)
    }

    /// The Gram–Schmidt vectors b*ᵢ, not normalized. A row that depends on those before it gives
    /// the zero vector. Under an indefinite form, a b*ᵢ of squared length 0 has no projection on it
    /// and is passed over; [`Rows::try_gram_schmidt`] refuses that.
    ///
    /// ```
    /// use linkages::{IndexSet, Rows};
    ///
    /// let s = [IndexSet::new("S", 2)];
    /// let rows = Rows::from_integers(&s, [[1, 1], [2, 0]])?;
    /// assert_eq!(rows.gram_schmidt(), Rows::from_integers(&s, [[1, 1], [1, -1]])?);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn gram_schmidt(&self) -> Rows {
        if !Sign::of(self.sets()).is_definite() {
            return self.orthogonalized_one_by_one().0;
        }
        let images = Embedding::of(self.sets()).integers(&self.sparse().numerators());
        self.with_sparse(orthogonalize(self.sparse(), &images))
    }

    /// [`Rows::gram_schmidt`], under any form.
    ///
    /// # Errors
    /// If a nonzero b*ᵢ before the last has squared length 0.
    pub fn try_gram_schmidt(&self) -> Result<Rows> {
        if Sign::of(self.sets()).is_definite() {
            return Ok(self.gram_schmidt());
        }
        let (rows, isotropic) = self.orthogonalized_one_by_one();
        let Some(i) = isotropic.filter(|&i| i + 1 < self.len()) else { return Ok(rows) };
        Err(Error::precondition(
            format!(
                "gram_schmidt cannot project on row {}: its new part has squared length 0",
                i + 1
            ),
            "the witness is that part; put another row first, or add one to it",
            rows.row(i),
        ))
    }

    /// The vectors b*ᵢ under any form, and the number of the first that is isotropic.
    fn orthogonalized_one_by_one(&self) -> (Rows, Option<usize>) {
        // Row j of `probes` is b*ⱼ·G over its squared length, or zero if that is.
        let mut parts = SparseMatrix::empty(self.sparse().width());
        let (mut probes, mut isotropic) = (parts.clone(), None);
        let form = Form::matrix_of(self.sets());
        for i in 0..self.len() {
            let given = self.sparse().select([i]);
            let part = given.sub(&probes.mul(&given.transpose()).transpose().mul(&parts));
            let lower = form.as_ref().map_or_else(|| part.clone(), |form| part.mul(form));
            let norm = part.row(0).dot(lower.row(0));
            if norm.is_zero() && !part.is_zero() {
                isotropic = isotropic.or(Some(i));
            }
            let (above, below) = if norm.is_zero() { norm } else { norm.recip() }.into_raw();
            probes = probes.stack(&lower.scaled(&above.into(), &below.into()));
            parts = parts.stack(&part);
        }
        (self.with_sparse(parts), isotropic)
    }

    /// Whether the rows are independent, every |μᵢⱼ| ≤ ½, and the Lovász condition holds with
    /// `delta`. The answer is exact, ties included.
    ///
    /// # Errors
    /// Unless ¼ < `delta` < 1.
    pub fn is_lll(&self, delta: &BigRational) -> Result<bool> {
        let embedded = Embedded::of(&Linkage::lattice(self), "is_lll")?;
        Ok(reduce::first_flaw(&embedded.rows, &checked(delta)?).is_none())
    }

    /// From an LLL-reduced basis of L, one of the lattice part of L^d: the dual basis, reversed
    /// and size-reduced. The reversed dual basis inherits the Lovász condition, so no rows are
    /// exchanged.
    ///
    /// # Errors
    /// Unless ¼ < `delta` < 1 and the rows are LLL-reduced with `delta`.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows, default_delta};
    ///
    /// let rows = Rows::from_integers(&[IndexSet::new("S", 3)], [[2, 0, 0], [1, 3, 1]])?;
    /// let dual = rows.dual_lll(&default_delta())?;
    /// assert!(dual.is_lll(&default_delta())?);
    /// assert_eq!(Linkage::lattice(&dual), Linkage::lattice(&rows).dual().lattice_part());
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn dual_lll(&self, delta: &BigRational) -> Result<Rows> {
        let Embedded { rows, embedding, denominator } =
            Embedded::of(&Linkage::lattice(self), "dual_lll")?;
        let delta = checked(delta)?;
        let products =
            reduce::dual_products(&rows, &delta).map_err(|flaw| self.unreduced(flaw, &delta))?;
        let (above, below) = embedding.scale().clone().into_raw();
        let products = products.times(&(&denominator * &Int::from(above)));
        let (dual, denominator) = with_products(&rows, &products).into_parts();
        Ok(self.with_sparse(embedding.undo(Matrix::new(dual, &denominator * &Int::from(below)))))
    }

    fn unreduced(&self, flaw: Flaw, delta: &BigRational) -> Error {
        let (row, reason) = match flaw {
            Flaw::Dependent { row } => (row, "depends on the rows before it".to_string()),
            Flaw::Size { row, against } => {
                (row, format!("has |μ| > 1/2 against row {}", against + 1))
            }
            Flaw::Lovasz { row } => (row, format!("fails the Lovász condition with δ = {delta}")),
        };
        Error::precondition(
            format!("dual_lll needs an LLL-reduced basis, but row {} {reason}", row + 1),
            "the witness is that row; reduce the basis first: `dual_lll(lll(B))`",
            self.row(row),
        )
    }
}

/// `delta` in lowest terms, provided that ¼ < δ < 1.
fn checked(delta: &BigRational) -> Result<BigRational> {
    let quarter = BigRational::new(1.into(), 4.into());
    if delta.denom().is_positive() && quarter < *delta && *delta < BigRational::one() {
        return Ok(delta.reduced());
    }
    Err(Error::precondition(
        format!("δ must lie strictly between 1/4 and 1, but it is {delta}"),
        "the usual values are 3/4 and the default, 99/100",
        None,
    ))
}
