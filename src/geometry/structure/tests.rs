//! Smith bases, witnesses and coordinates, against their definitions.

use proptest::prelude::*;

use crate::linkage::{IndexSet, Linkage, Rows};
use crate::matrix::{DENSE_BELOW, Int, IntMatrix, Matrix, SparseMatrix};
use crate::testing::{int_matrix, linkage, seeded};

/// A linkage, and a smaller one with the same vector part.
fn nested() -> impl Strategy<Value = (Linkage, Linkage)> {
    let both = (linkage(&[IndexSet::new("S", 5)]), int_matrix(6, 5), 1i64..=6);
    both.prop_map(|(k, weights, factor)| {
        let basis = k.lattice_basis();
        let weights = weights.pick_columns(&Vec::from_iter((0..basis.len()).map(Some)));
        let weights = weights.map(|x, j| x * &Int::from(if j % 2 == 0 { factor } else { 1 }));
        let rows = basis.with_sparse(SparseMatrix::from(weights).mul(basis.sparse()));
        let m = Linkage::lattice(&rows).sum(&k.vector_part());
        (k, m)
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_smith_basis_shows_the_torsion((k, m) in nested(), bound in prop_oneof![Just(0), Just(999)]) {
        DENSE_BELOW.set(Some(bound));
        let (torsion, basis) = (k.torsion(&m)?, k.smith_basis(&m)?);
        prop_assert_eq!(basis.len(), k.lattice_rank());
        prop_assert_eq!(Linkage::lattice(&basis), Linkage::lattice(&k.lattice_basis()));
        let ones = std::iter::repeat_n(Int::ONE, m.lattice_rank() - torsion.len());
        let orders: Vec<_> = ones.chain(torsion.iter().cloned().map(Int::from)).collect();
        let entry = |i: usize, j| if i == j { orders[i].clone() } else { Int::ZERO };
        let diagonal = SparseMatrix::from(IntMatrix::from_fn(orders.len(), basis.len(), entry));
        let multiples = basis.with_sparse(diagonal.mul(basis.sparse()));
        prop_assert_eq!(Linkage::lattice(&multiples), Linkage::lattice(&m.lattice_basis()));

        let is_finite = m.dim() == k.dim();
        prop_assert_eq!(k.index(&m).ok(), is_finite.then(|| torsion.iter().product()));
        prop_assert_eq!(k.invariants(&m).ok(), is_finite.then_some(torsion));
        prop_assert_eq!(m.torsion(&k).is_ok(), m == k);
        prop_assert_eq!(k.span().torsion(&k).is_ok(), k.is_space());
    }

    #[test]
    fn small_questions_have_witnesses(
        k in prop_oneof![linkage(&[IndexSet::new("S", 3)]), nested().prop_map(|(_, m)| m.saturate())],
        bound in prop_oneof![Just(0), Just(999)],
    ) {
        DENSE_BELOW.set(Some(bound));
        let (dual, has) = (k.dual(), |k: &Linkage, x: &Rows| k.contains(&Linkage::lattice(x)));
        prop_assert_eq!(k.is_self_dual(), k == dual);
        match k.orthogonal_vector() {
            Some(x) => prop_assert!(has(&k.complement(), &x)? && !has(&k.span(), &x)?),
            None => prop_assert!(k.is_full()),
        }
        match k.outside_dual() {
            Some(x) => prop_assert!(has(&k, &x)? && !has(&dual, &x)?),
            None => match k.only_in_dual() {
                Some(x) => prop_assert!(has(&dual, &x)? && !has(&k, &x)? && dual.contains(&k)?),
                None => prop_assert_eq!(k, dual),
            },
        }
    }

    #[test]
    fn coordinates_exist_exactly_for_members(
        rows in int_matrix(6, 4),
        others in int_matrix(2, 4),
        weights in int_matrix(3, 6),
        bound in prop_oneof![Just(0), Just(999)],
    ) {
        DENSE_BELOW.set(Some(bound));
        let on = [IndexSet::new("C", rows.height())];
        let b = Rows::from_sparse(vec![IndexSet::new("S", 4)], Matrix::new(rows, 2i64.into()).into());
        let weights = SparseMatrix::from(weights.pick_columns(&Vec::from_iter((0..b.len()).map(Some))));
        let x = b.with_sparse(weights.mul(b.sparse()).stack(&others.into()));
        match (b.coordinates(&on, &x), Linkage::lattice(&b).lacks(&Linkage::lattice(&x))?) {
            (Ok(c), None) => {
                prop_assert!(c.sparse().is_integral());
                prop_assert_eq!(&c.sparse().mul(b.sparse()), x.sparse());
            }
            (Err(crate::linkage::Error::Precondition { witness, .. }), outside @ Some(_)) => {
                prop_assert_eq!(witness, outside);
            }
            mismatch => prop_assert!(false, "{mismatch:?}"),
        }
    }
}
