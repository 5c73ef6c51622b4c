//! Matrices given entry by entry, and the SMS format.

use std::collections::HashSet;

use super::{Outcome, Reader, is_natural, words};
use crate::input::{Fraction, RawMatrix, RawRow, Span};

pub(super) struct Sparse {
    pub height: usize,
    pub width: usize,
    header: Span,
    entries: Vec<(usize, usize, Fraction)>,
    taken: HashSet<(usize, usize)>,
}

impl Sparse {
    pub fn new(reader: &Reader, height: &str, width: &str) -> Outcome<Sparse> {
        let (height, width, header) = reader.shape(height, width)?;
        Ok(Sparse { height, width, header, entries: Vec::new(), taken: HashSet::new() })
    }

    /// The position, from 0, that two indices from 1 name.
    pub fn position(&self, reader: &Reader, row: &str, column: &str) -> Outcome<(usize, usize)> {
        let index = |word: &str, size: usize, what: &str| {
            let index = reader.natural(word, &format!("a {what} number"))?;
            if (1..=size).contains(&index) {
                return Ok(index - 1);
            }
            let help = format!("{what}s count from 1 to {size}, as the header says");
            Err(reader.fault(word, &format!("this {what} is outside the matrix"), &help))
        };
        Ok((index(row, self.height, "row")?, index(column, self.width, "column")?))
    }

    /// Tools disagree on whether a repeated entry adds or replaces, so it is refused.
    pub fn set(
        &mut self,
        reader: &Reader,
        line: &str,
        (i, j): (usize, usize),
        value: Fraction,
    ) -> Outcome<()> {
        if !self.taken.insert((i, j)) {
            let problem = format!("the entry at row {}, column {} is given twice", i + 1, j + 1);
            return Err(reader.fault(
                line,
                &problem,
                "keep one; a symmetric file lists one triangle only",
            ));
        }
        self.entries.push((i, j, value));
        Ok(())
    }

    pub fn finish(self, reader: &mut Reader) -> Outcome<RawMatrix> {
        let mut rows = Vec::new();
        for _ in 0..self.height {
            reader.cells.finish(RawRow::zeros(self.width, self.header), &mut rows)?;
        }
        for (i, j, value) in self.entries {
            rows[i].set(j, value);
        }
        Ok(RawMatrix { rows, declared_width: Some((self.width, self.header)) })
    }
}

/// `rows columns M`, where LinBox also takes I, R and P.
pub(super) fn is_sms_header(line: &str) -> bool {
    let is_tag = |tag: &str| tag.len() == 1 && "MIRPmirp".contains(tag);
    matches!(words(line).take(4).collect::<Vec<_>>()[..], [a, b, tag] if is_natural(a) && is_natural(b) && is_tag(tag))
}

pub(super) fn read_sms(reader: &mut Reader) -> Outcome<RawMatrix> {
    let mut lines = reader.lines();
    let mut last = lines.next().unwrap_or(reader.text());
    let mut matrix = match words(last).take(4).collect::<Vec<_>>()[..] {
        [height, width, _] if is_sms_header(last) => Sparse::new(reader, height, width)?,
        _ => {
            return Err(reader.fault(last, "this is no SMS header", "start with `rows columns M`"));
        }
    };
    while let Some(line) = lines.next() {
        last = line;
        match words(line).take(4).collect::<Vec<_>>()[..] {
            ["0", "0", "0"] => {
                let Some(extra) = lines.next() else { return matrix.finish(reader) };
                return Err(reader.fault(
                    extra,
                    "this follows the closing `0 0 0`",
                    "keep one matrix in a file",
                ));
            }
            [row, column, value] => {
                let (position, value) =
                    (matrix.position(reader, row, column)?, reader.number(value)?);
                matrix.set(reader, line, position, value)?;
            }
            _ => {
                return Err(reader.fault(line, "this is no SMS entry", "write `row column value`"));
            }
        }
    }
    let help = "end the file with the line `0 0 0`; it may have been cut short";
    Err(reader.fault(last, "the SMS file has no closing line", help))
}
