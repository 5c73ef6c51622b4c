//! Text to syntax tree, by `grammar/lk.pest`, and back; data files; sources and diagnostics.

pub(crate) mod ast;
pub(crate) mod data;
mod decode;
mod diagnostic;
mod format;
mod layout;
mod limits;
mod lower;
mod matrix;
mod number;
mod parse;
mod plain;
mod slips;
mod source;
mod spelling;
mod tokens;

pub(crate) use decode::{decode, encode_like};
pub(crate) use diagnostic::{Code, Diagnostic, Label, Severity, count, excerpt, join_words};
pub(crate) use format::format;
pub(crate) use layout::{barred_rows, linkage_text, rows_text};
pub(crate) use limits::Limits;
pub(crate) use matrix::{RawMatrix, RawRow};
pub(crate) use parse::{is_unfinished, parse, parse_entry};
pub(crate) use source::{Source, Sources, Span};
pub(crate) use spelling::{Alphabet, KEYWORDS, Operator, RESERVED, closest, name_key};
