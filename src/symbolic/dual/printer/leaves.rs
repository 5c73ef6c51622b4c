//! The expressions that a dual does not enter.

use std::collections::HashMap;

use num_traits::Signed;
use smol_str::SmolStr;

use super::{Level, Printer};
use crate::check::{ExprId, ExprKind, Formula, Member};
use crate::input::Fraction;
use crate::linkage::number_text;
use crate::matrix::ratio;
use crate::symbolic::dual::declarations::{braces, literal};
use crate::syntax::ast::{Layout, Operation};
use crate::syntax::is_word;
use crate::value::list_text;

impl Printer<'_> {
    pub(super) fn leaf(&mut self, id: ExprId) -> Level {
        let program = self.program;
        let names = |sets| program.sets.names(sets);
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
                self.put(&format!("identity[{} -> {}]", names(from), names(to)));
            }
            ExprKind::Map(from, images) => {
                let to = program[*images].ty.sets();
                self.put(&format!("map[{} -> {}]", names(from), names(to)));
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
                        Member::Static(item) => {
                            let list = list_text(std::slice::from_ref(item), true);
                            self.put(&list[1..list.len() - 1]);
                        }
                    }
                }
                self.put("]");
            }
            ExprKind::StaticList(list) => self.put(&list_text(list.list(), true)),
            ExprKind::Formula(generator, formula) => self.formula(generator.word(), formula),
            ExprKind::Scale(operand, scales) => {
                self.write(*operand, false, Level::Postfix);
                for (set, scale) in scales {
                    self.call("[", *scale, false);
                    self.put(&format!(" * {}]", program.sets[*set]));
                }
            }
            ExprKind::Among(member, list) => {
                self.run(&[*member, *list], false, Level::Compose, |_| " ∈ ");
                return Level::Claim;
            }
            ExprKind::ModularPower([base, exponent, modulus]) => {
                self.call("", *base, false);
                self.call("^", *exponent, false);
                self.call(" mod ", *modulus, false);
                return Level::Minor;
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
                self.put(&format!("coboundary[{}] {{{}}}", names(listed), edges.join("; ")));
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
            ExprKind::Call { function, sets, arguments, words } => {
                let priority =
                    if sets.is_empty() { String::new() } else { format!("[{}]", names(sets)) };
                self.put(&format!("{}{priority}(", function.name));
                self.run(arguments, false, Level::Claim, |_| ", ");
                self.put(if words.approx { ", approx" } else { "" });
                self.put(if words.by_set { ", by_set)" } else { ")" });
            }
            ExprKind::Constant(_)
            | ExprKind::Partition(..)
            | ExprKind::Minor(..)
            | ExprKind::Combine(..)
            | ExprKind::Compose(..)
            | ExprKind::Compare(..)
            | ExprKind::Directed(..)
            | ExprKind::Connected(..)
            | ExprKind::If(_)
            | ExprKind::Not(_) => return self.form(id, false),
        }
        Level::Postfix
    }

    fn formula(&mut self, word: &str, formula: &Formula) {
        let Formula { sets, fixed, gaps, layout, transposed } = formula;
        let number = |(n, d): &Fraction| number_text(&ratio(n, d));
        let layout_word = match layout {
            Layout::Rows => "",
            Layout::Diagonal => "diagonal ",
            Layout::Sparse => "sparse ",
        };
        self.put(&format!("{word}[{}] {layout_word}{{", self.program.sets.names(sets)));
        let mut gaps = gaps.iter().peekable();
        if *layout == Layout::Sparse {
            for gap in gaps {
                self.call(&format!("{} {} ", gap.row + 1, gap.column + 1), gap.value, false);
                self.put("; ");
            }
            for (row, i) in fixed.rows.iter().zip(1..) {
                row.nonzeros()
                    .for_each(|(j, x)| self.put(&format!("{i} {} {}; ", j + 1, number(&x))));
            }
            return self.put(&format!("{} 1 0}}", fixed.rows.len()));
        }
        for (i, row) in fixed.rows.iter().enumerate() {
            for (j, entry) in row.values().iter().map(Some).chain([None]).enumerate() {
                let mut is_filled = false;
                while let Some(gap) = gaps.next_if(|gap| (gap.row, gap.column) == (i, j)) {
                    self.call(" ", gap.value, false);
                    is_filled |= !gap.is_list;
                }
                match entry {
                    Some(_) if is_filled => {}
                    Some(entry) => self.put(&format!(" {}", number(entry))),
                    None => self.put(";"),
                }
            }
        }
        self.put(if *transposed { "} transposed" } else { "}" });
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
