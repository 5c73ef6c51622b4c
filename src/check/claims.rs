//! Comparisons, directions and assumptions.

use super::{Assumption, Calculus, Checker, ExprId, ExprKind, SetId, StatementKind, Type};
use crate::input::{Code, Diagnostic, Span};
use crate::syntax::ast::{self, Indexed, Relation, Repeated};

impl Checker<'_> {
    pub(super) fn compare(
        &mut self,
        left: ast::Expr,
        relation: Relation,
        right: ast::Expr,
        span: Span,
    ) -> Option<ExprId> {
        let (left, right) = (self.expr(left), self.expr(right));
        let (left, right) = (left?, right?);
        match (relation, &self.program()[left].ty) {
            (Relation::Equal | Relation::Unequal, _) | (_, Type::Number) => {}
            (Relation::AtMost | Relation::AtLeast, _) => drop(self.require_linkage(left)?),
            _ => {
                return self.fail(self.wrong_type(
                    left,
                    "a number",
                    "linkages are compared with `⊆` or `<=`",
                ));
            }
        }
        self.alike(left, right)?;
        self.add(ExprKind::Compare(left, relation, right), Type::Truth, span)
    }

    /// `x ∈ K` is `lattice(x) ⊆ K`.
    pub(super) fn member(
        &mut self,
        rows: ast::Expr,
        linkage: ast::Expr,
        span: Span,
    ) -> Option<ExprId> {
        let (rows, linkage) = (self.expr(rows), self.expr(linkage));
        if let Some(list) = linkage.filter(|&id| self.program()[id].ty.is_list()) {
            let member = self.require_member(rows?)?;
            return self.add(ExprKind::Among(member, list), Type::Truth, span);
        }
        let linkage = linkage.and_then(|id| self.require_linkage(id));
        let (rows, linkage) = (rows?, linkage?);
        let Type::Rows(sets) = self.program()[rows].ty.clone() else {
            let help = "write rows in front of `∈`, such as `rows[S] {1 2}`; linkages take `⊆`";
            return self.fail(self.wrong_type(rows, "rows", help));
        };
        self.on_same_sets(linkage, rows)?;
        let function = self.functions.iter().find(|function| function.is(Calculus::Lattice))?;
        let call = ExprKind::Call {
            function,
            sets: Vec::new(),
            arguments: vec![rows],
            words: Default::default(),
        };
        let lattice = self.add(call, Type::Linkage(sets), self.program()[rows].span)?;
        self.add(ExprKind::Compare(lattice, Relation::AtMost, linkage), Type::Truth, span)
    }

    /// Succeeds if both have one type, sets included.
    pub(super) fn alike(&mut self, left: ExprId, right: ExprId) -> Option<()> {
        let (a, b) = (&self.program()[left].ty, &self.program()[right].ty);
        if std::mem::discriminant(a) == std::mem::discriminant(b) {
            return self.on_same_sets(left, right);
        }
        let help = match (a, b) {
            (Type::Rows(_), Type::Linkage(_)) | (Type::Linkage(_), Type::Rows(_)) => {
                "turn rows B into a linkage with `lattice(B)` or `space(B)`"
            }
            (Type::Linkage(_), Type::Number) => {
                "the zero linkage is `zero[S]`; `dim(K)` and `det2(K)` are numbers"
            }
            _ => "write the same kind of value on both sides",
        };
        let error = self.wrong_type(right, a.words(), help);
        self.fail(error.label(self.program()[left].span, format!("this is {}", a.words())))
    }

    pub(super) fn on_same_sets(&mut self, left: ExprId, right: ExprId) -> Option<()> {
        let (a, b, table) = (self.sets_of(left), self.sets_of(right), self.table());
        if a == b {
            return Some(());
        }
        let (only_left, only_right) = (SetId::difference(a, b), SetId::difference(b, a));
        let help = match (&only_left[..], &only_right[..]) {
            ([to], [from]) => format!(
                "if {0} stands for {1}, write `[{0} -> {1}]` after the second",
                table[*from], table[*to]
            ),
            ([], extra) | (extra, []) => format!(
                "drop {} with `∘ {}`, or add `⊕ zero[{}]` to the other",
                table.words(extra),
                table.kept(&SetId::shared(a, b)),
                table.names(extra),
            ),
            _ => "move one to the other's sets, with `[P -> Q]` or `as […]`".to_owned(),
        };
        let message = format!("expected the sets {}, found {}", table.words(a), table.words(b));
        self.fail(self.set_mismatch(&message, &help, [right, left]))
    }

    pub(super) fn directed(
        &mut self,
        tail: ast::Expr,
        head: ast::Expr,
        on: Option<Vec<Repeated<Indexed>>>,
        span: Span,
    ) -> Option<ExprId> {
        let (tail, head) = (self.linkage(tail), self.linkage(head));
        let sets = match on {
            Some(names) => {
                let names = self.resolve_all(names)?;
                self.sets_among(names.iter(), tail)?;
                SetId::sorted(self.sets_among(names.iter(), head)?)
            }
            None => SetId::shared(self.sets_of(tail?), self.sets_of(head?)),
        };
        let (tail, head) = (tail?, head?);
        if sets.is_empty() {
            let message = "these linkages share no set, so `->` says nothing";
            let help = "move one to a set of the other with `[P -> Q]`";
            self.warn(self.set_mismatch(message, help, [tail, head]));
        }
        self.add(ExprKind::Directed(tail, head, sets), Type::Truth, span)
    }

    pub(super) fn assume(&mut self, claim: ast::Expr, span: Span) -> Option<StatementKind> {
        let claim = self.expr(claim)?;
        let program = &mut self.scope.program;
        let name = |id: &ExprId| program.name_at(program.resolve(*id));
        match &program[program.resolve(claim)].kind {
            ExprKind::Directed(tail, head, sets) => {
                let ends = name(tail).zip(name(head));
                let direction =
                    ends.map(|(tail, head)| Assumption { tail, head, sets: sets.clone(), span });
                program.assumptions.extend(direction);
            }
            ExprKind::Compare(left, relation, _)
                if program[*left].ty.is_linkage() && *relation != Relation::Unequal => {}
            ExprKind::Call { function, .. } if function.is_inclusion() => {}
            _ => {
                let help = "assume `==`, `⊆`, `⊇` or `->` between linkages, or `is_space`, \
                            `is_lattice`, `is_full` or `is_self_dual`; check other claims with `assert`";
                let error = Diagnostic::error(Code::TypeMismatch, "this cannot be assumed", help);
                let error = error.label(program[claim].span, "expected a claim such as `K ⊆ L`");
                return self.fail(error);
            }
        }
        program.premises.push((claim, usize::MAX));
        Some(StatementKind::Assume(claim))
    }

    /// A concrete claim is true or false already.
    pub(super) fn concrete_premise(&self, claim: ExprId) -> Option<Diagnostic> {
        let claim = Some(&self.program()[claim]).filter(|claim| !claim.is_abstract)?;
        let message = "an assumption is about abstract linkages";
        let help = "declare one with `linkage K[S, P]`, or check this claim with `assert`";
        let error = Diagnostic::error(Code::TypeMismatch, message, help);
        Some(error.label(claim.span, "everything here has a value"))
    }
}
