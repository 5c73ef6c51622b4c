//! What the checker knows of a built-in function.

use super::Members;
use crate::value::Data;

#[derive(Debug)]
pub(crate) struct Signature {
    pub name: &'static str,
    /// A call as the manual shows it, such as `closest(L, x)`.
    pub usage: &'static str,
    pub parameters: &'static [Parameter],
    pub extra: Extra,
    pub sets: SetRule,
    pub returns: Returns,
    /// What it is in the calculus of linkages, if the prover or the planner knows it.
    pub calculus: Option<Calculus>,
    pub measure: Option<Measure>,
    /// If set, this decides the arguments that it takes, and the checker applies it to static ones.
    pub data: Option<Data>,
    /// Whether its result can depend on a lattice's generators, and not on the lattice alone.
    pub reads_generators: bool,
    /// What to add to the usage after a wrong call, since other tools mean something else by it.
    pub hint: &'static str,
}

/// The functions that have laws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Calculus {
    Lattice,
    Span,
    VectorPart,
    LatticePart,
    Saturate,
    Solve,
    Apply,
    Transfer,
    IsSpace,
    IsLattice,
    IsFull,
    IsSelfDual,
}

/// The functions that give a linkage's size, or a quotient's, and that have laws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Dim,
    LatticeRank,
    Det2,
    Index,
    Invariants,
    Torsion,
}

impl Signature {
    pub fn is(&self, calculus: Calculus) -> bool {
        self.calculus == Some(calculus)
    }

    /// The name of the function that gives the dual of this one's result from its argument's dual.
    pub fn dual_name(&self) -> Option<&'static str> {
        match self.calculus? {
            Calculus::Span => Some("vector_part"),
            Calculus::VectorPart => Some("span"),
            _ => None,
        }
    }

    /// Whether the planner can answer it without the generators of its arguments.
    pub fn has_laws(&self) -> bool {
        self.measure.is_some()
            || self.is_inclusion()
            || self.is(Calculus::Apply)
            || self.is(Calculus::Transfer)
    }

    /// Whether a call of it can be assumed, and proved.
    pub fn is_inclusion(&self) -> bool {
        use Calculus::{IsFull, IsLattice, IsSelfDual, IsSpace};
        matches!(self.calculus, Some(IsSpace | IsLattice | IsFull | IsSelfDual))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Parameter {
    Linkage,
    /// A linkage, or rows that generate one.
    Lattice,
    Rows,
    Number,
}

/// What a call may have besides its parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extra {
    None,
    /// A last argument δ.
    Delta,
    /// A last argument x, which is one row.
    Centre,
    /// The word `approx` as the last argument.
    Approx,
    /// The words `approx` and `by_set` as the last arguments, in that order.
    ApproxBySet,
    /// A greatest weight w, and then the word `by_set`.
    WeightBySet,
    /// Sets in square brackets.
    Priority,
    /// The sets of the result in square brackets, with a column for each row of the first argument.
    Target,
}

impl Extra {
    /// The argument that a call may have after its parameters.
    pub fn optional(self) -> Option<Parameter> {
        match self {
            Extra::Delta | Extra::WeightBySet => Some(Parameter::Number),
            Extra::Centre => Some(Parameter::Rows),
            Extra::None | Extra::Approx | Extra::ApproxBySet | Extra::Priority | Extra::Target => {
                None
            }
        }
    }

    /// The words that a call may end with.
    pub fn words(self) -> Words {
        let approx = matches!(self, Extra::Approx | Extra::ApproxBySet);
        Words { approx, by_set: matches!(self, Extra::ApproxBySet | Extra::WeightBySet) }
    }
}

/// The words that a call ends with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Words {
    pub approx: bool,
    pub by_set: bool,
}

/// How the arguments' sets must be related, and which the result has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SetRule {
    /// All are on the same sets, and so is the result.
    Same,
    /// They are not related, and the result has none.
    Any,
    /// The result is on the sets that only one of the two has.
    Composed,
    /// The second is on some of the first's sets; the result is on all of them.
    Extended,
    /// The second is on some of the first's sets; the result is on the others.
    Carried,
    /// The second and third split the first's sets; the result is on the second's.
    Linked,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Returns {
    Linkage,
    Rows,
    Number,
    Truth,
    List(Members),
}
