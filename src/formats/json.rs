//! The JSON output of `lk`, or one value cut out of it. `render/json.rs` writes it, since it holds
//! verdicts and diagnostics too.
//!
//! Values are slices of the file and never a tree, which would take thirty times the file's size.

use std::borrow::Cow;

use serde_json::value::RawValue;

use super::reader::{Parsed, Reader};
use super::request::{Data, SavedSet};
use crate::input::{Generator, RawMatrix, RawRow, is_blank, join_words};

/// The values directly inside valid JSON, if it starts with `opener`. Keys count as values.
fn inside(json: &str, opener: char) -> impl Iterator<Item = &str> + Clone {
    let mut rest = json.strip_prefix(opener).unwrap_or_default();
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches([',', ':', ' ', '\t', '\n', '\r']);
        let mut values = serde_json::Deserializer::from_str(rest).into_iter::<&RawValue>();
        let value = values.next()?.ok()?.get();
        rest = &rest[value.len()..];
        Some(value)
    })
}

fn elements(array: &str) -> impl Iterator<Item = &str> + Clone {
    inside(array, '[')
}

/// The values of these keys; empty for one that is missing.
fn fields<'a, const N: usize>(object: &'a str, keys: [&str; N]) -> [&'a str; N] {
    let (mut found, mut members) = ([&object[..0]; N], inside(object, '{'));
    while let Some((key, value)) = members.next().and_then(string).zip(members.next()) {
        if let Some(at) = keys.iter().position(|wanted| *wanted == key) {
            found[at] = value;
        }
    }
    found
}

fn string(json: &str) -> Option<Cow<'_, str>> {
    let content = json.strip_prefix('"')?.strip_suffix('"')?;
    if content.contains('\\') { serde_json::from_str(json).ok() } else { Some(content.into()) }
}

/// A linkage or a list of rows.
#[derive(Clone, Copy)]
struct Value<'a> {
    rows: &'a str,
    space: &'a str,
    lattice: &'a str,
    sets: &'a str,
}

impl<'a> Value<'a> {
    fn new(object: &'a str) -> Option<Value<'a>> {
        let [rows, space, lattice, sets] = fields(object, ["rows", "space", "lattice", "sets"]);
        let is_matrix = [rows, space, lattice].iter().any(|part| part.starts_with('['));
        is_matrix.then_some(Value { rows, space, lattice, sets })
    }

    fn part(&self, part: Generator) -> &'a str {
        match part {
            Generator::Rows => self.rows,
            Generator::Space => self.space,
            Generator::Lattice => self.lattice,
        }
    }
}

pub(super) fn read(reader: &mut Reader) -> Parsed<Data> {
    let value = pick(reader, document(reader)?)?;
    let is_filled = |half: Generator| elements(value.part(half)).next().is_some();
    let (part, other) = match reader.request.part {
        _ if value.rows.starts_with('[') => (Generator::Rows, None),
        Generator::Space => (Generator::Space, Some(Generator::Lattice)),
        Generator::Lattice => (Generator::Lattice, Some(Generator::Space)),
        Generator::Rows if !is_filled(Generator::Space) => (Generator::Lattice, None),
        Generator::Rows if !is_filled(Generator::Lattice) => (Generator::Space, None),
        Generator::Rows => {
            let help = "read it as `space[…] from \"…\" + lattice[…] from \"…\"`";
            let problem = "the linkage has both a space and a lattice";
            return Err(reader.fault(&value.space[..1], problem, help));
        }
    };
    let mut data = Data::from(matrix(reader, value.part(part))?);
    data.left_out = other.filter(|half| is_filled(*half));
    let has_columns = |set| fields(set, ["columns"])[0].starts_with('[');
    if value.sets.starts_with('[') && elements(value.sets).all(has_columns) {
        read_sets(reader, value.sets, &mut data)?;
    }
    Ok(data)
}

