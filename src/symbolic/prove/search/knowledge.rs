//! The vectors that are known to lie in the leaves, and the lines that have shown it.

use std::collections::VecDeque;

use foldhash::HashMap;

use super::wiring::Opening;
use crate::symbolic::prove::kernel::{
    Atom, Eliminator, Line, Linear, Member, Replay, Sort, Step, TermId, Variable, View,
};

/// A fact about a leaf, in the free parameters.
pub(super) struct Element {
    pub fact: usize,
    pub view: View,
    pub vector: Vec<Linear>,
    pub place: View,
}

impl Element {
    pub fn is_zero(&self) -> bool {
        self.vector.iter().all(Linear::is_zero)
    }
}

/// What was known where a proof stopped. If the parameters are independent vectors and each leaf
/// has no more than these, the vector that was taken is likely not in the larger side.
pub(crate) struct Model {
    pub parameters: Vec<(Variable, Sort)>,
    pub members: Vec<Member>,
    /// The leaves of the larger side, and the conditions on them.
    pub wanted: Vec<View>,
    pub conditions: Vec<Linear>,
}

pub(super) struct Knowledge<'a> {
    pub opening: Opening<'a>,
    replay: Replay<'a>,
    pub lines: Vec<Line>,
    pub elements: Vec<Element>,
    by_leaf: HashMap<(TermId, bool), Vec<usize>>,
    /// The vector that the argument is about.
    pub taken: Vec<Linear>,
    /// The free parameters, oldest first.
    pub parameters: Vec<(Variable, Sort)>,
    /// How often an equation has changed what was known before.
    pub revisions: usize,
    /// The arithmetic spent on linear systems.
    pub work: usize,
}

impl<'a> Knowledge<'a> {
    /// Takes a general vector of the view apart.
    pub fn of(opening: Opening<'a>, replay: Replay<'a>, view: View) -> Option<Knowledge<'a>> {
        opening.fits(view).then_some(())?;
        let (lines, elements, by_leaf, taken, parameters) = Default::default();
        let mut known = Knowledge {
            opening,
            replay,
            lines,
            elements,
            by_leaf,
            taken,
            parameters,
            revisions: 0,
            work: 0,
        };
        let fact = known.record(Step::Take(view))?;
        known.absorb(fact)?;
        known.taken = known.replay.reduce(&known.replay.fact(fact)?.vector.clone())?;
        Some(known)
    }

    /// Adds a line, and returns the number of what it gives.
    pub fn record(&mut self, step: Step) -> Option<usize> {
        let line = Line { number: self.replay.next(), step };
        self.replay.apply(&line)?;
        self.lines.push(line);
        self.lines.last().map(|line| line.number)
    }

    /// Adds a line, and takes the facts that it gives apart.
    pub fn learn(&mut self, step: Step) -> Option<()> {
        let first = self.record(step)?;
        self.absorb(first)
    }

    /// Unfolds the facts from `first` on down to the leaves, from left to right.
    fn absorb(&mut self, first: usize) -> Option<()> {
        let facts = (first..).map_while(|fact| Some((fact, self.replay.fact(fact)?.view)));
        let facts = facts.take(self.replay.next() - first);
        let mut pending: VecDeque<_> = facts.map(|(fact, view)| (fact, view, view)).collect();
        let mut leaves = Vec::new();
        while let Some((fact, view, place)) = pending.pop_front() {
            let Some(meaning) = self.opening.meaning(view) else {
                leaves.push((fact, view, place));
                continue;
            };
            let number = self.record(Step::Unfold(fact))?;
            for (i, &operand) in meaning.operands.iter().enumerate().rev() {
                pending.push_front((number + i, operand, self.opening.place(view, place, operand)));
            }
        }
        self.revise()?;
        let free = |parameter| Some((parameter, self.replay.free(parameter)?));
        self.parameters.extend((first..self.replay.next()).filter_map(free));
        for (fact, view, place) in leaves {
            let vector = self.replay.reduce(&self.replay.fact(fact)?.vector.clone())?;
            self.by_leaf.entry((view.term, view.dual)).or_default().push(self.elements.len());
            self.elements.push(Element { fact, view, vector, place });
        }
        Some(())
    }

    /// Brings the elements up to date with the equations.
    fn revise(&mut self) -> Option<()> {
        let before = self.parameters.len();
        self.parameters.retain(|(parameter, _)| self.replay.free(*parameter).is_some());
        if self.parameters.len() < before {
            self.revisions += 1;
            self.taken = self.replay.reduce(&self.taken)?;
            for element in &mut self.elements {
                element.vector = self.replay.reduce(&element.vector)?;
            }
        }
        Some(())
    }

    pub fn reduce(&mut self, vector: &[Linear]) -> Option<Vec<Linear>> {
        self.replay.reduce(vector)
    }

    /// The elements' vectors and one more, in other parameters: the vectors that are known to be
    /// integral, as far as they go. A system about concrete lattices then falls into small blocks.
    /// `None` if that would gain nothing.
    pub fn rebased(&mut self, extra: &[Linear]) -> Option<Vec<Vec<Linear>>> {
        let terms = self.opening.terms;
        let integral = self.elements.iter().filter(|x| terms.atom(x.view) == Some(&Atom::Integers));
        let integral: Vec<_> = integral.map(|element| &element.vector[0]).collect();
        integral.iter().find(|form| form.variables().nth(3).is_some())?;
        let (mut change, first) = (Eliminator::default(), self.replay.next());
        for (new, form) in (first..).zip(integral) {
            let equation = change.reduce(form)?.minus(&Linear::of(new));
            let old = equation.variables().rfind(|&variable| variable < first);
            old.into_iter().for_each(|old| change.solve_for(old, equation.clone()));
        }
        let vectors = self.elements.iter().map(|element| &element.vector[..]).chain([extra]);
        let vectors =
            vectors.map(|vector| vector.iter().map(|form| change.reduce(form)).collect()).collect();
        self.work += change.work();
        vectors
    }

    /// The numbers of the elements in any part of a leaf.
    pub fn of_leaf(&self, leaf: View) -> &[usize] {
        self.by_leaf.get(&(leaf.term, leaf.dual)).map_or(&[], Vec::as_slice)
    }

    pub fn members(&self) -> Vec<Member> {
        let member =
            |element: &Element| Member { view: element.view, vector: element.vector.clone() };
        self.elements.iter().map(member).collect()
    }
}
