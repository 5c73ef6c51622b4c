//! Holds the folders of `src/` to the order that `docs/architecture.md` gives.

use std::fs;
use std::path::{Path, PathBuf};

/// Each may start those after it.
const FRONT_ENDS: [&str; 3] = ["python", "cli", "lsp"];
/// Highest first.
const LAYERS: [&str; 15] = [
    "session", "render", "eval", "symbolic", "codes", "plan", "check", "value", "syntax",
    "formats", "input", "geometry", "linkage", "matrix", "progress",
];
/// The files beside the layers: the crate's two roots, and what only tests use.
const OUTSIDE: [&str; 4] = ["lib", "main", "testing", "fuzz"];

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn files(path: PathBuf) -> Vec<PathBuf> {
    if path.is_file() {
        return vec![path];
    }
    let entries = fs::read_dir(&path).unwrap_or_else(|e| panic!("{}: {e}", path.display()));
    entries.flat_map(|entry| files(entry.unwrap().path())).collect()
}

/// Each file of `layer`, with each word that follows `crate::` outside its tests and comments.
fn imports(layer: &str) -> Vec<(PathBuf, String)> {
    let single = source().join(layer).with_extension("rs");
    let mut found = Vec::new();
    for path in files(if single.exists() { single } else { source().join(layer) }) {
        if path.ends_with("tests.rs") || path.ends_with("form/laws.rs") {
            continue;
        }
        let text = fs::read_to_string(&path).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        for line in code.lines().filter(|line| !line.trim_start().starts_with("//")) {
            for rest in line.split("crate::").skip(1) {
                let word = rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
                found.push((path.clone(), word.to_owned()));
            }
        }
    }
    found
}

#[test]
fn every_part_of_the_source_has_its_place() {
    for entry in fs::read_dir(source()).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        assert!([&FRONT_ENDS[..], &LAYERS, &OUTSIDE].concat().contains(&name), "{name}");
    }
}

/// An item that is taken from the crate's root is in no layer, and so fails here too.
#[test]
fn a_folder_imports_only_from_those_below_it() {
    assert!(imports("session").iter().any(|(_, other)| other == "eval"));
    let order = [&FRONT_ENDS[..], &LAYERS].concat();
    for (i, folder) in order.iter().enumerate() {
        for (file, other) in imports(folder) {
            let is_allowed = order[i..].contains(&other.as_str()) || other == "testing";
            assert!(is_allowed, "{} imports crate::{other}", file.display());
        }
    }
}

#[test]
fn the_front_ends_reach_the_language_through_the_session() {
    let language = &LAYERS[1..=10];
    for (file, other) in FRONT_ENDS.into_iter().flat_map(imports) {
        assert!(!language.contains(&other.as_str()), "{} imports {other}", file.display());
    }
}
