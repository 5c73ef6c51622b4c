//! Gram–Schmidt data: exact, from [`Basis`], and in intervals with rigorous error bounds.

pub(super) mod enclosure;
pub(super) mod interval;

use std::sync::atomic::AtomicUsize;

use crate::matrix::{
    Basis, Builder, Int, IntMatrix, Matrix, SparseMatrix, cells, dot, parallel, spend_cells,
    sub_multiple,
};
use crate::progress::{report, require_cells};

/// For independent rows B, the rows D in their span with D Bᵀ = `products`.
pub(crate) fn with_products(rows: &IntMatrix, products: &IntMatrix) -> Matrix {
    let solve = |system: &IntMatrix| {
        let solution = system.solve(&products.transpose());
        solution.expect("independent rows give an invertible system").transpose()
    };
    if rows.height() == rows.width() {
        // Going through the Gram matrix would square the determinant.
        solve(rows)
    } else {
        solve(&rows.mul(&rows.transpose())).with_numerators(|weights| weights.mul(rows))
    }
}

/// The vectors b*ₖ of `rows`, under the form that takes their numerators to a multiple of
/// `lowered`. One of squared length 0, as that of a dependent row is, changes no later one.
pub(crate) fn orthogonalize(rows: &SparseMatrix, lowered: &IntMatrix) -> SparseMatrix {
    let numerators = rows.numerators();
    let (mut basis, mut axes, mut resolved) = (Basis::empty(), Vec::<&Vec<Int>>::new(), Vec::new());
    let mut stored = 0;
    for (k, (own, lower)) in numerators.rows().iter().zip(lowered.rows()).enumerate() {
        report("orthogonalizing", k, rows.height());
        let row = basis.resolve_products(axes.iter().map(|axis| dot(axis, lower)), dot(own, lower));
        stored += row.along.iter().map(cells).sum::<usize>();
        require_cells(stored);
        resolved.push((k, row.along.clone()));
        if !row.across.is_zero() {
            basis.push(row);
            axes.push(own);
        }
    }
    // dₖ b*ₖ is dₖ bₖ less a combination of the earlier rows, whose entries are short.
    let stored = AtomicUsize::new(0);
    let orthogonal = |(k, along): &(usize, Vec<Int>)| {
        if along.len() == rows.width() {
            return (Vec::new(), Int::ONE);
        }
        let minor = basis.minor(along.len());
        let mut vector: Vec<_> = numerators.rows()[*k].iter().map(|x| x * minor).collect();
        for (weight, axis) in basis.coefficients(along).iter().zip(&axes) {
            sub_multiple(&mut vector, weight, axis);
        }
        if minor.is_negative() {
            vector.iter_mut().for_each(|entry| *entry = -&*entry);
        }
        spend_cells(&stored, &vector);
        (vector, &minor.abs() * rows.row(*k).denominator)
    };
    let row_time =
        (basis.len() * rows.width()) as u64 * (10 + basis.minor(basis.len()).bits() / 64);
    let mut result = Builder::new(rows.width());
    for (vector, denominator) in parallel::map(&resolved, row_time, orthogonal) {
        result.push(vector.into_iter().enumerate(), denominator);
    }
    result.finish()
}
