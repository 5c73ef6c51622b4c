//! Results as a terminal shows them.

use std::fmt::{self, Display};

use crate::eval::{Answer, Verdict};
use crate::input::{Sources, Span, count, excerpt};
use crate::linkage::{Entries, Rows, list, rounded_text, width};
use crate::symbolic::Explanation;
use crate::syntax::tokens::scan;
use crate::value::{Value, list_with};

/// A value with more entries than this is too large to read.
const MOST_READABLE: usize = 10_000;
/// The rows that are shown of such a value, and the characters of each.
const SHOWN: (usize, usize) = (6, 72);

/// As `lk` prints it, which for a linkage or rows is valid input. A precision shows fractions as decimals.
impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = f.precision();
        match self {
            Value::Linkage(linkage) => linkage.fmt(f),
            Value::Rows(rows) => rows.fmt(f),
            Value::Number(number) => f.write_str(&rounded_text(number, digits)),
            Value::Truth(truth) => write!(f, "{}", truth.holds),
            Value::List(items) => {
                f.write_str(&list_with(items, false, &|x| rounded_text(x, digits)))
            }
        }
    }
}

/// The matrices that a value prints, each with its word. A number, a truth value or a list has none.
pub(crate) fn parts(value: &Value) -> Vec<(&'static str, Rows)> {
    match value {
        Value::Linkage(k) => vec![("space", k.space_basis()), ("lattice", k.lattice_basis())],
        Value::Rows(rows) => vec![("rows", rows.clone())],
        _ => Vec::new(),
    }
}

/// The start of a value that is too large to read, and its size; `None` for any other.
pub(crate) fn abbreviated(value: &Value) -> Option<String> {
    let parts = parts(value);
    if parts.is_empty() {
        let text = value.to_string();
        let start = || format!("{}  # {} characters", excerpt(&text, SHOWN.1), text.len());
        return (text.len() > MOST_READABLE).then(start);
    }
    let height: usize = parts.iter().map(|(_, rows)| rows.len()).sum();
    let is_long = || value.to_string().len() > 20 * MOST_READABLE;
    (height.saturating_mul(width(value.sets())) > MOST_READABLE || is_long()).then(|| {
        let shown = parts.iter().filter(|(_, rows)| !rows.is_empty());
        shown.map(|(word, rows)| corner(word, rows)).collect::<Vec<_>>().join("\n+ ")
    })
}

fn corner(word: &str, rows: &Rows) -> String {
    let line = |row: Rows| {
        let entries = Entries::of(&row);
        let start: Vec<_> = entries.rows().flatten().take(SHOWN.1).collect();
        format!("\n  {}", excerpt(&start.join(" "), SHOWN.1))
    };
    let lines: String = (0..SHOWN.0).filter_map(|i| rows.row(i)).map(line).collect();
    let more = if rows.len() > SHOWN.0 { "\n  ⋮" } else { "" };
    let (sets, columns) =
        (excerpt(&list(rows.sets()), SHOWN.1), count(width(rows.sets()), "column"));
    format!("{word}{sets} {{{lines}{more}\n}}  # {}, {columns}", count(rows.len(), "row"))
}

/// What comes of a statement. `headline` gives the line that has a verdict's word.
pub(crate) fn outcome(
    f: &mut fmt::Formatter<'_>,
    outcome: &Answer,
    headline: impl FnOnce(&str) -> String,
) -> fmt::Result {
    let verdict = match outcome {
        Answer::Value(shown) => return shown.fmt(f),
        Answer::Abstract(expression, sets) => {
            let sets: Vec<_> = sets.iter().map(|(set, _)| set.clone()).collect();
            return write!(f, "{expression}  # on {}", list(&sets));
        }
        Answer::Claim(verdict) => verdict,
    };
    f.write_str(&headline(verdict.word()))?;
    match verdict {
        Verdict::Proved(Explanation { steps, .. }) => {
            steps.iter().zip(1..).try_for_each(|(step, n)| write!(f, "\n    {n}. {step}"))
        }
        Verdict::Refuted { counterexample, .. } => {
            counterexample.lines().try_for_each(|line| write!(f, "\n    {line}"))
        }
        _ => Ok(()),
    }
}

/// `line 7 holds: K == L`, for the statement at `span`. In a family, `iteration` is such as `i = 3`.
pub(crate) fn statement_line(word: &str, span: Span, iteration: &str, sources: &Sources) -> String {
    let source = sources.containing(span);
    let text = source.slice(span).trim_end_matches(';');
    let keyword = scan(text).next().filter(|first| matches!(first.text, "assert" | "print"));
    let text = &text[keyword.map_or(0, |keyword| keyword.end())..];
    let code: Vec<_> = text.lines().take(100).filter_map(|line| line.split('#').next()).collect();
    let iteration = if iteration.is_empty() { String::new() } else { format!(" for {iteration}") };
    format!("line {} {word}{iteration}: {}", sources.line(span), excerpt(&code.join(" "), 100))
}
