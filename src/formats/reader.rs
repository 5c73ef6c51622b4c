//! What all readers share: lines, words, numbers, and errors that name their line.

use super::binary;
use super::request::Request;
use crate::input::{
    Cells, Code, Diagnostic, Fraction, Limits, RawRow, Severity, Source, Span, excerpt, is_blank,
};

pub(super) type Parsed<T> = Result<T, Diagnostic>;

/// What an edge counts as against the limit: its two names, and its two entries.
pub(super) const CELLS_PER_EDGE: usize = 4;

pub(super) struct Reader<'a> {
    pub source: &'a Source,
    pub request: &'a Request<'a>,
    pub cells: Cells<'a>,
    pub warnings: Vec<Diagnostic>,
    has_rounded: bool,
}

/// The numbers of rows and columns that a header claims.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub height: usize,
    pub width: usize,
    pub span: Span,
}

impl<'a> Reader<'a> {
    /// Refuses a file that is not plain text.
    pub fn open(source: &'a Source, request: &'a Request, limits: &'a Limits) -> Parsed<Self> {
        binary::refuse(source)?;
        let cells = Cells::new(source, limits);
        Ok(Reader { source, request, cells, warnings: Vec::new(), has_rounded: false })
    }

    pub fn text(&self) -> &'a str {
        &self.source.text
    }

    /// The empty place after the last character that shows.
    pub fn end(&self) -> &'a str {
        &self.text()[self.text().trim_end().len()..][..0]
    }

    /// The trimmed lines that are neither blank nor comments.
    pub fn lines(&self) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        all_lines(self.text()).filter(|line| !is_comment(line))
    }

    /// An error at `place`, a slice of the file.
    pub fn fault(&self, place: &str, problem: &str, help: &str) -> Diagnostic {
        self.fault_at(self.source.span_of(place), problem, help)
    }

    pub fn fault_at(&self, span: Span, problem: &str, help: &str) -> Diagnostic {
        self.located(Diagnostic::error(Code::Io, problem, help).label(span, "here"))
    }

    /// A warning at `place`, a slice of the file. A few are enough to bring the user to look.
    pub fn warn(&mut self, place: &str, problem: &str, help: &str) {
        if self.warnings.len() < 5 {
            self.warnings.push(self.fault(place, problem, help).severity(Severity::Warning));
        }
    }

    /// Names the file and the line in the message.
    pub fn located(&self, mut error: Diagnostic) -> Diagnostic {
        let line = self.source.line_number(error.labels[0].span.start);
        error.message = format!("{}, line {line}: {}", self.source.name, error.message);
        error
    }

    /// Only JSON has results to pick from.
    pub fn refuse_line(&self) -> Parsed<()> {
        let Some((_, span)) = self.request.line else { return Ok(()) };
        let message = format!("{} is not the JSON output of lk", self.source.name);
        let help = "remove `line`, which picks among results";
        Err(Diagnostic::error(Code::Io, message, help).label(span, "only for JSON"))
    }

    pub fn number(&mut self, word: &str) -> Parsed<Fraction> {
        self.number_at(word, self.source.span_of(word))
    }

    /// Reads `text`, which stands for what is written at `span`.
    pub fn number_at(&mut self, text: &str, span: Span) -> Parsed<Fraction> {
        crate::progress::checkpoint();
        let mut error = match self.cells.read_at(text, span) {
            Ok(value) => {
                self.warn_if_rounded(text, span);
                return Ok(value);
            }
            Err(error) => error,
        };
        // Julia writes `1//2`.
        if let Some((top, bottom)) = text.split_once("//")
            && let Ok(value) = self.cells.read_at(&format!("{top}/{bottom}"), span)
        {
            return Ok(value);
        }
        if error.code == Code::BadNumber {
            error.help = remedy(text).map_or(error.help, str::to_owned);
        }
        Err(self.located(error))
    }

    /// `1.23457E+12` is how a spreadsheet saves 1234567890123. One warning serves the file.
    fn warn_if_rounded(&mut self, text: &str, span: Span) {
        let parts = text.split_once('.').and_then(|(_, rest)| rest.split_once(['e', 'E']));
        let Some((places, exponent)) = parts.filter(|_| !self.has_rounded) else { return };
        if exponent.parse().is_ok_and(|exponent: usize| exponent > places.len()) {
            self.has_rounded = true;
            let problem = format!(
                "`{}` is read as exact, but shows fewer digits than it stands for",
                excerpt(self.source.slice(span), 30)
            );
            let help = "save every digit, in a spreadsheet by formatting the cells as text; \
                        write an exact number without a point, such as 15e11";
            self.warn(self.source.slice(span), &problem, help);
        }
    }

    /// A count or an index in a header or a triple. One too large for a word is past every limit.
    pub fn natural(&self, word: &str, what: &str) -> Parsed<usize> {
        if !is_natural(word) {
            let problem = format!("expected {what}, found `{}`", excerpt(word, 30));
            return Err(self.fault(word, &problem, "write a whole number, without a sign"));
        }
        Ok(word.parse().unwrap_or(usize::MAX))
    }

    /// The shape that two words of a header claim, if the limits allow it.
    pub fn shape(&self, height: &str, width: &str) -> Parsed<Shape> {
        let (a, b) = (self.source.span_of(height), self.source.span_of(width));
        let height = self.natural(height, "the number of rows")?;
        self.allowed(height, self.natural(width, "the number of columns")?, a.min(b).to(a.max(b)))
    }

    /// A shape that the limits allow, however few of its entries are stored.
    pub fn allowed(&self, height: usize, width: usize, span: Span) -> Parsed<Shape> {
        let most = self.most_columns();
        let allowed = match width {
            _ if width <= most => self.cells.limits.allow_rows(height),
            _ => Err(Limits::exceeded(&format!("a row of {width} entries"), most, "cells")),
        };
        allowed.map_err(|error| self.located(error.label(span, "here")))?;
        Ok(Shape { height, width, span })
    }

    pub fn most_columns(&self) -> usize {
        self.cells.limits.cells.max(self.cells.limits.set_size)
    }

    /// Counts `cells` against the limit.
    pub fn spend(&mut self, cells: usize, span: Span) -> Parsed<()> {
        self.cells.spend(cells, span).map_err(|error| self.located(error))
    }

    /// Adds a finished row to `rows`.
    pub fn finish(&mut self, row: RawRow, rows: &mut Vec<RawRow>) -> Parsed<()> {
        self.cells.finish(row, rows).map_err(|error| self.located(error))
    }
}

