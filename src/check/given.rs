//! Sets and values that come from Rust, and not from a text.

use std::sync::Arc;

use super::{
    BindingId, Checker, Definition, ExprKind, Inputs, Options, Scope, SetId, Statement, Type,
};
use crate::input::{Code, Diagnostic, Span, excerpt};
use crate::linkage::IndexSet;
use crate::syntax::ast::{Generator, Name};
use crate::syntax::{is_name, is_word, name_key};
use crate::value::Value;

impl Scope {
    /// The binding that `name` has now.
    pub fn value(&self, name: &str) -> Option<BindingId> {
        *self.values.get(&name_key(name))?
    }

    /// The set that is now called `name`, if it has a size.
    pub fn sized_set(&self, name: &str) -> Option<&IndexSet> {
        let (table, set) = (&self.program.sets, self.set(name)?);
        table.size(set).map(|_| &table[set])
    }

    pub fn set(&self, name: &str) -> Option<SetId> {
        *self.sets.get(&name_key(name))?
    }

    /// The set that stands for `set` here. That is the declared set of its name, if that is the
    /// same, or is alike and `is_free`; or else `set` itself, if it comes after all the others;
    /// or else a twin of it.
    pub fn adopt(
        &mut self,
        set: &IndexSet,
        is_free: impl Fn(&IndexSet) -> bool,
        place: Span,
        options: Options,
    ) -> Result<IndexSet, Diagnostic> {
        let is_same = |own: &&IndexSet| *own == set || (is_free(own) && is_alike(own, set));
        if let Some(own) = self.sized_set(set.name()).filter(is_same) {
            return Ok(own.clone());
        }
        let name = writable(set.name(), place)?;
        if set.size() == 0 || !set.labels().iter().all(|column| is_word(column)) {
            let message = format!("the columns of {set} cannot be written in the language");
            let help = "give it one column or more, with names made of letters, digits and `_`";
            return Err(Diagnostic::error(Code::Syntax, message, help).label(place, "this set"));
        }
        let table = &self.program.sets;
        let is_last = table.ids().last().is_none_or(|last| table[last] < *set);
        let own = if is_last { set.clone() } else { set.twin() };
        self.change(options, |checker| checker.declare(&name, Some((own.clone(), Some(place)))))?;
        Ok(own)
    }

    /// Defines `name`. The value is on sets that [`Scope::adopt`] has returned.
    pub fn give(
        &mut self,
        name: &str,
        value: Value,
        place: Span,
        options: Options,
    ) -> Result<(), Diagnostic> {
        let ids = |sets: &[IndexSet]| sets.iter().filter_map(|set| self.set(set.name())).collect();
        let (ty, kind) = match value {
            Value::Linkage(value) => (Type::Linkage(ids(value.sets())), ExprKind::Given(value)),
            Value::Rows(rows) => {
                (Type::Rows(ids(rows.sets())), ExprKind::Literal(Generator::Rows, Arc::new(rows)))
            }
            Value::Number(number) => (Type::Number, ExprKind::Number(number)),
            Value::Truth(_) | Value::List(_) => {
                let message = "only a linkage, rows or a number can be put in a session";
                return Err(Diagnostic::error(Code::TypeMismatch, message, "define it with `let`"));
            }
        };
        let name = writable(name, place)?;
        self.change(options, |checker| {
            let value = checker.add(kind, ty.clone(), place).map(|id| (ty, Definition::Let(id)));
            let statement = checker.define(name, value).map(|kind| Statement { kind, span: place });
            checker.scope.program.statements.extend(statement);
        })
    }

    fn change(
        &mut self,
        options: Options,
        change: impl FnOnce(&mut Checker),
    ) -> Result<(), Diagnostic> {
        let mut checker = Checker::new(self, &[], options, Inputs::NONE);
        change(&mut checker);
        checker.diagnostics.into_iter().find(Diagnostic::is_error).map_or(Ok(()), Err)
    }
}

/// Whether two sets have the same columns and the same form.
pub(super) fn is_alike(a: &IndexSet, b: &IndexSet) -> bool {
    a.size() == b.size() && a.labels() == b.labels() && a.form() == b.form()
}

/// Dual programs and counterexamples are text, so every name must be one that a text can have.
fn writable(name: &str, span: Span) -> Result<Name, Diagnostic> {
    if is_name(name) {
        return Ok(Name { text: name.into(), span });
    }
    let message = format!("`{}` is not a name in the language", excerpt(name, 40));
    let help = "a name is a letter and then letters, digits, `_` and primes, and no reserved word";
    Err(Diagnostic::error(Code::Syntax, message, help).label(span, "not a name"))
}
