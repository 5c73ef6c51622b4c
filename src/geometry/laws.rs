//! The paper's theorems on structure and on lengths, as properties.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};
use proptest::collection::vec;
use proptest::prelude::*;

use super::samples::{
    all_within, best, dot, fraction, graph, is_reduced, noise, on_new_set, orthogonalized,
    scaled_rows, scrambled, small_rows, subsets,
};
use crate::geometry::{Search, default_delta};
use crate::linkage::{Error, IndexSet, Linkage, Result, Rows};
use crate::matrix::{Int, IntMatrix};
use crate::testing::{int_matrix, linkage, seeded};

fn witness<T: std::fmt::Debug>(result: Result<T>) -> Linkage {
    match result {
        Err(Error::Precondition { witness: Some(vector), .. }) => Linkage::lattice(&vector),
        other => panic!("expected a failed precondition with a witness, found {other:?}"),
    }
}

fn has(k: &Linkage, member: &Linkage) -> bool {
    k.contains(member).unwrap()
}

fn sets<const N: usize>(sizes: [usize; N]) -> [IndexSet; N] {
    let mut names = ["S", "P", "Q", "T"].into_iter();
    sizes.map(|size| IndexSet::new(names.next().unwrap(), size))
}

/// The space of a graph on S and P, and a basis B with V ∘ P = span(B) + V × P, orthogonally.
fn network() -> impl Strategy<Value = (Linkage, Rows)> {
    (graph(6, 12..=12), vec(-9i64..=9, 16)).prop_map(|(edges, entries)| {
        let [s, p] = sets([8, 4]);
        let space = Linkage::coboundary(&[s, p.clone()], &edges).unwrap();
        let p = [p];
        let room =
            space.restrict(&p).unwrap().intersection(&space.contract(&p).unwrap().complement());
        let rows = Rows::from_integers(&p, entries.chunks(4).map(<[i64]>::to_vec)).unwrap();
        let dense = Linkage::lattice(&rows)
            .sum(&Linkage::integers(&p).unwrap().scaled(&p, &fraction(30, 1)));
        (space, dense.intersection(&room).lll(&default_delta()).unwrap())
    })
}

fn norms(rows: &Rows) -> Vec<BigRational> {
    rows.to_vecs().iter().map(|row| dot(row, row)).collect()
}

