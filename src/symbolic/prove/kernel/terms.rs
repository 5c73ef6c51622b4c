//! What it means for a vector to be in an expression.
//!
//! A vector has a *port* for each set, or for each column. Every operator joins the ports of its
//! operands and of its result at junctions, which are linear equations between ports of one size.
//! So they are the same for all sizes, and one variable stands for each port.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::linear::Linear;
use super::view::{Inclusion, Part, TermId, View};
use crate::check::{BindingId, Combination, ExprId, SetId};
use crate::linkage::{IndexSet, Linkage, Sign};
use crate::syntax::ast::{Constant, Minor, Shape};

/// A number of columns. Vectors of one sort can be added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Sort {
    /// That of this class of sets.
    Open(SetId),
    Fixed(usize),
}

/// A sort with a dot product.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Port {
    pub sort: Sort,
    /// A set that has the form; `None` for the usual one.
    pub form: Option<SetId>,
    pub sign: Sign,
}

pub(super) type Table = Vec<Vec<BigRational>>;

/// A linkage that is not taken apart.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) enum Atom {
    Name(BindingId),
    /// The integer vectors on one port.
    Integers,
    /// The bases of the two halves of a concrete linkage.
    Value([Table; 2]),
    /// A concrete linkage that is too wide to write out.
    Wide(ExprId),
    /// A term with its columns dealt out to these sets.
    Regrouped(TermId, Vec<SetId>),
}

/// The theorem by which a dual enters an operator. All are cases of the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Law {
    ImplicitDuality,
    DotCross,
    DeMorgan,
    Scale,
    Constant,
    Identity,
}

/// A condition on some ports x_i, numbered from the result's through each operand's, with their
/// coefficients c_i. The first coefficient is 1. Each kind is the dual of the other.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Junction {
    /// If so, Σ c_i x_i is the same over the result's ports and the operands'. If not, all x_i are
    /// c_i t for one t.
    pub adds: bool,
    pub ends: Vec<(usize, BigRational)>,
}

/// Rationals are slow to hash, and seldom tell two junctions apart.
impl Hash for Junction {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.ends.iter().for_each(|(port, _)| port.hash(state));
    }
}

/// A vector is in a view exactly when there is a vector in each operand such that the equations
/// hold. Their variables are numbered as a junction's ports.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Meaning {
    pub operands: Vec<View>,
    pub equations: Vec<Linear>,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) enum TermKind {
    /// With its shape, if that is known.
    Atom(Atom, Option<Shape>),
    /// Each port is at one junction.
    Network(Law, Vec<View>, Vec<Junction>),
    /// A concrete linkage and its dual, each as the combinations of its rows.
    Rows([Meaning; 2]),
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Term {
    pub node: TermKind,
    pub ports: Vec<Port>,
    /// Empty where the term is the same on any sets with these ports.
    pub sets: Vec<SetId>,
}

/// Where a term was first met, to name it by.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Label {
    Expr(ExprId),
    Integers(SetId),
    /// A row's coefficient.
    Number,
    Constant(Constant),
    Minor(View, Minor),
    Combined(View, Combination, View),
}

/// Equal terms are stored once.
#[derive(Default)]
pub(crate) struct Terms {
    all: Vec<(Rc<Term>, Option<Label>)>,
    ids: HashMap<Rc<Term>, TermId>,
    /// The Gram matrix of each set that has one and is split into its columns.
    pub(super) grams: HashMap<SetId, Table>,
    /// The set that stands for each form in a port.
    pub(super) forms: HashMap<SetId, IndexSet>,
    /// The sign of the form of each set that a term is on.
    pub(super) signs: HashMap<SetId, Sign>,
    /// The sets that are split into their columns, with their sizes.
    pub(super) split: HashMap<SetId, usize>,
    /// The values of the atoms that are matrices, or ℤ under a form, on sets that have their forms.
    pub(super) values: HashMap<TermId, Linkage>,
}

