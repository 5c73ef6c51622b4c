//! An expression with its outer duals and subscripts gathered into one of each.

use std::collections::{BTreeMap, HashMap};

use num_rational::BigRational;
use num_traits::{One, Zero};

use super::{BindingId, Definition, ExprId, ExprKind, Program, SetId};

/// Stands for `core`, or its dual, with its sets then scaled and renamed.
pub(crate) struct Peeled {
    pub core: ExprId,
    pub dual: bool,
    /// For each set of the whole, the core's set that it comes from, and its scale.
    pub sets: BTreeMap<SetId, (SetId, BigRational)>,
}

impl Peeled {
    /// Peels `id`, or its dual, entering the names that `enter` accepts. A scale of zero stays in
    /// the core, since no dual can pass it.
    pub fn of(
        program: &Program,
        id: ExprId,
        dual: bool,
        enter: impl Fn(BindingId) -> bool,
    ) -> Peeled {
        Peeled::through(program, id, dual, false, enter)
    }

    /// [`Peeled::of`] for a core that is a space, whose complement is its dual.
    pub fn of_space(program: &Program, id: ExprId, dual: bool) -> Peeled {
        Peeled::through(program, id, dual, true, |_| true)
    }

    fn through(
        program: &Program,
        id: ExprId,
        dual: bool,
        is_space: bool,
        enter: impl Fn(BindingId) -> bool,
    ) -> Peeled {
        let sets = program[id].ty.sets().iter().map(|&set| (set, (set, BigRational::one())));
        let mut peeled = Peeled { core: id, dual, sets: sets.collect() };
        loop {
            peeled.core = match &program[peeled.core].kind {
                ExprKind::Perp(_) if !is_space => return peeled,
                ExprKind::Dual(inner) | ExprKind::Perp(inner) => {
                    peeled.dual ^= true;
                    *inner
                }
                ExprKind::Subscripts(inner, changes)
                    if !changes.iter().any(|c| c.factor.is_zero()) =>
                {
                    let by_target: HashMap<_, _> =
                        changes.iter().map(|change| (change.to, change)).collect();
                    for (origin, scale) in peeled.sets.values_mut() {
                        if let Some(change) = by_target.get(origin) {
                            *origin = change.from;
                            *scale *= if peeled.dual {
                                change.factor.recip()
                            } else {
                                change.factor.clone()
                            };
                        }
                    }
                    *inner
                }
                ExprKind::Name(name) => match program[*name].definition {
                    Definition::Let(value) if enter(*name) => value,
                    _ => return peeled,
                },
                _ => return peeled,
            };
        }
    }
}
