//! Camion's test of the signs.

use std::collections::VecDeque;
use std::mem::replace;

use super::Signs;
use crate::progress::checkpoint;

/// Checks enough chordless cycles of nonzeros to fix all the signs up to scaling.
///
/// A chordless cycle whose entries do not sum to a multiple of 4 is a submatrix of determinant ±2.
/// So `false` rules out total unimodularity, and `true` proves it provided that some choice of
/// signs on this pattern is totally unimodular.
pub(super) fn is_balanced(matrix: &Signs) -> bool {
    let height = matrix.height();
    let mut neighbours: Vec<Vec<(usize, i8)>> = vec![Vec::new(); height + matrix.width()];
    for row in 0..height {
        checkpoint();
        let entry = |vertex: usize| vertex.checked_sub(height).map_or(0, |j| matrix.entry(row, j));
        let mut seen = vec![false; neighbours.len()];
        for start in matrix.support(row).map(|j| height + j) {
            if replace(&mut seen[start], true) {
                continue;
            }
            // A breadth-first search of the earlier rows has chordless paths. Each vertex carries
            // the sum of the entries on the way from this row, through the last column that it meets.
            let mut queue = VecDeque::from([(start, entry(start))]);
            while let Some((vertex, sum)) = queue.pop_front() {
                for &(other, sign) in &neighbours[vertex] {
                    if replace(&mut seen[other], true) {
                        continue;
                    }
                    let (sum, closing) = ((sum + sign) % 4, entry(other));
                    if closing != 0 && (sum + closing) % 4 != 0 {
                        return false;
                    }
                    queue.push_back((other, if closing == 0 { sum } else { closing }));
                }
            }
        }
        for j in matrix.support(row) {
            neighbours[row].push((height + j, matrix.entry(row, j)));
            neighbours[height + j].push((row, matrix.entry(row, j)));
        }
    }
    true
}
