//! Sparse rational matrices, and elimination whose cost follows the nonzeros.

mod convert;
mod storage;

pub(crate) use storage::{Builder, Entry, Row, SparseMatrix};
