//! Lets long computations be watched, stopped and bounded without a parameter in every signature.
//!
//! A [`Control`] governs the work that runs inside [`Control::run`], on that thread and on the
//! threads of its own pool. Outside one, nothing here has any effect, so a caller of the bare
//! library never sees an unwind from this module.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder};

/// In a browser, all work stays on the caller's thread.
pub(crate) const HAS_THREADS: bool = !cfg!(target_family = "wasm");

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

/// The computation was abandoned at [`require_cells`].
#[derive(Debug)]
pub(crate) struct TooLarge {
    pub cells: usize,
}

/// The stop flag, the progress, the limit on cells and the threads of one session.
#[derive(Clone)]
pub(crate) struct Control {
    signals: Arc<Signals>,
    /// `None` without threads, and on the pool's own, which must not keep it alive.
    pool: Option<Arc<Pool>>,
}

struct Signals {
    stop: AtomicBool,
    stage: Mutex<Option<Stage>>,
    /// The lower and upper bound of a search for a least weight.
    bounds: Mutex<Option<(usize, usize)>>,
    cells: usize,
    threads: usize,
}

/// The threads, started on first use, and the process that has them.
type Pool = Mutex<Option<(Arc<ThreadPool>, u32)>>;

thread_local! {
    static CURRENT: RefCell<Option<Control>> = const { RefCell::new(None) };
}

impl Control {
    /// With `threads` 0, there is one for each core.
    pub fn new(cells: usize, threads: usize) -> Control {
        let signals =
            Signals { stop: false.into(), stage: None.into(), bounds: None.into(), cells, threads };
        Control { signals: Arc::new(signals), pool: HAS_THREADS.then(Arc::default) }
    }

    /// Runs `work` until it ends or a stop is requested.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> Result<T, Stopped> {
        let outer = CURRENT.replace(Some(self.clone()));
        let outcome = panic::catch_unwind(AssertUnwindSafe(work));
        CURRENT.set(outer);
        outcome.map_err(caught)
    }

    /// Makes every thread of the work unwind at its next checkpoint.
    pub fn request_stop(&self) {
        self.signals.stop.store(true, Ordering::Relaxed);
    }

    pub fn withdraw_stop(&self) {
        self.signals.stop.store(false, Ordering::Relaxed);
    }

    /// The latest report since the last call.
    pub fn take_stage(&self) -> Option<Stage> {
        self.signals.stage.lock().unwrap_or_else(PoisonError::into_inner).take()
    }

    /// What [`report_bounds`] last said.
    pub fn bounds(&self) -> Option<(usize, usize)> {
        *self.signals.bounds.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// `None` on the pool's own threads, and if the system refuses to start them.
    fn pool(&self) -> Option<Arc<ThreadPool>> {
        let mut pool = self.pool.as_ref()?.lock().unwrap_or_else(PoisonError::into_inner);
        let process = std::process::id();
        // A forked process inherits the pool without its threads, and can neither use nor end it.
        std::mem::forget(pool.take_if(|(_, owner)| *owner != process));
        if pool.is_none() {
            *pool = Some((Arc::new(self.start_pool()?), process));
        }
        pool.as_ref().map(|(threads, _)| Arc::clone(threads))
    }

    fn start_pool(&self) -> Option<ThreadPool> {
        let member = Control { signals: Arc::clone(&self.signals), pool: None };
        let builder = ThreadPoolBuilder::new().num_threads(self.signals.threads);
        builder.start_handler(move |_| CURRENT.set(Some(member.clone()))).build().ok()
    }
}

/// The payload of an unwind, if it is an `E`. Any other goes on unwinding.
fn caught<E: 'static>(payload: Box<dyn std::any::Any + Send>) -> E {
    *payload.downcast().unwrap_or_else(|other| panic::resume_unwind(other))
}

#[inline]
fn signals<T>(read: impl FnOnce(&Signals) -> T) -> Option<T> {
    CURRENT.with_borrow(|control| control.as_ref().map(|control| read(&control.signals)))
}

/// Unwinds to [`Control::run`] if a stop was requested. It costs a few loads, so every loop that
/// can run for long calls it.
#[inline]
pub(crate) fn checkpoint() {
    if signals(|signals| signals.stop.load(Ordering::Relaxed)) == Some(true) {
        panic::resume_unwind(Box::new(Stopped));
    }
}

/// A [`checkpoint`] that also tells the progress display how far the work is. It takes a lock.
pub(crate) fn report(name: &'static str, done: usize, total: usize) {
    checkpoint();
    let stage = Some(Stage { name, done, total });
    signals(|signals| *signals.stage.lock().unwrap_or_else(PoisonError::into_inner) = stage);
}

/// Says between which bounds the answer of a search lies, or that the search is over.
pub(crate) fn report_bounds(bounds: Option<(usize, usize)>) {
    signals(|signals| *signals.bounds.lock().unwrap_or_else(PoisonError::into_inner) = bounds);
}

/// The most cells that one matrix may store.
pub(crate) fn cell_limit() -> usize {
    signals(|signals| signals.cells).unwrap_or(usize::MAX)
}

/// Unwinds to [`within_limit`] if a matrix that stores this many cells is past the limit. It is
/// called before the matrix is built.
#[inline]
pub(crate) fn require_cells(cells: usize) {
    if cells > cell_limit() {
        panic::resume_unwind(Box::new(TooLarge { cells }));
    }
}

/// Runs `work` until it ends or needs a matrix that is past the limit.
pub(crate) fn within_limit<T>(work: impl FnOnce() -> T) -> Result<T, TooLarge> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(caught)
}

/// Runs `work` on the current control's pool. Every use of rayon goes inside it, so that the other
/// threads stop and report as this one does.
pub(crate) fn in_pool<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    match CURRENT.with_borrow(|control| control.as_ref()?.pool()) {
        Some(pool) => pool.install(work),
        None => work(),
    }
}
