//! Changes an instance until it meets some claims.
//!
//! Where K ⊆ M fails, the leaves of M get vectors that put the missing ones in M. Or the same is
//! done for M^d ⊆ K^d, which takes vectors from the leaves of K.

use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use fastrand::Rng;
use foldhash::{HashMap, HashSet};
use num_rational::BigRational;

use super::draw::{draw, random_row};
use super::halves::{Halves, Row, add_multiple};
use super::instance::Needs;
use crate::check::{BindingId, ExprId, Program};
use crate::linkage::Linkage;
use crate::symbolic::oracle::{Instance, Oracle};
use crate::symbolic::prove::kernel::{
    Base, Condition, Eliminator, Grain, Linear, Part, Reader, Side, Terms, View, conditions,
};
use crate::symbolic::prove::{Opening, Wiring};
use crate::syntax::ast::{Constant, Minor};

/// How often one condition is mended in one instance.
const MOST_MENDS: usize = 8;

pub(super) struct Mender<'a> {
    program: &'a Program,
    terms: Terms,
    conditions: HashMap<ExprId, Rc<(Needs, Vec<Condition>)>>,
    recipes: HashMap<View, Option<Recipe>>,
}

/// Vectors for the abstract leaves of a view, which put a given vector in it.
struct Recipe {
    /// Each port is a form in the given vector's ports, and in others that are free.
    leaves: Vec<(BindingId, View, Vec<Linear>)>,
    /// Whether it works for every vector.
    is_total: bool,
}

impl Recipe {
    fn of(terms: &Terms, view: View) -> Option<Recipe> {
        let wiring = Wiring::of(Opening { terms, closed: &HashSet::default() }, view)?;

        let mut equations = Eliminator::default();
        for leaf in wiring.leaves().filter(|leaf| terms.name(leaf.view).is_none()) {
            leaf.ports.clone().try_for_each(|port| equations.impose(&Linear::of(port)))?;
        }
        wiring.conditions.iter().try_for_each(|condition| equations.impose(condition))?;
        let mut leaves = Vec::new();
        for (name, leaf) in wiring.leaves().filter_map(|leaf| Some((terms.name(leaf.view)?, leaf)))
        {
            let ports = leaf.ports.clone().map(|port| equations.reduce(&Linear::of(port)));
            leaves.push((name, leaf.view, ports.collect::<Option<_>>()?));
        }
        Some(Recipe { leaves, is_total: !(0..wiring.width).any(|port| equations.is_solved(port)) })
    }
}

