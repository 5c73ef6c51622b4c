//! Independent work on rayon's pool, when there is enough of it.

use rayon::prelude::*;

/// Below this many nanoseconds of work, waking the pool costs more than it saves.
pub(crate) const WORTH_THREADS: u64 = 2_000_000;

/// `work` on each item, in order. `nanoseconds` is a rough time for one item.
pub(crate) fn map<T: Sync, R: Send>(
    items: &[T],
    nanoseconds: u64,
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let work = |item| {
        crate::progress::checkpoint();
        work(item)
    };
    if items.len() < 2 || nanoseconds.saturating_mul(items.len() as u64) < WORTH_THREADS {
        items.iter().map(work).collect()
    } else {
        crate::progress::in_pool(|| items.par_iter().map(work).collect())
    }
}
