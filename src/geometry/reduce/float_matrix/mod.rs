//! Matrices of doubles.
//!
//! Every sum is taken in a fixed order, and no product is fused with it. So a result is the same
//! for any number of threads and any vector instructions, which no tuned BLAS promises.
//!
//! `black_box` keeps a group of lanes in one register. Without it the compiler vectorizes across
//! the groups, by gathers, which is several times slower.

#[cfg(test)]
mod tests;
mod triangle;

use std::hint::black_box;
use std::ops::{Index, IndexMut, Range};

use rayon::prelude::*;

use crate::matrix::vectorized;
use crate::progress::{checkpoint, in_pool};

/// Rows are padded with zeros to a multiple of this many entries.
pub(super) const LANES: usize = 16;
/// A product keeps this many rows of [`LANES`] sums in registers.
const TILE: usize = 4;
/// Fewer multiplications than this are not shared among threads.
const WORTH_THREADS: usize = 1 << 17;
/// Waking the pool from outside takes this many more.
const WORTH_WAKING: usize = 1 << 22;

pub(super) struct FloatMatrix {
    height: usize,
    width: usize,
    stride: usize,
    /// Where the first row starts, which is on a cache line.
    start: usize,
    data: Vec<f64>,
}

impl FloatMatrix {
    pub fn zero(height: usize, width: usize) -> FloatMatrix {
        let lanes = width.div_ceil(LANES).max(1);
        // With a round stride, a column would fall into few sets of the cache.
        let stride = LANES * (lanes + usize::from(lanes.is_multiple_of(8)));
        let data = vec![0.0; height * stride + 7];
        FloatMatrix { height, width, stride, start: data.as_ptr().align_offset(64).min(7), data }
    }

    pub fn identity(n: usize) -> FloatMatrix {
        let mut identity = FloatMatrix::zero(n, n);
        (0..n).for_each(|i| identity[i][i] = 1.0);
        identity
    }

    pub fn height(&self) -> usize {
        self.height
    }

    pub fn rows(&self) -> impl Iterator<Item = &[f64]> {
        (0..self.height).map(|i| &self[i][..self.width])
    }

    /// The rows from `first` on.
    #[inline(always)]
    pub fn rows_from(&mut self, first: usize) -> impl Iterator<Item = &mut [f64]> {
        let stride = self.stride;
        let mut rest = self.entries(first..self.height);
        std::iter::from_fn(move || rest.split_off_mut(..stride))
    }

    #[inline(always)]
    fn entries(&mut self, rows: Range<usize>) -> &mut [f64] {
        &mut self.data[self.start + rows.start * self.stride..self.start + rows.end * self.stride]
    }

    /// Row j and the later row k.
    #[inline(always)]
    pub fn pair(&mut self, j: usize, k: usize) -> (&mut [f64], &mut [f64]) {
        let stride = self.stride;
        let (before, last) = self.entries(j..k + 1).split_at_mut((k - j) * stride);
        (&mut before[..stride], last)
    }

    pub fn block(&self, rows: Range<usize>, columns: Range<usize>) -> FloatMatrix {
        let mut block = FloatMatrix::zero(rows.len(), columns.len());
        for (target, i) in block.rows_from(0).zip(rows) {
            target[..columns.len()].copy_from_slice(&self[i][columns.clone()]);
        }
        block
    }

    /// Copies `block` to where its first entry is in this row and column.
    pub fn set_block(&mut self, row: usize, column: usize, block: &FloatMatrix) {
        for (target, source) in self.rows_from(row).zip(block.rows()) {
            target[column..][..source.len()].copy_from_slice(source);
        }
    }

    pub fn transpose(&self) -> FloatMatrix {
        let mut transpose = FloatMatrix::zero(self.width, self.height);
        for (j, target) in transpose.rows_from(0).enumerate() {
            target.iter_mut().zip(self.rows()).for_each(|(entry, row)| *entry = row[j]);
        }
        transpose
    }

    /// Replaces each entry by `change` of it and the same entry of `other`. Two zeros give zero.
    pub fn update(&mut self, other: &FloatMatrix, change: impl Fn(f64, f64) -> f64) {
        let others = &other.data[other.start..];
        vectorized(
            #[inline(always)]
            || {
                for (entry, &other) in self.entries(0..self.height).iter_mut().zip(others) {
                    *entry = change(*entry, other);
                }
            },
        );
    }

    /// The largest sum of the magnitudes in a row. It is not finite if an entry is not.
    pub fn reach(&self) -> f64 {
        vectorized(
            #[inline(always)]
            || {
                let mut reach = 0.0;
                for i in 0..self.height {
                    let sum = sum(&self[i], &self[i], |x, _| x.abs());
                    reach = if sum.is_nan() { f64::INFINITY } else { sum.max(reach) };
                }
                reach
            },
        )
    }

    /// The product. Zeros outside a band or a triangle cost next to nothing.
    pub fn mul(&self, other: &FloatMatrix) -> FloatMatrix {
        debug_assert_eq!(self.width, other.height);
        let mut product = FloatMatrix::zero(self.height, other.width);
        let panels = vectorized(
            #[inline(always)]
            || {
                let mut panels = Vec::new();
                for j in (0..other.width).step_by(LANES) {
                    panels.push(support(
                        other.height,
                        #[inline(always)]
                        |k| is_used(&other[k][j..][..LANES]),
                    ));
                }
                panels
            },
        );
        let stride = product.stride;
        let work = self.width * other.width;
        product.share(0, 6 * TILE, work, |first, target| {
            vectorized(
                #[inline(always)]
                || self.multiply_rows(first, other, &panels, target, stride),
            );
        });
        product
    }

