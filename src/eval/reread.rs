//! Reads back a program that `lk` has written, so that what is checked is what the user gets.

use super::signatures;
use crate::check::{Inputs, Options, Program, Scope};
use crate::input::{Diagnostic, Sources};
use crate::syntax::parse;

/// The checked program, or its first error. The labels point into a text that no one else has.
pub(super) fn reread(text: &str, options: Options) -> Result<Program, Diagnostic> {
    let options = Options { strict: false, advise: false, ..options };
    let (statements, mut errors) = parse(&Sources::default().add("", text), &options.limits);
    let mut scope = Scope::default();
    errors.extend(scope.extend(statements, &signatures(), options, Inputs::NONE));
    errors.into_iter().find(Diagnostic::is_error).map_or(Ok(scope.program), Err)
}
