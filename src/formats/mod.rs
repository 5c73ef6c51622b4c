//! Other tools' files: one module a format, with its reader beside its writer.
//!
//! Nothing that could be data is dropped, and nothing that could be a label becomes data, without
//! an error or a warning that names the line and the way to say what is meant.

mod binary;
pub(crate) mod brackets;
mod counted;
mod detect;
mod edges;
mod entries;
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
mod triples;
mod writer;

pub(crate) use edges::read as read_edges;
pub(crate) use request::{Data, Part, Request, SavedSet};
pub(crate) use writer::Unfit;

use self::detect::Format;
use self::reader::{Parsed, Reader};
use crate::input::{Code, Diagnostic, Limits, Source, count};

/// Reads the matrix in `source`, in the format that is named or that its content shows.
pub(crate) fn read(source: &Source, request: &Request, limits: &Limits) -> Parsed<Data> {
    binary::refuse(source)?;
    let mut reader = Reader::new(source, request, limits);
    let format = match request.format {
        Some((name, span)) => detect::named(name, span)?,
        None => detect::by_content(&mut reader)?,
    };
    if format != Format::Json {
        reader.refuse_line()?;
    }
    let mut data = match format {
        Format::Json => json::read(&mut reader)?,
        Format::Table => table::read(&mut reader)?,
        Format::Brackets => brackets::read(&mut reader, &source.text)?.into(),
        Format::Market => market::read(&mut reader)?.into(),
        Format::Sms => sms::read(&mut reader)?.into(),
        Format::Triples => triples::read(&mut reader)?.into(),
        Format::Counted => counted::read(&mut reader)?.into(),
        Format::Octave => octave::read(&mut reader)?.into(),
        Format::Normaliz => normaliz::read(&mut reader)?.into(),
    };
    if request.transposed {
        refuse_ragged(&reader, &data)?;
        let matrix = data.matrix.transposed(limits).map_err(|error| reader.located(error))?;
        // The file's names are now those of rows.
        data = Data { left_out: data.left_out, ..matrix.into() };
    }
    Ok(Data { warnings: reader.warnings, ..data })
}

fn refuse_ragged(reader: &Reader, data: &Data) -> Parsed<()> {
    let Some((width, place)) = data.matrix.width() else { return Ok(()) };
    let Some(row) = data.matrix.rows.iter().find(|row| row.width() != width) else { return Ok(()) };
    let message = format!("expected {} in a row, found {}", count(width, "entry"), row.width());
    let error = Diagnostic::error(Code::RowWidth, message, "give all rows the same width");
    let error = error.label(row.span, count(row.width(), "entry"));
    Err(reader.located(error.label(place, count(width, "entry"))))
}
