//! Vectors in terms of given rows.

use crate::geometry::Search;
use crate::geometry::lattice::Embedded;
use crate::geometry::search::shorten;
use crate::linkage::{Embedding, Error, IndexSet, Result, Rows, require_same, width};
use crate::matrix::{Echelon, Generators, Int, SparseMatrix};

/// More relations than this among sparse rows are too many to reduce. The unit pivots that sparse
/// elimination prefers keep the coordinates small instead.
const MOST_RELATIONS: usize = 200;
/// Among more dense rows than this, the entries of a plain echelon form grow too long.
const FEW_ROWS: usize = 48;

impl Rows {
    /// For each row of `x`, small integers c with c · B = x, where B is these rows. The result is on
    /// the sets `on`, whose columns as listed go with the rows of B. The time is polynomial.
    ///
    /// # Errors
    /// Unless `on` has a column for each row of B, `x` is on the sets of B, and each row of `x` is
    /// an integer combination of those of B.
    ///
    /// ```
    /// use linkages::{IndexSet, Rows};
    ///
    /// let (s, c) = ([IndexSet::new("S", 1)], [IndexSet::new("C", 3)]);
    /// let b = Rows::from_integers(&s, [[6], [10], [15]])?;
    /// let found = b.coordinates(&c, &Rows::from_integers(&s, [[1]])?)?;
    /// assert_eq!(found, Rows::from_integers(&c, [[1, 1, -1]])?);
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn coordinates(&self, on: &[IndexSet], x: &Rows) -> Result<Rows> {
        require_same(self.sets(), x.sets())?;
        if width(on) != self.len() {
            return Err(Error::SizeMismatch { expected: self.len(), found: width(on) });
        }
        let (rows, vectors) = (self.sparse(), x.sparse());
        let found =
            if rows.rank() == rows.height() { unique(rows, vectors) } else { short(rows, vectors) };
        Rows::listed_sparse(
            on,
            &found.map_err(|i| {
                let message =
                    format!("row {} of x is not an integer combination of the rows of B", i + 1);
                let help = "the witness is that row, which must be in `lattice(B)`";
                Error::precondition(message, help, x.row(i))
            })?,
        )
    }
}

/// Coordinates, or the number of the first vector that has none.
type Solved<T = SparseMatrix> = std::result::Result<T, usize>;

/// Independent rows leave no choice, so the rational coordinates must be integers.
fn unique(rows: &SparseMatrix, vectors: &SparseMatrix) -> Solved {
    let (solved, outside) = vectors.in_terms_of(rows);
    let fractional = solved.rows().position(|row| !row.denominator.is_one());
    outside.into_iter().chain(fractional).min().map_or(Ok(solved), Err)
}

/// Some solution, brought near zero by Babai's nearest plane on the relations among the rows.
fn short(rows: &SparseMatrix, vectors: &SparseMatrix) -> Solved {
    let is_dense = rows.height() > FEW_ROWS && Generators::of_lattice(rows.clone()).is_dense();
    let [solved, relations] =
        if is_dense { by_hermite_form(rows, vectors)? } else { by_echelon_form(rows, vectors)? };
    let is_small = solved.entries().iter().all(|(_, x)| x.bits() <= 16);
    if relations.height() > MOST_RELATIONS && is_small {
        return Ok(solved);
    }
    let relations = Embedded::new(Embedding::of(&[IndexSet::new("", rows.height())]), &relations);
    Ok(shorten(&relations, &solved, Search::Approximate))
}

/// Some solutions, and the relations among the rows.
fn by_echelon_form(rows: &SparseMatrix, vectors: &SparseMatrix) -> Solved<[SparseMatrix; 2]> {
    let tagged = Generators::of_lattice(rows.beside(&SparseMatrix::identity(rows.height())));
    let (solved, relations) = tagged.lifts(vectors)?;
    Ok([solved, relations.lattice])
}

/// The same from the Hermite form of the (t, c) with t·x = c·B, whose entries are bounded. A row
/// with one entry is a modulus for that elimination, and its coefficient is found afterwards.
fn by_hermite_form(rows: &SparseMatrix, vectors: &SparseMatrix) -> Solved<[SparseMatrix; 2]> {
    let (count, height, mut moduli) = (vectors.height(), rows.height(), vec![None; rows.width()]);
    for (i, row) in rows.rows().enumerate().filter(|(_, row)| row.entries.len() == 1) {
        moduli[row.entries[0].0] = Some(i);
    }
    let is_modulus = |i: usize| rows.row(i).columns().next().is_some_and(|j| moduli[j] == Some(i));
    let all = vectors.negated().stack(rows);
    let tag = |i: usize| (i < count || !is_modulus(i - count)).then_some((i, Int::ONE));
    let tags = SparseMatrix::from_integers(all.height(), (0..all.height()).map(tag));
    let form = Generators::of_lattice(all.beside(&tags))
        .eliminate(rows.width())
        .generators
        .canonical()
        .lattice;

    let in_moduli = |(j, modulus): (usize, &Option<usize>)| {
        let (i, row) = modulus.map(|i| (i, rows.row(i)))?;
        let (entry, sign) = (row.get(j)?, if row.get(j)?.is_negative() { 1i64 } else { -1 });
        Some((count + i, row.denominator * &sign.into(), entry.abs()))
    };
    let quotients =
        SparseMatrix::from_fractions(all.height(), moduli.iter().enumerate().map(in_moduli));
    let negated = form.mul(&all).mul(&quotients).negated();
    let (form, units) = (form.sub(&negated), SparseMatrix::identity(count));
    let on_vectors = form.columns(0..count);
    let solving = on_vectors.rows().take_while(|row| !row.is_zero()).count();
    if let Some(missing) = Echelon::of_lattice(&on_vectors, count).0.coordinates(&units).err() {
        return Err(missing);
    }
    let on_rows = form.columns(count..count + height);
    Ok([on_rows.select(0..solving), on_rows.select(solving..form.height())])
}