fn document<'a>(reader: &Reader<'a>) -> Parsed<&'a str> {
    let text = reader.text().trim_end_matches(is_blank);
    serde_json::from_str(text).map(RawValue::get).map_err(|error| {
        let line = text.split('\n').nth(error.line().saturating_sub(1)).unwrap_or(text);
        let at = (0..error.column().min(line.len())).rfind(|&at| line.is_char_boundary(at));
        let help = "save the output of `lk eval --format json` again";
        reader.fault(&line[at.unwrap_or(0)..][..0], "this is not valid JSON", help)
    })
}

/// The one value that is meant.
fn pick<'a>(reader: &Reader, document: &'a str) -> Parsed<Value<'a>> {
    let fault = |problem: &str, help: &str| Err(reader.fault(&document[..0], problem, help));
    let [format, value, results] = fields(document, ["format", "value", "results"]);
    if format.parse::<u64>().is_ok_and(|version| version > 1) {
        return fault("a later version of lk wrote this file", "update lk");
    }
    if let Some(value) = Value::new(value).or_else(|| Value::new(document)) {
        return Ok(value);
    }
    let printed = elements(results).filter_map(|result| {
        let [line, value] = fields(result, ["line", "value"]);
        Some((line.parse::<u64>().unwrap_or(0), Value::new(value)?))
    });
    let wanted = reader.request.line.map(|(line, _)| line.parse::<u64>().ok());
    let mut matching =
        printed.clone().filter(|(line, _)| wanted.is_none_or(|it| it == Some(*line)));
    let mut lines = printed.map(|(line, _)| line).peekable();
    match (matching.next(), matching.next()) {
        (Some((_, value)), None) => Ok(value),
        (Some((line, _)), _) if wanted.is_some() => fault(
            &format!("line {line} printed several values"),
            "print each on a line of its own, or cut the one value out of the file",
        ),
        _ => match lines.peek().copied() {
            Some(first) => fault(
                &format!("the file holds the values printed on lines {}", join_words(lines, "and")),
                &format!("pick one with `line {first}` after the file's name"),
            ),
            None => fault(
                "the file holds no linkage or rows",
                "save a `print` with `lk eval --format json`, or a bare list of rows",
            ),
        },
    }
}

fn matrix(reader: &mut Reader, array: &str) -> Parsed<RawMatrix> {
    let malformed = |reader: &Reader, place: &str| {
        let help = "write each entry as a string, such as \"1/2\", which no JSON reader rounds";
        reader.fault(place, "the value's rows are not lists of numbers in strings", help)
    };
    if let Some(other) = [array].into_iter().chain(elements(array)).find(|it| !it.starts_with('['))
    {
        return Err(malformed(reader, other));
    }
    let mut rows = Vec::new();
    for entries in elements(array) {
        let mut row = RawRow::zeros(0, reader.source.span_of(entries));
        for entry in elements(entries) {
            let text = string(entry).or_else(|| entry.parse::<i64>().ok().map(|_| entry.into()));
            let text = text.ok_or_else(|| malformed(reader, entry))?;
            row.push(reader.number_at(&text, reader.source.span_of(entry.trim_matches('"')))?);
        }
        reader.finish(row, &mut rows)?;
    }
    Ok(RawMatrix { rows, declared_width: None })
}

fn read_sets(reader: &mut Reader, sets: &str, data: &mut Data) -> Parsed<()> {
    let mut names = Vec::new();
    for set in elements(sets) {
        let [columns, written] = fields(set, ["columns", "gram"]);
        let (size, span) = (elements(columns).count(), reader.source.span_of(set));
        reader.allowed(data.sets.len(), names.len() + size, span)?;
        names.extend(elements(columns).map(|name| string(name).unwrap_or_default().into()));
        let gram = written.starts_with('[').then(|| matrix(reader, written)).transpose()?;
        let is_square = |gram: &RawMatrix| {
            gram.rows.len() == size && gram.rows.iter().all(|row| row.width() == size)
        };
        if !gram.as_ref().is_none_or(is_square) {
            let help = "give it one row and one column for each column of the set";
            return Err(reader.fault(written, "this Gram matrix does not fit its set", help));
        }
        data.sets.push(SavedSet { size, gram, span });
    }
    let span = reader.source.span_of(sets);
    data.matrix.declared_width = Some((names.len(), span));
    data.columns = Some((names, span));
    Ok(())
}
