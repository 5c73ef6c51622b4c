//! What programs and data files have in common: source text and its decoding, numbers, limits and
//! diagnostics.

mod cells;
mod decode;
mod diagnostic;
mod limits;
mod number;
mod scan;
mod source;

pub(crate) use cells::{Cells, Generator, RawMatrix, RawRow};
pub(crate) use decode::{decode, encode_like};
pub use diagnostic::Severity;
pub(crate) use diagnostic::{Code, Diagnostic, Fix, Label, closest, count, excerpt, join_words};
pub use limits::Limits;
pub(crate) use number::Fraction;
pub(crate) use number::radix;
pub(crate) use scan::{is_blank, line_length, prefix};
pub(crate) use source::{Source, Sources, Span};
