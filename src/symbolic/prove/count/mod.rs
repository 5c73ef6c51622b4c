//! Finds the proof of a claim about numbers. A mistake here can lose a proof, and cannot make a
//! false one.
//!
//! `survey` lists the exact sequences that may bear on the claim, the likeliest first. `relations`
//! keeps the rules whose conditions `lemmas` can prove, and `balance` looks for their weights.

mod balance;
mod lemmas;
mod relations;
mod survey;

use super::kernel::{Count, Problem};
use super::search::Effort;
use lemmas::Lemmas;
use relations::Relations;
pub(super) use survey::Survey;

pub(super) fn count(problem: &Problem, survey: &Survey, effort: Effort) -> Option<Count> {
    let comparison = problem.comparison()?;
    let closed = Default::default();
    let lemmas = Lemmas::new(problem, comparison.claim, &closed, effort);
    let mut relations = Relations::new(problem, lemmas);
    let tallies = survey.stages.iter().find_map(|stage| {
        relations.learn(stage).then(|| balance::weights(&comparison.bounds, &relations.known))?
    })?;
    Some(relations.count(tallies))
}