/// Whether row i is at most √(2^(m − 1))·`factor` times as long as the i-th successive minimum.
fn is_within(basis: &Rows, factor: i64) -> bool {
    let bound = fraction((factor * factor) << basis.len().saturating_sub(1), 1);
    let minima = Linkage::lattice(basis).minima2().unwrap();
    norms(basis).iter().zip(minima).all(|(norm, minimum)| *norm <= minimum * &bound)
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn separators_are_the_sets_that_split_off(k in linkage(&sets([1, 1, 1, 1]))) {
        let parts = k.separators();
        for subset in subsets(4) {
            let chosen: Vec<_> = subset.iter().map(|&j| k.sets()[j].clone()).collect();
            let names: Vec<_> = chosen.iter().flat_map(IndexSet::column_names).collect();
            let whole = |part: &Vec<String>| part.iter().all(|c| names.contains(c) == names.contains(&part[0]));
            let splits = k.restrict(&chosen).unwrap() == k.contract(&chosen).unwrap();
            prop_assert_eq!(parts.iter().all(whole), splits);
        }
    }

    #[test]
    fn invariants_are_quotients_of_gcds_of_minors(entries in vec(-4i64..=4, 16), scale in vec(1i64..=6, 4)) {
        let entry = |i: usize, j: usize| Int::from(entries[4 * i + j] * scale[i] * scale[j]);
        let rows = on_new_set(IntMatrix::from_fn(4, 4, entry));
        let (outer, inner) = (Linkage::integers(rows.sets()).unwrap(), Linkage::lattice(&rows));
        let mut divisors = vec![BigInt::zero(); 5];
        for (r, c) in subsets(4).iter().flat_map(|r| subsets(4).into_iter().map(move |c| (r, c))) {
            if r.len() == c.len() {
                let minor = IntMatrix::from_fn(r.len(), r.len(), |i, j| entry(r[i], c[j])).abs_det();
                divisors[r.len()] = divisors[r.len()].gcd(&minor.into());
            }
        }
        prop_assume!(!divisors[4].is_zero());
        let expected: Vec<_> = divisors.windows(2).map(|d| &d[1] / &d[0]).filter(|d| !d.is_one()).collect();
        prop_assert_eq!(&outer.invariants(&inner).unwrap(), &expected);
        prop_assert_eq!(&inner.dual().invariants(&outer).unwrap(), &expected);
        prop_assert_eq!(&outer.index(&inner).unwrap(), &divisors[4]);
    }

    #[test]
    fn an_index_is_a_ratio_of_covolumes_or_has_a_witness(
        (k, m) in Just(sets([3])).prop_flat_map(|s| (linkage(&s), linkage(&s))),
    ) {
        if !has(&k, &m) {
            let vector = witness(k.index(&m));
            prop_assert!(has(&m, &vector) && !has(&k, &vector));
        }
        let m = k.intersection(&m);
        if m.dim() == k.dim() && m.vector_part() == k.vector_part() {
            prop_assert_eq!(BigRational::from(k.index(&m).unwrap().pow(2)), m.det2() / k.det2());
        } else {
            let vector = witness(k.index(&m));
            prop_assert!(has(&k, &vector) && !has(&m, &vector));
        }
        prop_assert_eq!(k.is_self_dual(), k.dual() == k);
    }

    #[test]
    fn a_standard_matrix_shows_the_minors(edges in graph(5, 7..=7)) {
        let [s, p] = sets([4, 3]);
        let space = Linkage::coboundary(&[p.clone(), s.clone()], &edges).unwrap();
        let standard = space.standard(std::slice::from_ref(&p)).unwrap();
        prop_assert_eq!(&Linkage::space(&standard), &space);
        prop_assert!(standard.sparse().is_integral() && standard.sparse().numerators().bits() <= 1);
        let rows = standard.to_vecs();
        let (top, bottom) = rows.split_at(space.restrict(std::slice::from_ref(&p)).unwrap().dim());
        let on_p = Rows::new(std::slice::from_ref(&p), top.iter().map(|row| row[4..].to_vec())).unwrap();
        prop_assert_eq!(on_p, space.restrict(&[p]).unwrap().space_basis());
        let on_s = Rows::new(std::slice::from_ref(&s), bottom.iter().map(|row| row[..4].to_vec())).unwrap();
        prop_assert_eq!(on_s, space.contract(&[s]).unwrap().space_basis());
    }

    #[test]
    fn gram_schmidt_is_the_textbook_one(rows in small_rows(5)) {
        prop_assert_eq!(rows.gram_schmidt().to_vecs(), orthogonalized(&rows.to_vecs()));
    }

    #[test]
    fn the_reversed_dual_basis_needs_no_exchange(
        rows in prop_oneof![small_rows(6), scaled_rows(4, 80).prop_map(on_new_set)],
    ) {
        let (lattice, delta) = (Linkage::lattice(&rows), default_delta());
        let basis = lattice.lll(&delta).unwrap();
        let dual = basis.dual_lll(&delta).unwrap();
        prop_assert!(is_reduced(&dual.to_vecs(), &delta));
        prop_assert_eq!(Linkage::lattice(&dual), lattice.dual().lattice_part());
        let reciprocals: Vec<_> = norms(&basis.gram_schmidt()).iter().rev().map(BigRational::recip).collect();
        prop_assert_eq!(norms(&dual.gram_schmidt()), reciprocals);
        prop_assert_eq!(rows.dual_lll(&delta).is_ok(), is_reduced(&rows.to_vecs(), &delta));
        prop_assert!(is_within(&basis, 1));
    }

    #[test]
    fn a_graph_carries_a_reduced_basis_to_a_reduced_basis((space, basis) in network()) {
        let carried = space.transfer(&basis).unwrap();
        prop_assert_eq!(Linkage::lattice(&carried), space.matched(&Linkage::lattice(&basis)).lattice_part());
        prop_assert_eq!(&space.transfer(&carried).unwrap(), &basis);
        let product = fraction(8 * 4, 1);
        for (before, after) in norms(&basis).iter().zip(norms(&carried)) {
            prop_assert!(after <= before * &product && *before <= after * &product);
        }
        prop_assert!(is_within(&carried, 8 * 4));
    }

    #[test]
    fn the_complement_carries_the_dual_basis_to_the_dual((space, basis) in network()) {
        let dual = space.complement().transfer(&basis.dual_lll(&default_delta()).unwrap()).unwrap();
        let expected = space.matched(&Linkage::lattice(&basis)).dual().lattice_part();
        prop_assert_eq!(Linkage::lattice(&dual), expected);
        prop_assert!(is_within(&dual, 8 * 4));
    }

    #[test]
    fn transfer_refuses_with_a_witness((space, basis) in network(), x in vec(-1i64..=1, 4)) {
        let x = Rows::from_integers(basis.sets(), [x]).unwrap();
        let (line, contraction) = (Linkage::lattice(&x), space.contract(x.sets()).unwrap());
        if !has(&contraction.complement(), &line) {
            let vector = witness(space.transfer(&x));
            prop_assert!(has(&contraction, &vector) && !has(&line.complement(), &vector));
        } else if !has(&space.restrict(x.sets()).unwrap(), &line) {
            prop_assert_eq!(witness(space.transfer(&x)), line);
        } else {
            prop_assert_eq!(space.transfer(&x).unwrap().len(), 1);
        }
    }

    /// All three ask for the shortest vector that differs from a known one by a vector of a space.
    #[test]
    fn the_three_questions_match_a_plain_search(
        rows in int_matrix(5, 4), probes in int_matrix(2, 4), weights in vec(-1i64..=1, 5),
    ) {
        let [s, p, q] = sets([2, 1, 3]);
        let pq = [p.clone(), q.clone()];
        let lattice = Linkage::lattice(&Rows::from_sparse(pq.to_vec(), rows.clone().into()));
        let weights = IntMatrix::from_fn(1, rows.height(), |_, j| weights[j].into());
        let known = lattice.rows_of(weights.mul(&rows).into());
        let check = |free: &Linkage, answer: &dyn Fn(Search) -> Result<Rows>| {
            let free = lattice.intersection(free);
            let basis = free.lll(&default_delta()).unwrap().to_vecs();
            let rough = answer(Search::Approximate).unwrap();
            let all = all_within(&basis, &known.to_vecs()[0], &rough.norm2().unwrap());
            assert!(all.contains(&rough.to_vecs()[0]));
            assert_eq!(answer(Search::Exact).unwrap().to_vecs().pop(), best(all));
        };

        let x = Rows::new(&pq[..1], [known.to_vecs()[0][..1].to_vec()]).unwrap();
        let free = Linkage::zero(&[p]).unwrap().sum(&Linkage::full(&[q]).unwrap());
        check(&free, &|search| lattice.shortest_extension(&x, search));

        let onto = Linkage::space(&lattice.rows_of(probes.clone().into()));
        let x = known.minus(&known.with_sparse(onto.across_vector_part(known.sparse()))).unwrap();
        check(&onto.complement(), &|search| lattice.shortest_preimage(&onto, &x, search));

        let map = probes.transpose().pick_columns(&[0, 1].map(|j| (j < probes.height()).then_some(j)));
        let graph = map.transpose().stack(IntMatrix::identity(4)).transpose();
        let space = Linkage::space(&Rows::from_sparse([std::slice::from_ref(&s), &pq].concat(), graph.into()));
        let x = Rows::from_sparse(vec![s], known.sparse().mul(&map.into()));
        check(&onto.complement(), &|search| space.shortest_linked(&lattice, &x, search));
    }
}

