//! Lets long computations be watched and stopped without a parameter in every signature.
//!
//! Only the command line ever requests a stop, so a library user never sees an unwind from here.

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

static STOP_REQUESTED: AtomicBool = AtomicBool::new(false);
static STAGE: Mutex<Option<Stage>> = Mutex::new(None);

/// What a long computation last said it was doing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stage {
    pub name: &'static str,
    pub done: usize,
    /// Zero when the amount of work is unknown.
    pub total: usize,
}

/// The computation was abandoned at a [`checkpoint`].
#[derive(Debug)]
pub(crate) struct Stopped;

/// Unwinds to [`stoppable`] if a stop was requested. It costs one load, so every loop that can
/// run for long calls it.
#[inline]
pub(crate) fn checkpoint() {
    if STOP_REQUESTED.load(Ordering::Relaxed) {
        panic::resume_unwind(Box::new(Stopped));
    }
}

/// A [`checkpoint`] that also tells the progress display how far the work is. It takes a lock.
pub(crate) fn report(name: &'static str, done: usize, total: usize) {
    checkpoint();
    *STAGE.lock().unwrap_or_else(PoisonError::into_inner) = Some(Stage { name, done, total });
}

/// The latest report since the last call.
pub(crate) fn take_stage() -> Option<Stage> {
    STAGE.lock().unwrap_or_else(PoisonError::into_inner).take()
}

/// Makes every thread unwind at its next checkpoint.
pub(crate) fn request_stop() {
    STOP_REQUESTED.store(true, Ordering::Relaxed);
}

/// Runs `work` until it ends or a stop is requested. Earlier requests are forgotten.
pub(crate) fn stoppable<T>(work: impl FnOnce() -> T) -> Result<T, Stopped> {
    STOP_REQUESTED.store(false, Ordering::Relaxed);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    STOP_REQUESTED.store(false, Ordering::Relaxed);
    outcome.map_err(|payload| match payload.downcast::<Stopped>() {
        Ok(stopped) => *stopped,
        Err(other) => panic::resume_unwind(other),
    })
}
