//! An expression as its leaves and their wiring.
//!
//! Once the duals are at the leaves, a vector is in an expression exactly when there is a vector
//! of each leaf occurrence such that some linear equations hold. The equations relate whole sets,
//! only ever of one size, so they are the same for all sizes: one variable stands for each set.

use super::sparse::{Form, Variable};
use crate::Linkage;
use crate::check::{ExprId, SetId};
use crate::syntax::ast::{Constant, Minor, Shape};

/// Each contains the one before. Like the dual, they pass through every operation to the leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Part {
    Vector,
    Whole,
    Span,
}

/// A part of a linkage, or of its dual.
#[derive(Clone, Copy, Debug)]
pub(super) struct View {
    pub dual: bool,
    pub part: Part,
}

impl View {
    pub const PLAIN: View = View { dual: false, part: Part::Whole };
}

/// An atom or its dual. The prover treats the two as unrelated linkages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Leaf {
    pub atom: usize,
    pub dual: bool,
}

/// A linkage that is not taken apart.
#[derive(Debug)]
pub(super) struct Atom {
    pub name: String,
    pub shape: Option<Shape>,
    pub value: Option<Linkage>,
}

#[derive(Debug)]
pub(super) struct Occurrence {
    pub leaf: Leaf,
    pub part: Part,
    /// A variable for each of the atom's sets.
    pub ports: Vec<Variable>,
    /// The sets that it is copied to, which help to tell occurrences of one leaf apart.
    pub place: Vec<SetId>,
}

#[derive(Debug, Default)]
pub(super) struct Wiring {
    pub occurrences: Vec<Occurrence>,
    /// Each is zero.
    pub equations: Vec<Form>,
    /// A variable for each set of the result.
    pub outputs: Vec<Variable>,
    /// For each variable, a set of its size.
    pub sets: Vec<SetId>,
}

/// The theorems that move a dual inwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Law {
    ImplicitDuality,
    DotCross,
    DeMorgan,
    Scale,
    Constant,
    DoubleDual,
    Parts,
}

/// One side of an inclusion.
#[derive(Clone, Debug)]
pub(super) enum Side {
    Expr(ExprId, View),
    Minor(ExprId, Minor, Vec<SetId>),
    Constant(Constant, Vec<SetId>),
}

/// The most columns that the variables of a side may have in all.
pub(super) const WIDEST: usize = 400;