#[test]
fn a_hidden_diagonal_of_rank_100_is_recovered() {
    let factors: Vec<i64> = (0..100).map(|i| [1, 2, 6, 60, 60 << 50][i / 20]).collect();
    let diagonal = IntMatrix::from_fn(100, 100, |i, j| (factors[i] * i64::from(i == j)).into());
    let rows = on_new_set(scrambled(scrambled(diagonal).transpose()));
    let found = Linkage::integers(rows.sets()).unwrap().invariants(&Linkage::lattice(&rows));
    assert_eq!(found.unwrap(), factors[20..].iter().map(|&d| d.into()).collect::<Vec<BigInt>>());
}

#[test]
fn the_denominators_of_a_transfer_count_spanning_trees() {
    let [s, p] = sets([120, 1]);
    let edges: Vec<_> = (0..121).map(|e| (e % 45, noise(e) as usize % 45)).collect();
    let space = Linkage::coboundary(&[s, p.clone()], &edges).unwrap();
    let unit = Rows::from_integers(&[p], [[1]]).unwrap();
    let carried = space.transfer(&unit).unwrap();
    assert!(carried.sparse().common_denominator().bits() > 64);
    assert_eq!(Linkage::lattice(&carried), space.matched(&Linkage::lattice(&unit)).lattice_part());
}

#[test]
fn unanswerable_questions_are_refused() {
    let [s, p] = sets([1, 1]);
    let (both, s, p) = ([s.clone(), p.clone()], [s], [p]);
    let diagonal = Rows::from_integers(&both, [[2, 2]]).unwrap();
    let (lattice, line) = (Linkage::lattice(&diagonal), Linkage::space(&diagonal));
    let one = |sets: &[IndexSet]| Rows::from_integers(sets, [vec![1; sets.len()]]).unwrap();
    let (exact, even) = (Search::Exact, lattice.restrict(&p).unwrap());

    assert_eq!(witness(lattice.shortest_extension(&one(&s), exact)), Linkage::lattice(&one(&s)));
    assert_eq!(witness(lattice.shortest_preimage(&line, &one(&both), exact)).span(), line);
    assert_eq!(witness(lattice.shortest_preimage(&line.complement(), &diagonal, exact)), lattice);
    assert_eq!(witness(line.shortest_linked(&even, &one(&s), exact)), Linkage::lattice(&one(&s)));
    assert_eq!(witness(line.shortest()).span(), line);
    assert_eq!(witness(lattice.is_regular()), lattice);
    assert!(matches!(lattice.closest(&one(&s)), Err(Error::SetMismatch { .. })));
    assert!(matches!(line.standard(&[&s[..], &s].concat()), Err(Error::RepeatedSet { .. })));
    assert!(matches!(Linkage::coboundary(&both, &[(0, 1)]), Err(Error::SizeMismatch { .. })));
    assert!(Linkage::zero(&s).unwrap().shortest().is_err());
    for delta in [fraction(1, 4), fraction(1, 1), BigRational::new_raw(1.into(), 0.into())] {
        assert!(lattice.lll(&delta).is_err());
    }
}
