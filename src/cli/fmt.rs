//! `lk fmt`.

use std::path::Path;

use serde_json::json;

use super::args::Layout;
use super::{Common, Report, Status, files};
use crate::session::{Alphabet, Code, Diagnostic, Session, Text, encode_like};

pub(super) fn run(layout: &Layout, common: &Common, session: &Session, report: &Report) {
    if layout.files.len() > 1 && report.output.is_some() {
        let (message, help) =
            ("-o takes the layout of one file only", "leave out -o to rewrite each in place");
        return report.diagnostic(&Diagnostic::error(Code::Io, message, help));
    }
    if let Some(text) = &layout.text {
        lay_out(layout, session, report, text.into(), text.as_bytes(), None);
    }
    for path in &layout.files {
        let in_place = path != Path::new(files::STANDARD_INPUT) && report.output.is_none();
        let rewritable = if in_place && !layout.check { require_rewritable(path) } else { Ok(()) };
        match rewritable.and_then(|()| files::read(path, None, &common.limits())) {
            Ok(bytes) => {
                let text = Text::of_file(files::name(path), &bytes);
                lay_out(layout, session, report, text, &bytes, in_place.then_some(path));
            }
            Err(error) => report.diagnostic(&error),
        }
    }
}

/// Opening a pipe would wait for a writer, and writing to it for a reader.
fn require_rewritable(path: &Path) -> Result<(), Diagnostic> {
    if !path.exists() || path.is_file() || path.is_dir() {
        return Ok(());
    }
    let message = format!("cannot rewrite {}: it is a pipe or a device", path.display());
    let help = format!("print its layout with `lk fmt - < {}`", path.display());
    Err(Diagnostic::error(Code::Io, message, &help))
}

fn lay_out(
    layout: &Layout,
    session: &Session,
    report: &Report,
    text: Text,
    bytes: &[u8],
    in_place: Option<&Path>,
) {
    let alphabet =
        layout.ascii.then_some(Alphabet::Ascii).or(layout.unicode.then_some(Alphabet::Unicode));
    let name = text.name().to_owned();
    let laid_out = match session.format(text, alphabet) {
        Ok(laid_out) => laid_out,
        Err(errors) => return report.diagnostics(&errors),
    };
    let encoded = encode_like(&laid_out, bytes);
    let changed = encoded != bytes;
    let entry = json!({"kind": "fmt", "file": name, "changed": changed});
    match in_place {
        _ if layout.check && changed => {
            report.raise(Status::ClaimFailed);
            return report.result(format_args!("{name} would change"), entry);
        }
        _ if layout.check => {}
        Some(path) if changed => files::write(path, |out| out.write_all(&encoded))
            .unwrap_or_else(|error| report.diagnostic(&error)),
        Some(_) => {}
        None => report.product("program", &laid_out),
    }
    report.entry(entry);
}
