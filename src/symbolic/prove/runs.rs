//! The lines of an argument in runs that each do one thing, without the runs that are not needed.

use std::collections::BTreeSet;

use super::kernel::{Line, Obligation, Problem, Proof, Replay, Step};

pub(super) struct Argument<'a> {
    pub obligation: &'a Obligation,
    pub runs: Vec<&'a [Line]>,
}

/// The arguments for a proof's obligations, and those for the lemmas of its count.
pub(super) fn arguments(proof: &Proof) -> [Vec<Argument<'_>>; 2] {
    let problem = proof.problem();
    let pruned =
        |obligation, lines| Argument { obligation, runs: needed(problem, obligation, lines) };
    let own = problem.obligations().iter().zip(proof.arguments());
    let lemmas = proof.count().lemmas.iter();
    [
        own.map(|(obligation, lines)| pruned(obligation, &lines[..])).collect(),
        lemmas.map(|lemma| pruned(&lemma.obligation, &lemma.lines)).collect(),
    ]
}

/// Whether a line only prepares the main step of its run.
pub(super) fn builds(line: &Line) -> bool {
    matches!(line.step, Step::Combine(..) | Step::Fold(..) | Step::Dualize(_))
}

/// The facts that a step cites.
fn cited(step: &Step) -> Vec<usize> {
    match step {
        Step::Take(_) | Step::Dualize(_) | Step::Project(..) | Step::Frames { .. } => Vec::new(),
        Step::Unfold(fact) | Step::Apply { fact, .. } | Step::Conclude(fact) => vec![*fact],
        Step::Fold(_, facts, _) => facts.clone(),
        Step::Combine(_, terms) => terms.iter().map(|(fact, _)| *fact).collect(),
        Step::Orthogonal(pairs, _) => pairs.iter().flat_map(|(facts, _)| *facts).collect(),
    }
}

/// The runs of lines, without those that the checker can do without.
fn needed<'a>(problem: &Problem, obligation: &Obligation, lines: &'a [Line]) -> Vec<&'a [Line]> {
    let together = |a: &Line, b: &Line| builds(a) || matches!(b.step, Step::Unfold(_));
    let mut runs: Vec<_> = lines.chunk_by(together).collect();
    let (mut used, mut attempts) = (BTreeSet::new(), 200_000 / lines.len());
    for i in (1..runs.len()).rev() {
        let end = runs.get(i + 1).map(|next| next[0].number);
        let is_uncited = end.is_some_and(|end| used.range(runs[i][0].number..end).next().is_none());
        if is_uncited && attempts > 0 {
            attempts -= 1;
            if Replay::meets(
                problem,
                obligation,
                runs[..i].iter().chain(&runs[i + 1..]).copied().flatten(),
            ) {
                runs.remove(i);
                continue;
            }
        }
        used.extend(runs[i].iter().flat_map(|line| cited(&line.step)));
    }
    runs
}
