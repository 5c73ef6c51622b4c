use super::{FloatMatrix, is_used};
use crate::geometry::samples::noise;

fn banded(height: usize, width: usize, band: usize) -> FloatMatrix {
    let mut matrix = FloatMatrix::zero(height, width);
    for (i, j) in (0..height).flat_map(|i| (0..width).map(move |j| (i, j))) {
        if i.abs_diff(j) <= band {
            matrix[i][j] = noise(i * width + j) as f64 / 1e14 - 1.4;
        }
    }
    matrix
}

/// The plain loop is compiled without vector instructions, and must give the very same bits.
#[test]
fn a_product_is_the_plain_sum_in_order() {
    for (a, b) in
        [(banded(5, 3, 9), banded(3, 17, 9)), (banded(130, 101, 20), banded(101, 128, 45))]
    {
        for (i, row) in a.mul(&b).rows().enumerate() {
            let entry = |j: usize| (0..b.height).fold(0.0, |sum, k| sum + a[i][k] * b[k][j]);
            assert_eq!(row, Vec::from_iter((0..b.width).map(entry)));
        }
    }
}

#[test]
fn the_triangle_has_the_same_gram_matrix() {
    let (rows, gram) = (banded(37, 50, 30), |rows: &FloatMatrix| rows.mul(&rows.transpose()));
    let (mut error, triangle) = (gram(&rows), rows.into_triangle());
    error.update(&gram(&triangle), |a, b| a - b);
    assert!(error.reach() < 1e-11);
    assert!(triangle.rows().enumerate().all(|(i, row)| !is_used(&row[i + 1..])));
}
