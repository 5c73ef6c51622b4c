//! The facets of a simplicial complex: one on each line, or a bracketed list of lists.

use super::reader::{Parsed, Reader, is_comment};
use super::request::Request;
use crate::input::{Diagnostic, Limits, Source, excerpt, is_blank, prefix};
use crate::progress::checkpoint;

const SHAPES: &str =
    "give a facet's vertices on each line, or one list such as `[[1, 2, 3], [3, 4]]`";

/// The facets, and the warnings.
pub(crate) fn read(
    source: &Source,
    request: &Request,
    limits: &Limits,
) -> Parsed<(Vec<Vec<i64>>, Vec<Diagnostic>)> {
    let mut reader = Reader::open(source, request, limits)?;
    reader.refuse_line()?;
    let start = reader.lines().next().unwrap_or(reader.end());
    if request.format.is_some() && !request.names(&["plain", "csv", "tsv"])
        || !request.columns.is_empty()
    {
        return Err(reader.fault(
            start,
            "a list of facets has no other format, and no columns",
            SHAPES,
        ));
    }
    let mut tokens = reader.lines().flat_map(tokens);
    // GAP and the Library of Triangulations write `facets:=` in front.
    if let [name, "="] = tokens.clone().take(2).collect::<Vec<_>>()[..]
        && name.starts_with(char::is_alphabetic)
    {
        tokens.nth(1);
    }
    let facets = match tokens.clone().next() {
        Some("[" | "{" | "(") => bracketed(&mut reader, tokens.filter(|token| *token != "\n"))?,
        _ => by_lines(&mut reader, tokens)?,
    };
    if facets.iter().all(Vec::is_empty) {
        return Err(reader.fault(start, "there is no facet in the file", SHAPES));
    }
    let is_counted =
        |facet: &Vec<i64>| facet.first().is_some_and(|&count| count == facet.len() as i64 - 1);
    let is_alone = facets[0].len() == 1 && facets[1..].iter().all(|facet| facet.len() > 1);
    if request.format.is_none() && facets.len() > 2 && (is_alone || facets.iter().all(is_counted)) {
        let problem = "the first number is read as a vertex, but could be a count";
        reader.warn(
            start,
            problem,
            "remove counts; for a vertex, add `format \"plain\"` after the file's name",
        );
    }
    Ok((facets, reader.warnings))
}

/// The words and marks of a line, and then a line break.
fn tokens(mut rest: &str) -> impl Iterator<Item = &str> + Clone {
    let is_mark = |c: char| "[]{}(),;=".contains(c);
    let own = std::iter::from_fn(move || {
        rest = rest.trim_start_matches(is_blank);
        rest = rest.strip_prefix(":=").map_or(rest, |_| &rest[1..]);
        let first = rest.chars().next().filter(|_| !is_comment(rest))?;
        let length =
            prefix(rest, |c| !is_blank(c) && !is_mark(c) && c != ':').max(first.len_utf8());
        let token;
        (token, rest) = rest.split_at(length);
        Some(token)
    });
    own.chain(["\n"])
}

fn vertex(reader: &mut Reader, word: &str) -> Parsed<i64> {
    checkpoint();
    reader.spend(1, reader.source.span_of(word))?;
    word.parse().map_err(|_| {
        let problem =
            format!("expected a vertex, which is a whole number, found `{}`", excerpt(word, 30));
        reader.fault(word, &problem, &format!("{SHAPES}; start a title with `# `"))
    })
}

/// A spreadsheet pads the shorter lines with empty cells.
fn by_lines<'a>(
    reader: &mut Reader,
    tokens: impl Iterator<Item = &'a str>,
) -> Parsed<Vec<Vec<i64>>> {
    let (mut facets, mut facet, mut separator) = (Vec::new(), Vec::new(), None);
    let mut has_blank = false;
    for token in tokens {
        match token {
            "\n" => {
                facets.extend(Some(std::mem::take(&mut facet)).filter(|facet| !facet.is_empty()));
                (separator, has_blank) = (None, false);
            }
            "," | ";" => separator = Some(token),
            _ => {
                has_blank |= separator.is_none() && !facet.is_empty();
                if let Some(mark) = separator.take().filter(|_| has_blank) {
                    return Err(reader.fault(
                        mark,
                        "this could separate vertices or facets",
                        SHAPES,
                    ));
                }
                facet.push(vertex(reader, token)?);
            }
        }
    }
    Ok(facets)
}

/// Lists one after another, within one more pair of brackets or none.
fn bracketed<'a>(
    reader: &mut Reader,
    tokens: impl Iterator<Item = &'a str> + Clone,
) -> Parsed<Vec<Vec<i64>>> {
    let closer = |open: &str| {
        "[]{}()".find(open).filter(|at| at % 2 == 0).map(|at| &"[]{}()"[at + 1..at + 2])
    };
    let is_nested = tokens.clone().nth(1).and_then(closer).is_some();
    let (mut facets, mut open, mut is_over) = (Vec::<Vec<i64>>::new(), Vec::new(), false);
    let inner = 1 + usize::from(is_nested);
    for token in tokens {
        match closer(token) {
            _ if token == ";" && open.is_empty() => is_over = true,
            Some(close) if open.len() < inner && !is_over => {
                open.push(close);
                facets.extend((open.len() == inner).then(Vec::new));
            }
            _ if open.last() == Some(&token) => {
                open.pop();
                is_over = is_nested && open.is_empty();
            }
            _ if token == "," && !is_over => {}
            _ if open.len() == inner => {
                facets.last_mut().expect("a list is open").push(vertex(reader, token)?)
            }
            _ => {
                let problem =
                    format!("expected one list of facets, found `{}`", excerpt(token, 30));
                return Err(reader.fault(token, &problem, SHAPES));
            }
        }
    }
    if open.is_empty() {
        return Ok(facets);
    }
    Err(reader.fault(
        reader.end(),
        "the list is never closed",
        "close every bracket; the file may have been cut short",
    ))
}
