//! Reads checked expressions as terms, an operator at a time.

use std::collections::BTreeMap;

use foldhash::HashMap;
use num_rational::BigRational;
use num_traits::One;

use super::linear::Linear;
use super::terms::{Atom, Junction, Label, Law, Meaning, Port, Sort, Table, Term, TermKind, Terms};
use super::view::{Part, View};
use crate::check::{
    BindingId, Calculus, Combination, Definition, ExprId, ExprKind, Program, SetId, Type,
    no_linkage,
};
use crate::linkage::{Linkage, Sign};
use crate::progress::checkpoint;
use crate::symbolic::oracle::Oracle;
use crate::syntax::ast::{Constant, Link, Minor, Shape};

/// What a port stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grain {
    /// A set. Concrete linkages, and an `as` that splits or joins sets, are atoms.
    Sets,
    /// A column, where the set has a size. Only abstract linkages and ℤ are atoms.
    Columns,
}

/// The most columns of a concrete linkage that is written out, and of a set that is split.
const WIDEST: usize = 1000;

const COLUMN: Port = Port { sort: Sort::Fixed(1), form: None, sign: Sign::Positive };

/// A set, and a column of it if it is split.
type Place = (SetId, usize);

/// A view, with the place and the coefficient of each of its ports.
type Operand = (View, Vec<(Place, BigRational)>);

/// A method returns `None` for what has no rule, may lack a value, or is too wide.
pub(crate) struct Reader<'a> {
    pub program: &'a Program,
    pub terms: Terms,
    oracle: &'a mut dyn Oracle,
    grain: Grain,
    names: HashMap<BindingId, Option<View>>,
}

