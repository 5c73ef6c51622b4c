//! All that is concrete in a view, multiplied out.
//!
//! A vector is in the view exactly when there is one in each abstract leaf such that together they
//! are in the *frame*. The frame is on sets without a form, since only the dual of a leaf uses one.
//! A set of open size meets no matrix, so the frame is a direct sum with one equal term for each of
//! its columns, and one column stands for any number.

use super::linear::Linear;
use super::read::bases;
use super::terms::{Atom, Law, Sort, Terms};
use super::view::{Part, TermId, View};
use crate::linkage::{IndexSet, Linkage, Rows};
use crate::progress::checkpoint;

/// The most columns that the occurrences of terms in one view may have, and their deepest nesting.
const MOST_COLUMNS: usize = 20_000;
const DEEPEST: usize = 100;

/// An occurrence of an abstract leaf.
pub(crate) struct Slot {
    pub view: View,
    /// The outermost copy of it: a hint for pairing, on which nothing rests.
    pub place: View,
    ports: Vec<IndexSet>,
}

/// A slot of the smaller side, whose vector, or the negative of it, fills one of the larger.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Partner {
    pub slot: usize,
    pub negated: bool,
}

pub(crate) struct Frame {
    /// On the outputs and the ports of the slots.
    linkage: Linkage,
    outputs: Vec<IndexSet>,
    pub slots: Vec<Slot>,
}

impl Frame {
    /// `None` if it is too large.
    pub fn of(terms: &Terms, view: View) -> Option<Frame> {
        let mut builder = Builder { terms, slots: Vec::new(), columns_left: MOST_COLUMNS };
        let outputs = builder.sets(view)?;
        let linkage = builder.build(terms.normal(view), view, &outputs, 0)?;
        Some(Frame { linkage, outputs, slots: builder.slots })
    }

    /// The linkage itself, on new sets with the forms of its ports, if nothing in the view is open.
    pub fn value(terms: &Terms, view: View) -> Option<Linkage> {
        let is_fixed = terms.ports(view).iter().all(|port| matches!(port.sort, Sort::Fixed(_)));
        let is_known = |&term: &TermId| {
            let atom = terms.atom(View { term, ..view });
            terms.values.contains_key(&term) || atom == Some(&Atom::Integers)
        };
        (is_fixed && terms.atoms(&[view]).iter().all(is_known)).then_some(())?;
        let frame = Frame::of(terms, view).filter(|frame| frame.slots.is_empty())?;
        let mut value = frame.linkage;
        for (output, port) in frame.outputs.into_iter().zip(terms.ports(view)) {
            if let Some(set) = port.form {
                let same_entries =
                    Linkage::identity(&[output], &[terms.forms[&set].twin()]).ok()?;
                value = value.matched(&same_entries);
            }
        }
        Some(value)
    }

    /// Whether this frame lies in `larger`, on the outputs and the first slots of `larger`, one for
    /// each of the distinct `partners`. If those are all its slots, this view lies in that one: a
    /// slot here that is no partner is taken as free, which only enlarges the smaller side.
    pub fn lies_in(&self, larger: &Frame, partners: &[Partner]) -> Option<bool> {
        let (mut inner, mut outer) = (self.outputs.clone(), larger.outputs.clone());
        let mut negated = Vec::new();
        for (i, partner) in partners.iter().enumerate() {
            let (source, target) = (self.slots.get(partner.slot)?, larger.slots.get(i)?);
            if !source.view.is_within(target.view) {
                return None;
            }
            inner.extend_from_slice(&source.ports);
            outer.extend_from_slice(&target.ports);
            negated.extend(source.ports.iter().filter(|_| partner.negated).cloned());
        }
        let smaller = self.linkage.restrict(&inner).ok()?.negate(&negated).ok()?;
        let larger = larger.linkage.restrict(&outer).ok()?;
        let moves: Vec<_> = outer.into_iter().zip(inner).collect();
        larger.copy(&moves).ok()?.contains(&smaller).ok()
    }
}

