//! What identifies a lattice whatever its basis: counts of vectors, roots and orthogonal summands.
//! `docs/forms.md` describes the methods and why each result is certain.

mod classes;
pub(super) mod roots;
#[cfg(test)]
pub(super) mod samples;
pub(super) mod summands;
#[cfg(test)]
mod tests;
mod theta;

use std::cmp::Reverse;
use std::sync::atomic::AtomicUsize;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use super::lattice::{Embedded, Lattice};
use super::search::short_vectors::{combine, positive};
use crate::linkage::{Error, Linkage, Result, Rows, lowered};
use crate::matrix::{
    Int, IntMatrix, Matrix, Row, SparseMatrix, cells, parallel, rational_cells, spend_cells,
};
use crate::progress::require_cells;

impl Rows {
    /// The dot products of the rows with one another.
    ///
    /// ```
    /// use linkages::{IndexSet, Rows};
    ///
    /// let rows = Rows::from_integers(&[IndexSet::new("S", 2)], [[1, 0], [3, 4]])?;
    /// assert_eq!(rows.gram()[1].iter().map(|x| x.to_string()).collect::<Vec<_>>(), ["3", "25"]);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn gram(&self) -> Vec<Vec<BigRational>> {
        self.products().to_rationals()
    }

    pub(super) fn products(&self) -> SparseMatrix {
        require_cells(self.len().saturating_mul(self.len()));
        lowered(self.sets(), self.sparse()).mul(&self.sparse().transpose())
    }
}

impl Linkage {
    /// Whether all dot products are integers: L ⊆ L^d.
    ///
    /// # Errors
    /// Unless this is a number lattice.
    pub fn is_integral(&self) -> Result<bool> {
        let given = self.require_lattice("is_integral")?;
        if given.is_integral() && lowered(self.sets(), given).is_integral() {
            return Ok(true);
        }
        Ok(Linkage::lattice(&self.few_generators("is_integral")?).outside_dual().is_none())
    }

    /// Whether all squared lengths are even integers.
    ///
    /// # Errors
    /// Unless this is a number lattice.
    pub fn is_even(&self) -> Result<bool> {
        let given = self.require_lattice("is_even")?;
        let is_even = |(x, y): (Row, Row)| (x.dot(y) / BigInt::from(2)).is_integer();
        Ok(given.rows().zip(lowered(self.sets(), given).rows()).all(is_even)
            && self.is_integral()?)
    }

