//! Tab completion and multi-line entries for the REPL.

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Result};

use crate::session::{Completion, Session, is_unfinished};

pub(super) struct Helper {
    words: Vec<String>,
}

impl Helper {
    pub fn new(session: &Session) -> Helper {
        let commands = [":all", ":dual", ":help", ":load", ":plan", ":quit"].map(str::to_owned);
        Helper { words: [commands.into(), session.words()].concat() }
    }

    /// Where the word before the cursor starts, and what it could become.
    fn candidates(&self, before: &str) -> (usize, Vec<Pair>) {
        let pair = |Completion { word, symbol }| match symbol {
            Some(symbol) => {
                Pair { display: format!("{word} {symbol}"), replacement: symbol.into() }
            }
            None => Pair { display: word.clone(), replacement: word },
        };
        let (start, found) = Completion::of(before, &self.words);
        (start, found.into_iter().map(pair).collect())
    }
}

/// Whether more lines belong to an entry. A blank line ends it.
pub(super) fn goes_on(entry: &str) -> bool {
    let is_blank = entry.rsplit('\n').next().is_some_and(|line| line.trim().is_empty());
    !entry.starts_with(":load") && !is_blank && is_unfinished(entry)
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, context: &Context) -> Result<(usize, Vec<Pair>)> {
        let in_string = line[..cursor].matches('"').count() % 2 == 1;
        if line.starts_with(":load ") || in_string {
            return FilenameCompleter::new().complete(line, cursor, context);
        }
        Ok(self.candidates(&line[..cursor]))
    }
}

impl Validator for Helper {
    fn validate(&self, context: &mut ValidationContext) -> Result<ValidationResult> {
        let goes_on = goes_on(context.input());
        Ok(if goes_on { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl rustyline::hint::Hinter for Helper {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Helper {}

impl rustyline::Helper for Helper {}

#[cfg(test)]
mod tests {
    use super::*;

    fn completed(before: &str) -> Vec<String> {
        let mut session = Session::default();
        session.run("let Leech = 1").into_result().unwrap();
        let (start, pairs) = Helper::new(&session).candidates(before);
        pairs.iter().map(|pair| format!("{}{}", &before[..start], pair.replacement)).collect()
    }

    #[test]
    fn names_commands_and_spellings_complete() {
        assert_eq!(completed("K ↔ Lee"), ["K ↔ Leech"]);
        assert_eq!(completed("K \\lr"), ["K ↔"]);
        assert_eq!(completed("K \\right"), ["K ⇌", "K →"]);
        assert_eq!(completed(":pl"), [":plan"]);
        assert_eq!(completed("print mini"), ["print minima2"]);
    }
}
