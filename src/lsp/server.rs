//! The state of a conversation: its phase, the open documents, and the requests that wait.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::task::Poll;
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::notification::{
    Cancel, DidChangeTextDocument, DidChangeWatchedFiles, DidCloseTextDocument,
    DidOpenTextDocument, DidSaveTextDocument, Exit, Notification as _, PublishDiagnostics,
};
use lsp_types::request::{Initialize, Request as _, Shutdown};
use lsp_types::{
    Diagnostic, DidChangeTextDocumentParams, DidChangeWatchedFilesParams,
    DidCloseTextDocumentParams, DidOpenTextDocumentParams, PublishDiagnosticsParams, Uri,
};
use serde_json::{Value, from_value};

use super::check::{Check, Checked, Workspace};
use super::document::Document;
use super::{Event, answers, diagnostics, paths, wire};
use crate::session::Options;

/// How long a change or a shutdown waits for a check, so that what was asked before is answered.
const PATIENCE: Duration = Duration::from_millis(500);

pub(super) struct Server {
    options: Options,
    events: Sender<Event>,
    phase: Phase,
    /// By their addresses.
    open: BTreeMap<String, Open>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

struct Open {
    document: Arc<Document>,
    state: State,
    /// The requests that wait for the check.
    waiting: Vec<Request>,
}

enum State {
    Stale,
    Checking(Check),
    /// `None` if the checker has panicked.
    Checked(Option<Box<Checked>>),
}

impl Server {
    pub fn new(options: Options, events: Sender<Event>) -> Server {
        Server { options, events, phase: Phase::Starting, open: BTreeMap::new() }
    }

    pub fn is_shut_down(&self) -> bool {
        self.phase == Phase::ShutDown
    }

    /// Breaks when the conversation is over.
    pub fn handle(&mut self, event: Event) -> ControlFlow<()> {
        match event {
            Event::Closed => {
                self.close_all();
                return ControlFlow::Break(());
            }
            Event::Message(Message::Notification(note)) if note.method == Exit::METHOD => {
                return ControlFlow::Break(());
            }
            Event::Message(Message::Notification(note)) if self.phase == Phase::Serving => {
                let method = note.method.clone();
                self.notification(note).unwrap_or_else(|error| wire::log(&method, &error));
            }
            Event::Message(Message::Request(request)) => self.request(request),
            Event::Message(_) => {}
            Event::Malformed(reply) => wire::write(reply),
            Event::Checked => self.open.values_mut().for_each(|open| open.settle(Duration::ZERO)),
        }
        ControlFlow::Continue(())
    }

    pub fn start_checks(&mut self) {
        let documents: Vec<_> = self.open.values().map(|open| Arc::clone(&open.document)).collect();
        for open in self.open.values_mut().filter(|open| matches!(open.state, State::Stale)) {
            let (document, events) = (Arc::clone(&open.document), self.events.clone());
            let workspace = Workspace::new(documents.iter().cloned());
            open.state = State::Checking(Check::start(document, workspace, &self.options, events));
        }
    }

    fn request(&mut self, request: Request) {
        let id = request.id.clone();
        match (self.phase, request.method.as_str()) {
            (Phase::Starting, Initialize::METHOD) => {
                self.phase = Phase::Serving;
                wire::send(Response::new_ok(id, answers::introduction()));
            }
            (Phase::Starting, _) => {
                fail(id, ErrorCode::ServerNotInitialized, "send `initialize` first");
            }
            (Phase::ShutDown, _) => fail(id, ErrorCode::InvalidRequest, "the server has shut down"),
            (_, Initialize::METHOD) => fail(id, ErrorCode::InvalidRequest, "it has been sent once"),
            (_, Shutdown::METHOD) => {
                self.close_all();
                self.phase = Phase::ShutDown;
                wire::send(Response::new_ok(id, Value::Null));
            }
            (_, method) if answers::METHODS.contains(&method) => self.question(request),
            (_, method) => fail(id, ErrorCode::MethodNotFound, &format!("no method `{method}`")),
        }
    }

    fn question(&mut self, request: Request) {
        self.start_checks();
        let Some(uri) = request.params["textDocument"]["uri"].as_str() else {
            return fail(request.id, ErrorCode::InvalidParams, "it names no document");
        };
        let Some(open) = self.open.get_mut(uri) else {
            return wire::send(Response::new_ok(request.id, Value::Null));
        };
        open.waiting.push(request);
        open.settle(Duration::ZERO);
    }

