//! `lk repl`.

use std::io::{self, IsTerminal};
use std::path::Path;

use serde_json::json;

use super::entries::Entries;
use super::{Common, Eval, Report, Status, commands, files, supervise};
use crate::session::{Alphabet, Code, Diagnostic, Options, Outcome, Session, Text, failure};

const HELP: &str = "\
Type a statement, or just an expression to print it. Names may be defined again.
An entry goes on while a bracket is open or an operator ends the line; a blank line ends it.
Tab completes names, and turns spellings such as \\lrar and \\oplus into symbols.
Ctrl-C stops a computation and keeps the definitions; Ctrl-D leaves.

:load FILE    run a file, and keep its definitions
:plan EXPR    the edges and the evaluation order of a composition
:dual EXPR    the dual expression, checked against the original
:all          the whole of the last value that was cut short
:help TOPIC   an error code, a function, or `functions`
:quit";

struct Repl<'a> {
    session: Session,
    common: &'a Common,
    eval: &'a Eval,
    report: &'a Report,
    /// The last value that was abbreviated.
    cut_short: Option<Outcome>,
}

pub(super) fn run(common: &Common, eval: &Eval) -> Status {
    let report = &Report::new(common.format, None);
    if common.output.is_some() {
        let help = "leave out -o, or redirect the output";
        report.diagnostic(&Diagnostic::error(Code::Io, "the REPL writes no file", help));
        return report.finish();
    }
    let session = Session::new(Options { redefine: true, ..common.options(Some(eval)) });
    match (Repl { session, common, eval, report, cut_short: None }).converse() {
        Ok(()) => Status::Fine,
        Err(error) => {
            report.diagnostic(&failure("read", "the input", &error));
            report.finish()
        }
    }
}

impl Repl<'_> {
    fn converse(&mut self) -> io::Result<()> {
        let (common, report, control) = (self.common, self.report, self.session.control());
        let mut entries = Entries::new();
        if io::stdin().is_terminal() {
            let control = control.clone();
            // Without a handler, the REPL still works.
            let _ = ctrlc::set_handler(move || control.stop());
            report.note(concat!("lk ", env!("CARGO_PKG_VERSION"), "; :help shows the commands"));
        }
        while let Some(entry) = entries.next(&self.session, report)? {
            match entry.trim() {
                "" => continue,
                ":quit" | ":q" | ":exit" => break,
                entry => {
                    let expire = |timeout, _| {
                        control.stop();
                        report.diagnostic(&timeout);
                    };
                    supervise::watch(common, report, &control, false, || self.enter(entry), expire);
                }
            }
            report.finish();
        }
        Ok(())
    }

    fn enter(&mut self, entry: &str) {
        let (command, rest) = match entry.strip_prefix(':') {
            Some(command) => command
                .split_once(char::is_whitespace)
                .map_or((command, ""), |(word, rest)| (word, rest.trim())),
            None => ("eval", entry),
        };
        let (report, text) = (self.report, Text::new("<repl>", rest).interactive());
        let usage = |message: &str, help: &str| {
            report.diagnostic(&Diagnostic::error(Code::Syntax, message, help))
        };
        match (command, rest) {
            ("help" | "h" | "?", "") => {
                report.result(HELP, json!({"kind": "explanation", "text": HELP}))
            }
            ("help" | "h" | "?", topic) => commands::explain(Some(topic), report),
            ("all", _) => match &self.cut_short {
                Some(outcome) => commands::show(outcome, None, self.eval.digits, report),
                None => usage("no value was cut short", "type an expression to see its value"),
            },
            ("load", "" | files::STANDARD_INPUT) => {
                usage(":load needs a file", "write `:load FILE`")
            }
            ("plan" | "dual", "") => usage(
                &format!(":{command} needs an expression"),
                &format!("write `:{command} K ↔ L`"),
            ),
            ("eval", _) => self.evaluate(text, !rest.starts_with("print")),
            ("load", _) => {
                match files::text(Path::new(rest.trim_matches('"')), None, &self.common.limits()) {
                    Ok(text) => self.evaluate(text, false),
                    Err(error) => report.diagnostic(&error),
                }
            }
            ("plan" | "dual", _) => match commands::load(&mut self.session, text, report) {
                Some(program) if command == "plan" => commands::plan(program, None, report),
                Some(program) => commands::dual(program, Alphabet::Unicode, report),
                None => {}
            },
            _ => {
                let word: String = command.chars().filter(|c| !c.is_control()).take(30).collect();
                usage(&format!("there is no command `:{word}`"), "`:help` lists the commands")
            }
        }
    }

    /// A huge value is cut short on a terminal, and anywhere if no `print` asked for it.
    fn evaluate(&mut self, text: Text, is_bare: bool) {
        let (report, target) = (self.report, self.eval.to);
        let is_brief =
            (is_bare || io::stdout().is_terminal()) && target.is_none() && !report.is_json();
        let Some(program) = commands::load(&mut self.session, text, report) else { return };
        commands::run(program, report, |outcome| {
            match (is_brief && self.eval.digits.is_none_or(|_| outcome.entries() > 0))
                .then(|| outcome.abbreviated())
                .flatten()
            {
                Some(start) => {
                    report.text(format_args!("{start}\n# `:all` prints the whole of it"));
                    commands::note_agreement(&outcome, report);
                    self.cut_short = Some(outcome);
                }
                None => commands::show(&outcome, target, self.eval.digits, report),
            }
        });
    }
}
