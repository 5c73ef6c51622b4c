//! What could stand where the cursor is.

use super::words::{function_named, is_keyword};
use super::{Class, Insight};
use crate::session::Completion;
use crate::syntax::KEYWORDS;
use crate::syntax::tokens::Kind;

/// A family may define a million names. Another letter brings others into view.
const MOST_OFFERS: usize = 500;

/// A completion, and what it is.
pub struct Offer {
    pub completion: Completion,
    pub class: Class,
    pub detail: Option<String>,
}

impl Insight {
    /// The offset at which the word before `offset` starts, and what it could become.
    pub fn offers(&self, offset: usize) -> (usize, Vec<Offer>) {
        let before = self.words.partition_point(|word| word.range.start < offset);
        let is_prose = self.words[..before].last().is_some_and(|word| match word.kind {
            Kind::Comment => offset <= word.range.end,
            Kind::String => offset < word.range.end,
            _ => false,
        });
        if is_prose {
            return (offset, Vec::new());
        }
        let (start, completions) = Completion::of(&self.text[..offset], &self.session.words());
        let offers = completions.into_iter().filter_map(|each| self.offer(each, start, offset));
        (start, offers.take(MOST_OFFERS).collect())
    }

    fn offer(&self, completion: Completion, start: usize, end: usize) -> Option<Offer> {
        let word = completion.word.as_str();
        let meaning = self.named(word);
        let is_defined = |meaning: &_| {
            self.definitions.get(meaning).is_some_and(|&at| at.start < start || !self.is_own(at))
        };
        let (class, detail) = if let Some(symbol) = completion.symbol {
            (Class::Operator, Some(symbol.to_owned()))
        } else if let Some(meaning) = meaning.filter(is_defined) {
            (meaning.into(), Some(self.name_line(meaning)))
        } else if let Some(builtin) = function_named(word) {
            (Class::Function, Some(format!("{}: {}", builtin.signature.usage, builtin.summary)))
        } else if is_keyword(word) || KEYWORDS.contains(&word) {
            (Class::Keyword, None)
        } else if meaning.is_none() && word != &self.text[start..end] {
            // Its definition has an error.
            (Class::Value, None)
        } else {
            return None;
        };
        Some(Offer { completion, class, detail })
    }
}
