//! A proof as JSON, for a checker that shares no code with ours. `docs/identities.md` has the format.

use std::collections::BTreeSet;

use num_rational::BigRational;
use serde_json::{Value as Json, json};

use super::kernel::{
    Amount, Atom, Bound, Citation, Count, Exact, Gauge, Inclusion, Junction, Line, Linear, Meaning,
    Part, Port, Problem, Quantity, Rule, Sequence, Sort, Square, Step, TermId, TermKind, Terms,
    View,
};
use super::runs::Argument;
use crate::check::{Program, SetId};
use crate::linkage::Sign;
use crate::syntax::ast::Shape;

pub(super) fn certificate(
    program: &Program,
    problem: &Problem,
    [arguments, lemmas]: &[Vec<Argument>; 2],
    count: &Count,
) -> Json {
    let (mentioned, open, forms) = Default::default();
    let mut writer = Writer { program, terms: problem.terms(), mentioned, open, forms };
    let given = problem.premises().iter().map(|premise| writer.inclusion(premise.inclusion));
    let given = Json::from_iter(given);
    let [arguments, lemmas] =
        [arguments, lemmas].map(|all| Json::from_iter(all.iter().map(|one| writer.argument(one))));
    let bounds =
        problem.comparison().iter().flat_map(|comparison| &comparison.bounds).collect::<Vec<_>>();
    let bounds =
        bounds.into_iter().zip(&count.tallies).map(|(bound, tally)| writer.bound(bound, tally));
    let bounds = Json::from_iter(bounds);
    // Operands have smaller numbers, so each term is written once.
    let mut terms = Vec::new();
    while let Some(term) = writer.mentioned.pop_last() {
        terms.push(writer.term(term));
    }
    terms.reverse();
    json!({ "terms": terms, "given": given, "arguments": arguments, "lemmas": lemmas, "bounds": bounds })
}

struct Writer<'a> {
    program: &'a Program,
    terms: &'a Terms,
    mentioned: BTreeSet<TermId>,
    /// The sets that stand for the open sizes and for the forms, in the order met.
    open: Vec<SetId>,
    forms: Vec<SetId>,
}

