//! Pairs the abstract leaves of two sides so that one frame lies in the other.

use crate::symbolic::prove::kernel::{Frame, Line, Obligation, Partner, Problem, Replay, Step};

/// The most inclusions of frames that are tested in one direction: all the signs of eight slots.
const MOST_TESTS: usize = 512;

/// An argument of one step, for the goal or for its dual.
pub(crate) fn by_frames(problem: &Problem, obligation: &Obligation) -> Option<Vec<Line>> {
    let (terms, goal) = (problem.terms(), obligation.goal.inclusion);
    [(false, goal), (true, goal.dualized())].into_iter().find_map(|(dual, goal)| {
        let (smaller, larger) = (Frame::of(terms, goal.smaller)?, Frame::of(terms, goal.larger)?);
        let mut tests_left = MOST_TESTS;
        let partners = complete(&smaller, &larger, Vec::new(), &mut tests_left)?;
        let number = Replay::new(problem, obligation).next();
        Some(vec![Line { number, step: Step::Frames { dual, partners } }])
    })
}

/// Gives the remaining slots of `larger` their partners. An inclusion of frames still holds when
/// slots are dropped from both, so a beginning that fails is not pursued.
fn complete(
    smaller: &Frame,
    larger: &Frame,
    partners: Vec<Partner>,
    tests_left: &mut usize,
) -> Option<Vec<Partner>> {
    if !partners.is_empty() || larger.slots.is_empty() {
        *tests_left = tests_left.checked_sub(1)?;
        smaller.lies_in(larger, &partners)?.then_some(())?;
    }
    let Some(target) = larger.slots.get(partners.len()) else { return Some(partners) };
    let is_free = |slot| partners.iter().all(|partner| partner.slot != slot);
    let mut sources: Vec<_> = (0..smaller.slots.len())
        .filter(|&slot| is_free(slot) && smaller.slots[slot].view.is_within(target.view))
        .collect();
    sources.sort_by_key(|&slot| smaller.slots[slot].place != target.place);
    let mut choices =
        sources.into_iter().flat_map(|slot| [false, true].map(|negated| Partner { slot, negated }));
    choices
        .find_map(|next| complete(smaller, larger, [&partners[..], &[next]].concat(), tests_left))
}
