//! Makes vectors of a view from what is known of its leaves.
//!
//! Each leaf gets a combination of its known vectors, with integer coefficients unless it is a
//! space. The coefficients are the unknowns of a linear system, so no pairing and no choice of
//! signs is searched for.

use std::collections::{BTreeMap, VecDeque};

use foldhash::HashMap;
use num_rational::BigRational;
use num_traits::Zero;

use super::knowledge::Knowledge;
use super::mixed::{MixedSystem, UNIT, Vanishing};
use super::wiring::Wiring;
use crate::symbolic::prove::kernel::{Linear, Part, Step, Variable, View};

const MOST_UNKNOWNS: usize = 100_000;

/// For each leaf, some elements.
type Candidates = Vec<Vec<usize>>;

/// For each leaf, a sum of multiples of elements.
pub(super) struct Choice(Vec<Vec<(usize, BigRational)>>);

impl Knowledge<'_> {
    /// Shows the vector to be in the view with one element for each leaf: that which stands at the
    /// same place. This keeps the system linear in size when one linkage is copied all over a diagram.
    pub fn choose_by_place(&mut self, wiring: &Wiring, vector: &[Linear]) -> Option<Choice> {
        let terms = self.opening.terms;
        let mut queues = HashMap::<_, VecDeque<usize>>::default();
        for (number, element) in self.elements.iter().enumerate() {
            queues.entry((element.view, terms.sets(element.place))).or_default().push_back(number);
        }
        let places = wiring.leaves().map(|leaf| (leaf.view, terms.sets(leaf.place)));
        let candidates =
            places.map(|place| queues.get_mut(&place)?.pop_front()).map(Vec::from_iter);
        self.choose_among(wiring, vector, candidates.collect())
    }

    /// Shows the vector to be in the view, if any combinations of the elements do.
    pub fn choose(&mut self, wiring: &Wiring, vector: &[Linear]) -> Option<Choice> {
        self.choose_among(wiring, vector, self.candidates(wiring)?)
    }

    fn candidates(&self, wiring: &Wiring) -> Option<Candidates> {
        let count: usize = wiring.leaves().map(|leaf| self.of_leaf(leaf.view).len()).sum();
        let of_leaf = |view: View| {
            let fits = |&&number: &&usize| {
                let element = &self.elements[number];
                element.view.part <= view.part && !element.is_zero()
            };
            self.of_leaf(view).iter().filter(fits).copied().collect()
        };
        (count <= MOST_UNKNOWNS).then(|| wiring.leaves().map(|leaf| of_leaf(leaf.view)).collect())
    }

    fn choose_among(
        &mut self,
        wiring: &Wiring,
        vector: &[Linear],
        candidates: Candidates,
    ) -> Option<Choice> {
        let solutions = self.solve(wiring, &wiring.conditions, vector, candidates)?;
        let particular = |leaf: Vec<(usize, Linear)>| {
            let terms =
                leaf.into_iter().map(|(element, general)| (element, general.coefficient(UNIT)));
            terms.filter(|(_, factor)| !factor.is_zero()).collect()
        };
        Some(Choice(solutions.into_iter().map(particular).collect()))
    }

    /// For each leaf and candidate, the general coefficient with which the conditions hold.
    fn solve(
        &mut self,
        wiring: &Wiring,
        conditions: &[Linear],
        outputs: &[Linear],
        candidates: Candidates,
    ) -> Option<Vec<Vec<(usize, Linear)>>> {
        let (mut system, rebased) = (MixedSystem::default(), self.rebased(outputs));
        let outputs = rebased.as_ref().map_or(outputs, |vectors| &vectors[self.elements.len()]);
        let mut terms: Vec<Vec<(Variable, &Linear)>> = vec![Vec::new(); wiring.values.len()];
        terms.iter_mut().zip(outputs).for_each(|(terms, form)| terms.push((UNIT, form)));
        let mut unknowns = Vec::new();
        for (leaf, candidates) in wiring.leaves().zip(candidates) {
            let unknown = |number: usize| {
                let element = &self.elements[number];
                let vector = rebased.as_ref().map_or(&element.vector, |vectors| &vectors[number]);
                let unknown = system
                    .unknown(element.view.part == Part::Vector || leaf.view.part == Part::Span);
                leaf.ports
                    .clone()
                    .zip(vector)
                    .for_each(|(port, form)| terms[port].push((unknown, form)));
                (number, unknown)
            };
            unknowns.push(candidates.into_iter().map(unknown).collect::<Vec<_>>());
        }
        let solvable = conditions.iter().try_for_each(|condition| {
            let mut sum = Vanishing::default();
            for (port, factor) in condition.terms() {
                terms[port].iter().for_each(|(unknown, form)| sum.add(*unknown, factor, form));
            }
            sum.impose(&mut system)
        });
        let solvable = solvable.and_then(|()| system.settle());
        let mut general =
            |&(element, unknown): &(usize, Variable)| Some((element, system.solution(unknown)?));
        let solutions = solvable.and_then(|()| {
            unknowns.iter().map(|leaf| leaf.iter().map(&mut general).collect()).collect()
        });
        let size = |port: Variable| {
            terms[port].iter().map(|(_, form)| form.variables().count()).sum::<usize>()
        };
        self.work += conditions.iter().flat_map(Linear::variables).map(size).sum::<usize>();
        self.work += wiring.values.len() + system.work();
        solutions
    }

    /// Vectors that generate all that the elements make in the view. `outputs` and `conditions` are
    /// those of [`Wiring::solved`], and the free outputs are left at zero.
    pub fn generators(
        &mut self,
        wiring: &Wiring,
        outputs: &[Linear],
        conditions: &[Linear],
    ) -> Option<Vec<Vec<Linear>>> {
        let solutions = self.solve(wiring, conditions, &[], self.candidates(wiring)?)?;
        let mut basis = BTreeMap::<Variable, HashMap<Variable, Linear>>::new();
        for (leaf, solutions) in wiring.leaves().zip(solutions) {
            for (element, general) in solutions {
                for (free, factor) in general.terms() {
                    let ports = basis.entry(free).or_default();
                    for (port, form) in leaf.ports.clone().zip(&self.elements[element].vector) {
                        ports.entry(port).or_default().add(factor, form);
                    }
                }
            }
        }
        let zero = Linear::default();
        let vector = |ports: HashMap<_, _>| {
            outputs
                .iter()
                .map(|output| output.at(|port| ports.get(&port).unwrap_or(&zero)))
                .collect()
        };
        Some(basis.into_values().map(vector).collect())
    }

    /// Writes out the lines of a choice, from left to right, and returns the fact for the whole view.
    pub fn derive(&mut self, wiring: &Wiring, vector: &[Linear], choice: Choice) -> Option<usize> {
        let mut given = vec![Linear::default(); wiring.values.len()];
        given[..wiring.width].clone_from_slice(vector);
        let mut combinations = HashMap::default();
        let leaves = wiring.sites.iter().enumerate().filter(|(_, site)| site.operands.is_none());
        for ((number, leaf), combination) in leaves.zip(choice.0) {
            let mut cited = Vec::new();
            for (element, factor) in combination {
                let element = &self.elements[element];
                leaf.ports
                    .clone()
                    .zip(&element.vector)
                    .for_each(|(port, form)| given[port].add(&factor, form));
                cited.push((element.fact, factor));
            }
            combinations.insert(number, cited);
        }
        let (mut pending, mut order) = (vec![0], Vec::new());
        while let Some(number) = pending.pop() {
            order.push(number);
            pending.extend(wiring.sites[number].operands.clone().into_iter().flatten());
        }
        let mut facts = vec![0; wiring.sites.len()];
        for number in order.into_iter().rev() {
            let site = &wiring.sites[number];
            let step = match site.operands.clone() {
                None => Step::Combine(site.view, combinations.remove(&number)?),
                Some(operands) => {
                    let vector =
                        site.ports.clone().map(|port| wiring.values[port].at(|v| &given[v]));
                    Step::Fold(site.view, facts[operands].to_vec(), vector.collect())
                }
            };
            facts[number] = self.record(step)?;
        }
        Some(facts[0])
    }
}
