//! Runs the snippets in the README and the manual.
//!
//! - An `lk` block runs with no diagnostic; one marked `lk CODE` gives that error and no other.
//!   `lk continued` comes after the block before it.
//! - An `output` block is what the `lk` block before it prints, errors included.
//! - In a `console` block, the lines under `$ lk …` are what it prints, or the start of that if
//!   they end with `…`.
#![cfg(feature = "cli")]

mod common;

use std::path::PathBuf;

use common::{ROOT, files, lk, lk_in, on, read};

fn pages() -> Vec<PathBuf> {
    [vec!["README.md".into(), "CONTRIBUTING.md".into()], files("docs", "md")].concat()
}

/// Each fenced block's marks and text.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("\n```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

/// A command's words, where single quotes group.
fn words(command: &str) -> Vec<&str> {
    let parts = command.split('\'').enumerate();
    parts
        .flat_map(
            |(i, part)| if i % 2 == 1 { vec![part] } else { part.split_whitespace().collect() },
        )
        .collect()
}

fn tidy(text: &str) -> String {
    text.trim().lines().map(|line| line.trim_end().to_owned() + "\n").collect()
}

#[test]
fn snippets_do_what_the_pages_say() {
    for page in pages() {
        let (text, page) = (read(&page), page.display().to_string());
        let (mut program, mut codes) = (String::new(), Vec::new());
        let (mut streams, mut printed) = (<[String; 2]>::default(), String::new());
        for (marks, body) in blocks(&text) {
            match marks.split(' ').collect::<Vec<_>>()[..] {
                ["lk", ref rest @ ..] => {
                    if !rest.contains(&"continued") {
                        (program, codes, streams) = Default::default();
                    }
                    program += &format!("{body}\n");
                    let own: Vec<_> = rest.iter().filter(|mark| mark.starts_with("lk::")).collect();
                    codes.extend(own.iter().map(|code| code.to_string()));
                    let found = on(&program, &["eval"]).column("diagnostics", "code");
                    assert_eq!(found, codes, "{page}:\n{body}");
                    let run = lk(&["-e", &program]);
                    let errors = if own.is_empty() { "" } else { &run.stderr[streams[1].len()..] };
                    printed = run.stdout[streams[0].len()..].to_owned() + errors;
                    streams = [run.stdout, run.stderr];
                }
                ["output"] => assert_eq!(tidy(&printed), tidy(body), "{page}"),
                ["console"] => {
                    for exchange in format!("\n{body}").split("\n$ lk ").skip(1) {
                        let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
                        let run = lk(&words(command));
                        let (actual, shown) = (tidy(&(run.stdout + &run.stderr)), tidy(shown));
                        let matches = shown
                            .strip_suffix("…\n")
                            .map_or(actual == shown, |start| actual.starts_with(start));
                        assert!(matches, "{page}: lk {command} prints\n{actual}");
                    }
                }
                _ => {}
            }
        }
    }
}

#[test]
fn the_tutorial_is_one_file_with_one_false_claim() {
    let page = read("docs/tutorial.md");
    let snippets = blocks(&page).filter(|(marks, _)| marks.starts_with("lk"));
    let program: String = snippets.map(|(_, body)| format!("{body}\n")).collect();
    assert_eq!(on(&program, &["eval"]).column("diagnostics", "code"), ["lk::assertion"]);
    let typed = lk_in(ROOT, &["repl"], &program);
    assert_eq!(typed.stderr.matches("lk::").count(), 1, "{}", typed.stderr);
}

#[test]
fn the_function_reference_is_the_table_of_built_ins() {
    let listed = lk(&["explain", "functions"]).stdout;
    let row = |line: &str| {
        line.split_once("  ").map(|(usage, summary)| format!("| `{usage}` | {} |", summary.trim()))
    };
    let page = read("docs/functions.md");
    let documented: Vec<_> = page.lines().filter(|line| line.starts_with("| `")).collect();
    assert_eq!(listed.lines().skip(1).filter_map(row).collect::<Vec<_>>(), documented);
}

#[test]
fn links_lead_to_files() {
    for page in pages() {
        for target in
            read(&page).split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next())
        {
            let is_path = target.contains('.') && !target.contains([' ', ':', ',']);
            let path = PathBuf::from(ROOT).join(page.parent().unwrap()).join(target);
            assert!(!is_path || path.exists(), "{}: {target}", page.display());
        }
    }
}
