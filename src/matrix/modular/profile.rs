//! The rank, the pivot columns and the reduced echelon form: guessed modulo a prime, then proved.

use super::SquareSystem;
use super::lu::Lu;
use super::prime::{Prime, primes};
use super::system::squared_length_bits;
use crate::matrix::dense::integer::spread;
use crate::matrix::{Int, IntMatrix, Matrix};

/// How a nonzero matrix is built on one of its largest invertible submatrices.
pub(crate) struct Profile {
    /// The submatrix, on the pivot columns. Short rows are preferred.
    pub system: SquareSystem,
    /// The rows outside the submatrix.
    pub other_rows: Vec<usize>,
    /// The pivot columns of every echelon form, in order.
    pub pivots: Vec<usize>,
    /// The other columns, in order.
    pub free: Vec<usize>,
    /// The reduced echelon form on the free columns: each row's free part is its pivot part
    /// times this.
    pub dependence: Matrix,
}

impl Profile {
    pub fn new(matrix: &IntMatrix) -> Profile {
        let mut order = Vec::from_iter(0..matrix.height());
        order.sort_by_cached_key(|&i| squared_length_bits(matrix.rows()[i].iter()));
        let mut attempts = primes().filter_map(|prime| Profile::guess(matrix, &order, prime));
        let proved = attempts.find(|profile| profile.is_echelon() && profile.spans(matrix));
        proved.expect("only the prime factors of one nonzero minor can mislead")
    }

    fn guess(matrix: &IntMatrix, order: &[usize], prime: Prime) -> Option<Profile> {
        let width = matrix.width();
        let lu = Lu::of_rows(prime, width, order.iter().map(|&i| &matrix.rows()[i][..]));
        if lu.rank() == 0 {
            return None;
        }
        let rows: Vec<_> = lu.rows.iter().map(|&i| order[i]).collect();
        let others = (0..order.len()).filter(|i| lu.rows.binary_search(i).is_err());
        let other_rows = others.map(|i| order[i]).collect();
        let mut pivots = lu.pivots.clone();
        pivots.sort_unstable();
        let free: Vec<_> = (0..width).filter(|j| pivots.binary_search(j).is_err()).collect();

        let square = matrix.submatrix(&rows, &pivots);
        let lu = if free.is_empty() { lu } else { Lu::new(prime, &square) };
        let system = SquareSystem::with_factors(square, lu);
        let dependence = system.solve(&matrix.submatrix(&rows, &free));
        Some(Profile { system, other_rows, pivots, free, dependence })
    }

    /// Whether each free column depends on earlier pivot columns only.
    fn is_echelon(&self) -> bool {
        self.dependence.numerators().rows().iter().zip(&self.pivots).all(|(row, pivot)| {
            row[..self.free.partition_point(|j| j < pivot)].iter().all(Int::is_zero)
        })
    }

    /// Whether the other rows depend on the submatrix's.
    fn spans(&self, matrix: &IntMatrix) -> bool {
        if self.free.is_empty() {
            return true;
        }
        let part = |columns| matrix.submatrix(&self.other_rows, columns);
        let expected = part(&self.free).times(self.dependence.denominator());
        part(&self.pivots).mul(self.dependence.numerators()) == expected
    }

    /// The row with these entries on the last pivot columns and on the free columns, and zeros on
    /// the other pivot columns. Its first `skip` entries are left out.
    pub fn interleave(&self, on_pivots: Vec<Int>, on_free: Vec<Int>, skip: usize) -> Vec<Int> {
        let last_pivots = &self.pivots[self.pivots.len() - on_pivots.len()..];
        let placed = last_pivots.iter().zip(on_pivots).chain(self.free.iter().zip(on_free));
        let kept = placed.filter(|(j, _)| **j >= skip).map(|(j, entry)| (j - skip, entry));
        spread(self.pivots.len() + self.free.len() - skip, kept)
    }
}
