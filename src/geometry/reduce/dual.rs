//! Size reduction of the reversed dual basis, worked out from the primal basis alone.
//!
//! A dual vector y is given by its integer dot products uⱼ with the rows. Its μ against the dual's
//! Gram–Schmidt vectors are xⱼ = ⟨y, b*ⱼ⟩ = uⱼ − Σₖ μⱼₖ xₖ, summed over k < j. The dual vector of
//! row i has uᵢ = 1 and no earlier uⱼ, and each later one can be chosen to make |xⱼ| ≤ ½. The
//! dual's own entries, which are n times as long, are never touched.

use crate::geometry::gram_schmidt::enclosure::{Enclosure, Undecided};
use crate::geometry::gram_schmidt::interval::{self, Bound, Interval};
use crate::matrix::{Basis, Int, IntMatrix, dot, nearest, parallel};
use crate::progress::report;

/// The u of each reduced dual vector, from the last row's to the first's, unless a tie is near.
pub(super) fn enclosed(enclosure: &Enclosure) -> Result<IntMatrix, Undecided> {
    let (n, precision) = (enclosure.len(), enclosure.precision());
    let exactly = |value| Interval::new(value, Bound::power(0));
    let (zero, half) = (exactly(Int::ZERO), Int::ONE.shifted(precision - 1));
    let products = |&i: &usize| {
        let (mut u, mut x) = (unit(i), vec![exactly(Int::ONE.shifted(precision))]);
        for j in i + 1..n {
            let rest = zero.minus_dot(&enclosure.mu(j)[i..], &x, precision);
            let whole = -&interval::nearest(&rest.middle, precision);
            let reduced = Interval::new(&rest.middle + &whole.shifted(precision), rest.radius);
            if reduced.abs().upper() >= half {
                return Err(Undecided);
            }
            u.push(whole);
            x.push(reduced);
        }
        Ok(u)
    };
    let row_time = 20 * (n * n) as u64;
    let rows = parallel::map(&Vec::from_iter((0..n).rev()), row_time, products);
    Ok(IntMatrix::new(n, rows.into_iter().collect::<Result<_, _>>()?))
}

/// The same in integers, for independent rows.
pub(super) fn exact(rows: &[Vec<Int>]) -> IntMatrix {
    let (n, basis) = (rows.len(), Basis::of_prefix(rows));
    // dⱼ (bⱼ − b*ⱼ) in terms of the earlier rows, whose dot products with y are known.
    let projections: Vec<_> = (0..n).map(|j| basis.coefficients(&basis.row(j).along)).collect();
    let products = |i: usize| {
        report("dual basis", n - i, n);
        let mut u = unit(i);
        for (j, projection) in projections.iter().enumerate().skip(i + 1) {
            u.push(nearest(&dot(&u, projection), basis.minor(j)));
        }
        u
    };
    IntMatrix::new(n, (0..n).rev().map(products).collect())
}

/// `zeros` zeros and then a one.
fn unit(zeros: usize) -> Vec<Int> {
    [vec![Int::ZERO; zeros], vec![Int::ONE]].concat()
}
