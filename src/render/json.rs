//! Results and diagnostics as JSON. Keys are only ever added; `docs/json.md` is the contract.

use std::io::{self, Write};

use serde_json::{Value as Json, json};

use crate::eval::{Item, Outcome, Value, Verdict};
use crate::input::{Diagnostic, Label, Severity, Sources};
use crate::{IndexSet, Rows};

/// The version of this format.
const FORMAT: u64 = 1;

/// Writes a command's whole output, with each result and diagnostic on a line of its own.
pub(crate) fn document(
    out: &mut dyn Write,
    ok: bool,
    product: Option<(&str, &str)>,
    results: &[Json],
    diagnostics: &[Json],
) -> io::Result<()> {
    write!(out, "{{\"format\":{FORMAT},\"ok\":{ok}")?;
    if let Some((key, product)) = product {
        write!(out, ",\"{key}\":{}", Json::from(product))?;
    }
    for (key, items) in [("results", results), ("diagnostics", diagnostics)] {
        write!(out, ",\"{key}\":[")?;
        for (i, item) in items.iter().enumerate() {
            out.write_all(if i == 0 { b"\n" } else { b",\n" })?;
            serde_json::to_writer(&mut *out, item)?;
        }
        out.write_all(b"]")?;
    }
    out.write_all(b"}\n")
}

/// An object that takes its values, where `json!` would copy them.
pub(crate) fn object<const N: usize>(fields: [(&str, Json); N]) -> Json {
    Json::Object(fields.into_iter().map(|(key, value)| (key.to_owned(), value)).collect())
}

fn set(set: &IndexSet, has_size: bool) -> Json {
    json!({"name": set.name(), "columns": set.column_names().filter(|_| has_size).collect::<Vec<_>>()})
}

fn sets(sets: &[IndexSet]) -> Json {
    sets.iter().map(|each| set(each, true)).collect()
}

fn entries(rows: &Rows) -> Json {
    rows.matrix().to_strings().into()
}

fn rows(rows: &Rows) -> Json {
    object([("type", "rows".into()), ("sets", sets(rows.sets())), ("rows", entries(rows))])
}

fn value(value: &Value) -> Json {
    let item = |item: &Item| match item {
        Item::Number(number) => json!(number.to_string()),
        Item::Columns(columns) => json!(columns),
    };
    match value {
        Value::Linkage(linkage) => object([
            ("type", "linkage".into()),
            ("sets", sets(linkage.sets())),
            ("space", entries(&linkage.space_basis())),
            ("lattice", entries(&linkage.lattice_basis())),
        ]),
        Value::Rows(list) => rows(list),
        Value::Number(number) => json!({"type": "number", "value": number.to_string()}),
        Value::Truth(truth) => json!({"type": "truth", "value": truth.holds}),
        Value::List(items) => {
            json!({"type": "list", "value": items.iter().map(item).collect::<Json>()})
        }
    }
}

pub(crate) fn outcome(outcome: &Outcome, line: usize) -> Json {
    let printed =
        |value| object([("line", line.into()), ("kind", "print".into()), ("value", value)]);
    let verdict = match outcome {
        Outcome::Value(shown) => return printed(value(shown)),
        Outcome::Abstract(expression, sets) => {
            let sets: Json = sets.iter().map(|(each, has_size)| set(each, *has_size)).collect();
            return printed(json!({"type": "abstract", "sets": sets, "expression": expression}));
        }
        Outcome::Claim(verdict) => verdict,
    };
    let mut result = json!({"line": line, "kind": "assert", "verdict": verdict.word()});
    match verdict {
        Verdict::Proved(steps) if !steps.is_empty() => result["proof"] = json!(steps),
        Verdict::Refuted { counterexample, .. } => result["counterexample"] = json!(counterexample),
        Verdict::Unrefuted { trials } => result["trials"] = json!(trials),
        _ => {}
    }
    if let Verdict::Fails(Some(witness)) | Verdict::Refuted { witness: Some(witness), .. } = verdict
    {
        result["witness"] = rows(&witness.vector);
    }
    result
}

pub(crate) fn diagnostic(diagnostic: &Diagnostic, sources: &Sources) -> Json {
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
    let mut object = json!({
        "code": diagnostic.code.name(),
        "severity": severity,
        "message": diagnostic.message,
        "help": diagnostic.help,
        "labels": diagnostic.labels.iter().map(label).collect::<Json>(),
    });
    if let Some(witness) = &diagnostic.witness {
        object["witness"] = rows(witness);
    }
    object
}
