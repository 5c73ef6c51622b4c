//! The dot products x·G·yᵀ of index sets.

mod embedding;
#[cfg(test)]
mod laws;
mod sign;
#[cfg(test)]
mod tests;

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

pub(crate) use self::embedding::Embedding;
pub(crate) use self::sign::Sign;
use super::{Error, IndexSet, Result, list};
use crate::matrix::{Builder, Int, SparseMatrix, ratio};

/// A rational, symmetric, invertible matrix G, as the blocks along its diagonal.
///
/// The blocks are as small as can be, but that equal numbers in a row make one. So equality is
/// structural, and a multiple of the usual form takes no room.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Form {
    blocks: Vec<Block>,
    sign: Sign,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Block {
    /// `weight` times the identity matrix.
    Scalar { size: usize, weight: BigRational },
    /// It has at least two rows.
    Dense(SparseMatrix, Sign),
}

impl Block {
    fn size(&self) -> usize {
        match self {
            Block::Scalar { size, .. } => *size,
            Block::Dense(matrix, _) => matrix.height(),
        }
    }

    fn denominator(&self) -> Int {
        match self {
            Block::Scalar { weight, .. } => weight.denom().clone().into(),
            Block::Dense(matrix, _) => matrix.common_denominator(),
        }
    }

    fn sign(&self) -> Sign {
        match self {
            Block::Scalar { weight, .. } if weight.is_negative() => Sign::Negative,
            Block::Scalar { .. } => Sign::Positive,
            Block::Dense(_, sign) => *sign,
        }
    }
}

impl Form {
    /// `weight` times the usual form on `size` columns.
    pub fn scalar(size: usize, weight: BigRational) -> Result<Form> {
        if !is_unit(&weight) {
            let help = "a multiple of the usual dot product needs a factor other than 0";
            return Err(bad(format!("is singular: its factor is {weight}"), help));
        }
        Ok(Form::join([Block::Scalar { size, weight: weight.reduced() }]))
    }

    /// The form in which the columns are orthogonal, with these squared lengths.
    pub fn diagonal(weights: Vec<BigRational>) -> Result<Form> {
        if let Some(i) = weights.iter().position(|weight| !is_unit(weight)) {
            let fault = format!("diagonal entry {} is {}", i + 1, weights[i]);
            let help = "each diagonal entry is a squared length, and must not be 0";
            return Err(bad(format!("is singular: {fault}"), help));
        }
        Ok(Form::join(weights.iter().map(|w| Block::Scalar { size: 1, weight: w.reduced() })))
    }

    /// The form with this Gram matrix.
    pub fn dense(gram: &SparseMatrix) -> Result<Form> {
        let n = gram.height();
        let entry = |i, j| ratio(gram.row(i).get(j).unwrap_or(&Int::ZERO), gram.row(i).denominator);
        if n != gram.width() {
            let fault = format!("is not square: it is {n} by {}", gram.width());
            return Err(bad(fault, "give one row and one column for each column of the set"));
        }
        let skew = gram.sub(&gram.transpose());
        if let Some((i, j)) = (0..n).find_map(|i| Some((i, skew.row(i).columns().next()?))) {
            let (a, b, i, j) = (entry(i, j), entry(j, i), i + 1, j + 1);
            let fault = format!("is not symmetric: entry ({i}, {j}) is {a}, and ({j}, {i}) is {b}");
            return Err(bad(fault, "entry (i, j) is the dot product of unit vectors i and j"));
        }
        let (mut blocks, mut start, mut end) = (Vec::new(), 0, 0);
        for (i, row) in gram.rows().enumerate() {
            end = end.max(i).max(row.columns().last().unwrap_or(0));
            if end == i {
                let block = gram.select(start..=end).columns(start..end + 1);
                let sign = Sign::of_gram(&block).ok_or_else(|| singular(&block, start, n))?;
                blocks.push(match block.height() {
                    1 => Block::Scalar { size: 1, weight: entry(i, i) },
                    _ => Block::Dense(block, sign),
                });
                start = i + 1;
            }
        }
        Ok(Form::join(blocks))
    }

    /// The form of the columns of `sets` as listed; `None` if it is the usual one.
    pub fn of(sets: &[IndexSet]) -> Option<Form> {
        sets.iter().find_map(IndexSet::form)?;
        let blocks = |set: &IndexSet| match set.form() {
            Some(form) => form.blocks.clone(),
            None => vec![Block::Scalar { size: set.size(), weight: BigRational::one() }],
        };
        Some(Form::join(sets.iter().flat_map(blocks)))
    }

