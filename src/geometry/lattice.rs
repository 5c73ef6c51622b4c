//! The prepared lattice that every search and count starts from: embedded under the usual dot
//! product, split into orthogonal parts, and reduced, with its Gram matrix and Gram–Schmidt data.

use std::sync::{Arc, OnceLock};

use num_rational::BigRational;
use num_traits::Pow;
use petgraph::unionfind::UnionFind;

use super::enumerate::{Gso, node_counts};
use super::float::scaled;
use super::reduce::{self, default_delta};
use super::structure::{Summands, members};
use crate::linkage::{Embedding, Form, Linkage, Result};
use crate::matrix::{Int, IntMatrix, Matrix, Row, SparseMatrix, cached, ratio};
use crate::progress::checkpoint;

/// Generators of a number lattice, as integer rows under the usual dot product.
pub(super) struct Embedded {
    pub rows: IntMatrix,
    pub embedding: Arc<Embedding>,
    /// What the rows have been multiplied by.
    pub denominator: Int,
}

impl Embedded {
    /// Fails, in the name of `function`, unless `linkage` is a number lattice with a definite form.
    pub fn of(linkage: &Linkage, function: &str) -> Result<Embedded> {
        let generators = linkage.require_lattice(function)?;
        Ok(Embedded::new(Embedding::on(linkage.sets(), generators, function)?, generators))
    }

    pub fn new(embedding: Embedding, generators: &SparseMatrix) -> Embedded {
        let (rows, denominator) = generators.to_dense().into_parts();
        Embedded { rows: embedding.integers(&rows), embedding: Arc::new(embedding), denominator }
    }

    /// [`Embedded::parts`] of a linkage, for questions that no coordinates enter. Parts that share no
    /// column are found in its sparse generators, and keep only their own columns.
    pub fn abstract_parts(linkage: &Linkage, function: &str) -> Result<Vec<Lattice>> {
        let is_scalar = Form::of(linkage.sets()).is_none_or(|form| form.as_scalar().is_some());
        if !is_scalar || !linkage.is_lattice() {
            return Ok(Embedded::of(linkage, function)?.parts());
        }
        let (rows, embedding) =
            (&linkage.generators().lattice, Arc::new(Embedding::of(linkage.sets())));
        let denominator = rows.common_denominator();
        let piece = |rows: &SparseMatrix| {
            let (rows, embedding) =
                (rows.to_dense().numerators_over(&denominator), embedding.clone());
            Embedded { rows, embedding, denominator: denominator.clone() }.parts()
        };
        let pieces = Summands::new(rows.width(), rows.rows().map(Row::columns)).split_rows(rows);
        Ok(pieces.iter().flat_map(piece).collect())
    }

    /// Integer rows that stand for a multiple of any `points`, and that multiple.
    pub fn points(&self, points: &SparseMatrix) -> (Vec<Vec<Int>>, Int) {
        let points = points.to_dense();
        let common = self.denominator.lcm(points.denominator());
        let rows = self.embedding.integers(&points.numerators_over(&common));
        (rows.into_rows(), common.div_exact(&self.denominator))
    }

    /// The vectors for whose multiples by `scale` some integer rows stand.
    pub fn vectors(&self, rows: Vec<Vec<Int>>, scale: &Int) -> SparseMatrix {
        let rows = IntMatrix::new(self.rows.width(), rows);
        self.embedding.undo(Matrix::new(rows, &self.denominator * scale))
    }

    /// The squared length that a usual dot product of such rows stands for.
    pub fn length(&self, product: &Int) -> BigRational {
        let (above, below) = self.embedding.scale().clone().into_raw();
        let square = &self.denominator * &self.denominator;
        ratio(&(product * &below.into()), &(&square * &above.into()))
    }

    /// Other generators, in the same terms.
    pub fn with_rows(&self, rows: Vec<Vec<Int>>) -> Embedded {
        let (embedding, denominator) = (self.embedding.clone(), self.denominator.clone());
        Embedded { rows: IntMatrix::new(self.rows.width(), rows), embedding, denominator }
    }

    pub fn reduced(&self) -> Lattice {
        Lattice::new(self.with_rows(reduce::lll(&self.rows, &default_delta()).into_rows()))
    }

    /// The orthogonal summands that the generators or a reduced basis show. They may split further.
    pub fn parts(&self) -> Vec<Lattice> {
        self.split().iter().flat_map(|part| part.reduced().parts()).collect()
    }

