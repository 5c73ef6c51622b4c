//! Gradual feeding (van Hoeij and Novocin), for rows that are dependent or too ill-conditioned for
//! doubles.
//!
//! A *column scaling* divides each column by a power of two. Under a suitable one the rows are well
//! conditioned. The scaling is then removed a few bits at a time, and each step raises the condition
//! number by no more than doubles can reduce. The transform for t bits depends only on about t
//! leading bits of the rows, so the bits are halved recursively, as in a half-gcd, and the long
//! entries take part in only a few products.
//!
//! Every transform is unimodular, so truncation can cost time but cannot change the lattice.

use super::product::column_sizes;
use super::r_factor::{DEPTH, RFactor, Stagnation};
use super::scaled::Scaled;
use super::windows::Goal;
use crate::matrix::{Int, IntMatrix, pivot, sub_multiple};
use crate::progress::{checkpoint, report};

/// How many bits of a reduced row are kept when it is cut short.
const GUARD: i64 = 50;

/// Roughly reduced rows that generate the same lattice, none of them zero. Only the first
/// `visible` columns count.
pub(super) fn feed_gradually(mut rows: IntMatrix, visible: usize) -> IntMatrix {
    if let Some(pivots) = triangular_order(&rows, visible) {
        rows = below_pivots(rows, &pivots);
    }
    // With columns of one size, a knapsack or a triangular basis is all but reduced.
    let sizes = &column_sizes(&rows)[..visible];
    let least = sizes.iter().copied().filter(|&size| size > 0).min().unwrap_or(0);
    let scaling: Vec<_> = sizes.iter().map(|size| size.saturating_sub(least) as i64).collect();
    let scaled_down = Scaled::of_columns(&rows, visible).scaled_down(&scaling);
    rows = match (RFactor::new(&scaled_down).depth < DEPTH).then(|| reduce(&scaled_down)).flatten()
    {
        Some(transform) => transform.apply(&rows),
        None => reduce_augmented(rows, &scaling, least as i64),
    };
    let total = scaling.iter().copied().max().unwrap_or(0);
    let transform = Feeding { done: 0, total }.feed(&Scaled::of_columns(&rows, visible), &scaling);
    transform.map_or(rows.clone(), |transform| transform.apply(&rows))
}

/// For a square matrix that is triangular in some order of its rows and columns, the positions of
/// the diagonal in that order.
fn triangular_order(rows: &IntMatrix, visible: usize) -> Option<Vec<(usize, usize)>> {
    let rows = Some(rows.rows()).filter(|rows| rows.len() == visible)?;
    let support = |row: &Vec<Int>| (0..visible).filter(|&j| !row[j].is_zero()).collect();
    let mut supports: Vec<Vec<_>> = rows.iter().map(support).collect();
    let next = |_| {
        let i = supports.iter().position(|support| support.len() == 1)?;
        let j = supports[i][0];
        supports.iter_mut().for_each(|support| support.retain(|&k| k != j));
        Some((i, j))
    };
    (0..visible).map(next).collect()
}

/// Makes each entry of a triangular matrix smaller than the pivot of its column.
fn below_pivots(rows: IntMatrix, pivots: &[(usize, usize)]) -> IntMatrix {
    let (width, mut rows) = (rows.width(), rows.into_rows());
    for (count, &(k, _)) in pivots.iter().enumerate() {
        let mut row = std::mem::take(&mut rows[k]);
        for &(i, j) in pivots[..count].iter().rev() {
            if row[j].cmp_abs(&rows[i][j]).is_ge() {
                checkpoint();
                let quotient = row[j].div_floor(&rows[i][j]);
                sub_multiple(&mut row, &quotient, &rows[i]);
            }
        }
        rows[k] = row;
    }
    IntMatrix::new(width, rows)
}