impl<'a> Reader<'a> {
    pub fn new(program: &'a Program, oracle: &'a mut dyn Oracle, grain: Grain) -> Reader<'a> {
        let (terms, names) = Default::default();
        Reader { program, terms, oracle, grain, names }
    }

    /// Reads the names that `id` needs first, oldest first, so that no chain of them recurses.
    pub fn read(&mut self, id: ExprId) -> Option<View> {
        let (program, grain) = (self.program, self.grain);
        let opens = |name: BindingId| {
            program[name].ty.is_linkage() && (grain == Grain::Sets || program.is_abstract(name))
        };
        for name in program.names_in(id, |name| opens(name) && !self.names.contains_key(&name)) {
            if let Definition::Let(value) = program[name].definition
                && opens(name)
                && !self.names.contains_key(&name)
            {
                let view = self.rule(value);
                self.names.insert(name, view);
            }
        }
        self.expr(id)
    }

    /// The value of a number that is the same at every instance.
    pub(super) fn number(&mut self, id: ExprId) -> Option<BigRational> {
        let expr = &self.program[id];
        if expr.is_abstract || expr.ty != Type::Number {
            return None;
        }
        Some(self.oracle.concrete(id)?.number().clone())
    }

    fn expr(&mut self, id: ExprId) -> Option<View> {
        let view = self.rule(id)?;
        if !view.dual && view.part == Part::Whole {
            self.terms.set_label(view.term, Label::Expr(id));
        }
        Some(view)
    }

    fn rule(&mut self, id: ExprId) -> Option<View> {
        checkpoint();
        let (program, sets) = (self.program, self.program[id].ty.sets());
        if !program[id].is_abstract && (self.grain == Grain::Columns || program.is_data(id)) {
            return self.concrete(id);
        }
        match &program[id].kind {
            ExprKind::Name(name) => match program[*name].definition {
                Definition::Let(_) => *self.names.get(name)?,
                Definition::Abstract(shape) => {
                    self.term(TermKind::Atom(Atom::Name(*name), shape), sets)
                }
            },
            ExprKind::Constant(constant) => self.constant(*constant, sets),
            ExprKind::Identity(from, to) if program[id].is_abstract || self.are_alike(from, to) => {
                self.identity(from, to, sets)
            }
            ExprKind::Dual(operand) => Some(self.expr(*operand)?.dualized()),
            ExprKind::Perp(operand) => Some(self.expr(*operand)?.seen(true, Part::Vector)),
            ExprKind::Subscripts(operand, changes) => {
                let changes: HashMap<_, _> = changes.iter().map(|c| (c.from, c)).collect();
                let mut operand = self.operand(*operand)?;
                for ((set, _), factor) in &mut operand.1 {
                    if let Some(change) = changes.get(set) {
                        (*set, *factor) = (change.to, change.factor.clone());
                    }
                }
                self.network(Law::Scale, vec![operand], sets, |_| true)
            }
            ExprKind::Multiple(factor, operand) => {
                let (factor, mut operand) = (self.number(*factor)?, self.operand(*operand)?);
                operand.1.iter_mut().for_each(|(_, own)| own.clone_from(&factor));
                self.network(Law::Scale, vec![operand], sets, |_| true)
            }
            ExprKind::Scale(operand, scales) => {
                let mut operand = self.operand(*operand)?;
                for (scaled, factor) in scales {
                    let factor = self.number(*factor)?;
                    let own = operand.1.iter_mut().filter(|((set, _), _)| set == scaled);
                    own.for_each(|(_, own)| *own *= &factor);
                }
                self.network(Law::Scale, vec![operand], sets, |_| true)
            }
            &ExprKind::If([claim, yes, no]) => {
                let holds = self.oracle.concrete(claim)?.truth().holds();
                self.expr(if holds { yes } else { no })
            }
            ExprKind::Partition(operand, listed) if self.grain == Grain::Columns => {
                let view = self.expr(*operand)?;
                let operand = self.placed(view, listed)?;
                self.network(Law::Scale, vec![operand], sets, |_| true)
            }
            ExprKind::Partition(operand, listed) => {
                let View { term, dual, part } = self.expr(*operand)?;
                let atom = TermKind::Atom(Atom::Regrouped(term, listed.clone()), None);
                Some(View { dual, part, ..self.term(atom, sets)? })
            }
            ExprKind::Minor(operand, minor) => {
                let view = self.expr(*operand)?;
                self.minor(view, program[*operand].ty.sets(), *minor, sets)
            }
            ExprKind::Combine(combination, operands) => {
                let operands = self.operands(operands)?;
                self.combine(*combination, operands, sets)
            }
            ExprKind::Compose(operands, links) => self.compose(operands, links, sets),
            ExprKind::Call { function, arguments, .. } if program[id].is_abstract => {
                self.call(function.calculus?, arguments, sets)
            }
            ExprKind::Call { function, arguments, .. }
                if function.dual_name().is_some()
                    || function.is(Calculus::LatticePart) && self.sign(sets).is_definite() =>
            {
                self.call(function.calculus?, arguments, sets)
            }
            ExprKind::Literal(..)
            | ExprKind::Formula(..)
            | ExprKind::Given(_)
            | ExprKind::Coboundary(..)
            | ExprKind::Map(..)
            | ExprKind::Identity(..)
            | ExprKind::Call { .. } => self.concrete(id),
            no_linkage!() => None,
        }
    }

    fn call(&mut self, function: Calculus, arguments: &[ExprId], sets: &[SetId]) -> Option<View> {
        if function == Calculus::Solve {
            return self.compose(arguments, &[Link::Matched], sets);
        }
        let first = arguments.first().filter(|&&id| self.program[id].ty.is_linkage())?;
        let k = self.expr(*first)?;
        let both = match function {
            Calculus::Span => return Some(k.narrowed(Part::Span)),
            Calculus::VectorPart => return Some(k.narrowed(Part::Vector)),
            // The vectors of K that are orthogonal to its vector part. Under an indefinite form it may have no value.
            Calculus::LatticePart if self.sign(sets).is_definite() => {
                [k, k.narrowed(Part::Vector).dualized()]
            }
            Calculus::Saturate => {
                [k.narrowed(Part::Span), self.constant(Constant::Integers, sets)?]
            }
            _ => return None,
        };
        self.combined(Combination::Intersection, both.map(|view| (view, sets)), sets)
    }

    pub(super) fn minor(
        &mut self,
        view: View,
        sets: &[SetId],
        minor: Minor,
        kept: &[SetId],
    ) -> Option<View> {
        let operand = self.placed(view, sets)?;
        self.network(Law::DotCross, vec![operand], kept, |_| minor == Minor::Contract)
    }

    pub(super) fn combined(
        &mut self,
        how: Combination,
        pair: [(View, &[SetId]); 2],
        sets: &[SetId],
    ) -> Option<View> {
        let operands = pair.into_iter().map(|(view, own)| self.placed(view, own));
        let operands = operands.collect::<Option<_>>()?;
        self.combine(how, operands, sets)
    }

    fn combine(
        &mut self,
        how: Combination,
        operands: Vec<Operand>,
        sets: &[SetId],
    ) -> Option<View> {
        self.network(Law::DeMorgan, operands, sets, |_| how != Combination::Intersection)
    }

    /// The link before the second use of a set says whether its two vectors agree or add to zero.
    fn compose(&mut self, ids: &[ExprId], links: &[Link], sets: &[SetId]) -> Option<View> {
        let operands = self.operands(ids)?;
        let mut skewed = HashMap::default();
        for (&id, link) in ids[1..].iter().zip(links) {
            skewed
                .extend(self.program[id].ty.sets().iter().map(|&set| (set, *link == Link::Skewed)));
        }
        self.network(Law::ImplicitDuality, operands, sets, |set| skewed.get(&set) == Some(&true))
    }

    pub(super) fn constant(&mut self, constant: Constant, sets: &[SetId]) -> Option<View> {
        let mut operands = Vec::new();
        for place in self.places(sets)?.into_iter().filter(|_| constant == Constant::Integers) {
            let (set, table) = (place.0, &self.program.sets);
            if self.grain == Grain::Sets || table[set].form().is_none() {
                let port = self.port(set);
                let view = self.integers(port, Label::Integers(set));
                if port.form.is_some() && table[set].size() <= WIDEST {
                    let value = Linkage::integers(&[table[set].clone()]).ok()?;
                    self.terms.values.insert(view.term, value);
                }
                operands.push((view, vec![(place, BigRational::one())]));
            } else if place.1 == 0 {
                let view = self.rows(&Linkage::integers(&[table[set].clone()]).ok()?);
                operands.push(self.placed(view, &[set])?);
            }
        }
        let view = self.network(Law::Constant, operands, sets, |_| constant == Constant::Zero)?;
        self.terms.set_label(view.term, Label::Constant(constant));
        Some(view)
    }

    /// Whether the sets have the same sizes and forms, one for one.
    fn are_alike(&self, from: &[SetId], to: &[SetId]) -> bool {
        let table = &self.program.sets;
        let traits = |&set: &SetId| (table.size(set).ok_or(table.class(set)), table[set].form());
        from.iter().map(traits).eq(to.iter().map(traits))
    }

    /// A junction joins only ports of one form, so two that differ are joined by rows.
    fn identity(&mut self, from: &[SetId], to: &[SetId], sets: &[SetId]) -> Option<View> {
        let mut operands = Vec::new();
        for (&a, &b) in from.iter().zip(to) {
            let (pair, table) = ([a.min(b), a.max(b)], &self.program.sets);
            let width = self.places(&pair)?.len() / 2;
            let view = if self.are_alike(&[a], &[b]) {
                let ends = |i| vec![(i, BigRational::one()), (width + i, BigRational::one())];
                let junctions = (0..width).map(|i| Junction { adds: false, ends: ends(i) });
                self.term(TermKind::Network(Law::Identity, Vec::new(), junctions.collect()), &pair)?
            } else {
                (self.grain == Grain::Columns && table.width(&pair).is_some()).then_some(())?;
                self.rows(&Linkage::identity(&[table[a].clone()], &[table[b].clone()]).ok()?)
            };
            operands.push(self.placed(view, &pair)?);
        }
        self.combine(Combination::Sum, operands, sets)
    }

    fn integers(&mut self, port: Port, label: Label) -> View {
        let node = TermKind::Atom(Atom::Integers, Some(Shape::Lattice));
        let view = self.terms.add(Term { node, ports: vec![port], sets: Vec::new() });
        self.terms.set_label(
            view.term,
            if port == COLUMN && self.grain == Grain::Columns { Label::Number } else { label },
        );
        view
    }

    /// Equal values are one term, however they are written and whichever sets they are on.
    fn concrete(&mut self, id: ExprId) -> Option<View> {
        let (value, sets) = (self.oracle.concrete(id)?.linkage(), self.program[id].ty.sets());
        let is_narrow = self.program.sets.width(sets)? <= WIDEST;
        if self.grain == Grain::Columns {
            return is_narrow.then(|| self.rows(&value));
        }
        let atom = if is_narrow { Atom::Value(bases(&value)) } else { Atom::Wide(id) };
        let other = value.is_lattice().then_some(Shape::Lattice);
        let node = TermKind::Atom(atom, if value.is_space() { Some(Shape::Space) } else { other });
        let ports = sets.iter().map(|&set| self.port(set)).collect();
        let view = self.terms.add(Term { node, ports, sets: Vec::new() });
        self.terms.values.extend(is_narrow.then_some((view.term, value)));
        Some(view)
    }

    /// A row's coefficient is in ℤ, or for a space in its span.
    fn rows(&mut self, value: &Linkage) -> View {
        let whole = self.integers(COLUMN, Label::Number);
        let width = crate::linkage::width(value.sets());
        let meaning = |value: &Linkage| {
            let [space, lattice] = bases(value);
            let mut operands = vec![whole.narrowed(Part::Span); space.len()];
            operands.extend(lattice.iter().map(|_| whole));
            let column = |j: usize| {
                let entries = space.iter().chain(&lattice).map(|row| row[j].clone());
                (width..).zip(entries).collect::<Linear>().minus(&Linear::of(j))
            };
            Meaning { operands, equations: (0..width).map(column).collect() }
        };
        let node = TermKind::Rows([meaning(value), meaning(&value.dual())]);
        self.terms.add(Term { node, ports: vec![COLUMN; width], sets: Vec::new() })
    }

    fn operand(&mut self, id: ExprId) -> Option<Operand> {
        let view = self.expr(id)?;
        self.placed(view, self.program[id].ty.sets())
    }

    fn operands(&mut self, ids: &[ExprId]) -> Option<Vec<Operand>> {
        ids.iter().map(|&id| self.operand(id)).collect()
    }

    fn placed(&mut self, view: View, sets: &[SetId]) -> Option<Operand> {
        let places = self.places(sets)?.into_iter();
        Some((view, places.map(|place| (place, BigRational::one())).collect()))
    }

    /// One junction for each place, which `adds` or not by its set. Where the only ends are one
    /// of the result and one of an operand, with coefficient 1, the two kinds say the same.
    fn network(
        &mut self,
        law: Law,
        operands: Vec<Operand>,
        sets: &[SetId],
        adds: impl Fn(SetId) -> bool,
    ) -> Option<View> {
        let own = self.places(sets)?.into_iter().map(|place| (place, BigRational::one()));
        let (views, ends): (Vec<_>, Vec<_>) = operands.into_iter().unzip();
        let mut junctions = BTreeMap::<Place, Vec<_>>::new();
        for (port, (place, factor)) in own.chain(ends.into_iter().flatten()).enumerate() {
            junctions.entry(place).or_default().push((port, factor));
        }
        let junction = |((set, _), ends)| Junction { adds: adds(set), ends };
        self.term(
            TermKind::Network(law, views, junctions.into_iter().map(junction).collect()),
            sets,
        )
    }

    fn term(&mut self, node: TermKind, sets: &[SetId]) -> Option<View> {
        let ports = self.places(sets)?.into_iter().map(|(set, _)| self.port(set)).collect();
        for &set in sets {
            self.terms.signs.insert(set, self.sign(&[set]));
        }
        Some(self.terms.add(Term { node, ports, sets: sets.to_vec() }))
    }

    fn places(&mut self, sets: &[SetId]) -> Option<Vec<Place>> {
        let mut places = Vec::with_capacity(sets.len());
        for &set in sets {
            let size = self.program.sets.size(set).filter(|_| self.grain == Grain::Columns);
            if size > Some(WIDEST) {
                return None;
            }
            if size.is_some_and(|size| self.terms.split.insert(set, size).is_none()) {
                self.terms.grams.extend(self.program.sets[set].gram().map(|gram| (set, gram)));
            }
            places.extend((0..size.unwrap_or(1)).map(|column| (set, column)));
        }
        Some(places)
    }

    /// A set with an open size has the usual form, on at least one column.
    fn sign(&self, sets: &[SetId]) -> Sign {
        Sign::of_sum(
            sets.iter().map(|&set| Sign::of(std::slice::from_ref(&self.program.sets[set]))),
        )
    }

    fn port(&mut self, set: SetId) -> Port {
        let table = &self.program.sets;
        match table.size(set) {
            None => Port { sort: Sort::Open(table.class(set)), ..COLUMN },
            Some(_) if self.grain == Grain::Columns => COLUMN,
            Some(size) => {
                let form = table[set].form().map(|own| {
                    let forms = &mut self.terms.forms;
                    let same = forms.iter().find(|(_, other)| other.form() == Some(own));
                    same.map(|(&other, _)| other).unwrap_or_else(|| {
                        forms.insert(set, table[set].clone());
                        set
                    })
                });
                Port { sort: Sort::Fixed(size), form, sign: self.sign(&[set]) }
            }
        }
    }
}

pub(super) fn bases(value: &Linkage) -> [Table; 2] {
    [value.space_basis().to_vecs(), value.lattice_basis().to_vecs()]
}
