//! No file is lost, and no failure hidden, whatever the output is connected to.
#![cfg(all(feature = "cli", unix))]

mod common;

use std::fs::{self, File};
use std::io::Read;
use std::os::unix::fs::{MetadataExt, chown, symlink};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use common::{lk, lk_in};
use tempfile::tempdir;

/// Runs a shell command in which `lk` is the binary under test.
fn shell(folder: &Path, script: &str) -> Option<i32> {
    let script = format!("lk() {{ \"$0\" \"$@\"; }}; {script}");
    let mut command = Command::new("sh");
    command.args(["-c", &script, env!("CARGO_BIN_EXE_lk")]).current_dir(folder);
    command.output().unwrap().status.code()
}

fn piped(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lk"));
    command.args(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn a_file_that_the_shell_has_open_is_added_to() {
    let folder = tempdir().unwrap();
    let log = folder.path().join("log");
    for redirection in
        ["/dev/stdout >> log", "/dev/stderr 2>> log", "/dev/fd/3 3>> log", "log >> log"]
    {
        fs::write(&log, "old\n").unwrap();
        assert_eq!(shell(folder.path(), &format!("lk -e 'print 7' -o {redirection}")), Some(0));
        assert_eq!(fs::read_to_string(&log).unwrap(), "old\n7\n", "{redirection}");
    }
}

#[test]
fn a_command_with_nothing_to_write_leaves_the_file() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("F");
    fs::write(&path, "precious").unwrap();
    for command in [&["check"][..], &["plan"], &["fmt", "--check"]] {
        let run = lk_in(&folder, &[command, &["-o", "F", "-"]].concat(), "print 1\n");
        assert!(run.status == 0 && run.stderr.contains("left as it was"), "{command:?}");
        assert_eq!(fs::read_to_string(&path).unwrap(), "precious");
    }
}

#[test]
fn the_output_never_replaces_an_input_under_another_name() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("a.lk"), "print 1").unwrap();
    fs::hard_link(folder.path().join("a.lk"), folder.path().join("b.lk")).unwrap();
    for command in ["lk a.lk -o b.lk", "lk - -o a.lk < a.lk"] {
        assert_eq!(shell(folder.path(), command), Some(2), "{command}");
        assert_eq!(fs::read_to_string(folder.path().join("a.lk")).unwrap(), "print 1");
    }
}

#[test]
fn claims_are_checked_after_the_reader_has_gone() {
    for (last, status) in [("assert 1 == 1", 0), ("assert 1 == 2", 1), ("print lll(full[S])", 2)] {
        let mut child = piped(&["-e", &format!("set S = 400; print full[S]; print 1; {last}")]);
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr.is_empty()), (Some(status), status == 0));
    }
}

#[test]
fn the_timeout_fires_while_nothing_is_read() {
    for format in ["text", "json"] {
        let program = "set S = 400; print full[S]";
        let mut child = piped(&["-e", program, "--timeout", "0.5", "--format", format]);
        let _unread = child.stdout.take();
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains("time limit"));
    }
}

#[test]
fn the_formatter_keeps_links_and_the_owner() {
    let folder = tempdir().unwrap();
    let path = |name| folder.path().join(name);
    for name in ["linked", "owned"] {
        fs::write(path(name), "print   1   +   1").unwrap();
    }
    fs::hard_link(path("linked"), path("hard")).unwrap();
    symlink("owned", path("soft")).unwrap();
    // Only root can give a file away.
    let _ = chown(path("owned"), Some(1234), Some(1234));
    let owner = || fs::metadata(path("owned")).map(|file| (file.uid(), file.gid())).unwrap();
    let before = owner();
    assert_eq!(lk_in(&folder, &["fmt", "linked", "soft"], "").status, 0);
    for name in ["hard", "owned"] {
        assert_eq!(fs::read_to_string(path(name)).unwrap(), "print 1 + 1\n");
    }
    assert!(owner() == before && path("soft").is_symlink());
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 4);
}

#[test]
fn the_formatter_refuses_a_named_pipe() {
    let folder = tempdir().unwrap();
    assert_eq!(shell(folder.path(), "mkfifo pipe && lk fmt pipe"), Some(2));
}

#[test]
fn the_formatter_keeps_the_encoding_and_the_line_endings() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("a.lk");
    let encode =
        |text: &str| -> Vec<u8> { text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect() };
    fs::write(&path, encode("\u{FEFF}print  1\rprint  2\r")).unwrap();
    assert_eq!(lk_in(&folder, &["fmt", "a.lk"], "").status, 0);
    assert_eq!(fs::read(&path).unwrap(), encode("\u{FEFF}print 1\rprint 2\r"));
}

#[test]
fn only_an_inclusion_is_respelled_as_one() {
    let text =
        "set S = 1; let n = 1; let K = full[S]; assert n <= dim(K); assert K >= (K); assert n >= 0";
    let laid_out = lk(&["fmt", "--unicode", "-e", text]).stdout;
    assert!(laid_out.ends_with("n ≤ dim(K)\nassert K ⊇ (K)\nassert n ≥ 0\n"), "{laid_out}");
}

#[test]
fn the_repl_outlives_a_byte_of_another_encoding() {
    let run = lk_in(".", &["repl"], b"let n = 2 # caf\xE9\nn \xD7 n\nn * n\n");
    assert_eq!((run.status, run.stdout.as_str()), (0, "4\n"));
    assert!(run.stderr.contains("UTF-8"));
}

#[test]
fn the_repl_abbreviates_a_huge_value_until_asked_for_all() {
    let short = lk_in(".", &["repl"], "set S = 300\nfull[S]\n").stdout;
    assert!(
        short.len() < 1000 && short.contains("300 rows, 300 columns") && short.contains(":all")
    );
    let whole = lk(&["-e", "set S = 300; print full[S]"]).stdout;
    assert_eq!(lk_in(".", &["repl"], "set S = 300\nfull[S]\n:all\n").stdout, short + &whole);
}

#[test]
fn a_paste_into_a_terminal_is_whole_and_a_redirected_output_is_plain() {
    let folder = tempdir().unwrap();
    let terminal = rustix_openpty::openpty(None, None).unwrap();
    let out = File::create(folder.path().join("out")).unwrap();
    let run = |stdout: Stdio| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lk"));
        command.arg("repl").env("HOME", folder.path()).env("TERM", "xterm");
        command.stdin(terminal.user.try_clone().unwrap()).stderr(Stdio::null());
        let mut child = command.stdout(stdout).spawn().unwrap();
        let mut keyboard = File::from(terminal.controller.try_clone().unwrap());
        std::io::Write::write_all(&mut keyboard, b"let n = 21\nn * 2\nn * 3\n:quit\n").unwrap();
        assert!(child.wait().unwrap().success());
    };
    run(out.into());
    assert_eq!(fs::read_to_string(folder.path().join("out")).unwrap(), "42\n63\n");

    run(terminal.user.try_clone().unwrap().into());
    drop(terminal.user);
    let mut screen = Vec::new();
    // The end of a terminal's output is an error.
    let _ = File::from(terminal.controller).read_to_end(&mut screen);
    let screen = String::from_utf8_lossy(&screen);
    assert!(screen.contains("42\r\n") && screen.contains("63\r\n"), "{screen}");
}
