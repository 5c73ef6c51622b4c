//! Writes checked expressions as source text, as they stand or with the duals at the leaves.

mod leaves;

use std::collections::{HashMap, HashSet};

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::simplify::{self, Simpler};
use crate::check::{
    BindingId, Change, Combination, Definition, ExprId, ExprKind, Peeled, Program, SetId, Type,
};
use crate::syntax::ast::{Connective, Constant, Link, Minor, Relation};

/// How tightly a piece of text holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Disjunction,
    Conjunction,
    Claim,
    Compose,
    Sum,
    Intersection,
    DirectSum,
    Minor,
    Multiple,
    Postfix,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::symbolic) enum Style {
    AsWritten,
    /// Duals go to the leaves, and stop at names.
    Pushed,
    /// Duals go to the leaves, derived names are opened, and what does nothing is left out.
    Expanded,
}

pub(in crate::symbolic) struct Printer<'a> {
    pub program: &'a Program,
    style: Style,
    /// What to call a name, or with `true` its dual, where that is not as declared.
    pub names: HashMap<(BindingId, bool), String>,
    /// The names, and duals of names, that have been written.
    pub used: HashSet<(BindingId, bool)>,
    out: String,
}

impl<'a> Printer<'a> {
    pub fn new(program: &'a Program, style: Style) -> Printer<'a> {
        Printer { program, style, names: HashMap::new(), used: HashSet::new(), out: String::new() }
    }

    /// The text of `id`, or of its dual. The dual of a claim is the same claim about the duals.
    pub fn text(&mut self, id: ExprId, dual: bool) -> String {
        self.write(id, dual, Level::Disjunction);
        std::mem::take(&mut self.out)
    }

    pub fn name(&self, name: BindingId) -> &str {
        self.names.get(&(name, false)).map_or(self.program[name].name.as_str(), String::as_str)
    }

    fn put(&mut self, text: &str) {
        self.out.push_str(text);
    }

    /// Writes an expression, in brackets if it is looser than `least`.
    fn write(&mut self, id: ExprId, dual: bool, least: Level) {
        self.bracketed(least, |printer| printer.expression(id, dual));
    }

    fn bracketed(&mut self, least: Level, write: impl FnOnce(&mut Self) -> Level) {
        let start = self.out.len();
        if write(self) < least {
            self.out.insert(start, '(');
            self.put(")");
        }
    }

    fn expression(&mut self, id: ExprId, dual: bool) -> Level {
        let program = self.program;
        if self.style == Style::AsWritten || !program[id].ty.is_linkage() {
            return self.form(id, dual);
        }
        let expands = |name| self.style == Style::Expanded && is_derived(program, name);
        let Peeled { core, dual, sets } = Peeled::of(program, id, dual, expands);
        // A linkage equals its negative.
        let flip = sets.values().all(|(_, scale)| scale.is_negative());
        let change = |(to, (from, scale)): (_, (_, BigRational))| Change {
            from,
            to,
            factor: if flip { -scale } else { scale },
        };
        let changes: Vec<_> =
            sets.into_iter().map(change).filter(|c| c.from != c.to || !c.factor.is_one()).collect();
        if changes.is_empty() {
            return self.form(core, dual);
        }
        self.bracketed(Level::Postfix, |printer| printer.form(core, dual));
        self.subscripts(&changes)
    }

    /// One rule of duality for each form of expression.
    fn form(&mut self, id: ExprId, dual: bool) -> Level {
        let (program, sets) = (self.program, self.program[id].ty.sets());
        let simpler =
            (self.style == Style::Expanded).then(|| simplify::step(program, id)).flatten();
        let kind = match &simpler {
            Some(Simpler::Same(other)) => return self.expression(*other, dual),
            Some(Simpler::Span(operand)) => {
                self.call(if dual { "vector_part" } else { "span" }, *operand, dual);
                return Level::Postfix;
            }
            Some(Simpler::Multiple(factor, operand)) => {
                return self.multiple(factor, *operand, dual);
            }
            Some(Simpler::Form(kind)) => kind,
            None => &program[id].kind,
        };
        match kind {
            ExprKind::Name(name) if dual && self.names.contains_key(&(*name, true)) => {
                self.used.insert((*name, true));
                self.out.push_str(&self.names[&(*name, true)]);
            }
            // Under a form, the integer vectors are not their own dual.
            ExprKind::Constant(Constant::Integers)
                if dual && sets.iter().any(|&set| program.sets[set].form().is_some()) =>
            {
                return self.marked_dual(id);
            }
            ExprKind::Constant(constant) => {
                let constant = if dual { constant.dual() } else { *constant };
                self.put(&format!("{}[{}]", constant.word(), program.sets.names(sets)));
            }
            ExprKind::Perp(operand) if dual => self.call("span", *operand, false),
            ExprKind::Call { function, arguments, .. }
                if dual && function.dual_name().is_some() =>
            {
                self.call(function.dual_name().unwrap_or_default(), arguments[0], true);
            }
            ExprKind::Partition(operand, listed) => {
                if exposes_chain(program, *operand, listed) {
                    self.bracketed(Level::Postfix, |printer| {
                        printer.put("1 * ");
                        printer.write(*operand, dual, Level::Multiple);
                        Level::Multiple
                    });
                } else {
                    self.write(*operand, dual, Level::Postfix);
                }
                self.put(&format!(" as [{}]", program.sets.names(listed)));
                return Level::Multiple;
            }
            ExprKind::Multiple(factor, operand) if dual && program[id].ty.is_linkage() => {
                return match program.number(*factor) {
                    Some(factor) => self.multiple(factor, *operand, true),
                    None => self.marked_dual(id),
                };
            }
            ExprKind::Minor(operand, minor) => {
                self.write(*operand, dual, Level::Minor);
                let symbol = if (*minor == Minor::Restrict) != dual { "∘" } else { "×" };
                self.put(&format!(" {symbol} {}", program.sets.kept(sets)));
                return Level::Minor;
            }
            ExprKind::Combine(combination, operands) => {
                let (symbol, level, inner) =
                    match if dual { combination.dual() } else { *combination } {
                        Combination::Sum => (" + ", Level::Sum, Level::Intersection),
                        Combination::Intersection => (" ∩ ", Level::Intersection, Level::DirectSum),
                        Combination::DirectSum => (" ⊕ ", Level::DirectSum, Level::Minor),
                    };
                self.run(operands, dual, inner, |_| symbol);
                return level;
            }
            ExprKind::Compose(operands, links) => return self.composition(operands, links, dual),
            ExprKind::Compare(left, relation, right) => {
                let dual = dual && matches!(program[*left].ty, Type::Linkage(_) | Type::Truth);
                let numbers = program[*left].ty == Type::Number;
                let symbol =
                    relation_symbol(if dual { relation.reversed() } else { *relation }, numbers);
                self.run(&[*left, *right], dual, Level::Compose, |_| symbol);
                return Level::Claim;
            }
            ExprKind::Directed(tail, head, on) => {
                self.run(&[*tail, *head], dual, Level::Compose, |_| " -> ");
                if *on != SetId::shared(program[*tail].ty.sets(), program[*head].ty.sets()) {
                    self.put(&format!(" on {}", program.sets.kept(on)));
                }
                return Level::Claim;
            }
            ExprKind::Not(claim) => {
                self.put("not ");
                self.write(*claim, dual, Level::Claim);
                return Level::Claim;
            }
            ExprKind::Connected(connective, claims) => {
                let (word, level, inner) = match connective {
                    Connective::And => (" and ", Level::Conjunction, Level::Claim),
                    Connective::Or => (" or ", Level::Disjunction, Level::Conjunction),
                };
                self.run(claims, dual, inner, |_| word);
                return level;
            }
            &ExprKind::If([claim, yes, no]) => {
                self.put("if(");
                self.write(claim, false, Level::Disjunction);
                self.put(", ");
                self.run(
                    &[yes, no],
                    dual && program[id].ty.is_linkage(),
                    Level::Disjunction,
                    |_| ", ",
                );
                self.put(")");
            }
            _ if dual && program[id].ty.is_linkage() => return self.marked_dual(id),
            _ => return self.leaf(id),
        }
        Level::Postfix
    }

    fn multiple(&mut self, factor: &BigRational, operand: ExprId, dual: bool) -> Level {
        if dual && factor.is_zero() {
            let sets = self.program.sets.names(self.program[operand].ty.sets());
            self.put(&format!("{}[{sets}]", Constant::Full.word()));
            return Level::Postfix;
        }
        self.put(&format!("{} * ", if dual { factor.recip() } else { factor.clone() }));
        self.write(operand, dual, Level::Multiple);
        Level::Multiple
    }

    fn marked_dual(&mut self, id: ExprId) -> Level {
        self.bracketed(Level::Postfix, |printer| printer.form(id, false));
        self.put("^d");
        Level::Postfix
    }

    fn call(&mut self, function: &str, argument: ExprId, dual: bool) {
        self.put(&format!("{function}("));
        self.write(argument, dual, Level::Claim);
        self.put(")");
    }

    /// Operands, with `between(i)` after number i.
    fn run<'s>(
        &mut self,
        operands: &[ExprId],
        dual: bool,
        least: Level,
        between: impl Fn(usize) -> &'s str,
    ) {
        for (i, &operand) in operands.iter().enumerate() {
            if i > 0 {
                self.put(between(i - 1));
            }
            self.write(operand, dual, least);
        }
    }

