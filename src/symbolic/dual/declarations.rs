//! The parts of a generated program that are not expressions: sets, literals and new names.

use std::collections::{HashMap, HashSet};

use smol_str::SmolStr;

use crate::check::{BindingId, Program, SetId};
use crate::linkage::{Entries, Form, IndexSet, Rows, list, number_text, width};
use crate::syntax::name_key;

/// A literal on one line.
pub(in crate::symbolic) fn literal(word: &str, rows: &Rows) -> String {
    format!("{word}{} {}", list(rows.sets()), braces(rows))
}

pub(super) fn braces(rows: &Rows) -> String {
    let area = rows.len().saturating_mul(width(rows.sets()));
    if area > 10_000.max(16 * rows.sparse().entries().len()) {
        let line = |(row, i): (Vec<(usize, String)>, usize)| {
            row.into_iter().map(move |(j, entry)| format!("{i} {} {entry}; ", j + 1))
        };
        let triples: String = rows.nonzero_strings().into_iter().zip(1..).flat_map(line).collect();
        // The last entry keeps any zero rows at the end.
        return format!("sparse {{{triples}{} 1 0}}", rows.len());
    }
    let entries = Entries::of(rows);
    let line = |mut row: &mut dyn Iterator<Item = &str>| {
        let part = |set: &IndexSet| (&mut row).take(set.size()).collect::<Vec<_>>().join(" ");
        rows.sets().iter().map(part).collect::<Vec<_>>().join(" | ")
    };
    let lines: Vec<_> = entries.rows().map(|mut row| line(&mut row)).collect();
    format!("{{{}}}", lines.join("; "))
}

/// The `set` statements for `sets`, which have the sizes that `size` gives.
pub(in crate::symbolic) fn declarations(
    program: &Program,
    sets: &[SetId],
    size: impl Fn(SetId) -> Option<usize>,
) -> Vec<String> {
    let table = &program.sets;
    let alike = |a: &SetId, b: &SetId| {
        let [a_set, b_set] = [&table[*a], &table[*b]];
        size(*a) == size(*b) && a_set.labels() == b_set.labels() && a_set.form() == b_set.form()
    };
    let statement = |run: &[SetId]| {
        let columns = match (table[run[0]].labels(), size(run[0])) {
            ([], None) => String::new(),
            ([], Some(size)) => format!(" = {size}"),
            (columns, _) => format!(" = {{{}}}", columns.join(", ")),
        };
        format!(
            "set {}{columns}{}",
            table.names(run),
            table[run[0]].form().map(gram).unwrap_or_default()
        )
    };
    sets.chunk_by(alike).flat_map(|run| run.chunks(12)).map(statement).collect()
}

fn gram(form: &Form) -> String {
    if let Some(factor) = form.as_scalar() {
        return format!(" gram {factor}");
    }
    let text = |row: &Vec<_>| Vec::from_iter(row.iter().map(number_text)).join(" ");
    if let Some(entries) = form.as_diagonal() {
        return format!(" gram diagonal {{{}}}", text(&entries));
    }
    let rows: Vec<_> = form.matrix().to_rationals().iter().map(text).collect();
    format!(" gram {{{}}}", rows.join("; "))
}

/// Hands out names that differ from each other and from those of a program.
pub(in crate::symbolic) struct Fresh(HashSet<SmolStr>);

impl Fresh {
    pub fn new(program: &Program) -> Fresh {
        Fresh(program.bindings().iter().map(|binding| name_key(&binding.name)).collect())
    }

    pub fn name(&mut self, wanted: String) -> String {
        let numbered = (2..).map(|n| format!("{wanted}{n}"));
        let mut candidates = [wanted.clone()].into_iter().chain(numbered);
        candidates.find(|name| self.0.insert(name_key(name))).unwrap_or_default()
    }

    /// New names, in the form of the printer's table, for those of `names` that the REPL has since
    /// defined again.
    pub fn tell_apart(
        &mut self,
        program: &Program,
        names: &[BindingId],
    ) -> HashMap<(BindingId, bool), String> {
        let mut seen = HashSet::new();
        let hidden =
            names.iter().rev().filter(|&&name| !seen.insert(name_key(&program[name].name)));
        hidden
            .map(|&name| ((name, false), self.name(format!("{}_old", program[name].name))))
            .collect()
    }
}
