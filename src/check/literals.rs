//! Matrices against the sizes of their sets.

use std::sync::Arc;

use super::names::Listed;
use super::tables::{Draft, Role};
use super::{Checker, ExprId, ExprKind, Formula, SetId, Type};
use crate::input::{Code, Diagnostic, RawMatrix, RawRow, Span, count, join_words};
use crate::linkage::Rows;
use crate::syntax::ast::{Constant, Entries, Generator, Layout, SetList, Table};

impl Checker<'_> {
    pub(super) fn literal(
        &mut self,
        generator: Generator,
        list: SetList,
        table: Table,
        span: Span,
    ) -> Option<ExprId> {
        let place = list.span;
        let listed = self.set_list(list);
        if let Some(listed) = &listed {
            self.note_listed_order(&listed.sets, place);
        }
        self.literal_on(generator, listed, place, Table { span, ..table }, None)
    }

    /// The literal at the table's span, on the sets that are listed at `list`. A map needs `height` rows.
    pub(super) fn literal_on(
        &mut self,
        generator: Generator,
        listed: Option<Listed>,
        list: Span,
        table: Table,
        height: Option<usize>,
    ) -> Option<ExprId> {
        let columns = listed.as_ref().map_or(&[][..], |listed| &listed.sets);
        let file =
            if let Entries::File(file) = &table.entries { Some(file.path.clone()) } else { None };
        let Table { span, layout, transposed, .. } = table;
        let draft = self.draft(table, Role::Vectors(generator, columns, height));
        self.damaged |= listed.is_none();
        let listed = listed?;
        let sets = listed.sorted().into();
        let ty = if generator == Generator::Rows { Type::Rows(sets) } else { Type::Linkage(sets) };
        let raw = match draft {
            Some(Draft { fixed, gaps }) if !gaps.is_empty() => {
                let transposed = transposed && layout == Layout::Rows;
                let formula =
                    Formula { sets: listed.sets.clone(), fixed, gaps, layout, transposed };
                self.damaged |= self.fit_formula(&formula, list).is_none();
                let id = self.add(ExprKind::Formula(generator, Arc::new(formula)), ty, span)?;
                return self.negated(id, &listed.negative);
            }
            draft => draft.and_then(|draft| self.laid_out(draft.fixed, layout, transposed)),
        };
        let is_empty =
            raw.as_ref().is_some_and(|raw| raw.rows.is_empty() && raw.declared_width.is_none());
        if is_empty && generator != Generator::Rows {
            return self.add(ExprKind::Constant(Constant::Zero), ty, span);
        }
        let reported = self.diagnostics.len();
        let rows = raw.and_then(|raw| self.rows(raw, &listed, list));
        if let Some(path) = file {
            for error in &mut self.diagnostics[reported..] {
                error.message = format!("{}: {}", path.text, error.message);
            }
        }
        // The type is known even if the entries are wrong, so the uses are still checked.
        self.damaged |= rows.is_none();
        let kind = rows.map_or(ExprKind::Constant(Constant::Zero), |rows| {
            ExprKind::Literal(generator, Arc::new(rows))
        });
        self.add(kind, ty, span)
    }

    /// Whether `id` uses rows whose entries were wrong. It would be static if they were mended.
    pub(super) fn rests_on_damage(&self, id: ExprId) -> bool {
        let program = self.program();
        program.walk(id, |_| true).any(|part| {
            matches!(
                (&program[part].kind, &program[part].ty),
                (ExprKind::Constant(_), Type::Rows(_))
            )
        })
    }

    /// Checks what can be known of a formula's shape before its values are.
    fn fit_formula(&mut self, formula: &Formula, list: Span) -> Option<()> {
        let mut raw = formula.fixed.clone();
        if !formula.has_lists() {
            raw = self.laid_out(raw, formula.layout, formula.transposed)?;
        } else if formula.transposed {
            raw = RawMatrix { rows: Vec::new(), declared_width: Some((raw.rows.len(), list)) };
        } else {
            let mut is_known = vec![true; raw.rows.len()];
            formula.gaps.iter().for_each(|gap| is_known[gap.row] &= !gap.is_list);
            raw.rows =
                raw.rows.into_iter().zip(is_known).filter(|it| it.1).map(|it| it.0).collect();
        }
        self.fit(&raw, &formula.sets, list)
    }

    fn rows(&mut self, raw: RawMatrix, listed: &Listed, list: Span) -> Option<Rows> {
        self.fit(&raw, &listed.sets, list)?;
        let sets = self.table().index_sets(&listed.sets);
        let negated = |i: usize| listed.negative.binary_search(&listed.sets[i]).is_ok();
        let rows = raw.into_rows(&sets, negated, &self.options.limits);
        self.or_fail(rows, list, "in the matrix on these sets")
    }

    /// Succeeds if each row has an entry for each column of `sets`.
    fn fit(&mut self, raw: &RawMatrix, sets: &[SetId], list: Span) -> Option<()> {
        let (fit, width, place) = match raw.width() {
            Some((width, place)) => (self.fit_width(sets, width, list)?, width, place),
            None => (Ok(()), self.require_width(sets, list)?, list),
        };
        let expected = self.table().width(sets).filter(|_| raw.declared_width.is_none());
        let wrong: Vec<_> = match (fit, expected) {
            (Err(_), None) => vec![(width, place)],
            (_, expected) => {
                let wrong = raw.rows.iter().filter(|row| row.width() != expected.unwrap_or(width));
                wrong.map(|row| (row.width(), row.span)).collect()
            }
        };
        if !wrong.is_empty() {
            return self.fail(self.row_width(&wrong, sets, list));
        }
        if let Some(error) = raw.rows.iter().find_map(|row| self.misplaced_bar(row, sets)) {
            return self.fail(error);
        }
        Some(())
    }

    /// The sets that have no size, and the number of columns of the others.
    pub(super) fn split_by_size(&self, sets: &[SetId]) -> (Vec<SetId>, usize) {
        let unknown = sets.iter().copied().filter(|&set| self.table().size(set).is_none());
        (unknown.collect(), sets.iter().filter_map(|&set| self.table().size(set)).sum())
    }

    /// Makes the sets have `width` columns in all, if only one size is open. `Err` says how many
    /// columns they do have; `None` that too many sizes are open.
    pub(super) fn fit_width(
        &mut self,
        sets: &[SetId],
        width: usize,
        place: Span,
    ) -> Option<Result<(), String>> {
        let (unknown, known) = self.split_by_size(sets);
        let Some(&first) = unknown.first() else {
            return Some(if known == width { Ok(()) } else { Err(known.to_string()) });
        };
        if unknown.iter().any(|&set| self.table().class(set) != self.table().class(first)) {
            return self.fail_for_size(&unknown, place);
        }
        let spare = width.saturating_sub(known);
        if spare == 0 || !spare.is_multiple_of(unknown.len()) {
            return Some(Err(format!("at least {}", known + unknown.len())));
        }
        let size = self.allowed_size(spare / unknown.len(), place)?;
        self.scope.program.sets.fix_size(first, size, place);
        Some(Ok(()))
    }

    /// The number of columns of the sets, each of which must have a size.
    pub(super) fn require_width(&mut self, sets: &[SetId], place: Span) -> Option<usize> {
        let (unknown, known) = self.split_by_size(sets);
        if unknown.is_empty() { Some(known) } else { self.fail_for_size(&unknown, place) }
    }

    /// Silent if an earlier error may be why the sizes are missing.
    fn fail_for_size<T>(&mut self, unknown: &[SetId], place: Span) -> Option<T> {
        if self.damaged { None } else { self.fail(self.needs_size(unknown, place)) }
    }

    /// `S has 2 and P has 3`.
    pub(super) fn sizes(&self, sets: &[SetId]) -> String {
        let size = |&set: &SetId| match self.table().size(set) {
            Some(size) => format!("{} has {size}", self.table()[set]),
            None => format!("{} has at least 1", self.table()[set]),
        };
        join_words(sets.iter().map(size), "and")
    }

    fn row_width(&self, wrong: &[(usize, Span)], sets: &[SetId], list: Span) -> Diagnostic {
        let (unknown, known) = self.split_by_size(sets);
        let at_least = if unknown.is_empty() { "" } else { "at least " };
        let expected = format!("{at_least}{}", count(known + unknown.len(), "entry"));
        let message = format!("expected {expected} in a row, found {}", wrong[0].0);
        let help = format!(
            "give each row {expected}, one for each column; a row ends at `;` or a line break"
        );
        let is_repeated = wrong[0].1.iteration != 0;
        let repeats = "; `for` repeats a whole row, and `[f for j in 1..n]` stands for n entries";
        let help = if is_repeated { help + repeats } else { help };
        let error = Diagnostic::error(Code::RowWidth, message, help);
        let error = wrong
            .iter()
            .take(if is_repeated { 1 } else { 5 })
            .fold(error, |error, (width, span)| error.label(*span, count(*width, "entry")));
        let error = error.label(list, self.sizes(sets));
        let is_inferred = |set: &&SetId| {
            ![self.table().declared(**set), list].contains(&self.table().sized(**set))
        };
        let inferred = sets.iter().filter(is_inferred).take(2);
        inferred.fold(error, |error, &set| {
            error.label(self.table().sized(set), format!("{} got its size here", self.table()[set]))
        })
    }

    fn misplaced_bar(&self, row: &RawRow, sets: &[SetId]) -> Option<Diagnostic> {
        row.bars.first()?;
        let ends = sets.iter().scan(0, |end, &set| {
            *end += self.table()[set].size();
            Some(*end)
        });
        let ends: Vec<_> = ends.take(sets.len().saturating_sub(1)).collect();
        let doubled = row.bars.windows(2).find(|pair| pair[0].0 == pair[1].0).map(|pair| &pair[1]);
        let (before, span) =
            row.bars.iter().find(|(before, _)| ends.binary_search(before).is_err()).or(doubled)?;
        let help = match ends[..] {
            [] => "remove it: `|` separates sets, and there is only one".to_owned(),
            _ => format!(
                "put `|` after entry {}, or leave it out: {}",
                join_words(&ends, "or"),
                self.sizes(sets)
            ),
        };
        let error = Diagnostic::error(Code::RowWidth, "this `|` is not between two sets", help);
        Some(error.label(*span, format!("after {}", count(*before, "entry"))))
    }
}
