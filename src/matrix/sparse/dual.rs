//! Orthogonal complements and duals.

use super::{Builder, Echelon, Entry, Row, SparseMatrix};
use crate::matrix::{Generators, Int};

impl SparseMatrix {
    /// One nonzero vector that is orthogonal to every row, if there is any.
    pub(in crate::matrix) fn sparse_normal(&self) -> Option<SparseMatrix> {
        // The pivot columns and one other have a single dependence.
        let (echelon, _) = Echelon::of_space(self, self.width());
        let free = (0..self.width()).find(|&j| echelon.pivots.row_of(j).is_none())?;
        let is_kept = |j: &usize| *j == free || echelon.pivots.row_of(*j).is_some();
        let part =
            echelon.basis.map(|rows| rows.move_columns(self.width(), |j| Some(j).filter(is_kept)));
        let (part, mut normal) =
            (Echelon::with_pivots(part, echelon.pivots().to_vec()), Builder::new(self.width()));
        part.push_normal(free, part.reduced().solved_columns().row(free), &mut normal);
        Some(normal.finish())
    }
}

/// A basis of the complement, and some columns, in order, on which the rows are independent and
/// span everything. Each normal has just one entry outside those.
pub(in crate::matrix) fn normals(
    rows: &SparseMatrix,
    is_canonical: bool,
) -> (SparseMatrix, Vec<usize>) {
    let width = rows.width();
    let reduced = if is_canonical {
        // A normal ends at its free column. With the columns reversed, it starts there instead.
        let reversed = |rows: &SparseMatrix| rows.move_columns(width, |j| Some(width - 1 - j));
        let space = reversed(&reversed(rows).rref());
        let pivots = space.rows().filter_map(|row| row.columns().last()).collect();
        Echelon::with_pivots(Generators::of_space(&space), pivots)
    } else {
        Echelon::of_space(rows, width).0.reduced()
    };
    let (columns, mut normals) = (reduced.solved_columns(), Builder::new(width));
    let mut pivots = reduced.pivots().to_vec();
    for (j, column) in
        columns.rows().enumerate().filter(|(j, _)| reduced.pivots.row_of(*j).is_none())
    {
        reduced.push_normal(j, column, &mut normals);
    }
    pivots.sort_unstable();
    (normals.finish(), pivots)
}

impl Echelon {
    /// Adds the dependence of the free column j on the pivot columns, given its solved `column`.
    fn push_normal(&self, j: usize, column: Row, normals: &mut Builder) {
        let on_pivots = column.entries.iter().map(|(i, x)| (self.pivots()[*i], -x));
        normals.push([(j, column.denominator.clone())].into_iter().chain(on_pivots), Int::ONE);
    }

    /// Each column of a reduced space as a combination of the pivot columns, numbered as their rows.
    pub fn solved_columns(&self) -> SparseMatrix {
        let pivot = |i: usize, row: Row| row.get(self.pivots()[i]).cloned().unwrap_or_default();
        self.basis.space.over(pivot).transpose()
    }
}

impl Generators {
    /// The vectors whose dot product with every vector here is an integer.
    pub fn dual(&self) -> Generators {
        let spanning = self.spanning_rows();
        let (space, base) = spanning.normals();
        if self.lattice.is_zero() {
            return Generators::of_space(&space);
        }
        // Modulo the complement, the dual has one representative that is zero outside the base.
        let mut places = vec![None; self.width()];
        base.iter().enumerate().for_each(|(place, &j)| places[j] = Some(place));
        let lattice = self.move_columns(base.len(), &places).dual_basis();
        Generators { space, lattice: lattice.move_columns(self.width(), |j| Some(base[j])) }
    }

    /// A basis of the dual, which is a lattice because these generators have full dimension.
    pub(in crate::matrix) fn sparse_dual_basis(&self) -> SparseMatrix {
        // Inverts the echelon form, on the columns that belong to its lattice rows.
        let (echelon, width) = (Echelon::new(self), self.width());
        let Generators { space, lattice } = &echelon.basis;
        let tagged = lattice.beside(&SparseMatrix::identity(lattice.height()));
        let rows = space.move_columns(tagged.width(), Some).stack(&tagged);
        let pivots = echelon.pivots();
        let system = Echelon::with_pivots(Generators::of_space(&rows), pivots.to_vec());
        let (columns, mut dual) = (system.reduced().solved_columns(), Builder::new(width));
        for column in columns.rows().skip(width) {
            let placed = |(i, x): &Entry| (pivots[*i], x.clone());
            dual.push(column.entries.iter().map(placed), column.denominator.clone());
        }
        dual.finish()
    }
}
