//! glibc grows the heap of any thread but the first by a system call for each page, which takes a
//! fifth of the time on a program of thousands of small matrices. Other allocators ignore all this.

use crate::syntax::Source;

/// Freeing one large block teaches glibc to serve the next from the heap, which then grows in one
/// step. The memory is never touched.
pub(super) fn reserve() {
    for megabytes in [24, 20] {
        drop(std::hint::black_box(Vec::<u8>::with_capacity(megabytes << 20)));
    }
}

/// Does the same for the other threads, if the program is long enough to need them.
pub(super) fn prepare_for(source: &Source) {
    if source.text.len() > 100_000 {
        rayon::spawn_broadcast(|_| reserve());
    }
}
