//! What the language says of itself: its error codes, its functions and its words. The texts for
//! the error codes are those of the manual.

use super::{Code, Diagnostic, Session};
use crate::eval::BUILTINS;
use crate::input::{closest, excerpt};
use crate::render::plan::table;
use crate::syntax::{KEYWORDS, OPERATOR_WORDS, Operator, RESERVED};

const MANUAL: &str = include_str!("../../docs/errors.md");

/// The words that only their place makes part of the language, besides the operators.
pub(super) const OTHER_WORDS: [&str; 7] =
    ["approx", "boundary", "by_set", "gram", "identity", "map", "use"];

/// The text on an error code, a function or `functions`, or else the list of codes; and the name
/// of the code, if it is on one.
pub(crate) fn explanation(
    topic: Option<&str>,
) -> Result<(String, Option<&'static str>), Diagnostic> {
    let topic = topic.map(|topic| topic.trim_start_matches("lk::"));
    let code = Code::ALL.iter().find(|code| Some(short(code)) == topic);
    let functions = BUILTINS
        .iter()
        .filter(|builtin| [Some("functions"), Some(builtin.signature.name)].contains(&topic));
    let functions: Vec<_> = functions
        .map(|builtin| vec![builtin.signature.usage.to_owned(), builtin.summary.to_owned()])
        .collect();
    let text = match (topic, code) {
        (None, _) => {
            let summary = |code: &Code| {
                vec![
                    code.name().to_owned(),
                    section(*code).lines().next().unwrap_or_default().to_owned(),
                ]
            };
            table(&["code", "cause"], Code::ALL.iter().map(summary))
        }
        (_, Some(code)) => format!("{}\n\n{}", code.name(), plain(section(*code))),
        _ if !functions.is_empty() => table(&["function", "result"], functions.into_iter()),
        (Some(topic), None) => return Err(unknown(topic)),
    };
    Ok((text, code.map(|code| code.name())))
}

fn short(code: &Code) -> &'static str {
    code.name().trim_start_matches("lk::")
}

fn section(code: Code) -> &'static str {
    let body = MANUAL.split("\n## ").find_map(|section| section.strip_prefix(code.name()));
    body.unwrap_or_default().trim()
}

/// Markdown with its code blocks indented in place of being fenced.
fn plain(markdown: &str) -> String {
    let mut in_code = false;
    let line = |line: &str| {
        in_code ^= line.starts_with("```");
        (!line.starts_with("```")).then(|| format!("{}{line}\n", if in_code { "    " } else { "" }))
    };
    markdown.lines().filter_map(line).collect()
}

fn unknown(topic: &str) -> Diagnostic {
    let topics =
        Code::ALL.iter().map(short).chain(BUILTINS.iter().map(|builtin| builtin.signature.name));
    let help = match closest(topic, topics) {
        Some(other) => format!("did you mean `{other}`?"),
        None => "`lk explain` lists the codes, and `lk explain functions` the functions".to_owned(),
    };
    Diagnostic::error(
        Code::UnknownName,
        format!("`{}` is no error code or function", excerpt(topic, 40)),
        &help,
    )
}

/// What a half-typed word could become.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Completion {
    /// The whole word, which for a symbol is its LaTeX command.
    pub word: String,
    /// The symbol to put in its place.
    pub symbol: Option<&'static str>,
}

impl Completion {
    /// The completions of the word that ends `before`, and the offset at which that word starts.
    /// `words` is sorted.
    pub fn of(before: &str, words: &[String]) -> (usize, Vec<Completion>) {
        let stem = before.trim_end_matches(|c: char| c.is_alphanumeric() || "_'′".contains(c));
        let start = stem.len() - usize::from(stem.ends_with('\\') || stem == ":");
        let typed = &before[start..];
        // A spelling that is complete wins over the longer ones that start with it.
        let exact = Operator::ALL.into_iter().find(|operator| operator.latex.contains(&typed));
        let operators = Operator::ALL.into_iter().filter(|&o| exact.is_none_or(|exact| exact == o));
        let symbols = operators.filter(|_| typed.starts_with('\\')).filter_map(|operator| {
            let word = operator.latex.iter().find(|word| word.starts_with(typed))?;
            Some(Completion { word: word.to_string(), symbol: Some(operator.unicode) })
        });
        let words = words.iter().filter(|word| word.starts_with(typed));
        let words = words.map(|word| Completion { word: word.clone(), symbol: None });
        (start, symbols.chain(words).collect())
    }
}

impl Session {
    /// The names that are defined and the words of the language, sorted.
    pub(crate) fn words(&self) -> Vec<String> {
        let fixed = KEYWORDS.into_iter().chain(RESERVED).chain(OPERATOR_WORDS).chain(OTHER_WORDS);
        let functions = BUILTINS.iter().map(|builtin| builtin.signature.name);
        let mut words: Vec<_> = fixed.chain(functions).map(str::to_owned).collect();
        words.extend(self.names().into_iter().map(str::to_owned));
        words.sort();
        words.dedup();
        words
    }
}
