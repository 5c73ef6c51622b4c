//! Whether a form is definite, and the hypotheses that stand in for that where it is not.

use super::{Form, embedding};
use crate::linkage::{Error, IndexSet, Linkage, Result, Rows, lowered};
use crate::matrix::{Basis, Int, IntMatrix, SparseMatrix};

/// The signs of the squared lengths under a form that is not singular.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Sign {
    Positive,
    Negative,
    Indefinite,
}

impl Sign {
    /// That of the form on `sets` together. Two definite forms of opposite signs make an indefinite one.
    pub fn of(sets: &[IndexSet]) -> Sign {
        let sets = sets.iter().filter(|set| set.size() > 0);
        Sign::of_sum(sets.map(|set| set.form().map_or(Sign::Positive, |form| form.sign)))
    }

    pub fn of_sum(signs: impl IntoIterator<Item = Sign>) -> Sign {
        let sum = signs.into_iter().reduce(|a, b| if a == b { a } else { Sign::Indefinite });
        sum.unwrap_or(Sign::Positive)
    }

    /// That of a symmetric matrix, unless it is singular.
    pub(super) fn of_gram(gram: &SparseMatrix) -> Option<Sign> {
        let gram = &gram.to_dense().into_parts().0;
        if is_positive(gram) {
            Some(Sign::Positive)
        } else if is_positive(&gram.map(|entry, _| -entry)) {
            Some(Sign::Negative)
        } else {
            (gram.rank() == gram.height()).then_some(Sign::Indefinite)
        }
    }

    pub fn is_definite(self) -> bool {
        self != Sign::Indefinite
    }
}

/// Sylvester's criterion.
fn is_positive(gram: &IntMatrix) -> bool {
    // The minors of a large matrix are long, and a factor with short entries is a proof too.
    gram.height() > 32 && embedding::factor(gram, &(1i64 << 40).into()).is_some()
        || Basis::of_gram(gram).is_ok()
}

impl Form {
    /// A positive definite form that is ± the indefinite one of `sets` on the span of `rows`, and has
    /// the same projection on it; and that sign. Fails, in the name of `function`, if there is none.
    pub(super) fn positive_on(
        sets: &[IndexSet],
        rows: &SparseMatrix,
        function: &str,
    ) -> Result<(Form, Sign)> {
        let basis = rows.rref();
        let lower = lowered(sets, &basis);
        let gram = lower.mul(&basis.transpose());
        let Some(sign) = Sign::of_gram(&gram).filter(|sign| sign.is_definite()) else {
            return Err(not_definite(sets, &basis, &gram, function));
        };
        // Row i of this has the coordinates of the projection of unit vector i.
        let (coordinates, _) = lower.transpose().in_terms_of(&gram);
        let along = coordinates.mul(&lower);
        let across = SparseMatrix::identity(rows.width()).sub(&coordinates.mul(&basis));
        let along = if sign == Sign::Positive { along.negated() } else { along };
        Ok((Form::dense(&across.mul(&across.transpose()).sub(&along))?, sign))
    }
}

fn not_definite(
    sets: &[IndexSet],
    basis: &SparseMatrix,
    gram: &SparseMatrix,
    function: &str,
) -> Error {
    let orthogonal = gram.to_dense().numerators().orthogonal_basis(&basis.numerators());
    let first =
        |sign: i8| orthogonal.iter().find(|(own, _)| *own == sign).map(|(_, row)| row.clone());
    let (help, rows) = match first(0) {
        Some(row) => ("the witness is in its span, and has squared length 0", vec![row]),
        None => (
            "the witness is two vectors of its span, with a positive and a negative squared length",
            first(1).into_iter().chain(first(-1)).collect(),
        ),
    };
    let rows = SparseMatrix::from(IntMatrix::new(basis.width(), rows)).primitive();
    Error::precondition(
        format!("{function} needs a lattice on which the form is definite"),
        format!("{help}; `signature(L)` counts the signs"),
        Some(Rows::from_sparse(sets.to_vec(), rows)),
    )
}

impl Linkage {
    /// The numbers of positive and of negative squared lengths in an orthogonal basis of the span.
    /// They add up to less than the dimension if the form is singular there.
    ///
    /// ```
    /// use linkages::{BigInt, IndexSet, Linkage};
    ///
    /// let plane = IndexSet::new("U", 2).with_gram([[0, 1], [1, 0]].map(|row| row.map(BigInt::from)))?;
    /// assert_eq!(Linkage::integers(&[plane])?.signature(), [1, 1]);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn signature(&self) -> [usize; 2] {
        match Sign::of(self.sets()) {
            Sign::Positive => [self.dim(), 0],
            Sign::Negative => [0, self.dim()],
            Sign::Indefinite => {
                let given = self.generators();
                let rows =
                    if given.height() > self.width() { &self.echelon().basis } else { given };
                let rows = rows.spanning_rows().integral();
                let gram = lowered(self.sets(), &rows).mul(&rows.transpose()).to_dense();
                let none = IntMatrix::from_fn(rows.height(), 0, |_, _| Int::ZERO);
                let signs = gram.numerators().orthogonal_basis(&none);
                [1, -1].map(|sign| signs.iter().filter(|(own, _)| *own == sign).count())
            }
        }
    }

    /// Succeeds if the vector part V and V^⊥ span everything, as they do under a definite form.
    /// `what` says which space this is, to `function`.
    pub(crate) fn require_projection(&self, function: &str, what: &str) -> Result<()> {
        if self.is_lattice() || Sign::of(self.sets()).is_definite() {
            return Ok(());
        }
        let space = self.vector_part();
        let Some(witness) = space.intersection(&space.complement()).space_basis().row(0) else {
            return Ok(());
        };
        Err(Error::precondition(
            format!("{function} needs a form that is not singular on {what}"),
            "the witness is in that space and orthogonal to all of it, so there is no projection on it",
            Some(witness),
        ))
    }
}
