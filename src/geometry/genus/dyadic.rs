//! The canonical 2-adic symbol, as Allcock, Gal and Mark give it in "The Conway–Sloane calculus for
//! 2-adic lattices".
//!
//! A *compartment* is a run of consecutive scales of odd type, and only its total oddity is an
//! invariant. A *sign walk* negates the signs of two constituents, and adds 4 to the oddity of each
//! compartment that has one of them. The canonical symbol has each sign walked to the lowest scale
//! that it can reach. Conway and Sloane's own form allows a walk that does not exist: within a
//! compartment of two constituents of rank 1 whose oddity is 0 or 4.

use super::jordan::{Constituent, constituents};
use crate::matrix::IntMatrix;

/// One scale of a symbol.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Term {
    rank: usize,
    is_negative: bool,
    /// For the odd type. A compartment's oddity is at its lowest scale, and the others have 0.
    oddity: Option<u64>,
}

/// The symbol of an invertible Gram matrix whose determinant has this power of 2.
pub(super) fn symbol(gram: &IntMatrix, twos: usize) -> Vec<Term> {
    let parts = constituents(gram, &2i64.into(), twos + 3).expect("2 has no proper factor");
    let term = |part: &Constituent| Term {
        rank: part.rank,
        is_negative: matches!(part.determinant.window(0), 3 | 5),
        oddity: part.oddity,
    };
    let mut terms = Vec::from_iter(parts.iter().map(term));
    let is_odd = |k: usize| parts.get(k).is_some_and(|part| part.oddity.is_some());
    let start = |k: usize| (0..k).rfind(|&j| !is_odd(j)).map_or(0, |j| j + 1);
    let add = |terms: &mut [Term], k: usize, more: u64| {
        terms[start(k)].oddity = terms[start(k)].oddity.map(|oddity| (oddity + more) % 8);
    };
    for k in (0..terms.len()).filter(|&k| is_odd(k)) {
        let own = terms[k].oddity.replace(0).unwrap_or(0);
        add(&mut terms, k, own);
    }
    for high in (1..terms.len()).rev() {
        let Some(low) = (0..high).rfind(|&k| parts[k].rank > 0) else { break };
        let can_walk = match (high - low, is_odd(low), is_odd(high)) {
            (1, true, true) => {
                let is_alone = start(high) == low && !is_odd(high + 1);
                let is_bad = parts[low].rank + parts[high].rank == 2
                    && terms[low].oddity.is_some_and(|t| t % 4 == 0);
                !(is_alone && is_bad)
            }
            (1, first, second) => first || second,
            (2, first, second) => first && second,
            _ => false,
        };
        if terms[high].is_negative && can_walk {
            terms[high].is_negative = false;
            terms[low].is_negative ^= true;
            let mut compartments =
                Vec::from_iter([low, high].into_iter().filter(|&k| is_odd(k)).map(start));
            compartments.dedup();
            compartments.into_iter().for_each(|k| add(&mut terms, k, 4));
        }
    }
    terms
}
