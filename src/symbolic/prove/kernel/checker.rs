//! Replays a proof against the claim as written. Nothing else can make a [`Proof`].
//!
//! An argument takes a general vector of one side, whose ports are parameters, and derives *facts*:
//! that a vector of linear forms in parameters lies in a view. A step may bring in parameters that
//! are known to exist, and equations that are known to hold among them.

use std::collections::BTreeMap;

use foldhash::HashMap;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::frame::{Frame, Partner};
use super::goals::{Obligation, Problem};
use super::linear::{Eliminator, Linear, Variable, product};
use super::numbers::Count;
use super::terms::{Port, Sort, Terms};
use super::view::{Inclusion, Part, View};
use crate::linkage::Sign;

/// The rules. Facts and inclusions are cited by their numbers.
#[derive(Clone, Debug)]
pub(crate) enum Step {
    /// Begins the argument with any vector of the view.
    Take(View),
    /// A vector of an operator's result comes from a vector of each operand. Under a dual, this is
    /// the implicit duality theorem for that operator.
    Unfold(usize),
    /// The converse: these facts, one for each operand, put the vector in the view.
    Fold(View, Vec<usize>, Vec<Linear>),
    /// A linkage has the integer combinations of its vectors, and a space the rational ones.
    Combine(View, Vec<(usize, BigRational)>),
    /// From K ⊆ M, the inclusion M^d ⊆ K^d.
    Dualize(usize),
    /// By K ⊆ M, a vector in a part of K is in that part of M.
    Apply { inclusion: usize, part: Part, fact: usize },
    /// Under a definite form, any vector is the sum of one in an atom's vector part and one in the span of its dual.
    Project(View, Vec<Linear>),
    /// An atom's vector part is orthogonal to the span of its dual. If a combination of such dot
    /// products is a sum of squared lengths with positive weights, under definite forms of one
    /// sign, each of those vectors is zero.
    Orthogonal(Vec<([usize; 2], BigRational)>, Vec<Square>),
    /// The vector that was taken from the smaller side is in the larger, by this fact. The sides
    /// are those of the goal or of its dual.
    Conclude(usize),
    /// The frame of the smaller side lies in that of the larger, each of whose slots has a partner.
    Frames { dual: bool, partners: Vec<Partner> },
}

/// `weight` · ⟨`root`, `root`⟩, in the dot product of `port`.
#[derive(Clone, Debug)]
pub(crate) struct Square {
    pub port: Port,
    pub weight: BigRational,
    pub root: Linear,
}

/// The facts or the inclusion that a step gives are numbered from `number`, as are its parameters.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub number: usize,
    pub step: Step,
}

/// A claim, and for each of its obligations the lines that have been seen to meet it.
pub(crate) struct Proof {
    problem: Problem,
    arguments: Vec<Vec<Line>>,
    count: Count,
}

impl Proof {
    pub fn check(problem: Problem, arguments: Vec<Vec<Line>>, count: Count) -> Option<Proof> {
        let obligations = problem.obligations();
        let sound = obligations.len() == arguments.len()
            && obligations
                .iter()
                .zip(&arguments)
                .all(|(goal, lines)| Replay::meets(&problem, goal, lines))
            && count.meets(&problem);
        sound.then_some(Proof { problem, arguments, count })
    }

    pub fn count(&self) -> &Count {
        &self.count
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    pub fn arguments(&self) -> &[Vec<Line>] {
        &self.arguments
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub view: View,
    pub vector: Vec<Linear>,
}

/// What is known part of the way through the lines. A method returns `None` to reject a step.
pub(crate) struct Replay<'a> {
    terms: &'a Terms,
    inclusions: HashMap<usize, Inclusion>,
    goal: Inclusion,
    concluded: bool,
    /// The fact that began the argument.
    taken: Option<usize>,
    facts: HashMap<usize, Member>,
    parameters: HashMap<Variable, Sort>,
    equations: Eliminator,
    /// No number from this one on is in use.
    next: usize,
}

impl<'a> Replay<'a> {
    pub fn new(problem: &'a Problem, obligation: &Obligation) -> Replay<'a> {
        let given = problem.given(obligation);
        Replay {
            terms: problem.terms(),
            inclusions: given.iter().map(|condition| condition.inclusion).enumerate().collect(),
            goal: obligation.goal.inclusion,
            concluded: false,
            taken: None,
            facts: HashMap::default(),
            parameters: HashMap::default(),
            equations: Eliminator::default(),
            next: given.len(),
        }
    }

    /// Whether all the lines are sound, and reach the goal.
    pub fn meets<'l>(
        problem: &Problem,
        obligation: &Obligation,
        lines: impl IntoIterator<Item = &'l Line>,
    ) -> bool {
        let mut replay = Replay::new(problem, obligation);
        lines.into_iter().all(|line| replay.apply(line).is_some()) && replay.concluded
    }

