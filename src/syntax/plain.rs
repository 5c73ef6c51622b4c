//! The two statements that fill a generated file, read several times faster than the grammar can:
//! `set S = 6` and `let K = lattice[S, P] {…}`, with ASCII names and nothing but spaces between.

use super::ast::{
    Entries, Expr, ExprKind, Generator, Name, SetList, SetSize, Statement, StatementKind,
};
use super::matrix::{Cells, plain_literal};
use super::tokens::prefix;
use super::{KEYWORDS, RESERVED, Source, Span};
use crate::matrix::ratio;

/// What the grammar makes of `text`, if it has one of the two forms. `None` leaves it to the grammar.
pub(super) fn statement(text: &str, cells: &mut Cells) -> Option<Statement> {
    let span = cells.source.span_of(text);
    let mut cursor = Cursor { rest: text, source: cells.source };
    let (keyword, name) = (cursor.word(), cursor.name()?);
    cursor.symbol('=')?;
    let kind = match keyword {
        "set" => StatementKind::Set(vec![name], cursor.size(cells)?),
        "let" => StatementKind::Let(name, cursor.literal(cells)?),
        _ => return None,
    };
    Some(Statement { kind, span })
}

struct Cursor<'a> {
    rest: &'a str,
    source: &'a Source,
}

impl<'a> Cursor<'a> {
    /// Letters, digits and `_`; perhaps none.
    fn word(&mut self) -> &'a str {
        let rest = self.rest.trim_start_matches(' ');
        let length = prefix(rest, |c| c.is_ascii_alphanumeric() || c == '_');
        self.rest = &rest[length..];
        &rest[..length]
    }

    fn symbol(&mut self, symbol: char) -> Option<Span> {
        let rest = self.rest.trim_start_matches(' ');
        self.rest = rest.strip_prefix(symbol)?;
        Some(self.source.span_of(&rest[..symbol.len_utf8()]))
    }

    fn name(&mut self) -> Option<Name> {
        let word = self.word();
        let is_name = word.starts_with(|c: char| c.is_ascii_alphabetic())
            && !KEYWORDS.contains(&word)
            && !RESERVED.contains(&word);
        is_name.then(|| Name { text: word.into(), span: self.source.span_of(word) })
    }

    fn size(mut self, cells: &mut Cells) -> Option<SetSize> {
        let digits = self.word();
        (self.rest.is_empty() && digits.parse::<u32>().is_ok()).then_some(())?;
        let (numerator, denominator) = cells.read(digits).ok()?;
        Some(SetSize::Count(ratio(&numerator, &denominator), self.source.span_of(digits)))
    }

    fn literal(mut self, cells: &mut Cells) -> Option<Expr> {
        let word = self.word();
        let generator = Generator::from_word(word)?;
        let sets = self.set_list()?;
        self.symbol('{')?;
        let entries = Entries::Written(plain_literal(self.rest.strip_suffix('}')?, cells)?);
        let span = self.source.span_of(word).to(self.source.span_of(self.rest));
        Some(Expr { kind: ExprKind::Literal(generator, sets, entries), span })
    }

    fn set_list(&mut self) -> Option<SetList> {
        let (open, mut sets) = (self.symbol('[')?, Vec::with_capacity(2));
        loop {
            sets.push((self.name()?, false));
            if self.symbol(',').is_none() {
                return Some(SetList { sets, span: open.to(self.symbol(']')?) });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::syntax::{Limits, Sources, parse};
    use crate::testing::seeded;

    const NAME: &str = "(K|E_1|as|from|sets|S2|x|rows|let|not|2a|_a|S')";

    /// The two forms, with their near misses.
    fn statements() -> impl Strategy<Value = String> {
        let set = format!("set {NAME} ?= ?(0|6|007|12|99999999999|1e3|3/1|6;|x)");
        let literal = format!(
            "let  ?{NAME} ?= ?(lattice|space|rows|zero) ?\\[ ?{NAME}( ?, ?{NAME})? ?\\] ?\
             \\{{(1 |-20 |0 |;|\n|1/2 ){{0,4}}\\}}(|||;|\\^d|\\}})"
        );
        let texts = |pattern: String| proptest::string::string_regex(&pattern).unwrap();
        prop_oneof![1 => texts(set), 4 => texts(literal)]
    }

    fn quickly(source: &Source) -> Option<Statement> {
        statement(&source.text, &mut Cells::new(source, &Limits::DEFAULT))
    }

    #[test]
    fn both_forms_are_taken() {
        for text in ["set E1 = 6", "let K = space[E1, E2] {1 0; 0 -1}"] {
            assert!(quickly(&Sources::default().add("", text)).is_some(), "{text}");
        }
    }

    proptest! {
        #![proptest_config(seeded(3000))]

        #[test]
        fn the_grammar_gives_the_same_tree(text in statements()) {
            let source = Sources::default().add("", text);
            if let Some(found) = quickly(&source) {
                // A source this short always goes to the grammar.
                let (expected, errors) = parse(&source, &Limits::DEFAULT);
                prop_assert!(errors.is_empty());
                prop_assert_eq!(format!("{:?}", [found]), format!("{expected:?}"));
            }
        }
    }
}