    /// Fills `target` with the rows of the product from `first` on. Each of the `panels` is the
    /// range of rows in which some [`LANES`] columns of `other` are not zero.
    #[inline(always)]
    fn multiply_rows(
        &self,
        first: usize,
        other: &FloatMatrix,
        panels: &[Range<usize>],
        target: &mut [f64],
        stride: usize,
    ) {
        let mut tiles = Vec::new();
        for top in (first..first + target.len() / stride).step_by(TILE) {
            let rows: [_; TILE] = std::array::from_fn(|r| &self[(top + r).min(self.height - 1)]);
            let span = support(
                self.stride / 8,
                #[inline(always)]
                |k| {
                    let [a, b, c, d] = rows;
                    is_used(&a[8 * k..][..8])
                        | is_used(&b[8 * k..][..8])
                        | is_used(&c[8 * k..][..8])
                        | is_used(&d[8 * k..][..8])
                },
            );
            tiles.push((rows, 8 * span.start..8 * span.end));
        }
        for (p, panel) in panels.iter().enumerate() {
            for ((rows, span), target) in tiles.iter().zip(target.chunks_mut(TILE * stride)) {
                let terms = span.start.max(panel.start)..span.end.min(panel.end);
                if terms.is_empty() {
                    continue;
                }
                let [a, b, c, d] = rows.map(|row| &row[terms.clone()]);
                let mut at = other.start + terms.start * other.stride + LANES * p;
                let mut sums = [[0.0; LANES]; TILE];
                for (((&a, &b), &c), &d) in a.iter().zip(b).zip(c).zip(d) {
                    let source: &[f64; LANES] = &other.data[at..at + LANES].as_chunks().0[0];
                    sums[0] = plus_multiple(sums[0], a, source);
                    sums[1] = plus_multiple(sums[1], b, source);
                    sums[2] = plus_multiple(sums[2], c, source);
                    sums[3] = plus_multiple(sums[3], d, source);
                    at += other.stride;
                }
                for (row, sums) in target.chunks_mut(stride).zip(sums) {
                    row[LANES * p..][..LANES].copy_from_slice(&sums);
                }
            }
        }
    }

    /// Calls `work` on the rows from `first` on, `count` at a time, with the number of the first.
    /// A row takes about `products` multiplications.
    fn share(
        &mut self,
        first: usize,
        count: usize,
        products: usize,
        work: impl Fn(usize, &mut [f64]) + Sync,
    ) {
        let (size, rows) = (count * self.stride, first..self.height);
        let work = |(i, rows): (usize, &mut [f64])| {
            checkpoint();
            work(first + i * count, rows);
        };
        let least = rayon::current_thread_index().map_or(WORTH_WAKING, |_| WORTH_THREADS);
        if rows.len() <= count || rows.len().saturating_mul(products) < least {
            self.entries(rows).chunks_mut(size).enumerate().for_each(work);
        } else {
            in_pool(|| self.entries(rows).par_chunks_mut(size).enumerate().for_each(work));
        }
    }
}

/// A row, with its padding.
impl Index<usize> for FloatMatrix {
    type Output = [f64];

    #[inline(always)]
    fn index(&self, i: usize) -> &[f64] {
        &self.data[self.start + i * self.stride..][..self.stride]
    }
}

impl IndexMut<usize> for FloatMatrix {
    #[inline(always)]
    fn index_mut(&mut self, i: usize) -> &mut [f64] {
        self.entries(i..i + 1)
    }
}

/// From the first k below `count` that `is_used` to the last.
#[inline(always)]
fn support(count: usize, is_used: impl Fn(usize) -> bool) -> Range<usize> {
    let mut span = 0..count;
    while !span.is_empty() && !is_used(span.start) {
        span.start += 1;
    }
    while !span.is_empty() && !is_used(span.end - 1) {
        span.end -= 1;
    }
    span
}

#[inline(always)]
fn is_used(entries: &[f64]) -> bool {
    entries.iter().fold(false, |is_used, &entry| is_used | (entry != 0.0))
}

#[inline(always)]
fn plus_multiple<const N: usize>(mut sums: [f64; N], multiple: f64, source: &[f64; N]) -> [f64; N] {
    for lane in 0..N {
        sums[lane] += multiple * source[lane];
    }
    sums
}

/// `target -= multiple * source`, over as many whole groups of eight as both have.
#[inline(always)]
pub(super) fn subtract(target: &mut [f64], multiple: f64, source: &[f64]) {
    for (target, source) in target.as_chunks_mut::<8>().0.iter_mut().zip(source.as_chunks().0) {
        *target = plus_multiple(*target, -multiple, source);
        black_box(());
    }
}

/// Applies `change` to each column of two rows, over as many whole groups of eight as both have.
#[inline(always)]
pub(super) fn combine(
    upper: &mut [f64],
    lower: &mut [f64],
    change: impl Fn(f64, f64) -> (f64, f64),
) {
    for (upper, lower) in upper.as_chunks_mut::<8>().0.iter_mut().zip(lower.as_chunks_mut::<8>().0)
    {
        let (mut x, mut y) = (*upper, *lower);
        for lane in 0..8 {
            (x[lane], y[lane]) = change(x[lane], y[lane]);
        }
        (*upper, *lower) = (x, y);
        black_box(());
    }
}

/// The sum of `term` over two padded rows. The running sums fill vector registers.
#[inline(always)]
fn sum(a: &[f64], b: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
    let mut sums = [0.0; LANES];
    for (a, b) in a.as_chunks::<LANES>().0.iter().zip(b.as_chunks::<LANES>().0) {
        for lane in 0..LANES {
            sums[lane] += term(a[lane], b[lane]);
        }
    }
    let mut sums = black_box(sums);
    for half in [8, 4, 2, 1] {
        for lane in 0..half {
            sums[lane] += sums[lane + half];
        }
    }
    sums[0]
}
