//! Declarations and statements.

use std::collections::HashMap;

use num_traits::{Signed, ToPrimitive};

use super::{BindingId, Checker, Definition, ExprId, SetId, Statement, StatementKind, Type};
use crate::IndexSet;
use crate::input::{Code, Diagnostic, Limits, Span};
use crate::syntax::ast::{self, Name, SetSize};
use crate::syntax::name_key;

impl Checker<'_> {
    pub(super) fn statements(&mut self, statements: Vec<ast::Statement>) {
        for ast::Statement { kind, span } in statements {
            if self.has_said_enough() {
                break;
            }
            self.regularity = Default::default();
            let kind = self.statement(kind, span);
            self.scope.program.statements.extend(kind.map(|kind| Statement { kind, span }));
        }
    }

    fn statement(&mut self, kind: ast::StatementKind, span: Span) -> Option<StatementKind> {
        match kind {
            ast::StatementKind::Set(names, size) => {
                self.set_statement(names, &size);
                None
            }
            ast::StatementKind::Let(name, value) => {
                let value = self.expr(value);
                self.define(
                    name,
                    value.map(|id| (self.program()[id].ty.clone(), Definition::Let(id))),
                )
            }
            ast::StatementKind::Linkage(name, list, shape) => {
                // A sign changes nothing: the linkage stands for every one, signed or not.
                let ty = self.set_list(&list).map(|listed| Type::Linkage(listed.sorted().into()));
                self.define(name, ty.map(|ty| (ty, Definition::Abstract(shape))))
            }
            ast::StatementKind::Assume(claim) => self.assume(claim, span),
            ast::StatementKind::Print(value) => self.expr(value).map(StatementKind::Print),
            ast::StatementKind::Assert(claim) => {
                let claim = self.expr(claim)?;
                let help = "assert a claim such as `K == L` or `is_lattice(K)`; use `print` to see a value";
                self.require(claim, &Type::Truth, help).map(StatementKind::Assert)
            }
            ast::StatementKind::Broken { sets, values } => {
                self.damaged = true;
                for name in sets {
                    self.scope.sets.entry(name_key(&name.text)).or_insert(None);
                }
                for name in values {
                    self.scope.values.entry(name_key(&name.text)).or_insert(None);
                }
                None
            }
        }
    }

    fn set_statement(&mut self, names: Vec<Name>, size: &SetSize) {
        let count = match size {
            SetSize::Unknown => Some(1),
            SetSize::Columns(columns) => self.columns(columns),
            SetSize::Count(count, span) if !count.is_integer() || !count.is_positive() => {
                let help = "write the number of columns, as in `set S = 3`";
                let error = Diagnostic::error(
                    Code::BadNumber,
                    "the size of a set is a whole number from 1 up",
                    help,
                );
                self.fail(error.label(*span, "not a size"))
            }
            SetSize::Count(count, span) => {
                self.allowed_size(count.to_usize().unwrap_or(usize::MAX), *span)
            }
        };
        for name in names {
            let set = count.map(|count| match size {
                SetSize::Columns(columns) => {
                    IndexSet::with_columns(&*name.text, columns.iter().map(|c| &*c.text))
                }
                _ => IndexSet::new(&*name.text, count),
            });
            let sized = (!matches!(size, SetSize::Unknown)).then_some(name.span);
            if !set.as_ref().is_some_and(|set| self.is_repeated(&name, set, sized.is_some())) {
                self.declare(&name, set.map(|set| (set, sized)));
            }
        }
    }

    fn columns(&mut self, columns: &[Name]) -> Option<usize> {
        let mut seen = HashMap::new();
        for column in columns {
            if let Some(first) = seen.insert(name_key(&column.text), column.span) {
                let message = format!("two columns are called `{}`", column.text);
                let error =
                    Diagnostic::error(Code::Redefined, message, "give each column its own name");
                return self.fail(
                    error.label(column.span, "named again here").label(first, "first named here"),
                );
            }
        }
        self.allowed_size(columns.len(), columns[0].span)
    }

    pub(super) fn allowed_size(&mut self, size: usize, span: Span) -> Option<usize> {
        let limit = self.options.limits.set_size;
        if size > limit {
            return self.fail(
                Limits::exceeded("the size of a set", limit, "set-size")
                    .label(span, "too many columns"),
            );
        }
        Some(size)
    }

    /// The checks that need the whole program, on the statements from `first` on.
    pub(super) fn finish(mut self, first: usize) -> Vec<Diagnostic> {
        self.scope.program.mark_abstract();
        let damaged = self.damaged || self.diagnostics.iter().any(Diagnostic::is_error);
        for i in first..self.program().statements.len() {
            let error = match self.program().statements[i].kind {
                _ if self.has_said_enough() => break,
                StatementKind::Print(id) => self.unprintable(id, damaged),
                StatementKind::Assume(claim) => self.concrete_premise(claim),
                _ => None,
            };
            self.diagnostics.extend(error);
        }
        self.diagnostics.extend(self.too_many_columns());
        self.diagnostics.extend(self.halves.warnings());
        self.diagnostics
    }

    /// Even a linkage with no rows takes room for each of its columns.
    fn too_many_columns(&self) -> Option<Diagnostic> {
        let (table, limit, mut total) = (self.table(), self.options.limits.cells, 0usize);
        let last = table.ids().find(|&set| {
            total = total.saturating_add(table[set].size());
            total > limit
        })?;
        let error = Limits::exceeded("the number of columns in all sets", limit, "cells");
        Some(error.label(table.declared(last), "the limit is reached here"))
    }

    /// Of all abstract values, only a linkage has a form to show.
    fn unprintable(&self, id: ExprId, damaged: bool) -> Option<Diagnostic> {
        let program = self.program();
        if !program[id].is_abstract || program[id].ty.is_linkage() {
            return None;
        }
        let is_declared =
            |name: &BindingId| matches!(program[*name].definition, Definition::Abstract(_));
        let label = format!("{} that has no one value", program[id].ty.words());
        if let Some(name) = program.names_in(id, |_| true).into_iter().find(is_declared) {
            let name = &program[name];
            let message = format!("this cannot be computed, because `{}` is abstract", name.name);
            let help =
                format!("give `{}` a matrix with `let`, or state a claim with `assert`", name.name);
            let error = Diagnostic::error(Code::TypeMismatch, message, help);
            return Some(
                error.label(program[id].span, label).label(name.span, "declared abstract here"),
            );
        }
        let sets = program.walk(id, |_| true).flat_map(|part| program[part].ty.sets());
        let set =
            SetId::sorted(sets.copied()).into_iter().find(|&set| self.table().size(set).is_none());
        Some(self.needs_size(&[set.filter(|_| !damaged)?], program[id].span))
    }

    pub(super) fn needs_size(&self, sets: &[SetId], span: Span) -> Diagnostic {
        let (table, verb) = (self.table(), if sets.len() == 1 { "has" } else { "have" });
        let message = format!("{} {verb} no size yet", table.words(sets));
        let help = format!("give a size where it is declared, as in `set {} = 2`", table[sets[0]]);
        let error = Diagnostic::error(Code::SizeMismatch, message, help)
            .label(span, "a size is needed here");
        sets.iter()
            .take(3)
            .fold(error, |error, &set| error.label(table.declared(set), "declared without a size"))
    }
}
