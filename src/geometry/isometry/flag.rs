//! What a lattice looks like from a growing list of vectors.

use crate::matrix::{Int, sub_multiple};

/// A basis of a lattice that is adapted to some linear functions: function k vanishes on the rows
/// after row k. Their values form a Hermite normal form, which depends on the lattice alone.
#[derive(Clone)]
pub(super) struct Flag {
    rows: Vec<Vec<Int>>,
    functions: usize,
}

impl Flag {
    /// A row may be anything that is linear in a basis vector.
    pub fn new(rows: Vec<Vec<Int>>) -> Flag {
        Flag { rows, functions: 0 }
    }

    /// A basis of the vectors on which all the functions vanish.
    pub fn kernel(&self) -> &[Vec<Int>] {
        &self.rows[self.functions..]
    }

    /// Adds a function, and returns its part of the normal form. `None`, with nothing added, if it
    /// depends on the others.
    pub fn push(&mut self, function: impl Fn(&[Int]) -> Int) -> Option<Vec<Int>> {
        if self.kernel().iter().all(|row| function(row).is_zero()) {
            return None;
        }
        let k = self.functions;
        let mut values: Vec<_> = self.rows.iter().map(|row| function(row)).collect();
        // Euclid's algorithm on all the values at once, which keeps the rows short.
        loop {
            let nonzero = (k..values.len()).filter(|&i| !values[i].is_zero());
            let least = nonzero.min_by(|&i, &j| values[i].cmp_abs(&values[j]))?;
            self.rows.swap(k, least);
            values.swap(k, least);
            if values[k].is_negative() {
                values[k] = -&values[k];
                self.rows[k].iter_mut().for_each(|entry| *entry = -&*entry);
            }
            let (pivot, source) = (values[k].clone(), std::mem::take(&mut self.rows[k]));
            for (i, value) in values.iter_mut().enumerate().filter(|(i, _)| *i != k) {
                let quotient = (&(&*value + value) + &pivot).div_floor(&(&pivot + &pivot));
                value.sub_mul(&quotient, &pivot);
                sub_multiple(&mut self.rows[i], &quotient, &source);
            }
            self.rows[k] = source;
            if values[k + 1..].iter().all(Int::is_zero) {
                self.functions += 1;
                values.truncate(k + 1);
                return Some(values);
            }
        }
    }
}
