//! A generalized number lattice as the solutions of a sparse system, and the operations on that.
//!
//! A system is some generators G, whose first columns are hidden. It stands for K = G × kept: the
//! vectors of G that are zero on the hidden columns, without those. So each row is an unknown,
//! rational or integral, and each hidden column an equation. No operation here causes fill.

mod measures;

use std::sync::{Arc, OnceLock};

use num_rational::BigRational;

use super::{Builder, Computed, Generators, Int, Row, SparseMatrix, Subgroup};

#[derive(Clone)]
pub(crate) struct System {
    whole: Arc<Subgroup>,
    hidden: usize,
    known: Arc<Known>,
}

/// The answers so far.
#[derive(Default)]
struct Known {
    dim: OnceLock<usize>,
    covolume: OnceLock<Option<BigRational>>,
}

impl System {
    pub fn new(whole: Generators, hidden: usize) -> System {
        System { whole: Arc::new(Subgroup::new(whole.into())), hidden, known: Arc::default() }
    }

    pub fn integers(width: usize) -> System {
        System::new(Generators::of_lattice(SparseMatrix::identity(width)), 0)
    }

    pub fn whole(&self) -> &Generators {
        &self.whole.generators
    }

    pub fn equations(&self) -> usize {
        self.hidden
    }

    /// The number of kept columns.
    pub fn width(&self) -> usize {
        self.whole().width() - self.hidden
    }

    /// Whether the two are the same system, and not just of the same set.
    pub fn is(&self, other: &System) -> bool {
        self.hidden == other.hidden && self.whole() == other.whole()
    }

    /// Generators of K, if there is no equation.
    pub fn explicit(&self) -> Option<&Generators> {
        (self.hidden == 0).then(|| self.whole())
    }

    fn hidden_part(&self, rows: &SparseMatrix) -> SparseMatrix {
        rows.columns(0..self.hidden)
    }

    fn kept_part(&self, rows: &SparseMatrix) -> SparseMatrix {
        rows.columns(self.hidden..rows.width())
    }

    /// G ∘ kept, which contains K.
    pub fn relaxed(&self) -> Generators {
        self.whole().map(|rows| self.kept_part(rows))
    }

    /// The sum of the images of some systems, with the first `links` columns of that hidden too.
    /// Each comes with its map to `width` columns, in which no column has two entries.
    pub fn join(parts: &[(System, SparseMatrix)], links: usize, width: usize) -> System {
        let own: usize = parts.iter().map(|(part, _)| part.hidden).sum();
        let half = |rows_of: fn(&Generators) -> &SparseMatrix| {
            let (mut rows, mut start, mut entries) = (Builder::new(own + width), 0, Vec::new());
            for (part, wiring) in parts {
                for row in rows_of(part.whole()).rows() {
                    for (j, x) in row.entries {
                        match j.checked_sub(part.hidden).map(|j| wiring.row(j).entries) {
                            Some(wires) => {
                                entries.extend(wires.iter().map(|(k, y)| (own + k, x * y)))
                            }
                            None => entries.push((start + j, x.clone())),
                        }
                    }
                    rows.push(entries.drain(..), row.denominator.clone());
                }
                start += part.hidden;
            }
            rows.finish()
        };
        let whole = Generators { space: half(|g| &g.space), lattice: half(|g| &g.lattice) };
        System::new(whole, own + links)
    }

    /// K · `matrix`.
    pub fn times(&self, matrix: &SparseMatrix) -> System {
        let image =
            |rows: &SparseMatrix| self.hidden_part(rows).beside(&self.kept_part(rows).mul(matrix));
        System::new(self.whole().map(image), self.hidden)
    }

    /// A rational solution has an integral multiple, so all the unknowns may be rational.
    pub fn span(&self) -> System {
        System::new(Generators::of_space(&self.whole().spanning_rows()), self.hidden)
    }

    /// Along a line of solutions the integral unknowns are zero.
    pub fn vector_part(&self) -> System {
        System::new(Generators::of_space(&self.whole().space), self.hidden)
    }

