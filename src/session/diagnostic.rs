//! Errors, warnings and advice, with the sources that they point into.

use std::fmt::{self, Display};
use std::sync::{Arc, OnceLock};

use miette::{LabeledSpan, SourceCode};

use super::{Code, Severity};
use crate::input::{self, Sources, Span};
use crate::linkage::Rows;
use crate::render::diagnostic::{Part, parts, render};
use crate::render::json;

/// An error, a warning or a piece of advice. It implements [`miette::Diagnostic`].
#[derive(Clone)]
pub struct Diagnostic(Arc<Inner>);

struct Inner {
    plain: input::Diagnostic,
    sources: Arc<Sources>,
    is_stop: bool,
    /// One for each file that is pointed into.
    parts: OnceLock<Vec<Part>>,
}

/// A stretch of a text. Lines and columns count from 1, in characters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The name of the text or the file.
    pub file: String,
    /// The line of the first character.
    pub line: usize,
    /// The column of the first character.
    pub column: usize,
    /// The line just past the last character.
    pub end_line: usize,
    /// The column just past the last character.
    pub end_column: usize,
}

/// A place that a diagnostic speaks of.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// Where.
    pub place: Place,
    /// What is there.
    pub text: String,
}

impl Place {
    pub(super) fn of(span: Span, sources: &Sources) -> Place {
        let source = sources.containing(span);
        let [(line, column), (end_line, end_column)] =
            [span.start, span.end].map(|offset| source.position(offset));
        Place { file: source.name.clone(), line, column, end_line, end_column }
    }
}

impl Diagnostic {
    pub(super) fn new(plain: input::Diagnostic, sources: Arc<Sources>) -> Diagnostic {
        Diagnostic(Arc::new(Inner { plain, sources, is_stop: false, parts: OnceLock::new() }))
    }

    /// An error that has no place.
    pub(crate) fn error(code: Code, message: impl Into<String>, help: &str) -> Diagnostic {
        Diagnostic::unplaced(input::Diagnostic::error(code, message, help))
    }

    /// A warning that has no place.
    pub(crate) fn warning(code: Code, message: impl Into<String>, help: &str) -> Diagnostic {
        let error = input::Diagnostic::error(code, message, help);
        Diagnostic::unplaced(error.severity(Severity::Warning))
    }

    pub(super) fn unplaced(plain: input::Diagnostic) -> Diagnostic {
        Diagnostic::new(input::Diagnostic { labels: Vec::new(), ..plain }, Arc::default())
    }

    pub(super) fn plain(&self) -> &input::Diagnostic {
        &self.0.plain
    }

    pub(super) fn as_stop(&self) -> Diagnostic {
        let (plain, sources) = (self.0.plain.clone(), Arc::clone(&self.0.sources));
        Diagnostic(Arc::new(Inner { plain, sources, is_stop: true, parts: OnceLock::new() }))
    }

    /// The stable name of its kind, such as `lk::overused_set`.
    pub fn code(&self) -> &'static str {
        self.0.plain.code.name()
    }

    /// Whether it is an error, a warning or advice.
    pub fn severity(&self) -> Severity {
        self.0.plain.severity
    }

    /// Whether its severity is [`Severity::Error`].
    pub fn is_error(&self) -> bool {
        self.0.plain.is_error()
    }

    /// Whether it reports a false claim, and no fault of the text.
    pub fn is_false_claim(&self) -> bool {
        self.is_error() && self.0.plain.code == Code::Assertion
    }

    /// Whether it comes of [`Control::stop`](super::Control::stop).
    pub fn is_stop(&self) -> bool {
        self.0.is_stop
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.0.plain.message
    }

    /// What to write instead.
    pub fn help(&self) -> &str {
        &self.0.plain.help
    }

    /// The places that it speaks of. The first is the main one.
    pub fn labels(&self) -> Vec<Label> {
        let label = |label: &input::Label| Label {
            place: Place::of(label.span, &self.0.sources),
            text: label.text.clone(),
        };
        self.0.plain.labels.iter().map(label).collect()
    }

    /// A vector that shows the failure, where there is one.
    pub fn witness(&self) -> Option<&Rows> {
        self.0.plain.witness.as_deref()
    }

    /// As `lk` shows it, with the source lines.
    pub fn render(&self, colour: bool) -> String {
        render(self.parts(), colour)
    }

    /// The object that `docs/json.md` describes.
    pub fn to_json(&self) -> String {
        json::to_string(|out| json::diagnostic(out, &self.0.plain, &self.0.sources))
    }

    fn parts(&self) -> &[Part] {
        self.0.parts.get_or_init(|| parts(&self.0.plain, &self.0.sources))
    }
}

impl Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

/// The whole report, since this is what `main` shows of an error.
impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl std::error::Error for Diagnostic {}

impl miette::Diagnostic for Diagnostic {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        self.parts()[0].code()
    }

    fn severity(&self) -> Option<miette::Severity> {
        self.parts()[0].severity()
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.help()))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.parts()[0].source_code()
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        self.parts()[0].labels()
    }

    fn related(&self) -> Option<Box<dyn Iterator<Item = &dyn miette::Diagnostic> + '_>> {
        let others = self.parts()[1..].iter().map(|part| part as &dyn miette::Diagnostic);
        Some(Box::new(others))
    }
}
