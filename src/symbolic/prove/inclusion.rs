//! Proves that one side lies in another, for all linkages and sizes.
//!
//! A general vector of the smaller side comes with a vector of each of its leaf occurrences. If
//! integer combinations of those, put for the occurrences of the larger side, meet that side's
//! equations and give the same vector, the inclusion holds. The coefficients are the unknowns of
//! a linear system, so no pairing or choice of signs is searched for.

use std::collections::{HashMap, HashSet, VecDeque};

use super::builder::Builder;
use super::certificate::Certificate;
use super::elements::{Combination, Equations, Known, Origin, takes_fractions};
use super::sparse::{Eliminator, Form, MixedSystem, UNIT, Variable};
use super::wiring::Wiring;
use crate::check::Assumption;

const MOST_UNKNOWNS: usize = 100_000;
const MOST_ROUNDS: usize = 12;

pub(super) fn prove(
    builder: &mut Builder,
    smaller: &Wiring,
    larger: &Wiring,
    assumptions: &[Assumption],
) -> Option<Certificate> {
    let mut known = Known::of(smaller)?;
    let (conditions, mut inner) = conditions(larger)?;
    let mut choices = choose(&known, larger, &conditions, in_order(&known, larger));
    let most = 8 * known.elements.len() + 2 * assumptions.len() + 100;
    for round in 0..=MOST_ROUNDS.min(2 * assumptions.len()) {
        if choices.is_some() || (round > 0 && !known.extend(builder, assumptions, most)?) {
            break;
        }
        let count: usize =
            larger.occurrences.iter().map(|occurrence| known.of_leaf(occurrence.leaf).len()).sum();
        let all =
            larger.occurrences.iter().map(|occurrence| known.of_leaf(occurrence.leaf).to_vec());
        choices =
            choose(&known, larger, &conditions, (count <= MOST_UNKNOWNS).then(|| all.collect())?);
    }
    let inner = (0..larger.sets.len())
        .map(|variable| inner.reduce(&Form::of(variable)))
        .collect::<Option<Vec<_>>>()?;
    Certificate::check(known, choices?, larger, &inner)
}

/// The equations that remain on the ports and outputs when the other variables are solved for,
/// and those solutions.
fn conditions(wiring: &Wiring) -> Option<(Vec<Form>, Eliminator)> {
    let ports = wiring.occurrences.iter().flat_map(|occurrence| &occurrence.ports);
    let fixed: HashSet<_> = ports.chain(&wiring.outputs).copied().collect();
    let (mut conditions, mut eliminator) = (Vec::new(), Eliminator::new());
    for equation in &wiring.equations {
        let equation = eliminator.reduce(equation)?;
        let free = equation
            .terms()
            .map(|(variable, _)| variable)
            .find(|variable| !fixed.contains(variable));
        match free {
            Some(variable) => eliminator.solve_for(variable, equation),
            None => conditions.push(equation),
        }
    }
    Some((conditions, eliminator))
}

/// For each occurrence, the one element that stands at the same place on the other side. This
/// keeps the system linear in size when one linkage is copied all over a diagram.
fn in_order(known: &Known, wiring: &Wiring) -> Vec<Vec<usize>> {
    let mut queues = HashMap::<_, VecDeque<usize>>::new();
    for (number, element) in known.elements.iter().enumerate() {
        if let Origin::Given(place) = &element.origin {
            queues.entry((element.leaf, place)).or_default().push_back(number);
        }
    }
    let places = wiring.occurrences.iter().map(|occurrence| (occurrence.leaf, &occurrence.place));
    places.map(|place| queues.get_mut(&place)?.pop_front()).map(Vec::from_iter).collect()
}

/// For each occurrence, a combination of its candidates such that all conditions hold.
fn choose(
    known: &Known,
    wiring: &Wiring,
    conditions: &[Form],
    candidates: Vec<Vec<usize>>,
) -> Option<Vec<Combination>> {
    let mut system = MixedSystem::new();
    let unknowns = wiring.occurrences.iter().zip(candidates).map(|(occurrence, candidates)| {
        let unknown = |element: usize| {
            Some((element, system.unknown(takes_fractions(occurrence, &known.elements[element])?)))
        };
        candidates.into_iter().filter_map(unknown).collect()
    });
    let unknowns: Vec<Vec<(usize, Variable)>> = unknowns.collect();
    let mut terms = HashMap::<Variable, Vec<(Variable, &Form)>>::new();
    for (occurrence, unknowns) in wiring.occurrences.iter().zip(&unknowns) {
        for (port, &variable) in occurrence.ports.iter().enumerate() {
            terms.insert(
                variable,
                unknowns
                    .iter()
                    .map(|&(e, unknown)| (unknown, &known.elements[e].ports[port]))
                    .collect(),
            );
        }
    }
    terms.extend(
        wiring
            .outputs
            .iter()
            .zip(&known.outputs)
            .map(|(&variable, form)| (variable, vec![(UNIT, form)])),
    );
    for condition in conditions {
        let mut equations = Equations::default();
        for (variable, factor) in condition.terms() {
            terms[&variable]
                .iter()
                .for_each(|(unknown, form)| equations.add(*unknown, factor, form));
        }
        equations.impose(&mut system)?;
    }
    let mut value = |&(element, unknown): &(usize, Variable)| {
        Some((element, system.solution(unknown)?.coefficient(UNIT)))
    };
    unknowns.iter().map(|unknowns| unknowns.iter().map(&mut value).collect()).collect()
}
