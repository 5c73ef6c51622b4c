//! A modulus that a lattice's rows show without any elimination.

use num_integer::Integer;

use crate::matrix::Int;
use crate::matrix::sparse::Entry;

/// Rows are read in both directions, since a triangle may lean either way.
const PASSES: usize = 4;

/// An N below 2³² such that the lattice of `rows` contains N·ℤⁿ, if one is evident.
///
/// Let all columns of a row but one have a modulus. A multiple of the row vanishes modulo those,
/// and what is left of it is a modulus for the last column. Rows with one entry are the start.
pub(in crate::matrix) fn evident_modulus(rows: &[Vec<Entry>], width: usize) -> Option<u64> {
    let mut moduli = vec![0u64; width];
    for row in rows {
        if let [(j, x)] = &row[..] {
            moduli[*j] = moduli[*j].gcd(&size(x).unwrap_or(0));
        }
    }
    let mut missing = moduli.iter().filter(|&&m| m == 0).count();
    for pass in 0..PASSES {
        if missing == 0 || missing == width {
            break;
        }
        for i in 0..rows.len() {
            let row = &rows[if pass % 2 == 0 { rows.len() - 1 - i } else { i }];
            if let Some((j, modulus)) = implied(row, &moduli) {
                moduli[j] = modulus;
                missing -= 1;
            }
        }
    }
    moduli.into_iter().try_fold(1, |all, m| fitting(all.lcm(&m)).filter(|_| m > 0))
}

/// The one column of `row` that has no modulus yet, and the modulus that the row gives it.
fn implied(row: &[Entry], moduli: &[u64]) -> Option<(usize, u64)> {
    let mut open = row.iter().filter(|(j, _)| moduli[*j] == 0);
    let (j, x) = open.next().filter(|_| open.next().is_none())?;
    let mut order = 1u64;
    for (k, y) in row.iter().filter(|(k, _)| k != j) {
        let m = moduli[*k];
        if !order.is_multiple_of(m) {
            order = fitting(order.lcm(&(m / m.gcd(&y.residue(m)))))?;
        }
    }
    Some((*j, fitting(order * size(x)?)?))
}

fn size(x: &Int) -> Option<u64> {
    (x.bits() <= 32).then(|| x.abs().window(0))
}

fn fitting(n: u64) -> Option<u64> {
    (n < 1 << 32).then_some(n)
}
