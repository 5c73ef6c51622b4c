use std::collections::HashSet;

use num_rational::BigRational;
use proptest::prelude::*;

use super::*;
use crate::geometry::invariants::samples::{
    from_code, golay, root_lattice, scrambled, sum, with_gram,
};
use crate::geometry::samples::fraction;
use crate::linkage::IndexSet;
use crate::matrix::IntMatrix;
use crate::testing::{int_matrix, seeded};

/// The number of ways to choose vectors with the Gram matrix of a basis.
fn by_trying(lattice: &Linkage) -> usize {
    fn count(chosen: &[usize], wanted: &[Vec<BigRational>], all: &[Vec<BigRational>]) -> usize {
        let Some(row) = wanted.get(chosen.len()) else { return 1 };
        let fits = |next: &Vec<usize>| {
            next.iter().zip(row).all(|(&j, x)| all[next[chosen.len()]][j] == *x)
        };
        (0..all.len())
            .map(|i| [chosen, &[i]].concat())
            .filter(fits)
            .map(|next| count(&next, wanted, all))
            .sum()
    }
    let wanted = lattice.lll(&crate::geometry::default_delta()).unwrap().gram();
    let bound = wanted.iter().flatten().max().cloned().unwrap_or_default();
    let origin = Rows::from_integers(lattice.sets(), [vec![0; lattice.width()]]).unwrap();
    count(&[], &wanted, &lattice.vectors_around(&bound, &origin).unwrap().gram())
}

/// The order of the group that the generators generate, by listing it.
fn generated(lattice: &Linkage) -> usize {
    let integers = |rows: Vec<Vec<BigInt>>| {
        IntMatrix::from_fn(rows.len(), rows.len(), |i, j| rows[i][j].clone().into())
    };
    let generators =
        Vec::from_iter(lattice.automorphism_generators().unwrap().into_iter().map(integers));
    let (mut seen, mut pending) = (HashSet::new(), vec![IntMatrix::identity(lattice.dim())]);
    while let Some(element) = pending.pop() {
        if seen.insert(element.rows().to_vec()) {
            pending.extend(generators.iter().map(|generator| element.mul(generator)));
        }
    }
    seen.len()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_order_is_that_of_trying_every_basis_and_of_the_generators(rows in int_matrix(4, 4), modulus in 2i64..=4) {
        let rows = rows.stack(IntMatrix::identity(4).times(&modulus.into()));
        let lattice = Linkage::lattice(&Rows::from_sparse(vec![IndexSet::new("X", 4)], rows.into()));
        let order = by_trying(&lattice);
        prop_assert_eq!(lattice.automorphisms()?, order.into());
        prop_assert_eq!(generated(&scrambled(&lattice, 1)), order);
    }
}

/// Construction A on a code, with the second half of the columns `weight` times as heavy.
fn weighted(words: &[u32], weight: i64) -> Linkage {
    let rows = from_code(12, words).lattice_basis();
    let heavy = rows
        .sparse()
        .numerators()
        .map(|entry, j| entry * &Int::from(if j < 6 { 1 } else { weight }));
    with_gram(heavy.mul(&rows.sparse().numerators().transpose()))
}

#[test]
fn layers_of_any_two_scales_have_the_same_group() {
    for seed in 1..8u32 {
        let words =
            Vec::from_iter((1..7).map(|i| (seed * 7919 + i).wrapping_mul(0x9E37_79B1) >> 20));
        let order = weighted(&words, 17).automorphisms().unwrap();
        for weight in [1000, 1 << 32, (1 << 40) + 1] {
            let lattice = weighted(&words, weight);
            assert_eq!(lattice.automorphisms().unwrap(), order, "{seed}");
            assert!(lattice.is_isometric(&scrambled(&lattice, seed.into())).unwrap());
        }
    }
}