    fn composition(&mut self, operands: &[ExprId], links: &[Link], dual: bool) -> Level {
        let symbol = |link: Link| if (link == Link::Matched) != dual { " ↔ " } else { " ⇌ " };
        match links {
            [] => self.expression(operands[0], dual),
            [first, _, _, ..] if links.iter().all(|link| link == first) => {
                self.put(&format!("{}(", symbol(*first).trim()));
                self.run(operands, dual, Level::Sum, |_| ", ");
                self.put(")");
                Level::Postfix
            }
            _ => {
                self.run(operands, dual, Level::Sum, |i| symbol(links[i]));
                Level::Compose
            }
        }
    }

    fn subscripts(&mut self, changes: &[Change]) -> Level {
        let item = |Change { from, to, factor }: &Change| {
            let scale = match (factor.abs().is_one(), factor.is_negative()) {
                (true, false) => String::new(),
                (true, true) => "-".into(),
                (false, _) => format!("{factor} * "),
            };
            let (source, target) = (&self.program.sets[*from], &self.program.sets[*to]);
            if from == to {
                format!("{scale}{target}")
            } else {
                format!("{source} -> {scale}{target}")
            }
        };
        let items: Vec<_> =
            changes.iter().filter(|c| c.from != c.to || !c.factor.is_one()).map(item).collect();
        if !items.is_empty() {
            self.put(&format!("[{}]", items.join(", ")));
        }
        Level::Postfix
    }
}

