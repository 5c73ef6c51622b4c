//! Bracketed matrices: fplll and NTL, Python and Sage lists, and PARI's `[a,b;c,d]`.

use super::{Outcome, Reader, is_natural};
use crate::input::{RawMatrix, RawRow, excerpt, is_blank, line_length, prefix};

/// Calls that only wrap a matrix.
const WRAPPERS: [&str; 7] =
    ["Mat", "matrix", "Matrix", "array", "np.array", "numpy.array", "vector"];

/// The text after an assignment such as `B =`.
fn without_assignment(text: &str) -> &str {
    let name = prefix(text, |c| c.is_alphanumeric() || c == '_');
    let rest = text[name..].trim_start_matches(is_blank);
    rest.strip_prefix('=')
        .filter(|_| name > 0)
        .map_or(text, |rest| rest.trim_start_matches(is_blank))
}

/// Whether a file that starts with this line is bracketed.
pub(super) fn opens(line: &str) -> bool {
    let value = without_assignment(line);
    let is_call = |name: &&str| value.strip_prefix(name).is_some_and(|rest| rest.starts_with('('));
    value.starts_with(['[', '(', '{']) || WRAPPERS.iter().any(is_call)
}

pub(super) fn read(reader: &mut Reader) -> Outcome<RawMatrix> {
    let mut parser = Parser { rest: reader.text(), reader, matrix: RawMatrix::default() };
    parser.peek();
    parser.rest = without_assignment(parser.rest);
    parser.whole()?;
    Ok(parser.matrix)
}

struct Parser<'r, 'a> {
    reader: &'r mut Reader<'a>,
    rest: &'a str,
    matrix: RawMatrix,
}

fn closer(token: &str) -> Option<&'static str> {
    [("[", "]"), ("(", ")"), ("{", "}")].into_iter().find(|(open, _)| *open == token).map(|b| b.1)
}

