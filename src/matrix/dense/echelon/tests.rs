//! Each way to the reduced echelon form, forced at small sizes, against the textbook one.

use proptest::prelude::*;

use super::*;
use crate::matrix::oracle;
use crate::testing::seeded;

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn elimination_and_the_modular_method_agree_with_the_oracle(
        (matrix, skip) in oracle::awkward_with_skip(),
    ) {
        let whole = oracle::rref(&matrix);
        prop_assert_eq!(matrix.rank(), whole.height());
        let mut expected = whole.numerators().clone().zero_on_first(skip);
        expected.rows_mut().iter_mut().for_each(|row| make_primitive(row));
        prop_assert_eq!(direct::rref(matrix.clone(), skip, Budget::UNLIMITED), Some(expected.clone()));
        prop_assert_eq!(by_blocks(&matrix, skip, modular_rref, modular_rref), expected);
        prop_assert_eq!(SparseMatrix::from(matrix.rref()).unit_pivots().to_dense(), whole);
    }

    #[test]
    fn the_complement_is_orthogonal_large_enough_and_reduced(matrix in oracle::awkward()) {
        let complement = matrix.complement();
        prop_assert!(matrix.mul(&complement.transpose()).entries().all(|x| x.is_zero()));
        prop_assert_eq!(complement.height() + oracle::rref(&matrix).height(), matrix.width());
        prop_assert_eq!(complement.rref(), complement);
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_solution_solves_and_exists_unless_the_matrix_is_singular(
        (left, right) in (0usize..=16, 0usize..=4).prop_flat_map(|(n, k)| {
            (oracle::awkward_of_size(n, n), oracle::awkward_of_size(n, k))
        }),
    ) {
        let product = left.solve(&right).map(|x| oracle::product(&left.clone().into(), &x));
        let rank = direct::rref(left.clone(), 0, Budget::UNLIMITED).map(|form| form.height());
        prop_assert_eq!(product, (rank == Some(left.height())).then(|| right.into()));
    }
}
