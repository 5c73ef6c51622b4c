//! Other tools' files: one module a format, with its reader beside its writer.
//!
//! Nothing that could be data is dropped, and nothing that could be a label becomes data, without
//! an error or a warning that names the line and the way to say what is meant.

mod alist;
mod binary;
pub(crate) mod brackets;
mod counted;
mod detect;
mod dimacs;
mod edges;
mod entries;
mod facets;
mod graph_formats;
mod json;
pub(crate) mod latex;
pub(crate) mod market;
mod normaliz;
mod octave;
mod reader;
mod records;
mod request;
pub(crate) mod sms;
pub(crate) mod table;
#[cfg(test)]
mod tests;
mod triangle;
mod triples;
mod writer;

use std::collections::HashMap;

pub(crate) use edges::read as read_edges;
pub(crate) use facets::read as read_facets;
pub(crate) use request::{Column, Data, Key, Request, SavedSet};
pub(crate) use writer::Unfit;

use self::detect::Format;
use self::reader::{Parsed, Reader};
use crate::input::{Limits, RawMatrix, RawRow, Source, count};

/// Reads the matrix in `source`, in the format that is named or that its content shows.
pub(crate) fn read(source: &Source, request: &Request, limits: &Limits) -> Parsed<Data> {
    let mut reader = Reader::open(source, request, limits)?;
    let data = read_matrix(&mut reader)
        .map_err(|error| graph_formats::netlist(&reader).unwrap_or(error))?;
    Ok(Data { warnings: reader.warnings, ..data })
}

fn read_matrix(reader: &mut Reader) -> Parsed<Data> {
    let (request, limits) = (reader.request, reader.cells.limits);
    let format = match request.format {
        Some((name, span)) => detect::named(name, span)?,
        None => detect::by_content(reader)?,
    };
    if !matches!(format, Format::Json) {
        reader.refuse_line()?;
    }
    let mut data = match format {
        Format::Json => json::read(reader)?,
        Format::Table if !request.columns.is_empty() => table::read_columns(reader)?.into(),
        Format::Table => table::read(reader)?,
        Format::Matrix(read) => read(reader)?.into(),
    };
    if !matches!(format, Format::Table) && !request.columns.is_empty() {
        refuse_ragged(reader, &data)?;
        data = Data { left_out: data.left_out, ..chosen(reader, &data)?.into() };
    }
    if request.transposed {
        refuse_ragged(reader, &data)?;
        let matrix = data.matrix.transposed(limits).map_err(|error| reader.located(error))?;
        // The file's names are now those of rows.
        data = Data { left_out: data.left_out, ..matrix.into() };
    }
    Ok(data)
}

/// The columns that are asked for, of a matrix that has been read whole.
fn chosen(reader: &mut Reader, data: &Data) -> Parsed<RawMatrix> {
    let headers: Vec<_> =
        data.columns.iter().flat_map(|(names, _)| names).map(|name| name.as_str()).collect();
    let (width, span) = data.matrix.width().unwrap_or_default();
    let mut targets = HashMap::<usize, Vec<usize>>::new();
    for (target, column) in reader.request.columns.iter().enumerate() {
        targets
            .entry(column.place(&headers, width, &reader.source.name)?)
            .or_default()
            .push(target);
    }
    let (width, mut rows) = (reader.request.columns.len(), Vec::new());
    for old in &data.matrix.rows {
        let mut row = RawRow::zeros(width, old.span);
        for (j, entry) in old.nonzeros() {
            let places = targets.get(&j).map_or(&[][..], Vec::as_slice);
            reader.spend(places.len().saturating_sub(1), old.span)?;
            places.iter().for_each(|&target| row.set(target, entry.clone()));
        }
        rows.push(row);
    }
    Ok(RawMatrix { rows, declared_width: Some((width, span)) })
}

fn refuse_ragged(reader: &Reader, data: &Data) -> Parsed<()> {
    let Some((width, place)) = data.matrix.width() else { return Ok(()) };
    let Some(row) = data.matrix.rows.iter().find(|row| row.width() != width) else { return Ok(()) };
    let error = row.wrong_width(width, "give all rows the same width");
    Err(reader.located(error.label(place, count(width, "entry"))))
}
