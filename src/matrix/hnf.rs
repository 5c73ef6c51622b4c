//! The row Hermite normal form.

use super::{Int, IntMatrix, pivot, sub_multiple};
use crate::progress::checkpoint;

impl IntMatrix {
    /// The basis of the row lattice in echelon form, with positive pivots and the entries above
    /// each pivot in [0, pivot).
    pub fn hnf(&self) -> IntMatrix {
        let mut basis: Vec<(usize, Vec<Int>)> = Vec::new();
        for row in self.rows() {
            checkpoint();
            let mut row = row.clone();
            while let Some(j) = pivot(&row) {
                match basis.binary_search_by_key(&j, |(column, _)| *column) {
                    Ok(i) => {
                        let quotient = row[j].div_floor(&basis[i].1[j]);
                        sub_multiple(&mut row, &quotient, &basis[i].1);
                        if !row[j].is_zero() {
                            std::mem::swap(&mut row, &mut basis[i].1);
                        }
                    }
                    Err(i) => {
                        if row[j].is_negative() {
                            row = row.iter().map(|entry| -entry).collect();
                        }
                        basis.insert(i, (j, row));
                        break;
                    }
                }
            }
            for i in (0..basis.len()).rev() {
                let (upper, lower) = basis.split_at_mut(i + 1);
                for (j, source) in lower.iter() {
                    let quotient = upper[i].1[*j].div_floor(&source[*j]);
                    sub_multiple(&mut upper[i].1, &quotient, source);
                }
            }
        }
        IntMatrix::new(self.width(), basis.into_iter().map(|(_, row)| row).collect())
    }
}
