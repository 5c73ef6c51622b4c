//! Bases, separators, indices and self-duality.

mod adapted_basis;
mod complex;
mod coordinates;
mod direct_sum;
mod graph;
mod quotient;
mod regular;
#[cfg(test)]
mod tests;
mod witnesses;

use petgraph::unionfind::UnionFind;

pub use self::complex::Complex;
pub(crate) use self::direct_sum::Summands;
pub(crate) use self::quotient::{INFINITE, NOT_CONTAINED, UNLIKE, not_contained};
use crate::linkage::{IndexSet, Linkage, Result, Rows};
use crate::matrix::Row;

impl Linkage {
    /// The basis in Hermite normal form.
    ///
    /// # Errors
    /// Unless this is a number lattice.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows};
    ///
    /// let s = [IndexSet::new("S", 2)];
    /// let l = Linkage::lattice(&Rows::from_integers(&s, [[2, 4], [6, 6]])?);
    /// assert_eq!(l.basis()?, Rows::from_integers(&s, [[2, 4], [0, 6]])?);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn basis(&self) -> Result<Rows> {
        self.require_lattice("basis")?;
        Ok(self.lattice_basis())
    }

    /// The elementary separators: the finest partition of the columns over which K is a direct
    /// sum. Each is a list of column names, and they are ordered by their first columns.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows};
    ///
    /// let s = [IndexSet::new("S", 3)];
    /// let l = Linkage::lattice(&Rows::from_integers(&s, [[1, 0, 1], [1, 2, 1]])?);
    /// assert_eq!(l.separators(), [vec!["S.1", "S.3"], vec!["S.2"]]);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn separators(&self) -> Vec<Vec<String>> {
        // The canonical forms of the summands together are a canonical form, hence the only one.
        let parts = Summands::new(self.width(), self.canonical().rows().map(Row::columns));
        let names: Vec<_> = self.sets().iter().flat_map(IndexSet::column_names).collect();
        let name = |part: Vec<usize>| part.into_iter().map(|j| names[j].clone()).collect();
        parts.columns.into_iter().map(name).collect()
    }
}

/// The connected components of a graph on `0..size`, each sorted, in order of their first members.
pub(super) fn components(
    size: usize,
    links: impl IntoIterator<Item = (usize, usize)>,
) -> Vec<Vec<usize>> {
    let mut classes = UnionFind::new(size);
    for (a, b) in links {
        classes.union(a, b);
    }
    members(classes)
}

/// The classes, each sorted, in order of their first members.
pub(super) fn members(classes: UnionFind<usize>) -> Vec<Vec<usize>> {
    let labels = classes.into_labeling();
    let mut parts = vec![Vec::new(); labels.len()];
    labels.iter().enumerate().for_each(|(member, &label)| parts[label].push(member));
    parts.retain(|part| !part.is_empty());
    parts.sort_unstable();
    parts
}
