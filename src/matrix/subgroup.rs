//! A generalized number lattice with the normal forms that have been asked of it.

use std::sync::OnceLock;

use foldhash::HashSet;

use super::{Computed, Echelon, Generators, Int, Row, SparseMatrix};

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

    /// A vector of `other` that is not a member: the first such lattice generator, if there is one.
    pub fn lacks(&self, other: &Generators) -> Option<SparseMatrix> {
        // A generator, or a multiple of a modulus, is a member at sight, and needs no echelon form.
        let mut moduli = vec![None; self.generators.width()];
        for row in self.generators.lattice.rows().filter(|row| row.entries.len() == 1) {
            moduli[row.entries[0].0] = Some(row);
        }
        let is_multiple = |row: &Row| {
            row.entries.iter().all(|(j, x)| {
                moduli[*j].is_some_and(|modulus| {
                    let step = &modulus.entries[0].1 * row.denominator;
                    (x * modulus.denominator).div_mod_floor(&step).1.is_zero()
                })
            })
        };
        let is_sought = self.echelon.get().is_none() && !self.is_canonical_at_hand();
        let own: HashSet<_> =
            self.generators.lattice.rows().filter(|_| is_sought).map(unsigned).collect();
        let rest =
            other.lattice.rows().filter(|row| !is_multiple(row) && !own.contains(&unsigned(*row)));
        let lattice = SparseMatrix::from_rows(other.width(), rest);
        let rest = Generators { space: other.space.clone(), lattice };
        if rest.nonzeros() == 0 { None } else { self.echelon().lacks(&rest) }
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
        let contains = |k: &Subgroup, l: &Subgroup| k.lacks(&l.generators).is_none();
        contains(self, other) && contains(other, self)
    }
}

/// The same for a row and its negative.
fn unsigned(row: Row) -> (Vec<(usize, Int)>, Int) {
    let is_negative = row.entries.first().is_some_and(|(_, x)| x.is_negative());
    let entries = row.entries.iter().map(|(j, x)| (*j, if is_negative { -x } else { x.clone() }));
    (entries.collect(), row.denominator.clone())
}

/// Computes outside the lock: a rayon worker that held it could steal a task that needs it.
pub(crate) fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = compute();
        cell.get_or_init(|| value)
    })
}
