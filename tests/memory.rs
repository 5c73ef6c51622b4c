//! Programs that would fill the memory end with a result or with `lk::limit`.
#![cfg(all(feature = "cli", target_os = "linux"))]

mod common;

use std::process::Command;

use common::codes;

/// The exit status and all the output, with this much address space.
fn capped(megabytes: usize, program: &str) -> (Option<i32>, String) {
    let script = format!("ulimit -v {}; exec \"$0\" --threads 2 -e \"$1\"", megabytes << 10);
    let arguments = ["-c", &script, env!("CARGO_BIN_EXE_lk"), program];
    let output = Command::new("sh").args(arguments).output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

const LARGE_VALUES: &str = "set S = 200000; let K_0 = integers[S]
    let K_{i} = 3 * K_{i - 1} for i in 1..100\n";

#[test]
fn a_value_is_freed_after_its_last_use() {
    assert_eq!(
        capped(1000, &format!("{LARGE_VALUES}print is_lattice(K_100)")),
        (Some(0), "true\n".into())
    );
}

#[test]
fn values_that_are_all_needed_stop_before_the_memory_ends() {
    let (status, text) =
        capped(1000, &format!("{LARGE_VALUES}print K_{{i}} == K_{{i}} for i in 1..100"));
    assert!(status == Some(2) && text.contains("1000 MB that the process may have"), "{text}");
}

#[test]
fn long_numbers_count_by_their_length() {
    let e8 = "set X = 8 gram { 2 -1 0 0 0 0 0 0; -1 2 -1 0 0 0 0 0; 0 -1 2 -1 0 0 0 -1
        0 0 -1 2 -1 0 0 0; 0 0 0 -1 2 -1 0 0; 0 0 0 0 -1 2 -1 0; 0 0 0 0 0 -1 2 0; 0 0 -1 0 0 0 0 2 }";
    for program in [
        "print [1 for i in 10^10000..10^10000 + 1000000]",
        "set S = 2; print vectors(10^1000 * integers[S], 10^2005 * 2)",
        "set S = 1; print theta(10^10000 * integers[S], 10^20008)",
        &format!("{e8}; print theta(integers[X], 10^9)"),
    ] {
        assert_eq!(codes(program, &["eval", "--max-cells", "1000000"]), ["lk::limit"], "{program}");
    }
}
