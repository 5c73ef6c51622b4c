//! Lines cut into cells, for tables and edge lists. Cells are slices of the file, found one at a
//! time, so that each has its place and a huge line takes no room.

use super::reader::{is_comment, words};
use crate::input::{is_blank, line_length, prefix};
use crate::progress::checkpoint;

#[derive(Clone, Copy)]
pub(super) struct Dialect {
    /// An ASCII character; `None` for runs of blanks.
    pub delimiter: Option<char>,
    /// Whether a cell may be a Python tuple or dictionary, or have quotes around blanks.
    pub has_groups: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    /// Without the blanks and quotes around it.
    pub text: &'a str,
    pub is_quoted: bool,
}

/// A line that is not blank, or several if a quoted cell has line breaks.
#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    /// Without the empty cells at its end.
    pub text: &'a str,
    /// Whether there were such cells.
    pub is_padded: bool,
    pub dialect: Dialect,
}

/// The delimiter that Excel's first line `sep=;` declares, as a [`Dialect`] has it, and the text
/// after that line.
pub(super) fn declared_delimiter(text: &str) -> Option<(Option<char>, &str)> {
    let text = text.trim_start_matches(is_blank);
    let (line, rest) = text.split_at(line_length(text));
    let (key, value) = line.trim_start_matches('"').split_once('=')?;
    let delimiter = value.chars().next().filter(|c| c.is_ascii() && !c.is_alphanumeric())?;
    let is_alone = value[1..].chars().all(|c| is_blank(c) || ",;\"".contains(c));
    let delimiter = Some(delimiter).filter(|&it| it != ' ');
    (key.eq_ignore_ascii_case("sep") && is_alone).then_some((delimiter, rest))
}

/// The records that have any cell, with the comments among them.
pub(super) fn records(
    mut rest: &str,
    dialect: Dialect,
) -> impl Iterator<Item = Record<'_>> + Clone {
    let all = std::iter::from_fn(move || {
        checkpoint();
        rest = rest.trim_start_matches(['\n', '\r']);
        let mut length = line_length(rest);
        if dialect.delimiter.is_some()
            && rest[..length].contains('"')
            && !is_comment(rest.trim_start())
        {
            length = 0;
            loop {
                length += dialect.cell_length(&rest[length..]);
                if !rest[length..].starts_with(|c| Some(c) == dialect.delimiter) {
                    break;
                }
                length += 1;
            }
        }
        let (line, after) = rest.split_at(length);
        rest = after;
        (!line.is_empty()).then(|| Record::new(line, dialect))
    });
    all.filter(|record| !record.text.is_empty())
}

impl Dialect {
    fn separates(self, c: char) -> bool {
        self.delimiter.map_or(is_blank(c), |delimiter| c == delimiter || c == '\n' || c == '\r')
    }

    /// The length of the cell that starts here.
    fn cell_length(self, text: &str) -> usize {
        let indent = prefix(text, |c| is_blank(c) && !self.separates(c));
        let cell = &text[indent..];
        let group = match cell.as_bytes() {
            [b'"', ..] => quoted_length(cell),
            [b'(', ..] if self.has_groups => tuple_length(cell),
            [b'{', ..] if self.has_groups => {
                let line = &cell[..line_length(cell)];
                if line.starts_with("{}") { 2 } else { line.rfind('}').unwrap_or(line.len()) }
            }
            _ => 0,
        };
        indent + group + prefix(&cell[group..], |c| !self.separates(c))
    }
}

/// Up to the closing quote. It is 0 if there is none, or if the quotes would swallow a line that
/// starts as a row does.
fn quoted_length(text: &str) -> usize {
    let mut length = 1;
    loop {
        let Some(at) = text[length..].find('"') else { return 0 };
        length += at + 1;
        if !text[length..].starts_with('"') {
            break;
        }
        length += 1;
    }
    let is_row = |line: &str| {
        let start = line.trim_start_matches(|c| is_blank(c) || ",;+-−.\"".contains(c));
        start.starts_with(|c: char| c.is_ascii_digit())
    };
    if text[..length].split(['\n', '\r']).skip(1).any(is_row) { 0 } else { length }
}

/// Up to the closing bracket, or else to the end of the line.
fn tuple_length(text: &str) -> usize {
    let mut depth = 0;
    let ends = |byte: u8| {
        depth += i64::from(byte == b'(') - i64::from(byte == b')');
        depth == 0 || matches!(byte, b'\n' | b'\r')
    };
    text.bytes().position(ends).unwrap_or(text.len())
}

/// A line of numbers without the comment at its end. A header may have a `#` of its own.
pub(super) fn without_remark(line: &str) -> &str {
    let Some((before, remark)) = line.split_once('#') else { return line };
    let is_word = |c: char| c.is_alphabetic() && !matches!(c, 'e' | 'E');
    let is_row = before.contains(|c: char| c.is_ascii_digit()) && !before.contains(is_word);
    let is_remark = remark.starts_with(|c: char| c == ' ' || c.is_lowercase());
    if is_row && is_remark && before.ends_with(is_blank) { before } else { line }
}

impl<'a> Record<'a> {
    fn new(line: &'a str, dialect: Dialect) -> Record<'a> {
        let is_delimiter = |c: char| Some(c) == dialect.delimiter;
        let mut text = without_remark(line);
        loop {
            text = text.trim_end_matches(|c| is_blank(c) || is_delimiter(c));
            match text.strip_suffix("\"\"") {
                Some(before) if before.is_empty() || before.ends_with(is_delimiter) => {
                    text = before
                }
                _ => break,
            }
        }
        let is_padded = without_remark(line)[text.len()..].contains(is_delimiter);
        Record { text, is_padded, dialect }
    }

    pub fn is_comment(&self) -> bool {
        is_comment(self.text.trim_start_matches(is_blank))
    }

    pub fn cells(self) -> impl Iterator<Item = Cell<'a>> + Clone {
        let Record { text, dialect, .. } = self;
        // Among blanks, a comment may end the line.
        let has_comment = dialect.delimiter.is_none() && !dialect.has_groups && text.contains('#');
        let end = |last: &str| last.as_ptr().addr() + last.len() - text.as_ptr().addr();
        let mut rest =
            Some(if has_comment { &text[..words(text).last().map_or(0, end)] } else { text });
        std::iter::from_fn(move || {
            let mut text = rest?;
            let length = if dialect.delimiter.is_some() {
                dialect.cell_length(text)
            } else {
                text = Some(text.trim_start_matches(is_blank)).filter(|text| !text.is_empty())?;
                if dialect.has_groups {
                    dialect.cell_length(text)
                } else {
                    prefix(text, |c| !is_blank(c))
                }
            };
            let mut after = text[length..].chars();
            rest = after.next().map(|_| after.as_str());
            let cell = text[..length].trim_matches(is_blank);
            let is_quoted = cell.starts_with('"');
            Some(Cell { text: cell.trim_matches('"').trim_matches(is_blank), is_quoted })
        })
    }
}
