//! The size of an enumeration, by Gauss's heuristic. It only chooses among methods.

use std::f64::consts::PI;

/// A tree is not shared among threads in branches of fewer nodes than this.
const BRANCH: f64 = 20_000.0;
/// It is shared in about this many, at most.
const BRANCHES: f64 = 2_000.0;

/// Roughly how many nodes an enumeration up to `bound` has at each level, from the top. By Gauss's
/// heuristic, that is the volume of a ball over the volume of the projected rows.
pub(crate) fn node_counts(norms: &[f64], bound: f64) -> impl Iterator<Item = f64> {
    // The volume of the unit ball over that of one dimension less, for the next two dimensions.
    let (mut dimension, mut ratios, mut count) = (0.0, (2.0, PI / 2.0), 1.0);
    norms.iter().rev().map(move |&norm| {
        if norm < bound {
            dimension += 1.0;
            count *= ratios.0 * (bound / norm).sqrt();
            ratios = (ratios.1, ratios.0 * (dimension + 1.0) / (dimension + 2.0));
        }
        count
    })
}

/// The level at which to cut such an enumeration into branches for the threads, unless it is too short.
pub(crate) fn branching_level(norms: &[f64], bound: f64) -> Option<usize> {
    let branches = (node_counts(norms, bound).sum::<f64>() / BRANCH).min(BRANCHES);
    let above = node_counts(norms, bound).position(|count| count >= branches)?;
    // Below the first level there would be nothing left to do.
    (branches >= 4.0 && norms.len() > 1).then(|| (norms.len() - 1 - above).max(1))
}
