use num_rational::BigRational;
use num_traits::Zero;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::geometry::default_delta;
use crate::geometry::enumerate::{Enumeration, Gso};
use crate::geometry::samples::{
    Vector, all_within, best, dot, fraction, knapsack, minus, noise, on_new_set, orthogonalized,
    power_of_two, scrambled, small_rows,
};
use crate::linkage::{Linkage, Rows};
use crate::matrix::{Int, IntMatrix, Matrix};
use crate::progress::Control;
use crate::testing::{int_matrix, seeded};

fn reduced(lattice: &Linkage) -> Vec<Vector> {
    lattice.lll(&default_delta()).unwrap().to_vecs()
}

fn only(rows: crate::linkage::Result<Rows>) -> Vector {
    rows.unwrap().to_vecs().remove(0)
}

fn target(lattice: &Linkage, entry: impl Fn(usize) -> BigRational) -> Rows {
    Rows::new(lattice.sets(), [(0..lattice.width()).map(entry)]).unwrap()
}

/// Checks `shortest` and `minima2` against a list of all the short vectors.
fn check_short_vectors(lattice: &Linkage) {
    let basis = reduced(lattice);
    let limit = basis.iter().map(|row| dot(row, row)).max().unwrap_or_default();
    let mut all = all_within(&basis, &vec![BigRational::zero(); lattice.width()], &limit);
    all.sort_by_cached_key(|vector| dot(vector, vector));
    all.remove(0);
    assert_eq!(lattice.shortest().ok().map(|rows| only(Ok(rows))), best(all.clone()));
    let stars = orthogonalized(&all);
    let independent = all.iter().zip(&stars).filter(|(_, star)| !dot(star, star).is_zero());
    let minima: Vec<_> = independent.map(|(vector, _)| dot(vector, vector)).collect();
    assert_eq!(lattice.minima2().unwrap(), minima);
}

fn check_closest(lattice: &Linkage, x: &Rows) {
    let opposite: Vector = x.to_vecs()[0].iter().map(|entry| -entry).collect();
    let rough = lattice.babai(x).unwrap();
    let limit = rough.minus(x).unwrap().norm2().unwrap();
    let expected = best(all_within(&reduced(lattice), &opposite, &limit)).unwrap();
    assert_eq!(only(lattice.closest(x).unwrap().minus(x)), expected);
    assert!(lattice.contains(&Linkage::lattice(&rough)).unwrap());
    assert!(limit <= dot(&expected, &expected) * fraction(1 << lattice.dim(), 1));
}

/// The integer vectors with an even sum.
fn checkerboard(n: usize) -> IntMatrix {
    let entry = |i: usize, j: usize| i64::from(j == i) + i64::from(j == (i + 1).min(n - 1));
    IntMatrix::from_fn(n, n, |i, j| entry(i, j).into())
}

/// The lattice of `rows` and the vector (½, …, ½).
fn glued(rows: IntMatrix) -> Linkage {
    let halves = Matrix::new(IntMatrix::from_fn(1, rows.width(), |_, _| Int::ONE), 2i64.into());
    let all = Matrix::from(rows).stack(halves);
    Linkage::lattice(&on_new_set(all.with_numerators(|rows| scrambled(rows.clone()))))
}

