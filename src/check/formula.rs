//! A matrix with entries that are known only when the program runs.

use super::{ExprId, SetId};
use crate::input::{Diagnostic, Limits, RawMatrix};
use crate::linkage::{IndexSet, Rows, width};
use crate::syntax::ast::Layout;
use crate::value::{Item, parts};

#[derive(Debug)]
pub(crate) struct Formula {
    /// The sets of the columns, as listed.
    pub sets: Vec<SetId>,
    /// The static entries, with a zero for each other number. A list has no room yet. For a diagonal
    /// it is one row, and for a sparse matrix it has the final shape.
    pub fixed: RawMatrix,
    /// In written order.
    pub gaps: Vec<Gap>,
    pub layout: Layout,
    pub transposed: bool,
}

/// A number that is added at a place, or a list that goes in front of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gap {
    pub row: usize,
    pub column: usize,
    pub value: ExprId,
    pub is_list: bool,
}

impl Formula {
    pub fn values(&self) -> impl Iterator<Item = ExprId> {
        self.gaps.iter().map(|gap| gap.value)
    }

    pub(super) fn has_lists(&self) -> bool {
        self.gaps.iter().any(|gap| gap.is_list)
    }

    /// The number of rows, unless the length of a list decides it.
    pub(super) fn height(&self) -> Option<usize> {
        match self.layout == Layout::Diagonal || self.transposed {
            true => self.fixed.width().map(|(width, _)| width).filter(|_| !self.has_lists()),
            false => Some(self.fixed.rows.len()),
        }
    }

    /// The rows, given a number or a list of numbers for each gap.
    pub fn fill(
        &self,
        values: Vec<Item>,
        sets: &[IndexSet],
        limits: &Limits,
    ) -> Result<Rows, Diagnostic> {
        let mut matrix = self.fixed.clone();
        // From the right, so that a list moves only what is filled already.
        for (gap, value) in self.gaps.iter().zip(values).rev() {
            let row = &mut matrix.rows[gap.row];
            let items = if let Item::List(items) = value { items } else { vec![value] };
            if gap.is_list {
                row.insert_zeros(gap.column, items.len());
            }
            for (item, column) in items.iter().zip(gap.column..) {
                row.set(column, parts(item.number()));
            }
        }
        if self.layout == Layout::Diagonal {
            matrix = RawMatrix::diagonal(&matrix.rows[0]);
        }
        let expected = if self.transposed { matrix.rows[0].width() } else { width(sets) };
        if let Some(row) = matrix.rows.iter().find(|row| row.width() != expected) {
            let help = "a list in a row stands for its members; `print count(list)` shows how many";
            return Err(row.wrong_width(expected, help));
        }
        if self.transposed {
            matrix = matrix.transposed(limits)?;
        }
        matrix.into_rows(sets, |_| false, limits)
    }
}
