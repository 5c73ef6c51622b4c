//! Runs the work on a thread of its own, while this one shows progress and watches the clock.

use std::io::IsTerminal;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::streams::{colour, to_stderr};
use super::{Common, Eval, Report, Status};
use crate::session::{Control, Diagnostic, Session};

const TICK: Duration = Duration::from_millis(100);
const QUIET: Duration = Duration::from_secs(1);
/// After the timeout, output that takes nothing for this long is given up.
const STALLED: Duration = Duration::from_millis(500);
/// And so is output that is still going after this long.
const GRACE: Duration = Duration::from_secs(5);

/// The exit status that shells give to a command that Ctrl-C ends.
const INTERRUPTED: i32 = 130;

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Runs a whole command. At the timeout the process ends, whatever the work is doing.
pub(super) fn command(
    common: &Common,
    eval: Option<&Eval>,
    work: impl FnOnce(&mut Session, &Report) + Send,
) -> Status {
    let report = Report::new(common.format, common.output.as_deref());
    let mut session = Session::new(common.options(eval));
    let (control, mut status) = (session.control(), Status::Fine);
    let whole = || {
        work(&mut session, &report);
        status = report.finish();
    };
    watch(common, &report, &control, true, whole, |stop, status| expire(&report, &stop, status));
    // The process is about to end, which frees memory faster than any destructor.
    std::mem::forget(session);
    status
}

/// Returns when `work` does. `expire` is called once, with an exit status, if the timeout comes
/// first. So it is at Ctrl-C, if this `takes_ctrl_c`, once a search has had bounds to report.
pub(super) fn watch(
    common: &Common,
    report: &Report,
    control: &Control,
    mut takes_ctrl_c: bool,
    work: impl FnOnce() + Send,
    expire: impl FnOnce(Diagnostic, i32),
) {
    let (started, (alive, ended)) = (Instant::now(), mpsc::channel::<()>());
    let tick = TICK.min(common.timeout.unwrap_or(TICK)).max(TICK / 100);
    let mut expire = Some(expire);
    thread::scope(|scope| {
        scope.spawn(move || {
            work();
            drop(alive);
        });
        while ended.recv_timeout(tick) == Err(RecvTimeoutError::Timeout) {
            if let Some(timeout) = common.timeout.filter(|timeout| started.elapsed() >= *timeout)
                && let Some(expire) = expire.take()
            {
                let message = format!("the time limit of {} s is used up", timeout.as_secs_f64());
                let help = "the results so far stand; allow more time with --timeout SECONDS";
                expire(control.interruption(message, help), Status::BadInput as i32);
            }
            if takes_ctrl_c && control.progress().is_some_and(|work| work.bounds.is_some()) {
                takes_ctrl_c = false;
                // Without a handler, Ctrl-C still ends the process.
                let _ = ctrlc::set_handler(|| IS_INTERRUPTED.store(true, Ordering::Relaxed));
            }
            if let Some(expire) = expire.take_if(|_| IS_INTERRUPTED.load(Ordering::Relaxed)) {
                let message = "the work was interrupted".into();
                expire(control.interruption(message, "the results so far stand"), INTERRUPTED);
            }
            if started.elapsed() >= QUIET
                && std::io::stderr().is_terminal()
                && let Some(progress) = control.progress()
            {
                report.spin(|| spinner(started), progress.to_string());
            }
        }
    });
}

fn spinner(started: Instant) -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {elapsed} {msg}");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_spinner());
    ProgressBar::new_spinner().with_style(style).with_elapsed(started.elapsed())
}

/// Ends the process. Any write may block for ever, so each has a thread of its own.
fn expire(report: &Report, timeout: &Diagnostic, status: i32) -> ! {
    report.deadline.expire();
    thread::scope(|scope| {
        scope.spawn(|| report.abort(timeout, status));
        let (expired, mut writes) = (Instant::now(), None);
        while writes.replace(report.deadline.writes()) != writes && expired.elapsed() < GRACE {
            thread::sleep(STALLED);
        }
        scope.spawn(|| to_stderr(&(timeout.render(colour()) + "\n")));
        thread::sleep(TICK);
        std::process::exit(status)
    })
}