/// Sublattices of ℤⁿ of small index, which have narrow levels and many ties.
fn codes() -> impl Strategy<Value = Linkage> {
    (7..=9usize, 2..=4i64).prop_flat_map(|(n, modulus)| {
        vec(0..modulus, n).prop_map(move |weights| {
            let entry = |i: usize, j: usize| match (i + 1 == n, j + 1 == n) {
                (true, true) => modulus,
                (false, true) => weights[i],
                _ => i64::from(i == j),
            };
            Linkage::lattice(&on_new_set(IntMatrix::from_fn(n, n, |i, j| entry(i, j).into())))
        })
    })
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn short_vectors_match_a_plain_search(rows in small_rows(5)) {
        check_short_vectors(&Linkage::lattice(&rows));
    }

    #[test]
    fn closest_vectors_match_a_plain_search(rows in small_rows(6), x in vec(-40i64..40, 6), d in 1i64..5) {
        let lattice = Linkage::lattice(&rows);
        check_closest(&lattice, &target(&lattice, |j| fraction(x[j], d)));
    }

    /// Scaled up and moved by a unit, a tie becomes a difference far below any rounding error.
    #[test]
    fn near_ties_are_resolved_exactly(rows in int_matrix(5, 5), nudges in vec(-1i64..=1, 25)) {
        let (rows, big) = (rows.hnf(), power_of_two(80));
        let entry = |i: usize, j: usize| &(&rows.rows()[i][j] * &big) + &nudges[5 * i + j].into();
        let lattice = Linkage::lattice(&on_new_set(IntMatrix::from_fn(rows.height(), 5, entry)));
        let basis = reduced(&lattice);
        let half = |j: usize| basis.iter().map(|row| &row[j] * fraction(1, 2)).sum();
        check_closest(&lattice, &target(&lattice, half));
        if let Some(first) = basis.first() {
            let all = all_within(&basis, &vec![BigRational::zero(); 5], &dot(first, first));
            let nonzero = all.into_iter().filter(|vector| !dot(vector, vector).is_zero());
            prop_assert_eq!(Some(only(lattice.shortest())), best(nonzero));
        }
    }

    /// Beside a column of weight 2²⁰⁰, the closest vector gets that column right first.
    #[test]
    fn hugely_different_lengths_lose_nothing(rows in int_matrix(4, 4), x in vec(-40i64..40, 8)) {
        let big = power_of_two(200);
        let small = rows.pick_columns(&[None, Some(0), Some(1), Some(2), Some(3)]);
        let long = IntMatrix::from_fn(1, 5, |_, j| if j == 0 { big.clone() } else { x[3 + j].into() });
        let lattice = Linkage::lattice(&on_new_set(scrambled(long.clone().stack(small.clone()))));
        let small = Linkage::lattice(&lattice.rows_of(small.into()));
        let (long, offset) = (lattice.rows_of(long.into()), target(&lattice, |j| fraction(x[j], 2)));
        let expected = small.closest(&offset).unwrap().minus(&long);
        prop_assert_eq!(only(lattice.closest(&offset.minus(&long).unwrap())), only(expected));
        let last = long.minus(&small.closest(&long).unwrap()).unwrap().norm2().unwrap();
        prop_assert_eq!(lattice.minima2().unwrap(), [small.minima2().unwrap(), vec![last]].concat());
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn remembered_classes_lose_nothing(lattice in codes(), x in vec(0i64..4, 9)) {
        check_closest(&lattice, &target(&lattice, |_| fraction(1, 2)));
        check_closest(&lattice, &target(&lattice, |j| fraction(x[j], 3)));
    }

    #[test]
    fn short_vectors_of_rank_nine_match_a_plain_search(seed in 0..1000usize) {
        let rows = knapsack(9, 1, seed).map(|entry, j| if j == 0 { entry.div_floor(&power_of_two(28)) } else { entry.clone() });
        check_short_vectors(&Linkage::lattice(&on_new_set(rows)));
    }
}

#[test]
fn the_answers_do_not_depend_on_the_generators() {
    let rows = on_new_set(knapsack(30, 4, 2));
    let other = rows.with_sparse(scrambled(rows.sparse().to_dense().into_parts().0).into());
    let (a, b) = (Linkage::lattice(&rows), Linkage::lattice(&other));
    let x = target(&a, |j| fraction(1000 * (j * j) as i64, 7));
    assert_ne!(reduced(&a), reduced(&b));
    assert_eq!(only(a.shortest()), only(b.shortest()));
    assert_eq!(only(a.closest(&x)), only(b.closest(&x)));
    assert_eq!(a.minima2().unwrap(), b.minima2().unwrap());
}

#[test]
fn a_deep_hole_with_two_to_the_sixty_ties_has_one_answer() {
    for rows in [IntMatrix::identity(61), checkerboard(61)] {
        let last = i64::from(rows == IntMatrix::identity(61));
        let lattice = Linkage::lattice(&on_new_set(scrambled(rows)));
        let expected = target(&lattice, |j| fraction(if j < 60 { 1 } else { last }, 1));
        assert_eq!(lattice.closest(&target(&lattice, |_| fraction(1, 2))).unwrap(), expected);
    }
}

#[test]
fn root_lattices_and_their_gluings_have_the_known_minima() {
    for (rows, norm) in [(checkerboard(8), 2), (checkerboard(40), 2), (IntMatrix::identity(40), 1)]
    {
        let lattice = glued(rows);
        assert_eq!(lattice.minima2().unwrap(), vec![fraction(norm, 1); lattice.width()]);
        let root = target(&lattice, |j| fraction(i64::from((j as i64) < norm), 1));
        assert_eq!(lattice.shortest().unwrap(), root);
    }
}

#[test]
fn no_basis_need_attain_the_minima() {
    let lattice = glued(IntMatrix::identity(5));
    assert_eq!(lattice.minima2().unwrap(), vec![fraction(1, 1); 5]);
    let units = all_within(&reduced(&lattice), &vec![BigRational::zero(); 5], &fraction(1, 1));
    let generated = Linkage::lattice(&Rows::new(lattice.sets(), units).unwrap());
    assert_eq!(lattice.index(&generated).unwrap(), 2.into());
}

#[test]
fn the_nearest_plane_does_not_round_the_coefficients_independently() {
    let basis = on_new_set(IntMatrix::from_fn(2, 2, |i, j| [[2i64, 0], [1, 2]][i][j].into()));
    let lattice = Linkage::lattice(&basis);
    let member = target(&lattice, |j| fraction([10, 20][j], 1));
    let (rows, x) = (basis.to_vecs(), &member.to_vecs()[0]);
    let step = |sum, (row, star)| minus(&sum, &-(dot(x, star) / dot(star, star)).round(), row);
    let stars = orthogonalized(&rows);
    let independent = rows.iter().zip(&stars).fold(vec![BigRational::zero(); 2], step);
    assert_eq!(independent, [fraction(20, 1), fraction(20, 1)]);
    assert_eq!(lattice.babai(&member).unwrap(), member);
}

/// The trees are large enough to be cut into branches, but for that of `minima2`, which never is.
#[test]
fn threads_share_a_search_and_change_no_answer() {
    let lattice = Linkage::lattice(&on_new_set(knapsack(36, 8, 5)));
    let x = target(&lattice, |j| fraction(1000 * (j * j) as i64, 7));
    let answers = || (lattice.shortest().unwrap(), lattice.closest(&x).unwrap());
    let [one, three] =
        [1, 3].map(|threads| Control::new(usize::MAX, threads).run(answers).unwrap());
    assert_eq!(one, three);
    assert_eq!(one.0.norm2().unwrap(), lattice.minima2().unwrap()[0]);
}

#[test]
fn the_branches_of_an_enumeration_have_each_of_its_vectors_once() {
    let gso =
        Gso::new(7, |k| 1.0 - 0.1 * k as f64, |i, k| (noise(7 * i + k) % 101) as f64 / 100.0 - 0.5);
    let list = |mut enumeration: Enumeration| {
        Vec::from_iter(std::iter::from_fn(|| {
            enumeration.next().map(|_| Vec::from_iter(enumeration.coefficients()))
        }))
    };
    let mut all = list(Enumeration::new(&gso, |_| 0.0, 2.5));
    all.sort();
    assert!(all.len() > 200);
    for level in [None, Some(0), Some(3), Some(6)] {
        let mut enumeration = Enumeration::half(&gso, 2.5);
        let half: Vec<_> =
            std::iter::from_fn(|| enumeration.next_branch(level)).flat_map(list).collect();
        let opposites = half[1..].iter().map(|x| x.iter().map(|x| -x).collect());
        let mut both: Vec<_> = half.iter().cloned().chain(opposites).collect();
        both.sort();
        assert_eq!(both, all);
    }
}
