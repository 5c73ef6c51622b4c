use num_rational::BigRational;
use proptest::prelude::*;

use super::floating::reduce_floating;
use super::nearest_planes;
use super::r_factor::RFactor;
use super::windows::Goal;
use super::{Flaw, bkz, certificate, dual, exact, first_accuracy, first_flaw, lll, strengthen};
use crate::geometry::gram_schmidt::enclosure::{Enclosure, Undecided};
use crate::geometry::lattice::Embedded;
use crate::geometry::samples::{
    fraction, is_reduced, knapsack, noise, power_of_two, scaled_rows, scrambled,
};
use crate::geometry::{default_delta, search};
use crate::matrix::{Basis, Int, IntMatrix, SparseMatrix, dot};
use crate::progress::Control;
use crate::testing::seeded;

fn delta() -> impl Strategy<Value = BigRational> {
    let nearly_one = fraction(i64::MAX - 1, i64::MAX);
    prop::sample::select(vec![fraction(251, 1000), fraction(3, 4), default_delta(), nearly_one])
}

fn by_the_book(rows: &IntMatrix, delta: &BigRational) -> bool {
    is_reduced(&SparseMatrix::from(rows.clone()).to_rationals(), delta)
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
        for basis in [lll(&rows, &delta), slow, bkz(&rows, 3, &delta)] {
            prop_assert!(by_the_book(&basis, &delta));
            prop_assert_eq!(basis.hnf(), rows.hnf());
            prop_assert_eq!(lll(&basis, &delta), basis);
        }
    }

    #[test]
    fn lengths_beyond_the_range_of_a_float_are_reduced(rows in scaled_rows(6, 2500)) {
        let basis = lll(&rows, &default_delta());
        prop_assert_eq!(plain_flaw(basis.rows(), &default_delta()), None);
        prop_assert_eq!(basis.hnf(), rows.hnf());
    }

    /// A basis reduced with a weaker δ is close to the boundary, on either side.
    #[test]
    fn error_bounds_never_contradict_exact_arithmetic(
        rows in prop_oneof![scaled_rows(7, 0), scaled_rows(7, 200)], accuracy in 26..120i64,
    ) {
        for rows in [lll(&rows, &fraction(9, 10)), rows] {
            let flaw = plain_flaw(rows.rows(), &default_delta());
            prop_assert_eq!(enclosed_flaw(&rows, accuracy).unwrap_or(flaw), flaw);
            prop_assert_eq!(first_flaw(&rows, &default_delta()), flaw);
        }
    }

    #[test]
    fn the_exact_check_is_the_definition(rows in scaled_rows(5, 0), delta in delta()) {
        for rows in [lll(&rows, &fraction(1, 2)), rows] {
            let flaw = plain_flaw(rows.rows(), &delta);
            prop_assert_eq!(flaw.is_none(), by_the_book(&rows, &delta));
        }
    }

    #[test]
    fn the_dual_by_error_bounds_is_the_exact_one(
        rows in prop_oneof![scaled_rows(8, 0), scaled_rows(6, 100)], accuracy in 26..120i64,
    ) {
        let rows = lll(&rows, &default_delta());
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
        assert!(by_the_book(&lll(&rows, &default_delta()), &default_delta()));
    }
}

#[test]
fn the_last_bit_decides_the_lovasz_condition() {
    let (big, delta) = (power_of_two(500), fraction(81, 100));
    for (excess, expected) in [(-1i64, false), (0, true), (1, true)] {
        let diagonal = [&big * &10i64.into(), &(&big * &9i64.into()) + &excess.into()];
        let rows = IntMatrix::from_fn(2, 2, |i, j| &diagonal[i] * &i64::from(i == j).into());
        assert_eq!(first_flaw(&rows, &delta).is_none(), expected);
        assert!(by_the_book(&lll(&rows, &delta), &delta));
    }
}

