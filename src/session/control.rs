//! Where a session's work runs, and how another thread watches and stops it.

use std::panic::resume_unwind;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{fmt, io, thread};

use super::memory::Gauge;
use super::{Code, Diagnostic, Limits, Options, Place};
use crate::input::{self, Sources, Span};
use crate::progress::{self, HAS_THREADS, Stage, within_limit};

/// Recursion follows the nesting that the limits allow. Only the pages in use take memory.
const STACK_PER_LEVEL: usize = 256 << 10;
const LARGEST_STACK: u64 = 1 << 46;

/// Work cannot take more than some tens of megabytes in this time.
const MEMORY_POLL: Duration = Duration::from_millis(15);

/// A handle on one session's work, for any thread.
#[derive(Clone)]
pub struct Control(Arc<Shared>);

struct Shared {
    signals: progress::Control,
    sources: Arc<Sources>,
    limits: Limits,
    /// The statement being worked on, and the last report from inside it.
    position: Mutex<Option<(Span, Option<Stage>)>>,
}

/// How far a session's work has come. It prints as `line 7: composing, 3 of 12`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The statement being worked on.
    pub statement: Place,
    /// What a long computation last said it was doing.
    pub stage: Option<&'static str>,
    /// The steps of that stage that are done, and their total, where it is known.
    pub steps: Option<(usize, usize)>,
    /// The lower and the upper bound so far on a distance that is being sought.
    pub bounds: Option<(usize, usize)>,
}

impl Control {
    pub(super) fn new(options: &Options) -> Control {
        Control(Arc::new(Shared {
            signals: progress::Control::new(options.limits.cells, options.threads),
            sources: Arc::default(),
            limits: options.limits,
            position: Mutex::default(),
        }))
    }

    /// Stops the work on the current text, which then gives a diagnostic for which
    /// [`Diagnostic::is_stop`] holds, and defines nothing. The next text runs as usual.
    pub fn stop(&self) {
        self.0.signals.request_stop();
    }

    /// `None` unless a statement is being worked on.
    pub fn progress(&self) -> Option<Progress> {
        let mut position = self.position();
        let (span, stage) = position.as_mut()?;
        *stage = self.0.signals.take_stage().or(*stage);
        Some(Progress {
            statement: Place::of(*span, self.sources()),
            stage: stage.map(|stage| stage.name),
            steps: stage.filter(|stage| stage.total > 0).map(|stage| (stage.done, stage.total)),
            bounds: self.0.signals.bounds(),
        })
    }

    /// An error that points at the statement being worked on.
    pub(crate) fn interruption(&self, mut message: String, help: &str) -> Diagnostic {
        if let Some(bounds) = self.0.signals.bounds().filter(|_| self.position().is_some()) {
            message += &format!("; {}", between(bounds));
        }
        self.at_statement(input::Diagnostic::error(Code::Limit, message, help))
    }

    fn at_statement(&self, error: input::Diagnostic) -> Diagnostic {
        let span = self.position().map(|(span, _)| span);
        self.publish(
            span.into_iter().fold(error, |e, span| e.label(span, "stopped in this statement")),
        )
    }

    fn position(&self) -> MutexGuard<'_, Option<(Span, Option<Stage>)>> {
        self.0.position.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn sources(&self) -> &Arc<Sources> {
        &self.0.sources
    }

    pub(super) fn publish(&self, diagnostic: input::Diagnostic) -> Diagnostic {
        Diagnostic::new(diagnostic, Arc::clone(self.sources()))
    }

    /// Forgets a stop that was meant for an earlier text.
    pub(super) fn reset(&self) {
        self.0.signals.withdraw_stop();
    }

    pub(super) fn start(&self, statement: Span) {
        self.0.signals.take_stage();
        progress::report_bounds(None);
        *self.position() = Some((statement, None));
    }

    /// Runs `work` under the limits, until it ends or is stopped.
    pub(super) fn perform<T: Send>(
        &self,
        work: impl FnOnce() -> T + Send,
    ) -> Result<T, Diagnostic> {
        let limits = &self.0.limits;
        let work = || self.0.signals.run(|| within_limit(work));
        let (ended, spent) = if HAS_THREADS { self.on_thread(work) } else { (Ok(work()), None) };
        let outcome = match ended {
            Ok(Ok(Ok(value))) => Ok(value),
            Ok(Ok(Err(too_large))) => Err(self.at_statement(limits.past_cells(too_large))),
            Ok(Err(progress::Stopped)) => Err(match spent {
                Some(bytes) => self.interruption(
                    format!(
                        "this needs more than the {} MB that the process may have",
                        bytes >> 20
                    ),
                    "keep fewer large values at a time, or give the process more memory",
                ),
                None => {
                    let help = "the earlier definitions stand";
                    self.interruption("the work was stopped".into(), help).as_stop()
                }
            }),
            Err(error) => Err(self.interruption(
                format!("there is no room for the stack that this depth needs: {error}"),
                "lower --max-depth",
            )),
        };
        if spent.is_some() {
            self.reset();
        }
        *self.position() = None;
        outcome
    }

    /// Runs `work` on a thread whose stack is deep enough for it, and watches the memory.
    fn on_thread<T: Send>(&self, work: impl FnOnce() -> T + Send) -> (io::Result<T>, Option<u64>) {
        let stack = self.0.limits.depth.max(Limits::DEFAULT.depth).saturating_mul(STACK_PER_LEVEL);
        let most = usize::try_from(LARGEST_STACK).unwrap_or(usize::MAX);
        thread::scope(|scope| {
            let (running, end) = mpsc::channel::<()>();
            let worker =
                thread::Builder::new().stack_size(stack.min(most)).spawn_scoped(scope, || {
                    let _running = running;
                    work()
                });
            let spent = self.watch_memory(&end);
            (worker.map(|worker| worker.join().unwrap_or_else(|bug| resume_unwind(bug))), spent)
        })
    }

    /// Waits for the work to `end`, and stops it if it is about to use up the memory, whose size
    /// is then returned.
    fn watch_memory(&self, end: &Receiver<()>) -> Option<u64> {
        let mut gauge = None;
        while end.recv_timeout(MEMORY_POLL) == Err(RecvTimeoutError::Timeout) {
            if let Some(bytes) = gauge.get_or_insert_with(Gauge::new).nearly_spent() {
                self.stop();
                return Some(bytes);
            }
        }
        None
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control").finish_non_exhaustive()
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}", self.statement.line)?;
        self.stage.iter().try_for_each(|stage| write!(f, ": {stage}"))?;
        self.steps.iter().try_for_each(|(done, total)| write!(f, ", {done} of {total}"))?;
        self.bounds.iter().try_for_each(|&bounds| write!(f, "; {}", between(bounds)))
    }
}

fn between((lower, upper): (usize, usize)) -> String {
    format!("the distance is at least {lower} and at most {upper}")
}
