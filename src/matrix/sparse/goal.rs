//! What an elimination is over, and what it keeps.

/// What rows may be multiplied by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ring {
    Rationals,
    Integers,
    /// Modulo a prime. For [`Goal::Rank`] only.
    Residues,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Goal {
    /// Only the rows that are zero on the eliminated columns.
    Kernel,
    /// The pivot rows too, with the columns in any order.
    Echelon,
    /// The same, with each pivot the first entry of its row.
    Ordered,
    /// Only the rank.
    Rank,
    /// The rank and the orders of cyclic summands, of integer rows.
    Cyclic,
    /// The same for full column rank, but only the product of the orders is right. Otherwise the
    /// rank may come out too low.
    Index,
}

impl Goal {
    /// Whether columns may be combined too.
    pub fn is_diagonal(self) -> bool {
        matches!(self, Goal::Cyclic | Goal::Index)
    }
}
