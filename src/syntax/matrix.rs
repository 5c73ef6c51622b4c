//! Matrices as they are written, before their widths are checked against any sets.

use std::cell::LazyCell;
use std::collections::HashSet;

use super::number::{Fraction, NumberError, fraction};
use super::tokens::{is_blank, line_length, prefix};
use super::{Diagnostic, Limits, Source, Span};
use crate::matrix::{Int, IntMatrix, Matrix};

#[derive(Clone, Debug, Default)]
pub(crate) struct RawRow {
    pub span: Span,
    /// Each `|`, with the number of entries before it.
    pub bars: Vec<(usize, Span)>,
    numerators: Vec<Int>,
    /// The denominators other than 1, by column.
    denominators: Vec<(usize, Int)>,
}

impl RawRow {
    pub fn width(&self) -> usize {
        self.numerators.len()
    }

    pub(super) fn zeros(width: usize, span: Span) -> RawRow {
        RawRow { span, numerators: vec![Int::ZERO; width], ..RawRow::default() }
    }

    pub(super) fn push(&mut self, value: Fraction) {
        self.numerators.push(Int::ZERO);
        self.set(self.width() - 1, value);
    }

    /// Sets an entry that has not been set before.
    pub(super) fn set(&mut self, column: usize, (numerator, denominator): Fraction) {
        if !denominator.is_one() {
            self.denominators.push((column, denominator));
        }
        self.numerators[column] = numerator;
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct RawMatrix {
    pub rows: Vec<RawRow>,
    /// The width that a file's header gives, which stands even when there are no rows.
    pub declared_width: Option<(usize, Span)>,
}

impl RawMatrix {
    /// The matrix over one denominator. Every row has `width` entries.
    pub fn into_matrix(self, width: usize, limits: &Limits) -> Result<Matrix, Diagnostic> {
        let entries = || self.rows.iter().flat_map(|row| &row.numerators);
        let nonzero = LazyCell::new(|| entries().filter(|entry| !entry.is_zero()).count());
        let (mut common, mut seen) = (Int::ONE, HashSet::new());
        for (_, denominator) in self.rows.iter().flat_map(|row| &row.denominators) {
            if seen.insert(denominator) {
                common = common.lcm(denominator);
                if nonzero.saturating_mul(extra_cells(&common)) > limits.cells {
                    let subject = "the size of this matrix over one denominator, in cells,";
                    return Err(Limits::exceeded(subject, limits.cells, "cells"));
                }
            }
        }
        let raise = |RawRow { mut numerators, denominators, .. }| {
            if !common.is_one() {
                numerators.iter_mut().for_each(|entry| *entry *= &common);
            }
            for (j, denominator) in denominators {
                numerators[j] = numerators[j].div_exact(&denominator);
            }
            numerators
        };
        // `collect` would shrink the old block in place, and leave a hole in the heap each time.
        let mut rows = Vec::with_capacity(self.rows.len());
        rows.extend(self.rows.into_iter().map(raise));
        Ok(Matrix::new(IntMatrix::new(width, rows), common))
    }
}

/// The cells that a row counts as at least, since its own record outweighs a few entries.
const LEAST_PER_ROW: usize = 4;

/// A long number counts as many cells, so that `1e9999` repeated cannot fill the memory.
fn extra_cells(number: &Int) -> usize {
    if number.bits() < 64 { 0 } else { (number.bits() / 32) as usize }
}

/// Reads the numbers of one source and keeps their total within the limit.
pub(super) struct Cells<'a> {
    pub source: &'a Source,
    pub limits: &'a Limits,
    used: usize,
}

impl<'a> Cells<'a> {
    pub fn new(source: &'a Source, limits: &'a Limits) -> Cells<'a> {
        Cells { source, limits, used: 0 }
    }

    /// Reads `text`, a slice of the source.
    pub fn read(&mut self, text: &str) -> Result<Fraction, Diagnostic> {
        self.read_at(text, self.source.span_of(text))
    }

    /// Reads `text`, which stands for what is written at `span`.
    pub fn read_at(&mut self, text: &str, span: Span) -> Result<Fraction, Diagnostic> {
        let written = Some(self.source.slice(span)).filter(|written| !written.is_empty());
        let report =
            |error: NumberError| error.diagnostic(written.unwrap_or(text), span, self.limits);
        let value = fraction(text, self.limits).map_err(report)?;
        self.spend(1 + extra_cells(&value.0) + extra_cells(&value.1), span)?;
        Ok(value)
    }

    /// Adds a finished row to `rows`.
    pub fn finish(&mut self, mut row: RawRow, rows: &mut Vec<RawRow>) -> Result<(), Diagnostic> {
        self.spend(LEAST_PER_ROW.saturating_sub(row.width()), row.span)?;
        row.numerators.shrink_to_fit();
        rows.push(row);
        Ok(())
    }

    fn spend(&mut self, cells: usize, span: Span) -> Result<(), Diagnostic> {
        self.used += cells;
        if self.used <= self.limits.cells {
            return Ok(());
        }
        let error =
            Limits::exceeded("the number of cells in this file", self.limits.cells, "cells");
        Err(error.label(span, "the limit is reached here"))
    }
}

