//! Which characters separate a table's cells, and which mark its decimals.

use super::cell_kinds::{has_no_letters, is_prose};
use crate::formats::reader::{Parsed, Reader, is_comment, is_natural};
use crate::formats::records::{Record, without_remark};
use crate::input::is_blank;

/// The separator of the lines of numbers; `None` for blanks.
pub(super) fn delimiter(text: &str) -> Option<char> {
    let lines = text.split(['\n', '\r']).filter(|line| {
        let line = line.trim_matches(is_blank);
        !line.is_empty() && !is_comment(line)
    });
    let lines = lines.map(without_remark);
    let numeric = lines.clone().filter(|line| {
        has_no_letters(line) || !line.split([',', ';', '\t', ' ', '"']).any(is_prose)
    });
    if numeric.clone().next().is_none() {
        let last = lines.clone().next_back()?;
        return [',', ';', '\t'].into_iter().find(|&delimiter| last.contains(delimiter));
    }
    let any = |sign: char, test: &dyn Fn(&str) -> bool| {
        text.contains(sign) && numeric.clone().any(|line| test(line.trim_matches(is_blank)))
    };
    if any(';', &|line| line.trim_matches(';').contains(';')) {
        Some(';')
    } else if any(',', &|line| line.contains(',')) {
        let has_tabs = any('\t', &|line| line.contains('\t'));
        let is_aligned = any('\t', &|line| line.contains(",\t") || line.contains("\t,"));
        Some(if has_tabs && !is_aligned { '\t' } else { ',' })
    } else {
        (text.contains('\t') && has_tabbed_cells(numeric)).then_some('\t')
    }
}

/// Whether tabs separate cells, some of which may be empty. Tabs that merely align columns repeat
/// or mix with spaces, and leave every line the same number of entries.
fn has_tabbed_cells<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> bool {
    fn filled(line: &str) -> impl Iterator<Item = bool> {
        line.split('\t').map(|cell| !cell.trim_matches(is_blank).is_empty())
    }
    let differ = |measure: &dyn Fn(&str) -> usize| {
        let mut sizes = lines.clone().map(measure);
        let first = sizes.next();
        sizes.any(|size| Some(size) != first)
    };
    let inner = lines.clone().map(|line| line.trim_matches(is_blank));
    let has_spaces = inner.clone().any(|line| line.contains(' '));
    let has_tabs = inner.clone().any(|line| line.contains('\t'));
    let is_ragged = differ(&|line| line.split_whitespace().count());
    if has_tabs && (is_ragged || !(has_spaces || inner.clone().any(|line| line.contains("\t\t")))) {
        return true;
    }
    // A spreadsheet gives every line the same number of tabs, and the entries need not line up.
    let first = lines.clone().next().unwrap_or_default();
    let is_grid = !differ(&|line| line.matches('\t').count());
    let is_shifted = is_grid && lines.clone().any(|line| filled(line).ne(filled(first)));
    !has_spaces
        && (is_shifted || (!has_tabs && differ(&|line| filled(line).take_while(|it| !it).count())))
}

/// Whether `text` reads both as a decimal and as an integer with `mark` before its thousands.
fn could_group(text: &str, mark: char) -> bool {
    text.trim_start_matches(['-', '−', '+']).split_once(mark).is_some_and(|(high, low)| {
        is_natural(high)
            && high.len() <= 3
            && !high.starts_with('0')
            && is_natural(low)
            && low.len() == 3
    })
}

/// Which of `.` and `,` the file's numbers show to be a decimal mark.
pub(super) struct Marks {
    point: bool,
    comma: bool,
}

impl Marks {
    pub fn of<'a>(rows: impl Iterator<Item = Record<'a>> + Clone) -> Marks {
        let shows = |mark: char| {
            let cells = rows.clone().filter(|row| row.text.contains(mark)).flat_map(Record::cells);
            let mut marked = cells.filter(|cell| cell.text.contains(mark));
            marked.any(|cell| !could_group(cell.text, mark) && !is_prose(cell.text))
        };
        Marks { point: shows('.'), comma: shows(',') }
    }

    /// The mark in `text` that may well separate thousands.
    pub fn ambiguous_mark(&self, text: &str, semicolons: bool) -> Option<char> {
        let point = could_group(text, '.') && (self.comma || (semicolons && !self.point));
        let comma = text.contains(',') && (self.point || (!semicolons && !self.comma));
        [('.', point), (',', comma)]
            .into_iter()
            .find(|(_, ambiguous)| *ambiguous)
            .map(|(mark, _)| mark)
    }
}

/// Refuses the lines whose separators could as well be parts of numbers, or the reverse.
pub(super) fn refuse_ambiguous(reader: &Reader, delimiter: Option<char>) -> Parsed<()> {
    let mut lines = reader.lines();
    if let (Some(';'), Some(only), None) = (delimiter, lines.next(), lines.next())
        && only.contains(',')
        && !reader.request.says(&["csv"])
    {
        let help = "put `[ ]` around rows split by `;`, or add `format \"csv\"` after the file's name for decimal commas";
        let problem = "this could be several rows, or one with decimal commas";
        return Err(reader.fault(only, problem, help));
    }
    if delimiter.is_some() || reader.text().is_ascii() {
        return Ok(());
    }
    // Typesetting puts a narrow space between thousands, and no other number starts with a zero.
    let groups = |(at, space): &(usize, &str)| {
        let (before, after) = (&reader.text()[..*at], &reader.text()[at + space.len()..]);
        let three_digits = after.bytes().take_while(u8::is_ascii_digit).take(4).count() == 3;
        before.ends_with(|c: char| c.is_ascii_digit())
            && three_digits
            && (*space != "\u{A0}" || after.starts_with('0'))
    };
    let mut spaces = reader.text().match_indices(['\u{A0}', '\u{2009}', '\u{202F}']);
    let Some((_, space)) = spaces.find(groups) else { return Ok(()) };
    let problem = "this space could separate entries or thousands";
    Err(reader.fault(space, problem, "save the numbers without thousands separators"))
}
