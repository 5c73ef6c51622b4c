//! Signs, scales, copies and new partitions.

use std::collections::HashMap;

use num_rational::BigRational;
use num_traits::One;

use super::{Change, Checker, ExprId, ExprKind, SetId};
use crate::input::{Code, Diagnostic, Span, count};
use crate::syntax::ast::{self, SetList, Subscript};

impl Checker<'_> {
    pub(super) fn subscripts(
        &mut self,
        operand: ast::Expr,
        list: &[Subscript],
        span: Span,
    ) -> Option<ExprId> {
        let operand = self.linkage(operand);
        let sources = self.sets_among(list.iter().map(|item| &item.set), operand);
        let copies: Vec<_> =
            list.iter().map(|item| item.copy.as_ref().map(|name| self.set(name))).collect();
        let (operand, sources) = (operand?, sources?);
        let is_plain = |item: &&Subscript| item.copy.is_none() && item.factor.is_none();
        if let Some(plain) = list.iter().find(is_plain)
            && list.len() < self.sets_of(operand).len()
        {
            return self.fail(self.partial_list(operand, &sources, plain));
        }
        let (ty, own_span) = (self.program()[operand].ty.clone(), self.program()[operand].span);
        let listed = SetId::sorted(sources.clone());
        let stays = |set: &SetId| {
            ty.sets().binary_search(set).is_ok() && listed.binary_search(set).is_err()
        };
        let (mut places, mut changes) = (HashMap::new(), Vec::new());
        for ((item, from), copy) in list.iter().zip(sources).zip(copies) {
            let (to, place) =
                (copy.unwrap_or(Some(from))?, item.copy.as_ref().unwrap_or(&item.set).span);
            if let Some(first) = places.insert(to, place).or(stays(&to).then_some(own_span)) {
                return self.fail(self.repeated(to, first, place));
            }
            if !self.scope.program.sets.tie(from, to, place) {
                return self.fail(self.unequal_copy(from, to, item.set.span, place));
            }
            let factor = item.factor.clone().unwrap_or_else(BigRational::one);
            changes.extend((from != to || !factor.is_one()).then_some(Change { from, to, factor }));
        }
        if changes.iter().all(|change| change.from == change.to) {
            return self.add(ExprKind::Subscripts(operand, changes), ty, span);
        }
        let sets = SetId::sorted(ty.sets().iter().copied().filter(stays).chain(places.into_keys()));
        self.add_linkage(ExprKind::Subscripts(operand, changes), sets, span)
    }

    fn partial_list(&self, operand: ExprId, listed: &[SetId], plain: &Subscript) -> Diagnostic {
        let (table, program) = (self.table(), self.program());
        let name = match program[operand].kind {
            ExprKind::Name(name) => &program[name].name,
            _ => "K",
        };
        let (all, kept) = (table.words(self.sets_of(operand)), table.kept(listed));
        let message = format!("expected all of the sets {all}, found only {}", table.words(listed));
        let help = format!(
            "to keep only these sets write `{name} ∘ {kept}` or `{name} × {kept}`; \
             subscripts list either all the sets or only those that change"
        );
        let error = Diagnostic::error(Code::SetMismatch, message, help)
            .label(plain.set.span, "this changes nothing");
        self.label_sets(error, operand)
    }

    fn unequal_copy(&self, from: SetId, to: SetId, source: Span, target: Span) -> Diagnostic {
        let (from, to) = (&self.table()[from], &self.table()[to]);
        let (expected, found) = (count(from.size(), "column"), count(to.size(), "column"));
        let message = format!("a copy of {from} needs {expected}, but {to} has {}", to.size());
        let help =
            format!("copy to a set of the same size, such as `set {from}' = {}`", from.size());
        Diagnostic::error(Code::SizeMismatch, message, help)
            .label(target, found)
            .label(source, expected)
    }

    pub(super) fn partition(
        &mut self,
        operand: ast::Expr,
        list: &SetList,
        span: Span,
    ) -> Option<ExprId> {
        let (operand, listed) = (self.linkage(operand), self.set_list(list));
        let (operand, listed) = (operand?, listed?);
        let own = self.sets_of(operand).to_vec();
        let own_span = self.program()[operand].span;
        let (unknown, known) = self.split_by_size(&own);
        // Set for set, it is only a copy, which the prover can see through.
        let same_size = |(&from, &to)| {
            self.table().size(from).is_some_and(|size| Some(size) == self.table().size(to))
        };
        let is_copy = own.len() == listed.sets.len()
            && (own.len() == 1 || own.iter().zip(&listed.sets).all(same_size));
        if is_copy
            && own
                .iter()
                .zip(&listed.sets)
                .all(|(&from, &to)| self.scope.program.sets.tie(from, to, list.span))
        {
            let changes = own.iter().zip(&listed.sets).map(|(&from, &to)| Change {
                from,
                to,
                factor: BigRational::one(),
            });
            let id = self.add_linkage(
                ExprKind::Subscripts(operand, changes.collect()),
                listed.sorted(),
                span,
            )?;
            return self.negated(id, &listed.negative);
        }
        if !unknown.is_empty() {
            return self.fail_for_size(&unknown, own_span);
        }
        if let Err(expected) = self.fit_width(&listed.sets, known, list.span)? {
            let message = format!(
                "the linkage has {}, but these sets have {expected}",
                count(known, "column")
            );
            let help = "list sets whose sizes add up to the linkage's width";
            let error = Diagnostic::error(Code::SizeMismatch, message, help);
            return self.fail(
                error
                    .label(list.span, self.sizes(&listed.sets))
                    .label(own_span, count(known, "column")),
            );
        }
        let id = self.add_linkage(
            ExprKind::Partition(operand, listed.sets.clone()),
            listed.sorted(),
            span,
        )?;
        self.negated(id, &listed.negative)
    }

    /// The linkage with the signs that its list of sets asks for.
    pub(super) fn negated(&mut self, id: ExprId, sets: &[SetId]) -> Option<ExprId> {
        if sets.is_empty() {
            return Some(id);
        }
        let changes =
            sets.iter().map(|&set| Change { from: set, to: set, factor: -BigRational::one() });
        let (ty, span) = (self.program()[id].ty.clone(), self.program()[id].span);
        self.add(ExprKind::Subscripts(id, changes.collect()), ty, span)
    }
}
