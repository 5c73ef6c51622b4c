//! Files that `lk` writes and reads back, against the sets that they are read on.
#![cfg(feature = "cli")]

mod common;

use common::{Run, lk_in};

/// Saves what `saver` prints with these flags, and runs `reader`, which finds it as `"out"`.
fn read_back(saver: &str, flags: &[&str], reader: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let saved = lk_in(&folder, &[&["eval", "-", "-o", "out"], flags].concat(), saver);
    assert_eq!(saved.status, 0, "{}", saved.stderr);
    lk_in(&folder, &["eval", "--format", "json", "-"], reader)
}

/// Each diagnostic, as its severity and code.
fn findings(run: &Run) -> Vec<String> {
    let word = |value: serde_json::Value| value.as_str().unwrap().to_owned();
    let [severities, codes] = ["severity", "code"].map(|key| run.column("diagnostics", key));
    severities.into_iter().zip(codes).map(|(a, b)| format!("{} {}", word(a), word(b))).collect()
}

#[test]
fn columns_that_a_file_names_do_not_change_places_in_silence() {
    let saver = "set S = 1; set Q = {x, y}; print rows[S, Q] { 1 2 3 }";
    let readers: [(&str, &str, &[&str]); 7] = [
        ("set S = 1; set Q = {x, y}", "S, Q", &[]),
        ("set A = 2; set B", "A, B", &[]),
        ("set S", "S", &[]),
        ("set S = 1; set Q = {x, y}", "Q, S", &["error lk::set_mismatch"]),
        ("set S; set Q = {x, y}", "Q, S", &["error lk::set_mismatch"]),
        ("set S = 1; set Q = {y, x}", "S, Q", &["error lk::set_mismatch"]),
        ("set S = 1; set T = 2", "T, S", &["warning lk::set_mismatch"]),
    ];
    for flags in [["--to", "csv"], ["--format", "json"]] {
        for (sets, list, expected) in readers {
            let reader =
                format!("{sets}; assert rows[{list}] from \"out\" == rows[{list}] {{ 1 2 3 }}");
            assert_eq!(findings(&read_back(saver, &flags, &reader)), expected, "{reader}");
        }
    }
}

#[test]
fn a_header_of_bare_column_names_is_compared_too() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.csv"), "y,x\n3,4\n").unwrap();
    let status = |columns: &str| {
        let program = format!("set Q = {{{columns}}}; print rows[Q] from \"a.csv\"");
        lk_in(&folder, &["eval", "-"], program).status
    };
    assert_eq!([status("y, x"), status("u, v"), status("x, y")], [0, 0, 2]);
}

#[test]
fn the_sparse_formats_hold_a_matrix_that_is_too_large_to_write_out() {
    let folder = tempfile::tempdir().unwrap();
    let text = "30000 40000 M\n1 40000 -7\n30000 2 5\n0 0 0\n";
    std::fs::write(folder.path().join("a"), text).unwrap();
    let to =
        |target| lk_in(&folder, &["eval", "-", "--to", target], "set S; print rows[S] from \"a\"");
    assert_eq!(to("sms").stdout, text);
    assert!(to("mtx").stdout.ends_with("general\n30000 40000 2\n1 40000 -7\n30000 2 5\n"));
    assert!(to("gp").stderr.contains("lk::limit"));
}

const A2: &str = "set X = 2 gram { 2 -1; -1 2 }";

#[test]
fn json_is_read_back_only_under_the_form_it_was_saved_with() {
    let sets = ["set X = 2", A2, "set X = 2 gram 1/8", "set X = 2 gram diagonal { 1 3 }"];
    for saved in sets {
        let saver = format!("{saved}; print lattice[X] {{ 1 2 }}");
        for read in sets {
            let reader = format!("{read}; print lattice[X] from \"out\"");
            let expected = if saved == read { &[][..] } else { &["error lk::form_mismatch"] };
            assert_eq!(findings(&read_back(&saver, &["--format", "json"], &reader)), expected);
        }
    }
    // The form is that of all the columns, however they are split into sets.
    let saver = "set X = 2 gram diagonal { 1 3 }; print rows[X] { 1 2 }";
    let reader = "set A; set B = 1 gram 3; assert rows[A, B] from \"out\" == rows[A, B] { 1 2 }";
    assert_eq!(read_back(saver, &["--format", "json"], reader).status, 0);
}

#[test]
fn an_export_states_the_form_or_says_that_it_cannot() {
    let saver = format!("{A2}; print rows[X] {{ 1 2; 0 3 }}");
    let to = |target, program: &str| common::lk(&["--to", target, "-e", program]);
    let stated = [
        ("gp", "[1, 2; 0, 3] /* the Gram matrix of X is [2, -1; -1, 2] */"),
        ("sage", "# the Gram matrix of X is matrix(QQ, [[2, -1], [-1, 2]])"),
        ("latex", "G_{\\text{X}} = \\left(\\begin{array}{rr}\n2 & -1"),
    ];
    for (target, text) in stated {
        let run = to(target, &saver);
        assert!(run.stdout.contains(text) && run.stderr.is_empty(), "{}", run.transcript());
    }
    for target in ["csv", "mtx", "sms"] {
        let run = to(target, &saver);
        assert!(run.status == 0 && run.stderr.contains("the form of X"), "{}", run.transcript());
    }
    assert_eq!(to("fplll", &saver).status, 2);
    assert_eq!(to("fplll", "set X = 2 gram 1/8; print rows[X] { 1 2 }").stdout, "[[1 2]\n]\n");
    let reader = format!("{A2}; assert rows[X] from \"out\" == rows[X] {{ 1 2; 0 3 }}");
    for target in ["gp", "sage"] {
        assert_eq!(read_back(&saver, &["--to", target], &reader).status, 0);
    }
}
