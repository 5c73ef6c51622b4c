use fastrand::Rng;

use super::*;
use crate::geometry::invariants::samples::{scrambled, with_gram};

/// A sum of odd numbers and even planes, at the given scales and ranks.
fn dyadic_form(shape: &[(u32, bool)], rng: &mut Rng) -> IntMatrix {
    let mut blocks = Vec::new();
    for &(scale, is_plane) in shape {
        let (unit, corner) = (2 * rng.i64(0..4) + 1, 2 * rng.i64(0..2));
        let block =
            if is_plane { vec![vec![corner, 1], vec![1, corner]] } else { vec![vec![unit]] };
        blocks.push(Vec::from_iter(
            block.into_iter().map(|row| Vec::from_iter(row.into_iter().map(|x| x << scale))),
        ));
    }
    let places = Vec::from_iter(
        blocks.iter().enumerate().flat_map(|(b, block)| (0..block.len()).map(move |i| (b, i))),
    );
    IntMatrix::from_fn(places.len(), places.len(), |i, j| {
        let ((a, i), (b, j)) = (places[i], places[j]);
        Int::from(if a == b { blocks[a][i][j] } else { 0 })
    })
}

/// Theorem 10 of Conway and Sloane's chapter 15, which needs no canonical form.
fn are_equivalent(pair: [&IntMatrix; 2]) -> bool {
    let [a, b] = pair.map(|gram| constituents(gram, &2i64.into(), 40).unwrap());
    let is_negative = |part: &jordan::Constituent| matches!(part.determinant.window(0), 3 | 5);
    let changes =
        Vec::from_iter((0..a.len()).filter(|&k| is_negative(&a[k]) != is_negative(&b[k])));
    let holds = |m: usize| {
        let oddity = |all: &[jordan::Constituent]| {
            all.iter().take(m).filter_map(|part| part.oddity).sum::<u64>()
        };
        (oddity(&a) + 7 * oddity(&b) + 4 * changes.iter().map(|&k| k.min(m) as u64).sum::<u64>())
            % 8
            == 0
    };
    changes.len() % 2 == 0
        && (0..a.len() + 2)
            .filter(|&m| a.get(m).is_none_or(|part| part.oddity.is_none()))
            .all(holds)
}

#[test]
fn the_dyadic_symbol_is_a_complete_invariant() {
    let mut equivalent = 0;
    for seed in 0..24000 {
        let rng = &mut Rng::with_seed(seed);
        let shape =
            Vec::from_iter((0..rng.usize(1..=4)).map(|_| (rng.u32(0..5), rng.u8(0..4) == 0)));
        let pair = [dyadic_form(&shape, rng), dyadic_form(&shape, rng)];
        let is_same = dyadic::symbol(&pair[0], 37) == dyadic::symbol(&pair[1], 37);
        assert_eq!(is_same, are_equivalent(pair.each_ref()), "{seed}");
        equivalent += usize::from(is_same && pair[0] != pair[1]);
    }
    assert!(equivalent > 300, "{equivalent}");
}

#[test]
fn a_lattice_is_in_its_own_genus_in_any_basis() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let shape =
            Vec::from_iter((0..rng.usize(1..=4)).map(|_| (rng.u32(0..5), rng.u8(0..4) == 0)));
        let lattice =
            with_gram(dyadic_form(&shape, rng).times(&[1i64, 3, -9, 35][seed as usize % 4].into()));
        assert_eq!(lattice.genus_difference(&scrambled(&lattice, seed)).unwrap(), None, "{seed}");
    }
}

/// By Gauss, two primitive binary forms are in one genus when they take the same unit values modulo
/// their discriminant.
#[test]
fn binary_forms_fall_into_the_genera_of_gauss() {
    for determinant in 1..=70i64 {
        let pairs = (1..=9i64).flat_map(|a| (0..=a / 2).map(move |b| (a, b)));
        let forms = pairs
            .filter(|(a, b)| (determinant + b * b) % a == 0)
            .map(|(a, b)| [a, b, (determinant + b * b) / a]);
        let is_unit = |x: i64, m: i64| Int::from(x).gcd(&m.into()).is_one();
        let forms = Vec::from_iter(forms.filter(|&[a, b, c]| {
            (1..=a).all(|d| d == 1 || a % d != 0 || 2 * b % d != 0 || c % d != 0)
        }));
        let values = |[a, b, c]: [i64; 3]| {
            let m = 4 * determinant;
            let all = (0..m)
                .flat_map(|x| (0..m).map(move |y| (a * x * x + 2 * b * x * y + c * y * y) % m));
            std::collections::BTreeSet::from_iter(all)
                .into_iter()
                .filter(|&x| is_unit(x, m))
                .collect::<Vec<_>>()
        };
        let lattice = |[a, b, c]: [i64; 3]| {
            with_gram(IntMatrix::from_fn(2, 2, |i, j| [a, b, c][i + j].into()))
        };
        let forms = Vec::from_iter(forms.into_iter().map(|form| (lattice(form), values(form))));
        for (first, second) in forms.iter().flat_map(|a| forms.iter().map(move |b| (a, b))) {
            assert_eq!(
                first.0.is_same_genus(&second.0).unwrap(),
                first.1 == second.1,
                "{determinant}"
            );
        }
    }
}

#[test]
fn squares_and_factors_are_found() {
    for p in [3i64, 17, 97, 257, 65_537] {
        for a in 1..p.min(100) {
            let is_square = (1..p).any(|x| x * x % p == a);
            assert_eq!(jacobi(&a.into(), &p.into()) > 0, is_square);
            assert_eq!(square_root(&a.into(), &p.into()).is_some(), is_square);
        }
    }
    let (small, large) = (Int::from(1_000_003i64), Int::from((1i64 << 61) - 1));
    assert_eq!(proper_factor(&(&small * &large)), Some(small));
    assert_eq!(proper_factor(&(&large * &large)), Some(large));
}