    fn join(parts: impl IntoIterator<Item = Block>) -> Form {
        let mut blocks = Vec::new();
        for block in parts.into_iter().filter(|block| block.size() > 0) {
            match (blocks.last_mut(), block) {
                (Some(Block::Scalar { size, weight }), Block::Scalar { size: more, weight: w })
                    if *weight == w =>
                {
                    *size += more;
                }
                (_, block) => blocks.push(block),
            }
        }
        Form { sign: Sign::of_sum(blocks.iter().map(Block::sign)), blocks }
    }

    /// −G, for a negative definite G.
    fn negated(&self) -> Form {
        Form::join(self.blocks.iter().map(|block| match block {
            Block::Scalar { size, weight } => Block::Scalar { size: *size, weight: -weight },
            Block::Dense(gram, _) => Block::Dense(gram.negated(), Sign::Positive),
        }))
    }

    /// The number of columns.
    pub fn size(&self) -> usize {
        self.blocks.iter().map(Block::size).sum()
    }

    pub(super) fn is_usual(&self) -> bool {
        self.blocks.is_empty() || self.as_scalar().is_some_and(BigRational::is_one)
    }

    /// The factor, if this is a multiple of the usual form.
    pub fn as_scalar(&self) -> Option<&BigRational> {
        match &self.blocks[..] {
            [Block::Scalar { weight, .. }] => Some(weight),
            _ => None,
        }
    }

    /// The diagonal, if all other entries are zero.
    pub fn as_diagonal(&self) -> Option<Vec<BigRational>> {
        let mut weights = Vec::new();
        for block in &self.blocks {
            let Block::Scalar { size, weight } = block else { return None };
            weights.resize(weights.len() + size, weight.clone());
        }
        Some(weights)
    }

    /// G itself.
    pub fn matrix(&self) -> SparseMatrix {
        let mut rows = Builder::new(self.size());
        for (start, block) in self.placed() {
            for i in 0..block.size() {
                match block {
                    Block::Scalar { weight, .. } => {
                        rows.push([(start + i, weight.numer().clone().into())], block.denominator())
                    }
                    Block::Dense(gram, _) => {
                        let entries =
                            gram.row(i).entries.iter().map(|(j, x)| (start + j, x.clone()));
                        rows.push_reduced(entries, gram.row(i).denominator);
                    }
                }
            }
        }
        rows.finish()
    }

    /// The G of `sets` as listed, unless it is the identity.
    pub fn matrix_of(sets: &[IndexSet]) -> Option<SparseMatrix> {
        Form::of(sets).map(|form| form.matrix())
    }

    /// The least common denominator of the entries.
    fn denominator(&self) -> Int {
        self.blocks.iter().fold(Int::ONE, |common, block| common.lcm(&block.denominator()))
    }

    /// Each block with its first column.
    fn placed(&self) -> impl Iterator<Item = (usize, &Block)> {
        self.blocks.iter().scan(0, |end, block| {
            *end += block.size();
            Some((*end - block.size(), block))
        })
    }
}

/// Each row x as x·G, whose usual dot product with y is that of x and y under the form of `sets`
/// as listed.
pub(crate) fn lowered(sets: &[IndexSet], rows: &SparseMatrix) -> SparseMatrix {
    match Form::of(sets) {
        Some(form) if !rows.is_zero() => rows.mul(&form.matrix()),
        _ => rows.clone(),
    }
}

/// Succeeds if dealing the columns of `from` to `to`, both as listed, keeps every dot product. The
/// two have equally many columns, unless neither has a form.
pub(crate) fn require_same_form(from: &[IndexSet], to: &[IndexSet]) -> Result<()> {
    if Form::of(from) == Form::of(to) {
        return Ok(());
    }
    Err(Error::FormMismatch { from: list(from), to: list(to) })
}

fn is_unit(number: &BigRational) -> bool {
    !number.denom().is_zero() && !number.is_zero()
}

fn bad(fault: String, help: &str) -> Error {
    Error::BadForm { message: format!("the Gram matrix {fault}"), help: help.into() }
}

/// The refusal of a singular `block` that comes after `offset` of the n rows.
fn singular(block: &SparseMatrix, offset: usize, n: usize) -> Error {
    let normal = block.numerators().complement().into_rows().swap_remove(0);
    let entry = |j: usize| {
        j.checked_sub(offset).and_then(|j| normal.get(j)).unwrap_or(&Int::ZERO).to_string()
    };
    let vector = match n {
        ..=12 => format!("the vector ({})", Vec::from_iter((0..n).map(entry)).join(", ")),
        _ => format!("a vector on columns {} to {}", offset + 1, offset + block.height()),
    };
    let help =
        "take the dot products of independent vectors, and leave out any that is orthogonal to all";
    bad(format!("is singular: {vector} is orthogonal to every vector"), help)
}
