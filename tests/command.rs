//! The command line: files, output formats, the REPL and the formatter.
#![cfg(feature = "cli")]

mod common;

use std::fs;

use common::{ROOT, lk, lk_in, on};
use tempfile::tempdir;

const MIXED: &str = "set S = 3; let K = space[S] {1 1/2 0} + lattice[S] {0 1/3 1; 0 0 2}; let L = lattice[S] {1 2 3; 0 4 -5}\n";

#[test]
fn each_help_has_an_example_and_each_shell_a_script() {
    for command in
        ["eval", "check", "dual", "plan", "diagram", "fmt", "repl", "explain", "completions"]
    {
        assert!(
            lk(&[command, "--help"]).stdout.contains(&format!("\n  lk {command}")),
            "{command}"
        );
    }
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(lk(&["completions", shell]).stdout.contains("allow-null"), "{shell}");
    }
}

#[test]
fn exit_statuses_and_streams() {
    let statuses =
        ["assert 1 == 1", "assert 1 == 2; print 3", "assert 1 == 2; print row(rows[] {}, 1)"];
    assert_eq!(statuses.map(|program| lk(&["-e", program]).status), [0, 1, 2]);
    assert_eq!(lk(&["eval"]).status, 2);
    assert_eq!(lk(&["--strict", "check", "-e", "assert 1 == 2"]).status, 0);
    let missing = lk(&["missing.lk", "--format", "json"]);
    assert_eq!(
        (missing.status, missing.stderr.as_str(), missing.column("diagnostics", "code")),
        (2, "", vec!["lk::io".into()])
    );
    let piped = lk(&["-e", "print 1 +\u{1B}[31m"]);
    assert!(
        piped.stdout.is_empty()
            && piped.stderr.contains("lk::syntax")
            && !piped.stderr.contains('\u{1B}')
    );
}

