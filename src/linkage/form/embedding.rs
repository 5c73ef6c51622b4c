//! A form as the usual dot product on more columns.
//!
//! G has no rational square root in general, but c·G = E·Eᵀ for a number c and a wider integer
//! matrix E. So whatever works under the usual dot product works under G, exactly. E starts with
//! the identity matrix: an image starts with its vector, and the lexicographic order is kept.
//!
//! A negative definite form is negated first. An indefinite one gives way to a positive form that
//! agrees with it, up to sign, on the lattice at hand.

use num_rational::BigRational;
use num_traits::One;

use super::{Block, Form, Sign};
use crate::linkage::{IndexSet, Result};
use crate::matrix::{Int, IntMatrix, Matrix, SparseMatrix, dot, pivot};
use crate::progress::{checkpoint, require_cells};

/// The map x ↦ x·E. For a multiple of the usual form it is the identity, and costs nothing.
pub(crate) struct Embedding {
    width: usize,
    /// The columns of E after the identity matrix, each as a first row and the entries from there.
    columns: Vec<Column>,
    scale: BigRational,
    /// That of the form, where the embedding stands for it.
    pub sign: Sign,
}

type Column = (usize, Vec<Int>);

impl Embedding {
    /// For the form of `sets` as listed, which is definite.
    pub fn of(sets: &[IndexSet]) -> Embedding {
        let (width, sign) = (crate::linkage::width(sets), Sign::of(sets));
        assert!(sign.is_definite(), "an indefinite form has no embedding");
        match Form::of(sets) {
            None => Embedding { width, columns: Vec::new(), scale: BigRational::one(), sign },
            Some(form) if sign == Sign::Negative => Embedding::of_positive(&form.negated(), sign),
            Some(form) => Embedding::of_positive(&form, sign),
        }
    }

    /// For any form of `sets`, on the span of `rows`. Fails, in the name of `function`, unless it
    /// is definite there.
    pub fn on(sets: &[IndexSet], rows: &SparseMatrix, function: &str) -> Result<Embedding> {
        // The rows are about to be embedded cell by cell, so no work is spent on too many.
        require_cells(rows.height().saturating_mul(rows.width()));
        if Sign::of(sets).is_definite() {
            return Ok(Embedding::of(sets));
        }
        let (form, sign) = Form::positive_on(sets, rows, function)?;
        Ok(Embedding::of_positive(&form, sign))
    }

    fn of_positive(form: &Form, sign: Sign) -> Embedding {
        let width = form.size();
        let embedding = |columns, scale| Embedding { width, columns, scale, sign };
        if let Some(weight) = form.as_scalar() {
            return embedding(Vec::new(), weight.recip());
        }
        // The rounding in a factor shrinks against the form as c grows, so some c serves.
        let (denominator, mut room) = (form.denominator(), Int::ONE);
        loop {
            let scale = &denominator * &room;
            if let Some(columns) = columns(form, &scale) {
                return embedding(columns, BigRational::from_integer(scale.into()));
            }
            room = &root(&root(&room)) * &(&room * &16i64.into());
        }
    }

    /// c: the usual dot product of two images is c times the form's of the vectors.
    pub fn scale(&self) -> &BigRational {
        &self.scale
    }

    /// The images of integer rows.
    pub fn integers(&self, rows: &IntMatrix) -> IntMatrix {
        if self.columns.is_empty() {
            return rows.clone();
        }
        let width = self.width + self.columns.len();
        require_cells(rows.height().saturating_mul(width));
        let image = |row: &Vec<Int>| {
            checkpoint();
            let rest = self.columns.iter().map(|(start, column)| dot(&row[*start..], column));
            row.iter().cloned().chain(rest).collect()
        };
        IntMatrix::new(width, rows.rows().iter().map(image).collect())
    }

    /// The vectors that have these images.
    pub fn undo(&self, images: Matrix) -> SparseMatrix {
        SparseMatrix::from(images).columns(0..self.width)
    }
}

/// The columns of an F with `scale`·G = I + F·Fᵀ, unless `scale` is too small.
fn columns(form: &Form, scale: &Int) -> Option<Vec<Column>> {
    let mut columns = Vec::new();
    for (start, block) in form.placed() {
        let multiple = scale.div_exact(&block.denominator());
        match block {
            Block::Scalar { size, weight } => {
                let roots = squares(&(&multiple * &weight.numer().clone().into()) - &Int::ONE);
                for j in start..start + size {
                    columns.extend(roots.iter().map(|root| (j, vec![root.clone()])));
                }
            }
            Block::Dense(gram, _) => {
                let own = factor(gram.to_dense().numerators(), &multiple)?;
                columns.extend(own.into_iter().map(|(first, column)| (start + first, column)));
            }
        }
    }
    Some(columns)
}

/// The columns of an integer F with `multiple`·`gram` = I + F·Fᵀ, if rounding leaves room for one.
///
/// This is Cholesky's method with three columns for each pivot p, which start with about √p, ⁴√p
/// and 1. A later row writes the dot product that it needs in those three units, so nothing is lost
/// and the entries stay near √p. Exact elimination would make them as long as the determinant.
pub(super) fn factor(gram: &IntMatrix, multiple: &Int) -> Option<Vec<Column>> {
    let (mut rows, mut columns) = (Vec::<Vec<Int>>::new(), Vec::new());
    let starts: Vec<_> = gram.rows().iter().map(|row| pivot(row).unwrap_or(0)).collect();
    for (k, given) in gram.rows().iter().enumerate() {
        checkpoint();
        let mut row = vec![Int::ZERO; 3 * starts[k].min(k)];
        for j in starts[k]..k {
            let start = 3 * starts[k].max(starts[j]).min(j);
            let mut wanted = &(&given[j] * multiple) - &dot(&row[start..], &rows[j][start..]);
            for unit in &rows[j][3 * j..] {
                let count = (&(&wanted + &wanted) + unit).div_floor(&(unit + unit));
                wanted.sub_mul(&count, unit);
                row.push(count);
            }
        }
        // One 1 is the identity's, and the other the last unit's.
        let mut rest = &(&(&given[k] * multiple) - &dot(&row, &row)) - &2i64.into();
        if rest < 2i64.into() {
            return None;
        }
        let middle = root(&root(&rest));
        rest.sub_mul(&middle, &middle);
        let mut roots = squares(rest).into_iter();
        row.extend([roots.next()?, middle, Int::ONE]);
        columns.extend(roots.map(|root| (k, vec![root])));
        rows.push(row);
    }
    for j in 0..3 * rows.len() {
        let end = rows.iter().rposition(|row| row.get(j).is_some_and(|x| !x.is_zero()))?;
        columns.push((j / 3, rows[j / 3..=end].iter().map(|row| row[j].clone()).collect()));
    }
    Some(columns)
}

/// Falling numbers whose squares add up to `number`, which is not negative. Each has half the
/// digits of the one before it.
fn squares(mut number: Int) -> Vec<Int> {
    let mut roots = Vec::new();
    while !number.is_zero() {
        let next = root(&number);
        number.sub_mul(&next, &next);
        roots.push(next);
    }
    roots
}

fn root(number: &Int) -> Int {
    number.big().sqrt().into()
}
