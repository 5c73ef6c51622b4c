//! From pest's pairs to the syntax tree. The `expect`s here restate the grammar.

use std::sync::LazyLock;

use num_rational::BigRational;
use num_traits::One;
use pest::iterators::Pair;
use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::ast::{
    Constant, Entries, Expr, ExprKind, FileRef, Generator, Infix, Link, Minor, Name, Relation,
    SetList, SetSize, Shape, Statement, StatementKind, Subscript,
};
use super::grammar::Rule;
use super::matrix::{self};
use crate::input::{Cells, Diagnostic, Limits, Span};
use crate::matrix::ratio;

/// The infix operators, loosest first.
static PRECEDENCE: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    let left = |rule| Op::infix(rule, Assoc::Left);
    PrattParser::new()
        .op(left(Rule::matched) | left(Rule::skewed))
        .op(left(Rule::plus) | left(Rule::minus))
        .op(left(Rule::intersect))
        .op(left(Rule::direct_sum))
});

pub(super) struct Lowering<'a> {
    pub cells: Cells<'a>,
    pub errors: Vec<Diagnostic>,
    /// An upper bound on the height of the tallest tree built within the current term.
    height: usize,
}

type Node<'a> = Pair<'a, Rule>;

/// The children that carry meaning.
fn parts(pair: Node<'_>) -> std::iter::Peekable<impl Iterator<Item = Node<'_>>> {
    use Rule::*;
    let punctuation = |rule| {
        matches!(rule, comma | colon | semicolon | define | times | open_round | close_round)
            || matches!(rule, open_square | close_square | open_brace | close_brace)
            || matches!(rule, kw_set | kw_let | kw_linkage | kw_assume | kw_print | kw_assert)
            || matches!(rule, kw_as | kw_on | kw_from | kw_format | kw_line | kw_coboundary)
    };
    pair.into_inner().filter(move |part| !punctuation(part.as_rule())).peekable()
}

fn next<'a>(parts: &mut impl Iterator<Item = Node<'a>>) -> Node<'a> {
    parts.next().expect("the grammar requires another part")
}

fn is(rule: Rule) -> impl Fn(&Node) -> bool {
    move |pair| pair.as_rule() == rule
}

