//! The rules of a survey whose conditions can be proved, and the comparisons among its linkages.

use foldhash::HashMap;
use num_rational::BigRational;

use super::lemmas::Lemmas;
use super::survey::{Stage, Subject};
use crate::check::SetId;
use crate::symbolic::prove::kernel::{
    Citation, Count, Gauge, Inclusion, Problem, Relation, Rule, Sequence, View,
};

pub(super) struct Relations<'a> {
    problem: &'a Problem,
    lemmas: Lemmas<'a>,
    pub known: Vec<(Citation, Relation)>,
    /// For volumes and for dimensions on some sets, one view of each class of equal ones.
    classes: HashMap<(bool, Vec<SetId>), Vec<View>>,
    /// Sequences along which volumes need not multiply, no two of them alike.
    skewed: Vec<Sequence>,
}

impl<'a> Relations<'a> {
    pub fn new(problem: &'a Problem, lemmas: Lemmas<'a>) -> Relations<'a> {
        let (known, classes, skewed) = Default::default();
        Relations { problem, lemmas, known, classes, skewed }
    }

    /// Whether there was any effort left for this stage.
    pub fn learn(&mut self, stage: &Stage) -> bool {
        let is_fresh = !self.lemmas.is_spent();
        for (rule, gauge) in &stage.rules {
            if !self.admit(rule.clone(), *gauge)
                && let Rule::Exact(sequence) = rule
            {
                let mut earlier = self.skewed.clone().into_iter();
                if !earlier.any(|old| self.admit(Rule::Alike(sequence.clone(), old), *gauge)) {
                    self.skewed.push(sequence.clone());
                }
            }
        }
        stage.subjects.iter().for_each(|subject| self.classify(subject));
        is_fresh
    }

    /// Keeps a rule if its conditions can be proved, and says whether they can.
    fn admit(&mut self, rule: Rule, gauge: Gauge) -> bool {
        let Some(relation) = rule.relation(self.problem.terms(), gauge) else { return false };
        let mut conditions = relation.conditions.iter();
        let applies = conditions.all(|choices| choices.iter().any(|&k| self.lemmas.proves(k)));
        self.known.extend(applies.then_some((Citation { rule, gauge, base: None }, relation)));
        applies
    }

    fn classify(&mut self, &Subject { view, ref zero, gauge }: &Subject) {
        let is_volume = gauge == Gauge::Volume;
        let is_trivial = self.admit(Rule::Trivial(view, zero.view), gauge)
            || !is_volume && self.admit(Rule::Trivial(view.dualized(), zero.view), gauge);
        self.admit(Rule::Dual(view), gauge);
        if is_trivial {
            return;
        }
        self.admit(Rule::Value(view), gauge);
        let key = (is_volume, zero.sets.clone());
        let mut classes = self.classes.remove(&key).unwrap_or_default();
        if !classes.iter().any(|&old| self.admit(Rule::Equal(view, old), gauge)) {
            let bounds = self.problem.comparison().map_or(0, |claim| claim.bounds.len());
            // An equation of volumes seldom comes from two inequalities.
            for &old in classes.iter().filter(|_| !is_volume || bounds == 1) {
                for (smaller, larger) in [(view, old), (old, view)] {
                    self.admit(Rule::Inside(Inclusion { smaller, larger }), gauge);
                }
            }
            classes.push(view);
        }
        self.classes.insert(key, classes);
    }

    /// The tallies, with the lemmas that their rules need.
    pub fn count(&self, tallies: Vec<Vec<(Citation, BigRational)>>) -> Count {
        let terms = self.problem.terms();
        let mut count = Count { lemmas: Vec::new(), tallies };
        let cited = count.tallies.iter().flatten();
        let relations = cited.filter_map(|(citation, _)| citation.relation(terms));
        for choices in relations.flat_map(|relation| relation.conditions) {
            if !count.shows_one_of(terms, &choices) {
                count.lemmas.extend(self.lemmas.found(&choices));
            }
        }
        count
    }
}
