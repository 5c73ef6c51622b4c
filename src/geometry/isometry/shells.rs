//! Finite sets of vectors that span a lattice's space and that every isometry respects.
//!
//! The vectors up to the length of a basis can be far too many. So the first shell has only the
//! short ones, the second the short ones of the lattice orthogonal to those, and so on.
//!
//! Colours and marks are hashes, in wrapping arithmetic. An isometry keeps them, so a difference
//! rules one out, and a collision only costs time.

use std::collections::BTreeMap;

use super::flag::Flag;
use super::{Compared, compare};
use crate::geometry::invariants::roots::{self, Root};
use crate::geometry::lattice::Lattice;
use crate::geometry::search::short_vectors::{List, combine, products, weigh};
use crate::matrix::{Int, IntMatrix, parallel, vectorized};
use crate::progress::{cell_limit, checkpoint};

/// About how many vectors a shell may have, in one attempt after another.
pub(super) const SIZES: [f64; 4] = [256.0, 4096.0, 65_536.0, 524_288.0];

/// One of the two lattices, with its shells.
pub(super) struct Side<'a> {
    pub lattice: &'a Lattice,
    pub shells: Vec<Shell>,
    /// Whether no larger size would give other shells.
    pub is_last: bool,
}

/// The short vectors of a sublattice, one of each pair ±v, by their coefficients in its basis.
pub(super) struct Shell {
    pub rank: usize,
    coefficients: Vec<i32>,
    /// For each vector, a hash of its squared length and of its dot products with the lattice.
    pub colours: Vec<u32>,
    /// The sublattice's Gram matrix modulo 2³², a row after another.
    gram: Vec<i32>,
    /// The dot products of the sublattice's basis with the lattice's.
    pub pairing: IntMatrix,
    /// The simple roots among the vectors whose reflections keep the lattice.
    pub mirrors: Vec<Root>,
}

impl<'a> Side<'a> {
    /// The shells of two lattices with the same unit, unless they show a difference.
    pub fn pair(pair: [&'a Lattice; 2], size: f64) -> Compared<[Side<'a>; 2]> {
        let mut sides = pair.map(|lattice| Side { lattice, shells: Vec::new(), is_last: true });
        let (mut rest, mut place) = (pair.map(Lattice::clone), String::new());
        while rest[0].rank() > 0 {
            let [bound, largest] = bounds(&mut rest, size);
            let lists = [rest[0].list(&bound)?, rest[1].list(&bound)?];
            compare_counts(&lists, &rest[0], &place)?;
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
        Ok(sides)
    }
}

/// The bounds that give about `size` vectors and about the most that are ever listed. Each is the
/// squared length of a basis vector, so a shell is not empty. The bases are improved on the way.
fn bounds(pair: &mut [Lattice; 2], size: f64) -> [Int; 2] {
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

fn compare_counts(lists: &[List; 2], lattice: &Lattice, place: &str) -> Compared<()> {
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
        let pairing = products(part.rows(), whole.rows(), &whole.unit);
        let (columns, ratio) = (pairing.transpose(), part.unit.div_exact(&whole.unit));
        let examine = |&(vector, norm): &(&[i32], &Int)| {
            let mut divisor = Int::ZERO;
            for column in columns.rows() {
                divisor = divisor.gcd(&weigh(vector, column));
                if divisor.is_one() {
                    break;
                }
            }
            let reflects = (&divisor + &divisor).div_mod_floor(&(norm * &ratio)).1.is_zero();
            (mix(mix(low(norm) as u32) ^ low(&divisor) as u32), reflects)
        };
        let found = parallel::map(&Vec::from_iter(list.iter()), 10 * part.rank() as u64, examine);
        let roots = list.iter().zip(&found).filter(|(_, found)| found.1).map(|((root, _), _)| root);
        Shell {
            rank: part.rank(),
            colours: found.iter().map(|(colour, _)| *colour).collect(),
            gram: part.gram.entries().map(low).collect(),
            pairing,
            mirrors: roots::simple(roots, &part.gram),
            coefficients: list.coefficients,
        }
    }

    pub fn vectors(&self) -> impl Iterator<Item = &[i32]> {
        self.coefficients.chunks_exact(self.rank)
    }

    pub fn vector(&self, index: usize) -> &[i32] {
        &self.coefficients[index * self.rank..][..self.rank]
    }

    /// The dot products of `vector` with the sublattice's basis, modulo 2³².
    pub fn lower(&self, vector: &[i32]) -> Vec<i32> {
        wrapping_products(&self.gram, vector)
    }

    /// The dot products of `vector` with the lattice's basis.
    pub fn pair(&self, vector: &[i32]) -> Vec<Int> {
        combine(vector, &self.pairing)
    }

    /// The value of a linear function on each vector.
    pub fn marks(&self, function: &[i32]) -> Vec<i32> {
        wrapping_products(&self.coefficients, function)
    }
}

/// The dot products of `vector` with the rows that lie one after another in `rows`, modulo 2³².
pub(super) fn wrapping_products(rows: &[i32], vector: &[i32]) -> Vec<i32> {
    const LANES: usize = 8;
    checkpoint();
    let mut products = vec![0; rows.len() / vector.len()];
    // With zeros up to a whole number of lanes, a row may be read into the next one.
    let mut padded = vector.to_vec();
    padded.resize(vector.len().next_multiple_of(LANES), 0);
    vectorized(
        #[inline(always)]
        || {
            for (i, product) in products.iter_mut().enumerate() {
                let row = &rows[i * vector.len()..];
                let Some(row) = row.get(..padded.len()) else {
                    *product = wrapping_dot(row, vector);
                    continue;
                };
                let mut sums = [0i32; LANES];
                for (a, b) in row.as_chunks::<LANES>().0.iter().zip(padded.as_chunks::<LANES>().0) {
                    sums = std::array::from_fn(|j| sums[j].wrapping_add(a[j].wrapping_mul(b[j])));
                }
                *product = sums.into_iter().fold(0, i32::wrapping_add);
            }
        },
    );
    products
}

#[inline(always)]
pub(super) fn wrapping_dot(a: &[i32], b: &[i32]) -> i32 {
    a.iter().zip(b).fold(0, |sum, (a, b)| sum.wrapping_add(a.wrapping_mul(*b)))
}

/// `number` modulo 2³².
pub(super) fn low(number: &Int) -> i32 {
    match number {
        Int::Small(word) => *word as i32,
        _ => low(&number.div_mod_floor(&(1i64 << 32).into()).1),
    }
}

/// A permutation of the words that spreads every bit over all the others.
#[inline(always)]
pub(super) fn mix(word: u32) -> u32 {
    let word = (word ^ word >> 16).wrapping_add(1).wrapping_mul(0x9E37_79B1);
    let word = (word ^ word >> 15).wrapping_mul(0x6A09_E667);
    word ^ word >> 16
}
