//! `lk diagram`.

use std::path::Path;

use clap::{Args, ValueEnum};
use serde_json::json;

use super::Report;
use crate::session::{Code, Diagnostic, Drawing, Layout, Medium, Program};

#[derive(Args)]
pub(super) struct Picture {
    /// The statement on this line, which may be a `let` or an `assert` [default: the first print]
    #[arg(long, value_name = "N")]
    pub line: Option<usize>,
    /// Draw the dual diagram, in the same layout
    #[arg(long)]
    pub dual: bool,
    /// Draw these nodes as one direct sum and merge the rest; repeat it for several blocks
    #[arg(long, value_name = "K1,K5")]
    pub reduce: Vec<String>,
    /// Where the nodes go
    #[arg(long, value_enum, default_value_t)]
    pub layout: Layout,
    /// Put only the name in a node, and draw closer
    #[arg(long)]
    pub compact: bool,
    /// The kind of picture [default: by the extension of -o, or else svg]
    #[arg(long, value_enum, value_name = "KIND")]
    pub to: Option<Medium>,
}

pub(super) fn run(mut program: Program, picture: &Picture, report: &Report) {
    let lists = picture.reduce.iter().flat_map(|argument| argument.split([';', '/']));
    let reduce = lists.map(|list| list.split(',').map(|name| name.trim().to_owned()).collect());
    let drawn =
        picture.to.map_or_else(|| medium_of(report.output.as_deref()), Ok).and_then(|medium| {
            let Picture { line, dual, layout, compact, .. } = *picture;
            program.draw(&Drawing { line, dual, reduce: reduce.collect(), medium, layout, compact })
        });
    match drawn {
        Ok(drawn) => {
            report.diagnostics(drawn.warning.as_slice());
            report.product("picture", &drawn.text);
            report.entry(json!({"line": drawn.place.line, "kind": "diagram"}));
        }
        Err(error) => report.diagnostic(&error),
    }
}

fn medium_of(output: Option<&Path>) -> Result<Medium, Diagnostic> {
    let Some(path) = output else { return Ok(Medium::Svg) };
    Medium::from_str(&path.extension().unwrap_or_default().to_string_lossy(), true).map_err(|_| {
        let message = format!("cannot tell what kind of picture {} should be", path.display());
        let help = "end the name with .svg, .dot or .tex, or say which with --to";
        Diagnostic::error(Code::Io, message, help)
    })
}
