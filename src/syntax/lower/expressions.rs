//! Claims and expressions.

use std::iter::Peekable;
use std::sync::LazyLock;

use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::{Lowering, Parsed, inside, is, next, parts};
use crate::input::Limits;
use crate::matrix::ratio;
use crate::syntax::ast::{
    Connective, Constant, Edges, Expr, ExprKind, Generator, Images, Indexed, Infix, Layout, Link,
    Minor, Operation, Relation, Vertex,
};
use crate::syntax::grammar::Rule;

/// The infix operators, loosest first.
static PRECEDENCE: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    let left = |rule| Op::infix(rule, Assoc::Left);
    PrattParser::new()
        .op(left(Rule::matched) | left(Rule::skewed))
        .op(left(Rule::plus) | left(Rule::minus))
        .op(left(Rule::intersect))
        .op(left(Rule::direct_sum))
});

impl Lowering<'_> {
    pub(super) fn claim(&mut self, pair: Parsed) -> Expr {
        if !matches!(pair.as_rule(), Rule::claim | Rule::condition) {
            return Expr { span: self.span(&pair), kind: self.primary(pair) };
        }
        let mut parts = parts(pair);
        let first = self.simple_claim(&mut parts);
        if parts.peek().is_none() {
            return first;
        }
        let mut alternatives = vec![vec![first]];
        while let Some(connective) = parts.next() {
            alternatives.extend((connective.as_str() == "or").then(Vec::new));
            let claim = self.simple_claim(&mut parts);
            alternatives.last_mut().expect("there is one alternative").push(claim);
        }
        let conjunctions = alternatives.into_iter().map(|all| connected(Connective::And, all));
        connected(Connective::Or, conjunctions.collect())
    }

    fn simple_claim<'p>(&mut self, parts: &mut Peekable<impl Iterator<Item = Parsed<'p>>>) -> Expr {
        let start =
            parts.peek().map(|first| self.cells.source.span_of(first.as_str())).unwrap_or_default();
        let negations = std::iter::from_fn(|| parts.next_if(is(Rule::kw_not))).count();
        let mut claim = self.expression(next(parts));
        if let Some(operator) = parts.next_if(|part| part.as_rule() != Rule::connective) {
            let (left, right) = (Box::new(claim), Box::new(self.expression(next(parts))));
            let on = parts.next_if(is(Rule::kept));
            let span = left.span.to(on.as_ref().map_or(right.span, |on| self.span(on)));
            let compare = |left, relation, right| ExprKind::Compare(left, relation, right);
            let kind = match operator.as_rule() {
                Rule::arrow => ExprKind::Directed(left, right, on.map(|on| self.kept(on))),
                Rule::member => ExprKind::Member(left, right),
                Rule::equal => compare(left, Relation::Equal, right),
                Rule::unequal => compare(left, Relation::Unequal, right),
                Rule::subset => compare(left, Relation::AtMost, right),
                Rule::superset => compare(left, Relation::AtLeast, right),
                Rule::less => compare(left, Relation::Less, right),
                _ => compare(left, Relation::Greater, right),
            };
            claim = Expr { kind, span };
        }
        // Only the parity matters, but one pair stays so that `not not 3` is still a type error.
        for _ in 0..negations.min(2 + negations % 2) {
            claim = Expr { span: start.to(claim.span), kind: ExprKind::Not(Box::new(claim)) };
        }
        claim
    }

    pub(super) fn expression(&mut self, pair: Parsed) -> Expr {
        PRECEDENCE.map_primary(|term| self.term(term)).map_infix(chained).parse(pair.into_inner())
    }

    /// Refuses a term whose tree would be too tall to walk, before building it.
    pub(super) fn term(&mut self, pair: Parsed) -> Expr {
        let (whole, own) = (pair.clone(), pair.clone().into_inner().len());
        let limits = self.cells.limits;
        let around = std::mem::take(&mut self.height);
        let term = (own <= limits.height()).then(|| self.product_and_minors(pair));
        let height = self.height + own;
        let fits = height <= limits.height();
        self.height = around.max(if fits { height } else { 0 });
        term.filter(|_| fits).unwrap_or_else(|| {
            let span = self.span(&whole);
            let error = Limits::exceeded("the nesting of operators", limits.height(), "depth");
            self.errors.push(error.label(span, "in this expression"));
            Expr { kind: ExprKind::Invalid, span }
        })
    }

    fn product_and_minors(&mut self, pair: Parsed) -> Expr {
        let mut parts = parts(pair);
        let mut term = self.factor(&mut parts);
        while let Some(operator) = parts.next_if(|part| part.as_rule() != Rule::minor) {
            let operation = match operator.as_rule() {
                Rule::times => Operation::Multiply,
                Rule::divide => Operation::Divide,
                _ => Operation::Modulo,
            };
            term = binary(term, operation, self.factor(&mut parts));
        }
        for minor in parts {
            let span = term.span.to(self.span(&minor));
            let mut parts = self::parts(minor);
            let restricts = next(&mut parts).as_rule() == Rule::restrict;
            let minor = if restricts { Minor::Restrict } else { Minor::Contract };
            let kept = self.kept(next(&mut parts));
            term = Expr { kind: ExprKind::Minor(Box::new(term), minor, kept), span };
        }
        term
    }

    fn factor<'p>(&mut self, parts: &mut Peekable<impl Iterator<Item = Parsed<'p>>>) -> Expr {
        let sign = parts.next_if(is(Rule::sign));
        let primary = next(parts);
        let mut factor = Expr { span: self.span(&primary), kind: self.primary(primary) };
        let is_postfix = |part: &Parsed| {
            !matches!(part.as_rule(), Rule::times | Rule::divide | Rule::modulo | Rule::minor)
        };
        while let Some(postfix) = parts.next_if(is_postfix) {
            if postfix.as_rule() == Rule::power {
                factor = binary(factor, Operation::Power, self.exponent(postfix, parts));
                continue;
            }
            let (span, operand) = (factor.span.to(self.span(&postfix)), Box::new(factor));
            let kind = match postfix.as_rule() {
                Rule::dual => ExprKind::Dual(operand),
                Rule::perp => ExprKind::Perp(operand),
                Rule::partition => {
                    ExprKind::Partition(operand, self.set_list(next(&mut self::parts(postfix))))
                }
                _ => ExprKind::Subscripts(operand, self.subscripts(postfix)),
            };
            factor = Expr { kind, span };
        }
        self.signed(sign, factor)
    }

    /// Powers group to the right, so those in `rest` are part of this exponent.
    fn exponent<'p>(
        &mut self,
        power: Parsed<'p>,
        rest: &mut Peekable<impl Iterator<Item = Parsed<'p>>>,
    ) -> Expr {
        let mut parts = parts(power);
        let (sign, atom) = (parts.next_if(is(Rule::sign)), next(&mut parts));
        let mut exponent = Expr { span: self.span(&atom), kind: self.primary(atom) };
        if let Some(power) = rest.next_if(is(Rule::power)) {
            exponent = binary(exponent, Operation::Power, self.exponent(power, rest));
        }
        self.signed(sign, exponent)
    }

    fn signed(&self, sign: Option<Parsed>, value: Expr) -> Expr {
        let Some(sign) = sign else { return value };
        Expr { span: self.span(&sign).to(value.span), kind: ExprKind::Negative(Box::new(value)) }
    }

    fn primary(&mut self, pair: Parsed) -> ExprKind {
        let rule = pair.as_rule();
        match rule {
            Rule::name | Rule::lone_name | Rule::indexed => {
                return ExprKind::Name(self.indexed(pair));
            }
            Rule::number => return self.number(&pair),
            Rule::string => return ExprKind::Text(inside(&pair).into()),
            Rule::list => return ExprKind::List(self.repeated(parts(pair), Self::claim)),
            Rule::coboundary => return self.coboundary(pair),
            Rule::boundary => return self.boundary(pair),
            _ => {}
        }
        let mut parts = parts(pair);
        let head = next(&mut parts);
        let sets = parts.next_if(is(Rule::set_list)).map(|list| self.set_list(list));
        const LISTED: &str = "the grammar requires a list of sets";
        match rule {
            Rule::group => ExprKind::Group(Box::new(self.claim(head))),
            Rule::call => {
                let arguments = self.repeated(parts, Self::claim);
                ExprKind::Call(self.name(&head), sets.map(Box::new), arguments)
            }
            Rule::composition => {
                let operands = self.repeated(parts, Self::claim);
                ExprKind::Gathered(infix(&head), sets.map(Box::new), operands)
            }
            Rule::constant => {
                let all = [Constant::Zero, Constant::Full, Constant::Integers];
                let constant = all.into_iter().find(|constant| constant.word() == head.as_str());
                ExprKind::Constant(constant.expect("the grammar's constants"), sets.expect(LISTED))
            }
            Rule::literal => {
                let kind = match head.as_str() {
                    "lattice" => Generator::Lattice,
                    "space" => Generator::Space,
                    _ => Generator::Rows,
                };
                ExprKind::Literal(kind, sets.expect(LISTED), Box::new(self.table(next(&mut parts))))
            }
            _ => {
                let sides = self.subscripts(next(&mut parts));
                let images = match parts.next() {
                    None => return ExprKind::Subscripts(self.named(head), sides),
                    Some(rows) if rows.as_rule() == Rule::group => {
                        Images::Rows(Box::new(self.claim(rows)))
                    }
                    Some(table) => Images::Table(Box::new(self.table(table))),
                };
                ExprKind::Map(sides, images)
            }
        }
    }

    fn named(&mut self, word: Parsed) -> Box<Expr> {
        Box::new(Expr { span: self.span(&word), kind: ExprKind::Name(self.indexed(word)) })
    }

    fn coboundary(&mut self, pair: Parsed) -> ExprKind {
        let mut parts = parts(pair);
        let sets = self.set_list(next(&mut parts));
        let file = parts.next_if(is(Rule::file)).map(|file| self.file(file, false));
        let written = self.repeated(parts, |this, edge| {
            let mut ends = edge.into_inner().filter(|part| part.as_rule() != Rule::arrow);
            [(); 2].map(|()| this.vertex(next(&mut ends)))
        });
        ExprKind::Coboundary(sets, Edges { file, written })
    }

    fn vertex(&mut self, pair: Parsed) -> Vertex {
        match pair.as_rule() {
            Rule::group => Vertex::Number(Box::new(self.claim(pair))),
            Rule::label => Vertex::Name(Indexed { name: self.string(&pair), rest: None }),
            _ => Vertex::Name(self.indexed(pair)),
        }
    }

    fn boundary(&mut self, pair: Parsed) -> ExprKind {
        let mut parts = parts(pair);
        let (word, sides) = (next(&mut parts), self.subscripts(next(&mut parts)));
        let Some(facets) = parts.next() else {
            return ExprKind::Subscripts(self.named(word), sides);
        };
        let facets = Box::new(self.entries(self.span(&facets), facets, Layout::Rows, false));
        let degree = parts.next().map(|degree| {
            let mut sum = PRECEDENCE.map_primary(|term| self.claim(term)).map_infix(chained);
            Box::new(sum.parse(degree.into_inner()))
        });
        ExprKind::Boundary(sides, facets, degree)
    }

    fn number(&mut self, pair: &Parsed) -> ExprKind {
        let read = self.cells.read(pair.as_str()).map_err(|error| self.errors.push(error));
        read.map_or(ExprKind::Invalid, |(n, d)| ExprKind::Number(ratio(&n, &d)))
    }
}

