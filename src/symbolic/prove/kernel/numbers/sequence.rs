//! The two short exact sequences along which measures add.

use crate::check::{Combination, SetId};
use crate::symbolic::prove::kernel::{Label, Reader, View};
use crate::syntax::ast::{Constant, Minor};

/// A view, with the set of each of its ports.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Placed {
    pub view: View,
    pub sets: Vec<SetId>,
}

impl Placed {
    pub fn zero(reader: &mut Reader, sets: &[SetId]) -> Option<Placed> {
        Some(Placed { view: reader.constant(Constant::Zero, sets)?, sets: sets.to_vec() })
    }

    /// On `kept`, which are some of its sets, in order.
    pub fn minor(&self, reader: &mut Reader, minor: Minor, kept: &[SetId]) -> Option<Placed> {
        let view = reader.minor(self.view, &self.sets, minor, kept)?;
        Some(Placed::labelled(reader, view, kept.to_vec(), Label::Minor(self.view, minor)))
    }

    pub fn combined(
        &self,
        reader: &mut Reader,
        how: Combination,
        other: &Placed,
    ) -> Option<Placed> {
        let sets =
            SetId::sorted([&self.sets[..], &SetId::difference(&other.sets, &self.sets)].concat());
        let view = reader.combined(how, [self, other].map(|k| (k.view, &k.sets[..])), &sets)?;
        Some(Placed::labelled(reader, view, sets, Label::Combined(self.view, how, other.view)))
    }

    fn labelled(reader: &mut Reader, view: View, sets: Vec<SetId>, label: Label) -> Placed {
        reader.terms.set_label(view.term, label);
        Placed { view, sets }
    }
}

/// The linkages of a sequence.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Exact {
    /// 0 → K × P → K → K ∘ S → 0. `within` is K × S, which is K ∘ S just when K is a direct sum.
    Minors { whole: Placed, image: Placed, kernel: Placed, within: Placed },
    /// 0 → A ∩ B → A ⊕ B → A + B → 0.
    Sum { pair: [Placed; 2], sum: Placed, intersection: Placed },
}

/// Linkages that are what [`Exact`] says, since they were built here.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sequence(Box<Exact>);

impl Sequence {
    /// S is those sets of `whole` that are among `kept`.
    pub fn minors(reader: &mut Reader, whole: &Placed, kept: &[SetId]) -> Option<Sequence> {
        whole.fits(reader)?;
        let (s, p): (Vec<_>, Vec<_>) = whole.sets.iter().partition(|set| kept.contains(set));
        Some(Sequence(Box::new(Exact::Minors {
            whole: whole.clone(),
            image: whole.minor(reader, Minor::Restrict, &s)?,
            kernel: whole.minor(reader, Minor::Contract, &p)?,
            within: whole.minor(reader, Minor::Contract, &s)?,
        })))
    }

    pub fn sum(reader: &mut Reader, a: &Placed, b: &Placed) -> Option<Sequence> {
        a.fits(reader).and(b.fits(reader)).filter(|()| a.sets == b.sets)?;
        Some(Sequence(Box::new(Exact::Sum {
            pair: [a.clone(), b.clone()],
            sum: a.combined(reader, Combination::Sum, b)?,
            intersection: a.combined(reader, Combination::Intersection, b)?,
        })))
    }

    pub fn exact(&self) -> &Exact {
        &self.0
    }

    /// The linkages that the others are made from, and the two at the ends.
    pub fn middle_and_ends(&self) -> (&[Placed], [&Placed; 2]) {
        match self.exact() {
            Exact::Minors { whole, image, kernel, .. } => {
                (std::slice::from_ref(whole), [image, kernel])
            }
            Exact::Sum { pair, sum, intersection } => (pair, [sum, intersection]),
        }
    }
}

impl Placed {
    /// Succeeds if the sets are distinct, in order, and have the view's ports.
    fn fits(&self, reader: &mut Reader) -> Option<()> {
        let zero = reader.constant(Constant::Zero, &self.sets)?;
        let is_sorted = self.sets.is_sorted_by(|a, b| a < b);
        (is_sorted && reader.terms.ports(zero) == reader.terms.ports(self.view)).then_some(())
    }
}
