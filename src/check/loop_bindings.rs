//! The values that families have given their variables, for the messages that point into them.

use std::collections::HashSet;
use std::sync::Arc;

use smol_str::SmolStr;

use crate::input::{Code, Diagnostic, excerpt};
use crate::linkage::number_text;
use crate::matrix::Int;
use crate::value::{Value, list_text};

/// An iteration gives one more variable a value. They are numbered from 1, as in [`Span::iteration`].
///
/// [`Span::iteration`]: crate::input::Span::iteration
#[derive(Clone, Debug, Default)]
pub(crate) struct LoopBindings(Vec<LoopBinding>);

#[derive(Clone, Debug)]
struct LoopBinding {
    outer: usize,
    variable: SmolStr,
    value: Bound,
}

/// The value of a loop variable.
#[derive(Clone, Debug)]
pub(crate) enum Bound {
    /// From a range.
    Whole(Int),
    /// From a list.
    Member(Arc<Value>),
}

impl Bound {
    /// Its start, if it is long.
    pub fn text(&self) -> String {
        let text = match self {
            Bound::Whole(number) => number.to_string(),
            Bound::Member(member) => match &**member {
                Value::List(items) => list_text(&items[..items.len().min(30)], true),
                number => number_text(number.number()),
            },
        };
        excerpt(&text, 30)
    }
}

/// The places in families that have had a diagnostic, by its code.
pub(crate) type Reported = HashSet<(Code, usize, usize)>;

impl LoopBindings {
    pub(super) fn start(&mut self, outer: usize, variable: SmolStr, value: Bound) -> usize {
        self.0.push(LoopBinding { outer, variable, value });
        self.0.len()
    }

    /// Innermost first.
    fn around(&self, iteration: usize) -> impl Iterator<Item = &LoopBinding> {
        let get = |iteration: usize| self.0.get(iteration.checked_sub(1)?);
        std::iter::successors(get(iteration), move |iteration| get(iteration.outer))
    }

    /// The iteration, `iteration` or one around it, that gives `variable` its value.
    pub(super) fn giver(&self, iteration: usize, variable: &str) -> Option<usize> {
        let numbers =
            [iteration].into_iter().chain(self.around(iteration).map(|iteration| iteration.outer));
        let mut iterations = numbers.zip(self.around(iteration));
        iterations.find(|(_, iteration)| iteration.variable == variable).map(|(number, _)| number)
    }

    /// The variable that `iteration` gives a value, and that value.
    pub fn given(&self, iteration: usize) -> (&str, &Bound) {
        (&self.0[iteration - 1].variable, &self.0[iteration - 1].value)
    }

    /// `i = 3, j = 4`; empty outside a family.
    pub fn words(&self, iteration: usize) -> String {
        let one = |iteration: &LoopBinding| {
            format!("{} = {}", iteration.variable, iteration.value.text())
        };
        let mut all: Vec<_> = self.around(iteration).map(one).collect();
        all.reverse();
        all.join(", ")
    }

    /// Says in a diagnostic which iterations it is about. It is `None` if another iteration has had the same.
    pub fn explain(
        &self,
        mut diagnostic: Diagnostic,
        reported: &mut Reported,
    ) -> Option<Diagnostic> {
        let main = diagnostic.labels.first().map(|label| label.span).unwrap_or_default();
        if main.iteration != 0 {
            if !reported.insert((diagnostic.code, main.start, main.end)) {
                return None;
            }
            diagnostic.message += &format!(", for {}", self.words(main.iteration));
        }
        for label in &mut diagnostic.labels {
            if ![0, main.iteration].contains(&label.span.iteration) {
                label.text += &format!(", for {}", self.words(label.span.iteration));
            }
        }
        Some(diagnostic)
    }
}
