//! Dot products, determinants and images of rows.

use num_rational::BigRational;

use super::index_set::sorted_among;
use super::{Error, Linkage, Result, Rows, difference, lowered, require_same, width};

impl Rows {
    /// The dot product of this one row with another, under the sets' form.
    ///
    /// # Errors
    /// Unless both have exactly one row, on the same sets.
    ///
    /// ```
    /// use linkages::{BigRational, IndexSet, Rows};
    ///
    /// let s = [IndexSet::new("S", 2)];
    /// let (x, y) = (Rows::from_integers(&s, [[3, 4]])?, Rows::from_integers(&s, [[1, -1]])?);
    /// assert_eq!(x.dot(&y)?, BigRational::from_integer((-1).into()));
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn dot(&self, other: &Rows) -> Result<BigRational> {
        require_same(self.sets(), other.sets())?;
        if let Some(rows) = [self, other].into_iter().find(|rows| rows.len() != 1) {
            let message = format!("dot needs single vectors, but there are {} rows", rows.len());
            return Err(Error::precondition(message, "pick one with `row(B, i)`", None));
        }
        Ok(self.sparse().row(0).dot(lowered(self.sets(), other.sparse()).row(0)))
    }

    /// The determinant, with its sign. The columns are in the order of [`Rows::sets`].
    ///
    /// # Errors
    /// Unless there are as many rows as columns.
    ///
    /// ```
    /// use linkages::{BigRational, IndexSet, Rows};
    ///
    /// let b = Rows::from_integers(&[IndexSet::new("S", 2)], [[0, 2], [3, 1]])?;
    /// assert_eq!(b.det()?, BigRational::from_integer((-6).into()));
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn det(&self) -> Result<BigRational> {
        let (height, columns) = (self.len(), width(self.sets()));
        if height != columns {
            let message = format!("det needs a square matrix, but this is {height} × {columns}");
            let help = "`det2(lattice(B))` is the squared covolume of any rows";
            return Err(Error::precondition(message, help, None));
        }
        Ok(self.sparse().det())
    }
}

impl Linkage {
    /// For each row of `x`, the one vector on the other sets that this linkage links to it. For a
    /// [map](Linkage::map) A from the sets of x, that is x·A.
    ///
    /// # Errors
    /// Unless `x` is on some of the sets, and each row is linked to exactly one vector.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows};
    ///
    /// let (x, y) = ([IndexSet::new("X", 2)], [IndexSet::new("Y", 1)]);
    /// let map = Linkage::map(&x, &y, &Rows::from_integers(&y, [[4], [6]])?)?;
    /// assert_eq!(map.apply(&Rows::from_integers(&x, [[1, -1]])?)?, Rows::from_integers(&y, [[-2]])?);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn apply(&self, x: &Rows) -> Result<Rows> {
        let given = sorted_among(x.sets(), self.sets())?;
        let rest = difference(self.sets(), &given);
        let generators = self.generators_on(&[&given[..], &rest].concat());
        let (images, free) = generators.lifts(x.sparse()).map_err(|i| {
            let message = format!("no vector is linked to row {} of x", i + 1);
            let help = "the witness is that row, which must be in the restriction of A to its sets";
            Error::precondition(message, help, x.row(i))
        })?;
        let free = free.spanning_rows();
        if let Some(i) = free.rows().position(|row| !row.is_zero()).filter(|_| !x.is_empty()) {
            let help = "the witness is linked to zero, so it can be added to any image; \
                        `transfer(A, x)` picks the shortest, and `A ↔ lattice(x)` keeps them all";
            let witness = Rows::from_sparse(rest, free.select([i]));
            return Err(Error::precondition(
                "many vectors are linked to each row",
                help,
                Some(witness),
            ));
        }
        Ok(Rows::from_sparse(rest, images))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::linkage::IndexSet;
    use crate::matrix::DENSE_BELOW;
    use crate::testing::{seeded, triangle};

    /// By the first row.
    fn expansion(rows: &[Vec<i64>]) -> i64 {
        let Some((first, rest)) = rows.split_first() else { return 1 };
        let minor =
            |j: usize| Vec::from_iter(rest.iter().map(|row| [&row[..j], &row[j + 1..]].concat()));
        (0..first.len()).map(|j| (1 - 2 * (j as i64 % 2)) * first[j] * expansion(&minor(j))).sum()
    }

    proptest! {
        #![proptest_config(seeded(300))]

        /// The factors are the primes that the sign is first sought with.
        #[test]
        fn the_determinant_is_that_of_the_expansion(
            rows in (1usize..6).prop_flat_map(|n| prop::collection::vec(prop::collection::vec(-2i64..3, n), n)),
            factor in prop::sample::select(vec![1i64, 268_435_399, (1 << 60) - 93]),
            bound in prop::sample::select(vec![0, usize::MAX]),
        ) {
            let (sets, factor) = ([IndexSet::new("S", rows.len())], BigRational::from_integer(factor.into()));
            let scaled = Rows::from_integers(&sets, rows.clone())?.scale(&sets, &factor)?;
            DENSE_BELOW.set(Some(bound));
            let found = scaled.det();
            DENSE_BELOW.set(None);
            prop_assert_eq!(found?, factor.pow(rows.len() as i32) * BigRational::from_integer(expansion(&rows).into()));
        }

        #[test]
        fn an_image_is_the_one_vector_that_is_linked((k, ..) in triangle()) {
            let (s, p) = (&k.sets()[..1], &k.sets()[1..]);
            let members = k.lattice_basis();
            let (x, is_unique) = (members.restrict(s)?, k.contract(p)?.dim() == 0);
            match k.apply(&x) {
                Ok(images) => prop_assert!((is_unique || x.is_empty()) && images == members.restrict(p)?),
                Err(_) => prop_assert!(!is_unique),
            }
        }
    }
}
