//! What an instance of a claim must be, and the program that shows one.

use std::collections::{BTreeMap, BTreeSet};

use crate::Linkage;
use crate::check::{Assumption, BindingId, Definition, ExprId, Program, SetId};
use crate::symbolic::dual::{Fresh, Printer, Style, declarations, literal};
use crate::symbolic::oracle::{Instance, Oracle, Question};
use crate::syntax::ast::Shape;
use crate::syntax::format;

/// What an instance of a claim has to supply and to respect.
pub(super) struct Unknowns<'a> {
    pub program: &'a Program,
    /// The abstract linkages of the claim and of the premises.
    pub linkages: BTreeMap<BindingId, Option<Shape>>,
    pub assumptions: &'a [Assumption],
    premises: &'a [ExprId],
    /// All the names involved, in order of definition.
    names: Vec<BindingId>,
    /// All the sets involved.
    pub sets: Vec<SetId>,
}

impl<'a> Unknowns<'a> {
    pub fn of(question: Question<'a>) -> Unknowns<'a> {
        let Question { program, claim, premises, directions: assumptions } = question;
        let roots = || premises.iter().copied().chain([claim]);
        let names: BTreeSet<_> =
            roots().flat_map(|root| program.names_in(root, |_| true)).collect();
        let shape = |&name: &BindingId| match program[name].definition {
            Definition::Abstract(shape) => Some((name, shape)),
            Definition::Let(_) => None,
        };
        let parts = roots().flat_map(|root| program.walk(root, |_| true));
        let sets = SetId::sorted(parts.flat_map(|id| program[id].ty.sets()).copied());
        let linkages = names.iter().filter_map(shape).collect();
        Unknowns {
            program,
            linkages,
            assumptions,
            premises,
            names: names.into_iter().collect(),
            sets,
        }
    }

    pub fn meets(&self, instance: &Instance, assumption: &Assumption) -> bool {
        let (tail, head) =
            (&instance.linkages[&assumption.tail], &instance.linkages[&assumption.head]);
        tail.is_directed_on(head, &instance.sets(self.program, &assumption.sets)).unwrap_or(false)
    }

    /// Whether the instance has the declared kinds and meets the assumptions.
    pub fn admit(&self, instance: &Instance, oracle: &mut dyn Oracle) -> bool {
        let has_shape = |(name, shape): (&BindingId, &Option<Shape>)| match shape {
            Some(Shape::Space) => instance.linkages[name].is_space(),
            Some(Shape::Lattice) => instance.linkages[name].is_lattice(),
            None => true,
        };
        self.linkages.iter().all(has_shape)
            && self.premises.iter().all(|&premise| oracle.holds(premise, instance) == Some(true))
    }
}

/// A concrete program in which the assumptions hold and the claim fails, for the reason `why`.
pub(crate) fn counterexample(question: Question, instance: &Instance, why: Option<&str>) -> String {
    let (Question { program, claim, .. }, unknowns) = (question, Unknowns::of(question));
    let mut lines =
        declarations(program, &unknowns.sets, |set| Some(instance.set(program, set).size()));
    let mut printer = Printer::new(program, Style::AsWritten);
    printer.names = Fresh::new(program).tell_apart(program, &unknowns.names);
    for &name in &unknowns.names {
        let value = match program[name].definition {
            Definition::Let(value) => printer.text(value, false),
            Definition::Abstract(_) => linkage_literal(&instance.linkages[&name]),
        };
        lines.push(format!("let {} = {value}", printer.name(name)));
    }
    for &premise in question.premises {
        lines.push(format!("assert {}  # as assumed", printer.text(premise, false)));
    }
    lines.extend(why.map(|why| format!("# witness: {why}")));
    lines.push(format!("assert {}", printer.text(claim, false)));
    format(&lines.join("\n"), None)
}

fn linkage_literal(linkage: &Linkage) -> String {
    let halves = [("space", linkage.space_basis()), ("lattice", linkage.lattice_basis())];
    let halves: Vec<_> = halves
        .iter()
        .filter(|(_, rows)| !rows.is_empty())
        .map(|(word, rows)| literal(word, rows))
        .collect();
    if halves.is_empty() { crate::syntax::Printed(linkage).to_string() } else { halves.join(" + ") }
}