    fn notification(&mut self, note: Notification) -> serde_json::Result<()> {
        match note.method.as_str() {
            DidOpenTextDocument::METHOD => {
                let DidOpenTextDocumentParams { text_document: new } = from_value(note.params)?;
                self.replace(&new.uri.clone(), Some(Document::new(new.uri, new.version, new.text)));
            }
            DidChangeTextDocument::METHOD => {
                let DidChangeTextDocumentParams { text_document: new, content_changes } =
                    from_value(note.params)?;
                if let Some(old) = self.open.get(new.uri.as_str()) {
                    let document = old.document.changed(new.version, content_changes);
                    self.replace(&new.uri, Some(document));
                }
            }
            DidCloseTextDocument::METHOD => {
                let DidCloseTextDocumentParams { text_document: old } = from_value(note.params)?;
                self.replace(&old.uri, None);
                publish(old.uri, Vec::new(), None);
            }
            // Not every editor watches files, so saving looks at them all again.
            DidSaveTextDocument::METHOD => self.files_changed(|_| true),
            DidChangeWatchedFiles::METHOD => {
                let DidChangeWatchedFilesParams { changes } = from_value(note.params)?;
                let changed = changes.iter().filter_map(|change| paths::of_uri(&change.uri));
                let changed: Vec<_> = changed.map(|path| paths::identity(&path)).collect();
                self.files_changed(|file| changed.iter().any(|path| file.starts_with(path)));
            }
            Cancel::METHOD => {
                let id: RequestId = from_value(note.params["id"].clone())?;
                let waiting = self.open.values_mut().map(|open| &mut open.waiting);
                for request in waiting.flat_map(|all| all.extract_if(.., |each| each.id == id)) {
                    fail(request.id, ErrorCode::RequestCanceled, "the client has cancelled it");
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Opens, changes or closes a document.
    fn replace(&mut self, uri: &Uri, document: Option<Document>) {
        if self.open.get(uri.as_str()).is_some_and(|old| !old.waiting.is_empty()) {
            self.start_checks();
        }
        if let Some(old) = self.open.remove(uri.as_str()).filter(|old| !old.waiting.is_empty()) {
            old.close(PATIENCE);
        }
        if let Some(identity) = paths::of_uri(uri).map(|path| paths::identity(&path)) {
            self.files_changed(|file| file == identity);
        }
        if let Some(document) = document.map(Arc::new) {
            let open = Open { document, state: State::Stale, waiting: Vec::new() };
            self.open.insert(uri.as_str().into(), open);
        }
    }

    /// Marks the documents that rest on a file whose identity passes `test`.
    fn files_changed(&mut self, test: impl Fn(&Path) -> bool) {
        for open in self.open.values_mut() {
            let is_affected = match &open.state {
                State::Checked(Some(checked)) => checked.rests_on(&test),
                // What it will read is not known yet, but a path stands in quotes.
                _ => open.document.text.contains('"'),
            };
            if is_affected {
                open.state = State::Stale;
            }
        }
    }

    fn close_all(&mut self) {
        self.start_checks();
        let deadline = Instant::now() + PATIENCE;
        for open in std::mem::take(&mut self.open).into_values() {
            open.close(deadline.saturating_duration_since(Instant::now()));
        }
    }
}

impl Open {
    /// If the check ends in time, publishes what it found and answers the requests that wait.
    fn settle(&mut self, patience: Duration) {
        if let State::Checking(check) = &self.state
            && let Poll::Ready(checked) = check.wait(patience)
        {
            let found = checked.as_deref().and_then(|it| guarded(|| diagnostics::all(it)));
            let Document { uri, version, .. } = &*self.document;
            publish(uri.clone(), found.unwrap_or_default(), Some(*version));
            self.state = State::Checked(checked);
        }
        let State::Checked(checked) = &self.state else { return };
        for request in self.waiting.drain(..) {
            let id = request.id.clone();
            match checked.as_deref().and_then(|it| guarded(|| answers::answer(it, request))) {
                Some(response) => wire::send(response),
                None => fail(id, ErrorCode::InternalError, "a bug in lk; its log has the details"),
            }
        }
    }

    fn close(mut self, patience: Duration) {
        self.settle(patience);
        for request in self.waiting {
            fail(request.id, ErrorCode::ContentModified, "the document has changed or closed");
        }
    }
}

/// A bug that one text brings out must not take the server from all the others.
fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

fn publish(uri: Uri, diagnostics: Vec<Diagnostic>, version: Option<i32>) {
    let params = PublishDiagnosticsParams { uri, diagnostics, version };
    wire::send(Notification::new(PublishDiagnostics::METHOD.into(), params));
}

fn fail(id: RequestId, code: ErrorCode, message: &str) {
    wire::send(Response::new_err(id, code as i32, message.into()));
}
