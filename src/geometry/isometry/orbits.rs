//! The candidates for one choice, in classes that succeed or fail together.

use foldhash::HashMap;
use petgraph::unionfind::UnionFind;

use super::hashes::{low, mix, wrapping_products};
use super::shells::Shell;
use crate::matrix::{IntMatrix, parallel};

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
        Orbits { vectors, numbers: HashMap::default(), classes: UnionFind::new(vectors.len() + 1) }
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

    pub fn are_joined(&self, i: usize, j: usize) -> bool {
        self.classes.equiv(i, j)
    }

    /// The size of the class of vector i, and whether all the other vectors are excluded.
    pub fn orbit(&mut self, i: usize) -> (usize, bool) {
        let all = Vec::from_iter((0..=self.vectors.len()).map(|j| self.classes.find_mut(j)));
        let count = |class: usize| all.iter().filter(|&&other| other == class).count();
        (count(all[i]), count(all[i]) + count(all[self.vectors.len()]) == all.len())
    }

    /// Joins each vector to its image under an [`action`].
    pub fn merge(&mut self, action: &[i32]) {
        if self.numbers.is_empty() {
            self.numbers = self.vectors.iter().map(Vec::as_slice).zip(0..).collect();
        }
        let image =
            |vector: &Vec<i32>| self.numbers.get(&wrapping_products(action, vector)[..]).copied();
        let images = parallel::map(self.vectors, 100 + action.len() as u64 / 4, image);
        for (i, j) in images.into_iter().enumerate().filter_map(|(i, j)| Some((i, j?))) {
            self.classes.union(i, j);
        }
    }
}

/// The columns of what the inverse of `automorphism`, a matrix in the basis of the whole lattice,
/// does to a shell's coefficients. An image is in the shell, so its values modulo 2³² tell it.
pub(super) fn action(shell: &Shell, automorphism: &IntMatrix) -> Vec<i32> {
    // The matrix W in the shell's basis has W·P = P·Uᵀ.
    let (p, transposed) = (&shell.pairing, shell.pairing.transpose());
    let action = p.mul(&transposed).solve(&p.mul(automorphism).mul(&transposed));
    let action = action.expect("independent vectors have independent dot products");
    debug_assert!(action.denominator().is_one());
    action.numerators().entries().map(low).collect()
}
