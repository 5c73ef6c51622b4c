//! `and`, `or` and `if`, which look no further than they must.

use super::{Checker, ExprId, ExprKind, Type};
use crate::input::{Code, Diagnostic, Span, count};
use crate::syntax::ast::{self, Connective, Relation, Repeated};
use crate::value::{Item, parts};

impl Checker<'_> {
    /// Whether a claim of this form holds, if it is static.
    pub(super) fn static_truth(&mut self, kind: &ExprKind) -> Option<bool> {
        if let ExprKind::Among(member, list) = *kind {
            return self.is_among(member, list);
        }
        let program = self.program();
        let truth = |id: &ExprId| program[*id].truth;
        match *kind {
            ExprKind::Name(name) => truth(&program.root_of(name)?),
            ExprKind::Not(claim) => truth(&claim).map(|holds| !holds),
            ExprKind::Connected(_, ref claims) => claims.iter().try_fold(false, |_, id| truth(id)),
            ExprKind::Compare(left, relation, right) => {
                if let Some((x, y)) = program.number(left).zip(program.number(right)) {
                    return Some(relation.holds(x, y));
                }
                let is_equal = match truth(&left).zip(truth(&right)) {
                    Some((a, b)) => a == b,
                    None => program.static_value(left)? == program.static_value(right)?,
                };
                Some(is_equal == (relation == Relation::Equal))
            }
            _ => None,
        }
    }

    /// A formula can ask this of one named list for each of its entries, so that list is indexed.
    fn is_among(&mut self, member: ExprId, list: ExprId) -> Option<bool> {
        let program = &self.scope.program;
        let value = program.static_value(list)?;
        let (&ExprKind::Name(name), Some(number)) = (&program[list].kind, program.number(member))
        else {
            return Some(value.list().contains(&program.static_value(member)?.item()));
        };
        let fraction = |item: &Item| if let Item::Number(x) = item { Some(parts(x)) } else { None };
        let index = || value.list().iter().filter_map(fraction).collect();
        Some(self.members.entry(name).or_insert_with(index).contains(&parts(number)))
    }

    /// Checks an expression that is not evaluated. Only its faults of form and of type are reported,
    /// for it may well divide by zero, or name a member of a family that is not there.
    pub(super) fn tentatively(&mut self, expr: ast::Expr) -> Option<ExprId> {
        let (reported, damaged) = (self.diagnostics.len(), self.damaged);
        let id = self.expr(expr);
        self.withdraw(reported, |found| match found.code {
            Code::UnknownName | Code::UnknownSet => found.message.contains('_'),
            code => !matches!(code, Code::Syntax | Code::TypeMismatch | Code::SetMismatch),
        });
        self.damaged = damaged;
        id
    }

    /// Takes back the diagnostics from number `first` on, if all of them are `void`.
    pub(super) fn withdraw(&mut self, first: usize, void: impl Fn(&Diagnostic) -> bool) {
        if self.diagnostics.len() > first && self.diagnostics[first..].iter().all(void) {
            self.diagnostics.truncate(first);
            self.missing.retain(|_, number| *number < first);
        }
    }

    /// Static claims after one that settles the whole are left out, so the last of them is the answer.
    pub(super) fn connected(
        &mut self,
        connective: Connective,
        claims: Vec<ast::Expr>,
        span: Span,
    ) -> Option<ExprId> {
        let help = "`and` and `or` join claims, as in `i < j and j < n`; linkages take `∩` and `+`";
        let (mut kept, mut is_settled) = (Vec::new(), false);
        for claim in claims {
            if !is_settled {
                let id = self.expr(claim).and_then(|id| self.require(id, &Type::Truth, help));
                is_settled =
                    id.is_some_and(|id| self.program()[id].truth == Some(connective.settled_by()));
                kept.push(id);
            } else if let Some(id) = self.tentatively(claim) {
                self.require(id, &Type::Truth, help)?;
            }
        }
        let kept = kept.into_iter().collect::<Option<_>>()?;
        self.add(ExprKind::Connected(connective, kept), Type::Truth, span)
    }

    /// `if(c, a, b)`.
    pub(super) fn choice(
        &mut self,
        arguments: Vec<Repeated<ast::Expr>>,
        span: Span,
    ) -> Option<ExprId> {
        let help = "write `if(c, a, b)`, which is a if the claim c holds, and else b";
        let given = arguments.len();
        let plain = arguments.into_iter().map(|it| it.family.is_none().then_some(it.item));
        let Some([claim, yes, no]) =
            plain.collect::<Option<Vec<_>>>().and_then(|all| <[_; 3]>::try_from(all).ok())
        else {
            let error = Diagnostic::error(
                Code::TypeMismatch,
                "`if` takes 3 arguments, and no family",
                help,
            );
            return self.fail(error.label(span, count(given, "argument")));
        };
        let claim = self.expr(claim)?;
        let claim = self.require(claim, &Type::Truth, help)?;
        if let Some(holds) = self.program()[claim].truth {
            let (taken, other) = if holds { (yes, no) } else { (no, yes) };
            let taken = self.expr(taken)?;
            if let Some(other) = self.tentatively(other) {
                self.alike(taken, other)?;
            }
            return Some(taken);
        }
        let (yes, no) = (self.expr(yes), self.expr(no));
        let (yes, no) = (yes?, no?);
        self.alike(yes, no)?;
        let ty = match (&self.program()[yes].ty, &self.program()[no].ty) {
            (Type::List(a), Type::List(b)) => Type::List(a.join(*b)),
            (ty, _) => ty.clone(),
        };
        self.add(ExprKind::If([claim, yes, no]), ty, span)
    }

    /// The first entry or condition from `mark` on that has no one value.
    pub(super) fn abstract_data(&self, mark: ExprId) -> Option<Diagnostic> {
        let program = self.program();
        program.since(mark).iter().filter(|expr| expr.is_abstract).find_map(|expr| {
            let (parts, message, help) = match &expr.kind {
                ExprKind::Connected(_, claims) => (
                    claims.clone(),
                    "`and` and `or` join concrete claims",
                    "state each claim in an `assert` of its own",
                ),
                ExprKind::If([claim, ..]) => (
                    vec![*claim],
                    "`if` needs a concrete claim",
                    "to suppose a claim about abstract linkages, write `assume`",
                ),
                ExprKind::Formula(..) => (
                    expr.kind.operands(),
                    "an entry must be a concrete number",
                    "give its linkages matrices with `let`",
                ),
                _ => return None,
            };
            let part = parts.into_iter().find(|&part| program[part].is_abstract)?;
            let error = Diagnostic::error(Code::TypeMismatch, message, help);
            Some(error.label(program[part].span, "this has no one value"))
        })
    }
}
