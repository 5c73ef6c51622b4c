//! The shortest vectors of a coset. Every comparison here is between integers.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::tiers::Tiers;
use crate::geometry::enumerate::fold;
use crate::matrix::{Int, Resolved, dot};

/// The shortest vectors of some set, by the lexicographically first and last of them.
#[derive(Clone)]
pub(super) struct Optimum {
    pub norm: Int,
    pub least: Vec<Int>,
    pub greatest: Vec<Int>,
}

impl Optimum {
    pub fn of(vector: Vec<Int>) -> Optimum {
        Optimum { norm: dot(&vector, &vector), least: vector.clone(), greatest: vector }
    }

    /// The optimum of the union.
    pub fn merge(self, other: Optimum) -> Optimum {
        match self.norm.cmp(&other.norm) {
            Ordering::Less => self,
            Ordering::Greater => other,
            Ordering::Equal => Optimum {
                norm: self.norm,
                least: self.least.min(other.least),
                greatest: self.greatest.max(other.greatest),
            },
        }
    }

    /// The optimum of the set moved by `to` − `from`, which is orthogonal to its differences.
    fn moved(&self, from: &[Int], to: &[Int]) -> Optimum {
        let shift = |vector: &[Int]| -> Vec<Int> {
            vector.iter().zip(from).zip(to).map(|((x, a), b)| &(x - a) + b).collect()
        };
        Optimum { least: shift(&self.least), ..Optimum::of(shift(&self.greatest)) }
    }
}

/// The cosets of one class differ only orthogonally to their lattice, so one speaks for all.
#[derive(Clone)]
enum Known {
    Solved {
        member: Vec<Int>,
        optimum: Optimum,
    },
    /// Every squared length exceeds that of the reduced member plus this negative amount.
    Empty {
        margin: Int,
    },
}

/// Searches cosets of `scale` times the lattices of the first rows of one basis.
pub(super) struct Cosets<'a> {
    tiers: &'a Tiers,
    scale: &'a Int,
    /// The classes met at narrow levels, each by the λ of its reduced members.
    known: Mutex<HashMap<Vec<Int>, Known>>,
}

impl<'a> Cosets<'a> {
    /// At most this many classes are remembered, which bounds the memory.
    const CAPACITY: usize = 1 << 15;

    pub fn new(tiers: &'a Tiers, scale: &'a Int) -> Cosets<'a> {
        Cosets { tiers, scale, known: Mutex::default() }
    }

    /// The optimum of a coset that the nearest plane has reduced, unless its squared length is above `limit`.
    pub fn optimum(&self, coset: &Resolved, limit: &Int) -> Option<Optimum> {
        if !self.tiers.is_narrow(coset.along.len()) {
            return self.enumerate(coset, limit);
        }
        let margin = limit - &dot(&coset.vector, &coset.vector);
        let known = lock(&self.known).get(&coset.along).cloned();
        match &known {
            Some(Known::Solved { member, optimum }) => {
                return Some(optimum.moved(member, &coset.vector)).filter(|o| o.norm <= *limit);
            }
            Some(Known::Empty { margin: searched }) if margin <= *searched => return None,
            _ => {}
        }
        let found = self.enumerate(coset, limit);
        let solved = |optimum| Known::Solved { member: coset.vector.clone(), optimum };
        let mut classes = lock(&self.known);
        if known.is_some() || classes.len() < Self::CAPACITY {
            classes
                .insert(coset.along.clone(), found.clone().map_or(Known::Empty { margin }, solved));
        }
        found
    }

    fn enumerate(&self, coset: &Resolved, limit: &Int) -> Option<Optimum> {
        let own = Optimum::of(coset.vector.clone());
        let limit = limit.min(&own.norm).clone();
        let best = Some(own).filter(|own| own.norm <= limit);
        if coset.along.is_empty() {
            return best;
        }
        let mut steps = self.tiers.steps(coset, self.scale, &limit);
        let (level, best) = (steps.branching_level(&limit), Mutex::new(best));
        // The threads may come upon the shortest vectors in any order, since they lose none.
        let current = || lock(&best).as_ref().map_or(&limit, |best| &best.norm).clone();
        let branches = std::iter::from_fn(|| {
            if level.is_some() {
                let limit = current();
                steps.tighten(|_| &limit);
            }
            steps.next_branch(level)
        });
        fold(
            level.is_some(),
            branches,
            || (),
            |(), mut steps| {
                let mut limit = current();
                while let Some(below) = steps.next() {
                    let Some(found) = self.optimum(&below, &limit) else { continue };
                    let mut best = lock(&best);
                    let merged = best.take().into_iter().fold(found, Optimum::merge);
                    if merged.norm < limit {
                        limit = merged.norm.clone();
                        steps.tighten(|_| &limit);
                    }
                    *best = Some(merged);
                }
            },
        );
        lock(&best).take()
    }
}

/// A stop unwinds through the locks, and what they guard is then never used.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
