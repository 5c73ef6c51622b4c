//! Breaks a claim into inclusions, and proves each.

use std::collections::{BTreeSet, HashSet};

use super::builder::Builder;
use super::certificate::Certificate;
use super::wiring::{Atom, Law, Part, Side, View};
use super::{concrete, inclusion};
use crate::check::{Assumption, BindingId, ExprId, ExprKind, Program, SetId};
use crate::symbolic::dual::is_derived;
use crate::symbolic::oracle::Oracle;
use crate::syntax::ast::{Constant, Minor, Relation};

pub(crate) struct Proof {
    pub(super) atoms: Vec<Atom>,
    pub(super) laws: BTreeSet<Law>,
    pub(super) inclusions: Vec<Inclusion>,
}

pub(super) struct Inclusion {
    pub smaller: Side,
    pub larger: Side,
    pub argument: Argument,
}

pub(super) enum Argument {
    Substitution(Certificate),
    Evaluation,
}

pub(in crate::symbolic) fn prove(
    program: &Program,
    claim: ExprId,
    assumptions: &[Assumption],
    oracle: &mut dyn Oracle,
) -> Option<Proof> {
    let claim = core(program, claim)?;
    let mut goals = goals(program, claim)?;
    // A claim is proved only if all of it has a value for all linkages.
    for id in program.walk(claim, |_| true).skip(1).filter(|&id| program[id].is_abstract) {
        match &program[id].kind {
            ExprKind::Call { function, arguments, .. } if function.name == "solve" => {
                let [tail, head] = [0, 1].map(|i| program[arguments[i]].ty.sets());
                goals.extend(directed(arguments[0], arguments[1], &SetId::shared(tail, head)));
            }
            ExprKind::Call { function, .. }
                if !["span", "vector_part", "lattice_part"].contains(&function.name) =>
            {
                return None;
            }
            _ => {}
        }
    }
    attempt(program, &goals, assumptions, oracle, HashSet::new()).or_else(|| {
        // Opening every name can take exponential room, and those on both sides need not be.
        let [left, right] = program[claim].kind.operands()[..] else { return None };
        let [left, right] = [left, right]
            .map(|side| program.names_in(side, |_| true).into_iter().collect::<HashSet<_>>());
        let both: HashSet<_> =
            left.intersection(&right).copied().filter(|&name| is_derived(program, name)).collect();
        (!both.is_empty()).then(|| attempt(program, &goals, assumptions, oracle, both))?
    })
}

/// The claim without names and double negations. A negative claim is never proved.
pub(super) fn core(program: &Program, claim: ExprId) -> Option<ExprId> {
    let (mut claim, mut negated) = (program.resolve(claim), false);
    while let ExprKind::Not(inner) = program[claim].kind {
        (claim, negated) = (program.resolve(inner), !negated);
    }
    let is_unequal = matches!(program[claim].kind, ExprKind::Compare(_, Relation::Unequal, _));
    (negated == is_unequal).then_some(claim)
}

fn directed(tail: ExprId, head: ExprId, on: &[SetId]) -> Vec<(Side, Side)> {
    let minor = |id, minor| Side::Minor(id, minor, on.to_vec());
    vec![
        (minor(head, Minor::Restrict), minor(tail, Minor::Restrict)),
        (minor(tail, Minor::Contract), minor(head, Minor::Contract)),
    ]
}

/// Pairs of a smaller and a larger side that together say what the claim says.
fn goals(program: &Program, claim: ExprId) -> Option<Vec<(Side, Side)>> {
    let plain = |id: &ExprId| Side::Expr(*id, View::PLAIN);
    let equal = |a: Side, b: Side| vec![(a.clone(), b.clone()), (b, a)];
    Some(match &program[claim].kind {
        ExprKind::Compare(left, relation, right) if program[*left].ty.is_linkage() => {
            match relation {
                Relation::AtMost => vec![(plain(left), plain(right))],
                Relation::AtLeast => vec![(plain(right), plain(left))],
                _ => equal(plain(left), plain(right)),
            }
        }
        ExprKind::Directed(tail, head, on) => directed(*tail, *head, on),
        ExprKind::Call { function, arguments, .. } => {
            let (id, sets) = (arguments[0], program[arguments[0]].ty.sets().to_vec());
            let part = |part| Side::Expr(id, View { dual: false, part });
            match function.name {
                "is_space" => vec![(part(Part::Span), plain(&id))],
                "is_lattice" => vec![(part(Part::Vector), Side::Constant(Constant::Zero, sets))],
                "is_full" => vec![(Side::Constant(Constant::Full, sets), part(Part::Span))],
                "is_self_dual" => {
                    equal(plain(&id), Side::Expr(id, View { dual: true, part: Part::Whole }))
                }
                _ => return None,
            }
        }
        _ => return None,
    })
}

fn attempt(
    program: &Program,
    goals: &[(Side, Side)],
    assumptions: &[Assumption],
    oracle: &mut dyn Oracle,
    closed: HashSet<BindingId>,
) -> Option<Proof> {
    let mut builder = Builder::new(program, oracle, closed);
    let mut inclusions = Vec::new();
    for (smaller, larger) in goals.iter().cloned() {
        let (inner, outer) = (builder.wiring(&smaller)?, builder.wiring(&larger)?);
        let argument = match inclusion::prove(&mut builder, &inner, &outer, assumptions) {
            Some(certificate) => Argument::Substitution(certificate),
            None => concrete::includes(&builder, &inner, &outer).map(|()| Argument::Evaluation)?,
        };
        inclusions.push(Inclusion { smaller, larger, argument });
    }
    Some(Proof { atoms: builder.atoms, laws: builder.laws, inclusions })
}
