//! The sparse path, the dense path and the switch between them, against the plain algorithms.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{Echelon, SparseMatrix, has_rank_on};
use crate::matrix::{DENSE_BELOW, DenseGenerators, Generators, Int, IntMatrix, Matrix, oracle};
use crate::testing::seeded;

const WIDTH: usize = 8;

/// Runs `check` with no dense kernel, with a switch to them early and late, and with them alone.
fn on_each_path(check: impl Fn() -> Result<(), TestCaseError>) -> Result<(), TestCaseError> {
    let outcome = [0, 10, 30, usize::MAX].into_iter().try_for_each(|bound| {
        DENSE_BELOW.set(Some(bound));
        check()
    });
    DENSE_BELOW.set(None);
    outcome
}

/// Awkward dense rows, or short ones, or short ones with a modulus for most columns.
fn rows(most: usize) -> impl Strategy<Value = IntMatrix> {
    let entry = prop_oneof![8 => Just(0i64), 3 => select(vec![1, -1]), 2 => -12i64..=12];
    let short = vec(vec(entry.prop_map(Int::from), WIDTH), 0..=most);
    let short = short.prop_map(|rows| IntMatrix::new(WIDTH, rows)).boxed();
    let moduli = vec(select(vec![0i64, 1, 2, 3, 4, 6, 10, 12, 15, 36, 6 << 60]), WIDTH);
    let with_moduli = (short.clone(), moduli).prop_map(move |(rows, moduli)| {
        let entry = |i: usize, j| if i == j && most >= WIDTH { moduli[i] } else { 0 }.into();
        rows.stack(IntMatrix::from_fn(WIDTH, WIDTH, entry))
    });
    let dense = (0..=most.min(6)).prop_flat_map(|height| oracle::awkward_of_size(height, WIDTH));
    prop_oneof![1 => dense, 2 => short, 2 => with_moduli]
}

fn generators() -> impl Strategy<Value = Generators> {
    let signs = rows(5).prop_map(|rows| rows.map(|x, _| Int::from(x.cmp(&Int::ZERO) as i64)));
    let denominators = prop_oneof![Just(vec![1i64; 20]), vec(1i64..=6, 20)];
    (prop_oneof![rows(0), rows(3), rows(7), signs], rows(10), denominators).prop_map(
        |(space, lattice, d)| {
            let lattice = SparseMatrix::from(lattice).over(|i, _| d[i].into());
            Generators { space: space.into(), lattice }
        },
    )
}

fn plain(generators: &Generators) -> (Matrix, Matrix) {
    oracle::canonical(&generators.to_dense())
}

