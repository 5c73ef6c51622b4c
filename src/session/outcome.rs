//! What comes of a statement.

use std::fmt::{self, Display};
use std::io::{self, Write};
use std::sync::Arc;

use super::{Code, Diagnostic, Place, Target, Value};
use crate::eval::{self, Answer::Claim};
use crate::input::{self, Sources, Span};
use crate::linkage::{Rows, width};
use crate::render::{export, json, text};

/// The result of a `print` or an `assert`. It displays as `lk` prints it.
pub struct Outcome {
    pub(super) result: eval::Answer,
    pub(super) agreement: Option<Agreement>,
    pub(super) grounds: Vec<String>,
    pub(super) span: Span,
    /// `i = 3`, in a family.
    pub(super) iteration: String,
    pub(super) sources: Arc<Sources>,
}

/// What became of a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// A concrete claim is true.
    Holds,
    /// A concrete claim is false.
    Fails,
    /// An abstract claim is true of all linkages that meet the assumptions.
    Proved,
    /// An abstract claim has a counterexample.
    Refuted,
    /// Neither a proof nor a counterexample was found.
    Unrefuted,
}

/// How a linkage's dual compares with the value of its dual expression, or a code's weights with
/// those of the dual code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Agreement {
    /// They are equal.
    Agrees,
    /// They differ, which is a fault of this library.
    Disagrees,
    /// An error kept one of them from being computed.
    Unchecked,
}

/// One thing that a running program reports.
#[derive(Debug)]
#[non_exhaustive]
pub enum Event {
    /// A statement's result.
    Outcome(Outcome),
    /// An error or a warning. A false claim gives one after its outcome.
    Diagnostic(Diagnostic),
}

/// Everything that came of a text.
#[derive(Debug, Default)]
#[must_use = "it may hold errors"]
#[non_exhaustive]
pub struct Run {
    /// One for each `print` and `assert` that had no error, in order.
    pub outcomes: Vec<Outcome>,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
}

impl Run {
    /// The outcomes.
    ///
    /// # Errors
    /// The first error, which may be a false claim.
    pub fn into_result(self) -> Result<Vec<Outcome>, Diagnostic> {
        self.diagnostics.into_iter().find(Diagnostic::is_error).map_or(Ok(self.outcomes), Err)
    }
}

impl Outcome {
    /// Where the statement is.
    pub fn place(&self) -> Place {
        Place::of(self.span, &self.sources)
    }

    /// What a `print` printed, unless it is abstract.
    pub fn value(&self) -> Option<&Value> {
        let eval::Answer::Value(value) = &self.result else { return None };
        Some(value)
    }

    /// The simplified expression of an abstract linkage that was printed.
    pub fn expression(&self) -> Option<&str> {
        let eval::Answer::Abstract(expression, _) = &self.result else { return None };
        Some(expression)
    }

    /// What became of an `assert`.
    pub fn verdict(&self) -> Option<Verdict> {
        let Claim(verdict) = &self.result else { return None };
        Some(match verdict {
            eval::Verdict::Holds => Verdict::Holds,
            eval::Verdict::Fails(_) => Verdict::Fails,
            eval::Verdict::Proved(_) => Verdict::Proved,
            eval::Verdict::Refuted { .. } => Verdict::Refuted,
            eval::Verdict::Unrefuted { .. } => Verdict::Unrefuted,
        })
    }

    /// The same, as `lk` prints it.
    #[cfg(feature = "python")]
    pub(crate) fn verdict_word(&self) -> Option<&'static str> {
        let Claim(verdict) = &self.result else { return None };
        Some(verdict.word())
    }

    /// A vector that shows a claim to be false.
    pub fn witness(&self) -> Option<&Rows> {
        let Claim(eval::Verdict::Fails(witness) | eval::Verdict::Refuted { witness, .. }) =
            &self.result
        else {
            return None;
        };
        witness.as_ref().map(|witness| &witness.vector)
    }

    /// For a refuted claim, a program in which it fails.
    pub fn counterexample(&self) -> Option<&str> {
        let Claim(eval::Verdict::Refuted { counterexample, .. }) = &self.result else {
            return None;
        };
        Some(counterexample)
    }

    /// The steps of a proved claim's proof, or the matrix or the invariant that settled an
    /// isometry, under [`Options::explain`](super::Options::explain).
    pub fn proof(&self) -> &[String] {
        let Claim(eval::Verdict::Proved(proof)) = &self.result else { return &self.grounds };
        &proof.steps
    }

    /// For a linkage that was checked against its dual expression, how that went.
    pub fn agreement(&self) -> Option<Agreement> {
        self.agreement
    }

    /// What was printed, for another tool; `None` for a claim.
    ///
    /// # Errors
    /// If the format cannot hold the value.
    pub fn export(&self, target: Target) -> Result<Option<String>, Diagnostic> {
        let exported = match &self.result {
            eval::Answer::Value(value) => export::export(value, target).map(Some),
            eval::Answer::Abstract(..) => Err(export::abstract_value(target)),
            Claim(_) => Ok(None),
        };
        exported.map_err(|error| self.about(error))
    }

    /// Says what [`Outcome::export`] leaves out, such as a set's form.
    pub fn export_warning(&self, target: Target) -> Option<Diagnostic> {
        Some(self.about(export::warning(self.value()?, target)?))
    }

    /// An error that points at the statement.
    pub(crate) fn refusal(&self, code: Code, message: String, help: &str) -> Diagnostic {
        self.about(input::Diagnostic::error(code, message, help))
    }

    fn about(&self, found: input::Diagnostic) -> Diagnostic {
        Diagnostic::new(found.label(self.span, "printed here"), Arc::clone(&self.sources))
    }

    /// The object that `docs/json.md` describes.
    pub fn to_json(&self) -> String {
        json::to_string(|out| self.write_json(out, None))
    }

    /// Like [`Outcome::to_json`], but a row at a time, and with the text of an export.
    pub(crate) fn write_json(&self, out: &mut dyn Write, exported: Option<&str>) -> io::Result<()> {
        let iteration = Some(&*self.iteration).filter(|iteration| !iteration.is_empty());
        let extra = [
            ("for", iteration),
            ("dual", self.agreement.map(Agreement::word)),
            ("exported", exported),
        ];
        json::outcome(out, &self.result, self.sources.line(self.span), self.proof(), &extra)
    }

    /// The start of a value that is too large to read; `None` for any other.
    pub(crate) fn abbreviated(&self) -> Option<String> {
        text::abbreviated(self.value()?)
    }

    /// The entries that printing it writes, zeros included.
    pub(crate) fn entries(&self) -> usize {
        let height = match self.value() {
            Some(Value::Linkage(linkage)) => linkage.dim(),
            Some(Value::Rows(rows)) => rows.len(),
            _ => return 0,
        };
        height.saturating_mul(self.value().map_or(0, |value| width(value.sets())))
    }

    /// `line 7 holds: K == L`, with `word` for `holds`.
    pub(crate) fn headline(&self, word: &str) -> String {
        text::statement_line(word, self.span, &self.iteration, &self.sources)
    }
}

impl Agreement {
    pub(crate) fn word(self) -> &'static str {
        match self {
            Agreement::Agrees => "agrees",
            Agreement::Disagrees => "disagrees",
            Agreement::Unchecked => "unchecked",
        }
    }
}

/// A large value is written a row at a time.
impl Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        text::outcome(f, &self.result, |word| self.headline(word))?;
        self.grounds
            .iter()
            .flat_map(|text| text.lines())
            .try_for_each(|line| write!(f, "\n    # {line}"))
    }
}

impl fmt::Debug for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
