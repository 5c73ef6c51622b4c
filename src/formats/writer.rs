//! What all writers share. They go from the nonzeros straight to the text.

use std::fmt::Write;

use crate::linkage::{IndexSet, Rows, width};
use crate::matrix::Int;
use crate::progress::{cell_limit, checkpoint};

/// What a format cannot hold.
#[derive(Debug)]
pub(crate) enum Unfit {
    /// With a number that clears them.
    Fractions(Int),
    /// A dot product other than the usual one.
    Form,
    /// So many zeros that their text would be past the limit on cells.
    Zeros { height: usize, width: usize },
}

/// The text of a zero takes this much less room than a cell.
const ZEROS_PER_CELL: usize = 8;

/// Every entry, with what stands at the start, between entries, between rows and at the end.
pub(super) fn dense(rows: &Rows, punctuation: [&str; 4]) -> Result<String, Unfit> {
    dense_with(rows, punctuation, |entry| entry)
}

/// [`dense`], with each nonzero entry changed by `spell`.
pub(super) fn dense_with(
    rows: &Rows,
    [start, between_entries, between_rows, end]: [&str; 4],
    spell: impl Fn(String) -> String,
) -> Result<String, Unfit> {
    let (height, width) = (rows.len(), width(rows.sets()));
    if height.saturating_mul(width) / ZEROS_PER_CELL > cell_limit() {
        return Err(Unfit::Zeros { height, width });
    }
    let mut text = start.to_owned();
    for (i, row) in rows.nonzero_strings().into_iter().enumerate() {
        checkpoint();
        text += if i == 0 { "" } else { between_rows };
        let mut nonzeros = row.into_iter().peekable();
        for j in 0..width {
            text += if j == 0 { "" } else { between_entries };
            match nonzeros.next_if(|(column, _)| *column == j) {
                Some((_, entry)) => text += &spell(entry),
                None => text.push('0'),
            }
        }
    }
    Ok(text + end)
}

/// A line break and `row column value` for each nonzero entry, counting from 1; and their number.
pub(super) fn triples(rows: &Rows) -> (String, usize) {
    let (mut text, mut count) = (String::new(), 0);
    for (i, row) in rows.nonzero_strings().into_iter().enumerate() {
        checkpoint();
        count += row.len();
        for (j, entry) in row {
            write!(text, "\n{} {} {entry}", i + 1, j + 1).expect("a string takes any text");
        }
    }
    (text, count)
}

pub(super) fn require_integers(rows: &Rows) -> Result<(), Unfit> {
    let denominator = rows.sparse().common_denominator();
    if denominator.is_one() { Ok(()) } else { Err(Unfit::Fractions(denominator)) }
}

/// A Gram matrix, in the shortest way to give it.
pub(super) enum Gram {
    Scalar(String),
    Diagonal(Vec<String>),
    Dense(Vec<Vec<String>>),
}

/// The sets whose form is not the usual one.
pub(super) fn grams(sets: &[IndexSet]) -> impl Iterator<Item = (&IndexSet, Gram)> {
    sets.iter().filter_map(|set| {
        let form = set.form()?;
        let strings = |entries: Vec<_>| entries.iter().map(ToString::to_string).collect();
        let gram = if let Some(factor) = form.as_scalar() {
            Gram::Scalar(factor.to_string())
        } else if let Some(weights) = form.as_diagonal() {
            Gram::Diagonal(strings(weights))
        } else {
            Gram::Dense(set.gram()?.into_iter().map(strings).collect())
        };
        Some((set, gram))
    })
}
