//! What a built-in function is called with, and what several of them share.

use std::cell::Cell;

use num_rational::BigRational;

use crate::check::Words;
use crate::codes::Places;
use crate::geometry::{Search, default_delta};
use crate::linkage::{Error, IndexSet, Linkage, Result, Rows};
use crate::matrix::System;
use crate::value::{Data, Item, Value};

use super::Notes;

pub(crate) struct Call {
    pub(super) arguments: Vec<Value>,
    pub(super) sets: Vec<IndexSet>,
    pub(super) search: Search,
    pub(super) places: Places,
    /// The first argument as it was written, for a function on codes.
    pub(super) system: Option<System>,
    pub(super) verifies: bool,
    pub(super) notes: Cell<Notes>,
}

impl Call {
    pub fn new(arguments: Vec<Value>, sets: Vec<IndexSet>, words: Words) -> Call {
        let search = if words.approx { Search::Approximate } else { Search::Exact };
        let places = if words.by_set { Places::Sets } else { Places::Columns };
        Call {
            arguments,
            sets,
            search,
            places,
            system: None,
            verifies: false,
            notes: Cell::default(),
        }
    }

    /// Argument `i`, which is a number if it is there.
    pub(super) fn optional(&self, i: usize) -> Option<&BigRational> {
        self.arguments.get(i).map(Value::number)
    }

    pub(super) fn linkage(&self, i: usize) -> Linkage {
        self.arguments[i].linkage()
    }

    pub(super) fn rows(&self, i: usize) -> &Rows {
        self.arguments[i].rows()
    }

    pub(super) fn number(&self, i: usize) -> &BigRational {
        self.arguments[i].number()
    }

    pub(super) fn apply(&self, data: Data) -> Result<Value> {
        data.apply(&Vec::from_iter(&self.arguments))
    }

    /// The optional δ, as argument `i`.
    pub(super) fn delta(&self, i: usize) -> BigRational {
        self.optional(i).cloned().unwrap_or_else(default_delta)
    }
}

pub(super) fn table(rows: impl IntoIterator<Item = Vec<BigRational>>) -> Value {
    let row = |row: Vec<_>| Item::List(row.into_iter().map(Item::Number).collect());
    Value::List(rows.into_iter().map(row).collect())
}

/// Applies `quotient` to the two linkages, and says so if they are the wrong way round.
pub(super) fn of_quotient<T>(
    call: &Call,
    name: &str,
    quotient: impl FnOnce(&Linkage, &Linkage) -> Result<T>,
) -> Result<T> {
    let (k, m) = (call.linkage(0), call.linkage(1));
    quotient(&k, &m).map_err(|error| match error {
        Error::Precondition { message, witness, .. } if k != m && matches!(m.lacks(&k), Ok(None)) => {
            let help = format!(
                "the witness is in M and not in K, and K is inside M: the larger comes first, so swap \
                 the arguments, as in `{name}(integers[S], L)`"
            );
            Error::Precondition { message, help, witness }
        }
        other => other,
    })
}
