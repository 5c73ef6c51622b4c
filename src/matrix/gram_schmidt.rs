//! Gram–Schmidt orthogonalization in integers, by the fraction-free recurrence of the integral LLL
//! algorithm.
//!
//! Rows count from 0. With dₖ the Gram determinant of the first k rows, ‖b*ₖ‖² = dₖ₊₁/dₖ, and
//! λₖⱼ = dⱼ₊₁ μₖⱼ is an integer.

use num_rational::BigRational;

use super::{Int, IntMatrix, dot, pivot, sub_multiple};
use crate::progress::checkpoint;

/// Independent integer rows with their orthogonalization.
pub(crate) struct Basis {
    rows: Vec<Resolved>,
}

/// An integer vector, resolved along the first k orthogonalized rows of a [`Basis`].
#[derive(Clone)]
pub(crate) struct Resolved {
    pub vector: Vec<Int>,
    /// λⱼ for j < k.
    pub along: Vec<Int>,
    /// dₖ times the squared distance from the span of those rows.
    pub across: Int,
}

impl Basis {
    pub fn empty() -> Basis {
        Basis { rows: Vec::new() }
    }

    /// Orthogonalizes `rows` up to the first that depends on those before it.
    pub fn of_prefix(rows: &[Vec<Int>]) -> Basis {
        let mut basis = Basis::empty();
        for row in rows {
            let row = basis.resolve(row.clone(), basis.len());
            if row.across.is_zero() {
                break;
            }
            basis.push(row);
        }
        basis
    }

