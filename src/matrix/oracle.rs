//! Textbook algorithms on num-bigint's own types, and awkward inputs, to test the fast paths with.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::modular::primes;
use super::{DenseGenerators, Int, IntMatrix, Matrix, SparseMatrix};

fn to_big(matrix: &IntMatrix) -> Vec<Vec<BigInt>> {
    matrix.rows().iter().map(|row| row.iter().cloned().map(BigInt::from).collect()).collect()
}

fn rationals(matrix: &Matrix) -> Vec<Vec<BigRational>> {
    SparseMatrix::from(matrix.clone()).to_rationals()
}

pub fn product(a: &Matrix, b: &Matrix) -> Matrix {
    Matrix::new(a.numerators().mul(b.numerators()), a.denominator() * b.denominator())
}

/// Euclid's algorithm down each column in turn.
pub fn hnf(matrix: &IntMatrix) -> IntMatrix {
    let (mut rows, mut rank) = (to_big(matrix), 0);
    for j in 0..matrix.width() {
        let smallest = |rows: &[Vec<BigInt>]| {
            (rank..rows.len()).filter(|&i| !rows[i][j].is_zero()).min_by_key(|&i| rows[i][j].abs())
        };
        while let Some(found) = smallest(&rows) {
            rows.swap(rank, found);
            let sign = rows[rank][j].signum();
            let source: Vec<_> = rows[rank].iter().map(|entry| entry * &sign).collect();
            for row in &mut rows {
                let quotient = row[j].div_floor(&source[j]);
                row.iter_mut().zip(&source).for_each(|(x, y)| *x -= &quotient * y);
            }
            rows[rank] = source;
            if rows[rank + 1..].iter().all(|row| row[j].is_zero()) {
                break;
            }
        }
        rank += usize::from(smallest(&rows).is_some());
    }
    let row = |row: Vec<BigInt>| row.into_iter().map(Int::from).collect();
    IntMatrix::new(matrix.width(), rows.into_iter().take(rank).map(row).collect())
}

/// Gauss–Jordan elimination over ℚ. The pivots are 1.
pub fn rref(matrix: &IntMatrix) -> Matrix {
    let (mut rows, mut rank) = (SparseMatrix::from(matrix.clone()).to_rationals(), 0);
    for j in 0..matrix.width() {
        let Some(found) = (rank..rows.len()).find(|&i| !rows[i][j].is_zero()) else { continue };
        rows.swap(rank, found);
        let source: Vec<_> = rows[rank].iter().map(|entry| entry / &rows[rank][j]).collect();
        rows.iter_mut().for_each(|row| clear(row, &source, j));
        rows[rank] = source;
        rank += 1;
    }
    rows.truncate(rank);
    SparseMatrix::from_rationals(matrix.width(), rows).to_dense()
}

fn clear(row: &mut [BigRational], source: &[BigRational], j: usize) {
    let factor = row[j].clone();
    row.iter_mut().zip(source).for_each(|(x, y)| *x -= &factor * y);
}

pub fn abs_det(square: &IntMatrix) -> Int {
    let form = hnf(square);
    let diagonal = |i: usize| form.rows().get(i).map_or(Int::ZERO, |row| row[i].clone());
    (0..square.height()).fold(Int::ONE, |product, i| &product * &diagonal(i))
}

/// The two halves of the canonical form, the first with unit pivots.
pub fn canonical(generators: &DenseGenerators) -> (Matrix, Matrix) {
    let (space, mut lattice) = (rref(&generators.space), rationals(&generators.lattice));
    for (source, j) in rationals(&space).iter().zip(space.numerators().pivots()) {
        lattice.iter_mut().for_each(|row| clear(row, source, j));
    }
    (
        space,
        SparseMatrix::from_rationals(generators.space.width(), lattice)
            .to_dense()
            .with_numerators(hnf),
    )
}

/// Mostly small; else the very primes in use, or at the edge of a word, or of two.
fn entry() -> impl Strategy<Value = Int> {
    let [p, q, r] = [0, 1, 2].map(|i| primes().nth(i).map_or(0, |p| i128::from(p.value())));
    let word = i128::from(i64::MAX);
    let edges =
        vec![p, -p, q, r, p * q, p * p, p + 1, word, word + 1, -word - 1, -word - 2, i128::MAX];
    prop_oneof![
        3 => Just(0),
        10 => -6i128..=6,
        2 => select(edges),
        1 => any::<i64>().prop_map(i128::from),
    ]
    .prop_map(Int::from)
}

fn filled(
    height: usize,
    width: usize,
    entry: impl Strategy<Value = Int>,
) -> impl Strategy<Value = IntMatrix> {
    vec(vec(entry, width), height).prop_map(move |rows| IntMatrix::new(width, rows))
}

/// Either independent entries, or a product U · D · V that hides a rank and elementary divisors.
pub fn awkward_of_size(height: usize, width: usize) -> impl Strategy<Value = IntMatrix> {
    let small = || (-2i64..=2).prop_map(Int::from);
    let product = move |inner: usize| {
        let divisors = (vec(entry(), inner), entry(), vec(any::<bool>(), inner));
        (filled(height, inner, small()), divisors, filled(inner, width, small())).prop_map(
            |(left, (own, common, shares), right)| {
                left.map(|x, j| x * if shares[j] { &common } else { &own[j] }).mul(&right)
            },
        )
    };
    let most = height.max(width);
    prop_oneof![filled(height, width, entry()), (most / 2..=most + 2).prop_flat_map(product)]
}

pub fn awkward() -> impl Strategy<Value = IntMatrix> {
    (0usize..=7, 0usize..=7).prop_flat_map(|(height, width)| awkward_of_size(height, width))
}

pub fn awkward_square() -> impl Strategy<Value = IntMatrix> {
    (0usize..=7).prop_flat_map(|n| awkward_of_size(n, n))
}

/// A matrix, and a number of its columns to skip.
pub fn awkward_with_skip() -> impl Strategy<Value = (IntMatrix, usize)> {
    awkward().prop_flat_map(|matrix| {
        let skip = prop_oneof![Just(0), 0..=matrix.width()];
        (Just(matrix), skip)
    })
}

/// Two matrices on alternate columns, with a zero column at the end.
pub fn interleaved() -> impl Strategy<Value = IntMatrix> {
    (awkward_of_size(3, 4), awkward_of_size(4, 4)).prop_map(|(a, b)| {
        let on =
            |parity| Vec::from_iter((0..9).map(|j| (j % 2 == parity && j < 8).then_some(j / 2)));
        a.pick_columns(&on(0)).stack(b.pick_columns(&on(1)))
    })
}
