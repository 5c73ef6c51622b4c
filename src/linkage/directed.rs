//! Directions in bulk, for diagrams: no witness is needed, and ranks often settle the matter.

use super::{IndexSet, Linkage, Result, shared};
use crate::matrix::has_rank_on;

impl Linkage {
    /// Whether K → `other` on the sorted `sets`, and whether `other` → K, from one copy of each minor.
    pub(crate) fn directions_on(&self, other: &Linkage, sets: &[IndexSet]) -> Result<[bool; 2]> {
        let (k, l) = (self.restrict(sets)?, other.restrict(sets)?);
        let [forward, backward] = [k.contains(&l)?, l.contains(&k)?];
        if !forward && !backward {
            return Ok([false; 2]);
        }
        let (k, l) = (self.contract_unless_zero(sets)?, other.contract_unless_zero(sets)?);
        Ok([forward && l.contains(&k)?, backward && k.contains(&l)?])
    }

    /// K → ⊕ `heads` on the sorted `sets`, each of which is a set of K and of one head. What else
    /// the heads have in common is disregarded.
    pub(crate) fn is_directed_to_each(
        &self,
        heads: &[&Linkage],
        sets: &[IndexSet],
    ) -> Result<bool> {
        let joined = |minor: fn(&Linkage, &[IndexSet]) -> Result<Linkage>| {
            let mut minors = heads.iter().map(|head| minor(head, &shared(head.sets(), sets)));
            let first = minors.next().unwrap_or_else(|| Linkage::zero(&[]))?;
            minors.try_fold(first, |all, one| all.direct_sum(&one?))
        };
        Ok(self.restrict(sets)?.contains(&joined(Linkage::restrict)?)?
            && (self.surely_contracts_to_zero(sets)
                || joined(Linkage::contract)?.contains(&self.contract(sets)?)?))
    }

    fn contract_unless_zero(&self, sets: &[IndexSet]) -> Result<Linkage> {
        if self.surely_contracts_to_zero(sets) { Linkage::zero(sets) } else { self.contract(sets) }
    }

    /// A quick sufficient test that K × `sets` is zero: the generators are independent elsewhere.
    pub(crate) fn surely_contracts_to_zero(&self, sets: &[IndexSet]) -> bool {
        let (elsewhere, width) = self.places_where(|set| !sets.contains(set));
        has_rank_on(self.generators().rows(), &elsewhere, width, self.generators().height())
    }

    /// A quick sufficient test that K ∘ `sets` is everything.
    pub(crate) fn surely_restricts_to_full(&self, sets: &[IndexSet]) -> bool {
        let (places, width) = self.places_where(|set| sets.contains(set));
        has_rank_on(self.generators().space.rows(), &places, width, width)
    }

    /// The number of nonzero entries that the generators have on the sets of `other`.
    pub(crate) fn entries_shared_with(&self, other: &Linkage) -> usize {
        let (places, _) = self.places_where(|set| other.sets().binary_search(set).is_ok());
        self.generators()
            .rows()
            .flat_map(|row| row.columns())
            .filter(|&j| places[j].is_some())
            .count()
    }

    /// For each column, its place among those of the `wanted` sets; and the number of those.
    fn places_where(&self, wanted: impl Fn(&IndexSet) -> bool) -> (Vec<Option<usize>>, usize) {
        let (mut places, mut count) = (Vec::with_capacity(self.width()), 0);
        for set in self.sets() {
            if wanted(set) {
                places.extend((count..count + set.size()).map(Some));
                count += set.size();
            } else {
                places.resize(places.len() + set.size(), None);
            }
        }
        (places, count)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{seeded, triangle};

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn the_shortcuts_agree_with_the_definition((k, l, m) in triangle()) {
            let by_definition = |k: &Linkage, l: &Linkage, r: &[IndexSet]| -> Result<bool> {
                Ok(k.restrict(r)?.contains(&l.restrict(r)?)? && l.contract(r)?.contains(&k.contract(r)?)?)
            };
            let (s, p) = k.sets().split_at(1);
            prop_assert_eq!(k.directions_on(&l, p)?, [by_definition(&k, &l, p)?, by_definition(&l, &k, p)?]);

            let minors = |minor: fn(&Linkage, &[IndexSet]) -> Result<Linkage>| minor(&m, s)?.direct_sum(&minor(&l, p)?);
            let together = k.contains(&minors(Linkage::restrict)?)? && minors(Linkage::contract)?.contains(&k)?;
            prop_assert_eq!(k.is_directed_to_each(&[&l, &m], k.sets())?, together);

            prop_assert!(!k.surely_contracts_to_zero(p) || k.contract(p)? == Linkage::zero(p)?);
            prop_assert!(!k.surely_restricts_to_full(p) || k.restrict(p)? == Linkage::full(p)?);
        }
    }
}
