//! For G = B·Bᵀ, each operation under G is the usual one after the map B.

use num_rational::BigRational;
use proptest::collection::vec;
use proptest::prelude::*;

use super::Form;
use crate::geometry::{Search, default_delta};
use crate::linkage::{IndexSet, Linkage, Result, Rows};
use crate::matrix::{Generators, Int, IntMatrix, Matrix, SparseMatrix};
use crate::testing::{int_matrix, linkage, seeded};

/// Two sets with forms, two with none, and the B of each.
#[derive(Clone, Debug)]
struct Model {
    formed: [IndexSet; 2],
    plain: [IndexSet; 2],
    maps: [SparseMatrix; 2],
}

impl Model {
    fn map(&self, sets: &[IndexSet], rows: &SparseMatrix) -> (Vec<IndexSet>, SparseMatrix) {
        let used: Vec<_> = (0..2).filter(|&i| sets.contains(&self.formed[i])).collect();
        let plain: Vec<_> = used.iter().map(|&i| self.plain[i].clone()).collect();
        let block = |&i: &usize| {
            let places = crate::linkage::column_picks(&plain, &self.plain[i..=i]);
            self.maps[i].move_columns(rows.width(), |j| places[j])
        };
        let map = used
            .iter()
            .map(block)
            .fold(SparseMatrix::empty(rows.width()), |all, block| all.stack(&block));
        (plain, rows.mul(&map))
    }

    fn rows(&self, rows: &Rows) -> Rows {
        let (sets, matrix) = self.map(rows.sets(), rows.sparse());
        Rows::from_sparse(sets, matrix)
    }

    fn linkage(&self, k: &Linkage) -> Linkage {
        let generators = k.generators();
        let (sets, lattice) = self.map(k.sets(), &generators.lattice);
        let space = self.map(k.sets(), &generators.space).1.integral();
        Linkage::new(sets, Generators { space, lattice })
    }
}

/// An invertible matrix: scalar, diagonal or dense.
fn map(n: usize) -> impl Strategy<Value = SparseMatrix> {
    (vec(-3i64..=3, n * n), 0..4, 1i64..=3)
        .prop_map(move |(entries, kind, denominator)| {
            let entry = |i: usize, j: usize| match kind {
                0 | 1 if i != j => 0,
                0 => 2,
                _ => entries[i * n + j],
            };
            Matrix::new(IntMatrix::from_fn(n, n, |i, j| Int::from(entry(i, j))), denominator.into())
        })
        .prop_filter("B is invertible", move |map| map.numerators().rank() == n)
        .prop_map(SparseMatrix::from)
}

/// A model, a linkage on its sets with forms, and some rows there.
fn instance() -> impl Strategy<Value = (Model, Linkage, Rows)> {
    [(1usize..=3).prop_flat_map(map), (1usize..=2).prop_flat_map(map)].prop_flat_map(|maps| {
        let plain = maps.each_ref().map(|map| IndexSet::new("U", map.width()));
        let form = |i: usize| Form::dense(&maps[i].mul(&maps[i].transpose()));
        let formed = [0, 1].map(|i| plain[i].twin().with_form(form(i).unwrap()).unwrap());
        let (sets, width) = (formed.to_vec(), crate::linkage::width(&formed));
        let rows = int_matrix(3, width).prop_map(move |rows| {
            Rows::from_sparse(sets.clone(), Matrix::new(rows, 2i64.into()).into())
        });
        let k = linkage(&formed);
        (Just(Model { formed, plain, maps }), k, rows)
    })
}

