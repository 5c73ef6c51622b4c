//! A number lattice as a reduced basis with its Gram matrix.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use num_rational::BigRational;
use num_traits::{Pow, ToPrimitive};

use super::ball::Ball;
use super::profile::{FEW_NODES, Profile};
use crate::geometry::structure::components;
use crate::geometry::{default_delta, lll};
use crate::linkage::{Embedding, Error, Linkage, Result, eliminate};
use crate::matrix::{Int, IntMatrix, Matrix, cells, dot, pivot, sub_multiple};
use crate::progress::{checkpoint, require_cells};

/// Squared lengths and dot products are counted in *units*: the greatest number that divides them
/// all. So similar lattices have equal Gram matrices.
#[derive(Clone)]
pub(super) struct Lattice {
    /// An LLL-reduced basis, as integer rows under the usual dot product.
    pub rows: IntMatrix,
    /// In units.
    pub gram: IntMatrix,
    /// The unit, as a usual dot product of such rows.
    pub unit: Int,
    orthogonalized: OnceLock<Arc<Vec<Vec<Int>>>>,
    ambient: Arc<Ambient>,
}

/// How integer rows stand for vectors of the linkage.
struct Ambient {
    embedding: Embedding,
    denominator: Int,
}

/// One of each pair ±v of some vectors.
#[derive(Default)]
pub(super) struct List {
    /// The coefficients in the basis, a vector after another.
    pub coefficients: Vec<i32>,
    /// In units.
    pub norms: Vec<Int>,
}

impl List {
    pub fn iter(&self) -> impl Iterator<Item = (&[i32], &Int)> {
        let rank = self.coefficients.len().checked_div(self.norms.len()).unwrap_or(1);
        self.coefficients.chunks_exact(rank).zip(&self.norms)
    }
}

impl Lattice {
    /// Fails, in the name of `function`, unless `linkage` is a number lattice.
    pub fn of(linkage: &Linkage, function: &str) -> Result<Lattice> {
        let generators = linkage.require_lattice(function)?;
        let embedding = Embedding::of(linkage.sets());
        let rows = lll::reduce(&embedding.integers(generators.numerators()), &default_delta());
        let denominator = generators.denominator().clone();
        Ok(Lattice::new(rows, Arc::new(Ambient { embedding, denominator })))
    }

    fn new(rows: IntMatrix, ambient: Arc<Ambient>) -> Lattice {
        let products = rows.mul(&rows.transpose());
        let unit = products.entries().fold(Int::ZERO, |unit, entry| unit.gcd(entry)).max(Int::ONE);
        let gram = products.map(|entry, _| entry.div_exact(&unit));
        Lattice { gram, rows, unit, orthogonalized: OnceLock::new(), ambient }
    }

    /// The lattice that some of its vectors generate, given as [`Lattice::rows`] are.
    pub fn sublattice(&self, generators: Vec<Vec<Int>>) -> Lattice {
        let rows = lll::reduce(&IntMatrix::new(self.rows.width(), generators), &default_delta());
        Lattice::new(rows, self.ambient.clone())
    }

    /// The same lattice in a basis that is good for a search up to `bound`.
    pub fn prepared(&self, bound: &Int) -> Lattice {
        let nodes = Profile::of(self).nodes(bound);
        if nodes < FEW_NODES / 16.0 {
            return self.clone();
        }
        let other = Lattice::new(
            lll::strengthen(&self.rows, |_| bound * &self.unit, &default_delta()),
            self.ambient.clone(),
        );
        if Profile::of(&other).nodes(bound) < nodes { other } else { self.clone() }
    }

    /// The orthogonal summands that this basis shows. They may split further.
    pub fn parts(&self) -> Vec<Lattice> {
        let pairs = (0..self.rank()).flat_map(|i| (0..i).map(move |j| (i, j)));
        let links = pairs.filter(|&(i, j)| !self.gram.rows()[i][j].is_zero());
        let parts = components(self.rank(), links);
        if parts.len() == 1 {
            return vec![self.clone()];
        }
        let rows = |part: &Vec<usize>| part.iter().map(|&i| self.rows.rows()[i].clone()).collect();
        parts.iter().flat_map(|part| self.sublattice(rows(part)).parts()).collect()
    }

    pub fn rank(&self) -> usize {
        self.rows.height()
    }

