//! Reads back a program that `lk` has written, so that what is checked is what the user gets.

use super::signatures;
use crate::check::{Options, Program, Scope};
use crate::input::{Code, Diagnostic, Sources};
use crate::syntax::parse;

/// The checked program, or its first error. The labels point into a text that no one else has.
pub(super) fn reread(text: &str, options: Options) -> Result<Program, Diagnostic> {
    let options = Options { strict: false, advise: false, ..options };
    let (statements, mut errors) = parse(&Sources::default().add("", text), &options.limits);
    let mut scope = Scope::default();
    let no_files = |_: &_| Err(Diagnostic::error(Code::Io, "this program reads no file", ""));
    errors.extend(scope.extend(statements, &signatures(), options, &no_files));
    errors.into_iter().find(Diagnostic::is_error).map_or(Ok(scope.program), Err)
}
