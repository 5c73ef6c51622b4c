//! A program that has been read and checked, and the commands that evaluate it.

use std::path::Path;
use std::sync::Arc;

use serde_json::json;

use super::args::{self, Eval};
use super::{Common, Input, Report, files};
use crate::check::{Options, Scope, Statement, StatementKind};
use crate::eval::{self, DualCheck, Evaluator, Event, Order, Outcome, Settings, Value, Values};
use crate::input::{Code, Diagnostic, Limits, Source, Span, decode};
use crate::render::export::{self, Target};
use crate::render::{json as to_json, text};
use crate::symbolic::{Trials, dual_program};
use crate::syntax::ast::{self, Name};
use crate::syntax::{Alphabet, parse};

#[derive(Clone)]
pub(super) struct Session<'a> {
    pub report: &'a Report,
    pub options: Options,
    pub scope: Scope,
    pub values: Values,
}

pub(super) type Parser = fn(&Source, &Limits) -> (Vec<ast::Statement>, Vec<Diagnostic>);

/// Reads a file that the output must not replace.
fn read_source(report: &Report, path: &Path, limits: &Limits) -> Result<Arc<Source>, Diagnostic> {
    if report.output.as_ref().is_some_and(|output| files::are_same(output, path)) {
        let message = format!("{} is both read and written", files::name(path));
        return Err(Diagnostic::error(Code::Io, message, "give -o another file"));
    }
    Ok(report.sources.add(files::name(path), decode(&files::read(path, limits)?)))
}

impl<'a> Session<'a> {
    pub fn new(report: &'a Report, common: &Common) -> Session<'a> {
        let options = Options {
            strict: common.strict,
            allow_null: common.allow_null,
            limits: common.limits(),
            ..Options::DEFAULT
        };
        Session { report, options, scope: Scope::default(), values: Values::default() }
    }

    /// Adds a program's statements, and says whether it is fit to run.
    pub fn load(&mut self, input: &Input) -> bool {
        let source = match &input.file {
            Some(path) => read_source(self.report, path, &self.options.limits),
            None => Ok(self.report.sources.add("<text>", input.text.clone().unwrap_or_default())),
        };
        let folder = input.file.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        source
            .map_err(|error| self.report.diagnostic(&error))
            .is_ok_and(|source| self.add(&source, parse, folder))
    }

    /// Like [`Session::load`], for a source whose data files are in `folder`.
    pub fn add(&mut self, source: &Source, parse: Parser, folder: &Path) -> bool {
        let (report, limits) = (self.report, self.options.limits);
        let loader = |name: &Name| {
            // Here `-` is a file like any other.
            let path = if name.text == files::STANDARD_INPUT {
                folder.join("./-")
            } else {
                folder.join(&name.text)
            };
            read_source(report, &path, &limits).map_err(|error| error.label(name.span, "this file"))
        };
        let (statements, mut diagnostics) = parse(source, &limits);
        diagnostics.extend(self.scope.extend(
            statements,
            &eval::signatures(),
            self.options,
            &loader,
        ));
        // An error in a data file goes where the program names the file.
        let own = source.base..=source.base + source.text.len();
        diagnostics.sort_by_key(|diagnostic| {
            diagnostic.labels.iter().map(|label| label.span.start).find(|start| own.contains(start))
        });
        diagnostics.iter().for_each(|diagnostic| report.diagnostic(diagnostic));
        !diagnostics.iter().any(Diagnostic::is_error)
    }

    pub fn statements(&self, first: usize) -> Vec<Statement> {
        self.scope.program.statements[first..].to_vec()
    }

    pub fn confirm(&self) {
        self.report.note("no errors");
    }

    pub fn evaluator(&mut self, order: Order) -> Evaluator<'_> {
        Evaluator::new(&self.scope.program, &mut self.values, order, self.options.limits)
    }

