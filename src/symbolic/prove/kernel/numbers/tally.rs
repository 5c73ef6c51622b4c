//! Checks that some rules, whose conditions have been proved, add up to a claim about numbers.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use super::amount::{Amount, Gauge, Quantity};
use super::comparison::Bound;
use super::rules::{Relation, Rule};
use crate::symbolic::prove::kernel::{Inclusion, Line, Obligation, Problem, Replay, Terms};

/// An inclusion that follows from the premises, and its argument.
pub(crate) struct Lemma {
    pub obligation: Obligation,
    pub lines: Vec<Line>,
}

/// One use of a rule. With a `base`, a relation among dimensions is multiplied by its logarithm.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Citation {
    pub rule: Rule,
    pub gauge: Gauge,
    pub base: Option<BigInt>,
}

impl Citation {
    pub fn relation(&self, terms: &Terms) -> Option<Relation> {
        let relation = self.rule.relation(terms, self.gauge)?;
        let Some(base) = &self.base else { return Some(relation) };
        Some(Relation { amount: relation.amount.in_base(base)?, ..relation })
    }
}

/// The proof of a claim about numbers: for each of its bounds, citations with their weights.
#[derive(Default)]
pub(crate) struct Count {
    pub lemmas: Vec<Lemma>,
    pub tallies: Vec<Vec<(Citation, BigRational)>>,
}

impl Count {
    pub(in crate::symbolic::prove::kernel) fn meets(&self, problem: &Problem) -> bool {
        let bounds = problem.comparison().map_or(&[][..], |comparison| &comparison.bounds);
        let is_proved = |Lemma { obligation, lines }: &Lemma| {
            obligation.supposed.is_empty() && Replay::meets(problem, obligation, lines)
        };
        let adds_up = |(bound, tally): (&Bound, &Vec<_>)| {
            self.remainder(problem.terms(), bound, tally).is_some_and(|rest| {
                let is_positive = rest.terms().any(|(unit, _)| unit.quantity == Quantity::One);
                rest.terms().all(|(unit, factor)| factor.is_positive() && !unit.can_be_negative())
                    && (is_positive || !bound.is_strict)
            })
        };
        bounds.len() == self.tallies.len()
            && self.lemmas.iter().all(is_proved)
            && bounds.iter().zip(&self.tallies).all(adds_up)
    }

    pub fn has_lemma(&self, terms: &Terms, wanted: Inclusion) -> bool {
        self.lemmas.iter().any(|lemma| implies(terms, lemma.obligation.goal.inclusion, wanted))
    }

    /// Whether one of the `choices` is evident, or has a lemma.
    pub fn shows_one_of(&self, terms: &Terms, choices: &[Inclusion]) -> bool {
        choices.iter().any(|&wanted| wanted.is_evident(terms) || self.has_lemma(terms, wanted))
    }

    /// The bound's amount, less what the citations show not to be negative.
    pub fn remainder(
        &self,
        terms: &Terms,
        bound: &Bound,
        tally: &[(Citation, BigRational)],
    ) -> Option<Amount> {
        tally.iter().try_fold(bound.amount.clone(), |rest, (citation, weight)| {
            let Relation { amount, is_inequality, conditions } = citation.relation(terms)?;
            let applies = conditions.iter().all(|choices| self.shows_one_of(terms, choices));
            (applies && !(is_inequality && weight.is_negative()))
                .then(|| rest.plus(&-weight, &amount))
        })
    }
}

/// Whether `wanted` is `known`, or its dual.
fn implies(terms: &Terms, known: Inclusion, wanted: Inclusion) -> bool {
    [known, known.dualized()].iter().any(|known| known.normal(terms) == wanted.normal(terms))
}
