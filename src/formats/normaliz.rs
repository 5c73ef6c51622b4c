//! Normaliz's input: `amb_space d`, then a keyword that says what a matrix means, and the matrix.

use super::brackets;
use super::entries::{Order, listed};
use super::reader::{Parsed, Reader, as_natural, is_comment};
use crate::input::{RawMatrix, excerpt, is_blank, line_length, prefix};

/// The types whose rows are vectors of the ambient space, and generate something.
const GENERATORS: [&str; 8] = [
    "cone",
    "lattice",
    "cone_and_lattice",
    "subspace",
    "monoid",
    "normalization",
    "integral_closure",
    "rational_lattice",
];

/// The words outside `/* … */` and the comment lines at the top.
fn tokens(text: &str) -> impl Iterator<Item = &str> + Clone {
    let mut rest = text.trim_start_matches(is_blank);
    while is_comment(rest) {
        rest = rest[line_length(rest)..].trim_start_matches(is_blank);
    }
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(is_blank);
        while let Some((_, after)) = rest.strip_prefix("/*").and_then(|it| it.split_once("*/")) {
            rest = after.trim_start_matches(is_blank);
        }
        // A comment that never closes is one token, and so an error.
        let is_open = rest.starts_with("/*");
        let (token, after) = rest.split_at(prefix(rest, |c| is_open || !is_blank(c)));
        rest = after;
        Some(token).filter(|token| !token.is_empty())
    })
}

pub(super) fn opens(text: &str) -> bool {
    tokens(text).next() == Some("amb_space")
}

/// A computation goal, such as `HilbertBasis`, says nothing about the matrix.
fn is_goal(token: &&str) -> bool {
    token.starts_with(|c: char| c.is_ascii_uppercase())
}

pub(super) fn read(reader: &mut Reader) -> Parsed<RawMatrix> {
    let (text, end) = (reader.text(), reader.end());
    let mut tokens = tokens(text).filter(|token| !is_goal(token));
    let mut next = || tokens.next().unwrap_or(end);
    let (start, dimension, kind) = (next(), next(), next());
    if start != "amb_space" {
        return Err(reader.fault(start, "this is no Normaliz input", "start with `amb_space`"));
    }
    let generates = GENERATORS.contains(&kind);
    if !generates && reader.request.format.is_none() {
        let problem = format!("the rows of Normaliz's `{}` are not generators", excerpt(kind, 30));
        let help = "add `format \"normaliz\"` after the file's name to read them as they stand; \
            equations are solved by `(space[…] from …)^⊥`";
        return Err(reader.fault(kind, &problem, help));
    }
    let (order, count) = match next() {
        "transpose" => (Order::ByColumns, next()),
        count => (Order::ByRows, count),
    };
    let is_keyword = |token: &&str| token.starts_with(|c: char| c.is_ascii_lowercase());
    if let Some(other) = tokens.clone().chain([count]).find(is_keyword) {
        let problem = format!("`{}` cannot be read here", excerpt(other, 30));
        return Err(reader.fault(
            other,
            &problem,
            "keep one matrix in a file, with all its entries",
        ));
    }
    if count.starts_with('[') {
        let (source, last) = (reader.source, tokens.last().unwrap_or(count));
        let list = source.slice(source.span_of(count).to(source.span_of(last)));
        if let Order::ByColumns = order {
            return Err(reader.fault(kind, "this matrix is transposed", "list its rows"));
        }
        return brackets::read(reader, list);
    }
    let height = reader.natural(count, "the number of rows")?;
    let width = match as_natural(dimension) {
        Some(dimension) if generates || height == 0 => dimension,
        // Other types have a column more or less than the space.
        _ => tokens.clone().count() / height.max(1),
    };
    listed(reader, reader.allowed(height, width, reader.source.span_of(count))?, order, tokens)
}
