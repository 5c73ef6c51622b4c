//! Where results and diagnostics go, and the exit status that they add up to.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use indicatif::ProgressBar;
use serde_json::Value as Json;

use super::{Format, files};
use crate::input::{Code, Diagnostic, Sources, Span};
use crate::render::{diagnostic, json};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    #[default]
    Fine = 0,
    ClaimFailed = 1,
    BadInput = 2,
}

/// Shared between the thread that works and the one that watches the clock.
pub(super) struct Report {
    pub sources: Sources,
    pub format: Format,
    pub output: Option<PathBuf>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    status: Status,
    results: Vec<Json>,
    diagnostics: Vec<Json>,
    product: Option<(&'static str, String)>,
    /// The text for the output file.
    held: String,
    statement: Option<Span>,
    spinner: Option<ProgressBar>,
}

impl Report {
    pub fn new(format: Format, output: Option<&Path>) -> Report {
        let output = output.filter(|path| *path != Path::new("-")).map(Path::to_owned);
        Report { sources: Sources::default(), format, output, state: Mutex::default() }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Only the form that is wanted is computed, and not under the lock.
    pub fn result(&self, text: impl FnOnce() -> String, json: impl FnOnce() -> Json) {
        match self.format {
            Format::Text => self.text(&text()),
            Format::Json => self.json(json()),
        }
    }

    /// Like [`Report::result`], but the text goes to standard error.
    pub fn remark(&self, text: impl FnOnce() -> String, json: impl FnOnce() -> Json) {
        match self.format {
            Format::Text => self.note(&text()),
            Format::Json => self.json(json()),
        }
    }

    /// A line on standard error, unless the output is JSON.
    pub fn note(&self, text: &str) {
        if self.format == Format::Text {
            self.state().to_stderr(&format!("{text}\n"));
        }
    }

    /// A program or a picture. It is what the output file gets, even when the report is JSON,
    /// which has it under `key`.
    pub fn product(&self, key: &'static str, text: &str) {
        match self.format {
            Format::Text => self.text(text),
            Format::Json => self.state().product = Some((key, text.to_owned())),
        }
    }

    fn json(&self, result: Json) {
        self.state().results.push(result);
    }

    fn text(&self, text: &str) {
        let (mut state, ending) =
            (self.state(), if text.is_empty() || text.ends_with('\n') { "" } else { "\n" });
        match self.output {
            Some(_) => state.held.extend([text, ending]),
            None => state.to_stdout(|out| write!(out, "{text}{ending}")),
        }
    }

    pub fn diagnostic(&self, diagnostic: &Diagnostic) {
        self.record(&mut self.state(), diagnostic);
    }

    fn record(&self, state: &mut State, diagnostic: &Diagnostic) {
        if diagnostic.is_error() {
            let status = if diagnostic.code == Code::Assertion {
                Status::ClaimFailed
            } else {
                Status::BadInput
            };
            state.status = state.status.max(status);
        }
        match self.format {
            Format::Text => {
                state.to_stderr(&(diagnostic::render(diagnostic, &self.sources, colour()) + "\n"))
            }
            Format::Json => state.diagnostics.push(json::diagnostic(diagnostic, &self.sources)),
        }
    }

    pub fn status(&self) -> Status {
        self.state().status
    }

    pub fn raise(&self, status: Status) {
        let mut state = self.state();
        state.status = state.status.max(status);
    }

    pub fn start(&self, statement: Span) {
        self.state().statement = Some(statement);
    }

    /// The statement being worked on.
    pub fn statement(&self) -> Option<Span> {
        self.state().statement
    }

    /// Output makes way for the spinner from now on.
    pub fn show(&self, spinner: ProgressBar) {
        self.state().spinner = Some(spinner);
    }

    /// Ends the output, and leaves the report as new.
    pub fn finish(&self) -> Status {
        self.close(&mut self.state())
    }

    /// Ends the output with `last`, and the process with it. The lock keeps the worker out.
    pub fn abort(&self, last: &Diagnostic) -> ! {
        let mut state = self.state();
        self.record(&mut state, last);
        std::process::exit(self.close(&mut state) as i32)
    }

    /// After bad input the output file stays as it was, and what there is goes to standard output.
    fn close(&self, state: &mut State) -> Status {
        state.spinner.take().inspect(ProgressBar::finish_and_clear);
        let mut printed = true;
        if let Some(path) = self.output.as_ref().filter(|_| state.status != Status::BadInput) {
            let outcome = files::write(path, |out| match &state.product {
                Some((_, text)) => out.write_all(text.as_bytes()),
                None => self.document(state, out),
            });
            let outcome = outcome.map_err(|error| self.record(state, &error));
            printed = self.format == Format::Json && (outcome.is_err() || state.product.is_some());
        }
        if printed {
            state.to_stdout(|out| self.document(state, out));
        }
        std::mem::take(state).status
    }

    fn document(&self, state: &State, out: &mut dyn Write) -> io::Result<()> {
        if self.format == Format::Text {
            return out.write_all(state.held.as_bytes());
        }
        let product = state.product.as_ref().map(|(key, text)| (*key, text.as_str()));
        json::document(
            out,
            state.status == Status::Fine,
            product,
            &state.results,
            &state.diagnostics,
        )
    }
}

fn colour() -> bool {
    let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    io::stderr().is_terminal()
        && !refused
        && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

impl State {
    fn aside<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.spinner {
            Some(spinner) => spinner.suspend(write),
            None => write(),
        }
    }

    fn to_stdout(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) {
        let written = self.aside(|| files::buffered(io::stdout().lock(), write));
        match written {
            Ok(()) => {}
            // Whoever was reading has all that they want.
            Err(error) if error.kind() == ErrorKind::BrokenPipe => {
                std::process::exit(self.status as i32)
            }
            Err(error) => {
                let error = files::failure("write", Path::new("the output"), &error);
                self.to_stderr(&diagnostic::render(&error, &Sources::default(), colour()));
                std::process::exit(Status::BadInput as i32)
            }
        }
    }

    fn to_stderr(&self, text: &str) {
        // There is nowhere left to report a failure to.
        let _ = self.aside(|| io::stderr().write_all(text.as_bytes()));
    }
}