/// Roughly reduces any rows B whose entries have at most so many `bits` under the `scaling`.
///
/// The rows of (I | B) are reduced when B is scaled down to nothing. B is then fed in until I no
/// longer counts. The I keeps the rows independent, and bounds the transform's entries. A dependency
/// ends as a row that is zero in B, and is dropped.
fn reduce_augmented(rows: IntMatrix, scaling: &[i64], bits: i64) -> IntMatrix {
    let (n, width) = (rows.height(), rows.width());
    let mut rows = IntMatrix::identity(n).stack(rows.transpose()).transpose();
    let on_rows =
        |bits: &dyn Fn(&i64) -> i64| [vec![0; n], scaling.iter().map(bits).collect()].concat();
    let (mut feed, mut shown) = (Feeding { done: 0, total: bits }, 0);
    // No singular value of B is this far down, so only failing doubles could go further.
    let most = n as i64 * (rows.bits() as i64 + GUARD);
    while rows.height() > 0 && shown < most {
        let next = 2 * shown + step(n);
        let end = Scaled::of_columns(&rows, n + scaling.len())
            .scaled_down(&on_rows(&|own| own + bits - next));
        let Some(transform) = feed.feed(&end, &on_rows(&|_| next - shown)) else { break };
        let mut changed = transform.apply(&rows).into_rows();
        changed.retain(|row| pivot(&row[n..]).is_some());
        (rows, shown) = (IntMatrix::new(n + width, changed), next);
    }
    rows.pick_columns(&Vec::from_iter((n..n + width).map(Some)))
}

/// How many bits can be fed at once. Reduced rows use up the rest of a double.
fn step(n: usize) -> i64 {
    (38 - n as i64 / 8).max(16)
}

/// Enough to keep n rows well conditioned, with far fewer exchanges than a δ near 1 takes.
fn rough(n: usize) -> Goal {
    Goal { delta: if n <= 160 { 0.8 } else { 0.95 }, fall: 5.0 + 0.07 * n as f64 }
}

/// How many bits have been fed, for the progress display.
struct Feeding {
    done: i64,
    total: i64,
}

impl Feeding {
    /// For rows that are reduced under the `scaling`, a unimodular matrix that reduces them. There is
    /// none if the scaling changes only their scale, or if doubles fail.
    fn feed(&mut self, rows: &Scaled, scaling: &[i64]) -> Option<Scaled> {
        let (bits, step) = (*scaling.iter().max()?, step(rows.rows.len()));
        let scaled_down = rows.scaled_down(scaling);
        let sizes = scaled_down.sizes();
        let margin = 16 + sizes.len() as i64 / 10;
        let counts = |j| (0..sizes.len()).any(|i| scaled_down.bits(i, j) > Some(sizes[i] - margin));
        if (0..scaling.len()).all(|j| scaling[j] == bits || !counts(j)) {
            return None;
        }
        if bits <= step {
            report("LLL", self.done.min(self.total) as usize, self.total as usize);
            self.done += bits;
            return reduce(rows);
        }
        let kept = |sizes: &[i64]| Vec::from_iter(sizes.iter().map(|size| size - GUARD));
        let rows = rows.rounded(kept(&sizes), vec![0; scaling.len()]);
        let steps = (bits + step - 1) / step;
        let (early, late): (Vec<_>, Vec<_>) = scaling
            .iter()
            .map(|bits| (bits, bits * (steps / 2) / steps))
            .map(|(all, late)| (all - late, late))
            .unzip();
        let first = self.feed(&rows.scaled_down(&late), &early)?;
        let Some(second) = self.feed(&first.mul(&rows), &late) else { return Some(first) };
        let transform = second.mul(&first);
        // No new row is much shorter than the longest multiple that goes into it.
        let lengths =
            transform.scaled_down(&Vec::from_iter(sizes.iter().map(|size| -size))).sizes();
        Some(transform.trimmed(&kept(&lengths), &rows.sizes()))
    }
}

/// A unimodular matrix that roughly reduces the rows, unless doubles fail.
fn reduce(rows: &Scaled) -> Option<Scaled> {
    let (mut transform, mut progress) = (None::<Scaled>, Stagnation::default());
    for round in 0.. {
        let current = transform.as_ref().map_or(rows.clone(), |transform| transform.mul(rows));
        let factor = RFactor::new(&current);
        if !progress.goes_on(factor.potential) {
            break;
        }
        let (next, is_met) = factor.reduce(rough(rows.rows.len()), round);
        transform = Some(transform.map_or(next.clone(), |transform| next.mul(&transform)));
        if is_met {
            return transform;
        }
    }
    None
}
