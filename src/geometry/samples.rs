//! Instances and slow, plain oracles for this folder's tests.

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::linkage::{IndexSet, Rows};
use crate::matrix::{Int, IntMatrix, Matrix, SparseMatrix};
use crate::testing::int_matrix;

pub type Vector = Vec<BigRational>;

pub fn fraction(numerator: i64, denominator: i64) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

pub fn power_of_two(exponent: usize) -> Int {
    (BigInt::one() << exponent).into()
}

/// The rows of `matrix` on a new set.
pub fn on_new_set(matrix: impl Into<SparseMatrix>) -> Rows {
    let matrix = matrix.into();
    Rows::from_sparse(vec![IndexSet::new("S", matrix.width())], matrix)
}

pub fn subsets(n: usize) -> Vec<Vec<usize>> {
    (0..1u32 << n).map(|mask| (0..n).filter(|i| mask >> i & 1 == 1).collect()).collect()
}

/// Edges among some vertices, with loops, parallel edges and several components.
pub fn graph(
    vertices: usize,
    edges: RangeInclusive<usize>,
) -> impl Strategy<Value = Vec<(usize, usize)>> {
    vec((0..vertices, 0..vertices), edges)
}

/// Small rational generators of any rank, often dependent, and with many ties.
pub fn small_rows(most: usize) -> impl Strategy<Value = Rows> {
    let matrix = (1..=most).prop_flat_map(|width| int_matrix(width + 1, width));
    (matrix, 1i64..=3).prop_map(|(rows, d)| on_new_set(Matrix::new(rows, d.into())))
}

/// Generators that are hard on floating point: rows and columns are scaled by up to `bits` bits,
/// and then the rows are mixed so that the short vectors come from cancellation.
pub fn scaled_rows(most: usize, bits: usize) -> impl Strategy<Value = IntMatrix> {
    let exponents = move || vec(prop_oneof![Just(0), 0..=bits], most + 2);
    let matrix = (1..=most).prop_flat_map(|width| int_matrix(width + 2, width));
    let mixing = vec((0..64usize, 0..64usize, any::<i64>(), 0..64), 0..2 * most);
    (matrix, exponents(), exponents(), mixing).prop_map(|(matrix, rows, columns, mixing)| {
        let entry = |i: usize, j: usize| &matrix.rows()[i][j] * &power_of_two(rows[i] + columns[j]);
        let scaled = IntMatrix::from_fn(matrix.height(), matrix.width(), entry);
        mixed(scaled, mixing.into_iter().map(|(i, j, factor, cut)| (i, j, factor >> cut)))
    })
}

/// After subtracting, for each (i, j, factor), that multiple of row j from another row i.
pub fn mixed(matrix: IntMatrix, steps: impl Iterator<Item = (usize, usize, i64)>) -> IntMatrix {
    let (width, mut rows) = (matrix.width(), matrix.into_rows());
    let n = rows.len().max(1);
    for (i, j, factor) in steps.filter(|(i, j, _)| i % n != j % n) {
        let source = rows[j % n].clone();
        crate::matrix::sub_multiple(&mut rows[i % n], &factor.into(), &source);
    }
    IntMatrix::new(width, rows)
}

/// Fixed numbers that look random.
pub fn noise(seed: usize) -> u64 {
    let mixed = (seed as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 16
}

/// Another generating set of the same lattice.
pub fn scrambled(matrix: IntMatrix) -> IntMatrix {
    let step = |k| (noise(2 * k) as usize, noise(2 * k + 1) as usize, 1 - 2 * (k as i64 % 2));
    let steps = (0..8 * matrix.height()).map(step);
    mixed(matrix, steps)
}

/// The rows (aᵢ | eᵢ), with each aᵢ of 48 times `words` bits.
pub fn knapsack(n: usize, words: usize, seed: usize) -> IntMatrix {
    let word = |i: usize, k: usize| Int::from(noise((seed * n + i) * words + k) as i64);
    let weight = |i| (0..words).fold(Int::ZERO, |a, k| &(&a * &power_of_two(48)) + &word(i, k));
    IntMatrix::from_fn(
        n,
        n + 1,
        |i, j| if j == 0 { weight(i) } else { i64::from(j == i + 1).into() },
    )
}

pub fn dot(a: &Vector, b: &Vector) -> BigRational {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// `a` − `factor`·`b`.
pub fn minus(a: &Vector, factor: &BigRational, b: &Vector) -> Vector {
    a.iter().zip(b).map(|(x, y)| x - factor * y).collect()
}

/// The textbook's Gram–Schmidt vectors.
pub fn orthogonalized(rows: &[Vector]) -> Vec<Vector> {
    let mut stars: Vec<Vector> = Vec::new();
    for row in rows {
        let nonzero = stars.iter().filter(|star| !dot(star, star).is_zero());
        let star = nonzero
            .fold(row.clone(), |v, star| minus(&v, &(dot(row, star) / dot(star, star)), star));
        stars.push(star);
    }
    stars
}

/// The textbook's definition of an LLL-reduced basis.
pub fn is_reduced(rows: &[Vector], delta: &BigRational) -> bool {
    let stars = orthogonalized(rows);
    let norms: Vec<_> = stars.iter().map(|star| dot(star, star)).collect();
    let mu = |i: usize, j: usize| dot(&rows[i], &stars[j]) / &norms[j];
    norms.iter().all(Signed::is_positive)
        && (1..rows.len()).all(|i| {
            (0..i).all(|j| mu(i, j).abs() <= fraction(1, 2))
                && norms[i] >= (delta - mu(i, i - 1).pow(2)) * &norms[i - 1]
        })
}

/// Every vector of `point` plus the lattice of the independent `rows` with squared length at most
/// `limit`, by Fincke and Pohst's search in rationals.
pub fn all_within(rows: &[Vector], point: &Vector, limit: &BigRational) -> Vec<Vector> {
    let stars = orthogonalized(rows);
    let outside = orthogonalized(&[rows, std::slice::from_ref(point)].concat()).pop().unwrap();
    let mut found = vec![(point.clone(), dot(&outside, &outside))];
    for (row, star) in rows.iter().zip(&stars).rev() {
        let norm = dot(star, star);
        let mut next = Vec::new();
        for (vector, used) in found {
            let centre = dot(&vector, star) / &norm;
            let reach = ((limit - &used) / &norm).to_f64().unwrap().max(0.0).sqrt() as i64 + 2;
            for x in (-reach..=reach).map(|step| centre.round() + fraction(step, 1)) {
                let used = &used + (&centre - &x).pow(2) * &norm;
                if used <= *limit {
                    next.push((minus(&vector, &x, row), used));
                }
            }
        }
        found = next;
    }
    found.into_iter().map(|(vector, _)| vector).collect()
}

/// The lexicographically greatest of the shortest.
pub fn best(vectors: impl IntoIterator<Item = Vector>) -> Option<Vector> {
    vectors.into_iter().max_by_key(|vector| (-dot(vector, vector), vector.clone()))
}
