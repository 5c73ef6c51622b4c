//! CSV, TSV and plain columns, as people and spreadsheets save them.

use std::borrow::Cow;

use super::{Outcome, Reader, Request, is_comment, is_natural, words};
use crate::input::{Limits, RawMatrix, RawRow, Span, excerpt, is_blank};

struct Cell<'a> {
    text: Cow<'a, str>,
    span: Span,
}

/// Whether a cell is prose rather than a number, well formed or not.
fn is_prose(text: &str) -> bool {
    let missing = ["nan", "inf", "-inf", "infinity", "-infinity", "na", "n/a", "null", "none"];
    let has_word = text.split(|c: char| !c.is_alphabetic()).any(|run| run.chars().nth(2).is_some());
    let is_numeric = text.starts_with(|c: char| c.is_numeric() || "+-−–.".contains(c));
    let is_word = has_word || (!is_numeric && text.chars().any(char::is_alphabetic));
    is_word && !missing.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// The separator of the lines of numbers; `None` for blanks.
fn delimiter(reader: &Reader) -> Option<u8> {
    let numeric =
        reader.lines().filter(|line| !line.split([',', ';', '\t', ' ', '"']).any(is_prose));
    if numeric.clone().next().is_none() && reader.lines().count() == 1 {
        return Some(b',');
    }
    let any = |test: &dyn Fn(&str) -> bool| numeric.clone().any(test);
    if any(&|line| line.trim_matches(';').contains(';')) {
        Some(b';')
    } else if !any(&|line| line.contains(',')) {
        // Tabs that merely align columns repeat or mix with spaces, which cells never do.
        let has_gap = |line: &str| line.contains("\t\t") || line.contains(' ');
        let counts = numeric.clone().map(|line| words(line).count());
        let ragged = counts.clone().min() != counts.max();
        (any(&|line| line.contains('\t')) && (ragged || !any(&has_gap))).then_some(b'\t')
    } else if any(&|line| line.contains('\t'))
        && !any(&|line| line.contains(",\t") || line.contains("\t,"))
    {
        Some(b'\t')
    } else {
        Some(b',')
    }
}

/// Calls `visit` with the cells of each line that has any, without the empty ones at its end.
fn records<'a>(
    reader: &mut Reader<'a>,
    delimiter: Option<u8>,
    mut visit: impl FnMut(&mut Reader<'a>, Vec<Cell<'a>>) -> Outcome<()>,
) -> Outcome<()> {
    let source = reader.source;
    let mut visit = |reader: &mut Reader<'a>, mut cells: Vec<Cell<'a>>| {
        while cells.pop_if(|cell| cell.text.is_empty()).is_some() {}
        if cells.is_empty() { Ok(()) } else { visit(reader, cells) }
    };
    let Some(delimiter) = delimiter else {
        let cell = |word: &'a str| Cell {
            text: word.trim_matches('"').into(),
            span: source.span_of(word),
        };
        let cells = |line: &'a str| {
            words(line)
                .take_while(|word| !word.starts_with('#') || !is_comment(word))
                .map(cell)
                .collect()
        };
        return reader.lines().try_for_each(|line| visit(reader, cells(line)));
    };
    let mut csv = csv::ReaderBuilder::new();
    let mut csv = csv
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(source.text.as_bytes());
    let (mut record, mut start) = (csv::StringRecord::new(), 0);
    // Text in memory that is valid UTF-8 cannot fail to read.
    while csv.read_record(&mut record).unwrap_or(false) {
        let end =
            usize::try_from(csv.position().byte()).unwrap_or(usize::MAX).min(source.text.len());
        let mut raw = source.text[start..end].trim_start_matches(['\n', '\r']);
        start = end;
        if is_comment(raw.trim_matches(is_blank)) {
            continue;
        }
        let mut cells = Vec::new();
        for field in &record {
            let text = field.trim_matches(is_blank).trim_matches('"');
            let found = raw.find(text).map_or(&raw[..0], |at| &raw[at..at + text.len()]);
            let span = source.span_of(found);
            raw = &raw[span.end - source.span_of(raw).start..];
            cells.push(Cell { text: text.to_owned().into(), span });
        }
        visit(reader, cells)?;
    }
    Ok(())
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
#[derive(Default)]
struct Marks {
    point: bool,
    comma: bool,
}

