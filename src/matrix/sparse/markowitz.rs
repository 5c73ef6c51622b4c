//! The choice of pivots: units first, and among those the least fill.

use std::cmp::Reverse;

use super::Entry;
use super::active::Active;
use super::goal::{Goal, Ring};
use super::queue::Queue;
use crate::matrix::Int;
use crate::matrix::cutoffs::Growth;

/// A step by Euclid's algorithm waits for clean steps that fill up to this many times as much.
const RELUCTANCE: usize = 32;

#[derive(Clone, Copy, Debug)]
pub(super) struct Pivot {
    pub row: usize,
    pub column: usize,
    pub growth: Growth,
}

/// Looks at the shortest row and the shortest column only, which keeps the search within the cost
/// of the step that it finds.
pub(super) struct Markowitz {
    ring: Ring,
    goal: Goal,
    /// Which of the first columns are to be eliminated now.
    pub open: Vec<bool>,
    rows: Queue,
    columns: Queue,
    /// The columns that had no clean pivot, and have not changed since.
    put_off: Vec<bool>,
    /// In the columns' own order, all before this one are done.
    next: usize,
}

impl Markowitz {
    pub fn new(ring: Ring, goal: Goal, active: &Active, open: Vec<bool>) -> Markowitz {
        // Each column with a modulus can add one row.
        let (rows, columns) = (Queue::new(active.slots() + open.len()), Queue::new(open.len()));
        let put_off = vec![false; open.len()];
        let mut chooser = Markowitz { ring, goal, open, rows, columns, put_off, next: 0 };
        (0..active.slots()).for_each(|i| chooser.row_changed(active, i));
        (0..chooser.open.len()).for_each(|j| chooser.column_changed(active, j));
        chooser
    }

    pub fn row_changed(&mut self, active: &Active, i: usize) {
        match active.length(i) {
            0 => self.rows.remove(i),
            length => self.rows.set(i, length),
        }
    }

    pub fn column_changed(&mut self, active: &Active, j: usize) {
        self.put_off[j] = false;
        match active.count(j) {
            count @ 1.. if self.open[j] => self.columns.set(j, count),
            _ => self.columns.remove(j),
        }
    }

    /// The next pivot, unless the open columns are empty.
    pub fn choose(&mut self, active: &mut Active) -> Option<Pivot> {
        if self.goal == Goal::Ordered {
            self.next = (self.next..self.open.len()).find(|&j| active.count(j) > 0)?;
            return Some(self.best_in_column(active, self.next));
        }
        let by_column = self.by_column(active)?;
        let cost = |pivot: &Pivot| {
            let fill =
                (active.count(pivot.column) - 1).saturating_mul(active.length(pivot.row) - 1);
            match pivot.growth {
                Growth::Residues | Growth::Clean => fill,
                Growth::Scaling => {
                    fill.saturating_mul(penalty(active.get(pivot.row, pivot.column)))
                }
                Growth::Euclid => fill.saturating_add(1).saturating_mul(RELUCTANCE),
            }
        };
        if cost(&by_column) == 0 {
            return Some(by_column);
        }
        self.by_row(active).into_iter().chain([by_column]).min_by_key(cost)
    }

    fn by_column(&mut self, active: &mut Active) -> Option<Pivot> {
        loop {
            let j = self.columns.first()?;
            if active.count(j) == 0 {
                self.columns.remove(j);
                continue;
            }
            let pivot = self.best_in_column(active, j);
            if pivot.growth != Growth::Euclid || std::mem::replace(&mut self.put_off[j], true) {
                return Some(pivot);
            }
            self.columns.set(j, active.count(j) * RELUCTANCE);
        }
    }

    fn by_row(&mut self, active: &Active) -> Option<Pivot> {
        loop {
            let row = self.rows.first()?;
            let entries = active.listed(row).iter().take_while(|(j, _)| *j < self.open.len());
            let usable = |(j, x): &&Entry| {
                self.open[*j]
                    && (self.ring != Ring::Integers || size(x, active.modulus(*j)).is_one())
            };
            let cost = |(j, x): &&Entry| match self.ring {
                Ring::Rationals => (active.count(*j) - 1) * penalty(x),
                _ => active.count(*j),
            };
            let Some(best) = entries.clone().filter(usable).min_by_key(cost) else {
                self.rows.remove(row);
                continue;
            };
            let mut column = best.0;
            // Only a pivot row that is kept depends on the tree.
            if self.goal == Goal::Echelon && active.count(column) == 2 {
                let ties = entries.filter(usable).filter(|entry| cost(entry) == cost(&best));
                column = central_edge(active, row, ties.map(|entry| entry.0)).unwrap_or(column);
            }
            return Some(self.exact(row, column, active.get(row, column)));
        }
    }

    /// A pivot that is known to divide its column.
    fn exact(&self, row: usize, column: usize, entry: &Int) -> Pivot {
        let growth = match self.ring {
            Ring::Residues => Growth::Residues,
            Ring::Rationals if entry.bits() > 1 => Growth::Scaling,
            _ => Growth::Clean,
        };
        Pivot { row, column, growth }
    }

    /// Column j is not empty.
    pub fn best_in_column(&self, active: &mut Active, j: usize) -> Pivot {
        let members = active.members(j).into_iter();
        let best = match self.ring {
            Ring::Residues => members.clone().min_by_key(|&i| active.length(i)),
            Ring::Rationals => {
                members.clone().min_by_key(|&i| active.length(i) * penalty(active.get(i, j)))
            }
            Ring::Integers => members
                .clone()
                .min_by_key(|&i| (size(active.get(i, j), active.modulus(j)), active.length(i))),
        };
        let row = best.expect("the column has an entry");
        if self.ring == Ring::Integers {
            let least = size(active.get(row, j), active.modulus(j));
            let divides = |x: &Int| x.div_mod_floor(&least).1.is_zero();
            let is_clean = least.is_one()
                || members.into_iter().all(|i| divides(active.get(i, j)))
                    && (!self.goal.is_diagonal()
                        || active.listed(row).iter().all(|(_, x)| divides(x)));
            if !is_clean {
                return Pivot { row, column: j, growth: Growth::Euclid };
            }
        }
        self.exact(row, j, active.get(row, j))
    }
}

/// Columns with two entries are the edges of a graph, and a pivot merges two clusters of vertices.
/// This picks the neighbour that has most of its boundary in common with `row`, and an edge from
/// the middle of that. Clusters stay round, and so the spanning tree's cycles stay short.
fn central_edge(
    active: &Active,
    row: usize,
    columns: impl Iterator<Item = usize>,
) -> Option<usize> {
    let mut edges: Vec<_> = columns.filter_map(|j| Some((active.partner(row, j)?, j))).collect();
    edges.sort_unstable();
    let share =
        |edges: &&[(usize, usize)]| Reverse((edges.len() << 20) / active.length(edges[0].0));
    edges.chunk_by(|a, b| a.0 == b.0).min_by_key(share).map(|edges| edges[edges.len() / 2].1)
}

/// The least positive multiple of `entry` modulo `modulus`, which may be zero.
#[inline]
fn size(entry: &Int, modulus: &Int) -> Int {
    if entry.bits() == 1 { Int::ONE } else { entry.gcd(modulus) }
}

/// How much worse than a unit a rational pivot is.
fn penalty(entry: &Int) -> usize {
    1 + usize::from(entry.bits() > 1) + entry.bits() as usize / 64
}
