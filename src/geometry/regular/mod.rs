//! Total unimodularity.

use crate::matrix::{Int, IntMatrix};
use crate::progress::checkpoint;

/// Whether a reduced row echelon form is totally unimodular; `None` if that is too much work.
pub(super) fn is_totally_unimodular(reduced: &IntMatrix) -> Option<bool> {
    let mut pending = vec![reduced.rows().to_vec()];
    for _ in 0..1_000_000 {
        checkpoint();
        let Some(mut rows) = pending.pop() else { return Some(true) };
        if rows.iter().flatten().any(|entry| entry.bits() > 1) {
            return Some(false);
        }
        // A minor avoids the last row, or is a minor of the result of a pivot in that row.
        let Some(last) = rows.pop() else { continue };
        for j in (0..last.len()).filter(|&j| !last[j].is_zero()) {
            let clear = |row: &Vec<Int>| {
                let factor = &row[j] * &last[j];
                row.iter().zip(&last).map(|(a, b)| a - &(&factor * b)).collect()
            };
            pending.push(rows.iter().map(clear).collect());
        }
    }
    None
}
