//! Whether one term lies in another, from whichever side is sparse.

use super::laws::{ABSORPTION, ANTISYMMETRY, EVIDENCE, MEMBERSHIP, OPERANDS, RELAXATION, REVERSAL};
use super::{Operator, Route, Term};
use crate::input::{Span, count};
use crate::linkage::{Linkage, Rows};
use crate::matrix::Generators;

pub(crate) enum Inclusion {
    Holds,
    /// With a vector that shows it, unless that would take generators that may be past the limit.
    Fails(Option<Rows>),
}

impl Inclusion {
    pub fn holds(&self) -> bool {
        matches!(self, Inclusion::Holds)
    }
}

impl Term {
    /// Whether K ⊇ `sub`, which is on the same sets.
    pub fn includes(&self, sub: &Term, span: Span, route: &mut Route) -> Inclusion {
        if self.evidently_includes(sub, span) {
            route.note(span, &EVIDENCE, || "nothing is computed".into());
            return Inclusion::Holds;
        } else if let Some(terms) = sub.terms() {
            route.note(span, &OPERANDS, || count(terms.len(), "term"));
            return all(terms.iter().map(|term| self.includes(term, span, route)));
        } else if let Some(factors) = self.factors(span) {
            route.note(span, &OPERANDS, || count(factors.len(), "operand"));
            return all(factors.iter().map(|factor| factor.includes(sub, span, route)));
        } else if let Some(generators) = sub.system(route).explicit() {
            return self.includes_generators(generators, span, route);
        }
        match self.decide(sub, span, route) {
            Some(true) => Inclusion::Holds,
            Some(false) if !sub.is_affordable() => Inclusion::Fails(None),
            _ => self.includes_generators(sub.value(route).generators(), span, route),
        }
    }

    /// Whether the outermost operator of either term shows that K ⊇ `sub`.
    fn evidently_includes(&self, sub: &Term, span: Span) -> bool {
        self.is(sub)
            || self.operand_of(&Operator::Span).is_some_and(|k| k.is(sub))
            || self.terms().is_some_and(|terms| terms.iter().any(|k| k.is(sub)))
            || sub.factors(span).is_some_and(|factors| factors.iter().any(|k| k.is(self)))
    }

    pub fn is_self_dual(&self, span: Span, route: &mut Route) -> bool {
        let dual = self.under(Operator::Dual, span);
        dual.includes(self, span, route).holds() && self.includes(&dual, span, route).holds()
    }

    fn includes_generators(
        &self,
        vectors: &Generators,
        span: Span,
        route: &mut Route,
    ) -> Inclusion {
        let witness = if let Some(known) = self.known() {
            known.subgroup().lacks(vectors)
        } else {
            let system = self.system(route);
            route.note(span, &MEMBERSHIP, || count(vectors.height(), "generator"));
            system.lacks(vectors)
        };
        match witness {
            Some(vector) => Inclusion::Fails(Some(Rows::from_sparse(self.sets().to_vec(), vector))),
            None => Inclusion::Holds,
        }
    }

    /// The answer, if it can be had without generators of `sub`, whose system has equations.
    pub(super) fn decide(&self, sub: &Term, span: Span, route: &mut Route) -> Option<bool> {
        let (outer, inner) = (self.system(route), sub.system(route));
        if inner.is(&outer) || outer.lacks(&inner.relaxed()).is_none() {
            route.note(span, &RELAXATION, || "it holds without the equations".into());
            return Some(true);
        }
        if let Some(checks) = outer.dual().reduced().explicit() {
            route.note(span, &REVERSAL, || count(checks.height(), "generator") + " of the dual");
            return Some(inner.dual().reduced().lacks(checks).is_none());
        }
        if outer.equations() == 0 && sub.includes(self, span, route).holds() {
            route.note(span, &ANTISYMMETRY, || "the other inclusion holds".into());
            return sub.is_same_as_part(self, span, route);
        }
        let sum = |a: &Term| {
            Term::pending(Operator::Sum, vec![a.clone(), sub.clone()], sub.sets().to_vec(), span)
        };
        if inner.whole().lattice.is_zero() {
            route.note(span, &ABSORPTION, || "by dimensions".into());
            let lines = self.under(Operator::VectorPart, span);
            return Some(sum(&lines).system(route).dim() == lines.system(route).dim());
        }
        let volume = outer.may_be_full().then(|| outer.covolume())??;
        route.note(span, &ABSORPTION, || "by covolumes".into());
        Some(sum(self).system(route).covolume() == Some(volume))
    }

    /// Terms on the same sets whose sum this is.
    pub(super) fn terms(&self) -> Option<&[Term]> {
        let Term::Pending(pending) = self else { return None };
        let is_alike = pending.operands.iter().all(|operand| operand.sets() == self.sets());
        (matches!(pending.operator, Operator::Sum) && is_alike).then_some(&pending.operands[..])
    }

    /// Terms on the same sets whose intersection this is.
    pub(super) fn factors(&self, span: Span) -> Option<Vec<Term>> {
        let Term::Pending(pending) = self else { return None };
        match pending.operator {
            Operator::Intersection if pending.operands.iter().all(|k| k.sets() == self.sets()) => {
                Some(pending.operands.clone())
            }
            Operator::Saturate => {
                let integers = Linkage::integers(self.sets()).ok()?;
                Some(vec![pending.operands[0].under(Operator::Span, span), integers.into()])
            }
            Operator::LatticePart => {
                let lines = pending.operands[0].under(Operator::VectorPart, span);
                Some(vec![pending.operands[0].clone(), lines.under(Operator::Complement, span)])
            }
            _ => None,
        }
    }
}

fn all(mut parts: impl Iterator<Item = Inclusion>) -> Inclusion {
    parts.find(|part| !part.holds()).unwrap_or(Inclusion::Holds)
}
