//! Expressions: the dispatch on their form, and the operators with one or two operands.

use num_rational::BigRational;
use num_traits::One;

use super::{Checker, Expr, ExprId, ExprKind, SetId, Type};
use crate::input::{Code, Diagnostic, Span, excerpt};
use crate::syntax::ast::{self, Indexed, Minor, Name, Repeated};

impl Checker<'_> {
    pub(super) fn expr(&mut self, expr: ast::Expr) -> Option<ExprId> {
        use ast::ExprKind as Ast;
        if self.has_said_enough() {
            return None;
        }
        let span = expr.span;
        match expr.kind {
            Ast::Invalid | Ast::Text(_) => None,
            Ast::List(items) => self.list(items, span),
            Ast::Group(inner) => self.expr(*inner),
            Ast::Number(number) => self.add(ExprKind::Number(number), Type::Number, span),
            Ast::Name(name) => {
                let name = self.resolve(name)?;
                if let Some(value) = self.variable(&name) {
                    return self.add_variable(value, span);
                }
                let name = self.value(&name)?;
                self.add(ExprKind::Name(name), self.program()[name].ty.clone(), span)
            }
            Ast::Literal(generator, list, table) => self.literal(generator, list, *table, span),
            Ast::Map(sides, images) => self.map(sides, images, span),
            Ast::Constant(constant, list) => {
                let sets = self.set_list(list)?.sorted();
                self.add_linkage(ExprKind::Constant(constant), sets, span)
            }
            Ast::Coboundary(list, edges) => self.coboundary(list, edges, span),
            Ast::Boundary(sides, facets, degree) => self.boundary(sides, *facets, degree, span),
            Ast::Connected(connective, claims) => self.connected(connective, claims, span),
            Ast::Call(name, None, arguments) if name.text == "if" => self.choice(arguments, span),
            Ast::Call(name, sets, arguments) => {
                self.call(&name, sets.map(|sets| *sets), arguments, span)
            }
            Ast::Dual(operand) => self.same_sets(*operand, ExprKind::Dual, span),
            Ast::Perp(operand) => self.same_sets(*operand, ExprKind::Perp, span),
            Ast::Subscripts(operand, list) => self.subscripts(*operand, list, span),
            Ast::Partition(operand, list) => self.partition(*operand, list, span),
            Ast::Negative(operand) => {
                let sign = self.add(ExprKind::Number(-BigRational::one()), Type::Number, span);
                self.product(sign, *operand, span)
            }
            Ast::Binary(left, operation, right) => self.binary(*left, operation, *right, span),
            Ast::Minor(operand, minor, kept) => self.minor(*operand, minor, kept, span),
            Ast::Chain(operands, operators) => self.chain(operands, &operators, span),
            Ast::Gathered(operator, shared, operands) => {
                self.gathered(operator, shared.map(|list| *list), operands, span)
            }
            Ast::Member(rows, linkage) => self.member(*rows, *linkage, span),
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
        let span = self.here(span);
        let truth = if ty == Type::Truth { self.static_truth(&kind) } else { None };
        Some(self.scope.program.push(Expr { kind, ty, span, is_abstract: false, truth }))
    }

    /// Drops the expressions from `mark` on, to which nothing refers.
    pub(super) fn forget(&mut self, mark: ExprId) {
        if self.program().since(mark).iter().any(|expr| matches!(expr.kind, ExprKind::Compose(..)))
        {
            self.regularity.forget(mark);
        }
        self.scope.program.forget_since(mark);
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

    /// Checks an expression that must be a linkage or rows.
    pub(super) fn on_sets(&mut self, expr: ast::Expr) -> Option<ExprId> {
        let id = self.expr(expr)?;
        match self.program()[id].ty {
            Type::Rows(_) => Some(id),
            Type::List(_) => {
                let help =
                    "`entry(list, i)` gives a member, and `rows[S] { (list) }` makes a vector";
                self.fail(self.wrong_type(id, "a linkage or rows", help))
            }
            _ => self.require_linkage(id),
        }
    }

    /// Adds a linkage or rows, whichever `like` is, on other sets.
    pub(super) fn add_like(
        &mut self,
        like: ExprId,
        kind: ExprKind,
        sets: Vec<SetId>,
        span: Span,
    ) -> Option<ExprId> {
        let form = if self.program()[like].ty.is_linkage() { Type::Linkage } else { Type::Rows };
        self.add(kind, form(sets.into()), span)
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

    /// The error for two expressions whose sets do not go together, with the main one first.
    pub(super) fn set_mismatch(&self, message: &str, help: &str, both: [ExprId; 2]) -> Diagnostic {
        let error = Diagnostic::error(Code::SetMismatch, message, help);
        both.into_iter().fold(error, |error, id| self.label_sets(error, id))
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
        let operand = self.expr(operand)?;
        if self.program()[operand].ty == Type::Number {
            let help =
                "`^d` is always the dual; for a power whose exponent is called d, write `2^(d)`";
            return self.fail(self.wrong_type(operand, "a linkage", help));
        }
        let operand = self.require_linkage(operand)?;
        self.add(form(operand), self.program()[operand].ty.clone(), span)
    }

    fn minor(
        &mut self,
        operand: ast::Expr,
        minor: Minor,
        kept: Vec<Repeated<Indexed>>,
        span: Span,
    ) -> Option<ExprId> {
        let operand =
            if minor == Minor::Restrict { self.on_sets(operand) } else { self.linkage(operand) };
        let kept = self.resolve_all(kept)?;
        self.require_a_set(kept.len(), span)?;
        if let [name] = &kept[..]
            && self.scope.set(&name.text).is_none()
            && self.scope.value(&name.text).is_some_and(|id| self.program()[id].ty.is_linkage())
        {
            let shown = excerpt(&name.text, 40);
            let help = format!(
                "`∘` and `×` take the sets that stay; to compose two linkages write `K ↔ {shown}`"
            );
            let error =
                Diagnostic::error(Code::UnknownSet, format!("there is no set `{shown}`"), help);
            return self.fail(error.label(name.span, "this is a linkage"));
        }
        let kept = self.sets_among(kept.iter(), operand)?;
        self.add_like(operand?, ExprKind::Minor(operand?, minor), SetId::sorted(kept), span)
    }
}
