//! Text to syntax tree, by `grammar/lk.pest`, and back.

pub(crate) mod ast;
mod format;
mod grammar;
mod layout;
mod lower;
mod matrix;
mod parse;
mod slips;
mod spelling;
mod tokens;

pub(crate) use format::format;
pub(crate) use layout::{barred_rows, linkage_text, rows_text};
pub(crate) use parse::{is_unfinished, parse, parse_entry};
pub(crate) use spelling::{Alphabet, KEYWORDS, Operator, RESERVED, name_key};
