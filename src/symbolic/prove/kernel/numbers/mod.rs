//! Claims about dimension, volume and index.
//!
//! `comparison` reads such a claim as an [`Amount`] that is to be zero or positive. `rules` gives
//! amounts that are so, under conditions that are inclusions. `tally` checks that they add up.

mod amount;
mod comparison;
mod rules;
mod sequence;
mod tally;

pub(crate) use amount::{Amount, Gauge, Quantity, Unit};
pub(crate) use comparison::{Bound, Comparison};
pub(crate) use rules::{Relation, Rule};
pub(crate) use sequence::{Exact, Placed, Sequence};
pub(crate) use tally::{Citation, Count, Lemma};
