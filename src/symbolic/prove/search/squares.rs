//! Looks for a combination of vanishing dot products that is a sum of squares.
//!
//! Each known pair of orthogonal vectors is a quadratic form in the parameters that is zero. A
//! semidefinite combination has in its kernel every assignment at which all the forms vanish, and
//! that is a linear condition on its coefficients. Few combinations meet it, and those are tried.

use std::collections::{BTreeMap, BTreeSet};

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::Effort;
use super::knowledge::{Element, Knowledge};
use crate::linkage::Sign;
use crate::symbolic::prove::kernel::{
    Eliminator, Linear, Part, Port, Quadratic, Square, Step, Terms, Variable, product,
};

/// With a slight effort, and with a full one.
const MOST_PAIRS: [usize; 2] = [40, 1500];
/// Sums of two are tried among this many combinations.
const MOST_MIXED: usize = 10;

/// Each vector of the first list is orthogonal to each of the second.
type Group<'a> = [Vec<&'a Element>; 2];

/// A quadratic form that is zero, and its multiple of each pair.
#[derive(Clone, Default)]
struct Candidate {
    form: Quadratic,
    pairs: Linear,
}

impl Candidate {
    fn plus(mut self, factor: &BigRational, other: &Candidate) -> Candidate {
        for (&(port, p, q), coefficient) in &other.form.0 {
            self.form.add(port, &product(factor, coefficient), &Linear::of(p), &Linear::of(q));
        }
        self.pairs.add(factor, &other.pairs);
        self
    }
}

/// A step that shows some vector to be zero. The work done is added to `work`.
pub(super) fn vanishing(known: &Knowledge, effort: Effort, work: &mut usize) -> Option<Step> {
    let (terms, groups) = (known.opening.terms, groups(known));
    let count: usize = groups.iter().map(|[xs, ys]| xs.len() * ys.len()).sum();
    (1..=MOST_PAIRS[usize::from(effort == Effort::Full)]).contains(&count).then_some(())?;
    let pairs = groups
        .iter()
        .flat_map(|[xs, ys]| xs.iter().flat_map(move |&x| ys.iter().map(move |&y| [x, y])));
    let pairs: Vec<_> = pairs.collect();
    let mut conditions = Eliminator::default();
    let narrowed = narrow(terms, &groups, &pairs, &mut conditions);
    let basis = narrowed.and_then(|()| basis(terms, &pairs, &mut conditions));
    *work += conditions.work();
    let basis = echelon(basis?);
    let signs = [BigRational::one(), -BigRational::one()];
    let singles = || {
        basis.iter().flat_map(|one| signs.iter().map(|sign| Candidate::default().plus(sign, one)))
    };
    let mixed: Vec<_> = singles().take(2 * MOST_MIXED).collect();
    let doubles = mixed
        .iter()
        .enumerate()
        .flat_map(|(i, a)| mixed[..i].iter().map(|b| a.clone().plus(&signs[0], b)));
    singles().chain(doubles).find_map(|Candidate { form, pairs: multiples }| {
        let cited = multiples.terms().map(|(k, factor)| (pairs[k].map(|x| x.fact), factor.clone()));
        Some(Step::Orthogonal(cited.collect(), squares(form)?))
    })
}

fn groups<'a>(known: &'a Knowledge) -> Vec<Group<'a>> {
    let is_vector = |element: &Element| element.view.part == Part::Vector;
    let spaces = known
        .elements
        .iter()
        .filter(|x| is_vector(x) && known.opening.terms.atom(x.view).is_some());
    let leaves: BTreeMap<_, _> = spaces.map(|x| ((x.view.term, x.view.dual), x.view)).collect();
    let of_leaf =
        |view| known.of_leaf(view).iter().map(|&e| &known.elements[e]).filter(|x| !x.is_zero());
    let groups = leaves.into_values().map(|view| {
        // Two vectors of vector parts are paired once.
        let others = of_leaf(view.dualized()).filter(|y| !view.dual || !is_vector(y));
        [of_leaf(view).filter(|x| is_vector(x)).collect::<Vec<_>>(), others.collect()]
    });
    groups.filter(|group| group.iter().all(|side| !side.is_empty())).collect()
}

