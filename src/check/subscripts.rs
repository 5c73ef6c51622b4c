//! Signs, scales, copies and new partitions.

use std::collections::HashMap;

use num_rational::BigRational;
use num_traits::One;

use super::{Change, Checker, ExprId, ExprKind, SetId, Type};
use crate::input::{Code, Diagnostic, Span, count};
use crate::linkage::require_same_form;
use crate::syntax::ast::{self, Name, Operation, Scaled, SetList, Subscripts};

/// A subscript, with its indices and scales worked out.
struct Subscript {
    set: Name,
    copy: Option<Name>,
    factor: Factor,
}

/// What is written in front of a set.
pub(super) struct Factor {
    /// The product of the sign and the static scales, if there are any.
    pub fixed: Option<BigRational>,
    pub computed: Vec<ExprId>,
}

impl Checker<'_> {
    pub(super) fn scaled(&mut self, scaled: Scaled) -> Option<(Name, Factor)> {
        let (mut fixed, mut computed) = (scaled.negative.then(|| -BigRational::one()), Vec::new());
        for scale in scaled.scales {
            let (mark, span) = (self.program().mark(), scale.span);
            let id = self.expr(scale)?;
            self.require(id, &Type::Number, "a scale is a number, as in `K[2/3 * P]`")?;
            match self.program().number(id).cloned() {
                Some(scale) => {
                    self.forget(mark);
                    fixed = self.times(fixed, Some(scale), span)?;
                }
                None => computed.push(id),
            }
        }
        Some((self.resolve(scaled.set)?, Factor { fixed, computed }))
    }

    /// `id` with each of these sets multiplied by a number that is not static.
    pub(super) fn with_scales(
        &mut self,
        id: ExprId,
        scales: Vec<(SetId, ExprId)>,
    ) -> Option<ExprId> {
        if scales.is_empty() { Some(id) } else { self.add_over(id, ExprKind::Scale(id, scales)) }
    }

    /// Adds an expression with the type and the place of its operand `id`.
    fn add_over(&mut self, id: ExprId, kind: ExprKind) -> Option<ExprId> {
        self.add(kind, self.program()[id].ty.clone(), self.program()[id].span)
    }

    fn times(
        &mut self,
        a: Option<BigRational>,
        b: Option<BigRational>,
        span: Span,
    ) -> Option<Option<BigRational>> {
        let product = match (a, b) {
            (Some(a), Some(b)) => Some(self.folded(&a, Operation::Multiply, &b, span)?),
            (a, b) => a.or(b),
        };
        product.iter().try_for_each(|product| self.spend_on(product, span))?;
        Some(product)
    }

    fn subscript(
        &mut self,
        ast::Subscript { source, target }: ast::Subscript,
    ) -> Option<Subscript> {
        if let Some(family) = source.family {
            let help = "repeat the whole copy: `[A_{i} -> B_{i} for i in 1..n]`";
            let error =
                Diagnostic::error(Code::Syntax, "a copy goes from one set to one set", help);
            return self.fail(error.label(family.span, "several sets"));
        }
        let (set, factor) = self.scaled(source.item)?;
        let Some(target) = target else { return Some(Subscript { set, copy: None, factor }) };
        let (copy, further) = self.scaled(target)?;
        let fixed = self.times(factor.fixed, further.fixed, set.span)?;
        let factor = Factor { fixed, computed: [factor.computed, further.computed].concat() };
        Some(Subscript { factor, set, copy: Some(copy) })
    }

    pub(super) fn subscripts(
        &mut self,
        operand: ast::Expr,
        list: Subscripts,
        span: Span,
    ) -> Option<ExprId> {
        if let ast::ExprKind::Name(ast::Indexed { name, rest: None }) = &operand.kind
            && !self.scope.values.contains_key(&name.text)
        {
            if name.text == "identity" {
                return self.identity(list, span);
            }
            if name.text == "boundary" {
                let help =
                    "write them after the brackets: `boundary[C2 -> C1] from \"file\" degree 2`";
                let error =
                    Diagnostic::error(Code::Syntax, "this boundary map has no facets", help);
                return self.fail(error.label(span, "expected facets after this"));
            }
            if name.text == "map" {
                let help = "write its rows after the brackets: `map[X -> Y] {…}`, `… from \"file\"` or `map[X -> Y](B)`";
                let error = Diagnostic::error(Code::Syntax, "this map has no matrix", help);
                return self.fail(error.label(span, "expected a matrix after this"));
            }
        }
        let operand = self.on_sets(operand);
        let list = &self.all(list.items, Self::subscript)?;
        let reported = self.diagnostics.len();
        let sources = self.sets_among(list.iter().map(|item| &item.set), operand);
        if let Some(help) =
            operand.filter(|_| sources.is_none()).and_then(|id| self.as_copy(id, list))
            && let [error] = &mut self.diagnostics[reported..]
            && error.code == Code::SetMismatch
        {
            error.help = help;
        }
        let copies: Vec<_> =
            list.iter().map(|item| item.copy.as_ref().map(|name| self.set(name))).collect();
        let (operand, sources) = (operand?, sources?);
        let is_plain = |item: &&Subscript| {
            item.copy.is_none() && item.factor.fixed.is_none() && item.factor.computed.is_empty()
        };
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
        let (mut places, mut changes, mut scales) = (HashMap::new(), Vec::new(), Vec::new());
        for ((item, from), copy) in list.iter().zip(sources).zip(copies) {
            let (to, place) =
                (copy.unwrap_or(Some(from))?, item.copy.as_ref().unwrap_or(&item.set).span);
            if let Some(first) = places.insert(to, place).or(stays(&to).then_some(own_span)) {
                return self.fail(self.repeated(to, first, place));
            }
            if !self.scope.program.sets.tie(from, to, place) {
                return self.fail(self.unequal_copy(from, to, item.set.span, place));
            }
            self.require_form(&[from], &[to], item.set.span, place)?;
            scales.extend(item.factor.computed.iter().map(|&scale| (from, scale)));
            let factor = item.factor.fixed.clone().unwrap_or_else(BigRational::one);
            changes.extend((from != to || !factor.is_one()).then_some(Change { from, to, factor }));
        }
        let operand = self.with_scales(operand, scales)?;
        if changes.iter().all(|change| change.from == change.to) {
            return self.add(ExprKind::Subscripts(operand, changes), ty, span);
        }
        let sets = SetId::sorted(ty.sets().iter().copied().filter(stays).chain(places.into_keys()));
        self.add_like(operand, ExprKind::Subscripts(operand, changes), sets, span)
    }

    /// The advice for `T[B, C]`, where T is on A and B and a copy is meant.
    fn as_copy(&self, operand: ExprId, list: &[Subscript]) -> Option<String> {
        let own = self.sets_of(operand);
        (own.len() == list.len() && list.iter().all(|item| item.copy.is_none())).then_some(())?;
        let pairs = own.iter().map(|&set| self.table()[set].name()).zip(list);
        let moves = pairs.filter(|(own, item)| *own != item.set.text).take(12);
        let moves: Vec<_> =
            moves.map(|(own, item)| format!("{own} -> {}", item.set.text)).collect();
        Some(format!(
            "subscripts go by name, and it has {}; for a copy on other sets write `{}[{}]`",
            self.table().words(own),
            self.name_of(operand),
            moves.join(", "),
        ))
    }

    fn name_of(&self, operand: ExprId) -> &str {
        self.program().name_at(operand).map_or("K", |name| &self.program()[name].name)
    }

    /// Succeeds if dealing the columns of `from` to `to` keeps every dot product.
    fn require_form(
        &mut self,
        from: &[SetId],
        to: &[SetId],
        source: Span,
        target: Span,
    ) -> Option<()> {
        let table = self.table();
        if from.iter().chain(to).all(|&set| table[set].form().is_none())
            || require_same_form(&table.index_sets(from), &table.index_sets(to)).is_ok()
        {
            return Some(());
        }
        let message =
            format!("the form on {} is not that on {}", table.words(to), table.words(from));
        let help = format!(
            "declare the sets with the same `gram`, or move between forms with `K ↔ identity[{} -> {}]`",
            table.names(from),
            table.names(to),
        );
        let error = Diagnostic::error(Code::FormMismatch, message, help);
        self.fail(error.label(target, "another form").label(source, "the form to keep"))
    }

    fn partial_list(&self, operand: ExprId, listed: &[SetId], plain: &Subscript) -> Diagnostic {
        let (table, name) = (self.table(), self.name_of(operand));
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
        list: SetList,
        span: Span,
    ) -> Option<ExprId> {
        let (place, operand, listed) = (list.span, self.on_sets(operand), self.set_list(list));
        let (operand, listed) = (operand?, listed?);
        let own = self.sets_of(operand).to_vec();
        let own_span = self.program()[operand].span;
        // Set for set, it is only a copy, which the prover can see through.
        let same_size = |(&from, &to)| {
            self.table().size(from).is_some_and(|size| Some(size) == self.table().size(to))
        };
        let is_copy = own.len() == listed.sets.len()
            && (own.len() == 1 || own.iter().zip(&listed.sets).all(same_size));
        let pairs = own.iter().zip(&listed.sets);
        let kind = if is_copy
            && pairs.clone().all(|(&a, &b)| self.scope.program.sets.tie(a, b, place))
        {
            let copy = |(&from, &to)| Change { from, to, factor: BigRational::one() };
            ExprKind::Subscripts(operand, pairs.map(copy).collect())
        } else {
            let known = self.require_width(&own, own_span)?;
            if let Err(expected) = self.fit_width(&listed.sets, known, place)? {
                let columns = count(known, "column");
                let message = format!("the linkage has {columns}, but these sets have {expected}");
                let help = "list sets whose sizes add up to the linkage's width";
                let error = Diagnostic::error(Code::SizeMismatch, message, help);
                return self
                    .fail(error.label(place, self.sizes(&listed.sets)).label(own_span, columns));
            }
            ExprKind::Partition(operand, listed.sets.clone())
        };
        self.require_form(&own, &listed.sets, own_span, place)?;
        let id = self.add_like(operand, kind, listed.sorted(), span)?;
        self.negated(id, &listed.negative)
    }

    /// The linkage with the signs that its list of sets asks for.
    pub(super) fn negated(&mut self, id: ExprId, sets: &[SetId]) -> Option<ExprId> {
        let change = |&set: &SetId| Change { from: set, to: set, factor: -BigRational::one() };
        self.changed(id, sets.iter().map(change).collect())
    }

    /// The linkage with these sets scaled.
    pub(super) fn changed(&mut self, id: ExprId, changes: Vec<Change>) -> Option<ExprId> {
        if changes.is_empty() {
            return Some(id);
        }
        self.add_over(id, ExprKind::Subscripts(id, changes))
    }
}
