//! Runs a program, and tells of each result as it comes.

use std::fmt::{self, Write};

use linkages::{Event, Outcome, Session, Text};
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::{Folder, NAME, options, report};

/// The bytes that are kept of one result. A sparse value can print as gigabytes.
const LONGEST: usize = 200_000;

#[wasm_bindgen]
extern "C" {
    /// Takes each result and each diagnostic of a run.
    #[wasm_bindgen(typescript_type = "{ hear(json: string): void }")]
    pub type Listener;

    #[wasm_bindgen(method)]
    fn hear(this: &Listener, json: &str);
}

/// Does what `lk eval --explain` does.
#[wasm_bindgen]
pub fn run(text: &str, folder: Folder, listener: Listener) {
    let tell = |entry: Value| listener.hear(&entry.to_string());
    match Session::new(options(folder)).load(Text::new(NAME, text)) {
        Ok(program) => {
            program.warnings().iter().map(report).for_each(tell);
            program.run(|event| match event {
                Event::Outcome(outcome) => tell(result(&outcome)),
                Event::Diagnostic(diagnostic) => tell(report(&diagnostic)),
                _ => {}
            });
        }
        Err(errors) => errors.iter().map(report).for_each(tell),
    }
}

fn result(outcome: &Outcome) -> Value {
    let mut start = Start::default();
    let is_cut = write!(start, "{outcome}").is_err();
    json!({
        "kind": "result",
        "line": outcome.place().line,
        "verdict": outcome.verdict().map(|verdict| format!("{verdict:?}").to_lowercase()),
        "counterexample": outcome.counterexample(),
        "text": start.0,
        "isCut": is_cut,
    })
}

/// A writer that fails once it has [`LONGEST`] bytes.
#[derive(Default)]
struct Start(String);

impl Write for Start {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let end = text.floor_char_boundary(LONGEST - self.0.len());
        self.0 += &text[..end];
        if end == text.len() { Ok(()) } else { Err(fmt::Error) }
    }
}