#[test]
fn an_ordinary_input_needs_only_floats_and_error_bounds() {
    let rows = knapsack(30, 8, 0);
    assert!(first_flaw(&rows, &default_delta()).is_some());
    let floating = reduce_floating(rows.clone(), rows.width(), 0.991);
    let mut enclosure = Enclosure::new(floating.rows(), first_accuracy(30));
    assert!(matches!(enclosure.first_flaw(floating.rows(), &default_delta()), Ok(None)));
    assert_eq!(dual::enclosed(&enclosure).unwrap(), dual::exact(floating.rows()));
    assert_eq!(plain_flaw(floating.rows(), &default_delta()), None);
    assert_eq!(floating.hnf(), rows.hnf());
}

/// The basis (I | A) over (0 | qI), with q = 2^`bits`.
fn q_ary(n: usize, bits: usize) -> IntMatrix {
    IntMatrix::from_fn(n, n, |i, j| match (i < n / 2, j < n / 2) {
        (true, false) => Int::from(noise(i * n + j) as i64).shifted(bits as i64 - 48),
        _ if i != j => Int::ZERO,
        (is_top, _) => power_of_two(if is_top { 0 } else { bits }),
    })
}

/// Coppersmith's basis for a root below 2⁶⁰ of x + a modulo a factor of N, of rank 2m + 1. Its
/// reduced bases have wide gaps all along the way.
fn coppersmith(m: usize) -> IntMatrix {
    let [modulus, a] = [6, 3].map(|words| knapsack(1, words, 7).rows()[0][0].clone());
    let mut rows = vec![vec![Int::ZERO; 2 * m + 1]];
    rows[0][0] = (0..m).fold(Int::ONE, |power, _| &power * &modulus);
    for i in 0..2 * m {
        let raised = |j: usize| if j == 0 { Int::ZERO } else { rows[i][j - 1].shifted(60) };
        let next = |j| {
            if i < m { (&raised(j) + &(&rows[i][j] * &a)).div_exact(&modulus) } else { raised(j) }
        };
        rows.push((0..=2 * m).map(next).collect());
    }
    IntMatrix::new(2 * m + 1, rows)
}

/// Floating point alone must do the work, for the later stages would hide its faults but for the time.
#[test]
fn floating_point_reduces_every_kind_of_basis() {
    let dense =
        |m, n, seed| IntMatrix::from_fn(m, n, |i, j| (noise(seed + i * n + j) as i64).into());
    let stairs = IntMatrix::from_fn(20, 20, |i, j| {
        dense(1, 1, 20 * i + j).rows()[0][0].shifted(30 * (i as i64 % 7))
    });
    let dependent = dense(24, 12, 0).mul(&dense(12, 16, 999));
    let kinds = [
        knapsack(2, 300, 0),
        knapsack(24, 20, 0),
        q_ary(70, 12),
        q_ary(30, 100),
        coppersmith(6),
        scrambled(coppersmith(5)),
        dense(24, 14, 0),
        dependent,
        stairs,
    ];
    for rows in kinds {
        let mut basis = reduce_floating(rows.clone(), rows.width(), 0.991).into_rows();
        assert_eq!(IntMatrix::new(rows.width(), basis.clone()).hnf(), rows.hnf());
        certificate::size_reduce(&mut basis, &mut 100);
        assert_eq!(plain_flaw(&basis, &default_delta()), None);
    }
}

#[test]
fn windows_within_windows_give_one_basis_for_any_number_of_threads() {
    let rows = q_ary(264, 5);
    let run = |threads| {
        Control::new(usize::MAX, threads).run(|| reduce_floating(rows.clone(), 264, 0.76))
    };
    let basis = run(1).unwrap();
    assert_eq!(run(3).unwrap(), basis);
    assert!(RFactor::new(&basis.clone().into()).meets(Goal { delta: 0.75, fall: 0.0 }));
    assert_eq!(basis.hnf(), rows.hnf());
}

#[test]
fn refining_reduces_what_steering_has_left() {
    let rows = q_ary(40, 30);
    let mut basis = rows.rows().to_vec();
    let enclosure = certificate::size_reduce(&mut basis, &mut 32);
    assert!(certificate::refine(&mut basis, enclosure, &default_delta()).is_ok());
    assert_eq!(plain_flaw(&basis, &default_delta()), None);
    assert_eq!(IntMatrix::new(40, basis).hnf(), rows.hnf());
}

