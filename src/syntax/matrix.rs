//! The text between a literal's braces, taken apart.

use crate::input::{is_blank, line_length, prefix};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Piece<'a> {
    /// A number, or an expression that has brackets.
    Entry(&'a str),
    Bar(&'a str),
    /// `for i in 1..n`, with any further clauses.
    Family(&'a str),
    Comment(&'a str),
    Semicolon,
    LineBreak,
}

pub(super) fn pieces(mut rest: &str) -> impl Iterator<Item = Piece<'_>> {
    std::iter::from_fn(move || {
        if let Some((entry, after)) = whole_number(rest) {
            rest = after;
            return Some(Piece::Entry(entry));
        }
        let gap = &rest[..prefix(rest, |c| c == ',' || is_space(c))];
        rest = &rest[gap.len()..];
        if gap.len() > 1 && gap.matches(',').count() > 1 {
            // An entry is missing, which reads as a malformed one.
            return Some(Piece::Entry(gap.trim_matches(is_blank)));
        }
        let (piece, length) = match rest.as_bytes().first()? {
            b'\r' if rest.starts_with("\r\n") => (Piece::LineBreak, 2),
            b'\n' | b'\r' => (Piece::LineBreak, 1),
            b';' => (Piece::Semicolon, 1),
            b'|' => (Piece::Bar(&rest[..1]), 1),
            b'#' => (Piece::Comment(&rest[..line_length(rest)]), line_length(rest)),
            _ => match word(rest) {
                "for" => (Piece::Family(clauses(rest)), clauses(rest).len()),
                entry => (Piece::Entry(entry), entry.len()),
            },
        };
        rest = &rest[length..];
        Some(piece)
    })
}

/// The usual piece, found without decoding characters: digits and signs between spaces.
#[inline]
fn whole_number(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start_matches(' ');
    let length = text.bytes().take_while(|byte| matches!(byte, b'0'..=b'9' | b'-')).count();
    let is_whole = matches!(text.as_bytes().get(length), None | Some(b' ' | b'\n' | b';'));
    (length > 0 && is_whole).then(|| text.split_at(length))
}

fn is_space(c: char) -> bool {
    is_blank(c) && !matches!(c, '\n' | '\r')
}

/// The text up to the next separator outside brackets. If one is never closed, it ends with its row.
fn word(text: &str) -> &str {
    let (mut depth, mut end_of_row, mut in_comment) = (0usize, None, false);
    for (at, c) in text.char_indices() {
        let ends_row = matches!(c, ';' | '|' | '#' | '\n' | '\r');
        if depth == 0 && (ends_row || c == ',' || is_space(c)) {
            return &text[..at];
        }
        end_of_row = end_of_row.or(ends_row.then_some(at));
        in_comment = c == '#' || in_comment && !matches!(c, '\n' | '\r');
        depth += usize::from(!in_comment && matches!(c, '(' | '[' | '{'));
        depth = depth.saturating_sub(usize::from(!in_comment && matches!(c, ')' | ']' | '}')));
    }
    &text[..end_of_row.filter(|_| depth > 0).unwrap_or(text.len())]
}

/// The clauses that `text` starts with. An operand straight after another is the next entry, and a
/// line that starts with `for` or `if` has more of them.
fn clauses(text: &str) -> &str {
    let (mut end, mut wants_operand) = (0, true);
    loop {
        let mut start = end + prefix(&text[end..], is_space);
        if let Some(gap) = gap_to_clause(&text[start..]) {
            start += gap;
        }
        let next = word(&text[start..]);
        let is_entry = next.starts_with(|c: char| c.is_ascii_digit() || c == '(' || c == '[');
        if next.is_empty() || (is_entry && !wants_operand) {
            return &text[..end];
        }
        end = start + next.len();
        wants_operand = ["in", "if", "mod", "not", "and", "or"].contains(&next)
            || next.ends_with(|c| "+-−*/^.<>=≤≥≠∈".contains(c));
    }
}

/// The length of the blanks and comments that `text` starts with, if a clause comes after them.
fn gap_to_clause(text: &str) -> Option<usize> {
    let mut rest = text.trim_start_matches(is_blank);
    while rest.starts_with('#') {
        rest = rest[line_length(rest)..].trim_start_matches(is_blank);
    }
    let starts = |word| rest.strip_prefix(word).is_some_and(|after| after.starts_with(is_blank));
    (starts("for") || starts("if")).then(|| text.len() - rest.len())
}

#[cfg(test)]
mod tests {
    use super::Piece::*;
    use super::*;

    #[test]
    fn brackets_and_clauses_stay_whole() {
        let text = "1 -(a_{i, j} + 1) for i in 1..n - 1 if i > 2 (3), 4";
        let family = Family("for i in 1..n - 1 if i > 2");
        let expected = [Entry("1"), Entry("-(a_{i, j} + 1)"), family, Entry("(3)"), Entry("4")];
        assert_eq!(pieces(text).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn lists_and_clauses_go_on_over_line_breaks() {
        let text = "[1, # ]\n 2] for t in [3, 4] # why\n if t > 3\nif(t, 1, 0)";
        let family = Family("for t in [3, 4] # why\n if t > 3");
        let expected = [Entry("[1, # ]\n 2]"), family, LineBreak, Entry("if(t, 1, 0)")];
        assert_eq!(pieces(text).collect::<Vec<_>>(), expected);
    }
}
