//! The entries of a matrix, from wherever they come.

use super::arithmetic::parts;
use super::{Checker, SetId};
use crate::input::{Code, Diagnostic, Fraction, RawMatrix, RawRow, Span, count};
use crate::syntax::ast::{Entries, Entry, Generator, Repeated, Row, Table};

/// What a matrix is for.
#[derive(Clone, Copy)]
pub(super) enum Role<'a> {
    /// Its columns follow these sets as listed. With no sets, nothing is known of the columns.
    Vectors(Generator, &'a [SetId]),
    /// The Gram matrix of a set, with its size if it has one.
    Gram(Option<usize>),
}

impl Checker<'_> {
    pub(super) fn table_entries(&mut self, table: Table, role: Role) -> Option<RawMatrix> {
        let raw = match table.entries {
            Entries::Written(raw) => raw,
            Entries::Computed(rows) => {
                RawMatrix { rows: self.all(rows, Self::row)?, declared_width: None }
            }
            Entries::Diagonal(entries) => self.diagonal(entries, table.span)?,
            Entries::File(file) => self.file(&file, role)?,
            Entries::Invalid => return None,
        };
        if self.iteration != 0 {
            self.spend_cells(raw.rows.iter().map(|row| row.stored().max(1)).sum(), table.span)?;
        }
        if !table.transposed {
            return Some(raw);
        }
        self.require_even_rows(&raw)?;
        raw.transposed(&self.options.limits).map_err(|error| self.diagnostics.push(error)).ok()
    }

    pub(super) fn require_even_rows(&mut self, raw: &RawMatrix) -> Option<()> {
        let uneven = raw.rows.windows(2).find(|pair| pair[0].width() != pair[1].width());
        let Some([before, row]) = uneven else { return Some(()) };
        let [expected, found] = [before, row].map(|row| count(row.width(), "entry"));
        let message = format!("expected {expected} in a row, found {}", row.width());
        let error = Diagnostic::error(Code::RowWidth, message, "give all the rows one length");
        self.fail(error.label(row.span, found).label(before.span, expected))
    }

    fn row(&mut self, Row { entries, bars, span }: Row) -> Option<RawRow> {
        let mut row = RawRow::zeros(0, self.here(span));
        row.bars = bars;
        for entry in entries {
            row.push(self.entry(entry)?);
        }
        Some(row)
    }

    fn diagonal(&mut self, entries: Vec<Repeated<Entry>>, span: Span) -> Option<RawMatrix> {
        let entries = self.all(entries, Self::entry)?;
        let size = entries.len();
        let row = |(i, entry)| {
            let mut row = RawRow::zeros(size, span);
            row.set(i, entry);
            row
        };
        let declared_width = (size > 0).then_some((size, span));
        Some(RawMatrix { rows: entries.into_iter().enumerate().map(row).collect(), declared_width })
    }

    fn entry(&mut self, entry: Entry) -> Option<Fraction> {
        let expr = match entry {
            Entry::Number(fraction) => return Some(fraction),
            Entry::Computed(expr) => *expr,
        };
        let span = expr.span;
        let number = self.static_number(expr, "an entry")?;
        self.spend_on(&number, span)?;
        Some(parts(&number))
    }
}
