//! Addresses with characters that a URI may not have, as some editors send them.
//!
//! They are escaped on the way in, and given back as they came, since an editor compares them as
//! text.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::Value;

const ILLEGAL: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b']')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}')
    .add(b'#')
    .add(b'?');

/// The editor's spelling of each address that had to be escaped.
static ORIGINALS: Mutex<BTreeMap<String, String>> = Mutex::new(BTreeMap::new());

pub(super) fn escape(message: &mut Value) {
    let mut originals = ORIGINALS.lock().unwrap_or_else(PoisonError::into_inner);
    respell(message, &mut |address| {
        if address.parse::<Uri>().is_ok() {
            return None;
        }
        let mut escaped = utf8_percent_encode(address, ILLEGAL).to_string();
        if escaped.parse::<Uri>().is_err() {
            escaped = utf8_percent_encode(&address.replace('%', "%25"), ILLEGAL).to_string();
        }
        originals.insert(escaped.clone(), address.to_owned());
        Some(escaped)
    });
}

pub(super) fn restore(message: &mut Value) {
    let originals = ORIGINALS.lock().unwrap_or_else(PoisonError::into_inner);
    if !originals.is_empty() {
        respell(message, &mut |address| originals.get(address).cloned());
    }
}

/// Addresses stand under the key `uri`, and as the keys of an edit's `changes`.
fn respell(value: &mut Value, spelling: &mut impl FnMut(&str) -> Option<String>) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| respell(item, spelling)),
        Value::Object(members) => {
            for (key, member) in members {
                match (key.as_str(), member) {
                    ("uri", Value::String(address)) => {
                        *address = spelling(address).unwrap_or_else(|| address.clone());
                    }
                    ("changes", Value::Object(edits)) => {
                        let all = std::mem::take(edits).into_iter();
                        edits.extend(all.map(|(key, edit)| (spelling(&key).unwrap_or(key), edit)));
                    }
                    (_, member) => respell(member, spelling),
                }
            }
        }
        _ => {}
    }
}
