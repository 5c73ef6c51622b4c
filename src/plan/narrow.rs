//! The planner's narrowest order, laid out as a line.
//!
//! Sparse rows are a diagram: each column is a node, each row is one, and each entry an edge. The
//! planner's order is a tree, whose leaves give a line. A line through a tree can be wider than the
//! tree, so sweeps then straighten it. Each takes the narrowest next step, and breaks ties by the
//! sweep before it, backwards: where that one ended on a straight front, this one starts on it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::greedy::{self, Goal};
use super::network::Network;
use super::{Diagram, Node};
use crate::linkage::IndexSet;
use crate::progress::checkpoint;

/// A longer row crosses nearly every cut, and says nothing of the order.
const LONGEST: usize = 64;
/// The places in a line from which sweeps start, and the sweeps from each.
const STARTS: usize = 16;
const SWEEPS: usize = 5;

/// An order of `count` columns in which few of the `rows` cross any cut. A row is a list of columns.
pub(crate) fn narrow_order(count: usize, mut rows: Vec<Vec<usize>>) -> Vec<usize> {
    for row in &mut rows {
        row.sort_unstable();
        row.dedup();
    }
    rows.retain(|row| (2..=LONGEST).contains(&row.len()));
    let mut columns = vec![Vec::new(); count];
    for (i, row) in rows.iter().enumerate() {
        row.iter().for_each(|&j| columns[j].push(i));
    }
    let pattern = Pattern { rows, columns };
    let planned = pattern.planned();
    let mut best = (pattern.cost(&planned), planned.clone());
    for start in (0..count).step_by(count.div_ceil(STARTS).max(1)) {
        let mut order = planned.clone();
        order.rotate_left(start);
        for _ in 0..SWEEPS {
            order = pattern.sweep(&order);
            let cost = pattern.cost(&order);
            if cost < best.0 {
                best = (cost, order.clone());
            }
            order.reverse();
        }
    }
    best.1
}

struct Pattern {
    rows: Vec<Vec<usize>>,
    /// The rows that meet each column.
    columns: Vec<Vec<usize>>,
}

impl Pattern {
    /// The columns as the leaves of the planner's tree, with the larger branch first.
    fn planned(&self) -> Vec<usize> {
        let (count, nodes) = (self.columns.len(), self.columns.len() + self.rows.len());
        let mut all = vec![Node { sets: Vec::new(), value: None }; nodes];
        for (i, row) in self.rows.iter().enumerate() {
            for &j in row {
                let edge = IndexSet::new("", 1);
                all[j].sets.push(edge.clone());
                all[count + i].sets.push(edge);
            }
        }
        let diagram = Diagram::new(all, &Default::default());
        let merges = greedy::schedule(&mut Network::new(&diagram), Goal::Narrowest);
        let mut sizes = vec![1; nodes];
        for merge in &merges {
            sizes.push(merge.operands.iter().map(|&operand| sizes[operand]).sum::<usize>());
        }
        let (mut order, mut pending) = (Vec::new(), Vec::from_iter(sizes.len().checked_sub(1)));
        while let Some(operand) = pending.pop() {
            match operand.checked_sub(nodes) {
                Some(step) => {
                    let mut operands = merges[step].operands;
                    operands.sort_by_key(|&operand| sizes[operand]);
                    pending.extend(operands);
                }
                None => order.extend((operand < count).then_some(operand)),
            }
        }
        order
    }

    /// How many more rows cross the cut after column j than before it, with so many columns of each
    /// row `taken`.
    fn growth(&self, j: usize, taken: &[usize]) -> i64 {
        let change =
            |&i: &usize| i64::from(taken[i] == 0) - i64::from(taken[i] + 1 == self.rows[i].len());
        self.columns[j].iter().map(change).sum()
    }

    /// The sum, over the cuts, of 2 to the number of rows that cross, up to 900.
    fn cost(&self, order: &[usize]) -> f64 {
        let (mut taken, mut crossing, mut cost) = (vec![0; self.rows.len()], 0, 0.0);
        for &j in order {
            crossing += self.growth(j, &taken);
            self.columns[j].iter().for_each(|&i| taken[i] += 1);
            cost += f64::from_bits((1023 + crossing.min(900) as u64) << 52);
        }
        cost
    }

    fn sweep(&self, ties: &[usize]) -> Vec<usize> {
        checkpoint();
        let mut ranks = vec![0; ties.len()];
        ties.iter().enumerate().for_each(|(rank, &j)| ranks[j] = rank);
        let (mut taken, mut is_placed) = (vec![0; self.rows.len()], vec![false; ties.len()]);
        // A column's growth only falls, so its newest entry comes up first.
        let mut front = BinaryHeap::new();
        let (mut order, mut starts) = (Vec::new(), ties.iter().copied());
        while let Some(j) =
            front.pop().map(|Reverse((_, rank))| ties[rank]).or_else(|| starts.next())
        {
            if std::mem::replace(&mut is_placed[j], true) {
                continue;
            }
            order.push(j);
            self.columns[j].iter().for_each(|&i| taken[i] += 1);
            let has_changed = |&&i: &&usize| taken[i] == 1 || taken[i] + 1 == self.rows[i].len();
            let near = self.columns[j].iter().filter(has_changed).flat_map(|&i| &self.rows[i]);
            let near = near.filter(|&&k| !is_placed[k]);
            front.extend(near.map(|&k| Reverse((self.growth(k, &taken), ranks[k]))));
        }
        order
    }
}
