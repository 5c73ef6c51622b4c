//! The one elimination behind kernels, echelon forms, ranks and Smith invariants.
//!
//! A matrix is cut into connected blocks. Each goes to a dense kernel, or is eliminated sparsely
//! for a while and then cut again.

use std::iter::repeat_n;

use super::active::shorten;
use super::block::Block;
use super::goal::{Goal, Ring};
use super::steps::{Next, advance, entry, make_primitive};
use super::{Builder, Entry, Row, SparseMatrix, coprime, lifting};
use crate::matrix::cutoffs::suits_dense;
use crate::matrix::dense::integer::content;
use crate::matrix::modular::rank_modulus;
use crate::matrix::{Int, ResidueRing, cells};
use crate::progress::{checkpoint, report, require_cells};

pub(super) struct Eliminated {
    /// Each is positive on its pivot, and zero on the pivots of those before it.
    pub pivot_rows: SparseMatrix,
    pub pivots: Vec<usize>,
    /// Generators of the combinations that are zero on the eliminated columns.
    pub rest: SparseMatrix,
    pub rank: usize,
    /// The torsion of the cokernel is the sum of cyclic groups of these orders.
    pub orders: Vec<Int>,
}

/// Eliminates the first `count` columns of `matrix`.
pub(super) fn eliminate(matrix: &SparseMatrix, count: usize, ring: Ring, goal: Goal) -> Eliminated {
    let width = matrix.width();
    let scales = if ring == Ring::Integers { column_scales(matrix) } else { Vec::new() };
    let integers = |row: Row| {
        let mut entries = row.entries.to_vec();
        if ring == Ring::Residues {
            let prime = rank_modulus();
            entries.iter_mut().for_each(|(_, x)| shorten(x, &prime));
            entries.retain(|(_, x)| !x.is_zero());
        } else if !scales.is_empty() {
            entries.iter_mut().for_each(|(j, x)| *x = scaled(x, &scales[*j], row.denominator));
        }
        entries
    };
    let rows = matrix.rows().map(integers).filter(|row| !row.is_empty()).collect();
    let mut pending = vec![Block::new(Vec::from_iter(0..width), count, rows, Int::ONE)];
    let mut found = Found {
        ring,
        goal,
        scales,
        total: count.min(matrix.height()),
        pivot_rows: Builder::new(width),
        rest: Builder::new(width),
        pivots: Vec::new(),
        rank: 0,
        orders: Vec::new(),
    };
    // Scaled rows have longer solutions, so only the rows as given are lifted.
    let mut is_given = (ring, goal) == (Ring::Rationals, Goal::Kernel);
    while let Some(block) = pending.pop() {
        for mut part in found.components(block) {
            let is_dense = suits_dense(part.rows.len(), part.width(), part.nonzeros());
            if goal.is_diagonal() && !is_dense {
                part.remove_content();
                found.transpose_congruences(&mut part);
            }
            if ring == Ring::Integers {
                part.seek_modulus();
            }
            if is_dense || part.suits_words(goal) {
                found.dense(part);
                continue;
            } else if (ring, goal) == (Ring::Integers, Goal::Kernel)
                && let Some(pieces) = coprime::split(&part)
            {
                pending.extend(pieces);
                continue;
            }
            let given = (is_given && lifting::suits(part.rows.len(), part.width(), part.count))
                .then(|| SparseMatrix::from_integers(part.width(), part.rows.iter().cloned()));
            let keep = |block: &Block, j, row| found.pivot(block, j, row);
            let mut next = advance(&mut part, ring, goal, given.is_some(), keep);
            if let Some(given) = given.filter(|_| next == Next::Lifting)
                && let Some(rest) = lifting::schur_complement(&given, part.count)
            {
                let rows = rest.rows().filter(|row| !row.is_zero());
                (part.rows, next) = (rows.map(|row| row.entries.to_vec()).collect(), Next::Dense);
            }
            if next == Next::Dense {
                found.components(part).into_iter().for_each(|core| found.dense(core));
            } else {
                pending.push(part);
            }
        }
        is_given = false;
    }
    let Found { pivot_rows, pivots, rest, rank, orders, .. } = found;
    Eliminated { pivot_rows: pivot_rows.finish(), pivots, rest: rest.finish(), rank, orders }
}

