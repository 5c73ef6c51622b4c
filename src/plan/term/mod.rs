//! Whole expressions, whose values are kept as sparse systems for as long as that pays.
//!
//! An operator is applied at once if its generators cannot be much larger than its operands. Else
//! it is pending: later operators add to its system, and a question is put to that system.

mod images;
mod inclusion;
mod laws;
mod measures;
mod operator;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};

pub(crate) use self::inclusion::Inclusion;
use self::laws::{ELIMINATION, INTEGRALITY, JOIN, PARTS, SATURATION, SUBSTITUTION, TRANSPOSE};
pub(crate) use self::laws::{Route, RouteStep};
pub(crate) use self::operator::Operator;
use crate::input::{Span, count};
use crate::linkage::{IndexSet, Linkage, width};
use crate::matrix::{System, cached, suits_system};
use crate::progress::{cell_limit, within_limit};

/// No deeper term is pending, since each level takes stack.
const DEEPEST: usize = 32;

/// A linkage, or how to get it. Clones share all that is found out.
#[derive(Clone)]
pub(crate) enum Term {
    /// With whether its generators are those that evaluation in written order gives.
    Known(Linkage, bool),
    Pending(Arc<Pending>),
}

pub(crate) struct Pending {
    operator: Operator,
    operands: Vec<Term>,
    /// Sorted.
    sets: Vec<IndexSet>,
    span: Span,
    /// About the number of entries of its system.
    size: usize,
    depth: usize,
    system: OnceLock<System>,
    value: OnceLock<Linkage>,
}

impl From<Linkage> for Term {
    fn from(value: Linkage) -> Term {
        Term::Known(value, true)
    }
}

impl Term {
    /// The value on `sets` of an operator, of which nothing is computed yet.
    pub fn pending(
        operator: Operator,
        operands: Vec<Term>,
        sets: Vec<IndexSet>,
        span: Span,
    ) -> Term {
        debug_assert!(sets.is_sorted());
        Term::Pending(Arc::new(Pending {
            size: operands.iter().map(Term::size).sum::<usize>() + width(&sets),
            depth: 1 + operands.iter().map(Term::depth).max().unwrap_or(0),
            operator,
            operands,
            sets,
            span,
            system: OnceLock::new(),
            value: OnceLock::new(),
        }))
    }

    /// Computes the generators now, unless the system is worth keeping in their place.
    pub fn settle(self, route: &mut Route) -> Term {
        let Term::Pending(pending) = &self else { return self };
        let is_cheap = !pending.operator.eliminates() && pending.has_known_operands();
        if self.may_wait() && !is_cheap && suits_system(width(&pending.sets), pending.size) {
            return self;
        }
        let is_literal = pending.operands.iter().all(Term::is_literal) && !pending.prefers_system();
        Term::Known(self.value(route), is_literal)
    }

    /// Whether it is shallow and small enough to stay pending.
    pub fn may_wait(&self) -> bool {
        self.depth() <= DEEPEST && self.size() <= cell_limit() / 2
    }

    pub fn sets(&self) -> &[IndexSet] {
        match self {
            Term::Known(value, _) => value.sets(),
            Term::Pending(pending) => &pending.sets,
        }
    }

    pub fn known(&self) -> Option<&Linkage> {
        if let Term::Known(value, _) = self { Some(value) } else { None }
    }

    pub fn is_literal(&self) -> bool {
        matches!(self, Term::Known(_, true))
    }

    fn size(&self) -> usize {
        match self {
            Term::Known(value, _) => value.generators().nonzeros() + value.generators().height(),
            Term::Pending(pending) => pending.size,
        }
    }

    fn depth(&self) -> usize {
        if let Term::Pending(pending) = self { pending.depth } else { 0 }
    }

    /// Whether even dense generators would be within the limit.
    pub fn is_affordable(&self) -> bool {
        width(self.sets()).saturating_pow(2) <= cell_limit()
    }

    /// An operator that keeps the sets, applied to this term alone.
    fn under(&self, operator: Operator, span: Span) -> Term {
        Term::pending(operator, vec![self.clone()], self.sets().to_vec(), span)
    }

    /// The operand, if this is that operator applied to one.
    fn operand_of(&self, operator: &Operator) -> Option<&Term> {
        let Term::Pending(pending) = self else { return None };
        (pending.operator == *operator).then(|| &pending.operands[0])
    }

    /// Whether the two are the same expression in the same generators.
    fn is(&self, other: &Term) -> bool {
        self.sets() == other.sets()
            && match (self, other) {
                (Term::Known(a, _), Term::Known(b, _)) => a.generators() == b.generators(),
                (Term::Pending(a), Term::Pending(b)) => Arc::ptr_eq(a, b) || a.is(b),
                _ => false,
            }
    }

    pub fn system(&self, route: &mut Route) -> System {
        match self {
            Term::Known(value, _) => System::new(value.generators().clone(), 0),
            Term::Pending(pending) => match pending.value.get().map(Linkage::generators) {
                Some(found) if found.nonzeros() <= pending.size => System::new(found.clone(), 0),
                _ => cached(&pending.system, || pending.simplified(route)).clone(),
            },
        }
    }

