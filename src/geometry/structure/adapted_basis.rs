//! A basis that is adapted to a sublattice, with short rows.

use crate::geometry::{default_delta, reduce};
use crate::matrix::{Int, IntMatrix, divisibility_chain};

/// The sublattice has the independent rows `relations` · `basis`. Returns a basis of the same
/// lattice as `basis` whose first rows, times the Smith invariants, are a basis of the sublattice.
pub(super) fn adapted_basis(relations: IntMatrix, basis: IntMatrix) -> IntMatrix {
    let (rank, n) = (relations.height(), relations.width());
    let (relations, mut change) = saturated(relations);
    let free = change.split_off(rank);
    let summands = divisibility_chain(relations.cyclic_summands(Some(IntMatrix::new(n, change))));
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
    (on_pivots(&span).left_quotient(&on_pivots(&relations)).transpose(), rows)
}

/// Rows of one order may be combined freely, and any row may take multiples of earlier ones. The
/// rows beyond the `orders` have infinite order.
fn shortened(rows: IntMatrix, orders: &[Int]) -> IntMatrix {
    let (width, rows) = (rows.width(), rows.into_rows());
    let free = rows.len() - orders.len();
    let sizes = orders.chunk_by(|a, b| a == b).map(<[Int]>::len).chain([free]);
    let (mut rows, mut basis) = (rows.into_iter(), IntMatrix::empty(width));
    for size in sizes.filter(|&size| size > 0) {
        let group = IntMatrix::new(
            width,
            reduce::nearest_planes(&basis, rows.by_ref().take(size).collect()),
        );
        basis = reduce::extended(basis, reduce::lll(&group, &default_delta()));
    }
    basis
}