    /// The dual under the usual dot product, which is G^d ∘ kept. Its unknowns are G's columns, and
    /// it asks that a dot product be zero with each row of the space, and whole with each other.
    pub fn dual(&self) -> System {
        let (whole, count) = (self.whole(), self.whole().height());
        let kept = SparseMatrix::identity(self.width()).indented(self.hidden).transpose();
        let space = whole.spanning_rows().transpose().beside(&kept).integral();
        let units = (whole.space.height()..count).map(|i| [(i, Int::ONE)]);
        let lattice = SparseMatrix::from_integers(space.width(), units);
        System::new(Generators { space, lattice }, count)
    }

    /// The same set, after the substitutions that cause no fill.
    pub fn simplified(&self) -> System {
        if self.hidden == 0 {
            return self.clone();
        }
        let (whole, hidden) = self.whole().substituted(self.hidden, false);
        System::new(whole, hidden)
    }

    /// [`System::simplified`], before and after [`System::unimodular`].
    pub fn reduced(&self) -> System {
        let system = self.simplified();
        system.unimodular().map_or(system, |integral| integral.simplified())
    }

    /// The same set with integral unknowns in every equation, if the rational ones can be eliminated
    /// by unit pivots without fill, as those of a graph can.
    pub fn unimodular(&self) -> Option<System> {
        let Generators { space, lattice } = self.whole();
        if lattice.is_zero() || self.hidden_part(space).is_zero() {
            return None;
        }
        let rows = Generators::of_lattice(space.clone());
        let (lines, 0) = rows.substituted(self.hidden, true) else { return None };
        self.with_steps(lines.lattice.indented(self.hidden), &Int::ONE)
    }

    /// The same set with integral unknowns only, unless it has a vector part.
    pub fn integral(&self) -> Option<System> {
        let space = &self.whole().space;
        if space.is_zero() {
            return Some(self.clone());
        } else if self.vector_part().dim() > 0 {
            return None;
        }
        let exponent = self.hidden_part(space).smith_invariants().1.pop().unwrap_or(Int::ONE);
        self.with_steps(SparseMatrix::empty(space.width()), &exponent)
    }

    /// Let the lattice's hidden part lie in ℤʰ/d, and let the torsion of the space's have this
    /// `exponent` e. Modulo the vector part, which is `lines`, a solution then takes each row of the
    /// space a multiple of 1/de times. `None` if those steps are too fine to be of use.
    fn with_steps(&self, lines: SparseMatrix, exponent: &Int) -> Option<System> {
        let Generators { space, lattice } = self.whole();
        let lcm = |d: Int, row: Row| Some(d.lcm(row.denominator)).filter(|d| d.bits() < 64);
        let step = &self.hidden_part(lattice).rows().try_fold(Int::ONE, lcm)? * exponent;
        let lattice = space.over(|_, _| step.clone()).stack(lattice);
        (step.bits() < 64).then(|| System::new(Generators { space: lines, lattice }, self.hidden))
    }

    /// Generators of K, by one elimination.
    pub fn solve(&self) -> Computed {
        let Generators { space, lattice } = self.whole();
        let (few, hidden) = (lattice.height(), self.hidden);
        if hidden == 0 {
            return self.whole().clone().into();
        } else if few == 0 || 8 * (few + self.width()) > space.height() {
            return self.whole().eliminate(hidden);
        }
        // A few integral unknowns wait, as columns of their own, until the space is reduced to them.
        let (width, units) = (space.width(), SparseMatrix::identity(few));
        let rows = space.move_columns(width + few, Some).stack(&lattice.beside(&units));
        let reduced = Generators::of_space(&rows).eliminate(hidden).generators.space;
        let reduced = reduced.move_columns(reduced.width(), |j| Some((j + few) % reduced.width()));
        Generators { lattice: units.move_columns(reduced.width(), Some), space: reduced }
            .eliminate(few)
    }
}
