//! Bracketed matrices, in the shapes of `grammar/brackets.pest`.

mod entries;
mod shapes;
mod tools;
mod write;

use pest::Parser;
use pest::error::InputLocation;
pub(crate) use write::{write_fplll, write_gp, write_sage};

use self::entries::Reading;
use self::tools::Tool;
use super::reader::{Parsed, Reader};
use crate::input::{Diagnostic, RawMatrix, excerpt, is_blank, prefix};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/brackets.pest"]
struct Grammar;

const TRANSPOSE: &str = "remove it, and add `transposed` after the file's name";

/// Whether a file with this text is bracketed.
pub(super) fn opens(text: &str) -> bool {
    Grammar::parse(Rule::opening, text).is_ok()
}

/// Reads the one matrix in `text`, a slice of the file.
pub(super) fn read<'a>(reader: &mut Reader<'a>, text: &'a str) -> Parsed<RawMatrix> {
    // The parser keeps a record of each list, so they are counted first.
    let opens_list = |pair: &&[u8]| !pair[0].is_ascii_alphanumeric() && b"[({".contains(&pair[1]);
    let lists = text.as_bytes().windows(2).filter(opens_list).count();
    reader.allowed(lists.saturating_sub(2), 0, reader.source.span_of(&text[..0]))?;
    let tool = Tool::of(reader.request, text);
    match Grammar::parse(Rule::file, text) {
        Ok(parts) => Reading::new(reader, tool).read(parts),
        Err(error) => {
            let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
            Err(refusal(reader, tool, text, at))
        }
    }
}

/// The error for a text that leaves every shape at the offset `at`.
fn refusal(reader: &Reader, tool: Tool, text: &str, at: usize) -> Diagnostic {
    let rest = text[at..].trim_start_matches(is_blank);
    let Some(first) = rest.chars().next() else {
        let help = "close every bracket; the file may have been cut short";
        return reader.fault(reader.end(), "the matrix is never closed", help);
    };
    let word = prefix(rest, |c| !is_blank(c) && !"[](){},;".contains(c));
    let found = &rest[..word.max(first.len_utf8())];
    let help = match found {
        "~" | "'" | ".'" | ".T" => TRANSPOSE.into(),
        "..." => "save the whole matrix: this display leaves entries out".into(),
        _ => tool.advice(),
    };
    let found_text = excerpt(found, 30);
    let problem = format!(
        "expected one plain matrix over the integers or the rationals, found `{found_text}`"
    );
    reader.fault(found, &problem, &help)
}
