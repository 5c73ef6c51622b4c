//! When a dense kernel is the better tool. No result depends on these rules.

use crate::progress::cell_limit;

/// Up to this many cells, the bookkeeping of sparse elimination costs more than it saves.
const SMALL: usize = 10_000;

/// Below this many columns, it does not pay to look for a modulus and to factor it.
pub(super) const NARROW: usize = if cfg!(test) { 4 } else { 48 };

/// Among more dense rows than this, coordinates from a plain echelon form grow too long.
pub(super) const FEW_ROWS: usize = if cfg!(test) { 3 } else { 48 };

/// A rational row keeps a common factor for as long as the product of two entries fits a word.
pub(super) const HARMLESS_BITS: u64 = 31;

/// Whether to take a matrix of this shape, with so many nonzeros, straight to a dense kernel.
pub(super) fn suits_dense(height: usize, width: usize, nonzeros: usize) -> bool {
    let area = height.saturating_mul(width);
    forced(area).unwrap_or_else(|| {
        area <= cell_limit() && (area <= SMALL || area <= 4 * (nonzeros + height + width))
    })
}

/// Whether such a factor is large and full enough for the dense product, which uses all threads.
pub(super) fn suits_dense_product(height: usize, width: usize, nonzeros: usize) -> bool {
    let area = height.saturating_mul(width);
    forced(area).unwrap_or(area > SMALL && area / 2 <= nonzeros && area <= cell_limit())
}

/// Whether an echelon form is reduced and full beside its pivots, by its count of nonzeros, and has
/// a smaller complement. That can then be read off, and its entries are no longer.
pub(super) fn suits_complement(height: usize, width: usize, nonzeros: usize) -> bool {
    let full = height.saturating_mul(width - height + 1);
    2 * height > width && (full / 2..=full).contains(&nonzeros)
}

/// What an elimination step does to the sizes of the entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Growth {
    /// They stay below a prime.
    Residues,
    /// The pivot divides its column, so the entries stay minors of the matrix or less.
    Clean,
    /// Rows are multiplied by the pivot, and divided by their contents.
    Scaling,
    /// Euclid's algorithm runs down the column. Step after step, it can double the lengths.
    Euclid,
}

/// Whether to hand over a matrix of `area` cells, rather than take a step that changes `changed`
/// of them with a pivot row whose entries have up to `bits` bits.
pub(super) fn hands_over(area: usize, changed: usize, growth: Growth, bits: u64) -> bool {
    let limbs = 1 + bits as usize / 64;
    // How many cells a dense kernel treats for the price of one here.
    let advantage = match growth {
        Growth::Residues => 128,
        Growth::Clean if bits <= 3 => 0,
        Growth::Clean => 3,
        Growth::Scaling => 16 * limbs,
        Growth::Euclid => limbs.saturating_mul(64 * limbs),
    };
    forced(area)
        .unwrap_or_else(|| area <= cell_limit() / 2 && area <= changed.saturating_mul(advantage))
}

/// Whether to hand a lattice that contains `modulus`·ℤⁿ to the kernels on words, rather than take
/// steps that change `changed` cells each. A result with rows must fit the limit as integers.
pub(super) fn suits_words(
    (height, width): (usize, usize),
    changed: usize,
    modulus: u64,
    keeps_rows: bool,
) -> bool {
    let (advantage, per_cell) = if modulus == 2 { (4096, 128) } else { (128, 2) };
    let (area, stored) = (height.saturating_mul(width), height.min(width).saturating_mul(width));
    forced(area).unwrap_or_else(|| {
        area <= changed.saturating_mul(advantage)
            && stored / if keeps_rows { 2 } else { per_cell } <= cell_limit()
    })
}

/// Whether a rational elimination that keeps few columns should start again modulo a prime, rather
/// than take a step that changes `changed` cells with a pivot row of `bits` bits. Without fill, as
/// along a ladder, exact steps stay the cheaper however long the entries get.
pub(super) fn prefers_lifting(changed: usize, bits: u64) -> bool {
    forced(usize::MAX).map_or(changed >= 100 && bits > 48, |_| bits > 1)
}

/// Whether generators on `width` columns could have so many more entries than a system of this
/// `size` that the system is worth keeping in their place.
pub(crate) fn suits_system(width: usize, size: usize) -> bool {
    let area = width.saturating_mul(width);
    forced(area).map_or(area > SMALL && area / 4 > size, |is_dense| !is_dense)
}

#[cfg(not(test))]
fn forced(_: usize) -> Option<bool> {
    None
}

#[cfg(test)]
thread_local! {
    /// If set, a matrix goes to a dense kernel exactly when it has fewer cells than this.
    pub(crate) static DENSE_BELOW: std::cell::Cell<Option<usize>> = const { std::cell::Cell::new(None) };
}

#[cfg(test)]
fn forced(area: usize) -> Option<bool> {
    DENSE_BELOW.get().map(|bound| area < bound)
}
