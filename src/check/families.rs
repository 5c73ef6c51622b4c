//! Families: what stands in front of a `for` is checked once for each value of its variables.

use std::sync::Arc;

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::loop_bindings::Bound;
use super::{Checker, Expr, Meaning, Type};
use crate::input::{Code, Diagnostic, Limits, Span};
use crate::linkage::number_text;
use crate::matrix::{Int, extra_cells};
use crate::progress::checkpoint;
use crate::syntax::ast::{self, Clause, Family, Indexed, Name, Repeated};
use crate::syntax::name_key;
use crate::value::shown;

impl Checker<'_> {
    /// `check` on each item, and on each repetition of one. A family ends at its first error.
    pub(super) fn each<T: Clone, U>(
        &mut self,
        items: impl IntoIterator<Item = Repeated<T>>,
        mut check: impl FnMut(&mut Self, T) -> Option<U>,
    ) -> Vec<Option<U>> {
        let items = items.into_iter();
        let mut results = Vec::with_capacity(items.size_hint().0);
        for Repeated { item, family } in items {
            let Some(family) = family else {
                results.push(check(self, item));
                continue;
            };
            let whole = self.repeat(&family, |this| {
                results.push(Some(check(this, item.clone())?));
                Some(())
            });
            results.extend(whole.is_none().then_some(None));
        }
        results
    }

    /// Like [`Checker::each`], where one error spoils the whole.
    pub(super) fn all<T: Clone, U>(
        &mut self,
        items: impl IntoIterator<Item = Repeated<T>>,
        check: impl FnMut(&mut Self, T) -> Option<U>,
    ) -> Option<Vec<U>> {
        self.each(items, check).into_iter().collect()
    }

    /// Runs `check` in each iteration of `family`, until it fails. The iterations are counted toward the
    /// limits before the first of them.
    pub(super) fn repeat(
        &mut self,
        family: &Family,
        mut check: impl FnMut(&mut Self) -> Option<()>,
    ) -> Option<()> {
        let mut iterations = vec![self.iteration];
        for clause in &family.clauses {
            let mut inner = Vec::new();
            for iteration in iterations {
                self.in_iteration(iteration, family.span, |this| this.clause(clause, &mut inner))?;
            }
            iterations = inner;
        }
        // A formula that comes to a number leaves no expression, so it counts for its time alone.
        let weight = if self.in_formula { 1 + family.weight / 16 } else { family.weight };
        self.spend_words(iterations.len().saturating_mul(weight), family.span)?;
        iterations.into_iter().try_for_each(|iteration| {
            let mark = self.program().mark();
            self.in_iteration(iteration, family.span, &mut check)?;
            let left = if self.in_formula { self.program().since(mark).len() } else { 0 };
            self.spend_words(left.min(family.weight), family.span)
        })
    }

    /// What `check` reports about the text at `family` is marked with the iteration.
    fn in_iteration(
        &mut self,
        iteration: usize,
        family: Span,
        check: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<()> {
        checkpoint();
        let (outer, reported) =
            (std::mem::replace(&mut self.iteration, iteration), self.diagnostics.len());
        let outcome = check(self);
        self.iteration = outer;
        let found = &mut self.diagnostics[reported..];
        let spans =
            found.iter_mut().flat_map(|found| &mut found.labels).map(|label| &mut label.span);
        spans
            .filter(|span| span.iteration == 0 && family.contains(span.start))
            .for_each(|span| span.iteration = iteration);
        outcome.filter(|()| !found.iter().any(Diagnostic::is_error))
    }

    /// Adds to `inner` the iterations that one clause makes of the current one.
    fn clause(&mut self, clause: &Clause, inner: &mut Vec<usize>) -> Option<()> {
        let (variable, ends) = match clause {
            Clause::For(variable, ends) => (variable, ends),
            Clause::Each(variable, list) => return self.members(variable, list.clone(), inner),
            Clause::If(condition) => {
                inner.extend(self.condition(condition.clone())?.then_some(self.iteration));
                return Some(());
            }
        };
        let [first, last] = ends.clone().map(|end| self.whole(end, "the end of a range"));
        let (first, last) = (first?.to_integer(), last?.to_integer());
        let (span, each) =
            (ends[0].span.to(ends[1].span), extra_cells(first.bits().max(last.bits())));
        let length =
            if last < first { 0 } else { (last - &first + 1u8).to_usize().unwrap_or(usize::MAX) };
        self.spend_words(length, span)?;
        self.spend_cells(length.saturating_mul(each), span)?;
        let mut value = Int::from(first);
        for _ in 0..length {
            let next = &value + &Int::ONE;
            inner.push(self.bind(variable, Bound::Whole(std::mem::replace(&mut value, next))));
        }
        Some(())
    }

    /// Starts an iteration inside the current one.
    fn bind(&mut self, variable: &Name, value: Bound) -> usize {
        let iteration =
            self.scope.program.loops.start(self.iteration, name_key(&variable.text), value);
        self.mention(variable.span, Some(Meaning::Variable(iteration)));
        iteration
    }

    /// Adds to `inner` an iteration for each member of `list`.
    fn members(&mut self, variable: &Name, list: ast::Expr, inner: &mut Vec<usize>) -> Option<()> {
        let (mark, span) = (self.program().mark(), list.span);
        let id = self.expr(list)?;
        let help = "write `for i in 1..n`, or a list such as `[2, 3, 5]` or `column(T, 1)`; to go through \
                    rows B, write `row(B, i)` for i in `1..n`, with a static n";
        if !self.program()[id].ty.is_list() {
            return self.fail(self.wrong_type(id, "a range or a list", help));
        }
        let refusal = |message, label| {
            Diagnostic::error(Code::TypeMismatch, message, help).label(span, label)
        };
        let Some(list) = self.program().static_value(id) else {
            if self.rests_on_damage(id) {
                return None;
            }
            return self
                .fail(refusal("a family needs a static list", "known only when the program runs"));
        };
        self.forget(mark);
        self.spend_words(list.list().len(), span)?;
        for item in list.list() {
            self.spend_words(item.extent().0 / 16, span)?;
            let Some(value) = item.value() else {
                return self.fail(refusal(
                    "a loop variable is a number or a list",
                    "this has a name in quotes",
                ));
            };
            inner.push(self.bind(variable, Bound::Member(Arc::new(value))));
        }
        Some(())
    }

    fn condition(&mut self, condition: ast::Expr) -> Option<bool> {
        let mark = self.program().mark();
        let id = self.expr(condition)?;
        let Expr { truth, span, ref ty, .. } = self.program()[id];
        if truth.is_none() && !self.rests_on_damage(id) {
            let (label, help) = match ty {
                Type::Truth => (
                    "known only when the program runs",
                    "a filter compares static numbers; to choose by computed ones, keep every \
                     member, as in `[if(c, i, 0) for i in 1..n]`",
                ),
                _ => (
                    "expected a comparison",
                    "compare static numbers, as in `if i < j` or `if i mod 2 == 0 and i > 2`",
                ),
            };
            let error = Diagnostic::error(Code::TypeMismatch, "this cannot filter a family", help);
            return self.fail(error.label(span, label));
        }
        self.forget(mark);
        truth
    }

    pub(super) fn whole(&mut self, expr: ast::Expr, role: &str) -> Option<BigRational> {
        let span = expr.span;
        let number = self.static_number(expr, role)?;
        if number.is_integer() {
            return Some(number);
        }
        let help = "to round a quotient down, write `floor(a / b)`";
        let error =
            Diagnostic::error(Code::BadNumber, format!("{role} must be a whole number"), help);
        self.fail(error.label(span, format!("this is {}", shown(&number))))
    }

    pub(super) fn spend_words(&mut self, words: usize, span: Span) -> Option<()> {
        let limit = self.options.limits.tokens;
        let Some(total) = self.words.checked_add(words).filter(|&total| total <= limit) else {
            let error =
                Limits::exceeded("the number of words that the families make", limit, "tokens");
            return self.fail(error.label(span, "the limit is reached here"));
        };
        self.words = total;
        Some(())
    }

    /// The ordinary name that a name with indices stands for: `S_3_4` for `S_{i, j}`.
    pub(super) fn resolve(&mut self, Indexed { name, rest }: Indexed) -> Option<Name> {
        let span = self.here(name.span);
        let Some(rest) = rest else { return Some(Name { span, ..name }) };
        let (indices, suffix) = *rest;
        self.refuse_paper_subscripts(&name, &indices)?;
        let mut text = name.text.to_string();
        for (i, index) in indices.into_iter().enumerate() {
            let place = index.span;
            let number = self.whole(index, "an index")?;
            if number.is_negative() {
                let help = "shift it, or wrap it round with `mod`, as in `S_{(i - 1) mod n}`";
                let error = Diagnostic::error(Code::BadNumber, "an index cannot be negative", help);
                return self.fail(error.label(place, format!("this is {}", shown(&number))));
            }
            let digits = number_text(&number);
            self.spend_words(digits.len() / 32, place)?;
            text.extend([if i == 0 { "" } else { "_" }, &digits]);
        }
        Some(Name { text: (text + &suffix).into(), span })
    }

    pub(super) fn resolve_all(&mut self, names: Vec<Repeated<Indexed>>) -> Option<Vec<Name>> {
        self.all(names, Self::resolve)
    }

    /// `span`, as it stands in the current iteration.
    pub(super) fn here(&self, span: Span) -> Span {
        Span { iteration: self.iteration, ..span }
    }

    /// The value of a loop variable.
    pub(super) fn variable(&mut self, name: &Name) -> Option<Bound> {
        let iteration = self.program().loops.giver(self.iteration, &name_key(&name.text))?;
        self.mention(name.span, Some(Meaning::Variable(iteration)));
        Some(self.program().loops.given(iteration).1.clone())
    }

    pub(super) fn is_variable(&self, name: &Name) -> bool {
        self.program().loops.giver(self.iteration, &name_key(&name.text)).is_some()
    }
}
