//! What the editor asks while one types. Places are offsets in bytes.

use std::panic::AssertUnwindSafe;

use linkages::insight::{Class, Description, Finding, Insight, Inspector};
use linkages::{Label, Text};
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::{Folder, NAME, options, severity};

/// A checked text, which may have errors. Nothing sees it after a panic, which ends the worker.
#[wasm_bindgen]
pub struct Checked(AssertUnwindSafe<Insight>);

#[wasm_bindgen]
impl Checked {
    /// Does what `lk check` does.
    #[wasm_bindgen(constructor)]
    pub fn new(text: &str, folder: Folder) -> Checked {
        Checked(AssertUnwindSafe(Inspector::new(options(folder)).inspect(Text::new(NAME, text))))
    }

    /// The diagnostics, each with its place and its remedy.
    pub fn findings(&self) -> String {
        self.0.findings().map(finding).collect::<Value>().to_string()
    }

    /// The first so many stretches to colour.
    pub fn tokens(&self, most: usize) -> String {
        let tokens = self.0.classes().take(most);
        let tokens = tokens.map(
            |(range, class)| json!({"from": range.start, "to": range.end, "class": name(class)}),
        );
        tokens.collect::<Value>().to_string()
    }

    /// Where the word before `offset` starts, and what it could become.
    pub fn offers(&self, offset: usize) -> String {
        let (from, offers) = self.0.offers(offset);
        let offers = offers.into_iter().map(|offer| {
            json!({
                "word": offer.completion.word,
                "symbol": offer.completion.symbol,
                "class": name(offer.class),
                "detail": offer.detail,
            })
        });
        json!({"from": from, "to": offset, "offers": offers.collect::<Value>()}).to_string()
    }

    /// The type of what stands at `offset`, or `null`.
    pub fn describe(&self, offset: usize) -> String {
        let found = self.0.describe(offset).map(|(range, description)| {
            let text = match description {
                Description::Lines(lines) => lines.join("\n"),
                Description::Function { usage, summary } => format!("{usage}\n{summary}"),
            };
            json!({"from": range.start, "to": range.end, "text": text})
        });
        json!(found).to_string()
    }
}

fn name(class: Class) -> String {
    format!("{class:?}").to_lowercase()
}

fn finding(Finding { diagnostic, range, label, remedy, .. }: Finding) -> Value {
    let elsewhere = || {
        let Label { place, text, .. } = diagnostic.labels().into_iter().next()?;
        Some(format!("{}:{}: {text}", place.file, place.line))
    };
    let remedy = remedy.map(|remedy| {
        let (from, to) = (remedy.range.start, remedy.range.end);
        json!({"from": from, "to": to, "insert": remedy.text, "title": remedy.title})
    });
    json!({
        "from": range.start,
        "to": range.end,
        "severity": severity(diagnostic),
        "code": diagnostic.code(),
        "message": diagnostic.message(),
        "label": label.map(str::to_owned).or_else(elsewhere),
        "help": diagnostic.help(),
        "remedy": remedy,
    })
}
