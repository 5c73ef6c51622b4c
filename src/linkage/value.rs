//! The linkage type: its constructors and its canonical form.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::index_set::sorted;
use super::{IndexSet, Result, Rows, column_picks, width};
use crate::matrix::{Generators, IntMatrix};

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
    given: Generators,
    /// `None` inside stands for `given` itself.
    canonical: OnceLock<Option<Generators>>,
}

impl Linkage {
    /// The integer combinations of `rows`, which may be dependent or absent.
    pub fn lattice(rows: &Rows) -> Linkage {
        Linkage::from_generators(
            rows.sets().to_vec(),
            Generators::of_lattice(rows.matrix().clone()),
        )
    }

    /// The rational combinations of `rows`, which may be dependent or absent.
    pub fn space(rows: &Rows) -> Linkage {
        let generators = Generators::of_space(rows.matrix().numerators().clone());
        Linkage::from_generators(rows.sets().to_vec(), generators)
    }

    /// The zero vector alone.
    ///
    /// # Errors
    /// If a set is listed twice.
    pub fn zero(sets: &[IndexSet]) -> Result<Linkage> {
        let generators = Generators::of_space(IntMatrix::empty(width(sets)));
        Ok(Linkage::from_generators(sorted(sets)?, generators))
    }

    /// All rational vectors: the paper's F.
    ///
    /// # Errors
    /// If a set is listed twice.
    pub fn full(sets: &[IndexSet]) -> Result<Linkage> {
        let generators = Generators::of_space(IntMatrix::identity(width(sets)));
        Ok(Linkage::from_generators(sorted(sets)?, generators))
    }

    /// All integer vectors.
    ///
    /// # Errors
    /// If a set is listed twice.
    pub fn integers(sets: &[IndexSet]) -> Result<Linkage> {
        let generators = Generators::of_lattice(IntMatrix::identity(width(sets)).into());
        Ok(Linkage::from_generators(sorted(sets)?, generators))
    }

    /// The sets, in the order of the columns.
    pub fn sets(&self) -> &[IndexSet] {
        &self.0.sets
    }

    /// The first half of the canonical form: the vector part in reduced row echelon form.
    pub fn space_basis(&self) -> Rows {
        Rows::from_matrix(self.sets().to_vec(), self.canonical().space.unit_pivots())
    }

    /// The second half of the canonical form: the Hermite normal form of the lattice generators,
    /// after the pivot columns of [`Linkage::space_basis`] are cleared from them.
    pub fn lattice_basis(&self) -> Rows {
        Rows::from_matrix(self.sets().to_vec(), self.canonical().lattice.clone())
    }

    /// `sets` is sorted.
    pub(crate) fn from_generators(sets: Vec<IndexSet>, given: Generators) -> Linkage {
        debug_assert!(sets.is_sorted() && width(&sets) == given.width());
        Linkage(Arc::new(Inner { sets, given, canonical: OnceLock::new() }))
    }

    /// `sets` is sorted, and `form` is canonical.
    pub(crate) fn from_canonical(sets: Vec<IndexSet>, form: Generators) -> Linkage {
        debug_assert!(sets.is_sorted() && width(&sets) == form.width());
        Linkage(Arc::new(Inner { sets, given: form, canonical: OnceLock::from(None) }))
    }

    /// Another linkage on the same sets.
    pub(crate) fn with_generators(&self, generators: Generators) -> Linkage {
        Linkage::from_generators(self.sets().to_vec(), generators)
    }

    pub(crate) fn width(&self) -> usize {
        self.0.given.width()
    }

    /// The generators as given, which may be dependent.
    pub(crate) fn generators(&self) -> &Generators {
        &self.0.given
    }

    /// The generators on the columns of `sets` as listed: others are dropped, new ones are zero.
    pub(crate) fn generators_on(&self, sets: &[IndexSet]) -> Generators {
        self.generators().pick_columns(&column_picks(self.sets(), sets))
    }

    pub(crate) fn canonical(&self) -> &Generators {
        // Computed outside the lock: a rayon worker that held it could steal a task that needs it.
        let form = self.0.canonical.get().unwrap_or_else(|| {
            let form = self.0.given.canonical();
            self.0.canonical.get_or_init(|| Some(form))
        });
        form.as_ref().unwrap_or(&self.0.given)
    }
}

impl fmt::Debug for Linkage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Linkage")
            .field("sets", &self.sets())
            .field("space", &self.generators().space.rows())
            .field("lattice", &self.generators().lattice.to_strings())
            .finish()
    }
}
