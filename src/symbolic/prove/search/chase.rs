//! Follows a general vector of the smaller side until it is in the larger.
//!
//! An assumption K ⊆ M is a rule: a vector that the known ones make in K, and not yet in M, gets
//! vectors of M's leaves. So are its dual, and what it says of vector parts and of spans.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::knowledge::{Knowledge, Model};
use super::squares::vanishing;
use super::wiring::{Opening, Wiring};
use crate::symbolic::prove::kernel::{
    Inclusion, Line, Linear, Obligation, Part, Problem, Replay, Step, TermId, Terms, View,
};

/// How long to go on. It is counted in arithmetic, never by the clock, so that every run agrees.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// For one of many guesses.
    Slight,
    Full,
}

const MOST_PROJECTIONS: usize = 16;

struct Rule {
    given: usize,
    dual: bool,
    part: Part,
    smaller: Rc<Wiring>,
    larger: Rc<Wiring>,
    /// The outputs and conditions of [`Wiring::solved`], for the smaller side.
    solved: (Vec<Linear>, Vec<Linear>),
}

/// One direction of an obligation: as it is stated, or its dual.
struct Chase<'a> {
    known: Knowledge<'a>,
    larger: Rc<Wiring>,
    /// For each rule, the revisions and the number of its leaves' elements when it was last tried.
    tried: HashMap<usize, (usize, usize)>,
    /// For each rule, the vectors that it has been offered.
    offered: HashSet<(usize, Vec<Linear>)>,
}

pub(crate) struct Search<'a> {
    problem: &'a Problem,
    opening: Opening<'a>,
    pub effort: Effort,
    wirings: HashMap<View, Option<Rc<Wiring>>>,
    /// Where the failed attempts stopped.
    pub models: Vec<Model>,
}

impl<'a> Search<'a> {
    pub fn new(problem: &'a Problem, closed: &'a HashSet<TermId>, effort: Effort) -> Search<'a> {
        let opening = Opening { terms: problem.terms(), closed };
        Search { problem, opening, effort, wirings: HashMap::default(), models: Vec::new() }
    }

    fn wiring(&mut self, view: View) -> Option<Rc<Wiring>> {
        self.wirings
            .entry(view)
            .or_insert_with(|| Wiring::of(self.opening, view).map(Rc::new))
            .clone()
    }

    /// The goal and its dual get the same treatment, so a claim and its dual fare alike.
    pub fn meet(&mut self, obligation: &Obligation) -> Option<Vec<Line>> {
        let goal = obligation.goal.inclusion;
        let mut chases = Vec::new();
        for goal in [goal, goal.dualized()] {
            let Some(mut chase) = self.start(obligation, goal) else { continue };
            if chase.arrives(true) || chase.arrives(false) {
                return Some(chase.known.lines);
            }
            chases.push(chase);
        }
        let rules = self.rules(obligation);
        let mut models = Vec::new();
        for projects in [false, true] {
            for chase in &mut chases {
                let goes_on = !projects
                    || (self.effort == Effort::Full && chase.project(&rules) == Some(true));
                if goes_on
                    && ((projects && chase.arrives(false))
                        || chase.run(&rules, self.effort).is_some())
                {
                    return Some(std::mem::take(&mut chase.known.lines));
                }
                models.extend((!projects).then(|| chase.model()));
            }
        }
        self.models.extend(models);
        None
    }

    fn start(&mut self, obligation: &Obligation, goal: Inclusion) -> Option<Chase<'a>> {
        let larger = self.wiring(goal.larger)?;
        let known =
            Knowledge::of(self.opening, Replay::new(self.problem, obligation), goal.smaller)?;
        Some(Chase { known, larger, tried: HashMap::default(), offered: HashSet::default() })
    }

    /// The rules of the assumptions that are tied to the goal through their atoms.
    fn rules(&mut self, obligation: &Obligation) -> Vec<Rule> {
        let (terms, given) = (self.opening.terms, self.problem.given(obligation));
        let own: Vec<_> = given.iter().map(|condition| atoms(terms, condition.inclusion)).collect();
        let mut reached = atoms(terms, obligation.goal.inclusion);
        let (mut rules, mut seen) = (Vec::new(), HashSet::default());
        let mut waiting: Vec<_> = (0..given.len()).collect();
        while let Some(place) =
            waiting.iter().position(|&number| !own[number].is_disjoint(&reached))
        {
            let number = waiting.remove(place);
            reached.extend(&own[number]);
            let stated = given[number].inclusion;
            for (dual, Inclusion { smaller, larger }) in
                [(false, stated), (true, stated.dualized())]
            {
                // Where one side is a space, one part says all.
                let parts = match (smaller.part, larger.part) {
                    (Part::Whole, Part::Whole) => &[Part::Vector, Part::Whole, Part::Span][..],
                    (Part::Whole, _) => &[Part::Span],
                    _ => &[Part::Vector],
                };
                for &part in parts {
                    let sides = [smaller, larger].map(|side| terms.normal(side.narrowed(part)));
                    if seen.insert(sides)
                        && let [Some(smaller), Some(larger)] = sides.map(|side| self.wiring(side))
                        && let Some(solved) = smaller.solved()
                    {
                        rules.push(Rule { given: number, dual, part, smaller, larger, solved });
                    }
                }
            }
        }
        rules
    }
}

