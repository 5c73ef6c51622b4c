//! Linear equations: coordinates, members with a given start, and projections.

use super::{Builder, Echelon, Row, SparseMatrix};
use crate::matrix::dense::integer::make_primitive;
use crate::matrix::{Generators, Int};

impl SparseMatrix {
    /// For each row, rational coefficients that combine `rows` to it; and the number of the first
    /// row outside their span, from which on the coefficients mean nothing.
    pub fn in_terms_of(&self, rows: &SparseMatrix) -> (SparseMatrix, Option<usize>) {
        // Each column is an equation.
        let count = rows.height();
        let (echelon, unmet) = Echelon::of_space(&rows.stack(self).transpose(), count);
        let solved = echelon.reduced().solved_columns().select(count..count + self.height());
        let outside = unmet.entries().iter().map(|(j, _)| j - count).min();
        (solved.move_columns(count, |i| Some(echelon.pivots()[i])), outside)
    }

    /// [`SparseMatrix::projected`], by the matrix of the dot products of `space` with `probes`.
    pub(in crate::matrix) fn projected_by_gram(
        &self,
        space: &SparseMatrix,
        probes: &SparseMatrix,
    ) -> SparseMatrix {
        let probes = probes.transpose();
        let [gram, products] = [space, self].map(|rows| rows.mul(&probes));
        if self.height() < space.height() {
            // One right-hand side for each row is fewer than one for each column.
            return self.sub(&products.in_terms_of(&gram).0.mul(space));
        }
        let graph = Generators::of_space(&gram.beside(space));
        let (along, _) = graph.lifts(&products).expect("the space has all the dot products");
        self.sub(&along)
    }
}

impl Generators {
    /// For each of `starts`, which are on the first columns, the rest of a member that starts so;
    /// and the rests of the members that start with zeros. Fails with the number of the first
    /// start that no member has.
    pub fn lifts(&self, starts: &SparseMatrix) -> Result<(SparseMatrix, Generators), usize> {
        let (count, width) = (starts.width(), self.width());
        let (lines, space) = Echelon::of_space(&self.space, count);
        let (steps, lattice) = Echelon::of_lattice(&lines.remainders(&self.lattice), count);
        let left = steps.remainders(&lines.remainders(&starts.negated().move_columns(width, Some)));
        if let Some(i) = left.rows().position(|row| row.columns().any(|j| j < count)) {
            return Err(i);
        }
        let rest = |rows: &SparseMatrix| rows.columns(count..width);
        Ok((rest(&left), Generators { space, lattice }.map(rest)))
    }

    /// Generators of the vectors of the sum with `head` that are zero on the first `count` columns,
    /// without those. `self` is canonical. `None` unless, on those columns, it contains `head`.
    pub(in crate::matrix) fn transported(
        &self,
        head: &Generators,
        count: usize,
    ) -> Option<Generators> {
        let is_early = |row: &Row| row.columns().next().is_some_and(|j| j < count);
        let early = SparseMatrix::from_rows(self.width(), self.lattice.rows().filter(is_early));
        let lines = Echelon::of_ordered(Generators::of_space(&self.space)).remainders(&head.space);
        let steps = Echelon::of_ordered(Generators { space: self.space.clone(), lattice: early });
        let steps = steps.remainders(&head.lattice);
        if lines.rows().chain(steps.rows()).any(|row| is_early(&row)) {
            return None;
        }
        let mut lines = lines.numerators();
        lines.rows_mut().iter_mut().for_each(|row| make_primitive(row));
        let rests = |first: &SparseMatrix, second: &SparseMatrix| {
            let mut rests = Builder::new(self.width() - count);
            for row in
                first.rows().chain(second.rows()).filter(|row| !row.is_zero() && !is_early(row))
            {
                rests.push_reduced(
                    row.entries.iter().map(|(j, x)| (j - count, x.clone())),
                    row.denominator,
                );
            }
            rests.finish()
        };
        Some(Generators {
            space: rests(&self.space, &lines.into()),
            lattice: rests(&steps, &self.lattice),
        })
    }
}

/// [`SparseMatrix::integer_coordinates`] from the Hermite form of the (t, c) with t·x = c·B, whose
/// entries are bounded. A row with one entry is a modulus for that elimination, and its coefficient
/// is found afterwards.
pub(in crate::matrix) fn coordinates_by_hermite_form(
    rows: &SparseMatrix,
    vectors: &SparseMatrix,
) -> Result<[SparseMatrix; 2], usize> {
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
        let (entry, sign) = (row.get(j)?, if row.get(j)?.is_negative() { -1i64 } else { 1 });
        Some((count + i, row.denominator * &sign.into(), entry.abs()))
    };
    let quotients =
        SparseMatrix::from_fractions(all.height(), moduli.iter().enumerate().map(in_moduli));
    let form = form.sub(&form.mul(&all).mul(&quotients));
    let on_vectors = form.columns(0..count);
    let solving = on_vectors.rows().take_while(|row| !row.is_zero()).count();
    Echelon::of_lattice(&on_vectors, count).0.coordinates(&SparseMatrix::identity(count))?;
    let on_rows = form.columns(count..count + height);
    Ok([on_rows.select(0..solving), on_rows.select(solving..form.height())])
}
