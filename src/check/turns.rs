//! The values that families have given their variables, for the messages that point into them.

use std::collections::HashSet;

use smol_str::SmolStr;

use crate::input::{Code, Diagnostic, excerpt};
use crate::matrix::Int;

/// A turn gives one more variable a value. They are numbered from 1, as in [`Span::turn`].
///
/// [`Span::turn`]: crate::input::Span::turn
#[derive(Clone, Debug, Default)]
pub(crate) struct Turns(Vec<Turn>);

#[derive(Clone, Debug)]
struct Turn {
    outer: usize,
    variable: SmolStr,
    value: Int,
}

/// The places in families that have had a diagnostic, by its code.
pub(crate) type Reported = HashSet<(Code, usize, usize)>;

impl Turns {
    pub(super) fn start(&mut self, outer: usize, variable: SmolStr, value: Int) -> usize {
        self.0.push(Turn { outer, variable, value });
        self.0.len()
    }

    /// Innermost first.
    fn around(&self, turn: usize) -> impl Iterator<Item = &Turn> {
        let get = |turn: usize| self.0.get(turn.checked_sub(1)?);
        std::iter::successors(get(turn), move |turn| get(turn.outer))
    }

    /// The turn, `turn` or one around it, that gives `variable` its value.
    pub(super) fn giver(&self, turn: usize, variable: &str) -> Option<usize> {
        let numbers = [turn].into_iter().chain(self.around(turn).map(|turn| turn.outer));
        let mut turns = numbers.zip(self.around(turn));
        turns.find(|(_, turn)| turn.variable == variable).map(|(number, _)| number)
    }

    /// The variable that `turn` gives a value, and that value.
    pub fn given(&self, turn: usize) -> (&str, &Int) {
        (&self.0[turn - 1].variable, &self.0[turn - 1].value)
    }

    /// `i = 3, j = 4`; empty outside a family.
    pub fn words(&self, turn: usize) -> String {
        let one =
            |turn: &Turn| format!("{} = {}", turn.variable, excerpt(&turn.value.to_string(), 30));
        let mut all: Vec<_> = self.around(turn).map(one).collect();
        all.reverse();
        all.join(", ")
    }

    /// Says in a diagnostic which turns it is about. It is `None` if another turn has had the same.
    pub fn explain(
        &self,
        mut diagnostic: Diagnostic,
        reported: &mut Reported,
    ) -> Option<Diagnostic> {
        let mut spans = diagnostic.labels.iter().map(|label| label.span);
        let Some(main) = spans.next().filter(|span| span.turn != 0) else {
            return Some(self.explain_labels(diagnostic, 0));
        };
        reported.insert((diagnostic.code, main.start, main.end)).then_some(())?;
        diagnostic.message += &format!(", for {}", self.words(main.turn));
        Some(self.explain_labels(diagnostic, main.turn))
    }

    fn explain_labels(&self, mut diagnostic: Diagnostic, said: usize) -> Diagnostic {
        for label in diagnostic.labels.iter_mut().filter(|l| ![0, said].contains(&l.span.turn)) {
            label.text += &format!(", for {}", self.words(label.span.turn));
        }
        diagnostic
    }
}
