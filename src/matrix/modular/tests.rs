//! The modular building blocks, at the edges of their bounds.

use proptest::collection::vec;
use proptest::prelude::*;

use super::crt::Crt;
use super::prime::{BITS, Residues};
use super::vector::{Accumulator, dot, dot_modulo};
use super::*;
use crate::matrix::{Int, IntMatrix, Matrix, oracle, vectorized};
use crate::testing::seeded;

#[test]
fn the_primes_are_all_the_primes() {
    let is_prime = |n: &u32| (2..=n.isqrt()).all(|d| !n.is_multiple_of(d));
    let expected = (0..1 << BITS).rev().filter(is_prime).take(100);
    assert!(primes().map(|prime| prime.value()).take(100).eq(expected));
}

#[test]
fn long_sums_of_the_largest_residues_are_the_same_with_and_without_vectors() {
    let prime = primes().next().unwrap();
    let top = prime.value() - 1;
    let (row, signed) = (vec![top; 1000], vec![top as i32; 1000]);
    #[inline(always)]
    fn sums(prime: prime::Prime, row: &[u32], signed: &[i32]) -> (u32, i128, Vec<u32>) {
        let (mut sum, mut stored) = (Accumulator::new(prime, row.len()), vec![0; row.len()]);
        sum.load(row.iter().copied());
        for &factor in row {
            sum.add(factor, row, 0);
        }
        sum.store(row[0], &mut stored);
        (dot_modulo(prime, row, row), dot(signed, signed), stored)
    }
    let expected = (1000, 1000 * i128::from(top).pow(2), vec![prime.neg(999); 1000]);
    assert_eq!(sums(prime, &row, &signed), expected);
    let wide = vectorized(
        #[inline(always)]
        || sums(prime, &row, &signed),
    );
    assert_eq!(wide, expected);
}

/// 1 + pᵏ looks like 1 for the first k digits, and 1 + p₁⋯pₖ for the first k primes.
#[test]
fn a_solution_that_looks_small_at_first_is_not_believed() {
    let first = primes().next().unwrap().to_int();
    let power = (0..40).fold(Int::ONE, |x, _| &x * &first);
    let product = primes().take(40).fold(Int::ONE, |x, prime| &x * &prime.to_int());
    let misleading = Matrix::from(IntMatrix::identity(1));
    for large in [power, product] {
        let left = IntMatrix::new(1, vec![vec![&large + &Int::ONE]]);
        let expected = Matrix::new(IntMatrix::identity(1), &large + &Int::ONE);
        assert_eq!(SquareSystem::new(left.clone()).solve(&IntMatrix::identity(1)), expected);
        assert_eq!(SquareSystem::new(left.clone()).inverse(&misleading), expected);
        let identity = SquareSystem::new(IntMatrix::identity(1));
        assert_eq!(identity.solve_by_primes(&left, &misleading), left.into());
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn remainders_give_the_number_back(negative: bool, limbs in vec(any::<u64>(), 0..12)) {
        let number = Int::from_limbs(negative, &limbs);
        let chosen: Vec<_> = primes().take(number.bits() as usize / 27 + 2).collect();
        let crt = Crt::new(&chosen);
        let weight = |&p: &prime::Prime| p.mul(Residues::new(p).of(&number), crt.weight(p));
        prop_assert_eq!(crt.combine(&Vec::from_iter(chosen.iter().map(weight))), number);
    }

    #[test]
    fn lifting_and_many_primes_both_solve(
        (left, right) in (1usize..=7, 1usize..=9).prop_flat_map(|(n, k)| {
            (oracle::awkward_of_size(n, n), oracle::awkward_of_size(n, k))
        }),
    ) {
        let determinant = oracle::abs_det(&left);
        prop_assume!(!determinant.is_zero());
        let system = SquareSystem::new(left.clone());
        prop_assert!(determinant.bits() <= system.determinant_bits());
        prop_assert_eq!(system.determinant_over(&Int::ONE), determinant);
        prop_assert_eq!(oracle::product(&left.clone().into(), &system.solve(&right)), right.into());
        let inverse = system.inverse(&system.sample(1));
        prop_assert_eq!(oracle::product(&inverse, &left.into()), IntMatrix::identity(system.size()).into());
    }
}
