//! Matrices that a program reads from files.

use std::collections::HashSet;

use crate::check::{Checker, SetId};
use crate::formats;
use crate::input::{Code, Diagnostic, RawMatrix, Severity, Span};
use crate::syntax::ast::{FileRef, Generator};

/// Which halves of the linkages in JSON files were read, so that none is dropped unnoticed.
#[derive(Default)]
pub(in crate::check) struct Halves {
    read: HashSet<(String, &'static str)>,
    left_out: Vec<(String, &'static str, Span)>,
}

impl Halves {
    pub fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        let unread = self
            .left_out
            .iter()
            .filter(|(file, half, _)| !self.read.contains(&(file.clone(), half)));
        unread.map(|(file, half, span)| {
            let message = format!("the linkage in this file also has a {half}, which is left out");
            Diagnostic::error(
                Code::Io,
                message,
                format!("for the whole of it, add `+ {half}[…] from {file}`"),
            )
            .severity(Severity::Warning)
            .label(*span, "reads one half")
        })
    }
}

impl Checker<'_> {
    /// The matrix in a file, for columns that follow `sets` as listed. With no sets, nothing is
    /// known of the columns.
    pub(in crate::check) fn file(
        &mut self,
        file: &FileRef,
        generator: Generator,
        sets: &[SetId],
    ) -> Option<RawMatrix> {
        let width = self.table().width(sets).filter(|_| !sets.is_empty());
        let source =
            (self.loader)(&file.path).map_err(|error| self.diagnostics.push(error)).ok()?;
        match formats::read(
            &source,
            &formats::Request { file, generator, width },
            &self.options.limits,
        ) {
            Ok(data) => {
                let line = file.line.as_ref().map(|line| format!(" line {}", line.text));
                let key = format!("\"{}\"{}", file.path.text, line.unwrap_or_default());
                self.halves
                    .left_out
                    .extend(data.left_out.map(|half| (key.clone(), half.word(), file.path.span)));
                self.halves.read.insert((key, generator.word()));
                Some(data.matrix)
            }
            Err(error) => self.fail(error.label(file.path.span, "read here")),
        }
    }
}
