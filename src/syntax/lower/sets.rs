//! Lists of sets, and subscripts.

use super::{Lowering, Parsed, fitted, is, next, parts};
use crate::syntax::ast::{Indexed, Repeated, Scaled, SetList, Subscript, Subscripts};
use crate::syntax::grammar::Rule;

impl Lowering<'_> {
    pub(super) fn set_list(&mut self, pair: Parsed) -> SetList {
        let span = self.span(&pair);
        let sets = self.repeated(parts(pair), |this, set| {
            let Scaled { set, negative, .. } = this.scaled(set);
            (set, negative)
        });
        SetList { sets, span }
    }

    /// The sets after `∘`, `×` or `on`.
    pub(super) fn kept(&mut self, pair: Parsed) -> Vec<Repeated<Indexed>> {
        self.repeated(parts(pair), Self::indexed)
    }

    pub(super) fn subscripts(&mut self, pair: Parsed) -> Subscripts {
        let span = self.span(&pair);
        Subscripts { items: fitted(parts(pair).map(|item| self.subscript(item)).collect()), span }
    }

    fn subscript(&mut self, pair: Parsed) -> Repeated<Subscript> {
        let mut parts = parts(pair);
        let first = next(&mut parts);
        let start = self.span(&first);
        let item = self.scaled(first);
        let family = parts.next_if(is(Rule::family)).map(|family| self.family(family, start));
        let Some(target) = parts.nth(1) else {
            return Repeated { item: Subscript { source: item.into(), target: None }, family };
        };
        let whole = start.to(self.span(&target));
        let item =
            Subscript { source: Repeated { item, family }, target: Some(self.scaled(target)) };
        Repeated { item, family: parts.next().map(|family| self.family(family, whole)) }
    }

    fn scaled(&mut self, pair: Parsed) -> Scaled {
        let mut parts = parts(pair).filter(|part| part.as_rule() != Rule::times).peekable();
        let negative = parts.next_if(is(Rule::sign)).is_some();
        let scales = std::iter::from_fn(|| parts.next_if(is(Rule::scale)));
        let scales = scales.map(|scale| self.term(scale)).collect();
        Scaled { set: self.indexed(next(&mut parts)), negative, scales }
    }
}
