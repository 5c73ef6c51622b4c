//! `map[X -> Y] …` and `identity[X -> Y]`.

use num_traits::One;

use super::names::Listed;
use super::subscripts::Factor;
use super::{Change, Checker, ExprId, ExprKind, SetId, Type};
use crate::input::{Code, Diagnostic, Span, count};
use crate::syntax::ast::{Generator, Images, Repeated, Subscript, Subscripts};

/// The two sides of the arrow, as listed.
pub(super) struct Sides {
    pub from: Vec<SetId>,
    pub to: Vec<SetId>,
    /// The signs and scales that are written in front of sets.
    changes: Vec<Change>,
    scales: Vec<(SetId, ExprId)>,
    pub span: Span,
}

impl Checker<'_> {
    pub(super) fn map(&mut self, sides: Subscripts, images: Images, span: Span) -> Option<ExprId> {
        let sides = self.sides(sides);
        self.damaged |= sides.is_none();
        let sides = sides?;
        let images = match images {
            Images::Table(table) => {
                let listed = Listed { sets: sides.to.clone(), negative: Vec::new() };
                let height = self.table().width(&sides.from);
                self.literal_on(Generator::Rows, Some(listed), sides.span, *table, height)?
            }
            Images::Rows(rows) => {
                let rows = self.expr(*rows)?;
                self.require_images(rows, &sides.to)?
            }
        };
        self.fit_height(&sides.from, images, sides.span)?;
        self.graph(ExprKind::Map(sides.from.clone(), images), sides, span)
    }

    fn require_images(&mut self, images: ExprId, to: &[SetId]) -> Option<ExprId> {
        let Type::Rows(own) = &self.program()[images].ty else {
            let help =
                "write `map[X -> Y](B)` for rows B; `basis(L)` gives the rows of a lattice L";
            return self.fail(self.wrong_type(images, "rows", help));
        };
        if **own == SetId::sorted(to.iter().copied()) {
            return Some(images);
        }
        let table = self.table();
        let message = format!("expected rows on {}, found {}", table.words(to), table.words(own));
        let help = format!("move them with `B as [{}]`", table.names(to));
        self.fail(self.label_sets(Diagnostic::error(Code::SetMismatch, message, help), images))
    }

    /// Gives `sets` a column for each of the rows, where their number is known before the run.
    pub(super) fn fit_height(&mut self, sets: &[SetId], rows: ExprId, list: Span) -> Option<()> {
        let height = match &self.program()[self.program().resolve(rows)].kind {
            ExprKind::Literal(_, literal) => Some(literal.len()),
            ExprKind::Formula(_, formula) => formula.height(),
            _ => None,
        };
        let Some(height) = height else { return self.require_width(sets, list).map(drop) };
        let Err(expected) = self.fit_width(sets, height, list)? else { return Some(()) };
        let sets_text = self.table().words(sets);
        let message = format!(
            "expected one row for each column of {sets_text}, which makes {expected}, found {height}"
        );
        let help = "vectors are rows here; if the matrix acts on columns, add `transposed`";
        let error = Diagnostic::error(Code::SizeMismatch, message, help);
        let error = error.label(self.program()[rows].span, count(height, "row"));
        self.fail(error.label(list, self.sizes(sets)))
    }

    pub(super) fn identity(&mut self, sides: Subscripts, span: Span) -> Option<ExprId> {
        let sides = self.sides(sides)?;
        let (from, to, table) = (&sides.from, &sides.to, &mut self.scope.program.sets);
        let agree = |(&a, &b)| table.size(a).zip(table.size(b)).is_none_or(|(m, n)| m == n);
        let is_paired = from.len() == to.len()
            && from.iter().zip(to).all(agree)
            && from.iter().zip(to).all(|(&a, &b)| table.tie(a, b, sides.span));
        if !is_paired {
            let (known, other) = if table.width(from).is_some() { (from, to) } else { (to, from) };
            let width = self.require_width(known, sides.span)?;
            if let Err(found) = self.fit_width(other, width, sides.span)? {
                let message =
                    format!("one side has {}, but the other has {found}", count(width, "column"));
                let help = "give both sides as many columns, or write a `map`";
                let error = Diagnostic::error(Code::SizeMismatch, message, help);
                return self.fail(error.label(sides.span, self.sizes(&[&from[..], to].concat())));
            }
        }
        self.graph(ExprKind::Identity(sides.from.clone(), sides.to.clone()), sides, span)
    }

    pub(super) fn graph(&mut self, kind: ExprKind, sides: Sides, span: Span) -> Option<ExprId> {
        let id = self.add_linkage(kind, SetId::sorted([sides.from, sides.to].concat()), span)?;
        let id = self.with_scales(id, sides.scales)?;
        self.changed(id, sides.changes)
    }

    /// Reads `[A, B -> C, D]`, which has been parsed as the subscripts `A`, `B -> C` and `D`.
    pub(super) fn sides(&mut self, Subscripts { items, span }: Subscripts) -> Option<Sides> {
        let (mut from, mut to) = (Vec::new(), Vec::new());
        for Repeated { item: Subscript { source, target }, family } in items {
            let Some(target) = target else {
                let side = if to.is_empty() { &mut from } else { &mut to };
                side.extend(self.all([Repeated { family, ..source }], Self::scaled)?);
                continue;
            };
            // The family repeats both in `A_{i} -> B_{i} for …`, and one in `A -> B_{i} for …`.
            let shared = source.family.is_none().then(|| family.clone());
            let is_shared = shared.is_some();
            let source = Repeated { family: shared.unwrap_or(source.family), item: source.item };
            let mut sources = self.all([source], Self::scaled)?;
            sources.dedup_by(|a, b| is_shared && a.0.text == b.0.text);
            from.extend(sources);
            to.extend(self.all([Repeated { item: target, family }], Self::scaled)?);
        }
        if from.is_empty() || to.is_empty() {
            let help = "name the sets on both sides of an arrow: `[X -> Y]`, or `[A, B -> C, D]`";
            let error =
                Diagnostic::error(Code::Syntax, "a map goes from some sets to others", help);
            return self.fail(error.label(span, "expected `[X -> Y]`"));
        }
        let mut sets = self.distinct_sets(from.iter().chain(&to).map(|(name, _)| name))?;
        let (mut changes, mut scales) = (Vec::new(), Vec::new());
        let sources = from.len();
        for (&set, (_, Factor { fixed, computed })) in sets.iter().zip(from.into_iter().chain(to)) {
            let factor = fixed.filter(|factor| !factor.is_one());
            changes.extend(factor.map(|factor| Change { from: set, to: set, factor }));
            scales.extend(computed.into_iter().map(|scale| (set, scale)));
        }
        Some(Sides { to: sets.split_off(sources), from: sets, changes, scales, span })
    }
}
