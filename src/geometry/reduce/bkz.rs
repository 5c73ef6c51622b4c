//! Block Korkine–Zolotarev reduction, by Schnorr and Euchner's tours in floating point. Its transforms
//! are unimodular, and LLL certifies the result, so no guarantee rests on how well it does.

use std::ops::Range;

use super::classical::{Block, Change, Overflow};
use super::float_matrix::FloatMatrix;
use super::floating::reduce_floating;
use super::r_factor::{RFactor, Stagnation};
use super::windows::{staggered, sweep};
use crate::geometry::enumerate::{Enumeration, Gso, node_counts};
use crate::geometry::float::scaled;
use crate::matrix::{Int, IntMatrix};
use crate::progress::report;

/// The most rows that tours run over, unless the blocks are larger than a third of it.
const WINDOW: usize = 128;
/// A vector goes in only if its squared length is less than this part of the old one's.
const GAIN: f64 = 0.999;
/// Smaller blocks come first, from this size up in steps of [`STRIDE`].
const FIRST_BLOCK: usize = 10;
const STRIDE: usize = 6;
/// Larger blocks than this shorten a search by next to nothing.
const LAST_BLOCK: usize = 34;
/// Blocks up to this size are searched in full.
const UNPRUNED: usize = 24;
/// The others get at most this many rounds of tours, which go on finding vectors long after the
/// basis has ceased to improve.
const PRUNED_ROUNDS: usize = 12;
/// How many tours are made on one R factor.
const TOURS: usize = 8;

/// From roughly LLL-reduced rows, roughly BKZ-reduced ones.
pub(super) fn bkz(mut rows: IntMatrix, beta: usize, delta: f64) -> IntMatrix {
    let (beta, mut progress) = (beta.min(rows.height()), Stagnation::default());
    for (round, block) in (FIRST_BLOCK..beta).step_by(STRIDE).enumerate() {
        rows = improve(&rows, RFactor::new(&rows.clone().into()), block, delta, round);
    }
    let rounds = if beta > UNPRUNED { PRUNED_ROUNDS } else { usize::MAX };
    for round in 0..rounds {
        let factor = RFactor::new(&rows.clone().into());
        if !progress.goes_on(factor.potential) {
            break;
        }
        rows = improve(&rows, factor, beta, delta, round);
    }
    rows
}

/// Runs BKZ with growing blocks for as long as that costs less than it saves a search, which goes
/// up to the squared length `bound` of the rows.
pub(super) fn strengthen(
    mut rows: IntMatrix,
    bound: impl Fn(&IntMatrix) -> Int,
    delta: f64,
) -> IntMatrix {
    let n = rows.height();
    for (round, block) in (FIRST_BLOCK..=LAST_BLOCK.min(n * 3 / 4)).step_by(STRIDE).enumerate() {
        let (factor, bound) = (RFactor::new(&rows.clone().into()), bound(&rows));
        let unit = bound.bits() as i64;
        let search: f64 = node_counts(&factor.norms(unit), scaled(&bound, -unit)).sum();
        // The exchanges that follow the search of a block take as long as some thousand nodes.
        let one_block = 2000.0 + f64::from(1 << (block / 2));
        // Only a part of the search is saved.
        if search < 4.0 * (TOURS * n) as f64 * one_block {
            break;
        }
        rows = improve(&rows, factor, block, delta, round);
    }
    rows
}

/// The rows after a few tours on their R `factor`. Windows are staggered from `round` to round.
fn improve(rows: &IntMatrix, factor: RFactor, beta: usize, delta: f64, round: usize) -> IntMatrix {
    let transform = factor.change(|piece, with_rotation| {
        let parts = piece.height().div_ceil(WINDOW.max(3 * beta));
        if parts == 1 {
            return tours(&piece, with_rotation, beta, delta);
        }
        let windows = staggered(piece.height(), parts, round % 2 == 1);
        sweep(&piece, &windows, |window| tours(&window, true, beta, delta))
    });
    reduce_floating(transform.apply(rows), rows.width(), delta)
}

fn tours(triangle: &FloatMatrix, with_rotation: bool, beta: usize, delta: f64) -> Change {
    let (n, mut rows) = (triangle.height(), Block::new(triangle, with_rotation));
    let mut run = || {
        rows.reduce(0..n, delta)?;
        for _ in 0..TOURS {
            let mut is_idle = true;
            for start in 0..n - 1 {
                report("BKZ", start, n);
                let end = (start + beta).min(n);
                rows.reduce(end - 1..end, delta)?;
                if let Some(coefficients) = shorter_vector(&rows, start..end) {
                    insert(&mut rows, start, coefficients)?;
                    rows.reduce(start..end, delta)?;
                    is_idle = false;
                }
            }
            if is_idle {
                break;
            }
        }
        Ok(())
    };
    let outcome = run();
    rows.finish(outcome)
}

/// The shortest vector of the projected block, if it is clearly shorter than the first row.
fn shorter_vector(rows: &Block, block: Range<usize>) -> Option<Vec<i64>> {
    let first = block.start;
    let norm = |k| rows.norm(first + k) / rows.norm(first);
    let gso = Gso::new(block.len(), norm, |i, k| rows.mu(first + i, first + k));
    let shares = pruning(block.len());
    let (mut enumeration, mut best) = (Enumeration::half(&gso, GAIN), None);
    while let Some(length) = enumeration.next_pruned(|k| shares[k]) {
        if length > 0.0 {
            best = Some(enumeration.coefficients().collect());
            enumeration.tighten_all(length * GAIN);
        }
    }
    best
}

/// Each level's share of the bound, in the search of a block of n rows: the linear pruning of Gama,
/// Nguyen and Regev. A large block is searched only where a vector's length is spread about evenly
/// over the levels, as it mostly is. A block of fewer than 45 rows has few short vectors to miss and
/// is cheap to search, so its margin is wider. The numbers are fitted on q-ary lattices.
fn pruning(n: usize) -> Vec<f64> {
    if n <= UNPRUNED {
        return vec![1.0; n];
    }
    let margin = 0.1 + 0.008 * 45usize.saturating_sub(n) as f64;
    (0..n).map(|k| (margin + 0.87 * (n - k) as f64 / n as f64).min(1.0)).collect()
}

/// Makes row `start` the combination `x` of the rows from there on, divided by its content. This
/// is Euclid's algorithm on neighbouring coefficients, mirrored on the rows.
fn insert(rows: &mut Block, start: usize, mut x: Vec<i64>) -> Result<(), Overflow> {
    for i in (1..x.len()).rev() {
        while x[i] != 0 {
            let quotient = x[i - 1] / x[i];
            rows.subtract(start + i, -quotient as f64, start + i - 1)?;
            rows.swap(start + i);
            (x[i - 1], x[i]) = (x[i], x[i - 1] % x[i]);
        }
    }
    Ok(())
}
