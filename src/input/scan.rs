//! Steps through text that the language's scanner and the readers of data files share.

/// The grammar's `blank`.
pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{FE0E}' | '\u{FE0F}' | '\u{200B}' | '\u{FEFF}')
}

/// The length of the longest prefix whose characters all pass.
pub(crate) fn prefix(text: &str, mut pass: impl FnMut(char) -> bool) -> usize {
    text.find(|c| !pass(c)).unwrap_or(text.len())
}

/// The length of `text` up to its first line break.
pub(crate) fn line_length(text: &str) -> usize {
    text.bytes().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(text.len())
}
