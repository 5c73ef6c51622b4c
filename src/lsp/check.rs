//! Checks a document on a thread of its own, with the open documents in place of their files.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::task::Poll;
use std::thread;
use std::time::Duration;

use lsp_types::Location;

use super::document::Document;
use super::lines::Lines;
use super::{Event, paths};
use crate::session::insight::{Insight, Inspector, Spot};
use crate::session::{Control, Files, Options};

/// The files as one check sees them.
pub(super) struct Workspace {
    /// By the identities of their files.
    open: HashMap<PathBuf, Arc<Document>>,
    /// The identities of the files that were asked for, found or not.
    wanted: Mutex<HashSet<PathBuf>>,
}

/// A check under way. Dropping it stops it.
pub(super) struct Check {
    control: Control,
    result: Receiver<Box<Checked>>,
}

/// A document, and what its check found.
pub(super) struct Checked {
    pub document: Arc<Document>,
    pub insight: Insight,
    workspace: Arc<Workspace>,
}

/// Turns spots into locations, and indexes each closed file once.
pub(super) struct Locator<'a> {
    checked: &'a Checked,
    closed: HashMap<PathBuf, Lines>,
}

impl Workspace {
    pub fn new(documents: impl Iterator<Item = Arc<Document>>) -> Workspace {
        let open = documents.filter_map(|document| Some((document.identity.clone()?, document)));
        Workspace { open: open.collect(), wanted: Mutex::default() }
    }

    fn read(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        let identity = paths::identity(path);
        let document = self.open.get(&identity);
        self.wanted.lock().unwrap_or_else(PoisonError::into_inner).insert(identity);
        if let Some(document) = document {
            return Ok(Box::new(Cursor::new(document.stand_in())));
        }
        // Opening a pipe waits for a writer, and reading it takes what is meant for a run.
        let metadata = path.metadata()?;
        if !metadata.is_file() && !metadata.is_dir() {
            return Err(io::Error::other("it is a pipe or a device, which only a run reads"));
        }
        Ok(Box::new(File::open(path)?))
    }
}

impl Check {
    /// `events` hears of its end.
    pub fn start(
        document: Arc<Document>,
        workspace: Workspace,
        options: &Options,
        events: Sender<Event>,
    ) -> Check {
        let (workspace, (sender, result)) = (Arc::new(workspace), mpsc::channel());
        let reader = Arc::clone(&workspace);
        let files = Files::with(move |path| reader.read(path));
        let inspector = Inspector::new(Options { files, ..options.clone() });
        let control = inspector.control();
        thread::spawn(move || {
            let work = move || {
                let insight = inspector.inspect(document.to_check());
                sender.send(Box::new(Checked { document, insight, workspace })).ok();
            };
            catch_unwind(AssertUnwindSafe(work)).ok();
            events.send(Event::Checked).ok();
        });
        Check { control, result }
    }

    /// Waits for the result, which is `None` if the checker has panicked.
    pub fn wait(&self, patience: Duration) -> Poll<Option<Box<Checked>>> {
        match self.result.recv_timeout(patience) {
            Err(RecvTimeoutError::Timeout) => Poll::Pending,
            ended => Poll::Ready(ended.ok()),
        }
    }
}

impl Drop for Check {
    fn drop(&mut self) {
        self.control.stop();
    }
}

impl Checked {
    /// Whether the check asked for a file whose identity passes `test`.
    pub fn rests_on(&self, test: impl Fn(&Path) -> bool) -> bool {
        let wanted = self.workspace.wanted.lock().unwrap_or_else(PoisonError::into_inner);
        wanted.iter().any(|identity| test(identity))
    }

    pub fn locator(&self) -> Locator<'_> {
        Locator { checked: self, closed: HashMap::new() }
    }
}

impl Locator<'_> {
    pub fn locate(&mut self, Spot { range, file }: &Spot) -> Option<Location> {
        let within = |open: &Document| Location::new(open.uri.clone(), open.lines.range(range));
        let Some(file) = file else { return Some(within(&self.checked.document)) };
        if let Some(open) = self.checked.workspace.open.get(&paths::identity(file.path())) {
            return Some(within(open));
        }
        let lines = self.closed.entry(file.path().into()).or_insert_with(|| Lines::of(file.text()));
        Some(Location::new(paths::to_uri(file.path())?, lines.range(range)))
    }
}
