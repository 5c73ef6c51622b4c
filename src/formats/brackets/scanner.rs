//! The tokens of a bracketed matrix, between the comments of the languages that write one.

use crate::formats::reader::{is_comment, is_natural};
use crate::input::{is_blank, line_length, prefix};

#[derive(Clone)]
pub(super) struct Scanner<'a> {
    /// The next bracket, sign of punctuation or word; empty at the end.
    pub token: &'a str,
    /// Whether a line break stands in front of the token.
    pub starts_line: bool,
    rest: &'a str,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Scanner<'a> {
        let mut scanner = Scanner { token: &text[..0], starts_line: true, rest: text };
        scanner.take();
        scanner
    }

    /// Whether the token is a word, and no punctuation or the end.
    pub fn at_word(&self) -> bool {
        self.token.starts_with(|c| !is_punctuation(c))
    }

    /// Whether `text` follows the token at once.
    pub fn touches(&self, text: &str) -> bool {
        self.rest.starts_with(text)
    }

    pub fn take(&mut self) -> &'a str {
        crate::progress::checkpoint();
        let (taken, after_word) = (self.token, self.at_word());
        self.starts_line = false;
        loop {
            let (gap, rest) = self.rest.split_at(prefix(self.rest, is_blank));
            self.starts_line |= gap.contains(['\n', '\r']);
            let may_comment = !after_word || self.starts_line || !is_operation(rest);
            self.rest = rest;
            match after_comment(rest).filter(|_| may_comment) {
                Some(after) => self.rest = after,
                None => break,
            }
        }
        (self.token, self.rest) = self.rest.split_at(token_length(self.rest));
        taken
    }

    pub fn skip(&mut self, token: &str) -> bool {
        self.token == token && !self.take().is_empty()
    }
}

fn is_punctuation(c: char) -> bool {
    matches!(c, '[' | ']' | '(' | ')' | '{' | '}' | ';' | ',' | '~' | '|')
}

fn token_length(text: &str) -> usize {
    let Some(first) = text.chars().next() else { return 0 };
    let mut length = first.len_utf8();
    if is_punctuation(first) {
        return length;
    }
    loop {
        length += prefix(&text[length..], |c| !is_punctuation(c) && c != '#' && !is_blank(c));
        // GAP, Magma and Maple break a long number with a backslash.
        let next = text[length..].trim_start_matches(['\n', '\r']);
        let is_broken = text[..length].ends_with('\\') && next.len() < text.len() - length;
        if !is_broken || !next.starts_with(|c: char| c.is_ascii_digit() || c == '/') {
            return length;
        }
        length = text.len() - next.len();
    }
}

/// `% 7` or `// 2`, which after a number may be arithmetic and no comment.
fn is_operation(text: &str) -> bool {
    let operand = text.strip_prefix('%').or(text.strip_prefix("//"));
    operand.map(|rest| rest.trim_start_matches(' ')).is_some_and(|rest| {
        let after = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        after.len() < rest.len() && !after.trim_start_matches(' ').starts_with(char::is_alphabetic)
    })
}

/// The text after the comment that starts here, if one does.
fn after_comment(text: &str) -> Option<&str> {
    match text.as_bytes() {
        [b'/', b'*', ..] => Some(text[2..].split_once("*/")?.1),
        [b'(', b'*', ..] => Some(text[2..].split_once("*)")?.1),
        [b'%', ..] if after_history(text).is_some() => None,
        [b'-', b'-', b' ', ..] => Some(&text[line_length(text)..]),
        _ => is_comment(text).then(|| &text[line_length(text)..]),
    }
}

/// The matrix after the `%1 =` of a gp session.
fn after_history(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('%')?;
    let (number, rest) = rest.split_at(prefix(rest, |c| c.is_ascii_digit()));
    let value = rest.trim_start_matches(' ').strip_prefix('=')?.trim_start_matches(is_blank);
    let is_matrix = ["[", "Mat(", "Vecsmall("].iter().any(|start| value.starts_with(start));
    (is_natural(number) && is_matrix).then_some(value)
}

/// The text after the comments, the prompt and the assignment in front of a value, and whether the
/// assignment is `:=`.
pub(super) fn after_prelude(mut text: &str) -> (&str, bool) {
    text = text.trim_start_matches(is_blank);
    while let Some(after) = after_comment(text) {
        text = after.trim_start_matches(is_blank);
    }
    let next_line = text[line_length(text)..].trim_start_matches(is_blank);
    let answer = after_history(next_line)
        .filter(|_| text.starts_with('?') || text[..line_length(text)].contains("gp >"));
    if let Some(value) = after_history(text).or(answer) {
        return (value, false);
    }
    let prompts = [">>> ", ">> ", "> ", "? ", "sage: ", "gap> ", "julia> ", "return "];
    text = prompts.iter().find_map(|prompt| text.strip_prefix(prompt)).unwrap_or(text);
    if let Some((number, rest)) = text.strip_prefix("Out[").and_then(|rest| rest.split_once(']'))
        && let Some(value) = rest.strip_prefix(['=', ':']).filter(|_| is_natural(number))
    {
        return (value, false);
    }
    let (name, rest) = text.split_at(prefix(text, |c| c.is_alphanumeric() || c == '_'));
    let rest = rest.trim_start_matches(is_blank);
    match [":=", "="].into_iter().find(|sign| rest.starts_with(sign) && !name.is_empty()) {
        Some(sign) => (&rest[sign.len()..], sign == ":="),
        None => (text, false),
    }
}
