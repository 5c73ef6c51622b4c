//! Echelon forms of matrices that are block diagonal after rows and columns are permuted.

use petgraph::unionfind::UnionFind;

use super::integer::spread;
use crate::matrix::{IntMatrix, pivot};

/// The rows of an echelon form of `matrix` that start with `skip` zeros, without those zeros.
///
/// `connected` computes the same for a matrix that is one block with no zero row or column, and
/// `any` for the blocks of a matrix that has several.
pub(in crate::matrix) fn by_blocks(
    matrix: &IntMatrix,
    skip: usize,
    connected: fn(&IntMatrix, usize) -> IntMatrix,
    any: fn(&IntMatrix, usize) -> IntMatrix,
) -> IntMatrix {
    let blocks = split(matrix);
    let form = if blocks.len() == 1 { connected } else { any };
    let width = matrix.width() - skip;
    let mut rows = Vec::new();
    for (numbers, columns) in blocks {
        let skipped = columns.partition_point(|&j| j < skip);
        if skipped == columns.len() {
            continue;
        }
        for row in form(&matrix.submatrix(&numbers, &columns), skipped).into_rows() {
            rows.push(spread(width, columns[skipped..].iter().map(|j| j - skip).zip(row)));
        }
    }
    rows.sort_by_cached_key(|row| pivot(row));
    IntMatrix::new(width, rows)
}

/// The numbers of the nonzero rows of each block, and its columns, in order.
fn split(matrix: &IntMatrix) -> Vec<(Vec<usize>, Vec<usize>)> {
    let leads: Vec<_> = matrix.rows().iter().map(|row| pivot(row)).collect();
    let led = || leads.iter().enumerate().filter_map(|(i, lead)| Some((i, (*lead)?)));
    let mut linked = UnionFind::<usize>::new(matrix.width());
    for (i, lead) in led() {
        for (j, _) in matrix.rows()[i].iter().enumerate().filter(|(_, x)| !x.is_zero()) {
            linked.union(lead, j);
        }
    }
    let labels = linked.into_labeling();
    let mut members = vec![(Vec::new(), Vec::new()); matrix.width()];
    led().for_each(|(i, lead)| members[labels[lead]].0.push(i));
    labels.iter().enumerate().for_each(|(j, &label)| members[label].1.push(j));
    members.into_iter().filter(|(rows, _)| !rows.is_empty()).collect()
}
