//! The plans and the pictures of a program's compositions.

use std::collections::HashSet;
use std::fmt;

use super::{Code, Diagnostic, Order, Place, Program, Severity};
use crate::check::{ExprId, Statement, StatementKind};
use crate::eval::{Composition, Evaluator, compositions};
use crate::input::{self, Span, join_words};
use crate::linkage::IndexSet;
use crate::plan;
use crate::render::picture::{self, Drawing};
use crate::render::plan as render;

/// The order in which a composition is evaluated. It displays as `lk plan` prints it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// The statement that has the composition.
    pub place: Place,
    /// The names of the nodes, in written order.
    pub nodes: Vec<String>,
    /// The steps, in order.
    pub steps: Vec<PlanStep>,
    /// The estimated word operations of these steps.
    pub cost: f64,
    /// The same for composing the nodes one by one, as they are written.
    pub written_cost: f64,
    text: String,
    json: String,
}

/// The composition of two operands.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PlanStep {
    /// With n nodes, a number below n is a node, and n + i is the result of step i.
    pub operands: [usize; 2],
    /// The sets that the two share.
    pub eliminated: Vec<IndexSet>,
}

/// The picture of a composition's diagram.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Picture {
    /// The statement that has the composition.
    pub place: Place,
    /// The SVG, DOT or TikZ.
    pub text: String,
    /// Says so if there were several compositions to choose from.
    pub warning: Option<Diagnostic>,
}

/// `None` if the cause is a failure that was reported already.
type Failure = Option<input::Diagnostic>;

impl Program<'_> {
    /// The plan of each composition in the statement on `line`, or else of each printed one. Only
    /// the nodes are evaluated. With nothing to plan, the one item is a diagnostic that says so.
    pub fn plans(&mut self, line: Option<usize>) -> impl Iterator<Item = Result<Plan, Diagnostic>> {
        // An empty list of plans is no fault of the program.
        let severity = if line.is_none() { Severity::Warning } else { Severity::Error };
        let (found, refusal) = match self.select(line) {
            Ok(found) => (found, None),
            Err(error) => {
                (Vec::new(), Some(self.session.control.publish(error.severity(severity))))
            }
        };
        let plans = found.into_iter().filter_map(move |(span, id)| {
            let place = Place::of(span, self.session.control.sources());
            self.with_composition(span, id, |found| Ok(Plan::of(&found, place))).transpose()
        });
        refusal.map(Err).into_iter().chain(plans)
    }

    /// Draws the diagram of one composition.
    ///
    /// # Errors
    /// If there is no such composition, a node has no value, or the reduction is not possible.
    pub fn draw(&mut self, drawing: &Drawing) -> Result<Picture, Diagnostic> {
        let control = self.session.control();
        let found = self.select(drawing.line).map_err(|error| control.publish(error))?;
        let (span, id) = found[0];
        let is_choice = drawing.line.is_none() && found.iter().any(|(other, _)| *other != span);
        let warning = is_choice.then(|| {
            let message = "there are several compositions, and the first is drawn";
            let help = format!("pick one with --line {}", self.lines(&found));
            let warning = input::Diagnostic::error(Code::Precondition, message, help);
            control.publish(warning.severity(Severity::Warning).label(span, "this one"))
        });
        let (whole, limits) = (self.draft.scope.program[id].span, self.session.options.limits);
        let text = self.with_composition(span, id, |mut composition| {
            if !drawing.reduce.is_empty() {
                let reduced = composition.reduced(&drawing.reduce, &limits);
                composition = reduced.map_err(|error| error.label(whole, "in this diagram"))?;
            }
            Ok(picture::draw(&composition, drawing) + "\n")
        })?;
        let help = "mend the earlier error";
        let text =
            text.ok_or_else(|| Diagnostic::error(Code::Precondition, "a node has no value", help))?;
        Ok(Picture { place: Place::of(span, control.sources()), text, warning })
    }

    /// `None` if a node rests on a failure that was reported already.
    fn with_composition<T: Send>(
        &mut self,
        span: Span,
        id: ExprId,
        work: impl FnOnce(Composition) -> Result<T, Failure> + Send,
    ) -> Result<Option<T>, Diagnostic> {
        let (control, limits, draft) =
            (&self.session.control, self.session.options.limits, &mut self.draft);
        let outcome = control.perform(|| {
            control.start(span);
            Evaluator::new(&draft.scope.program, &mut draft.values, Order::Planned, limits)
                .composition(id, span)
                .and_then(work)
        })?;
        outcome
            .map(Some)
            .or_else(|failure| failure.map(|error| Err(control.publish(error))).transpose())
    }

    /// The compositions of the statement on `line`, or else the printed ones; and if none is
    /// printed, those that are named or claimed.
    pub(super) fn select(
        &self,
        line: Option<usize>,
    ) -> Result<Vec<(Span, ExprId)>, input::Diagnostic> {
        let program = &self.draft.scope.program;
        let among = |wanted: &dyn Fn(&Statement) -> bool| -> Vec<_> {
            let statements =
                self.statements().iter().filter(|s| self.whole.contains(s.span.start) && wanted(s));
            statements
                .flat_map(|s| compositions(program, s).into_iter().map(|id| (s.span, id)))
                .collect()
        };
        let found = match line {
            Some(line) => among(&|statement| self.is_on(statement, line)),
            None => among(&|statement| matches!(statement.kind, StatementKind::Print(_))),
        };
        if !found.is_empty() {
            return Ok(found);
        }
        let mut seen = HashSet::new();
        let others: Vec<_> =
            among(&|_| true).into_iter().filter(|(_, id)| seen.insert(*id)).collect();
        let error = |message: String, help: String| {
            Err(input::Diagnostic::error(Code::Precondition, message, help))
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

    /// Whether a statement of this text has a part on `line`.
    pub(super) fn is_on(&self, &Statement { span, .. }: &Statement, line: usize) -> bool {
        let sources = self.session.control.sources();
        self.whole.contains(span.start)
            && (sources.line(span)..=sources.line(Span::new(span.end, span.end))).contains(&line)
    }

    fn lines(&self, compositions: &[(Span, ExprId)]) -> String {
        let sources = self.session.control.sources();
        let mut lines: Vec<_> = compositions.iter().map(|(span, _)| sources.line(*span)).collect();
        lines.dedup();
        join_words(lines, "or")
    }
}

impl Plan {
    fn of(composition: &Composition, place: Place) -> Plan {
        let plan = plan::Plan::of(&composition.diagram);
        let step = |step: &plan::Step| PlanStep {
            operands: step.operands,
            eliminated: step.eliminated.clone(),
        };
        Plan {
            nodes: composition.captions.iter().map(|caption| caption.short()).collect(),
            steps: plan.steps.iter().map(step).collect(),
            cost: plan.cost,
            written_cost: plan.written_cost,
            text: render::text(composition, &plan, place.line),
            json: render::json(composition, &plan, place.line).to_string(),
            place,
        }
    }

    /// The object that `docs/json.md` describes, which has the edges and each step's method too.
    pub fn to_json(&self) -> String {
        self.json.clone()
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
