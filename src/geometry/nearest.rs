//! Shortest vectors, successive minima and closest vectors.

use num_rational::BigRational;

use super::lattice::Embedded;
use super::search::{self, Search};
use crate::linkage::{Error, Linkage, Result, Rows, Sign, require_same};
use crate::matrix::Int;

impl Linkage {
    /// A shortest nonzero vector: of all those, the lexicographically greatest. It depends on the
    /// lattice alone, not on its generators. The time is exponential in the rank.
    ///
    /// # Errors
    /// Unless this is a nonzero number lattice.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows};
    ///
    /// let s = [IndexSet::new("S", 2)];
    /// let l = Linkage::lattice(&Rows::from_integers(&s, [[5, 8], [8, 12]])?);
    /// assert_eq!(l.shortest()?, Rows::from_integers(&s, [[1, 0]])?);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn shortest(&self) -> Result<Rows> {
        let lattice = Embedded::of(self, "shortest")?;
        let Some(vector) = search::shortest(&lattice) else {
            let help = "shortest needs a lattice of rank at least 1";
            return Err(Error::precondition("the zero lattice has no nonzero vector", help, None));
        };
        Ok(self.rows_of(lattice.vectors(vec![vector], &Int::ONE)))
    }

    /// The squared successive minima: the i-th is the least r² such that i independent vectors
    /// have length at most r. From rank 5 on, no basis need attain them.
    ///
    /// # Errors
    /// Unless this is a number lattice.
    ///
    /// ```
    /// use linkages::{BigRational, IndexSet, Linkage, Rows};
    ///
    /// let l = Linkage::lattice(&Rows::from_integers(&[IndexSet::new("S", 2)], [[5, 8], [8, 12]])?);
    /// assert_eq!(l.minima2()?, [1, 16].map(|n| BigRational::from_integer(n.into())));
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn minima2(&self) -> Result<Vec<BigRational>> {
        let mut all = Vec::new();
        for part in Embedded::abstract_parts(self, "minima2")? {
            all.extend(search::minima(&part.embedded).map(|norm| part.embedded.length(&norm)));
        }
        all.sort();
        Ok(all)
    }

    /// For each row of `x`, a closest lattice vector: of all those, the lexicographically
    /// greatest. The rows may lie outside the span. The time is exponential in the rank.
    ///
    /// # Errors
    /// Unless this is a number lattice on the sets of `x`.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows};
    ///
    /// let s = [IndexSet::new("S", 2)];
    /// let l = Linkage::lattice(&Rows::from_integers(&s, [[3, 3]])?);
    /// let x = Rows::from_integers(&s, [[10, 1]])?;
    /// assert_eq!(l.closest(&x)?, Rows::from_integers(&s, [[6, 6]])?);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn closest(&self, x: &Rows) -> Result<Rows> {
        self.near(x, "closest", Search::Exact)
    }

    /// For each row of `x`, the lattice vector that Babai's nearest plane algorithm finds with the
    /// basis from [`Linkage::lll`]. At rank m it is within 2^(m/2) times the least distance.
    ///
    /// # Errors
    /// Unless this is a number lattice on the sets of `x`.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows};
    ///
    /// let s = [IndexSet::new("S", 2)];
    /// let l = Linkage::lattice(&Rows::from_integers(&s, [[2, 0], [1, 2]])?);
    /// let member = Rows::from_integers(&s, [[10, 20]])?;
    /// assert_eq!(l.babai(&member)?, member);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn babai(&self, x: &Rows) -> Result<Rows> {
        self.near(x, "babai", Search::Approximate)
    }

    /// All the lattice vectors within the squared distance `bound` of the one row `x`. The nearer
    /// come first, and then the lexicographically greater.
    ///
    /// # Errors
    /// Unless this is a number lattice with a definite form, on the sets of `x`.
    ///
    /// ```
    /// use linkages::{BigRational, IndexSet, Linkage, Rows};
    ///
    /// let s = [IndexSet::new("S", 1)];
    /// let (even, x) = (Rows::from_integers(&s, [[2]])?, Rows::from_integers(&s, [[5]])?);
    /// let near = Linkage::lattice(&even).vectors_around(&BigRational::from_integer(9.into()), &x)?;
    /// assert_eq!(near, Rows::from_integers(&s, [[6], [4], [8], [2]])?);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn vectors_around(&self, bound: &BigRational, x: &Rows) -> Result<Rows> {
        require_same(self.sets(), x.sets())?;
        if x.len() != 1 {
            let message = format!("vectors needs one vector x, but there are {} rows", x.len());
            return Err(Error::precondition(message, "pick one with `row(B, i)`", None));
        }
        let lattice = Embedded::of(self, "vectors")?;
        let norm = if lattice.embedding.sign == Sign::Negative { -x.norm2()? } else { x.norm2()? };
        let opposite = x.sparse().negated();
        let differences = search::within(&lattice, &opposite, &(bound - norm));
        let copies = opposite.select(vec![0; differences.height()]);
        Ok(self.rows_of(differences.sub(&copies)))
    }

    fn near(&self, x: &Rows, function: &str, search: Search) -> Result<Rows> {
        require_same(self.sets(), x.sets())?;
        let lattice = Embedded::of(self, function)?;
        // v is close to x when v − x is short in the coset L − x.
        let opposite = x.sparse().negated();
        Ok(self.rows_of(search::shorten(&lattice, &opposite, search).sub(&opposite)))
    }
}
