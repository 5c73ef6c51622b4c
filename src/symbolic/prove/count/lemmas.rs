//! Tries the inclusions that the rules about measures ask for, each once.

use foldhash::{HashMap, HashSet};

use crate::check::ExprId;
use crate::symbolic::prove::kernel::{Inclusion, Lemma, Line, Obligation, Problem, TermId};
use crate::symbolic::prove::search::{Effort, Opening, Search, by_frames};

/// An attempt is charged this, and the ports of its two sides.
const CHARGE: usize = 20;

pub(super) struct Lemmas<'a> {
    problem: &'a Problem,
    claim: ExprId,
    opening: Opening<'a>,
    search: Search<'a>,
    tried: HashMap<Inclusion, Option<Vec<Line>>>,
    work_left: usize,
}

impl<'a> Lemmas<'a> {
    pub fn new(
        problem: &'a Problem,
        claim: ExprId,
        closed: &'a HashSet<TermId>,
        effort: Effort,
    ) -> Lemmas<'a> {
        Lemmas {
            problem,
            claim,
            opening: Opening { terms: problem.terms(), closed },
            search: Search::new(problem, closed, Effort::Slight),
            tried: HashMap::default(),
            work_left: if effort == Effort::Full { 400_000 } else { 8_000 },
        }
    }

    pub fn is_spent(&self) -> bool {
        self.work_left == 0
    }

    pub fn proves(&mut self, wanted: Inclusion) -> bool {
        let terms = self.problem.terms();
        if wanted.is_evident(terms) {
            return true;
        } else if let Some((_, lines)) = self.recall(wanted) {
            return lines.is_some();
        } else if self.is_spent() {
            return false;
        }
        let [Some(smaller), Some(larger)] =
            [wanted.smaller, wanted.larger].map(|view| self.opening.size(view))
        else {
            return false;
        };
        self.work_left = self.work_left.saturating_sub(CHARGE + smaller + larger);
        let obligation = Obligation::lemma(self.claim, wanted);
        let framed = || terms.has_values().then(|| by_frames(self.problem, &obligation))?;
        let lines = self.search.meet(&obligation).or_else(framed);
        self.search.models.clear();
        self.tried.entry(wanted.normal(terms)).or_insert(lines).is_some()
    }

    /// What became of the inclusion, or of its dual.
    fn recall(&self, wanted: Inclusion) -> Option<(&Inclusion, &Option<Vec<Line>>)> {
        let both = [wanted, wanted.dualized()].map(|own| own.normal(self.problem.terms()));
        both.iter().find_map(|own| self.tried.get_key_value(own))
    }

    /// The lemma that was found for one of the `choices`.
    pub fn found(&self, choices: &[Inclusion]) -> Option<Lemma> {
        choices.iter().find_map(|&wanted| {
            let (&inclusion, lines) = self.recall(wanted)?;
            let obligation = Obligation::lemma(self.claim, inclusion);
            Some(Lemma { obligation, lines: lines.clone()? })
        })
    }
}
