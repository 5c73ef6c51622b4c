//! Cuts a source into statements and parses each on its own.

use rayon::prelude::*;

use super::ast::{Name, Statement, StatementKind};
use super::errors;
use super::grammar::Rule;
use super::lower::Lowering;
use super::spelling::OPERATOR_WORDS;
use super::tokens::{Kind, Token, scan};
use crate::input::{Cells, Code, Diagnostic, Limits, Source};
use crate::progress::in_pool;

/// Past this many errors the file is hardly a program, and more would only bury the first.
const MOST_ERRORS: usize = 100;

/// The statements of a program, and its syntax errors.
pub(crate) fn parse(source: &Source, limits: &Limits) -> (Vec<Statement>, Vec<Diagnostic>) {
    match parse_in_parallel(source, limits) {
        Some(statements) => (statements, Vec::new()),
        None => parse_from(Rule::statement, source, limits),
    }
}

/// Like [`parse`], but an expression at the start stands for a `print`.
pub(crate) fn parse_entry(source: &Source, limits: &Limits) -> (Vec<Statement>, Vec<Diagnostic>) {
    parse_from(Rule::bare, source, limits)
}

/// A long, shallow program with no errors, on all threads. Anything else gives `None`, so that
/// errors and limits never depend on the threads, and their small stacks are enough.
fn parse_in_parallel(source: &Source, limits: &Limits) -> Option<Vec<Statement>> {
    const BATCHES: usize = 64;
    const FEWEST_LINES: usize = 500;
    source.text.match_indices('\n').nth(FEWEST_LINES)?;
    let share = Limits { depth: limits.depth.min(16), cells: limits.cells / BATCHES, ..*limits };
    let texts = split(source, &share).ok()?;
    let batch = |texts: &[&str]| {
        let mut lowering = Lowering::new(Cells::new(source, &share));
        let mut statements = Vec::with_capacity(texts.len());
        for text in texts {
            let statement = parse_statement(Rule::statement, text, source, &mut lowering);
            statements.push(lowering.errors.is_empty().then_some(statement)?);
        }
        Some(statements)
    };
    // The longest statement tends to be the last, so it is started first.
    let batches = texts.par_rchunks(texts.len().div_ceil(BATCHES).max(1)).with_max_len(1);
    let mut statements = Vec::with_capacity(texts.len());
    statements.extend(
        in_pool(|| batches.map(batch).collect::<Option<Vec<_>>>())?.into_iter().rev().flatten(),
    );
    Some(statements)
}

fn parse_from(
    opening: Rule,
    source: &Source,
    limits: &Limits,
) -> (Vec<Statement>, Vec<Diagnostic>) {
    let texts = match split(source, limits) {
        Ok(texts) => texts,
        Err(limit) => return (Vec::new(), vec![limit]),
    };
    let mut lowering = Lowering::new(Cells::new(source, limits));
    let mut statements = Vec::new();
    for text in texts {
        let has_keyword = scan(text).next().is_some_and(|first| first.kind == Kind::Keyword);
        let rule = if has_keyword { Rule::statement } else { opening };
        statements.push(parse_statement(rule, text, source, &mut lowering));
        let errors = &lowering.errors;
        if errors.len() >= MOST_ERRORS || errors.last().is_some_and(|e| e.code == Code::Limit) {
            break;
        }
    }
    (statements, lowering.errors)
}

fn parse_statement(rule: Rule, text: &str, source: &Source, lowering: &mut Lowering) -> Statement {
    let parsed = lowering.parse(rule, text).map(|pairs| lowering.statement(pairs));
    let broken =
        || Statement { kind: names_defined(text, source).into(), span: source.span_of(text) };
    parsed.unwrap_or_else(broken)
}

