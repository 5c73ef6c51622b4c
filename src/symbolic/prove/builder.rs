//! Reads a wiring off an expression, moving its duals to the leaves on the way.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use num_rational::BigRational;
use num_traits::{One, Zero};

use super::sparse::{Form, Variable};
use super::wiring::{Atom, Law, Leaf, Occurrence, Part, Side, View, Wiring};
use crate::Linkage;
use crate::check::{BindingId, Combination, Definition, ExprId, ExprKind, Peeled, Program, SetId};
use crate::input::excerpt;
use crate::matrix::Generators;
use crate::symbolic::dual::{Printer, Style};
use crate::symbolic::oracle::Oracle;
use crate::syntax::ast::{Constant, Link, Minor, Shape};

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Name(BindingId),
    /// ℤ on a set of this class of sizes.
    Integers(SetId),
    /// The sizes of the sets, and the canonical form.
    Value(Vec<usize>, Generators),
    /// The text, and what its names and sets refer to.
    Opaque(String, Vec<BindingId>, Vec<SetId>),
}

type Outputs = BTreeMap<SetId, Form>;

/// Builds wirings over one table of atoms. A method returns `None` if the expression is too large.
pub(super) struct Builder<'a> {
    pub program: &'a Program,
    pub atoms: Vec<Atom>,
    pub laws: BTreeSet<Law>,
    oracle: &'a mut dyn Oracle,
    /// The names that stay atoms although they have definitions.
    closed: HashSet<BindingId>,
    keys: HashMap<Key, usize>,
    wiring: Wiring,
    depth: usize,
    steps: usize,
}

const DEEPEST: usize = 20_000;
const MOST_STEPS: usize = 500_000;

