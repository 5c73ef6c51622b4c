//! The vectors that are known to lie in the leaves, once a vector of one side is given.

use std::collections::{BTreeMap, HashMap, HashSet};

use num_rational::BigRational;

use super::builder::Builder;
use super::sparse::{Eliminator, Form, MixedSystem, Variable, product};
use super::wiring::{Leaf, Occurrence, Part, Wiring};
use crate::check::{Assumption, BindingId, SetId};
use crate::syntax::ast::Shape;

/// A sum of multiples of elements, by their numbers.
pub(super) type Combination = Vec<(usize, BigRational)>;

/// A vector in a part of a leaf, as a form in free parameters for each set.
#[derive(Clone, Debug)]
pub(super) struct Element {
    pub leaf: Leaf,
    pub part: Part,
    pub ports: Vec<Form>,
    pub origin: Origin,
}

#[derive(Clone, Debug)]
pub(super) enum Origin {
    /// An occurrence on the given side, with the sets that it is copied to.
    Given(Vec<SetId>),
    /// K ∘ R ⊇ L ∘ R, by this assumption: K has a vector that agrees on R with this element of L.
    Lift(Assumption, usize),
    /// K × R ⊆ L × R: this combination of elements of K is zero off R, so it is in L too.
    Kernel(Assumption, Combination),
}

pub(super) struct Known {
    pub elements: Vec<Element>,
    /// The given vector.
    pub outputs: Vec<Form>,
    pub by_leaf: HashMap<Leaf, Vec<usize>>,
    parameters: Variable,
    lifted: HashSet<(usize, usize)>,
}

/// An assumption for the two linkages, or for their duals, which keep its direction.
struct Rule<'a> {
    number: usize,
    assumption: &'a Assumption,
    tail: End,
    head: End,
}

struct End {
    leaf: Leaf,
    is_space: bool,
    width: usize,
    /// The ports of the assumption's sets.
    shared: Vec<usize>,
}

impl End {
    fn new(builder: &mut Builder, name: BindingId, dual: bool, on: &[SetId]) -> End {
        let (atom, sets) = (builder.named_atom(name), builder.program[name].ty.sets());
        End {
            leaf: Leaf { atom, dual },
            is_space: builder.atoms[atom].shape == Some(Shape::Space),
            width: sets.len(),
            shared: on.iter().filter_map(|set| sets.binary_search(set).ok()).collect(),
        }
    }

    /// An element with `shared` on the assumption's sets, and `other` on each of the rest.
    fn element(
        &self,
        part: Part,
        shared: Vec<Form>,
        other: impl FnMut() -> Form,
        origin: Origin,
    ) -> Element {
        let mut ports: Vec<_> = std::iter::repeat_with(other).take(self.width).collect();
        self.shared.iter().zip(shared).for_each(|(&port, form)| ports[port] = form);
        Element {
            leaf: self.leaf,
            part: if self.is_space { Part::Vector } else { part },
            ports,
            origin,
        }
    }
}

impl Known {
    /// The general vector of a side: its equations are solved, and what stays free is a parameter.
    pub fn of(wiring: &Wiring) -> Option<Known> {
        let mut eliminator = Eliminator::new();
        for equation in &wiring.equations {
            let equation = eliminator.reduce(equation)?;
            let last = equation.terms().next_back().map(|(variable, _)| variable);
            last.into_iter().for_each(|variable| eliminator.solve_for(variable, equation.clone()));
        }
        let mut forms = |variables: &[Variable]| {
            variables.iter().map(|&v| eliminator.reduce(&Form::of(v))).collect::<Option<Vec<_>>>()
        };
        let (outputs, parameters) = (forms(&wiring.outputs)?, wiring.sets.len());
        let mut known = Known {
            elements: Vec::new(),
            outputs,
            by_leaf: HashMap::new(),
            parameters,
            lifted: HashSet::new(),
        };
        for occurrence in &wiring.occurrences {
            let (ports, origin) =
                (forms(&occurrence.ports)?, Origin::Given(occurrence.place.clone()));
            known.push(Element { leaf: occurrence.leaf, part: occurrence.part, ports, origin });
        }
        Some(known)
    }

    fn push(&mut self, element: Element) {
        self.by_leaf.entry(element.leaf).or_default().push(self.elements.len());
        self.elements.push(element);
    }

    pub fn of_leaf(&self, leaf: Leaf) -> &[usize] {
        self.by_leaf.get(&leaf).map_or(&[], Vec::as_slice)
    }

