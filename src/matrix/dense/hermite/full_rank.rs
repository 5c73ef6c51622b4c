//! Hermite forms of lattices of full rank, from the solution of a random linear system.
//!
//! If A · x is integral, every vector of the lattice of A has an integer dot product with x. The
//! denominator of such an x is about the largest elementary divisor of A.

use std::mem::take;

use super::congruence;
use super::insertion::{Basis, Sparse, gather};
use crate::matrix::modular::SquareSystem;
use crate::matrix::{Int, IntMatrix, Matrix};
use crate::progress::checkpoint;

/// Modulo a number this short, elimination stays in words.
const WORD_MODULUS_BITS: u64 = 24;

/// An echelon basis of the lattice of the system's rows and the `others`.
pub(super) fn basis(system: &SquareSystem, others: &IntMatrix) -> Basis {
    let sample = system.sample(0);
    // Both ways need some primes: one for what the sample misses of the determinant, the other
    // for the entries of the inverse, at four times the price.
    let unexplained = system.determinant_bits().saturating_sub(sample.denominator().bits());
    let inverse_bits = sample.numerators().bits() + system.entry_bits();
    // Sparse elimination leaves blocks whose Hadamard bound is far too high, and whose divisor is
    // much longer than their entries. Elimination modulo it would cost more than those primes.
    let divisor = sample.denominator();
    let is_long =
        divisor.bits() > 4 * system.entry_bits() && unexplained < 150 * divisor.heap_limbs().pow(2);
    let mut basis = if unexplained > 4 * inverse_bits && !is_long {
        modulo_largest_divisor(system, &sample)
    } else {
        by_factors(system, sample)
    };
    basis.insert_all(others);
    basis
}

/// For many elementary divisors. The denominator e of A⁻¹ is the largest, and the lattice
/// contains e · ℤⁿ.
pub(super) fn modulo_largest_divisor(system: &SquareSystem, sample: &Matrix) -> Basis {
    Basis::modulo(system.matrix(), system.inverse(sample).denominator())
}

/// For few large elementary divisors. Writes A = A′ · H, where H is the Hermite form of a lattice
/// that contains that of A, and goes on with A′ until its determinant is ±1.
pub(super) fn by_factors(system: &SquareSystem, sample: Matrix) -> Basis {
    let mut modulus = sample.denominator().clone();
    let mut index = &modulus * &system.determinant_over(&modulus);
    let mut factor = enclosing(system.matrix(), &sample, &index);
    let mut product = factor.clone();
    let mut quotient: Option<IntMatrix> = None;
    for seed in 1.. {
        index = factor.iter().fold(index, |index, row| index.div_exact(&row[0].1));
        if index.is_one() {
            break;
        }
        let rest = divide(quotient.as_ref().unwrap_or(system.matrix()), &factor);
        if index.bits() <= WORD_MODULUS_BITS {
            factor = Basis::modulo(&rest, &index).into_rows(0);
            modulus *= &index;
        } else {
            let sample = SquareSystem::new(rest.clone()).sample(seed);
            factor = enclosing(&rest, &sample, &index);
            modulus *= sample.denominator();
        }
        product = multiply(&factor, &product);
        quotient = Some(rest);
    }
    Basis::new(product, Some(modulus))
}

/// The Hermite form of a lattice that contains that of `matrix`, whose determinant is ±`index`,
/// and d · ℤⁿ, where d is the denominator of the `sample`. Its own determinant is at least d.
fn enclosing(matrix: &IntMatrix, sample: &Matrix, index: &Int) -> Vec<Sparse> {
    let d = sample.denominator();
    // A congruence takes out one elementary divisor. Elimination costs more, and takes out all.
    let divisors_at_least = index.bits() / d.bits();
    let congruences_affordable =
        if d.heap_limbs() == 0 { 1 } else { 1 + matrix.height() as u64 / 8 };
    if divisors_at_least > congruences_affordable {
        Basis::modulo(matrix, d).into_rows(0)
    } else {
        congruence::solutions(&sample.numerators().rows()[0], d)
    }
}

/// `matrix` · `triangular`⁻¹, which is known to be integral.
fn divide(matrix: &IntMatrix, triangular: &[Sparse]) -> IntMatrix {
    let mut quotient = matrix.clone();
    for row in quotient.rows_mut() {
        checkpoint();
        for (j, source) in triangular.iter().enumerate() {
            let coordinate = take(&mut row[j]).div_exact(&source[0].1);
            source[1..].iter().for_each(|(k, entry)| row[*k].sub_mul(&coordinate, entry));
            row[j] = coordinate;
        }
    }
    quotient
}

/// The product of two upper triangular matrices with positive diagonals.
fn multiply(left: &[Sparse], right: &[Sparse]) -> Vec<Sparse> {
    let mut sum = vec![Int::ZERO; right.len()];
    let row = |(j, weights): (usize, &Sparse)| {
        checkpoint();
        for (i, weight) in weights {
            right[*i].iter().for_each(|(k, entry)| sum[*k].add_mul(weight, entry));
        }
        gather(&mut sum, j)
    };
    left.iter().enumerate().map(row).collect()
}
