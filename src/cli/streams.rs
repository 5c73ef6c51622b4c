//! The standard streams, watched so that a timeout can tell slow output from stalled output.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

const BLOCK: usize = 1 << 16;

/// What the writers and the thread that watches the clock tell each other, with no lock.
#[derive(Default)]
pub(super) struct Deadline {
    writes: AtomicU64,
    expired: AtomicBool,
}

impl Deadline {
    /// The writes that have gone through.
    pub fn writes(&self) -> u64 {
        self.writes.load(Ordering::Relaxed)
    }

    /// From now on, results are cut short.
    pub fn expire(&self) {
        self.expired.store(true, Ordering::Relaxed);
    }

    pub fn has_expired(&self) -> bool {
        self.expired.load(Ordering::Relaxed)
    }

    /// Writes `content` to `sink` in blocks. If it is a result, it fails once the time is up.
    pub fn send(
        &self,
        sink: impl Write,
        is_result: bool,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(BLOCK, Watched { sink, deadline: self, is_result });
        content(&mut out)?;
        out.flush()
    }
}

struct Watched<'a, W> {
    sink: W,
    deadline: &'a Deadline,
    is_result: bool,
}

impl<W: Write> Write for Watched<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_result && self.deadline.has_expired() {
            return Err(io::ErrorKind::TimedOut.into());
        }
        let written = self.sink.write(&bytes[..bytes.len().min(BLOCK)])?;
        self.deadline.writes.fetch_add(1, Ordering::Relaxed);
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.flush()
    }
}

/// Whether diagnostics are in colour.
pub(super) fn colour() -> bool {
    let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    io::stderr().is_terminal() && !refused && !is_dumb()
}

/// Whether the terminal takes no escape sequences.
pub(super) fn is_dumb() -> bool {
    std::env::var("TERM").is_ok_and(|term| ["dumb", "cons25", "emacs"].contains(&&*term))
}

pub(super) fn to_stderr(text: &str) {
    // There is nowhere left to report a failure to.
    let _ = io::stderr().write_all(text.as_bytes());
}
