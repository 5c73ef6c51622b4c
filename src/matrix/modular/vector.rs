//! The inner loops, shaped for the compiler to vectorize under [`vectorized`].
//!
//! [`vectorized`]: crate::matrix::vectorized

use super::prime::{BITS, Prime};

/// Rows are padded with zeros to a multiple of this many entries, so that loops have no tail.
pub const LANES: usize = 8;

/// A word holds one residue plus this many products of two.
pub const PRODUCTS: usize = (1 << (64 - 2 * BITS)) - 1;

pub fn padded(width: usize) -> usize {
    width.next_multiple_of(LANES)
}

/// A row of residues whose reduction is put off for as long as words allow.
pub struct Accumulator {
    pub sums: Vec<u64>,
    prime: Prime,
    products: usize,
}

impl Accumulator {
    pub fn new(prime: Prime, width: usize) -> Accumulator {
        Accumulator { sums: vec![0; padded(width)], prime, products: 0 }
    }

    /// Starts again from `residues`, which fill the width.
    #[inline(always)]
    pub fn load(&mut self, residues: impl Iterator<Item = u32>) {
        self.sums.iter_mut().zip(residues).for_each(|(sum, residue)| *sum = residue.into());
        self.products = 0;
    }

    /// Adds `factor` times the padded `row`, which is zero before `start`.
    #[inline(always)]
    pub fn add(&mut self, factor: u32, row: &[u32], start: usize) {
        if self.products == PRODUCTS {
            self.sums.iter_mut().for_each(|sum| *sum = self.prime.reduce(*sum).into());
            self.products = 0;
        }
        self.products += 1;
        let start = start - start % LANES;
        add_multiple(&mut self.sums[start..], factor, &row[start..]);
    }

    /// Writes `factor` times the row, reduced, into `row`.
    #[inline(always)]
    pub fn store(&self, factor: u32, row: &mut [u32]) {
        for (residue, &sum) in row.iter_mut().zip(&self.sums) {
            *residue = self.prime.reduce(sum);
        }
        if factor != 1 {
            row.iter_mut().for_each(|residue| *residue = self.prime.mul(*residue, factor));
        }
    }
}

/// `sums += factor · row`, for padded slices and sums that do not overflow.
#[inline(always)]
pub fn add_multiple(sums: &mut [u64], factor: u32, row: &[u32]) {
    for (sum, &entry) in sums.iter_mut().zip(row) {
        *sum += u64::from(factor) * u64::from(entry);
    }
}

/// The dot product of vectors whose entries are below 2²⁸ in absolute value.
#[inline(always)]
pub fn dot(a: &[i32], b: &[i32]) -> i128 {
    const RUN: usize = 1 << (63 - 2 * BITS);
    let mut total = 0;
    for (a, b) in a.chunks(RUN).zip(b.chunks(RUN)) {
        let mut sum = 0;
        for (&x, &y) in a.iter().zip(b) {
            sum += i64::from(x) * i64::from(y);
        }
        total += i128::from(sum);
    }
    total
}

/// The dot product of vectors of residues.
#[inline(always)]
pub fn dot_modulo(prime: Prime, a: &[u32], b: &[u32]) -> u32 {
    // Whole unrolled iterations of the widest vectors.
    const RUN: usize = PRODUCTS / 32 * 32;
    let mut total = 0;
    for (a, b) in a.chunks(RUN).zip(b.chunks(RUN)) {
        let mut sum = u64::from(total);
        for (&x, &y) in a.iter().zip(b) {
            sum += u64::from(x) * u64::from(y);
        }
        total = prime.reduce(sum);
    }
    total
}
