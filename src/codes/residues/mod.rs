//! Finite codes in machine words: their echelon forms, and fast listing of their words.

mod basis;
mod code;
mod information_set;
mod table;

pub(super) use basis::{Basis, Pivot, span_size};
pub(super) use code::{Code, shuffled, words_of};
pub(super) use information_set::InformationSet;
pub(super) use table::{Table, Tally};
