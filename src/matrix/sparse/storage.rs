//! Sparse rows, each over its own denominator.

use std::fmt;
use std::sync::Arc;

use crate::matrix::dense::integer::content;
use crate::matrix::{Int, cells};
use crate::progress::{cell_limit, checkpoint, require_cells};

/// A column, and the nonzero number in it.
pub(crate) type Entry = (usize, Int);

/// A list of rational rows of one width. Equality is structural, and clones share their rows.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct SparseMatrix {
    width: usize,
    /// `None` if there are no rows, as half of most linkages has none.
    store: Option<Arc<Store>>,
}

#[derive(Default, PartialEq, Eq, Hash)]
struct Store {
    /// Row after row.
    entries: Vec<Entry>,
    /// For each row, where its entries end, and its denominator.
    rows: Vec<(usize, Int)>,
}

impl Store {
    #[inline]
    fn row(&self, i: usize) -> Row<'_> {
        let start = i.checked_sub(1).map_or(0, |before| self.rows[before].0);
        Row { entries: &self.entries[start..self.rows[i].0], denominator: &self.rows[i].1 }
    }
}

/// Numerators in order of their columns, over the least positive denominator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Row<'a> {
    pub entries: &'a [Entry],
    pub denominator: &'a Int,
}

impl<'a> Row<'a> {
    /// The numerator in this column, unless it is zero.
    pub fn get(self, column: usize) -> Option<&'a Int> {
        let place = self.entries.binary_search_by_key(&column, |entry| entry.0).ok()?;
        Some(&self.entries[place].1)
    }

    pub fn columns(self) -> impl Iterator<Item = usize> + Clone + 'a {
        self.entries.iter().map(|entry| entry.0)
    }

    pub fn is_zero(self) -> bool {
        self.entries.is_empty()
    }
}

impl SparseMatrix {
    pub fn empty(width: usize) -> SparseMatrix {
        SparseMatrix { width, store: None }
    }

    pub fn identity(n: usize) -> SparseMatrix {
        SparseMatrix::from_integers(n, (0..n).map(|j| [(j, Int::ONE)]))
    }

    /// Each row lists distinct columns, in any order.
    pub fn from_integers(
        width: usize,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = Entry>>,
    ) -> SparseMatrix {
        let mut builder = Builder::new(width);
        rows.into_iter().for_each(|row| builder.push(row, Int::ONE));
        builder.finish()
    }

    pub fn from_rows<'a>(width: usize, rows: impl IntoIterator<Item = Row<'a>>) -> SparseMatrix {
        let mut builder = Builder::new(width);
        rows.into_iter().for_each(|row| builder.push_row(row));
        builder.finish()
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.store.as_ref().map_or(0, |store| store.rows.len())
    }

    /// The nonzero numerators, row after row.
    pub fn entries(&self) -> &[Entry] {
        self.store.as_ref().map_or(&[], |store| &store.entries)
    }

    pub fn is_zero(&self) -> bool {
        self.entries().is_empty()
    }

    pub fn is_identity(&self) -> bool {
        let is_unit =
            |(i, row): (usize, Row)| row.entries == [(i, Int::ONE)] && row.denominator.is_one();
        self.height() == self.width && self.rows().enumerate().all(is_unit)
    }

    #[inline]
    pub fn row(&self, i: usize) -> Row<'_> {
        self.store.as_ref().expect("the matrix has that row").row(i)
    }

    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'_>> + ExactSizeIterator + Clone {
        (0..self.height()).map(|i| self.row(i))
    }

    /// The rows with these numbers, as listed.
    pub fn select(&self, rows: impl IntoIterator<Item = usize>) -> SparseMatrix {
        SparseMatrix::from_rows(self.width, rows.into_iter().map(|i| self.row(i)))
    }

    /// These rows, then those of `other`.
    pub fn stack(&self, other: &SparseMatrix) -> SparseMatrix {
        debug_assert_eq!(self.width, other.width);
        match (self.height(), other.height()) {
            (_, 0) => self.clone(),
            (0, _) => other.clone(),
            (a, b) => {
                let entries = self.entries().len() + other.entries().len();
                require_cells(entries);
                let mut builder = Builder::with_capacity(self.width, a + b, entries);
                self.rows().chain(other.rows()).for_each(|row| builder.push_row(row));
                builder.finish()
            }
        }
    }

    /// Column j goes to column `place(j)` of `width`, or is dropped. No two go to one place.
    pub fn move_columns(&self, width: usize, place: impl Fn(usize) -> Option<usize>) -> Self {
        if self.entries().iter().all(|&(j, _)| place(j) == Some(j)) {
            return SparseMatrix { width, store: self.store.clone() };
        }
        let mut builder = Builder::with_capacity(width, self.height(), self.entries().len());
        for row in self.rows() {
            let moved = row.entries.iter().filter_map(|(j, x)| Some((place(*j)?, x.clone())));
            builder.push(moved, row.denominator.clone());
        }
        builder.finish()
    }

    /// Multiplies the `chosen` columns by `numerator` / `denominator`, which is positive.
    pub fn scale_columns(
        &self,
        chosen: impl Fn(usize) -> bool,
        numerator: &Int,
        denominator: &Int,
    ) -> SparseMatrix {
        let mut builder = Builder::with_capacity(self.width, self.height(), self.entries().len());
        for row in self.rows() {
            let scaled =
                |(j, x): &Entry| (*j, x * if chosen(*j) { numerator } else { denominator });
            builder.push(row.entries.iter().map(scaled), row.denominator * denominator);
        }
        builder.finish()
    }

    /// Multiplies every entry by `numerator` / `denominator`, which is positive.
    pub fn scaled(&self, numerator: &Int, denominator: &Int) -> SparseMatrix {
        self.scale_columns(|_| true, numerator, denominator)
    }

    pub fn negated(&self) -> SparseMatrix {
        self.scaled(&Int::Small(-1), &Int::ONE)
    }

    /// Subtracts row by row.
    pub fn sub(&self, other: &SparseMatrix) -> SparseMatrix {
        let mut builder = Builder::new(self.width);
        for (a, b) in self.rows().zip(other.rows()) {
            let plus = a.entries.iter().map(|(j, x)| (*j, x.clone(), a.denominator.clone()));
            let minus = b.entries.iter().map(|(j, x)| (*j, -x, b.denominator.clone()));
            builder.push_fractions(plus.chain(minus));
        }
        builder.finish()
    }
}