/// For each column, a multiple of the denominators in it; nothing if the entries are integers.
/// Row operations commute with scaling a column, and unrelated denominators stay apart this way.
pub(super) fn column_scales(matrix: &SparseMatrix) -> Vec<Int> {
    if matrix.is_integral() {
        return Vec::new();
    }
    let mut scales = vec![Int::ONE; matrix.width()];
    let (mut counts, mut stored) = (vec![0; matrix.width()], matrix.entries().len());
    matrix.entries().iter().for_each(|(j, _)| counts[*j] += 1);
    for row in matrix.rows().filter(|row| !row.denominator.is_one()) {
        // Neighbouring columns tend to have the same scale.
        let mut last = (Int::ONE, row.denominator.clone());
        for &(j, ref x) in row.entries {
            if let Int::Small(_) = row.denominator {
                // A unit stays a unit if its column has no fraction.
                last = (
                    scales[j].clone(),
                    scales[j].lcm(&row.denominator.div_exact(&x.gcd(row.denominator))),
                );
            } else if scales[j] != last.0 {
                checkpoint();
                last = (scales[j].clone(), scales[j].lcm(row.denominator));
            }
            stored += counts[j] * (cells(&last.1) - cells(&last.0));
            scales[j] = last.1.clone();
        }
        require_cells(stored);
    }
    scales
}

/// An entry over its row's denominator, times its column's scale.
pub(super) fn scaled(numerator: &Int, scale: &Int, denominator: &Int) -> Int {
    match denominator {
        Int::Small(_) => (numerator * scale).div_exact(denominator),
        _ => numerator * &scale.div_exact(denominator),
    }
}

/// An [`Eliminated`] in the making.
struct Found {
    ring: Ring,
    goal: Goal,
    scales: Vec<Int>,
    /// A bound on the rank, for the progress display.
    total: usize,
    pivot_rows: Builder,
    rest: Builder,
    pivots: Vec<usize>,
    rank: usize,
    orders: Vec<Int>,
}

impl Found {
    /// The parts of `block` that need work. Its other rows are dealt with.
    fn components(&mut self, mut block: Block) -> Vec<Block> {
        let parts = block.take_components();
        for mut row in std::mem::take(&mut block.rows) {
            let open = row.iter().take_while(|(j, _)| *j < block.count);
            let open = open.take(if self.goal == Goal::Ordered { 1 } else { usize::MAX });
            match open.min_by(|a, b| a.1.cmp_abs(&b.1)).map(|entry| entry.0) {
                Some(j) => {
                    if self.goal.is_diagonal() {
                        row = vec![(j, content(Int::ZERO, row.iter().map(|(_, x)| x)))];
                    }
                    self.pivot(&block, j, row);
                }
                None => self.leave(&block, row),
            }
        }
        parts
    }

    fn pivot(&mut self, block: &Block, j: usize, mut row: Vec<Entry>) {
        self.rank += 1;
        if self.rank.is_multiple_of(256) {
            report("eliminating", self.rank.min(self.total), self.total);
        }
        match self.goal {
            Goal::Kernel | Goal::Rank => {}
            Goal::Cyclic | Goal::Index => self.summands(block, [entry(&row, j).abs()]),
            Goal::Echelon | Goal::Ordered => {
                if self.ring == Ring::Rationals {
                    make_primitive(&mut row);
                }
                if entry(&row, j).is_negative() {
                    row.iter_mut().for_each(|(_, x)| *x = -&*x);
                }
                self.pivots.push(block.columns[j]);
                push(&mut self.pivot_rows, &self.scales, &block.columns, row);
            }
        }
    }

