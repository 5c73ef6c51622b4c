//! Products, quotients and powers, and the numbers that are known before anything runs.

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::{Checker, ExprId, ExprKind, Type};
use crate::input::{Code, Diagnostic, Limits, Span};
use crate::matrix::rational_cells;
use crate::syntax::ast::{self, Infix, Operation};
use crate::value::modular_power;

impl Checker<'_> {
    /// The value of `expr`, which stands as `role` and so must be a static number.
    pub(super) fn static_number(&mut self, expr: ast::Expr, role: &str) -> Option<BigRational> {
        if let ast::ExprKind::Number(number) = expr.kind {
            return Some(number);
        }
        let mark = self.program().mark();
        let id = self.expr(expr)?;
        let number = self.known_number(id, role)?;
        self.forget(mark);
        Some(number)
    }

    pub(super) fn known_number(&mut self, id: ExprId, role: &str) -> Option<BigRational> {
        let help = "a static number comes from literals, loop variables and the entries of files, and not from a linkage";
        match self.program().number(id) {
            Some(number) => Some(number.clone()),
            None if self.rests_on_damage(id) => None,
            None if self.program()[id].ty == Type::Number => {
                self.not_static(id, &format!("{role} must be a static number"), help)
            }
            None => self.fail(self.wrong_type(id, &format!("a static number as {role}"), help)),
        }
    }

    /// Fails for an expression whose value is needed before the run.
    pub(super) fn not_static<T>(&mut self, id: ExprId, message: &str, help: &str) -> Option<T> {
        let error = Diagnostic::error(Code::TypeMismatch, message, help);
        self.fail(error.label(self.program()[id].span, "known only when the program runs"))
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
        let result = operation.apply(x, y, &self.options.limits);
        self.or_fail(result, span, "here")
    }

    pub(super) fn binary(
        &mut self,
        left: ast::Expr,
        operation: Operation,
        right: ast::Expr,
        span: Span,
    ) -> Option<ExprId> {
        let could_invert = operation == Operation::Modulo && has_quotient(&left);
        if operation == Operation::Modulo
            && has_power(&left)
            && let Some(remainder) = self.modular(&left, &right)
        {
            return self.add_number(remainder, span);
        }
        let left = match left.kind {
            // The modulus is not static, or this is inside another remainder.
            ast::ExprKind::Binary(base, Operation::Power, exponent)
                if operation == Operation::Modulo && !could_invert =>
            {
                return self.power_modulo([*base, *exponent, right], span);
            }
            _ => self.expr(left),
        };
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
            (Operation::Modulo, _)
                if left.is_some_and(|id| matches!(self.program()[id].ty, Type::Rows(_))) =>
            {
                "for the code that rows B generate modulo q, write `lattice(B) + q * integers[S]`; for \
                 the remainders, `rows[S] { [entry(B, i, j) mod q for j in 1..n] for i in 1..m }`"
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
            self.warn(Diagnostic::error(Code::BadNumber, message, help).label(span, "a fraction"));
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
            [None, Some(y)] => self.or_fail(operation.require_defined(&y), span, "here")?,
            _ => {}
        }
        let kind = match (operation, &self.program()[left].kind) {
            (Operation::Multiply, _) => ExprKind::Multiple(left, right),
            (Operation::Modulo, &ExprKind::Arithmetic(base, Operation::Power, exponent)) => {
                ExprKind::ModularPower([base, exponent, right])
            }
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
            Type::Truth | Type::List(_) => {
                let help = "only these have multiples, as in `3/2 * K`";
                self.fail(self.wrong_type(operand, "a linkage, rows or a number", help))
            }
            ty => self.add(ExprKind::Multiple(factor, operand), ty, span),
        }
    }

    fn power_modulo(&mut self, parts: [ast::Expr; 3], span: Span) -> Option<ExprId> {
        let [base, exponent, modulus] = parts.map(|part| {
            let id = self.expr(part)?;
            self.require(id, &Type::Number, "`a^e mod m` takes three numbers")
        });
        let ids = [base?, exponent?, modulus?];
        let [Some(a), Some(e), Some(m)] = ids.map(|id| self.program().number(id)) else {
            return self.add(ExprKind::ModularPower(ids), Type::Number, span);
        };
        let power = modular_power([a, e, m], &self.options.limits);
        let power = self.or_fail(power, span, "here")?;
        self.add_number(power, span)
    }

    /// `left` mod `right`, if `left` has a power that need not be built.
    fn modular(&mut self, left: &ast::Expr, right: &ast::Expr) -> Option<BigRational> {
        // Each try that fails is followed by the usual check, so nested tries would double the time.
        if std::mem::replace(&mut self.is_trying_residue, true) {
            return None;
        }
        let modulus = self.tentative_whole(right).filter(|modulus| !modulus.is_zero());
        let residue = modulus.and_then(|modulus| self.residue(left, &modulus));
        self.is_trying_residue = false;
        residue
    }

    fn tentative_whole(&mut self, expr: &ast::Expr) -> Option<BigRational> {
        let (mark, reported) = (self.program().mark(), self.diagnostics.len());
        let number =
            self.tentatively(expr.clone()).and_then(|id| self.program().number(id).cloned());
        // If there is a fault, the usual way finds it again.
        self.withdraw(reported, |_| true);
        self.forget(mark);
        number.filter(BigRational::is_integer)
    }

    /// The remainder of a static polynomial in whole numbers.
    fn residue(&mut self, expr: &ast::Expr, modulus: &BigRational) -> Option<BigRational> {
        use ast::ExprKind::{Binary, Chain, Group, Negative};
        let limits = self.options.limits;
        let apply = |x: &BigRational, operation: Operation, y: &BigRational| {
            operation.apply(x, y, &limits).ok()
        };
        let value = match &expr.kind {
            Group(inner) => self.residue(inner, modulus)?,
            Negative(inner) => -self.residue(inner, modulus)?,
            Binary(a, Operation::Multiply, b) => {
                apply(&self.residue(a, modulus)?, Operation::Multiply, &self.residue(b, modulus)?)?
            }
            Binary(base, Operation::Power, exponent) => {
                let exponent = self.tentative_whole(exponent).filter(|e| !e.is_negative())?;
                let base = self.residue(base, modulus)?;
                modular_power([&base, &exponent, modulus], &limits).ok()?
            }
            Chain(terms, signs) if matches!(signs[0], Infix::Plus | Infix::Minus) => {
                let mut sum = self.residue(&terms[0], modulus)?;
                for (term, sign) in terms[1..].iter().zip(signs) {
                    let operation =
                        if *sign == Infix::Plus { Operation::Add } else { Operation::Subtract };
                    sum = apply(&sum, operation, &self.residue(term, modulus)?)?;
                }
                sum
            }
            _ => self.tentative_whole(expr)?,
        };
        apply(&value, Operation::Modulo, modulus)
    }
}

/// Whether a polynomial has a power.
fn has_power(expr: &ast::Expr) -> bool {
    use ast::ExprKind::{Binary, Chain, Group, Negative};
    match &expr.kind {
        Binary(_, Operation::Power, _) => true,
        Binary(a, Operation::Multiply, b) => has_power(a) || has_power(b),
        Group(inner) | Negative(inner) => has_power(inner),
        Chain(terms, _) => terms.iter().any(has_power),
        _ => false,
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
