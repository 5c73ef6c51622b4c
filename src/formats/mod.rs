//! Readers for the matrix files of other tools.

mod brackets;
mod counted;
mod json;
mod market;
mod sparse;
mod table;
#[cfg(test)]
mod tests;

use crate::input::{
    Cells, Code, Diagnostic, Fraction, Limits, RawMatrix, Source, Span, closest, excerpt, is_blank,
    join_words,
};
use crate::syntax::ast::{FileRef, Generator};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Format {
    Brackets,
    Table,
    Market,
    Sms,
    FourTiTwo,
    Json,
}

const NAMES: [(&str, Format); 14] = [
    ("fplll", Format::Brackets),
    ("ntl", Format::Brackets),
    ("python", Format::Brackets),
    ("sage", Format::Brackets),
    ("gp", Format::Brackets),
    ("pari", Format::Brackets),
    ("csv", Format::Table),
    ("tsv", Format::Table),
    ("plain", Format::Table),
    ("mtx", Format::Market),
    ("sms", Format::Sms),
    ("4ti2", Format::FourTiTwo),
    ("json", Format::Json),
    ("matrix-market", Format::Market),
];

/// What a literal asks of a file.
pub(crate) struct Request<'a> {
    pub file: &'a FileRef,
    pub generator: Generator,
    /// The number of columns, if every set has a size already.
    pub width: Option<usize>,
}

impl Request<'_> {
    /// Whether the format or the extension is `name`.
    fn says(&self, name: &str) -> bool {
        self.file
            .format
            .as_ref()
            .map_or(self.has_extension(&[name]), |format| format.text.eq_ignore_ascii_case(name))
    }

    fn has_extension(&self, any_of: &[&str]) -> bool {
        let extension = std::path::Path::new(&self.file.path.text).extension().unwrap_or_default();
        any_of.iter().any(|known| extension.eq_ignore_ascii_case(known))
    }
}

pub(crate) struct Data {
    pub matrix: RawMatrix,
    /// The file holds a linkage, and this other half of it is not empty.
    pub left_out: Option<Generator>,
}

type Outcome<T> = Result<T, Diagnostic>;

/// Reads the matrix in `source`, in the format that is named or that its content shows.
pub(crate) fn read(source: &Source, request: &Request, limits: &Limits) -> Outcome<Data> {
    let mut reader = Reader { cells: Cells::new(source, limits), source };
    let format = match &request.file.format {
        Some(name) => named(&name.text, name.span)?,
        None => reader.detect(request)?,
    };
    if let Some(line) = request.file.line.as_ref().filter(|_| format != Format::Json) {
        let message = format!("{} is not the JSON output of lk", source.name);
        let error =
            Diagnostic::error(Code::Io, message, "remove `line`, which picks among results");
        return Err(error.label(line.span, "only for JSON"));
    }
    let matrix = match format {
        Format::Json => return json::read(&mut reader, request),
        Format::Brackets => brackets::read(&mut reader),
        Format::Table => table::read(&mut reader, request),
        Format::Market => market::read(&mut reader),
        Format::Sms => sparse::read_sms(&mut reader),
        Format::FourTiTwo => counted::read(&mut reader),
    };
    Ok(Data { matrix: matrix?, left_out: None })
}

fn named(name: &str, span: Span) -> Outcome<Format> {
    let found = NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
    found.map(|(_, format)| *format).ok_or_else(|| {
        let names = NAMES.iter().map(|(known, _)| *known);
        let help = match closest(name, names.clone()) {
            Some(known) => format!("did you mean \"{known}\"?"),
            None => format!("the formats are {}", join_words(names.take(13), "and")),
        };
        let message = format!("no format is called \"{}\"", excerpt(name, 30));
        Diagnostic::error(Code::Io, message, help).label(span, "unknown format")
    })
}

struct Reader<'a> {
    source: &'a Source,
    cells: Cells<'a>,
}

