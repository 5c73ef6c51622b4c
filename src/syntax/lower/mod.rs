//! From pest's pairs to the syntax tree: statements, names and families. The `expect`s in this
//! folder restate the grammar.

mod expressions;
mod sets;
mod tables;

use std::iter::Peekable;

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::{Pair, Pairs};

use super::ast::{
    Clause, Family, Gram, Indexed, Name, Repeated, SetSize, Shape, Statement, StatementKind,
};
use super::errors::Failure;
use super::grammar::{Grammar, Rule};
use super::tokens::{Kind, scan};
use crate::input::{Cells, Diagnostic, Limits, Span};

pub(super) struct Lowering<'a> {
    cells: Cells<'a>,
    pub errors: Vec<Diagnostic>,
    /// An upper bound on the height of the tallest tree built within the current term.
    height: usize,
}

type Parsed<'a> = Pair<'a, Rule>;

/// The children that carry meaning.
fn parts(pair: Parsed<'_>) -> Peekable<impl Iterator<Item = Parsed<'_>>> {
    use Rule::*;
    let punctuation = |rule| {
        matches!(rule, comma | colon | semicolon | define | caret | dots | open_round | close_round)
            || matches!(rule, open_square | open_list | close_square | open_brace | close_brace)
            || matches!(rule, kw_set | kw_let | kw_linkage | kw_assume | kw_print | kw_assert)
            || matches!(rule, kw_as | kw_on | kw_from | kw_format | kw_line | kw_coboundary)
            || matches!(rule, kw_use | kw_gram | kw_for | kw_in | kw_if)
            || matches!(rule, kw_columns | kw_with | kw_degree)
    };
    pair.into_inner().filter(move |part| !punctuation(part.as_rule())).peekable()
}

fn next<'a>(parts: &mut impl Iterator<Item = Parsed<'a>>) -> Parsed<'a> {
    parts.next().expect("the grammar requires another part")
}

fn is(rule: Rule) -> impl Fn(&Parsed) -> bool {
    move |pair| pair.as_rule() == rule
}

/// Most lists have one item, where a vector makes room for four; and a program may have millions.
fn fitted<T>(mut items: Vec<T>) -> Vec<T> {
    items.shrink_to_fit();
    items
}

/// A token's text without its quotes or braces.
fn inside<'t>(pair: &Parsed<'t>) -> &'t str {
    &pair.as_str()[1..pair.as_str().len() - 1]
}

