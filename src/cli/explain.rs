//! `lk explain`. The texts for the error codes are those of the manual.

use serde_json::json;

use super::{Format, Report, Status};
use crate::eval::BUILTINS;
use crate::input::{Code, Diagnostic, closest, excerpt};
use crate::render::plan::table;

const MANUAL: &str = include_str!("../../docs/errors.md");

pub(super) fn run(topic: Option<&str>, format: Format) -> Status {
    let report = Report::new(format, None);
    show(topic, &report);
    report.finish()
}

pub(super) fn show(topic: Option<&str>, report: &Report) {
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
        (Some(topic), None) => return report.diagnostic(&unknown(topic)),
    };
    report.result(
        || text.clone(),
        || json!({"kind": "explanation", "code": code.map(|code| code.name()), "text": text}),
    );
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
        help,
    )
}
