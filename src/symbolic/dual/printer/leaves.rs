//! The expressions that a dual does not enter.

use std::collections::HashMap;

use num_traits::Signed;
use smol_str::SmolStr;

use super::{Level, Printer};
use crate::check::{ExprId, ExprKind, Member};
use crate::linkage::number_text;
use crate::symbolic::dual::declarations::{braces, literal};
use crate::syntax::ast::Operation;
use crate::syntax::is_word;

impl Printer<'_> {
    pub(super) fn leaf(&mut self, id: ExprId) -> Level {
        let program = self.program;
        match &program[id].kind {
            ExprKind::Name(name) => {
                self.used.insert((*name, false));
                let name = self.name(*name).to_owned();
                self.put(&name);
            }
            ExprKind::Number(number) => {
                self.put(&number_text(number));
                if !number.is_integer() || number.is_negative() {
                    return Level::Multiple;
                }
            }
            ExprKind::Literal(generator, rows) => self.put(&literal(generator.word(), rows)),
            ExprKind::Given(linkage) => {
                let (space, lattice) = (linkage.space_basis(), linkage.lattice_basis());
                self.put(&format!(
                    "{} + {}",
                    literal("space", &space),
                    literal("lattice", &lattice)
                ));
                return Level::Sum;
            }
            ExprKind::Identity(from, to) => {
                self.put(&format!(
                    "identity[{} -> {}]",
                    program.sets.names(from),
                    program.sets.names(to)
                ));
            }
            ExprKind::Map(from, images) => {
                let to = program[*images].ty.sets();
                self.put(&format!(
                    "map[{} -> {}]",
                    program.sets.names(from),
                    program.sets.names(to)
                ));
                match &program[*images].kind {
                    ExprKind::Literal(_, rows) => self.put(&braces(rows)),
                    _ => self.call("", *images, false),
                }
            }
            ExprKind::List(members) => {
                self.put("[");
                for (i, member) in members.iter().enumerate() {
                    self.put(if i == 0 { "" } else { ", " });
                    match member {
                        Member::Value(value) => self.write(*value, false, Level::Claim),
                        Member::Text(text) => self.put(&format!("\"{text}\"")),
                    }
                }
                self.put("]");
            }
            ExprKind::Arithmetic(base, Operation::Power, exponent) => {
                // The brackets keep an exponent that is called `d` from being read as the dual.
                self.call("", *base, false);
                self.call("^", *exponent, false);
            }
            ExprKind::Arithmetic(left, operation, right) => {
                let symbol = if *operation == Operation::Divide { " / " } else { " mod " };
                self.run(&[*left, *right], false, Level::Postfix, |_| symbol);
                return Level::Minor;
            }
            ExprKind::Coboundary(listed, edges) => {
                let edges = vertex_words(edges);
                self.put(&format!(
                    "coboundary[{}] {{{}}}",
                    program.sets.names(listed),
                    edges.join("; ")
                ));
            }
            ExprKind::Dual(operand) | ExprKind::Perp(operand) => {
                self.write(*operand, false, Level::Postfix);
                self.put(if matches!(program[id].kind, ExprKind::Dual(_)) { "^d" } else { "^⊥" });
            }
            ExprKind::Subscripts(operand, changes) => {
                self.write(*operand, false, Level::Postfix);
                self.subscripts(changes);
            }
            ExprKind::Multiple(factor, operand) => {
                self.run(&[*factor, *operand], false, Level::Multiple, |_| " * ");
                return Level::Multiple;
            }
            ExprKind::Total(terms) => {
                let operands: Vec<_> = terms.iter().map(|(term, _)| *term).collect();
                self.run(&operands, false, Level::Intersection, |i| {
                    if terms[i + 1].1 { " - " } else { " + " }
                });
                return Level::Sum;
            }
            ExprKind::Call { function, sets, arguments, approximate } => {
                let priority = if sets.is_empty() {
                    String::new()
                } else {
                    format!("[{}]", program.sets.names(sets))
                };
                self.put(&format!("{}{priority}(", function.name));
                self.run(arguments, false, Level::Claim, |_| ", ");
                self.put(if *approximate { ", approx)" } else { ")" });
            }
            ExprKind::Constant(_)
            | ExprKind::Partition(..)
            | ExprKind::Minor(..)
            | ExprKind::Combine(..)
            | ExprKind::Compose(..)
            | ExprKind::Compare(..)
            | ExprKind::Directed(..)
            | ExprKind::Not(_) => return self.form(id, false),
        }
        Level::Postfix
    }
}

/// Each edge as `tail -> head`. A file may call its vertices anything, and then they get numbers.
fn vertex_words(edges: &[(SmolStr, SmolStr)]) -> Vec<String> {
    let are_words = edges.iter().all(|(tail, head)| is_word(tail) && is_word(head));
    let mut numbers = HashMap::new();
    let mut word = |vertex: &SmolStr| {
        let next = numbers.len() + 1;
        if are_words {
            vertex.to_string()
        } else {
            numbers.entry(vertex.clone()).or_insert(next).to_string()
        }
    };
    edges.iter().map(|(tail, head)| format!("{} -> {}", word(tail), word(head))).collect()
}
