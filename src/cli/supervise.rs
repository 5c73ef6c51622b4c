//! Runs the work on a thread of its own, while this one shows progress and watches the clock.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::{Common, Report, Status};
use crate::input::{Code, Diagnostic, Limits};
use crate::progress::{Control, Stage};

const TICK: Duration = Duration::from_millis(100);
const QUIET: Duration = Duration::from_secs(1);
/// Recursion follows the nesting that the limits allow. Only the pages in use take memory.
const STACK_PER_LEVEL: usize = 256 << 10;

/// Runs a whole command. At the timeout the process ends, whatever the work is doing.
pub(super) fn command(common: &Common, work: impl FnOnce(&Report) + Send) -> Status {
    let report = Report::new(common.format, common.output.as_deref());
    let control = control(common);
    watch(
        common,
        &report,
        &control,
        || drop(control.run(|| work(&report))),
        |timeout| report.abort(&timeout),
    );
    report.finish()
}

pub(super) fn control(common: &Common) -> Control {
    Control::new(common.limits().cells, common.threads.map_or(0, usize::from))
}

/// Returns when `work` does. `expire` is called once if the timeout comes first.
pub(super) fn watch(
    common: &Common,
    report: &Report,
    control: &Control,
    work: impl FnOnce() + Send,
    expire: impl FnOnce(Diagnostic),
) {
    let (started, (alive, ended)) = (Instant::now(), mpsc::channel::<()>());
    let stack = common.limits().depth.max(Limits::DEFAULT.depth).saturating_mul(STACK_PER_LEVEL);
    std::thread::scope(|scope| {
        let worker = std::thread::Builder::new().stack_size(stack.min(1 << 46)).spawn_scoped(
            scope,
            move || {
                work();
                drop(alive);
            },
        );
        if let Err(error) = worker {
            let message = format!("there is no room for the stack that this depth needs: {error}");
            return report.diagnostic(&Diagnostic::error(
                Code::Limit,
                message,
                "lower --max-depth",
            ));
        }
        let (mut expire, mut display) = (Some(expire), Display::default());
        while ended.recv_timeout(TICK.min(common.timeout.unwrap_or(TICK)).max(TICK / 100))
            == Err(RecvTimeoutError::Timeout)
        {
            if let Some(timeout) = common.timeout.filter(|timeout| started.elapsed() >= *timeout) {
                expire.take().into_iter().for_each(|expire| expire(timed_out(timeout, report)));
            }
            if started.elapsed() >= QUIET && std::io::stderr().is_terminal() {
                display.update(report, control, started);
            }
        }
    });
}

fn timed_out(timeout: Duration, report: &Report) -> Diagnostic {
    let message = format!("the time limit of {} s is used up", timeout.as_secs_f64());
    let error = Diagnostic::error(
        Code::Limit,
        message,
        "the results so far stand; allow more time with --timeout SECONDS",
    );
    report
        .statement()
        .into_iter()
        .fold(error, |error, span| error.label(span, "stopped in this statement"))
}

#[derive(Default)]
struct Display {
    spinner: Option<ProgressBar>,
    line: usize,
    stage: Option<Stage>,
}

impl Display {
    fn update(&mut self, report: &Report, control: &Control, started: Instant) {
        // Until a statement starts, the wait may be for a user who is typing the program.
        let Some(line) = report.statement().map(|span| report.sources.line(span)) else { return };
        self.stage = control.take_stage().or(self.stage.filter(|_| line == self.line));
        self.line = line;
        let spinner = self.spinner.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{spinner} {elapsed} {msg}")
                .unwrap_or_else(|_| ProgressStyle::default_spinner());
            let spinner =
                ProgressBar::new_spinner().with_style(style).with_elapsed(started.elapsed());
            report.show(spinner.clone());
            spinner
        });
        spinner.set_message(match self.stage {
            Some(Stage { name, total: 0, .. }) => format!("line {line}: {name}"),
            Some(Stage { name, done, total }) => format!("line {line}: {name}, {done} of {total}"),
            None => format!("line {line}"),
        });
        spinner.tick();
    }
}
