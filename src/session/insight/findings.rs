//! Diagnostics as an editor shows them: each at one place in the text, with its remedy as an edit.

use std::ops::Range;

use super::{Insight, Spot};
use crate::input::{Fix, excerpt};
use crate::session::Diagnostic;

/// An error in a family may point at every repetition.
const MOST_RELATED: usize = 50;

/// A diagnostic, placed in the text.
pub struct Finding<'a> {
    pub diagnostic: &'a Diagnostic,
    /// For a fault in another file, where the text names that file.
    pub range: Range<usize>,
    /// What is there, if the fault is in the text itself.
    pub label: Option<&'a str>,
    /// The other labels.
    pub related: Vec<(Spot, &'a str)>,
    pub remedy: Option<Remedy>,
}

/// An edit of the text.
pub struct Remedy {
    pub title: String,
    pub range: Range<usize>,
    pub text: String,
}

impl Insight {
    pub fn findings(&self) -> impl Iterator<Item = Finding<'_>> {
        self.diagnostics.iter().map(|diagnostic| {
            let (labels, fix) = (&diagnostic.plain().labels, diagnostic.plain().fix.as_deref());
            let main = labels.iter().position(|label| self.is_own(label.span));
            let others = labels.iter().enumerate().filter(|(i, _)| Some(*i) != main);
            let related = others.map(|(_, label)| (self.spot(label.span), label.text.as_str()));
            Finding {
                diagnostic,
                range: main.map_or(0..0, |main| self.spot(labels[main].span).range),
                label: (main == Some(0)).then(|| labels[0].text.as_str()),
                related: related.take(MOST_RELATED).collect(),
                remedy: fix.and_then(|fix| self.remedy(fix)),
            }
        })
    }

    /// The checker sees names and not their spelling, so not all its fixes fit the text.
    fn remedy(&self, Fix { span, text }: &Fix) -> Option<Remedy> {
        let (before, old) = (self.text.get(..span.start)?, self.text.get(span.start..span.end)?);
        let has_indices = old.contains('{');
        // `S, P` for `SP` would not parse after `∘`, and would lose a sign after `-`.
        let is_list = text.contains(", ") && !text.starts_with('[');
        if has_indices || (is_list && !before.trim_end().ends_with(['[', '(', ','])) {
            return None;
        }
        let title = match (excerpt(old, 30), excerpt(text, 30)) {
            (old, new) if old.is_empty() => format!("Insert `{new}`"),
            (old, new) if new.is_empty() => format!("Remove `{old}`"),
            (old, new) => format!("Replace `{old}` with `{new}`"),
        };
        Some(Remedy { title, range: span.start..span.end, text: text.clone() })
    }
}
