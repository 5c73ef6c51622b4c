//! `lk plan` and `lk diagram`.

use std::path::Path;

use clap::ValueEnum;
use serde_json::json;

use super::Session;
use super::args::Picture;
use crate::check::{ExprId, Statement, StatementKind};
use crate::eval::{Composition, Order, compositions};
use crate::input::{Code, Diagnostic, Severity, Span, join_words};
use crate::plan::Plan;
use crate::render::picture::{self, Medium};
use crate::render::plan;

impl Session<'_> {
    /// The compositions of the statement on `line`, or else the printed ones; and if none is
    /// printed, those that are named or claimed.
    fn select(&self, first: usize, line: Option<usize>) -> Result<Vec<(Span, ExprId)>, Diagnostic> {
        let (program, sources) = (&self.scope.program, &self.report.sources);
        let among = |wanted: &dyn Fn(&Statement) -> bool| -> Vec<_> {
            let statements =
                program.statements[first..].iter().filter(|statement| wanted(statement));
            statements
                .flat_map(|s| compositions(program, s).into_iter().map(|id| (s.span, id)))
                .collect()
        };
        let covers = |span: Span, line| {
            (sources.line(span)..=sources.line(Span::new(span.end, span.end))).contains(&line)
        };
        let found = match line {
            Some(line) => among(&|statement| covers(statement.span, line)),
            None => among(&|statement| matches!(statement.kind, StatementKind::Print(_))),
        };
        if !found.is_empty() {
            return Ok(found);
        }
        let mut seen = std::collections::HashSet::new();
        let others: Vec<_> =
            among(&|_| true).into_iter().filter(|(_, id)| seen.insert(*id)).collect();
        let error = |message: String, help: String| {
            Err(Diagnostic::error(Code::Precondition, message, help))
        };
        match line {
            _ if others.is_empty() => {
                error("there is no composition".into(), "write one, such as `print K ↔ L`".into())
            }
            Some(line) => error(
                format!("there is no composition on line {line}"),
                format!("choose line {}", self.lines(&others)),
            ),
            None => Ok(others),
        }
    }

    fn lines(&self, compositions: &[(Span, ExprId)]) -> String {
        let mut lines: Vec<_> =
            compositions.iter().map(|(span, _)| self.report.sources.line(*span)).collect();
        lines.dedup();
        join_words(lines, "or")
    }

    fn composition(&mut self, span: Span, id: ExprId) -> Result<Composition, Option<Diagnostic>> {
        self.report.start(span);
        self.evaluator(Order::Planned).composition(id, span)
    }

    pub fn plan(&mut self, first: usize, line: Option<usize>) {
        let report = self.report;
        let found = self.select(first, line).unwrap_or_else(|error| {
            // With nothing to plan, the list of plans is empty, which is no fault of the program.
            report.diagnostic(&if line.is_none() {
                error.severity(Severity::Warning)
            } else {
                error
            });
            Vec::new()
        });
        for (i, (span, id)) in found.into_iter().enumerate() {
            match self.composition(span, id) {
                Ok(composition) => {
                    let (order, line) = (Plan::of(&composition.diagram), report.sources.line(span));
                    let gap = if i == 0 { "" } else { "\n" };
                    report.result(
                        || gap.to_owned() + &plan::text(&composition, &order, line),
                        || plan::json(&composition, &order, line),
                    );
                }
                Err(error) => error.iter().for_each(|error| report.diagnostic(error)),
            }
        }
    }

    pub fn diagram(&mut self, picture: &Picture) {
        if let Err(Some(error)) = self.draw(picture) {
            self.report.diagnostic(&error);
        }
    }

    fn draw(&mut self, picture: &Picture) -> Result<(), Option<Diagnostic>> {
        let report = self.report;
        let medium = picture.to.map_or_else(|| medium_of(report.output.as_deref()), Ok)?;
        let found = self.select(0, picture.line)?;
        let (span, id) = found[0];
        if found.iter().any(|(other, _)| *other != span) && picture.line.is_none() {
            let help = format!("pick one with --line {}", self.lines(&found));
            let warning = Diagnostic::error(
                Code::Precondition,
                "there are several compositions, and the first is drawn",
                help,
            );
            report.diagnostic(&warning.severity(Severity::Warning).label(span, "this one"));
        }
        let mut composition = self.composition(span, id)?;
        let lists = picture.reduce.iter().flat_map(|argument| argument.split([';', '/']));
        let lists: Vec<Vec<_>> = lists
            .map(|list| list.split(',').map(|name| name.trim().to_owned()).collect())
            .collect();
        if !lists.is_empty() {
            let place = self.scope.program[id].span;
            composition = composition
                .reduced(&lists, &self.options.limits)
                .map_err(|error| error.label(place, "in this diagram"))?;
        }
        let text = picture::draw(&composition, picture.dual, medium) + "\n";
        report.product("picture", &text);
        report
            .result(String::new, || json!({"line": report.sources.line(span), "kind": "diagram"}));
        Ok(())
    }
}

fn medium_of(output: Option<&Path>) -> Result<Medium, Diagnostic> {
    let Some(path) = output else { return Ok(Medium::Svg) };
    Medium::from_str(&path.extension().unwrap_or_default().to_string_lossy(), true).map_err(|_| {
        let message = format!("cannot tell what kind of picture {} should be", path.display());
        Diagnostic::error(
            Code::Io,
            message,
            "end the name with .svg, .dot or .tex, or say which with --to",
        )
    })
}