    /// Runs the statements from number `first` on.
    pub fn eval(&mut self, first: usize, eval: &Eval) {
        let (report, statements) = (self.report, self.statements(first));
        let order =
            if eval.order == args::Order::Written { Order::Written } else { Order::Planned };
        let trials = Trials { seed: eval.seed, count: eval.trials };
        let settings = Settings { strict: self.options.strict, explain: eval.explain, trials };
        let all = &self.scope.program.statements;
        let check = eval.verify.then(|| {
            DualCheck::new(
                all,
                &dual_program(&self.scope.program, all, Alphabet::Unicode),
                self.options,
                order,
            )
        });
        let Ok(mut check) = check.transpose().map_err(|error| report.diagnostic(&error)) else {
            return;
        };
        eval::run(&mut self.evaluator(order), &statements, settings, &mut |event| match event {
            Event::Started(span) => report.start(span),
            Event::Diagnostic(diagnostic) => report.diagnostic(&diagnostic),
            Event::Outcome(span, outcome) => {
                let checked = match (&mut check, &outcome) {
                    (Some(check), Outcome::Value(Value::Linkage(value))) => {
                        Some(check.check(span, value))
                    }
                    _ => None,
                };
                show(report, span, &outcome, eval.to, checked.as_ref().map(agreement));
                checked.and_then(Result::err).inspect(|error| report.diagnostic(error));
            }
        });
    }

    /// Writes the dual of `statements`, and checks each concrete linkage that they print.
    pub fn dual(&mut self, statements: &[Statement], ascii: bool) {
        let (report, program) = (self.report, &self.scope.program);
        let dual = dual_program(
            program,
            statements,
            if ascii { Alphabet::Ascii } else { Alphabet::Unicode },
        );
        report.product("program", &dual);
        let check = DualCheck::new(statements, &dual, self.options, Order::Planned);
        let Ok(mut check) = check.map_err(|error| report.diagnostic(&error)) else { return };
        let prints_linkage = |statement: &&Statement| matches!(statement.kind, StatementKind::Print(id) if program[id].ty.is_linkage());
        let prints: Vec<_> = statements.iter().filter(prints_linkage).cloned().collect();
        let settings = Settings { strict: false, explain: false, trials: Trials::default() };
        eval::run(
            &mut self.evaluator(Order::Planned),
            &prints,
            settings,
            &mut |event| match event {
                Event::Started(span) => report.start(span),
                Event::Diagnostic(diagnostic) => report.diagnostic(&diagnostic),
                Event::Outcome(span, outcome) => {
                    let checked = match &outcome {
                        Outcome::Value(value) => Some(check.check(span, &value.linkage())),
                        _ => None,
                    };
                    let word = checked.as_ref().map_or("abstract", agreement);
                    report.remark(
                    || text::statement_line(if checked.is_some() { word } else { "is abstract, so not evaluated" }, span, &report.sources),
                    || json!({"line": report.sources.line(span), "kind": "dual", "verdict": word}),
                );
                    checked.and_then(Result::err).inspect(|error| report.diagnostic(error));
                }
            },
        );
    }
}

fn agreement(check: &Result<(), Diagnostic>) -> &'static str {
    match check {
        Ok(()) => "agrees",
        Err(error) if error.code == Code::Assertion => "disagrees",
        Err(_) => "unchecked",
    }
}

fn show(
    report: &Report,
    span: Span,
    outcome: &Outcome,
    target: Option<Target>,
    dual: Option<&str>,
) {
    let exported = match (outcome, target) {
        (Outcome::Value(value), Some(target)) => Some(export::export(value, target)),
        (Outcome::Abstract(..), Some(target)) => Some(Err(export::abstract_value(target))),
        _ => None,
    };
    let exported = match exported.transpose() {
        Ok(exported) => exported,
        Err(error) => return report.diagnostic(&error.label(span, "printed here")),
    };
    let text = || exported.clone().unwrap_or_else(|| text::outcome(outcome, span, &report.sources));
    let json = || {
        let mut result = to_json::outcome(outcome, report.sources.line(span));
        for (key, value) in [("dual", dual), ("exported", exported.as_deref())] {
            value.into_iter().for_each(|value| result[key] = value.into());
        }
        result
    };
    if target.is_some() && exported.is_none() {
        report.remark(text, json)
    } else {
        report.result(text, json)
    }
    dual.inspect(|word| {
        report.note(&text::statement_line(&format!("{word} with its dual"), span, &report.sources))
    });
}
