//! The spellings of operators and names.

use pest::Parser;
use smol_str::SmolStr;
use unicode_normalization::UnicodeNormalization;

use super::grammar::{Grammar, Rule};

/// The words that start a statement.
pub(crate) const KEYWORDS: [&str; 6] = ["set", "let", "linkage", "assume", "print", "assert"];

/// The other words that cannot be names.
pub(crate) const RESERVED: [&str; 8] =
    ["not", "lattice", "space", "rows", "zero", "full", "integers", "coboundary"];

/// The words that are operators after an operand, and names anywhere else.
pub(crate) const OPERATOR_WORDS: [&str; 19] = [
    "restrict",
    "contract",
    "as",
    "on",
    "from",
    "format",
    "line",
    "for",
    "in",
    "if",
    "mod",
    "diagonal",
    "transposed",
    "sparse",
    "columns",
    "with",
    "degree",
    "and",
    "or",
];

/// How operators are spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Alphabet {
    /// As in the paper: `K ↔ L ∩ M`.
    Unicode,
    /// `K <-> L & M`.
    Ascii,
}

/// An operator that has a Unicode and an ASCII spelling.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Operator {
    pub unicode: &'static str,
    pub ascii: &'static str,
    /// The LaTeX commands that a reader of the paper might type for it.
    pub latex: &'static [&'static str],
}

impl Operator {
    pub const MATCHED: Operator = Operator::new("↔", "<->", &["\\lrar", "\\leftrightarrow"]);
    pub const SKEWED: Operator = Operator::new("⇌", "<=>", &["\\rightleftharpoons", "\\skewed"]);
    pub const RESTRICT: Operator = Operator::new("∘", "restrict", &["\\circ"]);
    pub const CONTRACT: Operator = Operator::new("×", "contract", &["\\times"]);
    pub const DIRECT_SUM: Operator = Operator::new("⊕", "++", &["\\oplus"]);
    pub const INTERSECT: Operator = Operator::new("∩", "&", &["\\cap"]);
    pub const PERP: Operator = Operator::new("⊥", "perp", &["\\perp"]);
    pub const UNEQUAL: Operator = Operator::new("≠", "!=", &["\\ne", "\\neq"]);
    pub const SUBSET: Operator = Operator::new("⊆", "<=", &["\\subseteq"]);
    pub const SUPERSET: Operator = Operator::new("⊇", ">=", &["\\supseteq"]);
    pub const MEMBER: Operator = Operator::new("∈", "in", &["\\in"]);
    pub const ARROW: Operator = Operator::new("→", "->", &["\\to", "\\rightarrow"]);

    pub const ALL: [Operator; 12] = [
        Operator::MATCHED,
        Operator::SKEWED,
        Operator::RESTRICT,
        Operator::CONTRACT,
        Operator::DIRECT_SUM,
        Operator::INTERSECT,
        Operator::PERP,
        Operator::UNEQUAL,
        Operator::SUBSET,
        Operator::SUPERSET,
        Operator::MEMBER,
        Operator::ARROW,
    ];

    const fn new(
        unicode: &'static str,
        ascii: &'static str,
        latex: &'static [&'static str],
    ) -> Operator {
        Operator { unicode, ascii, latex }
    }
}

/// Names that look alike are one name: accents are composed, and all primes are `'`.
pub(crate) fn name_key(name: &str) -> SmolStr {
    if name.is_ascii() {
        return name.into();
    }
    name.nfc().map(|c| if matches!(c, '′' | '’') { '\'' } else { c }).collect()
}

/// Whether `text` can name a set or a value.
pub(crate) fn is_name(text: &str) -> bool {
    is_wholly(Rule::name, text)
}

/// Whether `text` can name a column or a vertex.
pub(crate) fn is_word(text: &str) -> bool {
    is_wholly(Rule::word, text)
}

fn is_wholly(rule: Rule, text: &str) -> bool {
    Grammar::parse(rule, text).is_ok_and(|found| found.as_str() == text)
}
