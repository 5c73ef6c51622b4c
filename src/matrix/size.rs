//! What numbers count as towards the limit on cells.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::Int;
use crate::progress::require_cells;

/// A number counts as one cell, and as one more for each so many bits.
pub(super) const CELL_BITS: usize = 256;

#[inline]
pub(crate) fn cells(number: &Int) -> usize {
    1 + number.heap_limbs() as usize / (CELL_BITS / 64)
}

/// Adds a finished `row` to the `total` of a matrix that several threads are building, and
/// requires that to be within the limit.
pub(crate) fn spend_cells(total: &AtomicUsize, row: &[Int]) {
    let used = row.iter().map(cells).sum();
    require_cells(total.fetch_add(used, Ordering::Relaxed) + used);
}
