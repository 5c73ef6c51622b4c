//! Where a call's work runs, so that it is bounded, frees the GIL, and stops at Ctrl-C.
//!
//! Only the calling thread can look for signals, so long work goes to another one. That costs far
//! more than a call on a small matrix does. Small work is therefore tried in place first; if it
//! outlasts a tick of a watching thread, it is stopped and started again elsewhere.

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Thread};
use std::time::Duration;

use pyo3::prelude::*;

use crate::progress::{Control, Stopped, within_limit};
use crate::session::embedding::past_cells;
use crate::session::{Diagnostic, Limits};

/// Work on more cells than this is not tried in place.
const SMALL: usize = 2500;
/// An attempt gets one tick or two, which is about what Python lets a thread keep the GIL for.
const TICK: Duration = Duration::from_millis(3);
/// The time between two looks for a signal.
const POLL: Duration = Duration::from_millis(20);
/// The polls that stopped work is waited for. After them it is left to unwind on its own.
const PATIENCE: usize = 10;
/// Only the pages in use take memory.
const STACK: usize = 64 << 20;

static CELLS: AtomicUsize = AtomicUsize::new(Limits::DEFAULT.cells);
/// Locked only by a thread that has the GIL, and so never at a fork.
static WATCH: Mutex<Option<Watch>> = Mutex::new(None);

pub(super) type Done<T> = Result<T, Diagnostic>;

/// The most cells that one matrix may store, which is what `--max-cells` sets for the command.
///
/// With `limit`, that is the limit from now on, and for each new `Session`; the old one is returned.
#[pyfunction]
#[pyo3(signature = (limit = None))]
pub(super) fn max_cells(limit: Option<usize>) -> usize {
    let Some(limit) = limit else { return cell_limit() };
    *watch() = None;
    CELLS.swap(limit, Ordering::Relaxed)
}

pub(super) fn cell_limit() -> usize {
    CELLS.load(Ordering::Relaxed)
}

/// Succeeds if this many cells are within the limit.
pub(super) fn allow(cells: usize) -> Done<()> {
    if cells > cell_limit() {
        return Err(past_cells(cell_limit(), crate::progress::TooLarge { cells }));
    }
    Ok(())
}

/// Forgets the watching thread, which a forked process does not have.
#[pyfunction]
pub(super) fn after_fork() {
    std::mem::forget(watch().take());
}

fn watch() -> MutexGuard<'static, Option<Watch>> {
    WATCH.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `work`, whose operands have about this many cells. It may be started twice.
pub(super) fn perform<T: Send + 'static>(
    py: Python<'_>,
    cells: usize,
    work: impl Fn() -> Done<T> + Send + 'static,
) -> PyResult<T> {
    if cells <= SMALL {
        let mut slot = watch();
        let watch = match &mut *slot {
            Some(watch) => watch,
            empty => empty.insert(Watch::start()?),
        };
        if let Ok(done) = watch.attempt(&work) {
            // Raising an error runs Python code, which may come back here.
            drop(slot);
            return Ok(done?);
        }
    }
    elsewhere(py, || {}, work)
}

/// Runs `work` on a thread of its own, while this one waits without the GIL and looks for signals.
/// `stop` is for work that has a control of its own.
pub(super) fn elsewhere<T: Send + 'static>(
    py: Python<'_>,
    stop: impl Fn(),
    work: impl FnOnce() -> Done<T> + Send + 'static,
) -> PyResult<T> {
    let (control, (sender, mut receiver)) = (Control::new(cell_limit(), 0), mpsc::channel());
    let own = control.clone();
    thread::Builder::new().stack_size(STACK).spawn(move || {
        // Nobody listens if the work was given up.
        let _ = sender.send(panic::catch_unwind(AssertUnwindSafe(|| bounded(&own, work))));
    })?;
    let mut wait = || {
        let receiver = &mut receiver;
        py.detach(move || receiver.recv_timeout(POLL))
    };
    let interruption = loop {
        match wait() {
            Ok(Ok(Ok(done))) => return Ok(done?),
            Ok(Err(bug)) => panic::resume_unwind(bug),
            Err(RecvTimeoutError::Timeout) => {}
            _ => unreachable!("work ends with a message, and no stop is requested yet"),
        }
        if let Err(interruption) = py.check_signals() {
            break interruption;
        }
    };
    control.request_stop();
    for _ in 0..PATIENCE {
        // A session forgets a stop when it starts on a text, so the stop is repeated.
        stop();
        if !matches!(wait(), Err(RecvTimeoutError::Timeout)) {
            break;
        }
    }
    Err(interruption)
}

fn bounded<T>(control: &Control, work: impl FnOnce() -> Done<T>) -> Result<Done<T>, Stopped> {
    control
        .run(|| within_limit(work).unwrap_or_else(|needed| Err(past_cells(cell_limit(), needed))))
}

/// A thread that stops any attempt that lasts a whole tick. It sleeps while there are none.
struct Watch {
    control: Control,
    attempts: Arc<AtomicUsize>,
    thread: Thread,
}

impl Watch {
    fn start() -> std::io::Result<Watch> {
        let (control, attempts) = (Control::new(cell_limit(), 0), Arc::<AtomicUsize>::default());
        let (own, counter) = (control.clone(), Arc::downgrade(&attempts));
        let count = move || counter.upgrade().map(|count| count.load(Ordering::SeqCst));
        let watcher = thread::Builder::new().spawn(move || {
            while let Some(seen) = count() {
                thread::sleep(TICK);
                if count() == Some(seen) {
                    // If that attempt has ended, at worst the next one moves elsewhere.
                    own.request_stop();
                    thread::park();
                }
            }
        })?;
        Ok(Watch { control, attempts, thread: watcher.thread().clone() })
    }

    fn attempt<T>(&self, work: impl FnOnce() -> Done<T>) -> Result<Done<T>, Stopped> {
        self.control.withdraw_stop();
        self.attempts.fetch_add(1, Ordering::SeqCst);
        self.thread.unpark();
        bounded(&self.control, work)
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        // The thread ends when it wakes and finds the counter gone.
        self.attempts = Arc::default();
        self.thread.unpark();
    }
}
