//! Root systems, by their simple roots.

use std::cmp::Reverse;

use crate::geometry::lattice::Lattice;
use crate::geometry::search::short_vectors::{combine, weigh};
use crate::geometry::structure::components;
use crate::linkage::Result;
use crate::matrix::{Int, IntMatrix};
use crate::progress::checkpoint;

/// A simple root.
pub(crate) struct Root {
    pub coefficients: Vec<i32>,
    /// Its dot products with the basis.
    products: Vec<Int>,
}

impl Root {
    /// The dot product with the vector that has these coefficients.
    pub fn dot(&self, coefficients: &[i32]) -> Int {
        weigh(coefficients, &self.products)
    }
}

/// The simple roots of a root system, from one of each pair ±r of its roots.
///
/// Call a root positive if its first nonzero coefficient is. One that is not simple is a sum of
/// lexicographically smaller simple ones, and has a positive dot product with one of them. Two
/// simple roots never have.
pub(crate) fn simple<'a>(roots: impl Iterator<Item = &'a [i32]>, gram: &IntMatrix) -> Vec<Root> {
    let positive = |root: &[i32]| {
        let sign = root.iter().find(|&&x| x != 0).map_or(1, |x| x.signum());
        root.iter().map(|x| sign * x).collect()
    };
    let mut roots: Vec<Vec<i32>> = roots.map(positive).collect();
    roots.sort_unstable();
    let mut simple: Vec<Root> = Vec::new();
    for coefficients in roots {
        checkpoint();
        if simple.iter().rev().all(|root| root.dot(&coefficients) <= Int::ZERO) {
            simple.push(Root { products: combine(&coefficients, gram), coefficients });
        }
    }
    simple
}

/// The names of the components that the vectors of squared length 2 of an integral lattice form.
pub(crate) fn system(lattice: &Lattice) -> Result<Vec<String>> {
    // With dot products that are multiples of more than 2, this is 0 and the list is empty.
    let two = lattice.in_units(&num_bigint::BigInt::from(2).into());
    let lattice = lattice.prepared(&two);
    let list = lattice.list(&two)?;
    let roots = list.iter().filter(|(_, norm)| **norm == two).map(|(root, _)| root);
    let simple = simple(roots, &lattice.gram);

    let n = simple.len();
    let joined = |i: usize, j: usize| simple[i].dot(&simple[j].coefficients).is_negative();
    let neighbours: Vec<Vec<_>> =
        (0..n).map(|i| (0..n).filter(|&j| joined(i, j)).collect()).collect();
    let links = (0..n).flat_map(|i| neighbours[i].iter().map(move |&j| (i, j)));
    // A diagram is a path or has one fork, from which D has two arms of one node and E has one.
    let letter = |nodes: &[usize]| match nodes.iter().find(|&&i| neighbours[i].len() == 3) {
        None => 'A',
        Some(&fork) => {
            let ends = neighbours[fork].iter().filter(|&&j| neighbours[j].len() == 1);
            if ends.count() >= 2 { 'D' } else { 'E' }
        }
    };
    let mut names: Vec<_> =
        components(n, links).iter().map(|nodes| (Reverse(nodes.len()), letter(nodes))).collect();
    names.sort_unstable();
    Ok(names.iter().map(|(rank, letter)| format!("{letter}{}", rank.0)).collect())
}
