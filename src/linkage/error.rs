//! What can go wrong in an operation.

use super::Rows;

/// The result of an operation that has a precondition.
pub type Result<T> = std::result::Result<T, Error>;

/// Why an operation has no result.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// One linkage would have a set twice.
    #[error("the set {set} occurs twice in one linkage")]
    #[non_exhaustive]
    RepeatedSet {
        /// The set's name.
        set: String,
    },
    /// An operand is not on the sets that the operation needs.
    #[error("expected {expected}, found {found}")]
    #[non_exhaustive]
    SetMismatch {
        /// The sets needed, in words.
        expected: String,
        /// The sets given, in words.
        found: String,
    },
    /// A row or a set has the wrong number of columns.
    #[error("expected {expected} columns, found {found}")]
    #[non_exhaustive]
    SizeMismatch {
        /// The number needed.
        expected: usize,
        /// The number given.
        found: usize,
    },
    /// A set is in more than two operands of one composition.
    #[error("the set {set} occurs {count} times in one composition, and twice is the most")]
    #[non_exhaustive]
    OverusedSet {
        /// The set's name.
        set: String,
        /// The operands that have it.
        count: usize,
    },
    /// Some operands of a composition share all their sets with one another.
    #[error("a part of the composition keeps no set: all of {sets} cancel")]
    #[non_exhaustive]
    NullSubexpression {
        /// The sets that cancel, in words.
        sets: String,
    },
    /// A Gram matrix is not symmetric, invertible and of its set's size.
    #[error("{message}")]
    #[non_exhaustive]
    BadForm {
        /// What is wrong with the matrix.
        message: String,
        /// What to do about it.
        help: String,
    },
    /// Columns would move to sets with another dot product.
    #[error("{from} and {to} have different forms")]
    #[non_exhaustive]
    FormMismatch {
        /// The sets that the columns leave, in words.
        from: String,
        /// The sets that they would go to, in words.
        to: String,
    },
    /// A mathematical hypothesis does not hold.
    #[error("{message}")]
    #[non_exhaustive]
    Precondition {
        /// The hypothesis that fails.
        message: String,
        /// What to do about it.
        help: String,
        /// A vector that shows the failure, where one exists.
        witness: Option<Rows>,
    },
    /// A [`Supervisor`](super::Supervisor) has stopped the work.
    #[error("the work was stopped")]
    Stopped,
    /// The question is too large to answer exactly.
    #[error("{message}")]
    #[non_exhaustive]
    Limit {
        /// The limit that was met.
        message: String,
        /// What to do about it.
        help: String,
    },
}

impl Error {
    pub(crate) fn precondition(
        message: impl Into<String>,
        help: impl Into<String>,
        witness: Option<Rows>,
    ) -> Error {
        Error::Precondition { message: message.into(), help: help.into(), witness }
    }
}
