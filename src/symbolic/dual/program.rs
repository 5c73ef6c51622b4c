//! The dual program, and the simplified form of an abstract expression.

use super::declarations::{Fresh, declarations};
use super::printer::{Printer, Style, is_derived};
use crate::check::{
    BindingId, Definition, ExprId, ExprKind, Program, SetId, Statement, StatementKind,
};
use crate::syntax::ast::Shape;
use crate::syntax::{Alphabet, format};

/// A program whose prints and assertions answer those of `statements` one for one: each printed
/// linkage is the dual of the original's, and each claim is restated for the duals.
///
/// A derived `let` gets a dual `let`, so the text is linear in the original.
pub(crate) fn dual_program(
    program: &Program,
    statements: &[Statement],
    alphabet: Alphabet,
) -> String {
    let mut printer = Printer::new(program, Style::Pushed);
    let mut fresh = Fresh::new(program);
    let defined = |statement: &Statement| match statement.kind {
        StatementKind::Define(name) => Some(name),
        _ => None,
    };
    let names: Vec<_> = statements.iter().filter_map(defined).collect();
    printer.names = fresh.tell_apart(program, &names);
    for &name in names.iter().filter(|&&name| is_derived(program, name)) {
        let dual = fresh.name(format!("{}_d", printer.name(name)));
        printer.names.insert((name, true), dual);
    }
    // Last to first, so that it is known of each `let` whether its primal form is used too.
    let mut lines = Vec::new();
    let mut sets = Vec::new();
    for statement in statements.iter().rev() {
        match statement.kind {
            StatementKind::Print(id) => {
                lines.push(format!("print {}", printer.text(id, program[id].ty.is_linkage())));
            }
            StatementKind::Assert(id) => lines.push(format!("assert {}", printer.text(id, true))),
            // It is about the same linkages, and the prover reads it for their duals too.
            StatementKind::Assume(id) => lines.push(format!("assume {}", printer.text(id, false))),
            StatementKind::Define(name) => {
                sets.extend(program[name].ty.sets());
                define(program, name, &mut printer, &mut lines);
            }
        }
        let parts =
            program.root(statement).into_iter().flat_map(|root| program.walk(root, |_| false));
        sets.extend(parts.flat_map(|id| program[id].ty.sets()));
    }
    lines.push(String::new());
    lines.extend(
        declarations(program, &SetId::sorted(sets), |set| program.sets.size(set)).into_iter().rev(),
    );
    lines.reverse();
    format(&lines.join("\n"), (alphabet == Alphabet::Ascii).then_some(alphabet))
}

/// Adds the lines for one name, last first.
fn define(program: &Program, name: BindingId, printer: &mut Printer, lines: &mut Vec<String>) {
    let own = printer.name(name).to_owned();
    let value = match program[name].definition {
        Definition::Let(value) => value,
        Definition::Abstract(shape) => {
            let shape = shape
                .map_or("", |shape| if shape == Shape::Space { ": space" } else { ": lattice" });
            let sets = program.sets.names(program[name].ty.sets());
            return lines.push(format!("linkage {own}[{sets}]{shape}"));
        }
    };
    let dual = printer.names.get(&(name, true)).cloned();
    if let Some(dual) = &dual {
        lines.push(format!("let {dual} = {}", printer.text(value, true)));
    }
    if dual.is_none() || printer.used.contains(&(name, false)) {
        lines.push(format!("let {own} = {}", printer.text(value, false)));
    }
}

/// The expression with its duals at the leaves and its subscripts merged. Names are replaced by
/// their definitions unless that would make it very long.
pub(crate) fn simplified(program: &Program, id: ExprId) -> String {
    const LONGEST: usize = 5000;
    let (mut pending, mut size) = (vec![id], 0);
    while let Some(part) = pending.pop().filter(|_| size <= LONGEST) {
        size += 1;
        match program[part].kind {
            ExprKind::Name(name) if is_derived(program, name) => {
                pending.extend(program.root_of(name));
            }
            ref other => pending.extend(other.operands()),
        }
    }
    Printer::new(program, if size <= LONGEST { Style::Expanded } else { Style::Pushed })
        .text(id, false)
}
