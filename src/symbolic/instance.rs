//! Concrete values for the abstract parts of a claim, and the program that shows them.

use std::collections::{BTreeMap, BTreeSet};

use super::declarations::{Fresh, declarations, literal};
use super::printer::{Printer, Style};
use crate::check::{Assumption, BindingId, Definition, ExprId, Program, SetId};
use crate::syntax::ast::Shape;
use crate::syntax::format;
use crate::{IndexSet, Linkage};

#[derive(Clone, Debug, Default)]
pub(crate) struct Instance {
    /// The size of each class of sets that has none of its own.
    pub sizes: BTreeMap<SetId, usize>,
    pub linkages: BTreeMap<BindingId, Linkage>,
}

impl Instance {
    pub(super) fn set(&self, program: &Program, set: SetId) -> IndexSet {
        let own = &program.sets[set];
        own.resized(self.sizes.get(&program.sets.class(set)).copied().unwrap_or(own.size()))
    }

    pub(super) fn sets(&self, program: &Program, sets: &[SetId]) -> Vec<IndexSet> {
        sets.iter().map(|&set| self.set(program, set)).collect()
    }
}

/// What an instance of a claim has to supply and to respect.
pub(super) struct Unknowns<'a> {
    pub program: &'a Program,
    /// The claim's abstract linkages, and those that assumptions tie to them.
    pub linkages: BTreeMap<BindingId, Option<Shape>>,
    pub assumptions: Vec<&'a Assumption>,
    /// All the sets involved.
    pub sets: Vec<SetId>,
}

impl<'a> Unknowns<'a> {
    pub fn of(program: &'a Program, claim: ExprId, all: &'a [Assumption]) -> Unknowns<'a> {
        let mut names: BTreeSet<_> = program.names_in(claim, |_| true).into_iter().collect();
        let mut assumptions = Vec::new();
        loop {
            let tied: Vec<_> =
                all.iter().filter(|a| names.contains(&a.tail) || names.contains(&a.head)).collect();
            if tied.len() == assumptions.len() {
                break;
            }
            names.extend(tied.iter().flat_map(|assumption| [assumption.tail, assumption.head]));
            assumptions = tied;
        }
        let shape = |&name: &BindingId| match program[name].definition {
            Definition::Abstract(shape) => Some((name, shape)),
            Definition::Let(_) => None,
        };
        let types = program
            .walk(claim, |_| true)
            .map(|id| &program[id].ty)
            .chain(names.iter().map(|&name| &program[name].ty));
        let sets = SetId::sorted(types.flat_map(|ty| ty.sets()).copied());
        Unknowns { program, linkages: names.iter().filter_map(shape).collect(), assumptions, sets }
    }

    pub fn meets(&self, instance: &Instance, assumption: &Assumption) -> bool {
        let (tail, head) =
            (&instance.linkages[&assumption.tail], &instance.linkages[&assumption.head]);
        tail.is_directed_on(head, &instance.sets(self.program, &assumption.sets)).unwrap_or(false)
    }

    /// Whether the instance has the declared kinds and meets the assumptions.
    pub fn admit(&self, instance: &Instance) -> bool {
        let has_shape = |(name, shape): (&BindingId, &Option<Shape>)| match shape {
            Some(Shape::Space) => instance.linkages[name].is_space(),
            Some(Shape::Lattice) => instance.linkages[name].is_lattice(),
            None => true,
        };
        self.linkages.iter().all(has_shape)
            && self.assumptions.iter().all(|assumption| self.meets(instance, assumption))
    }
}

/// A concrete program in which the assumptions hold and the claim fails, for the reason `why`.
pub(crate) fn counterexample(
    program: &Program,
    claim: ExprId,
    assumptions: &[Assumption],
    instance: &Instance,
    why: Option<&str>,
) -> String {
    let unknowns = Unknowns::of(program, claim, assumptions);
    let mut lines =
        declarations(program, &unknowns.sets, |set| Some(instance.set(program, set).size()));
    let names: BTreeSet<_> = program
        .names_in(claim, |_| true)
        .into_iter()
        .chain(unknowns.linkages.keys().copied())
        .collect();
    let names: Vec<_> = names.into_iter().collect();
    let mut printer = Printer::new(program, Style::AsWritten);
    Fresh::new(program).tell_apart(&names, &mut printer);
    for name in names {
        let value = match program[name].definition {
            Definition::Let(value) => printer.text(value, false),
            Definition::Abstract(_) => linkage_literal(&instance.linkages[&name]),
        };
        lines.push(format!("let {} = {value}", printer.name(name)));
    }
    for Assumption { tail, head, sets, .. } in
        unknowns.assumptions.iter().filter(|a| !a.sets.is_empty())
    {
        let (tail, head, on) = (printer.name(*tail), printer.name(*head), program.sets.kept(sets));
        lines.push(format!("assert {tail} -> {head} on {on}  # as assumed"));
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
    if halves.is_empty() { crate::syntax::linkage_text(linkage, 0) } else { halves.join(" + ") }
}
