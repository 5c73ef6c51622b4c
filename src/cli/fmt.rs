//! `lk fmt`.

use std::path::Path;

use serde_json::json;

use super::args::Layout;
use super::{Common, Report, Status, files};
use crate::input::{Code, Diagnostic, Limits, decode, encode_like};
use crate::syntax::{Alphabet, format, parse};

pub(super) fn run(layout: &Layout, common: &Common, report: &Report) {
    let limits = common.limits();
    if layout.files.len() > 1 && report.output.is_some() {
        let help = "leave out -o to rewrite each in place";
        return report.diagnostic(&Diagnostic::error(
            Code::Io,
            "-o takes the layout of one file only",
            help,
        ));
    }
    if let Some(text) = &layout.text {
        one(layout, &limits, report, None, text.as_bytes());
    }
    for path in &layout.files {
        match files::read(path, &limits) {
            Ok(bytes) => one(layout, &limits, report, Some(path), &bytes),
            Err(error) => report.diagnostic(&error),
        }
    }
}

fn one(layout: &Layout, limits: &Limits, report: &Report, path: Option<&Path>, bytes: &[u8]) {
    let source = report.sources.add(path.map_or("<text>".into(), files::name), decode(bytes));
    let (_, errors) = parse(&source, limits);
    if !errors.is_empty() {
        return errors.iter().for_each(|error| report.diagnostic(error));
    }
    let alphabet =
        layout.ascii.then_some(Alphabet::Ascii).or(layout.unicode.then_some(Alphabet::Unicode));
    let text = format(&source.text, alphabet);
    let encoded = encode_like(&text, bytes);
    let changed = encoded != bytes;
    let in_place =
        path.filter(|path| *path != Path::new(files::STANDARD_INPUT) && report.output.is_none());
    let mut remark = String::new();
    match in_place {
        _ if layout.check && changed => {
            remark = format!("{} would change", source.name);
            report.raise(Status::ClaimFailed);
        }
        _ if layout.check => {}
        Some(path) if changed => files::write(path, |out| out.write_all(&encoded))
            .unwrap_or_else(|error| report.diagnostic(&error)),
        Some(_) => {}
        None => report.product("program", &text),
    }
    report.result(|| remark, || json!({"kind": "fmt", "file": source.name, "changed": changed}));
}
