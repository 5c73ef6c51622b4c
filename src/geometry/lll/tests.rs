use num_rational::BigRational;
use proptest::prelude::*;

use super::enclosure::{Enclosure, Undecided};
use super::steer::steer;
use super::{Flaw, dual, exact, first_accuracy, first_flaw, reduce, refine, strengthen};
use crate::default_delta;
use crate::geometry::samples::{fraction, is_reduced, knapsack, noise, power_of_two, scaled_rows};
use crate::matrix::{Int, IntMatrix, Matrix, dot};
use crate::testing::seeded;

fn delta() -> impl Strategy<Value = BigRational> {
    let nearly_one = fraction(i64::MAX - 1, i64::MAX);
    prop::sample::select(vec![fraction(251, 1000), fraction(3, 4), default_delta(), nearly_one])
}

fn by_the_book(rows: &IntMatrix, delta: &BigRational) -> bool {
    is_reduced(&Matrix::from(rows.clone()).to_rationals(), delta)
}

/// [`first_flaw`] with error bounds alone.
fn enclosed_flaw(rows: &IntMatrix, accuracy: i64) -> Result<Option<Flaw>, Undecided> {
    Enclosure::new(rows.rows(), accuracy).first_flaw(rows.rows(), &default_delta())
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn both_algorithms_give_reduced_bases(
        rows in prop_oneof![scaled_rows(6, 0), scaled_rows(5, 150)], delta in delta(),
    ) {
        let slow = IntMatrix::new(rows.width(), exact::reduce(rows.rows().to_vec(), &delta));
        for basis in [reduce(&rows, &delta), slow] {
            prop_assert!(by_the_book(&basis, &delta));
            prop_assert_eq!(basis.hnf(), rows.hnf());
            prop_assert_eq!(reduce(&basis, &delta), basis);
        }
    }

    #[test]
    fn lengths_beyond_the_range_of_a_float_are_reduced(rows in scaled_rows(6, 2500)) {
        let basis = reduce(&rows, &default_delta());
        prop_assert_eq!(exact::first_flaw(basis.rows(), &default_delta()), None);
        prop_assert_eq!(basis.hnf(), rows.hnf());
    }

    /// A basis reduced with a weaker δ is close to the boundary, on either side.
    #[test]
    fn error_bounds_never_contradict_exact_arithmetic(
        rows in prop_oneof![scaled_rows(7, 0), scaled_rows(7, 200)], accuracy in 26..120i64,
    ) {
        for rows in [reduce(&rows, &fraction(9, 10)), rows] {
            let flaw = exact::first_flaw(rows.rows(), &default_delta());
            prop_assert_eq!(enclosed_flaw(&rows, accuracy).unwrap_or(flaw), flaw);
            prop_assert_eq!(first_flaw(&rows, &default_delta()), flaw);
        }
    }

    #[test]
    fn the_exact_check_is_the_definition(rows in scaled_rows(5, 0), delta in delta()) {
        for rows in [reduce(&rows, &fraction(1, 2)), rows] {
            let flaw = exact::first_flaw(rows.rows(), &delta);
            prop_assert_eq!(flaw.is_none(), by_the_book(&rows, &delta));
        }
    }

    #[test]
    fn the_dual_by_error_bounds_is_the_exact_one(
        rows in prop_oneof![scaled_rows(8, 0), scaled_rows(6, 100)], accuracy in 26..120i64,
    ) {
        let rows = reduce(&rows, &default_delta());
        let mut enclosure = Enclosure::new(rows.rows(), accuracy);
        if enclosure.first_flaw(rows.rows(), &default_delta()).is_ok()
            && let Ok(products) = dual::enclosed(&enclosure)
        {
            prop_assert_eq!(products, dual::exact(rows.rows()));
        }
    }
}

#[test]
fn the_last_bit_decides_size_reduction() {
    let big = power_of_two(500);
    for (excess, expected) in [(-1i64, true), (0, true), (1, false)] {
        let second = vec![&big + &excess.into(), &big + &big];
        let rows = IntMatrix::new(2, vec![vec![&big + &big, Int::ZERO], second]);
        assert_eq!(first_flaw(&rows, &default_delta()).is_none(), expected);
        assert!(by_the_book(&reduce(&rows, &default_delta()), &default_delta()));
    }
}

#[test]
fn the_last_bit_decides_the_lovasz_condition() {
    let (big, delta) = (power_of_two(500), fraction(81, 100));
    for (excess, expected) in [(-1i64, false), (0, true), (1, true)] {
        let diagonal = [&big * &10i64.into(), &(&big * &9i64.into()) + &excess.into()];
        let rows = IntMatrix::from_fn(2, 2, |i, j| &diagonal[i] * &i64::from(i == j).into());
        assert_eq!(first_flaw(&rows, &delta).is_none(), expected);
        assert!(by_the_book(&reduce(&rows, &delta), &delta));
    }
}

#[test]
fn an_ordinary_input_needs_only_floats_and_error_bounds() {
    let rows = knapsack(30, 8, 0);
    assert!(first_flaw(&rows, &default_delta()).is_some());
    let steered = steer(rows.clone(), rows.width(), 0.991);
    let mut enclosure = Enclosure::new(steered.rows(), first_accuracy(30));
    assert!(matches!(enclosure.first_flaw(steered.rows(), &default_delta()), Ok(None)));
    assert_eq!(dual::enclosed(&enclosure).unwrap(), dual::exact(steered.rows()));
    assert_eq!(exact::first_flaw(steered.rows(), &default_delta()), None);
    assert_eq!(steered.hnf(), rows.hnf());
}

#[test]
fn overlapping_windows_reduce_more_rows_than_one_holds() {
    let n = 110;
    let entry = |i: usize, j: usize| match j.cmp(&i) {
        std::cmp::Ordering::Less => Int::from(noise(i * n + j) as i64 % 100),
        std::cmp::Ordering::Equal => Int::from(if i + 1 == n { 1i64 } else { 1000 }),
        std::cmp::Ordering::Greater => Int::ZERO,
    };
    let rows = IntMatrix::from_fn(n, n, entry);
    let mut basis = rows.rows().to_vec();
    let enclosure = refine::size_reduce(&mut basis, &mut 32);
    assert!(refine::refine(&mut basis, enclosure, &fraction(3, 4)).is_ok());
    assert_eq!(exact::first_flaw(&basis, &fraction(3, 4)), None);
    assert_eq!(IntMatrix::new(n, basis).hnf(), rows.hnf());
}

#[test]
fn thousands_of_generators_are_taken_a_batch_at_a_time() {
    let entry = |i: usize, j: usize| Int::from(noise(3 * i + j) as i64 * [6, 10, 15][i / 1000]);
    let basis = reduce(&IntMatrix::from_fn(3000, 3, entry), &default_delta());
    assert_eq!(basis.mul(&basis.transpose()), IntMatrix::identity(3));
}

#[test]
fn bkz_shortens_the_rows_and_keeps_the_lattice() {
    let reduced = reduce(&knapsack(36, 8, 1), &default_delta());
    let stronger = strengthen(&reduced, &default_delta());
    let first = |basis: &IntMatrix| dot(&basis.rows()[0], &basis.rows()[0]);
    assert!(first(&stronger) < first(&reduced));
    assert_eq!(stronger.hnf(), reduced.hnf());
}
