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
fn malformed_files() {
    let mut codes = Vec::new();
    for path in files("tests/malformed", "lk") {
        let path_text = path.to_str().unwrap();
        snapshot("malformed", &path, &lk(&[path_text, "--strict"]).transcript());
        let run = lk(&[path_text, "--format", "json"]);
        assert_ne!(run.status, 0, "{path_text}");
        assert!(run.column("diagnostics", "help").iter().all(|help| help != ""));
        assert!(
            run.column("diagnostics", "labels").iter().all(|labels| labels[0]["line"].is_u64())
        );
        codes.extend(run.column("diagnostics", "code"));
    }
    let listed = lk(&["explain"]).stdout;
    let listed: Vec<_> =
        listed.split_whitespace().filter(|word| word.starts_with("lk::")).collect();
    assert!(listed.len() >= 16 && listed.iter().all(|code| codes.contains(&(*code).into())));
}

#[test]
fn commands_on_the_six_node_diagram() {
    let commands: [(&str, &[&str]); 6] = [
        ("dual", &["dual", "--ascii"]),
        ("json", &["eval", "--format", "json"]),
        ("tikz", &["diagram", "--dual", "--to", "tex"]),
        ("reduced", &["diagram", "--reduce", "K1,K5", "--to", "dot"]),
        ("blocks", &["diagram", "--reduce", "K1,K5", "--reduce", "K2", "--to", "dot"]),
        ("latex", &["eval", "--to", "latex"]),
    ];
    for (name, arguments) in commands {
        let path = Path::new("examples/six_nodes.lk");
        snapshot(name, path, &lk(&[arguments, &[path.to_str().unwrap()]].concat()).transcript());
    }
}

#[test]
fn proofs() {
    for path in ["examples/inversion.lk", "examples/misprint.lk"] {
        snapshot("proof", Path::new(path), &lk(&[path, "--explain"]).stdout);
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
