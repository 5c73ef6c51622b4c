//! Matrices that are given entry by entry, at the cost of their nonzeros.

use std::collections::HashSet;

use super::reader::{Parsed, Reader, Shape, exactly, words};
use crate::input::{Fraction, RawMatrix, RawRow, count};

/// A row and a column, from 0.
pub(super) type Position = (usize, usize);

pub(super) struct Entries {
    pub shape: Shape,
    rows: Vec<RawRow>,
    taken: HashSet<Position, foldhash::fast::RandomState>,
}

impl Entries {
    pub fn new(shape: Shape) -> Entries {
        let rows = vec![RawRow::zeros(shape.width, shape.span); shape.height];
        Entries { shape, rows, taken: HashSet::default() }
    }

    /// The position that two indices from 1 name.
    pub fn position(&self, reader: &Reader, row: &str, column: &str) -> Parsed<Position> {
        let index = |word: &str, size: usize, what: &str, number: &str| {
            let index = reader.natural(word, number)?;
            if (1..=size).contains(&index) {
                return Ok(index - 1);
            }
            let help = format!("{what}s count from 1 to {size}, as the header says");
            Err(reader.fault(word, &format!("this {what} is outside the matrix"), &help))
        };
        let row = index(row, self.shape.height, "row", "a row number")?;
        Ok((row, index(column, self.shape.width, "column", "a column number")?))
    }

    /// Sets an entry that cannot have been set before.
    pub fn put(&mut self, (i, j): Position, value: Fraction) {
        self.rows[i].set(j, value);
    }

    /// Notes that `line` gives this entry. Tools disagree on whether a repeated entry adds or
    /// replaces, so it is refused.
    pub fn claim(&mut self, reader: &Reader, line: &str, (i, j): Position) -> Parsed<()> {
        if self.taken.insert((i, j)) {
            return Ok(());
        }
        let problem = format!("the entry at row {}, column {} is given twice", i + 1, j + 1);
        Err(reader.fault(line, &problem, "keep one; a symmetric file lists one triangle only"))
    }

    /// Reads `row column value`.
    pub fn triple(&mut self, reader: &mut Reader, line: &str) -> Parsed<()> {
        let Some([row, column, value]) = exactly(words(line)) else {
            return Err(reader.fault(line, "this is no entry", "write `row column value`"));
        };
        let position = self.position(reader, row, column)?;
        self.claim(reader, line, position)?;
        self.put(position, reader.number(value)?);
        Ok(())
    }

    pub fn finish(self, reader: &mut Reader) -> Parsed<RawMatrix> {
        drop(self.taken);
        let mut rows = Vec::with_capacity(self.rows.len());
        self.rows.into_iter().try_for_each(|row| reader.finish(row, &mut rows))?;
        Ok(RawMatrix { rows, declared_width: Some((self.shape.width, self.shape.span)) })
    }
}

/// Succeeds if as many entries are `found` as the `header` promises.
pub(super) fn require_count(
    reader: &Reader,
    header: &str,
    promised: usize,
    found: usize,
) -> Parsed<()> {
    if promised == found {
        return Ok(());
    }
    let problem =
        format!("the header promises {}, but the file has {found}", count(promised, "entry"));
    Err(reader.fault(header, &problem, "correct the sizes; the file may have been cut short"))
}

/// The order in which a file lists all entries.
#[derive(Clone, Copy)]
pub(super) enum Order {
    ByRows,
    ByColumns,
}

/// The matrix whose entries are these words.
pub(super) fn listed<'a>(
    reader: &mut Reader,
    shape: Shape,
    order: Order,
    words: impl Iterator<Item = &'a str> + Clone,
) -> Parsed<RawMatrix> {
    let Shape { height, width, span } = shape;
    let header = reader.source.slice(span);
    require_count(reader, header, height.saturating_mul(width), words.clone().count())?;
    let mut entries = Entries::new(shape);
    for (k, word) in words.enumerate() {
        let position = match order {
            Order::ByRows => (k / width, k % width),
            Order::ByColumns => (k % height, k / height),
        };
        entries.put(position, reader.number(word)?);
    }
    entries.finish(reader)
}