struct Builder<'a> {
    terms: &'a Terms,
    slots: Vec<Slot>,
    columns_left: usize,
}

impl Builder<'_> {
    /// A new set for each port.
    fn sets(&mut self, view: View) -> Option<Vec<IndexSet>> {
        let size = |sort| if let Sort::Fixed(size) = sort { size } else { 1 };
        let sets: Vec<_> =
            self.terms.ports(view).iter().map(|port| IndexSet::new("", size(port.sort))).collect();
        let cost = sets.iter().fold(1, |cost, set| set.size().saturating_add(cost));
        self.columns_left = self.columns_left.checked_sub(cost)?;
        Some(sets)
    }

    /// The frame of a normal view, on `own` and the ports of the slots that it adds.
    fn build(
        &mut self,
        view: View,
        place: View,
        own: &[IndexSet],
        depth: usize,
    ) -> Option<Linkage> {
        checkpoint();
        (depth <= DEEPEST).then_some(())?;
        let terms = self.terms;
        if let Some(meaning) = terms.meaning(view) {
            let ports: Vec<_> = meaning
                .operands
                .iter()
                .map(|&operand| self.sets(operand))
                .collect::<Option<_>>()?;
            let mut frame = solutions(&[own, &ports.concat()].concat(), &meaning.equations)?;
            for (&operand, ports) in meaning.operands.iter().zip(&ports) {
                let place = if terms.law(view) == Some(Law::Scale) { place } else { operand };
                frame = frame.matched(&self.build(operand, place, ports, depth + 1)?);
            }
            return Some(frame);
        }
        if let Some(value) = terms.values.get(&view.term) {
            return seen(value, view, own);
        }
        let is_sized = |view| terms.ports(view).iter().all(|p| matches!(p.sort, Sort::Fixed(_)));
        match terms.atom(view)? {
            Atom::Integers if terms.ports(view)[0].form.is_none() => Linkage::integers(own).ok(),
            Atom::Regrouped(term, listed)
                if is_sized(view) && is_sized(View { term: *term, ..view }) =>
            {
                let operand = terms.normal(View { term: *term, ..view });
                let ports = self.sets(operand)?;
                let port = |set| terms.sets(view).iter().position(|other| other == set);
                let listed: Vec<_> = listed
                    .iter()
                    .map(|set| Some(own[port(set)?].clone()))
                    .collect::<Option<_>>()?;
                let dealt = Linkage::identity(&ports, &listed).ok()?;
                Some(dealt.matched(&self.build(operand, place, &ports, depth + 1)?))
            }
            _ => {
                let ports = self.sets(view)?;
                let tie = Linkage::identity(own, &ports).ok();
                self.slots.push(Slot { view, place, ports });
                tie
            }
        }
    }
}

/// The vectors that meet equations, each between sets of one size, column by column.
fn solutions(sets: &[IndexSet], equations: &[Linear]) -> Option<Linkage> {
    let mut starts = vec![0];
    sets.iter().for_each(|set| starts.push(starts[starts.len() - 1] + set.size()));
    let (mut entries, mut height) = (Vec::new(), 0);
    for equation in equations {
        let size = equation.variables().next().map_or(0, |port| sets[port].size());
        for (port, factor) in equation.terms() {
            (sets[port].size() == size).then_some(())?;
            entries.extend((0..size).map(|k| (height + k, starts[port] + k, factor.clone())));
        }
        height += size;
    }
    Some(Linkage::space(&Rows::from_entries(sets, height, entries).ok()?).complement())
}

/// A view of `value`, taken under its own forms and then moved to `sets`.
fn seen(value: &Linkage, view: View, sets: &[IndexSet]) -> Option<Linkage> {
    let value = if view.dual { value.dual() } else { value.clone() };
    let value = match view.part {
        Part::Vector => value.vector_part(),
        Part::Whole => value,
        Part::Span => value.span(),
    };
    let [space, lattice] = bases(&value).map(|rows| Rows::new(sets, rows).ok());
    Some(Linkage::space(&space?).sum(&Linkage::lattice(&lattice?)))
}
