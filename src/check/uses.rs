//! `use "file.lk"`.

use super::Checker;
use crate::input::{Code, Diagnostic, Limits};
use crate::syntax::ast::{Name, StatementKind};
use crate::syntax::parse;

impl Checker<'_> {
    /// Takes in a file's definitions, unless that has been done.
    pub(super) fn use_file(&mut self, path: &Name) {
        let source = match (self.loader)(path) {
            Ok(source) => source,
            Err(error) => return self.lose_file(error),
        };
        let (origin, depth) =
            (source.origin.clone().unwrap_or_default(), self.options.limits.depth);
        if self.using.contains(&origin) {
            let message = format!("{} uses itself, directly or through other files", source.name);
            let help = "move what the files share to one that uses neither";
            let error = Diagnostic::error(Code::Io, message, help);
            return self.diagnostics.push(error.label(path.span, "the cycle closes here"));
        }
        if self.using.len() > depth {
            let error = Limits::exceeded("the nesting of used files", depth, "depth");
            return self.lose_file(error.label(path.span, "the limit is reached here"));
        }
        if !self.scope.used.insert(origin.clone()) {
            return;
        }
        let reported = self.diagnostics.len();
        let (mut statements, errors) = parse(&source, &self.options.limits);
        self.diagnostics.extend(errors);
        statements.retain(|statement| {
            use StatementKind::{Assert, Assume, Print};
            !matches!(statement.kind.item, Print(_) | Assert(_) | Assume(_))
        });
        self.using.push(origin);
        self.statements(statements);
        self.using.pop();
        for found in &mut self.diagnostics[reported..] {
            *found = found.clone().label(path.span, "in this file");
        }
    }

    /// Any name may have been in a file that cannot be read.
    fn lose_file(&mut self, error: Diagnostic) {
        self.diagnostics.push(error);
        self.damaged = true;
        self.lost_stems.push("".into());
    }
}
