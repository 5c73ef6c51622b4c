//! The `lk` command: arguments, files, the REPL and the exit status. This is no stable API.

mod args;
mod completion;
mod diagrams;
mod explain;
mod files;
mod fmt;
mod repl;
mod report;
mod session;
mod supervise;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Cli, Command, Common, Format, Input};
use report::{Report, Status};
use session::Session;

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let command =
        Cli::parse_from(args::with_default_command(std::env::args_os().collect())).command;
    let status = match &command {
        Command::Eval { input, common, eval } => {
            with_program(input, common, false, |session| session.eval(0, eval))
        }
        Command::Check { input, common } => {
            with_program(input, common, true, |session| session.confirm())
        }
        Command::Dual { input, common, ascii } => with_program(input, common, false, |session| {
            session.dual(&session.statements(0), *ascii)
        }),
        Command::Plan { input, common, line } => {
            with_program(input, common, false, |session| session.plan(0, *line))
        }
        Command::Diagram { input, common, picture } => {
            with_program(input, common, false, |session| session.diagram(picture))
        }
        Command::Fmt { common, layout } => {
            supervise::command(common, |report| fmt::run(layout, common, report))
        }
        Command::Repl { common, eval } => repl::run(common, eval),
        Command::Explain { topic, format } => explain::run(topic.as_deref(), *format),
        Command::Completions { shell, format } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "lk", &mut script);
            let script = String::from_utf8_lossy(&script);
            let report = Report::new(*format, None);
            report.result(
                || script.to_string(),
                || serde_json::json!({"kind": "completions", "text": script}),
            );
            report.finish()
        }
    };
    ExitCode::from(status as u8)
}

/// Reads and checks a program, and hands it to `work` if it has no errors.
fn with_program(
    input: &Input,
    common: &Common,
    advise: bool,
    work: impl FnOnce(&mut Session) + Send,
) -> Status {
    supervise::command(common, |report| {
        let mut session = Session::new(report, common);
        session.options.advise = advise;
        if session.load(input) {
            work(&mut session);
        }
        // The process is about to end, which frees memory faster than any destructor.
        std::mem::forget(session);
    })
}
