//! Expressions: the dispatch on their form, and the operators with one or two operands.

use num_rational::BigRational;
use num_traits::One;

use super::{Checker, Expr, ExprId, ExprKind, SetId, Type};
use crate::input::{Code, Diagnostic, Span};
use crate::syntax::ast::{self, Minor, Name};

impl Checker<'_> {
    pub(super) fn expr(&mut self, expr: ast::Expr) -> Option<ExprId> {
        use ast::ExprKind as Ast;
        if self.has_said_enough() {
            return None;
        }
        let span = expr.span;
        match expr.kind {
            Ast::Invalid => None,
            Ast::Group(inner) => self.expr(*inner),
            Ast::Number(number) => self.add(ExprKind::Number(number), Type::Number, span),
            Ast::Name(name) => {
                let name = self.value(&name)?;
                self.add(ExprKind::Name(name), self.program()[name].ty.clone(), span)
            }
            Ast::Literal(generator, list, entries) => self.literal(generator, &list, entries, span),
            Ast::Constant(constant, list) => {
                let sets = self.set_list(&list)?.sorted();
                self.add_linkage(ExprKind::Constant(constant), sets, span)
            }
            Ast::Coboundary(list, edges) => self.coboundary(&list, edges, span),
            Ast::Call(name, sets, arguments) => self.call(&name, sets, arguments, span),
            Ast::Dual(operand) => self.same_sets(*operand, ExprKind::Dual, span),
            Ast::Perp(operand) => self.same_sets(*operand, ExprKind::Perp, span),
            Ast::Subscripts(operand, list) => self.subscripts(*operand, &list, span),
            Ast::Partition(operand, list) => self.partition(*operand, &list, span),
            Ast::Negative(operand) => {
                let sign = self.add(ExprKind::Number(-BigRational::one()), Type::Number, span);
                self.product(sign, *operand, span)
            }
            Ast::Product(factor, operand) => {
                let factor = self.expr(*factor);
                self.product(factor, *operand, span)
            }
            Ast::Minor(operand, minor, kept) => self.minor(*operand, minor, &kept, span),
            Ast::Chain(operands, operators) => self.chain(operands, &operators, span),
            Ast::Composition(link, shared, operands) => {
                self.composition(link, shared, operands, span)
            }
            Ast::Compare(left, relation, right) => self.compare(*left, relation, *right, span),
            Ast::Directed(tail, head, on) => self.directed(*tail, *head, on, span),
            Ast::Not(claim) => {
                let claim = self.expr(*claim)?;
                let claim = self.require(
                    claim,
                    &Type::Truth,
                    "`not` goes in front of a claim, as in `not K ⊆ L`",
                )?;
                self.add(ExprKind::Not(claim), Type::Truth, span)
            }
        }
    }

    /// Always succeeds; the `Option` is for its callers' last lines.
    pub(super) fn add(&mut self, kind: ExprKind, ty: Type, span: Span) -> Option<ExprId> {
        Some(self.scope.program.push(Expr { kind, ty, span, is_abstract: false }))
    }

    pub(super) fn add_linkage(
        &mut self,
        kind: ExprKind,
        sets: Vec<SetId>,
        span: Span,
    ) -> Option<ExprId> {
        self.add(kind, Type::Linkage(sets.into()), span)
    }

    pub(super) fn sets_of(&self, id: ExprId) -> &[SetId] {
        self.program()[id].ty.sets()
    }

    /// Checks an expression that must be a linkage.
    pub(super) fn linkage(&mut self, expr: ast::Expr) -> Option<ExprId> {
        let id = self.expr(expr)?;
        self.require_linkage(id)
    }

    pub(super) fn require_linkage(&mut self, id: ExprId) -> Option<ExprId> {
        let help = match self.program()[id].ty {
            Type::Linkage(_) => return Some(id),
            Type::Rows(_) => "turn rows B into a linkage with `lattice(B)` or `space(B)`",
            _ => {
                "write a linkage here: a name, a literal such as `lattice[S] {…}`, or an expression of them"
            }
        };
        self.fail(self.wrong_type(id, "a linkage", help))
    }

    pub(super) fn require(&mut self, id: ExprId, ty: &Type, help: &str) -> Option<ExprId> {
        if self.program()[id].ty == *ty {
            Some(id)
        } else {
            self.fail(self.wrong_type(id, ty.words(), help))
        }
    }

    pub(super) fn wrong_type(&self, id: ExprId, expected: &str, help: &str) -> Diagnostic {
        let Expr { ty, span, .. } = &self.program()[id];
        Diagnostic::error(
            Code::TypeMismatch,
            format!("expected {expected}, found {}", ty.words()),
            help,
        )
        .label(*span, format!("this is {}", ty.words()))
    }

    /// Labels an expression with its sets.
    pub(super) fn label_sets(&self, error: Diagnostic, id: ExprId) -> Diagnostic {
        error.label(self.program()[id].span, format!("on {}", self.table().words(self.sets_of(id))))
    }

    /// The named sets, each of which `operand` must have.
    pub(super) fn sets_among<'n>(
        &mut self,
        names: impl Iterator<Item = &'n Name> + Clone,
        operand: Option<ExprId>,
    ) -> Option<Vec<SetId>> {
        let (sets, operand) = (self.distinct_sets(names.clone())?, operand?);
        let own = self.sets_of(operand);
        let Some((_, name)) =
            sets.iter().zip(names).find(|(set, _)| own.binary_search(set).is_err())
        else {
            return Some(sets);
        };
        let own = self.table().words(own);
        let message = format!("expected one of the sets {own}, found {}", name.text);
        let error = Diagnostic::error(
            Code::SetMismatch,
            message,
            format!("name only sets that it has: {own}"),
        );
        self.fail(self.label_sets(error.label(name.span, "not one of its sets"), operand))
    }

    fn same_sets(
        &mut self,
        operand: ast::Expr,
        form: fn(ExprId) -> ExprKind,
        span: Span,
    ) -> Option<ExprId> {
        let operand = self.linkage(operand)?;
        self.add(form(operand), self.program()[operand].ty.clone(), span)
    }

    fn minor(
        &mut self,
        operand: ast::Expr,
        minor: Minor,
        kept: &[Name],
        span: Span,
    ) -> Option<ExprId> {
        let operand = self.linkage(operand);
        let kept = self.sets_among(kept.iter(), operand)?;
        self.add_linkage(ExprKind::Minor(operand?, minor), SetId::sorted(kept), span)
    }

    fn product(
        &mut self,
        factor: Option<ExprId>,
        operand: ast::Expr,
        span: Span,
    ) -> Option<ExprId> {
        let help = "`*` takes a number on its left, as in `3/2 * K`; linkages compose with `↔`";
        let factor = factor.and_then(|factor| self.require(factor, &Type::Number, help));
        let (operand, factor) = (self.expr(operand)?, factor?);
        let ty = self.program()[operand].ty.clone();
        if matches!(ty, Type::Truth | Type::List) {
            let help = "only these have multiples, as in `3/2 * K`";
            return self.fail(self.wrong_type(operand, "a linkage, rows or a number", help));
        }
        // Written numbers are multiplied now, so that the prover sees `-2 * K` as one scale.
        let small = |id| {
            self.program().number(id).filter(|n| n.numer().bits() + n.denom().bits() < 1 << 16)
        };
        let folded = small(factor).zip(small(operand)).map(|(a, b)| ExprKind::Number(a * b));
        self.add(folded.unwrap_or(ExprKind::Multiple(factor, operand)), ty, span)
    }
}