fn atoms(terms: &Terms, inclusion: Inclusion) -> HashSet<TermId> {
    terms.atoms(&[inclusion.smaller, inclusion.larger])
}

impl Chase<'_> {
    /// Concludes the argument, if what is known allows it.
    fn arrives(&mut self, by_place: bool) -> bool {
        let (vector, known) = (self.known.taken.clone(), &mut self.known);
        let choice = match by_place {
            true => known.choose_by_place(&self.larger, &vector),
            false => known.choose(&self.larger, &vector),
        };
        let fact = choice.and_then(|choice| known.derive(&self.larger, &vector, choice));
        fact.and_then(|fact| known.record(Step::Conclude(fact))).is_some()
    }

    fn progress(&self) -> (usize, usize) {
        (self.known.revisions, self.known.elements.len())
    }

    /// Learns in rounds until the argument is concluded; `None` if it is not. Rules can make new
    /// vectors for ever, so the room and the work are bounded.
    fn run(&mut self, rules: &[Rule], effort: Effort) -> Option<()> {
        let size = self.known.elements.len() + rules.len();
        let most_elements = self.known.elements.len() + 2 * size + 60;
        let most_work =
            self.known.work + 1000 * size + if effort == Effort::Full { 200_000 } else { 20_000 };
        let has_room =
            |known: &Knowledge| known.elements.len() < most_elements && known.work < most_work;
        let mut order: Vec<_> = (0..rules.len()).collect();
        let mut idle = 0;
        for round in 0.. {
            let before = self.progress();
            // What `full` gives is mostly of no use, so it waits for the rest.
            let generous = idle > 0 || round % 4 == 3;
            for &number in &order {
                self.apply(number, &rules[number], generous, &has_room)?;
            }
            let mut work = 0;
            while let Some(step) = vanishing(&self.known, effort, &mut work) {
                self.known.learn(step)?;
            }
            self.known.work += work;
            idle = if self.progress() == before { idle + 1 } else { 0 };
            if idle == 0 && self.arrives(false) {
                return Some(());
            }
            if idle > 1 || !has_room(&self.known) {
                break;
            }
            // A chain of assumptions is crossed in one round, whichever way it is written.
            order.sort_by_key(|&number| {
                if round % 2 == 0 {
                    (usize::MAX - rules[number].given, number)
                } else {
                    (rules[number].given, number)
                }
            });
        }
        None
    }

    /// If it is `generous`, the ports of the smaller side that nothing confines get each parameter.
    fn apply(
        &mut self,
        number: usize,
        rule: &Rule,
        generous: bool,
        has_room: &dyn Fn(&Knowledge) -> bool,
    ) -> Option<()> {
        let Rule { smaller, larger, solved: (outputs, conditions), .. } = rule;
        let count = smaller.leaves().map(|leaf| self.known.of_leaf(leaf.view).len()).sum();
        let state = (self.known.revisions, count);
        let mut vectors = Vec::new();
        if count > 0 && has_room(&self.known) && self.tried.insert(number, state) != Some(state) {
            vectors = self.known.generators(smaller, outputs, conditions).unwrap_or_default();
        }
        let ports = self.known.opening.terms.ports(smaller.sites[0].view);
        for free in (0..smaller.width).filter(|&port| generous && outputs[port] == Linear::of(port))
        {
            for &(parameter, _) in
                self.known.parameters.iter().filter(|(_, sort)| *sort == ports[free].sort)
            {
                let entry =
                    |output: &Linear| Linear::of(parameter).times(&output.coefficient(free));
                vectors.push(outputs.iter().map(entry).collect());
            }
        }
        for vector in vectors {
            let vector = self.known.reduce(&vector)?;
            if !has_room(&self.known) {
                self.tried.remove(&number);
                break;
            }
            if vector.iter().all(Linear::is_zero)
                || !self.offered.insert((number, vector.clone()))
                || self.known.choose(larger, &vector).is_some()
            {
                continue;
            }
            let Some(choice) = self.known.choose(smaller, &vector) else { continue };
            let fact = self.known.derive(smaller, &vector, choice)?;
            let inclusion =
                if rule.dual { self.known.record(Step::Dualize(rule.given))? } else { rule.given };
            self.known.learn(Step::Apply { inclusion, part: rule.part, fact })?;
        }
        Some(())
    }

    /// Splits the oldest parameters along the atoms that occur with their duals, and says whether
    /// there were any.
    fn project(&mut self, rules: &[Rule]) -> Option<bool> {
        let terms = self.known.opening.terms;
        let wirings = rules.iter().map(|rule| &rule.smaller).chain([&self.larger]);
        let wanted = wirings.flat_map(|wiring| wiring.leaves().map(|leaf| leaf.view));
        let leaves: Vec<_> =
            self.known.elements.iter().map(|element| element.view).chain(wanted).collect();
        let present: HashSet<_> = leaves.iter().map(|view| (view.term, view.dual)).collect();
        let mut seen = HashSet::default();
        let spaces =
            leaves.into_iter().map(|view| View { part: Part::Vector, ..view }).filter(|&view| {
                present.contains(&(view.term, !view.dual))
                    && terms.atom(view).is_some()
                    && terms.is_definite(view)
                    && terms.meaning(view).is_none()
                    && seen.insert((view.term, view.dual && !terms.is_space(view)))
            });
        let spaces: Vec<_> = spaces.collect();
        let mut steps = Vec::new();
        for &(parameter, sort) in self.known.parameters.iter().take(MOST_PROJECTIONS) {
            for &space in &spaces {
                let ports = terms.ports(space);
                let alone = |port: usize| {
                    let mut vector = vec![Linear::default(); ports.len()];
                    vector[port] = Linear::of(parameter);
                    Step::Project(space, vector)
                };
                let fitting = (0..ports.len()).filter(|&port| ports[port].sort == sort);
                steps.extend(fitting.take(MOST_PROJECTIONS - steps.len()).map(alone));
            }
        }
        let any = !steps.is_empty();
        steps.into_iter().try_for_each(|step| self.known.learn(step)).map(|()| any)
    }

    fn model(&self) -> Model {
        Model {
            parameters: self.known.parameters.clone(),
            members: self.known.members(),
            wanted: self.larger.leaves().map(|leaf| leaf.view).collect(),
            conditions: self.larger.conditions.clone(),
        }
    }
}
