//! The automorphism group. It permutes the isometric summands, and acts on each by its own group.

use num_bigint::BigInt;

use super::search::automorphisms;
use super::{Halt, Isometry, partner, with_growing_shells};
use crate::geometry::invariants::summands;
use crate::geometry::lattice::{Embedded, Lattice};
use crate::linkage::{Linkage, Result};
use crate::matrix::{Int, IntMatrix, SparseMatrix, product};

/// Isometric indecomposable summands.
struct Class {
    first: Lattice,
    /// A basis of each, with the Gram matrix of the first's.
    bases: Vec<SparseMatrix>,
}

impl Linkage {
    /// The number of linear maps of the span that keep dot products and take this lattice onto itself.
    ///
    /// # Errors
    /// Unless this is a number lattice on which the form is definite.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage};
    ///
    /// assert_eq!(Linkage::integers(&[IndexSet::new("S", 3)])?.automorphisms()?, 48.into());
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn automorphisms(&self) -> Result<BigInt> {
        let mut factors = Vec::new();
        for class in classes(&Embedded::abstract_parts(self, "automorphisms")?)? {
            let (order, _) = group(&class.first)?;
            factors
                .extend((1..=class.bases.len()).map(|copies| &order * &Int::from(copies as i64)));
        }
        Ok(product(&factors).into())
    }

    /// Generators of that group: integer matrices U for which U times [`Linkage::basis`] has the Gram
    /// matrix of that basis. Each has been checked by multiplying out.
    ///
    /// # Errors
    /// As for [`Linkage::automorphisms`].
    pub fn automorphism_generators(&self) -> Result<Vec<Vec<Vec<BigInt>>>> {
        let classes = classes(&Embedded::of(self, "automorphisms")?.parts())?;
        let joined = |bases: &[SparseMatrix]| {
            bases.iter().fold(SparseMatrix::empty(self.width()), |all, basis| all.stack(basis))
        };
        let all = Vec::from_iter(classes.iter().flat_map(|class| class.bases.iter().cloned()));
        let (from, mut generators, mut start) = (joined(&all), Vec::new(), 0);
        for Class { first, bases } in &classes {
            let mut add = |change: &dyn Fn(&mut [SparseMatrix])| {
                let mut images = all.clone();
                change(&mut images[start..start + bases.len()]);
                if let Isometry::Found { matrix, .. } = self.certify(self, &from, &joined(&images))
                {
                    generators.push(matrix);
                }
            };
            for matrix in group(first)?.1.into_iter().map(SparseMatrix::from) {
                add(&|own| own[0] = matrix.mul(&own[0]));
            }
            if bases.len() > 1 {
                add(&|own| own.swap(0, 1));
            }
            if bases.len() > 2 {
                add(&|own| own.rotate_left(1));
            }
            start += bases.len();
        }
        Ok(generators)
    }
}

fn classes(parts: &[Lattice]) -> Result<Vec<Class>> {
    let mut classes = Vec::<Class>::new();
    for summand in parts.iter().flat_map(summands::of) {
        // The partner's basis is known, and what is wanted is the summand's that goes with it.
        let mut images = classes.iter().map(|class| partner(&class.first, &[&summand])).enumerate();
        match images
            .find_map(|(i, found)| found.map(|found| Some((i, found?.1))).transpose())
            .transpose()?
        {
            Some((i, basis)) => classes[i].bases.push(basis),
            None => classes.push(Class { bases: vec![summand.basis()], first: summand }),
        }
    }
    Ok(classes)
}

/// The order of the group, and generators in the lattice's basis.
fn group(lattice: &Lattice) -> Result<(Int, Vec<IntMatrix>)> {
    let found = with_growing_shells([lattice], |[side], patience| automorphisms(side, patience));
    found.map_err(|halt| match halt {
        Halt::Failed(error) => error,
        Halt::No(_) => unreachable!("a lattice does not differ from itself"),
    })
}
