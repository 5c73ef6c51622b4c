//! Finite sets of vectors that span a lattice's space and that every isometry respects.
//!
//! The vectors up to the length of a basis can be far too many. So the first shell has only the
//! short ones, the second the short ones of the lattice orthogonal to those, and so on.
//!
//! No vector of those shows how the layers are glued. So one more shell has the short vectors of the
//! whole lattice, after each layer is stretched to the scale of the longest. An isometry keeps the
//! layers, and so keeps that shell too.
//!
//! Colours and marks are hashes. An isometry keeps them, so a difference rules one out, and a
//! collision only costs time.

use std::collections::BTreeMap;

use super::flag::Flag;
use super::hashes::{Residues, mix};
use super::{Compared, compare};
use crate::geometry::invariants::roots::{self, Root};
use crate::geometry::lattice::Lattice;
use crate::geometry::search::short_vectors::{List, combine, weigh};
use crate::matrix::{Int, IntMatrix, SparseMatrix, dot, parallel};
use crate::progress::{cell_limit, checkpoint};

/// About how many vectors a shell may have, in one attempt after another.
pub(super) const SIZES: [f64; 4] = [256.0, 4096.0, 65_536.0, 524_288.0];

/// A lattice, with its shells.
pub(super) struct Side<'a> {
    pub lattice: &'a Lattice,
    pub shells: Vec<Shell>,
    /// Whether no larger size would give other shells.
    pub is_last: bool,
    /// Whether the last shell lies across the others, which are orthogonal.
    pub is_glued: bool,
}

/// The short vectors of a sublattice, one of each pair ±v, by their coefficients in its basis.
pub(super) struct Shell {
    pub rank: usize,
    pub coefficients: Vec<i32>,
    /// For each vector, a hash of its squared length and of its dot products with the lattice.
    pub colours: Vec<u32>,
    /// The residues of the sublattice's Gram matrix, a row after another.
    gram: Vec<i32>,
    pub residues: Residues,
    /// The sublattice's basis.
    rows: IntMatrix,
    /// The dot products of the sublattice's basis with the lattice's.
    pub pairing: IntMatrix,
    /// The simple roots among the vectors whose reflections keep the lattice.
    pub mirrors: Vec<Root>,
}

impl<'a> Side<'a> {
    /// The shells of one lattice, or of two with the same unit, unless they show a difference.
    pub fn all<const N: usize>(pair: [&'a Lattice; N], size: f64) -> Compared<[Side<'a>; N]> {
        let mut sides = pair.map(|lattice| Side {
            lattice,
            shells: Vec::new(),
            is_last: true,
            is_glued: false,
        });
        let (mut layers, mut scales) = (Vec::new(), Vec::new());
        let (mut rest, mut place) = (pair.map(Lattice::clone), String::new());
        while rest[0].rank() > 0 {
            let [bound, largest] = bounds(&mut rest, size);
            let lists = rest.iter().map(|it| it.list(&bound)).collect::<Result<Vec<_>, _>>()?;
            compare_counts(&lists, &rest[0], &place)?;
            layers.push(rest.clone());
            scales.extend(
                lists[0]
                    .norms
                    .iter()
                    .min()
                    .map(|least| (least * &rest[0].unit).div_exact(&pair[0].unit)),
            );
            for ((side, rest), list) in sides.iter_mut().zip(&mut rest).zip(lists) {
                let orthogonal = orthogonal_to(rest, &list);
                side.shells.push(Shell::new(side.lattice, rest, list));
                side.is_last &= bound == largest;
                *rest = orthogonal;
            }
            place = " in the part orthogonal to the short vectors".into();
            compare(&format!("the rank{place}"), rest.each_ref().map(Lattice::rank))?;
            if rest[0].rank() > 0 {
                compare(&format!("the determinant{place}"), rest.each_ref().map(Lattice::det2))?;
                let units = rest.each_ref().map(|lattice| lattice.value(&Int::ONE));
                compare(&format!("the common divisor of the dot products{place}"), units)?;
            }
        }
        let top = scales.iter().max().cloned().unwrap_or_default();
        let stretch = |scale: &Int| Int::from((&top * &16i64.into()).div_floor(scale).big().sqrt());
        let factors = Vec::from_iter(scales.iter().map(stretch));
        if factors.iter().all(|factor| factor.bits() <= 3) {
            return Ok(sides);
        } else if size == SIZES[0] {
            return Ok(sides.map(|side| Side { is_last: false, ..side }));
        }
        let images: [_; N] = std::array::from_fn(|i| {
            stretched(pair[i], layers.iter().map(|both| &both[i]).zip(&factors))
        });
        let mut even: [_; N] = std::array::from_fn(|i| {
            pair[i].embedded.with_rows(images[i].rows().to_vec()).reduced()
        });
        let [bound, largest] = bounds(&mut even, size);
        for ((side, even), images) in sides.iter_mut().zip(even).zip(images) {
            let (whole, mut list) = (side.lattice, even.list(&bound)?);
            let change =
                SparseMatrix::from(even.rows().clone()).in_terms_of(&images.into()).0.numerators();
            let part = Lattice::new(whole.embedded.with_rows(change.mul(whole.rows()).into_rows()));
            list.norms = list.iter().map(|(x, _)| weigh(x, &combine(x, &part.gram))).collect();
            side.shells.push(Shell::new(whole, &part, list));
            (side.is_last, side.is_glued) = (side.is_last && bound == largest, true);
        }
        Ok(sides)
    }
}

/// A multiple of the basis, with its part in each layer times a factor. A layer is given by the
/// sublattice that it and the later ones span.
fn stretched<'a>(
    whole: &Lattice,
    layers: impl Iterator<Item = (&'a Lattice, &'a Int)>,
) -> IntMatrix {
    let basis = SparseMatrix::from(whole.rows().clone());
    let (mut sum, mut previous) = (basis.sub(&basis), &Int::ZERO);
    for (rest, factor) in layers {
        let rest = SparseMatrix::from(rest.rows().clone());
        let projection = basis.sub(&basis.projected(&rest, &rest));
        sum = sum.sub(&projection.scaled(&(previous - factor), &Int::ONE));
        previous = factor;
    }
    sum.to_dense().into_parts().0
}

