//! The words and symbols of a text, and the class of each.

use std::ops::Range;

use super::Insight;
use crate::check::Meaning;
use crate::eval::{BUILTINS, Builtin};
use crate::session::manual::OTHER_WORDS;
use crate::syntax::tokens::{Kind, scan};
use crate::syntax::{OPERATOR_WORDS, RESERVED};

/// What an editor colours a word as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Keyword,
    Operator,
    Function,
    Set,
    Value,
    /// The variable of a `for`.
    Variable,
    Number,
    String,
    Comment,
}

/// A token, or a part of one that has braces. It lies on one line.
pub(super) struct Word {
    pub kind: Kind,
    pub range: Range<usize>,
    /// Whether it comes straight after a `^`.
    is_exponent: bool,
}

/// In order, with matrices and indices taken apart.
pub(super) fn split(text: &str) -> Vec<Word> {
    let mut words = Vec::new();
    split_into(&mut words, text, 0);
    words
}

/// The scanner bounds the nesting of braces, and so this recursion.
fn split_into(words: &mut Vec<Word>, text: &str, base: usize) {
    let mut previous = "";
    for token in scan(text) {
        let (start, end) = (base + token.start, base + token.end());
        let is_exponent = std::mem::replace(&mut previous, token.text) == "^";
        let has_parts = matches!(token.kind, Kind::Word | Kind::Block);
        let Some(brace) = token.text.find('{').filter(|_| has_parts) else {
            words.push(Word { kind: token.kind, range: start..end, is_exponent });
            continue;
        };
        let inside = start + brace + 1;
        if brace > 0 {
            words.push(Word { kind: Kind::Word, range: start..inside - 1, is_exponent });
        }
        words.push(Word { kind: Kind::Open, range: inside - 1..inside, is_exponent: false });
        split_into(words, &token.text[brace + 1..], inside);
    }
}

pub(super) fn function_named(name: &str) -> Option<&'static Builtin> {
    BUILTINS.iter().find(|builtin| builtin.signature.name == name)
}

pub(super) fn is_keyword(word: &str) -> bool {
    RESERVED.contains(&word) || OPERATOR_WORDS.contains(&word) || OTHER_WORDS.contains(&word)
}

impl From<Meaning> for Class {
    fn from(meaning: Meaning) -> Class {
        match meaning {
            Meaning::Set(_) => Class::Set,
            Meaning::Value(_) => Class::Value,
            Meaning::Variable(_) => Class::Variable,
        }
    }
}

impl Insight {
    /// The stretches that have a class, in order. Each lies on one line.
    pub fn classes(&self) -> impl Iterator<Item = (Range<usize>, Class)> {
        self.words.iter().filter_map(|word| Some((word.range.clone(), self.class(word)?)))
    }

    fn class(&self, word: &Word) -> Option<Class> {
        let text = self.spelling(word);
        Some(match word.kind {
            Kind::Keyword => Class::Keyword,
            Kind::Number => Class::Number,
            Kind::String => Class::String,
            Kind::Comment => Class::Comment,
            Kind::Symbol if !matches!(text, "," | ";" | ":" | "\"") => Class::Operator,
            Kind::Word => match self.mentions_of(word) {
                [mention, ..] => mention.meaning.into(),
                _ if self.function(word).is_some() => Class::Function,
                _ if self.is_postfix(word) => Class::Operator,
                _ if is_keyword(text) => Class::Keyword,
                _ => self.guess(word)?.into(),
            },
            _ => return None,
        })
    }

    /// The word that has `offset`. A cursor just past a name counts as on it, unless an operator
    /// starts there.
    pub(super) fn word_at(&self, offset: usize) -> Option<&Word> {
        let rest = &self.words[self.words.partition_point(|word| word.range.end < offset)..];
        let touching = rest.iter().take_while(|word| word.range.start <= offset);
        touching.max_by_key(|word| {
            let is_inside = offset < word.range.end;
            let is_punctuation = matches!(word.kind, Kind::Open | Kind::Close)
                || matches!(self.spelling(word), "," | ";");
            (!is_punctuation, is_inside)
        })
    }

    pub(super) fn spelling(&self, word: &Word) -> &str {
        &self.text[word.range.clone()]
    }

    /// The function that `word` calls.
    pub(super) fn function(&self, word: &Word) -> Option<&'static Builtin> {
        let next = self.text[word.range.end..].trim_start().chars().next();
        let takes_sets = |builtin: &Builtin| builtin.signature.usage.contains('[');
        let is_call = |builtin: &&Builtin| match next {
            Some('[') => takes_sets(builtin),
            other => other == Some('('),
        };
        function_named(self.spelling(word)).filter(is_call)
    }

    /// The meaning of a name that the checker has not seen, as in a half-typed statement.
    pub(super) fn guess(&self, word: &Word) -> Option<Meaning> {
        let text = self.spelling(word);
        let is_name = word.kind == Kind::Word && !is_keyword(text) && !self.is_postfix(word);
        (is_name && !self.is_checked(word) && self.function(word).is_none()).then_some(())?;
        self.named(text)
    }

    /// Whether `word` is in a statement that has no error. A name there that was not mentioned is
    /// a vertex, a column or the like.
    fn is_checked(&self, word: &Word) -> bool {
        let after = self.sound.partition_point(|span| span.start <= word.range.start);
        self.sound[..after].last().is_some_and(|span| span.contains(word.range.end))
    }

    fn is_postfix(&self, word: &Word) -> bool {
        word.is_exponent && matches!(self.spelling(word), "d" | "perp")
    }
}
