//! The seeded search for a counterexample: random instances, and then those of a failed proof.

use super::draw::{Ranks, draw, random_linkage, stream};
use super::free;
use super::instance::Unknowns;
use super::mend::Mender;
use super::shrink::shrink;
use super::symmetry::Symmetry;
use crate::check::{ExprId, ExprKind, Program, Type};
use crate::linkage::Linkage;
use crate::progress::report;
use crate::symbolic::oracle::{Instance, Oracle, Question};
use crate::symbolic::prove::Failure;
use crate::syntax::ast::Relation;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Trials {
    pub seed: u64,
    /// By default it falls as the claim grows, from 500 to 10.
    pub count: Option<usize>,
}

pub(in crate::symbolic) enum SearchResult {
    /// A small instance at which the claim fails.
    Fails(Instance),
    /// The number of random instances at which it held.
    Held(usize),
    /// It had a value at no instance, this one for example.
    Undefined(Instance),
}

/// Past this weight, sets are beyond a limit at every instance, and each takes long to draw.
const HEAVIEST: usize = 1_000_000;

pub(in crate::symbolic) fn search(
    question: Question,
    failures: &[Failure],
    trials: Trials,
    oracle: &mut dyn Oracle,
) -> SearchResult {
    let (focus, others) = Unknowns::split(question);
    let mut background = Instance::default();
    let mut add = |instance: Instance| {
        background.sizes.extend(instance.sizes);
        background.linkages.extend(instance.linkages);
    };
    for group in others {
        let mut sampler = Sampler::new(group, None, trials, oracle);
        let found = (0..sampler.count.max(10)).find_map(|trial| sampler.sample(trial));
        let Some(instance) = found else { return SearchResult::Held(0) };
        add(sampler.shrink(instance));
    }
    match Sampler::new(focus, Some(question.claim), trials, oracle).refute(question.claim, failures)
    {
        SearchResult::Fails(instance) => {
            add(instance);
            SearchResult::Fails(background)
        }
        other => other,
    }
}

/// A counterexample among the first instances of [`search`]: as many as take next to no time.
pub(in crate::symbolic) fn glance(
    question: Question,
    trials: Trials,
    oracle: &mut dyn Oracle,
) -> Option<Instance> {
    let claims = question.premises.iter().chain([&question.claim]);
    let weight: usize = claims.map(|&claim| weight(question.program, claim)).sum();
    let count = trials.count.unwrap_or(usize::MAX).min(2000 / weight).min(30);
    match (count > 0)
        .then(|| search(question, &[], Trials { count: Some(count), ..trials }, oracle))?
    {
        SearchResult::Fails(instance) => Some(instance),
        SearchResult::Held(_) | SearchResult::Undefined(_) => None,
    }
}

/// The premises in groups that share no linkage and no open size.
pub(crate) fn premise_groups(question: Question) -> Vec<Vec<ExprId>> {
    if question.premises.is_empty() {
        return Vec::new();
    }
    let (focus, others) = Unknowns::split(question);
    let groups = [focus].into_iter().chain(others).map(|group| group.premises);
    groups.filter(|premises| !premises.is_empty()).collect()
}

/// Whether an instance is found that meets the `premises`.
pub(crate) fn can_meet(
    program: &Program,
    premises: &[ExprId],
    seed: u64,
    oracle: &mut dyn Oracle,
) -> bool {
    let unknowns = Unknowns::of(program, None, premises.to_vec());
    let mut sampler = Sampler::new(unknowns, None, Trials { seed, count: None }, oracle);
    (0..sampler.count).any(|trial| sampler.sample(trial).is_some())
}

/// Makes instances that meet some premises by construction, as far as it can.
struct Sampler<'a> {
    unknowns: Unknowns<'a>,
    claim: Option<ExprId>,
    oracle: &'a mut dyn Oracle,
    mender: Mender<'a>,
    /// The claims inside the claim that it denies or compares. They are seldom true by chance, so
    /// some trials make one of them true.
    wishes: Vec<ExprId>,
    /// The concrete linkages of the claim and the premises.
    notable: Vec<Linkage>,
    /// The cost of a trial. It sets the effort, which never depends on the clock.
    weight: usize,
    count: usize,
    seed: u64,
}

