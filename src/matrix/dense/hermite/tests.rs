//! Each way to the Hermite form, forced at small sizes, against the textbook one.

use proptest::prelude::*;

use super::*;
use crate::matrix::modular::SquareSystem;
use crate::matrix::{Int, oracle};
use crate::testing::seeded;

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn insertion_and_the_modular_method_agree_with_the_oracle(
        (matrix, skip) in oracle::awkward_with_skip(),
    ) {
        let expected = oracle::hnf(&matrix).zero_on_first(skip);
        prop_assert_eq!(direct_hnf(&matrix, skip, Budget::UNLIMITED), Some(expected.clone()));
        prop_assert_eq!(&by_blocks(&matrix, skip, modular_hnf, modular_hnf), &expected);
        prop_assert_eq!(matrix.hnf_after(skip), expected);
    }

    /// The longer entries overflow a word at every stage of the work.
    #[test]
    fn entries_may_outgrow_a_word(
        (height, width, bits) in (1usize..=6, 1usize..=6, prop_oneof![1u32..=2, 1u32..=25]),
        entries in proptest::collection::vec(any::<i64>(), 36),
        skip in 0usize..=6,
    ) {
        let matrix = IntMatrix::from_fn(height, width, |i, j| (entries[6 * i + j] >> (63 - bits)).into());
        let skip = skip % (width + 1);
        prop_assert_eq!(matrix.hnf_after(skip), oracle::hnf(&matrix).zero_on_first(skip));
    }

    #[test]
    fn both_methods_for_full_rank_agree_with_the_oracle(
        (square, others) in (1usize..=7).prop_flat_map(|n| {
            (oracle::awkward_of_size(n, n), oracle::awkward_of_size(n / 3, n))
        }),
        useless_sample: bool,
    ) {
        prop_assume!(!oracle::abs_det(&square).is_zero());
        let expected = oracle::hnf(&square.clone().stack(others.clone()));
        let system = SquareSystem::new(square);
        let zero = IntMatrix::from_fn(1, system.size(), |_, _| Int::ZERO);
        let sample = if useless_sample { zero.into() } else { system.sample(0) };
        let first = full_rank::modulo_largest_divisor(&system, &sample);
        for mut basis in [first, full_rank::by_factors(&system, sample)] {
            basis.insert_all(&others);
            prop_assert_eq!(&basis.into_hnf(0), &expected);
        }
    }

    #[test]
    fn a_modulus_adds_its_multiples_of_unit_vectors(
        matrix in oracle::awkward(),
        modulus in prop_oneof![1i128..100, Just(720_720), Just(3 << 62), Just(1 << 100)],
    ) {
        let modulus = Int::from(modulus);
        let all = matrix.clone().stack(IntMatrix::identity(matrix.width()).times(&modulus));
        let expected = oracle::hnf(&all);
        let in_words = (modulus.bits() <= 32).then(|| expected.clone());
        prop_assert_eq!(&residue_hnf(&matrix, 0, Some(&modulus)), &in_words);
        if in_words.is_some() {
            // Without columns there is no row to show a modulus.
            prop_assert_eq!(residue_hnf(&all, 0, None), in_words.filter(|_| matrix.width() > 0));
        }
        prop_assert_eq!(matrix.hnf_modulo(&modulus), expected);
    }

    #[test]
    fn a_congruence_is_a_contraction(
        weights in oracle::awkward_of_size(6, 1),
        modulus in prop_oneof![1i128..400, Just(720_720), Just(45 << 70)],
    ) {
        let weights = weights.transpose().into_rows().remove(0);
        let graph = IntMatrix::from_fn(7, 7, |i, j| match (i, j) {
            (0, 0) => modulus.into(),
            (_, 0) => weights[i - 1].clone(),
            _ => i64::from(i == j).into(),
        });
        let found = Basis::new(congruence::solutions(&weights, &modulus.into()), None);
        prop_assert_eq!(found.into_hnf(0), oracle::hnf(&graph).zero_on_first(1));
    }

    #[test]
    fn blocks_are_put_back_in_order(matrix in oracle::interleaved(), skip in 0usize..=9) {
        let found = by_blocks(&matrix, skip, modular_hnf, IntMatrix::hnf_after);
        prop_assert_eq!(found, oracle::hnf(&matrix).zero_on_first(skip));
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_spent_budget_changes_the_method_and_not_the_result(
        matrix in (10usize..=20, 10usize..=20).prop_flat_map(|(m, n)| oracle::awkward_of_size(m, n)),
    ) {
        prop_assert_eq!(Some(matrix.hnf()), direct_hnf(&matrix, 0, Budget::UNLIMITED));
    }
}
