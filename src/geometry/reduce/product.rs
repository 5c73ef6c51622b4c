//! Exact products of integer matrices, at the speed of floating point.
//!
//! The entries are cut into signed digits so short that every sum of products is an integer of at
//! most 2⁵¹. One product of doubles then gives all those sums without rounding.

use std::ops::Range;

use super::float_matrix::FloatMatrix;
use crate::geometry::float::whole;
use crate::matrix::{Int, IntMatrix, most_bits, parallel, vectorized};

/// With fewer terms in a sum, cutting and joining cost more than they save.
const LEAST_TERMS: usize = 10;
/// Beyond this many digits on the left, subquadratic products win. The sums stay below 2⁶².
const MOST_DIGITS: usize = 1000;
/// How many rows of digits are multiplied at a time.
const GROUP: usize = 64;
/// The least number of columns of digits that one thread takes.
const STRIP: usize = 128;

/// The same as `a.mul(b)`.
pub(super) fn product(a: &IntMatrix, b: &IntMatrix) -> IntMatrix {
    let terms = a.width();
    if terms < LEAST_TERMS {
        return a.mul(b);
    }
    let row_bits: Vec<_> = a.rows().iter().map(|row| most_bits(row)).collect();
    // Either the left entries are one digit each, or both sides have digits of the same width.
    let room = 53 - u64::from(terms.next_power_of_two().ilog2());
    let needed = row_bits.iter().max().map_or(0, |bits| bits + 1).max(2);
    let left = if needed <= 3 * room / 4 { needed } else { room / 2 };
    let width = if left == needed { room - left } else { left };
    let depth = digit_count(needed - 1, left);
    if depth > MOST_DIGITS {
        return a.mul(b);
    }
    let cut = Cut { groups: groups(a, &row_bits, left), height: a.height(), depth, width };
    let counts: Vec<_> = column_sizes(b).iter().map(|&bits| digit_count(bits, width)).collect();
    let strips = strips(&counts);
    let products = (cut.groups.len() * GROUP * terms).saturating_mul(counts.iter().sum());
    let time = (products / 8 + 20 * a.height() * b.width()) / strips.len().max(1);
    let parts = parallel::map(&strips, 8 * time as u64, |columns| {
        cut.times(b, columns.clone(), &counts[columns.clone()])
    });
    let mut rows: Vec<_> = (0..a.height()).map(|_| Vec::with_capacity(b.width())).collect();
    for (part, columns) in parts.into_iter().zip(strips) {
        let mut entries = part.into_iter();
        rows.iter_mut().for_each(|row| row.extend(entries.by_ref().take(columns.len())));
    }
    IntMatrix::new(b.width(), rows)
}

/// The [`most_bits`] of each column.
pub(super) fn column_sizes(rows: &IntMatrix) -> Vec<u64> {
    let mut sizes = vec![0; rows.width()];
    for row in rows.rows() {
        sizes.iter_mut().zip(row).for_each(|(size, entry)| *size = entry.bits().max(*size));
    }
    sizes
}

fn digit_count(bits: u64, width: u64) -> usize {
    (bits / width + 1) as usize
}

/// The left factor in digits.
struct Cut {
    groups: Vec<Group>,
    height: usize,
    /// The most digits of an entry.
    depth: usize,
    /// The width of the right factor's digits, and of these if `depth` is above 1.
    width: u64,
}

/// Rows of digits, each with the row and the place that it comes from.
struct Group {
    digits: FloatMatrix,
    origins: Vec<(usize, usize)>,
}

fn groups(a: &IntMatrix, row_bits: &[u64], width: u64) -> Vec<Group> {
    let counts = || row_bits.iter().map(|&bits| digit_count(bits, width));
    let origins = counts().enumerate().flat_map(|(i, count)| (0..count).map(move |t| (i, t)));
    let group = |origins: &[_]| Group {
        digits: FloatMatrix::zero(origins.len(), a.width()),
        origins: origins.to_vec(),
    };
    let mut groups: Vec<_> = Vec::from_iter(origins).chunks(GROUP).map(group).collect();
    let mut targets = groups.iter_mut().flat_map(|group| group.digits.rows_from(0));
    for (row, count) in a.rows().iter().zip(counts()) {
        let (mut targets, mut digits) =
            (Vec::from_iter(targets.by_ref().take(count)), vec![0.0; count]);
        for (k, entry) in row.iter().enumerate().filter(|(_, entry)| !entry.is_zero()) {
            entry.write_digits(width, &mut digits);
            targets.iter_mut().zip(&digits).for_each(|(target, &digit)| target[k] = digit);
        }
    }
    drop(targets);
    groups
}

