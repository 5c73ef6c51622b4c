//! Signs, scales, copies and new partitions.

use num_rational::BigRational;
use num_traits::One;

use super::index_set::{sorted, sorted_among};
use super::{Error, IndexSet, Linkage, Result, column_picks, width};
use crate::matrix::{Int, Matrix};

impl Linkage {
    /// K_{S(−P)}: changes the sign of the columns of `sets`.
    ///
    /// # Errors
    /// Unless `sets` are distinct sets of this linkage.
    pub fn negate(&self, sets: &[IndexSet]) -> Result<Linkage> {
        self.scale(sets, &-BigRational::one())
    }

    /// K_{S(λP)}: multiplies the columns of `sets` by `factor`.
    ///
    /// # Errors
    /// Unless `sets` are distinct sets of this linkage.
    pub fn scale(&self, sets: &[IndexSet], factor: &BigRational) -> Result<Linkage> {
        Ok(self.scaled(&sorted_among(sets, self.sets())?, factor))
    }

    /// [`Linkage::scale`] for a sorted list, whose other sets are ignored.
    pub(crate) fn scaled(&self, sets: &[IndexSet], factor: &BigRational) -> Linkage {
        if sets.is_empty() {
            return self.clone();
        }
        let factor = (Int::from(factor.numer().clone()), Int::from(factor.denom().clone()));
        let columns = |set: &IndexSet| {
            let listed = sets.binary_search(set).is_ok();
            vec![if listed { factor.clone() } else { (Int::ONE, Int::ONE) }; set.size()]
        };
        let factors = self.sets().iter().flat_map(columns).collect();
        let factors = Matrix::from_fractions(self.width(), vec![factors]);
        self.with_generators(self.generators().scale_columns(&factors))
    }

    /// Moves the columns of each pair's first set to its second, all at once.
    ///
    /// # Errors
    /// Unless the first sets are distinct sets of this linkage, each has its partner's size, and
    /// no set ends up twice.
    pub fn copy(&self, pairs: &[(IndexSet, IndexSet)]) -> Result<Linkage> {
        let sources: Vec<_> = pairs.iter().map(|(from, _)| from.clone()).collect();
        sorted_among(&sources, self.sets())?;
        let mut sets = self.sets().to_vec();
        for (from, to) in pairs {
            if from.size() != to.size() {
                return Err(Error::SizeMismatch { expected: from.size(), found: to.size() });
            }
            sets[self.sets().partition_point(|set| set < from)] = to.clone();
        }
        self.repartition(&sets)
    }

    /// Deals the columns, in order, to `sets` as listed.
    ///
    /// # Errors
    /// If a set is listed twice, or the number of columns differs.
    pub fn repartition(&self, sets: &[IndexSet]) -> Result<Linkage> {
        if width(sets) != self.width() {
            return Err(Error::SizeMismatch { expected: self.width(), found: width(sets) });
        }
        let ordered = sorted(sets)?;
        let generators = self.generators().pick_columns(&column_picks(sets, &ordered));
        Ok(Linkage::from_generators(ordered, generators))
    }
}
