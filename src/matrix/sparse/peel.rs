//! A large triangular submatrix with a unit diagonal, found from the pattern alone.
//!
//! Pivots chosen for low fill soon use up the units of a matrix such as a grid's Laplacian, and
//! leave a large block. These pivots never change each other, and all fill falls in the columns
//! that are set aside: for a grid, one side's worth. For a boundary map this is a discrete Morse
//! matching, and nearly all of that fill cancels.

use super::active::Active;
use super::queue::Queue;

/// In general the order is used only if it leaves at most one column in this many.
const WORTHWHILE: usize = if cfg!(test) { 3 } else { 13 };

/// Pivots (row, column) in order, among the `open` columns; none unless few columns are left. More
/// may be left if any other order `needs_units` too, and so would stop early as well.
pub(super) fn order(active: &mut Active, open: &[bool], needs_units: bool) -> Vec<(usize, usize)> {
    let (height, width) = active.shape();
    let mut undecided = open.to_vec();
    let is_undecided = |undecided: &[bool], j: usize| undecided.get(j) == Some(&true);
    let mut left = width - (0..open.len()).filter(|&j| open[j] && active.count(j) > 0).count();
    let has_signs_only = |i| active.listed(i).iter().all(|(_, x)| x.bits() == 1);
    let most_left = match left {
        0 if height >= width && (0..active.slots()).all(has_signs_only) => width,
        0 if needs_units => width / 3,
        _ => width / WORTHWHILE,
    };
    if left > most_left || height + most_left < width {
        return Vec::new();
    }
    let degree = |i| active.listed(i).iter().filter(|(j, _)| is_undecided(open, *j)).count();
    let mut degrees: Vec<_> = (0..active.slots()).map(degree).collect();
    let mut queue = Queue::new(degrees.len());
    degrees.iter().enumerate().for_each(|(i, &degree)| queue.set(i, degree));

    let mut pivots = Vec::new();
    while let Some(i) = queue.first().filter(|_| left <= most_left) {
        queue.remove(i);
        degrees[i] = 0;
        let entries = || active.listed(i).iter().filter(|(j, _)| is_undecided(&undecided, *j));
        let Some(&(pivot, _)) = entries().rfind(|(_, x)| x.bits() == 1) else { continue };
        pivots.push((i, pivot));
        let decided: Vec<_> = entries().map(|entry| entry.0).collect();
        left += decided.len() - 1;
        for j in decided {
            undecided[j] = false;
            for k in active.members(j) {
                if degrees[k] > 0 {
                    degrees[k] -= 1;
                    queue.set(k, degrees[k]);
                }
            }
        }
    }
    if width - pivots.len() <= most_left { pivots } else { Vec::new() }
}
