//! A checked program: names are resolved, and every expression has a type.

use std::ops::Index;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use num_rational::BigRational;
use smol_str::SmolStr;

use super::tree::{BindingId, Combination, Expr, ExprId, ExprKind, Type};
use super::{LoopBindings, SetId, SetTable};
use crate::input::Span;
use crate::linkage::Rows;
use crate::syntax::ast::{Constant, Generator, Shape};
use crate::value::Value;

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
