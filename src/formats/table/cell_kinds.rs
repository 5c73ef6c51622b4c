//! What a cell that is no number looks like.

use crate::formats::reader::{is_damaged, is_date, is_natural};
use crate::input::radix;

const MISSING: [&str; 10] =
    ["nan", "inf", "-inf", "infinity", "-infinity", "na", "n/a", "null", "none", "\\N"];

const CONSTANTS: [&str; 14] = [
    "pi",
    "π",
    "true",
    "false",
    "wahr",
    "falsch",
    "vrai",
    "faux",
    "missing",
    "<na>",
    "undefined",
    "oo",
    "+inf",
    "+infinity",
];

const FUNCTIONS: [&str; 16] = [
    "sqrt", "exp", "log", "ln", "sin", "cos", "tan", "root", "mod", "fraction", "rational", "frac",
    "mpz", "mpq", "int64", "float64",
];

pub(super) fn is_among(words: &[&str], text: &str) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// A quick test that most numbers pass.
pub(super) fn has_no_letters(text: &str) -> bool {
    text.bytes().all(|byte| byte < b'A')
}

/// Whether a cell is prose rather than a number, well formed or not.
pub(super) fn is_prose(text: &str) -> bool {
    let unsigned = text.trim_start_matches(['-', '−', '+']);
    if has_no_letters(text)
        || radix(unsigned).is_some_and(|base| unsigned[2..].chars().all(|c| c.is_digit(base)))
    {
        return false;
    }
    let has_word = text.split(|c: char| !c.is_alphabetic()).any(|run| run.chars().nth(2).is_some());
    let is_numeric = text.starts_with(|c: char| c.is_numeric() || "+-−–.".contains(c));
    let is_word = has_word || (!is_numeric && text.chars().any(char::is_alphabetic));
    is_word && !is_among(&MISSING, text)
}

/// `3x3`.
pub(super) fn is_shape(text: &str) -> bool {
    text.split_once(['x', '×']).is_some_and(|(a, b)| is_natural(a) && is_natural(b))
}

/// `S.1` or `Q.x`, as a column is named in our own files.
pub(super) fn is_column_name(text: &str) -> bool {
    let is_word = |word: &str| !word.contains(|c: char| c.is_ascii() && !is_in_name(c));
    text.split_once('.').is_some_and(|(set, label)| {
        set.starts_with(char::is_alphabetic) && !label.is_empty() && is_word(set) && is_word(label)
    })
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '\''
}

/// Whether prose could stand for a number: a date, a spreadsheet's error or formula, a constant or
/// an expression.
pub(super) fn could_be_value(text: &str) -> bool {
    if is_column_name(text) {
        return false;
    }
    let has_digit = text.contains(|c: char| c.is_ascii_digit());
    let names = || text.split(|c: char| !c.is_alphanumeric()).filter(|name| !name.is_empty());
    let is_known =
        |name: &str| is_natural(name) || is_among(&CONSTANTS, name) || is_among(&FUNCTIONS, name);
    let is_formula =
        has_digit && names().all(|name| is_known(name) || ["np", "e", "E", "I"].contains(&name));
    is_formula
        || is_date(text)
        || is_damaged(text)
        || is_among(&CONSTANTS, text.trim_start_matches(['-', '−']))
        || (has_digit && (text.starts_with(['=', '√']) || text.starts_with("Err:")))
}
