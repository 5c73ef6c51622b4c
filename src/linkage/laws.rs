//! The paper's theorems, as properties.

use num_rational::BigRational;
use proptest::prelude::*;

use super::{Linkage, Rows, shared};
use crate::matrix::{DENSE_BELOW, SparseMatrix};
use crate::testing::{seeded, triangle};

/// The dot products of the rows of `a` with those of `b`.
fn products(a: &Rows, b: &Rows) -> Vec<Vec<BigRational>> {
    a.sparse().mul(&b.sparse().transpose()).to_rationals()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_double_dual_is_the_original((k, _, _) in triangle()) {
        prop_assert_eq!(k.dual().dual(), k);
    }

    /// The pairing is integral, so the result lies in the dual; it is unimodular and the
    /// dimensions add up, so nothing is missing.
    #[test]
    fn the_dual_meets_its_definition((k, _, _) in triangle()) {
        let d = k.dual();
        for (a, b) in [(&k, &d), (&d, &k)] {
            let everything = b.span().space_basis();
            prop_assert!(a.space_basis().sparse().mul(&everything.sparse().transpose()).is_zero());
            prop_assert_eq!(a.vector_part().dim() + b.dim(), k.width());
        }
        let pairing = products(&k.lattice_basis(), &d.lattice_basis());
        prop_assert!(pairing.iter().flatten().all(BigRational::is_integer));
        let pairing = SparseMatrix::from_rationals(d.lattice_rank(), pairing);
        prop_assert!(pairing.numerators().abs_det().is_one());
    }

    #[test]
    fn dot_cross_duality((k, _, _) in triangle()) {
        let s = &k.sets()[..1];
        prop_assert_eq!(k.restrict(s)?.dual(), k.dual().contract(s)?);
        prop_assert_eq!(k.contract(s)?.dual(), k.dual().restrict(s)?);
    }

    #[test]
    fn minors_compose_with_full_and_zero_on_the_other_sets((k, _, _) in triangle()) {
        let (s, p) = k.sets().split_at(1);
        prop_assert_eq!(k.restrict(s)?, k.matched(&Linkage::full(p)?));
        prop_assert_eq!(k.contract(s)?, k.matched(&Linkage::zero(p)?));
    }

    #[test]
    fn de_morgan((k, l, _) in triangle()) {
        prop_assert_eq!(k.sum(&l).dual(), k.dual().intersection(&l.dual()));
        prop_assert_eq!(k.intersection(&l).dual(), k.dual().sum(&l.dual()));
    }

    #[test]
    fn implicit_duality((k, l, _) in triangle()) {
        prop_assert_eq!(k.matched(&l).dual(), k.dual().skewed(&l.dual()));
    }

    #[test]
    fn sparse_and_dense_paths_agree((k, l, _) in triangle(), bound in 0usize..40) {
        let results = || {
            // New values, which have no canonical form at hand.
            let [k, l] = [&k, &l].map(|k| k.with_generators(k.generators().clone()));
            let (matched, skewed) = (k.matched(&l), k.skewed(&l));
            let answers = (matched == skewed, k.is_directed_to(&l), k.dim(), k.det2());
            let values = [matched, skewed, k.intersection(&l), k.saturate(), k.lattice_part()];
            (answers, values.map(|value| value.canonical().clone()))
        };
        let expected = results();
        DENSE_BELOW.set(Some(bound));
        let found = results();
        DENSE_BELOW.set(None);
        prop_assert_eq!(found, expected);
    }

    #[test]
    fn implicit_inversion((k, l, _) in triangle()) {
        prop_assert_eq!(k.matched(&k.matched(&l)) == l, k.is_directed_to(&l));
        prop_assert_eq!(k.is_directed_to(&l), k.dual().is_directed_to(&l.dual()));
        let reachable = k.matched(&l);
        prop_assert_eq!(k.matched(&k.solve(&reachable)?), reachable);
        prop_assert_eq!(k.solve(&l).is_ok(), k.is_directed_to(&l));
    }

    #[test]
    fn a_regular_expression_has_one_value((k, l, m) in triangle()) {
        let value = k.matched(&l).matched(&m);
        prop_assert_eq!(&l.matched(&m).matched(&k), &value);
        prop_assert_eq!(&l.matched(&m.matched(&k)), &value);
    }

    #[test]
    fn a_witness_is_on_one_side_only((k, l, _) in triangle()) {
        let p = shared(k.sets(), l.sets());
        let (a, b) = (k.restrict(&p)?, l.restrict(&p)?);
        match a.lacks(&b)? {
            None => prop_assert_eq!(a.sum(&b), a),
            Some(vector) => {
                prop_assert_eq!(b.sum(&Linkage::lattice(&vector)), b);
                prop_assert_ne!(a.sum(&Linkage::lattice(&vector)), a);
            }
        }
    }

    #[test]
    fn the_parts_are_orthogonal_and_add_up((k, _, _) in triangle()) {
        let (v, l) = (k.vector_part(), k.lattice_part());
        prop_assert!(v.complement().contains(&l)?);
        prop_assert_eq!(l.det2(), k.det2());
        prop_assert_eq!(k.dual().det2(), k.det2().recip());
        prop_assert_eq!(v.sum(&l), k);
    }
}