impl<'a> Reader<'a> {
    fn text(&self) -> &'a str {
        &self.source.text
    }

    /// The trimmed lines that are neither blank nor comments.
    fn lines(&self) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        let lines = self.text().split(['\n', '\r']).map(|line| line.trim_matches(is_blank));
        lines.filter(|line| !line.is_empty() && !is_comment(line))
    }

    fn detect(&self, request: &Request) -> Outcome<Format> {
        let start = self.text().trim_start_matches(is_blank);
        // Even a damaged banner counts, since the triples below it would pass for a table.
        let opening = start.chars().take(2000).collect::<String>().to_lowercase();
        if opening.contains("%matrixmarket") {
            return Ok(Format::Market);
        }
        let Some(first) = self.lines().next() else {
            let help = "put the rows in it; for no rows at all, write `{}` in place of `from`";
            return Err(self.fault(start, "there is no matrix in the file", help));
        };
        let after_brace = start.strip_prefix('{').map(|rest| rest.trim_start_matches(is_blank));
        if after_brace.is_some_and(|rest| rest.starts_with('"')) {
            Ok(Format::Json)
        } else if brackets::opens(first) || request.has_extension(&["gp", "sage", "py"]) {
            Ok(Format::Brackets)
        } else if sparse::is_sms_header(first) {
            Ok(Format::Sms)
        } else if request.has_extension(&["mtx"]) {
            Ok(Format::Market)
        } else if request.has_extension(&["sms"]) {
            Ok(Format::Sms)
        } else if counted::applies(self, request)? {
            Ok(Format::FourTiTwo)
        } else {
            Ok(Format::Table)
        }
    }

    /// An error at `place`, a slice of the file.
    fn fault(&self, place: &str, problem: &str, help: &str) -> Diagnostic {
        self.fault_at(self.source.span_of(place), problem, help)
    }

    fn fault_at(&self, span: Span, problem: &str, help: &str) -> Diagnostic {
        self.located(Diagnostic::error(Code::Io, problem, help).label(span, "here"))
    }

    /// Names the file and the line in the message.
    fn located(&self, mut error: Diagnostic) -> Diagnostic {
        let (line, _) = self.source.position(error.labels[0].span.start);
        error.message = format!("{}, line {line}: {}", self.source.name, error.message);
        error
    }

    fn number(&mut self, word: &str) -> Outcome<Fraction> {
        self.number_at(word, self.source.span_of(word))
    }

    fn number_at(&mut self, text: &str, span: Span) -> Outcome<Fraction> {
        self.cells.read_at(text, span).map_err(|mut error| {
            if text.contains('\u{FFFD}') {
                error.help =
                    "save the file as UTF-8: it has a byte of another encoding here".into();
            }
            if text.contains(char::is_control) {
                error.help = "save the file as plain text, without colour codes".into();
            }
            self.located(error)
        })
    }

    /// A count or an index in a header or a triple. One too large for a word is past every limit.
    fn natural(&self, word: &str, what: &str) -> Outcome<usize> {
        if !is_natural(word) {
            let problem = format!("expected {what}, found `{}`", excerpt(word, 30));
            return Err(self.fault(word, &problem, "write a whole number, without a sign"));
        }
        Ok(word.parse().unwrap_or(usize::MAX))
    }

    /// The shape that a header claims, if the limits allow it.
    fn shape(&self, height: &str, width: &str) -> Outcome<(usize, usize, Span)> {
        let span = self.source.span_of(height).to(self.source.span_of(width));
        let height = self.natural(height, "the number of rows")?;
        let width = self.natural(width, "the number of columns")?;
        let allowed = self.cells.limits.allow_matrix(height, width);
        allowed.map_err(|error| self.located(error.label(span, "the header claims this")))?;
        Ok((height, width, span))
    }
}

/// A spreadsheet's `#VALUE!` or `#N/A` is a damaged cell, and no comment.
fn is_comment(line: &str) -> bool {
    let code = line.strip_prefix('#').and_then(|rest| rest.split([',', ';', '\t', ' ']).next());
    let is_error = |code: &str| {
        code == "N/A"
            || (code.len() > 1 && code.ends_with(['!', '?']) && code == code.to_uppercase())
    };
    line.starts_with(['#', '%', '\\']) && !code.is_some_and(is_error)
}

fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split(is_blank).filter(|word| !word.is_empty())
}

fn is_natural(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}
