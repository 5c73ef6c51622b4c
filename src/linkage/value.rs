//! The linkage type: its constructors and its canonical form.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::index_set::sorted;
use super::{IndexSet, Result, Rows, column_picks, width};
use crate::matrix::{Echelon, Generators, Outcome, SparseGenerators, SparseMatrix};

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
    given: SparseGenerators,
    /// The canonical form. `None` inside stands for `given` itself.
    normal: OnceLock<Option<SparseGenerators>>,
    echelon: OnceLock<Box<Echelon>>,
    /// `given` and the canonical form with every cell stored.
    dense: [OnceLock<Box<Generators>>; 2],
}

impl Linkage {
    /// The integer combinations of `rows`, which may be dependent or absent.
    pub fn lattice(rows: &Rows) -> Linkage {
        Linkage::from_sparse(
            rows.sets().to_vec(),
            SparseGenerators::of_lattice(rows.sparse().clone()),
        )
    }

    /// The rational combinations of `rows`, which may be dependent or absent.
    pub fn space(rows: &Rows) -> Linkage {
        Linkage::from_sparse(rows.sets().to_vec(), SparseGenerators::of_space(rows.sparse()))
    }

    /// The zero vector alone.
    ///
    /// # Errors
    /// If a set is listed twice.
    pub fn zero(sets: &[IndexSet]) -> Result<Linkage> {
        let generators = SparseGenerators::of_space(&SparseMatrix::empty(width(sets)));
        Ok(Linkage::found(sorted(sets)?, Outcome { generators, is_canonical: true }))
    }

    /// All rational vectors: the paper's F.
    ///
    /// # Errors
    /// If a set is listed twice.
    pub fn full(sets: &[IndexSet]) -> Result<Linkage> {
        let generators = SparseGenerators::of_space(&SparseMatrix::identity(width(sets)));
        Ok(Linkage::found(sorted(sets)?, Outcome { generators, is_canonical: true }))
    }

    /// All integer vectors.
    ///
    /// # Errors
    /// If a set is listed twice.
    pub fn integers(sets: &[IndexSet]) -> Result<Linkage> {
        let generators = SparseGenerators::of_lattice(SparseMatrix::identity(width(sets)));
        Ok(Linkage::found(sorted(sets)?, Outcome { generators, is_canonical: true }))
    }

    /// The sets, in the order of the columns.
    pub fn sets(&self) -> &[IndexSet] {
        &self.0.sets
    }

    /// The first half of the canonical form: the vector part in reduced row echelon form.
    pub fn space_basis(&self) -> Rows {
        Rows::from_sparse(self.sets().to_vec(), self.normal().space.unit_pivots())
    }

    /// The second half of the canonical form: the Hermite normal form of the lattice generators,
    /// after the pivot columns of [`Linkage::space_basis`] are cleared from them.
    pub fn lattice_basis(&self) -> Rows {
        Rows::from_sparse(self.sets().to_vec(), self.normal().lattice.clone())
    }

    /// `sets` is sorted.
    pub(crate) fn found(sets: Vec<IndexSet>, outcome: Outcome) -> Linkage {
        let Outcome { generators: given, is_canonical } = outcome;
        debug_assert!(sets.is_sorted() && width(&sets) == given.width());
        let normal = if is_canonical { OnceLock::from(None) } else { OnceLock::new() };
        let (echelon, dense) = Default::default();
        Linkage(Arc::new(Inner { sets, given, normal, echelon, dense }))
    }

    /// `sets` is sorted.
    pub(crate) fn from_sparse(sets: Vec<IndexSet>, generators: SparseGenerators) -> Linkage {
        Linkage::found(sets, Outcome { generators, is_canonical: false })
    }

    /// Another linkage on the same sets.
    pub(crate) fn with_sparse(&self, generators: SparseGenerators) -> Linkage {
        Linkage::from_sparse(self.sets().to_vec(), generators)
    }

    /// [`Linkage::from_sparse`] for dense generators.
    pub(crate) fn from_generators(sets: Vec<IndexSet>, generators: Generators) -> Linkage {
        Linkage::from_sparse(sets, generators.into())
    }

    /// [`Linkage::with_sparse`] for dense generators.
    pub(crate) fn with_generators(&self, generators: Generators) -> Linkage {
        self.with_sparse(generators.into())
    }

    /// The same linkage, with its canonical form for generators.
    pub(crate) fn settled(&self) -> Linkage {
        let generators = self.normal().clone();
        Linkage::found(self.sets().to_vec(), Outcome { generators, is_canonical: true })
    }

    pub(crate) fn width(&self) -> usize {
        self.0.given.width()
    }

    /// The generators as given, which may be dependent.
    pub(crate) fn given(&self) -> &SparseGenerators {
        &self.0.given
    }

    /// The generators on the columns of `sets` as listed: others are dropped, new ones are zero.
    pub(crate) fn given_on(&self, sets: &[IndexSet]) -> SparseGenerators {
        self.given().move_columns(width(sets), &column_picks(sets, self.sets()))
    }

    /// The canonical form. That of sparse generators can be dense, so ask only when it is needed.
    pub(crate) fn normal(&self) -> &SparseGenerators {
        cached(&self.0.normal, || Some(self.given().canonical())).as_ref().unwrap_or(self.given())
    }

    /// Whether the canonical form is known already, or is no dearer than any other echelon form.
    pub(crate) fn is_normal_at_hand(&self) -> bool {
        self.0.normal.get().is_some() || self.given().suits_dense()
    }

    /// Some echelon form.
    pub(crate) fn echelon(&self) -> &Echelon {
        cached::<Box<_>>(&self.0.echelon, || {
            Box::new(if self.is_normal_at_hand() {
                Echelon::of_ordered(self.normal().clone())
            } else {
                Echelon::new(self.given())
            })
        })
    }

    /// [`Linkage::given`] with every cell stored, within the limit on cells.
    pub(crate) fn generators(&self) -> &Generators {
        cached::<Box<_>>(&self.0.dense[0], || Box::new(self.given().to_dense()))
    }

    /// [`Linkage::normal`] with every cell stored, within the limit on cells.
    pub(crate) fn canonical(&self) -> &Generators {
        cached::<Box<_>>(&self.0.dense[1], || Box::new(self.normal().to_dense()))
    }
}

/// Computes outside the lock: a rayon worker that held it could steal a task that needs it.
fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = compute();
        cell.get_or_init(|| value)
    })
}

impl fmt::Debug for Linkage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Linkage")
            .field("sets", &self.sets())
            .field("space", &self.given().space)
            .field("lattice", &self.given().lattice)
            .finish()
    }
}