/// By its text, since the operator in front of `(K, L, M)` is one token with no rule inside.
fn infix(operator: &Parsed) -> Infix {
    match operator.as_str() {
        "↔" | "<->" => Infix::Link(Link::Matched),
        "⇌" | "<=>" => Infix::Link(Link::Skewed),
        "+" => Infix::Plus,
        "-" | "−" => Infix::Minus,
        "∩" | "&" => Infix::Intersect,
        _ => Infix::DirectSum,
    }
}

/// Joins `right` to the run of operators that `left` is, or else starts one.
fn chained(left: Expr, operator: Parsed, right: Expr) -> Expr {
    let operator = infix(&operator);
    let span = left.span.to(right.span);
    let (mut operands, mut operators) = match left.kind {
        ExprKind::Chain(operands, operators) if same_level(operators[0], operator) => {
            (operands, operators)
        }
        _ => (vec![left], Vec::new()),
    };
    operands.push(right);
    operators.push(operator);
    Expr { kind: ExprKind::Chain(operands, operators), span }
}

fn binary(left: Expr, operation: Operation, right: Expr) -> Expr {
    let span = left.span.to(right.span);
    Expr { kind: ExprKind::Binary(Box::new(left), operation, Box::new(right)), span }
}

/// There is one claim or more.
fn connected(connective: Connective, mut claims: Vec<Expr>) -> Expr {
    match &claims[..] {
        [first, .., last] => {
            Expr { span: first.span.to(last.span), kind: ExprKind::Connected(connective, claims) }
        }
        _ => claims.remove(0),
    }
}

fn same_level(a: Infix, b: Infix) -> bool {
    use Infix::{Link, Minus, Plus};
    a == b || matches!((a, b), (Link(_), Link(_)) | (Plus | Minus, Plus | Minus))
}
