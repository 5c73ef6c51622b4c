//! One version of a text that the editor has open.

use std::path::PathBuf;

use lsp_types::{Position, TextDocumentContentChangeEvent, Uri};

use super::lines::Lines;
use super::paths;
use crate::session::Text;

pub(super) struct Document {
    pub uri: Uri,
    pub version: i32,
    pub text: String,
    pub lines: Lines,
    /// The [`paths::identity`] of its file, if it has one.
    pub identity: Option<PathBuf>,
}

impl Document {
    pub fn new(uri: Uri, version: i32, text: String) -> Document {
        let identity = paths::of_uri(&uri).map(|path| paths::identity(&path));
        Document { uri, version, lines: Lines::of(&text), text, identity }
    }

    pub fn changed(&self, version: i32, changes: Vec<TextDocumentContentChangeEvent>) -> Document {
        let apply = |mut text: String, change: TextDocumentContentChangeEvent| {
            let Some(range) = change.range else { return change.text };
            let lines = Lines::of(&text);
            let [start, end] = [range.start, range.end].map(|at| lines.offset(&text, at));
            text.replace_range(start..end.max(start), &change.text);
            text
        };
        Document::new(self.uri.clone(), version, changes.into_iter().fold(self.text.clone(), apply))
    }

    pub fn offset(&self, position: Position) -> usize {
        self.lines.offset(&self.text, position)
    }

    /// The text for the checker, with the same offsets as the editor's.
    pub fn to_check(&self) -> Text {
        match paths::of_uri(&self.uri) {
            Some(path) => Text::of_file(path, self.stand_in().as_bytes()),
            None => Text::new(self.uri.as_str(), self.stand_in()),
        }
    }

    /// A text that means the same, and in which reading it as a file moves nothing. That would
    /// drop a byte-order mark, shorten the rarer line breaks, and take a NUL for a sign of UTF-16.
    pub fn stand_in(&self) -> String {
        let mut text = String::with_capacity(self.text.len());
        for c in self.text.chars() {
            match c {
                '\u{FEFF}' if text.is_empty() => text.push_str("   "),
                '\u{85}' => text.push_str("\n "),
                '\u{2028}' | '\u{2029}' => text.push_str("\n  "),
                '\0' => text.push('\u{1}'),
                _ => text.push(c),
            }
        }
        text
    }
}
