//! Generalized number lattices on numbered columns.

use super::{Int, IntMatrix, Matrix, sub_multiple};

/// The rational combinations of the rows of `space` plus the integer ones of `lattice`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Generators {
    pub space: IntMatrix,
    pub lattice: Matrix,
}

impl Generators {
    pub fn of_space(space: IntMatrix) -> Generators {
        Generators { lattice: Matrix::empty(space.width()), space }
    }

    pub fn of_lattice(lattice: Matrix) -> Generators {
        Generators { space: IntMatrix::empty(lattice.width()), lattice }
    }

    pub fn width(&self) -> usize {
        self.space.width()
    }

    /// Column j of the result is column `picks[j]`, or zero.
    pub fn pick_columns(&self, picks: &[Option<usize>]) -> Generators {
        Generators {
            space: self.space.pick_columns(picks),
            lattice: self.lattice.with_numerators(|rows| rows.pick_columns(picks)),
        }
    }

    /// Multiplies column j by entry j of the one row of `factors`.
    pub fn scale_columns(&self, factors: &Matrix) -> Generators {
        let row = &factors.numerators().rows()[0];
        Generators {
            space: self.space.map(|entry, j| entry * &row[j]),
            lattice: self.lattice.scale_columns(factors),
        }
    }

    /// Generators of the sum.
    pub fn stack(self, other: Generators) -> Generators {
        Generators {
            space: self.space.stack(other.space),
            lattice: self.lattice.stack(&other.lattice),
        }
    }

    /// The space in reduced row echelon form; the lattice in Hermite normal form, after the
    /// space's pivot columns are cleared from it. Equal sets have equal canonical forms.
    pub fn canonical(&self) -> Generators {
        let space = self.space.rref();
        let lattice = clear_pivots(&self.lattice, &space).with_numerators(IntMatrix::hnf);
        Generators { space, lattice }
    }

    /// The vectors that are zero on the first `count` columns, without those columns.
    pub fn eliminate(&self, count: usize) -> Generators {
        let Generators { space, lattice } = self.canonical();
        Generators {
            space: space.zero_on_first(count),
            lattice: lattice.with_numerators(|rows| rows.zero_on_first(count)),
        }
    }

    /// The vectors whose dot product with every vector here is an integer.
    pub fn dual(&self) -> Generators {
        let Generators { space, lattice } = self.canonical();
        let all = lattice.numerators().clone().stack(space);
        let mut pivots = all.pivots();
        pivots.sort_unstable();
        let square = all.pick_columns(&pivots.iter().copied().map(Some).collect::<Vec<_>>());
        let wanted = |i, j| if i == j { lattice.denominator().clone() } else { Int::ZERO };
        let solution = square.solve(&IntMatrix::from_fn(all.height(), lattice.height(), wanted));
        let solution = solution.expect("rows with distinct pivots are independent");
        let places: Vec<_> = (0..self.width()).map(|j| pivots.binary_search(&j).ok()).collect();
        Generators {
            space: all.complement(),
            lattice: solution.with_numerators(|rows| rows.transpose().pick_columns(&places)),
        }
    }

    /// The number of the first of `vectors` that is not a member. `self` is canonical.
    pub fn first_outside(&self, vectors: &Matrix) -> Option<usize> {
        let rest = clear_pivots(vectors, &self.space);
        let common = rest.denominator().lcm(self.lattice.denominator());
        let basis = self.lattice.numerators_over(&common);
        let pivots = basis.pivots();
        rest.numerators_over(&common).into_rows().into_iter().position(|mut row| {
            for (source, &j) in basis.rows().iter().zip(&pivots) {
                let quotient = row[j].div_floor(&source[j]);
                sub_multiple(&mut row, &quotient, source);
            }
            !row.iter().all(Int::is_zero)
        })
    }

    /// A vector of `other` that is not a member, as one row. `self` is canonical.
    pub fn lacks(&self, other: &Generators) -> Option<Matrix> {
        if let Some(i) = self.first_outside(&other.lattice) {
            return Some(other.lattice.row(i));
        }
        let lines = Matrix::from(other.space.clone());
        let i = Generators::of_space(self.space.clone()).first_outside(&lines)?;
        // A line outside the vector part meets the lattice in a discrete set at most.
        let line = lines.row(i);
        (1i64..)
            .map(|k| Matrix::new(line.numerators().clone(), k.into()))
            .find(|vector| self.first_outside(vector).is_some())
    }
}

/// Subtracts from each of `rows` the vector of the reduced `space` that agrees with it on the
/// pivot columns.
fn clear_pivots(rows: &Matrix, space: &IntMatrix) -> Matrix {
    if space.height() == 0 || rows.height() == 0 {
        return rows.clone();
    }
    let picks: Vec<_> = space.pivots().into_iter().map(Some).collect();
    let weights = rows.with_numerators(|rows| rows.pick_columns(&picks));
    rows.sub(&weights.mul(&space.unit_pivots()))
}
