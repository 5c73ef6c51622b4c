//! Which format a file is in.

use super::reader::{Parsed, Reader};
use super::{alist, brackets, counted, normaliz, octave, sms, triangle, triples};
use crate::input::{Code, Diagnostic, Span, closest, excerpt, is_blank};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Brackets,
    Table,
    Market,
    Sms,
    Triples,
    Counted,
    Octave,
    Normaliz,
    Json,
    Alist,
    Triangle,
}

const NAMES: [(Format, &str); 11] = [
    (Format::Brackets, "fplll ntl python sage gp pari gap magma matlab julia"),
    (Format::Table, "csv tsv plain"),
    (Format::Market, "mtx matrix-market"),
    (Format::Sms, "sms"),
    (Format::Triples, "triples"),
    (Format::Counted, "4ti2 flint"),
    (Format::Octave, "octave"),
    (Format::Normaliz, "normaliz"),
    (Format::Json, "json"),
    (Format::Alist, "alist"),
    (Format::Triangle, "triangle"),
];

pub(super) fn named(name: &str, span: Span) -> Parsed<Format> {
    let has_it = |names: &str| names.split(' ').any(|known| known.eq_ignore_ascii_case(name));
    let found = NAMES.iter().find(|(_, names)| has_it(names));
    found.map(|(format, _)| *format).ok_or_else(|| {
        let names = NAMES.iter().flat_map(|(_, names)| names.split(' '));
        let help = match closest(name, names.clone()) {
            _ if ["dimacs", "edgelist"].contains(&name) => {
                "read a graph with `coboundary[E] from`".into()
            }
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
        Format::Market
    } else if after_brace.is_some_and(|rest| rest.starts_with('"')) {
        Format::Json
    } else if octave::opens(start) {
        Format::Octave
    } else if normaliz::opens(start) {
        Format::Normaliz
    } else if brackets::opens(start) {
        Format::Brackets
    } else if reader.lines().next().is_none() {
        let help = "put the rows in it; for no rows at all, write `{}` in place of `from`";
        return Err(reader.fault(start, "there is no matrix in the file", help));
    } else if request.has_extension(&["gp", "sage", "py"]) {
        Format::Brackets
    } else if reader.lines().next().is_some_and(sms::is_header) || request.has_extension(&["sms"]) {
        Format::Sms
    } else if request.has_extension(&["mtx"]) {
        Format::Market
    } else if request.has_extension(&["alist"]) || alist::opens(reader) {
        Format::Alist
    } else if request.has_extension(&["csv", "tsv"]) || !request.columns.is_empty() {
        Format::Table
    } else if request.is_square && triangle::opens(reader) {
        Format::Triangle
    } else if counted::applies(reader)? {
        Format::Counted
    } else if triples::applies(reader) {
        Format::Triples
    } else {
        Format::Table
    })
}