/// Runs of columns that have at least [`STRIP`] digits together, but for the last.
fn strips(counts: &[usize]) -> Vec<Range<usize>> {
    let (mut strips, mut start, mut digits) = (Vec::new(), 0, 0);
    for (j, count) in counts.iter().enumerate() {
        digits += count;
        if digits >= STRIP || j + 1 == counts.len() {
            strips.push(start..j + 1);
            (start, digits) = (j + 1, 0);
        }
    }
    strips
}

impl Cut {
    /// The product with some columns of `b`, row by row. They have `counts` digits.
    fn times(&self, b: &IntMatrix, columns: Range<usize>, counts: &[usize]) -> Vec<Int> {
        let total = counts.iter().sum();
        let mut digits = FloatMatrix::zero(b.height(), total);
        for (mut target, row) in digits.rows_from(0).zip(b.rows()) {
            for (entry, &count) in row[columns.clone()].iter().zip(counts) {
                entry.write_digits(self.width, &mut target[..count]);
                target = &mut target[count..];
            }
        }
        let spill = self.depth - 1;
        let length = total + spill * counts.len();
        // With one digit on the left, the sums lie just as the products do.
        let runs = if spill == 0 { &[total] } else { counts };
        let mut sums = vec![0; self.height * length];
        for group in &self.groups {
            let products = group.digits.mul(&digits);
            vectorized(
                #[inline(always)]
                || {
                    for (mut products, &(i, place)) in products.rows().zip(&group.origins) {
                        let mut at = i * length + place;
                        for &run in runs {
                            for (sum, &term) in sums[at..at + run].iter_mut().zip(products) {
                                *sum += whole(term);
                            }
                            (products, at) = (&products[run..], at + run + spill);
                        }
                    }
                },
            );
        }
        let (mut entries, mut rest) = (Vec::with_capacity(self.height * counts.len()), &sums[..]);
        for &count in (0..self.height).flat_map(|_| counts) {
            entries.push(Int::from_digits(&rest[..count + spill], self.width));
            rest = &rest[count + spill..];
        }
        entries
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::samples::{knapsack, noise};
    use crate::testing::seeded;

    /// Entries of up to `bits` bits. With `extreme`, all their digits of that width are as large
    /// as can be.
    fn matrix(height: usize, width: usize, bits: i64, extreme: Option<i64>) -> IntMatrix {
        IntMatrix::from_fn(height, width, |i, j| {
            if let Some(digit) = extreme {
                let halves = (1..=bits / digit).map(|t| Int::ONE.shifted(t * digit - 1));
                return halves.fold(Int::ZERO, |sum, half| &sum + &half);
            }
            let (seed, words) = (i * width + j, bits as usize / 48 + 1);
            let sign = Int::from(noise(seed) as i64 % 3 - 1);
            let own = if (i + j).is_multiple_of(5) { bits / 3 } else { bits };
            &knapsack(1, words, seed).rows()[0][0].shifted(own - 48 * words as i64) * &sign
        })
    }

    proptest! {
        #![proptest_config(seeded(150))]

        #[test]
        fn digits_give_the_plain_product(
            (height, terms, width) in (0..12usize, prop_oneof![Just(16), 8..40usize], 0..20usize),
            bits in prop::array::uniform2(prop_oneof![0..70i64, 0..400i64]),
            extreme in prop::option::of(22..=25i64),
        ) {
            let (a, b) = (matrix(height, terms, bits[0], extreme), matrix(terms, width, bits[1], extreme));
            prop_assert_eq!(product(&a, &b), a.mul(&b));
        }
    }
}
