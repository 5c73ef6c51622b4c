//! Whether a vector is a sum of two at a right or acute angle.

use std::ops::ControlFlow;

use super::tiers::Tiers;
use crate::matrix::{Basis, Int, IntMatrix, Resolved, dot};

/// For each v of `vectors`, a member x other than 0 and v with |2x − v| ≤ |v|, if there is one.
pub(in crate::geometry) fn splits(
    basis: &IntMatrix,
    vectors: &[Vec<Int>],
) -> Vec<Option<Vec<Int>>> {
    let (tiers, two) = (Tiers::new(Basis::of_prefix(basis.rows())), Int::from(2i64));
    let split = |v: &Vec<Int>| {
        let (coset, norm) = (tiers.basis.coset_of(v.clone(), &two), dot(v, v));
        let mut offer = |w: &[Int]| {
            if dot(w, v).abs() == norm {
                return ControlFlow::Continue(());
            }
            ControlFlow::Break(w.iter().zip(v).map(|(w, v)| (w + v).div_exact(&two)).collect())
        };
        within(&tiers, &coset, &two, &norm, &mut offer).break_value()
    };
    vectors.iter().map(split).collect()
}

fn within<T>(
    tiers: &Tiers,
    coset: &Resolved,
    scale: &Int,
    bound: &Int,
    offer: &mut impl FnMut(&[Int]) -> ControlFlow<T>,
) -> ControlFlow<T> {
    if !coset.along.is_empty() {
        let mut steps = tiers.steps(coset, scale, bound);
        return steps.try_for_each(|below| within(tiers, &below, scale, bound, offer));
    }
    if coset.across <= *bound { offer(&coset.vector) } else { ControlFlow::Continue(()) }
}
