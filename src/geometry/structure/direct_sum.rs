//! Rows that share no column, taken apart.

use super::components;
use crate::matrix::{Builder, Generators, Int, SparseMatrix};

/// A split of the columns into the parts of a direct sum.
pub(crate) struct Summands {
    /// The columns of each part, rising.
    pub columns: Vec<Vec<usize>>,
    /// For each column, its part and its number there.
    homes: Vec<(usize, usize)>,
}

impl Summands {
    /// The finest split that keeps each of these lists of columns together.
    pub fn new(
        width: usize,
        lists: impl Iterator<Item = impl Iterator<Item = usize> + Clone>,
    ) -> Self {
        let columns = components(width, lists.flat_map(|list| list.clone().zip(list.skip(1))));
        let mut homes = vec![(0, 0); width];
        for (part, columns) in columns.iter().enumerate() {
            columns.iter().enumerate().for_each(|(number, &j)| homes[j] = (part, number));
        }
        Summands { columns, homes }
    }

    /// The rows' nonzero projections on each part.
    pub fn split_rows(&self, rows: &SparseMatrix) -> Vec<SparseMatrix> {
        let mut parts = Vec::from_iter(self.columns.iter().map(|part| Builder::new(part.len())));
        for row in rows.rows() {
            let mut entries: Vec<(_, &Int)> =
                row.entries.iter().map(|(j, x)| (self.homes[*j], x)).collect();
            entries.sort_by_key(|(home, _)| *home);
            for run in entries.chunk_by(|(a, _), (b, _)| a.0 == b.0) {
                let numerators = run.iter().map(|((_, j), x)| (*j, (*x).clone()));
                parts[run[0].0.0].push(numerators, row.denominator.clone());
            }
        }
        parts.into_iter().map(Builder::finish).collect()
    }

    pub fn split(&self, k: &Generators) -> Vec<Generators> {
        let halves = self.split_rows(&k.space).into_iter().zip(self.split_rows(&k.lattice));
        halves.map(|(space, lattice)| Generators { space, lattice }).collect()
    }
}
