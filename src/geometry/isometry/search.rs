//! The backtrack search for an isometry, after Plesken and Souvignier.
//!
//! A *plan* chooses independent vectors of the first lattice, each from the smallest cell, and
//! notes what each choice shows. The search tries every vector of the second lattice that shows the
//! same. It leaves out only those that an automorphism, which fixes the earlier choices, takes to
//! one that is tried.

use std::collections::HashMap;

use super::hashes::mix;
use super::orbits::{Orbits, action};
use super::position::{Cell, Position, Trace};
use super::shells::Side;
use crate::matrix::{Int, IntMatrix};
use crate::progress::report;

/// The search was given up, and has shown nothing.
pub(super) struct Spent;

/// The U with U·B·Uᵀ = A for the Gram matrices A and B of the two sides, if there is one.
type Found = Result<Option<IntMatrix>, Spent>;

/// Searches until it has tried `patience` vectors.
pub(super) fn search(sides: &[Side; 2], patience: usize) -> Found {
    let plan = Plan::from(Position::start(&sides[0]));
    Search { tried: 0, limit: patience }.extend(&plan, &Position::start(&sides[1]))
}

/// The order of a lattice's automorphism group, and generators. It gives up when one vector takes
/// `patience` tries.
///
/// The plan's vectors are a base. The order is the product of the orbit of each under the
/// automorphisms that fix those before it, and the generators of the later orbits help to find it.
pub(super) fn automorphisms(side: &Side, patience: usize) -> Result<(Int, Vec<IntMatrix>), Spent> {
    let (plan, mut order) = (Plan::from(Position::start(side)), Int::ONE);
    let (mut generators, mut actions) = (Vec::new(), HashMap::new());
    for Step { before, vector, cell, label, trace, .. } in &plan.steps {
        let members = before.members(*cell).into_iter().filter(|(_, own)| own == label);
        let candidates = Vec::from_iter(members.map(|(vector, _)| vector));
        let base = candidates.iter().position(|other| other == vector).expect("it is in its cell");
        let (mut orbits, mut unmerged) =
            (Orbits::new(&candidates), Vec::from_iter(0..generators.len()));
        for (i, candidate) in orbits.open() {
            if orbits.is_excluded(i) || orbits.are_joined(i, base) {
                continue;
            }
            match (Search { tried: 0, limit: patience })
                .attempt(&plan, before, cell.shell, candidate, trace)?
            {
                Some(automorphism) => {
                    unmerged.push(generators.len());
                    generators.push(automorphism);
                }
                None => orbits.exclude(i),
            }
            while let Some(g) = unmerged.pop_if(|_| !orbits.orbit(base).1) {
                let find = || action(&side.shells[cell.shell], &generators[g]);
                orbits.merge(actions.entry((g, cell.shell)).or_insert_with(find));
            }
        }
        order *= &Int::from(orbits.orbit(base).0 as i64);
    }
    Ok((order, generators))
}

struct Plan<'a> {
    /// The choices that remain, from the last to the next.
    steps: Vec<Step<'a>>,
    end: Position<'a>,
}

struct Step<'a> {
    before: Position<'a>,
    vector: Vec<i32>,
    cell: Cell,
    /// A hash of all the labels in the cell.
    labels: u64,
    /// The chosen vector's.
    label: u32,
    trace: Trace,
}