/// A part of the text between a literal's braces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Piece<'a> {
    Entry(&'a str),
    Bar(&'a str),
    Comment(&'a str),
    Semicolon,
    LineBreak,
}

pub(super) fn pieces(mut rest: &str) -> impl Iterator<Item = Piece<'_>> {
    let separates = |c: char| c == ',' || (is_blank(c) && !matches!(c, '\n' | '\r'));
    let in_entry = |c: char| !matches!(c, ',' | ';' | '|' | '#') && !is_blank(c);
    std::iter::from_fn(move || {
        let gap = &rest[..prefix(rest, separates)];
        rest = &rest[gap.len()..];
        if gap.len() > 1 && gap.matches(',').count() > 1 {
            // An entry is missing, which reads as a malformed one.
            return Some(Piece::Entry(gap.trim_matches(is_blank)));
        }
        let (piece, length) = match rest.as_bytes().first()? {
            b'\r' if rest.starts_with("\r\n") => (Piece::LineBreak, 2),
            b'\n' | b'\r' => (Piece::LineBreak, 1),
            b';' => (Piece::Semicolon, 1),
            b'|' => (Piece::Bar(&rest[..1]), 1),
            b'#' => (Piece::Comment(&rest[..line_length(rest)]), line_length(rest)),
            _ => {
                let length = prefix(rest, in_entry);
                (Piece::Entry(&rest[..length]), length)
            }
        };
        rest = &rest[length..];
        Some(piece)
    })
}

/// The common case, several times faster than [`pieces`]: a literal of nothing but word-sized
/// integers and spaces, in rows. For anything else it gives `None`, and has no effect.
pub(super) fn plain_literal(body: &str, cells: &mut Cells) -> Option<RawMatrix> {
    let (mut rows, mut used) = (Vec::<RawRow>::with_capacity(8), cells.used);
    for line in body.as_bytes().split(|byte| matches!(byte, b';' | b'\n')) {
        let line = line.trim_ascii();
        let mut numerators = Vec::with_capacity(rows.last().map_or(8, RawRow::width));
        for word in line.split(|&byte| byte == b' ').filter(|word| !word.is_empty()) {
            let digits = word.strip_prefix(b"-").unwrap_or(word);
            if !(1..=18).contains(&digits.len()) || !digits.iter().all(u8::is_ascii_digit) {
                return None;
            }
            let size = digits.iter().fold(0, |size, digit| 10 * size + i64::from(digit - b'0'));
            numerators.push(Int::from(if digits.len() < word.len() { -size } else { size }));
            (used + numerators.len() <= cells.limits.cells).then_some(())?;
        }
        if !numerators.is_empty() {
            used += numerators.len().max(LEAST_PER_ROW);
            let start = line.as_ptr().addr() - body.as_ptr().addr();
            let span = cells.source.span_of(&body[start..start + line.len()]);
            rows.push(RawRow { span, numerators, ..RawRow::default() });
        }
    }
    cells.used = Some(used).filter(|&used| used <= cells.limits.cells)?;
    Some(RawMatrix { rows, declared_width: None })
}

/// Reads the text between a literal's braces. Faults go to `errors`, one for each row at most.
pub(super) fn literal(
    body: &str,
    cells: &mut Cells,
    errors: &mut Vec<Diagnostic>,
) -> Option<RawMatrix> {
    plain_literal(body, cells).or_else(|| general_literal(body, cells, errors))
}

fn general_literal(
    body: &str,
    cells: &mut Cells,
    errors: &mut Vec<Diagnostic>,
) -> Option<RawMatrix> {
    const MOST_ERRORS: usize = 5;
    let (mut rows, mut row) = (Vec::new(), None::<RawRow>);
    let (mut faults, mut row_is_faulty) = (Vec::new(), false);
    for piece in pieces(body).chain([Piece::LineBreak]) {
        let outcome = match piece {
            Piece::Comment(_) => Ok(()),
            Piece::Semicolon | Piece::LineBreak => {
                row_is_faulty = false;
                row.take().map_or(Ok(()), |row| cells.finish(row, &mut rows))
            }
            Piece::Entry(_) | Piece::Bar(_) if row_is_faulty => Ok(()),
            Piece::Entry(text) | Piece::Bar(text) => {
                let span = cells.source.span_of(text);
                let row = row.get_or_insert_with(|| RawRow::zeros(0, span));
                row.span.end = span.end;
                if matches!(piece, Piece::Bar(_)) {
                    row.bars.push((row.width(), span));
                    cells.spend(1, span)
                } else {
                    cells.read(text).map(|value| row.push(value))
                }
            }
        };
        if let Err(fault) = outcome {
            let fatal = fault.code == super::Code::Limit;
            row_is_faulty = true;
            faults.push(fault);
            if fatal || faults.len() == MOST_ERRORS {
                break;
            }
        }
    }
    let sound = faults.is_empty();
    errors.append(&mut faults);
    sound.then_some(RawMatrix { rows, declared_width: None })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::syntax::Sources;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn the_quick_reader_agrees_with_the_general_one(body in "( |;|\n|\r\n|-?[0-9]{1,19} |-|\t|1/2){0,12}") {
            let source = Sources::default().add("", body);
            let (mut quick, mut general) = (Cells::new(&source, &Limits::DEFAULT), Cells::new(&source, &Limits::DEFAULT));
            if let Some(matrix) = plain_literal(&source.text, &mut quick) {
                let expected = general_literal(&source.text, &mut general, &mut Vec::new());
                prop_assert_eq!(format!("{:?}", Some(matrix)), format!("{expected:?}"));
                prop_assert_eq!(quick.used, general.used);
            }
        }
    }
}
