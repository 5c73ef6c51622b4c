//! Sum, intersection, minors and composition. None of them goes through a dual, so that a
//! duality check compares two independent computations.

use super::index_set::sorted_among;
use super::{Error, IndexSet, Linkage, Result, column_picks, difference, shared, union, width};
use crate::matrix::{Builder, Entry, Generators, SparseMatrix};

/// How a composition joins a shared set: ↔ or ⇌.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Link {
    Matched,
    Skewed,
}

impl Linkage {
    /// K + L on the sets of either, each operand taken as zero on the sets that it lacks.
    pub fn sum(&self, other: &Linkage) -> Linkage {
        let sets = union(self.sets(), other.sets());
        let generators = self.generators_on(&sets).stack(&other.generators_on(&sets));
        // Stacked rows would double with each K + K.
        if generators.height() > 4 * generators.width() {
            return Linkage::new(sets, generators.thinned());
        }
        Linkage::new(sets, generators)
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
        // A lattice row with one entry is a congruence, which is cheap unless it is repeated.
        if self.generators().moduli() > other.generators().moduli() {
            return other.intersection(self);
        }
        let common = shared(self.sets(), other.sets());
        let copy = |set: &IndexSet| (set.clone(), set.twin());
        let pairs: Vec<_> = common.iter().map(copy).collect();
        let copies: Vec<_> = pairs.iter().map(|(_, copy)| copy.clone()).collect();
        // With the common columns repeated under new names, matching the copies keeps the originals.
        let places = column_picks(&common, self.sets());
        let repeat =
            |rows: &SparseMatrix| rows.beside(&rows.move_columns(width(&common), |j| places[j]));
        let repeated = Linkage::new([self.sets(), &copies].concat(), self.generators().map(repeat));
        repeated.matched(&other.copy(&pairs).expect("the copies are new sets of the same sizes"))
    }

    /// K ∘ S: the vectors' parts on `sets`.
    ///
    /// # Errors
    /// Unless `sets` are distinct sets of this linkage.
    pub fn restrict(&self, sets: &[IndexSet]) -> Result<Linkage> {
        let kept = sorted_among(sets, self.sets())?;
        let generators = self.generators_on(&kept);
        Ok(Linkage::new(kept, generators))
    }

    /// K × S: the parts on `sets` of the vectors that are zero elsewhere.
    ///
    /// # Errors
    /// Unless `sets` are distinct sets of this linkage.
    pub fn contract(&self, sets: &[IndexSet]) -> Result<Linkage> {
        let kept = sorted_among(sets, self.sets())?;
        let dropped = difference(self.sets(), &kept);
        let generators = self.generators_on(&[&dropped[..], &kept].concat());
        Ok(Linkage::new(kept, generators.eliminate(width(&dropped))))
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
        self.linked(other, |_| true)
    }

    /// K_SP ⇌ L_PQ: the (f_S, g_Q) with (f_S, h_P) in K and (−h_P, g_Q) in L for some h_P.
    pub fn skewed(&self, other: &Linkage) -> Linkage {
        self.linked(other, |_| false)
    }

    /// The composition in which each shared set is matched if `is_matched` says so, else skewed.
    pub(crate) fn linked(
        &self,
        other: &Linkage,
        is_matched: impl Fn(&IndexSet) -> bool,
    ) -> Linkage {
        let Aligned { kept, shared_width, first, second } = Aligned::new(self, other, is_matched);
        Linkage::new(kept, first.stack(&second).eliminate(shared_width))
    }

    /// [`Linkage::linked`] by lifting each generator of `head` through K, with no kernel computed.
    /// It is never `None` if K∘R ⊇ `head`∘R on the shared sets R, after signs, as when K → `head`.
    pub(crate) fn transport(
        &self,
        head: &Linkage,
        is_matched: impl Fn(&IndexSet) -> bool,
    ) -> Option<Linkage> {
        let Aligned { kept, shared_width, first, second } = Aligned::new(self, head, is_matched);
        Some(Linkage::new(kept, first.transport(&second, shared_width)?))
    }
}

/// Two linkages on the same columns, the shared ones first, signed so that their composition is
/// the vectors of their sum that are zero on those.
struct Aligned {
    kept: Vec<IndexSet>,
    shared_width: usize,
    first: Generators,
    second: Generators,
}

impl Aligned {
    fn new(first: &Linkage, second: &Linkage, is_matched: impl Fn(&IndexSet) -> bool) -> Self {
        // Sorting brings a shared set's two sides together, and keeps the order of each side.
        let mut sides = Vec::with_capacity(first.sets().len() + second.sets().len());
        for (side, linkage) in [first, second].into_iter().enumerate() {
            sides.extend(linkage.sets().iter().map(|set| (set, side)));
        }
        sides.sort_by_key(|&(set, _)| set);

        let (mut matched_width, mut shared_width) = (0, 0);
        for pair in sides.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            let set = pair[0].0;
            shared_width += set.size();
            matched_width += if is_matched(set) { set.size() } else { 0 };
        }
        // The next free column for a matched set, for a skewed one, and for one that is kept.
        let (mut matched, mut skewed, mut width) = (0, matched_width, shared_width);
        let mut places = [first, second].map(|k| Vec::with_capacity(k.width()));
        let mut kept = Vec::with_capacity(sides.len());
        for group in sides.chunk_by(|a, b| a.0 == b.0) {
            let set = group[0].0;
            let next = if group.len() == 1 {
                kept.push(set.clone());
                &mut width
            } else if is_matched(set) {
                &mut matched
            } else {
                &mut skewed
            };
            for &(_, side) in group {
                places[side].extend(*next..*next + set.size());
            }
            *next += set.size();
        }
        let first = first.generators().map(|rows| placed(rows, width, &places[0], 0));
        let second = second.generators().map(|rows| placed(rows, width, &places[1], matched_width));
        Aligned { kept, shared_width, first, second }
    }
}

/// Column j goes to column `places[j]` of `width`, and the first `negated` of those change sign.
fn placed(rows: &SparseMatrix, width: usize, places: &[usize], negated: usize) -> SparseMatrix {
    let place = |(j, x): &Entry| (places[*j], if places[*j] < negated { -x } else { x.clone() });
    let mut moved = Builder::with_capacity(width, rows.height(), rows.entries().len());
    for row in rows.rows() {
        moved.push_reduced(row.entries.iter().map(place), row.denominator);
    }
    moved.finish()
}