    /// The combination's form on one port.
    pub fn port(&self, combination: &Combination, port: usize) -> Form {
        let mut form = Form::default();
        combination
            .iter()
            .for_each(|(element, factor)| form.add(factor, &self.elements[*element].ports[port]));
        form
    }

    /// Applies each assumption once to what is known, up to `most` elements in all. It says
    /// whether anything was learnt.
    pub fn extend(
        &mut self,
        builder: &mut Builder,
        assumptions: &[Assumption],
        most: usize,
    ) -> Option<bool> {
        let before = self.elements.len();
        for (number, assumption) in assumptions.iter().enumerate() {
            for dual in [false, true] {
                let [tail, head] = [assumption.tail, assumption.head]
                    .map(|name| End::new(builder, name, dual, &assumption.sets));
                let rule = Rule { number, assumption, tail, head };
                if self.elements.len() < most {
                    self.lift(&rule);
                    self.kernel(&rule)?;
                }
            }
        }
        Some(self.elements.len() > before)
    }

    fn lift(&mut self, rule: &Rule) {
        for source in self.of_leaf(rule.head.leaf).to_vec() {
            let Element { part, ports, .. } = &self.elements[source];
            let shared: Vec<_> = rule.head.shared.iter().map(|&port| ports[port].clone()).collect();
            if shared.iter().all(Form::is_zero) || !self.lifted.insert((rule.number, source)) {
                continue;
            }
            let fresh = || {
                self.parameters += 1;
                Form::of(self.parameters)
            };
            let element = rule.tail.element(
                *part,
                shared,
                fresh,
                Origin::Lift(rule.assumption.clone(), source),
            );
            self.push(element);
        }
    }

    fn kernel(&mut self, rule: &Rule) -> Option<()> {
        let members =
            self.of_leaf(rule.tail.leaf).iter().filter(|&&e| self.elements[e].part <= Part::Whole);
        let mut system = MixedSystem::new();
        let unknowns: Vec<_> =
            members.map(|&e| (e, system.unknown(self.elements[e].part == Part::Vector))).collect();
        for port in (0..rule.tail.width).filter(|port| !rule.tail.shared.contains(port)) {
            let mut equations = Equations::default();
            let one = BigRational::from_integer(1.into());
            unknowns.iter().for_each(|&(e, unknown)| {
                equations.add(unknown, &one, &self.elements[e].ports[port])
            });
            equations.impose(&mut system)?;
        }
        let mut basis = BTreeMap::<Variable, Combination>::new();
        for &(element, unknown) in &unknowns {
            for (free, factor) in system.solution(unknown)?.terms() {
                basis.entry(free).or_default().push((element, factor.clone()));
            }
        }
        for (free, combination) in basis {
            let shared: Vec<_> =
                rule.tail.shared.iter().map(|&port| self.port(&combination, port)).collect();
            let part = if system.is_rational(free) { Part::Vector } else { Part::Whole };
            let element = rule.head.element(
                part,
                shared,
                Form::default,
                Origin::Kernel(rule.assumption.clone(), combination),
            );
            let is_known = |&old: &usize| {
                self.elements[old].part <= element.part && self.elements[old].ports == element.ports
            };
            if !element.ports.iter().all(Form::is_zero)
                && !self.of_leaf(element.leaf).iter().any(is_known)
            {
                self.push(element);
            }
        }
        Some(())
    }
}

/// A sum of unknown multiples of forms. It vanishes for all values of the parameters exactly when
/// each parameter's coefficient does.
#[derive(Default)]
pub(super) struct Equations(BTreeMap<Variable, Form>);

impl Equations {
    /// Adds `unknown` · `factor` · `form`.
    pub fn add(&mut self, unknown: Variable, factor: &BigRational, form: &Form) {
        for (parameter, coefficient) in form.terms() {
            self.0.entry(parameter).or_default().add_term(unknown, product(factor, coefficient));
        }
    }

    pub fn impose(&self, system: &mut MixedSystem) -> Option<()> {
        self.0.values().try_for_each(|equation| system.impose(equation))
    }
}

/// Whether all rational multiples of the element lie in the occurrence, or only the integer ones;
/// `None` if not even the element does.
pub(super) fn takes_fractions(occurrence: &Occurrence, element: &Element) -> Option<bool> {
    let fits = element.leaf == occurrence.leaf && element.part <= occurrence.part;
    fits.then_some(element.part == Part::Vector || occurrence.part == Part::Span)
}
