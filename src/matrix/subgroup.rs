//! A generalized number lattice with the normal forms that have been asked of it.

use std::sync::OnceLock;

use super::{Computed, Echelon, Generators, SparseMatrix};

/// The subgroup of ℚⁿ that some generators give. Equality is that of the sets.
pub(crate) struct Subgroup {
    /// As given, and perhaps dependent.
    pub generators: Generators,
    /// `None` inside stands for the generators themselves.
    canonical: OnceLock<Option<Generators>>,
    echelon: OnceLock<Box<Echelon>>,
}

impl Subgroup {
    pub fn new(Computed { generators, is_canonical }: Computed) -> Subgroup {
        let canonical = if is_canonical { OnceLock::from(None) } else { OnceLock::new() };
        Subgroup { generators, canonical, echelon: OnceLock::new() }
    }

    /// The canonical form. That of sparse generators can be dense, so ask only when it is needed.
    pub fn canonical(&self) -> &Generators {
        let canonical = cached(&self.canonical, || Some(self.generators.canonical()));
        canonical.as_ref().unwrap_or(&self.generators)
    }

    fn is_canonical_at_hand(&self) -> bool {
        self.canonical.get().is_some() || self.generators.is_dense()
    }

    /// Some echelon form.
    pub fn echelon(&self) -> &Echelon {
        cached::<Box<_>>(&self.echelon, || match self.is_canonical_at_hand() {
            true => Echelon::of_ordered(self.canonical().clone()).into(),
            false => Echelon::new(&self.generators).into(),
        })
    }

    /// Generators of the lattice of `sub` in terms of the echelon form, unless one is no member.
    pub fn coordinates(&self, sub: &Subgroup) -> Option<SparseMatrix> {
        // On a dense basis, the coordinates of a Hermite form are triangular, and so stay short.
        let is_dense = sub.generators.is_dense() && !self.echelon().basis.lattice.is_identity();
        let inner = if is_dense { sub.canonical() } else { &sub.generators };
        self.echelon().coordinates(&inner.lattice).ok()
    }
}

impl PartialEq for Subgroup {
    fn eq(&self, other: &Subgroup) -> bool {
        if self.generators == other.generators {
            return true;
        } else if self.is_canonical_at_hand() && other.is_canonical_at_hand() {
            return self.canonical() == other.canonical();
        }
        let contains = |k: &Subgroup, l: &Subgroup| k.echelon().lacks(&l.generators).is_none();
        contains(self, other) && contains(other, self)
    }
}

/// Computes outside the lock: a rayon worker that held it could steal a task that needs it.
fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = compute();
        cell.get_or_init(|| value)
    })
}
