//! Matrices as they are written, before their widths are checked against any sets.

use super::number::{Fraction, NumberError, fraction};
use super::{Code, Diagnostic, Limits, Source, Span, count};
use crate::linkage::{IndexSet, Rows};
use crate::matrix::{Int, extra_cells};
use crate::progress::within_limit;

/// What the rows of a matrix stand for: what they generate, or themselves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Generator {
    Lattice,
    Space,
    #[default]
    Rows,
}

impl Generator {
    pub fn word(self) -> &'static str {
        match self {
            Generator::Lattice => "lattice",
            Generator::Space => "space",
            Generator::Rows => "rows",
        }
    }
}

/// A row that stores only its nonzero entries.
#[derive(Clone, Debug, Default)]
pub(crate) struct RawRow {
    pub span: Span,
    /// Each `|`, with the number of entries before it.
    pub bars: Vec<(usize, Span)>,
    width: usize,
    /// Columns, numerators and denominators, in any order.
    entries: Vec<(usize, Int, Int)>,
}

impl RawRow {
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of nonzero entries.
    pub fn stored(&self) -> usize {
        self.entries.len()
    }

    pub fn zeros(width: usize, span: Span) -> RawRow {
        RawRow { span, width, ..RawRow::default() }
    }

    /// An empty row, with room for as many entries as `previous` stores.
    pub fn after(previous: Option<&RawRow>, span: Span) -> RawRow {
        let entries = Vec::with_capacity(previous.map_or(8, RawRow::stored));
        RawRow { span, entries, ..RawRow::default() }
    }

    pub fn push(&mut self, value: Fraction) {
        self.width += 1;
        self.set(self.width - 1, value);
    }

    /// The entries in order, zeros included. No column was set twice.
    pub fn values(&self) -> Vec<Fraction> {
        let mut values = vec![(Int::ZERO, Int::ONE); self.width];
        self.entries.iter().for_each(|(j, n, d)| values[*j] = (n.clone(), d.clone()));
        values
    }

    /// The nonzero entries with their columns, in the order in which they were set.
    pub fn nonzeros(&self) -> impl Iterator<Item = (usize, Fraction)> {
        self.entries.iter().map(|(j, n, d)| (*j, (n.clone(), d.clone())))
    }

    /// Makes room for `count` zeros in front of this column.
    pub fn insert_zeros(&mut self, column: usize, count: usize) {
        self.width += count;
        if column + count == self.width {
            return;
        }
        self.entries
            .iter_mut()
            .filter(|entry| entry.0 >= column)
            .for_each(|entry| entry.0 += count);
    }

    /// Adds to an entry.
    pub fn set(&mut self, column: usize, (numerator, denominator): Fraction) {
        debug_assert!(column < self.width);
        if !numerator.is_zero() {
            self.entries.push((column, numerator, denominator));
        }
    }

