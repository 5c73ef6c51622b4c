//! Lower bounds on ranks.

use super::lu::Lu;
use super::prime::primes;
use crate::matrix::{Int, IntMatrix};

/// A quick test that `rows` have at least this `rank` on these `columns`. It never errs when it
/// says so, and hardly ever when it does not.
pub(crate) fn has_rank_on<'a>(
    rows: impl Iterator<Item = &'a Vec<Int>> + Clone,
    columns: &[usize],
    rank: usize,
) -> bool {
    if rank > columns.len().min(rows.clone().count()) {
        return false;
    }
    if columns.len() <= 64 && rank_modulo_two(rows.clone(), columns) >= rank {
        return true;
    }
    let pick = |row: &Vec<Int>| columns.iter().map(|&j| row[j].clone()).collect();
    let part = IntMatrix::new(columns.len(), rows.map(pick).collect());
    primes().take(1).any(|prime| Lu::new(prime, &part).rank() >= rank)
}

/// A row is one word here, and that settles unimodular matrices at once.
fn rank_modulo_two<'a>(rows: impl Iterator<Item = &'a Vec<Int>>, columns: &[usize]) -> usize {
    let (mut basis, mut rank) = ([0u64; 64], 0);
    for row in rows {
        let parities = columns.iter().fold(0, |bits, &j| bits << 1 | row[j].window(0) & 1);
        let rest = basis[..rank].iter().fold(parities, |rest, source| rest.min(rest ^ source));
        if rest != 0 {
            basis[rank] = rest;
            rank += 1;
        }
    }
    rank
}
