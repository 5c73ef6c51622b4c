//! Names as mathematics: `K1` and `K_1` are K₁, and `S_3_4` is S₃,₄.

use foldhash::{HashMap, HashSet};
use unicode_width::UnicodeWidthChar;

use crate::plan::Token;

/// The size of a subscript or a superscript, as a share of its base's.
pub(super) const SCRIPT: f64 = 0.7;
/// A name or a number with more characters loses its middle.
const LONGEST: usize = 48;

/// A base with what is below and above its end. Any of the three may be empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Atom {
    pub base: String,
    pub role: Role,
    pub below: String,
    pub above: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Role {
    /// Its letters are italic.
    #[default]
    Name,
    Plain,
    /// It has space on both sides.
    Operator,
}

/// A line of mathematics.
#[derive(Clone, Debug, Default)]
pub(super) struct Math {
    pub atoms: Vec<Atom>,
    /// As it would be typed.
    pub source: String,
}

/// Sets the names of one picture. Two that would look alike, as `K1` and `K_1`, stay as typed.
pub(super) struct Typesetter {
    as_typed: HashSet<String>,
}

impl Typesetter {
    pub fn new<'a>(names: impl Iterator<Item = &'a str>) -> Typesetter {
        let (mut first, mut as_typed) = (HashMap::default(), HashSet::default());
        for name in names {
            let other = *first.entry(Atom::of_name(name)).or_insert(name);
            if other != name {
                as_typed.extend([name, other].map(str::to_owned));
            }
        }
        Typesetter { as_typed }
    }

    pub fn name(&self, name: &str) -> Math {
        self.formula(&[Token::Name(name.to_owned())])
    }

    pub fn formula(&self, tokens: &[Token]) -> Math {
        let mut math = Math::default();
        for token in tokens {
            let whole = |text: &str, role| Atom { base: shortened(text), role, ..Atom::default() };
            let (source, atom) = match token {
                Token::Name(name) if self.as_typed.contains(name) => {
                    (name.clone(), whole(name, Role::Name))
                }
                Token::Name(name) => (name.clone(), Atom::of_name(name)),
                Token::Plain(text) => (text.replace('−', "-"), whole(text, Role::Plain)),
                Token::Operator(symbol) => (format!(" {symbol} "), whole(symbol, Role::Operator)),
                Token::Mark(mark) => {
                    let mut atom = math.atoms.pop().unwrap_or_default();
                    atom.above += mark;
                    (format!("^{mark}"), atom)
                }
            };
            math.source += &source;
            math.atoms.push(atom);
        }
        math
    }
}

fn shortened(text: &str) -> String {
    let mut chars: Vec<_> = text.chars().collect();
    if chars.len() > LONGEST {
        chars.splice(LONGEST / 2..chars.len() + 1 - LONGEST / 2, ['…']);
    }
    chars.into_iter().collect()
}

impl Atom {
    /// The subscripts are the digits that end the first word, and the words after underscores.
    fn of_name(name: &str) -> Atom {
        let is_prime = |c: char| matches!(c, '\'' | '′' | '’');
        let digit = |c: char| match c {
            '₀'..='₉' => char::from_digit(u32::from(c) - u32::from('₀'), 10).unwrap_or(c),
            _ => c,
        };
        let name = shortened(name);
        let bare: String = name.chars().filter(|&c| !is_prime(c)).map(digit).collect();
        let mut words: Vec<_> = bare.split('_').collect();
        if words.contains(&"") {
            return Atom { base: name, ..Atom::default() };
        }
        let base = words[0].trim_end_matches(|c: char| c.is_ascii_digit());
        words[0] = &words[0][base.len()..];
        words.retain(|word| !word.is_empty());
        let above = name.chars().filter(|&c| is_prime(c)).map(|_| '′').collect();
        Atom { base: base.to_owned(), role: Role::Name, below: words.join(","), above }
    }

    fn width(&self) -> f64 {
        // TeX's small letters are wider than its large ones would be at that size.
        let scripts = 1.13 * SCRIPT * width(&self.below).max(width(&self.above));
        width(&self.base) + scripts + if self.role == Role::Operator { 0.55 } else { 0.0 }
    }
}

/// In ems. The viewer picks the font, so this is enough for Computer Modern and for Times.
pub(super) fn width(text: &str) -> f64 {
    let of = |c: char| match c {
        ' ' | ',' | '′' | '\'' | '[' | ']' | '·' => 0.28,
        '(' | ')' | 'i' | 'j' | 'l' | 't' => 0.39,
        '0'..='9' | '/' | '∘' | 'd' => 0.51,
        'M' | 'W' | '↔' | '⇌' | '→' => 1.06,
        '…' | '⋯' => 1.17,
        'H' | 'K' | 'N' | 'X' | 'm' | 'w' => 0.88,
        'I' | 'J' => 0.6,
        _ if c.is_lowercase() => 0.55,
        _ => [0.0, 0.79, 1.05][c.width().unwrap_or(1).min(2)],
    };
    text.chars().map(of).sum()
}

impl Math {
    /// In ems.
    pub fn width(&self) -> f64 {
        self.atoms.iter().map(Atom::width).sum()
    }
}

/// Cuts `text` into runs of letters, which are italic, and runs of anything else.
pub(super) fn runs(text: &str) -> Vec<(bool, String)> {
    let mut runs: Vec<(bool, String)> = Vec::new();
    for c in text.chars() {
        match runs.last_mut() {
            // An accent has no width, and stays with its letter.
            Some((letters, run)) if *letters == c.is_alphabetic() || c.width() == Some(0) => {
                run.push(c)
            }
            _ => runs.push((c.is_alphabetic(), c.into())),
        }
    }
    runs
}
