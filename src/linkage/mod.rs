//! Index sets and the paper's operations. Nothing here knows of the language.

mod combine;
mod compare;
mod directed;
mod error;
mod form;
mod index_set;
#[cfg(test)]
mod laws;
mod maps;
mod parts;
mod relabel;
mod rows;
mod value;

pub(crate) use combine::Link;
pub(crate) use compare::Obstacle;
pub use error::{Error, Result};
pub(crate) use form::{Embedding, Form, eliminate, lowered, require_same_form};
pub use index_set::IndexSet;
pub(crate) use index_set::{column_picks, difference, list, require_same, shared, union, width};
pub use rows::Rows;
pub use value::Linkage;
