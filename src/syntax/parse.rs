//! Cuts a source into statements and parses each on its own.

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};

use super::ast::{Name, Statement, StatementKind};
use super::lower::Lowering;
use super::matrix::Cells;
use super::tokens::{Kind, Token, scan};
use super::{Code, Diagnostic, KEYWORDS, Limits, Source, slips};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/lk.pest"]
pub(super) struct Grammar;

/// Past this many errors the file is hardly a program, and more would only bury the first.
const MOST_ERRORS: usize = 100;

/// The statements of a program, and its syntax errors.
pub(crate) fn parse(source: &Source, limits: &Limits) -> (Vec<Statement>, Vec<Diagnostic>) {
    parse_from(Rule::statement, source, limits)
}

/// Like [`parse`], but an expression at the start stands for a `print`.
pub(crate) fn parse_entry(source: &Source, limits: &Limits) -> (Vec<Statement>, Vec<Diagnostic>) {
    parse_from(Rule::bare, source, limits)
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
        let has_keyword = scan(text).next().is_some_and(|first| is_keyword(&first));
        let rule = if has_keyword { Rule::statement } else { opening };
        parse_statement(rule, text, source, &mut lowering, &mut statements);
        let errors = &lowering.errors;
        if errors.len() >= MOST_ERRORS || errors.last().is_some_and(|e| e.code == Code::Limit) {
            break;
        }
    }
    (statements, lowering.errors)
}

fn parse_statement(
    rule: Rule,
    text: &str,
    source: &Source,
    lowering: &mut Lowering,
    statements: &mut Vec<Statement>,
) {
    let error = match Grammar::parse(rule, text) {
        Ok(mut pairs) => return statements.extend(pairs.next().map(|p| lowering.statement(p))),
        Err(error) => error,
    };
    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
    let expected = match error.variant {
        ErrorVariant::ParsingError { positives, .. } => positives,
        ErrorVariant::CustomError { .. } => Vec::new(),
    };
    let failure = slips::Failure::new(source, text, offset, expected);
    lowering.errors.push(failure.diagnostic());
    // What comes before a statement that lacks its keyword is sound, and is still checked.
    let (sound, broken) = text.split_at(if failure.starts_statement() { offset } else { 0 });
    if let Ok(mut pairs) = Grammar::parse(rule, sound) {
        statements.extend(pairs.next().map(|pair| lowering.statement(pair)));
    }
    statements
        .push(Statement { kind: names_defined(broken, source), span: source.span_of(broken) });
}

fn is_keyword(token: &Token) -> bool {
    token.kind == Kind::Word && KEYWORDS.contains(&token.text)
}

/// Each statement runs from its keyword to the last token before the next keyword.
fn split<'a>(source: &'a Source, limits: &Limits) -> Result<Vec<&'a str>, Diagnostic> {
    let mut ranges: Vec<(usize, usize)> = Vec::new();
    let (mut depth, mut previous) = (0usize, "");
    for (count, token) in scan(&source.text).filter(|t| t.kind != Kind::Comment).enumerate() {
        // In `let print = …` the second keyword is a misused name, not a statement.
        let misused = token.breaks == 0 && matches!(previous, "let" | "set" | "linkage" | ",");
        match ranges.last_mut() {
            Some((_, end)) if misused || !is_keyword(&token) => *end = token.end(),
            None if token.text == ";" => {}
            _ => {
                ranges.push((token.start, token.end()));
                depth = 0;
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
        if depth > limits.depth {
            return exceeded("the nesting of brackets", limits.depth, "depth");
        }
        if count >= limits.tokens {
            return exceeded("the number of words and symbols", limits.tokens, "tokens");
        }
        previous = token.text;
    }
    Ok(ranges.into_iter().map(|(start, end)| &source.text[start..end]).collect())
}

/// The names that a malformed statement was probably meant to define.
fn names_defined(text: &str, source: &Source) -> StatementKind {
    let tokens: Vec<_> = scan(text).filter(|token| token.kind != Kind::Comment).collect();
    let name = |token: &Token| Name { text: token.text.into(), span: source.span_of(token.text) };
    let (mut sets, mut values) = (Vec::new(), Vec::new());
    let line_starts = (0..tokens.len()).filter(|&i| i == 0 || tokens[i].breaks > 0);
    for line in line_starts.map(|i| &tokens[i..]) {
        let words = |range: &[Token]| -> Vec<Name> {
            range.iter().filter(|token| token.kind == Kind::Word).map(name).collect()
        };
        let first_line = 1 + line[1..].iter().take_while(|token| token.breaks == 0).count();
        match (slips::keyword_like(line[0].text), line.get(1).map(|token| token.text)) {
            (_, Some("=" | ":")) => {
                sets.extend(words(&line[..1]));
                values.extend(words(&line[..1]));
            }
            (Some("set"), _) => sets.extend(words(&line[1..first_line])),
            (Some("let" | "linkage"), Some(_)) => values.extend(words(&line[1..2])),
            _ => {}
        }
    }
    StatementKind::Broken { sets, values }
}

/// Whether a REPL entry goes on: a bracket is open, or the last token needs something after it.
pub(crate) fn is_unfinished(text: &str) -> bool {
    const NEEDS_MORE: [&str; 4] = ["restrict", "contract", "from", "not"];
    let (mut depth, mut last) = (0isize, None);
    for token in scan(text).filter(|token| token.kind != Kind::Comment) {
        depth += isize::from(token.kind == Kind::Open) - isize::from(token.kind == Kind::Close);
        last = Some(token);
    }
    depth > 0
        || last.is_some_and(|token| match token.kind {
            Kind::Symbol => "↔ ⇌ <-> <=> ++ ⊕ ∩ & ∘ × * == , ⊆ ⊇ ≠ → != >=".contains(token.text),
            _ => NEEDS_MORE.contains(&token.text),
        })
}
