//! A proof in the paper's terms, with all that it takes to check each step by hand.

mod argument;
mod count;
mod ledger;
mod names;

use std::collections::BTreeSet;

use foldhash::HashSet;

use super::kernel::{Count, Law, Problem};
use super::runs::Argument;
use crate::check::Program;
use argument::Account;
use names::Names;

fn statement(law: Law) -> &'static str {
    match law {
        Law::ImplicitDuality => {
            "implicit duality: (K ↔ L)^d = K^d ⇌ L^d, and (K ⇌ L)^d = K^d ↔ L^d"
        }
        Law::DotCross => "dot-cross duality: (K ∘ S)^d = K^d × S, and (K × S)^d = K^d ∘ S",
        Law::DeMorgan => {
            "De Morgan: (K + L)^d = K^d ∩ L^d, (K ∩ L)^d = K^d + L^d, and (K ⊕ L)^d = K^d ⊕ L^d"
        }
        Law::Identity => "the dual of the space of all (x, x) is that of all (x, -x)",
        Law::Scale => "a dual keeps signs and copies, and inverts scales",
        Law::Constant => {
            "zero and full are each other's duals, and under the usual form integers is its own"
        }
    }
}

/// The laws that the arguments use, and then their sentences.
pub(super) fn steps(
    program: &Program,
    problem: &Problem,
    arguments: &[Vec<Argument>; 2],
    count: &Count,
) -> Vec<String> {
    let names = Names { program, terms: problem.terms() };
    let (mut laws, mut steps, mut previous) = (BTreeSet::new(), Vec::new(), None);
    let mut shown = HashSet::default();
    for Argument { obligation, runs } in arguments.iter().flatten() {
        let mut account = Account::new(names, problem, obligation, &mut laws);
        let goal = &obligation.goal;
        if previous.replace(goal.claim) != Some(goal.claim) {
            steps.extend(account.preamble());
        }
        // The conditions of several indices and rules are often the same.
        let is_new = shown.insert(goal.inclusion.normal(names.terms));
        if problem.comparison().is_some() && (!is_new || goal.inclusion.is_evident(names.terms)) {
            continue;
        }
        let told =
            Vec::from_iter(runs.iter().flat_map(|run| account.tell(run).unwrap_or_default()));
        match account.by_rules_alone().or_else(|| account.at_once()) {
            Some(step) if steps.last() == Some(&step) => {}
            Some(step) => steps.push(step),
            None => steps.extend(told),
        }
    }
    if let Some(comparison) = problem.comparison() {
        steps.extend(count::steps(names, comparison, count));
    }
    let assumed = |law| format!("assumed, as a rule of the checker: {}", statement(law));
    laws.into_iter().map(assumed).chain(steps).collect()
}