impl<'a> Lowering<'a> {
    pub fn new(cells: Cells<'a>) -> Lowering<'a> {
        Lowering { cells, errors: Vec::new(), height: 0 }
    }

    pub fn statement(&mut self, pair: Node) -> Statement {
        let (rule, span) = (pair.as_rule(), self.span(&pair));
        self.height = 0;
        if rule == Rule::claim {
            return Statement { kind: StatementKind::Print(self.claim(pair)), span };
        }
        let mut parts = parts(pair);
        let kind = match rule {
            Rule::set_statement => {
                let names = std::iter::from_fn(|| parts.next_if(is(Rule::name)));
                let names: Vec<_> = names.map(|name| self.name(&name)).collect();
                match parts.next() {
                    None => StatementKind::Set(names, SetSize::Unknown),
                    Some(list) if list.as_rule() == Rule::columns => {
                        StatementKind::Set(names, SetSize::Columns(self.names(list)))
                    }
                    Some(size) => match self.number(&size) {
                        Some(n) => StatementKind::Set(names, SetSize::Count(n, self.span(&size))),
                        None => StatementKind::Broken { sets: names, values: Vec::new() },
                    },
                }
            }
            Rule::let_statement => {
                StatementKind::Let(self.name(&next(&mut parts)), self.claim(next(&mut parts)))
            }
            Rule::linkage_statement => {
                let (name, sets) = (self.name(&next(&mut parts)), self.set_list(next(&mut parts)));
                let shape = |word: Node| match word.as_rule() {
                    Rule::kw_space => Shape::Space,
                    _ => Shape::Lattice,
                };
                StatementKind::Linkage(name, sets, parts.next().map(shape))
            }
            Rule::assume_statement => StatementKind::Assume(self.claim(next(&mut parts))),
            Rule::print_statement => StatementKind::Print(self.claim(next(&mut parts))),
            _ => StatementKind::Assert(self.claim(next(&mut parts))),
        };
        Statement { kind, span }
    }

    fn claim(&mut self, pair: Node) -> Expr {
        if pair.as_rule() != Rule::claim {
            return Expr { span: self.span(&pair), kind: self.primary(pair) };
        }
        let start = self.cells.source.span_of(pair.as_str());
        let mut parts = parts(pair);
        let negations = std::iter::from_fn(|| parts.next_if(is(Rule::kw_not))).count();
        let mut claim = self.expression(next(&mut parts));
        if let Some(operator) = parts.next() {
            let (left, right) = (Box::new(claim), Box::new(self.expression(next(&mut parts))));
            let on = parts.next();
            let span = left.span.to(on.as_ref().map_or(right.span, |on| self.span(on)));
            let compare = |left, relation, right| ExprKind::Compare(left, relation, right);
            let kind = match operator.as_rule() {
                Rule::arrow => ExprKind::Directed(left, right, on.map(|on| self.names(on))),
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

    fn expression(&mut self, pair: Node) -> Expr {
        let infix = |left: Expr, operator: Node, right: Expr| {
            let operator = match operator.as_rule() {
                Rule::matched => Infix::Link(Link::Matched),
                Rule::skewed => Infix::Link(Link::Skewed),
                Rule::plus => Infix::Plus,
                Rule::minus => Infix::Minus,
                Rule::intersect => Infix::Intersect,
                _ => Infix::DirectSum,
            };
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
        };
        PRECEDENCE.map_primary(|term| self.term(term)).map_infix(infix).parse(pair.into_inner())
    }

    /// Refuses a term whose tree would be too tall to walk, before building it.
    fn term(&mut self, pair: Node) -> Expr {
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

    fn product_and_minors(&mut self, pair: Node) -> Expr {
        let mut parts = parts(pair);
        let mut term = self.factor(&mut parts);
        while parts.peek().is_some_and(|part| part.as_rule() != Rule::minor) {
            let right = self.factor(&mut parts);
            let span = term.span.to(right.span);
            term = Expr { kind: ExprKind::Product(Box::new(term), Box::new(right)), span };
        }
        for minor in parts {
            let span = term.span.to(self.span(&minor));
            let mut parts = self::parts(minor);
            let restricts = next(&mut parts).as_rule() == Rule::restrict;
            let minor = if restricts { Minor::Restrict } else { Minor::Contract };
            let kept = self.names(next(&mut parts));
            term = Expr { kind: ExprKind::Minor(Box::new(term), minor, kept), span };
        }
        term
    }

    fn factor<'p>(
        &mut self,
        parts: &mut std::iter::Peekable<impl Iterator<Item = Node<'p>>>,
    ) -> Expr {
        let sign = parts.next_if(is(Rule::sign));
        let primary = next(parts);
        let mut factor = Expr { span: self.span(&primary), kind: self.primary(primary) };
        let is_postfix = |part: &Node| {
            matches!(part.as_rule(), Rule::dual | Rule::perp | Rule::subscripts | Rule::partition)
        };
        while let Some(postfix) = parts.next_if(is_postfix) {
            let (span, operand) = (factor.span.to(self.span(&postfix)), Box::new(factor));
            let kind = match postfix.as_rule() {
                Rule::dual => ExprKind::Dual(operand),
                Rule::perp => ExprKind::Perp(operand),
                Rule::partition => {
                    ExprKind::Partition(operand, self.set_list(next(&mut self::parts(postfix))))
                }
                _ => {
                    let list: Option<_> = self::parts(postfix).map(|s| self.subscript(s)).collect();
                    list.map_or(ExprKind::Invalid, |list| ExprKind::Subscripts(operand, list))
                }
            };
            factor = Expr { kind, span };
        }
        let Some(sign) = sign else { return factor };
        Expr { span: self.span(&sign).to(factor.span), kind: ExprKind::Negative(Box::new(factor)) }
    }

    fn primary(&mut self, pair: Node) -> ExprKind {
        let rule = pair.as_rule();
        match rule {
            Rule::name | Rule::lone_name => return ExprKind::Name(self.name(&pair)),
            Rule::number => return self.number(&pair).map_or(ExprKind::Invalid, ExprKind::Number),
            _ => {}
        }
        let mut parts = parts(pair);
        let head = next(&mut parts);
        let sets = parts.next_if(is(Rule::set_list)).map(|list| self.set_list(list));
        let required = |sets: Option<SetList>| sets.expect("the grammar requires a list of sets");
        match rule {
            Rule::group => ExprKind::Group(Box::new(self.claim(head))),
            Rule::call => {
                ExprKind::Call(self.name(&head), sets, parts.map(|a| self.claim(a)).collect())
            }
            Rule::composition => {
                let matched = matches!(head.as_str(), "↔" | "<->");
                let link = if matched { Link::Matched } else { Link::Skewed };
                ExprKind::Composition(link, sets, parts.map(|a| self.claim(a)).collect())
            }
            Rule::constant => {
                let all = [Constant::Zero, Constant::Full, Constant::Integers];
                let constant = all.into_iter().find(|constant| constant.word() == head.as_str());
                ExprKind::Constant(constant.expect("the grammar's constants"), required(sets))
            }
            Rule::literal => {
                let kind = Generator::from_word(head.as_str());
                let entries = self.entries(next(&mut parts));
                ExprKind::Literal(kind.expect("the grammar's literals"), required(sets), entries)
            }
            _ => {
                let edge = |edge: Node| {
                    let mut ends = self::parts(edge).filter(is(Rule::word));
                    (self.name(&next(&mut ends)), self.name(&next(&mut ends)))
                };
                let edges = parts.map(edge).collect();
                ExprKind::Coboundary(self.set_list(head), edges)
            }
        }
    }

    fn entries(&mut self, first: Node) -> Entries {
        fn inside<'t>(pair: &Node<'t>) -> &'t str {
            &pair.as_str()[1..pair.as_str().len() - 1]
        }
        if first.as_rule() == Rule::matrix {
            let matrix = matrix::literal(inside(&first), &mut self.cells, &mut self.errors);
            return matrix.map_or(Entries::Invalid, Entries::Written);
        }
        let string = |pair: Node| Name { text: inside(&pair).into(), span: self.span(&pair) };
        let mut parts = parts(first);
        Entries::File(Box::new(FileRef {
            path: string(next(&mut parts)),
            format: parts.next_if(is(Rule::string)).map(string),
            line: parts.next().map(|line| self.name(&line)),
        }))
    }

    fn subscript(&mut self, pair: Node) -> Option<Subscript> {
        let (mut names, mut factor) = (Vec::new(), None);
        for part in pair.into_inner().flatten() {
            let multiplier = match part.as_rule() {
                Rule::sign => -BigRational::one(),
                Rule::scale => self.number(&part)?,
                Rule::set_name => {
                    names.push(self.name(&part));
                    continue;
                }
                _ => continue,
            };
            factor = Some(factor.map_or(multiplier.clone(), |factor| factor * multiplier));
        }
        let mut names = names.into_iter();
        Some(Subscript { set: names.next()?, copy: names.next(), factor })
    }

    fn set_list(&self, pair: Node) -> SetList {
        let signed = |set: Node| {
            let mut parts = parts(set);
            let negative = parts.next_if(is(Rule::sign)).is_some();
            (self.name(&next(&mut parts)), negative)
        };
        SetList { span: self.span(&pair), sets: parts(pair).map(signed).collect() }
    }

    fn number(&mut self, pair: &Node) -> Option<BigRational> {
        let read = self.cells.read(pair.as_str()).map_err(|error| self.errors.push(error));
        read.ok().map(|(numerator, denominator)| ratio(&numerator, &denominator))
    }

    fn names(&self, list: Node) -> Vec<Name> {
        parts(list).map(|name| self.name(&name)).collect()
    }

    fn name(&self, pair: &Node) -> Name {
        Name { text: pair.as_str().into(), span: self.cells.source.span_of(pair.as_str()) }
    }

    /// A rule that ends in an optional part takes in the blanks and comments after it, so the
    /// end is that of its last token.
    fn span(&self, pair: &Node) -> Span {
        let mut last = pair.clone();
        while !matches!(last.as_rule(), Rule::group | Rule::call | Rule::composition) {
            let Some(inner) = last.clone().into_inner().next_back() else { break };
            last = inner;
        }
        let source = self.cells.source;
        source.span_of(pair.as_str()).to(source.span_of(last.as_str()))
    }
}

fn same_level(a: Infix, b: Infix) -> bool {
    use Infix::{Link, Minus, Plus};
    a == b || matches!((a, b), (Link(_), Link(_)) | (Plus | Minus, Plus | Minus))
}