impl<'a> Lowering<'a> {
    pub fn new(cells: Cells<'a>) -> Lowering<'a> {
        Lowering { cells, errors: Vec::new(), height: 0 }
    }

    /// Parses `text`, a slice of the source, or else records the error.
    pub fn parse<'t>(&mut self, rule: Rule, text: &'t str) -> Option<Pairs<'t, Rule>> {
        let error = match Grammar::parse(rule, text) {
            Ok(pairs) => return Some(pairs),
            Err(error) => error,
        };
        let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
        let expected = match error.variant {
            ErrorVariant::ParsingError { positives, .. } => positives,
            ErrorVariant::CustomError { .. } => Vec::new(),
        };
        self.errors.push(Failure::new(self.cells.source, text, offset, expected).diagnostic());
        None
    }

    pub fn statement(&mut self, mut pairs: Pairs<Rule>) -> Statement {
        self.height = 0;
        let pair = next(&mut pairs);
        let own = self.span(&pair);
        let item = self.statement_kind(pair);
        let family = pairs.find(is(Rule::family)).map(|family| self.family(family, own));
        let span = family.as_ref().map_or(own, |family| family.span);
        Statement { kind: Repeated { item, family }, span }
    }

    fn statement_kind(&mut self, pair: Parsed) -> StatementKind {
        let rule = pair.as_rule();
        if rule == Rule::claim {
            return StatementKind::Print(self.claim(pair));
        }
        let mut parts = parts(pair);
        match rule {
            Rule::set_statement => {
                let is_name = |part: &Parsed| matches!(part.as_rule(), Rule::name | Rule::indexed);
                let names = std::iter::from_fn(|| parts.next_if(is_name));
                let names = fitted(names.map(|name| self.indexed(name)).collect());
                let size = match parts.next_if(|part| part.as_rule() != Rule::gram) {
                    None => SetSize::Unknown,
                    Some(list) if list.as_rule() == Rule::columns => {
                        SetSize::Columns(self::parts(list).map(|word| self.name(&word)).collect())
                    }
                    Some(count) => SetSize::Count(self.expression(count)),
                };
                let gram = parts.next().map(|gram| match next(&mut self::parts(gram)) {
                    table if table.as_rule() == Rule::table => Gram::Matrix(self.table(table)),
                    factor => Gram::Scalar(self.expression(factor)),
                });
                StatementKind::Set(names, size, gram.map(Box::new))
            }
            Rule::let_statement => {
                StatementKind::Let(self.indexed(next(&mut parts)), self.claim(next(&mut parts)))
            }
            Rule::linkage_statement => {
                let (name, sets) =
                    (self.indexed(next(&mut parts)), self.set_list(next(&mut parts)));
                let shape = |word: Parsed| match word.as_rule() {
                    Rule::kw_space => Shape::Space,
                    _ => Shape::Lattice,
                };
                StatementKind::Linkage(name, sets, parts.next().map(shape))
            }
            Rule::use_statement => StatementKind::Use(self.string(&next(&mut parts))),
            Rule::assume_statement => StatementKind::Assume(self.claim(next(&mut parts))),
            Rule::print_statement => StatementKind::Print(self.claim(next(&mut parts))),
            _ => StatementKind::Assert(self.claim(next(&mut parts))),
        }
    }

    /// The items among `parts`, each with the family that follows it, if one does.
    fn repeated<'p, T>(
        &mut self,
        mut parts: Peekable<impl Iterator<Item = Parsed<'p>>>,
        mut lower: impl FnMut(&mut Self, Parsed<'p>) -> T,
    ) -> Vec<Repeated<T>> {
        let mut items = Vec::new();
        while let Some(part) = parts.next() {
            let family = parts.next_if(is(Rule::family));
            let family = family.map(|family| self.family(family, self.span(&part)));
            items.push(Repeated { item: lower(self, part), family });
        }
        fitted(items)
    }

    /// The family that repeats the text at `item`.
    fn family(&mut self, pair: Parsed, item: Span) -> Box<Family> {
        let (span, depth) = (item.to(self.span(&pair)), self.cells.limits.depth);
        let text = self.cells.source.slice(item);
        let words = scan(text).filter(|token| matches!(token.kind, Kind::Word | Kind::Number));
        // Indices and matrices are single tokens, but take time by their length.
        let weight = words.count().max(text.len() / 16).max(1);
        let clause = |clause: Parsed| {
            if clause.as_rule() == Rule::condition {
                return Clause::If(self.claim(clause));
            }
            let mut parts = parts(clause);
            let variable = self.name(&next(&mut parts));
            let first = self.expression(next(&mut parts));
            match parts.next() {
                Some(last) => Clause::For(variable, [first, self.expression(last)]),
                None => Clause::Each(variable, first),
            }
        };
        let mut clauses: Vec<_> = parts(pair).map(clause).collect();
        if clauses.len() > depth {
            let error = Limits::exceeded("the nesting of clauses", depth, "depth");
            self.errors.push(error.label(span, "in this family"));
            clauses.truncate(depth);
        }
        Box::new(Family { clauses, span, weight })
    }

    fn indexed(&mut self, pair: Parsed) -> Indexed {
        let whole = self.name(&pair);
        if pair.as_rule() != Rule::indexed {
            return Indexed { name: whole, rest: None };
        }
        let mut parts = parts(pair);
        let name = Name { text: next(&mut parts).as_str().into(), ..whole };
        let indices = self::parts(next(&mut parts)).map(|index| self.expression(index)).collect();
        let suffix = parts.next().map_or("", |suffix| suffix.as_str());
        Indexed { name, rest: Some(Box::new((indices, suffix.into()))) }
    }

    fn name(&self, pair: &Parsed) -> Name {
        Name { text: pair.as_str().into(), span: self.cells.source.span_of(pair.as_str()) }
    }

    fn string(&self, pair: &Parsed) -> Name {
        Name { text: inside(pair).into(), span: self.span(pair) }
    }

    /// A rule that ends in an optional part takes in the blanks and comments after it, so the
    /// end is that of its last token.
    fn span(&self, pair: &Parsed) -> Span {
        let mut last = pair.clone();
        while !matches!(last.as_rule(), Rule::group | Rule::call | Rule::composition | Rule::list) {
            let Some(inner) = last.clone().into_inner().next_back() else { break };
            last = inner;
        }
        let source = self.cells.source;
        source.span_of(pair.as_str()).to(source.span_of(last.as_str()))
    }
}
