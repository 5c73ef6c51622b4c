//! Seeded random instances for the property tests.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::linkage::{IndexSet, Linkage};
use crate::matrix::{Generators, Int, IntMatrix, Matrix};

/// The same `cases` instances on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1907_08675);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// Up to `height` rows of small entries, many of them zero.
pub fn int_matrix(height: usize, width: usize) -> impl Strategy<Value = IntMatrix> {
    let entry = prop_oneof![1 => Just(0i64), 3 => -5i64..=5].prop_map(Int::from);
    vec(vec(entry, width), 0..=height).prop_map(move |rows| IntMatrix::new(width, rows))
}

/// A space, a lattice or a mixture, of any rank, on the sorted `sets`.
pub fn linkage(sets: &[IndexSet]) -> impl Strategy<Value = Linkage> + use<> {
    let (sets, n) = (sets.to_vec(), crate::linkage::width(sets));
    let space = prop_oneof![int_matrix(0, n), int_matrix(n / 2, n), int_matrix(n, n)];
    (space, int_matrix(n + 1, n), 1i64..=4).prop_map(move |(space, lattice, denominator)| {
        let lattice = Matrix::new(lattice, denominator.into());
        Linkage::new(sets.clone(), Generators { space: space.into(), lattice: lattice.into() })
    })
}

/// Linkages on (S, P), (P, Q) and (Q, S, T), for sets of random sizes.
pub fn triangle() -> impl Strategy<Value = (Linkage, Linkage, Linkage)> {
    [1usize..=3, 1..=3, 1..=2].prop_flat_map(|[s, p, q]| {
        let [s, p, q, t] =
            [("S", s), ("P", p), ("Q", q), ("T", 1)].map(|(n, k)| IndexSet::new(n, k));
        (linkage(&[s.clone(), p.clone()]), linkage(&[p, q.clone()]), linkage(&[s, q, t]))
    })
}
