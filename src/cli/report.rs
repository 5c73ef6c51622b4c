//! Where results and diagnostics go, and the exit status that they add up to.

use std::fmt::Display;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use indicatif::ProgressBar;
use tempfile::SpooledTempFile;

use super::streams::{Deadline, colour, to_stderr};
use super::{Format, files};
use crate::session::{Code, Diagnostic, document, failure};

/// Held output past this many bytes goes to a temporary file.
const MOST_IN_MEMORY: usize = 128 << 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    #[default]
    Fine = 0,
    ClaimFailed = 1,
    BadInput = 2,
}

/// Shared between the thread that works and the one that watches the clock.
pub(super) struct Report {
    pub output: Option<PathBuf>,
    pub deadline: Deadline,
    format: Format,
    state: Mutex<State>,
    spinner: Mutex<Option<ProgressBar>>,
}

#[derive(Default)]
struct State {
    status: Status,
    /// The results, if they are JSON or are for the output file.
    held: Held,
    diagnostics: Vec<String>,
    product: Option<(&'static str, String)>,
    /// Whether no results at all are still a result, which the output file gets.
    keep_empty: bool,
    /// Whether standard output has lost its reader. The claims are still checked.
    is_unread: bool,
}

/// Output that waits for the end, where the exit status is known.
struct Held {
    spool: SpooledTempFile,
    /// The end of the last whole result.
    length: u64,
}

impl Default for Held {
    fn default() -> Held {
        Held { spool: SpooledTempFile::new(MOST_IN_MEMORY), length: 0 }
    }
}

impl Held {
    fn push(
        &mut self,
        deadline: &Deadline,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        self.spool.seek(SeekFrom::Start(self.length))?;
        deadline.send(&mut self.spool, true, content)?;
        self.length = self.spool.stream_position()?;
        Ok(())
    }

