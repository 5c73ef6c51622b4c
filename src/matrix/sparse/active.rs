//! The rows that an elimination is working on, indexed by column.

use std::collections::BTreeMap;
use std::mem::take;

use super::Entry;
use crate::matrix::{Int, cells};
use crate::progress::{checkpoint, require_cells};

/// A row this many times longer than the one subtracted from it is changed in place. Otherwise a
/// vertex of high degree would be copied once for each of its edges.
const LOPSIDED: usize = if cfg!(test) { 2 } else { 64 };

enum Line {
    Listed(Vec<Entry>),
    Indexed(BTreeMap<usize, Int>),
}

impl Line {
    fn take(&mut self) -> Vec<Entry> {
        match std::mem::replace(self, Line::Listed(Vec::new())) {
            Line::Listed(entries) => entries,
            Line::Indexed(entries) => entries.into_iter().collect(),
        }
    }
}

/// Integer rows. Each keeps its number, and is empty while it is taken out.
pub(super) struct Active {
    rows: Vec<Line>,
    /// The number of rows that are not empty.
    height: usize,
    ledger: Ledger,
}

/// What is known of the columns.
struct Ledger {
    counts: Vec<u32>,
    /// The exclusive or of the numbers of the rows that have an entry.
    sums: Vec<u32>,
    /// For each of the first columns, the rows that have an entry there, among others that had.
    members: Vec<Vec<u32>>,
    /// If not zero, an m such that m times the column's unit vector is a row too.
    moduli: Vec<Int>,
    /// The number of columns that have an entry.
    width: usize,
    cells: usize,
}

impl Ledger {
    #[inline]
    fn enter(&mut self, i: usize, j: usize) {
        self.width += usize::from(self.counts[j] == 0);
        self.counts[j] += 1;
        self.sums[j] ^= i as u32;
        if let Some(members) = self.members.get_mut(j) {
            members.push(i as u32);
        }
    }

    #[inline]
    fn leave(&mut self, i: usize, j: usize) {
        self.sums[j] ^= i as u32;
        self.counts[j] -= 1;
        self.width -= usize::from(self.counts[j] == 0);
    }

    /// Changes the entry `x` of row i and column j. Says whether it is nonzero afterwards.
    #[inline]
    fn update(&mut self, i: usize, j: usize, x: &mut Int, change: impl FnOnce(&mut Int)) -> bool {
        let before = if x.is_zero() { 0 } else { cells(x) };
        change(x);
        shorten(x, &self.moduli[j]);
        let after = if x.is_zero() { 0 } else { cells(x) };
        self.cells = self.cells + after - before;
        match (before, after) {
            (0, 1..) => self.enter(i, j),
            (1.., 0) => self.leave(i, j),
            _ => {}
        }
        after > 0
    }
}

/// Brings `x` to at most half the `modulus` in absolute value, unless that is zero.
#[inline]
pub(super) fn shorten(x: &mut Int, modulus: &Int) {
    match (&mut *x, modulus) {
        (_, Int::Small(0)) => {}
        (Int::Small(a), &Int::Small(m)) => {
            if a.unsigned_abs() > m.unsigned_abs() / 2 {
                *a %= m;
                if a.abs() > m / 2 {
                    *a -= a.signum() * m;
                }
            }
        }
        _ => *x = take(x).balanced(modulus),
    }
}

impl Active {
    /// There is a modulus, or zero, for each column. Only the first `count` are indexed.
    pub fn new(rows: Vec<Vec<Entry>>, moduli: Vec<Int>, count: usize) -> Active {
        let (counts, members) = (vec![0; moduli.len()], vec![Vec::new(); count]);
        let ledger = Ledger { sums: counts.clone(), counts, members, moduli, width: 0, cells: 0 };
        let mut active = Active { rows: Vec::with_capacity(rows.len()), height: 0, ledger };
        rows.into_iter().for_each(|row| _ = active.push(row));
        active
    }

    /// One more than the last row's number.
    pub fn slots(&self) -> usize {
        self.rows.len()
    }

    /// The numbers of rows and of columns that are not empty.
    pub fn shape(&self) -> (usize, usize) {
        (self.height, self.ledger.width)
    }

    /// The number of entries in column j.
    pub fn count(&self, j: usize) -> usize {
        self.ledger.counts[j] as usize
    }

    /// If column j has just two entries, one of them in row i, the row of the other.
    pub fn partner(&self, i: usize, j: usize) -> Option<usize> {
        (self.count(j) == 2).then(|| self.ledger.sums[j] as usize ^ i)
    }

    /// The number of entries in row i.
    pub fn length(&self, i: usize) -> usize {
        match &self.rows[i] {
            Line::Listed(entries) => entries.len(),
            Line::Indexed(entries) => entries.len(),
        }
    }

    /// The first column in which row i has an entry.
    pub fn lead(&self, i: usize) -> Option<usize> {
        match &self.rows[i] {
            Line::Listed(entries) => entries.first().map(|entry| entry.0),
            Line::Indexed(entries) => entries.keys().next().copied(),
        }
    }

    /// The entries of row i, or none if it is one of the very long ones.
    pub fn listed(&self, i: usize) -> &[Entry] {
        if let Line::Listed(entries) = &self.rows[i] { entries } else { &[] }
    }

    #[inline]
    pub fn get(&self, i: usize, j: usize) -> &Int {
        let found = match &self.rows[i] {
            Line::Listed(entries) => {
                entries.binary_search_by_key(&j, |entry| entry.0).ok().map(|k| &entries[k].1)
            }
            Line::Indexed(entries) => entries.get(&j),
        };
        found.unwrap_or(&Int::ZERO)
    }

