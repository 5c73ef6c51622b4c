//! Hands a value to the writer of another tool's format. Vectors are rows in all of them.

use crate::formats::{Unfit, brackets, latex, market, sms, table};
use crate::input::{Code, Diagnostic, Severity, join_words};
use crate::progress::cell_limit;
use crate::value::{Item, Value, list_text};

/// Another tool's format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Target {
    /// A displayed formula, for a document that loads amsmath and amssymb
    Latex,
    /// A PARI/GP expression; a linkage with a space is `[space, lattice]`
    Gp,
    /// A Sage expression; a linkage with a space is (space, lattice)
    Sage,
    /// An integer matrix in brackets
    Fplll,
    /// One row a line, under a header of column names
    Csv,
    /// Matrix Market: the nonzero entries of an integer matrix
    Mtx,
    /// LinBox's SMS: the nonzero entries of a matrix
    Sms,
}

/// The error says what the format cannot hold, and has no label yet.
pub(crate) fn export(value: &Value, target: Target) -> Result<String, Diagnostic> {
    let (space, lattice) = match value {
        Value::Linkage(linkage) => {
            (Some(linkage.space_basis()).filter(|rows| !rows.is_empty()), &linkage.lattice_basis())
        }
        Value::Rows(rows) => (None, rows),
        other => return plain(other, target),
    };
    let written = match (target, space.as_ref()) {
        (Target::Latex, _) if matches!(value, Value::Rows(_)) => latex::rows(lattice),
        (Target::Latex, space) => latex::linkage(space, lattice),
        (Target::Gp, space) => brackets::write_gp(space, lattice),
        (Target::Sage, space) => brackets::write_sage(space, lattice),
        (Target::Fplll, None) => brackets::write_fplll(lattice),
        (Target::Csv, None) => table::write(lattice),
        (Target::Mtx, None) => market::write(lattice),
        (Target::Sms, None) => Ok(sms::write(lattice)),
        (Target::Fplll | Target::Csv | Target::Mtx | Target::Sms, Some(_)) => {
            let help = "print `lattice_part(K)` for the lattice, or `standard(vector_part(K))` for the rows of the space; gp, sage and latex hold both";
            return Err(cannot_hold(target, "a vector space", help));
        }
    };
    written.map_err(|unfit| refusal(unfit, target))
}

/// What [`export`] leaves out of a value that it writes. It has no label yet.
pub(crate) fn warning(value: &Value, target: Target) -> Option<Diagnostic> {
    if matches!(target, Target::Latex | Target::Gp | Target::Sage) {
        return None;
    }
    let mut formed = value.sets().iter().filter(|set| set.form().is_some()).peekable();
    formed.peek()?;
    let what =
        format!("the form of {}, so lengths and duals will differ", join_words(formed, "and"));
    let help = "print `gram(B)` too, or choose gp, sage or JSON, which state the form";
    Some(cannot_hold(target, &what, help).severity(Severity::Warning))
}

fn refusal(unfit: Unfit, target: Target) -> Diagnostic {
    match unfit {
        Unfit::Fractions(multiple) => {
            let help = format!("print `{multiple} * (…)`, which has integer entries");
            cannot_hold(target, "fractions", &help)
        }
        Unfit::Form => {
            let help = "choose gp or sage, which state the form; for the bare coordinates, move them to a set with the usual form by `identity[X -> Y]`";
            cannot_hold(target, "a form, and would reduce by the usual dot product", help)
        }
        Unfit::Zeros { height, width } => {
            let message = format!(
                "the text of a {height} × {width} matrix is past the limit of {} cells",
                cell_limit()
            );
            let help = "choose --to sms or --to mtx, which leave out the zeros, or raise the limit with --max-cells N";
            Diagnostic::error(Code::Limit, message, help)
        }
    }
}

/// What an expression with no value gives.
pub(crate) fn abstract_value(target: Target) -> Diagnostic {
    cannot_hold(
        target,
        "an abstract linkage",
        "give the linkages matrices with `let`, or leave out --to",
    )
}

fn cannot_hold(target: Target, what: &str, help: &str) -> Diagnostic {
    let format = format!("{target:?}").to_lowercase();
    Diagnostic::error(Code::TypeMismatch, format!("the {format} format cannot hold {what}"), help)
}

/// Numbers, truth values and lists. Names hold no quotes or backslashes, by the grammar.
fn plain(value: &Value, target: Target) -> Result<String, Diagnostic> {
    Ok(match (value, target) {
        (_, Target::Fplll | Target::Mtx | Target::Sms) => {
            return Err(cannot_hold(
                target,
                "anything but a matrix",
                "print only lattices and rows, or choose --to gp",
            ));
        }
        (Value::Truth(truth), Target::Gp) => u8::from(truth.holds).to_string(),
        (Value::Truth(truth), Target::Sage) => if truth.holds { "True" } else { "False" }.into(),
        (Value::List(items), Target::Gp | Target::Sage) => list_text(items, true),
        (Value::List(items), Target::Csv) => items.iter().map(cells).collect::<Vec<_>>().join("\n"),
        (Value::Number(number), Target::Latex) => {
            latex::display(&latex::number(&number.to_string()))
        }
        (other, Target::Latex) => {
            latex::display(&format!("\\text{{{}}}", latex::text(&other.to_string())))
        }
        (other, _) => other.to_string(),
    })
}

/// One line of CSV.
fn cells(item: &Item) -> String {
    match item {
        Item::Number(number) => number.to_string(),
        Item::Text(text) | Item::Column(text) => text.clone(),
        Item::List(items) => items.iter().map(cells).collect::<Vec<_>>().join(","),
    }
}
