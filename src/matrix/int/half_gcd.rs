//! Euclid's algorithm by halves, which takes a long gcd in a few long products.
//!
//! The first k bits that it removes depend on little more than the leading 2k. Each step is a
//! unimodular matrix, so cutting the numbers short can cost time but cannot change the gcd.

use super::Int;

/// From this many bits in both numbers, halving beats Lehmer's batches.
pub const LEAST_BITS: u64 = 120_000;
/// Fewer bits than this are removed by those batches.
const LEAF_BITS: u64 = 4_000;

/// Two nonnegative numbers, the larger first. Each is followed by its coefficients in the two
/// numbers that the work began with.
pub(super) type Pair = [[Int; 3]; 2];

/// Two numbers with the gcd of `a` and `b`, one of which has fewer than [`LEAST_BITS`] bits.
pub fn shorten(a: &Int, b: &Int) -> [Int; 2] {
    let (mut a, mut b) = (a.abs(), b.abs());
    while a.bits().min(b.bits()) >= LEAST_BITS {
        a.reduce(&b);
        let [[larger, ..], [smaller, ..]] = remove(&b, &a, b.bits() / 3);
        (a, b) = (larger, smaller);
    }
    [a, b]
}

/// For `a` ≥ `b` ≥ 0, the first pair of remainders whose second is about `bits` shorter than `a`.
fn remove(a: &Int, b: &Int, bits: u64) -> Pair {
    let floor = a.bits().saturating_sub(bits);
    let start = [[a.clone(), Int::ONE, Int::ZERO], [b.clone(), Int::ZERO, Int::ONE]];
    if b.bits() <= floor {
        return start;
    }
    if floor > bits + 128 {
        let cut = (floor - bits - 64) as i64;
        return compose(&remove(&a.shifted(-cut), &b.shifted(-cut), bits), &start);
    }
    if bits < LEAF_BITS {
        return a.remainders_down_to(b, floor);
    }
    let [mut first, second] = remove(a, b, bits / 2);
    if second[0].bits() <= floor {
        return [first, second];
    }
    let quotient = first[0].div_floor(&second[0]);
    first.iter_mut().zip(&second).for_each(|(x, y)| x.sub_mul(&quotient, y));
    compose(&remove(&second[0], &first[0], second[0].bits() - floor), &[second, first])
}

/// The pair that the coefficients of `steps` make of `pair`.
fn compose(steps: &Pair, pair: &Pair) -> Pair {
    let mut result = steps.each_ref().map(|[_, s, t]| {
        let row: [Int; 3] = std::array::from_fn(|j| &(s * &pair[0][j]) + &(t * &pair[1][j]));
        if row[0].is_negative() { row.map(|entry| -&entry) } else { row }
    });
    result.sort_by(|x, y| y[0].cmp(&x[0]));
    result
}