#[test]
fn exported_values_read_back() {
    let folder = tempdir().unwrap();
    let run = |arguments: &[&str], program: String| {
        lk_in(&folder, &[arguments, &["-"]].concat(), format!("{MIXED}{program}"))
    };
    for target in ["gp", "sage", "fplll", "csv"] {
        for value in ["L", "lattice(row(basis(L), 1))", "zero[S]", "L^d ∩ span(L)"] {
            let written = run(
                &["eval", "--to", target, "-o", "out"],
                format!("assert L == L; print {value}"),
            );
            if target == "fplll" && value.contains("^d") {
                assert!(written.status == 2 && written.stderr.contains("cannot hold fractions"));
            } else {
                assert_eq!(
                    run(&["eval"], format!("assert lattice[S] from \"out\" == {value}")).status,
                    0,
                    "{target} {value}"
                );
            }
        }
    }
    assert!(
        run(&["eval", "--to", "csv"], "print K".into())
            .stderr
            .contains("cannot hold a vector space")
    );
    assert_eq!(
        run(&["eval", "--format", "json", "-o", "out"], "print K\nprint basis(L)".into()).status,
        0
    );
    let whole = run(&["eval"], r#"assert space[S] from "out" line 2 + lattice[S] from "out" line 2 == K; assert rows[S] from "out" line 3 == basis(L)"#.into());
    assert_eq!((whole.status, whole.stderr.as_str()), (0, ""));
    assert!(
        run(&["eval"], r#"print lattice[S] from "out" line 2"#.into())
            .stderr
            .contains("also has a space")
    );
}

/// Files that earlier releases wrote. None is ever edited or removed.
#[test]
fn stored_files_still_open() {
    for path in common::files("tests/stored", "lk") {
        let run = lk(&[path.to_str().unwrap()]);
        assert_eq!((run.status, run.stderr.as_str()), (0, ""), "{}", path.display());
    }
}

#[test]
fn an_output_file_is_replaced_whole_or_not_at_all() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("out.lk");
    fs::write(&path, "print 1").unwrap();
    let failed =
        lk_in(&folder, &["-e", "set S = 1; print 2; print lll(full[S])", "-o", "out.lk"], "");
    assert_eq!((failed.status, failed.stdout.as_str()), (2, "2\n"));
    assert_eq!(lk_in(&folder, &["dual", "out.lk", "-o", "./out.lk"], "").status, 2);
    assert_eq!(lk_in(&folder, &["-e", "print 2", "-o", "nowhere/out"], "").status, 2);
    assert_eq!(fs::read_to_string(&path).unwrap(), "print 1");
    assert_eq!(lk_in(&folder, &["-e", "print 2", "-o", "out.lk"], "").status, 0);
    assert_eq!(fs::read_to_string(&path).unwrap(), "2\n");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_timeout_keeps_the_results_so_far() {
    let endless = "set S; linkage K[S]\nprint 7\nassert dim(K) * dim(K) >= dim(K)";
    let run = on(endless, &["eval", "--trials", "999999999999", "--timeout", "2"]);
    assert_eq!((run.status, run.column("diagnostics", "code")), (2, vec!["lk::limit".into()]));
    assert_eq!(run.column("results", "line"), [2]);
}

#[test]
fn the_formatter_rewrites_in_place_and_spares_what_it_cannot_parse() {
    let folder = tempdir().unwrap();
    let (good, bad) = (folder.path().join("good.lk"), folder.path().join("bad.lk"));
    fs::write(&good, b"set S=2;print lattice[ S ]{1 -20 # caf\xE9\r\n300,4}^d").unwrap();
    fs::write(&bad, "print  (1").unwrap();
    assert_eq!(lk_in(&folder, &["fmt", "--check", "good.lk"], "").status, 1);
    assert_eq!(lk_in(&folder, &["fmt", "bad.lk", "good.lk"], "").status, 2);
    assert_eq!(
        fs::read(&good).unwrap(),
        b"set S = 2\r\nprint lattice[S] {\r\n      1 -20  # caf\xE9\r\n    300   4\r\n}^d\r\n"
    );
    assert_eq!(fs::read_to_string(&bad).unwrap(), "print  (1");
    assert_eq!(lk_in(&folder, &["fmt", "--check", "good.lk"], "").status, 0);
}

#[test]
fn the_repl_continues_lines_redefines_and_forgets_failed_entries() {
    let entries = "set S, P = 1\nlet K = lattice[S, P] {1\t2\n0 4}\ndim(K)\nlet K = K ∘\nP\nK\n\
        let A = K; let B = lll(full[S])\nA\n:dual full[S, P] ↔ K\n:plan full[S, P] ↔ K\n\
        :load examples/six_nodes.lk\ndim(K6)\n:quit\n99";
    let run = lk_in(ROOT, &["repl"], entries);
    assert!(
        run.stdout.starts_with("2\nlattice[P] { 2 }\n") && run.stdout.ends_with("\n3\n"),
        "{}",
        run.stdout
    );
    assert!(
        run.stdout.contains("print zero[S, P] ⇌ K_d") && run.stdout.contains("2 nodes, 1 edge")
    );
    let resized =
        lk_in(ROOT, &["repl"], "set S = 1\nlet M = zero[S]\nset S = 1\nM\nset S = 2\nM + full[S]");
    assert!(resized.stdout == "zero[S]\n" && resized.stderr.contains("are forgotten: M"));
    assert_eq!(lk_in(ROOT, &["repl"], "2^\n3 −\n1 ≤\n7").stdout, "true\n");
    assert!(run.stderr.contains("nothing is called `A`") && run.stderr.contains("agrees"));
}

#[test]
fn a_headline_keeps_a_name_that_starts_with_a_keyword() {
    let run = lk_in(ROOT, &["repl"], "set S = 1\nlet printer = zero[S]\n:dual printer");
    assert!(run.stderr.contains("agrees: printer"), "{}", run.stderr);
}

#[test]
fn a_reduction_needs_known_nodes_with_no_edge_between_them() {
    let code = |nodes| {
        lk(&["diagram", "examples/six_nodes.lk", "--reduce", nodes, "--format", "json"])
            .column("diagnostics", "code")
    };
    assert_eq!(
        [code("K1,K2"), code("K9"), code("K1,4")].concat(),
        ["lk::precondition", "lk::unknown_name"]
    );
}