    /// The basis on the linkage's own columns.
    pub fn basis(&self) -> Matrix {
        let Ambient { embedding, denominator } = &*self.ambient;
        embedding.undo(Matrix::new(self.rows.clone(), denominator.clone()))
    }

    /// The squared lengths of the basis, in units.
    pub fn norms(&self) -> impl Iterator<Item = &Int> {
        self.gram.rows().iter().enumerate().map(|(i, row)| &row[i])
    }

    /// The number that so many `units` make.
    pub fn value(&self, units: &Int) -> BigRational {
        let Ambient { embedding, denominator } = &*self.ambient;
        let (above, below) = embedding.scale().clone().into_raw();
        let numerator = &(units * &self.unit) * &below.into();
        crate::matrix::ratio(&numerator, &(&(denominator * denominator) * &above.into()))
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

    /// The Gram–Schmidt data: see [`eliminate`].
    pub fn orthogonalized(&self) -> &[Vec<Int>] {
        let compute =
            || eliminate(&self.gram).expect("a basis has a positive definite Gram matrix");
        self.orthogonalized.get_or_init(|| Arc::new(compute()))
    }

    /// [`Ball::fold`] for the vectors within `bound`.
    pub fn fold<T, R: Send>(
        &self,
        bound: &Int,
        start: impl Fn() -> T + Sync,
        visit: impl Fn(&mut T, &[i64], Int) + Sync,
        finish: impl Fn(T) -> R + Sync,
    ) -> Vec<R> {
        let Some(least) = self.norms().min().filter(|_| *bound > Int::ZERO) else {
            return Vec::new();
        };
        // The multiples of one vector have this many lengths, and every caller stores as much.
        require_cells(bound.div_floor(least).big().sqrt().to_usize().unwrap_or(usize::MAX));
        Ball::new(self, bound).fold(Profile::of(self).nodes(bound), start, visit, finish)
    }

    /// The nonzero vectors within `bound`.
    pub fn list(&self, bound: &Int) -> Result<List> {
        let count = AtomicUsize::new(0);
        let store = |list: &mut List, x: &[i64], norm| {
            // The threads meet only now and then.
            if list.norms.len() % 64 == 63 {
                require_cells(
                    count.fetch_add(64, Ordering::Relaxed) * (self.rank() + cells(bound)),
                );
            }
            if x.iter().fold(0, |bits, x| bits | x.abs()) <= i32::MAX.into() {
                list.coefficients.extend(x.iter().map(|&x| x as i32));
            }
            list.norms.push(norm);
        };
        let parts = self.fold(bound, List::default, store, |list| list);
        let mut all = List::default();
        for part in parts {
            checkpoint();
            all.coefficients.extend(part.coefficients);
            all.norms.extend(part.norms);
        }
        if all.coefficients.len() < all.norms.len() * self.rank() {
            let message = "a short vector has a coefficient above 2³¹ in a reduced basis".into();
            return Err(Error::Limit { message, help: "ask for shorter vectors".into() });
        }
        Ok(all)
    }
}

/// The combination of `rows` with these coefficients.
pub(super) fn combine(coefficients: &[i32], rows: &IntMatrix) -> Vec<Int> {
    let mut sum = vec![Int::ZERO; rows.width()];
    for (&x, row) in coefficients.iter().zip(rows.rows()) {
        sub_multiple(&mut sum, &(-i64::from(x)).into(), row);
    }
    sum
}

/// The usual dot product, as far as the shorter of the two goes.
pub(super) fn weigh(coefficients: &[i32], values: &[Int]) -> Int {
    let mut sum = Int::ZERO;
    for (&x, value) in coefficients.iter().zip(values).filter(|(x, _)| **x != 0) {
        sum.add_mul(&i64::from(x).into(), value);
    }
    sum
}

/// The dot products of the rows of `a` with those of `b`, which are multiples of `unit`, in it.
pub(super) fn products(a: &IntMatrix, b: &IntMatrix, unit: &Int) -> IntMatrix {
    let entry = |i: usize, j: usize| dot(&a.rows()[i], &b.rows()[j]).div_exact(unit);
    IntMatrix::from_fn(a.height(), b.height(), entry)
}

/// The one of ±`vector` whose first nonzero entry is positive.
pub(super) fn positive(mut vector: Vec<Int>) -> Vec<Int> {
    if pivot(&vector).is_some_and(|j| vector[j].is_negative()) {
        vector.iter_mut().for_each(|entry| *entry = -&*entry);
    }
    vector
}
