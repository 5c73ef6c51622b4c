//! Guesses by volume at the sizes of searches. They only choose among methods.

use std::f64::consts::PI;

use num_traits::ToPrimitive;

use super::lattice::Lattice;
use crate::matrix::Int;

/// An enumeration of fewer nodes than this is over before another method would pay.
pub(super) const FEW_NODES: f64 = 4e6;

/// The shape of one basis.
pub(super) struct Profile {
    /// The logarithms of the leading minors, from the empty one.
    minors: Vec<f64>,
}

impl Profile {
    pub fn of(lattice: &Lattice) -> Profile {
        let rows = lattice.orthogonalized();
        let minors = rows.iter().enumerate().map(|(k, row)| logarithm(&row[k]));
        Profile { minors: [0.0].into_iter().chain(minors).collect() }
    }

    /// About how many vectors are within `bound`.
    pub fn vectors(&self, bound: &Int) -> f64 {
        self.points(0, logarithm(bound))
    }

    /// About how many nodes an enumeration up to `bound` visits.
    pub fn nodes(&self, bound: &Int) -> f64 {
        (0..self.minors.len()).map(|level| self.points(level, logarithm(bound))).sum()
    }

    /// The points in the ball once the first `level` rows are projected away. Long last rows add
    /// none, so each number of rows is tried.
    fn points(&self, level: usize, bound: f64) -> f64 {
        // The volumes of the unit balls of this dimension and the next.
        let (mut balls, mut most) = ([0.0, 2f64.ln()], 0f64);
        for (dimension, minor) in self.minors[level..].iter().enumerate() {
            let dimension = dimension as f64;
            most = most.max(balls[0] + (dimension * bound - minor + self.minors[level]) / 2.0);
            balls = [balls[1], balls[0] + (2.0 * PI / (dimension + 2.0)).ln()];
        }
        most.exp()
    }
}

fn logarithm(number: &Int) -> f64 {
    let excess = number.bits().saturating_sub(64);
    (&*number.big() >> excess).to_f64().unwrap_or(1.0).max(0.5).ln() + excess as f64 * 2f64.ln()
}
