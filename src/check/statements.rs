//! Statements, and the checks that need the whole program.

use super::{
    BindingId, Checker, Definition, ExprId, Reported, SetId, Statement, StatementKind, Type,
};
use crate::input::{Code, Diagnostic, Limits, Span, closest, excerpt};
use crate::progress::checkpoint;
use crate::syntax::ast::{self, Indexed, Name, Repeated};
use crate::syntax::name_key;

impl Checker<'_> {
    pub(super) fn statements(&mut self, statements: Vec<ast::Statement>) {
        for ast::Statement { kind: Repeated { item, family }, span } in statements {
            if self.has_said_enough() {
                break;
            }
            let Some(family) = family else {
                self.statement(item, span);
                continue;
            };
            let whole = self.repeat(&family, |this| {
                this.statement(item.clone(), span);
                Some(())
            });
            if whole.is_none() {
                let names = match &item {
                    ast::StatementKind::Set(names, ..) => &names[..],
                    ast::StatementKind::Let(name, _) | ast::StatementKind::Linkage(name, ..) => {
                        std::slice::from_ref(name)
                    }
                    _ => &[],
                };
                names.iter().for_each(|name| self.lose(&name.name.text));
            }
        }
    }

    fn statement(&mut self, kind: ast::StatementKind, span: Span) {
        checkpoint();
        self.regularity = Default::default();
        let (kind, span) = (self.statement_kind(kind, span), self.here(span));
        self.scope.program.statements.extend(kind.map(|kind| Statement { kind, span }));
    }

    fn statement_kind(&mut self, kind: ast::StatementKind, span: Span) -> Option<StatementKind> {
        match kind {
            ast::StatementKind::Set(names, size, gram) => self.set_statement(names, size, gram),
            ast::StatementKind::Use(path) => self.use_file(&path),
            ast::StatementKind::Let(name, value) => {
                let name = self.defined_name(name)?;
                let value = self.expr(value).and_then(|value| self.replaced(&name, value));
                let value = value.map(|id| (self.program()[id].ty.clone(), Definition::Let(id)));
                return self.define(name, value);
            }
            ast::StatementKind::Linkage(name, list, shape) => {
                let name = self.defined_name(name)?;
                // A sign changes nothing: the linkage stands for every one, signed or not.
                let ty = self.set_list(list).map(|listed| Type::Linkage(listed.sorted().into()));
                return self.define(name, ty.map(|ty| (ty, Definition::Abstract(shape))));
            }
            ast::StatementKind::Assume(claim) => return self.assume(claim, span),
            ast::StatementKind::Print(value) => return self.expr(value).map(StatementKind::Print),
            ast::StatementKind::Assert(claim) => {
                let claim = self.expr(claim)?;
                let help = "assert a claim such as `K == L` or `is_lattice(K)`; use `print` to see a value";
                return self.require(claim, &Type::Truth, help).map(StatementKind::Assert);
            }
            ast::StatementKind::Broken { sets, values } => {
                self.damaged = true;
                for (stem, _) in
                    sets.iter().chain(&values).filter_map(|name| name.text.split_once('{'))
                {
                    self.lose(stem);
                }
                for name in sets {
                    self.scope.sets.entry(name_key(&name.text)).or_insert(None);
                }
                for name in values {
                    self.scope.values.entry(name_key(&name.text)).or_insert(None);
                }
            }
        }
        None
    }

    /// The name that a statement defines.
    pub(super) fn defined_name(&mut self, name: Indexed) -> Option<Name> {
        let stem = name.name.text.clone();
        self.resolve(name).or_else(|| {
            self.lose(&stem);
            None
        })
    }

    /// From now on, an unknown name that starts with `stem` raises no error of its own.
    fn lose(&mut self, stem: &str) {
        self.damaged = true;
        self.lost_stems.push(name_key(stem));
    }

    /// The value of the `let` for `name`, or the one that replaces it.
    fn replaced(&mut self, name: &Name, value: ExprId) -> Option<ExprId> {
        let key = name_key(&name.text);
        match self.replacements.iter().rfind(|(name, _)| name_key(name) == key) {
            Some((_, number)) if self.program().number(value).is_some() => {
                self.scope.replaced.insert(key);
                self.add_number(number.clone(), self.program()[value].span)
            }
            _ => Some(value),
        }
    }

    fn unreplaced(&self, name: &str) -> Option<Diagnostic> {
        (!self.scope.replaced.contains(&name_key(name))).then_some(())?;
        let bindings = self.program().bindings().iter();
        let statics = bindings.filter(|binding| {
            matches!(binding.definition, Definition::Let(value) if self.program().number(value).is_some())
        });
        let statics: Vec<_> = statics.map(|binding| binding.name.as_str()).collect();
        let shown = excerpt(name, 40);
        let help = match closest(name, statics.into_iter()) {
            Some(other) => format!("did you mean `{other}`?"),
            None => {
                format!("-D replaces a number that the program names, as `let {shown} = 8` does")
            }
        };
        let message = format!("-D names `{shown}`, which is no static `let`");
        Some(Diagnostic::error(Code::UnknownName, message, help))
    }

    /// The checks that need the whole program, on the statements and expressions from those on.
    pub(super) fn finish(mut self, first: usize, mark: ExprId) -> Vec<Diagnostic> {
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
        self.diagnostics.extend(self.abstract_data(mark).filter(|_| !damaged));
        self.diagnostics.extend(self.too_many_columns());
        self.diagnostics.extend(self.halves.warnings());
        // Where names may be defined again, the `let` may be yet to come.
        for (name, _) in self.replacements.iter().filter(|_| !damaged && !self.options.redefine) {
            self.diagnostics.extend(self.unreplaced(name));
        }
        let (iterations, reported) = (&self.scope.program.loops, &mut Reported::default());
        self.diagnostics
            .into_iter()
            .filter_map(|found| iterations.explain(found, reported))
            .collect()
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
