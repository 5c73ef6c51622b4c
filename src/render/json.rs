//! Results and diagnostics as JSON. Keys are only ever added; `docs/json.md` is the contract.

use std::io::{self, Read, Write};

use serde_json::{Value as Json, json};

use crate::eval::{Answer, Verdict};
use crate::input::{Diagnostic, Label, Severity, Sources};
use crate::linkage::{Entries, IndexSet, Rows, number_text};
use crate::symbolic::Explanation;
use crate::value::{Item, Value};

/// The version of this format.
const FORMAT: u64 = 1;

/// A command's whole output. Each of the `results` is after a line break, and all but the first
/// after a comma.
pub(crate) fn document(
    out: &mut dyn Write,
    ok: bool,
    product: Option<(&str, &str)>,
    results: &mut dyn Read,
    diagnostics: &[String],
) -> io::Result<()> {
    write!(out, "{{\"format\":{FORMAT},\"ok\":{ok}")?;
    if let Some((key, product)) = product {
        write!(out, ",\"{key}\":{}", Json::from(product))?;
    }
    out.write_all(b",\"results\":[")?;
    io::copy(results, out)?;
    out.write_all(b"],\"diagnostics\":")?;
    array(out, diagnostics, |out, diagnostic| write!(out, "\n{diagnostic}"))?;
    out.write_all(b"}\n")
}

fn array<T>(
    out: &mut dyn Write,
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut dyn Write, T) -> io::Result<()>,
) -> io::Result<()> {
    out.write_all(b"[")?;
    for (i, item) in items.into_iter().enumerate() {
        out.write_all(if i == 0 { b"" } else { b"," })?;
        write(out, item)?;
    }
    out.write_all(b"]")
}

/// Each set comes with whether it has a size.
fn sets<'a>(
    out: &mut dyn Write,
    sets: impl Iterator<Item = (&'a IndexSet, bool)>,
) -> io::Result<()> {
    out.write_all(b",\"sets\":")?;
    array(out, sets, |out, (set, has_size)| {
        write!(out, "{{\"name\":{},\"columns\":", Json::from(set.name()))?;
        let columns = set.column_names().filter(|_| has_size);
        array(out, columns, |out, column| write!(out, "{}", Json::from(column)))?;
        if let Some(gram) = set.gram() {
            out.write_all(b",\"gram\":")?;
            array(out, gram, |out, row| {
                write!(out, "{}", row.iter().map(number_text).collect::<Json>())
            })?;
        }
        out.write_all(b"}")
    })
}

/// A matrix is written a row at a time, since its zeros may be far more than what is stored.
fn entries(out: &mut dyn Write, key: &str, rows: &Rows) -> io::Result<()> {
    write!(out, ",\"{key}\":")?;
    array(out, Entries::of(rows).rows(), |out, row| {
        let mut line = String::new();
        row.for_each(|entry| line.extend([",\"", entry, "\""]));
        write!(out, "[{}]", line.trim_start_matches(','))
    })
}

fn matrices(out: &mut dyn Write, kind: &str, parts: &[(&str, &Rows)]) -> io::Result<()> {
    write!(out, "{{\"type\":\"{kind}\"")?;
    sets(out, parts[0].1.sets().iter().map(|set| (set, true)))?;
    parts.iter().try_for_each(|(key, rows)| entries(out, key, rows))?;
    out.write_all(b"}")
}

fn rows(out: &mut dyn Write, rows: &Rows) -> io::Result<()> {
    matrices(out, "rows", &[("rows", rows)])
}

fn item(item: &Item) -> Json {
    match item {
        Item::Number(number) => number_text(number).into(),
        Item::Text(text) | Item::Column(text) => text.as_str().into(),
        Item::List(items) => items.iter().map(self::item).collect(),
    }
}

