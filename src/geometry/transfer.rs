//! Carrying a basis through a vector space.

use crate::linkage::{
    Embedding, Error, IndexSet, Linkage, Result, Rows, Sign, column_picks, lowered, width,
};
use crate::matrix::{Generators, IntMatrix, Matrix, SparseMatrix};

impl Linkage {
    /// For each row x_P of `basis`, the x_S that this space V_SP links to it and that is
    /// orthogonal to V × S.
    ///
    /// A basis of L_P goes to a basis of the lattice part of V ↔ L_P. If V is regular and the
    /// form is the usual one, no length changes by more than the factor √(|S||P|), so a reduced
    /// basis stays reduced. Regularity is not needed for the rest, and is not checked.
    ///
    /// # Errors
    /// Unless this is a vector space that has the rows' sets P and others, and every row is in
    /// V ∘ P and orthogonal to V × P. An indefinite form must not be singular on V × P or V × S.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows};
    ///
    /// // Two edges in series and a third one, in parallel with the port P.
    /// let sets = [IndexSet::new("S", 3), IndexSet::new("P", 1)];
    /// let v = Linkage::coboundary(&sets, &[(0, 1), (1, 2), (0, 2), (0, 2)])?;
    /// let voltage = Rows::from_integers(&sets[1..], [[2]])?;
    /// assert_eq!(v.transfer(&voltage)?, Rows::from_integers(&sets[..1], [[1, 1, 2]])?);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn transfer(&self, basis: &Rows) -> Result<Rows> {
        let (from, to) = (basis.sets(), self.sets_besides(basis.sets())?);
        let space = self.require_space("transfer")?.numerators();
        if to.is_empty() {
            let help = "V needs sets besides those of the rows, to carry them to";
            return Err(Error::precondition("transfer would leave no set", help, None));
        }
        self.require_orthogonal_to_contraction(basis)?;

        // In the standard matrix by the priority (P, S), V ∘ P and V × S are both visible.
        let order = [from, &to].concat();
        let standard = space.pick_columns(&column_picks(self.sets(), &order)).rref();
        let split = width(from);
        let base: Vec<_> = standard.pivots().into_iter().filter(|&j| j < split).map(Some).collect();
        let top = IntMatrix::new(standard.width(), standard.rows()[..base.len()].to_vec());
        let weights = basis.matrix().with_numerators(|rows| rows.pick_columns(&base));
        let linked = weights.mul(&top.unit_pivots());
        let on =
            |sets| linked.with_numerators(|rows| rows.pick_columns(&column_picks(&order, sets)));
        if let Some(i) = first_nonzero_row(&on(from).sub(basis.matrix())) {
            let p = operand(from);
            return Err(Error::precondition(
                format!("V links nothing to row {}: it is not in V ∘ {p}", i + 1),
                format!("the witness is that row; `lattice(B) ∩ V ∘ {p}` is what V can carry"),
                basis.row(i),
            ));
        }
        let kernel = standard.zero_on_first(split);
        if !Sign::of(&to).is_definite() {
            let (space, lattice) = (SparseMatrix::from(kernel), SparseMatrix::from(on(&to)));
            let across = Linkage::new(to.clone(), Generators::of_space(&space));
            across.require_projection("transfer", &format!("V × {}", operand(&to)))?;
            return Ok(Rows::from_sparse(
                to,
                lattice.projected(&space, &across.lowered().generators().space),
            ));
        }
        let shortest = orthogonal_part(&to, &on(&to), &kernel);
        Ok(Rows::from_matrix(to, shortest))
    }

    /// Without this, independent rows could arrive dependent, and lengths could collapse.
    fn require_orthogonal_to_contraction(&self, basis: &Rows) -> Result<()> {
        let contraction = self.contract(basis.sets())?;
        contraction.require_projection("transfer", &format!("V × {}", operand(basis.sets())))?;
        let contraction = contraction.space_basis();
        let products = lowered(basis.sets(), basis.matrix()).mul(&contraction.matrix().transpose());
        let Some(i) = first_nonzero_row(&products) else { return Ok(()) };
        let p = operand(basis.sets());
        Err(Error::precondition(
            format!("row {} is not orthogonal to V × {p}", i + 1),
            format!(
                "the witness is in V × {p} and not orthogonal to that row; \
                 start from a basis of `lattice_part(lattice(B) + V × {p})`"
            ),
            first_nonzero_row(&products.row(i).transpose()).and_then(|j| contraction.row(j)),
        ))
    }
}

/// The parts of `rows` orthogonal to the independent rows of `space`, all on `sets`. It projects on
/// the space or on its complement, whichever has the smaller Gram matrix.
fn orthogonal_part(sets: &[IndexSet], rows: &Matrix, space: &IntMatrix) -> Matrix {
    let embedding = Embedding::of(sets);
    let across =
        |space| embedding.undo(embedding.apply(rows).orthogonal_to(&embedding.integers(space)));
    if 2 * space.height() <= space.width() {
        across(space)
    } else {
        rows.sub(&across(&lowered(sets, &space.clone().into()).numerators().complement()))
    }
}

pub(super) fn first_nonzero_row(matrix: &Matrix) -> Option<usize> {
    matrix.numerators().rows().iter().position(|row| row.iter().any(|entry| !entry.is_zero()))
}

/// The sets as they are written after `∘` or `×`.
pub(super) fn operand(sets: &[IndexSet]) -> String {
    match sets {
        [only] => only.to_string(),
        _ => format!("({})", sets.iter().map(IndexSet::name).collect::<Vec<_>>().join(", ")),
    }
}
