//! Products, quotients, powers and lists, and the numbers that are known before anything runs.

use num_rational::BigRational;
use num_traits::One;

use super::{Checker, ExprId, ExprKind, Member, Type};
use crate::input::{Code, Diagnostic, Limits, Severity, Span, excerpt};
use crate::matrix::rational_cells;
use crate::syntax::ast::{self, Operation, Repeated};
use crate::syntax::{is_word, name_key};

impl Checker<'_> {
    /// The value of `expr`, which stands as `role` and so must be a static number.
    pub(super) fn static_number(&mut self, expr: ast::Expr, role: &str) -> Option<BigRational> {
        if let ast::ExprKind::Number(number) = expr.kind {
            return Some(number);
        }
        let mark = self.program().mark();
        let id = self.expr(expr)?;
        let number = self.known_number(id, role)?;
        self.scope.program.forget_since(mark);
        Some(number)
    }

    pub(super) fn known_number(&mut self, id: ExprId, role: &str) -> Option<BigRational> {
        let help = "a static number is made of literals, loop variables and names for such numbers";
        let error = match self.program().number(id) {
            Some(number) => return Some(number.clone()),
            None if self.program()[id].ty == Type::Number => {
                let message = format!("{role} must be a static number");
                let error = Diagnostic::error(Code::TypeMismatch, message, help);
                error.label(self.program()[id].span, "known only when the program runs")
            }
            None => self.wrong_type(id, &format!("a static number as {role}"), help),
        };
        self.fail(error)
    }

    pub(super) fn add_number(&mut self, number: BigRational, span: Span) -> Option<ExprId> {
        self.spend_on(&number, span)?;
        self.add(ExprKind::Number(number), Type::Number, span)
    }

    pub(super) fn spend_on(&mut self, number: &BigRational, span: Span) -> Option<()> {
        self.spend_cells(rational_cells(number) - 1, span)
    }

    /// Counts what the checker itself has made, which the parser has not seen.
    pub(super) fn spend_cells(&mut self, cells: usize, span: Span) -> Option<()> {
        let limit = self.options.limits.cells;
        let Some(total) = self.cells.checked_add(cells).filter(|&total| total <= limit) else {
            let error = Limits::exceeded("the number of cells in this program", limit, "cells");
            return self.fail(error.label(span, "the limit is reached here"));
        };
        self.cells = total;
        Some(())
    }

    /// The operation on two static numbers.
    pub(super) fn folded(
        &mut self,
        x: &BigRational,
        operation: Operation,
        y: &BigRational,
        span: Span,
    ) -> Option<BigRational> {
        let result = operation.apply(x, y, Code::BadNumber, &self.options.limits);
        result.map_err(|error| self.diagnostics.push(error.label(span, "here"))).ok()
    }

    pub(super) fn binary(
        &mut self,
        left: ast::Expr,
        operation: Operation,
        right: ast::Expr,
        span: Span,
    ) -> Option<ExprId> {
        let could_invert = operation == Operation::Modulo && has_quotient(&left);
        let left = self.expr(left);
        if operation == Operation::Multiply {
            return self.product(left, right, span);
        }
        let is_scalable = left.is_some_and(|id| !self.sets_of(id).is_empty());
        if operation == Operation::Divide && is_scalable {
            let help =
                "for the group K/M, write `index(K, M)`, `invariants(K, M)` or `torsion(K, M)`";
            let divisor = self.expr(right)?;
            let divisor = self.require(divisor, &Type::Number, help)?;
            let one = self.add_number(BigRational::one(), span)?;
            let factor = self.arithmetic(one, operation, divisor, span)?;
            return self.multiple(factor, left?, span);
        }
        let help = match (operation, &right.kind) {
            (Operation::Power, ast::ExprKind::Name(name))
                if ["T", "t"].contains(&&*name.name.text) =>
            {
                "a matrix is transposed where it is written: `rows[S] {…} transposed`, or \
                 `from \"file\" transposed`; `map[X -> Y](B)` works in both directions"
            }
            (Operation::Power, _) => {
                "only a number has powers; write `K^d` for the dual, or `K^⊥` \
                                      (`K^perp`) for the complement"
            }
            (Operation::Modulo, _) => "to work modulo q on the set S, add `q * integers[S]`",
            _ => "only numbers, rows and linkages can be divided by a number",
        };
        let left = self.require(left?, &Type::Number, help)?;
        let right = self.expr(right)?;
        let right = self.require(right, &Type::Number, "write a number on both sides")?;
        let is_whole = self.program().number(left).is_some_and(BigRational::is_integer);
        let is_modulus = |number: &BigRational| number.is_integer() && !number.is_one();
        if could_invert && !is_whole && self.program().number(right).is_none_or(is_modulus) {
            let message = "this is the remainder of a fraction, and no inverse modulo a number";
            let help = "for the x with a·x ≡ 1 modulo m, write `inverse(a, m)`; \
                        if the fraction is meant, put it in brackets: `(1/3) mod 7`";
            let warning = Diagnostic::error(Code::BadNumber, message, help);
            self.diagnostics.push(warning.severity(Severity::Warning).label(span, "a fraction"));
        }
        self.arithmetic(left, operation, right, span)
    }

    fn arithmetic(
        &mut self,
        left: ExprId,
        operation: Operation,
        right: ExprId,
        span: Span,
    ) -> Option<ExprId> {
        match [left, right].map(|id| self.program().number(id).cloned()) {
            [Some(x), Some(y)] => {
                let result = self.folded(&x, operation, &y, span)?;
                return self.add_number(result, span);
            }
            [None, Some(y)] => {
                if let Err(error) = operation.require_defined(&y, Code::BadNumber) {
                    return self.fail(error.label(span, "here"));
                }
            }
            _ => {}
        }
        let kind = match operation {
            Operation::Multiply => ExprKind::Multiple(left, right),
            _ => ExprKind::Arithmetic(left, operation, right),
        };
        self.add(kind, Type::Number, span)
    }

    pub(super) fn product(
        &mut self,
        factor: Option<ExprId>,
        operand: ast::Expr,
        span: Span,
    ) -> Option<ExprId> {
        let help = "`*` takes a number on its left, as in `3/2 * K`; linkages compose with `↔`";
        let factor = factor.and_then(|factor| self.require(factor, &Type::Number, help));
        let operand = self.expr(operand)?;
        self.multiple(factor?, operand, span)
    }

    fn multiple(&mut self, factor: ExprId, operand: ExprId, span: Span) -> Option<ExprId> {
        match self.program()[operand].ty.clone() {
            Type::Number => self.arithmetic(factor, Operation::Multiply, operand, span),
            Type::Truth | Type::List => {
                let help = "only these have multiples, as in `3/2 * K`";
                self.fail(self.wrong_type(operand, "a linkage, rows or a number", help))
            }
            ty => self.add(ExprKind::Multiple(factor, operand), ty, span),
        }
    }

    pub(super) fn list(&mut self, items: Vec<Repeated<ast::Expr>>, span: Span) -> Option<ExprId> {
        let members = self.each(items, |this, item| match item.kind {
            // Such a text needs no escaping in any format that it is written to.
            ast::ExprKind::Text(text) if text.split('.').all(is_word) => {
                Some(Member::Text(name_key(&text)))
            }
            ast::ExprKind::Text(text) => {
                let message = format!("\"{}\" is not a name", excerpt(&text, 30));
                let help =
                    "a text in a list names a root system or a column, as \"E8\" and \"S.1\" do";
                this.fail(Diagnostic::error(Code::Syntax, message, help).label(item.span, "here"))
            }
            _ => {
                let id = this.expr(item)?;
                let help = "a list holds numbers and lists; give any other value its own `print`";
                let is_list = this.program()[id].ty == Type::List;
                if is_list { Some(id) } else { this.require(id, &Type::Number, help) }
                    .map(Member::Value)
            }
        });
        self.add(ExprKind::List(members.into_iter().collect::<Option<_>>()?), Type::List, span)
    }
}

/// Whether a product has a `/` or a negative power outside any brackets.
fn has_quotient(mut expr: &ast::Expr) -> bool {
    use ast::ExprKind::{Binary, Group, Negative};
    loop {
        expr = match &expr.kind {
            Binary(_, Operation::Divide, _) => return true,
            Binary(_, Operation::Power, exponent) => {
                let exponent = if let Group(inner) = &exponent.kind { inner } else { exponent };
                return matches!(exponent.kind, Negative(_));
            }
            Binary(_, Operation::Multiply, right) if has_quotient(right) => return true,
            Binary(inner, Operation::Multiply, _) | Negative(inner) => inner,
            _ => return false,
        }
    }
}
