//! The seeded search for a counterexample, among instances that are admissible by construction.

use fastrand::Rng;

use super::instance::Unknowns;
use super::shrink;
use crate::check::{Assumption, ExprId};
use crate::linkage::{difference, width};
use crate::matrix::{Generators, Int, IntMatrix, Matrix};
use crate::progress::report;
use crate::symbolic::oracle::{Instance, Oracle, Question};
use crate::syntax::ast::Shape;
use crate::{IndexSet, Linkage, Result};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Trials {
    pub seed: u64,
    /// By default it falls as the claim grows, from 500 to 10.
    pub count: Option<usize>,
}

/// The ranks to draw. A large diagram of unrelated ranks nearly always collapses to something
/// trivial, so some trials give all their linkages ranks that compose well.
#[derive(Clone, Copy)]
enum Ranks {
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
    fn of(trial: usize) -> Ranks {
        match trial % 10 {
            _ if trial == 8 => Ranks::Zero,
            1 | 6 => Ranks::Half,
            3 | 8 => Ranks::Full,
            9 => Ranks::Notable,
            _ => Ranks::Any,
        }
    }
}

/// The most rows drawn, however wide the sets are.
const TALLEST: usize = 64;

pub(in crate::symbolic) enum Outcome {
    /// A small instance at which the claim fails.
    Fails(Instance),
    /// The number of instances at which it held.
    Held(usize),
    /// It had a value at no instance, this one for example.
    Undefined(Instance),
}

pub(in crate::symbolic) fn search(
    question: Question,
    trials: Trials,
    oracle: &mut dyn Oracle,
) -> Outcome {
    let (Question { program, claim, .. }, unknowns) = (question, Unknowns::of(question));
    let columns = |id: ExprId| {
        program[id].ty.sets().iter().map(|&set| program.sets[set].size()).sum::<usize>()
    };
    // The effort depends on the claim alone, never on the clock, so that every run agrees.
    let weight: usize = program.walk(claim, |_| true).map(|id| 1 + columns(id).pow(2) / 8).sum();
    let count = trials.count.unwrap_or((100_000 / weight).clamp(10, 500));
    let concrete = program
        .walk(claim, |_| false)
        .filter(|&id| !program[id].is_abstract && program[id].ty.is_linkage());
    let notable: Vec<_> = concrete.take(20).filter_map(|id| oracle.linkage(id)).collect();
    let (mut rng, mut held, mut undefined) = (Rng::with_seed(trials.seed), 0, None);
    for trial in 0..count {
        report("searching for a counterexample", trial, count);
        let largest =
            if weight > 2000 { 1 + trial % 4 / 3 } else { [1, 1, 2, 2, 3][trial.min(50) / 12] };
        let Ok(instance) = sample(&unknowns, largest, Ranks::of(trial), &notable, &mut rng) else {
            continue;
        };
        if !unknowns.admit(&instance, oracle) {
            continue;
        }
        match oracle.holds(claim, &instance) {
            Some(true) => held += 1,
            Some(false) => {
                let mut fails = |smaller: &Instance| {
                    unknowns.admit(smaller, oracle) && oracle.holds(claim, smaller) == Some(false)
                };
                return Outcome::Fails(shrink::shrink(
                    program,
                    instance,
                    (200_000 / weight).min(4000),
                    &mut fails,
                ));
            }
            // Sets this wide are past a limit at every instance, and each takes long to draw.
            None if held == 0 && weight > 1_000_000 => return Outcome::Undefined(instance),
            None => undefined = undefined.or(Some(instance)),
        }
    }
    undefined.filter(|_| held == 0).map_or(Outcome::Held(held), Outcome::Undefined)
}

/// `notable` are the claim's own concrete linkages.
fn sample(
    unknowns: &Unknowns,
    largest: usize,
    ranks: Ranks,
    notable: &[Linkage],
    rng: &mut Rng,
) -> Result<Instance> {
    let (program, mut instance) = (unknowns.program, Instance::default());
    for &set in unknowns.sets.iter().filter(|&&set| program.sets.size(set).is_none()) {
        instance.sizes.entry(program.sets.class(set)).or_insert_with(|| draw(rng, 1, largest));
    }
    for (&name, &shape) in &unknowns.linkages {
        let sets = instance.sets(program, program[name].ty.sets());
        let value = match ranks {
            Ranks::Notable if width(&sets) <= TALLEST => {
                let mut choices =
                    vec![Linkage::zero(&sets)?, Linkage::full(&sets)?, Linkage::integers(&sets)?];
                choices.extend(notable.iter().filter(|value| value.sets() == sets).cloned());
                shaped(choices.swap_remove(draw(rng, 0, choices.len() - 1)), shape, rng)
            }
            _ => random_linkage(sets, shape, ranks, rng),
        };
        instance.linkages.insert(name, value);
    }
    // Mending one assumption can break another. Zero linkages meet them all, as a last resort.
    for round in 0..16 {
        let mut settled = true;
        for assumption in unknowns.assumptions {
            if !unknowns.meets(&instance, assumption) {
                mend(unknowns, &mut instance, assumption, round, rng)?;
                settled = false;
            }
        }
        if settled {
            return Ok(instance);
        }
    }
    for name in
        unknowns.assumptions.iter().flat_map(|assumption| [assumption.tail, assumption.head])
    {
        instance.linkages.insert(name, Linkage::zero(instance.linkages[&name].sets())?);
    }
    Ok(instance)
}

