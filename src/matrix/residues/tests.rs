//! The kernels on words, against the textbook Hermite form and the general Smith form.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{ResidueRing, evident_modulus};
use crate::matrix::sparse::Entry;
use crate::matrix::{Int, IntMatrix, SparseMatrix, divisibility_chain, oracle};
use crate::testing::seeded;

const MODULI: [i64; 10] = [1, 2, 3, 4, 6, 16, 360, 257, 1 << 31, (1 << 32) - 1];

/// Rows with many zeros and zero divisors. The wide ones take more than a limb of bits.
fn matrices() -> impl Strategy<Value = IntMatrix> {
    let entry = prop_oneof![3 => Just(0i64), 3 => -9i64..=9, 1 => any::<i64>()];
    let row = move |width| (vec(entry.clone(), width), select(vec![1i64, 1, 2, 4, 6]));
    let scaled = |(row, factor): (Vec<i64>, i64)| {
        Vec::from_iter(row.into_iter().map(|x| &Int::from(x) * &factor.into()))
    };
    prop_oneof![20 => 1usize..8, 1 => Just(67)].prop_flat_map(move |width| {
        vec(row(width).prop_map(scaled), 0..9).prop_map(move |rows| IntMatrix::new(width, rows))
    })
}

fn listed(matrix: &IntMatrix) -> Vec<Vec<Entry>> {
    SparseMatrix::from(matrix.clone()).rows().map(|row| row.entries.to_vec()).collect()
}

fn with_modulus(matrix: &IntMatrix, modulus: i64) -> IntMatrix {
    IntMatrix::identity(matrix.width()).times(&modulus.into()).stack(matrix.clone())
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn both_normal_forms_are_those_of_the_lattice(
        matrix in matrices(),
        modulus in select(&MODULI[..]),
        skip in 0usize..3,
    ) {
        let (ring, width) = (ResidueRing::new(&modulus.into()).unwrap(), matrix.width());
        let (rows, form) = (listed(&matrix), oracle::hnf(&with_modulus(&matrix, modulus)));
        let skip = skip.min(width);
        prop_assert_eq!(&Vec::from_iter(ring.hermite(&rows, width, skip)), &listed(&form)[skip..]);
        let chain = divisibility_chain(form.cyclic_summands(None));
        prop_assert_eq!(ring.smith(&rows, width), Vec::from_iter(chain.into_iter().map(|(d, _)| d)));
    }
}

#[test]
fn an_evident_modulus_adds_nothing_to_the_lattice() {
    let implied = std::cell::Cell::new(0);
    let entry = prop_oneof![5 => Just(0i64), 3 => -6i64..=6];
    proptest!(seeded(600), |(rows in vec(vec(entry.prop_map(Int::from), 4), 3..9))| {
        let matrix = IntMatrix::new(4, rows);
        let rows = listed(&matrix);
        if let Some(modulus) = evident_modulus(&rows, 4) {
            implied.set(implied.get() + usize::from(rows.iter().filter(|row| row.len() == 1).count() < 4));
            prop_assert_eq!(oracle::hnf(&with_modulus(&matrix, modulus as i64)), oracle::hnf(&matrix));
        }
    });
    assert!(implied.get() > 100, "{}", implied.get());
}
