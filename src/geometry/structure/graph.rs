//! Coboundary spaces of graphs, regular spaces and standard representative matrices.

use std::collections::BTreeMap;

use super::regular::is_totally_unimodular;
use crate::linkage::{Error, IndexSet, Linkage, Result, Rows, width};
use crate::matrix::SparseMatrix;

impl Linkage {
    /// The row space of a digraph's incidence matrix.
    ///
    /// Each edge is a pair (tail, head) of arbitrary vertex numbers, and is one column: +1 at its
    /// tail, −1 at its head, and zero for a loop. The columns follow `sets` as listed.
    ///
    /// # Errors
    /// If a set is listed twice, or there are not as many edges as columns.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows};
    ///
    /// let s = [IndexSet::new("S", 3)];
    /// let triangle = Linkage::coboundary(&s, &[(0, 1), (1, 2), (2, 0)])?;
    /// assert_eq!(triangle.complement(), Linkage::space(&Rows::from_integers(&s, [[1, 1, 1]])?));
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn coboundary(sets: &[IndexSet], edges: &[(usize, usize)]) -> Result<Linkage> {
        let columns = width(sets);
        if edges.len() != columns {
            return Err(Error::SizeMismatch { expected: columns, found: edges.len() });
        }
        let mut rows = BTreeMap::new();
        for (j, &(tail, head)) in edges.iter().enumerate().filter(|(_, (a, b))| a != b) {
            for (vertex, sign) in [(tail, 1i64), (head, -1)] {
                rows.entry(vertex).or_insert_with(Vec::new).push((j, sign.into()));
            }
        }
        let incidence = SparseMatrix::from_integers(columns, rows.into_values());
        Ok(Linkage::space(&Rows::listed_sparse(sets, &incidence)?))
    }

    /// Whether this space has a totally unimodular representative matrix.
    ///
    /// The spaces of graphs, their complements and their minors are recognized in polynomial time.
    ///
    /// # Errors
    /// [`Error::Precondition`] unless this is a vector space, and [`Error::Limit`] if it has a
    /// part that comes from no graph and is too large to search.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows};
    ///
    /// let s = [IndexSet::new("S", 2)];
    /// assert!(Linkage::space(&Rows::from_integers(&s, [[3, -3]])?).is_regular()?);
    /// assert!(!Linkage::space(&Rows::from_integers(&s, [[1, 2]])?).is_regular()?);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn is_regular(&self) -> Result<bool> {
        self.require_space("is_regular")?;
        // If one representative matrix is totally unimodular, then every standard one is.
        is_totally_unimodular(&self.canonical().space.numerators()).ok_or_else(|| Error::Limit {
            message: "this space is too large for is_regular to decide".into(),
            help: "it has a large part that is neither graphic nor cographic; \
                   try its minors `V ∘ S` and `V × S`, which are all regular if V is"
                .into(),
        })
    }

    /// The standard representative matrix built according to a priority sequence.
    ///
    /// A base of columns is picked greedily from the sets of `priority` in turn, then from the
    /// other sets. Row i is the vector of the space that is 1 on the i-th column picked and 0 on
    /// the others.
    ///
    /// # Errors
    /// Unless this is a vector space and `priority` lists distinct sets of it.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows};
    ///
    /// let sets = [IndexSet::new("S", 2), IndexSet::new("P", 1)];
    /// let v = Linkage::coboundary(&sets, &[(0, 1), (1, 2), (0, 2)])?;
    /// assert_eq!(v.standard(&sets[1..])?, Rows::from_integers(&sets, [[0, 1, 1], [1, -1, 0]])?);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn standard(&self, priority: &[IndexSet]) -> Result<Rows> {
        let order = [priority, &self.sets_besides(priority)?].concat();
        self.require_space("standard")?;
        Rows::listed_sparse(&order, &self.generators_on(&order).space.rref().unit_pivots())
    }
}
