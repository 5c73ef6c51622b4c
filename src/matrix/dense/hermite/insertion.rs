//! A sparse echelon basis that takes in one vector at a time.
//!
//! A row is reduced by the rows below it whenever it changes and before it is used, so entries stay
//! about as small as those of the Hermite form of the vectors taken in so far.

use std::cmp::Reverse;
use std::mem::take;

use crate::matrix::dense::budget::Budget;
use crate::matrix::dense::integer::spread;
use crate::matrix::{Int, IntMatrix, cells, pivot};
use crate::progress::{checkpoint, require_cells};

/// The nonzero entries of a vector, with their columns, in order.
pub(super) type Sparse = Vec<(usize, Int)>;

pub(super) struct Basis {
    /// Row j is empty, or starts with a positive entry in column j.
    rows: Vec<Sparse>,
    /// An m with m · ℤⁿ inside the lattice, so that any entry may be reduced modulo m.
    modulus: Option<Int>,
    budget: Budget,
    /// All zeros between uses.
    scratch: Vec<Int>,
}

/// How far the entries above a pivot p are reduced.
#[derive(Clone, Copy)]
enum Range {
    /// Into (−p, p), which disturbs fewer entries and so keeps rows sparser.
    Loose,
    /// Into [0, p).
    Canonical,
}

impl Range {
    #[inline]
    fn excludes(self, entry: &Int, row: &Sparse) -> bool {
        row.first().is_some_and(|(_, pivot)| {
            (matches!(self, Range::Canonical) && entry.is_negative())
                || entry.cmp_abs(pivot).is_ge()
        })
    }
}

impl Basis {
    /// Row j is empty, or starts with a positive entry in column j.
    pub fn new(rows: Vec<Sparse>, modulus: Option<Int>) -> Basis {
        Basis { scratch: vec![Int::ZERO; rows.len()], rows, modulus, budget: Budget::UNLIMITED }
    }

    pub fn empty(width: usize) -> Basis {
        Basis::new(vec![Sparse::new(); width], None)
    }

    /// The lattice of the rows of `matrix` and `modulus` · ℤⁿ, for a positive modulus.
    pub fn modulo(matrix: &IntMatrix, modulus: &Int) -> Basis {
        let rows = (0..matrix.width()).map(|j| vec![(j, modulus.clone())]).collect();
        let mut basis = Basis::new(rows, Some(modulus.clone()));
        basis.insert_all(matrix);
        basis
    }

    pub fn insert_all(&mut self, matrix: &IntMatrix) {
        self.insert_within(matrix, Budget::UNLIMITED);
    }

    /// Adds the rows of `matrix` to the lattice, unless the budget runs out.
    pub fn insert_within(&mut self, matrix: &IntMatrix, budget: Budget) -> Option<()> {
        self.budget = budget;
        // Late and sparse rows go first: they are what the others get reduced by.
        let key = |(i, row): (usize, &Vec<Int>)| {
            let start = pivot(row)?;
            Some((Reverse(start), row[start..].iter().filter(|x| !x.is_zero()).count(), i))
        };
        let mut order: Vec<_> = matrix.rows().iter().enumerate().filter_map(key).collect();
        order.sort_unstable();
        let mut vector = vec![Int::ZERO; matrix.width()];
        for (done, (Reverse(start), _, i)) in order.into_iter().enumerate() {
            if done % 32 == 31 {
                require_cells(self.rows.iter().flatten().map(|(_, x)| cells(x)).sum());
            }
            let entries = vector[start..].iter_mut().zip(&matrix.rows()[i][start..]);
            entries.filter(|(_, entry)| !entry.is_zero()).for_each(|(x, entry)| *x = entry.clone());
            self.insert(&mut vector, start)?;
        }
        Some(())
    }

    /// Adds `vector`, which is zero before `start`, and leaves it all zeros.
    fn insert(&mut self, vector: &mut [Int], start: usize) -> Option<()> {
        let mut changed = Vec::new();
        for j in start..vector.len() {
            if vector[j].is_zero() {
                continue;
            }
            checkpoint();
            self.budget.remains()?;
            if self.rows[j].is_empty() {
                self.rows[j] = gather(vector, j);
                self.reduce_row(j, Range::Loose);
                break;
            }
            if self.modulus.is_none() {
                self.reduce_row(j, Range::Loose);
            }
            self.reduce_entry(vector, j);
            if !vector[j].is_zero() {
                self.merge(vector, j);
                changed.push(j);
            }
        }
        for j in changed.into_iter().rev() {
            self.budget.remains()?;
            self.reduce_row(j, Range::Loose);
        }
        Some(())
    }