impl fmt::Debug for SparseMatrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.nonzero_strings()).finish()
    }
}

/// Makes a [`SparseMatrix`] a row at a time, within the limit on cells.
pub(crate) struct Builder {
    width: usize,
    store: Store,
    cells: usize,
    limit: usize,
}

impl Builder {
    pub fn new(width: usize) -> Builder {
        Builder::with_capacity(width, 0, 0)
    }

    pub fn with_capacity(width: usize, rows: usize, entries: usize) -> Builder {
        let store = Store { entries: Vec::with_capacity(entries), rows: Vec::with_capacity(rows) };
        Builder { width, store, cells: 0, limit: cell_limit() }
    }

    /// Adds a row of `numerators` over a positive denominator. Their columns are distinct, and in
    /// any order. Zeros are dropped.
    #[inline]
    pub fn push(&mut self, numerators: impl IntoIterator<Item = Entry>, mut denominator: Int) {
        let start = self.store.entries.len();
        self.store.entries.extend(numerators.into_iter().filter(|(_, x)| !x.is_zero()));
        let row = &mut self.store.entries[start..];
        sort(row);
        if !denominator.is_one() {
            checkpoint();
            let common = content(denominator.clone(), row.iter().map(|(_, x)| x));
            if !common.is_one() {
                row.iter_mut().for_each(|(_, x)| *x = x.div_exact(&common));
                denominator = denominator.div_exact(&common);
            }
        }
        self.close(start, denominator);
    }

    /// [`Builder::push`] for nonzero numerators over their least denominator.
    #[inline]
    pub fn push_reduced(&mut self, numerators: impl Iterator<Item = Entry>, denominator: &Int) {
        let start = self.store.entries.len();
        self.store.entries.extend(numerators);
        sort(&mut self.store.entries[start..]);
        self.close(start, denominator.clone());
    }

    pub fn push_row(&mut self, row: Row) {
        self.push_reduced(row.entries.iter().cloned(), row.denominator);
    }

    /// Adds a row of (column, numerator, positive denominator), in any order and not necessarily
    /// in lowest terms. Fractions in one column are summed.
    pub fn push_fractions(&mut self, fractions: impl IntoIterator<Item = (usize, Int, Int)>) {
        let fractions = fractions.into_iter().filter(|(_, n, _)| !n.is_zero());
        let mut fractions: Vec<_> = fractions.collect();
        fractions.sort_by_key(|fraction| fraction.0);
        let mut common = Int::ONE;
        for (_, _, d) in &fractions {
            if !d.is_one() && *d != common {
                checkpoint();
                common = common.lcm(d);
                require_cells(self.cells + fractions.len().saturating_mul(cells(&common)));
            }
        }
        let mut row = Vec::<Entry>::with_capacity(fractions.len());
        for (j, n, d) in fractions {
            let raised = if d == common { n } else { &n * &common.div_exact(&d) };
            match row.last_mut() {
                Some((last, sum)) if *last == j => *sum += &raised,
                _ => row.push((j, raised)),
            }
        }
        self.push(row, common);
    }

    #[inline]
    fn close(&mut self, start: usize, denominator: Int) {
        let row = &self.store.entries[start..];
        debug_assert!(row.is_sorted_by(|a, b| a.0 < b.0));
        debug_assert!(row.last().is_none_or(|last| last.0 < self.width));
        // A row takes room even when it is zero.
        let used: usize = row.iter().map(|(_, x)| cells(x)).sum();
        self.cells += used.max(1) + cells(&denominator) - 1;
        if self.cells > self.limit {
            require_cells(self.cells);
        }
        self.store.rows.push((self.store.entries.len(), denominator));
    }

    /// One of the rows so far.
    pub fn row(&self, i: usize) -> Row<'_> {
        self.store.row(i)
    }

    /// The rows from the last to the first.
    pub fn finish_reversed(mut self) -> SparseMatrix {
        let Store { entries, rows } = &mut self.store;
        let (total, mut start) = (entries.len(), 0);
        for (end, _) in rows.iter_mut() {
            entries[start..*end].reverse();
            (start, *end) = (*end, total - start);
        }
        entries.reverse();
        rows.reverse();
        self.finish()
    }

    pub fn finish(mut self) -> SparseMatrix {
        if self.store.entries.capacity() > 64 + self.store.entries.len() / 4 * 5 {
            self.store.entries.shrink_to_fit();
        }
        let store = (!self.store.rows.is_empty()).then(|| Arc::new(self.store));
        SparseMatrix { width: self.width, store }
    }
}

#[inline]
fn sort(row: &mut [Entry]) {
    if !row.is_sorted_by_key(|entry| entry.0) {
        row.sort_unstable_by_key(|entry| entry.0);
    }
}
