//! Generators that are the incidence rows of a graph, whose edges are the columns.

use num_rational::BigRational;
use num_traits::{Signed, Zero};
use petgraph::unionfind::UnionFind;

use crate::matrix::{Generators, Row, SparseMatrix};

pub(super) struct Graph {
    /// The tail and the head of each edge. The last vertex is that of the row that was left out.
    pub ends: Vec<[usize; 2]>,
    /// The edges at each vertex.
    pub stars: Vec<Vec<usize>>,
    /// The generators have this multiple of every unit vector.
    pub modulus: Option<BigRational>,
}

impl Graph {
    /// The graph, if the generators are its incidence rows, up to their signs: those of a space, or
    /// of a lattice with one scale. Besides, all columns may have one modulus.
    pub fn of(group: &Generators) -> Option<Graph> {
        let (width, modulus) = (group.width(), common_modulus(&group.lattice, group.width()));
        let reduced = |(j, x): (usize, BigRational)| match &modulus {
            Some(m) => (j, &x - (&x / m).round() * m),
            None => (j, x),
        };
        let entries =
            |row: Row| Vec::from_iter(row.rationals().map(reduced).filter(|(_, x)| !x.is_zero()));
        if group.nonzeros() > 4 * width {
            return None;
        }
        let mut rows =
            Vec::from_iter(group.lattice.rows().map(entries).filter(|row| !row.is_empty()));
        let scale = rows.first().map(|row| row[0].1.abs());
        if scale.is_some() && !group.space.is_zero() {
            return None;
        }
        rows.extend(group.space.rows().map(|row| row.rationals().collect()));
        let order = modulus.as_ref().zip(scale.as_ref()).map(|(modulus, scale)| modulus / scale);
        if order.as_ref().is_some_and(|order| !order.is_integer()) {
            return None;
        }

        let mut columns = vec![Vec::new(); width];
        for (i, row) in rows.iter().enumerate() {
            for (j, x) in row {
                if x.abs() != *scale.as_ref().unwrap_or(&row[0].1.abs()) || columns[*j].len() == 2 {
                    return None;
                }
                columns[*j].push((i, x.is_negative()));
            }
        }
        let has_signs = order.is_none_or(|order| order.to_integer() != 2.into());
        let flips = if has_signs { flips(rows.len(), &columns)? } else { vec![false; rows.len()] };
        let ends = |column: &Vec<(usize, bool)>| {
            let mut ends = [0, 1].map(|end| column.get(end).map_or(rows.len(), |&(i, _)| i));
            if column.first().is_some_and(|&(i, is_negative)| is_negative != flips[i]) {
                ends.reverse();
            }
            ends
        };
        let (ends, mut stars) =
            (Vec::from_iter(columns.iter().map(ends)), vec![Vec::new(); rows.len() + 1]);
        for (edge, ends) in ends.iter().enumerate() {
            ends.iter().for_each(|&end| stars[end].push(edge));
        }
        Some(Graph { ends, stars, modulus })
    }

    /// The end of `edge` that is not `vertex`.
    #[inline]
    pub fn across(&self, edge: usize, vertex: usize) -> usize {
        self.ends[edge][usize::from(self.ends[edge][0] == vertex)]
    }

    /// The vertices in breadth-first order, each with the edge that reaches it, if one does.
    pub fn forest(&self) -> Vec<(usize, Option<usize>)> {
        let (mut order, mut is_seen, mut done) = (Vec::new(), vec![false; self.stars.len()], 0);
        for root in 0..self.stars.len() {
            order.extend((!std::mem::replace(&mut is_seen[root], true)).then_some((root, None)));
            while let Some(&(vertex, _)) = order.get(done) {
                done += 1;
                for &edge in &self.stars[vertex] {
                    let next = self.across(edge, vertex);
                    if !std::mem::replace(&mut is_seen[next], true) {
                        order.push((next, Some(edge)));
                    }
                }
            }
        }
        order
    }
}

/// The largest m for which each column has a row that is ± m times its unit vector.
fn common_modulus(rows: &SparseMatrix, width: usize) -> Option<BigRational> {
    let mut moduli = vec![None; width];
    for (j, x) in rows.rows().filter(|row| row.entries.len() == 1).flat_map(Row::rationals) {
        moduli[j] = moduli[j].take().max(Some(x.abs()));
    }
    moduli.first()?.clone().filter(|_| moduli.iter().all(|other| *other == moduli[0]))
}

/// The rows to negate so that the two entries of each column have opposite signs.
fn flips(rows: usize, columns: &[Vec<(usize, bool)>]) -> Option<Vec<bool>> {
    // Member 2i stands for row i as it is, and 2i + 1 for its negative.
    let mut classes = UnionFind::new(2 * rows);
    for column in columns {
        if let [(a, first), (b, second)] = column[..] {
            let is_alike = usize::from(first == second);
            classes.union(2 * a, 2 * b + is_alike);
            classes.union(2 * a + 1, 2 * b + 1 - is_alike);
        }
    }
    let classes = classes.into_labeling();
    classes.chunks(2).map(|pair| (pair[0] != pair[1]).then_some(pair[0] > pair[1])).collect()
}

/// Whether `group` is no more than the multiples of unit vectors by `modulus`.
pub(super) fn is_within_moduli(group: &Generators, modulus: Option<&BigRational>) -> bool {
    let is_multiple = |(_, x): (_, BigRational)| modulus.is_some_and(|m| (x / m).is_integer());
    group.space.is_zero() && group.lattice.rows().flat_map(Row::rationals).all(is_multiple)
}

/// The lattice of those multiples.
pub(super) fn moduli(width: usize, modulus: &BigRational) -> Generators {
    Generators::of_lattice(SparseMatrix::diagonal(std::iter::repeat_n(modulus.clone(), width)))
}
