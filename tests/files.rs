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