    fn summands(&mut self, block: &Block, orders: impl IntoIterator<Item = Int>) {
        let scaled = orders.into_iter().map(|order| &order * &block.scale);
        self.orders.extend(scaled.filter(|order| !order.is_one()));
    }

    /// Modulo one q on all columns, a matrix and its transpose have the same Smith invariants, and
    /// each further column adds a summand ℤ/q. The one with the shorter rows is the cheaper.
    fn transpose_congruences(&mut self, block: &mut Block) {
        let (moduli, width) = (block.moduli(), block.width());
        let rows = || block.rows.iter().filter(|row| row.len() > 1).cloned();
        let (q, height) = (&moduli[0], block.rows.iter().filter(|row| row.len() > 1).count());
        if q.bits() < 2 || height >= width || moduli.iter().any(|modulus| modulus != q) {
            return;
        }
        let columns = SparseMatrix::from_integers(width, rows()).transpose();
        let columns = columns.rows().filter(|row| !row.is_zero()).map(|row| row.entries.to_vec());
        block.rows = columns.chain((0..height).map(|j| vec![(j, q.clone())])).collect();
        block.columns.truncate(height);
        block.count = height;
        self.rank += width - height;
        self.summands(block, repeat_n(q.clone(), width - height));
    }

    fn leave(&mut self, block: &Block, mut row: Vec<Entry>) {
        if self.ring == Ring::Rationals {
            make_primitive(&mut row);
        } else if !block.scale.is_one() {
            row.iter_mut().for_each(|(_, x)| *x *= &block.scale);
        }
        push(&mut self.rest, &self.scales, &block.columns, row);
    }

    fn dense(&mut self, mut block: Block) {
        let ring = block.modulus.and_then(|modulus| ResidueRing::new(&(modulus as i64).into()));
        let (width, skip) =
            (block.width(), if self.goal == Goal::Kernel { block.count } else { 0 });
        let orders = match (self.goal, ring) {
            (Goal::Cyclic | Goal::Index, Some(ring)) => ring.smith(&block.rows, width),
            (_, Some(ring)) => return self.echelon(&block, ring.hermite(&block.rows, width, skip)),
            (Goal::Cyclic, None) => {
                block.take_dense().cyclic_summands(None).into_iter().map(|(d, _)| d).collect()
            }
            (Goal::Index, None) => match block.take_dense().index() {
                Some(index) => repeat_n(Int::ONE, width - 1).chain([index]).collect(),
                None => Vec::new(),
            },
            (Goal::Rank, None) => {
                let matrix = block.take_dense();
                let is_exact = self.ring != Ring::Residues;
                self.rank += if is_exact { matrix.rank() } else { matrix.residue_rank() };
                return;
            }
            (_, None) => {
                let form = match self.ring {
                    Ring::Rationals => block.take_dense().rref_after(skip),
                    _ => block.take_dense().hnf_after(skip),
                };
                let listed =
                    |row| (skip..).zip(row).filter(|(_, x): &Entry| !x.is_zero()).collect();
                return self.echelon(&block, form.into_rows().into_iter().map(listed));
            }
        };
        self.rank += orders.len();
        self.summands(&block, orders);
    }

    /// Takes the rows of an echelon form of `block`.
    fn echelon(&mut self, block: &Block, rows: impl Iterator<Item = Vec<Entry>>) {
        for row in rows {
            match row[0].0 {
                j if j < block.count => self.pivot(block, j, row),
                _ => self.leave(block, row),
            }
        }
    }
}

/// Adds a block's row to `rows`, in the columns and on the scales of the whole matrix.
fn push(rows: &mut Builder, scales: &[Int], columns: &[usize], row: Vec<Entry>) {
    let placed = row.into_iter().map(|(j, x)| (columns[j], x));
    if scales.is_empty() {
        rows.push(placed, Int::ONE);
    } else {
        rows.push_fractions(placed.map(|(j, x)| (j, x, scales[j].clone())));
    }
}
