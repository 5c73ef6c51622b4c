//! Matrices as maps.

use super::index_set::sorted;
use super::{Error, IndexSet, Linkage, Result, Rows, column_picks, require_same, width};
use crate::matrix::{Builder, SparseMatrix};

impl Linkage {
    /// The space of all (x, x·A), where A is `images`: it is on the sets `to`, and has a row for
    /// each column of `from` as listed.
    ///
    /// # Errors
    /// If a set is listed twice, or `images` has other sets or another number of rows.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows};
    ///
    /// let (x, y) = ([IndexSet::new("X", 2)], [IndexSet::new("Y", 1)]);
    /// let map = Linkage::map(&x, &y, &Rows::from_integers(&y, [[4], [6]])?)?;
    /// let image = map.matched(&Linkage::integers(&x)?);
    /// assert_eq!(image.basis()?, Rows::from_integers(&y, [[2]])?);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn map(from: &[IndexSet], to: &[IndexSet], images: &Rows) -> Result<Linkage> {
        let sets = sorted(&[from, to].concat())?;
        require_same(&sorted(to)?, images.sets())?;
        let (expected, found) = (width(from), images.len());
        if found != expected {
            let message = format!("this map needs {expected} rows, and has {found}");
            let help = "give a row for each column that the map starts from";
            return Err(Error::precondition(message, help, None));
        }
        let places = |part| column_picks(&sets, part).into_iter().flatten().collect::<Vec<_>>();
        let (sources, targets) = (places(from), places(images.sets()));
        let mut graph = Builder::new(width(&sets));
        for (row, source) in images.sparse().rows().zip(sources) {
            let image = row.entries.iter().map(|(j, x)| (targets[*j], x.clone()));
            graph.push([(source, row.denominator.clone())].into_iter().chain(image), 1i64.into());
        }
        Ok(Linkage::space(&Rows::from_sparse(sets, graph.finish())))
    }

    /// The space of all (x, x), with the columns of both sides as listed.
    ///
    /// # Errors
    /// If a set is listed twice, or the sides have different numbers of columns.
    pub fn identity(from: &[IndexSet], to: &[IndexSet]) -> Result<Linkage> {
        if width(from) != width(to) {
            return Err(Error::SizeMismatch { expected: width(from), found: width(to) });
        }
        Linkage::map(from, to, &Rows::listed_sparse(to, &SparseMatrix::identity(width(to)))?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_follow_the_sets_as_listed() -> Result<()> {
        let [a, b, c, d] = ["A", "B", "C", "D"].map(|name| IndexSet::new(name, 1));
        let (from, to) = ([d, a], [c, b]);
        let both = [&from[..], &to].concat();
        let map = Linkage::map(&from, &to, &Rows::from_integers(&to, [[1, 2], [3, 4]])?)?;
        assert_eq!(map, Linkage::space(&Rows::from_integers(&both, [[1, 0, 1, 2], [0, 1, 3, 4]])?));
        let same = Linkage::space(&Rows::from_integers(&both, [[1, 0, 1, 0], [0, 1, 0, 1]])?);
        assert_eq!(Linkage::identity(&from, &to)?, same);
        assert!(Linkage::identity(&from, &from).is_err());
        assert!(Linkage::map(&from, &to, &Rows::from_integers(&to, [[1, 2]])?).is_err());
        Ok(())
    }
}