    pub fn next(&self) -> usize {
        self.next
    }

    pub fn fact(&self, number: usize) -> Option<&Member> {
        self.facts.get(&number)
    }

    pub fn inclusion(&self, number: usize) -> Option<Inclusion> {
        self.inclusions.get(&number).copied()
    }

    /// The sort of a parameter that no equation has been solved for.
    pub fn free(&self, parameter: Variable) -> Option<Sort> {
        self.parameters.get(&parameter).copied().filter(|_| !self.equations.is_solved(parameter))
    }

    /// The vector in the free parameters.
    pub fn reduce(&mut self, vector: &[Linear]) -> Option<Vec<Linear>> {
        vector.iter().map(|form| self.equations.reduce(form)).collect()
    }

    pub fn apply(&mut self, &Line { number, ref step }: &Line) -> Option<()> {
        ensure(number >= self.next && number < usize::MAX / 2)?;
        self.next = number + 1;
        let terms = self.terms;
        let facts = match step {
            Step::Take(view) => {
                ensure(self.taken.replace(number).is_none())?;
                self.general(&[*view], number)
            }
            Step::Unfold(fact) => {
                let Member { view, vector } = self.fact(*fact)?.clone();
                let meaning = terms.meaning(view)?;
                let operands = self.general(&meaning.operands, number);
                let ports: Vec<_> =
                    vector.iter().chain(operands.iter().flat_map(|m| &m.vector)).collect();
                for equation in &meaning.equations {
                    self.equations.impose(&equation.at(|port| ports[port]))?;
                }
                operands
            }
            Step::Fold(view, facts, vector) => vec![self.fold(*view, facts, vector)?],
            Step::Combine(view, combination) => vec![self.combine(*view, combination)?],
            Step::Dualize(inclusion) => {
                self.inclusions.insert(number, self.inclusion(*inclusion)?.dualized());
                Vec::new()
            }
            Step::Apply { inclusion, part, fact } => {
                let (Inclusion { smaller, larger }, member) =
                    (self.inclusion(*inclusion)?, self.fact(*fact)?);
                ensure(member.view == terms.normal(smaller.narrowed(*part)))?;
                vec![Member { view: larger.narrowed(*part), vector: member.vector.clone() }]
            }
            Step::Project(view, vector) => {
                ensure(
                    terms.atom(*view).is_some()
                        && terms.is_definite(*view)
                        && self.fits(*view, vector),
                )?;
                let space = view.narrowed(Part::Vector);
                let inside = self.general(&[space], number).pop()?;
                let rest = vector.iter().zip(&inside.vector).map(|(x, u)| x.clone().minus(u));
                let outside = Member { view: space.dualized(), vector: rest.collect() };
                vec![inside, outside]
            }
            Step::Orthogonal(pairs, squares) => {
                self.orthogonal(pairs, squares)?;
                Vec::new()
            }
            Step::Conclude(fact) => {
                self.conclude(*fact)?;
                Vec::new()
            }
            Step::Frames { dual, partners } => {
                let goal = if *dual { self.goal.dualized() } else { self.goal };
                let (inner, outer) =
                    (Frame::of(terms, goal.smaller)?, Frame::of(terms, goal.larger)?);
                ensure(partners.len() == outer.slots.len() && inner.lies_in(&outer, partners)?)?;
                self.concluded = true;
                Vec::new()
            }
        };
        self.next = self.next.max(number + facts.len());
        let normal = |fact: Member| Member { view: terms.normal(fact.view), ..fact };
        self.facts.extend((number..).zip(facts.into_iter().map(normal)));
        Some(())
    }

    /// A vector of new parameters in each view.
    fn general(&mut self, views: &[View], mut parameter: Variable) -> Vec<Member> {
        let mut fresh = |port: &Port| {
            self.parameters.insert(parameter, port.sort);
            parameter += 1;
            Linear::of(parameter - 1)
        };
        let member = |&view: &View| Member {
            view,
            vector: self.terms.ports(view).iter().map(&mut fresh).collect(),
        };
        let members = views.iter().map(member).collect();
        self.next = self.next.max(parameter);
        members
    }

    fn has_sort(&self, form: &Linear, sort: Sort) -> bool {
        form.variables().all(|parameter| self.parameters.get(&parameter) == Some(&sort))
    }

