//! Random linkages of every rank and kind.

use fastrand::Rng;

use super::halves::{Halves, Row, whole};
use super::isotropic;
use crate::linkage::{IndexSet, Linkage, Sign, width};
use crate::syntax::ast::Shape;

/// The most rows drawn, however wide the sets are.
pub(super) const TALLEST: usize = 64;

/// The ranks to draw. A large diagram of unrelated ranks nearly always collapses to something
/// trivial, so some trials give all their linkages ranks that compose well.
#[derive(Clone, Copy)]
pub(super) enum Ranks {
    Any,
    /// A space of half the width, like the graph of a map.
    Half,
    /// A full-dimensional lattice.
    Full,
    Zero,
    /// The constants, and the concrete linkages in the claim, at which an inequality fails.
    Notable,
}

impl Ranks {
    pub fn of(trial: usize) -> Ranks {
        match trial % 10 {
            _ if trial == 8 => Ranks::Zero,
            1 | 6 => Ranks::Half,
            3 | 8 => Ranks::Full,
            9 => Ranks::Notable,
            _ => Ranks::Any,
        }
    }
}

/// The numbers for one thing in one trial. They go by its name, so the dual program gets the same.
pub(super) fn stream(seed: u64, trial: usize, name: &str) -> Rng {
    let words = [trial as u64].into_iter().chain(name.bytes().map(u64::from));
    Rng::with_seed(words.fold(seed, |state, word| Rng::with_seed(state).u64(..) ^ word))
}

/// The same on every platform, which `Rng::usize` is not.
pub(super) fn draw(rng: &mut Rng, least: usize, most: usize) -> usize {
    rng.u64(least as u64..=most as u64) as usize
}

/// Unless it is `sparse`, no entry is zero: one zero can cut a long chain in two.
pub(super) fn random_row(columns: usize, sparse: bool, rng: &mut Rng) -> Row {
    let mut entry =
        || if sparse && rng.bool() { 0 } else { [-3, -2, -1, 1, 2, 3][draw(rng, 0, 5)] };
    (0..columns).map(|_| whole(entry())).collect()
}

/// `notable` are the claim's own concrete linkages.
pub(super) fn random_linkage(
    sets: &[IndexSet],
    shape: Option<Shape>,
    ranks: Ranks,
    notable: &[Linkage],
    rng: &mut Rng,
) -> Linkage {
    let n = width(sets);
    let (total, divisible) = match ranks {
        Ranks::Any => {
            let total = draw(rng, 0, n);
            (total, [0, total, draw(rng, 0, total)][draw(rng, 0, 2)])
        }
        Ranks::Half => {
            let total = (n + draw(rng, 0, 1)) / 2;
            (total, total)
        }
        Ranks::Full => (n, 0),
        Ranks::Notable if n <= TALLEST => {
            let constants = [Linkage::zero, Linkage::full, Linkage::integers]
                .into_iter()
                .flat_map(|make| make(sets));
            let mut choices: Vec<_> = constants
                .chain(notable.iter().filter(|value| value.sets() == sets).cloned())
                .collect();
            return shaped(choices.swap_remove(draw(rng, 0, choices.len() - 1)), shape, rng);
        }
        Ranks::Zero | Ranks::Notable => (0, 0),
    };
    let (space, lattice) = match shape {
        Some(Shape::Space) => (total, 0),
        Some(Shape::Lattice) => (0, total),
        None => (divisible, total - divisible),
    };
    let sparse = matches!(ranks, Ranks::Any) && rng.bool();
    let [space, mut lattice] = [space, lattice].map(|height| {
        let height = height.min(TALLEST).min(1 + 100_000 / n.max(1));
        (0..height).map(|_| random_row(n, sparse, rng)).collect::<Vec<_>>()
    });
    if let denominator @ 2.. = draw(rng, 0, 3) {
        lattice.iter_mut().flatten().for_each(|entry| *entry /= whole(denominator as i64));
    }
    let mut halves = Halves { space, lattice };
    if n <= TALLEST && !Sign::of(sets).is_definite() {
        isotropic::plant(&mut halves, sets, |rng| random_row(n, true, rng), rng);
    }
    halves.on(sets)
}

/// A linkage of the declared kind that is close to `value`.
pub(super) fn shaped(value: Linkage, shape: Option<Shape>, rng: &mut Rng) -> Linkage {
    match shape {
        Some(Shape::Space) if rng.bool() => value.span(),
        Some(Shape::Space) => value.vector_part(),
        Some(Shape::Lattice) => {
            value.try_lattice_part().unwrap_or_else(|_| Linkage::lattice(&value.lattice_basis()))
        }
        None => value,
    }
}