/// The bounds that give about `size` vectors and about the most that are ever listed. Each is the
/// squared length of a basis vector, so a shell is not empty. The bases are improved on the way.
fn bounds(pair: &mut [Lattice], size: f64) -> [Int; 2] {
    for lattice in pair.iter_mut() {
        *lattice = lattice.prepared(lattice.norms().min().unwrap_or(&Int::ZERO));
    }
    let mut norms: Vec<_> = pair.iter().flat_map(Lattice::norms).collect();
    norms.sort();
    // Vectors as long as the better basis generate the lattice, and longer ones add little.
    let enough = pair.iter().filter_map(|lattice| lattice.norms().max()).min();
    let room = (cell_limit() / (16 * pair[0].rank())) as f64;
    [size, SIZES[SIZES.len() - 1]].map(|size| {
        let fits =
            |norm: &Int| pair.iter().all(|it| it.node_counts(norm).last() <= Some(size.min(room)));
        let count = norms.partition_point(|&norm| Some(norm) <= enough && fits(norm));
        norms[count.saturating_sub(1)].clone()
    })
}

fn compare_counts(lists: &[List], lattice: &Lattice, place: &str) -> Compared<()> {
    if lists.len() < 2 {
        return Ok(());
    }
    let mut counts = BTreeMap::<&Int, [usize; 2]>::new();
    for (side, list) in lists.iter().enumerate() {
        list.norms.iter().for_each(|norm| counts.entry(norm).or_default()[side] += 2);
    }
    let Some((norm, counts)) = counts.into_iter().find(|(_, [a, b])| a != b) else { return Ok(()) };
    let norm = lattice.value(norm);
    compare(&format!("the number of vectors of squared length {norm}{place}"), counts)
}

/// The vectors of `lattice` that are orthogonal to all of `list`.
fn orthogonal_to(lattice: &Lattice, list: &List) -> Lattice {
    let (n, identity) = (lattice.rank(), IntMatrix::identity(lattice.rank()));
    let rows = lattice.gram.rows().iter().zip(identity.rows());
    let mut flag = Flag::new(rows.map(|(products, own)| [&products[..], own].concat()).collect());
    for (vector, _) in list.iter() {
        checkpoint();
        flag.push(|row| weigh(vector, row));
    }
    let kernel = IntMatrix::new(n, flag.kernel().iter().map(|row| row[n..].to_vec()).collect());
    lattice.embedded.with_rows(kernel.mul(lattice.rows()).into_rows()).reduced()
}

impl Shell {
    fn new(whole: &Lattice, part: &Lattice, list: List) -> Shell {
        let pairing =
            part.rows().mul(&whole.rows().transpose()).map(|x, _| x.div_exact(&whole.unit));
        let (columns, ratio) = (pairing.transpose(), part.unit.div_exact(&whole.unit));
        let residues =
            Residues::for_products(&(list.norms.iter().max().unwrap_or(&Int::ZERO) * &ratio));
        let examine = |&(vector, norm): &(&[i32], &Int)| {
            let mut divisor = Int::ZERO;
            for column in columns.rows() {
                divisor = divisor.gcd(&weigh(vector, column));
                if divisor.is_one() {
                    break;
                }
            }
            let reflects = (&divisor + &divisor).div_mod_floor(&(norm * &ratio)).1.is_zero();
            (mix(mix(residues.of(norm) as u32) ^ residues.of(&divisor) as u32), reflects)
        };
        let found = parallel::map(&Vec::from_iter(list.iter()), 10 * part.rank() as u64, examine);
        let roots = list.iter().zip(&found).filter(|(_, found)| found.1).map(|((root, _), _)| root);
        Shell {
            rank: part.rank(),
            colours: found.iter().map(|(colour, _)| *colour).collect(),
            gram: part.gram.entries().map(|entry| residues.of(entry)).collect(),
            residues,
            rows: part.rows().clone(),
            pairing,
            mirrors: roots::simple(roots, &part.gram),
            coefficients: list.coefficients,
        }
    }

    pub fn vector(&self, index: usize) -> &[i32] {
        &self.coefficients[index * self.rank..][..self.rank]
    }

    /// The dot products of `vector` with the sublattice's basis, as residues.
    pub fn lower(&self, vector: &[i32]) -> Vec<i32> {
        self.residues.products(&self.gram, vector)
    }

    /// The dot products of a `vector` of `other` with the sublattice's basis, in this `unit`.
    pub fn across(&self, other: &Shell, vector: &[i32], unit: &Int) -> Vec<Int> {
        let vector = combine(vector, &other.rows);
        self.rows.rows().iter().map(|row| dot(row, &vector).div_exact(unit)).collect()
    }

    /// The value of a linear function on each vector.
    pub fn marks(&self, function: &[i32]) -> Vec<i32> {
        self.residues.products(&self.coefficients, function)
    }
}
