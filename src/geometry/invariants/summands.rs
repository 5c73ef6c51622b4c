//! The finest orthogonal decomposition, which is unique (Eichler, Kneser).
//!
//! A vector v *splits* if v = x + y with x and y nonzero and x·y ≥ 0. Both are then shorter, so
//! splitting ends, and a vector that does not split lies in one summand. Among generators of that
//! kind, the summands are the components of "not orthogonal". To split v is to find a lattice point
//! within |v|/2 of v/2: a far smaller search than for all the vectors as short as v.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::has_even_diagonal;
use crate::geometry::lattice::{Embedded, Lattice};
use crate::geometry::search;
use crate::geometry::search::short_vectors::positive;
use crate::matrix::{Int, dot};
use crate::progress::report;

/// The indecomposable summands, by falling rank.
pub(crate) fn of(lattice: &Lattice) -> Vec<Lattice> {
    let mut summands: Vec<_> = lattice.clone().parts().iter().flat_map(decompose).collect();
    summands.sort_by_key(|summand| Reverse(summand.rank()));
    summands
}

fn decompose(lattice: &Lattice) -> Vec<Lattice> {
    let longest = lattice.norms().max().unwrap_or(&Int::ZERO);
    let lattice = lattice.prepared(&longest.div_floor(&4i64.into()));
    match &lattice.embedded.with_rows(atoms(&lattice)).split()[..] {
        [_] => vec![lattice],
        parts => parts.iter().map(Embedded::reduced).collect(),
    }
}

/// Generators that do not split.
fn atoms(lattice: &Lattice) -> Vec<Vec<Int>> {
    let (mut atoms, mut seen) = (Vec::new(), HashSet::new());
    let mut pending = lattice.rows().rows().to_vec();
    // Two pieces have squared lengths of at least one unit each, or two in an even lattice.
    let least_sum = &lattice.unit * &Int::from(2i64 << u8::from(has_even_diagonal(&lattice.gram)));
    loop {
        atoms.extend(pending.extract_if(.., |vector| dot(vector, vector) < least_sum));
        if pending.is_empty() {
            return atoms;
        }
        report("orthogonal summands", atoms.len(), atoms.len() + pending.len());
        let mut pieces = Vec::new();
        for (x, vector) in search::splits(lattice, &pending).into_iter().zip(pending) {
            match x {
                Some(x) => pieces.extend([vector.iter().zip(&x).map(|(v, x)| v - x).collect(), x]),
                None => atoms.push(vector),
            }
        }
        pending = pieces.into_iter().map(positive).filter(|v| seen.insert(v.clone())).collect();
    }
}
