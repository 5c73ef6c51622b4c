//! Dot products in machine words, as hashes that are linear.

use crate::matrix::{Int, vectorized};
use crate::progress::checkpoint;

/// Long dot products are taken modulo this. Nothing that people write is likely to be a multiple of it.
const MODULUS: i64 = 2_038_074_743;

/// The ring of the hashes. In either, the residue of −x is minus that of x.
#[derive(Clone, Copy)]
pub(super) enum Residues {
    /// Modulo 2³², which is fast, and serves short numbers.
    Wrapping,
    Odd,
}

impl Residues {
    /// For dot products up to `largest`.
    pub fn for_products(largest: &Int) -> Residues {
        if largest.bits() <= 20 { Residues::Wrapping } else { Residues::Odd }
    }

    pub fn of(self, number: &Int) -> i32 {
        match self {
            Residues::Wrapping => low(number),
            Residues::Odd => balanced(low(&number.div_mod_floor(&MODULUS.into()).1).into()),
        }
    }

    /// `sum` + `a`·`b`.
    pub fn add_product(self, sum: i32, a: i32, b: i32) -> i32 {
        match self {
            Residues::Wrapping => sum.wrapping_add(a.wrapping_mul(b)),
            Residues::Odd => balanced(i128::from(sum) + i128::from(a) * i128::from(b)),
        }
    }

    /// The dot products of `vector` with the rows that lie one after another in `rows`.
    pub fn products(self, rows: &[i32], vector: &[i32]) -> Vec<i32> {
        let Residues::Odd = self else { return wrapping_products(rows, vector) };
        checkpoint();
        let dot = |row: &[i32]| {
            row.iter().zip(vector).map(|(&a, &b)| i128::from(i64::from(a) * i64::from(b))).sum()
        };
        rows.chunks_exact(vector.len()).map(dot).map(balanced).collect()
    }
}

fn balanced(number: i128) -> i32 {
    let rest = match i64::try_from(number) {
        Ok(short) => short.rem_euclid(MODULUS),
        Err(_) => number.rem_euclid(MODULUS.into()) as i64,
    };
    (if rest > MODULUS / 2 { rest - MODULUS } else { rest }) as i32
}

/// The dot products of `vector` with the rows that lie one after another in `rows`, modulo 2³².
pub(super) fn wrapping_products(rows: &[i32], vector: &[i32]) -> Vec<i32> {
    const LANES: usize = 8;
    checkpoint();
    let mut products = vec![0; rows.len() / vector.len()];
    // With zeros up to a whole number of lanes, a row may be read into the next one.
    let mut padded = vector.to_vec();
    padded.resize(vector.len().next_multiple_of(LANES), 0);
    vectorized(
        #[inline(always)]
        || {
            for (i, product) in products.iter_mut().enumerate() {
                let row = &rows[i * vector.len()..];
                let Some(row) = row.get(..padded.len()) else {
                    *product = wrapping_dot(row, vector);
                    continue;
                };
                let mut sums = [0i32; LANES];
                for (a, b) in row.as_chunks::<LANES>().0.iter().zip(padded.as_chunks::<LANES>().0) {
                    sums = std::array::from_fn(|j| sums[j].wrapping_add(a[j].wrapping_mul(b[j])));
                }
                *product = sums.into_iter().fold(0, i32::wrapping_add);
            }
        },
    );
    products
}

#[inline(always)]
pub(super) fn wrapping_dot(a: &[i32], b: &[i32]) -> i32 {
    a.iter().zip(b).fold(0, |sum, (a, b)| sum.wrapping_add(a.wrapping_mul(*b)))
}

/// `number` modulo 2³².
pub(super) fn low(number: &Int) -> i32 {
    match number {
        Int::Small(word) => *word as i32,
        _ => low(&number.div_mod_floor(&(1i64 << 32).into()).1),
    }
}

/// A permutation of the words that spreads every bit over all the others.
#[inline(always)]
pub(super) fn mix(word: u32) -> u32 {
    let word = (word ^ word >> 16).wrapping_add(1).wrapping_mul(0x9E37_79B1);
    let word = (word ^ word >> 15).wrapping_mul(0x6A09_E667);
    word ^ word >> 16
}