/// Whether `token` starts a statement, where `first` started the last one. One that lacks its
/// keyword is found too, where no correct program has a break: after `;`, or between two operands
/// on different lines.
fn starts_statement(first: &str, previous: &Token, token: &Token, depth: usize) -> bool {
    if token.kind == Kind::Keyword {
        // In `let print = …` the second keyword is a misused name.
        return token.breaks > 0 || !matches!(previous.text, "let" | "set" | "linkage" | ",");
    }
    let is_operand = |token: &Token| match token.text {
        "not" => false,
        "gram" if first == "set" => false,
        text => matches!(token.kind, Kind::Word | Kind::Number) && !OPERATOR_WORDS.contains(&text),
    };
    let ends_operand = || {
        is_operand(previous)
            || matches!(previous.kind, Kind::Close | Kind::Block | Kind::String)
            || matches!(previous.text, "ᵈ" | "⊥" | "⟂" | "transposed")
    };
    let after_semicolon = previous.text == ";" && token.text != ";";
    depth == 0 && (after_semicolon || (token.breaks > 0 && ends_operand() && is_operand(token)))
}

/// The text of each statement, without the comments around it.
fn split<'a>(source: &'a Source, limits: &Limits) -> Result<Vec<&'a str>, Diagnostic> {
    let mut ranges: Vec<(usize, usize)> = Vec::new();
    let (mut depth, mut first, mut previous) = (0usize, "", None);
    let tokens = scan(&source.text).filter(|token| token.kind != Kind::Comment);
    for (count, token) in tokens.skip_while(|token| token.text == ";").enumerate() {
        match ranges.last_mut().zip(previous) {
            Some(((_, end), previous)) if !starts_statement(first, &previous, &token, depth) => {
                *end = token.end()
            }
            _ => {
                ranges.push((token.start, token.end()));
                (depth, first) = (0, token.text);
            }
        }
        match token.kind {
            Kind::Open => depth += 1,
            Kind::Close => depth = depth.saturating_sub(1),
            _ => {}
        }
        let exceeded = |subject, limit, flag| {
            let error = Limits::exceeded(subject, limit, flag);
            Err(error.label(source.span_of(token.text), "the limit is reached here"))
        };
        if depth + token.nesting() > limits.depth {
            return exceeded("the nesting of brackets", limits.depth, "depth");
        }
        if count >= limits.tokens {
            return exceeded("the number of words and symbols", limits.tokens, "tokens");
        }
        previous = Some(token);
    }
    Ok(ranges.into_iter().map(|(start, end)| &source.text[start..end]).collect())
}

/// The names that a malformed statement was probably meant to define.
fn names_defined(text: &str, source: &Source) -> StatementKind {
    let head = scan(text).take_while(|token| !matches!(token.text, "=" | "[" | ":"));
    let name = |token: Token| Name { text: token.text.into(), span: source.span_of(token.text) };
    let words: Vec<_> =
        head.filter(|token| matches!(token.kind, Kind::Word | Kind::Keyword)).map(name).collect();
    let is_assignment = scan(text).nth(1).is_some_and(|token| matches!(token.text, "=" | ":"));
    let (sets, values) = match words.first().and_then(|first| errors::keyword_like(&first.text)) {
        _ if is_assignment => (words.clone(), words),
        Some("set") => (words[1..].to_vec(), Vec::new()),
        Some("let" | "linkage") => (Vec::new(), words[1..].to_vec()),
        _ => Default::default(),
    };
    StatementKind::Broken { sets, values }
}

/// Whether a REPL entry goes on: a bracket is open, or the last token needs something after it.
pub(crate) fn is_unfinished(text: &str) -> bool {
    const NEEDS_MORE: &str = "↔ ⇌ <-> <=> ++ ⊕ ∩ & ∘ restrict × contract + - − * / ^ .. , \
                              = == ≠ != ∈ ⊆ ⊇ < > ≤ ≥ <= >= → -> from not";
    let (mut depth, mut last) = (0isize, None);
    for token in scan(text).filter(|token| token.kind != Kind::Comment) {
        depth += isize::from(token.kind == Kind::Open) - isize::from(token.kind == Kind::Close);
        last = Some(token);
    }
    depth > 0 || last.is_some_and(|last| NEEDS_MORE.split(' ').any(|text| text == last.text))
}