impl<'a> Plan<'a> {
    /// Completes the choices of `position`.
    fn from(mut position: Position<'a>) -> Plan<'a> {
        let (mut steps, rank) = (Vec::new(), position.side.lattice.rank());
        while position.chosen.len() < rank {
            report("isometry: choosing a basis", position.chosen.len(), rank);
            let cell = position.smallest_cell().expect("the shells span the lattice");
            let mut members = position.members(cell);
            let mut sizes = HashMap::<u32, usize>::new();
            members.iter().for_each(|(_, label)| *sizes.entry(*label).or_default() += 1);
            members.sort_by_key(|(_, label)| sizes[label]);
            let choose = |(vector, label): &(Vec<i32>, u32)| {
                Some((position.choose(cell.shell, vector, None)?, vector.clone(), *label))
            };
            let ((next, trace), vector, label) =
                members.iter().find_map(choose).expect("the cell has an independent vector");
            let before = std::mem::replace(&mut position, next);
            steps.push(Step { before, vector, cell, labels: all_labels(&members), label, trace });
        }
        steps.reverse();
        Plan { steps, end: position }
    }

    /// The map that takes the plan's vectors to those of `image`, if it is an isometry.
    fn isometry(&self, image: &Position) -> Option<IntMatrix> {
        let chosen = |at: &Position| IntMatrix::new(at.chosen.len(), at.chosen.clone());
        let (transposed, denominator) = chosen(image).solve(&chosen(&self.end))?.into_parts();
        let matrix = transposed.transpose();
        let gram = matrix.mul(&image.side.lattice.gram).mul(&transposed);
        (denominator.is_one() && gram == self.end.side.lattice.gram).then_some(matrix)
    }
}

fn all_labels(members: &[(Vec<i32>, u32)]) -> u64 {
    members.iter().map(|(_, label)| u64::from(mix(*label))).sum()
}

struct Search {
    tried: usize,
    limit: usize,
}

impl Search {
    /// An isometry that takes the plan's first vectors to those of `position`.
    fn extend(&mut self, plan: &Plan, position: &Position) -> Found {
        let rank = position.side.lattice.rank();
        let Some(last) = (rank - position.chosen.len()).checked_sub(1) else {
            return Ok(plan.isometry(position));
        };
        let step = &plan.steps[last];
        let (s, mut members) = (step.cell.shell, position.members(step.cell));
        if all_labels(&members) != step.labels {
            return Ok(None);
        }
        members.retain(|(_, label)| *label == step.label);
        let candidates: Vec<_> = members.into_iter().map(|(vector, _)| vector).collect();
        let mut orbits = Orbits::new(&candidates);
        let (mut since, mut patience) = (self.tried, 2 * rank);
        for (i, candidate) in candidates.iter().enumerate() {
            if orbits.is_excluded(i) || !position.is_dominant(s, candidate) {
                continue;
            }
            if let Some(found) = self.attempt(plan, position, s, candidate, &step.trace)? {
                return Ok(Some(found));
            }
            orbits.exclude(i);
            // As much work goes into automorphisms as has gone into failures.
            if self.tried - since > patience {
                patience = 2 * (self.tried - since);
                self.exclude_images(position, s, candidate, &mut orbits, patience / 2);
                since = self.tried;
            }
        }
        Ok(None)
    }

    /// [`Search::extend`] with `vector` of shell `s` as the next choice, which must show `trace`.
    fn attempt(
        &mut self,
        plan: &Plan,
        position: &Position,
        s: usize,
        vector: &[i32],
        trace: &Trace,
    ) -> Found {
        if self.tried >= self.limit {
            return Err(Spent);
        }
        self.tried += 1;
        report("isometry: vectors tried", self.tried, 0);
        match position.choose(s, vector, Some(trace)) {
            Some((next, _)) => self.extend(plan, &next),
            None => Ok(None),
        }
    }

    /// Merges `orbits` by automorphisms that fix `position` and take the `failed` candidate to
    /// others, for as long as each is found within `patience` tries.
    fn exclude_images(
        &mut self,
        position: &Position,
        s: usize,
        failed: &[i32],
        orbits: &mut Orbits,
        patience: usize,
    ) {
        let mut open = orbits.open();
        open.retain(|(_, vector)| position.is_dominant(s, vector));
        if open.is_empty() {
            return;
        }
        let Some((next, trace)) = position.choose(s, failed, None) else { return };
        let (plan, outer) = (Plan::from(next), self.limit);
        self.limit = outer.min(self.tried + patience);
        for (i, vector) in open {
            if orbits.is_excluded(i) {
                continue;
            }
            match self.attempt(&plan, position, s, vector, &trace) {
                Ok(Some(automorphism)) => {
                    orbits.merge(&action(&position.side.shells[s], &automorphism));
                    self.limit = outer.min(self.tried + patience);
                }
                Ok(None) => {}
                Err(Spent) => break,
            }
        }
        self.limit = outer;
    }
}
