//! Reads a comparison of two numbers as amounts: as they are, or else by their logarithms.

use num_rational::BigRational;
use num_traits::{One, Zero};

use super::amount::{Amount, Gauge, Quantity};
use crate::check::{ExprId, ExprKind, Measure};
use crate::symbolic::prove::kernel::Reader;
use crate::syntax::ast::{Operation, Relation};

/// The deepest nesting of arithmetic that is read, and the most operations. Names can hide many.
const DEEPEST: usize = 100;
const MOST_OPERATIONS: usize = 10_000;

/// An amount that has to be shown to be at least zero, or if it `is_strict`, above zero.
#[derive(Clone, Debug)]
pub(crate) struct Bound {
    pub amount: Amount,
    pub is_strict: bool,
}

/// A claim about numbers. If the `indices` are finite, it has a value, and is true just when its
/// bounds hold.
pub(crate) struct Comparison {
    pub claim: ExprId,
    pub bounds: Vec<Bound>,
    /// The linkages that are measured.
    pub measured: Vec<(ExprId, Gauge)>,
    /// Each call of `index`, with its arguments.
    pub indices: Vec<[ExprId; 3]>,
}

impl Comparison {
    /// The claim has no name or `not` around it, and `≠` is read as `==`.
    pub(in crate::symbolic::prove::kernel) fn read(
        reader: &mut Reader,
        claim: ExprId,
        is_denied: bool,
    ) -> Option<Comparison> {
        let ExprKind::Compare(left, relation, right) = reader.program[claim].kind else {
            return None;
        };
        [false, true].into_iter().find_map(|is_product| {
            let (bounds, measured, indices) = Default::default();
            let comparison = Comparison { claim, bounds, measured, indices };
            let mut sides = Sides { reader, comparison, operations_left: MOST_OPERATIONS };
            let excess = sides.read(left, is_product, 0)?.minus(&sides.read(right, is_product, 0)?);
            let above = |is_strict| Bound { amount: excess.clone(), is_strict };
            let below = |is_strict| Bound { amount: Amount::default().minus(&excess), is_strict };
            let bounds = match (relation, is_denied) {
                (Relation::Equal | Relation::Unequal, false) => vec![above(false), below(false)],
                (Relation::Equal | Relation::Unequal, true) => return None,
                (Relation::AtLeast, false) | (Relation::Less, true) => vec![above(false)],
                (Relation::AtMost, false) | (Relation::Greater, true) => vec![below(false)],
                (Relation::Greater, false) | (Relation::AtMost, true) => vec![above(true)],
                (Relation::Less, false) | (Relation::AtLeast, true) => vec![below(true)],
            };
            Some(Comparison { bounds, ..sides.comparison })
        })
    }
}

struct Sides<'r, 'a> {
    reader: &'r mut Reader<'a>,
    comparison: Comparison,
    operations_left: usize,
}

impl Sides<'_, '_> {
    /// A number, or the logarithm of one that is positive at every instance.
    fn read(&mut self, id: ExprId, by_logarithm: bool, depth: usize) -> Option<Amount> {
        (depth <= DEEPEST).then_some(())?;
        self.operations_left = self.operations_left.checked_sub(1)?;
        let (program, depth) = (self.reader.program, depth + 1);
        let id = program.resolve(id);
        if let Some(value) = self.reader.number(id) {
            return match by_logarithm {
                true => Amount::of(Quantity::One).times_log(&value),
                false => Some(Amount::constant(&value)),
            };
        }
        match (&program[id].kind, by_logarithm) {
            (ExprKind::Call { function, arguments, .. }, _) => {
                self.measure(id, function.measure?, arguments, by_logarithm)
            }
            (ExprKind::Total(terms), false) => {
                terms.iter().try_fold(Amount::default(), |sum, &(term, is_subtracted)| {
                    let term = self.read(term, false, depth)?;
                    Some(if is_subtracted { sum.minus(&term) } else { sum.and(&term) })
                })
            }
            (&ExprKind::Multiple(a, b), false) => {
                let (factor, other) = match self.reader.number(a) {
                    Some(factor) => (factor, b),
                    None => (self.reader.number(b)?, a),
                };
                Some(self.read(other, false, depth)?.times(&factor))
            }
            (&ExprKind::Arithmetic(a, Operation::Divide, b), false) => {
                let divisor = self.reader.number(b).filter(|divisor| !divisor.is_zero())?;
                Some(self.read(a, false, depth)?.times(&divisor.recip()))
            }
            (&ExprKind::Multiple(a, b), true) => {
                Some(self.read(a, true, depth)?.and(&self.read(b, true, depth)?))
            }
            (&ExprKind::Arithmetic(a, Operation::Divide, b), true) => {
                Some(self.read(a, true, depth)?.minus(&self.read(b, true, depth)?))
            }
            (&ExprKind::Arithmetic(base, Operation::Power, exponent), true) => {
                self.power(base, exponent, depth)
            }
            _ => None,
        }
    }

    /// The logarithm of a power, which has a value only where its exponent is whole.
    fn power(&mut self, base: ExprId, exponent: ExprId, depth: usize) -> Option<Amount> {
        if let Some(exponent) = self.reader.number(exponent) {
            exponent.is_integer().then_some(())?;
            return Some(self.read(base, true, depth)?.times(&exponent));
        }
        let exponent = self.read(exponent, false, depth)?;
        exponent.terms().all(|(_, coefficient)| coefficient.is_integer()).then_some(())?;
        exponent.times_log(&self.reader.number(base)?)
    }

    fn measure(
        &mut self,
        call: ExprId,
        measure: Measure,
        arguments: &[ExprId],
        by_logarithm: bool,
    ) -> Option<Amount> {
        match (measure, arguments, by_logarithm) {
            (Measure::Dim, &[k], false) => self.gauged(k, Gauge::Span),
            (Measure::LatticeRank, &[k], false) => {
                Some(self.gauged(k, Gauge::Span)?.minus(&self.gauged(k, Gauge::Vector)?))
            }
            (Measure::Det2, &[k], true) => self.gauged(k, Gauge::Volume),
            // index(K, M)² = det2(M) / det2(K).
            (Measure::Index, &[k, m], true) => {
                self.comparison.indices.push([call, k, m]);
                let square = self.gauged(m, Gauge::Volume)?.minus(&self.gauged(k, Gauge::Volume)?);
                Some(square.times(&(BigRational::one() / BigRational::from_integer(2.into()))))
            }
            _ => None,
        }
    }

    fn gauged(&mut self, id: ExprId, gauge: Gauge) -> Option<Amount> {
        self.reader.program[id].ty.is_linkage().then_some(())?;
        let (view, terms) = (self.reader.read(id)?, &self.reader.terms);
        (gauge != Gauge::Volume || terms.is_positive(view)).then_some(())?;
        self.comparison.measured.push((id, gauge));
        Some(Amount::of(gauge.of(terms, view)))
    }
}
