//! `lk repl`.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use super::args::Eval;
use super::completion::Helper;
use super::{Common, Input, Report, Session, Status, explain, files, supervise};
use crate::check::{Statement, StatementKind};
use crate::input::{Code, Diagnostic, excerpt};
use crate::progress::Control;
use crate::syntax::parse_entry;

const HELP: &str = "\
Type a statement, or just an expression to print it. Names may be defined again.
An entry goes on while a bracket is open or an operator ends the line; a blank line ends it.
Tab completes names, and turns spellings such as \\lrar and \\oplus into symbols.
Ctrl-C stops a computation and keeps the definitions; Ctrl-D leaves.

:load FILE    run a file, and keep its definitions
:plan EXPR    the edges and the evaluation order of a composition
:dual EXPR    the dual expression, checked against the original
:help TOPIC   an error code, a function, or `functions`
:quit";

pub(super) fn run(common: &Common, eval: &Eval) -> Status {
    let report = Report::new(common.format, None);
    if common.output.is_some() {
        report.abort(&Diagnostic::error(
            Code::Io,
            "the REPL writes no file",
            "leave out -o, or redirect the output",
        ));
    }
    converse(&report, common, eval).map_or_else(
        |error| {
            report.diagnostic(&Diagnostic::error(
                Code::Io,
                format!("cannot read the input: {error}"),
                "type UTF-8 text, or use `lk eval`",
            ));
            report.finish()
        },
        |()| Status::Fine,
    )
}

fn converse(report: &Report, common: &Common, eval: &Eval) -> rustyline::Result<()> {
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .auto_add_history(true)
        .max_history_size(1000)?;
    let mut editor = Editor::<Helper, FileHistory>::with_config(config.build())?;
    let interactive = std::io::stdin().is_terminal();
    let history = history_file().filter(|_| interactive);
    let control = supervise::control(common);
    if interactive {
        let control = control.clone();
        // Without a handler or a history file, the REPL still works.
        let _ = ctrlc::set_handler(move || control.request_stop());
        let _ = history.as_ref().map(|path| editor.load_history(path));
        report.note(concat!("lk ", env!("CARGO_PKG_VERSION"), "; :help shows the commands"));
    }
    let mut session = Session::new(report, common);
    session.options.redefine = true;
    loop {
        editor.set_helper(Some(Helper::new(session.scope.names())));
        let entry = match editor.readline("lk> ") {
            Ok(entry) => entry,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(error) => return Err(error),
        };
        let _ = history.as_ref().map(|path| editor.append_history(path));
        match entry.trim() {
            "" => {}
            ":quit" | ":q" | ":exit" => return Ok(()),
            entry => enter(&mut session, entry, &control, common, eval),
        }
    }
}

fn history_file() -> Option<PathBuf> {
    std::env::home_dir().map(|home| home.join(".lk_history"))
}

/// Works on a copy of the session, which replaces it only if all goes well.
fn enter(session: &mut Session, entry: &str, control: &Control, common: &Common, eval: &Eval) {
    let (report, mut draft, mut keep) = (session.report, session.clone(), false);
    let mut timed_out = false;
    let work = || {
        keep = control.run(|| dispatch(&mut draft, entry, eval)).unwrap_or_else(|_| {
            report.note("stopped; the earlier definitions stand");
            false
        })
    };
    supervise::watch(common, report, control, work, |timeout| {
        report.diagnostic(&timeout);
        timed_out = true;
        control.request_stop();
    });
    if keep && !timed_out && report.status() != Status::BadInput {
        *session = draft;
    }
    report.finish();
}

/// Says whether the entry's definitions are meant to stay.
fn dispatch(session: &mut Session, entry: &str, eval: &Eval) -> bool {
    let (report, first) = (session.report, session.scope.program.statements.len());
    let (command, rest) = match entry.strip_prefix(':') {
        Some(command) => command
            .split_once(char::is_whitespace)
            .map_or((command, ""), |(word, rest)| (word, rest.trim())),
        None => ("eval", entry),
    };
    let add = |session: &mut Session| {
        session.add(&report.sources.add("<repl>", rest), parse_entry, Path::new(""))
    };
    let usage = |message: String, help: &str| {
        report.diagnostic(&Diagnostic::error(Code::Syntax, message, help))
    };
    match (command, rest) {
        ("help" | "h" | "?", "") => report
            .result(|| HELP.into(), || serde_json::json!({"kind": "explanation", "text": HELP})),
        ("help" | "h" | "?", topic) => explain::show(Some(topic), report),
        ("load", "" | files::STANDARD_INPUT) => {
            usage(":load needs a file".into(), "write `:load FILE`")
        }
        ("plan" | "dual", "") => {
            usage(format!(":{command} needs an expression"), &format!("write `:{command} K ↔ L`"))
        }
        ("load" | "eval", _) => {
            let file = Input { file: Some(rest.trim_matches('"').into()), text: None };
            if if command == "load" { session.load(&file) } else { add(session) } {
                session.eval(first, eval);
            }
            return true;
        }
        ("plan", _) if add(session) => session.plan(first, None),
        ("dual", _) if add(session) => session.dual(&with_definitions(session, first), false),
        ("plan" | "dual", _) => {}
        _ => usage(
            format!("there is no command `:{}`", excerpt(command, 30)),
            "`:help` lists the commands",
        ),
    }
    false
}

/// The statements from `first` on, after the earlier definitions that they use.
fn with_definitions(session: &Session, first: usize) -> Vec<Statement> {
    let program = &session.scope.program;
    let (earlier, own) = program.statements.split_at(first);
    let names = |statement: &Statement| match statement.kind {
        StatementKind::Print(id) | StatementKind::Assert(id) => program.names_in(id, |_| true),
        StatementKind::Define(_) | StatementKind::Assume(_) => Vec::new(),
    };
    let used: std::collections::HashSet<_> = own.iter().flat_map(names).collect();
    let is_used = |statement: &&Statement| matches!(statement.kind, StatementKind::Define(name) if used.contains(&name));
    let is_shown = |statement: &&Statement| {
        matches!(statement.kind, StatementKind::Print(_) | StatementKind::Assert(_))
    };
    earlier
        .iter()
        .filter(is_used)
        .chain(own.iter().filter(|s| is_used(s) || is_shown(s)))
        .cloned()
        .collect()
}
