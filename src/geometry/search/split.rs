//! Whether a vector is a sum of two at a right or acute angle.

use std::ops::ControlFlow;

use super::tiers::Tiers;
use crate::geometry::lattice::Lattice;
use crate::matrix::{Int, dot};

/// For each v of `vectors`, a member x other than 0 and v with |2x − v| ≤ |v|, if there is one.
pub(in crate::geometry) fn splits(
    lattice: &Lattice,
    vectors: &[Vec<Int>],
) -> Vec<Option<Vec<Int>>> {
    let (tiers, two) = (Tiers::new(lattice), Int::from(2i64));
    let split = |v: &Vec<Int>| {
        let (coset, norm) = (tiers.basis.coset_of(v.clone(), &two), dot(v, v));
        let mut offer = |w: &[Int]| {
            if dot(w, v).abs() == norm {
                return ControlFlow::Continue(());
            }
            ControlFlow::Break(w.iter().zip(v).map(|(w, v)| (w + v).div_exact(&two)).collect())
        };
        tiers.visit(&coset, &two, &norm, &mut offer).break_value()
    };
    vectors.iter().map(split).collect()
}