/// The root systems and the glue codes, from table 16.1 of Conway and Sloane. The digits after a
/// colon are taken in all their cyclic shifts.
const NIEMEIER: [(&str, &str); 23] = [
    ("D24", "1"),
    ("D16 E8", "10"),
    ("E8 E8 E8", "000"),
    ("A24", "5"),
    ("D12 D12", ":12"),
    ("A17 E7", "31"),
    ("D10 E7 E7", "110 301"),
    ("A15 D9", "21"),
    ("D8 D8 D8", ":122"),
    ("A12 A12", "15"),
    ("A11 D7 E6", "111"),
    ("E6 E6 E6 E6", "1:012"),
    ("A9 A9 D6", "240 501 053"),
    ("D6 D6 D6 D6", "0:123 1032 2301"),
    ("A8 A8 A8", ":114"),
    ("A7 A7 D5 D5", "1112 1721"),
    ("A6 A6 A6 A6", "1:216"),
    ("A5 A5 A5 A5 D4", "20240 22400 24020 33001 30302 30033"),
    ("D4 D4 D4 D4 D4 D4", "111111 222222 0:02332"),
    ("A4 A4 A4 A4 A4 A4", "1:01441"),
    ("A3 A3 A3 A3 A3 A3 A3 A3", "3:2001011"),
    ("A2 A2 A2 A2 A2 A2 A2 A2 A2 A2 A2 A2", "2:11211122212"),
    (
        "A1 A1 A1 A1 A1 A1 A1 A1 A1 A1 A1 A1 A1 A1 A1 A1 A1 A1 A1 A1 A1 A1 A1 A1",
        "1:00000101001100110101111",
    ),
];

fn glued(names: &str, code: &str) -> Linkage {
    let parts = Vec::from_iter(names.split(' ').map(|name| (name, root_lattice(name))));
    let class = |(digit, (name, part)): (u8, &(&str, Linkage))| {
        let (n, digit) = (part.width(), i64::from(digit - b'0'));
        let (node, times) = match digit {
            1..=3 if name.starts_with('D') => ([n - 1, 0, n - 2][digit as usize - 1], 1),
            _ => (0, digit),
        };
        let gram = part.lattice_basis().products().numerators();
        let weights = gram.solve(&IntMatrix::identity(n).times(&times.into())).unwrap();
        SparseMatrix::from(weights).to_rationals().swap_remove(node)
    };
    let words = code.split(' ').flat_map(|word| {
        let (fixed, turning) = word.split_once(':').unwrap_or((word, ""));
        (0..turning.len().max(1)).map(move |k| [fixed, &turning[k..], &turning[..k]].concat())
    });
    let roots = sum(parts.iter().map(|(_, part)| part.clone()));
    let glue = words.map(|word| Vec::from_iter(word.bytes().zip(&parts).flat_map(class)));
    roots.sum(&Linkage::lattice(&Rows::new(roots.sets(), glue).unwrap()))
}

/// Leech's lattice is a neighbour of the one that Golay's code gives.
fn leech() -> Linkage {
    let first = from_code(24, &golay());
    let neighbour = |entries: Vec<BigRational>, lattice: &Linkage| {
        let line = Linkage::lattice(&Rows::new(lattice.sets(), [entries]).unwrap());
        lattice.intersection(&line.dual()).sum(&line)
    };
    neighbour((0..24).map(|j| fraction(if j == 0 { -3 } else { 1 }, 2)).collect(), &first)
}

#[test]
fn the_niemeier_lattices_have_the_mass_of_their_genus() {
    let (mut mass, leech) = (BigRational::default(), leech());
    for lattice in NIEMEIER.iter().map(|(names, code)| glued(names, code)).chain([leech.clone()]) {
        assert!(lattice.is_same_genus(&leech).unwrap(), "{:?}", lattice.root_system());
        mass += BigRational::new(1.into(), lattice.automorphisms().unwrap());
    }
    assert_eq!(
        mass.to_string(),
        "1027637932586061520960267/129477933340026851560636148613120000000"
    );
}