/// Imposes on the pairs' coefficients that the combination has in its kernel the assignments at
/// which one list of each group is zero.
fn narrow(
    terms: &Terms,
    groups: &[Group],
    pairs: &[[&Element; 2]],
    conditions: &mut Eliminator,
) -> Option<()> {
    let bits = groups.len().min(4);
    for sides in 0..1usize << bits {
        let mut zeros = Eliminator::default();
        for (i, group) in groups.iter().enumerate() {
            let forms = group[sides >> (i % bits) & 1].iter().flat_map(|x| &x.vector);
            forms.into_iter().try_for_each(|form| zeros.impose(form))?;
        }
        let mut entries = BTreeMap::<(Port, Variable, Variable), Linear>::new();
        for (k, [x, y]) in pairs.iter().enumerate() {
            for (i, j, g) in terms.pairing(x.view) {
                for (a, b) in [(&x.vector[i], &y.vector[j]), (&y.vector[j], &x.vector[i])] {
                    for (free, c) in zeros.reduce(a)?.times(&g).terms() {
                        for (p, d) in b.terms() {
                            entries
                                .entry((terms.ports(x.view)[i], free, p))
                                .or_default()
                                .add_term(k, product(c, d));
                        }
                    }
                }
            }
        }
        entries.values().try_for_each(|entry| conditions.impose(entry))?;
    }
    Some(())
}

/// The combinations that meet the conditions. Where a square is in none of them, a semidefinite one
/// has no product with that parameter either, which is one more condition.
fn basis(
    terms: &Terms,
    pairs: &[[&Element; 2]],
    conditions: &mut Eliminator,
) -> Option<Vec<Candidate>> {
    loop {
        let mut basis = BTreeMap::<Variable, Candidate>::new();
        for (k, [x, y]) in pairs.iter().enumerate() {
            for (free, factor) in conditions.reduce(&Linear::of(k))?.terms() {
                let candidate = basis.entry(free).or_default();
                candidate.form.add_pair(terms, x.view, factor, &x.vector, &y.vector);
                candidate.pairs.add_term(k, factor.clone());
            }
        }
        let monomials = basis.values().flat_map(|candidate| candidate.form.0.keys());
        let squared: BTreeSet<_> =
            monomials.filter(|(_, p, q)| p == q).map(|&(port, p, _)| (port, p)).collect();
        let mut lone = BTreeMap::<_, Linear>::new();
        for (&free, candidate) in &basis {
            for (&(port, p, q), coefficient) in &candidate.form.0 {
                if !squared.contains(&(port, p)) || !squared.contains(&(port, q)) {
                    lone.entry((port, p, q)).or_default().add_term(free, coefficient.clone());
                }
            }
        }
        if lone.is_empty() {
            return Some(basis.into_values().collect());
        }
        lone.values().try_for_each(|entry| conditions.impose(entry))?;
    }
}

/// A reduced basis of the same forms, with as few products of two parameters as it can have.
fn echelon(candidates: Vec<Candidate>) -> Vec<Candidate> {
    let mut reduced: Vec<((Port, Variable, Variable), Candidate)> = Vec::new();
    let clear = |row: Candidate, pivot: &_, by: &Candidate| match row.form.0.get(pivot) {
        Some(entry) => {
            let factor = -(entry / &by.form.0[pivot]);
            row.plus(&factor, by)
        }
        None => row,
    };
    for candidate in candidates {
        let row = reduced.iter().fold(candidate, |row, (pivot, by)| clear(row, pivot, by));
        let Some(&pivot) = row.form.0.keys().min_by_key(|(_, p, q)| p == q) else { continue };
        for (_, other) in &mut reduced {
            *other = clear(std::mem::take(other), &pivot, &row);
        }
        reduced.push((pivot, row));
    }
    reduced.into_iter().map(|(_, row)| row).collect()
}

/// Completes the squares of a form; `None` if it is zero or not positive semidefinite.
fn squares(mut form: Quadratic) -> Option<Vec<Square>> {
    let mut squares = Vec::new();
    while let Some(&(port, p, _)) = form.0.keys().next() {
        let weight = form.0.get(&(port, p, p)).filter(|weight| weight.is_positive())?.clone();
        let row = form.0.range((port, p, p + 1)..(port, p + 1, 0));
        let halves = row.map(|(&(.., q), coefficient)| (q, coefficient / (&weight + &weight)));
        let root = halves.chain([(p, BigRational::one())]).filter(|(_, c)| !c.is_zero()).collect();
        form.add(port, &-&weight, &root, &root);
        squares.push(Square { port, weight, root });
    }
    let is_definite = Sign::of_sum(squares.iter().map(|square| square.port.sign)).is_definite();
    Some(squares).filter(|squares| is_definite && !squares.is_empty())
}
