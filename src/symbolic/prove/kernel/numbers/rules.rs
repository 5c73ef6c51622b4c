//! The rules about measures. Each gives an amount that is zero, or at least zero, if some
//! inclusions hold.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use super::amount::{Amount, Gauge, Quantity};
use super::sequence::{Exact, Sequence};
use crate::symbolic::prove::kernel::{Frame, Inclusion, Part, Terms, View};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Rule {
    /// A measure of the middle of a sequence is the sum of those of its ends. For a volume, the
    /// spans must meet at right angles, and so must the vector parts.
    Exact(Sequence),
    /// The amount by which volumes miss that law depends only on the spans and the vector parts.
    Alike(Sequence, Sequence),
    /// A space and its complement have all the dimensions between them, and det2(K^d) = 1 / det2(K).
    Dual(View),
    /// Moving or scaling sets keeps dimensions, and det2(c K) = c^(2 lattice_rank(K)) det2(K).
    Copy(View),
    /// Equal linkages have equal measures.
    Equal(View, View),
    /// The smaller has no more dimensions than the larger, and at a finite index no less volume.
    Inside(Inclusion),
    /// A space inside the second view, which is zero, has no dimensions. Any space has `det2` 1.
    Trivial(View, View),
    /// The measure of a concrete linkage, by exact computation.
    Value(View),
}

/// What a rule says.
pub(crate) struct Relation {
    pub amount: Amount,
    /// Whether the amount is only known not to be negative.
    pub is_inequality: bool,
    /// Of each list, one inclusion must hold.
    pub conditions: Vec<Vec<Inclusion>>,
}

impl Rule {
    /// `None` where the rule does not apply.
    pub fn relation(&self, terms: &Terms, gauge: Gauge) -> Option<Relation> {
        let is_volume = gauge == Gauge::Volume;
        let of = |view| Amount::of(gauge.of(terms, view));
        let subject = |view| gauge.subject(terms, view);
        let (amount, conditions) = match *self {
            Rule::Exact(ref sequence) => {
                let parts = [Part::Span, Part::Vector].into_iter().filter(|_| is_volume);
                (excess(sequence, &of), parts.map(|part| right_angles(sequence, part)).collect())
            }
            Rule::Alike(ref one, ref other) => {
                (excess(one, &of).minus(&excess(other, &of)), each(same_spaces(one, other)?))
            }
            Rule::Dual(view) => {
                let both = of(view).and(&of(subject(view).dualized()));
                let sizes = terms.ports(view).iter().filter(|_| !is_volume);
                (sizes.fold(both, |rest, port| rest.minus(&Amount::size(port.sort))), Vec::new())
            }
            Rule::Copy(view) => {
                let (original, factors) = terms.original(view)?;
                let growth =
                    if is_volume { growth(terms, original, &factors)? } else { Amount::default() };
                (of(view).minus(&of(original)).minus(&growth), Vec::new())
            }
            Rule::Equal(a, b) => (of(a).minus(&of(b)), each(equal(subject(a), subject(b)))),
            Rule::Inside(inclusion) if is_volume => {
                let Inclusion { smaller, larger } = inclusion;
                (of(smaller).minus(&of(larger)), each(inclusion.finite_index()))
            }
            Rule::Inside(Inclusion { smaller, larger }) => {
                (of(larger).minus(&of(smaller)), each([inside(subject(smaller), subject(larger))]))
            }
            Rule::Trivial(view, _) if is_volume => {
                (of(view), each([inside(view.narrowed(Part::Span), view)]))
            }
            Rule::Trivial(view, zero) => {
                terms.is_zero(zero).then_some(())?;
                (of(view), each([inside(subject(view), zero)]))
            }
            Rule::Value(view) => {
                let value = Frame::value(terms, subject(view))?;
                let measure = match is_volume {
                    true => Amount::of(Quantity::One).times_log(&value.det2())?,
                    false => Amount::constant(&BigInt::from(value.dim()).into()),
                };
                (of(view).minus(&measure), Vec::new())
            }
        };
        let has_value =
            |quantity| !matches!(quantity, Quantity::Volume(k) if !terms.is_positive(k));
        let is_aligned = |k: &Inclusion| terms.ports(k.smaller) == terms.ports(k.larger);
        let is_sound = amount.terms().all(|(unit, _)| has_value(unit.quantity))
            && conditions.iter().flatten().all(is_aligned);
        is_sound.then_some(Relation {
            amount,
            is_inequality: matches!(self, Rule::Inside(_)),
            conditions,
        })
    }
}

fn inside(smaller: View, larger: View) -> Inclusion {
    Inclusion { smaller, larger }
}

fn equal(a: View, b: View) -> [Inclusion; 2] {
    [inside(a, b), inside(b, a)]
}

/// Conditions that must all hold.
fn each(inclusions: impl IntoIterator<Item = Inclusion>) -> Vec<Vec<Inclusion>> {
    inclusions.into_iter().map(|inclusion| vec![inclusion]).collect()
}

/// The middle of a sequence, less its ends.
fn excess(sequence: &Sequence, of: &dyn Fn(View) -> Amount) -> Amount {
    let (middle, ends) = sequence.middle_and_ends();
    let middle = middle.iter().fold(Amount::default(), |sum, k| sum.and(&of(k.view)));
    ends.iter().fold(middle, |rest, end| rest.minus(&of(end.view)))
}

/// Inclusions of which any one makes the sequence of that part an orthogonal sum: the space is a
/// direct sum, or the projections on the two spaces commute.
fn right_angles(sequence: &Sequence, part: Part) -> Vec<Inclusion> {
    match sequence.exact() {
        Exact::Minors { image, within, .. } => {
            vec![inside(image.view.narrowed(part), within.view.narrowed(part))]
        }
        Exact::Sum { pair, .. } => {
            let [a, b] = pair.each_ref().map(|k| k.view.narrowed(part));
            vec![inside(a, b), inside(b, a), inside(a, b.dualized()), inside(a.dualized(), b)]
        }
    }
}

/// That two sequences of one kind, on the same sets, have the same spans and vector parts.
fn same_spaces(one: &Sequence, other: &Sequence) -> Option<Vec<Inclusion>> {
    let [(middle, ends), (others, other_ends)] = [one, other].map(Sequence::middle_and_ends);
    let is_parallel =
        middle.len() == others.len() && ends.iter().zip(other_ends).all(|(a, b)| a.sets == b.sets);
    let pairs = middle.iter().zip(others).flat_map(|(a, b)| {
        [Part::Span, Part::Vector].map(|part| equal(a.view.narrowed(part), b.view.narrowed(part)))
    });
    is_parallel.then(|| pairs.flatten().collect())
}

/// The logarithm of the factor by which scaling changes the volume, if all sets are scaled alike.
fn growth(terms: &Terms, original: View, factors: &[BigRational]) -> Option<Amount> {
    let Some(factor) = factors.first().map(Signed::abs) else { return Some(Amount::default()) };
    factors.iter().all(|other| other.abs() == factor).then_some(())?;
    let [span, vector] = [Gauge::Span, Gauge::Vector].map(|gauge| gauge.of(terms, original));
    let once = Amount::of(span).minus(&Amount::of(vector)).times_log(&factor)?;
    Some(once.clone().and(&once))
}
