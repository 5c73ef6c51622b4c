//! Warnings where a column's number is not the one that the text suggests.

use super::{Checker, ExprId, SetId};
use crate::input::{Code, Diagnostic, Span};

/// Only so many lists are kept, since each use of a column's number looks through them.
const MOST_KEPT: usize = 16;

/// Two sets that a matrix lists in this order, which is not that of their declarations.
pub(super) struct Inversion {
    sets: [SetId; 2],
    list: Span,
}

impl Checker<'_> {
    pub(super) fn note_listed_order(&mut self, listed: &[SetId], list: Span) {
        if self.inversions.len() < MOST_KEPT
            && let Some(pair) = listed.windows(2).find(|pair| pair[0] > pair[1])
        {
            self.inversions.push(Inversion { sets: [pair[0], pair[1]], list });
        }
    }

    /// Warns once if `function` counts the columns of `rows`, and a matrix lists them otherwise.
    pub(super) fn warn_of_order(&mut self, function: &str, rows: ExprId, span: Span) {
        let sets = self.sets_of(rows);
        let has_both = |it: &Inversion| it.sets.iter().all(|set| sets.binary_search(set).is_ok());
        let Some(found) = self.inversions.iter().position(has_both) else { return };
        let Inversion { sets, list } = self.inversions.remove(found);
        self.inversions.retain(|other| other.sets != sets);
        let [first, second] = sets.map(|set| self.table()[set].name());
        let message = format!("`{function}` takes the columns of {second} before those of {first}");
        let help = format!(
            "columns count in the order in which their sets are declared; list {second} first, or \
             pick one set, as in `B ∘ {first}`"
        );
        let warning = Diagnostic::error(Code::SetMismatch, message, help)
            .label(span, "here")
            .label(list, format!("{first} is listed first here"));
        self.warn(warning);
    }
}