    pub fn modulus(&self, j: usize) -> &Int {
        &self.ledger.moduli[j]
    }

    /// Column j is no longer reduced. The caller keeps the row that the modulus stood for.
    pub fn take_modulus(&mut self, j: usize) -> Int {
        take(&mut self.ledger.moduli[j])
    }

    /// The rows that have an entry in column j, in order.
    pub fn members(&mut self, j: usize) -> Vec<usize> {
        let mut members = take(&mut self.ledger.members[j]);
        members.sort_unstable();
        members.dedup();
        if members.len() > self.count(j) {
            members.retain(|&i| !self.get(i as usize, j).is_zero());
        }
        let found = members.iter().map(|&i| i as usize).collect();
        if !members.is_empty() {
            self.ledger.members[j] = members;
        }
        found
    }

    /// Drops former members of column j, once they outnumber the present ones.
    pub fn tidy(&mut self, j: usize) {
        if self.ledger.members[j].len() > 3 * self.count(j) + 16 {
            self.members(j);
        }
    }

    /// Adds a row, and returns its number.
    pub fn push(&mut self, row: Vec<Entry>) -> usize {
        self.rows.push(Line::Listed(Vec::new()));
        self.put(self.rows.len() - 1, row);
        self.rows.len() - 1
    }

    /// Fills the empty row i.
    pub fn put(&mut self, i: usize, mut row: Vec<Entry>) {
        row.retain_mut(|(j, x)| {
            let value = take(x);
            self.ledger.update(i, *j, x, |x| *x = value)
        });
        self.height += usize::from(!row.is_empty());
        self.rows[i] = Line::Listed(row);
        require_cells(self.ledger.cells);
    }

    /// Takes row i out.
    pub fn take(&mut self, i: usize) -> Vec<Entry> {
        let row = self.rows[i].take();
        self.height -= usize::from(!row.is_empty());
        for (j, x) in &row {
            self.ledger.leave(i, *j);
            self.ledger.cells -= cells(x);
        }
        row
    }

    /// [`Active::take`] for a row that is kept elsewhere, and so still counts towards the limit.
    pub fn retire(&mut self, i: usize) -> Vec<Entry> {
        let cells = self.ledger.cells;
        let row = self.take(i);
        self.ledger.cells = cells;
        row
    }

    /// Applies `change`, which makes no entry zero, to the whole of row i.
    pub fn rescale(&mut self, i: usize, change: impl FnOnce(&mut [Entry])) {
        let size = |row: &[Entry]| row.iter().map(|(_, x)| cells(x)).sum::<usize>();
        let mut row = self.rows[i].take();
        self.ledger.cells -= size(&row);
        change(&mut row);
        self.ledger.cells += size(&row);
        self.rows[i] = Line::Listed(row);
    }

    /// Subtracts `factor` times `source` from row i, which is not empty.
    pub fn subtract(&mut self, i: usize, factor: &Int, source: &[Entry]) {
        checkpoint();
        let (length, ledger) = (self.length(i), &mut self.ledger);
        let line = &mut self.rows[i];
        if matches!(line, Line::Listed(_)) && length > LOPSIDED * source.len() {
            *line = Line::Indexed(line.take().into_iter().collect());
        }
        match line {
            Line::Indexed(row) if length > source.len() * LOPSIDED.div_ceil(16) => {
                for (j, y) in source {
                    if !ledger.update(i, *j, row.entry(*j).or_default(), |x| x.sub_mul(factor, y)) {
                        row.remove(j);
                    }
                }
            }
            _ => {
                let mut merged = Vec::with_capacity(length + source.len() - 1);
                let mut old = line.take().into_iter();
                for (j, y) in source {
                    let mut x = Int::ZERO;
                    while old.as_slice().first().is_some_and(|entry| entry.0 < *j) {
                        merged.extend(old.next());
                    }
                    if old.as_slice().first().is_some_and(|entry| entry.0 == *j) {
                        x = old.next().map_or(x, |entry| entry.1);
                    }
                    if ledger.update(i, *j, &mut x, |x| x.sub_mul(factor, y)) {
                        merged.push((*j, x));
                    }
                }
                merged.extend(old);
                if merged.capacity() > merged.len() + merged.len() / 2 + 4 {
                    merged.shrink_to_fit();
                }
                *line = Line::Listed(merged);
            }
        }
        self.height -= usize::from(self.length(i) == 0);
        require_cells(self.ledger.cells);
    }

    /// Clears row i's entry in column j by `source`, which has `pivot` there. The row is first
    /// multiplied by the least positive number that allows it, and that number is returned.
    pub fn cancel(&mut self, i: usize, j: usize, source: &[Entry], pivot: &Int) -> Int {
        let target = self.get(i, j);
        let common = if pivot.is_negative() { -&target.gcd(pivot) } else { target.gcd(pivot) };
        let (factor, scale) = (target.div_exact(&common), pivot.div_exact(&common));
        if !scale.is_one() {
            self.rescale(i, |row| row.iter_mut().for_each(|(_, x)| *x *= &scale));
        }
        self.subtract(i, &factor, source);
        scale
    }

    /// The rows that are not empty, and the moduli.
    pub fn into_parts(self) -> (Vec<Vec<Entry>>, Vec<Int>) {
        let rows = self.rows.into_iter().map(|mut line| line.take());
        (rows.filter(|row| !row.is_empty()).collect(), self.ledger.moduli)
    }
}
