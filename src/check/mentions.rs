//! What each name in a text stands for. Only an editor asks for this.

use super::{BindingId, Checker, Scope, SetId};
use crate::input::Span;

/// One name in one iteration. The first mention of a meaning is its definition.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mention {
    pub span: Span,
    pub meaning: Meaning,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Meaning {
    Set(SetId),
    Value(BindingId),
    /// A loop variable, by the iteration that gives it its value.
    Variable(usize),
}

impl Scope {
    /// An empty scope that notes its [`Scope::mentions`].
    pub fn noting_mentions() -> Scope {
        Scope { mentions: Some(Vec::new()), ..Scope::default() }
    }
}

impl Checker<'_> {
    pub(super) fn mention(&mut self, span: Span, meaning: Option<Meaning>) {
        if let Some((mentions, meaning)) = self.scope.mentions.as_mut().zip(meaning) {
            mentions.push(Mention { span, meaning });
        }
    }
}
