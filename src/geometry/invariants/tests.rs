use std::collections::BTreeMap;

use num_traits::{One, ToPrimitive, Zero};
use proptest::collection::vec;
use proptest::prelude::*;

use super::samples::{from_code, glued_checkerboard, golay, root_lattice, scrambled, sum};
use super::*;
use crate::geometry::Isometry;
use crate::geometry::samples::{fraction, on_new_set, small_rows};
use crate::testing::{int_matrix, seeded};

fn reason(first: &Linkage, second: &Linkage) -> String {
    first.isometry(second).unwrap().to_string()
}

/// The nonzero vectors within `bound`, from a box of coefficients that the dual basis bounds.
fn by_box(lattice: &Linkage, bound: &BigRational) -> Result<Vec<Rows>> {
    let basis = lattice.lll(&crate::geometry::default_delta())?;
    let identity = IntMatrix::identity(basis.len());
    let (gram, denominator) = basis.products().to_dense().into_parts();
    let inverse =
        SparseMatrix::from(gram.solve(&identity.times(&denominator)).unwrap()).to_rationals();
    let mut all = vec![Vec::new()];
    for (i, row) in inverse.iter().enumerate() {
        let reach = (&row[i] * bound).to_integer().sqrt().to_i64().unwrap();
        let longer =
            |x: &Vec<Int>| Vec::from_iter((-reach..=reach).map(|c| [&x[..], &[c.into()]].concat()));
        all = all.iter().flat_map(longer).collect();
    }
    let all =
        basis.with_sparse(SparseMatrix::from(IntMatrix::new(basis.len(), all)).mul(basis.sparse()));
    let is_short = |row: &Rows| row.norm2().is_ok_and(|norm| !norm.is_zero() && norm <= *bound);
    Ok((0..all.len()).filter_map(|i| all.row(i)).filter(is_short).collect())
}

#[test]
fn root_lattices_are_named_and_split_in_any_basis() -> Result<()> {
    for names in [&["E8", "D6", "D4", "A1"][..], &["A7", "D7", "E7"], &["E6", "A3", "A2", "A2"]] {
        let lattice = scrambled(&sum(names.iter().map(|name| root_lattice(name))), 1);
        assert_eq!(lattice.root_system()?, names);
        let parts = lattice.summands()?;
        assert_eq!(parts.len(), names.len());
        assert_eq!(sum(parts), lattice);
    }
    assert_eq!(root_lattice("D3").root_system()?, ["A3"]);
    assert!(root_lattice("A2").dual().root_system().is_err());
    Ok(())
}

#[test]
fn a_long_series_is_that_of_the_modular_form() {
    let cubes = |n: u128| (1..=n).filter(|d| n.is_multiple_of(*d)).map(|d| d.pow(3)).sum::<u128>();
    let expected: Vec<_> = (1..=150).map(|n| (2 * n as i64, 240 * cubes(n))).collect();
    assert_eq!(samples::theta(&scrambled(&root_lattice("E8"), 2), 300)[1..], expected);
}

#[test]
fn lattices_with_one_theta_series_are_told_apart() {
    let long = || samples::with_gram(IntMatrix::new(1, vec![vec![50i64.into()]]));
    let split = scrambled(&sum([root_lattice("E8"), root_lattice("E8"), long()]), 3);
    let glued = scrambled(&sum([glued_checkerboard(16), long()]), 4);
    assert_eq!(samples::theta(&split, 4), samples::theta(&glued, 4));
    let expected = "the list of the summands' ranks differs: [8, 8, 1] against [16, 1]";
    assert_eq!(reason(&split, &glued), expected);
}

#[test]
fn large_groups_and_long_glue_do_not_stall_the_search() -> Result<()> {
    // The last has a column that weighs 10¹², and so one very long vector that does not split off.
    let d12 = glued_checkerboard(12);
    let last =
        crate::linkage::IndexSet::new("Y", 1).with_diagonal_gram([BigInt::from(10).pow(12)])?;
    let glue = (0..13).map(|j| fraction(j % 3, 7) + fraction(j / 12, 1));
    let long = d12.sum(&Linkage::lattice(&Rows::new(&[d12.sets(), &[last]].concat(), [glue])?));
    for lattice in [from_code(24, &golay()), glued_checkerboard(24), long] {
        assert!(scrambled(&lattice, 5).is_isometric(&scrambled(&lattice, 6))?);
    }
    Ok(())
}

#[test]
fn a_finished_search_separates_two_gluings() -> Result<()> {
    // E8 is glued to a long line along a vector of squared length 2 or 16, alike modulo 14. The
    // lattices agree in their arithmetic and in all their short vectors.
    let e8 = glued_checkerboard(8);
    let line = crate::linkage::IndexSet::new("Y", 1).with_diagonal_gram([BigInt::from(1 << 20)])?;
    let glued = |vector: [i64; 9]| -> Result<Linkage> {
        let glue = Rows::new(
            &[e8.sets(), std::slice::from_ref(&line)].concat(),
            [vector.map(|x| fraction(x, 7))],
        )?;
        Ok(scrambled(&e8.sum(&Linkage::lattice(&glue)), 7))
    };
    let first = glued([1, 1, 0, 0, 0, 0, 0, 0, 1])?;
    assert!(first.is_isometric(&glued([0, 0, 8, 0, 0, -6, 0, 0, 1])?)?);
    assert_eq!(first.isometry(&glued([4, 0, 0, 0, 0, 0, 0, 0, 1])?)?, Isometry::Exhausted);
    Ok(())
}

