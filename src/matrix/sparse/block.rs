//! A part of an elimination that can be done on its own.

use petgraph::unionfind::UnionFind;

use super::Entry;
use super::goal::Goal;
use crate::matrix::cutoffs::{NARROW, suits_words};
use crate::matrix::dense::integer::{content, spread};
use crate::matrix::residues::evident_modulus;
use crate::matrix::{Int, IntMatrix};
use crate::progress::require_cells;

/// Nonzero integer rows on some of a matrix's columns, numbered afresh.
pub(super) struct Block {
    /// Each column's number in the whole matrix, rising.
    pub columns: Vec<usize>,
    /// The first so many columns are to be eliminated.
    pub count: usize,
    pub rows: Vec<Vec<Entry>>,
    /// What the rows that are left in the end, or the orders of the summands, must be multiplied by.
    pub scale: Int,
    /// An N such that the rows may be taken together with N·ℤⁿ.
    pub modulus: Option<u64>,
}

impl Block {
    pub fn new(columns: Vec<usize>, count: usize, rows: Vec<Vec<Entry>>, scale: Int) -> Block {
        Block { columns, count, rows, scale, modulus: None }
    }

    pub fn nonzeros(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }

    /// Moves the gcd of all entries into the scale, which may bring out units to pivot on.
    pub fn remove_content(&mut self) {
        let common = content(Int::ZERO, self.rows.iter().flatten().map(|(_, x)| x));
        if !common.is_one() {
            self.rows.iter_mut().flatten().for_each(|(_, x)| *x = x.div_exact(&common));
            (self.scale, self.modulus) = (&self.scale * &common, None);
        }
    }

    /// Looks for a modulus of integer rows, unless they are too few to gain by one.
    pub fn seek_modulus(&mut self) {
        if self.width() >= NARROW {
            self.modulus = evident_modulus(&self.rows, self.width()).or(self.modulus);
        }
    }

    /// Whether it has a modulus, and an average step would cost too much.
    pub fn suits_words(&self, goal: Goal) -> bool {
        let lengths = self.rows.iter().map(Vec::len).filter(|&length| length > 1);
        let (height, nonzeros) = (lengths.clone().count().max(1), lengths.sum::<usize>());
        let changed = (nonzeros / height).saturating_mul(nonzeros / self.width().max(1));
        let shape = (height, self.width());
        self.modulus.is_some_and(|q| suits_words(shape, changed, q, !goal.is_diagonal()))
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    /// Moves the rows out, into a dense matrix.
    pub fn take_dense(&mut self) -> IntMatrix {
        let width = self.width();
        require_cells(self.rows.len().saturating_mul(width));
        IntMatrix::new(width, self.rows.drain(..).map(|row| spread(width, row)).collect())
    }

    /// For each column, the gcd of the rows that have no other entry; zero if there are none.
    pub fn moduli(&self) -> Vec<Int> {
        let mut moduli = vec![Int::ZERO; self.width()];
        for row in &self.rows {
            if let [(j, x)] = &row[..] {
                moduli[*j] = moduli[*j].gcd(x);
            }
        }
        moduli
    }

    /// Moves out the connected components in which there is something to eliminate. Each row that
    /// stays is zero on the first columns, or shares no column with a row that is not.
    pub fn take_components(&mut self) -> Vec<Block> {
        let count = self.count;
        let is_open = |row: &[Entry]| row[0].0 < count;
        let mut linked = UnionFind::<usize>::new(self.width());
        for row in self.rows.iter().filter(|row| is_open(row)) {
            row[1..].iter().for_each(|(j, _)| _ = linked.union(row[0].0, *j));
        }
        let labels = linked.into_labeling();
        let mut heights = vec![0; self.width()];
        self.rows.iter().filter(|row| is_open(row)).for_each(|row| heights[labels[row[0].0]] += 1);

        let (mut parts, mut numbers) = (Vec::new(), vec![None; self.width()]);
        let mut places = vec![0; self.width()];
        for (j, &label) in labels.iter().enumerate().filter(|(_, label)| heights[**label] > 1) {
            let number = *numbers[label].get_or_insert_with(|| {
                let (rows, scale) = (Vec::with_capacity(heights[label]), self.scale.clone());
                parts.push(Block {
                    modulus: self.modulus,
                    ..Block::new(Vec::new(), 0, rows, scale)
                });
                parts.len() - 1
            });
            places[j] = parts[number].width();
            parts[number].columns.push(self.columns[j]);
            parts[number].count += usize::from(j < count);
        }
        for mut row in std::mem::take(&mut self.rows) {
            // A row with one entry keeps that column's entries small, even if it is not eliminated.
            match numbers[labels[row[0].0]].filter(|_| is_open(&row) || row.len() == 1) {
                Some(number) => {
                    row.iter_mut().for_each(|(j, _)| *j = places[*j]);
                    parts[number].rows.push(row);
                }
                None => self.rows.push(row),
            }
        }
        parts
    }
}
