//! How long direct elimination may work on large entries before a modular method takes over.
//!
//! Direct elimination wins while entries fit a word or the matrix stays sparse, and neither can
//! be seen beforehand. So it is tried first, and stopped once it has spent a fraction of what the
//! modular method is sure to cost. The units are roughly nanoseconds, but nothing is timed.

use crate::matrix::{Int, IntMatrix};

/// With this few rows or columns, direct elimination wins whatever the entries.
const ALWAYS_DIRECT: usize = 6;

pub(in crate::matrix) struct Budget(u64);

impl Budget {
    pub const UNLIMITED: Budget = Budget(u64::MAX);

    pub fn for_matrix(matrix: &IntMatrix) -> Budget {
        let rank = matrix.height().min(matrix.width());
        if rank <= ALWAYS_DIRECT {
            return Budget::UNLIMITED;
        }
        // Entries of more than a few bits tend to come from a common denominator, and so with many
        // elementary divisors, which is where the modular method is slowest.
        // Long entries cost it the square of their length.
        let size = |x: &Int| {
            40 * x.bits().saturating_sub(8).min(40) + 20 * x.heap_limbs() * (1 + x.heap_limbs())
        };
        let entries = matrix.height() as u64 * matrix.width() as u64;
        Budget(
            100_000 + entries * (20 + rank as u64 / 16) + matrix.entries().map(size).sum::<u64>(),
        )
    }

    /// A dense system fills with long entries at once, and its elementary divisors do not slow
    /// the modular method.
    pub fn for_system(matrix: &IntMatrix) -> Budget {
        let zeros = matrix.entries().filter(|entry| entry.is_zero()).count();
        let is_dense = 4 * zeros < matrix.height() * matrix.width();
        if is_dense && matrix.height() > 2 * ALWAYS_DIRECT {
            Budget(100_000)
        } else {
            Budget::for_matrix(matrix)
        }
    }

    /// Pays for the multiplication by `factor` that has just gone into `result`. Words are free.
    #[inline]
    pub fn charge(&mut self, factor: &Int, result: &Int) {
        if let limbs @ 1.. = result.heap_limbs() {
            self.0 = self.0.saturating_sub(30 + limbs * (1 + factor.heap_limbs()));
        }
    }

    /// Pays for a remainder and a quotient by `divisor`, each about two products' worth.
    pub fn charge_division(&mut self, divisor: &Int, result: &Int) {
        (0..4).for_each(|_| self.charge(divisor, result));
    }

    /// `None` once everything is spent.
    pub fn remains(&self) -> Option<()> {
        (self.0 > 0).then_some(())
    }
}