impl Terms {
    pub(super) fn add(&mut self, term: Term) -> View {
        let term = *self.ids.entry(Rc::new(term)).or_insert_with_key(|term| {
            self.all.push((Rc::clone(term), None));
            TermId(self.all.len() - 1)
        });
        View::of(term)
    }

    pub fn set_label(&mut self, term: TermId, label: Label) {
        self.all[term.0].1.get_or_insert(label);
    }

    pub fn has_values(&self) -> bool {
        !self.values.is_empty()
    }

    pub fn label(&self, term: TermId) -> Option<Label> {
        self.all[term.0].1
    }

    pub fn ports(&self, view: View) -> &[Port] {
        &self.all[view.term.0].0.ports
    }

    /// Whether the form on an atom's sets is definite, so that any space there and its complement
    /// span everything. A port that is one column of a set says nothing of that set's form.
    pub fn is_definite(&self, view: View) -> bool {
        match self.sets(view) {
            [] => Sign::of_sum(self.ports(view).iter().map(|port| port.sign)).is_definite(),
            sets => Sign::of_sum(sets.iter().map(|set| self.signs[set])).is_definite(),
        }
    }

    /// Whether the form on the ports is positive definite, so that a volume is defined and positive.
    pub fn is_positive(&self, view: View) -> bool {
        self.ports(view).iter().all(|port| port.sign == Sign::Positive)
    }

    /// Whether this is written as `zero`, or as the dual of `full`.
    pub fn is_zero(&self, view: View) -> bool {
        let TermKind::Network(Law::Constant, operands, junctions) = self.node(view) else {
            return false;
        };
        operands.is_empty() && junctions.iter().all(|junction| junction.adds != view.dual)
    }

    /// The view of which this one is a copy on sets with the same forms, and each set's factor.
    pub fn original(&self, view: View) -> Option<(View, Vec<BigRational>)> {
        let (operand, junctions) = match self.node(view) {
            &TermKind::Atom(Atom::Regrouped(term, _), _) => {
                return Some((View { term, ..view }, Vec::new()));
            }
            TermKind::Network(Law::Scale, operands, junctions) if !view.dual => {
                (*operands.first()?, junctions)
            }
            _ => return None,
        };
        let (own, others) = (self.ports(view), self.ports(operand));
        let factor = |junction: &Junction| {
            let [(to, _), (from, factor)] = &junction.ends[..] else { return None };
            let is_copy = own.get(*to)? == others.get(from.checked_sub(own.len())?)?;
            (is_copy && junction.adds && !factor.is_zero()).then(|| factor.clone())
        };
        Some((operand.narrowed(view.part), junctions.iter().map(factor).collect::<Option<_>>()?))
    }

    /// The atoms that the views are made of.
    pub fn atoms(&self, views: &[View]) -> HashSet<TermId> {
        let (mut pending, mut seen) = (views.to_vec(), HashSet::default());
        let mut atoms = HashSet::default();
        while let Some(view) = pending.pop() {
            if seen.insert(view.term) {
                pending.extend(self.operands(view));
                atoms.extend(self.atom(view).map(|_| view.term));
            }
        }
        atoms
    }

    pub fn sets(&self, view: View) -> &[SetId] {
        &self.all[view.term.0].0.sets
    }

    pub fn port_count(&self, set: SetId) -> usize {
        self.split.get(&set).copied().unwrap_or(1)
    }

    pub fn node(&self, view: View) -> &TermKind {
        &self.all[view.term.0].0.node
    }

    pub fn atom(&self, view: View) -> Option<&Atom> {
        let TermKind::Atom(atom, _) = self.node(view) else { return None };
        Some(atom)
    }

    /// The abstract linkage that this is a view of.
    pub fn name(&self, view: View) -> Option<BindingId> {
        let &Atom::Name(name) = self.atom(view)? else { return None };
        Some(name)
    }

    pub fn is_space(&self, view: View) -> bool {
        matches!(self.node(view), TermKind::Atom(_, Some(Shape::Space)))
    }

