//! Vectors of squared length zero. Under an indefinite form they are where claims fail, and a
//! random row is hardly ever one.

use fastrand::Rng;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::halves::{Halves, Row, add_multiple, dot};
use crate::linkage::{Form, IndexSet};

/// The planes that are tried for an isotropic vector.
const PLANES: usize = 60;

/// Half of the time, makes the first row isotropic; and half of those times, the others orthogonal to it.
pub(super) fn plant(
    halves: &mut Halves,
    sets: &[IndexSet],
    draw: impl Fn(&mut Rng) -> Row,
    rng: &mut Rng,
) {
    let Some(form) = Form::of(sets).filter(|_| rng.bool()) else { return };
    let gram = form.matrix().to_rationals();
    let lower = |x: &Row| Row::from_iter(gram.iter().map(|row| dot(row, x)));
    let Some(vector) = (0..PLANES).find_map(|_| in_plane([draw(rng), draw(rng)], &lower)) else {
        return;
    };
    let (lowered, is_radical) = (lower(&vector), rng.bool());
    let mut rows = halves.space.iter_mut().chain(&mut halves.lattice);
    let Some((first, j)) = rows.next().zip(lowered.iter().position(|x| !x.is_zero())) else {
        return;
    };
    *first = vector;
    for row in rows.filter(|_| is_radical) {
        let excess = dot(row, &lowered) / &lowered[j];
        row[j] -= excess;
    }
}

/// An isotropic u + t·v, if that quadratic equation has a rational root.
fn in_plane([mut u, v]: [Row; 2], lower: &impl Fn(&Row) -> Row) -> Option<Row> {
    let (a, b, c) = (dot(&v, &lower(&v)), dot(&u, &lower(&v)), dot(&u, &lower(&u)));
    let square = Some(&b * &b - &a * c).filter(|square| !square.is_negative())?;
    let root = BigRational::new(square.numer().sqrt(), square.denom().sqrt());
    if a.is_zero() {
        u = v;
    } else if &root * &root == square {
        add_multiple(&mut u, &((root - b) / a), &v);
    } else {
        return None;
    }
    u.iter().any(|x| !x.is_zero()).then_some(u)
}
