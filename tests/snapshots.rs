//! To add a test, add a file to `examples/` or `tests/malformed/`, and record its output with
//! `INSTA_UPDATE=always cargo test --test snapshots`.
#![cfg(feature = "cli")]

mod common;

use std::path::Path;

use common::{files, lk, on, read};

fn snapshot(prefix: &str, path: &Path, text: &str) {
    let name = format!("{prefix}_{}", path.file_stem().unwrap().display());
    insta::with_settings!({prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(name, text);
    });
}

#[test]
fn examples() {
    for path in files("examples", "lk") {
        let run = lk(&[path.to_str().unwrap()]);
        assert_eq!(run.status, i32::from(path.ends_with("misprint.lk")), "{}", run.stderr);
        snapshot("example", &path, &run.transcript());
    }
}

#[test]
fn examples_give_the_same_results_in_every_mode() {
    for path in files("examples", "lk") {
        let program = read(&path);
        let results =
            |run: common::Run| [run.column("results", "value"), run.column("results", "verdict")];
        let expected = results(on(&program, &["eval"]));
        for flags in
            [&["--order", "written"][..], &["--verify"], &["--threads", "1"], &["--threads", "3"]]
        {
            let run = on(&program, &[&["eval"], flags].concat());
            assert!(
                run.column("results", "dual").iter().all(|dual| dual.is_null() || dual == "agrees")
            );
            assert_eq!(results(run), expected, "{} {flags:?}", path.display());
        }
        for alphabet in ["--ascii", "--unicode"] {
            let respelt =
                on(&program, &["fmt", alphabet]).json()["program"].as_str().unwrap().to_owned();
            assert_eq!(results(on(&respelt, &["eval"])), expected, "{} {alphabet}", path.display());
        }
        let dual = on(&program, &["dual"]);
        assert_eq!(dual.status, 0, "{}", dual.stdout);
        let verdicts =
            on(dual.json()["program"].as_str().unwrap(), &["eval"]).column("results", "verdict");
        assert_eq!(verdicts, expected[1], "the dual of {}", path.display());
    }
}