    /// The error for this row not having the `expected` number of entries.
    pub fn wrong_width(&self, expected: usize, help: &str) -> Diagnostic {
        let message =
            format!("expected {} in a row, found {}", count(expected, "entry"), self.width);
        Diagnostic::error(Code::RowWidth, message, help)
            .label(self.span, count(self.width, "entry"))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct RawMatrix {
    pub rows: Vec<RawRow>,
    /// The width that a file's header gives, which stands even when there are no rows.
    pub declared_width: Option<(usize, Span)>,
}

impl RawMatrix {
    /// The width that is declared, or else that of the first row, and the place that shows it.
    pub fn width(&self) -> Option<(usize, Span)> {
        self.declared_width.or(self.rows.first().map(|row| (row.width, row.span)))
    }

    /// Whether every entry is an integer.
    pub fn is_whole(&self) -> bool {
        let mut entries = self.rows.iter().flat_map(|row| &row.entries);
        entries.all(|(_, numerator, denominator)| numerator.div_mod_floor(denominator).1.is_zero())
    }

    /// The square matrix with this row on its diagonal.
    pub fn diagonal(entries: &RawRow) -> RawMatrix {
        let (size, span) = (entries.width, entries.span);
        let mut rows = vec![RawRow::zeros(size, span); size];
        entries.nonzeros().for_each(|(i, entry)| rows[i].set(i, entry));
        RawMatrix { rows, declared_width: (size > 0).then_some((size, span)) }
    }

    /// The symmetric matrix, if this is its lower triangle; or else the matrix as it is.
    pub fn symmetrized(mut self) -> RawMatrix {
        let size = self.rows.len();
        if self.declared_width.is_some() || self.rows.iter().zip(1..).any(|(row, i)| row.width != i)
        {
            return self;
        }
        for i in 0..size {
            self.rows[i].width = size;
            for (j, entry) in Vec::from_iter(self.rows[i].nonzeros().filter(|(j, _)| *j < i)) {
                self.rows[j].set(i, entry);
            }
        }
        self
    }

    /// The matrix whose rows are the columns of this one. All rows have the same width.
    pub fn transposed(self, limits: &Limits) -> Result<RawMatrix, Diagnostic> {
        let Some((width, span)) = self.width() else { return Ok(self) };
        limits.allow_rows(width).map_err(|error| error.label(span, "transposed"))?;
        let height = self.rows.len();
        let mut rows = vec![RawRow::zeros(height, span); width];
        for (i, row) in self.rows.into_iter().enumerate() {
            for (j, numerator, denominator) in row.entries {
                rows[j].entries.push((i, numerator, denominator));
            }
        }
        Ok(RawMatrix { rows, declared_width: Some((height, span)) })
    }

    /// The vectors, whose entries follow `sets` as listed, with the signs changed on each set whose
    /// place in the list is `negated`. No set is listed twice, and every row has their width.
    pub fn into_rows(
        mut self,
        sets: &[IndexSet],
        negated: impl Fn(usize) -> bool,
        limits: &Limits,
    ) -> Result<Rows, Diagnostic> {
        if (0..sets.len()).any(&negated) {
            let mut end = 0;
            let end_of = |set: &IndexSet| {
                end += set.size();
                end
            };
            let ends: Vec<_> = sets.iter().map(end_of).collect();
            for (column, numerator, _) in self.rows.iter_mut().flat_map(|row| &mut row.entries) {
                if negated(ends.partition_point(|end| end <= column)) {
                    *numerator = -&*numerator;
                }
            }
        }
        let rows = self.rows.into_iter().map(|row| row.entries);
        let subject = "the size of these rows, each over one denominator, in cells,";
        let rows = within_limit(|| Rows::from_fractions(sets, rows));
        let rows = rows.map_err(|_| Limits::exceeded(subject, limits.cells, "cells"))?;
        Ok(rows.expect("no set is listed twice"))
    }
}

/// The cells that a row counts as at least, since its own record outweighs a few entries.
const LEAST_PER_ROW: usize = 4;

impl Limits {
    /// Succeeds if this many rows are allowed, however empty.
    pub(crate) fn allow_rows(&self, height: usize) -> Result<(), Diagnostic> {
        if height.saturating_mul(LEAST_PER_ROW) <= self.cells {
            return Ok(());
        }
        let subject = format!("the size of {height} rows, at {LEAST_PER_ROW} cells each,");
        Err(Limits::exceeded(&subject, self.cells, "cells"))
    }
}

/// Reads the numbers of one source and keeps the total of those stored within the limit.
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
    #[inline]
    pub fn read_at(&mut self, text: &str, span: Span) -> Result<Fraction, Diagnostic> {
        let report = |error: NumberError| {
            let written = Some(self.source.slice(span)).filter(|written| !written.is_empty());
            error.diagnostic(written.unwrap_or(text), span, self.limits)
        };
        let value = fraction(text, self.limits).map_err(report)?;
        let stored = usize::from(!value.0.is_zero());
        self.spend(stored + extra_cells(value.0.bits() + value.1.bits()), span)?;
        Ok(value)
    }

    /// Adds a finished row to `rows`.
    pub fn finish(&mut self, mut row: RawRow, rows: &mut Vec<RawRow>) -> Result<(), Diagnostic> {
        self.spend(LEAST_PER_ROW.saturating_sub(row.stored()), row.span)?;
        row.entries.shrink_to_fit();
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
