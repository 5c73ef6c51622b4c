//! Gauss–Jordan elimination on integer rows, skipping zeros.

use crate::matrix::cutoffs::HARMLESS_BITS;
use crate::matrix::dense::budget::Budget;
use crate::matrix::dense::integer::make_primitive;
use crate::matrix::{Int, IntMatrix};
use crate::progress::checkpoint;

/// [`IntMatrix::rref_after`], unless the budget runs out.
pub(super) fn rref(matrix: IntMatrix, skip: usize, mut budget: Budget) -> Option<IntMatrix> {
    let (width, mut waiting) = (matrix.width(), matrix.into_rows());
    let mut done: Vec<Vec<Int>> = Vec::with_capacity(waiting.len());
    let mut support = Vec::new();
    for j in 0..width {
        let Some(chosen) = choose_pivot(&waiting, j) else { continue };
        let mut source = waiting.swap_remove(chosen);
        make_primitive(&mut source);
        support.clear();
        support.reserve(width);
        support.extend((j + 1..source.len()).filter(|&k| !source[k].is_zero()));
        for row in waiting.iter_mut().chain(&mut done).filter(|row| !row[j].is_zero()) {
            checkpoint();
            clear(row, &source, j, &support, &mut budget);
            budget.remains()?;
        }
        if j >= skip {
            done.push(source);
        }
    }
    for row in &mut done {
        row.drain(..skip);
        make_primitive(row);
    }
    Some(IntMatrix::new(width - skip, done))
}

/// The row with the smallest nonzero entry in column `j`, since a unit scales nothing; of those,
/// the sparsest.
fn choose_pivot(rows: &[Vec<Int>], j: usize) -> Option<usize> {
    let sizes = || rows.iter().map(|row| row[j].bits()).enumerate();
    let least = sizes().map(|(_, bits)| bits).filter(|&bits| bits > 0).min()?;
    let candidates = sizes().filter(|&(_, bits)| bits == least).map(|(i, _)| i);
    candidates.min_by_key(|&i| rows[i][j..].iter().filter(|entry| !entry.is_zero()).count())
}

/// Makes `row` zero in column `j`, the first of `source`, whose later entries are on `support`.
fn clear(row: &mut [Int], source: &[Int], j: usize, support: &[usize], budget: &mut Budget) {
    let mut factor = std::mem::take(&mut row[j]);
    let common = factor.gcd(&source[j]);
    let scale = source[j].div_exact(&common);
    if !common.is_one() {
        factor = factor.div_exact(&common);
    }
    if !scale.is_one() {
        for entry in row.iter_mut().filter(|entry| !entry.is_zero()) {
            *entry *= &scale;
            budget.charge(&scale, entry);
        }
    }
    for &k in support {
        row[k].sub_mul(&factor, &source[k]);
        budget.charge(&factor, &row[k]);
    }
    if !scale.is_one() && row.iter().any(|entry| entry.bits() > HARMLESS_BITS) {
        make_primitive(row);
        row.iter().for_each(|entry| budget.charge_division(&scale, entry));
    }
}
