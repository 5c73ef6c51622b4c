//! The laws by which a statement is evaluated.

use std::fmt;

use super::{Diagnostic, Order, Place, Program};
use crate::check::{Statement, StatementKind};
use crate::eval::{Evaluator, Values};
use crate::input::{Span, excerpt};
use crate::plan;
use crate::render::plan as render;

/// How a value or a claim is computed. It displays as `lk plan --line` prints it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Route {
    /// The statement.
    pub place: Place,
    /// The name of the law that each step uses, in order.
    pub laws: Vec<&'static str>,
    is_direct: bool,
    text: String,
    json: String,
}

impl Program<'_> {
    /// The route of each concrete statement on `line`. A question that the laws answer is answered,
    /// since their conditions are found by computing.
    pub fn routes(&self, line: usize) -> impl Iterator<Item = Result<Route, Diagnostic>> {
        let (program, control) = (&self.draft.scope.program, &self.session.control);
        let is_wanted = move |statement: &&Statement| {
            self.is_on(statement, line) && !matches!(statement.kind, StatementKind::Assume(_))
        };
        self.statements().iter().filter(is_wanted).filter_map(move |statement| {
            let id = program.root(statement).filter(|&id| !program[id].is_abstract)?;
            let steps = control.perform(|| {
                control.start(statement.span);
                let (mut values, limits) = (Values::default(), self.session.options.limits);
                Evaluator::new(program, &mut values, Order::Planned, limits).route(id)
            });
            match steps {
                Ok(Ok(steps)) => Some(Ok(self.route(statement.span, &steps))),
                Ok(Err(failure)) => failure.map(|error| Err(control.publish(error))),
                Err(error) => Some(Err(error)),
            }
        })
    }

    /// Gives `show` what `lk plan` prints, as text and as JSON, until it says to stop: the plans,
    /// and then the routes on `line` that have more to tell.
    pub(crate) fn show_plans(
        &mut self,
        line: Option<usize>,
        mut show: impl FnMut(Result<(String, String), Diagnostic>) -> bool,
    ) {
        let routes: Vec<_> = line.into_iter().flat_map(|line| self.routes(line)).collect();
        let has_laws = routes.iter().flatten().any(|route| !route.is_direct);
        let has_plans = self.select(line).is_ok();
        if has_plans || routes.is_empty() {
            for plan in self.plans(line) {
                // The laws can reach a size at which the nodes' directions are past the limit.
                if has_laws
                    && plan
                        .as_ref()
                        .is_err_and(|error| error.code() == "lk::limit" && !error.is_stop())
                {
                    continue;
                }
                let is_failure = plan.is_err();
                if !show(plan.map(|plan| (plan.to_string(), plan.to_json())))
                    || is_failure && line.is_some()
                {
                    return;
                }
            }
        }
        for route in routes {
            let is_told = has_plans && route.as_ref().is_ok_and(|route| route.is_direct);
            if !is_told && !show(route.map(|route| (route.text, route.json))) {
                return;
            }
        }
    }

    fn route(&self, statement: Span, steps: &[plan::RouteStep]) -> Route {
        let sources = self.session.control.sources();
        let place = Place::of(statement, sources);
        let written = |span| excerpt(sources.containing(span).slice(span), 48);
        let rows: Vec<_> = steps.iter().map(|step| (written(step.span), step)).collect();
        Route {
            laws: steps.iter().map(|step| step.law.name).collect(),
            is_direct: steps.iter().all(plan::RouteStep::is_direct),
            text: render::route_text(&rows, place.line),
            json: render::route_json(&rows, place.line).to_string(),
            place,
        }
    }
}

impl Route {
    /// The object that `docs/json.md` describes.
    pub fn to_json(&self) -> String {
        self.json.clone()
    }
}

impl fmt::Display for Route {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
