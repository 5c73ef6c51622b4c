//! Matrices as they are written, before their widths are checked against any sets.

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
        let entries = self.rows.iter().flat_map(|row| &row.numerators);
        let nonzero = entries.filter(|entry| !entry.is_zero()).count();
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
        let rows = self.rows.into_iter().map(raise).collect();
        Ok(Matrix::new(IntMatrix::new(width, rows), common))
    }
}

/// A long number counts as many cells, so that `1e9999` repeated cannot fill the memory.
fn extra_cells(number: &Int) -> usize {
    (number.bits().saturating_sub(32) / 32) as usize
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
        // A row's own record outweighs its entries when the matrix is narrow.
        self.spend(4usize.saturating_sub(row.width()), row.span)?;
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
        if gap.matches(',').count() > 1 {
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

/// Reads the text between a literal's braces. Faults go to `errors`, one for each row at most.
pub(super) fn literal(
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
