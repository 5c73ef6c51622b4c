//! The linkage type: its constructors and its canonical form.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::index_set::sorted;
use super::{IndexSet, Result, Rows, column_picks, width};
use crate::matrix::{Computed, Echelon, Generators, SparseMatrix, Subgroup};

/// A generalized number lattice (a lattice plus a vector space, over ℚ) on some index sets.
///
/// Values are immutable and cheap to clone. The generators stay as given until an operation
/// needs the canonical form, which is then computed once. `==` compares the sets of vectors.
///
/// ```
/// use linkages::{IndexSet, Linkage, Rows};
///
/// let s = [IndexSet::new("S", 2)];
/// let k = Linkage::lattice(&Rows::from_integers(&s, [[2, 4], [3, 6], [0, 0]])?);
/// assert_eq!(k.lattice_basis(), Rows::from_integers(&s, [[1, 2]])?);
/// # Ok::<(), linkages::Error>(())
/// ```
#[derive(Clone)]
pub struct Linkage(Arc<Inner>);

struct Inner {
    sets: Vec<IndexSet>,
    subgroup: Subgroup,
}

impl Linkage {
    /// The integer combinations of `rows`, which may be dependent or absent.
    pub fn lattice(rows: &Rows) -> Linkage {
        Linkage::new(rows.sets().to_vec(), Generators::of_lattice(rows.sparse().clone()))
    }

    /// The rational combinations of `rows`, which may be dependent or absent.
    pub fn space(rows: &Rows) -> Linkage {
        Linkage::new(rows.sets().to_vec(), Generators::of_space(rows.sparse()))
    }

    /// The zero vector alone.
    ///
    /// # Errors
    /// If a set is listed twice.
    pub fn zero(sets: &[IndexSet]) -> Result<Linkage> {
        let generators = Generators::of_space(&SparseMatrix::empty(width(sets)));
        Ok(Linkage::new(sorted(sets)?, Computed::canonical(generators)))
    }

    /// All rational vectors: the paper's F.
    ///
    /// # Errors
    /// If a set is listed twice.
    pub fn full(sets: &[IndexSet]) -> Result<Linkage> {
        let generators = Generators::of_space(&SparseMatrix::identity(width(sets)));
        Ok(Linkage::new(sorted(sets)?, Computed::canonical(generators)))
    }

    /// All integer vectors.
    ///
    /// # Errors
    /// If a set is listed twice.
    pub fn integers(sets: &[IndexSet]) -> Result<Linkage> {
        let generators = Generators::of_lattice(SparseMatrix::identity(width(sets)));
        Ok(Linkage::new(sorted(sets)?, Computed::canonical(generators)))
    }

    /// The sets, in the order of the columns.
    pub fn sets(&self) -> &[IndexSet] {
        &self.0.sets
    }

    /// The first half of the canonical form: the vector part in reduced row echelon form.
    pub fn space_basis(&self) -> Rows {
        Rows::from_sparse(self.sets().to_vec(), self.canonical().space.unit_pivots())
    }

    /// The second half of the canonical form: the Hermite normal form of the lattice generators,
    /// after the pivot columns of [`Linkage::space_basis`] are cleared from them.
    pub fn lattice_basis(&self) -> Rows {
        Rows::from_sparse(self.sets().to_vec(), self.canonical().lattice.clone())
    }

    /// `sets` is sorted.
    pub(crate) fn new(sets: Vec<IndexSet>, generators: impl Into<Computed>) -> Linkage {
        let subgroup = Subgroup::new(generators.into());
        debug_assert!(sets.is_sorted() && width(&sets) == subgroup.generators.width());
        Linkage(Arc::new(Inner { sets, subgroup }))
    }

    /// Another linkage on the same sets.
    pub(crate) fn with_generators(&self, generators: impl Into<Computed>) -> Linkage {
        Linkage::new(self.sets().to_vec(), generators)
    }

    /// The same linkage, with its canonical form for generators.
    pub(crate) fn settled(&self) -> Linkage {
        self.with_generators(Computed::canonical(self.canonical().clone()))
    }

    pub(crate) fn width(&self) -> usize {
        self.generators().width()
    }

    pub(crate) fn subgroup(&self) -> &Subgroup {
        &self.0.subgroup
    }

    /// The generators as given, which may be dependent.
    pub(crate) fn generators(&self) -> &Generators {
        &self.subgroup().generators
    }

    /// The generators on the columns of `sets` as listed: others are dropped, new ones are zero.
    pub(crate) fn generators_on(&self, sets: &[IndexSet]) -> Generators {
        self.generators().move_columns(width(sets), &column_picks(sets, self.sets()))
    }

    pub(crate) fn canonical(&self) -> &Generators {
        self.subgroup().canonical()
    }

    pub(crate) fn echelon(&self) -> &Echelon {
        self.subgroup().echelon()
    }
}

impl PartialEq for Linkage {
    fn eq(&self, other: &Linkage) -> bool {
        self.sets() == other.sets() && self.subgroup() == other.subgroup()
    }
}

impl Eq for Linkage {}

/// It takes the canonical form, which is computed once.
impl Hash for Linkage {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.sets(), self.canonical()).hash(state);
    }
}

impl fmt::Debug for Linkage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Linkage")
            .field("sets", &self.sets())
            .field("space", &self.generators().space)
            .field("lattice", &self.generators().lattice)
            .finish()
    }
}