fn norms(rows: Result<Rows>) -> Option<Vec<BigRational>> {
    Some(rows.ok()?.gram().iter().enumerate().map(|(i, row)| row[i].clone()).collect())
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn duals_and_measures((b, k, x) in instance()) {
        let image = b.linkage(&k);
        for operation in [Linkage::dual, Linkage::complement, Linkage::lattice_part] {
            prop_assert_eq!(b.linkage(&operation(&k)), operation(&image));
        }
        prop_assert_eq!(k.det2(), image.det2());
        prop_assert_eq!(k.is_self_dual(), image.is_self_dual());
        prop_assert_eq!(x.gram(), b.rows(&x).gram());
        prop_assert_eq!(x.norm2().ok(), b.rows(&x).norm2().ok());
        prop_assert_eq!(b.rows(&x.gram_schmidt()), b.rows(&x).gram_schmidt());
        let other = Linkage::lattice(&x);
        prop_assert_eq!(b.linkage(&k.intersection(&other)), image.intersection(&b.linkage(&other)));
    }

    #[test]
    fn reduction_and_searches((b, k, x) in instance()) {
        let (l, delta) = (k.lattice_part(), default_delta());
        let (image, y) = (b.linkage(&l), b.rows(&x));
        let reduced = l.lll(&delta)?;
        prop_assert!(b.rows(&reduced).is_lll(&delta)? && Linkage::lattice(&reduced) == l);
        let blocks = l.bkz(3, &delta)?;
        prop_assert!(b.rows(&blocks).is_lll(&delta)? && Linkage::lattice(&blocks) == l);
        prop_assert_eq!(x.is_lll(&delta)?, y.is_lll(&delta)?);
        prop_assert_eq!(b.rows(&reduced.dual_lll(&delta)?), b.rows(&reduced).dual_lll(&delta)?);
        let reduced = Linkage::lattice(&reduced);
        prop_assert_eq!(b.rows(&reduced.babai(&x)?), b.linkage(&reduced).babai(&y)?);
        prop_assert_eq!(norms(l.closest(&x)?.minus(&x)), norms(image.closest(&y)?.minus(&y)));

        let minima = l.minima2()?;
        prop_assert_eq!(&minima, &image.minima2()?);
        prop_assert_eq!(l.kissing().ok(), image.kissing().ok());
        prop_assert_eq!(l.root_system().ok(), image.root_system().ok());
        prop_assert!(l.is_isometric(&image)?);
        if let Some(least) = minima.first() {
            // Ties are broken in the set's own columns.
            prop_assert_eq!(l.shortest().ok(), l.vectors(least)?.row(0));
            prop_assert_eq!(l.theta(&(least + least))?, image.theta(&(least + least))?);
        }
    }

    #[test]
    fn the_three_questions_and_transfer((b, k, x) in instance()) {
        let (l, v, exact) = (k.lattice_part(), Linkage::space(&x), Search::Exact);
        let (image, w, (s, p)) = (b.linkage(&l), b.linkage(&v), b.formed.split_at(1));
        let parts = l.basis()?.restrict(p)?;
        let found = norms(l.shortest_extension(&parts, exact));
        prop_assert!(found.is_some());
        prop_assert_eq!(found, norms(image.shortest_extension(&b.rows(&parts), exact)));

        let shadows = l.sum(&v.complement()).intersection(&v).basis()?;
        let found = norms(l.shortest_preimage(&v, &shadows, exact));
        prop_assert!(found.is_some());
        prop_assert_eq!(found, norms(image.shortest_preimage(&w, &b.rows(&shadows), exact)));

        let (v, port) = (k.span(), l.restrict(p)?);
        let (w, linked) = (b.linkage(&v), l.basis()?.restrict(s)?);
        let found = norms(v.shortest_linked(&port, &linked, exact));
        prop_assert_eq!(found, norms(w.shortest_linked(&b.linkage(&port), &b.rows(&linked), exact)));

        let carried = port.sum(&v.contract(p)?).lattice_part().basis()?;
        prop_assert_eq!(b.rows(&v.transfer(&carried)?), w.transfer(&b.rows(&carried))?);
        prop_assert_eq!(v.transfer(&parts).is_ok(), w.transfer(&b.rows(&parts)).is_ok());
    }
}
