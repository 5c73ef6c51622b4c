//! Results as a terminal shows them.

use crate::eval::{Item, Outcome, Value, Verdict};
use crate::input::{Sources, Span, excerpt};
use crate::linkage::list;
use crate::syntax::{linkage_text, rows_text};

pub(crate) fn value(value: &Value) -> String {
    match value {
        Value::Linkage(linkage) => linkage_text(linkage, 0),
        Value::Rows(rows) => rows_text("rows", rows, 0),
        Value::Number(number) => number.to_string(),
        Value::Truth(truth) => truth.holds.to_string(),
        Value::List(items) => nested(items, str::to_owned),
    }
}

/// `[1, 2]` or `[[a, b], [c]]`, with each column's name passed through `name`.
pub(super) fn nested(items: &[Item], name: impl Fn(&str) -> String) -> String {
    let bracketed = |parts: Vec<String>| format!("[{}]", parts.join(", "));
    let item = |item: &Item| match item {
        Item::Number(number) => number.to_string(),
        Item::Columns(columns) => bracketed(columns.iter().map(|column| name(column)).collect()),
    };
    bracketed(items.iter().map(item).collect())
}

/// What comes of the statement at `span`.
pub(crate) fn outcome(outcome: &Outcome, span: Span, sources: &Sources) -> String {
    let verdict = match outcome {
        Outcome::Value(shown) => return value(shown),
        Outcome::Abstract(expression, sets) => {
            let sets: Vec<_> = sets.iter().map(|(set, _)| set.clone()).collect();
            return format!("{expression}  # on {}", list(&sets));
        }
        Outcome::Claim(verdict) => verdict,
    };
    let details = match verdict {
        Verdict::Proved(steps) => {
            steps.iter().zip(1..).map(|(step, n)| format!("{n}. {step}")).collect()
        }
        Verdict::Refuted { counterexample, .. } => {
            counterexample.lines().map(str::to_owned).collect()
        }
        _ => Vec::new(),
    };
    let heading = statement_line(verdict.word(), span, sources);
    details.iter().fold(heading, |text, line| text + "\n    " + line)
}

/// `line 7 holds: K == L`, for the statement at `span`.
pub(crate) fn statement_line(word: &str, span: Span, sources: &Sources) -> String {
    let source = sources.containing(span);
    let text = source.slice(span).trim_end_matches(';');
    let text =
        ["assert", "print"].iter().find_map(|keyword| text.strip_prefix(keyword)).unwrap_or(text);
    let code: Vec<_> = text.lines().take(100).filter_map(|line| line.split('#').next()).collect();
    format!("line {} {word}: {}", sources.line(span), excerpt(&code.join(" "), 100))
}
