//! Random linkages that are self-dual, relative to a permutation of their sets.
//!
//! K^d = σ(K) says that K is its own dual under the bilinear form β(x, y) = ⟨σx, y⟩. The maps that
//! keep β therefore take one solution to others. Reflections are such maps where β is symmetric,
//! and transvections where it is alternating.

use fastrand::Rng;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::draw::{TALLEST, draw, random_row};
use super::halves::{Halves, Row, add_multiple, dot, unit, whole};
use crate::check::{BindingId, Calculus, ExprId, ExprKind, Peeled, Program};
use crate::linkage::{IndexSet, Linkage, width};
use crate::syntax::ast::{Relation, Shape};

/// A claim K^d = σ(K) or K^⊥ = σ(K) about an abstract name.
pub(super) struct Symmetry {
    pub name: BindingId,
    /// For each set of K, by its position, the position of the set that σ brings there and its scale.
    sources: Vec<(usize, BigRational)>,
    /// It is written with K^⊥, which only a space can equal.
    is_space: bool,
}

impl Symmetry {
    pub fn of(program: &Program, claim: ExprId) -> Option<Symmetry> {
        let sides = match &program[program.resolve(claim)].kind {
            ExprKind::Call { function, arguments, .. } if function.is(Calculus::IsSelfDual) => {
                [(arguments[0], true), (arguments[0], false)]
            }
            ExprKind::Compare(left, Relation::Equal | Relation::Unequal, right) => {
                [(*left, false), (*right, false)]
            }
            _ => return None,
        };
        let mut sides = sides.map(|(id, dual)| Peeled::of_space(program, id, dual));
        sides.sort_by_key(|side| side.dual);
        let [plain, dual] = sides;
        let (name, other) = (program.name_at(plain.core)?, program.name_at(dual.core)?);
        (name == other && dual.dual && !plain.dual).then_some(())?;
        let position = |set| program[name].ty.sets().binary_search(set).ok();
        let mut sources = vec![(0, BigRational::one()); plain.sets.len()];
        for ((from, scale), (to, divisor)) in plain.sets.values().zip(dual.sets.values()) {
            sources[position(to)?] = (position(from)?, scale / divisor);
        }
        let is_perp = |id: ExprId| matches!(program[id].kind, ExprKind::Perp(_));
        Some(Symmetry { name, sources, is_space: program.walk(claim, |_| true).any(is_perp) })
    }

    /// A likely solution. Where there is none of this simple kind, it fails the claim.
    pub fn draw(&self, sets: &[IndexSet], shape: Option<Shape>, rng: &mut Rng) -> Option<Linkage> {
        let n = Some(width(sets)).filter(|&n| n <= 4 * TALLEST)?;
        // For each column, the column that σ brings there, and β's entry for the two.
        let (mut links, mut form) = (Vec::new(), Vec::<Row>::new());
        for (set, (source, scale)) in sets.iter().zip(&self.sources) {
            let (start, gram) = (width(&sets[..*source]), set.gram());
            for j in 0..set.size() {
                let own = gram
                    .as_ref()
                    .map_or_else(|| unit(set.size(), j, whole(1)), |gram| gram[j].clone());
                let mut row = vec![BigRational::zero(); n];
                add_multiple(&mut row[start..], scale, &own);
                // An isotropic column goes with one that it is not orthogonal to.
                let partner = [j].into_iter().chain(0..own.len()).find(|&k| !own[k].is_zero())?;
                links.push((start + partner, row[start + partner].clone()));
                form.push(row);
            }
        }
        let mut rows =
            simplest(&links, if self.is_space { Some(Shape::Space) } else { shape }, rng);
        for _ in 0..draw(rng, 0, 3) {
            let v = random_row(n, rng.bool(), rng);
            let mut lowered = vec![BigRational::zero(); n];
            v.iter().zip(&form).for_each(|(entry, row)| add_multiple(&mut lowered, entry, row));
            let square = dot(&v, &lowered);
            let is_alternating = links.iter().all(|(source, entry)| links[*source].1 == -entry);
            let factor = match square.is_zero() {
                false => -whole(2) / square,
                true => whole(is_alternating.into()),
            };
            rows = rows.map(|mut x| {
                let multiple = &factor * dot(&x, &lowered);
                add_multiple(&mut x, &multiple, &v);
                x
            });
        }
        Some(rows.on(sets))
    }
}

/// A solution that is a direct sum of parts on one or two columns.
fn simplest(links: &[(usize, BigRational)], shape: Option<Shape>, rng: &mut Rng) -> Halves {
    let (n, mut rows) = (links.len(), Halves::default());
    let mut divisible = || shape.map_or_else(|| rng.bool(), |shape| shape == Shape::Space);
    let mut fixed = [Vec::new(), Vec::new()];
    for (column, (source, entry)) in links.iter().enumerate() {
        if *source == column {
            fixed[usize::from(entry.is_negative())].push(unit(n, column, inverse_root(entry)));
        } else if column < *source {
            let is_space = divisible();
            rows.push(unit(n, column, whole(1)), is_space);
            rows.lattice.extend((!is_space).then(|| unit(n, *source, entry.recip())));
        }
    }
    let [mut positive, mut negative] = fixed;
    while !positive.is_empty() && !negative.is_empty() && divisible() {
        let pair = positive.pop().into_iter().flatten().zip(negative.pop().into_iter().flatten());
        rows.space.push(pair.map(|(a, b)| a + b).collect());
    }
    rows.lattice.extend(positive.into_iter().chain(negative));
    rows
}

/// 1 / √|x|, if that is rational.
fn inverse_root(x: &BigRational) -> BigRational {
    BigRational::new(x.denom().sqrt(), x.numer().abs().sqrt())
}