impl Marks {
    fn of(reader: &mut Reader, delimiter: Option<u8>) -> Outcome<Marks> {
        let mut marks = Marks::default();
        records(reader, delimiter, |_, cells| {
            if !cells.iter().any(|cell| is_prose(&cell.text)) {
                let shows = |mark| {
                    cells.iter().any(|c| c.text.contains(mark) && !could_group(&c.text, mark))
                };
                marks =
                    Marks { point: marks.point || shows('.'), comma: marks.comma || shows(',') };
            }
            Ok(())
        })?;
        Ok(marks)
    }

    /// The mark in `text` that may well separate thousands.
    fn doubt(&self, text: &str, semicolons: bool) -> Option<char> {
        let point = could_group(text, '.') && (self.comma || (semicolons && !self.point));
        let comma = text.contains(',') && (self.point || (!semicolons && !self.comma));
        [('.', point), (',', comma)]
            .into_iter()
            .find(|(_, doubtful)| *doubtful)
            .map(|(mark, _)| mark)
    }
}

pub(super) fn read(reader: &mut Reader, request: &Request) -> Outcome<RawMatrix> {
    refuse_oversize(reader)?;
    let delimiter = if request.says("tsv") && reader.text().contains('\t') {
        Some(b'\t')
    } else {
        delimiter(reader)
    };
    refuse_doubtful_separators(reader, request, delimiter)?;
    // With the format named, a point is always a decimal point.
    let named = request.file.format.is_some();
    let marks = Marks::of(reader, delimiter)?;
    let (mut rows, mut headings) = (Vec::new(), Vec::<Vec<Cell>>::new());
    let mut margin = None;
    records(reader, delimiter, |reader, cells| {
        if rows.is_empty() && is_heading(&cells) {
            headings.push(cells);
            return Ok(());
        }
        let blank = cells.iter().take_while(|cell| cell.text.is_empty()).count();
        let mut row = RawRow::zeros(0, cells[blank].span.to(cells[cells.len() - 1].span));
        if rows.is_empty() {
            check_headings(reader, &headings, &cells, blank, delimiter.is_some())?;
        }
        let margin = *margin.get_or_insert(blank);
        if blank < margin {
            return Err(reader.fault_at(
                cells[blank].span,
                "the cells above this one are empty",
                "write 0 in them",
            ));
        }
        for Cell { text, span } in &cells[margin..] {
            if text.is_empty() {
                return Err(reader.fault_at(*span, "a cell is empty", "write 0 in it"));
            }
            let doubt = marks.doubt(text, delimiter == Some(b';'));
            if let Some(mark) = doubt.filter(|mark| (*mark == ',' || !named) && !is_prose(text)) {
                let problem = format!(
                    "in `{}`, `{mark}` could mark decimals or thousands",
                    excerpt(text, 30)
                );
                let help = "save the numbers without thousands separators, with commas between cells and decimal points";
                return Err(reader.fault_at(*span, &problem, help));
            }
            row.push(reader.number_at(&text.replace(',', "."), *span)?);
        }
        reader.cells.finish(row, &mut rows)
    })?;
    // A header of columns such as `S.1`, alone, is how `--to csv` saves no rows.
    let is_ours = matches!(&headings[..], [header] if header.iter().all(|cell| cell.text.contains('.') && !cell.text.contains(' ')));
    if rows.is_empty() && !is_ours {
        let help = "give one row of numbers a line, or name the format with `format \"…\"`";
        return Err(reader.fault(&reader.text()[..0], "no row of numbers was found", help));
    }
    let declared_width = rows.is_empty().then(|| (headings[0].len(), headings[0][0].span));
    Ok(RawMatrix { rows, declared_width })
}

