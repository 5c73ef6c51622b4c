//! Signs, scales, copies and new partitions.

use num_rational::BigRational;
use num_traits::One;

use super::index_set::{sorted, sorted_among};
use super::{Error, IndexSet, Linkage, Result, Rows, column_picks, require_same_form, width};
use crate::matrix::SparseMatrix;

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
        self.with_generators(self.generators().map(scaling(self.sets(), sets, factor)))
    }

    /// Moves the columns of each pair's first set to its second, all at once.
    ///
    /// # Errors
    /// Unless the first sets are distinct sets of this linkage, each has its partner's size and
    /// form, and no set ends up twice.
    pub fn copy(&self, pairs: &[(IndexSet, IndexSet)]) -> Result<Linkage> {
        self.repartition(&copied(self.sets(), pairs)?)
    }

    /// Deals the columns, in order, to `sets` as listed.
    ///
    /// # Errors
    /// If a set is listed twice, or the number of columns or their dot product differs.
    pub fn repartition(&self, sets: &[IndexSet]) -> Result<Linkage> {
        require_partition(self.sets(), sets)?;
        let ordered = sorted(sets)?;
        let generators =
            self.generators().move_columns(self.width(), &column_picks(&ordered, sets));
        Ok(Linkage::new(ordered, generators))
    }
}

impl Rows {
    /// Each vector's part on `sets`.
    ///
    /// # Errors
    /// Unless `sets` are distinct sets of these rows.
    pub fn restrict(&self, sets: &[IndexSet]) -> Result<Rows> {
        let kept = sorted_among(sets, self.sets())?;
        let places = column_picks(&kept, self.sets());
        let parts = self.sparse().move_columns(width(&kept), |j| places[j]);
        Ok(Rows::from_sparse(kept, parts))
    }

    /// Multiplies the columns of `sets` by `factor`.
    ///
    /// # Errors
    /// Unless `sets` are distinct sets of these rows.
    pub fn scale(&self, sets: &[IndexSet], factor: &BigRational) -> Result<Rows> {
        let scale = scaling(self.sets(), &sorted_among(sets, self.sets())?, factor);
        Ok(self.with_sparse(scale(self.sparse())))
    }

    /// Moves the columns of each pair's first set to its second, all at once.
    ///
    /// # Errors
    /// As for [`Linkage::copy`].
    pub fn copy(&self, pairs: &[(IndexSet, IndexSet)]) -> Result<Rows> {
        self.repartition(&copied(self.sets(), pairs)?)
    }

    /// Deals the columns, in order, to `sets` as listed.
    ///
    /// # Errors
    /// As for [`Linkage::repartition`].
    pub fn repartition(&self, sets: &[IndexSet]) -> Result<Rows> {
        require_partition(self.sets(), sets)?;
        Rows::listed_sparse(sets, self.sparse())
    }
}

/// Multiplies the columns of the `chosen` sets by `factor`, in a matrix on `all`.
fn scaling(
    all: &[IndexSet],
    chosen: &[IndexSet],
    factor: &BigRational,
) -> impl Fn(&SparseMatrix) -> SparseMatrix + use<> {
    let places = column_picks(chosen, all);
    let (n, d) = (factor.numer().clone().into(), factor.denom().clone().into());
    move |rows| rows.scale_columns(|j| places[j].is_some(), &n, &d)
}

/// The sorted `sets`, with each pair's second set in the place of its first.
fn copied(sets: &[IndexSet], pairs: &[(IndexSet, IndexSet)]) -> Result<Vec<IndexSet>> {
    let sources: Vec<_> = pairs.iter().map(|(from, _)| from.clone()).collect();
    sorted_among(&sources, sets)?;
    let mut copies = sets.to_vec();
    for (from, to) in pairs {
        if from.size() != to.size() {
            return Err(Error::SizeMismatch { expected: from.size(), found: to.size() });
        }
        require_same_form(std::slice::from_ref(from), std::slice::from_ref(to))?;
        copies[sets.partition_point(|set| set < from)] = to.clone();
    }
    Ok(copies)
}

/// Succeeds if the columns of `old` can be dealt to `new`.
fn require_partition(old: &[IndexSet], new: &[IndexSet]) -> Result<()> {
    if width(old) != width(new) {
        return Err(Error::SizeMismatch { expected: width(old), found: width(new) });
    }
    require_same_form(old, new)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_keep_their_order_and_signs() -> Result<()> {
        let [a, b, c] = ["A", "B", "C"].map(|name| [IndexSet::new(name, 1)]);
        let [ab, cb, ba] =
            [[&a, &b], [&c, &b], [&b, &a]].map(|sets| sets.map(|set| set[0].clone()));
        let entries = [[0, -2], [0, 0], [3, 4]];
        let x = Rows::from_integers(&ab, entries)?;
        assert_eq!(x.restrict(&b)?, Rows::from_integers(&b, [[-2], [0], [4]])?);
        assert_eq!(x.copy(&[(a[0].clone(), c[0].clone())])?, Rows::from_integers(&cb, entries)?);
        assert_eq!(x.repartition(&ba)?, Rows::from_integers(&ba, entries)?);
        let half = BigRational::new((-1).into(), 2.into());
        assert_eq!(x.scale(&b, &half)?, Rows::from_integers(&ab, [[0, 1], [0, 0], [3, -2]])?);
        assert_eq!(
            x.scale(&a, &half)?.entry(2, 0),
            Some(half * BigRational::from_integer(3.into()))
        );
        assert_eq!([x.entry(3, 0), x.entry(0, 2)], [None, None]);
        Ok(())
    }
}