    /// Whether this is a vector on the view's sets.
    fn fits(&self, view: View, vector: &[Linear]) -> bool {
        let ports = self.terms.ports(view);
        ports.len() == vector.len()
            && ports.iter().zip(vector).all(|(port, form)| self.has_sort(form, port.sort))
    }

    fn fold(&mut self, view: View, facts: &[usize], vector: &[Linear]) -> Option<Member> {
        let meaning = self.terms.meaning(view)?;
        let members: Vec<_> =
            facts.iter().map(|fact| self.facts.get(fact)).collect::<Option<_>>()?;
        ensure(self.fits(view, vector) && members.iter().map(|m| m.view).eq(meaning.operands))?;
        let ports: Vec<_> = vector.iter().chain(members.iter().flat_map(|m| &m.vector)).collect();
        for equation in &meaning.equations {
            ensure(self.equations.reduce(&equation.at(|port| ports[port]))?.is_zero())?;
        }
        Some(Member { view, vector: vector.to_vec() })
    }

    fn combine(&self, view: View, combination: &[(usize, BigRational)]) -> Option<Member> {
        let view = self.terms.normal(view);
        let mut vector = vec![Linear::default(); self.terms.ports(view).len()];
        for (fact, factor) in combination {
            let member = self.fact(*fact)?;
            let part = member.view.part;
            ensure(member.view.is_within(view))?;
            ensure(factor.is_integer() || part == Part::Vector || view.part == Part::Span)?;
            vector.iter_mut().zip(&member.vector).for_each(|(sum, form)| sum.add(factor, form));
        }
        Some(Member { view, vector })
    }

    fn orthogonal(
        &mut self,
        pairs: &[([usize; 2], BigRational)],
        squares: &[Square],
    ) -> Option<()> {
        ensure(Sign::of_sum(squares.iter().map(|square| square.port.sign)).is_definite())?;
        let mut total = Quadratic::default();
        for ([x, y], factor) in pairs {
            let (x, y) = (self.fact(*x)?.clone(), self.fact(*y)?.clone());
            self.terms.atom(x.view)?;
            ensure(
                x.view.part == Part::Vector
                    && x.view.term == y.view.term
                    && x.view.dual != y.view.dual,
            )?;
            total.add_pair(
                self.terms,
                x.view,
                factor,
                &self.reduce(&x.vector)?,
                &self.reduce(&y.vector)?,
            );
        }
        for Square { port, weight, root } in squares {
            ensure(weight.is_positive() && self.has_sort(root, port.sort))?;
            let root = self.equations.reduce(root)?;
            total.add(*port, &-weight, &root, &root);
        }
        ensure(total.0.is_empty())?;
        squares.iter().try_for_each(|square| self.equations.impose(&square.root))
    }

    fn conclude(&mut self, fact: usize) -> Option<()> {
        let (taken, found) = (self.fact(self.taken?)?.clone(), self.fact(fact)?.clone());
        let shown = |goal: Inclusion| {
            [goal.smaller, goal.larger].map(|view| self.terms.normal(view))
                == [taken.view, found.view]
        };
        ensure(shown(self.goal) || shown(self.goal.dualized()))?;
        ensure(self.reduce(&taken.vector)? == self.reduce(&found.vector)?)?;
        self.concluded = true;
        Some(())
    }
}

fn ensure(condition: bool) -> Option<()> {
    condition.then_some(())
}

/// A combination of the dot products ⟨p, q⟩ of parameters p ≤ q, with no zero coefficient.
#[derive(Clone, Debug, Default)]
pub(crate) struct Quadratic(pub BTreeMap<(Port, Variable, Variable), BigRational>);

impl Quadratic {
    /// Adds `factor` · ⟨a, b⟩.
    pub fn add(&mut self, port: Port, factor: &BigRational, a: &Linear, b: &Linear) {
        for ((p, c), (q, d)) in a.terms().flat_map(|x| b.terms().map(move |y| (x, y))) {
            let key = (port, p.min(q), p.max(q));
            let sum = self.0.remove(&key).unwrap_or_default() + product(factor, &product(c, d));
            self.0.extend((!sum.is_zero()).then_some((key, sum)));
        }
    }

    /// Adds `factor` times the dot product of two vectors on an atom's sets.
    pub fn add_pair(
        &mut self,
        terms: &Terms,
        atom: View,
        factor: &BigRational,
        x: &[Linear],
        y: &[Linear],
    ) {
        for (i, j, g) in terms.pairing(atom) {
            self.add(terms.ports(atom)[i], &product(factor, &g), &x[i], &y[j]);
        }
    }
}