#[test]
fn the_zero_lattice_has_answers() -> Result<()> {
    let zero = Linkage::zero(&[crate::linkage::IndexSet::new("S", 2)])?;
    assert_eq!(samples::theta(&zero, 9), [(0, 1)]);
    assert!(zero.vectors(&fraction(9, 1))?.is_empty() && zero.summands()?.is_empty());
    assert!(zero.is_even()? && zero.root_system()?.is_empty() && zero.is_isometric(&zero)?);
    assert!(zero.kissing().is_err() && zero.dual().kissing().is_err());
    Ok(())
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn counts_and_lists_are_those_of_a_box(rows in small_rows(3), thirds in 0i64..=15) {
        let lattice = Linkage::lattice(&rows);
        prop_assume!(lattice.dim() > 0);
        let least = lattice.shortest()?.norm2()?;
        let bound = &least * fraction(thirds, 3);
        let mut expected = by_box(&lattice, &bound)?;
        let mut counts = BTreeMap::from([(BigRational::zero(), BigInt::one())]);
        for vector in &expected {
            *counts.entry(vector.norm2()?).or_default() += 1;
        }
        if thirds >= 3 {
            prop_assert_eq!(&lattice.kissing()?, &counts[&least]);
        }
        prop_assert_eq!(lattice.theta(&bound)?, Vec::from_iter(counts));

        expected.sort_by_key(|vector| (vector.norm2().ok(), Reverse(vector.to_vecs())));
        let mut expected: Vec<_> = expected.iter().flat_map(Rows::to_vecs).collect();
        expected.retain(|vector| *vector > vec![BigRational::zero(); vector.len()]);
        prop_assert_eq!(lattice.vectors(&bound)?.to_vecs(), expected);

        let integral = lattice.dual().contains(&lattice)?;
        prop_assert_eq!(lattice.is_integral()?, integral);
        let halves = (0..rows.len()).filter_map(|i| rows.row(i)?.norm2().ok()).map(|norm| norm / BigInt::from(2));
        prop_assert_eq!(lattice.is_even()?, integral && halves.into_iter().all(|half| half.is_integer()));
    }

    #[test]
    fn classes_count_what_enumeration_counts(rows in int_matrix(5, 5), bound in 0i64..=120) {
        let (lattice, bound) = (Lattice::of(&Linkage::lattice(&on_new_set(rows)), "theta")?, bound.into());
        let merged = classes::series(&lattice.gram, &bound, f64::INFINITY);
        prop_assert_eq!(merged, Some(theta::enumerate(&lattice, &bound)));
    }

    #[test]
    fn summands_are_orthogonal_and_do_not_depend_on_the_basis(parts in vec(small_rows(3), 1..=3), seed in 0u64..99) {
        let parts: Vec<_> = parts.iter().map(Linkage::lattice).collect();
        let lattice = scrambled(&sum(parts.clone()), seed);
        let found = lattice.summands()?;
        prop_assert_eq!(&found.iter().fold(Linkage::zero(lattice.sets())?, |a, b| a.sum(b)), &lattice);
        for (i, part) in found.iter().enumerate() {
            prop_assert!(found[..i].iter().all(|other| other.complement().contains(part).unwrap()));
        }
        let shape = |part: &Linkage| (Reverse(part.dim()), part.det2());
        let mut expected: Vec<_> = parts.iter().flat_map(|part| part.summands().unwrap()).map(|part| shape(&part)).collect();
        expected.sort();
        prop_assert_eq!(found.iter().map(shape).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn a_lattice_is_isometric_to_itself_by_the_matrix_given(rows in small_rows(6), seed in 0u64..99) {
        let (first, second) = (Linkage::lattice(&rows), scrambled(&Linkage::lattice(&rows), seed));
        let Isometry::Found { matrix, images } = first.isometry(&second)? else {
            return Err(TestCaseError::fail(reason(&first, &second)));
        };
        // The second basis is the identity matrix.
        prop_assert_eq!(&Rows::from_integers(second.sets(), matrix)?, &images);
        prop_assert_eq!(images.gram(), first.basis()?.gram());
        prop_assert_eq!(Linkage::lattice(&images), second);
    }

    #[test]
    fn lattices_of_one_index_are_compared_as_by_plain_backtracking(
        a in vec(0i64..23, 4),
        b in vec(0i64..23, 4),
        index in 2i64..=23,
    ) {
        let [first, second] = [a, b].map(|last| {
            let entry = |i: usize, j: usize| if j < 4 { i64::from(i == j) } else { *last.get(i).unwrap_or(&index) };
            Linkage::lattice(&on_new_set(IntMatrix::from_fn(5, 5, |i, j| entry(i, j).into())))
        });
        prop_assert_eq!(first.is_isometric(&second)?, samples::is_isometric(&first, &second));
    }
}
