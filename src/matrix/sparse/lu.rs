//! Sparse LU factors modulo one long prime, in Markowitz's order, for many solves in a row.

use std::mem::take;

use super::queue::Queue;
use super::{Entry, SparseMatrix};
use crate::matrix::Int;
use crate::matrix::modular::is_odd;
use crate::progress::{checkpoint, require_cells};

/// A prime just below a power of two, so that reducing takes two short products.
pub(super) const PRIME: u64 = (1 << 60) - SHORTFALL;
const SHORTFALL: u64 = 93;
/// So many products of residues, and one residue, add up without overflow.
const TERMS: usize = 255;

type Line = Vec<(u32, u64)>;

/// The factors of a largest submatrix that is invertible modulo the prime, and hence invertible.
#[derive(Default)]
pub(super) struct Lu {
    /// The rows and the columns of that submatrix, in the order of the pivots.
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
    /// Minus the entries off the diagonal. U's diagonal is 1.
    lower: Triangle,
    upper: Triangle,
    /// Of L's diagonal.
    inverses: Vec<u64>,
}

#[derive(Default)]
struct Triangle {
    ends: Vec<usize>,
    columns: Vec<u32>,
    values: Vec<u64>,
}

#[inline]
pub(super) fn reduce(x: u128) -> u64 {
    let fold = |x: u128| (x >> 60) * u128::from(SHORTFALL) + (x & ((1 << 60) - 1));
    let x = fold(fold(x)) as u64;
    if x >= PRIME { x - PRIME } else { x }
}

