//! Errors, warnings and advice, as plain values.

use super::Span;
use crate::linkage::{Error, Rows};

macro_rules! codes {
    ($($variant:ident $name:literal,)*) => {
        /// The kind of a diagnostic. Scripts depend on the names.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Code { $($variant,)* }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            pub fn name(self) -> &'static str {
                match self { $(Code::$variant => concat!("lk::", $name),)* }
            }
        }
    };
}

codes! {
    Syntax "syntax",
    BadNumber "bad_number",
    UnknownSet "unknown_set",
    UnknownName "unknown_name",
    Redefined "redefined",
    RepeatedSet "repeated_set",
    OverusedSet "overused_set",
    NullSubexpression "null_subexpression",
    SetMismatch "set_mismatch",
    SizeMismatch "size_mismatch",
    RowWidth "row_width",
    TypeMismatch "type_mismatch",
    BadForm "bad_form",
    FormMismatch "form_mismatch",
    Precondition "precondition",
    Assertion "assertion",
    Io "io",
    Limit "limit",
}

/// How grave a diagnostic is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// A statement has no result, or a claim is false.
    Error,
    /// The result may not be what was meant.
    Warning,
    /// The text is right, and could be clearer.
    Advice,
}

#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub span: Span,
    pub text: String,
}

/// The remedy as an edit: `text` in place of `span`.
#[derive(Clone, Debug)]
pub(crate) struct Fix {
    pub span: Span,
    pub text: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub message: String,
    /// What to write instead.
    pub help: String,
    /// The first is the main place.
    pub labels: Vec<Label>,
    /// The vector that the help speaks of, whole.
    pub witness: Option<Box<Rows>>,
    pub fix: Option<Box<Fix>>,
}

impl Diagnostic {
    pub fn error(code: Code, message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
        let (message, help) = (message.into(), help.into());
        Diagnostic {
            code,
            severity: Severity::Error,
            message,
            help,
            labels: Vec::new(),
            witness: None,
            fix: None,
        }
    }

    pub fn label(mut self, span: Span, text: impl Into<String>) -> Diagnostic {
        self.labels.push(Label { span, text: text.into() });
        self
    }

    /// Offers `text`, if there is one, in place of `span`.
    pub fn fix(self, span: Span, text: Option<impl Into<String>>) -> Diagnostic {
        Diagnostic { fix: text.map(|text| Box::new(Fix { span, text: text.into() })), ..self }
    }

    pub fn severity(self, severity: Severity) -> Diagnostic {
        Diagnostic { severity, ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl From<Error> for Diagnostic {
    fn from(error: Error) -> Diagnostic {
        let message = error.to_string();
        let (code, help) = match &error {
            Error::RepeatedSet { .. } => (Code::RepeatedSet, "copy one of the two to a new set"),
            Error::SetMismatch { .. } => (Code::SetMismatch, "check the operands' sets"),
            Error::SizeMismatch { .. } => (Code::SizeMismatch, "check the sizes of the sets"),
            Error::OverusedSet { .. } => (Code::OverusedSet, "copy the extra uses to new sets"),
            Error::NullSubexpression { .. } => {
                (Code::NullSubexpression, "give that part a set that no other operand has")
            }
            Error::FormMismatch { .. } => (Code::FormMismatch, "`identity` moves between forms"),
            Error::BadForm { help, .. } => (Code::BadForm, &**help),
            Error::Precondition { help, .. } => (Code::Precondition, &**help),
            Error::Stopped => (Code::Limit, "the earlier definitions stand"),
            Error::Limit { help, .. } => (Code::Limit, &**help),
        };
        let mut plain = Diagnostic::error(code, message, help);
        if let Error::Precondition { witness: Some(vector), .. } = error {
            let shown = excerpt(&vector.to_string(), 600);
            plain.help = format!("witness: {shown}\n{}", plain.help);
            plain.witness = Some(Box::new(vector));
        }
        plain
    }
}

/// `1 row`, `2 rows`, `2 entries`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    match (number, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{number} {stem}ies"),
        (_, None) => format!("{number} {noun}s"),
    }
}

/// `A`, `A and B`, `A, B and C`; a long list is cut short.
pub(crate) fn join_words(words: impl IntoIterator<Item = impl ToString>, last: &str) -> String {
    const SHOWN: usize = 12;
    let mut words = words.into_iter();
    let mut shown: Vec<String> = words.by_ref().take(SHOWN).map(|w| w.to_string()).collect();
    match words.count() {
        0 => {}
        more => shown.push(format!("{more} more")),
    }
    match shown.pop() {
        Some(end) if !shown.is_empty() => format!("{} {last} {end}", shown.join(", ")),
        only => only.unwrap_or_default(),
    }
}

/// A user's text on one line of at most `length` characters, safe to show in a terminal.
pub(crate) fn excerpt(text: &str, length: usize) -> String {
    let printable = |c: char| if c.is_control() { '\u{FFFD}' } else { c };
    let words = text.split_whitespace().flat_map(|word| [' '].into_iter().chain(word.chars()));
    let mut characters = words.skip(1).map(printable);
    let mut shown: String = characters.by_ref().take(length).collect();
    if characters.next().is_some() {
        shown.pop();
        shown.push('…');
    }
    shown
}

/// The candidate that `word` most likely misspells.
pub(crate) fn closest<'a>(
    word: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    const LONGEST: usize = 64;
    // A file with more names than this was generated, and has no misspellings.
    if candidates.size_hint().0 > 5000 {
        return None;
    }
    let (lower, length) = (word.to_lowercase(), word.chars().count());
    let distance = |candidate: &str| strsim::osa_distance(&lower, &candidate.to_lowercase());
    // Any two one-letter names are one edit apart, which says nothing.
    let allowed = if length == 1 { 0 } else { (length / 3).max(1) };
    candidates
        .filter(|candidate| length <= LONGEST && candidate.len() <= LONGEST)
        .map(|candidate| (distance(candidate), candidate))
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}
