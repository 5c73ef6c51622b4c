//! Bounds on input, set well above real use, that turn a runaway into an error.

use super::{Code, Diagnostic};
use crate::progress::TooLarge;

/// Bounds on input and on what is computed. Past one, the error is `lk::limit`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Brackets open at once.
    pub depth: usize,
    /// Bytes in a program or a data file.
    pub file_size: usize,
    /// Words and symbols in a program; a matrix counts as one.
    pub tokens: usize,
    /// Columns in a set.
    pub set_size: usize,
    /// Entries in a matrix, read or computed.
    pub cells: usize,
    /// The size of the exponent in a number such as `1e9`.
    pub exponent: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits::DEFAULT
    }
}

impl Limits {
    pub(crate) const DEFAULT: Limits = Limits {
        depth: 1000,
        file_size: 64 << 20,
        tokens: 4_000_000,
        set_size: 1_000_000,
        cells: 8_000_000,
        exponent: 10_000,
    };

    /// The height of an expression's tree, which postfix operators raise without any bracket.
    pub(crate) fn height(&self) -> usize {
        self.depth.saturating_mul(12)
    }

    /// The error for `subject` being past `limit`, which `--max-{flag}` lifts.
    pub(crate) fn exceeded(subject: &str, limit: usize, flag: &str) -> Diagnostic {
        let message = format!("{subject} is past the limit of {limit}");
        Diagnostic::error(Code::Limit, message, format!("raise the limit with --max-{flag} N"))
    }

    /// The error for a computation that was abandoned at the limit on cells.
    pub(crate) fn past_cells(&self, TooLarge { cells }: TooLarge) -> Diagnostic {
        Limits::exceeded(
            &format!("a matrix of {cells} cells, which this needs,"),
            self.cells,
            "cells",
        )
    }

    /// Succeeds if a matrix of this shape is allowed.
    pub(crate) fn allow_matrix(&self, height: usize, width: usize) -> Result<(), Diagnostic> {
        // A row takes room even when it has no columns.
        if height.saturating_mul(width.max(1)) <= self.cells {
            return Ok(());
        }
        let subject = format!("the number of cells in a {height} × {width} matrix");
        Err(Limits::exceeded(&subject, self.cells, "cells"))
    }
}
