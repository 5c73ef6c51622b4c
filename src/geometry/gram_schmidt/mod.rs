//! Gram–Schmidt data: exact, from [`Basis`], and in intervals with rigorous error bounds.

pub(super) mod enclosure;
pub(super) mod interval;

use std::sync::atomic::AtomicUsize;

use crate::matrix::{
    Basis, Builder, Int, IntMatrix, Matrix, SparseMatrix, cells, parallel, spend_cells,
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

/// The vectors b*ₖ of `rows`. A row that depends on those before it gives zero. Dot products are
/// taken between the `images` of the rows' numerators under some linear map that loses nothing.
pub(crate) fn orthogonalize(rows: &SparseMatrix, images: &IntMatrix) -> SparseMatrix {
    let (mut basis, mut independent, mut resolved) = (Basis::empty(), Vec::new(), Vec::new());
    let mut stored = 0;
    for (k, image) in images.rows().iter().enumerate() {
        report("orthogonalizing", k, images.height());
        let row = basis.resolve(image.clone(), basis.len());
        stored += row.along.iter().map(cells).sum::<usize>();
        require_cells(stored);
        resolved.push((k, (!row.across.is_zero()).then_some(basis.len())));
        if !row.across.is_zero() {
            basis.push(row);
            independent.push(k);
        }
    }
    // dₖ b*ₖ is dₖ bₖ less a combination of the earlier rows, whose entries are short.
    let (numerators, stored) = (rows.numerators(), AtomicUsize::new(0));
    let orthogonal = |&(k, place): &(usize, Option<usize>)| {
        let Some(place) = place else { return (Vec::new(), Int::ONE) };
        let minor = basis.minor(place);
        let mut vector: Vec<_> = numerators.rows()[k].iter().map(|x| x * minor).collect();
        for (weight, &i) in basis.coefficients(&basis.row(place).along).iter().zip(&independent) {
            sub_multiple(&mut vector, weight, &numerators.rows()[i]);
        }
        spend_cells(&stored, &vector);
        (vector, minor * rows.row(k).denominator)
    };
    let row_time =
        (basis.len() * rows.width()) as u64 * (10 + basis.minor(basis.len()).bits() / 64);
    let mut result = Builder::new(rows.width());
    for (vector, denominator) in parallel::map(&resolved, row_time, orthogonal) {
        result.push(vector.into_iter().enumerate(), denominator);
    }
    result.finish()
}
