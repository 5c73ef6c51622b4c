//! Which format a file is in.

use super::reader::{Parsed, Reader};
use super::{alist, brackets, counted, market, normaliz, octave, sms, triangle, triples};
use crate::input::{Code, Diagnostic, RawMatrix, Span, closest, excerpt, is_blank};

#[derive(Clone, Copy)]
pub(super) enum Format {
    Table,
    Json,
    /// A format that holds a matrix and nothing else, by its reader.
    Matrix(fn(&mut Reader) -> Parsed<RawMatrix>),
}

const BRACKETS: Format = Format::Matrix(|reader| brackets::read(reader, reader.text()));

const NAMES: [(Format, &str); 11] = [
    (BRACKETS, "fplll ntl python sage gp pari gap magma matlab julia"),
    (Format::Table, "csv tsv plain"),
    (Format::Matrix(market::read), "mtx matrix-market"),
    (Format::Matrix(sms::read), "sms"),
    (Format::Matrix(triples::read), "triples"),
    (Format::Matrix(counted::read), "4ti2 flint"),
    (Format::Matrix(octave::read), "octave"),
    (Format::Matrix(normaliz::read), "normaliz"),
    (Format::Json, "json"),
    (Format::Matrix(alist::read), "alist"),
    (Format::Matrix(triangle::read), "triangle"),
];

pub(super) fn named(name: &str, span: Span) -> Parsed<Format> {
    let has_it = |names: &str| names.split(' ').any(|known| known.eq_ignore_ascii_case(name));
    let found = NAMES.iter().find(|(_, names)| has_it(names));
    found.map(|(format, _)| *format).ok_or_else(|| {
        let names = NAMES.iter().flat_map(|(_, names)| names.split(' '));
        let help = match closest(name, names.clone()) {
            _ if has_it("dimacs edgelist") => "read a graph with `coboundary[E] from`".into(),
            Some(known) => format!("did you mean \"{known}\"?"),
            None => format!("the formats are {}", names.collect::<Vec<_>>().join(", ")),
        };
        let message = format!("no format is called \"{}\"", excerpt(name, 30));
        Diagnostic::error(Code::Io, message, help).label(span, "unknown format")
    })
}

pub(super) fn by_content(reader: &mut Reader) -> Parsed<Format> {
    let (start, request) = (reader.text().trim_start_matches(is_blank), reader.request);
    // Even a damaged banner counts, since the triples below it would pass for a table.
    let opening = start.chars().take(2000).collect::<String>().to_lowercase();
    let after_brace = start.strip_prefix('{').map(|rest| rest.trim_start_matches(is_blank));
    Ok(if opening.contains("%matrixmarket") {
        Format::Matrix(market::read)
    } else if after_brace.is_some_and(|rest| rest.starts_with('"')) {
        Format::Json
    } else if octave::opens(start) {
        Format::Matrix(octave::read)
    } else if normaliz::opens(start) {
        Format::Matrix(normaliz::read)
    } else if brackets::opens(start) {
        BRACKETS
    } else if reader.lines().next().is_none() {
        let help = "put the rows in it; for no rows at all, write `{}` in place of `from`";
        return Err(reader.fault(start, "there is no matrix in the file", help));
    } else if request.has_extension(&["gp", "sage", "py"]) {
        BRACKETS
    } else if reader.lines().next().is_some_and(sms::is_header) || request.has_extension(&["sms"]) {
        Format::Matrix(sms::read)
    } else if request.has_extension(&["mtx"]) {
        Format::Matrix(market::read)
    } else if request.has_extension(&["alist"]) || alist::opens(reader) {
        Format::Matrix(alist::read)
    } else if request.has_extension(&["csv", "tsv"]) || !request.columns.is_empty() {
        Format::Table
    } else if request.is_square && triangle::opens(reader) {
        Format::Matrix(triangle::read)
    } else if counted::applies(reader)? {
        Format::Matrix(counted::read)
    } else if triples::applies(reader) {
        Format::Matrix(triples::read)
    } else {
        Format::Table
    })
}
