//! Sparse elimination of one block, a column at a time.

use super::active::{Active, shorten};
use super::block::Block;
use super::goal::{Goal, Ring};
use super::markowitz::{Markowitz, Pivot};
use super::{Entry, peel};
use crate::matrix::Int;
use crate::matrix::cutoffs::{Growth, HARMLESS_BITS, hands_over, prefers_lifting, suits_words};
use crate::matrix::dense::integer::content;
use crate::matrix::modular::rank_modulus;

/// What to do with a block next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Next {
    /// Cut it into components, and go on.
    Sparse,
    Dense,
    /// Start again from the rows as they were, by p-adic lifting.
    Lifting,
}

/// Takes pivot rows out of `block`, and gives each to `pivot` with its column, until it is time to
/// look at the rest afresh or to change the method.
pub(super) fn advance(
    block: &mut Block,
    ring: Ring,
    goal: Goal,
    may_lift: bool,
    mut pivot: impl FnMut(&Block, usize, Vec<Entry>),
) -> Next {
    let mut steps = Steps::new(block, ring, goal);
    let mut step = |steps: &mut Steps, i, j| {
        let (j, row) = steps.step(i, j);
        pivot(block, j, row);
    };
    let peeled = match goal {
        Goal::Ordered => Vec::new(),
        _ if may_lift => Vec::new(),
        _ => peel::order(
            &mut steps.active,
            &steps.chooser.open,
            ring == Ring::Integers && steps.moduli == 0,
        ),
    };
    peeled.iter().for_each(|&(i, j)| step(&mut steps, i, j));

    let (height, mut method) = (steps.active.shape().0, Next::Sparse);
    while peeled.is_empty()
        && let Some(next) = steps.chooser.choose(&mut steps.active)
    {
        method = steps.method(next, may_lift, block.modulus);
        // By now the block may have come apart, or have new moduli.
        let has_shrunk = 2 * steps.active.shape().0 < height && !may_lift;
        if method != Next::Sparse
            || has_shrunk && matches!(next.growth, Growth::Scaling | Growth::Euclid)
        {
            break;
        }
        step(&mut steps, next.row, next.column);
    }
    block.rows = steps.into_rows();
    method
}

struct Steps {
    ring: Ring,
    goal: Goal,
    active: Active,
    chooser: Markowitz,
    /// The number of columns that have a row for their modulus.
    moduli: usize,
    /// The rows that have nothing left to eliminate.
    finished: Vec<Vec<Entry>>,
}

impl Steps {
    fn new(block: &mut Block, ring: Ring, goal: Goal) -> Steps {
        let moduli = match ring {
            Ring::Rationals => vec![Int::ZERO; block.width()],
            Ring::Residues => vec![rank_modulus(); block.width()],
            Ring::Integers => block.moduli(),
        };
        let mut rows = std::mem::take(&mut block.rows);
        rows.retain(|row| ring != Ring::Integers || row.len() > 1);
        let active = Active::new(rows, moduli, block.count);
        let open = if goal == Goal::Kernel {
            first_stage(&active, block.count)
        } else {
            vec![true; block.count]
        };
        let chooser = Markowitz::new(ring, goal, &active, open);
        let has_row = |j: &usize| ring == Ring::Integers && !active.modulus(*j).is_zero();
        let moduli = (0..block.width()).filter(has_row).count();
        Steps { ring, goal, active, chooser, moduli, finished: Vec::new() }
    }

    fn into_rows(self) -> Vec<Vec<Entry>> {
        let (mut rows, moduli) = self.active.into_parts();
        if self.ring == Ring::Integers {
            let moduli = moduli.into_iter().enumerate().filter(|(_, modulus)| !modulus.is_zero());
            rows.extend(moduli.map(|entry| vec![entry]));
        }
        rows.extend(self.finished);
        rows
    }

    fn method(&self, pivot: Pivot, may_lift: bool, modulus: Option<u64>) -> Next {
        let Pivot { row, column, growth } = pivot;
        let (height, width) = self.active.shape();
        let area = (height + self.moduli.min(width)).saturating_mul(width);
        let changed = (self.active.count(column) - 1).saturating_mul(self.active.length(row));
        let bits = self.active.listed(row).iter().map(|(_, x)| x.bits()).max().unwrap_or(0);
        let in_words = |q| suits_words((height, width), changed, q, !self.goal.is_diagonal());
        if may_lift && prefers_lifting(changed, bits) {
            Next::Lifting
        } else if hands_over(area, changed, growth, bits) || modulus.is_some_and(in_words) {
            Next::Dense
        } else {
            Next::Sparse
        }
    }

    /// Empties a column, starting with row i of column j. Returns it with its last row.
    fn step(&mut self, mut i: usize, mut j: usize) -> (usize, Vec<Entry>) {
        loop {
            let mut row;
            (i, row) = self.isolate(i, j);
            if !self.goal.is_diagonal() {
                return (j, row);
            }
            // The pivot is alone in its column, so column operations change its row only.
            let pivot = entry(&row, j).abs();
            row.retain_mut(|(k, x)| {
                if *k != j {
                    shorten(x, &pivot);
                }
                !x.is_zero()
            });
            let others = row.iter().filter(|(k, _)| *k != j);
            let Some(&(smallest, _)) = others.min_by(|a, b| a.1.cmp_abs(&b.1)) else {
                return (j, row);
            };
            self.restore(Some(i), row);
            j = smallest;
            i = self.chooser.best_in_column(&mut self.active, j).row;
        }
    }

