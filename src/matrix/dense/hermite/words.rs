//! Small matrices in one block of machine words, where any set-up would outweigh the arithmetic.

use crate::matrix::{Int, IntMatrix};

const MOST_CELLS: usize = 400;

/// Longer entries overflow too often for the attempt to pay.
const MOST_BITS: u64 = 24;

/// [`IntMatrix::hnf_after`], unless the matrix is large or a number outgrows a word.
pub(super) fn hnf_after(matrix: &IntMatrix, skip: usize) -> Option<IntMatrix> {
    let (height, width) = (matrix.height(), matrix.width());
    if !(1..=MOST_CELLS).contains(&(height * width)) {
        return None;
    }
    let mut cells = Vec::with_capacity(height * width);
    for row in matrix.rows() {
        for entry in row {
            let &Int::Small(word) = entry else { return None };
            (word.unsigned_abs() >> MOST_BITS == 0).then_some(())?;
            cells.push(word);
        }
    }
    let mut rows: Vec<_> = cells.chunks_exact_mut(width).collect();
    // The rows before `first` have their pivots in skipped columns, and are left unreduced.
    let (mut first, mut rank) = (0, 0);
    for j in 0..width {
        let (above, below) = rows.split_at_mut(rank);
        if !isolate(below, j)? {
            continue;
        }
        rank += 1;
        if j < skip {
            first = rank;
            continue;
        }
        let source = &mut below[0][j..];
        if source[0] < 0 {
            for entry in source.iter_mut() {
                *entry = entry.checked_neg()?;
            }
        }
        for row in &mut above[first..] {
            reduce(&mut row[j..], source)?;
        }
    }
    let widen = |row: &&mut [i64]| row[skip..].iter().map(|&word| Int::from(word)).collect();
    Some(IntMatrix::new(width - skip, rows[first..rank].iter().map(widen).collect()))
}

/// Euclid's algorithm on column j, after which only the first row is nonzero there. False if none is.
fn isolate(rows: &mut [&mut [i64]], j: usize) -> Option<bool> {
    loop {
        let nonzero = (0..rows.len()).filter(|&i| rows[i][j] != 0);
        let Some(least) = nonzero.min_by_key(|&i| rows[i][j].unsigned_abs()) else {
            return Some(false);
        };
        rows.swap(0, least);
        let (source, others) = rows.split_first_mut()?;
        let mut is_alone = true;
        for row in others.iter_mut().filter(|row| row[j] != 0) {
            reduce(&mut row[j..], &source[j..])?;
            is_alone &= row[j] == 0;
        }
        if is_alone {
            return Some(true);
        }
    }
}

/// Brings `row[0]` into [0, |`source[0]`|) with a multiple of `source`.
fn reduce(row: &mut [i64], source: &[i64]) -> Option<()> {
    let quotient = row[0].checked_div_euclid(source[0])?;
    if quotient != 0 {
        for (entry, step) in row.iter_mut().zip(source) {
            *entry = entry.checked_sub(quotient.checked_mul(*step)?)?;
        }
    }
    Some(())
}
