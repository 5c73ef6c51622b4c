//! The shortest nonzero vectors.
//!
//! This search needs no [tiers](super::tiers), and so no exact Gram–Schmidt data. In an LLL-reduced
//! basis, no b* is far shorter than the first row.

use std::sync::Mutex;

use super::coset::{Optimum, lock};
use crate::geometry::lll;
use crate::geometry::lll::float::scaled;
use crate::geometry::lll::walk::{Walk, branching_level, for_each};
use crate::matrix::{Int, IntMatrix, sub_multiple};
use crate::progress::report;

/// Merges the nonzero vectors of an LLL-reduced `basis`, up to sign, into `best`.
pub(super) fn improve(basis: &IntMatrix, best: Optimum) -> Optimum {
    let unit = best.norm.bits() as i64;
    let (shape, radius) = (lll::shape(basis, unit), scaled(&best.norm, -unit));
    let (mut walk, level) = (Walk::half(&shape, radius), branching_level(&shape.norms, radius));
    let best = Mutex::new(best);
    let branches = (0..).map_while(|done| {
        report("shortest vector", done, 0);
        walk.tighten_all(scaled(&lock(&best).norm, -unit));
        walk.next_branch(level)
    });
    for_each(level.is_some(), branches, |mut walk| {
        while let Some((x, _)) = walk.next() {
            if x.iter().all(|&x| x == 0) {
                continue;
            }
            let mut vector = vec![Int::ZERO; basis.width()];
            x.iter()
                .zip(basis.rows())
                .for_each(|(&x, row)| sub_multiple(&mut vector, &x.into(), row));
            let (found, mut best) = (Optimum::of(vector), lock(&best));
            *best = best.clone().merge(found);
            walk.tighten_all(scaled(&best.norm, -unit));
        }
    });
    lock(&best).clone()
}
