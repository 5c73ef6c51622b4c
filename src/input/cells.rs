//! Matrices as they are written, before their widths are checked against any sets.

use std::cell::LazyCell;
use std::collections::HashSet;

use super::number::{Fraction, NumberError, fraction};
use super::{Diagnostic, Limits, Source, Span};
use crate::matrix::{Int, IntMatrix, Matrix};
use crate::{IndexSet, Rows};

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

    pub(crate) fn zeros(width: usize, span: Span) -> RawRow {
        RawRow { span, numerators: vec![Int::ZERO; width], ..RawRow::default() }
    }

    pub(crate) fn push(&mut self, value: Fraction) {
        self.numerators.push(Int::ZERO);
        self.set(self.width() - 1, value);
    }

    /// Sets an entry that has not been set before.
    pub(crate) fn set(&mut self, column: usize, (numerator, denominator): Fraction) {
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
    /// The vectors, whose entries follow `sets` as listed, with the signs changed on each set whose
    /// place in the list is `negated`. No set is listed twice, and every row has their width.
    pub fn into_rows(
        mut self,
        sets: &[IndexSet],
        negated: impl Fn(usize) -> bool,
        limits: &Limits,
    ) -> Result<Rows, Diagnostic> {
        let mut end = 0;
        for (i, set) in sets.iter().enumerate() {
            let columns = end..end + set.size();
            end = columns.end;
            if negated(i) {
                let rows = self.rows.iter_mut();
                let entries = rows.flat_map(|row| &mut row.numerators[columns.clone()]);
                entries.for_each(|entry| *entry = -&*entry);
            }
        }
        Ok(Rows::listed(sets, &self.into_matrix(end, limits)?).expect("no set is listed twice"))
    }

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
pub(crate) struct Cells<'a> {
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

    pub fn spend(&mut self, cells: usize, span: Span) -> Result<(), Diagnostic> {
        self.used += cells;
        if self.used <= self.limits.cells {
            return Ok(());
        }
        let error =
            Limits::exceeded("the number of cells in this file", self.limits.cells, "cells");
        Err(error.label(span, "the limit is reached here"))
    }
}
