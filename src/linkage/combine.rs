//! Sum, intersection, minors and composition. None of them goes through a dual, so that a
//! duality check compares two independent computations.

use num_rational::BigRational;
use num_traits::One;

use super::index_set::sorted_among;
use super::{Error, IndexSet, Linkage, Result, difference, shared, union, width};

impl Linkage {
    /// K + L on the sets of either, each operand taken as zero on the sets that it lacks.
    pub fn sum(&self, other: &Linkage) -> Linkage {
        let sets = union(self.sets(), other.sets());
        let generators = self.generators_on(&sets).stack(other.generators_on(&sets));
        Linkage::from_generators(sets, generators)
    }

    /// K ⊕ L: the sum of linkages that have no set in common.
    ///
    /// # Errors
    /// If they have one.
    pub fn direct_sum(&self, other: &Linkage) -> Result<Linkage> {
        match shared(self.sets(), other.sets()).first() {
            Some(set) => Err(Error::RepeatedSet { set: set.to_string() }),
            None => Ok(self.sum(other)),
        }
    }

    /// K ∩ L on the sets of either, each operand taken as free on the sets that it lacks.
    pub fn intersection(&self, other: &Linkage) -> Linkage {
        let common = shared(self.sets(), other.sets());
        let copy = |set: &IndexSet| (set.clone(), IndexSet::new(set.name(), set.size()));
        let pairs: Vec<_> = common.iter().map(copy).collect();
        let copies: Vec<_> = pairs.iter().map(|(_, copy)| copy.clone()).collect();
        // With the common columns repeated under new names, matching the copies keeps the originals.
        let repeated = self.generators_on(&[self.sets(), &common].concat());
        let repeated = Linkage::from_generators([self.sets(), &copies].concat(), repeated);
        repeated.matched(&other.copy(&pairs).expect("the copies are new sets of the same sizes"))
    }

    /// K ∘ S: the vectors' parts on `sets`.
    ///
    /// # Errors
    /// Unless `sets` are distinct sets of this linkage.
    pub fn restrict(&self, sets: &[IndexSet]) -> Result<Linkage> {
        let kept = sorted_among(sets, self.sets())?;
        let generators = self.generators_on(&kept);
        Ok(Linkage::from_generators(kept, generators))
    }

    /// K × S: the parts on `sets` of the vectors that are zero elsewhere.
    ///
    /// # Errors
    /// Unless `sets` are distinct sets of this linkage.
    pub fn contract(&self, sets: &[IndexSet]) -> Result<Linkage> {
        let kept = sorted_among(sets, self.sets())?;
        let dropped = difference(self.sets(), &kept);
        let generators = self.generators_on(&[&dropped[..], &kept].concat());
        Ok(Linkage::from_generators(kept, generators.eliminate(width(&dropped))))
    }

    /// K_SP ↔ L_PQ: the (f_S, g_Q) with (f_S, h_P) in K and (h_P, g_Q) in L for some h_P.
    ///
    /// If every set is shared, the result is the paper's K_∅, on no sets.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows};
    ///
    /// let [s, p] = ["S", "P"].map(|name| IndexSet::new(name, 1));
    /// let doubling = Linkage::space(&Rows::from_integers(&[s.clone(), p.clone()], [[2, 1]])?);
    /// let even = Linkage::lattice(&Rows::from_integers(&[s], [[2]])?);
    /// assert_eq!(doubling.matched(&Linkage::integers(&[p])?), even);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn matched(&self, other: &Linkage) -> Linkage {
        let common = shared(self.sets(), other.sets());
        self.skewed(&other.scaled(&common, &-BigRational::one()))
    }

    /// K_SP ⇌ L_PQ: the (f_S, g_Q) with (f_S, h_P) in K and (−h_P, g_Q) in L for some h_P.
    pub fn skewed(&self, other: &Linkage) -> Linkage {
        let common = shared(self.sets(), other.sets());
        let kept = difference(&union(self.sets(), other.sets()), &common);
        let columns = [&common[..], &kept].concat();
        let stacked = self.generators_on(&columns).stack(other.generators_on(&columns));
        Linkage::from_generators(kept, stacked.eliminate(width(&common)))
    }
}