    /// Row operations that leave one row in column j. It is taken out, and returned with its number.
    fn isolate(&mut self, mut i: usize, j: usize) -> (usize, Vec<Entry>) {
        let mut source = self.active.take(i);
        if self.ring == Ring::Rationals {
            make_primitive(&mut source);
        } else if !self.active.modulus(j).is_zero() {
            self.absorb_modulus(&mut source, j);
        }
        loop {
            let pivot = entry(&source, j);
            let members = self.active.members(j);
            for &k in &members {
                self.reduce(k, &source, j, pivot);
                self.row_changed(k);
            }
            self.row_changed(i);
            self.columns_changed(&source);
            if self.active.count(j) == 0 {
                return (i, source);
            }
            let next = self.chooser.best_in_column(&mut self.active, j).row;
            self.restore(Some(i), source);
            (i, source) = (next, self.active.take(next));
        }
    }

    /// A unimodular change of `source` and the row of column j's modulus, after which the first has
    /// their gcd in that column and the second has zero.
    fn absorb_modulus(&mut self, source: &mut Vec<Entry>, j: usize) {
        let (modulus, pivot) = (self.active.take_modulus(j), entry(source, j).clone());
        let (gcd, cofactor) = pivot.gcd_cofactor(&modulus);
        let times = |factor: &Int, at_pivot: &Int| {
            let scaled = |(k, x): &Entry| {
                let mut x = if *k == j { at_pivot.clone() } else { x * factor };
                shorten(&mut x, self.active.modulus(*k));
                (!x.is_zero()).then_some((*k, x))
            };
            source.iter().filter_map(scaled).collect::<Vec<_>>()
        };
        let other =
            (self.ring == Ring::Integers).then(|| times(&modulus.div_exact(&gcd), &Int::ZERO));
        if pivot.cmp_abs(&gcd).is_ne() {
            *source = times(&cofactor, &gcd);
        }
        if let Some(other) = other {
            self.moduli -= 1;
            self.restore(None, other);
        }
    }

    /// Makes the entry of row k in column j as small as a multiple of `source` can.
    fn reduce(&mut self, k: usize, source: &[Entry], j: usize, pivot: &Int) {
        let target = self.active.get(k, j);
        if pivot.bits() == 1 {
            return self.active.subtract(k, &(target * pivot), source);
        }
        if self.ring != Ring::Rationals {
            let quotient = (target - &target.clone().balanced(&pivot.abs())).div_exact(pivot);
            if !quotient.is_zero() {
                self.active.subtract(k, &quotient, source);
            }
            return;
        }
        if self.active.cancel(k, j, source, pivot).is_one() {
            return;
        }
        self.active.rescale(k, |row| {
            if row.iter().any(|(_, x)| x.bits() > HARMLESS_BITS) {
                make_primitive(row);
            }
        });
    }

    /// Puts a row in, under its old number if it has one.
    fn restore(&mut self, number: Option<usize>, row: Vec<Entry>) {
        let columns: Vec<_> = row.iter().map(|(j, _)| (*j, Int::ZERO)).collect();
        let i = match number {
            Some(i) => {
                self.active.put(i, row);
                i
            }
            None => self.active.push(row),
        };
        self.row_changed(i);
        self.columns_changed(&columns);
    }

    fn row_changed(&mut self, i: usize) {
        if self.active.lead(i).is_some_and(|j| j >= self.chooser.open.len()) {
            self.finished.push(self.active.retire(i));
        }
        self.chooser.row_changed(&self.active, i);
    }

    fn columns_changed(&mut self, row: &[Entry]) {
        let count = self.chooser.open.len();
        for &(j, _) in row.iter().take_while(|(j, _)| *j < count) {
            self.active.tidy(j);
            self.chooser.column_changed(&self.active, j);
        }
    }
}

/// Which of the first `count` columns to eliminate now, if pivot rows are not kept. Congruences wait
/// until the equations are gone, and can then be taken apart. A modulus goes before its divisors,
/// so that what is left of a pivot row vanishes on them.
fn first_stage(active: &Active, count: usize) -> Vec<bool> {
    let moduli = || (0..count).filter(|&j| active.count(j) > 0).map(|j| active.modulus(j));
    let first = moduli().find(|modulus| modulus.is_zero()).or_else(|| {
        moduli().max().filter(|top| moduli().all(|modulus| top.div_mod_floor(modulus).1.is_zero()))
    });
    (0..count).map(|j| first.is_none_or(|first| active.modulus(j) == first)).collect()
}

/// The entry that `row` is known to have in column j.
pub(super) fn entry(row: &[Entry], j: usize) -> &Int {
    &row[row.partition_point(|entry| entry.0 < j)].1
}

/// Divides a row by the gcd of its entries.
pub(super) fn make_primitive(row: &mut [Entry]) {
    let common = content(Int::ZERO, row.iter().map(|(_, x)| x));
    if !common.is_one() {
        row.iter_mut().for_each(|(_, x)| *x = x.div_exact(&common));
    }
}