fn value(out: &mut dyn Write, value: &Value) -> io::Result<()> {
    let (kind, plain) = match value {
        Value::Linkage(linkage) => {
            let halves = [("space", &linkage.space_basis()), ("lattice", &linkage.lattice_basis())];
            return matrices(out, "linkage", &halves);
        }
        Value::Rows(list) => return rows(out, list),
        Value::Number(number) => ("number", number_text(number).into()),
        Value::Truth(truth) => ("truth", truth.holds.into()),
        Value::List(items) => ("list", items.iter().map(item).collect()),
    };
    write!(out, "{}", Json::from_iter([("type", Json::from(kind)), ("value", plain)]))
}

/// `extra` has further keys, which are left out if they have no value.
pub(crate) fn outcome(
    out: &mut dyn Write,
    outcome: &Answer,
    line: usize,
    proof: &[String],
    extra: &[(&str, Option<&str>)],
) -> io::Result<()> {
    write!(out, "{{\"line\":{line},\"kind\":")?;
    match outcome {
        Answer::Value(shown) => {
            out.write_all(b"\"print\",\"value\":")?;
            value(out, shown)?;
        }
        Answer::Abstract(expression, its_sets) => {
            out.write_all(b"\"print\",\"value\":{\"type\":\"abstract\"")?;
            sets(out, its_sets.iter().map(|(set, has_size)| (set, *has_size)))?;
            write!(out, ",\"expression\":{}}}", Json::from(expression.as_str()))?;
        }
        Answer::Claim(its_verdict) => verdict(out, its_verdict)?,
    }
    if !proof.is_empty() {
        write!(out, ",\"proof\":{}", json!(proof))?;
    }
    for (key, text) in extra.iter().filter_map(|&(key, text)| Some((key, text?))) {
        write!(out, ",\"{key}\":{}", Json::from(text))?;
    }
    out.write_all(b"}")
}

fn verdict(out: &mut dyn Write, verdict: &Verdict) -> io::Result<()> {
    write!(out, "\"assert\",\"verdict\":\"{}\"", verdict.word())?;
    match verdict {
        Verdict::Refuted { counterexample, .. } => {
            write!(out, ",\"counterexample\":{}", json!(counterexample))?
        }
        Verdict::Proved(Explanation { certificate: Some(certificate), .. }) => {
            write!(out, ",\"certificate\":{certificate}")?
        }
        Verdict::Unrefuted { trials } => write!(out, ",\"trials\":{trials}")?,
        _ => {}
    }
    let (Verdict::Fails(found) | Verdict::Refuted { witness: found, .. }) = verdict else {
        return Ok(());
    };
    witness(out, found.as_ref().map(|witness| &witness.vector))
}

fn witness(out: &mut dyn Write, vector: Option<&Rows>) -> io::Result<()> {
    let Some(vector) = vector else { return Ok(()) };
    out.write_all(b",\"witness\":")?;
    rows(out, vector)
}

pub(crate) fn diagnostic(
    out: &mut dyn Write,
    diagnostic: &Diagnostic,
    sources: &Sources,
) -> io::Result<()> {
    let label = |label: &Label| {
        let source = sources.containing(label.span);
        let (line, column) = source.position(label.span.start);
        let (end_line, end_column) = source.position(label.span.end);
        json!({
            "line": line, "column": column, "text": label.text,
            "end_line": end_line, "end_column": end_column, "file": source.name,
        })
    };
    let severity = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Advice => "advice",
    };
    write!(out, "{{\"code\":\"{}\",\"severity\":\"{severity}\"", diagnostic.code.name())?;
    write!(out, ",\"message\":{},\"help\":{}", json!(diagnostic.message), json!(diagnostic.help))?;
    write!(out, ",\"labels\":{}", diagnostic.labels.iter().map(label).collect::<Json>())?;
    witness(out, diagnostic.witness.as_deref())?;
    out.write_all(b"}")
}

/// What one of the writers here writes.
pub(crate) fn to_string(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).expect("a vector takes every write");
    String::from_utf8(bytes).expect("JSON is UTF-8")
}
