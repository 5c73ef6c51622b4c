//! What numbers count as towards the limit on cells.

use std::sync::atomic::{AtomicUsize, Ordering};

use num_rational::BigRational;

use super::Int;
use crate::progress::require_cells;

/// A number counts as one cell, and as one more for each so many bits.
const CELL_BITS: u64 = 256;

/// The cells that a stored number of this many bits counts as beyond its first.
#[inline]
pub(crate) fn extra_cells(bits: u64) -> usize {
    (bits / CELL_BITS) as usize
}

#[inline]
pub(crate) fn cells(number: &Int) -> usize {
    1 + extra_cells(64 * number.heap_limbs())
}

/// The same for a fraction.
pub(crate) fn rational_cells(number: &BigRational) -> usize {
    1 + extra_cells(number.numer().bits() + number.denom().bits())
}

/// Adds a finished `row` to the `total` of a matrix that several threads are building, and
/// requires that to be within the limit.
pub(crate) fn spend_cells(total: &AtomicUsize, row: &[Int]) {
    let used = row.iter().map(cells).sum();
    require_cells(total.fetch_add(used, Ordering::Relaxed) + used);
}
