//! A proof in the paper's terms, a step a line.

use std::collections::BTreeSet;

use num_traits::{One, Signed};

use super::certificate::Certificate;
use super::elements::{Combination, Origin};
use super::prover::{Argument, Inclusion, Proof, core};
use super::wiring::{Law, Leaf, Part, Side};
use crate::check::{Assumption, ExprId, ExprKind, Program};
use crate::input::{excerpt, join_words};
use crate::symbolic::dual::{Printer, Style, simplified};
use crate::syntax::ast::{Minor, Shape};

const LONGEST: usize = 200;

fn statement(law: Law) -> &'static str {
    match law {
        Law::ImplicitDuality => {
            "implicit duality: (K ↔ L)^d = K^d ⇌ L^d, and (K ⇌ L)^d = K^d ↔ L^d"
        }
        Law::DotCross => "dot-cross duality: (K ∘ S)^d = K^d × S, and (K × S)^d = K^d ∘ S",
        Law::DeMorgan => {
            "De Morgan: (K + L)^d = K^d ∩ L^d, (K ∩ L)^d = K^d + L^d, and (K ⊕ L)^d = K^d ⊕ L^d"
        }
        Law::Scale => "a dual keeps signs and copies, and inverts scales",
        Law::Constant => "zero and full are each other's duals, and integers is its own",
        Law::DoubleDual => "the double dual: K^d^d = K",
        Law::Parts => {
            "span and vector_part pass through every operation, and K^⊥ = span(K)^d = vector_part(K^d)"
        }
    }
}

fn viewed(text: String, dual: bool, part: Part) -> String {
    let text = if dual { text + "^d" } else { text };
    match part {
        Part::Vector => format!("vector_part({text})"),
        Part::Whole => text,
        Part::Span => format!("span({text})"),
    }
}

fn side_text(program: &Program, side: &Side) -> String {
    let text = |id| excerpt(&simplified(program, id), LONGEST);
    let tight = |id| {
        Some(text(id))
            .filter(|text| !text.contains(' '))
            .unwrap_or_else(|| format!("({})", text(id)))
    };
    match side {
        Side::Expr(id, view) => {
            viewed(if view.dual { tight(*id) } else { text(*id) }, view.dual, view.part)
        }
        Side::Minor(id, minor, kept) => {
            format!(
                "{} {} {}",
                tight(*id),
                if *minor == Minor::Restrict { "∘" } else { "×" },
                program.sets.kept(kept)
            )
        }
        Side::Constant(constant, sets) => {
            format!("{}[{}]", constant.word(), program.sets.names(sets))
        }
    }
}

/// `x1 - 2 x3`.
fn combination_text(combination: &Combination) -> String {
    let mut text = String::new();
    for (element, factor) in combination {
        text += match (text.is_empty(), factor.is_negative()) {
            (true, negative) => {
                if negative {
                    "-"
                } else {
                    ""
                }
            }
            (false, negative) => {
                if negative {
                    " - "
                } else {
                    " + "
                }
            }
        };
        let size = if factor.abs().is_one() { String::new() } else { format!("{} ", factor.abs()) };
        text += &format!("{size}x{}", element + 1);
    }
    if text.is_empty() { "0".into() } else { text }
}

impl Proof {
    pub fn steps(&self, program: &Program, claim: ExprId) -> Vec<String> {
        let mut steps: Vec<String> = self.laws.iter().map(|law| statement(*law).into()).collect();
        let claim = core(program, claim).unwrap_or(claim);
        if !steps.is_empty() {
            steps.push(format!(
                "with the duals at the leaves, the claim is {}",
                excerpt(&simplified(program, claim), 2 * LONGEST)
            ));
        }
        if let ExprKind::Directed(..) = program[claim].kind {
            let text =
                excerpt(&Printer::new(program, Style::AsWritten).text(claim, false), LONGEST);
            steps.push(format!(
                "{text} is the two conditions of the implicit inversion theorem, on ∘ and on ×"
            ));
        }
        for Inclusion { smaller, larger, argument } in &self.inclusions {
            let (smaller, larger) = (side_text(program, smaller), side_text(program, larger));
            match argument {
                Argument::Substitution(certificate) => self.substitution(program, certificate, &smaller, &larger, &mut steps),
                Argument::Evaluation => steps.push(format!(
                    "evaluated exactly, the concrete linkages and the wiring around the abstract ones in {smaller} lie within those in {larger}"
                )),
            }
            steps.push(format!("so {smaller} ⊆ {larger}"));
        }
        steps
    }

    fn leaf(&self, leaf: Leaf, part: Part) -> String {
        let atom = &self.atoms[leaf.atom];
        viewed(
            atom.name.clone(),
            leaf.dual,
            if atom.shape == Some(Shape::Space) { Part::Whole } else { part },
        )
    }

    fn substitution(
        &self,
        program: &Program,
        certificate: &Certificate,
        smaller: &str,
        larger: &str,
        steps: &mut Vec<String>,
    ) {
        let elements = certificate.elements();
        let given = elements
            .iter()
            .zip(1..)
            .filter(|(element, _)| matches!(element.origin, Origin::Given(_)));
        let given = join_words(
            given.map(|(element, n)| format!("x{n} in {}", self.leaf(element.leaf, element.part))),
            "and",
        );
        steps.push(match given.is_empty() {
            true => format!("take any vector of {smaller}"),
            false => format!("any vector of {smaller} comes from some {given}"),
        });
        let mut used: BTreeSet<_> = certificate
            .choices()
            .iter()
            .flat_map(|(.., terms)| terms.iter().map(|(e, _)| *e))
            .collect();
        let mut derived = Vec::new();
        while let Some(number) = used.pop_last() {
            let element = &elements[number];
            let (name, leaf) = (format!("x{}", number + 1), self.leaf(element.leaf, element.part));
            let cite = |Assumption { tail, head, sets, .. }: &Assumption| {
                let mark = if element.leaf.dual { "^d" } else { "" };
                let kept =
                    if element.leaf.dual { " (duals keep the assumed direction)" } else { "" };
                let (tail, head, on) =
                    (&program[*tail].name, &program[*head].name, program.sets.kept(sets));
                (format!("implicit inversion, as {tail}{mark} -> {head}{mark}{kept}"), on)
            };
            match &element.origin {
                Origin::Given(_) => {}
                Origin::Lift(assumption, source) => {
                    let (reason, on) = cite(assumption);
                    derived.push(format!(
                        "{reason}: some {name} in {leaf} agrees with x{} on {on}",
                        source + 1
                    ));
                    used.insert(*source);
                }
                Origin::Kernel(assumption, combination) => {
                    let ((reason, on), sum) = (cite(assumption), combination_text(combination));
                    derived.push(format!("{reason}: {sum} is zero off {on}, so {leaf} has the {name} that equals it on {on} and is zero elsewhere"));
                    used.extend(combination.iter().map(|(element, _)| *element));
                }
            }
        }
        steps.extend(derived.into_iter().rev());
        let choices = certificate.choices().iter().map(|(leaf, part, terms)| {
            format!("{} for {}", combination_text(terms), self.leaf(*leaf, *part))
        });
        steps.push(match join_words(choices, "and") {
            choices if choices.is_empty() => format!("it meets the conditions of {larger}"),
            choices => format!("taking {choices} makes the same vector in {larger}"),
        });
    }
}
