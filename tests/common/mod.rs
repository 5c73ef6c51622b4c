//! Runs the `lk` binary.

// Each test crate uses its own share of these.
#![allow(dead_code)]

pub mod generate;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("no JSON: {}", self.stderr))
    }

    /// One field of every result or diagnostic.
    pub fn column(&self, list: &str, field: &str) -> Vec<Value> {
        self.json()[list].as_array().unwrap().iter().map(|item| item[field].clone()).collect()
    }

    pub fn transcript(&self) -> String {
        format!("status {}\n--- stdout\n{}--- stderr\n{}", self.status, self.stdout, self.stderr)
    }
}

pub fn lk_in(folder: impl AsRef<Path>, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lk"));
    command.args(arguments).current_dir(folder);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
    // A command may end without reading its input.
    let writer = std::thread::spawn(move || stdin.write_all(&input).is_ok());
    let output = child.wait_with_output().unwrap();
    writer.join().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run {
        status: output.status.code().unwrap_or_else(|| panic!("killed: {stderr}")),
        stdout,
        stderr,
    }
}

pub fn lk(arguments: &[&str]) -> Run {
    lk_in(ROOT, arguments, "")
}

/// Runs a command on a program, with JSON output.
pub fn on(program: &str, arguments: &[&str]) -> Run {
    lk_in(ROOT, &[arguments, &["--format", "json", "-"]].concat(), program)
}

/// Every assertion holds or is proved, and nothing is remarked on.
#[track_caller]
pub fn sound(program: &str) {
    let run = on(program, &["eval"]);
    assert_eq!(run.json()["diagnostics"], json!([]), "{program}");
    assert_eq!(run.column("results", "verdict").len(), program.matches("assert ").count());
}

pub fn codes(program: &str, arguments: &[&str]) -> Vec<String> {
    on(program, arguments)
        .column("diagnostics", "code")
        .iter()
        .map(|code| code.as_str().unwrap().to_owned())
        .collect()
}

/// The files of a folder with an extension, sorted, relative to the root.
pub fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(Path::new(ROOT).join(folder)).unwrap();
    let paths = entries.map(|entry| Path::new(folder).join(entry.unwrap().file_name()));
    let mut paths: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|own| own == extension)).collect();
    assert!(!paths.is_empty(), "no .{extension} file in {folder}");
    paths.sort();
    paths
}

pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(Path::new(ROOT).join(path)).unwrap()
}
