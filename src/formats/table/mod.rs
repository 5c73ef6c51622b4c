//! CSV, TSV and plain columns, as people and spreadsheets save them.

mod cell_kinds;
mod chosen;
mod headings;
mod labels;
mod separators;

use std::cell::LazyCell;

use self::cell_kinds::is_prose;
pub(super) use self::chosen::read as read_columns;
use self::headings::{Columns, check_comment, check_heading, check_second_header, is_heading};
use self::labels::Table;
use self::separators::Marks;
use super::reader::{Parsed, Reader, words};
use super::records::{Dialect, Record, declared_delimiter, records};
use super::request::Data;
use super::writer::{Unfit, dense};
use crate::input::{Code, Fraction, RawMatrix, RawRow, excerpt};
use crate::linkage::{IndexSet, Rows};

pub(super) fn read(reader: &mut Reader) -> Parsed<Data> {
    refuse_oversize(reader)?;
    let text = reader.text();
    let (delimiter, text) = match declared_delimiter(text) {
        Some(declared) => declared,
        None if reader.request.says(&["tsv"]) && text.contains('\t') => (Some('\t'), text),
        None => (separators::delimiter(text), text),
    };
    separators::refuse_ambiguous(reader, delimiter)?;
    let all = records(text, Dialect { delimiter, has_groups: false });
    let is_above = |record: &Record| record.is_comment() || is_heading(*record);
    let above = all.clone().take(all.clone().take_while(is_above).count());
    let headings = above.clone().filter(|record| !record.is_comment());
    let rows = all.clone().skip(above.clone().count()).filter(|record| !record.is_comment());
    let Some(first) = rows.clone().next() else { return no_rows(reader, headings) };
    let (columns, header) = (Columns::of(first), headings.clone().last());

    let table = Table { above: header.or(above.last()), first, columns, rows: rows.clone() };
    table.refuse_labels(reader)?;
    headings.clone().try_for_each(|heading| check_heading(reader, heading, columns))?;
    check_second_header(reader, headings, columns);
    if text.contains('#') {
        all.filter(Record::is_comment).try_for_each(|it| check_comment(reader, it, columns))?;
    }
    if first.is_padded && header.is_some_and(|header| Columns::of(header).end() > columns.end()) {
        return Err(reader.fault(
            &first.text[first.text.len()..],
            "a cell is empty",
            "write 0 in it",
        ));
    }
    let mut data = Data::from(entries(reader, rows, columns.margin)?);
    table.warn_of_labels(reader);
    if let Some(header) = header.filter(|header| header.cells().count() == columns.end()) {
        name_columns(reader, header, columns, &mut data)?;
    }
    Ok(data)
}

/// One quick pass, so that a file far past the limit is not studied first.
fn refuse_oversize(reader: &Reader) -> Parsed<()> {
    for (i, line) in reader.lines().enumerate() {
        let counts = [b',', b';', b'\t']
            .into_iter()
            .map(|sign| line.bytes().filter(|&byte| byte == sign).count());
        // A line has no more cells than bytes.
        let is_long = line.len() > reader.most_columns();
        let width = if is_long { counts.fold(words(line).count(), usize::max) } else { 0 };
        // Titles and empty rows are no rows, so the exact count of rows is left for later.
        reader.allowed(i / 2, width, reader.source.span_of(&line[..0]))?;
    }
    Ok(())
}

fn entries<'a>(
    reader: &mut Reader,
    records: impl Iterator<Item = Record<'a>> + Clone,
    margin: usize,
) -> Parsed<RawMatrix> {
    let marks = LazyCell::new(|| Marks::of(records.clone()));
    let mut rows = Vec::new();
    for record in records.clone() {
        let mut cells = record.cells().map(|cell| cell.text);
        if let Some(text) = cells.by_ref().take(margin).find(|text| !text.is_empty()) {
            return Err(reader.fault(
                text,
                "the cells above this one are empty",
                "write 0 in them",
            ));
        }
        let mut row = RawRow::zeros(0, reader.source.span_of(record.text));
        for text in cells {
            let span = reader.source.span_of(text);
            let value = number(reader, text, record, || &*marks);
            let value = value.map_err(|mut error| {
                let is_word = text.starts_with(char::is_alphabetic) && is_prose(text);
                if error.code == Code::BadNumber && row.width() == 0 && is_word {
                    error.help += "; pick the columns of numbers with `columns [2, 3]` after the file's name, and start a title with `# `";
                }
                error
            })?;
            row.span = if row.width() == 0 { span } else { row.span.to(span) };
            row.push(value);
        }
        reader.finish(row, &mut rows)?;
    }
    Ok(RawMatrix { rows, declared_width: None })
}

/// The number in a cell of `record`. The file's `marks` are found only if they are needed.
fn number<'m>(
    reader: &mut Reader,
    text: &str,
    record: Record,
    marks: impl FnOnce() -> &'m Marks,
) -> Parsed<Fraction> {
    if text.is_empty() {
        return Err(reader.fault(text, "a cell is empty", "write 0 in it"));
    } else if !text.contains(['.', ',']) || is_prose(text) {
        return reader.number(text);
    }
    // With the format named, a point is always a decimal point.
    let is_named = reader.request.format.is_some();
    let mark = marks().ambiguous_mark(text, record.dialect.delimiter == Some(';'));
    if let Some(mark) = mark.filter(|mark| *mark == ',' || !is_named) {
        let problem =
            format!("in `{}`, `{mark}` could mark decimals or thousands", excerpt(text, 30));
        let help = "save the numbers without thousands separators, with commas between cells and decimal points";
        return Err(reader.fault(text, &problem, help));
    }
    reader.number_at(&text.replace(',', "."), reader.source.span_of(text))
}

/// A header of columns such as `S.1`, alone, is how [`write`] saves no rows.
fn no_rows<'a>(
    reader: &mut Reader,
    mut headings: impl Iterator<Item = Record<'a>>,
) -> Parsed<Data> {
    let is_ours = |header: &Record| {
        header.cells().all(|cell| cell.text.contains('.') && !cell.text.contains([' ', '(', '[']))
    };
    let (Some(header), None) = (headings.next().filter(is_ours), headings.next()) else {
        let help = "give one row of numbers a line, pick the columns that hold numbers with \
                    `columns [2, 3]`, or name the format with `format \"…\"`";
        return Err(reader.fault(&reader.text()[..0], "no row of numbers was found", help));
    };
    let (columns, mut data) = (Columns::of(header), Data::default());
    data.matrix.declared_width = Some((columns.width, reader.source.span_of(header.text)));
    name_columns(reader, header, columns, &mut data).map(|()| data)
}

fn name_columns(reader: &Reader, header: Record, columns: Columns, data: &mut Data) -> Parsed<()> {
    let span = reader.source.span_of(header.text);
    reader.allowed(0, columns.width, span)?;
    let names = header.cells().skip(columns.margin).map(|cell| cell.text.into());
    data.columns = Some((names.collect(), span));
    Ok(())
}

/// CSV under a header. A column's name starts with a letter and has no comma or quote, so no
/// spreadsheet runs it.
pub(crate) fn write(rows: &Rows) -> Result<String, Unfit> {
    let names: Vec<_> = rows.sets().iter().flat_map(IndexSet::column_names).collect();
    let header = names.join(",") + if rows.is_empty() { "" } else { "\n" };
    dense(rows, [&header, ",", "\n", ""])
}
