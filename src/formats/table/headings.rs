//! Titles, headers and comments, and whether a row hides among them.

use super::cell_kinds::{could_be_value, is_prose, is_shape};
use crate::formats::reader::{Parsed, Reader, is_damaged, is_hashes};
use crate::formats::records::Record;
use crate::input::excerpt;

/// The extent of the first row.
#[derive(Clone, Copy)]
pub(super) struct Columns {
    /// The empty cells in front.
    pub margin: usize,
    /// The entries after them.
    pub width: usize,
}

impl Columns {
    pub fn of(record: Record) -> Columns {
        let margin = record.cells().take_while(|cell| cell.text.is_empty()).count();
        Columns { margin, width: record.cells().count() - margin }
    }

    pub fn end(self) -> usize {
        self.margin + self.width
    }
}

const MARK_IT: &str =
    "start a title or a header with `# `, or correct the entries that are not numbers";

/// Normaliz's words for rows that constrain.
const CONSTRAINTS: [&str; 5] =
    ["equations", "inequalities", "congruences", "inhom_equations", "inhom_inequalities"];

/// A title or a header starts with a word or a shape such as `3x3`, and at least half of it is words.
pub(super) fn is_heading(record: Record) -> bool {
    let filled = record.cells().filter(|cell| cell.text.chars().any(char::is_alphanumeric));
    let starts_well =
        filled.clone().next().is_some_and(|it| is_prose(it.text) || is_shape(it.text));
    starts_well && 2 * filled.clone().filter(|cell| is_prose(cell.text)).count() >= filled.count()
}

/// Refuses to skip a heading that may be a damaged row, or warns if that is less likely.
pub(super) fn check_heading(reader: &mut Reader, heading: Record, rows: Columns) -> Parsed<()> {
    let (mut words, mut values, mut numbers, mut first_value) = (0, 0, 0, None);
    // The cells after the last word.
    let mut at_end = 0;
    for text in heading.cells().map(|cell| cell.text).filter(|text| !text.is_empty()) {
        let earlier_words = words;
        if is_shape(text) || ["=", ":=", ":"].contains(&text) {
            words += 1;
        } else if !is_prose(text) {
            numbers += 1;
        } else if could_be_value(text) {
            values += 1;
            first_value.get_or_insert(text);
        } else {
            words += 1;
        }
        at_end = if words == earlier_words { at_end + 1 } else { 0 };
    }
    let is_as_wide = heading.cells().count() == rows.end();
    match first_value {
        Some(text) if is_as_wide && words == 0 => return reader.number(text).map(drop),
        _ if is_as_wide && numbers > 0 => {
            return Err(reader.fault(heading.text, "this line could be a title or a row", MARK_IT));
        }
        Some(text) if is_as_wide || is_damaged(text) || (words == 0 && values > 1) => {
            let problem =
                format!("this line is skipped, but `{}` could be an entry", excerpt(text, 30));
            reader.warn(text, &problem, MARK_IT);
        }
        _ if at_end >= rows.width => {
            reader.warn(heading.text, "this line is skipped, but could hold a row", MARK_IT);
        }
        _ if heading.cells().next().is_some_and(|cell| CONSTRAINTS.contains(&cell.text)) => {
            let problem = "this line is skipped, but says that the rows are no generators";
            reader.warn(heading.text, problem, "to read them as they stand, start it with `# `");
        }
        _ => {}
    }
    Ok(())
}

/// A table has one header. Of two lines of words as wide as the rows, the second may be a row.
pub(super) fn check_second_header<'a>(
    reader: &mut Reader,
    headings: impl Iterator<Item = Record<'a>>,
    rows: Columns,
) {
    let is_header =
        |it: &Record| it.dialect.delimiter.is_some() && it.cells().count() == rows.end();
    if let Some(second) = headings.filter(is_header).nth(1).filter(|_| rows.width > 1) {
        reader.warn(second.text, "this second header is skipped, but could be a row", MARK_IT);
    }
}

/// Refuses a row that passes for a comment because a spreadsheet wrote `####` or an error in its
/// first cell.
pub(super) fn check_comment(reader: &mut Reader, comment: Record, rows: Columns) -> Parsed<()> {
    let mut cells = comment.cells().map(|cell| cell.text).skip(rows.margin);
    let Some(first) = cells.next().filter(|first| first.starts_with('#')) else { return Ok(()) };
    if cells.clone().count() + 1 != rows.width || cells.any(|it| is_prose(it) && !is_damaged(it)) {
        return Ok(());
    }
    let is_overflow = is_hashes(first) && first.len() > 1;
    if is_overflow && (rows.width > 1 || reader.request.says(&["csv", "tsv"])) {
        return reader.number(first).map(drop);
    }
    let is_code = !first.contains(|c: char| c.is_lowercase() || c.is_numeric() || c == ' ');
    if is_overflow || (is_code && rows.width > 1) {
        let problem = "this line is skipped as a comment, but could be a damaged row";
        reader.warn(
            first,
            problem,
            "mend the cell in the spreadsheet, or start a comment with `# `",
        );
    }
    Ok(())
}
