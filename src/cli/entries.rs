//! Where the REPL's entries come from: a line editor, or plain lines.

use std::collections::VecDeque;
use std::io::{self, BufRead, ErrorKind, IsTerminal};
use std::path::PathBuf;

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use super::Report;
use super::completion::{Helper, goes_on};
use super::streams::{is_dumb, to_stderr};
use crate::session::{Code, Diagnostic, Session};

const PROMPT: &str = "lk> ";

pub(super) struct Entries {
    editor: Option<Editor<Helper, FileHistory>>,
    history: Option<PathBuf>,
    /// The rest of a paste.
    pending: VecDeque<String>,
}

impl Entries {
    pub fn new() -> Entries {
        let start = || {
            let config = Config::builder().completion_type(CompletionType::List);
            Editor::with_config(config.auto_add_history(true).max_history_size(1000)?.build())
        };
        // The editor draws on standard output, and a redirected one must have results alone.
        let is_editable = io::stdin().is_terminal() && io::stdout().is_terminal() && !is_dumb();
        // Without an editor or a history file, the REPL still works.
        let mut editor = is_editable.then(start).and_then(Result::ok);
        let history = std::env::home_dir().map(|home| home.join(".lk_history"));
        if let (Some(editor), Some(path)) = (&mut editor, &history) {
            let _ = editor.load_history(path);
        }
        Entries { editor, history, pending: VecDeque::new() }
    }

    /// The next entry, or `None` at the end of the input.
    pub fn next(&mut self, session: &Session, report: &Report) -> io::Result<Option<String>> {
        let Some(mut entry) = self.line(session, report, PROMPT)? else { return Ok(None) };
        // The editor has waited for the whole entry already.
        while (self.editor.is_none() || !self.pending.is_empty())
            && goes_on(&entry)
            && let Some(line) = self.line(session, report, "")?
        {
            entry.extend(["\n", &line]);
        }
        // A pasted program stays whole, since any line of it may continue the one before.
        while self.pending.front().is_some_and(|line| !starts_entry(&entry, line)) {
            entry.push('\n');
            entry.extend(self.pending.pop_front());
        }
        Ok(Some(entry))
    }

    fn line(
        &mut self,
        session: &Session,
        report: &Report,
        prompt: &str,
    ) -> io::Result<Option<String>> {
        while self.pending.is_empty() {
            let Some(editor) = &mut self.editor else { return plain_line(prompt) };
            editor.set_helper(Some(Helper::new(session)));
            match editor.readline(prompt) {
                Ok(text) => self.pending.extend(text.split('\n').map(str::to_owned)),
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Eof) => return Ok(None),
                Err(ReadlineError::Io(error)) if error.kind() == ErrorKind::InvalidData => {
                    let message = "this entry has a byte that is not UTF-8, and is dropped with what was pasted after it";
                    let help =
                        "set the terminal to UTF-8, or put the text in a file and `:load` it";
                    report.diagnostic(&Diagnostic::error(Code::Io, message, help));
                    report.finish();
                }
                Err(ReadlineError::Io(error)) => return Err(error),
                Err(error) => return Err(io::Error::other(error)),
            }
            let _ = self.history.as_ref().map(|path| editor.append_history(path));
        }
        Ok(self.pending.pop_front())
    }
}

fn starts_entry(previous: &str, line: &str) -> bool {
    [previous, line].iter().any(|text| text.trim_start().starts_with(':'))
}

/// A byte of another encoding is harmless in a comment, and an error that names it elsewhere.
fn plain_line(prompt: &str) -> io::Result<Option<String>> {
    if io::stdin().is_terminal() {
        to_stderr(prompt);
    }
    let mut bytes = Vec::new();
    let length = io::stdin().lock().read_until(b'\n', &mut bytes)?;
    Ok((length > 0).then(|| String::from_utf8_lossy(&bytes).trim_end_matches(['\n', '\r']).into()))
}
