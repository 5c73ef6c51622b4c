//! The language as a library: text in; results, diagnostics, plans and pictures out.

mod control;
mod diagnostic;
mod diagrams;
#[cfg(feature = "python")]
pub(crate) mod embedding;
mod exchange;
mod files;
#[doc(hidden)]
pub mod insight;
mod layout;
mod manual;
mod memory;
mod options;
mod outcome;
mod program;
mod routes;

use std::cell::RefCell;
use std::fmt;

pub use control::{Control, Progress};
pub use diagnostic::{Diagnostic, Label, Place};
pub use diagrams::{Picture, Plan, PlanStep};
pub use files::{Files, Text};
pub(crate) use files::{failure, read_all};
pub(crate) use manual::{Completion, explanation};
pub use options::Options;
pub use outcome::{Agreement, Event, Outcome, Run, Verdict};
pub use program::Program;
pub use routes::Route;

use crate::check::{Inputs, Scope};
pub use crate::eval::Order;
use crate::eval::{self, Values};
use crate::input::Span;
pub(crate) use crate::input::{Code, encode_like};
pub use crate::input::{Limits, Severity};
pub use crate::render::export::Target;
pub(crate) use crate::render::json::document;
pub use crate::render::picture::{Drawing, Layout, Medium};
pub use crate::syntax::Alphabet;
pub(crate) use crate::syntax::is_unfinished;
use crate::syntax::{parse, parse_entry};
pub use crate::value::{Item, Truth, Value};

/// Runs `.lk` text, and keeps its definitions for the texts that follow.
///
/// A session prints nothing, never ends the process, and reads only the [`Files`] that its
/// [`Options`] allow. Its limits, threads and [`Control`] are its own. A text that has an error
/// other than a false claim defines nothing.
///
/// ```
/// use linkages::{Session, Verdict};
///
/// let mut session = Session::default();
/// session.run("set S = 2; let L = lattice[S] { 2 0; 1 3 }").into_result()?;
/// let outcomes = session.run("print det2(L^d); assert L ⊆ integers[S]").into_result()?;
/// assert_eq!(outcomes[0].to_string(), "1/36");
/// assert_eq!(outcomes[1].verdict(), Some(Verdict::Holds));
/// # Ok::<(), linkages::Diagnostic>(())
/// ```
pub struct Session {
    options: Options,
    control: Control,
    state: State,
}

/// What the texts so far have defined.
#[derive(Clone, Default)]
struct State {
    scope: Scope,
    values: Values,
    twins: exchange::Twins,
}

impl Session {
    /// A session in which nothing is defined.
    pub fn new(options: Options) -> Session {
        Session { control: Control::new(&options), options, state: State::default() }
    }

    /// A handle with which another thread can watch this session's work, and stop it.
    pub fn control(&self) -> Control {
        self.control.clone()
    }

    /// All the static errors, warnings and advice for `text`. Nothing is evaluated or defined.
    pub fn check(&self, text: impl Into<Text>) -> Vec<Diagnostic> {
        self.extended(text.into(), true).1
    }

    /// Checks and runs `text`. [`Session::load`] gives the results as they come.
    pub fn run(&mut self, text: impl Into<Text>) -> Run {
        let mut run = Run::default();
        match self.load(text) {
            Ok(program) => {
                run.diagnostics = program.warnings().to_vec();
                program.run(|event| match event {
                    Event::Outcome(outcome) => run.outcomes.push(outcome),
                    Event::Diagnostic(diagnostic) => run.diagnostics.push(diagnostic),
                });
            }
            Err(diagnostics) => run.diagnostics = diagnostics,
        }
        run
    }

    /// Checks `text`, so that it can be run, planned, drawn or transformed to its dual.
    ///
    /// # Errors
    /// All the diagnostics, if one of them is an error.
    pub fn load(&mut self, text: impl Into<Text>) -> Result<Program<'_>, Vec<Diagnostic>> {
        match self.extended(text.into(), false) {
            (Some((draft, whole)), warnings) if !warnings.iter().any(Diagnostic::is_error) => {
                Ok(Program { session: self, draft, whole, warnings, is_last: false })
            }
            (_, diagnostics) => Err(diagnostics),
        }
    }

    /// The names of the sets and the values that are defined, sorted.
    pub fn names(&self) -> Vec<&str> {
        let mut names: Vec<_> = self.state.scope.names().collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    /// A copy of the state with `text` added, and the span of the text, unless the work was stopped.
    fn extended(&self, text: Text, advise: bool) -> (Option<(State, Span)>, Vec<Diagnostic>) {
        self.control.reset();
        self.extended_unless_stopped(text, advise)
    }

    /// The same, where a stop that came before the call counts too.
    fn extended_unless_stopped(
        &self,
        text: Text,
        advise: bool,
    ) -> (Option<(State, Span)>, Vec<Diagnostic>) {
        let work = || {
            let (mut state, limits) = (self.state.clone(), &self.options.limits);
            let parse = if text.is_entry { parse_entry } else { parse };
            let reader = RefCell::new(files::Reader::new(&self.options, self.control.sources()));
            let source = reader.borrow_mut().add(text);
            let (statements, mut diagnostics) = parse(&source, limits);
            let options = self.options.for_checker(advise);
            let load = |name: &_| reader.borrow_mut().load(name);
            let (origin, replacements) = (source.origin.as_deref(), &self.options.replacements);
            diagnostics.extend(state.scope.extend(
                statements,
                &eval::signatures(),
                options,
                Inputs { loader: &load, origin, replacements },
            ));
            // An error in another file goes where the program names the file.
            diagnostics.sort_by_key(|diagnostic| {
                let mut starts = diagnostic.labels.iter().map(|label| label.span.start);
                starts.find(|&start| source.span().contains(start))
            });
            ((state, source.span()), diagnostics)
        };
        match self.control.perform(work) {
            Ok((draft, found)) => {
                (Some(draft), found.into_iter().map(|each| self.control.publish(each)).collect())
            }
            Err(stopped) => (None, vec![stopped]),
        }
    }
}

impl Default for Session {
    fn default() -> Session {
        Session::new(Options::default())
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session").field("names", &self.names()).finish_non_exhaustive()
    }
}
