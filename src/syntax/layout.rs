//! Values as literals of the language, with aligned columns.

use unicode_width::UnicodeWidthStr;

use crate::linkage::list;
use crate::{Linkage, Rows};

/// The canonical form, as valid input. Lines after the first are indented by `indent`.
pub(crate) fn linkage_text(linkage: &Linkage, indent: usize) -> String {
    let (space, lattice) = (linkage.space_basis(), linkage.lattice_basis());
    match (space.is_empty(), lattice.is_empty()) {
        (true, true) => format!("zero{}", list(linkage.sets())),
        (false, true) => rows_text("space", &space, indent),
        (true, false) => rows_text("lattice", &lattice, indent),
        (false, false) => {
            let first = rows_text("space", &space, indent);
            let lattice = rows_text("lattice", &lattice, indent + 2);
            format!("{first}\n{:indent$}+ {lattice}", "")
        }
    }
}

/// `word[S, P] { … }`, for a literal that starts in column `indent`.
pub(crate) fn rows_text(word: &str, rows: &Rows, indent: usize) -> String {
    let head = format!("{word}{}", list(rows.sets()));
    if rows.is_empty() {
        return format!("{head} {{}}");
    }
    let lines = aligned(&barred_rows(rows));
    let margin = indent + head.width() + 3;
    if margin > WIDEST_MARGIN && lines.len() > 1 {
        return format!("{head} {{\n  {}\n}}", lines.join("\n  "));
    }
    format!("{head} {{ {} }}", lines.join(&format!("\n{}", " ".repeat(margin))))
}

/// The entries of each row, with `|` between sets.
pub(crate) fn barred_rows(rows: &Rows) -> Vec<Vec<String>> {
    let with_bars = |row: Vec<String>| {
        let mut entries = row.into_iter();
        let mut cells = Vec::new();
        for set in rows.sets() {
            cells.extend((!cells.is_empty()).then(|| "|".to_owned()));
            cells.extend(entries.by_ref().take(set.size()));
        }
        cells
    };
    rows.matrix().to_strings().into_iter().map(with_bars).collect()
}

/// Rows that would start further right than this go on lines of their own.
pub(super) const WIDEST_MARGIN: usize = 48;

/// Each row as a line, with the cells of a column aligned on the right.
pub(super) fn aligned(table: &[Vec<impl AsRef<str>>]) -> Vec<String> {
    let length = |cell: &str| cell.chars().count();
    let mut widths = vec![0; table.iter().map(Vec::len).max().unwrap_or(0)];
    for row in table {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = length(cell.as_ref()).max(*width);
        }
    }
    let line = |row: &Vec<_>| {
        let mut line = String::new();
        for (i, (cell, width)) in row.iter().map(AsRef::as_ref).zip(&widths).enumerate() {
            line.extend(std::iter::repeat_n(' ', width - length(cell) + usize::from(i > 0)));
            line.push_str(cell);
        }
        line
    };
    table.iter().map(line).collect()
}
