//! Some columns of a table whose other columns may hold any text.

use std::cell::LazyCell;

use super::cell_kinds::{could_be_value, is_among, is_prose};
use super::separators::Marks;
use super::{number, refuse_oversize};
use crate::formats::reader::{Parsed, Reader, is_damaged};
use crate::formats::records::{Dialect, Record, declared_delimiter, records};
use crate::formats::request::{Column, Key};
use crate::input::{RawMatrix, RawRow, count};

pub(in crate::formats) fn read(reader: &mut Reader) -> Parsed<RawMatrix> {
    refuse_oversize(reader)?;
    let (delimiter, text) = declared_delimiter(reader.text())
        .unwrap_or_else(|| (delimiter(reader.text()), reader.text()));
    let all = records(text, Dialect { delimiter, has_groups: delimiter.is_none() });
    let (header, skipped) = header(reader, all.clone())?;
    let rows = all.skip(skipped);
    let Some(first) = rows.clone().find(|row| !row.is_comment()) else {
        return Err(reader.fault(
            reader.end(),
            "no row was found",
            "give one row a line, below the header",
        ));
    };
    let mut headers: Vec<_> = header.into_iter().flat_map(cells).collect();
    // R gives its row names no header.
    if first.cells().count() == headers.len() + 1
        && first.cells().next().is_some_and(|it| it.is_quoted)
        && header.is_some()
    {
        headers.insert(0, "");
    }
    let widths = rows.clone().filter(|row| !row.is_comment()).map(|row| cells(row).count());
    let width = if header.is_some() {
        headers.len()
    } else if delimiter.is_some() {
        widths.max().unwrap_or(0)
    } else {
        cells(first).count()
    };
    let place = |column: &Column| column.place(&headers, width, &reader.source.name);
    let places: Vec<_> = reader.request.columns.iter().map(place).collect::<Parsed<_>>()?;

    let marks = LazyCell::new(|| Marks::of(rows.clone()));
    let (mut found, mut usual) = (Vec::new(), None);
    for record in rows.clone() {
        let own: Vec<_> = cells(record).collect();
        let cell = |j: &usize| own.get(*j).copied().unwrap_or(&record.text[record.text.len()..]);
        if record.is_comment() {
            if delimiter.is_some()
                && places.iter().map(cell).all(|text| !text.is_empty() && !is_prose(text))
            {
                let help =
                    "put quotes around a first cell that starts so; remove a line that is no row";
                return Err(reader.fault(
                    record.text,
                    "this line could be a comment or a row",
                    help,
                ));
            }
            continue;
        }
        // A stray separator in a text would shift the cells after it.
        let is_uneven =
            header.is_none() && !record.is_padded && *usual.get_or_insert(own.len()) != own.len();
        if own.len() > width
            || own.len() < width && !record.is_padded && header.is_some()
            || is_uneven
        {
            let problem = format!(
                "this line has {}, and the table has {}",
                count(own.len(), "cell"),
                usual.unwrap_or(width)
            );
            let help =
                "give every line the same cells, with quotes around any that holds the separator";
            return Err(reader.fault(record.text, &problem, help));
        }
        if own.iter().any(|text| is_total(text)) {
            let help = "if it only adds up the others, remove it; if not, give it another label";
            reader.warn(record.text, "this line is read as a row, but could be a total", help);
        }
        let mut row = RawRow::zeros(0, reader.source.span_of(record.text));
        for text in places.iter().map(cell) {
            row.push(number(reader, text, record, || &*marks)?);
        }
        reader.finish(row, &mut found)?;
    }
    Ok(RawMatrix { rows: found, declared_width: None })
}

/// Whether this is how a spreadsheet labels a sum of the rows above.
fn is_total(text: &str) -> bool {
    is_among(&["total", "totals", "subtotal", "grand total", "sum"], text.trim_end_matches(':'))
}

/// Among blanks, a comment may end the line.
fn cells(record: Record<'_>) -> impl Iterator<Item = &str> {
    let is_remark = move |text: &str| record.dialect.delimiter.is_none() && text == "#";
    record.cells().map(|cell| cell.text).take_while(move |text| !is_remark(text))
}

/// The first separator that every line but the titles has outside its quotes.
fn delimiter(text: &str) -> Option<char> {
    ['\t', ';', ','].into_iter().find(|&mark| {
        let lines = records(text, Dialect { delimiter: Some(mark), has_groups: false })
            .filter(|it| !it.is_comment());
        let is_split = |line: &Record| line.is_padded || line.cells().nth(1).is_some();
        let (split, all) = (lines.clone().filter(is_split).count(), lines.count());
        split > 0 && 2 * split >= all
    })
}

/// The header if there is one, and the number of lines down to it, titles included.
fn header<'a>(
    reader: &mut Reader,
    all: impl Iterator<Item = Record<'a>> + Clone,
) -> Parsed<(Option<Record<'a>>, usize)> {
    let columns = reader.request.columns;
    let lines = all.zip(1..).filter(|(line, _)| !line.is_comment());
    let width = lines.clone().last().map_or(0, |(line, _)| cells(line).count());
    let is_words = |line: Record| {
        cells(line).all(|text| text.is_empty() || is_prose(text) && !is_damaged(text))
    };
    let names_one = |line: Record| {
        columns.iter().any(|column| matches!(&column.key, Key::Header(name) if cells(line).any(|text| text == name)))
    };
    let is_title = |&(line, _): &(Record, usize)| {
        let filled = cells(line).filter(|text| !text.is_empty()).count();
        filled < width.min(2) && is_words(line) && !names_one(line)
    };
    let mut lines = lines.skip_while(is_title);
    let Some((first, number)) = lines.next() else { return Ok((None, 0)) };
    let is_header = columns.iter().all(|column| match column.key {
        Key::Header(_) => true,
        Key::Place(j) => {
            cells(first).nth(j).is_some_and(|text| is_prose(text) && !could_be_value(text))
        }
    });
    if is_header || names_one(first) {
        return Ok((Some(first), number));
    }
    let is_unlike =
        |(above, below): (&str, &str)| is_prose(above) && !is_prose(below) && !below.is_empty();
    if lines.next().is_some_and(|(second, _)| cells(first).zip(cells(second)).any(is_unlike)) {
        let help = "if it is a header, pick the columns by their headers, or start it with `# `";
        reader.warn(first.text, "this line is read as a row, but could be a header", help);
    }
    Ok((None, number - 1))
}
