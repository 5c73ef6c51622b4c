//! What the playground asks of a session. Answers are JSON, whose types are in
//! `web/play/engine/protocol.ts`.

mod diagrams;
mod editing;
mod running;

use std::io::{self, Cursor, ErrorKind};

use linkages::{Diagnostic, Files, Options, Severity, Text};
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

/// What diagnostics call the text in the editor.
const NAME: &str = "program.lk";

#[wasm_bindgen]
extern "C" {
    /// The files that a program may read.
    #[wasm_bindgen(typescript_type = "{ read(path: string): Uint8Array | undefined }")]
    pub type Folder;

    #[wasm_bindgen(method)]
    fn read(this: &Folder, path: &str) -> Option<Vec<u8>>;
}

/// The text of a file, in any encoding that the command reads.
#[wasm_bindgen]
pub fn decode(bytes: &[u8]) -> String {
    Text::of_file(NAME, bytes).content().to_owned()
}

fn options(folder: Folder) -> Options {
    let missing = || io::Error::new(ErrorKind::NotFound, "drop it on the page first");
    let mut options = Options::default();
    options.explain = true;
    options.files = Files::with(move |path| {
        folder.read(&path.to_string_lossy()).map(Cursor::new).ok_or_else(missing)
    });
    options
}

fn severity(diagnostic: &Diagnostic) -> &'static str {
    match diagnostic.severity() {
        Severity::Error => "error",
        Severity::Warning => "warning",
        _ => "info",
    }
}

/// A diagnostic as the command draws it, with the first line of the program that it points at.
fn report(diagnostic: &Diagnostic) -> Value {
    let own = diagnostic.labels().into_iter().find(|label| label.place.file == NAME);
    json!({
        "kind": "report",
        "line": own.map(|label| label.place.line),
        "severity": severity(diagnostic),
        "code": diagnostic.code(),
        "message": diagnostic.message(),
        "help": diagnostic.help(),
        "text": diagnostic.render(false),
    })
}
