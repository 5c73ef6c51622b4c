//! The rewrites that shorten an abstract linkage for printing.

use num_rational::BigRational;
use num_traits::{One, Signed};

use crate::check::{Combination, ExprId, ExprKind, Program, SetId};
use crate::syntax::ast::Constant;

/// An equal linkage, in terms of the expression's own parts.
pub(super) enum Simpler {
    Same(ExprId),
    Span(ExprId),
    Multiple(BigRational, ExprId),
    Form(ExprKind),
}

pub(super) fn step(program: &Program, id: ExprId) -> Option<Simpler> {
    program[id].ty.is_linkage().then_some(())?;
    let kind = |id: &ExprId| &program[*id].kind;
    match kind(&id) {
        ExprKind::Minor(operand, _) if program[*operand].ty == program[id].ty => {
            Some(Simpler::Same(*operand))
        }
        ExprKind::Minor(operand, minor) => {
            let inner = |id: &ExprId| match kind(id) {
                ExprKind::Minor(inner, same) if same == minor => Some(*inner),
                _ => None,
            };
            Some(Simpler::Form(ExprKind::Minor(
                std::iter::successors(inner(operand), inner).last()?,
                *minor,
            )))
        }
        ExprKind::Perp(operand) => match kind(operand) {
            ExprKind::Perp(inner) => Some(Simpler::Span(*inner)),
            _ => None,
        },
        ExprKind::Multiple(..) => {
            let (mut product, mut core) = (BigRational::one(), id);
            while let ExprKind::Multiple(factor, operand) = kind(&core)
                && let Some(factor) = program.number(*factor)
            {
                (product, core) = (product * factor.abs(), *operand);
            }
            (core != id).then(|| {
                if product.is_one() {
                    Simpler::Same(core)
                } else {
                    Simpler::Multiple(product, core)
                }
            })
        }
        ExprKind::Combine(
            combination @ (Combination::Sum | Combination::Intersection),
            operands,
        ) => {
            let neutral =
                if *combination == Combination::Sum { Constant::Zero } else { Constant::Full };
            let matters = |id: &ExprId| !matches!(kind(id), ExprKind::Constant(constant) if *constant == neutral);
            let kept: Vec<_> = operands.iter().copied().filter(matters).collect();
            let sets = SetId::sorted(kept.iter().flat_map(|&id| program[id].ty.sets()).copied());
            match kept[..] {
                _ if kept.is_empty() || sets != program[id].ty.sets() => None,
                [only] => Some(Simpler::Same(only)),
                _ => Some(Simpler::Form(ExprKind::Combine(*combination, kept))),
            }
        }
        _ => None,
    }
}