impl<'a> Sampler<'a> {
    fn new(
        unknowns: Unknowns<'a>,
        claim: Option<ExprId>,
        trials: Trials,
        oracle: &'a mut dyn Oracle,
    ) -> Sampler<'a> {
        let (program, premises) = (unknowns.program, &unknowns.premises);
        let parts = claim.iter().chain(premises).flat_map(|&root| program.walk(root, |_| false));
        let concrete = parts.filter(|&id| !program[id].is_abstract && program[id].ty.is_linkage());
        let notable =
            concrete.take(20).filter_map(|id| Some(oracle.concrete(id)?.linkage())).collect();
        let is_wish = |&id: &ExprId| match program[id].kind {
            _ if program[id].ty != Type::Truth => false,
            ExprKind::Compare(left, ..) if !program[left].ty.is_linkage() => false,
            ExprKind::Compare(_, Relation::Unequal, _) => true,
            ExprKind::Name(_) | ExprKind::Not(_) => false,
            _ => claim.is_some_and(|claim| program.resolve(claim) != id),
        };
        let wishes: Vec<_> =
            claim.iter().flat_map(|&claim| program.walk(claim, |_| true)).filter(is_wish).collect();
        let mender = Mender::new(program, &[premises, &wishes[..]].concat(), oracle);
        let weights = premises.iter().map(|&premise| 2 * weight(program, premise));
        let weight: usize = weights.chain(claim.map(|claim| weight(program, claim))).sum();
        let count = trials.count.unwrap_or((100_000 / weight).clamp(10, 500));
        Sampler {
            unknowns,
            claim,
            oracle,
            mender,
            wishes,
            notable,
            weight,
            count,
            seed: trials.seed,
        }
    }

    fn refute(mut self, claim: ExprId, failures: &[Failure]) -> SearchResult {
        let (mut held, mut undefined) = (0, None);
        for trial in 0..self.count {
            report("searching for a counterexample", trial, self.count);
            let Some(instance) = self.sample(trial) else { continue };
            match self.oracle.holds(claim, &instance) {
                Some(true) => held += 1,
                Some(false) => return SearchResult::Fails(self.shrink(instance)),
                None if held == 0 && self.weight > HEAVIEST => {
                    return SearchResult::Undefined(instance);
                }
                None => undefined = undefined.or(Some(instance)),
            }
        }
        let attempts = free::ROUND * (2000 / self.weight).clamp(1, 8);
        for attempt in 0..attempts {
            report("building a counterexample", attempt, attempts);
            for Failure { problem, models } in failures {
                for model in models {
                    let mut rng = stream(self.seed, attempt, "");
                    let built =
                        free::instance(&self.unknowns, problem.terms(), model, attempt, &mut rng);
                    let Some(mut instance) = built else { continue };
                    self.mender.mend(&self.unknowns.premises, &mut instance, self.oracle, &mut rng);
                    if self.fails(&instance) {
                        return SearchResult::Fails(self.shrink(instance));
                    }
                }
            }
        }
        undefined.filter(|_| held == 0).map_or(SearchResult::Held(held), SearchResult::Undefined)
    }

    /// Whether the instance meets the premises, and not the claim.
    fn fails(&mut self, instance: &Instance) -> bool {
        self.claim.is_none_or(|claim| self.oracle.holds(claim, instance) == Some(false))
            && self.unknowns.admit(instance, self.oracle)
    }

    fn shrink(&mut self, instance: Instance) -> Instance {
        let budget = (200_000 / self.weight).min(4000);
        shrink(self.unknowns.program, instance, budget, &mut |smaller| self.fails(smaller))
    }

    /// `None` if the instance of this trial could not be made to meet the premises.
    fn sample(&mut self, trial: usize) -> Option<Instance> {
        let (program, mut instance) = (self.unknowns.program, Instance::default());
        let largest = match trial {
            _ if self.weight > 2000 => 1 + trial % 4 / 3,
            100.. if trial.is_multiple_of(7) => 5,
            _ => [1, 1, 2, 2, 3][trial.min(50) / 12],
        };
        for set in self.unknowns.open() {
            let size = || draw(&mut stream(self.seed, trial, program.sets[set].name()), 1, largest);
            instance.sizes.entry(program.sets.class(set)).or_insert_with(size);
        }
        let mut claims = self.unknowns.premises.clone();
        claims.extend(
            self.wishes
                .get(trial / 3 % (self.wishes.len() + 1))
                .filter(|_| !trial.is_multiple_of(3)),
        );
        let symmetries: Vec<_> =
            claims.iter().filter_map(|&claim| Symmetry::of(program, claim)).collect();
        for (&name, &shape) in &self.unknowns.linkages {
            // Now and then the linkages are drawn alike, since assumptions can leave no other way.
            let own = if trial % 13 == 12 { "" } else { &program[name].name };
            let (sets, rng) = (
                instance.sets(program, program[name].ty.sets()),
                &mut stream(!self.seed, trial, own),
            );
            let symmetry = symmetries.iter().find(|symmetry| symmetry.name == name);
            let value = symmetry.and_then(|symmetry| symmetry.draw(&sets, shape, rng));
            let value = value.unwrap_or_else(|| {
                random_linkage(&sets, shape, Ranks::of(trial), &self.notable, rng)
            });
            instance.linkages.insert(name, value);
        }
        if self.weight <= HEAVIEST {
            self.mender.mend(
                &claims,
                &mut instance,
                self.oracle,
                &mut stream(self.seed, trial, ""),
            );
        }
        self.unknowns.admit(&instance, self.oracle).then_some(instance)
    }
}

/// Duals, subscripts and the like count for little, since the dual program has others.
fn weight(program: &Program, root: ExprId) -> usize {
    let (mut all, mut lasting) = (0, 0);
    for id in program.walk(root, |_| true) {
        let columns: usize =
            program[id].ty.sets().iter().map(|&set| program.sets[set].size()).sum();
        let own = 1 + columns.pow(2) / 8;
        all += own;
        lasting += own
            * usize::from(matches!(
                program[id].kind,
                ExprKind::Name(_)
                    | ExprKind::Minor(..)
                    | ExprKind::Combine(..)
                    | ExprKind::Compose(..)
            ));
    }
    (3 * lasting / 2).max(all / 3).max(1)
}
