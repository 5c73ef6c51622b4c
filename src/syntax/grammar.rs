//! The parser that pest derives, and its `Rule`s.

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/lk.pest"]
pub(super) struct Grammar;
