//! The candidates for one choice, in classes that succeed or fail together.

use std::collections::HashMap;

use petgraph::unionfind::UnionFind;

use super::shells::{Shell, low, mix, wrapping_products};
use crate::matrix::IntMatrix;

/// The orbits of some vectors of one shell under the automorphisms that are known so far.
pub(super) struct Orbits<'a> {
    vectors: &'a [Vec<i32>],
    /// Filled when the first automorphism comes.
    numbers: HashMap<&'a [i32], usize>,
    /// Its last element stands for failure.
    classes: UnionFind<usize>,
}

impl<'a> Orbits<'a> {
    pub fn new(vectors: &'a [Vec<i32>]) -> Orbits<'a> {
        Orbits { vectors, numbers: HashMap::new(), classes: UnionFind::new(vectors.len() + 1) }
    }

    pub fn exclude(&mut self, i: usize) {
        self.classes.union(i, self.vectors.len());
    }

    pub fn is_excluded(&self, i: usize) -> bool {
        self.classes.equiv(i, self.vectors.len())
    }

    /// The vectors that are not excluded, with their numbers. They are shuffled, since neighbours
    /// in an enumeration tend to give automorphisms that move little.
    pub fn open(&self) -> Vec<(usize, &'a [i32])> {
        let all = self.vectors.iter().map(Vec::as_slice).enumerate();
        let mut open: Vec<_> = all.filter(|(i, _)| !self.is_excluded(*i)).collect();
        open.sort_by_key(|(i, _)| mix(*i as u32));
        open
    }

    /// Joins each vector to its image under the inverse of `automorphism`, which is a matrix in
    /// the basis of the whole lattice.
    pub fn merge(&mut self, shell: &Shell, automorphism: &IntMatrix) {
        if self.numbers.is_empty() {
            self.numbers = self.vectors.iter().map(Vec::as_slice).zip(0..).collect();
        }
        // The matrix W in the shell's basis has W·P = P·Uᵀ. An image is in the shell, so its
        // coefficients are known from their values modulo 2³².
        let (p, transposed) = (&shell.pairing, shell.pairing.transpose());
        let action = p.mul(&transposed).solve(&p.mul(automorphism).mul(&transposed));
        let action = action.expect("independent vectors have independent dot products");
        debug_assert!(action.denominator().is_one());
        let columns: Vec<_> = action.numerators().entries().map(low).collect();
        for (i, vector) in self.vectors.iter().enumerate() {
            if let Some(&j) = self.numbers.get(&wrapping_products(&columns, vector)[..]) {
                self.classes.union(i, j);
            }
        }
    }
}
