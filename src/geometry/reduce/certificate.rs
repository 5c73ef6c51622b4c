//! The certificate of an LLL-reduced basis: Gram–Schmidt data in intervals, at a precision that
//! doubles until every size condition and every Lovász condition is decided.
//!
//! A Lovász condition can fail after floating-point reduction, when the lengths differ hugely or the
//! rows are hundreds. Then windows of consecutive rows are projected at the certificate's precision,
//! reduced in doubles, and the basis is certified again.

use std::ops::Range;

use num_rational::BigRational;

use super::floating::reduce_floating;
use super::product::product;
use super::r_factor::Stagnation;
use super::{first_accuracy, floating_delta};
use crate::geometry::gram_schmidt::enclosure::{Enclosure, Undecided};
use crate::matrix::{Int, IntMatrix};

/// The most rows in a window.
const WINDOW: usize = 256;

/// Size-reduces the rows, up to ties, doubling `accuracy` until it is enough. They are
/// independent, or else this does not end.
pub(super) fn size_reduce(rows: &mut [Vec<Int>], accuracy: &mut i64) -> Enclosure {
    loop {
        match Enclosure::size_reduce(rows, *accuracy) {
            Ok(enclosure) => return enclosure,
            Err(Undecided) => *accuracy *= 2,
        }
    }
}

/// Reduces the size-reduced rows that `enclosure` describes. Succeeds only if the result is proved
/// to be LLL-reduced; in any case the rows remain a basis of the same lattice.
pub(super) fn refine(
    rows: &mut [Vec<Int>],
    mut enclosure: Enclosure,
    delta: &BigRational,
) -> Result<(), Undecided> {
    let (n, mut accuracy) = (rows.len(), first_accuracy(rows.len()));
    let (mut progress, mut offset) = (Stagnation::default(), 0);
    loop {
        let fails = |k: &usize| !matches!(enclosure.meets_lovasz(*k, delta), Ok(true));
        let flawed: Vec<_> = (0..n).filter(fails).collect();
        if flawed.is_empty() {
            return if enclosure.is_size_reduced() { Ok(()) } else { Err(Undecided) };
        }
        if !progress.goes_on(enclosure.potential() as f64) {
            return Err(Undecided);
        }
        for window in windows(&enclosure.norms(), offset) {
            if flawed.iter().any(|&k| window.start < k && k < window.end) {
                reduce_window(&mut rows[window.clone()], &enclosure.projected(window), delta);
            }
        }
        offset = WINDOW / 2 - offset;
        enclosure = size_reduce(rows, &mut accuracy);
    }
}

/// Applies to `rows` the operations that reduce their `projected` shape.
fn reduce_window(rows: &mut [Vec<Int>], projected: &IntMatrix, delta: &BigRational) {
    let n = rows.len();
    let tracked = projected.transpose().stack(IntMatrix::identity(n)).transpose();
    let picks: Vec<_> = (n..2 * n).map(Some).collect();
    let transform = reduce_floating(tracked, n, floating_delta(delta)).pick_columns(&picks);
    let result = product(&transform, &IntMatrix::new(rows[0].len(), rows.to_vec()));
    rows.clone_from_slice(result.rows());
}

/// Cuts the rows wherever every later ‖b*‖ is above every earlier one, because LLL never exchanges
/// rows across such a place. Long pieces are cut further, from `offset` on.
pub(super) fn windows(norms: &[&Int], offset: usize) -> Vec<Range<usize>> {
    let n = norms.len();
    let is_gap = |k: &usize| *k == n || norms[..*k].iter().max() < norms[*k..].iter().min();
    let (mut start, mut windows) = (0, Vec::new());
    for end in (1..=n).filter(is_gap) {
        let first = if offset > 0 && end - start > WINDOW { offset } else { WINDOW };
        for cut in (start + first..end).step_by(WINDOW).chain([end]) {
            windows.push(start..cut);
            start = cut;
        }
    }
    windows
}
