//! Index sets and the paper's operations. Nothing here knows of the language.

mod combine;
mod compare;
mod directed;
mod display;
mod error;
mod form;
mod index_set;
#[cfg(test)]
mod laws;
mod maps;
mod parts;
mod products;
mod relabel;
mod rows;
mod supervisor;
mod value;

pub(crate) use combine::Link;
pub(crate) use compare::Obstacle;
pub(crate) use display::{Entries, WIDEST_MARGIN, number_text, rounded_text};
pub use error::{Error, Result};
pub(crate) use form::{Embedding, Form, Sign, lowered, require_same_form};
pub use index_set::IndexSet;
pub(crate) use index_set::{column_picks, difference, list, require_same, shared, union, width};
pub use rows::Rows;
pub use supervisor::Supervisor;
pub use value::Linkage;