/// Refuses the lines whose separators could as well be parts of numbers, or the reverse.
fn refuse_doubtful_separators(
    reader: &Reader,
    request: &Request,
    delimiter: Option<u8>,
) -> Outcome<()> {
    let mut lines = reader.lines();
    if let (Some(b';'), Some(only), None) = (delimiter, lines.next(), lines.next())
        && only.contains(',')
        && !request.says("csv")
    {
        let help = "put `[ ]` around rows split by `;`, or add `format \"csv\"` after the file's name for decimal commas";
        return Err(reader.fault(
            only,
            "this could be several rows, or one with decimal commas",
            help,
        ));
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
    let Some((_, space)) = spaces.find(groups).filter(|_| delimiter.is_none()) else {
        return Ok(());
    };
    Err(reader.fault(
        space,
        "this space could separate entries or thousands",
        "save the numbers without thousands separators",
    ))
}

/// One quick pass, so that a file far past the limit is not studied first.
fn refuse_oversize(reader: &Reader) -> Outcome<()> {
    let (text, limit) = (reader.text(), reader.cells.limits.cells);
    let has_decimal_commas =
        text.contains([';', '"']) || (text.contains('\t') && text.contains(','));
    let separates = |byte: u8| {
        matches!(byte, b' ' | b'\t' | b'\n' | b';') || (byte == b',' && !has_decimal_commas)
    };
    let numbers =
        text.as_bytes().windows(2).filter(|pair| pair[0].is_ascii_digit() && separates(pair[1]));
    if numbers.count() <= limit {
        return Ok(());
    }
    let error = Limits::exceeded("the number of cells in this file", limit, "cells");
    Err(reader.located(error.label(reader.source.span_of(&text[..0]), "in this table")))
}

/// A title or a header starts with a word or a shape such as `3x3`, and at least half of it is words.
fn is_heading(cells: &[Cell]) -> bool {
    let filled = cells.iter().filter(|cell| cell.text.chars().any(char::is_alphanumeric));
    let prose = filled.clone().filter(|cell| is_prose(&cell.text)).count();
    let is_shape = |text: &str| {
        text.split_once(['x', '×']).is_some_and(|(a, b)| is_natural(a) && is_natural(b))
    };
    let starts_well =
        filled.clone().next().is_some_and(|first| is_prose(&first.text) || is_shape(&first.text));
    starts_well && 2 * prose >= filled.count()
}

/// Refuses to skip what may be a damaged first row, or to take row labels for entries.
fn check_headings(
    reader: &Reader,
    headings: &[Vec<Cell>],
    first: &[Cell],
    blank: usize,
    has_delimiter: bool,
) -> Outcome<()> {
    let unlabelled = || {
        let problem = "the first column has no header, so it may hold row labels";
        Err(reader.fault_at(first[blank].span, problem, "remove the column, or give it a header"))
    };
    // R leaves out the header of the labels altogether.
    let is_short = |header: &Vec<Cell>| {
        header.len() > 1
            && header.len() + 1 == first.len()
            && header.iter().all(|cell| !cell.text.contains(' '))
    };
    if has_delimiter && headings.last().is_some_and(is_short) {
        return unlabelled();
    }
    for heading in headings.iter().filter(|heading| heading.len() == first.len()) {
        if heading.iter().any(|cell| !cell.text.is_empty() && !is_prose(&cell.text)) {
            let help = "start a title with `#`, or correct the entries that are not numbers";
            return Err(reader.fault_at(
                heading[0].span,
                "this line could be a title or a row",
                help,
            ));
        }
        if heading[blank].text.is_empty() {
            return unlabelled();
        }
    }
    Ok(())
}
