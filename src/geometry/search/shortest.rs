//! The shortest nonzero vectors.
//!
//! This search needs no [tiers](super::tiers), and so no exact Gram–Schmidt data. In an LLL-reduced
//! basis, no b* is far shorter than the first row.

use std::sync::Mutex;

use super::coset::{Optimum, lock};
use crate::geometry::enumerate::{Enumeration, branching_level, fold};
use crate::geometry::lattice::Lattice;
use crate::matrix::{Int, sub_multiple};
use crate::progress::report;

/// Merges the nonzero vectors of `lattice`, up to sign, into `best`, which is no longer than its rows.
pub(super) fn improve(lattice: &Lattice, best: Optimum) -> Optimum {
    let (gso, radius) = (lattice.gso(), lattice.float(&best.norm));
    let (mut whole, level) = (Enumeration::half(gso, radius), branching_level(&gso.norms, radius));
    let best = Mutex::new(best);
    let branches = (0..).map_while(|done| {
        report("shortest vector", done, 0);
        whole.tighten_all(lattice.float(&lock(&best).norm));
        whole.next_branch(level)
    });
    let search = |(): &mut (), mut branch: Enumeration| {
        while branch.next().is_some() {
            if branch.coefficients().all(|x| x == 0) {
                continue;
            }
            let mut vector = vec![Int::ZERO; lattice.rows().width()];
            for (x, row) in branch.coefficients().zip(lattice.rows().rows()) {
                sub_multiple(&mut vector, &x.into(), row);
            }
            let (found, mut best) = (Optimum::of(vector), lock(&best));
            *best = best.clone().merge(found);
            branch.tighten_all(lattice.float(&best.norm));
        }
    };
    fold(level.is_some(), branches, || (), search);
    lock(&best).clone()
}
