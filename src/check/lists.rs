//! Lists: what their members are, and those that are static.

use std::sync::Arc;

use num_rational::BigRational;

use super::loop_bindings::Bound;
use super::{Checker, ExprId, ExprKind, Member, Type};
use crate::input::{Code, Diagnostic, Limits, Span, excerpt};
use crate::syntax::ast::{self, Repeated};
use crate::syntax::{is_word, name_key};
use crate::value::{Item, Value};

/// What is known of a list's members: all are so many lists deep, with these inside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Members {
    depth: usize,
    leaves: Leaves,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Leaves {
    /// Only empty lists.
    None,
    Numbers,
    Names,
    Mixed,
}

impl Members {
    const NONE: Members = Members { depth: 0, leaves: Leaves::None };
    pub const NUMBERS: Members = Members { depth: 0, leaves: Leaves::Numbers };
    pub const NAMES: Members = Members { depth: 0, leaves: Leaves::Names };

    /// Those of a list of such lists.
    pub const fn nested(self) -> Members {
        Members { depth: self.depth + 1, ..self }
    }

    pub(super) fn of(items: &[Item]) -> Members {
        let own = |item: &Item| match item {
            Item::Number(_) => Members::NUMBERS,
            Item::Text(_) | Item::Column(_) => Members::NAMES,
            Item::List(inner) => Members::of(inner).nested(),
        };
        items.iter().map(own).fold(Members::NONE, Members::join)
    }

    pub(super) fn join(self, other: Members) -> Members {
        let covers =
            |a: Members, b: Members| a == b || b.leaves == Leaves::None && b.depth <= a.depth;
        match (covers(self, other), covers(other, self)) {
            (true, _) => self,
            (_, true) => other,
            _ => Members { depth: self.depth.min(other.depth), leaves: Leaves::Mixed },
        }
    }

    pub(super) fn are_numbers(self) -> bool {
        self.join(Members::NUMBERS) == Members::NUMBERS
    }

    /// The type of each, if they have one. An empty list has no member to contradict it.
    pub(super) fn ty(self) -> Option<Type> {
        match self.depth.checked_sub(1) {
            Some(depth) => Some(Type::List(Members { depth, ..self })),
            None => self.are_numbers().then_some(Type::Number),
        }
    }
}

impl Checker<'_> {
    pub(super) fn list(&mut self, items: Vec<Repeated<ast::Expr>>, span: Span) -> Option<ExprId> {
        let (outer, mut members) = (std::mem::replace(&mut self.in_formula, true), Members::NONE);
        let found = self.all(items, |this, item| {
            let (member, own) = this.list_member(item)?;
            members = members.join(own);
            Some(member)
        });
        self.in_formula = outer;
        let found = found?;
        if found.iter().all(Result::is_ok) {
            let list = Value::List(found.into_iter().flatten().collect());
            return self.add(ExprKind::StaticList(Arc::new(list)), Type::List(members), span);
        }
        let member = |member: Result<Item, ExprId>| match member {
            Ok(item) => Member::Static(item),
            Err(id) => Member::Value(id),
        };
        self.add(ExprKind::List(found.into_iter().map(member).collect()), Type::List(members), span)
    }

    /// The member if it is static, and else its expression.
    fn list_member(&mut self, item: ast::Expr) -> Option<(Result<Item, ExprId>, Members)> {
        let (mark, span) = (self.program().mark(), item.span);
        if let ast::ExprKind::Text(text) = item.kind {
            // Such a text needs no escaping in any format that it is written to.
            if text.split('.').all(is_word) {
                return Some((Ok(Item::Text(name_key(&text).into())), Members::NAMES));
            }
            let message = format!("\"{}\" is not a name", excerpt(&text, 30));
            let help = "a text in a list names a root system or a column, as \"E8\" and \"S.1\" do";
            return self.fail(Diagnostic::error(Code::Syntax, message, help).label(span, "here"));
        }
        let id = self.expr(item)?;
        let id = self.require_member(id)?;
        let members = match self.program()[id].ty {
            Type::List(inner) => inner.nested(),
            _ => Members::NUMBERS,
        };
        let Some(item) = self.program().static_value(id).map(|value| value.item()) else {
            return Some((Err(id), members));
        };
        // Through names, a short program can double a list or deepen it again and again.
        let (size, depth) = item.extent();
        if depth >= self.options.limits.depth {
            let error =
                Limits::exceeded("the nesting of lists", self.options.limits.depth, "depth");
            return self.fail(error.label(span, "in this list"));
        }
        let is_copy = self.program().resolve(id) < mark;
        self.spend_cells(if is_copy && depth > 0 { size } else { 0 }, span)?;
        self.forget(mark);
        Some((Ok(item), members))
    }

    pub(super) fn require_member(&mut self, id: ExprId) -> Option<ExprId> {
        let help = "a list holds numbers and lists; give any other value its own `print`";
        if self.program()[id].ty.is_list() {
            Some(id)
        } else {
            self.require(id, &Type::Number, help)
        }
    }

    pub(super) fn add_variable(&mut self, value: Bound, span: Span) -> Option<ExprId> {
        match value {
            Bound::Whole(number) => self.add_number(BigRational::from_integer(number.into()), span),
            Bound::Member(member) => self.add_static(member, span),
        }
    }

    /// A static number or list.
    pub(super) fn add_static(&mut self, value: Arc<Value>, span: Span) -> Option<ExprId> {
        let Value::List(items) = &*value else {
            return self.add_number(value.number().clone(), span);
        };
        let ty = Type::List(Members::of(items));
        self.add(ExprKind::StaticList(value), ty, span)
    }
}
