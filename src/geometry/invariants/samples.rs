//! Lattices with many short vectors, and a plain oracle for isometry.

use num_rational::BigRational;
use num_traits::ToPrimitive;

use crate::geometry::samples::{fraction, mixed};
use crate::linkage::{Form, IndexSet, Linkage, Rows};
use crate::matrix::{IntMatrix, Matrix, SparseMatrix};

fn matrix(height: usize, width: usize, entry: impl Fn(usize, usize) -> i64) -> IntMatrix {
    IntMatrix::from_fn(height, width, |i, j| entry(i, j).into())
}

/// The integer vectors of a new set with the Gram matrix `gram`.
pub fn with_gram(gram: impl Into<SparseMatrix>) -> Linkage {
    let gram = gram.into();
    let set = IndexSet::new("X", gram.height()).with_form(Form::dense(&gram).unwrap());
    Linkage::integers(&[set.unwrap()]).unwrap()
}

/// The same lattice on a new set, in a basis that depends on `seed`.
pub fn scrambled(lattice: &Linkage, seed: u64) -> Linkage {
    let basis = lattice.basis().unwrap();
    let words = (1..).map(|i: u64| (i * i + seed).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 24);
    let steps = words.map(|w| (w as usize % 1009, w as usize % 997, 1 - 2 * (w >> 30 & 1) as i64));
    let rows = basis
        .sparse()
        .to_dense()
        .with_numerators(|rows| mixed(rows.clone(), steps.take(4 * basis.len())));
    with_gram(basis.with_sparse(rows.into()).products())
}

pub fn sum(parts: impl IntoIterator<Item = Linkage>) -> Linkage {
    parts.into_iter().fold(Linkage::zero(&[]).unwrap(), |all, part| all.sum(&part))
}

/// The root lattice with a name such as `E7`, from its Cartan matrix.
pub fn root_lattice(name: &str) -> Linkage {
    let n: usize = name[1..].parse().unwrap();
    // The diagram is a path, but that its last node hangs this far back.
    let back = 1 + "ADE".find(&name[..1]).unwrap();
    let joined = |i: usize, j: usize| j == i + if j == n - 1 { back } else { 1 };
    with_gram(matrix(
        n,
        n,
        |i, j| if i == j { 2 } else { -i64::from(joined(i, j) || joined(j, i)) },
    ))
}

/// The vectors that are congruent modulo 2 to a word of the code, with half the usual form.
pub fn from_code(n: usize, words: &[u32]) -> Linkage {
    let words = matrix(words.len(), n, |i, j| i64::from(words[i] >> j & 1));
    let rows = words.stack(matrix(n, n, |i, j| 2 * i64::from(i == j)));
    let set = IndexSet::new("X", n).with_form(Form::scalar(n, fraction(1, 2)).unwrap());
    Linkage::lattice(&Rows::from_sparse(vec![set.unwrap()], rows.into()))
}

pub fn golay() -> Vec<u32> {
    (0..12).map(|i| 0b1100_0111_0101 << i | 1 << 23).collect()
}

/// Dₙ with the vector (½, …, ½).
pub fn glued_checkerboard(n: usize) -> Linkage {
    let entry = |i, j| if i == n { 1 } else { 2 * (i64::from(j == 0) + i64::from(i == j)) };
    let rows = Matrix::new(matrix(n + 1, n, entry), 2i64.into());
    Linkage::lattice(&Rows::from_sparse(vec![IndexSet::new("X", n)], rows.into()))
}

/// Whether some vectors of `second` have the Gram matrix of a basis of `first`, and generate it.
pub fn is_isometric(first: &Linkage, second: &Linkage) -> bool {
    fn extend(chosen: &[usize], wanted: &[Vec<BigRational>], all: &[Vec<BigRational>]) -> bool {
        let Some(row) = wanted.get(chosen.len()) else { return true };
        (0..all.len()).any(|i| {
            let chosen = [chosen, &[i]].concat();
            chosen.iter().zip(row).all(|(&j, product)| all[i][j] == *product)
                && extend(&chosen, wanted, all)
        })
    }
    let wanted = first.lll(&crate::geometry::default_delta()).unwrap().gram();
    let bound = wanted.iter().flatten().max().cloned().unwrap_or_default();
    let half = second.vectors(&bound).unwrap();
    let opposite = half.scale(half.sets(), &fraction(-1, 1)).unwrap();
    let all = half.with_sparse(half.sparse().stack(opposite.sparse())).gram();
    (first.dim(), first.det2()) == (second.dim(), second.det2()) && extend(&[], &wanted, &all)
}

/// The terms of a theta series whose squared lengths are integers.
pub fn theta(lattice: &Linkage, bound: i64) -> Vec<(i64, u128)> {
    let series = lattice.theta(&fraction(bound, 1)).unwrap();
    series.iter().map(|(norm, count)| (norm.to_i64().unwrap(), count.to_u128().unwrap())).collect()
}
