//! Block Korkine–Zolotarev reduction, which makes a later enumeration far shorter. It only steers:
//! no result depends on how well it does.

use std::ops::Range;

use super::factor::{Factor, Overflow};
use crate::geometry::lll::walk::{Shape, Walk};
use crate::progress::report;

/// Below this rank, an enumeration is over before BKZ would pay.
pub(super) const LEAST_RANK: usize = 24;
const LARGEST_BLOCK: usize = 28;
const TOURS: usize = 8;
const DELTA: f64 = 0.99;

/// Runs BKZ with growing blocks, up to a size at which it still costs less than it saves.
pub(super) fn bkz(factor: &mut Factor) -> Result<(), Overflow> {
    let n = factor.len();
    factor.reduce(0..n, DELTA)?;
    let largest = (n / 2 + 2).min(LARGEST_BLOCK);
    for block in (largest % 6 + 6..=largest).step_by(6) {
        for tour in 0..TOURS {
            report("BKZ", tour, TOURS);
            let swaps = factor.swaps();
            for start in 0..n - 1 {
                let end = (start + block).min(n);
                factor.reduce(end - 1..end, DELTA)?;
                if let Some(coefficients) = shorter_vector(factor, start..end) {
                    insert(factor, start, coefficients)?;
                    factor.reduce(start..end, DELTA)?;
                }
            }
            if factor.swaps() == swaps {
                break;
            }
        }
    }
    Ok(())
}

/// The shortest vector of the projected block, if it is clearly shorter than the first row.
fn shorter_vector(factor: &Factor, block: Range<usize>) -> Option<Vec<i64>> {
    let first = block.start;
    let norm = |k| factor.norm(first + k) / factor.norm(first);
    let shape = Shape::new(block.len(), norm, |i, k| factor.mu(first + i, first + k));
    let (mut walk, mut best) = (Walk::new(&shape, |_| 0.0, DELTA), None);
    while let Some((coefficients, length)) = walk.next() {
        if coefficients.iter().any(|&x| x != 0) {
            (0..block.len()).for_each(|level| walk.tighten(level, length * DELTA));
            best = Some(coefficients);
        }
    }
    best
}

/// Makes row `start` the combination `x` of the rows from there on, divided by its content. This
/// is Euclid's algorithm on neighbouring coefficients, mirrored on the rows.
fn insert(factor: &mut Factor, start: usize, mut x: Vec<i64>) -> Result<(), Overflow> {
    for i in (1..x.len()).rev() {
        while x[i] != 0 {
            let quotient = x[i - 1] / x[i];
            factor.subtract(start + i, -quotient as f64, start + i - 1)?;
            factor.swap(start + i);
            (x[i - 1], x[i]) = (x[i], x[i - 1] % x[i]);
        }
    }
    Ok(())
}
