//! Calls of the functions on numbers, lists and the entries of rows.

use std::sync::Arc;

use super::{Checker, ExprId, ExprKind, Member, Members, Signature, Type};
use crate::input::{Code, Diagnostic, Span};
use crate::progress::within_limit;
use crate::syntax::ast::{self, Generator, Repeated};
use crate::value::{Data, Item, Value, place};

impl Checker<'_> {
    pub(super) fn data_call(
        &mut self,
        (function, data): (&'static Signature, Data),
        mut arguments: Vec<Repeated<ast::Expr>>,
        span: Span,
    ) -> Option<ExprId> {
        if let ([only], Data::Count) = (&arguments[..], data)
            && let Some(size) = self.size_of_set(&only.item)
        {
            return self.add_static(Arc::new(size?.into()), span);
        }
        // `entry(entry(A, i), j)` is `entry(A, i, j)`, which copies no member.
        while let (Data::Entry, Some(Repeated { item, family: None })) =
            (data, arguments.first_mut())
            && let ast::ExprKind::Call(name, None, inner) = &mut item.kind
            && name.text == function.name
            && inner.len() > 1
        {
            let inner = std::mem::take(inner);
            arguments.splice(..1, inner);
        }
        let arguments = self.all(arguments, Self::expr)?;
        self.require_data(function, data, &arguments, span)?;
        if matches!(data, Data::Entry | Data::Column) {
            self.warn_of_order(function.name, arguments[0], span);
        }
        let values = arguments.iter().map(|&id| self.program().static_value(id));
        if let Some(values) = values.collect::<Option<Vec<_>>>() {
            let values: Vec<_> = values.iter().map(|value| &**value).collect();
            let found = within_limit(|| data.apply(&values));
            let found = found.map_err(|large| self.options.limits.past_cells(large));
            match self.or_fail(found, span, "here")? {
                Ok(Value::Rows(rows)) => {
                    let ty = self.program()[arguments[0]].ty.clone();
                    return self.add(ExprKind::Literal(Generator::Rows, Arc::new(rows)), ty, span);
                }
                Ok(value) => return self.add_static(Arc::new(value), span),
                // A row or an entry that is not there fails only its own statement.
                Err(_) if matches!(values[..], [Value::Rows(_), _]) && data != Data::Column => {}
                Err(error) => {
                    let code =
                        if data == Data::Inverse { Code::BadNumber } else { Code::Precondition };
                    return self.fail(Diagnostic { code, ..error.into() }.label(span, "here"));
                }
            }
        }
        let first = arguments.first().map(|&id| self.program()[id].ty.clone());
        let ty = match (data, first) {
            (Data::Row, Some(rows)) => rows,
            (Data::Entry, Some(Type::List(_))) => self.member_type(&arguments, span)?,
            (Data::Column, Some(Type::List(members))) => members.ty()?,
            (Data::Column, _) => Type::List(Members::NUMBERS),
            _ => Type::Number,
        };
        self.add(
            ExprKind::Call { function, sets: Vec::new(), arguments, words: Default::default() },
            ty,
            span,
        )
    }

    /// The number of columns, if `expr` names a set and no value.
    fn size_of_set(&mut self, expr: &ast::Expr) -> Option<Option<usize>> {
        let ast::ExprKind::Name(name) = &expr.kind else { return None };
        let Some(name) = self.resolve(name.clone()) else { return Some(None) };
        let is_value = self.is_variable(&name) || self.scope.value(&name.text).is_some();
        self.scope.set(&name.text).filter(|_| !is_value)?;
        let set = self.set(&name)?;
        Some(self.require_width(&[set], name.span))
    }

    /// Succeeds if the arguments are as many and of the types that the function takes.
    fn require_data(
        &mut self,
        function: &Signature,
        data: Data,
        arguments: &[ExprId],
        span: Span,
    ) -> Option<()> {
        let help = format!("write `{}`{}", function.usage, function.hint);
        let first = arguments.first().map(|&id| &self.program()[id].ty);
        let (is_rows, list) = match first {
            Some(Type::List(members)) => (false, Some(*members)),
            other => (matches!(other, Some(Type::Rows(_))), None),
        };
        let is_table = list.and_then(Members::ty).is_some_and(|ty| ty.is_list());
        // How many arguments it takes, and what the first must be unless that is a number.
        let (range, expected, fits) = match data {
            Data::Count => (1..=1, "rows or a list", is_rows || list.is_some()),
            Data::Entry if list.is_some() => (2..=self.options.limits.depth, "a list", true),
            Data::Entry => (2..=3, "rows or a list", is_rows),
            Data::Row => (2..=2, "rows", is_rows),
            Data::Column => (2..=2, "rows or a list of lists", is_rows || is_table),
            Data::Inverse | Data::Binomial => (2..=2, "", true),
            Data::Abs | Data::Floor => (1..=1, "", true),
            _ if list.is_some() => {
                (1..=1, "a list of numbers", list.is_some_and(Members::are_numbers))
            }
            _ => (0..=usize::MAX, "", true),
        };
        if !range.contains(&arguments.len()) {
            return self.miscounted(function, *range.start(), arguments.len(), span);
        } else if !fits {
            let remedy = match first {
                Some(Type::Linkage(_)) => "; `basis(L)` and `lll(L)` give the rows of a lattice L",
                Some(Type::List(_)) if data == Data::Row => {
                    "; `entry(list, i)` gives a member of a list"
                }
                _ => "",
            };
            return self.fail(self.wrong_type(arguments[0], expected, &(help + remedy)));
        }
        let mut numbers = arguments.iter().skip(usize::from(!expected.is_empty()));
        numbers.try_for_each(|&id| self.require(id, &Type::Number, &help).map(drop))
    }

    /// The type of `entry(list, i, …)`.
    fn member_type(&mut self, arguments: &[ExprId], span: Span) -> Option<Type> {
        let program = self.program();
        let (mut list, mut ty) = (Some(arguments[0]), Some(program[arguments[0]].ty.clone()));
        for &index in &arguments[1..] {
            // The members of a list that is written out may differ.
            let member = list.take().and_then(|id| match &program[program.resolve(id)].kind {
                ExprKind::List(all) => all.get(place(program.number(index)?, all.len(), "").ok()?),
                _ => None,
            });
            ty = match (member, ty) {
                (Some(Member::Value(id)), _) => Some(program[*list.insert(*id)].ty.clone()),
                (Some(Member::Static(Item::Number(_))), _) => Some(Type::Number),
                (Some(Member::Static(Item::List(items))), _) => {
                    Some(Type::List(Members::of(items)))
                }
                (_, Some(Type::List(members))) => members.ty(),
                _ => None,
            };
        }
        ty.or_else(|| {
            let message = "this member is not known to be a number, or known to be a list";
            let help = "give one index for each level of the list, and a static one if its members \
                        differ; a name in a list can only be printed or compared";
            self.fail(Diagnostic::error(Code::TypeMismatch, message, help).label(span, "here"))
        })
    }
}