    /// The finest partition of the generators into mutually orthogonal sets.
    pub fn split(&self) -> Vec<Embedded> {
        let rows = self.rows.rows();
        let mut classes = UnionFind::new(rows.len());
        for (i, row) in rows.iter().enumerate() {
            checkpoint();
            let support: Vec<_> = row.iter().enumerate().filter(|(_, x)| !x.is_zero()).collect();
            for (j, other) in rows[..i].iter().enumerate() {
                if classes.find_mut(i) != classes.find_mut(j) {
                    let mut product = Int::ZERO;
                    support.iter().for_each(|&(k, x)| product.add_mul(x, &other[k]));
                    if !product.is_zero() {
                        classes.union(i, j);
                    }
                }
            }
        }
        let part =
            |part: Vec<usize>| self.with_rows(part.iter().map(|&i| rows[i].clone()).collect());
        members(classes).into_iter().map(part).collect()
    }
}

/// An LLL-reduced basis. Squared lengths and dot products are counted in *units*: the greatest
/// number that divides them all. So similar lattices have equal Gram matrices.
#[derive(Clone)]
pub(super) struct Lattice {
    pub embedded: Arc<Embedded>,
    /// In units.
    pub gram: IntMatrix,
    /// The unit, as a usual dot product of the rows.
    pub unit: Int,
    gso: OnceLock<Arc<Gso>>,
}

impl Lattice {
    /// Fails, in the name of `function`, unless `linkage` is a number lattice with a definite form.
    pub fn of(linkage: &Linkage, function: &str) -> Result<Lattice> {
        Ok(Embedded::of(linkage, function)?.reduced())
    }

    /// Only a reduced `basis` may be searched.
    pub fn new(basis: Embedded) -> Lattice {
        let products = basis.rows.mul(&basis.rows.transpose());
        let unit = products.entries().fold(Int::ZERO, |unit, entry| unit.gcd(entry)).max(Int::ONE);
        let gram = products.map(|entry, _| entry.div_exact(&unit));
        Lattice { embedded: Arc::new(basis), gram, unit, gso: OnceLock::new() }
    }

    /// The basis, as integer rows under the usual dot product.
    pub fn rows(&self) -> &IntMatrix {
        &self.embedded.rows
    }

    /// The same lattice in a basis that BKZ has improved as far as a search repays. The search
    /// goes up to the usual squared length `bound` of whichever basis it gets.
    pub fn strengthened(&self, bound: impl Fn(&IntMatrix) -> Int) -> Lattice {
        let rows = reduce::strengthen(self.rows(), bound, &default_delta());
        if rows == *self.rows() {
            return self.clone();
        }
        Lattice::new(self.embedded.with_rows(rows.into_rows()))
    }

    /// The same for a search up to so many units.
    pub fn prepared(&self, bound: &Int) -> Lattice {
        self.strengthened(|_| bound * &self.unit)
    }

    /// The orthogonal summands that this basis shows. They may split further.
    pub fn parts(self) -> Vec<Lattice> {
        match &self.embedded.split()[..] {
            [_] => vec![self],
            parts => parts.iter().flat_map(|part| part.reduced().parts()).collect(),
        }
    }

    pub fn rank(&self) -> usize {
        self.rows().height()
    }

    /// The basis on the linkage's own columns.
    pub fn basis(&self) -> SparseMatrix {
        self.embedded.vectors(self.rows().rows().to_vec(), &Int::ONE)
    }

    /// The squared lengths of the basis, in units.
    pub fn norms(&self) -> impl Iterator<Item = &Int> {
        self.gram.rows().iter().enumerate().map(|(i, row)| &row[i])
    }

    /// The number that so many `units` make.
    pub fn value(&self, units: &Int) -> BigRational {
        self.embedded.length(&(units * &self.unit))
    }

    /// The most units that do not exceed `value`.
    pub fn in_units(&self, value: &BigRational) -> Int {
        (value / self.value(&Int::ONE)).floor().to_integer().into()
    }

    pub fn is_integral(&self) -> bool {
        self.rank() == 0 || self.value(&Int::ONE).is_integer()
    }

    pub fn det2(&self) -> BigRational {
        self.value(&Int::ONE).pow(self.rank()) * &*self.gram.abs_det().big()
    }

    /// The Gram–Schmidt data in doubles, on the scale of [`Lattice::float`]. The rank is not 0.
    pub fn gso(&self) -> &Gso {
        cached(&self.gso, || Arc::new(reduce::gso(self.rows(), self.exponent()))).as_ref()
    }

    /// A usual squared length, on a scale where the first row's is near 1.
    pub fn float(&self, norm: &Int) -> f64 {
        scaled(norm, -self.exponent())
    }

    fn exponent(&self) -> i64 {
        (self.gram.rows()[0][0].bits() + self.unit.bits()) as i64
    }

    /// About how many nodes an enumeration up to so many units has at each level. The last level
    /// has the vectors.
    pub fn node_counts(&self, bound: &Int) -> impl Iterator<Item = f64> {
        node_counts(&self.gso().norms, self.float(&(bound * &self.unit)))
    }
}
