//! Text to syntax tree, by `grammar/lk.pest`, and back.

pub(crate) mod ast;
mod errors;
mod format;
mod grammar;
mod lower;
mod matrix;
mod parse;
mod spelling;
pub(crate) mod tokens;

pub(crate) use format::{format, format_with};
pub(crate) use parse::{is_unfinished, parse, parse_entry};
pub use spelling::Alphabet;
pub(crate) use spelling::{
    KEYWORDS, OPERATOR_WORDS, Operator, RESERVED, is_name, is_word, name_key,
};
