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

/// The cosets of one class differ only orthogonally to their lattice, so one speaks for all.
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
    known: HashMap<Vec<Int>, Known>,
}

impl<'a> Cosets<'a> {
    /// At most this many classes are remembered, which bounds the memory.
    const CAPACITY: usize = 1 << 15;

    pub fn new(tiers: &'a Tiers, scale: &'a Int) -> Cosets<'a> {
        Cosets { tiers, scale, known: HashMap::new() }
    }

    /// The optimum of a coset that the nearest plane has reduced, unless its squared length is above `limit`.
    pub fn optimum(&mut self, coset: &Resolved, limit: &Int) -> Option<Optimum> {
        if !self.tiers.is_narrow(coset.along.len()) {
            return self.enumerate(coset, limit);
        }
        let margin = limit - &dot(&coset.vector, &coset.vector);
        match self.known.get(&coset.along) {
            Some(Known::Solved { member, optimum }) => {
                return Some(optimum.moved(member, &coset.vector)).filter(|o| o.norm <= *limit);
            }
            Some(Known::Empty { margin: searched }) if margin <= *searched => return None,
            None if self.known.len() >= Self::CAPACITY => return self.enumerate(coset, limit),
            _ => {}
        }
        let found = self.enumerate(coset, limit);
        let solved = |optimum| Known::Solved { member: coset.vector.clone(), optimum };
        self.known
            .insert(coset.along.clone(), found.clone().map_or(Known::Empty { margin }, solved));
        found
    }

    fn enumerate(&mut self, coset: &Resolved, limit: &Int) -> Option<Optimum> {
        let own = Optimum::of(coset.vector.clone());
        let mut limit = limit.min(&own.norm).clone();
        let mut best = Some(own).filter(|own| own.norm <= limit);
        if coset.along.is_empty() {
            return best;
        }
        let mut steps = self.tiers.steps(coset, self.scale, &limit);
        while let Some(below) = steps.next() {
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
