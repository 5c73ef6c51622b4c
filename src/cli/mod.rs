//! The `lk` command: arguments, files, the REPL and the exit status. This is no stable API.
//!
//! It reaches the language through `session` alone.

mod args;
mod commands;
mod completion;
mod diagram;
mod entries;
mod files;
mod fmt;
mod repl;
mod report;
mod streams;
mod supervise;

use std::ffi::OsString;
use std::process::ExitCode;

use args::{Cli, Command, Common, Eval, Format, Input};
use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};
use report::{Report, Status};
use serde_json::json;

use crate::session::{Alphabet, Options, Program, Session, Text};

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    ExitCode::from(run(std::env::args_os().collect()))
}

/// Runs the command that `arguments` name, the first being the program's own name, and gives its
/// exit status. A usage error or a timeout ends the process.
pub(crate) fn run(arguments: Vec<OsString>) -> u8 {
    let wants_json = arguments.iter().any(|argument| argument == "--json");
    let command = match Cli::try_parse_from(args::with_default_command(arguments)) {
        Ok(cli) => cli.command,
        Err(error) if wants_json && error.kind() == ErrorKind::UnknownArgument => {
            Cli::command().error(error.kind(), "there is no --json; write --format json").exit()
        }
        Err(error) => error.exit(),
    };
    let status = match &command {
        Command::Eval { input, common, eval } => {
            with_program(input, common, Some(eval), |program, report| {
                report.keep_empty_output();
                commands::run(program.last(), report, |outcome| {
                    commands::show(&outcome, eval.to, eval.digits, report)
                });
            })
        }
        Command::Check { input, common } => with_text(input, common, None, commands::check),
        Command::Dual { input, common, ascii } => {
            let alphabet = if *ascii { Alphabet::Ascii } else { Alphabet::Unicode };
            with_program(input, common, None, |program, report| {
                commands::dual(program, alphabet, report)
            })
        }
        Command::Plan { input, common, line } => {
            with_program(input, common, None, |program, report| {
                commands::plan(program, *line, report)
            })
        }
        Command::Diagram { input, common, picture } => {
            with_program(input, common, None, |program, report| {
                diagram::run(program, picture, report)
            })
        }
        Command::Fmt { common, layout } => supervise::command(common, None, |session, report| {
            fmt::run(layout, common, session, report)
        }),
        Command::Repl { common, eval } => repl::run(common, eval),
        &Command::Lsp { strict, allow_null, .. } => {
            return crate::lsp::serve(Options { strict, allow_null, ..Options::default() });
        }
        Command::Explain { topic, format } => {
            at_once(*format, |report| commands::explain(topic.as_deref(), report))
        }
        Command::Completions { shell, format } => at_once(*format, |report| {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "lk", &mut script);
            let script = String::from_utf8_lossy(&script);
            report.result(script.trim_end(), json!({"kind": "completions", "text": script}));
        }),
    };
    status as u8
}

fn at_once(format: Format, work: impl FnOnce(&Report)) -> Status {
    let report = Report::new(format, None);
    work(&report);
    report.finish()
}

fn with_text(
    input: &Input,
    common: &Common,
    eval: Option<&Eval>,
    work: impl FnOnce(&mut Session, Text, &Report) + Send,
) -> Status {
    supervise::command(common, eval, |session, report| {
        let text = match &input.file {
            Some(path) => files::text(path, report.output.as_deref(), &common.limits()),
            None => Ok(input.text.as_deref().unwrap_or_default().into()),
        };
        match text {
            Ok(text) => work(session, text, report),
            Err(error) => report.diagnostic(&error),
        }
    })
}

/// Reads and checks a program, and hands it to `work` if it has no errors.
fn with_program(
    input: &Input,
    common: &Common,
    eval: Option<&Eval>,
    work: impl FnOnce(Program, &Report) + Send,
) -> Status {
    with_text(input, common, eval, |session, text, report| {
        if let Some(program) = commands::load(session, text, report) {
            work(program, report);
        }
    })
}
