//! What a host language needs to work on values without a text: the built-in functions, the
//! library's errors as diagnostics, and the ways to show a value.

use num_rational::BigRational;

use super::{Code, Diagnostic, Limits, Session, Target, Value};
use crate::formats::latex;
use crate::input::excerpt;
use crate::linkage::{Error, IndexSet, Rows, number_text, width};
use crate::progress::{TooLarge, require_cells};
use crate::render::{export, text};
use crate::syntax::{is_name, is_word};

pub(crate) use crate::check::{Extra, Parameter, SetRule, Words};
pub(crate) use crate::eval::{BUILTINS, Builtin, Call};

/// A notebook shows a matrix whole up to this many rows and columns, and else its corner.
const WHOLE: usize = 24;
const CORNER: usize = 10;
/// A notebook shows only the ends of a number that is longer than this.
const DIGITS: usize = 30;

impl From<Error> for Diagnostic {
    fn from(error: Error) -> Diagnostic {
        Diagnostic::unplaced(error.into())
    }
}

/// The error for work that was abandoned at this limit on cells.
pub(crate) fn past_cells(limit: usize, needed: TooLarge) -> Diagnostic {
    Diagnostic::unplaced(Limits { cells: limit, ..Limits::DEFAULT }.past_cells(needed))
}

impl Session {
    /// A witness from this session, on the sets that the caller knows.
    pub(crate) fn outside(&self, witness: &Rows) -> Value {
        self.state.twins.outward(witness.clone().into())
    }
}

/// The whole text of a value, within the limit on cells.
pub(crate) fn whole_text(value: &Value) -> String {
    let height: usize = text::parts(value).iter().map(|(_, rows)| rows.len()).sum();
    require_cells(height.saturating_mul(width(value.sets())));
    value.to_string()
}

/// The text of a value, or its start if it is too large to read.
pub(crate) fn brief_text(value: &Value) -> String {
    text::abbreviated(value).unwrap_or_else(|| value.to_string())
}

/// The value for another tool, and a warning of what that leaves out.
pub(crate) fn exported(
    value: &Value,
    target: Target,
) -> Result<(String, Option<Diagnostic>), Diagnostic> {
    // The writers rely on the grammar to keep quotes and separators out of names.
    let is_odd =
        |set: &&IndexSet| !is_name(set.name()) || !set.labels().iter().all(|word| is_word(word));
    if let Some(set) = value.sets().iter().find(is_odd).filter(|_| target != Target::Latex) {
        let message = format!("the set {:?} has a name that a file cannot hold", set.name());
        let help = "name sets and columns with letters, digits and `_`";
        return Err(Diagnostic::error(Code::Syntax, message, help));
    }
    let text = export::export(value, target).map_err(Diagnostic::unplaced)?;
    Ok((text, export::warning(value, target).map(Diagnostic::unplaced)))
}

/// A formula for a notebook, which is abbreviated if the value is large.
pub(crate) fn formula(value: &Value) -> Result<String, Diagnostic> {
    let mut parts = text::parts(value);
    let is_short = |rows: &Rows| {
        let fits = |(_, x): (_, BigRational)| x.numer().bits() + x.denom().bits() <= 100;
        rows.len() <= WHOLE && (0..rows.len()).all(|i| rows.nonzeros(i).all(fits))
    };
    let formula = if width(value.sets()) <= WHOLE && parts.iter().all(|(_, rows)| is_short(rows)) {
        let (display, _) = exported(value, Target::Latex)?;
        display.trim_start_matches("\\[").trim_end_matches("\\]").to_owned()
    } else {
        if parts.iter().any(|(_, rows)| !rows.is_empty()) {
            parts.retain(|(_, rows)| !rows.is_empty());
        } else {
            parts.truncate(1);
        }
        parts.iter().map(|(word, rows)| corner(word, rows)).collect::<Vec<_>>().join(" + ")
    };
    // Only names have `\_`, and MathJax would show its backslash inside `\text`.
    Ok(formula.trim().replace("\\_", "}\\_\\text{"))
}

fn corner(word: &str, rows: &Rows) -> String {
    let span = match word {
        "space" => "\\operatorname{span}_{\\mathbb{Q}}",
        "lattice" => "\\operatorname{span}_{\\mathbb{Z}}",
        _ => "",
    };
    let (height, width) = (rows.len(), width(rows.sets()));
    let entry = |i, j| {
        let text = number_text(&rows.entry(i, j).expect("the corner is inside the matrix"));
        latex::number(&text.split('/').map(ends).collect::<Vec<_>>().join("/"))
    };
    let line = |cell: &dyn Fn(usize) -> String, dots: &str| {
        let cells = (0..width.min(CORNER)).map(cell).chain((width > CORNER).then(|| dots.into()));
        cells.collect::<Vec<_>>().join(" & ")
    };
    let lines = (0..height.min(CORNER)).map(|i| line(&|j| entry(i, j), "\\cdots"));
    let more = (height > CORNER).then(|| line(&|_| "\\vdots".into(), "\\ddots"));
    let names: Vec<_> = rows.sets().iter().map(IndexSet::name).collect();
    format!(
        "{span}\\left(\\begin{{array}}{{{}}}\n{}\n\\end{{array}}\\right)_{{\\text{{{}}}}}^{{{height} \\times {width}}}",
        "r".repeat(width.min(CORNER + 1)),
        lines.chain(more).collect::<Vec<_>>().join(" \\\\\n"),
        latex::text(&excerpt(&names.join(", "), 60)),
    )
}

fn ends(digits: &str) -> String {
    if digits.len() <= DIGITS {
        return digits.to_owned();
    }
    format!("{}{{\\ldots}}{}", &digits[..6], &digits[digits.len() - 6..])
}
