//! `set` statements: sizes, columns and forms.

use std::collections::HashMap;

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::Checker;
use super::tables::Role;
use crate::input::{Code, Diagnostic, Limits, RawMatrix, Span, count};
use crate::linkage::{Form, IndexSet};
use crate::syntax::ast::{Gram, Indexed, Name, SetSize};
use crate::syntax::name_key;

/// The columns of the sets of one statement.
struct Columns {
    /// `None` while it is open.
    size: Option<usize>,
    names: Vec<Name>,
    form: Option<Form>,
}

impl Checker<'_> {
    pub(super) fn set_statement(
        &mut self,
        names: Vec<Indexed>,
        size: SetSize,
        gram: Option<Box<Gram>>,
    ) {
        let columns = self.columns(size).and_then(|columns| match gram {
            Some(gram) => self.with_form(columns, *gram),
            None => Some(columns),
        });
        for name in names {
            let Some(name) = self.defined_name(name) else { continue };
            let set = columns.as_ref().and_then(|Columns { size, names, form }| {
                let set = match names[..] {
                    [] => IndexSet::new(&*name.text, size.unwrap_or(1)),
                    _ => IndexSet::with_columns(&*name.text, names.iter().map(|c| &*c.text)),
                };
                let set = form.clone().map_or(Ok(set.clone()), |form| set.with_form(form)).ok()?;
                Some((set, size.map(|_| name.span)))
            });
            if !set
                .as_ref()
                .is_some_and(|(set, sized)| self.is_repeated(&name, set, sized.is_some()))
            {
                self.declare(&name, set);
            }
        }
    }

    fn columns(&mut self, size: SetSize) -> Option<Columns> {
        let (size, names) = match size {
            SetSize::Unknown => (None, Vec::new()),
            SetSize::Columns(names) => (Some(self.named_columns(&names)?), names),
            SetSize::Count(count) => {
                let span = count.span;
                let count = self.static_number(count, "the size of a set")?;
                if !count.is_integer() || !count.is_positive() {
                    let message = "the size of a set is a whole number from 1 up";
                    let help = "write the number of columns, as in `set S = 3`";
                    return self.fail(
                        Diagnostic::error(Code::BadNumber, message, help).label(span, "not a size"),
                    );
                }
                (Some(self.allowed_size(count.to_usize().unwrap_or(usize::MAX), span)?), Vec::new())
            }
        };
        Some(Columns { size, names, form: None })
    }

    fn named_columns(&mut self, columns: &[Name]) -> Option<usize> {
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
            let error = Limits::exceeded("the size of a set", limit, "set-size");
            return self.fail(error.label(span, "too many columns"));
        }
        Some(size)
    }

    /// A Gram matrix gives an open size its value.
    fn with_form(&mut self, columns: Columns, gram: Gram) -> Option<Columns> {
        let bad = |message: &str, help: &str| Diagnostic::error(Code::BadForm, message, help);
        let (form, span) = match gram {
            Gram::Scalar(factor) => {
                let span = factor.span;
                let factor = self.static_number(factor, "the factor of a form")?;
                let Some(size) = columns.size else {
                    let error = bad(
                        "a set with an open size has the usual form",
                        "give it a size, as in `set X = 8 gram 1/2`",
                    );
                    return self.fail(error.label(span, "another form"));
                };
                (Form::scalar(size, factor), span)
            }
            Gram::Matrix(table) => {
                let span = table.span;
                let raw = self
                    .static_entries(table, Role::Gram(columns.size), "an entry of a Gram matrix")?
                    .symmetrized();
                self.require_even_rows(&raw)?;
                let (height, width) = (raw.rows.len(), raw.width().map_or(0, |(width, _)| width));
                let size = columns.size.unwrap_or(height.max(1));
                if (height, width) != (size, size) {
                    let message = format!(
                        "the Gram matrix is {height} × {width}, but the set has {}",
                        count(size, "column")
                    );
                    let help = "give one row and one column for each column of the set";
                    return self.fail(
                        bad(&message, help).label(span, format!("expected {size} × {size}")),
                    );
                }
                (self.form_of(raw, span)?, span)
            }
        };
        let form = self.or_fail(form.map_err(Diagnostic::from), span, "this form")?;
        Some(Columns { size: Some(form.size()), form: Some(form), ..columns })
    }

    /// `raw` is square.
    fn form_of(&mut self, raw: RawMatrix, span: Span) -> Option<crate::linkage::Result<Form>> {
        let (size, limits) = (self.allowed_size(raw.rows.len(), span)?, self.options.limits);
        let form = raw.into_rows(&[IndexSet::new("", size)], |_| false, &limits).and_then(|rows| {
            if (0..size).all(|i| rows.nonzeros(i).all(|(j, _)| i == j)) {
                let entry = |i| rows.entry(i, i).unwrap_or_else(BigRational::zero);
                return Ok(Form::diagonal((0..size).map(entry).collect()));
            }
            limits.allow_matrix(size, size)?;
            Ok(Form::dense(rows.sparse()))
        });
        self.or_fail(form, span, "in this matrix")
    }
}
