//! The formatter's door.

use std::ops::Range;

use super::{Alphabet, Diagnostic, Session, Text};
use crate::check::ExprKind;
use crate::syntax::{format_with, parse};

impl Session {
    /// `text` as `lk fmt` lays it out, with its operators respelled if `alphabet` is given.
    ///
    /// # Errors
    /// The syntax errors.
    pub fn format(
        &self,
        text: impl Into<Text>,
        alphabet: Option<Alphabet>,
    ) -> Result<String, Vec<Diagnostic>> {
        let text = text.into();
        let inclusions = match alphabet {
            Some(Alphabet::Unicode) => self.inclusions(text.clone()),
            _ => Vec::new(),
        };
        self.control.reset();
        let work = || {
            let source = self.control.sources().add(text.name, text.content);
            let (_, errors) = parse(&source, &self.options.limits);
            if !errors.is_empty() {
                return Err(errors.into_iter().map(|error| self.control.publish(error)).collect());
            }
            Ok(format_with(&source.text, alphabet, &inclusions))
        };
        self.control.perform(work).map_err(|stopped| vec![stopped])?
    }

    /// The gaps in `text` between linkages that are compared, as far as the checker can tell.
    fn inclusions(&self, text: Text) -> Vec<Range<usize>> {
        let (Some((draft, own)), _) = self.extended(text, false) else { return Vec::new() };
        let program = &draft.scope.program;
        let gaps = program.exprs().filter_map(|id| match program[id].kind {
            ExprKind::Compare(left, _, right) if program[right].ty.is_linkage() => {
                Some((program[left].span.end, program[right].span.start))
            }
            _ => None,
        });
        let mut gaps: Vec<_> = gaps.filter(|&(start, _)| own.contains(start)).collect();
        gaps.sort_unstable();
        gaps.into_iter().map(|(start, end)| start - own.start..end - own.start).collect()
    }
}