impl<'a> Parser<'_, 'a> {
    /// The next bracket, `;`, `,`, `~` or word; empty at the end.
    fn peek(&mut self) -> &'a str {
        loop {
            self.rest = self.rest.trim_start_matches(is_blank);
            if !self.rest.starts_with('#') && !self.rest.starts_with("\\\\") {
                break;
            }
            self.rest = &self.rest[line_length(self.rest)..];
        }
        let in_word = |c: char| !"[](){};,~#".contains(c) && !is_blank(c);
        &self.rest[..prefix(self.rest, in_word).max(1).min(self.rest.len())]
    }

    fn take(&mut self) -> &'a str {
        let token = self.peek();
        self.rest = &self.rest[token.len()..];
        token
    }

    fn skip(&mut self, token: &str) -> bool {
        self.peek() == token && !self.take().is_empty()
    }

    fn expect(&mut self, token: &str) -> Outcome<()> {
        if self.skip(token) { Ok(()) } else { self.unexpected(&format!("`{token}`")) }
    }

    fn unexpected<T>(&mut self, wanted: &str) -> Outcome<T> {
        let token = self.peek();
        let found = match token {
            "" => "the end of the file".to_owned(),
            _ => format!("`{}`", excerpt(token, 30)),
        };
        let help = match token {
            "~" => "save the transposed matrix itself: rows are read as they are written",
            "[" => "keep one matrix in a file; a target vector goes in a file of its own",
            _ => "write the matrix as [[1 2] [3 4]], [[1, 2], [3, 4]] or [1, 2; 3, 4]",
        };
        Err(self.reader.fault(token, &format!("expected {wanted}, found {found}"), help))
    }

    fn whole(&mut self) -> Outcome<()> {
        if WRAPPERS.contains(&self.peek()) {
            self.call()?;
        } else if self.list(true)? {
            self.refuse_unmarked_rows()?;
            // gp and Sage print a matrix as one bracketed row a line. A lone column is one vector.
            if !self.skip("~") {
                while closer(self.peek()).is_some() {
                    self.list(false)?;
                }
            }
        }
        self.skip(";");
        if self.peek().is_empty() { Ok(()) } else { self.unexpected("the end of the file") }
    }

    /// In Matlab and Julia a line break ends a row; elsewhere it only wraps a long vector.
    fn refuse_unmarked_rows(&self) -> Outcome<()> {
        let Some(row) = self.matrix.rows.first() else { return Ok(()) };
        let text = self.reader.source.slice(row.span);
        let widths: Vec<_> = text.lines().map(|line| super::words(line).count()).collect();
        if text.contains(',')
            || widths.len() < 2
            || widths[0] < 2
            || widths.iter().any(|width| *width != widths[0])
        {
            return Ok(());
        }
        let help = "end each row with `;`, or put a vector on one line";
        Err(self.reader.fault_at(row.span, "these lines could be rows, or one vector", help))
    }

    /// `Mat([1, 2])`, `Mat(5)`, `matrix(QQ, [[1, 2]])`, or `matrix(0, 3)` for no rows.
    fn call(&mut self) -> Outcome<()> {
        let name = self.take();
        self.expect("(")?;
        if self.skip("ZZ") || self.skip("QQ") {
            self.expect(",")?;
        }
        if closer(self.peek()).is_some() {
            self.list(true)?;
        } else if name == "Mat" {
            let mut row = RawRow::zeros(0, self.reader.source.span_of(self.peek()));
            self.entry(&mut row)?;
            self.matrix.rows.push(row);
        } else if is_natural(self.peek()) {
            self.shaped()?;
        } else {
            return self.unexpected("a list of rows");
        }
        if self.skip(",") && self.peek().starts_with("dtype=") {
            self.take();
        }
        self.expect(")")
    }

    /// `2, 2, [1, 2, 3, 4]`, where a matrix of no rows needs no list.
    fn shaped(&mut self) -> Outcome<()> {
        let height = self.take();
        self.expect(",")?;
        let width = self.take();
        let (height, width, span) = self.reader.shape(height, width)?;
        self.matrix.declared_width = Some((width, span));
        if height == 0 && !self.skip(",") {
            return Ok(());
        }
        self.skip(",");
        self.expect("[")?;
        for _ in 0..height {
            let (mut row, nested) = (RawRow::zeros(0, span), self.skip("["));
            for _ in 0..width {
                self.entry(&mut row)?;
                self.skip(",");
            }
            if nested {
                self.expect("]")?;
                self.skip(",");
            }
            self.reader.cells.finish(row, &mut self.matrix.rows)?;
        }
        self.expect("]")
    }

    /// Reads a bracketed list, and says whether it was a single flat row.
    fn list(&mut self, outermost: bool) -> Outcome<bool> {
        let Some(close) = closer(self.peek()) else { return self.unexpected("`[`") };
        let opener = self.take();
        let nested = outermost && closer(self.peek()).is_some();
        let mut row = RawRow::zeros(0, self.reader.source.span_of(opener));
        let mut flat = !nested;
        while self.peek() != close {
            match self.peek() {
                "" => {
                    let help = format!("add `{close}`; the file may have been cut short");
                    return Err(self.reader.fault(opener, "this bracket is never closed", &help));
                }
                _ if nested => drop(self.list(false)?),
                ";" if outermost => {
                    let next = RawRow::zeros(0, self.reader.source.span_of(self.take()));
                    self.finish(std::mem::replace(&mut row, next), true)?;
                    flat = false;
                    continue;
                }
                _ => self.entry(&mut row)?,
            }
            self.skip(",");
        }
        self.take();
        self.finish(row, outermost)?;
        Ok(flat)
    }

    fn entry(&mut self, row: &mut RawRow) -> Outcome<()> {
        if self.peek().len() <= 1 && "[](){};,~".contains(self.peek()) {
            return self.unexpected("a number");
        }
        let word = self.take().trim_matches(['"', '\'']);
        // gp writes a space before an exponent.
        let is_exponent = self
            .peek()
            .strip_prefix('E')
            .is_some_and(|rest| is_natural(rest.trim_start_matches('-')));
        let exponent = if is_exponent { self.take() } else { "" };
        let span = self.reader.source.span_of(word);
        row.span = if row.width() == 0 { span } else { row.span.to(span) };
        row.push(if is_exponent {
            self.reader.number_at(&[word, exponent].concat(), span)
        } else {
            self.reader.number(word)
        }?);
        Ok(())
    }

    /// `[]` and `[;]` have no rows, but an empty row among others is kept, to be reported.
    fn finish(&mut self, row: RawRow, optional: bool) -> Outcome<()> {
        if row.width() == 0 && (optional || (self.matrix.rows.is_empty() && self.peek() == "]")) {
            return Ok(());
        }
        self.reader.cells.finish(row, &mut self.matrix.rows)
    }
}