impl Writer<'_> {
    fn view(&mut self, View { term, dual, part }: View) -> Json {
        self.mentioned.insert(term);
        json!({ "term": term.number(), "dual": dual, "part": part_word(part) })
    }

    fn views(&mut self, views: impl IntoIterator<Item = View>) -> Json {
        views.into_iter().map(|view| self.view(view)).collect()
    }

    fn inclusion(&mut self, Inclusion { smaller, larger }: Inclusion) -> Json {
        self.views([smaller, larger])
    }

    fn size(&mut self, sort: Sort) -> Json {
        match sort {
            Sort::Fixed(size) => json!(size),
            Sort::Open(class) => json!(format!("n{}", number(&mut self.open, class))),
        }
    }

    fn port(&mut self, Port { sort, form, sign }: Port) -> Json {
        let form = form.map(|set| number(&mut self.forms, set));
        let sign = match sign {
            Sign::Positive => "positive",
            Sign::Negative => "negative",
            Sign::Indefinite => "indefinite",
        };
        json!({ "size": self.size(sort), "form": form, "sign": sign })
    }

    fn term(&mut self, term: TermId) -> Json {
        let (terms, view) = (self.terms, View::of(term));
        let mut fields = match terms.node(view) {
            TermKind::Atom(atom, shape) => self.leaf(view, atom, *shape),
            TermKind::Network(_, operands, junctions) => {
                let junction = |Junction { adds, ends }: &Junction| json!({ "adds": adds, "ends": pairs(ends.iter().map(|(port, c)| (*port, c))) });
                let junctions = Json::from_iter(junctions.iter().map(junction));
                let operands = self.views(operands.iter().copied());
                json!({ "kind": "network", "operands": operands, "junctions": junctions })
            }
            TermKind::Rows(both) => {
                let [own, dual] = both.each_ref().map(|Meaning { operands, equations }| {
                    let operands = self.views(operands.iter().copied());
                    json!({ "operands": operands, "equations": vector(equations) })
                });
                json!({ "kind": "rows", "meaning": own, "dual_meaning": dual })
            }
        };
        fields["id"] = json!(term.number());
        fields["ports"] = terms.ports(view).iter().map(|&port| self.port(port)).collect();
        fields
    }

    fn leaf(&mut self, view: View, atom: &Atom, shape: Option<Shape>) -> Json {
        let shape = match (atom, shape) {
            (Atom::Integers, _) => "integers",
            (_, None) => "any",
            (_, Some(Shape::Space)) => "space",
            (_, Some(Shape::Lattice)) => "lattice",
        };
        let pairing = self.terms.pairing(view).into_iter();
        let mut fields = json!({
            "kind": "leaf",
            "shape": shape,
            "definite": self.terms.is_definite(view),
            "pairing": Json::from_iter(pairing.map(|(i, j, g)| json!([i, j, g.to_string()]))),
        });
        match *atom {
            Atom::Name(name) => fields["name"] = json!(self.program[name].name.as_str()),
            Atom::Regrouped(term, _) => {
                self.mentioned.insert(term);
                fields["regroups"] = json!(term.number());
            }
            Atom::Integers | Atom::Value(_) | Atom::Wide(_) => {}
        }
        fields
    }

    fn argument(&mut self, Argument { obligation, runs }: &Argument) -> Json {
        let supposed =
            obligation.supposed.iter().map(|supposed| self.inclusion(supposed.inclusion));
        let supposed = Json::from_iter(supposed);
        let steps = Json::from_iter(runs.iter().copied().flatten().map(|line| self.step(line)));
        json!({ "supposed": supposed, "goal": self.inclusion(obligation.goal.inclusion), "steps": steps })
    }

    fn step(&mut self, Line { number, step }: &Line) -> Json {
        let mut fields = match step {
            Step::Take(view) => json!({ "rule": "take", "view": self.view(*view) }),
            Step::Unfold(fact) => json!({ "rule": "unfold", "fact": fact }),
            Step::Fold(view, facts, forms) => json!({
                "rule": "fold", "view": self.view(*view), "facts": facts, "vector": vector(forms),
            }),
            Step::Combine(view, terms) => {
                let terms = pairs(terms.iter().map(|(fact, factor)| (*fact, factor)));
                json!({ "rule": "combine", "view": self.view(*view), "terms": terms })
            }
            Step::Dualize(inclusion) => json!({ "rule": "dualize", "inclusion": inclusion }),
            Step::Apply { inclusion, part, fact } => json!({
                "rule": "apply", "inclusion": inclusion, "part": part_word(*part), "fact": fact,
            }),
            Step::Project(view, forms) => {
                json!({ "rule": "project", "view": self.view(*view), "vector": vector(forms) })
            }
            Step::Orthogonal(products, squares) => {
                let products = products.iter().map(|([x, y], c)| json!([x, y, c.to_string()]));
                let squares = squares.iter().map(|Square { port, weight, root }| {
                    let (port, weight) = (self.port(*port), weight.to_string());
                    json!({ "port": port, "weight": weight, "root": pairs(root.terms()) })
                });
                let (products, squares) = (Json::from_iter(products), Json::from_iter(squares));
                json!({ "rule": "orthogonal", "products": products, "squares": squares })
            }
            Step::Conclude(fact) => json!({ "rule": "conclude", "fact": fact }),
            Step::Frames { dual, partners } => {
                let partners =
                    partners.iter().map(|partner| json!([partner.slot, partner.negated]));
                json!({ "rule": "frames", "dual": dual, "partners": Json::from_iter(partners) })
            }
        };
        fields["number"] = json!(number);
        fields
    }

    fn bound(&mut self, bound: &Bound, tally: &[(Citation, BigRational)]) -> Json {
        let citations = tally.iter().map(|(citation, weight)| self.citation(citation, weight));
        let citations = Json::from_iter(citations);
        json!({ "amount": self.amount(&bound.amount), "strict": bound.is_strict, "citations": citations })
    }

    fn amount(&mut self, amount: &Amount) -> Json {
        let terms = amount.terms().map(|(unit, factor)| {
            let (quantity, of) = match unit.quantity {
                Quantity::Dimension(view) => ("dimension", self.view(view)),
                Quantity::Volume(view) => ("volume", self.view(view)),
                Quantity::Size(sort) => ("size", self.size(sort)),
                Quantity::One => ("one", Json::Null),
            };
            let base = unit.base.as_ref().map(ToString::to_string);
            json!({ "quantity": quantity, "of": of, "base": base, "factor": factor.to_string() })
        });
        terms.collect()
    }

    fn citation(
        &mut self,
        Citation { rule, gauge, base }: &Citation,
        weight: &BigRational,
    ) -> Json {
        let mut fields = match *rule {
            Rule::Exact(ref one) => json!({ "rule": "exact", "sequences": [self.sequence(one)] }),
            Rule::Alike(ref one, ref other) => {
                json!({ "rule": "alike", "sequences": [self.sequence(one), self.sequence(other)] })
            }
            Rule::Dual(k) => json!({ "rule": "dual", "views": self.views([k]) }),
            Rule::Copy(k) => json!({ "rule": "copy", "views": self.views([k]) }),
            Rule::Equal(a, b) => json!({ "rule": "equal", "views": self.views([a, b]) }),
            Rule::Inside(both) => json!({ "rule": "inside", "views": self.inclusion(both) }),
            Rule::Trivial(k, zero) => json!({ "rule": "trivial", "views": self.views([k, zero]) }),
            Rule::Value(k) => {
                let amount = rule.relation(self.terms, *gauge).map(|own| self.amount(&own.amount));
                json!({ "rule": "value", "views": self.views([k]), "amount": amount })
            }
        };
        fields["gauge"] = json!(match gauge {
            Gauge::Span => "span",
            Gauge::Vector => "vector",
            Gauge::Volume => "volume",
        });
        fields["base"] = json!(base.as_ref().map(ToString::to_string));
        fields["weight"] = json!(weight.to_string());
        fields
    }

    fn sequence(&mut self, sequence: &Sequence) -> Json {
        let (kind, members) = match sequence.exact() {
            Exact::Minors { whole, image, kernel, within } => {
                ("minors", [whole, image, kernel, within])
            }
            Exact::Sum { pair: [a, b], sum, intersection } => ("sum", [a, b, sum, intersection]),
        };
        json!({ "kind": kind, "views": self.views(members.map(|member| member.view)) })
    }
}

/// The place of a set in a list, from 1. A new one is added.
fn number(sets: &mut Vec<SetId>, set: SetId) -> usize {
    if !sets.contains(&set) {
        sets.push(set);
    }
    sets.iter().take_while(|&&other| other != set).count() + 1
}

fn part_word(part: Part) -> &'static str {
    match part {
        Part::Vector => "vector",
        Part::Whole => "whole",
        Part::Span => "span",
    }
}

fn pairs<'a>(terms: impl Iterator<Item = (usize, &'a BigRational)>) -> Json {
    terms.map(|(number, factor)| json!([number, factor.to_string()])).collect()
}

fn vector(forms: &[Linear]) -> Json {
    forms.iter().map(|form| pairs(form.terms())).collect()
}
