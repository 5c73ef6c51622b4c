//! A checked text: running it, and its dual.

use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use super::{Agreement, Alphabet, Code, Diagnostic, Event, Order, Outcome, Session, State, Value};
use crate::check::{Statement, StatementKind};
use crate::codes::Verified;
use crate::eval::{self, DualCheck, Evaluator};
use crate::input::{self, Span};
use crate::symbolic::dual_program;

/// A text that has no static errors, from [`Session::load`].
///
/// Its definitions join the session only by [`Program::run`].
pub struct Program<'a> {
    pub(super) session: &'a mut Session,
    /// The session's state with the text added.
    pub(super) draft: State,
    /// The text, without the files that it uses.
    pub(super) whole: Span,
    pub(super) warnings: Vec<Diagnostic>,
    /// Nothing will ask the session for a value after this text.
    pub(super) is_last: bool,
}

impl Program<'_> {
    /// Says that the session ends with this text, so that each value is freed after its last use.
    pub(crate) fn last(self) -> Self {
        Program { is_last: true, ..self }
    }

    /// The warnings from checking it.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Runs each statement, and reports what comes of it at once. An error ends its own statement
    /// and silences those that depend on it; the rest still run.
    pub fn run(mut self, mut report: impl FnMut(Event) + Send) {
        let (order, verify) = (self.session.options.order, self.session.options.verify);
        let statements = self.statements().to_vec();
        let mut is_sound = true;
        self.execute(&statements, order, verify, &mut |event| {
            if let Event::Diagnostic(diagnostic) = &event {
                is_sound &= !diagnostic.is_error() || diagnostic.is_false_claim();
            }
            report(event);
        });
        if is_sound {
            let State { scope, values, .. } = &mut self.draft;
            values.retain(|&name, _| scope.value(&scope.program[name].name) == Some(name));
            self.session.state = self.draft;
        }
    }

    /// The dual program: each linkage that it prints is the dual of the one printed here, and each
    /// claim is restated for the duals. It has the earlier definitions that it needs.
    ///
    /// # Errors
    /// If the work is stopped.
    pub fn dual(&self, alphabet: Alphabet) -> Result<String, Diagnostic> {
        let program = &self.draft.scope.program;
        self.session.control.perform(|| dual_program(program, &self.self_contained(), alphabet))
    }

    /// Evaluates each printed linkage and its dual expression, and reports outcomes that have
    /// their [`Outcome::agreement`]. An abstract linkage has none.
    pub fn check_dual(&mut self, mut report: impl FnMut(Event) + Send) {
        let program = &self.draft.scope.program;
        let prints_linkage = |statement: &&Statement| matches!(statement.kind, StatementKind::Print(id) if program[id].ty.is_linkage());
        let prints: Vec<_> = self.statements().iter().filter(prints_linkage).cloned().collect();
        self.execute(&prints, Order::Planned, true, &mut report);
    }

    /// The text's own statements.
    pub(super) fn statements(&self) -> &[Statement] {
        &self.draft.scope.program.statements[self.session.state.scope.program.statements.len()..]
    }

    /// The text's statements, after the earlier assumptions and definitions that they need.
    fn self_contained(&self) -> Vec<Statement> {
        let (program, own) = (&self.draft.scope.program, self.statements());
        let earlier = &program.statements[..program.statements.len() - own.len()];
        if earlier.is_empty() {
            return own.to_vec();
        }
        let has_claim = own.iter().any(|s| matches!(s.kind, StatementKind::Assert(_)));
        let in_force: HashSet<_> = program.premises_before(self.whole).into_iter().collect();
        let is_premise = |s: &&Statement| {
            has_claim && matches!(s.kind, StatementKind::Assume(id) if in_force.contains(&id))
        };
        let roots = earlier.iter().filter(is_premise).chain(own).filter_map(|s| program.root(s));
        let mut used = HashSet::new();
        for root in roots {
            let names = program.names_in(root, |name| !used.contains(&name));
            used.extend(names);
        }
        let is_used =
            |s: &&Statement| matches!(s.kind, StatementKind::Define(n) if used.contains(&n));
        earlier.iter().filter(|s| is_premise(s) || is_used(s)).chain(own).cloned().collect()
    }

    fn execute(
        &mut self,
        statements: &[Statement],
        order: Order,
        verify: bool,
        report: &mut (dyn FnMut(Event) + Send),
    ) {
        let Session { options, control, .. } = &*self.session;
        let is_last = self.is_last;
        let whole = verify.then(|| self.self_contained());
        let State { scope, values, twins } = &mut self.draft;
        let work = || {
            let dual_check = |whole: Vec<Statement>| {
                let dual = dual_program(&scope.program, &whole, Alphabet::Unicode);
                DualCheck::new(&whole, &dual, options.for_checker(false), order)
            };
            let mut check = whole.map(dual_check).transpose()?;
            let mut evaluator = Evaluator::new(&scope.program, values, order, options.limits);
            let mut forward = |event| match event {
                eval::Event::Started(span) => control.start(span),
                eval::Event::Diagnostic(found) => report(Event::Diagnostic(control.publish(found))),
                eval::Event::Answer(span, result, eval::Notes { grounds, verified }) => {
                    let checked = match (&mut check, &result) {
                        (Some(check), eval::Answer::Value(Value::Linkage(value))) => {
                            Some(check.check(span, value))
                        }
                        _ => None,
                    };
                    let agreement = checked.as_ref().map(agreement).or(verified.map(counted));
                    let result = match result {
                        eval::Answer::Value(value) => eval::Answer::Value(twins.outward(value)),
                        other => other,
                    };
                    let (sources, iteration) =
                        (Arc::clone(control.sources()), scope.program.loops.words(span.iteration));
                    report(Event::Outcome(Outcome {
                        result,
                        agreement,
                        grounds,
                        span,
                        iteration,
                        sources,
                    }));
                    if let Some(Err(error)) = checked {
                        report(Event::Diagnostic(control.publish(error)));
                    }
                }
            };
            eval::run(&mut evaluator, statements, options.for_evaluator(is_last), &mut forward);
            Ok(())
        };
        if let Err(error) =
            control.perform(work).and_then(|ran| ran.map_err(|e| control.publish(e)))
        {
            report(Event::Diagnostic(error));
        }
    }
}

fn agreement(check: &Result<(), input::Diagnostic>) -> Agreement {
    match check {
        Ok(()) => Agreement::Agrees,
        Err(error) if error.code == Code::Assertion => Agreement::Disagrees,
        Err(_) => Agreement::Unchecked,
    }
}

fn counted(verified: Verified) -> Agreement {
    match verified {
        Verified::Agrees => Agreement::Agrees,
        Verified::OutOfReach => Agreement::Unchecked,
        Verified::Disagrees => Agreement::Disagrees,
    }
}

impl fmt::Debug for Program<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program").field("warnings", &self.warnings).finish_non_exhaustive()
    }
}
