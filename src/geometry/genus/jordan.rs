//! The Jordan decomposition of a form: an orthogonal sum of unimodular forms, scaled by the powers of p.

use crate::matrix::{Int, IntMatrix};
use crate::progress::checkpoint;

/// The unimodular form at one scale, which may have rank 0.
#[derive(Clone, Debug)]
pub(super) struct Constituent {
    pub rank: usize,
    /// Modulo p, or modulo 8 at 2.
    pub determinant: Int,
    /// At 2, the sum of the odd squared lengths of an orthogonal splitting, if it has any.
    pub oddity: Option<u64>,
}

/// The constituents of an invertible `gram` at `p`, from scale 1 up. They are found modulo p to the
/// `precision`, which exceeds the power of p in the determinant, and by 3 at the prime 2.
///
/// An odd `p` need not be prime. If a pivot is no unit, the error is a proper factor of it.
pub(super) fn constituents(
    gram: &IntMatrix,
    p: &Int,
    precision: usize,
) -> Result<Vec<Constituent>, Int> {
    let is_dyadic = *p == 2i64.into();
    let (small, mut all) = (if is_dyadic { 8i64.into() } else { p.clone() }, Vec::new());
    let modulus = (0..precision).fold(Int::ONE, |power, _| &power * p);
    let rows = gram.map(|entry, _| entry.div_mod_floor(&modulus).1).into_rows();
    let mut work = Work { rows, left: (0..gram.height()).collect(), modulus };
    while !work.left.is_empty() {
        let mut part = Constituent { rank: 0, determinant: Int::ONE, oddity: None };
        while let Some((i, j)) = work.pivot(p) {
            let factor = if i != j && is_dyadic {
                // An even unimodular plane is cleared by its two entries off the diagonal.
                let factor = -&(&work.eliminate(i, j, p)? * &work.eliminate(j, i, p)?);
                work.left.retain(|&k| k != j);
                part.rank += 1;
                factor
            } else {
                if i != j {
                    work.add(i, j);
                }
                let pivot = work.eliminate(i, i, p)?;
                part.oddity = Some((part.oddity.unwrap_or(0) + pivot.window(0) % 8) % 8);
                pivot
            };
            work.left.retain(|&k| k != i);
            part.rank += 1;
            part.determinant = (&part.determinant * &factor).div_mod_floor(&small).1;
        }
        all.push(part);
        work.modulus = work.modulus.div_exact(p);
        for (&i, &j) in work.left.iter().flat_map(|i| work.left.iter().map(move |j| (i, j))) {
            work.rows[i][j] = work.rows[i][j].div_exact(p);
        }
    }
    Ok(all)
}

struct Work {
    rows: Vec<Vec<Int>>,
    /// The rows and columns that are not split off yet.
    left: Vec<usize>,
    modulus: Int,
}

impl Work {
    /// An entry that p does not divide, on the diagonal if there is one.
    fn pivot(&self, p: &Int) -> Option<(usize, usize)> {
        let all = self.left.iter().flat_map(|&i| self.left.iter().map(move |&j| (i, j)));
        let mut places = self.left.iter().map(|&i| (i, i)).chain(all);
        places.find(|&(i, j)| !self.rows[i][j].div_mod_floor(p).1.is_zero())
    }

    /// Adds basis vector j to basis vector i.
    fn add(&mut self, i: usize, j: usize) {
        self.left.iter().for_each(|&k| self.rows[i][k] = &self.rows[i][k] + &self.rows[j][k]);
        self.left.iter().for_each(|&k| self.rows[k][i] = &self.rows[k][i] + &self.rows[k][j]);
    }

    /// Clears column j of the other rows by row i, and gives the pivot.
    fn eliminate(&mut self, i: usize, j: usize, p: &Int) -> Result<Int, Int> {
        let source = self.rows[i].clone();
        let (common, inverse) =
            source[j].div_mod_floor(&self.modulus).1.gcd_cofactor(&self.modulus);
        if !common.is_one() {
            return Err(common.gcd(p));
        }
        for &k in self.left.iter().filter(|&&k| k != i) {
            checkpoint();
            let factor = (&self.rows[k][j] * &inverse).div_mod_floor(&self.modulus).1;
            for &column in self.left.iter().filter(|_| !factor.is_zero()) {
                let entry = &mut self.rows[k][column];
                entry.sub_mul(&factor, &source[column]);
                *entry = entry.div_mod_floor(&self.modulus).1;
            }
        }
        Ok(source[j].clone())
    }
}
