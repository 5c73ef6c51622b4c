//! The part A of a standard representative matrix (I | A), when its entries are 0 and ±1.

use std::collections::HashSet;

use crate::geometry::structure::components;
use crate::matrix::{Int, IntMatrix};
use crate::progress::checkpoint;

#[derive(Clone, Debug)]
pub(super) struct Signs {
    width: usize,
    rows: Vec<Vec<i8>>,
}

impl Signs {
    /// The columns of an echelon form that have no pivot, unless some entry is not 0 or ±1.
    pub fn beside_pivots(reduced: &IntMatrix) -> Option<Signs> {
        if reduced.bits() > 1 {
            return None;
        }
        let pivots = reduced.pivots();
        let free = (0..reduced.width()).filter(|j| pivots.binary_search(j).is_err());
        let free: Vec<_> = free.collect();
        let sign = |entry: &Int| i8::from(entry.is_one()) - i8::from(entry.is_negative());
        let rows = reduced.rows().iter().map(|row| free.iter().map(|&j| sign(&row[j])).collect());
        Some(Signs { width: free.len(), rows: rows.collect() })
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn entry(&self, i: usize, j: usize) -> i8 {
        self.rows[i][j]
    }

    /// The columns in which row `i` is not zero.
    pub fn support(&self, i: usize) -> impl Iterator<Item = usize> {
        self.rows[i].iter().enumerate().filter(|(_, entry)| **entry != 0).map(|(j, _)| j)
    }

    pub fn transpose(&self) -> Signs {
        let column = |j| self.rows.iter().map(|row| row[j]).collect();
        Signs { width: self.height(), rows: (0..self.width).map(column).collect() }
    }

    /// The nonzero entries as the edges of a bipartite graph: first come the rows, then the columns.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.height()).flat_map(move |i| self.support(i).map(move |j| (i, self.height() + j)))
    }

    /// The submatrix on some vertices of the graph of [`Signs::edges`].
    pub fn induced(&self, vertices: &[usize]) -> Signs {
        let columns: Vec<_> =
            vertices.iter().filter_map(|v| v.checked_sub(self.height())).collect();
        let rows = vertices.iter().filter_map(|&v| self.rows.get(v));
        let rows = rows.map(|row| columns.iter().map(|&j| row[j]).collect());
        Signs { width: columns.len(), rows: rows.collect() }
    }

    /// The connected diagonal blocks.
    pub fn blocks(&self) -> Vec<Signs> {
        let parts = components(self.height() + self.width, self.edges());
        parts.iter().map(|part| self.induced(part)).collect()
    }

    /// Without the rows and columns that have at most one nonzero or repeat another up to sign:
    /// the elements in series and in parallel. They have no bearing on total unimodularity.
    pub fn simplified(mut self) -> Signs {
        loop {
            checkpoint();
            let before = self.height() + self.width;
            self = self.distinct_rows().transpose().distinct_rows().transpose();
            // A ladder loses one rung in a pass, and is quicker to recognize than to take apart.
            if 16 * (self.height() + self.width) >= 15 * before {
                return self;
            }
        }
    }

    fn distinct_rows(mut self) -> Signs {
        let mut seen = HashSet::new();
        self.rows.retain(|row| {
            let mut nonzeros = row.iter().filter(|entry| **entry != 0);
            let (Some(lead), Some(_)) = (nonzeros.next(), nonzeros.next()) else { return false };
            seen.insert(row.iter().map(|entry| entry * lead).collect::<Vec<_>>())
        });
        self
    }

    /// Without the last column.
    pub fn delete_last(&self) -> Signs {
        self.induced(&(0..self.height() + self.width - 1).collect::<Vec<_>>())
    }

    /// With the last column, which is not zero, pivoted into the base and then contracted; `None`
    /// if that gives an entry ±2. The element that leaves the base takes over the column.
    pub fn contract_last(&self) -> Option<Signs> {
        let (mut rows, last) = (self.rows.clone(), self.width - 1);
        let source = rows.remove(rows.iter().position(|row| row[last] != 0)?);
        for row in &mut rows {
            let factor = row[last] * source[last];
            row[..last].iter_mut().zip(&source).for_each(|(entry, s)| *entry -= factor * s);
        }
        rows.iter().flatten().all(|entry| entry.abs() <= 1).then_some(Signs { rows, ..*self })
    }
}
