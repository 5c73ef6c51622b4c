//! Holds the folders of `src/` to the order that `docs/architecture.md` gives.

use std::fs;
use std::path::{Path, PathBuf};

const FRONT_ENDS: [&str; 3] = ["cli", "lsp", "python"];
/// Highest first.
const LAYERS: [&str; 13] = [
    "session", "render", "eval", "symbolic", "plan", "check", "syntax", "formats", "input",
    "geometry", "linkage", "matrix", "progress",
];

fn files(path: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(path) else { return vec![path.to_owned()] };
    entries.flat_map(|entry| files(&entry.unwrap().path())).collect()
}

/// Each file of `folder`, with each other folder that it names outside its tests.
fn imports(folder: &str) -> Vec<(PathBuf, &'static str)> {
    let all = files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(folder));
    let of_file = |path: PathBuf| {
        let text = fs::read_to_string(&path).unwrap_or_default();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned();
        let others = FRONT_ENDS.into_iter().chain(LAYERS).filter(move |other| *other != folder);
        let named = others.filter(move |other| code.contains(&format!("crate::{other}::")));
        named.map(move |other| (path.clone(), other))
    };
    all.into_iter().filter(|path| !path.ends_with("tests.rs")).flat_map(of_file).collect()
}

#[test]
fn a_folder_imports_only_from_those_below_it() {
    assert!(imports("session").iter().any(|(_, other)| *other == "eval"));
    for (i, folder) in LAYERS.into_iter().enumerate() {
        for (file, other) in imports(folder) {
            assert!(LAYERS[i..].contains(&other), "{} imports {other}", file.display());
        }
    }
}

#[test]
fn the_front_ends_reach_the_language_through_the_session() {
    let language = &LAYERS[1..=8];
    for (file, other) in FRONT_ENDS.into_iter().flat_map(imports) {
        assert!(!language.contains(&other), "{} imports {other}", file.display());
    }
}