#[inline]
fn product(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// By Fermat's theorem.
fn inverse(a: u64) -> u64 {
    (0..60).rev().fold(1, |x, bit| {
        let square = reduce(product(x, x));
        if (PRIME - 2) >> bit & 1 == 1 { reduce(product(square, a)) } else { square }
    })
}

impl Lu {
    /// Of the numerators in the first `height` rows and `width` columns.
    pub fn new(matrix: &SparseMatrix, height: usize, width: usize) -> Lu {
        let mut work = Elimination::new(matrix, height, width);
        let (mut lu, mut lower, mut upper) = (Lu::default(), vec![Vec::new(); height], Vec::new());
        while let Some((i, j)) = work.choose() {
            let mut row = work.take(i);
            let (_, pivot) = row.remove(row.partition_point(|entry| entry.0 < j as u32));
            let inverse = inverse(pivot);
            row.iter_mut().for_each(|(_, x)| *x = PRIME - reduce(product(*x, inverse)));
            for (k, x) in work.clear(j, &row) {
                lower[k].push((upper.len() as u32, PRIME - x));
            }
            lu.lower.push(take(&mut lower[i]));
            upper.push(row);
            lu.rows.push(i);
            lu.columns.push(j);
            lu.inverses.push(inverse);
        }
        let mut places = vec![None; width];
        lu.columns.iter().enumerate().for_each(|(k, &j)| places[j] = Some(k as u32));
        for row in upper.into_iter().rev() {
            lu.upper.push(row.into_iter().filter_map(|(j, x)| Some((places[j as usize]?, x))));
        }
        lu
    }

    /// Replaces b by the x with A · x = b. Both are in the order of the pivots.
    pub fn solve(&self, x: &mut [u64]) {
        for (k, &inverse) in self.inverses.iter().enumerate() {
            x[k] = reduce(product(self.lower.add_dot(k, x[k], x), inverse));
        }
        for (row, k) in (0..x.len()).rev().enumerate() {
            x[k] = self.upper.add_dot(row, x[k], x);
        }
    }
}

impl SparseMatrix {
    /// The determinant of square integer rows modulo the prime, and that prime, unless it divides it.
    pub(in crate::matrix) fn determinant_residue(&self) -> Option<(Int, Int)> {
        let lu = Some(Lu::new(self, self.height(), self.width()))
            .filter(|lu| lu.rows.len() == self.height())?;
        let size = inverse(lu.inverses.iter().fold(1, |all, &x| reduce(product(all, x))));
        let residue = if is_odd(lu.rows) == is_odd(lu.columns) { size } else { PRIME - size };
        Some(((residue as i64).into(), (PRIME as i64).into()))
    }
}

impl Triangle {
    fn push(&mut self, row: impl IntoIterator<Item = (u32, u64)>) {
        for (j, x) in row {
            self.columns.push(j);
            self.values.push(x);
        }
        self.ends.push(self.values.len());
    }

    /// `sum` plus the product of row i with `x`.
    #[inline]
    fn add_dot(&self, i: usize, mut sum: u64, x: &[u64]) -> u64 {
        let row = i.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[i];
        let values = self.values[row.clone()].chunks(TERMS);
        for (values, columns) in values.zip(self.columns[row].chunks(TERMS)) {
            let terms = values.iter().zip(columns).map(|(&a, &j)| product(a, x[j as usize]));
            sum = reduce(terms.fold(sum.into(), |sum, term| sum + term));
        }
        sum
    }
}

/// The rows that have no pivot yet. An entry that cancels stays until its column is cleared.
struct Elimination {
    rows: Vec<Line>,
    /// For each column, the rows that have or had an entry there, and how many have.
    members: Vec<Vec<u32>>,
    counts: Vec<usize>,
    /// For each row, the column of its largest entry. That is the diagonal of a Laplacian, and
    /// pivots there keep the pattern symmetric.
    dominant: Vec<usize>,
    short_rows: Queue,
    short_columns: Queue,
    stored: usize,
}

impl Elimination {
    fn new(matrix: &SparseMatrix, height: usize, width: usize) -> Elimination {
        let mut work = Elimination {
            rows: Vec::with_capacity(height),
            members: vec![Vec::new(); width],
            counts: vec![0; width],
            dominant: Vec::with_capacity(height),
            short_rows: Queue::new(height),
            short_columns: Queue::new(width),
            stored: 0,
        };
        let residue = |(j, x): &Entry| (*j as u32, x.residue(PRIME));
        for (i, row) in matrix.rows().take(height).enumerate() {
            let entries = row.entries.iter().take_while(|entry| entry.0 < width);
            let line: Line = entries.clone().map(residue).collect();
            for &(j, _) in &line {
                work.members[j as usize].push(i as u32);
                work.counts[j as usize] += 1;
            }
            work.dominant.push(entries.max_by(|a, b| a.1.cmp_abs(&b.1)).map_or(0, |entry| entry.0));
            work.short_rows.set(i, line.len());
            work.rows.push(line);
        }
        (0..width).for_each(|j| work.short_columns.set(j, work.counts[j]));
        work
    }

    fn get(&self, i: usize, j: usize) -> Option<u64> {
        let place = self.rows[i].binary_search_by_key(&(j as u32), |entry| entry.0).ok()?;
        Some(self.rows[i][place].1)
    }

    /// The better of the best pivots of the shortest column and of the shortest row.
    fn choose(&mut self) -> Option<(usize, usize)> {
        let by_column = loop {
            let j = self.short_columns.first()?;
            let members = self.members[j].iter().map(|&i| (i as usize, j));
            let nonzero = members.filter(|&(i, j)| self.get(i, j).is_some_and(|x| x != 0));
            match nonzero.min_by_key(|&pivot| self.cost(pivot)) {
                Some(pivot) => break pivot,
                None => _ = self.clear(j, &Line::new()),
            }
        };
        let by_row = loop {
            let i = self.short_rows.first()?;
            let nonzero = self.rows[i].iter().filter(|entry| entry.1 != 0);
            match nonzero.map(|entry| (i, entry.0 as usize)).min_by_key(|&pivot| self.cost(pivot)) {
                Some(pivot) => break pivot,
                None => _ = self.take(i),
            }
        };
        [by_column, by_row].into_iter().min_by_key(|&pivot| self.cost(pivot))
    }

    fn cost(&self, (i, j): (usize, usize)) -> (usize, bool) {
        ((self.rows[i].len() - 1).saturating_mul(self.counts[j] - 1), self.dominant[i] != j)
    }

    fn take(&mut self, i: usize) -> Line {
        self.short_rows.remove(i);
        for &(j, _) in &self.rows[i] {
            self.counts[j as usize] -= 1;
            self.short_columns.set(j as usize, self.counts[j as usize]);
        }
        take(&mut self.rows[i])
    }

    /// Moves each row's entry out of column j, and adds that multiple of `source` to the row.
    /// Returns the rows with their multiples.
    fn clear(&mut self, j: usize, source: &Line) -> Vec<(usize, u64)> {
        checkpoint();
        let mut multiples = Vec::new();
        for i in take(&mut self.members[j]).into_iter().map(|i| i as usize) {
            let Some(multiple) = self.get(i, j) else { continue };
            self.rows[i].retain(|entry| entry.0 as usize != j);
            if multiple != 0 {
                self.add(i, multiple, source);
                multiples.push((i, multiple));
            }
            self.short_rows.set(i, self.rows[i].len());
        }
        self.short_columns.remove(j);
        for &(k, _) in source {
            self.short_columns.set(k as usize, self.counts[k as usize]);
        }
        require_cells(self.stored / 2);
        multiples
    }

    fn add(&mut self, i: usize, multiple: u64, source: &Line) {
        let mut merged = Vec::with_capacity(self.rows[i].len() + source.len());
        let mut old = take(&mut self.rows[i]).into_iter().peekable();
        for &(j, y) in source {
            merged.extend(std::iter::from_fn(|| old.next_if(|entry| entry.0 < j)));
            let x = old.next_if(|entry| entry.0 == j).map(|entry| entry.1);
            if x.is_none() {
                self.members[j as usize].push(i as u32);
                self.counts[j as usize] += 1;
                self.stored += 1;
            }
            merged.push((j, reduce(product(multiple, y) + u128::from(x.unwrap_or(0)))));
        }
        merged.extend(old);
        self.rows[i] = merged;
    }
}
