//! Generalized number lattices on numbered columns, with every cell stored.

use std::mem::take;

use crate::matrix::{Int, IntMatrix, Matrix, cells, pivot, sub_multiple};
use crate::progress::{checkpoint, require_cells};

/// The rational combinations of the rows of `space` plus the integer ones of `lattice`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::matrix) struct DenseGenerators {
    pub space: IntMatrix,
    pub lattice: Matrix,
}

impl DenseGenerators {
    /// The vectors that are zero on the first `count` columns, without those columns, in
    /// canonical form.
    pub fn eliminate(self, count: usize) -> DenseGenerators {
        if self.lattice.height() == 0 {
            let space = self.space.rref_after(count);
            return DenseGenerators { lattice: Matrix::empty(space.width()), space };
        }
        let space = self.space.rref();
        let lattice =
            clear_pivots(self.lattice, &space).with_numerators(|rows| rows.hnf_after(count));
        DenseGenerators { space: space.zero_on_first(count), lattice }
    }

    /// A basis of the dual, for generators of full dimension.
    pub fn dual_basis(self) -> Matrix {
        let DenseGenerators { space, lattice } = self.eliminate(0);
        let wanted = |i, j| if i == j { lattice.denominator().clone() } else { Int::ZERO };
        let wanted = IntMatrix::from_fn(lattice.width(), lattice.height(), wanted);
        let is_lattice = space.height() == 0;
        let solution = lattice.numerators().clone().stack(space).solve(&wanted);
        let solution = solution.expect("rows with distinct pivots are independent").transpose();
        if !is_lattice {
            return solution;
        }
        // The dual of a lattice in ℤⁿ / d contains d · ℤⁿ, which later on nobody would know.
        let modulus = solution.denominator() * lattice.denominator();
        solution.with_numerators(|rows| rows.hnf_modulo(&modulus))
    }
}

/// Subtracts from each of `rows` the vector of the reduced `space` that agrees with it on the
/// pivot columns.
fn clear_pivots(rows: Matrix, space: &IntMatrix) -> Matrix {
    let met = |j: usize| rows.numerators().rows().iter().any(|row| !row[j].is_zero());
    let sources = space.rows().iter().filter_map(|source| Some((source, pivot(source)?)));
    let sources: Vec<_> = sources.filter(|(_, j)| met(*j)).collect();
    if sources.is_empty() {
        return rows;
    }
    let common = sources.iter().fold(Int::ONE, |common, (source, j)| common.lcm(&source[*j]));
    let (numerators, denominator) = rows.into_parts();
    let mut numerators = numerators.times(&common);
    for (source, j) in sources {
        checkpoint();
        if source.iter().any(|entry| cells(entry) > 1) {
            // Each row that meets the pivot is about to become as long as the source.
            let met = numerators.rows().iter().filter(|row| !row[j].is_zero()).count();
            require_cells(met.saturating_mul(source.iter().map(cells).sum()));
        }
        for row in numerators.rows_mut().iter_mut().filter(|row| !row[j].is_zero()) {
            let factor = take(&mut row[j]).div_exact(&source[j]);
            sub_multiple(&mut row[j + 1..], &factor, &source[j + 1..]);
        }
    }
    Matrix::new(numerators, &denominator * &common)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::matrix::{Generators, SparseMatrix, oracle};
    use crate::testing::seeded;

    fn generators(width: usize) -> impl Strategy<Value = DenseGenerators> {
        let rows = move |most| (0..=most).prop_flat_map(move |m| oracle::awkward_of_size(m, width));
        (rows(3usize), rows(5), 1i64..=6).prop_map(|(space, lattice, denominator)| {
            DenseGenerators { space, lattice: Matrix::new(lattice, denominator.into()) }
        })
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn elimination_agrees_with_the_oracle(given in generators(6), count in 0usize..=6) {
            let (space, lattice) = oracle::canonical(&given);
            let kept = |rows: &IntMatrix| rows.clone().zero_on_first(count);
            let found = given.eliminate(count);
            prop_assert_eq!(SparseMatrix::from(found.space).unit_pivots().to_dense(), space.with_numerators(kept));
            prop_assert_eq!(found.lattice, lattice.with_numerators(kept));
        }

        #[test]
        fn transport_is_elimination_whenever_the_head_lifts(
            tail in generators(5),
            head in generators(5),
            count in 0usize..=3,
        ) {
            let (tail, head) = (Generators::from(tail), Generators::from(head));
            let first = |group: &Generators| group.map(|rows| rows.columns(0..count)).canonical();
            let sum = tail.stack(&head);
            let expected = sum.eliminate(count).generators;
            let found = tail.transport(&head, count).map(|found| found.generators.canonical());
            prop_assert_eq!(found, (first(&tail) == first(&sum)).then_some(expected));
        }
    }
}