#[test]
fn a_tie_against_an_orthogonal_row_takes_few_bits() {
    let entry = |i: usize, j: usize| match (i, j) {
        (30, 29) => power_of_two(19),
        _ => &power_of_two(20) * &i64::from(i == j).into(),
    };
    assert_eq!(enclosed_flaw(&IntMatrix::from_fn(31, 31, entry), 100).unwrap(), None);
}

#[test]
fn thousands_of_generators_are_taken_a_batch_at_a_time() {
    let entry = |i: usize, j: usize| Int::from(noise(3 * i + j) as i64 * [6, 10, 15][i / 1000]);
    let basis = lll(&IntMatrix::from_fn(3000, 3, entry), &default_delta());
    assert_eq!(basis.mul(&basis.transpose()), IntMatrix::identity(3));
}

fn first_norm(basis: &IntMatrix) -> Int {
    dot(&basis.rows()[0], &basis.rows()[0])
}

#[test]
fn bkz_shortens_the_rows_and_keeps_the_lattice() {
    for (rows, beta) in [(knapsack(36, 8, 1), 12), (q_ary(132, 12), 3)] {
        let [weak, strong] = [lll(&rows, &default_delta()), bkz(&rows, beta, &default_delta())];
        assert!(first_norm(&strong) < first_norm(&weak));
        assert_eq!(first_flaw(&strong, &default_delta()), None);
        assert_eq!(strong.hnf(), rows.hnf());
    }
}

#[test]
fn one_block_of_all_the_rows_begins_with_a_shortest_vector() {
    let rows = knapsack(32, 7, 3);
    let shortest =
        search::shortest(&Embedded::new(crate::linkage::Embedding::of(&[]), &rows.clone().into()))
            .unwrap();
    assert!(first_norm(&lll(&rows, &default_delta())) > dot(&shortest, &shortest));
    assert_eq!(first_norm(&bkz(&rows, usize::MAX, &default_delta())), dot(&shortest, &shortest));
}

#[test]
fn only_a_long_search_is_prepared_for() {
    let basis = lll(&knapsack(44, 9, 1), &default_delta());
    let third = |rows: &IntMatrix| first_norm(rows).div_floor(&3i64.into());
    assert_eq!(strengthen(&basis, third, &default_delta()), basis);
    assert!(first_norm(&strengthen(&basis, first_norm, &default_delta())) < first_norm(&basis));
}

/// The first flaw from the integer Gram–Schmidt data. The method that divides out contents must agree.
fn plain_flaw(rows: &[Vec<Int>], delta: &BigRational) -> Option<Flaw> {
    let mut basis = Basis::empty();
    let flaw = rows.iter().enumerate().find_map(|(row, vector)| {
        let resolved = basis.resolve(vector.clone(), row);
        if resolved.across.is_zero() {
            return Some(Flaw::Dependent { row });
        }
        basis.push(resolved);
        let large = (0..row).rfind(|&j| !basis.is_size_reduced(row, j));
        let fails = || (row > 0 && !basis.meets_lovasz(row, delta)).then_some(Flaw::Lovasz { row });
        large.map(|against| Flaw::Size { row, against }).or_else(fails)
    });
    assert_eq!(exact::first_flaw(rows, delta, u64::MAX).unwrap(), flaw);
    flaw
}

#[test]
fn the_nearest_plane_in_intervals_is_the_exact_one() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut random = |height, bound: i64| {
        let row = |_| Vec::from_iter((0..40).map(|_| Int::from(rng.i64(-bound..=bound))));
        IntMatrix::new(40, (0..height).map(row).collect())
    };
    // In the second basis every odd entry of a point is a tie.
    for basis in [random(36, 1000), IntMatrix::identity(40).times(&2i64.into())] {
        let (basis, points) = (lll(&basis, &default_delta()), random(6, 1 << 60).into_rows());
        let exact = Basis::of_prefix(basis.rows());
        let expected = points.iter().map(|point| exact.coset_of(point.clone(), &Int::ONE).vector);
        assert_eq!(nearest_planes(&basis, points.clone()), Vec::from_iter(expected));
    }
}
