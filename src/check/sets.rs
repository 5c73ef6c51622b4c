//! The declared sets, and what is known of their sizes.

use std::ops::Index;

use crate::input::{Span, join_words};
use crate::linkage::IndexSet;

/// Sets are numbered in order of declaration, which is also the order of their [`IndexSet`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SetId(usize);

#[derive(Clone, Debug, Default)]
pub(crate) struct SetTable(Vec<Entry>);

#[derive(Clone, Debug)]
struct Entry {
    /// Has one column while the size is unknown.
    set: IndexSet,
    declared: Span,
    /// Where the size was fixed.
    sized: Option<Span>,
    /// A copy ties two sizes together. This is the same for all the sets so tied.
    class: SetId,
    /// The members of the class, kept at the set that names it.
    members: Vec<SetId>,
}

impl SetTable {
    pub(super) fn declare(&mut self, set: IndexSet, declared: Span, sized: Option<Span>) -> SetId {
        let id = SetId(self.0.len());
        self.0.push(Entry { set, declared, sized, class: id, members: vec![id] });
        id
    }

    pub fn ids(&self) -> impl Iterator<Item = SetId> + use<> {
        (0..self.0.len()).map(SetId)
    }

    pub fn size(&self, id: SetId) -> Option<usize> {
        self.0[id.0].sized.map(|_| self[id].size())
    }

    /// The number of columns of all the sets, if each has a size.
    pub fn width(&self, sets: &[SetId]) -> Option<usize> {
        sets.iter().map(|&id| self.size(id)).sum()
    }

    /// One set that stands for all those that must be as large as `id`.
    pub fn class(&self, id: SetId) -> SetId {
        self.0[id.0].class
    }

    pub(super) fn declared(&self, id: SetId) -> Span {
        self.0[id.0].declared
    }

    /// Where the set got its size, or else its declaration.
    pub(super) fn sized(&self, id: SetId) -> Span {
        self.0[id.0].sized.unwrap_or(self.declared(id))
    }

    /// Gives a size to a set that has none, and to the sets tied to it.
    pub(super) fn fix_size(&mut self, id: SetId, size: usize, place: Span) {
        for member in self.0[self.class(id).0].members.clone() {
            let entry = &mut self.0[member.0];
            (entry.set, entry.sized) = (entry.set.resized(size), Some(place));
        }
    }

    /// Makes the two sets equally large; false if they differ already.
    pub(super) fn tie(&mut self, a: SetId, b: SetId, place: Span) -> bool {
        match (self.size(a), self.size(b)) {
            (Some(m), Some(n)) if m != n => return false,
            (Some(size), None) => self.fix_size(b, size, place),
            (None, Some(size)) => self.fix_size(a, size, place),
            _ => {}
        }
        let mut classes = [self.class(a), self.class(b)];
        if classes[0] == classes[1] {
            return true;
        }
        classes.sort_by_key(|class| self.0[class.0].members.len());
        let [small, large] = classes;
        let moved = std::mem::take(&mut self.0[small.0].members);
        moved.iter().for_each(|member| self.0[member.0].class = large);
        self.0[large.0].members.extend(moved);
        true
    }

    pub fn index_sets(&self, sets: &[SetId]) -> Vec<IndexSet> {
        sets.iter().map(|&id| self[id].clone()).collect()
    }

    /// `S, P`, whole.
    pub fn names(&self, sets: &[SetId]) -> String {
        sets.iter().map(|&id| self[id].name()).collect::<Vec<_>>().join(", ")
    }

    /// `S` or `(S, P)`, as after `∘`.
    pub fn kept(&self, sets: &[SetId]) -> String {
        if sets.len() == 1 { self.names(sets) } else { format!("({})", self.names(sets)) }
    }

    /// `S and P`, for a message.
    pub fn words(&self, sets: &[SetId]) -> String {
        if sets.is_empty() {
            return "no set".into();
        }
        join_words(sets.iter().map(|&id| self[id].name()), "and")
    }
}

impl Index<SetId> for SetTable {
    type Output = IndexSet;
    fn index(&self, id: SetId) -> &IndexSet {
        &self.0[id.0].set
    }
}

impl SetId {
    /// The sets of `a` that are in the sorted list `b`.
    pub fn shared(a: &[SetId], b: &[SetId]) -> Vec<SetId> {
        a.iter().copied().filter(|set| b.binary_search(set).is_ok()).collect()
    }

    /// The sets of `a` that are not in the sorted list `b`.
    pub fn difference(a: &[SetId], b: &[SetId]) -> Vec<SetId> {
        a.iter().copied().filter(|set| b.binary_search(set).is_err()).collect()
    }

    pub fn sorted(sets: impl IntoIterator<Item = SetId>) -> Vec<SetId> {
        let mut sets: Vec<_> = sets.into_iter().collect();
        sets.sort_unstable();
        sets.dedup();
        sets
    }
}
