//! Generalized number lattices on numbered columns, with every cell stored.

use std::mem::take;

use super::integer::make_primitive;
use crate::matrix::{Int, IntMatrix, Matrix, cells, pivot, sub_multiple};
use crate::progress::{checkpoint, require_cells};

/// The rational combinations of the rows of `space` plus the integer ones of `lattice`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DenseGenerators {
    pub space: IntMatrix,
    pub lattice: Matrix,
}

impl DenseGenerators {
    pub fn of_space(space: IntMatrix) -> DenseGenerators {
        DenseGenerators { lattice: Matrix::empty(space.width()), space }
    }

    pub fn width(&self) -> usize {
        self.space.width()
    }

    /// The number of generators.
    pub fn height(&self) -> usize {
        self.space.height() + self.lattice.height()
    }

    /// Column j of the result is column `picks[j]`, or zero.
    #[cfg(test)]
    pub fn pick_columns(&self, picks: &[Option<usize>]) -> DenseGenerators {
        DenseGenerators {
            space: self.space.pick_columns(picks),
            lattice: self.lattice.with_numerators(|rows| rows.pick_columns(picks)),
        }
    }

    /// Generators of the sum.
    pub fn stack(self, other: DenseGenerators) -> DenseGenerators {
        DenseGenerators {
            space: self.space.stack(other.space),
            lattice: self.lattice.stack(other.lattice),
        }
    }

    /// The space in reduced row echelon form; the lattice in Hermite normal form, after the
    /// space's pivot columns are cleared from it. Equal sets have equal canonical forms.
    #[cfg(test)]
    pub fn canonical(&self) -> DenseGenerators {
        self.clone().eliminate(0)
    }

    /// The vectors that are zero on the first `count` columns, without those columns, in
    /// canonical form.
    pub fn eliminate(self, count: usize) -> DenseGenerators {
        if self.lattice.height() == 0 {
            return DenseGenerators::of_space(self.space.rref_after(count));
        }
        let space = self.space.rref();
        let lattice =
            clear_pivots(self.lattice, &space).with_numerators(|rows| rows.hnf_after(count));
        DenseGenerators { space: space.zero_on_first(count), lattice }
    }

    /// Generators of what [`DenseGenerators::eliminate`] gives for the sum with `head`, found by
    /// back-substitution alone. `self` is canonical. `None` unless, on the first `count` columns,
    /// `self` contains `head`.
    pub fn transport(self, head: DenseGenerators, count: usize) -> Option<DenseGenerators> {
        let (mut lines, _) = clear_pivots(head.space.into(), &self.space).into_parts();
        lines.rows_mut().iter_mut().for_each(|row| make_primitive(row));
        let (steps, denominator) = self.remainders(head.lattice, count);
        let lifted =
            |rows: &IntMatrix| rows.rows().iter().all(|row| pivot(&row[..count]).is_none());
        if !(lifted(&lines) && lifted(&steps)) {
            return None;
        }
        let (own, own_denominator) = self.lattice.into_parts();
        let own = Matrix::new(own.zero_on_first(count), own_denominator);
        Some(DenseGenerators {
            space: self.space.stack(lines).zero_on_first(count),
            lattice: Matrix::new(steps.zero_on_first(count), denominator).stack(own),
        })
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

    /// The number of the first of `vectors` that is not a member. `self` is canonical.
    #[cfg(test)]
    pub fn first_outside(&self, vectors: &Matrix) -> Option<usize> {
        let (rest, _) = self.remainders(vectors.clone(), self.width());
        rest.rows().iter().position(|row| pivot(row).is_some())
    }

    /// Numerators and a denominator of `vectors` minus members, chosen to leave zeros on the first
    /// `count` columns if any can. `self` is canonical.
    fn remainders(&self, vectors: Matrix, count: usize) -> (IntMatrix, Int) {
        let (rest, denominator) = clear_pivots(vectors, &self.space).into_parts();
        if self.lattice.height() == 0 || rest.height() == 0 {
            return (rest, denominator);
        }
        let common = denominator.lcm(self.lattice.denominator());
        let mut rest = rest.times(&common.div_exact(&denominator));
        let basis = self.lattice.numerators_over(&common);
        for (source, j) in basis.rows().iter().zip(basis.pivots()).filter(|(_, j)| *j < count) {
            checkpoint();
            for row in rest.rows_mut() {
                let quotient = row[j].div_floor(&source[j]);
                sub_multiple(&mut row[j..], &quotient, &source[j..]);
            }
        }
        (rest, common)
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
    use crate::matrix::oracle;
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
            prop_assert_eq!(found.space.unit_pivots(), space.with_numerators(kept));
            prop_assert_eq!(found.lattice, lattice.with_numerators(kept));
        }

        #[test]
        fn transport_is_elimination_whenever_the_head_lifts(
            tail in generators(5),
            head in generators(5),
            count in 0usize..=3,
        ) {
            let first: Vec<_> = (0..count).map(Some).collect();
            let part = tail.pick_columns(&first);
            let lifts = part.canonical() == part.stack(head.pick_columns(&first)).canonical();
            let expected = tail.clone().stack(head.clone()).eliminate(count);
            let found = tail.canonical().transport(head, count).map(|found| found.canonical());
            prop_assert_eq!(found, lifts.then_some(expected));
        }
    }
}