    /// The data of a symmetric matrix, with no vectors. Fails with the first row whose leading
    /// minor is not positive, and that minor.
    pub fn of_gram(gram: &IntMatrix) -> Result<Basis, (usize, Int)> {
        let mut basis = Basis::empty();
        for (k, row) in gram.rows().iter().enumerate() {
            let row = basis.resolve_products(row[..k].iter().cloned(), row[k].clone());
            if row.across <= Int::ZERO {
                return Err((k, row.across));
            }
            basis.push(row);
        }
        Ok(basis)
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn row(&self, k: usize) -> &Resolved {
        &self.rows[k]
    }

    pub fn into_rows(self) -> Vec<Vec<Int>> {
        self.rows.into_iter().map(|row| row.vector).collect()
    }

    /// dₖ.
    pub fn minor(&self, k: usize) -> &Int {
        static EMPTY: Int = Int::ONE;
        k.checked_sub(1).map_or(&EMPTY, |last| &self.rows[last].across)
    }

    /// Appends a vector that is resolved along all the rows and is independent of them.
    pub fn push(&mut self, row: Resolved) {
        debug_assert!(row.along.len() == self.len() && !row.across.is_zero());
        self.rows.push(row);
    }

    pub fn pop(&mut self) -> Option<Resolved> {
        self.rows.pop()
    }

    /// Resolves `vector` along the first `count` rows.
    pub fn resolve(&self, vector: Vec<Int>, count: usize) -> Resolved {
        let products = self.rows[..count].iter().map(|row| dot(&vector, &row.vector));
        let resolved = self.resolve_products(products, dot(&vector, &vector));
        Resolved { vector, ..resolved }
    }

    /// The same from a vector's dot products with the first rows, and with itself.
    fn resolve_products(&self, products: impl Iterator<Item = Int>, norm: Int) -> Resolved {
        let project = |mut product: Int, a: &[Int], b: &[Int]| {
            checkpoint();
            // Leading zeros only scale the product, so a banded Gram matrix is cheap.
            let start = pivot(a).unwrap_or(a.len()).max(pivot(b).unwrap_or(b.len()));
            product *= self.minor(start);
            for (i, (a, b)) in a.iter().zip(b).enumerate().skip(start) {
                product *= self.minor(i + 1);
                product.sub_mul(a, b);
                product = product.div_exact(self.minor(i));
            }
            product
        };
        let mut along = Vec::new();
        for (row, product) in self.rows.iter().zip(products) {
            along.push(project(product, &along, &row.along));
        }
        Resolved { vector: Vec::new(), across: project(norm, &along, &along), along }
    }

    /// Leaves `target` resolved along the first `count` rows only.
    pub fn lower(&self, target: &mut Resolved, count: usize) {
        for (k, lambda) in target.along.iter().enumerate().skip(count).rev() {
            let sum = &(&target.across * self.minor(k)) + &(lambda * lambda);
            target.across = sum.div_exact(self.minor(k + 1));
        }
        target.along.truncate(count);
    }

    /// dₖ times the coefficients of the projection on the first k rows, given its λⱼ for j < k.
    pub fn coefficients(&self, along: &[Int]) -> Vec<Int> {
        let mut scaled: Vec<_> = along.iter().map(|x| x * self.minor(along.len())).collect();
        for j in (0..along.len()).rev() {
            checkpoint();
            let (earlier, later) = scaled.split_at_mut(j);
            later[0] = later[0].div_exact(self.minor(j + 1));
            sub_multiple(earlier, &later[0], &self.rows[j].along);
        }
        scaled
    }

    /// The member of the coset of `point`/`scale` that the nearest plane gives, times `scale`.
    pub fn coset_of(&self, point: Vec<Int>, scale: &Int) -> Resolved {
        let mut coset = self.resolve(point, self.len());
        self.reduce(&mut coset, scale);
        coset
    }

    /// The same for a multiple of row `top` and the lattice of the rows before it. Up to sign,
    /// every nonzero vector is in one of these cosets with a positive multiple.
    pub fn coset_of_multiple(&self, top: usize, multiple: i64) -> Resolved {
        let mut coset = self.rows[top].times(&multiple.into());
        self.reduce(&mut coset, &Int::ONE);
        coset
    }

    /// Babai's nearest plane for the point `target`/`scale`: from the last row to the first,
    /// subtracts the multiple that brings its μ into (−½, ½].
    pub fn reduce(&self, target: &mut Resolved, scale: &Int) {
        for j in (0..target.along.len()).rev() {
            let unit = self.minor(j + 1) * scale;
            let quotient = nearest(&target.along[j], &unit);
            self.rows[j].subtract_from(target, &(&quotient * scale));
        }
    }

    /// Brings μₖⱼ into [−½, ½], leaving a value of exactly ±½ alone.
    pub fn size_reduce(&mut self, k: usize, j: usize) {
        if !self.is_size_reduced(k, j) {
            let (before, after) = self.rows.split_at_mut(k);
            let quotient = nearest(&after[0].along[j], &before[j].across);
            before[j].subtract_from(&mut after[0], &quotient);
        }
    }

    /// Whether |μₖⱼ| ≤ ½.
    pub fn is_size_reduced(&self, k: usize, j: usize) -> bool {
        let lambda = &self.rows[k].along[j];
        (lambda + lambda).abs() <= *self.minor(j + 1)
    }

    /// Whether ‖b*ₖ‖² + μₖ,ₖ₋₁² ‖b*ₖ₋₁‖² ≥ δ ‖b*ₖ₋₁‖², for k ≥ 1.
    pub fn meets_lovasz(&self, k: usize, delta: &BigRational) -> bool {
        let (numerator, denominator) = (delta.numer().clone(), delta.denom().clone());
        &self.exchanged(k) * &denominator.into()
            >= &(self.minor(k) * self.minor(k)) * &numerator.into()
    }

    /// Exchanges rows k − 1 and k.
    pub fn swap(&mut self, k: usize) {
        let (old, next) = (self.minor(k).clone(), self.minor(k + 1).clone());
        let new = self.exchanged(k).div_exact(&old);
        let lambda = self.rows[k].along.remove(k - 1);
        self.rows.swap(k - 1, k);
        for row in &mut self.rows[k + 1..] {
            let second = row.along[k].clone();
            row.along[k] = (&(&next * &row.along[k - 1]) - &(&lambda * &second)).div_exact(&old);
            row.along[k - 1] = (&(&new * &second) + &(&lambda * &row.along[k])).div_exact(&next);
        }
        self.rows[k].along.push(lambda);
        (self.rows[k - 1].across, self.rows[k].across) = (new, next);
    }

    /// dₖ times what dₖ would be after [`Basis::swap`].
    fn exchanged(&self, k: usize) -> Int {
        let lambda = &self.rows[k].along[k - 1];
        &(self.minor(k - 1) * self.minor(k + 1)) + &(lambda * lambda)
    }
}

impl Resolved {
    /// A vector that is resolved along no rows.
    pub fn bare(vector: Vec<Int>) -> Resolved {
        Resolved { across: dot(&vector, &vector), along: Vec::new(), vector }
    }

    fn times(&self, factor: &Int) -> Resolved {
        let scale = |entries: &[Int]| entries.iter().map(|entry| entry * factor).collect();
        let across = &(&self.across * factor) * factor;
        Resolved { vector: scale(&self.vector), along: scale(&self.along), across }
    }

    /// Subtracts `factor` times this row of a basis from a vector that is resolved along it.
    pub fn subtract_from(&self, target: &mut Resolved, factor: &Int) {
        sub_multiple(&mut target.vector, factor, &self.vector);
        sub_multiple(&mut target.along, factor, &self.along);
        target.along[self.along.len()].sub_mul(factor, &self.across);
    }
}

/// The integer nearest to `a`/`b`, the lower one on a tie. `b` is positive.
pub(crate) fn nearest(a: &Int, b: &Int) -> Int {
    -&(&(b - a) - a).div_floor(&(b + b))
}
