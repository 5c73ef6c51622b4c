//! The shortest vectors of a coset. Every comparison here is between integers.

use std::cmp::Ordering;
use std::collections::HashMap;

use super::tiers::Tiers;
use crate::geometry::gram_schmidt::Resolved;
use crate::matrix::{Int, dot};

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

/// Searches cosets of `scale` times the lattices of the first rows of one basis.
pub(super) struct Cosets<'a> {
    tiers: &'a Tiers,
    scale: &'a Int,
    /// For each class met at a narrow level, a member and its optimum, once that is known.
    solved: HashMap<Vec<Int>, Option<(Vec<Int>, Optimum)>>,
}

impl<'a> Cosets<'a> {
    /// At most this many classes are remembered, which bounds the memory.
    const CAPACITY: usize = 1 << 15;

    pub fn new(tiers: &'a Tiers, scale: &'a Int) -> Cosets<'a> {
        Cosets { tiers, scale, solved: HashMap::new() }
    }

    /// The member of `point`'s coset by the first `count` rows that the nearest plane gives.
    pub fn reduced(&self, point: Vec<Int>, count: usize) -> Resolved {
        let mut coset = self.tiers.basis.resolve(point, count);
        self.tiers.basis.reduce(&mut coset, self.scale);
        coset
    }

    /// The coset of a multiple of row `top` by the rows before it. Up to sign, every nonzero
    /// vector is in one of these with a positive multiple.
    pub fn of_multiple(&self, top: usize, multiple: i64) -> Resolved {
        let (row, multiple) = (&self.tiers.basis.row(top).vector, Int::from(multiple));
        self.reduced(row.iter().map(|entry| entry * &multiple).collect(), top)
    }

    /// The optimum of a [`Cosets::reduced`] coset, unless its squared length is above `limit`.
    pub fn optimum(&mut self, coset: &Resolved, limit: &Int) -> Option<Optimum> {
        if !self.tiers.is_narrow(coset.along.len()) {
            return self.enumerate(coset, limit);
        }
        let found = match self.solved.get(&coset.along) {
            Some(Some((member, optimum))) => Some(optimum.moved(member, &coset.vector)),
            known => {
                // A class that comes back after a fruitless search is settled once and for all.
                let own = dot(&coset.vector, &coset.vector);
                let found = self.enumerate(coset, if known.is_some() { &own } else { limit });
                if self.solved.len() < Self::CAPACITY || self.solved.contains_key(&coset.along) {
                    let entry = found.clone().map(|optimum| (coset.vector.clone(), optimum));
                    self.solved.insert(coset.along.clone(), entry);
                }
                found
            }
        };
        found.filter(|optimum| optimum.norm <= *limit)
    }

    fn enumerate(&mut self, coset: &Resolved, limit: &Int) -> Option<Optimum> {
        let own = Optimum::of(coset.vector.clone());
        let mut limit = limit.min(&own.norm).clone();
        let mut best = Some(own).filter(|own| own.norm <= limit);
        if coset.along.is_empty() {
            return best;
        }
        let mut steps = self.tiers.steps(coset, self.scale, &limit);
        while let Some(point) = steps.next() {
            let below = self.reduced(point, steps.start());
            let Some(found) = self.optimum(&below, &limit) else { continue };
            if found.norm < limit {
                limit = found.norm.clone();
                steps.tighten(|_| &limit);
            }
            best = best.into_iter().chain([found]).reduce(Optimum::merge);
        }
        best
    }
}
