//! The JSON output of `lk`, or one value cut out of it.

use serde_json::Value;

use super::{Data, Outcome, Reader, Request};
use crate::input::{RawMatrix, RawRow, join_words};
use crate::syntax::ast::Generator;

pub(super) fn read(reader: &mut Reader, request: &Request) -> Outcome<Data> {
    let document: Value = serde_json::from_str(reader.text()).map_err(|error| {
        let line = reader.source.line(error.line().max(1)).unwrap_or(reader.text());
        let at = (0..error.column().min(line.len())).rfind(|&at| line.is_char_boundary(at));
        let place = &line[at.unwrap_or(0)..][..0];
        reader.fault(
            place,
            "this is not valid JSON",
            "save the output of `lk eval --format json` again",
        )
    })?;
    let start = &reader.text().trim_start()[..0];
    let fault = |problem: &str, help: &str| reader.fault(start, problem, help);
    let value = pick(&document, request).map_err(|(problem, help)| fault(&problem, &help))?;
    let is_filled =
        |half: Generator| value[half.word()].as_array().is_some_and(|rows| !rows.is_empty());
    let (part, left_out) = match request.generator {
        _ if value["rows"].is_array() => (Generator::Rows, None),
        Generator::Space => (Generator::Space, Some(Generator::Lattice)),
        Generator::Lattice => (Generator::Lattice, Some(Generator::Space)),
        Generator::Rows if !is_filled(Generator::Space) => (Generator::Lattice, None),
        Generator::Rows if !is_filled(Generator::Lattice) => (Generator::Space, None),
        Generator::Rows => {
            let help = "read it as `space[…] from \"…\" + lattice[…] from \"…\"`";
            return Err(fault("the linkage has both a space and a lattice", help));
        }
    };
    let malformed = fault(
        "the value's rows are not lists of numbers in strings",
        "write each entry as a string, such as \"1/2\", which no JSON reader rounds",
    );
    let span = reader.source.span_of(start);
    let mut rows = Vec::new();
    for entries in value[part.word()].as_array().ok_or_else(|| malformed.clone())? {
        let mut row = RawRow::zeros(0, span);
        for entry in entries.as_array().ok_or_else(|| malformed.clone())? {
            let text = entry.as_str().map(str::to_owned).or(entry.as_i64().map(|n| n.to_string()));
            row.push(reader.number_at(&text.ok_or_else(|| malformed.clone())?, span)?);
        }
        reader.cells.finish(row, &mut rows)?;
    }
    let size = |set: &Value| set["columns"].as_array().map(Vec::len);
    let width =
        value["sets"].as_array().and_then(|sets| sets.iter().map(size).sum::<Option<usize>>());
    let matrix = RawMatrix { rows, declared_width: width.map(|width| (width, span)) };
    Ok(Data { matrix, left_out: left_out.filter(|half| is_filled(*half)) })
}

/// The one linkage or list of rows that is meant; otherwise the problem and its remedy.
fn pick<'a>(document: &'a Value, request: &Request) -> Result<&'a Value, (String, String)> {
    let is_matrix =
        |value: &Value| ["rows", "space", "lattice"].iter().any(|key| value[key].is_array());
    if document["format"].as_u64().is_some_and(|version| version > 1) {
        return Err(("a later version of lk wrote this file".into(), "update lk".into()));
    }
    if let Some(value) = [document, &document["value"]].into_iter().find(|value| is_matrix(value)) {
        return Ok(value);
    }
    let results = document["results"].as_array().into_iter().flatten();
    let results: Vec<_> = results.filter(|result| is_matrix(&result["value"])).collect();
    let wanted = request.file.line.as_ref().map(|line| line.text.parse::<u64>().ok());
    let mut matching =
        results.iter().filter(|result| wanted.is_none_or(|line| result["line"].as_u64() == line));
    let lines = join_words(results.iter().map(|result| &result["line"]), "and");
    match (matching.next(), matching.next()) {
        (Some(result), None) => Ok(&result["value"]),
        _ if results.is_empty() => Err((
            "the file holds no linkage or rows".into(),
            "save a `print` with `lk eval --format json`".into(),
        )),
        _ => Err((
            format!("the file holds the values printed on lines {lines}"),
            format!("pick one with `line {}` after the file's name", results[0]["line"]),
        )),
    }
}
