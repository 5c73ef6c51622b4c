//! What each command asks of a session, and how it reports the answers.

use serde_json::json;

use super::Report;
use crate::session::{
    Agreement, Alphabet, Code, Diagnostic, Event, Outcome, Program, Session, Target, Text,
    explanation,
};

/// JSON and the file of `-o` wait for the exit status, and must not fill the disk with zeros.
const MOST_HELD: usize = 1_000_000_000;

pub(super) fn check(session: &mut Session, text: Text, report: &Report) {
    let diagnostics = session.check(text);
    report.diagnostics(&diagnostics);
    if !diagnostics.iter().any(Diagnostic::is_error) {
        report.note("no errors");
    }
}

pub(super) fn load<'a>(
    session: &'a mut Session,
    text: Text,
    report: &Report,
) -> Option<Program<'a>> {
    let program = session.load(text).map_err(|errors| report.diagnostics(&errors)).ok()?;
    report.diagnostics(program.warnings());
    Some(program)
}

pub(super) fn run(program: Program, report: &Report, show: impl FnMut(Outcome) + Send) {
    program.run(reporting(report, show));
}

fn reporting(report: &Report, mut show: impl FnMut(Outcome) + Send) -> impl FnMut(Event) + Send {
    move |event| match event {
        Event::Outcome(outcome) => show(outcome),
        Event::Diagnostic(diagnostic) => report.diagnostic(&diagnostic),
    }
}

pub(super) fn show(
    outcome: &Outcome,
    target: Option<Target>,
    digits: Option<u16>,
    report: &Report,
) {
    let exported = match target.map_or(Ok(None), |target| outcome.export(target)) {
        Ok(exported) => exported,
        Err(error) => return report.diagnostic(&error),
    };
    let is_held = report.is_json() || (report.output.is_some() && exported.is_none());
    if is_held && outcome.entries() > MOST_HELD {
        let message =
            format!("this value has {} entries, too many to hold until the end", outcome.entries());
        let help =
            "print it as text to standard output, or write its nonzero entries with --to sms";
        return report.diagnostic(&outcome.refusal(Code::Limit, message, help));
    }
    match &exported {
        _ if report.is_json() => report.json(|out| outcome.write_json(out, exported.as_deref())),
        Some(text) => report.text(text.trim_end_matches('\n')),
        None if target.is_some() => report.note(&outcome.to_string()),
        None => match digits {
            Some(digits) => report.text(format_args!("{outcome:.0$}", usize::from(digits))),
            None => report.text(outcome),
        },
    }
    report.diagnostics(target.and_then(|target| outcome.export_warning(target)).as_slice());
    note_agreement(outcome, report);
}

pub(super) fn note_agreement(outcome: &Outcome, report: &Report) {
    if let Some(agreement) = outcome.agreement() {
        report.note(&outcome.headline(&format!("{} with its dual", agreement.word())));
    }
}

/// Writes the dual program, and checks each concrete linkage that is printed.
pub(super) fn dual(mut program: Program, alphabet: Alphabet, report: &Report) {
    match program.dual(alphabet) {
        Ok(dual) => report.product("program", &dual),
        Err(error) => return report.diagnostic(&error),
    }
    program.check_dual(reporting(report, |outcome| {
        let word = outcome.agreement().map(Agreement::word);
        report.note(&outcome.headline(word.unwrap_or("is abstract, so not evaluated")));
        let (line, verdict) = (outcome.place().line, word.unwrap_or("abstract"));
        report.entry(json!({"line": line, "kind": "dual", "verdict": verdict}));
    }));
}

pub(super) fn plan(mut program: Program, line: Option<usize>, report: &Report) {
    let mut gap = "";
    program.show_plans(line, |plan| match plan {
        Ok((text, json)) => {
            report.result(format_args!("{gap}{}", text.trim_end()), json);
            gap = "\n";
            true
        }
        Err(error) => {
            report.diagnostic(&error);
            !error.is_stop()
        }
    });
}

pub(super) fn explain(topic: Option<&str>, report: &Report) {
    match explanation(topic) {
        Ok((text, code)) => report
            .result(text.trim_end(), json!({"kind": "explanation", "code": code, "text": text})),
        Err(error) => report.diagnostic(&error),
    }
}