impl<'a> Mender<'a> {
    pub fn new(program: &'a Program, claims: &[ExprId], oracle: &mut dyn Oracle) -> Mender<'a> {
        let mut reader = Reader::new(program, oracle, Grain::Sets);
        let read = |&claim: &ExprId| {
            Some((
                claim,
                Rc::new((
                    Needs::of(program, claim),
                    conditions(&mut reader, program.resolve(claim))?,
                )),
            ))
        };
        let conditions = claims.iter().filter_map(read).collect();
        Mender { program, terms: reader.terms, conditions, recipes: HashMap::default() }
    }

    /// Mending one claim can break another, so this may end with some of them false.
    pub fn mend(
        &mut self,
        claims: &[ExprId],
        instance: &mut Instance,
        oracle: &mut dyn Oracle,
        rng: &mut Rng,
    ) {
        let claims: Vec<_> =
            claims.iter().filter_map(|claim| self.conditions.get(claim)).cloned().collect();
        let all =
            claims.iter().flat_map(|claim| claim.1.iter().map(|condition| (&claim.0, condition)));
        let all: Vec<_> = all.collect();
        let mut users = HashMap::<BindingId, Vec<usize>>::default();
        for (number, (needs, _)) in all.iter().enumerate() {
            needs.linkages.iter().for_each(|&name| users.entry(name).or_default().push(number));
        }
        // Only growing, or only shrinking, cannot undo itself unless duals are involved.
        let habit = draw(rng, 0, 2);
        let (mut pending, mut mends) =
            ((0..all.len()).collect::<VecDeque<_>>(), vec![0; all.len()]);
        let mut is_pending = vec![true; all.len()];
        while let Some(number) = pending.pop_front().filter(|&number| mends[number] < MOST_MENDS) {
            is_pending[number] = false;
            let ((needs, condition), dual) =
                (all[number], if habit == 2 { rng.bool() } else { habit == 1 });
            // Where lattices keep growing, as for K ⊆ 2 * K, spaces end it.
            let part = if mends[number] < MOST_MENDS / 2 { Part::Whole } else { Part::Vector };
            for (name, value) in self
                .step(condition, dual, part, &needs.part(instance), oracle, rng)
                .unwrap_or_default()
            {
                instance.linkages.insert(name, value);
                pending.extend(
                    users[&name]
                        .iter()
                        .filter(|&&user| !std::mem::replace(&mut is_pending[user], true)),
                );
            }
            mends[number] += usize::from(is_pending[number]);
        }
    }

    /// The linkages to change. `None` if the condition holds, or nothing can be done for it.
    fn step(
        &mut self,
        condition: &Condition,
        prefers_dual: bool,
        lattice_part: Part,
        instance: &Instance,
        oracle: &mut dyn Oracle,
        rng: &mut Rng,
    ) -> Option<BTreeMap<BindingId, Linkage>> {
        let [smaller, larger] =
            condition.sides.each_ref().map(|side| value(self.program, side, instance, oracle));
        let (smaller, larger) = (smaller?, larger?);
        (!larger.contains(&smaller).ok()?).then_some(())?;
        let target =
            |dual| if dual { condition.inclusion.dualized() } else { condition.inclusion }.larger;
        let mut is_total = |dual| self.recipe(target(dual)).is_some_and(|recipe| recipe.is_total);
        let dual = prefers_dual ^ (!is_total(prefers_dual) && is_total(!prefers_dual));
        let (smaller, mut larger) =
            if dual { (larger.dual(), smaller.dual()) } else { (smaller, larger) };
        let Halves { space, lattice } = Halves::of(&smaller);
        let mut gains = BTreeMap::<(BindingId, bool), Halves>::new();
        let rows = space
            .into_iter()
            .map(|row| (row, true))
            .chain(lattice.into_iter().map(|row| (row, false)));
        for (row, is_divisible) in rows {
            let mut line = Halves::default();
            line.push(row.clone(), is_divisible);
            let line = line.on(larger.sets());
            if larger.contains(&line).ok()? {
                continue;
            }
            larger = larger.sum(&line);
            let mut entries = row.into_iter();
            let ports = larger.sets().iter().map(|set| entries.by_ref().take(set.size()).collect());
            let mut ports: HashMap<usize, Row> = ports.enumerate().collect();
            let view =
                target(dual).narrowed(if is_divisible { Part::Vector } else { lattice_part });
            let sparse = rng.bool();
            for (name, leaf, forms) in &self.recipe(view)?.leaves {
                let mut row = Row::new();
                for (set, form) in instance.linkages[name].sets().iter().zip(forms) {
                    let mut sum = vec![BigRational::default(); set.size()];
                    for (port, factor) in form.terms() {
                        let port = ports
                            .entry(port)
                            .or_insert_with(|| random_row(set.size(), sparse, rng));
                        add_multiple(&mut sum, factor, port);
                    }
                    row.extend(sum);
                }
                gains.entry((*name, leaf.dual)).or_default().push(row, leaf.part == Part::Vector);
            }
        }
        let mut changed = BTreeMap::new();
        for ((name, dual), rows) in gains {
            let old = changed.get(&name).unwrap_or(&instance.linkages[&name]);
            let gain = rows.on(old.sets());
            let new = if dual { old.intersection(&gain.dual()) } else { old.sum(&gain) };
            changed.insert(name, Halves::of(&new).on(new.sets()));
        }
        Some(changed)
    }

    fn recipe(&mut self, view: View) -> Option<&Recipe> {
        self.recipes.entry(view).or_insert_with(|| Recipe::of(&self.terms, view)).as_ref()
    }
}

fn value(
    program: &Program,
    side: &Side,
    instance: &Instance,
    oracle: &mut dyn Oracle,
) -> Option<Linkage> {
    let base = match &side.base {
        Base::Expr(id) => oracle.linkage_at(*id, instance)?,
        Base::Minor(id, minor, kept) => {
            let take =
                if *minor == Minor::Restrict { Linkage::restrict } else { Linkage::contract };
            take(&oracle.linkage_at(*id, instance)?, &instance.sets(program, kept)).ok()?
        }
        Base::Term(_) => return None,
        Base::Constant(constant, sets) => {
            let make = if *constant == Constant::Zero { Linkage::zero } else { Linkage::full };
            make(&instance.sets(program, sets)).ok()?
        }
    };
    let base = if side.dual { base.dual() } else { base };
    Some(match side.part {
        Part::Vector => base.vector_part(),
        Part::Whole => base,
        Part::Span => base.span(),
    })
}
