//! Entry points for the targets in `.fuzz/`. They exist only under `cargo fuzz`.

use crate::check::{Inputs, Options, Scope};
use crate::eval::signatures;
use crate::input::{Code, Diagnostic, Limits, Sources, decode};
use crate::render::diagnostic::{parts, render};
use crate::symbolic::dual_program;
use crate::syntax::{Alphabet, format, parse};

const LIMITS: Limits =
    Limits { depth: 40, set_size: 1000, cells: 10_000, exponent: 100, ..Limits::DEFAULT };

/// Checks `text`, with `data` as the content of every file, and draws each diagnostic.
fn check(text: &str, data: Option<&[u8]>) -> Option<Scope> {
    let (sources, mut scope) = (Sources::default(), Scope::default());
    let (statements, mut diagnostics) = parse(&sources.add("program", text), &LIMITS);
    let missing = || Diagnostic::error(Code::Io, "no file", "");
    let loader = |_: &_| data.map(|bytes| sources.add("data", decode(bytes))).ok_or_else(missing);
    let options = Options { advise: true, limits: LIMITS, ..Options::DEFAULT };
    diagnostics.extend(scope.extend(
        statements,
        &signatures(),
        options,
        Inputs { loader: &loader, ..Inputs::NONE },
    ));
    for diagnostic in &diagnostics {
        assert!(render(&parts(diagnostic, &sources), false).contains(diagnostic.code.name()));
    }
    (!diagnostics.iter().any(Diagnostic::is_error)).then_some(scope)
}

/// Any bytes as a program. What parses must format stably, and what checks must keep its meaning
/// when formatted, and have a dual that checks.
pub fn program(bytes: &[u8]) {
    let text = decode(bytes);
    let dual =
        |scope: Scope| dual_program(&scope.program, &scope.program.statements, Alphabet::Ascii);
    let meaning = check(&text, None).map(dual);
    if parse(&Sources::default().add("", &text), &LIMITS).1.is_empty() {
        for alphabet in [None, Some(Alphabet::Ascii), Some(Alphabet::Unicode)] {
            let formatted = format(&text, alphabet);
            assert_eq!(format(&formatted, alphabet), formatted);
            assert_eq!(check(&formatted, None).map(dual), meaning);
        }
    }
    assert!(meaning.is_none_or(|dual| dual.len() > 2000 || check(&dual, None).is_some()));
}

/// Any bytes as a data file; the first picks how it is read.
pub fn data(bytes: &[u8]) {
    let formats = ["gp", "csv", "mtx", "sms", "4ti2", "json", "alist", "triples"];
    let named =
        formats.map(|format| format!("set S; lattice[S] from \"data\" format \"{format}\""));
    let others = [
        "set S; lattice[S] from \"data\"",
        "set S = 2; rows[S] from \"data\" transposed",
        "set S; rows[S] from \"data\" columns [2, 1]",
        "set S; rows[S] from \"data\" columns [\"ohms\"]",
        "set S = 3 gram from \"data\"",
        "set E; coboundary[E] from \"data\"",
        "set A, B; boundary[A -> B] from \"data\" degree 2",
    ];
    let readings = Vec::from_iter(named.iter().map(String::as_str).chain(others));
    let Some((choice, bytes)) = bytes.split_first() else { return };
    check(readings[usize::from(*choice) % readings.len()], Some(bytes));
}
