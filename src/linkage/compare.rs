//! Equality, containment and the conditions of the implicit inversion theorem.

use super::{Error, IndexSet, Linkage, Result, Rows, list, require_same, shared};

/// Why K → L fails on the sets R, with a vector on R that shows it.
#[derive(Clone, Debug)]
pub(crate) enum Obstacle {
    /// The vector is in L ∘ R and not in K ∘ R.
    Restriction(Rows),
    /// The vector is in K × R and not in L × R.
    Contraction(Rows),
}

impl Linkage {
    /// Whether K ⊇ `other`.
    ///
    /// # Errors
    /// Unless both are on the same sets.
    pub fn contains(&self, other: &Linkage) -> Result<bool> {
        Ok(self.lacks(other)?.is_none())
    }

    /// A vector of `other` that K does not have; `None` if K ⊇ `other`. If `other` is
    /// [`Linkage::lattice`] of some rows, it is the first of them that is not in K.
    ///
    /// # Errors
    /// Unless both are on the same sets.
    pub fn lacks(&self, other: &Linkage) -> Result<Option<Rows>> {
        require_same(self.sets(), other.sets())?;
        let witness = self.subgroup().lacks(other.generators());
        Ok(witness.map(|vector| Rows::from_sparse(self.sets().to_vec(), vector)))
    }

    /// K → L: K∘R ⊇ L∘R and K×R ⊆ L×R, where R is all the shared sets together. It holds exactly
    /// when K ↔ (K ↔ L) = L.
    pub fn is_directed_to(&self, other: &Linkage) -> bool {
        self.is_directed_on(other, &shared(self.sets(), other.sets())).unwrap_or(false)
    }

    /// K → L with `sets` as R. For one set, this is a directed edge of a diagram.
    ///
    /// # Errors
    /// Unless `sets` are distinct sets of both linkages.
    pub fn is_directed_on(&self, other: &Linkage, sets: &[IndexSet]) -> Result<bool> {
        Ok(self.obstacle(other, sets)?.is_none())
    }

    pub(crate) fn obstacle(&self, other: &Linkage, sets: &[IndexSet]) -> Result<Option<Obstacle>> {
        if let Some(vector) = self.restrict(sets)?.lacks(&other.restrict(sets)?)? {
            return Ok(Some(Obstacle::Restriction(vector)));
        }
        if self.surely_contracts_to_zero(sets) {
            return Ok(None);
        }
        Ok(other.contract(sets)?.lacks(&self.contract(sets)?)?.map(Obstacle::Contraction))
    }

    /// The X of the implicit inversion theorem: the one with K ↔ X = `target` and K → X.
    ///
    /// # Errors
    /// [`Error::Precondition`], with a witness, if K ↔ X = `target` has no solution.
    pub fn solve(&self, target: &Linkage) -> Result<Linkage> {
        let common = shared(self.sets(), target.sets());
        let r = list(&common).replace('[', "(").replace(']', ")");
        let (condition, help, vector) = match self.obstacle(target, &common)? {
            None => return Ok(self.matched(target)),
            Some(Obstacle::Restriction(vector)) => (
                format!("K ∘ {r} does not contain M ∘ {r}"),
                format!("the witness is in M ∘ {r} and not in K ∘ {r}: enlarge K or shrink M"),
                vector,
            ),
            Some(Obstacle::Contraction(vector)) => (
                format!("K × {r} is not contained in M × {r}"),
                format!("the witness is in K × {r} and not in M × {r}: shrink K or enlarge M"),
                vector,
            ),
        };
        let message = format!("K ↔ X == M has no solution: {condition}");
        Err(Error::precondition(message, help, Some(vector)))
    }
}
