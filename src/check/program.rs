//! A checked program: names are resolved, and every expression has a type.

use std::ops::Index;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use num_rational::BigRational;
use smol_str::SmolStr;

use super::{Formula, LoopBindings, Members, SetId, SetTable, Signature};
use crate::input::Span;
use crate::linkage::{Linkage, Rows};
use crate::syntax::ast::{
    Connective, Constant, Generator, Link, Minor, Operation, Relation, Shape,
};
use crate::value::{Item, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ExprId(usize);

/// Bindings are numbered in order of definition, so each depends only on earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct BindingId(usize);

#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    pub sets: SetTable,
    pub statements: Vec<Statement>,
    pub loops: LoopBindings,
    /// The claims that are assumed, in order, each with the offset from which on it no longer is.
    pub(super) premises: Vec<(ExprId, usize)>,
    pub(super) assumptions: Vec<Assumption>,
    bindings: Vec<Binding>,
    /// For each `let` that only renames another, the expression at the end of that trail.
    aliases: HashMap<BindingId, ExprId>,
    exprs: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum StatementKind {
    Define(BindingId),
    Assume(ExprId),
    Print(ExprId),
    Assert(ExprId),
}

/// A premise `tail -> head on sets` between abstract names, which a diagram can show.
#[derive(Clone, Debug)]
pub(crate) struct Assumption {
    pub tail: BindingId,
    pub head: BindingId,
    pub sets: Vec<SetId>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Binding {
    pub name: SmolStr,
    pub span: Span,
    pub ty: Type,
    pub definition: Definition,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Definition {
    Let(ExprId),
    Abstract(Option<Shape>),
}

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

impl Program {
    /// Makes room for this many more `let`s and a use of each, as growing would copy them.
    pub(super) fn reserve(&mut self, lets: usize) {
        self.statements.reserve(lets);
        self.bindings.reserve(lets);
        self.exprs.reserve(2 * lets);
    }

    pub fn push(&mut self, expr: Expr) -> ExprId {
        self.exprs.push(expr);
        ExprId(self.exprs.len() - 1)
    }

    /// Where the next expression will go.
    pub(super) fn mark(&self) -> ExprId {
        ExprId(self.exprs.len())
    }

    /// Drops the expressions from `mark` on, to which nothing refers.
    pub(super) fn forget_since(&mut self, mark: ExprId) {
        self.exprs.truncate(mark.0);
    }

    /// Gives an expression another form of the same type, and returns the old one.
    pub fn replace(&mut self, id: ExprId, kind: ExprKind) -> ExprKind {
        std::mem::replace(&mut self.exprs[id.0].kind, kind)
    }

    pub(super) fn bind(&mut self, binding: Binding) -> BindingId {
        let name = BindingId(self.bindings.len());
        if let Definition::Let(value) = binding.definition {
            self.aliases.extend(Some((name, self.resolve(value))).filter(|(_, end)| *end != value));
        }
        self.bindings.push(binding);
        name
    }

    /// Works out which expressions are abstract, now that no more sets will get a size.
    pub(super) fn mark_abstract(&mut self) {
        for i in 0..self.exprs.len() {
            let expr = &self.exprs[i];
            let is_abstract = match &expr.kind {
                ExprKind::Name(name) => self.is_abstract(*name),
                ExprKind::Constant(_) | ExprKind::Identity(..) => {
                    expr.ty.sets().iter().any(|&s| self.sets.size(s).is_none())
                }
                other => other.operands().into_iter().any(|id| self[id].is_abstract),
            };
            self.exprs[i].is_abstract = is_abstract;
        }
    }

    pub fn is_abstract(&self, name: BindingId) -> bool {
        self.root_of(name).is_none_or(|value| self[value].is_abstract)
    }

    /// The expression that a `let` gives this name.
    pub fn root_of(&self, name: BindingId) -> Option<ExprId> {
        if let Definition::Let(value) = self[name].definition { Some(value) } else { None }
    }

    /// The name that `id` is, if it is one.
    pub fn name_at(&self, id: ExprId) -> Option<BindingId> {
        if let ExprKind::Name(name) = self[id].kind { Some(name) } else { None }
    }

    /// The expression that `id` names, through any number of `let`s.
    pub fn resolve(&self, id: ExprId) -> ExprId {
        let ExprKind::Name(name) = self[id].kind else { return id };
        match self[name].definition {
            Definition::Let(value) => self.aliases.get(&name).copied().unwrap_or(value),
            Definition::Abstract(_) => id,
        }
    }

    /// The value of a static number.
    pub fn number(&self, id: ExprId) -> Option<&BigRational> {
        match &self[self.resolve(id)].kind {
            ExprKind::Number(number) => Some(number),
            _ => None,
        }
    }

    /// The value of a static number, list or rows.
    pub(super) fn static_value(&self, id: ExprId) -> Option<Arc<Value>> {
        match &self[self.resolve(id)].kind {
            ExprKind::Number(number) => Some(Arc::new(number.clone().into())),
            ExprKind::StaticList(list) => Some(Arc::clone(list)),
            ExprKind::Literal(Generator::Rows, rows) => Some(Arc::new(Rows::clone(rows).into())),
            _ => None,
        }
    }

    /// The expressions from `mark` on.
    pub(super) fn since(&self, mark: ExprId) -> &[Expr] {
        &self.exprs[mark.0..]
    }

    /// Whether an expression is data, such as `space[S] {…} + lattice[S] {…}`, and not derived.
    /// Data is concrete.
    pub fn is_data(&self, id: ExprId) -> bool {
        let is_literal = |id: &ExprId| {
            matches!(self[*id].kind, ExprKind::Literal(..) | ExprKind::Constant(Constant::Zero))
        };
        match &self[id].kind {
            ExprKind::Literal(..) | ExprKind::Given(_) | ExprKind::Coboundary(..) => true,
            ExprKind::Map(_, images) => matches!(self[*images].kind, ExprKind::Literal(..)),
            ExprKind::Combine(Combination::Sum, terms) => {
                terms.iter().all(|term| is_literal(term) && self[*term].ty == self[id].ty)
                    && self.sets.width(self[id].ty.sets()).is_some()
            }
            _ => false,
        }
    }

    /// The expression that a statement has, unless it declares an abstract linkage.
    pub fn root(&self, statement: &Statement) -> Option<ExprId> {
        match statement.kind {
            StatementKind::Print(id) | StatementKind::Assert(id) | StatementKind::Assume(id) => {
                Some(id)
            }
            StatementKind::Define(name) => self.root_of(name),
        }
    }

    /// All the expressions, each after its parts.
    pub fn exprs(&self) -> impl Iterator<Item = ExprId> + use<> {
        (0..self.exprs.len()).map(ExprId)
    }

    pub fn bindings(&self) -> &[Binding] {
        &self.bindings
    }

    /// `root` and its subexpressions, in written order, entering the names that `enter` accepts.
    pub fn walk(
        &self,
        root: ExprId,
        mut enter: impl FnMut(BindingId) -> bool,
    ) -> impl Iterator<Item = ExprId> {
        let (mut pending, mut entered) = (vec![root], HashSet::default());
        std::iter::from_fn(move || {
            let id = pending.pop()?;
            if let ExprKind::Name(name) = self[id].kind
                && let Definition::Let(value) = self[name].definition
                && enter(name)
                && entered.insert(name)
            {
                pending.push(value);
            }
            pending.extend(self[id].kind.operands().into_iter().rev());
            Some(id)
        })
    }

    /// The names met on a [`Program::walk`], in order of definition.
    pub fn names_in(&self, root: ExprId, enter: impl FnMut(BindingId) -> bool) -> Vec<BindingId> {
        let mut names: Vec<_> = self.walk(root, enter).filter_map(|id| self.name_at(id)).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    /// The claims that are assumed at `place`.
    pub fn premises_before(&self, place: Span) -> Vec<ExprId> {
        let begun = self.premises.iter().take_while(|(id, _)| self[*id].span.start < place.start);
        begun.filter(|(_, end)| place.start < *end).map(|(id, _)| *id).collect()
    }

    /// Ends at `place` the assumptions that speak of `set`, and says how many there were.
    pub(super) fn withdraw_premises(&mut self, set: SetId, place: Span) -> usize {
        let is_on_set = |&i: &usize| {
            let (claim, end) = self.premises[i];
            let mut parts = self.walk(claim, |_| true);
            end == usize::MAX && parts.any(|id| self[id].ty.sets().contains(&set))
        };
        let withdrawn: Vec<_> = (0..self.premises.len()).filter(is_on_set).collect();
        for &i in &withdrawn {
            self.premises[i].1 = place.start;
        }
        withdrawn.len()
    }

    /// The directions between names that are assumed at `place`.
    pub fn assumptions_before(&self, place: Span) -> &[Assumption] {
        &self.assumptions[..self.assumptions.partition_point(|a| a.span.start < place.start)]
    }
}

impl Index<ExprId> for Program {
    type Output = Expr;
    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id.0]
    }
}

impl Index<BindingId> for Program {
    type Output = Binding;
    fn index(&self, id: BindingId) -> &Binding {
        &self.bindings[id.0]
    }
}
