//! Carrying a basis through a vector space.

use crate::linkage::{Error, IndexSet, Linkage, Result, Rows, lowered};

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
        self.require_space("transfer")?;
        if to.is_empty() {
            let help = "V needs sets besides those of the rows, to carry them to";
            return Err(Error::precondition("transfer would leave no set", help, None));
        }
        self.require_orthogonal_to_contraction(basis)?;

        let space = self.vector_part().generators_on(&[from, &to].concat());
        let (linked, contraction) = space.lifts(basis.sparse()).map_err(|i| {
            let p = operand(from);
            Error::precondition(
                format!("V links nothing to row {}: it is not in V ∘ {p}", i + 1),
                format!("the witness is that row; `lattice(B) ∩ V ∘ {p}` is what V can carry"),
                basis.row(i),
            )
        })?;
        let contraction = Linkage::new(to.clone(), contraction);
        contraction.require_projection("transfer", &format!("V × {}", operand(&to)))?;
        Ok(Rows::from_sparse(to, contraction.across_vector_part(&linked)))
    }

    /// Without this, independent rows could arrive dependent, and lengths could collapse.
    fn require_orthogonal_to_contraction(&self, basis: &Rows) -> Result<()> {
        let contraction = self.contract(basis.sets())?;
        contraction.require_projection("transfer", &format!("V × {}", operand(basis.sets())))?;
        let contraction = contraction.space_basis();
        let products = lowered(basis.sets(), basis.sparse()).mul(&contraction.sparse().transpose());
        let Some(i) = products.rows().position(|row| !row.is_zero()) else { return Ok(()) };
        let p = operand(basis.sets());
        Err(Error::precondition(
            format!("row {} is not orthogonal to V × {p}", i + 1),
            format!(
                "the witness is in V × {p} and not orthogonal to that row; \
                 start from a basis of `lattice_part(lattice(B) + V × {p})`"
            ),
            contraction.row(products.row(i).entries[0].0),
        ))
    }
}

/// The sets as they are written after `∘` or `×`.
pub(super) fn operand(sets: &[IndexSet]) -> String {
    match sets {
        [only] => only.to_string(),
        _ => format!("({})", sets.iter().map(IndexSet::name).collect::<Vec<_>>().join(", ")),
    }
}
