//! Total unimodularity.
//!
//! A matrix of 0 and ±1 is totally unimodular when its pattern of nonzeros is that of a regular
//! matroid and its signs are the right ones, which are unique up to scaling. The pattern is taken
//! apart into direct sums and 2-sums, and graphic and cographic pieces are recognized. Any other
//! piece is settled by deletion and contraction, which takes exponential time.

mod graphic;
mod signing;
mod signs;
mod split;
#[cfg(test)]
mod tests;

use self::signs::Signs;
use crate::matrix::IntMatrix;
use crate::progress::checkpoint;

/// Branching on a piece with n elements uses up n² of this. It amounts to a second or two.
const BUDGET: usize = 1 << 24;

/// Whether a reduced row echelon form, with its rows scaled to coprime integers, is totally
/// unimodular; `None` if that is too much work.
pub(super) fn is_totally_unimodular(reduced: &IntMatrix) -> Option<bool> {
    Signs::beside_pivots(reduced).map_or(Some(false), |matrix| decide(matrix, BUDGET))
}

fn decide(matrix: Signs, mut budget: usize) -> Option<bool> {
    // The answer is yes exactly when it is yes for every pending matrix.
    let (mut pending, mut complete) = (vec![matrix], true);
    while let Some(matrix) = pending.pop() {
        for piece in matrix.simplified().blocks() {
            checkpoint();
            if !signing::is_balanced(&piece) {
                return Some(false);
            }
            if graphic::is_graphic(&piece) || graphic::is_graphic(&piece.transpose()) {
                continue;
            }
            if let Some(summands) = split::two_sum(&piece) {
                pending.extend(summands);
                continue;
            }
            // A base either avoids the last column or contains it.
            let Some(contraction) = piece.contract_last() else { return Some(false) };
            match budget.checked_sub((piece.height() + piece.width()).saturating_pow(2)) {
                Some(left) => {
                    budget = left;
                    pending.extend([piece.delete_last(), contraction]);
                }
                None => complete = false,
            }
        }
    }
    complete.then_some(true)
}