/// Alternates Hermite forms until the matrix is diagonal, then sorts out the divisors in pairs.
fn plain_invariants(matrix: &IntMatrix) -> (usize, Vec<Int>) {
    let mut form = oracle::hnf(&oracle::hnf(matrix).transpose());
    while form.entries().filter(|x| !x.is_zero()).count() > form.height() {
        form = oracle::hnf(&form.transpose());
    }
    let mut orders: Vec<_> = form.entries().filter(|x| !x.is_zero()).cloned().collect();
    for i in 0..orders.len() {
        for j in i + 1..orders.len() {
            (orders[i], orders[j]) = (orders[i].gcd(&orders[j]), orders[i].lcm(&orders[j]));
        }
    }
    (orders.len(), orders.into_iter().filter(|order| !order.is_one()).collect())
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn canonical_and_echelon_forms_agree_with_the_oracle(given in generators()) {
        let expected = plain(&given);
        on_each_path(|| {
            let Generators { space, lattice } = given.canonical();
            prop_assert_eq!(&space, &space.clone().primitive());
            prop_assert_eq!(&(space.unit_pivots().to_dense(), lattice.to_dense()), &expected);
            let basis = Echelon::new(&given).basis;
            prop_assert_eq!(basis.height(), space.height() + lattice.height());
            prop_assert_eq!(&plain(&basis), &expected);
            Ok(())
        })?;
    }

    #[test]
    fn elimination_agrees_with_the_oracle(given in generators(), count in 0..=WIDTH) {
        let (space, lattice) = plain(&given);
        let kept = |rows: &IntMatrix| rows.clone().zero_on_first(count);
        let expected = (space.with_numerators(kept), lattice.with_numerators(kept));
        on_each_path(|| {
            prop_assert_eq!(&plain(&given.eliminate(count).generators), &expected);
            Ok(())
        })?;
    }

    #[test]
    fn a_witness_exists_exactly_when_the_sum_is_larger(a in generators(), b in generators()) {
        let (sum, alone) = (a.stack(&b), plain(&a));
        let is_larger = plain(&sum) != alone;
        on_each_path(|| {
            prop_assert!(Echelon::new(&sum).lacks(&b).is_none());
            let witness = Echelon::new(&a).lacks(&b);
            prop_assert_eq!(witness.is_some(), is_larger);
            if let Some(witness) = witness {
                prop_assert_ne!(&plain(&a.stack(&Generators::of_lattice(witness))), &alone);
            }
            Ok(())
        })?;
    }

    /// The dense path is checked against the definition with the paper's theorems.
    #[test]
    fn every_path_gives_one_dual_and_one_projection(given in generators()) {
        let both = || (given.dual().canonical(), given.lattice.projected(&given.space, &given.space));
        let expected = both();
        on_each_path(|| {
            prop_assert_eq!(&both(), &expected);
            prop_assert_eq!(&super::normals(&given.spanning_rows(), true).0, &expected.0.space);
            Ok(())
        })?;
    }

    #[test]
    fn a_projection_leaves_what_is_orthogonal(given in generators()) {
        let Generators { space, lattice } = &given;
        on_each_path(|| {
            let rest = lattice.projected(space, space);
            prop_assert!(rest.mul(&space.transpose()).is_zero());
            prop_assert_eq!(&lattice.projected(&space.rref(), &space.rref()), &rest);
            let larger = Generators::of_space(&space.stack(&lattice.sub(&rest)));
            prop_assert_eq!(plain(&larger), plain(&Generators::of_space(space)));
            Ok(())
        })?;
    }

    #[test]
    fn coefficients_are_found_up_to_the_first_row_outside(a in generators(), b in generators()) {
        let (rows, vectors) = (a.lattice.stack(&a.space), a.lattice.stack(&b.lattice));
        let span = |count| plain(&Generators::of_space(&rows.stack(&vectors.select(0..count))));
        let outside = (0..vectors.height()).find(|&i| span(i + 1) != span(0));
        let inside = 0..outside.unwrap_or(vectors.height());
        on_each_path(|| {
            let (coefficients, first) = vectors.in_terms_of(&rows);
            prop_assert_eq!(first, outside);
            prop_assert_eq!(coefficients.select(inside.clone()).mul(&rows), vectors.select(inside.clone()));
            Ok(())
        })?;
    }

    #[test]
    fn lifts_are_members_with_their_starts(given in generators(), other in generators(), count in 0..WIDTH) {
        let starts = given.spanning_rows().stack(&other.lattice).columns(0..count);
        let with = |group: &Generators, rows| plain(&group.stack(&Generators::of_lattice(rows)));
        let heads = given.map(|rows| rows.columns(0..count));
        let missing = (0..starts.height()).find(|&i| with(&heads, starts.select([i])) != plain(&heads));
        let inside = starts.select(0..missing.unwrap_or(starts.height()));
        let kernel = plain(&given.eliminate(count).generators);
        on_each_path(|| {
            prop_assert_eq!(given.lifts(&starts).err(), missing);
            let (rests, free) = given.lifts(&inside).unwrap();
            prop_assert_eq!(with(&given, inside.beside(&rests)), plain(&given));
            prop_assert_eq!(&plain(&free), &kernel);
            Ok(())
        })?;
    }

    #[test]
    fn measures_agree_with_the_oracle(matrix in rows(12)) {
        let (rank, invariants) = plain_invariants(&matrix);
        let index = (rank == WIDTH).then(|| invariants.iter().fold(Int::ONE, |a, b| &a * b));
        let gram = oracle::abs_det(&matrix.mul(&matrix.transpose()));
        let (sparse, places) = (SparseMatrix::from(matrix), Vec::from_iter((0..WIDTH).map(Some)));
        on_each_path(|| {
            prop_assert_eq!(sparse.smith_invariants(), (rank, invariants.clone()));
            prop_assert_eq!(sparse.transpose().smith_invariants(), (rank, invariants.clone()));
            prop_assert_eq!((sparse.rank(), sparse.index()), (rank, index.clone()));
            prop_assert_eq!(sparse.gram_det(), crate::matrix::ratio(&gram, &Int::ONE));
            prop_assert!(!has_rank_on(sparse.rows(), &places, WIDTH, rank + 1));
            Ok(())
        })?;
    }

    #[test]
    fn products_agree_with_dense_ones(a in generators(), b in generators()) {
        let (a, b) = (a.lattice, b.lattice);
        let expected = oracle::product(&a.to_dense(), &b.to_dense().transpose());
        prop_assert_eq!(a.mul(&b.transpose()), SparseMatrix::from(expected));
        let dense = DenseGenerators { space: IntMatrix::empty(WIDTH), lattice: a.to_dense() };
        prop_assert_eq!(Generators::from(dense).lattice, a);
    }
}

/// Entries of every length, some of which vanish modulo the prime of the lifting.
fn long_rows() -> impl Strategy<Value = IntMatrix> {
    let prime = super::lu::PRIME as i64;
    let factor = select(vec![1i64, 1, 1, -1, 3, 1 << 40, i64::MAX, prime, prime / 2 + 1]);
    let entry = (prop_oneof![Just(0i64), -9i64..=9], factor.clone(), factor)
        .prop_map(|(x, a, b)| &(&Int::from(x) * &a.into()) * &b.into());
    (vec(vec(entry, WIDTH), 4..=10), any::<bool>()).prop_map(|(mut rows, repeats)| {
        rows.extend(repeats.then(|| rows[0].iter().zip(&rows[1]).map(|(x, y)| x + y).collect()));
        IntMatrix::new(WIDTH, rows)
    })
}

#[test]
fn lifting_leaves_the_same_combinations() {
    let lifted = std::cell::Cell::new(0);
    proptest!(seeded(300), |(matrix in prop_oneof![long_rows(), rows(10)], count in 4usize..WIDTH)| {
        let given = SparseMatrix::from(matrix);
        if let Some(rest) = super::lifting::schur_complement(&given, count) {
            lifted.set(lifted.get() + usize::from(rest.entries().len() < given.entries().len()));
            let kernel = |rows: &SparseMatrix| {
                let form = plain(&Generators::of_space(rows)).0.into_parts().0.into_rows();
                Vec::from_iter(form.into_iter().filter(|row| row[..count].iter().all(Int::is_zero)).map(|row| {
                    SparseMatrix::from(IntMatrix::new(WIDTH, vec![row])).primitive()
                }))
            };
            prop_assert_eq!(kernel(&rest), kernel(&given));
        }
    });
    assert!(lifted.get() > 150, "{}", lifted.get());
}
