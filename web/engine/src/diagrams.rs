//! The picture and the plan of a composition. Each answer is a figure, or a report of what is wrong.

use linkages::{Diagnostic, Drawing, Medium, Program, Session, Text};
use serde_json::json;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::{Folder, NAME, options, report};

/// The line of a statement, and what was made of it.
type Figure = Result<(usize, String), Diagnostic>;

/// Does what `lk diagram` does, in SVG or in TikZ.
#[wasm_bindgen]
pub fn draw(text: &str, folder: Folder, line: usize, dual: bool, tikz: bool) -> String {
    figure(text, folder, line, |program, line| {
        let mut drawing = Drawing::default();
        drawing.line = line;
        drawing.dual = dual;
        drawing.medium = if tikz { Medium::Tex } else { Medium::Svg };
        program.draw(&drawing).map(|picture| (picture.place.line, picture.text))
    })
}

/// Does what `lk plan` does, for the composition that [`draw`] shows.
#[wasm_bindgen]
pub fn plan(text: &str, folder: Folder, line: usize) -> String {
    figure(text, folder, line, |program, line| {
        let first = program.plans(line).next().expect("the first failure is reported");
        first.map(|plan| (plan.place.line, plan.to_string()))
    })
}

/// What `make` gives for `line`, or else, if no composition is there, for the program's first.
fn figure(
    text: &str,
    folder: Folder,
    line: usize,
    make: impl Fn(&mut Program, Option<usize>) -> Figure,
) -> String {
    let figure = match Session::new(options(folder)).load(Text::new(NAME, text)) {
        Ok(mut program) => match make(&mut program, Some(line)) {
            // Every other failure points at a statement.
            Err(absent) if absent.labels().is_empty() => make(&mut program, None),
            figure => figure,
        },
        Err(all) => Err(all.into_iter().find(Diagnostic::is_error).expect("loading has failed")),
    };
    match figure {
        Ok((line, text)) => json!({"kind": "figure", "line": line, "text": text}).to_string(),
        Err(error) => report(&error).to_string(),
    }
}
