//! Brings rows that are too nearly dependent for doubles, or dependent, into their sight.
//!
//! A *veil* divides each column by a power of two. Under a suitable one the rows are easy to
//! reduce. It is then lifted a few bits at a time, and each time a picture is enough to reduce them
//! again. Lifting it by t bits needs only about t leading bits of the rows. So the work is halved,
//! as in a fast gcd, and the long entries are touched by only a few large products.

use super::picture::Picture;
use super::product::column_sizes;
use super::scaled::Scaled;
use super::steer::{DEPTH, Progress};
use super::sweep::Goal;
use crate::matrix::{Int, IntMatrix, pivot, sub_multiple};
use crate::progress::{checkpoint, report};

/// How many bits of a reduced row are kept when it is cut short.
const GUARD: i64 = 50;

/// Roughly reduced rows that generate the same lattice, none of them zero. Only the first
/// `visible` columns count.
pub(super) fn flow(mut rows: IntMatrix, visible: usize) -> IntMatrix {
    if let Some(pivots) = triangular_order(&rows, visible) {
        rows = below_pivots(rows, &pivots);
    }
    // With columns of one size, a knapsack or a triangular basis is all but reduced.
    let sizes = &column_sizes(&rows)[..visible];
    let least = sizes.iter().copied().filter(|&size| size > 0).min().unwrap_or(0);
    let veil: Vec<_> = sizes.iter().map(|size| size.saturating_sub(least) as i64).collect();
    let veiled = Scaled::of_columns(&rows, visible).under(&veil);
    rows = match (Picture::new(&veiled).depth < DEPTH).then(|| reduce(&veiled)).flatten() {
        Some(record) => record.apply(&rows),
        None => untangle(rows, &veil, least as i64),
    };
    let total = veil.iter().copied().max().unwrap_or(0);
    let record = Lift { done: 0, total }.lift(&Scaled::of_columns(&rows, visible), &veil);
    record.map_or(rows.clone(), |record| record.apply(&rows))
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

/// Roughly reduces any rows B whose entries have at most so many `bits` under the `veil`.
///
/// The rows of (I | B) are reduced when a further veil hides all of B. That one is lifted until I
/// no longer counts. The I keeps the rows independent, and keeps the operations from swelling
/// what is not yet in view. A dependency ends as a row that is zero in B, and is dropped.
fn untangle(rows: IntMatrix, veil: &[i64], bits: i64) -> IntMatrix {
    let (n, width) = (rows.height(), rows.width());
    let mut rows = IntMatrix::identity(n).stack(rows.transpose()).transpose();
    let on_rows =
        |bits: &dyn Fn(&i64) -> i64| [vec![0; n], veil.iter().map(bits).collect()].concat();
    let (mut lift, mut shown) = (Lift { done: 0, total: bits }, 0);
    // No singular value of B is this far down, so only failing doubles could go further.
    let most = n as i64 * (rows.bits() as i64 + GUARD);
    while rows.height() > 0 && shown < most {
        let next = 2 * shown + step(n);
        let end =
            Scaled::of_columns(&rows, n + veil.len()).under(&on_rows(&|own| own + bits - next));
        let Some(record) = lift.lift(&end, &on_rows(&|_| next - shown)) else { break };
        let mut changed = record.apply(&rows).into_rows();
        changed.retain(|row| pivot(&row[n..]).is_some());
        (rows, shown) = (IntMatrix::new(n + width, changed), next);
    }
    rows.pick_columns(&Vec::from_iter((n..n + width).map(Some)))
}

/// How many bits can come into view at once. Reduced rows use up the rest of a double.
fn step(n: usize) -> i64 {
    (38 - n as i64 / 8).max(16)
}

/// Enough to keep n rows in sight, with far fewer exchanges than a δ near 1 takes.
fn rough(n: usize) -> Goal {
    Goal { delta: if n <= 160 { 0.8 } else { 0.95 }, fall: 5.0 + 0.07 * n as f64 }
}

/// How many bits of a veil are lifted, for the progress display.
struct Lift {
    done: i64,
    total: i64,
}

impl Lift {
    /// For rows that are reduced under the `veil`, a unimodular matrix that reduces them. There is
    /// none if the veil changes only their scale, or if doubles fail.
    fn lift(&mut self, rows: &Scaled, veil: &[i64]) -> Option<Scaled> {
        let (bits, step) = (*veil.iter().max()?, step(rows.rows.len()));
        let veiled = rows.under(veil);
        let sizes = veiled.sizes();
        let margin = 16 + sizes.len() as i64 / 10;
        let counts = |j| (0..sizes.len()).any(|i| veiled.bits(i, j) > Some(sizes[i] - margin));
        if (0..veil.len()).all(|j| veil[j] == bits || !counts(j)) {
            return None;
        }
        if bits <= step {
            report("LLL", self.done.min(self.total) as usize, self.total as usize);
            self.done += bits;
            return reduce(rows);
        }
        let kept = |sizes: &[i64]| Vec::from_iter(sizes.iter().map(|size| size - GUARD));
        let rows = rows.rounded(kept(&sizes), vec![0; veil.len()]);
        let steps = (bits + step - 1) / step;
        let (early, late): (Vec<_>, Vec<_>) = veil
            .iter()
            .map(|bits| (bits, bits * (steps / 2) / steps))
            .map(|(all, late)| (all - late, late))
            .unzip();
        let first = self.lift(&rows.under(&late), &early)?;
        let Some(second) = self.lift(&first.mul(&rows), &late) else { return Some(first) };
        let record = second.mul(&first);
        // No new row is much shorter than the longest multiple that goes into it.
        let lengths = record.under(&Vec::from_iter(sizes.iter().map(|size| -size))).sizes();
        Some(record.trimmed(&kept(&lengths), &rows.sizes()))
    }
}

/// A unimodular matrix that roughly reduces the rows, unless doubles fail.
fn reduce(rows: &Scaled) -> Option<Scaled> {
    let (mut record, mut progress) = (None::<Scaled>, Progress::default());
    for round in 0.. {
        let current = record.as_ref().map_or(rows.clone(), |record| record.mul(rows));
        let picture = Picture::new(&current);
        if !progress.goes_on(&picture) {
            break;
        }
        let (next, is_met) = picture.reduce(rough(rows.rows.len()), round);
        record = Some(record.map_or(next.clone(), |record| next.mul(&record)));
        if is_met {
            return record;
        }
    }
    None
}
