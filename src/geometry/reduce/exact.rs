//! LLL in integers alone. It is slow, and it has the last word whenever approximations do not.

use num_rational::BigRational;

use crate::geometry::gram_schmidt::enclosure::{Flaw, Undecided};
use crate::matrix::{Basis, Int, dot, parallel, pivot};
use crate::progress::checkpoint;

/// An LLL-reduced basis of the lattice that `rows` generate.
pub(super) fn reduce(rows: Vec<Vec<Int>>, delta: &BigRational) -> Vec<Vec<Int>> {
    let mut waiting: Vec<_> = rows.into_iter().rev().collect();
    let mut basis = Basis::empty();
    while let Some(row) = waiting.pop() {
        let mut row = basis.resolve(row, basis.len());
        if !row.across.is_zero() {
            basis.push(row);
            settle_last(&mut basis, delta);
            continue;
        }
        // A dependent row that reduces to zero is redundant. Any other goes in front of the last
        // row that it involves, whose ‖b*‖ it at least halves.
        basis.reduce(&mut row, &Int::ONE);
        if pivot(&row.vector).is_some() {
            let place = row.along.iter().rposition(|lambda| !lambda.is_zero()).unwrap_or(0);
            while basis.len() > place {
                waiting.extend(basis.pop().map(|row| row.vector));
            }
            waiting.push(row.vector);
        }
    }
    basis.into_rows()
}

/// Reduces a basis that is reduced but for its last row.
fn settle_last(basis: &mut Basis, delta: &BigRational) {
    let mut k = (basis.len() - 1).max(1);
    while k < basis.len() {
        checkpoint();
        basis.size_reduce(k, k - 1);
        if basis.meets_lovasz(k, delta) {
            (0..k - 1).rev().for_each(|j| basis.size_reduce(k, j));
            k += 1;
        } else {
            basis.swap(k);
            k = (k - 1).max(1);
        }
    }
}

/// The bits within which the Gram–Schmidt data of a lattice with many ties tend to stay.
pub(super) const SHORT: u64 = 256;

/// The first reason why `rows` are not an LLL-reduced basis, unless it takes numbers of more `bits`.
///
/// Both conditions for row k are ratios within the Gram matrix of the rows from k on, projected
/// away from the earlier ones. So each such matrix is divided by its content, which leaves short
/// entries for the root lattices and their kin, whose minors are long.
pub(super) fn first_flaw(
    rows: &[Vec<Int>],
    delta: &BigRational,
    bits: u64,
) -> Result<Option<Flaw>, Undecided> {
    let [above, below] = [delta.numer(), delta.denom()].map(|part| Int::from(part.clone()));
    let products = |&i: &usize| Vec::from_iter(rows[..=i].iter().map(|other| dot(&rows[i], other)));
    let time = rows.iter().map(|row| row.len() as u64).sum();
    let (mut gram, mut flaw) =
        (parallel::map(&Vec::from_iter(0..rows.len()), time, products), None);
    // A flaw cuts off the rows after its own, and gives way to one that comes before it.
    for k in 0..rows.len() {
        let Some(pivot) = gram.get(k).map(|row| row[k].clone()) else { break };
        if pivot.is_zero() {
            return Ok(Some(Flaw::Dependent { row: k }));
        } else if pivot.bits() > bits {
            return Err(Undecided);
        }
        if let Some(row) = (k + 1..gram.len()).find(|&i| (&gram[i][k] + &gram[i][k]).abs() > pivot)
        {
            flaw = Some(Flaw::Size { row, against: k });
            gram.truncate(row + 1);
        }
        let is_flawed = flaw.is_some() && gram.len() == k + 2;
        if !is_flawed && gram.get(k + 1).is_some_and(|next| &next[k + 1] * &below < &pivot * &above)
        {
            flaw = Some(Flaw::Lovasz { row: k + 1 });
            gram.truncate(k + 2);
        }
        let (column, mut content) =
            (Vec::from_iter(gram[k + 1..].iter().map(|row| row[k].clone())), Int::ZERO);
        for (row, factor) in gram[k + 1..].iter_mut().zip(&column) {
            checkpoint();
            for (entry, other) in row[k + 1..].iter_mut().zip(&column) {
                *entry *= &pivot;
                entry.sub_mul(factor, other);
                if content.is_zero() || !entry.div_mod_floor(&content).1.is_zero() {
                    content = content.gcd(entry);
                }
            }
        }
        let entries = gram[k + 1..].iter_mut().flat_map(|row| &mut row[k + 1..]);
        entries.filter(|_| content.bits() > 1).for_each(|entry| *entry = entry.div_exact(&content));
    }
    Ok(flaw)
}