    /// The generators, which are computed once.
    pub fn value(&self, route: &mut Route) -> Linkage {
        match self {
            Term::Known(value, _) => value.clone(),
            Term::Pending(pending) => cached(&pending.value, || pending.compute(route)).clone(),
        }
    }

    /// Records how [`Term::value`] would go about it, without its eliminations.
    pub fn rehearse(&self, route: &mut Route) {
        if let Term::Pending(pending) = self
            && pending.choose_system(route).is_none()
        {
            pending.operands.iter().for_each(|operand| operand.rehearse(route));
            pending.note_direct(route);
        }
    }
}

impl Pending {
    fn is(&self, other: &Pending) -> bool {
        (self.size, self.operands.len()) == (other.size, other.operands.len())
            && self.operator == other.operator
            && self.operands.iter().zip(&other.operands).all(|(a, b)| a.is(b))
    }

    fn has_known_operands(&self) -> bool {
        self.operands.iter().all(|operand| operand.known().is_some())
    }

    /// Whether one elimination is likely to beat those of the operators one by one. Dense operands
    /// are better composed in pairs, where directions and the growth of entries are planned for.
    fn prefers_system(&self) -> bool {
        use Operator::{Compose, Contract, Image, Intersection, Saturate};
        let weight = |operand: &Term| match operand.known() {
            Some(value) if value.generators().is_dense() => -(operand.size() as f64),
            Some(_) => operand.size() as f64,
            None => (width(operand.sets()) as f64).powi(2),
        };
        let restricts =
            matches!(self.operator, Image(_)) && width(&self.sets) < width(self.operands[0].sets());
        (restricts || matches!(self.operator, Compose(_) | Intersection | Contract | Saturate))
            && (self.operands.len() > 2 || !self.has_known_operands())
            && (self.operands.iter().map(weight).sum::<f64>() > 0.0 || self.is_network())
    }

    /// Whether it is a large mesh of spaces with few ports. Its cuts are wide and its entries long,
    /// and lifting avoids both.
    fn is_network(&self) -> bool {
        let is_space = |k: &Term| k.known().is_some_and(|k| k.generators().lattice.is_zero());
        let ends: usize = self.operands.iter().map(|operand| operand.sets().len()).sum();
        let nodes = self.operands.len();
        nodes >= 400.max(32 * width(&self.sets))
            && 2 * ends >= 5 * nodes
            && self.operands.iter().all(is_space)
    }

    /// The system, if the value is to come from it.
    fn choose_system(&self, route: &mut Route) -> Option<System> {
        let is_preferred = self.prefers_system();
        if self.has_known_operands() && !is_preferred {
            return None;
        }
        let system = within_limit(|| cached(&self.system, || self.simplified(route))).ok()?;
        if system.equations() > 0 && is_preferred {
            route.note(self.span, &ELIMINATION, || shape(system));
        }
        (is_preferred || system.equations() == 0).then(|| system.clone())
    }

    fn compute(&self, route: &mut Route) -> Linkage {
        // Fill depends on the order, so what is past the limit this way may not be the other way.
        if let Some(system) = self.choose_system(route)
            && let Ok(generators) = within_limit(|| system.solve())
        {
            return Linkage::new(self.sets.clone(), generators);
        }
        let operands = self.operands.iter().map(|operand| operand.value(route)).collect();
        self.note_direct(route);
        self.operator.apply(operands, &self.sets)
    }

    fn note_direct(&self, route: &mut Route) {
        match self.operator {
            Operator::Compose(_) => route.note_direct(self.span, "by the plan of its diagram"),
            _ if self.operator.eliminates() => route.note_direct(self.span, "as written"),
            _ => {}
        }
    }

    fn simplified(&self, route: &mut Route) -> System {
        let operands: Vec<_> = self.operands.iter().map(|k| (k.system(route), k.sets())).collect();
        let joined = self.operator.system(&operands, &self.sets);
        let law = match self.operator {
            Operator::Dual | Operator::Complement => &TRANSPOSE,
            Operator::Span | Operator::VectorPart => &PARTS,
            Operator::Saturate | Operator::LatticePart => &SATURATION,
            _ => &JOIN,
        };
        route.note(self.span, law, || shape(&joined));
        if !self.operator.eliminates() {
            return joined;
        }
        let mut system = joined.simplified();
        if system.equations() < joined.equations() {
            route.note(self.span, &SUBSTITUTION, || shape(&system));
        }
        if let Some(integral) = system.unimodular() {
            system = integral.simplified();
            route.note(self.span, &INTEGRALITY, || shape(&system));
        }
        system
    }
}

fn shape(system: &System) -> String {
    let whole = system.whole();
    let unknowns = match (whole.space.height(), whole.lattice.height()) {
        (rational, 0) => count(rational, "rational unknown"),
        (0, integral) => count(integral, "integral unknown"),
        (rational, integral) => format!("{rational} rational and {integral} integral unknowns"),
    };
    let entries = count(whole.nonzeros(), "entry");
    format!("{unknowns}, {}, {entries}", count(system.equations(), "equation"))
}
