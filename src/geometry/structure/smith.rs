//! A basis that is adapted to a sublattice, with short rows.

use crate::geometry::gram_schmidt::Basis;
use crate::geometry::{default_delta, lll};
use crate::matrix::{Int, IntMatrix};
use crate::progress::checkpoint;

/// A basis vector, and the least multiple of it that the sublattice has.
type Summand = (Int, Vec<Int>);

/// The sublattice has the independent rows `relations` · `basis`. Returns a basis of the same
/// lattice as `basis` whose first rows, times the Smith invariants, are a basis of the sublattice.
pub(super) fn adapted_basis(relations: IntMatrix, basis: IntMatrix) -> IntMatrix {
    let (rank, n) = (relations.height(), relations.width());
    let (relations, mut change) = saturated(relations);
    let free = change.split_off(rank);
    let mut summands = diagonalized(relations, IntMatrix::new(n, change));
    sort_into_chain(&mut summands);
    let (orders, torsion): (Vec<_>, Vec<_>) = summands.into_iter().unzip();
    let rows = IntMatrix::new(n, [torsion, free].concat()).mul(&basis);
    shortened(rows, &orders)
}

/// A basis of ℤⁿ whose first rows have the span of the independent `relations`, and the relations
/// in terms of those rows.
fn saturated(relations: IntMatrix) -> (IntMatrix, Vec<Vec<Int>>) {
    let (rank, n) = (relations.height(), relations.width());
    if rank == n {
        return (relations, IntMatrix::identity(n).into_rows());
    }
    // The last rows of this Hermite form are the integer vectors that are orthogonal to the normals.
    let form = relations.complement().stack(IntMatrix::identity(n)).transpose().hnf();
    let (all, on_identity) = (Vec::from_iter(0..n), Vec::from_iter(n - rank..2 * n - rank));
    let mut rows = form.submatrix(&all, &on_identity).into_rows();
    rows.rotate_right(rank);
    let span = IntMatrix::new(n, rows[..rank].to_vec());
    let on_pivots = |rows: &IntMatrix| rows.submatrix(&all[..rank], &span.pivots()).transpose();
    (left_quotient(&on_pivots(&span), &on_pivots(&relations)).transpose(), rows)
}

/// `divisor`⁻¹ · `matrix`, which is known to exist and to be integral.
fn left_quotient(divisor: &IntMatrix, matrix: &IntMatrix) -> IntMatrix {
    divisor.solve(matrix).expect("the divisor is invertible").into_parts().0
}

/// Changes `basis` until the square, invertible `relations` on it are diagonal.
fn diagonalized(mut relations: IntMatrix, mut basis: IntMatrix) -> Vec<Summand> {
    let mut summands = Vec::new();
    while relations.height() > 0 {
        let form = relations.hnf();
        let (settled, left, _) = form.settled_pivots();
        for (i, _) in settled {
            let order = form.rows()[i][i].clone();
            let weights = form.rows()[i].iter().map(|x| x.div_exact(&order)).collect();
            let vector = IntMatrix::new(form.width(), vec![weights]).mul(&basis);
            summands.extend(vector.into_rows().pop().map(|vector| (order, vector)));
        }
        // Column operations turn H into T, and so the basis into T⁻¹ · H times itself.
        let form = form.submatrix(&left, &left);
        relations = form.transpose().hnf().transpose();
        let rest = basis.submatrix(&left, &Vec::from_iter(0..basis.width()));
        basis = left_quotient(&relations, &form).mul(&rest);
    }
    summands
}

/// Makes each order divide the next, by ℤ/a ⊕ ℤ/b ≅ ℤ/gcd ⊕ ℤ/lcm.
fn sort_into_chain(summands: &mut [Summand]) {
    summands.sort_by(|a, b| a.0.cmp(&b.0));
    for i in 0..summands.len() {
        let (done, later) = summands.split_at_mut(i + 1);
        let (a, u) = &mut done[i];
        for (b, v) in later {
            checkpoint();
            if b.div_mod_floor(a).1.is_zero() {
                continue;
            }
            let (gcd, t) = b.gcd_cofactor(a);
            let s = (&gcd - &(&t * b)).div_exact(a);
            let (p, q) = (a.div_exact(&gcd), b.div_exact(&gcd));
            for (x, y) in u.iter_mut().zip(v) {
                (*x, *y) = (&(&p * x) + &(&q * y), &(&s * y) - &(&t * x));
            }
            (*a, *b) = (gcd, &p * b);
        }
    }
}

/// Rows of one order may be combined freely, and any row may take multiples of earlier ones. The
/// rows beyond the `orders` have infinite order.
fn shortened(rows: IntMatrix, orders: &[Int]) -> IntMatrix {
    let (width, rows) = (rows.width(), rows.into_rows());
    let free = rows.len() - orders.len();
    let sizes = orders.chunk_by(|a, b| a == b).map(<[Int]>::len).chain([free]);
    let (mut rows, mut basis) = (rows.into_iter(), Basis::empty());
    for size in sizes {
        let near = |row| basis.coset_of(row, &Int::ONE).vector;
        let group = IntMatrix::new(width, rows.by_ref().take(size).map(near).collect());
        for row in lll::reduce(&group, &default_delta()).into_rows() {
            basis.push(basis.coset_of(row, &Int::ONE));
        }
    }
    IntMatrix::new(width, basis.into_rows())
}