/// What to do about something that is no number, if its look tells.
fn remedy(text: &str) -> Option<&'static str> {
    Some(match text {
        _ if text.contains('\u{FFFD}') => {
            "save the file as UTF-8: it has a byte of another encoding here"
        }
        _ if text.contains(char::is_control) => "save the file as plain text, without colour codes",
        "..." | "…" | "⋮" | "⋱" => "save the whole matrix: this display leaves entries out",
        _ if text.starts_with('#') => {
            "mend this cell in the spreadsheet, or widen its column; a comment starts with `# `"
        }
        _ if text.starts_with("```") => "remove the lines of backticks around the matrix",
        _ if text.starts_with(['[', '{']) => "start a title above a bracketed matrix with `# `",
        _ if is_date(text) => {
            "a spreadsheet may have made a date of a fraction: format the cells as text, and type \
             them again. If this line is a header, start it with `# `"
        }
        _ => return None,
    })
}

/// `2-Jan`, `Jan-02`, `2. Jan` or `2024-01-02`.
pub(super) fn is_date(text: &str) -> bool {
    const MONTHS: &str = "jan feb mar apr may jun jul aug sep sept oct nov dec \
        mär mrz mai okt dez janv févr mars avr juin juil août déc ene abr ago dic";
    let parts = || text.split(['-', '/', '.', ' ', ':']).filter(|part| !part.is_empty());
    let is_month = |part: &str| MONTHS.split(' ').any(|month| month.eq_ignore_ascii_case(part));
    let numbers = parts().filter(|part| is_natural(part)).count();
    match parts().filter(|part| !is_natural(part)).take(2).collect::<Vec<_>>()[..] {
        [] => numbers >= 3,
        // `dec.1` is a column of a set.
        [month] => numbers > 0 && is_month(month) && !text.starts_with(&format!("{month}.")),
        _ => false,
    }
}

/// The trimmed lines that are not blank.
pub(super) fn all_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(['\n', '\r']).map(|line| line.trim_matches(is_blank)).filter(|line| !line.is_empty())
}

/// Whether a comment starts here. A spreadsheet's `#VALUE!` or `#N/A` is a damaged cell instead.
pub(super) fn is_comment(text: &str) -> bool {
    match text.as_bytes() {
        [b'#', ..] => {
            let ends = |c: char| is_blank(c) || ",;|])".contains(c);
            !is_damaged(text.split(ends).next().unwrap_or(text))
        }
        [b'%', ..] | [b'\\', b'\\' | b' ', ..] | [b'\\'] | [b'/', b'/', ..] => true,
        _ => false,
    }
}

/// Whether a cell holds a spreadsheet's error, in English or another language.
pub(super) fn is_damaged(cell: &str) -> bool {
    const UNMARKED: [&str; 7] =
        ["NV", "GETTING_DATA", "SAKNAS", "YOK", "HIÁNYZIK", "NENÍ_K_DISPOZICI", "NA"];
    cell.strip_prefix('#').is_some_and(|code| {
        let is_marked = code.len() > 1 && code.ends_with(['!', '?']);
        let is_abbreviated = code.chars().nth(1) == Some('/') && code.chars().count() == 3;
        let is_loud = code.contains(char::is_uppercase) && !code.contains(char::is_lowercase);
        is_loud && (is_marked || is_abbreviated || UNMARKED.contains(&code))
    })
}

/// The words of a line, up to a comment at its end. Among numbers, `####` is one that was too
/// wide for its column.
pub(super) fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    let is_text = line.contains("###") && line.contains(char::is_alphabetic);
    let is_cell =
        move |word: &str| is_damaged(word) || (word.len() > 2 && is_hashes(word) && !is_text);
    let all = line.split(is_blank).filter(|word| !word.is_empty());
    all.take_while(move |word| !word.starts_with('#') || is_cell(word))
}

/// Exactly `N` items.
pub(super) fn exactly<T, const N: usize>(items: impl Iterator<Item = T>) -> Option<[T; N]> {
    items.take(N + 1).collect::<Vec<_>>().try_into().ok()
}

pub(super) fn is_hashes(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte == b'#')
}

pub(super) fn is_natural(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// The value of a word of digits alone.
pub(super) fn as_natural(word: &str) -> Option<usize> {
    word.parse().ok().filter(|_| is_natural(word))
}
