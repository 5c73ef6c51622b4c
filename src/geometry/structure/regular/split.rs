//! Finds a 2-sum, as a split of the bipartite graph of the nonzeros.
//!
//! A split is a partition (A, B) of the vertices, with two or more in each, whose crossing edges
//! form a complete bipartite graph. If the edge from a to b crosses, then u in A and v in B are
//! adjacent exactly when u is adjacent to b and a to v. So a u in A drags into A every v that
//! breaks this rule, and a split is a set that drags in nothing more.

use petgraph::unionfind::UnionFind;

use super::Signs;
use crate::progress::checkpoint;

/// A set of vertices, one bit each.
type Set = Vec<u64>;

/// Two smaller submatrices whose patterns have this connected one as their 2-sum.
pub(super) fn two_sum(matrix: &Signs) -> Option<[Signs; 2]> {
    let size = matrix.height() + matrix.width();
    let mut neighbours = vec![vec![0; size.div_ceil(64)]; size];
    for (u, v) in matrix.edges() {
        insert(&mut neighbours[u], v);
        insert(&mut neighbours[v], u);
    }
    // Some edge of any spanning tree crosses. The rule read from B's side is the rule reversed, so
    // any one other vertex, tried on both sides, finds the split.
    let mut tree = UnionFind::new(size);
    let spanning = matrix.edges().filter(|&(u, v)| tree.union(u, v));
    spanning.flat_map(|(u, v)| [(u, v), (v, u)]).find_map(|(a, b)| {
        checkpoint();
        let side = closure(&neighbours, a, b, (0..size).find(|v| ![a, b].contains(v))?);
        let (mut near, mut far): (Vec<_>, Vec<_>) = (0..size).partition(|&v| contains(&side, v));
        (far.len() >= 2).then(|| {
            near.push(b);
            far.push(a);
            [matrix.induced(&near), matrix.induced(&far)]
        })
    })
}

/// The smallest side that has `a` and `seed` and not `b`.
fn closure(neighbours: &[Set], a: usize, b: usize, seed: usize) -> Set {
    let mut side = vec![0; neighbours[a].len()];
    [a, b, seed].into_iter().for_each(|v| insert(&mut side, v));
    let mut pending = vec![seed];
    while let Some(u) = pending.pop() {
        let mask = if contains(&neighbours[u], b) { u64::MAX } else { 0 };
        for (word, members) in side.iter_mut().enumerate() {
            let mut dragged = (neighbours[u][word] ^ (neighbours[a][word] & mask)) & !*members;
            *members |= dragged;
            while dragged != 0 {
                pending.push(64 * word + dragged.trailing_zeros() as usize);
                dragged &= dragged - 1;
            }
        }
    }
    side[b / 64] ^= 1 << (b % 64);
    side
}

fn insert(set: &mut Set, v: usize) {
    set[v / 64] |= 1 << (v % 64);
}

fn contains(set: &Set, v: usize) -> bool {
    set[v / 64] >> (v % 64) & 1 == 1
}