/// The same on every platform, which `Rng::usize` is not.
fn draw(rng: &mut Rng, least: usize, most: usize) -> usize {
    rng.u64(least as u64..=most as u64) as usize
}

/// Unless they are `sparse`, no entry is zero: one zero can cut a long chain in two.
fn random_rows(height: usize, columns: usize, sparse: bool, rng: &mut Rng) -> IntMatrix {
    let nonzero = [-3i64, -2, -1, 1, 2, 3];
    let mut entry =
        || if sparse && rng.bool() { Int::ZERO } else { nonzero[draw(rng, 0, 5)].into() };
    IntMatrix::new(columns, (0..height).map(|_| (0..columns).map(|_| entry()).collect()).collect())
}

fn random_linkage(
    sets: Vec<IndexSet>,
    shape: Option<Shape>,
    ranks: Ranks,
    rng: &mut Rng,
) -> Linkage {
    let n = width(&sets);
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
        Ranks::Zero | Ranks::Notable => (0, 0),
    };
    let (space, lattice) = match shape {
        Some(Shape::Space) => (total, 0),
        Some(Shape::Lattice) => (0, total),
        None => (divisible, total - divisible),
    };
    let sparse = matches!(ranks, Ranks::Any) && rng.bool();
    let [space, lattice] = [space, lattice]
        .map(|height| random_rows(height.min(TALLEST).min(1 + 100_000 / n.max(1)), n, sparse, rng));
    let lattice = Matrix::new(lattice, [1i64, 1, 2, 3][draw(rng, 0, 3)].into());
    Linkage::from_generators(sets, Generators { space, lattice })
}

/// Brings one end of `tail -> head` nearer to meeting it, keeping that end's declared kind.
fn mend(
    unknowns: &Unknowns,
    instance: &mut Instance,
    assumption: &Assumption,
    round: usize,
    rng: &mut Rng,
) -> Result<()> {
    let on = instance.sets(unknowns.program, &assumption.sets);
    let (tail, head) = (&instance.linkages[&assumption.tail], &instance.linkages[&assumption.head]);
    let (name, value) = if round.is_multiple_of(2) == rng.bool() {
        // Cut the head down to K ∘ R and add K × R to it.
        (assumption.head, head.intersection(&tail.restrict(&on)?).sum(&tail.contract(&on)?))
    } else {
        // Give each generator of L ∘ R a random vector of the tail above it, and keep of the old
        // tail the multiples that add nothing to K × R.
        let rest = difference(tail.sets(), &on);
        let Generators { space, lattice } = head.restrict(&on)?.canonical().clone();
        let mut lifted = |rows: &IntMatrix| {
            rows.transpose().stack(random_rows(width(&rest), rows.height(), false, rng)).transpose()
        };
        let lifts =
            Generators { space: lifted(&space), lattice: lattice.with_numerators(&mut lifted) };
        let columns = [&on[..], &rest].concat();
        let lifts = Linkage::from_generators(vec![IndexSet::new("", width(&columns))], lifts)
            .repartition(&columns)?;
        let enlarged = lifts.sum(tail);
        let keeps_old = head.contract(&on)?.contains(&enlarged.contract(&on)?)? || rng.bool();
        (assumption.tail, if keeps_old { enlarged } else { lifts })
    };
    instance.linkages.insert(name, shaped(value, unknowns.linkages[&name], rng));
    Ok(())
}

/// A linkage of the declared kind that is close to `value`.
fn shaped(value: Linkage, shape: Option<Shape>, rng: &mut Rng) -> Linkage {
    match shape {
        Some(Shape::Space) if rng.bool() => value.span(),
        Some(Shape::Space) => value.vector_part(),
        Some(Shape::Lattice) => value.lattice_part(),
        None => value,
    }
}