impl<'a> Builder<'a> {
    pub fn new(
        program: &'a Program,
        oracle: &'a mut dyn Oracle,
        closed: HashSet<BindingId>,
    ) -> Builder<'a> {
        let (atoms, laws, keys, wiring) = Default::default();
        Builder { program, atoms, laws, oracle, closed, keys, wiring, depth: 0, steps: 0 }
    }

    pub fn wiring(&mut self, side: &Side) -> Option<Wiring> {
        let outputs = match side {
            Side::Expr(id, view) => self.build(*id, *view)?,
            Side::Minor(id, minor, kept) => self.minor(*id, *minor, kept, View::PLAIN)?,
            Side::Constant(constant, sets) => self.constant(*constant, sets, Part::Whole),
        };
        for (set, form) in outputs {
            let output = self.variable(set);
            self.wiring.equations.push(form.minus(&Form::of(output)));
            self.wiring.outputs.push(output);
        }
        Some(std::mem::take(&mut self.wiring))
    }

    pub fn named_atom(&mut self, name: BindingId) -> usize {
        let binding = &self.program[name];
        let shape = match binding.definition {
            Definition::Abstract(shape) => shape,
            Definition::Let(_) => None,
        };
        self.intern(Key::Name(name), || Atom { name: binding.name.to_string(), shape, value: None })
    }

    fn intern(&mut self, key: Key, atom: impl FnOnce() -> Atom) -> usize {
        *self.keys.entry(key).or_insert_with(|| {
            self.atoms.push(atom());
            self.atoms.len() - 1
        })
    }

    fn variable(&mut self, set: SetId) -> Variable {
        self.wiring.sets.push(set);
        self.wiring.sets.len() - 1
    }

    fn cite(&mut self, law: Law, applies: bool) {
        self.laws.extend(applies.then_some(law));
    }

    fn build(&mut self, id: ExprId, view: View) -> Option<Outputs> {
        self.depth += 1;
        self.steps += 1;
        let outputs =
            (self.depth <= DEEPEST && self.steps <= MOST_STEPS).then(|| self.rule(id, view));
        self.depth -= 1;
        outputs?
    }

    fn rule(&mut self, id: ExprId, view: View) -> Option<Outputs> {
        let (program, sets, dual) = (self.program, self.program[id].ty.sets(), view.dual);
        match &program[id].kind {
            ExprKind::Name(name) => match program[*name].definition {
                Definition::Let(value) if program.is_data(value) => self.concrete(id, view),
                Definition::Let(value) if !self.closed.contains(name) => self.build(value, view),
                _ => {
                    let atom = self.named_atom(*name);
                    Some(self.occur(atom, view, sets))
                }
            },
            ExprKind::Constant(constant) => {
                self.cite(Law::Constant, dual);
                Some(self.constant(if dual { constant.dual() } else { *constant }, sets, view.part))
            }
            ExprKind::Dual(operand) => {
                self.cite(Law::DoubleDual, dual);
                self.build(*operand, View { dual: !dual, ..view })
            }
            ExprKind::Perp(operand) => self.part(*operand, Part::Span, !dual),
            ExprKind::Call { function, arguments, .. } if function.name == "span" => {
                self.part(arguments[0], Part::Span, dual)
            }
            ExprKind::Call { function, arguments, .. } if function.name == "vector_part" => {
                self.part(arguments[0], Part::Vector, dual)
            }
            ExprKind::Call { function, arguments, .. } if function.name == "solve" => {
                self.compose(arguments, &[Link::Matched], view)
            }
            ExprKind::Subscripts(operand, changes) => {
                let first = self.wiring.occurrences.len();
                let mut outputs = self.build(*operand, view)?;
                if let [only] = &mut self.wiring.occurrences[first..] {
                    only.place = sets.to_vec();
                }
                let moved: Vec<_> = changes
                    .iter()
                    .filter_map(|change| Some((change, outputs.remove(&change.from)?)))
                    .collect();
                outputs.extend(moved.into_iter().map(|(change, form)| {
                    (change.to, self.scaled(form, &change.factor, dual, change.to))
                }));
                Some(outputs)
            }
            ExprKind::Multiple(factor, operand) if program.number(*factor).is_some() => {
                let (factor, outputs) = (program.number(*factor)?, self.build(*operand, view)?);
                Some(
                    outputs
                        .into_iter()
                        .map(|(set, form)| (set, self.scaled(form, factor, dual, set)))
                        .collect(),
                )
            }
            ExprKind::Minor(operand, minor) => {
                self.cite(Law::DotCross, dual);
                self.minor(*operand, if dual { minor.dual() } else { *minor }, sets, view)
            }
            ExprKind::Combine(combination, operands) => {
                self.cite(Law::DeMorgan, dual);
                self.combine(operands, if dual { combination.dual() } else { *combination }, view)
            }
            ExprKind::Compose(operands, links) => self.compose(operands, links, view),
            _ if !program[id].is_abstract => self.concrete(id, view),
            _ => Some(self.opaque(id, view)),
        }
    }

    /// The span or the vector part, or its dual: span(K)^d is the vector part of K^d.
    fn part(&mut self, operand: ExprId, part: Part, dual: bool) -> Option<Outputs> {
        self.cite(Law::Parts, true);
        let other = if part == Part::Span { Part::Vector } else { Part::Span };
        self.build(operand, View { dual, part: if dual { other } else { part } })
    }

    /// Under a dual, the output y with `factor` · y = `form`.
    fn scaled(&mut self, form: Form, factor: &BigRational, dual: bool, set: SetId) -> Form {
        self.cite(Law::Scale, dual);
        match (dual, factor.is_zero()) {
            (false, _) => form.times(factor),
            (true, false) => form.times(&factor.recip()),
            (true, true) => {
                self.wiring.equations.push(form);
                Form::of(self.variable(set))
            }
        }
    }

    fn minor(
        &mut self,
        operand: ExprId,
        minor: Minor,
        kept: &[SetId],
        view: View,
    ) -> Option<Outputs> {
        let outputs = self.build(operand, view)?.into_iter();
        let (kept, dropped): (Outputs, Outputs) =
            outputs.partition(|(set, _)| kept.binary_search(set).is_ok());
        self.wiring.equations.extend(dropped.into_values().filter(|_| minor == Minor::Contract));
        Some(kept)
    }

    fn combine(
        &mut self,
        operands: &[ExprId],
        combination: Combination,
        view: View,
    ) -> Option<Outputs> {
        let mut outputs = Outputs::new();
        for &operand in operands {
            for (set, form) in self.build(operand, view)? {
                match outputs.get_mut(&set) {
                    Some(old) if combination == Combination::Intersection => {
                        self.wiring.equations.push(form.minus(old))
                    }
                    Some(old) => old.add(&BigRational::one(), &form),
                    None => drop(outputs.insert(set, form)),
                }
            }
        }
        Some(outputs)
    }

    fn compose(&mut self, operands: &[ExprId], links: &[Link], view: View) -> Option<Outputs> {
        self.cite(Law::ImplicitDuality, view.dual);
        let mut outputs = Outputs::new();
        for (i, &operand) in operands.iter().enumerate() {
            for (set, mut form) in self.build(operand, view)? {
                let Some(first) = outputs.remove(&set) else {
                    outputs.insert(set, form);
                    continue;
                };
                let matched = (links[i - 1] == Link::Matched) != view.dual;
                form.add(&if matched { -BigRational::one() } else { BigRational::one() }, &first);
                self.wiring.equations.push(form);
            }
        }
        Some(outputs)
    }

    fn constant(&mut self, constant: Constant, sets: &[SetId], part: Part) -> Outputs {
        let table = &self.program.sets;
        let mut output = |set: SetId| match (constant, part) {
            (Constant::Zero, _) | (Constant::Integers, Part::Vector) => Form::default(),
            (Constant::Full, _) | (Constant::Integers, Part::Span) => Form::of(self.variable(set)),
            (Constant::Integers, Part::Whole) => {
                let value = || Linkage::integers(&[table[set].clone()]).ok();
                let is_small = table[set].size() <= super::wiring::WIDEST;
                let atom = || Atom {
                    name: format!("integers[{}]", table[set]),
                    shape: None,
                    value: is_small.then(value).flatten(),
                };
                let atom = self.intern(Key::Integers(table.class(set)), atom);
                self.occur(atom, View::PLAIN, &[set]).into_values().next().unwrap_or_default()
            }
        };
        sets.iter().map(|&set| (set, output(set))).collect()
    }

    fn occur(&mut self, atom: usize, View { dual, part }: View, sets: &[SetId]) -> Outputs {
        let part = match (self.atoms[atom].shape, dual, part) {
            (Some(Shape::Lattice), false, Part::Vector) => {
                return self.constant(Constant::Zero, sets, part);
            }
            (Some(Shape::Lattice), true, Part::Span) => {
                return self.constant(Constant::Full, sets, part);
            }
            (Some(Shape::Space), ..) => Part::Vector,
            _ => part,
        };
        let ports: Vec<_> = sets.iter().map(|&set| self.variable(set)).collect();
        let outputs = sets.iter().zip(&ports).map(|(&set, &port)| (set, Form::of(port))).collect();
        self.wiring.occurrences.push(Occurrence {
            leaf: Leaf { atom, dual },
            part,
            ports,
            place: sets.to_vec(),
        });
        outputs
    }

    /// Equal concrete values are one atom, however they are written.
    fn concrete(&mut self, id: ExprId, view: View) -> Option<Outputs> {
        let (program, value) = (self.program, self.oracle.linkage(id)?);
        let key = Key::Value(
            value.sets().iter().map(|set| set.size()).collect(),
            value.canonical().clone(),
        );
        let atom = self.intern(key, || Atom {
            name: excerpt(&Printer::new(program, Style::AsWritten).text(id, false), 40),
            shape: value
                .is_space()
                .then_some(Shape::Space)
                .or(value.is_lattice().then_some(Shape::Lattice)),
            value: Some(value),
        });
        Some(self.occur(atom, view, program[id].ty.sets()))
    }

    /// An abstract expression with no rule is an atom, equal only to itself. A dual passes through
    /// a new partition, so it is taken out of one.
    fn opaque(&mut self, id: ExprId, mut view: View) -> Outputs {
        let program = self.program;
        let mut printer = Printer::new(program, Style::Pushed);
        let flipped = matches!(program[id].kind, ExprKind::Partition(operand, _) if Peeled::of(program, operand, false, |_| false).dual);
        view.dual ^= flipped;
        let text = printer.text(id, flipped);
        let sets = SetId::sorted(
            program.walk(id, |_| false).flat_map(|part| program[part].ty.sets()).copied(),
        );
        let name = format!("({})", excerpt(&text, 40));
        let key = Key::Opaque(text, program.names_in(id, |_| false), sets);
        let atom = self.intern(key, || Atom { name, shape: None, value: None });
        self.occur(atom, view, program[id].ty.sets())
    }
}
