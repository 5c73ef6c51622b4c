//! Stopping and bounding a call of the library.

use std::fmt;

use super::{Error, Result};
use crate::progress::{Control, Stopped, TooLarge, checkpoint, within_limit};

/// Runs calls of the library so that another thread can stop them, and no matrix in them grows
/// past a limit. Clones share one stop.
///
/// The work is left by unwinding, so this cannot be used with `panic = "abort"`.
///
/// ```
/// use linkages::{Error, IndexSet, Linkage, Supervisor};
///
/// let cube = Linkage::integers(&[IndexSet::new("S", 100)])?;
/// let supervisor = Supervisor::new(1000, 1);
/// assert_eq!(supervisor.run(|| cube.dim())?, 100);
/// assert!(matches!(supervisor.run(|| cube.shortest()), Err(Error::Limit { .. })));
///
/// supervisor.clone().stop();
/// assert!(matches!(supervisor.run(|| cube.dual()), Err(Error::Stopped)));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct Supervisor(Control);

impl Supervisor {
    /// One that lets a matrix store `max_cells` entries, and uses so many `threads`, or with 0 one
    /// for each core.
    pub fn new(max_cells: usize, threads: usize) -> Supervisor {
        Supervisor(Control::new(max_cells, threads))
    }

    /// The result of `work`, which runs on this thread.
    ///
    /// # Errors
    /// [`Error::Stopped`] after [`Supervisor::stop`], and [`Error::Limit`] past the limit.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> Result<T> {
        let checked = || {
            checkpoint();
            within_limit(work)
        };
        let ended = self.0.run(checked).map_err(|Stopped| Error::Stopped)?;
        ended.map_err(|TooLarge { cells }| Error::Limit {
            message: format!("this needs a matrix of {cells} cells, which is past the limit"),
            help: "give the supervisor a higher limit".into(),
        })
    }

    /// Stops the work that is running, and all later work.
    pub fn stop(&self) {
        self.0.request_stop();
    }
}

impl fmt::Debug for Supervisor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Supervisor").finish_non_exhaustive()
    }
}