    pub fn law(&self, view: View) -> Option<Law> {
        let TermKind::Network(law, ..) = self.node(view) else { return None };
        Some(*law)
    }

    /// The terms that the view, or its dual, is made of.
    pub fn operands(&self, view: View) -> &[View] {
        match self.node(view) {
            TermKind::Atom(..) => &[],
            TermKind::Network(_, operands, _) => operands,
            TermKind::Rows(both) => &both[usize::from(view.dual)].operands,
        }
    }

    /// One view for all those of an atom that are equal. Under the usual form, ℤⁿ is self-dual.
    pub fn normal(&self, view: View) -> View {
        match self.node(view) {
            TermKind::Atom(_, Some(Shape::Space)) => View { part: Part::Vector, ..view },
            TermKind::Atom(Atom::Integers, _) if self.ports(view)[0].form.is_none() => {
                View { dual: false, ..view }
            }
            _ => view,
        }
    }

    /// `None` for an atom, unless its shape makes this view of it zero or full.
    pub fn meaning(&self, view: View) -> Option<Meaning> {
        let width = self.ports(view).len();
        let seen = |operands: &[View], dual| {
            operands.iter().map(|operand| self.normal(operand.seen(dual, view.part))).collect()
        };
        match self.node(view) {
            TermKind::Atom(atom, Some(Shape::Lattice)) => {
                let is_full = *atom == Atom::Integers;
                let zeros = match view.part {
                    Part::Vector if is_full || !view.dual => width,
                    Part::Span if is_full || view.dual => 0,
                    _ => return None,
                };
                Some(Meaning {
                    operands: Vec::new(),
                    equations: (0..zeros).map(Linear::of).collect(),
                })
            }
            TermKind::Atom(..) => None,
            TermKind::Rows(both) => {
                let Meaning { operands, equations } = &both[usize::from(view.dual)];
                Some(Meaning { operands: seen(operands, false), equations: equations.clone() })
            }
            TermKind::Network(_, operands, junctions) => {
                let mut equations = Vec::new();
                for Junction { adds, ends } in junctions {
                    if *adds != view.dual {
                        let signed = |(port, c): &(usize, BigRational)| {
                            (*port, if *port < width { -c } else { c.clone() })
                        };
                        equations.push(ends.iter().map(signed).collect());
                    } else {
                        equations.extend(ends[1..].iter().map(|(port, c)| {
                            Linear::from_iter([(ends[0].0, -c), (*port, BigRational::one())])
                        }));
                    }
                }
                Some(Meaning { operands: seen(operands, view.dual), equations })
            }
        }
    }

    /// The dot product of x and y on an atom's sets is Σ g ⟨x_i, y_j⟩ over these (i, j, g).
    pub fn pairing(&self, view: View) -> Vec<(usize, usize, BigRational)> {
        let (mut pairs, mut start) = (Vec::new(), 0);
        let usual = |range: std::ops::Range<usize>| range.map(|i| (i, i, BigRational::one()));
        for set in self.sets(view) {
            let count = self.port_count(*set);
            let Some(gram) = self.grams.get(set) else {
                pairs.extend(usual(start..start + count));
                start += count;
                continue;
            };
            for (i, row) in gram.iter().enumerate() {
                let entries = row.iter().enumerate().filter(|(_, g)| !g.is_zero());
                pairs.extend(entries.map(|(j, g)| (start + i, start + j, g.clone())));
            }
            start += count;
        }
        pairs.extend(usual(start..self.ports(view).len()));
        pairs
    }
}

impl Inclusion {
    pub fn normal(self, terms: &Terms) -> Inclusion {
        Inclusion { smaller: terms.normal(self.smaller), larger: terms.normal(self.larger) }
    }

    /// Whether it only puts one part of a linkage in another.
    pub fn is_evident(self, terms: &Terms) -> bool {
        let Inclusion { smaller, larger } = self.normal(terms);
        smaller.is_within(larger)
    }
}
