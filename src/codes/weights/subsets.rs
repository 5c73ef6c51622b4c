//! Counts from the sizes of the shortened codes, by Greene's inclusion and exclusion. This lists no
//! word, so it serves short codes over any alphabet.
//!
//! Let a zero place count a, and another place b. Then a word counts the sum, over the sets T of
//! places that hold its support, of b^|T| times (a − b) to the number of the others.

use super::{Polynomial, Side, Summand};
use crate::matrix::{Generators, Int, SparseMatrix};
use crate::progress::checkpoint;

/// Roughly the nanoseconds for [`count`].
pub(super) fn cost(summand: &Summand, side: Side, degree: usize) -> f64 {
    let (places, width) = (summand.places.len(), summand.rows.width() as f64);
    let height = summand.rows.rows().filter(|row| !row.is_zero()).count();
    // A branch ends when no word is left, and on the code's side when too many places are kept.
    let depth = match side {
        Side::Code => height.min(degree + 1),
        Side::Dual => places,
    };
    let choices = (0..depth.min(places)).scan(1.0, |choices, i| {
        *choices *= (places - i) as f64 / (i + 1) as f64;
        Some(*choices)
    });
    (1.0 + choices.sum::<f64>()) * (1e5 + 500.0 * width * width)
}

pub(super) fn count(summand: &Summand, side: Side, degree: usize) -> Polynomial {
    let (places, width) = (&summand.places, summand.rows.width());
    let units = SparseMatrix::identity(width);
    let with_units = |rows: &SparseMatrix| Generators::of_lattice(rows.stack(&units)).canonical();
    let mut whole = with_units(&summand.rows);
    if side == Side::Dual {
        let scales = units.over(|j, _| summand.orders[j].clone());
        whole = with_units(&whole.dual().lattice.mul(&scales));
    }
    let size = |group: &Generators| Int::from(group.lattice.abs_det().denom().clone());
    // For each place, b and a − b.
    let factors = Vec::from_iter(summand.alphabets().map(|q| match side {
        Side::Code => [Polynomial::linear(0, Int::ONE), Polynomial::linear(1, (-1i64).into())],
        Side::Dual => [Polynomial::linear(1, (-1i64).into()), Polynomial::linear(0, q)],
    }));
    let (whole_size, mut total) = (size(&whole), Polynomial(vec![Int::ZERO; degree + 1]));
    let mut pending = vec![(whole, 0, Polynomial::one())];
    while let Some((group, place, term)) = pending.pop() {
        checkpoint();
        if term.0.iter().all(Int::is_zero) {
            continue;
        } else if place == places.len() || group.lattice.is_integral() {
            let rest = factors[place..].iter().fold(term, |term, [kept, zeroed]| {
                let mut either = kept.clone();
                either.add_multiple(&Int::ONE, zeroed);
                term.times(&either, degree)
            });
            total.add_multiple(&size(&group), &rest);
            continue;
        }
        let [kept, zeroed] = factors[place].each_ref().map(|factor| term.times(factor, degree));
        let shorter = with_units(&places.shortened(&group, [place].into_iter()).lattice);
        pending.extend([(group, place + 1, kept), (shorter, place + 1, zeroed)]);
    }
    if side == Side::Dual { total.over(&whole_size) } else { total }
}
