//! Finds a 2-sum, as a split of the bipartite graph of the nonzeros.
//!
//! A split is a partition (A, B) of the vertices, with two or more in each, whose crossing edges
//! form a complete bipartite graph. If the edge from a to b crosses, then u in A and v in B are
//! adjacent exactly when u is adjacent to b and a to v. So a u in A drags into A every v that
//! breaks this rule, and a split is a set that drags in nothing more.

use fixedbitset::FixedBitSet;
use petgraph::unionfind::UnionFind;

use super::Signs;
use crate::progress::checkpoint;

/// Two smaller submatrices whose patterns have this connected one as their 2-sum.
pub(super) fn two_sum(matrix: &Signs) -> Option<[Signs; 2]> {
    let size = matrix.height() + matrix.width();
    let mut neighbours = vec![FixedBitSet::with_capacity(size); size];
    for (u, v) in matrix.edges() {
        neighbours[u].insert(v);
        neighbours[v].insert(u);
    }
    // Some edge of any spanning tree crosses. The rule read from B's side is the rule reversed, so
    // any one other vertex, tried on both sides, finds the split.
    let mut tree = UnionFind::new(size);
    let spanning = matrix.edges().filter(|&(u, v)| tree.union(u, v));
    spanning.flat_map(|(u, v)| [(u, v), (v, u)]).find_map(|(a, b)| {
        checkpoint();
        let side = closure(&neighbours, a, b, (0..size).find(|v| ![a, b].contains(v))?);
        let (mut near, mut far): (Vec<_>, Vec<_>) = (0..size).partition(|&v| side[v]);
        (far.len() >= 2).then(|| {
            near.push(b);
            far.push(a);
            [matrix.induced(&near), matrix.induced(&far)]
        })
    })
}

/// The smallest side that has `a` and `seed` and not `b`.
fn closure(neighbours: &[FixedBitSet], a: usize, b: usize, seed: usize) -> FixedBitSet {
    let mut side = FixedBitSet::with_capacity(neighbours.len());
    side.extend([a, b, seed]);
    let (mut pending, mut dragged) = (vec![seed], side.clone());
    while let Some(u) = pending.pop() {
        dragged.clone_from(&neighbours[u]);
        if neighbours[u][b] {
            dragged ^= &neighbours[a];
        }
        dragged.difference_with(&side);
        side |= &dragged;
        pending.extend(dragged.ones());
    }
    side.remove(b);
    side
}
