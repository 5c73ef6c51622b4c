//! `lk lsp`: the Language Server Protocol on standard input and output.
//!
//! One thread reads messages, one answers them, and each check has a thread of its own, so that a
//! slow text holds up nothing but the questions about it. It reaches the language through
//! [`crate::session`] alone.

mod answers;
mod check;
mod diagnostics;
mod document;
mod lines;
mod paths;
mod server;
mod spellings;
mod wire;

use std::io;
use std::sync::mpsc;
use std::thread;

use lsp_server::Message;

use crate::session::Options;

/// What the server waits for.
enum Event {
    Message(Message),
    /// The reply to bytes that are no message.
    Malformed(serde_json::Value),
    /// Some check has ended.
    Checked,
    /// The client has closed standard input.
    Closed,
}

/// Serves one client, and gives the exit status: 0 if it asked for a shutdown, and 1 if not.
pub(crate) fn serve(options: Options) -> u8 {
    let (sender, events) = mpsc::channel();
    let mut server = server::Server::new(options, sender.clone());
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(message) = wire::read(&mut input) {
            if sender.send(message.map_or_else(Event::Malformed, Event::Message)).is_err() {
                return;
            }
        }
        sender.send(Event::Closed).ok();
    });
    loop {
        // Checks wait for a pause, so a burst of keystrokes costs one.
        let event = events.try_recv().or_else(|_| {
            server.start_checks();
            events.recv()
        });
        if server.handle(event.unwrap_or(Event::Closed)).is_break() {
            return u8::from(!server.is_shut_down());
        }
    }
}