    fn read(&mut self) -> io::Result<impl Read> {
        self.spool.rewind()?;
        Ok(Read::take(&mut self.spool, self.length))
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Report {
    pub fn new(format: Format, output: Option<&Path>) -> Report {
        let output = output.filter(|path| *path != Path::new("-")).map(Path::to_owned);
        let (deadline, state, spinner) = Default::default();
        Report { output, deadline, format, state, spinner }
    }

    pub fn is_json(&self) -> bool {
        self.format == Format::Json
    }

    /// One result, in the form that is wanted.
    pub fn result(&self, text: impl Display, json: impl Display) {
        if self.is_json() { self.entry(json) } else { self.text(text) }
    }

    /// A result that only the JSON has.
    pub fn entry(&self, json: impl Display) {
        if self.is_json() {
            self.json(|out| write!(out, "{json}"));
        }
    }

    pub fn json(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) {
        let mut state = locked(&self.state);
        let gap = if state.held.length == 0 { "\n" } else { ",\n" };
        let held = state.held.push(&self.deadline, |out| {
            out.write_all(gap.as_bytes())?;
            content(out)
        });
        self.settle(&mut state, held);
    }

    /// A result as text, and a line break after it.
    pub fn text(&self, text: impl Display) {
        let (mut state, content) =
            (locked(&self.state), |out: &mut dyn Write| writeln!(out, "{text}"));
        let written = match self.output {
            Some(_) => state.held.push(&self.deadline, content),
            None if state.is_unread => Ok(()),
            None => self.aside(|| self.deadline.send(io::stdout().lock(), true, content)),
        };
        self.settle(&mut state, written);
    }

    /// A line on standard error, unless the output is JSON.
    pub fn note(&self, text: &str) {
        if !self.is_json() {
            self.aside(|| to_stderr(&format!("{text}\n")));
        }
    }

    /// A program or a picture. It is what the output file gets, even when the report is JSON,
    /// which has it under `key`.
    pub fn product(&self, key: &'static str, text: &str) {
        self.keep_empty_output();
        match self.format {
            Format::Text if text.is_empty() => {}
            Format::Text => self.text(text.trim_end_matches('\n')),
            Format::Json => locked(&self.state).product = Some((key, text.to_owned())),
        }
    }

    /// The output file is replaced even if there is nothing to put in it.
    pub fn keep_empty_output(&self) {
        locked(&self.state).keep_empty = true;
    }

    pub fn diagnostic(&self, diagnostic: &Diagnostic) {
        self.record(&mut locked(&self.state), diagnostic);
    }

    pub fn diagnostics(&self, diagnostics: &[Diagnostic]) {
        diagnostics.iter().for_each(|diagnostic| self.diagnostic(diagnostic));
    }

    fn record(&self, state: &mut State, diagnostic: &Diagnostic) {
        if diagnostic.is_error() {
            let is_claim = diagnostic.is_false_claim();
            state.status =
                state.status.max(if is_claim { Status::ClaimFailed } else { Status::BadInput });
        }
        match self.format {
            Format::Text => self.aside(|| to_stderr(&(diagnostic.render(colour()) + "\n"))),
            Format::Json => state.diagnostics.push(diagnostic.to_json()),
        }
    }

    /// Deals with the outcome of a write.
    fn settle(&self, state: &mut State, written: io::Result<()>) {
        match written {
            Ok(()) => {}
            Err(error) if error.kind() == ErrorKind::BrokenPipe => state.is_unread = true,
            Err(_) if self.deadline.has_expired() => {}
            Err(error) => {
                to_stderr(&failure("write", "the output", &error).render(colour()));
                std::process::exit(Status::BadInput as i32)
            }
        }
    }

    pub fn raise(&self, status: Status) {
        let mut state = locked(&self.state);
        state.status = state.status.max(status);
    }

    /// Shows how far the work is, unless a write is under way. Output makes way for the spinner.
    pub fn spin(&self, start: impl FnOnce() -> ProgressBar, message: String) {
        if let Ok(mut spinner) = self.spinner.try_lock() {
            let spinner = spinner.get_or_insert_with(start);
            spinner.set_message(message);
            spinner.tick();
        }
    }

    fn aside<T>(&self, write: impl FnOnce() -> T) -> T {
        match &*locked(&self.spinner) {
            Some(spinner) => spinner.suspend(write),
            None => write(),
        }
    }

    /// Ends the output, and leaves the report as new.
    pub fn finish(&self) -> Status {
        let mut state = locked(&self.state);
        // The results were cut short, and `abort` is about to say so.
        while self.deadline.has_expired() {
            drop(state);
            std::thread::park();
            state = locked(&self.state);
        }
        self.close(&mut state)
    }

    /// Ends the output with `last`, and the process with it. The lock keeps the worker out.
    pub fn abort(&self, last: &Diagnostic, status: i32) -> ! {
        let mut state = locked(&self.state);
        self.record(&mut state, last);
        self.close(&mut state);
        std::process::exit(status)
    }

    /// After bad input the output file stays as it was, and what there is goes to standard output.
    fn close(&self, state: &mut State) -> Status {
        locked(&self.spinner).take().inspect(ProgressBar::finish_and_clear);
        let mut printed = true;
        if let Some(path) = self.output.as_ref().filter(|_| state.status != Status::BadInput) {
            let saved = self.save(state, path).map_err(|error| self.record(state, &error));
            printed = self.is_json() && (saved.is_err() || state.product.is_some());
        }
        if printed && !state.is_unread {
            let written =
                self.deadline.send(io::stdout().lock(), false, |out| self.document(state, out));
            self.settle(state, written);
        }
        let status = state.status;
        *state = State { is_unread: state.is_unread, ..State::default() };
        status
    }

    fn save(&self, state: &mut State, path: &Path) -> Result<(), Diagnostic> {
        let is_empty = !self.is_json() && state.held.length == 0 && !state.keep_empty;
        if is_empty && std::fs::metadata(path).is_ok_and(|old| old.is_file() && old.len() > 0) {
            let message =
                format!("there is nothing to write, so {} is left as it was", path.display());
            let help = "diagnostics go to standard error; --format json puts them in the file";
            return Err(Diagnostic::warning(Code::Io, message, help));
        }
        files::write(path, |out| {
            self.deadline.send(out, false, |out| match &state.product {
                Some((_, text)) => out.write_all(text.as_bytes()),
                None => self.document(state, out),
            })
        })
    }

    fn document(&self, state: &mut State, out: &mut dyn Write) -> io::Result<()> {
        let results = &mut state.held.read()?;
        if !self.is_json() {
            return io::copy(results, out).map(drop);
        }
        let product = state.product.as_ref().map(|(key, text)| (*key, text.as_str()));
        document(out, state.status == Status::Fine, product, results, &state.diagnostics)
    }
}