/// Whether `operand as [listed]` has become a copy of a chain, by the size that it fixed. A text
/// that declares that size reads as a copy, and the regularity rules would look inside it.
fn exposes_chain(program: &Program, operand: ExprId, listed: &[SetId]) -> bool {
    let size = |&set: &SetId| program.sets.size(set);
    let core = Peeled::of(program, operand, false, |_| false).core;
    program[operand].ty.sets().iter().map(size).eq(listed.iter().map(size))
        && matches!(
            program[core].kind,
            ExprKind::Compose(..) | ExprKind::Subscripts(..) | ExprKind::Partition(..)
        )
}

fn relation_symbol(relation: Relation, numbers: bool) -> &'static str {
    match relation {
        Relation::Equal => " == ",
        Relation::Unequal => " ≠ ",
        Relation::AtMost if numbers => " <= ",
        Relation::AtLeast if numbers => " >= ",
        Relation::AtMost => " ⊆ ",
        Relation::AtLeast => " ⊇ ",
        Relation::Less => " < ",
        Relation::Greater => " > ",
    }
}

/// Whether a name is for a linkage that is built from others, so that a dual can enter it.
pub(in crate::symbolic) fn is_derived(program: &Program, name: BindingId) -> bool {
    let Definition::Let(value) = program[name].definition else { return false };
    let is_call = matches!(program[value].kind, ExprKind::Call { function, .. } if function.dual_name().is_none());
    program[value].ty.is_linkage() && !program.is_data(value) && !is_call
}