    /// Brings `vector[j]` into [0, pivot) with a multiple of row j, which is not empty.
    #[inline]
    fn reduce_entry(&mut self, vector: &mut [Int], j: usize) {
        if let Some(modulus) = &self.modulus
            && vector[j].cmp_abs(modulus).is_ge()
        {
            vector[j].reduce(modulus);
        }
        let (pivot, rest) = (&self.rows[j][0].1, &self.rows[j][1..]);
        let entry = &mut vector[j];
        let quotient = if pivot.is_one() { take(entry) } else { entry.take_quotient(pivot) };
        if !quotient.is_zero() {
            for (k, entry) in rest {
                vector[*k].sub_mul(&quotient, entry);
                self.budget.charge(&quotient, &vector[*k]);
            }
        }
    }

    /// A unimodular change of row j and `vector`, whose entry j is positive, after which the row
    /// starts with the gcd of the two entries and the vector is zero there.
    fn merge(&mut self, vector: &mut [Int], j: usize) {
        let row = take(&mut self.rows[j]);
        let (pivot, entry) = (&row[0].1, take(&mut vector[j]));
        let (gcd, t) = entry.gcd_cofactor(pivot);
        let s = (&gcd - &(&t * &entry)).div_exact(pivot);
        let (mut scale, factor) = (pivot.div_exact(&gcd), entry.div_exact(&gcd));
        if let Some(modulus) = &self.modulus {
            scale.reduce(modulus);
        }
        for (merged, x) in self.scratch.iter_mut().zip(vector.iter_mut()).skip(j + 1) {
            if !x.is_zero() {
                *merged = &t * x;
                *x *= &scale;
                self.budget.charge(&t, merged);
                self.budget.charge(&scale, x);
            }
        }
        for (k, x) in &row[1..] {
            self.scratch[*k].add_mul(&s, x);
            vector[*k].sub_mul(&factor, x);
            self.budget.charge(&s, &self.scratch[*k]);
            self.budget.charge(&factor, &vector[*k]);
        }
        self.scratch[j] = gcd;
        self.rows[j] = gather(&mut self.scratch, j);
    }

    /// Reduces row j by the rows below it.
    #[inline]
    fn reduce_row(&mut self, j: usize, range: Range) {
        let mut above = self.rows[j].iter().skip(1);
        if let Some(sound) = above.position(|(k, entry)| range.excludes(entry, &self.rows[*k])) {
            self.reduce_tail(j, sound + 1, range);
        }
    }

    fn reduce_tail(&mut self, j: usize, kept: usize, range: Range) {
        checkpoint();
        let (mut row, mut vector) = (take(&mut self.rows[j]), take(&mut self.scratch));
        let start = row[kept].0;
        for (k, entry) in row.drain(kept..) {
            vector[k] = entry;
        }
        for k in start..vector.len() {
            if !vector[k].is_zero() && range.excludes(&vector[k], &self.rows[k]) {
                self.reduce_entry(&mut vector, k);
            }
            if !vector[k].is_zero() {
                row.push((k, take(&mut vector[k])));
            }
        }
        (self.rows[j], self.scratch) = (row, vector);
    }

    /// The rows of the Hermite form from column `skip` on.
    pub fn into_rows(mut self, skip: usize) -> Vec<Sparse> {
        for j in (skip..self.rows.len()).rev() {
            self.reduce_row(j, Range::Canonical);
        }
        self.rows.drain(..skip);
        self.rows
    }

    /// The rows of the Hermite form that start with `skip` zeros, without those zeros.
    pub fn into_hnf(self, skip: usize) -> IntMatrix {
        let width = self.rows.len();
        to_matrix(self.into_rows(skip).into_iter().filter(|row| !row.is_empty()), skip, width)
    }
}

/// The matrix of `rows` on the columns from `skip` up to `width`.
pub(super) fn to_matrix(
    rows: impl Iterator<Item = Sparse>,
    skip: usize,
    width: usize,
) -> IntMatrix {
    let dense = |row: Sparse| spread(width - skip, row.into_iter().map(|(k, x)| (k - skip, x)));
    IntMatrix::new(width - skip, rows.map(dense).collect())
}

/// Empties `vector`, whose first nonzero entry is at `start`, into a row with a positive pivot.
pub(super) fn gather(vector: &mut [Int], start: usize) -> Sparse {
    let negative = vector[start].is_negative();
    let mut row = Sparse::with_capacity(vector[start..].iter().filter(|x| !x.is_zero()).count());
    for (k, entry) in (start..).zip(&mut vector[start..]) {
        if !entry.is_zero() {
            let entry = take(entry);
            row.push((k, if negative { -&entry } else { entry }));
        }
    }
    row
}
