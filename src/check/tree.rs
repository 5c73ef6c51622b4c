//! The expressions of a checked program, and their types.

use std::sync::Arc;

use num_rational::BigRational;
use smol_str::SmolStr;

use super::{Formula, Members, SetId, Signature};
use crate::input::Span;
use crate::linkage::{Linkage, Rows};
use crate::syntax::ast::{Connective, Constant, Generator, Link, Minor, Operation, Relation};
use crate::value::{Item, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ExprId(pub(super) usize);

/// Bindings are numbered in order of definition, so each depends only on earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct BindingId(pub(super) usize);

/// The lists of sets are sorted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Linkage(Arc<[SetId]>),
    Rows(Arc<[SetId]>),
    Number,
    Truth,
    List(Members),
}

impl Type {
    pub fn sets(&self) -> &[SetId] {
        match self {
            Type::Linkage(sets) | Type::Rows(sets) => sets,
            _ => &[],
        }
    }

    pub fn is_linkage(&self) -> bool {
        matches!(self, Type::Linkage(_))
    }

    pub fn is_list(&self) -> bool {
        matches!(self, Type::List(_))
    }

    pub fn words(&self) -> &'static str {
        match self {
            Type::Linkage(_) => "a linkage",
            Type::Rows(_) => "rows",
            Type::Number => "a number",
            Type::Truth => "a truth value",
            Type::List(_) => "a list",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
    /// Whether it rests on an abstract linkage or on a set with no size, and so has no one value.
    pub is_abstract: bool,
    /// Whether it holds, if it is a static claim.
    pub truth: Option<bool>,
}

#[derive(Clone, Debug)]
pub(crate) enum ExprKind {
    Name(BindingId),
    Number(BigRational),
    Literal(Generator, Arc<Rows>),
    /// A matrix with entries that are not static.
    Formula(Generator, Arc<Formula>),
    /// A list whose members are all static.
    StaticList(Arc<Value>),
    /// A linkage from Rust.
    Given(Linkage),
    Constant(Constant),
    /// The sets as listed, and each column's tail and head.
    Coboundary(Vec<SetId>, Vec<(SmolStr, SmolStr)>),
    /// The sets that it starts from, as listed, and the rows that their columns go to.
    Map(Vec<SetId>, ExprId),
    /// The two sides, as listed.
    Identity(Vec<SetId>, Vec<SetId>),
    List(Vec<Member>),
    /// A quotient, a remainder or a power that is not static.
    Arithmetic(ExprId, Operation, ExprId),
    /// a^e mod m.
    ModularPower([ExprId; 3]),
    /// Rows or a linkage, with sets that are multiplied by numbers that are not static.
    Scale(ExprId, Vec<(SetId, ExprId)>),
    /// A claim that is not static, and the values if it holds and if not.
    If([ExprId; 3]),
    Dual(ExprId),
    Perp(ExprId),
    Subscripts(ExprId, Vec<Change>),
    /// The sets as listed.
    Partition(ExprId, Vec<SetId>),
    /// A number times a number, rows or a linkage.
    Multiple(ExprId, ExprId),
    /// The sets that stay are those of the type.
    Minor(ExprId, Minor),
    Combine(Combination, Vec<ExprId>),
    /// Operands, and the links between them.
    Compose(Vec<ExprId>, Vec<Link>),
    /// Numbers or rows, each with whether it is subtracted.
    Total(Vec<(ExprId, bool)>),
    Call {
        function: &'static Signature,
        sets: Vec<SetId>,
        arguments: Vec<ExprId>,
        words: super::Words,
    },
    Compare(ExprId, Relation, ExprId),
    Directed(ExprId, ExprId, Vec<SetId>),
    Not(ExprId),
    Connected(Connective, Vec<ExprId>),
    /// Whether a list has a member.
    Among(ExprId, ExprId),
}

/// The pattern of the kinds of expression that are never a linkage.
macro_rules! no_linkage {
    () => {
        ExprKind::Number(_)
            | ExprKind::List(_)
            | ExprKind::Arithmetic(..)
            | ExprKind::Total(_)
            | ExprKind::Compare(..)
            | ExprKind::Directed(..)
            | ExprKind::Not(_)
            | ExprKind::StaticList(_)
            | ExprKind::ModularPower(_)
            | ExprKind::Connected(..)
            | ExprKind::Among(..)
    };
}
pub(crate) use no_linkage;

/// A member of a list.
#[derive(Clone, Debug)]
pub(crate) enum Member {
    /// A number or a list.
    Value(ExprId),
    Static(Item),
}

/// The columns of `from`, times `factor`, become those of `to`.
#[derive(Clone, Debug)]
pub(crate) struct Change {
    pub from: SetId,
    pub to: SetId,
    pub factor: BigRational,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Combination {
    Sum,
    DirectSum,
    Intersection,
}

impl Combination {
    /// De Morgan's laws.
    pub fn dual(self) -> Combination {
        match self {
            Combination::Sum => Combination::Intersection,
            Combination::DirectSum => Combination::DirectSum,
            Combination::Intersection => Combination::Sum,
        }
    }
}

impl ExprKind {
    /// The word that a linkage with no operands but its matrix is written with.
    pub fn word(&self) -> Option<&'static str> {
        Some(match self {
            ExprKind::Constant(constant) => constant.word(),
            ExprKind::Literal(generator, _) | ExprKind::Formula(generator, _) => generator.word(),
            ExprKind::Coboundary(..) => "coboundary",
            ExprKind::Map(..) => "map",
            ExprKind::Identity(..) => "identity",
            ExprKind::Name(_)
            | ExprKind::Given(_)
            | ExprKind::Dual(_)
            | ExprKind::Perp(_)
            | ExprKind::Subscripts(..)
            | ExprKind::Partition(..)
            | ExprKind::Multiple(..)
            | ExprKind::Scale(..)
            | ExprKind::If(_)
            | ExprKind::Minor(..)
            | ExprKind::Combine(..)
            | ExprKind::Compose(..)
            | ExprKind::Call { .. }
            | no_linkage!() => return None,
        })
    }

    pub fn operands(&self) -> Vec<ExprId> {
        use ExprKind::*;
        match self {
            Name(_) | Number(_) | Literal(..) | Given(_) | Constant(_) | Coboundary(..) => {
                Vec::new()
            }
            Identity(..) | StaticList(_) => Vec::new(),
            Formula(_, formula) => formula.values().collect(),
            ModularPower(three) | If(three) => three.to_vec(),
            List(members) => {
                let value = |member: &Member| match member {
                    Member::Value(id) => Some(*id),
                    Member::Static(_) => None,
                };
                members.iter().filter_map(value).collect()
            }
            Map(_, a)
            | Dual(a)
            | Perp(a)
            | Subscripts(a, _)
            | Partition(a, _)
            | Minor(a, _)
            | Not(a) => {
                vec![*a]
            }
            Scale(a, scales) => scales.iter().map(|(_, scale)| *scale).chain([*a]).collect(),
            Among(a, b)
            | Multiple(a, b)
            | Arithmetic(a, _, b)
            | Compare(a, _, b)
            | Directed(a, b, _) => {
                vec![*a, *b]
            }
            Connected(_, all) | Combine(_, all) | Compose(all, _) | Call { arguments: all, .. } => {
                all.clone()
            }
            Total(terms) => terms.iter().map(|(term, _)| *term).collect(),
        }
    }
}
