//! The theta series in integers alone, without meeting each vector.
//!
//! Fix the coefficients from the last to the first. With k left to choose, what can follow depends
//! only on the projection on the span of the first k rows, modulo their lattice. There are at most
//! dₖ such classes, where dₖ is the k-th leading minor, so it is enough to keep a series for each.
//! For a lattice of small determinant the time is then polynomial in the bound.

use std::collections::HashMap;

use num_traits::ToPrimitive;

use crate::matrix::{Basis, Int, IntMatrix, Resolved, parallel, sub_multiple};
use crate::progress::{cell_limit, checkpoint, report};

/// The squared lengths that occur, rising, each with its number of vectors.
pub(super) type Series = Vec<(Int, Int)>;

/// The most numbers that one level may hold.
const ROOM: usize = 1 << 23;

/// The choices of the last coefficients that leave the same class.
struct Class {
    /// The dⱼ₊₁·μⱼ for j < k, each reduced modulo dⱼ₊₁.
    along: Vec<Int>,
    /// dₖ times the least squared distance from the span of the first k rows.
    across: Int,
    /// Entry i counts the choices whose squared distance is i more. No others occur, since vectors
    /// with equal projections differ in squared length by an integer.
    counts: Vec<Int>,
}

/// The series up to `bound` of a positive definite Gram matrix, unless it takes more than
/// about `nanoseconds`, or too much room.
pub(super) fn series(gram: &IntMatrix, bound: &Int, nanoseconds: f64) -> Option<Series> {
    let basis = Basis::of_gram(gram).ok()?;
    let (n, mut time) = (basis.len(), nanoseconds);
    let zero = Class { along: vec![Int::ZERO; n], across: Int::ZERO, counts: vec![Int::ONE] };
    let mut classes = vec![zero];
    for k in (0..n).rev() {
        report("theta series", n - 1 - k, n);
        classes = Level { basis: &basis, k, bound }.descend(&classes, &mut time)?;
    }
    let terms = (0i64..).map(Int::from).zip(classes.pop()?.counts);
    Some(terms.filter(|(_, count)| !count.is_zero()).collect())
}

/// The choice of the coefficient of row k.
struct Level<'a> {
    basis: &'a Basis,
    k: usize,
    bound: &'a Int,
}

/// A class of the level above, and the `across` that one choice gives it.
type Source<'a> = (&'a Class, Int);

impl Level<'_> {
    fn descend(&self, classes: &[Class], time: &mut f64) -> Option<Vec<Class>> {
        let (k, room) = (self.k + 1, ROOM.min(cell_limit()));
        let ranges: Vec<_> =
            classes.iter().map(|class| self.range(class)).collect::<Option<_>>()?;
        let sizes = ranges.iter().map(|(class, first, last)| {
            let choices = (last - first + 1) as f64;
            (choices, choices * class.counts.len() as f64)
        });
        let (choices, additions) = sizes.fold((0.0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1));
        let choice_time = 200 + k * k;
        *time -= choices * choice_time as f64 + additions;
        if *time < 0.0 || choices * 4.0 > room as f64 {
            return None;
        }

        let mut groups: HashMap<Vec<Int>, Vec<Source>> = HashMap::new();
        // In batches, since most of the results merge at once.
        for batch in ranges.chunks(1 << 12) {
            let choose = |&(class, first, last): &(_, i64, i64)| {
                Vec::from_iter((first..=last).map(|x| self.choose(class, &x.into())))
            };
            let class_time = choices as u64 / ranges.len() as u64 * choice_time as u64;
            for (along, source) in parallel::map(batch, class_time, choose).into_iter().flatten() {
                groups.entry(along).or_default().push(source);
            }
            if groups.len() * (k + 8) > room {
                return None;
            }
        }
        let groups = Vec::from_iter(groups);
        let cells = groups.iter().map(|(_, sources)| self.extent(sources).map(|(_, size)| size));
        if cells.sum::<Option<usize>>()? > room {
            return None;
        }
        let class_time = (2.0 * additions) as u64 / groups.len() as u64;
        let merge = |(along, sources): &(Vec<Int>, Vec<Source>)| self.merge(along, sources);
        parallel::map(&groups, class_time, merge).into_iter().collect()
    }

    /// The first and the last coefficient that keep `class` within the bound.
    fn range<'c>(&self, class: &'c Class) -> Option<(&'c Class, i64, i64)> {
        checkpoint();
        let [below, minor] = [self.k, self.k + 1].map(|k| self.basis.minor(k));
        let room = &(&(self.bound * minor) - &class.across) * below;
        let (radius, centre) = (Int::from(room.big().sqrt()), class.along.last()?);
        let steps = |reach: Int| reach.div_floor(minor).big().to_i32().map(i64::from);
        Some((class, -steps(&radius + centre)?, steps(&radius - centre)?))
    }

    fn choose<'c>(&self, class: &'c Class, x: &Int) -> (Vec<Int>, Source<'c>) {
        let (along, across) = (class.along.clone(), class.across.clone());
        let mut point = Resolved { vector: Vec::new(), along, across };
        self.basis.row(self.k).subtract_from(&mut point, &-x);
        self.basis.lower(&mut point, self.k);
        for j in (0..self.k).rev() {
            let quotient = point.along[j].div_floor(self.basis.minor(j + 1));
            self.basis.row(j).subtract_from(&mut point, &quotient);
        }
        (point.along, (class, point.across))
    }

    /// The least `across` of the sources, and the length of their sum.
    fn extent<'s>(&self, sources: &'s [Source]) -> Option<(&'s Int, usize)> {
        let least = sources.iter().map(|(_, across)| across).min()?;
        let end = |(class, across): &Source| Some(self.steps(least, across)? + class.counts.len());
        let end = sources.iter().try_fold(0, |most, source| Some(most.max(end(source)?)))?;
        let room = self.steps(least, &(self.bound * self.basis.minor(self.k))).unwrap_or(end);
        Some((least, end.min(room + 1)))
    }

    /// The whole squared lengths between two values of `across`.
    fn steps(&self, from: &Int, to: &Int) -> Option<usize> {
        match (to - from).div_floor(self.basis.minor(self.k)) {
            Int::Small(steps) => u32::try_from(steps).ok().map(|steps| steps as usize),
            _ => None,
        }
    }

    fn merge(&self, along: &[Int], sources: &[Source]) -> Option<Class> {
        let (least, size) = self.extent(sources)?;
        let mut counts = vec![Int::ZERO; size];
        for (class, across) in sources {
            let shifted = &mut counts[self.steps(least, across)?..];
            sub_multiple(shifted, &(-1i64).into(), &class.counts);
        }
        Some(Class { along: along.to_vec(), across: least.clone(), counts })
    }
}
