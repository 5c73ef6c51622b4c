//! A scanner that accepts any text. It cuts files into statements, and serves error messages and
//! the formatter, none of which can rely on a successful parse.

use super::spelling::KEYWORDS;
use crate::input::{is_blank, line_length, prefix, radix};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A word that starts a statement.
    Keyword,
    /// With its indices, if it has any.
    Word,
    Number,
    String,
    Comment,
    /// `{ … }`, whole.
    Block,
    Open,
    Close,
    Symbol,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// The offset in the scanned text.
    pub start: usize,
    /// Line breaks since the previous token.
    pub breaks: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    /// The most brackets that are open at once inside it, besides a block's own.
    pub fn nesting(&self) -> usize {
        let inside = match self.kind {
            Kind::Block => &self.text[1..],
            Kind::Word if self.text.len() > 3 => self.text,
            _ => return 0,
        };
        if !['(', '[', '{'].iter().any(|&bracket| inside.contains(bracket)) {
            return 0;
        }
        let code =
            inside.split(['\n', '\r']).flat_map(|line| line.bytes().take_while(|&b| b != b'#'));
        let depths = code.scan(0usize, |depth, byte| {
            *depth += usize::from(matches!(byte, b'(' | b'[' | b'{'));
            *depth = depth.saturating_sub(usize::from(matches!(byte, b')' | b']' | b'}')));
            Some(*depth)
        });
        depths.max().unwrap_or(0)
    }
}

fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic() || (!c.is_ascii() && c != 'ᵈ' && pest::unicode::LETTER(c))
}

/// The grammar's `name_rest`.
fn continues_name(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric() || matches!(c, '_' | '\'');
    }
    is_letter(c)
        || matches!(c, '₀'..='₉' | '′' | '’')
        || pest::unicode::DECIMAL_NUMBER(c)
        || (pest::unicode::MARK(c) && !is_blank(c))
}

pub(crate) fn scan(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut position = 0;
    std::iter::from_fn(move || {
        let gap = &text[position..position + prefix(&text[position..], is_blank)];
        let start = position + gap.len();
        let (kind, length) = first_token(&text[start..])?;
        position = start + length;
        let count = |ending: u8| gap.bytes().filter(|&byte| byte == ending).count();
        let breaks = count(b'\n').max(count(b'\r'));
        Some(Token { kind, text: &text[start..position], start, breaks })
    })
}

fn first_token(text: &str) -> Option<(Kind, usize)> {
    const LONG: [&str; 10] = ["..", "<->", "<=>", "->", "++", "==", "!=", "<=", ">=", "=\u{338}"];
    let first = text.chars().next()?;
    let rest = &text[first.len_utf8()..];
    Some(match first {
        '#' => (Kind::Comment, line_length(text)),
        '{' => block_length(text).map_or((Kind::Open, 1), |length| (Kind::Block, length)),
        ',' | ';' => (Kind::Symbol, 1),
        '(' | '[' => (Kind::Open, 1),
        ')' | ']' | '}' => (Kind::Close, 1),
        '"' => match rest.find(['"', '\n', '\r']) {
            Some(end) if rest[end..].starts_with('"') => (Kind::String, end + 2),
            _ => (Kind::Symbol, 1),
        },
        '\\' => (Kind::Symbol, 1 + prefix(rest, |c| c.is_ascii_alphabetic())),
        '0'..='9' => (Kind::Number, number_length(text)),
        '.' if rest.starts_with(|c: char| c.is_ascii_digit()) => {
            (Kind::Number, number_length(text))
        }
        _ if is_letter(first) => word(text),
        _ => {
            let long = LONG.iter().find(|symbol| text.starts_with(**symbol));
            (Kind::Symbol, long.map_or(first.len_utf8(), |symbol| symbol.len()))
        }
    })
}

fn word(text: &str) -> (Kind, usize) {
    let (word, rest) = text.split_at(prefix(text, continues_name));
    // `use` is not reserved, but nothing else puts a string after a name.
    if KEYWORDS.contains(&word)
        || (word == "use" && rest.trim_start_matches(is_blank).starts_with('"'))
    {
        return (Kind::Keyword, word.len());
    }
    let has_indices = word.ends_with('_') && rest.starts_with('{');
    let indices = has_indices.then(|| block_length(rest)).flatten();
    (Kind::Word, word.len() + indices.map_or(0, |end| end + suffix(&rest[end..])))
}

/// The length of what follows a name's indices, as in `S_{i}'`.
fn suffix(text: &str) -> usize {
    if text.starts_with(['_', '\'', '′', '’']) { prefix(text, continues_name) } else { 0 }
}

/// Braces nest only as indices or inside round or square brackets, so any other `{` means that the
/// first is unclosed. So do more levels of them than a program can use, which keeps the scan of
/// unclosed ones linear.
fn block_length(text: &str) -> Option<usize> {
    const DEEPEST: usize = 16;
    let (mut position, mut depth, mut brackets) = (1, 1, 0usize);
    while depth > 0 {
        let is_mark = |byte| matches!(byte, b'{' | b'}' | b'#' | b'(' | b')' | b'[' | b']');
        position += text[position..].bytes().position(is_mark)?;
        match text.as_bytes()[position] {
            b'#' => position += line_length(&text[position..]) - 1,
            b'(' | b'[' => brackets += 1,
            b')' | b']' => brackets = brackets.saturating_sub(1),
            b'}' => depth -= 1,
            _ if depth < DEEPEST && (brackets > 0 || text[..position].ends_with('_')) => depth += 1,
            _ => return None,
        }
        position += 1;
    }
    Some(position)
}

fn number_length(text: &str) -> usize {
    if let Some(radix) = radix(text) {
        let length = prefix(&text[2..], |c| c.is_digit(radix.max(10)));
        return if length > 0 { 2 + length } else { 1 };
    }
    let digits = |from: usize| from + prefix(&text[from..], |c| c.is_ascii_digit());
    let mut end = digits(0);
    if text[end..].starts_with('.') && !text[end..].starts_with("..") {
        end = digits(end + 1);
    }
    let Some(exponent) = text[end..].strip_prefix(['e', 'E']) else { return end };
    let start = text.len() - exponent.strip_prefix(['+', '-', '−']).unwrap_or(exponent).len();
    if digits(start) > start { digits(start) } else { end }
}
