//! Some chosen vectors of one lattice, and all that they tell about the others.

use super::flag::Flag;
use super::hashes::{low, mix, wrapping_dot, wrapping_products};
use super::shells::{Shell, Side};
use crate::geometry::search::short_vectors::{combine, weigh};
use crate::matrix::{Int, IntMatrix, dot, parallel};

/// Independent vectors of the shells, in the order of their choice.
#[derive(Clone)]
pub(super) struct Position<'a> {
    pub side: &'a Side<'a>,
    /// The dot products of each with the lattice's basis.
    pub chosen: Vec<Vec<Int>>,
    /// For each shell, a combination of the dot products with them. Its value is a vector's *mark*.
    functions: Vec<Vec<i32>>,
    /// For each shell, the numbers of the mirrors that fix them.
    mirrors: Vec<Vec<usize>>,
    flag: Flag,
}

/// The vectors of one shell that have one colour and one mark.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub shell: usize,
    colour: u32,
    mark: i32,
}

/// What the choice of a vector shows. An isometry keeps it.
#[derive(PartialEq)]
pub(super) struct Trace {
    /// The next part of the normal form of the dot products with the whole lattice.
    glue: Vec<Int>,
    /// A hash of the numbers of vectors with each colour and mark.
    census: u64,
}

impl<'a> Position<'a> {
    pub fn start(side: &'a Side<'a>) -> Position<'a> {
        Position {
            side,
            chosen: Vec::new(),
            functions: side.shells.iter().map(|shell| vec![0; shell.rank]).collect(),
            mirrors: side.shells.iter().map(|shell| (0..shell.mirrors.len()).collect()).collect(),
            flag: Flag::new(IntMatrix::identity(side.lattice.rank()).into_rows()),
        }
    }

    /// The position after choosing `vector` of shell `s`, unless it depends on those chosen or
    /// its trace is not the `expected` one.
    pub fn choose(
        &self,
        s: usize,
        vector: &[i32],
        expected: Option<&Trace>,
    ) -> Option<(Position<'a>, Trace)> {
        let (shell, mut next) = (&self.side.shells[s], self.clone());
        let pairing = combine(vector, &shell.pairing);
        let glue = next.flag.push(|row| dot(row, &pairing))?;
        if expected.is_some_and(|trace| trace.glue != glue) {
            return None;
        }
        let mut census = next.mark(s, &shell.lower(vector));
        next.mirrors[s].retain(|&i| shell.mirrors[i].dot(vector).is_zero());
        for (t, other) in
            self.side.shells.iter().enumerate().filter(|(t, _)| self.side.is_glued && *t != s)
        {
            let products = other.across(shell, vector, &self.side.lattice.unit);
            census += next.mark(t, &Vec::from_iter(products.iter().map(|x| other.residues.of(x))));
            next.mirrors[t].retain(|&i| weigh(&other.mirrors[i].coefficients, &products).is_zero());
        }
        next.chosen.push(pairing);
        let trace = Trace { glue, census };
        expected.is_none_or(|expected| *expected == trace).then_some((next, trace))
    }

    /// Adds the next choice, by its `products` with the basis of shell `s`, to the marks there, and
    /// gives their census.
    fn mark(&mut self, s: usize, products: &[i32]) -> u64 {
        let (shell, weight) = (&self.side.shells[s], mix(self.chosen.len() as u32) as i32 | 1);
        for (entry, &product) in self.functions[s].iter_mut().zip(products) {
            *entry = shell.residues.add_product(*entry, weight, product);
        }
        let marks = shell.marks(&self.functions[s]).into_iter().zip(&shell.colours);
        marks.map(|(mark, &colour)| u64::from(key(mark, colour))).sum()
    }

    /// Whether `vector` lies in the chamber of the reflections that fix the chosen vectors. They
    /// take every vector there, so no other need be tried.
    pub fn is_dominant(&self, s: usize, vector: &[i32]) -> bool {
        let mirrors = &self.side.shells[s].mirrors;
        self.mirrors[s].iter().all(|&i| !mirrors[i].dot(vector).is_negative())
    }

    /// The vectors of `cell`, each with a hash of its dot products with the others if that is cheap.
    pub fn members(&self, cell: Cell) -> Vec<(Vec<i32>, u32)> {
        let shell = &self.side.shells[cell.shell];
        let mut members = Vec::new();
        for (i, mark) in shell.marks(&self.functions[cell.shell]).into_iter().enumerate() {
            for sign in [1, -1] {
                if mark.wrapping_mul(sign) == cell.mark && shell.colours[i] == cell.colour {
                    members.push(Vec::from_iter(shell.vector(i).iter().map(|x| sign * x)));
                }
            }
        }
        let labels = labels(shell, &members);
        members.into_iter().zip(labels).collect()
    }

    /// The smallest cell with a vector that is independent of the chosen ones.
    pub fn smallest_cell(&self) -> Option<Cell> {
        let cells = (0..self.side.shells.len()).filter_map(|s| self.smallest_cell_of(s));
        cells.min_by_key(|(size, _)| *size).map(|(_, cell)| cell)
    }

    fn smallest_cell_of(&self, s: usize) -> Option<(usize, Cell)> {
        let (shell, kernel) = (&self.side.shells[s], self.flag.kernel());
        let marks = shell.marks(&self.functions[s]);
        // Cells that share a place in this table only seem larger than they are.
        let mut sizes = vec![0; (2 * marks.len()).next_power_of_two()];
        let place = |(&mark, &colour)| key(mark, colour) as usize & (sizes.len() - 1);
        let places: Vec<_> = marks.iter().zip(&shell.colours).map(place).collect();
        for (&place, &mark) in places.iter().zip(&marks) {
            sizes[place] += if mark == 0 { 2 } else { 1 };
        }
        let smallest = |independent: &mut dyn Iterator<Item = usize>| {
            let (size, i) = independent.map(|i| (sizes[places[i]], i)).min()?;
            Some((size, Cell { shell: s, colour: shell.colours[i], mark: marks[i] }))
        };
        // A vector is independent if it has a dot product with the kernel. One combination of the
        // kernel nearly always shows it.
        let probes: Vec<Vec<_>> = (kernel.iter())
            .map(|x| shell.pairing.rows().iter().map(|row| dot(row, x)).collect())
            .collect();
        let weights: Vec<_> = (0..kernel.len()).map(|i| mix(!(i as u32)) as i32).collect();
        let column = |j: usize| Vec::from_iter(probes.iter().map(|probe| low(&probe[j])));
        let probe: Vec<_> = (0..shell.rank).map(|j| wrapping_dot(&column(j), &weights)).collect();
        let values = wrapping_products(&shell.coefficients, &probe);
        smallest(&mut (0..values.len()).filter(|&i| values[i] != 0)).or_else(|| {
            let independent = |v| probes.iter().any(|probe| !weigh(v, probe).is_zero());
            smallest(&mut (0..values.len()).filter(|&i| independent(shell.vector(i))))
        })
    }
}

/// A hash of the colour and the marks of a pair ±v.
fn key(mark: i32, colour: u32) -> u32 {
    mix(mark.unsigned_abs() ^ colour)
}

/// For each of `members`, a hash of its dot products with them all; or zeros if they are many.
fn labels(shell: &Shell, members: &[Vec<i32>]) -> Vec<u32> {
    if members.len().saturating_pow(2) > 32 * shell.colours.len() {
        return vec![0; members.len()];
    }
    let all = members.concat();
    let label = |member: &Vec<i32>| {
        let products = shell.residues.products(&all, &shell.lower(member));
        products.into_iter().fold(0u32, |sum, product| sum.wrapping_add(mix(product as u32)))
    };
    parallel::map(members, all.len() as u64 / 4, label)
}