    /// Each squared length up to `bound` that occurs, rising from 0, with its number of vectors.
    /// The vectors are counted and not kept.
    ///
    /// # Errors
    /// Unless this is a number lattice.
    ///
    /// ```
    /// use linkages::{BigRational, IndexSet, Linkage};
    ///
    /// let square = Linkage::integers(&[IndexSet::new("S", 2)])?;
    /// let series = square.theta(&BigRational::from_integer(5.into()))?;
    /// let terms: Vec<_> = series.iter().map(|(norm, count)| format!("{count}q^{norm}")).collect();
    /// assert_eq!(terms, ["1q^0", "4q^1", "4q^2", "4q^4", "8q^5"]);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn theta(&self, bound: &BigRational) -> Result<Vec<(BigRational, BigInt)>> {
        let parts = Embedded::abstract_parts(self, "theta")?;
        let Some(first) = parts.first().filter(|_| !bound.is_negative()) else {
            return Ok(Vec::from_iter(
                (!bound.is_negative()).then(|| (BigRational::default(), 1.into())),
            ));
        };
        let unit = parts.iter().fold(Int::ZERO, |unit, part| unit.gcd(&part.unit));
        let value = |norm: &Int| first.embedded.length(&(norm * &unit));
        let step = value(&Int::ONE);
        let series = theta::series(&parts, &unit, &(bound / &step).floor().to_integer().into());
        let size = rational_cells(&step);
        require_cells(series.iter().map(|(norm, count)| size + cells(norm) + cells(count)).sum());
        Ok(series.into_iter().map(|(norm, count)| (value(&norm), count.into())).collect())
    }

    /// The number of shortest nonzero vectors. They are counted and not kept.
    ///
    /// # Errors
    /// Unless this is a nonzero number lattice.
    pub fn kissing(&self) -> Result<BigInt> {
        theta::kissing(&Embedded::abstract_parts(self, "kissing")?).map(BigInt::from).ok_or_else(
            || {
                let help = "kissing needs a lattice of rank at least 1";
                Error::precondition("the zero lattice has no nonzero vector", help, None)
            },
        )
    }

    /// The nonzero vectors of squared length at most `bound` whose first nonzero entry is positive.
    /// The shorter come first, and then the lexicographically greater.
    ///
    /// # Errors
    /// Unless this is a number lattice.
    ///
    /// ```
    /// use linkages::{BigRational, IndexSet, Linkage, Rows};
    ///
    /// let s = [IndexSet::new("S", 2)];
    /// let short = Linkage::integers(&s)?.vectors(&BigRational::from_integer(2.into()))?;
    /// assert_eq!(short, Rows::from_integers(&s, [[1, 0], [0, 1], [1, 1], [1, -1]])?);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn vectors(&self, bound: &BigRational) -> Result<Rows> {
        let lattice = Lattice::of(self, "vectors")?;
        let bound = lattice.in_units(bound);
        let lattice = lattice.prepared(&bound);
        let (list, basis) = (lattice.list(&bound)?, lattice.basis().to_dense());
        require_cells(list.norms.len().saturating_mul(self.width()));
        let stored = AtomicUsize::new(0);
        let entry = |&(coefficients, norm): &(&[i32], &Int)| {
            let vector = positive(combine(coefficients, basis.numerators()));
            spend_cells(&stored, &vector);
            (norm.clone(), Reverse(vector))
        };
        let time = 2 * (basis.height() * basis.width()) as u64;
        let mut found = parallel::map(&Vec::from_iter(list.iter()), time, entry);
        found.sort_unstable();
        let rows = IntMatrix::new(self.width(), found.into_iter().map(|(_, row)| row.0).collect());
        Ok(self.rows_of(Matrix::new(rows, basis.denominator().clone()).into()))
    }

    /// The components of the root system of the vectors of squared length 2, by falling rank and
    /// then by letter, such as `["A11", "D7", "E6"]`. D₃ is `A3`.
    ///
    /// # Errors
    /// Unless this is an integral number lattice.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage};
    ///
    /// assert_eq!(Linkage::integers(&[IndexSet::new("S", 5)])?.root_system()?, ["D5"]);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn root_system(&self) -> Result<Vec<String>> {
        let lattice = Lattice::of(self, "root_system")?;
        if !lattice.is_integral() {
            let divisor = lattice.value(&Int::ONE);
            return Err(Error::precondition(
                format!("root_system needs an integral lattice, but {divisor} is a dot product"),
                "scale the lattice, or give its sets a form such as `gram 2`",
                None,
            ));
        }
        roots::system(&lattice)
    }

    /// The indecomposable lattices of which this is the orthogonal sum. They are unique, and come
    /// by falling rank, then by rising determinant, then by their canonical bases.
    ///
    /// # Errors
    /// Unless this is a number lattice.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows};
    ///
    /// let s = [IndexSet::new("S", 2)];
    /// let line = |row| Rows::from_integers(&s, [row]).map(|row| Linkage::lattice(&row));
    /// let checkerboard = Linkage::lattice(&Rows::from_integers(&s, [[1, 1], [2, 0]])?);
    /// assert_eq!(checkerboard.summands()?, [line([1, 1])?, line([1, -1])?]);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn summands(&self) -> Result<Vec<Linkage>> {
        let entry = |part: &Lattice| {
            let summand = Linkage::lattice(&self.rows_of(part.basis()));
            let basis = summand.lattice_basis().to_vecs();
            ((Reverse(part.rank()), part.det2(), Reverse(basis)), summand)
        };
        let parts = summands::of(&Lattice::of(self, "summands")?);
        let mut found: Vec<_> = parts.iter().map(entry).collect();
        found.sort_by(|a, b| a.0.cmp(&b.0));
        Ok(found.into_iter().map(|(_, summand)| summand).collect())
    }

    /// No more generators than columns, provided that this is a number lattice.
    pub(super) fn few_generators(&self, function: &str) -> Result<Rows> {
        let given = self.require_lattice(function)?;
        Ok(if given.height() <= given.width() {
            self.rows_of(given.clone())
        } else {
            self.lattice_basis()
        })
    }
}

pub(super) fn has_even_diagonal(gram: &IntMatrix) -> bool {
    let is_even = |entry: &Int| entry.div_mod_floor(&2i64.into()).1.is_zero();
    gram.rows().iter().enumerate().all(|(i, row)| is_even(&row[i]))
}
