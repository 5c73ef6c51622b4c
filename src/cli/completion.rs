//! Tab completion and multi-line entries for the REPL.

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Result};

use crate::eval::BUILTINS;
use crate::syntax::{KEYWORDS, Operator, RESERVED, is_unfinished};

pub(super) struct Helper {
    /// Sorted.
    words: Vec<String>,
}

impl Helper {
    pub fn new<'a>(names: impl Iterator<Item = &'a str>) -> Helper {
        let fixed = [":load", ":plan", ":dual", ":help", ":quit", "restrict", "contract", "approx"];
        let functions = BUILTINS.iter().map(|builtin| builtin.signature.name);
        let mut words: Vec<_> =
            names.chain(fixed).chain(KEYWORDS).chain(RESERVED).map(str::to_owned).collect();
        words.extend(functions.map(str::to_owned));
        words.sort();
        words.dedup();
        Helper { words }
    }

    /// Where the word before the cursor starts, and what it could become.
    fn candidates(&self, before: &str) -> (usize, Vec<Pair>) {
        let mut start =
            before.trim_end_matches(|c: char| c.is_alphanumeric() || "_'′".contains(c)).len();
        if before[..start].ends_with('\\') || &before[..start] == ":" {
            start -= 1;
        }
        let typed = &before[start..];
        let spellings = Operator::ALL.into_iter().filter_map(|operator| {
            let spelling = operator
                .latex
                .iter()
                .find(|spelling| typed.starts_with('\\') && spelling.starts_with(typed))?;
            Some(Pair {
                display: format!("{spelling} {}", operator.unicode),
                replacement: operator.unicode.into(),
            })
        });
        let words = self.words.iter().filter(|word| word.starts_with(typed));
        let mut pairs: Vec<_> = spellings
            .chain(words.map(|word| Pair { display: word.clone(), replacement: word.clone() }))
            .collect();
        // A spelling that is complete wins over the longer ones that start with it.
        if let Some(exact) =
            Operator::ALL.into_iter().find(|operator| operator.latex.contains(&typed))
        {
            pairs.retain(|pair| pair.replacement == exact.unicode);
        }
        (start, pairs)
    }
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
        let entry = context.input();
        let goes_on = !entry.starts_with(":load") && !entry.ends_with('\n') && is_unfinished(entry);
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
    use super::Helper;

    fn completed(before: &str) -> Vec<String> {
        let (start, pairs) = Helper::new(["Leech"].into_iter()).candidates(before);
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
