//! What an instance of a claim must be, and the program that shows one.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use petgraph::unionfind::UnionFind;

use crate::check::{BindingId, Definition, ExprId, Program, SetId};
use crate::linkage::Linkage;
use crate::symbolic::dual::{Fresh, Printer, Style, declarations, literal};
use crate::symbolic::oracle::{Instance, Oracle, Question};
use crate::syntax::ast::Shape;
use crate::syntax::format;

/// What an instance of some claims has to supply and to respect.
pub(super) struct Unknowns<'a> {
    pub program: &'a Program,
    /// The abstract linkages.
    pub linkages: BTreeMap<BindingId, Option<Shape>>,
    pub premises: Vec<ExprId>,
    /// For each premise.
    needs: Vec<Needs>,
    /// All the names involved, in order of definition.
    names: Vec<BindingId>,
    /// All the sets involved.
    pub sets: Vec<SetId>,
}

/// The unknowns that one claim depends on.
pub(super) struct Needs {
    pub linkages: Vec<BindingId>,
    classes: Vec<SetId>,
}

impl Needs {
    pub fn of(program: &Program, claim: ExprId) -> Needs {
        let own = Unknowns::of(program, Some(claim), Vec::new());
        let classes = SetId::sorted(own.open().map(|set| program.sets.class(set)));
        Needs { linkages: own.linkages.into_keys().collect(), classes }
    }

    /// That part of an instance, so that one premise among many is cheap to evaluate.
    pub fn part(&self, instance: &Instance) -> Instance {
        Instance {
            sizes: self.classes.iter().map(|class| (*class, instance.sizes[class])).collect(),
            linkages: self
                .linkages
                .iter()
                .map(|name| (*name, instance.linkages[name].clone()))
                .collect(),
        }
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Unknown {
    Linkage(BindingId),
    Size(SetId),
}

impl<'a> Unknowns<'a> {
    pub fn of(program: &'a Program, claim: Option<ExprId>, premises: Vec<ExprId>) -> Unknowns<'a> {
        let roots = || premises.iter().copied().chain(claim);
        let names: BTreeSet<_> =
            roots().flat_map(|root| program.names_in(root, |_| true)).collect();
        let shape = |&name: &BindingId| match program[name].definition {
            Definition::Abstract(shape) => Some((name, shape)),
            Definition::Let(_) => None,
        };
        let parts = roots().flat_map(|root| program.walk(root, |_| true));
        let sets = SetId::sorted(parts.flat_map(|id| program[id].ty.sets()).copied());
        let linkages = names.iter().filter_map(shape).collect();
        let needs = premises.iter().map(|&premise| Needs::of(program, premise)).collect();
        Unknowns { program, linkages, premises, needs, names: names.into_iter().collect(), sets }
    }

    /// The claim with the premises that are tied to it, by a linkage or an open size; and each
    /// group of the other premises, which can be met on its own.
    pub fn split(
        Question { program, claim, premises }: Question<'a>,
    ) -> (Unknowns<'a>, Vec<Unknowns<'a>>) {
        let (mut groups, mut users) = (UnionFind::new(premises.len() + 1), HashMap::new());
        for (i, &root) in premises.iter().chain([&claim]).enumerate() {
            let Needs { linkages, classes } = Needs::of(program, root);
            let sizes = classes.into_iter().map(Unknown::Size);
            for unknown in linkages.into_iter().map(Unknown::Linkage).chain(sizes) {
                groups.union(i, *users.entry(unknown).or_insert(i));
            }
        }
        let mut members = BTreeMap::<_, Vec<_>>::new();
        for (i, &premise) in premises.iter().enumerate() {
            members.entry(groups.find_mut(i)).or_default().push(premise);
        }
        let tied = members.remove(&groups.find_mut(premises.len())).unwrap_or_default();
        let others = members.into_values().map(|group| Unknowns::of(program, None, group));
        (Unknowns::of(program, Some(claim), tied), others.collect())
    }

    /// The sets with no size.
    pub fn open(&self) -> impl Iterator<Item = SetId> {
        self.sets.iter().copied().filter(|&set| self.program.sets.size(set).is_none())
    }

    /// Whether the instance has the declared kinds and meets the assumptions.
    pub fn admit(&self, instance: &Instance, oracle: &mut dyn Oracle) -> bool {
        let has_shape = |(name, shape): (&BindingId, &Option<Shape>)| match shape {
            Some(Shape::Space) => instance.linkages[name].is_space(),
            Some(Shape::Lattice) => instance.linkages[name].is_lattice(),
            None => true,
        };
        let holds = |(&premise, needs): (&ExprId, &Needs)| {
            oracle.holds(premise, &needs.part(instance)) == Some(true)
        };
        self.linkages.iter().all(has_shape) && self.premises.iter().zip(&self.needs).all(holds)
    }
}

/// A concrete program in which the assumptions hold and the claim fails, for the reason `why`.
pub(crate) fn counterexample(question: Question, instance: &Instance, why: Option<&str>) -> String {
    let Question { program, claim, premises } = question;
    let unknowns = Unknowns::of(program, Some(claim), premises.to_vec());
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
    for &premise in premises {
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
    if halves.is_empty() { linkage.to_string() } else { halves.join(" + ") }
}
