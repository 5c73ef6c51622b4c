//! Lists of numbers, and lists of such lists.

use super::scanner::Scanner;
use crate::formats::reader::{Outcome, Reader, is_natural};
use crate::input::{RawMatrix, RawRow, excerpt};

/// Calls that only wrap a number.
const NUMBERS: [&str; 12] = [
    "Fraction", "Rational", "Integer", "ZZ", "QQ", "mpz", "mpq", "fmpz", "fmpq", "big", "int",
    "BigInt",
];

pub(super) struct Parser<'r, 'a> {
    pub reader: &'r mut Reader<'a>,
    pub scanner: Scanner<'a>,
    pub matrix: RawMatrix,
    /// The text is Matlab or Julia, where a line break ends a row unless it follows `...`.
    pub is_matlab: bool,
}

/// Which line breaks end a row, in a list that holds numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Breaks {
    Never,
    /// Those with no comma beside them.
    Bare,
    Always,
}

pub(super) fn closer(token: &str) -> Option<&'static str> {
    [("[", "]"), ("(", ")"), ("{", "}")].into_iter().find(|(open, _)| *open == token).map(|b| b.1)
}

impl<'a> Parser<'_, 'a> {
    pub fn expect(&mut self, token: &str) -> Outcome<()> {
        if self.scanner.skip(token) { Ok(()) } else { self.unexpected(&format!("`{token}`")) }
    }

    pub fn unexpected<T>(&self, wanted: &str) -> Outcome<T> {
        let token = self.scanner.token;
        let found = match token {
            "" => "the end of the file".to_owned(),
            _ => format!("`{}`", excerpt(token, 30)),
        };
        let help = match token {
            "~" | "'" | ".'" | ".T" => "remove it, and add `transposed` after the file's name",
            "[" => "keep one matrix in a file; a target vector goes in a file of its own",
            "..." => "save the whole matrix: this display leaves entries out",
            _ if ["[1]", "[,1]"]
                .iter()
                .any(|start| self.reader.text().trim().starts_with(start)) =>
            {
                "from R, save the matrix with `write.csv(A, \"a.csv\", row.names = FALSE)`"
            }
            _ => "write the matrix as [[1 2] [3 4]], [[1, 2], [3, 4]] or [1, 2; 3, 4]",
        };
        Err(self.reader.fault(token, &format!("expected {wanted}, found {found}"), help))
    }

    /// Whether the list that opens here holds lists.
    pub fn is_nested(&self) -> bool {
        let mut ahead = self.scanner.clone();
        ahead.take();
        closer(ahead.token).is_some()
    }

    /// Reads a list of lists.
    pub fn nested(&mut self) -> Outcome<()> {
        let (opener, close) = self.open()?;
        while !self.scanner.skip(close) {
            self.require_more(opener, close)?;
            self.row()?;
            self.scanner.skip("~");
            self.scanner.skip(",");
        }
        // `[[]]` has no rows, but an empty row among others is kept, to be reported.
        if matches!(&self.matrix.rows[..], [only] if only.width() == 0) {
            self.matrix.rows.clear();
        }
        Ok(())
    }

    /// Reads a list that is one row, or the rule between two blocks of a matrix from Sage.
    pub fn row(&mut self) -> Outcome<()> {
        let (opener, close) = self.open()?;
        let token = self.scanner.token;
        if token.contains('-') && token.bytes().all(|byte| matches!(byte, b'-' | b'+')) {
            let mut ahead = self.scanner.clone();
            ahead.take();
            if ahead.skip(close) && !self.matrix.rows.is_empty() && closer(ahead.token).is_some() {
                self.scanner = ahead;
                return Ok(());
            }
        }
        let mut row = RawRow::zeros(0, self.reader.source.span_of(opener));
        let mut separators = Separators::default();
        while !self.scanner.skip(close) {
            self.require_more(opener, close)?;
            if !self.scanner.skip("|") {
                self.entry(&mut row)?;
                separators.pass(self);
            }
        }
        self.reader.finish(row, &mut self.matrix.rows)
    }

    /// Reads a list of numbers, in rows that end at `;` and at some line breaks.
    pub fn flat(&mut self, breaks: Breaks) -> Outcome<()> {
        let (opener, close) = self.open()?;
        let start = self.reader.source.span_of(opener);
        let (mut row, mut separators) = (RawRow::zeros(0, start), Separators::default());
        loop {
            self.require_more(opener, close)?;
            let is_closed = self.scanner.skip(close);
            let mut ends_row = is_closed || self.scanner.skip(";");
            if !ends_row && !self.scanner.skip("|") {
                self.entry(&mut row)?;
                let has_comma = separators.pass(self);
                let goes_on = self.is_matlab && self.scanner.skip("...");
                let is_ending = breaks == Breaks::Always || (breaks == Breaks::Bare && !has_comma);
                ends_row = self.scanner.starts_line && is_ending && !goes_on;
            }
            // `[]` and `[;]` have no rows.
            if ends_row && row.width() > 0 {
                let row = std::mem::replace(&mut row, RawRow::zeros(0, start));
                self.reader.finish(row, &mut self.matrix.rows)?;
                separators = Separators::default();
            }
            if is_closed {
                return Ok(());
            }
        }
    }

    /// Which line breaks end a row of the list that opens here. In Matlab and Julia all do;
    /// elsewhere they only wrap a long vector.
    pub fn breaks(&mut self) -> Outcome<Breaks> {
        let mut ahead = self.scanner.clone();
        let opener = ahead.take();
        let is_matlab = self.is_matlab && opener == "[";
        let (mut has_marks, mut has_semicolons, mut is_bare) = (false, false, false);
        let (mut lines, mut first_width, mut widest, mut width, mut total) = (0, 0, 0, 0, 0);
        let mut after_word = false;
        while !matches!(ahead.token, "" | "]" | ")" | "}") {
            if ahead.at_word() {
                if ahead.starts_line || lines == 0 {
                    (lines, width) = (lines + 1, 0);
                    is_bare |= after_word;
                }
                (width, total) = (width + 1, total + 1);
                widest = widest.max(width);
                first_width += usize::from(lines == 1);
            }
            after_word = ahead.at_word();
            has_semicolons |= ahead.token == ";";
            has_marks |= matches!(ahead.take(), "," | ";");
        }
        let is_column = widest < 2 && !has_semicolons;
        if is_column || is_matlab || !is_bare || has_marks {
            let marked = if is_matlab && !has_semicolons { Breaks::Always } else { Breaks::Bare };
            return Ok(if is_column { Breaks::Never } else { marked });
        }
        // Only Sage's and Magma's displays go on with another row.
        ahead.take();
        let request = self.reader.request;
        if closer(ahead.token).is_some() || request.fits(1, total) == Some(true) {
            return Ok(Breaks::Never);
        }
        let problem = "these lines could be rows, or one vector";
        let help = "end each row with `;`, or put a vector on one line";
        if request.fits(lines, first_width) == Some(true) {
            Ok(Breaks::Bare)
        } else if total == lines * widest {
            Err(self.reader.fault(opener, problem, help))
        } else {
            self.reader.warn(opener, &format!("{problem}, as they are read"), help);
            Ok(Breaks::Never)
        }
    }

    pub fn open(&mut self) -> Outcome<(&'a str, &'static str)> {
        let Some(close) = closer(self.scanner.token) else { return self.unexpected("`[`") };
        Ok((self.scanner.take(), close))
    }

    pub fn require_more(&self, opener: &str, close: &str) -> Outcome<()> {
        if !self.scanner.token.is_empty() {
            return Ok(());
        }
        let help = format!("add `{close}`; the file may have been cut short");
        Err(self.reader.fault(opener, "this bracket is never closed", &help))
    }

    /// Adds the next number to `row`.
    pub fn entry(&mut self, row: &mut RawRow) -> Outcome<()> {
        let first = self.scanner.token;
        let is_wrapper = || {
            NUMBERS.contains(&first)
                || ["np.int", "np.uint", "np.float"].iter().any(|start| first.starts_with(start))
        };
        let is_wrapped = self.scanner.touches("(") && is_wrapper();
        if is_wrapped {
            self.scanner.take();
            self.scanner.take();
        }
        let word = self.word()?;
        let span = self.reader.source.span_of(word);
        // gp writes a space before an exponent.
        let exponent = self.scanner.token.strip_prefix('E');
        let value = if exponent.is_some_and(|rest| is_natural(rest.trim_start_matches('-'))) {
            self.reader.number_at(&[word, self.scanner.take()].concat(), span)
        } else if is_wrapped
            && ["Fraction", "Rational", "mpq", "fmpq", "QQ"].contains(&first)
            && self.scanner.skip(",")
        {
            let text = format!("{word}/{}", self.word()?);
            self.reader.number_at(&text, span)
        } else if word.contains('\\') && word.contains(['\n', '\r']) {
            self.reader.number_at(&word.replace(['\\', '\n', '\r'], ""), span)
        } else {
            self.reader.number_at(word, span)
        }?;
        row.span = if row.width() == 0 { span } else { row.span.to(span) };
        row.push(value);
        if is_wrapped { self.expect(")") } else { Ok(()) }
    }

    fn word(&mut self) -> Outcome<&'a str> {
        if !self.scanner.at_word() {
            return self.unexpected("a number");
        }
        Ok(self.scanner.take().trim_matches(['"', '\'']))
    }
}

/// What has stood between the entries of a row.
#[derive(Default)]
pub(super) struct Separators {
    has_blank: bool,
    /// A comma with no blank after it, and three digits.
    has_grouping: bool,
}

impl Separators {
    /// Passes the comma after an entry, and says whether there is one. `[1,000 2,000]` gets a
    /// warning.
    pub fn pass(&mut self, parser: &mut Parser) -> bool {
        let (scanner, was_doubtful) = (&mut parser.scanner, self.has_blank && self.has_grouping);
        let is_tight = !scanner.touches(" ");
        let has_comma = scanner.skip(",");
        if scanner.at_word() && !scanner.starts_line && scanner.token != "..." {
            self.has_blank |= !has_comma;
            let is_group = scanner.token.len() == 3 && is_natural(scanner.token);
            self.has_grouping |= has_comma && is_tight && is_group;
        }
        if self.has_blank && self.has_grouping && !was_doubtful {
            let problem = "the commas in this row are read as separators, but could mark thousands";
            let help = "put commas between all entries or none, and none inside a number";
            parser.reader.warn(scanner.token, problem, help);
        }
        has_comma
    }
}
