//! Runs of operators: sums, intersections and compositions.

use foldhash::HashMap;

use super::{Checker, Combination, ExprId, ExprKind, SetId, Type};
use crate::input::{Code, Diagnostic, Span};
use crate::syntax::ast::{self, Infix, Link, Repeated, SetList};
use crate::value::total;

impl Checker<'_> {
    pub(super) fn chain(
        &mut self,
        operands: Vec<ast::Expr>,
        operators: &[Infix],
        span: Span,
    ) -> Option<ExprId> {
        let is_composed = matches!(operators[0], Infix::Link(_));
        let check = |operand| if is_composed { self.node(operand) } else { self.expr(operand) };
        let operands = operands.into_iter().map(check).collect();
        self.combine(operands, operators, span)
    }

    /// Checks an operand of a composition.
    fn node(&mut self, operand: ast::Expr) -> Option<ExprId> {
        let id = self.expr(operand)?;
        if let Type::Rows(_) = self.program()[id].ty {
            let help = "`apply(A, x)` gives the image of rows x under a map A; `lattice(B)` and \
                        `space(B)` turn rows B into a linkage";
            return self.fail(self.wrong_type(id, "a linkage", help));
        }
        self.require_linkage(id)
    }

    /// There is at least one operator.
    fn combine(
        &mut self,
        operands: Vec<Option<ExprId>>,
        operators: &[Infix],
        span: Span,
    ) -> Option<ExprId> {
        let combination = match operators[0] {
            Infix::Link(_) => {
                let link = |operator: &Infix| match operator {
                    Infix::Link(link) => Some(*link),
                    _ => None,
                };
                return self.compose(operands, operators.iter().filter_map(link).collect(), span);
            }
            Infix::Plus | Infix::Minus => Combination::Sum,
            Infix::Intersect => Combination::Intersection,
            Infix::DirectSum => Combination::DirectSum,
        };
        let types = || operands.iter().flatten().map(|&id| &self.program()[id].ty);
        if combination == Combination::Sum && !types().any(Type::is_linkage) {
            return self.total(operands.into_iter().collect::<Option<_>>()?, operators, span);
        }
        let operands: Vec<_> = operands.into_iter().map(|id| self.require_linkage(id?)).collect();
        if combination == Combination::DirectSum {
            self.disjoint(operands.iter().flatten().copied())?;
        }
        let operands: Vec<_> = operands.into_iter().collect::<Option<_>>()?;
        if let Some(i) = operators.iter().position(|operator| *operator == Infix::Minus) {
            let help = "a linkage equals its negative: write `K + L`, or `K + L[-P]` to change one set's sign";
            return self.fail(self.wrong_type(operands[i + 1], "rows or a number after `-`", help));
        }
        let sets = SetId::sorted(operands.iter().flat_map(|&id| self.sets_of(id)).copied());
        self.add_linkage(ExprKind::Combine(combination, operands), sets, span)
    }

    fn disjoint(&mut self, operands: impl Iterator<Item = ExprId>) -> Option<()> {
        let mut owners = HashMap::default();
        for operand in operands {
            let clash = self
                .sets_of(operand)
                .iter()
                .find_map(|&set| Some((set, owners.insert(set, operand)?)));
            if let Some((set, first)) = clash {
                let set = &self.table()[set];
                let message =
                    format!("a direct sum needs disjoint sets, but both sides have {set}");
                let help = format!(
                    "write `+` to add on the shared set, or move one side to a copy with `[{set} -> {set}']`"
                );
                return self.fail(self.set_mismatch(&message, &help, [operand, first]));
            }
        }
        Some(())
    }

    /// A sum of numbers, or of rows.
    fn total(&mut self, terms: Vec<ExprId>, operators: &[Infix], span: Span) -> Option<ExprId> {
        let ty = self.program()[terms[0]].ty.clone();
        if matches!(ty, Type::Truth | Type::List(_)) {
            return self.fail(self.wrong_type(
                terms[0],
                "a linkage, rows or a number",
                "only these can be added",
            ));
        }
        for &term in &terms[1..] {
            self.alike(terms[0], term)?;
        }
        let signs =
            [false].into_iter().chain(operators.iter().map(|operator| *operator == Infix::Minus));
        let terms: Vec<_> = terms.into_iter().zip(signs).collect();
        let numbers =
            terms.iter().map(|&(term, sign)| Some((self.program().number(term)?.clone(), sign)));
        let Some(numbers) = numbers.collect::<Option<Vec<_>>>() else {
            return self.add(ExprKind::Total(terms), ty, span);
        };
        let total = total(&numbers, &self.options.limits);
        let total = self.or_fail(total, span, "here")?;
        self.add_number(total, span)
    }

    fn compose(
        &mut self,
        operands: Vec<Option<ExprId>>,
        links: Vec<Link>,
        span: Span,
    ) -> Option<ExprId> {
        let sound: Vec<_> = operands.iter().flatten().copied().collect();
        let whole = sound.len() == operands.len();
        let ends = self.regularity.chain(
            &self.scope.program,
            &sound,
            whole,
            self.options,
            &mut self.diagnostics,
        )?;
        let id = self.add_linkage(ExprKind::Compose(sound, links), ends.surviving(), span)?;
        self.regularity.remember(id, ends);
        Some(id)
    }

    /// `↔(…)`, `+(…)` and their kin.
    pub(super) fn gathered(
        &mut self,
        operator: Infix,
        shared: Option<SetList>,
        operands: Vec<Repeated<ast::Expr>>,
        span: Span,
    ) -> Option<ExprId> {
        let check = if operator == Infix::Plus { Self::expr } else { Self::linkage };
        let operands = self.each(operands, check);
        let Some(between) = operands.len().checked_sub(1) else {
            let (message, help) = match operator {
                Infix::Link(_) => {
                    ("there is nothing to compose", "list the linkages, as in `↔(K, L, M)`")
                }
                _ => (
                    "there is nothing to combine",
                    "list at least one operand, as in `+(zero[S], …)`",
                ),
            };
            let error = Diagnostic::error(Code::Syntax, message, help);
            return self.fail(error.label(span, "expected a linkage in the brackets"));
        };
        let id = match operator {
            Infix::Link(link) => self.compose(operands, vec![link; between], span),
            _ if between == 0 => operands[0],
            _ => self.combine(operands, &vec![operator; between], span),
        };
        let Some(list) = shared else { return id };
        let (place, names) = (list.span, self.signed_names(list)?);
        let listed = SetId::sorted(self.distinct_sets(names.iter().map(|(name, _)| name))?);
        let operands = self.program()[id?].kind.operands();
        let all = SetId::sorted(operands.iter().flat_map(|&id| self.sets_of(id)).copied());
        let actual = SetId::difference(&all, self.sets_of(id?));
        if listed != actual {
            let table = self.table();
            let message = format!(
                "the operands share {}, but the list has {}",
                table.words(&actual),
                table.words(&listed)
            );
            let label = match SetId::difference(&actual, &listed) {
                missing if missing.is_empty() => {
                    format!("not shared: {}", table.words(&SetId::difference(&listed, &actual)))
                }
                missing => format!("missing: {}", table.words(&missing)),
            };
            let list = format!("[{}]", table.names(&actual));
            let help = format!("write `{list}`, or leave the list out");
            let error = Diagnostic::error(Code::SetMismatch, message, help).label(place, label);
            self.diagnostics.push(error.fix(place, Some(list)));
        }
        id
    }
}
