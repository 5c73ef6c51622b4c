//! The argument for one inclusion, a sentence for each run of lines.

use std::collections::BTreeSet;

use foldhash::HashMap;
use num_rational::BigRational;

use super::ledger::Ledger;
use super::names::{Names, list, signed_sum, tight};
use crate::check::{Calculus, ExprKind};
use crate::symbolic::prove::kernel::{
    Base, Condition, Frame, Label, Law, Line, Linear, Obligation, Part, Partner, Problem, Replay,
    Square, Step, View,
};
use crate::symbolic::prove::runs::builds;
use crate::syntax::ast::Constant;

/// The name of the vector that is taken from the smaller side.
const TAKEN: &str = "v";

pub(super) struct Account<'a> {
    names: Names<'a>,
    problem: &'a Problem,
    obligation: &'a Obligation,
    replay: Replay<'a>,
    ledger: Ledger,
    /// The vector of each fact about a leaf: a name x_i, or a sum of them.
    vectors: HashMap<usize, String>,
    named: usize,
    /// Whether the argument is about the dual of the goal.
    is_dual: bool,
    laws: &'a mut BTreeSet<Law>,
}

impl<'a> Account<'a> {
    pub fn new(
        names: Names<'a>,
        problem: &'a Problem,
        obligation: &'a Obligation,
        laws: &'a mut BTreeSet<Law>,
    ) -> Account<'a> {
        let (replay, ledger) = (Replay::new(problem, obligation), Ledger::default());
        let vectors = HashMap::default();
        Account {
            names,
            problem,
            obligation,
            replay,
            ledger,
            vectors,
            named: 0,
            is_dual: false,
            laws,
        }
    }

    /// What comes before the inclusions of one claim.
    pub fn preamble(&self) -> Vec<String> {
        let Obligation { supposed, goal } = self.obligation;
        let claim = || self.names.written(goal.claim);
        let supposed = supposed
            .first()
            .map(|first| format!("suppose that {}", self.names.written(first.claim)));
        let conditions = "the two conditions of the implicit inversion theorem, on ∘ and on ×";
        let note = match &self.names.program[goal.claim].kind {
            ExprKind::Directed(..) => Some(format!("{} is {conditions}", claim())),
            ExprKind::Call { function, .. } if function.is(Calculus::Solve) => {
                Some(format!("{} has a value under {conditions}", claim()))
            }
            ExprKind::Call { function, .. } if function.measure.is_some() => Some(format!(
                "{} is finite if the second lies in the first, with the same span and vector part",
                claim()
            )),
            _ => None,
        };
        supposed.into_iter().chain(note).collect()
    }

    /// The whole argument, if the goal is an assumption, or says that ℤⁿ is self-dual.
    pub fn at_once(&self) -> Option<String> {
        let (terms, goal) = (self.names.terms, self.obligation.goal.inclusion);
        let [smaller, larger] = self.sides(false);
        let is_goal = |given: &&Condition| given.inclusion.normal(terms) == goal.normal(terms);
        if let Some(given) = self.problem.given(self.obligation).into_iter().find(is_goal) {
            let claim = self.names.written(given.claim);
            return Some(format!("{smaller} ⊆ {larger}, by the assumption {claim}"));
        }
        let is_integers =
            matches!(terms.label(goal.smaller.term), Some(Label::Constant(Constant::Integers)))
                && terms.ports(goal.smaller).iter().all(|port| port.form.is_none());
        let integers = self.names.linkage(View::of(goal.smaller.term));
        (is_integers && goal.larger == goal.smaller.dualized() && goal.smaller.part == Part::Whole)
            .then(|| format!("under the usual form, {integers} is its own dual"))
    }

    /// The whole argument, if the two sides are the same once the duals are at the leaves.
    pub fn by_rules_alone(&self) -> Option<String> {
        let goal = &self.obligation.goal;
        let ExprKind::Compare(left, _, right) = self.names.program[goal.claim].kind else {
            return None;
        };
        matches!(goal.sides[0].base, Base::Expr(_)).then_some(())?;
        let [smaller, larger] = self.sides(false);
        (smaller == larger && !smaller.contains('…')).then_some(())?;
        Some(match self.names.written(left) == self.names.written(right) {
            true => format!("both sides are {smaller}"),
            false => format!(
                "by the rules of duality, which are assumed, and with the double dual K^d^d = K, both sides are {smaller}"
            ),
        })
    }

    /// Replays one run, and says what it does. A run builds a vector, uses it in one main step, and
    /// takes the result apart.
    pub fn tell(&mut self, run: &[Line]) -> Option<Vec<String>> {
        let (before, rest) = run.split_at(run.iter().position(|line| !builds(line))?);
        let choices = self.build(before)?;
        let sentences = match &rest[0].step {
            Step::Take(view) => self.take(*view, rest)?,
            &Step::Apply { inclusion, part, fact } => {
                let original = before.iter().find_map(|line| match line.step {
                    Step::Dualize(original) => Some(original),
                    _ => None,
                });
                let given = self.problem.given(self.obligation);
                let given = given.get(original.unwrap_or(inclusion))?;
                let [smaller, larger] = self.names.sides(given, original.is_some(), part);
                let start = self.member(fact, &choices, &smaller)?;
                let of = if original.is_some() { "the dual of " } else { "" };
                let (reason, end) = (self.names.written(given.claim), self.arrival(fact, rest)?);
                vec![format!("{start}; by {of}{reason} it is in {larger}{end}")]
            }
            Step::Project(view, vector) => vec![self.project(*view, vector, rest)?],
            Step::Orthogonal(pairs, squares) => vec![self.orthogonal(pairs, squares, rest)?],
            Step::Conclude(fact) => vec![self.conclude(*fact, &choices)],
            Step::Frames { dual, partners } => self.frames(*dual, partners)?,
            Step::Unfold(_) | Step::Fold(..) | Step::Combine(..) | Step::Dualize(_) => Vec::new(),
        };
        let arbitrary = list(self.ledger.newly_arbitrary());
        let fixed = (!arbitrary.is_empty()).then(|| format!("fix any {arbitrary}"));
        Some(fixed.into_iter().chain(sentences).collect())
    }

    /// Replays lines that build a vector, and lists what they take for each leaf.
    fn build(&mut self, lines: &[Line]) -> Option<String> {
        let mut choices = Vec::new();
        for line in lines {
            self.replay.apply(line)?;
            match &line.step {
                Step::Combine(view, terms) => {
                    let named =
                        terms.iter().map(|(fact, c)| (tight(self.vector(*fact)), c.clone()));
                    let sum = signed_sum(named);
                    choices.push(format!("{sum} for {}", self.names.leaf(*view)));
                    self.vectors.insert(line.number, sum);
                }
                Step::Fold(view, ..) => self.cite(*view),
                _ => {}
            }
        }
        Some(list(choices))
    }

    /// Replays a main step and the unfolding after it, and gives the facts that stay leaves.
    fn open(&mut self, lines: &[Line]) -> Option<Vec<usize>> {
        let mut leaves = BTreeSet::new();
        for line in lines {
            self.replay.apply(line)?;
            if let Step::Unfold(fact) = line.step {
                self.cite(self.replay.fact(fact)?.view);
                leaves.remove(&fact);
            }
            let made = line.number..self.replay.next();
            leaves.extend(made.filter(|&number| self.replay.fact(number).is_some()));
        }
        Some(Vec::from_iter(leaves))
    }

    /// Gives the vector of a fact a name, and says where it lies.
    fn enter(&mut self, fact: usize, name: String) -> Option<String> {
        let member = self.replay.fact(fact)?;
        self.ledger.enter(&name, &self.names.ports(member.view), &member.vector);
        let place = format!("{name} in {}", self.names.leaf(member.view));
        self.vectors.insert(fact, name);
        Some(place)
    }

    fn name_all(&mut self, facts: &[usize]) -> Option<String> {
        let name = |&fact: &usize| {
            self.named += 1;
            self.enter(fact, format!("x{}", self.named))
        };
        Some(list(facts.iter().map(name).collect::<Option<Vec<_>>>()?))
    }

    /// The equations that are new, if there are any.
    fn equations(&mut self) -> Option<String> {
        match self.ledger.update(&mut self.replay) {
            None => Some("equations that are too many to show".to_owned()),
            Some(equations) => (!equations.is_empty()).then(|| list(equations)),
        }
    }

    fn take(&mut self, view: View, lines: &[Line]) -> Option<Vec<String>> {
        let terms = self.names.terms;
        self.is_dual = terms.normal(view) != terms.normal(self.obligation.goal.inclusion.smaller);
        let [side, _] = self.sides(self.is_dual);
        let (taken, mut leaves) = (lines[0].number, self.open(lines)?);
        leaves.retain(|&leaf| leaf != taken);
        let sources = self.name_all(&leaves)?;
        self.enter(taken, TAKEN.to_owned())?;
        let sentence = match (&sources[..], self.equations()) {
            ("", None) => format!("take any vector {TAKEN} of {side}"),
            ("", Some(equations)) => format!("any vector {TAKEN} of {side} has {equations}"),
            (_, equations) => {
                format!("any vector {TAKEN} of {side} comes from some {sources}{}", with(equations))
            }
        };
        Some(self.turn(self.is_dual).into_iter().chain([sentence]).collect())
    }

    /// That the vector of a fact is in a side, and how it is made.
    fn member(&mut self, fact: usize, choices: &str, side: &str) -> Option<String> {
        if let Some(vector) = self.vectors.get(&fact) {
            return Some(format!("{vector} is in {side}"));
        }
        let member = self.replay.fact(fact)?.clone();
        let vector = self.components(member.view, &member.vector);
        Some(match choices {
            "" => format!("{vector} meets the equations of {side}"),
            _ => format!("taking {choices} makes {vector} in {side}"),
        })
    }

    /// What follows from a vector's being in the larger side of an assumption.
    fn arrival(&mut self, fact: usize, lines: &[Line]) -> Option<String> {
        let leaves = self.open(lines)?;
        if let Some(name) = self.vectors.get(&fact).filter(|_| leaves == [lines[0].number]) {
            self.vectors.insert(lines[0].number, name.clone());
            return Some(String::new());
        }
        let (sources, equations) = (self.name_all(&leaves)?, self.equations());
        Some(match (&leaves[..], equations) {
            (&[leaf], _) if leaf == lines[0].number => format!(": call it {}", self.vector(leaf)),
            ([], None) => String::new(),
            ([], Some(equations)) => format!(", so {equations}"),
            (_, equations) => format!(", so it comes from some {sources}{}", with(equations)),
        })
    }

    fn project(&mut self, view: View, vector: &[Linear], lines: &[Line]) -> Option<String> {
        let vector = self.components(view, vector);
        let leaves = self.open(lines)?;
        let (sources, equations) = (self.name_all(&leaves)?, self.equations());
        let sum = Vec::from_iter(leaves.iter().map(|&leaf| self.vector(leaf))).join(" + ");
        Some(match lines.len() {
            1 => format!("by orthogonal projection, {vector} = {sum} for some {sources}"),
            _ => format!(
                "by orthogonal projection, {vector} comes from some {sources}{}",
                with(equations)
            ),
        })
    }

    fn orthogonal(
        &mut self,
        pairs: &[([usize; 2], BigRational)],
        squares: &[Square],
        lines: &[Line],
    ) -> Option<String> {
        let products = signed_sum(pairs.iter().map(|([x, y], factor)| {
            (format!("⟨{}, {}⟩", self.vector(*x), self.vector(*y)), factor.clone())
        }));
        let root = |square: &Square| self.ledger.express(&mut self.replay, &square.root);
        let roots = Vec::from_iter(squares.iter().map(root));
        let lengths = roots.iter().zip(squares);
        let lengths =
            lengths.map(|(root, square)| (format!("norm2({root})"), square.weight.clone()));
        let lengths = signed_sum(lengths);
        self.open(lines)?;
        // The new equations are those that the sentence ends with.
        self.equations();
        let zeros = list(roots.iter().map(|root| format!("{root} = 0")));
        Some(format!(
            "by orthogonality {products} = 0, and by the equations that is {lengths}, so {zeros}"
        ))
    }

    fn conclude(&self, fact: usize, choices: &str) -> String {
        let [_, side] = self.sides(self.is_dual);
        let arrival = match (self.vectors.get(&fact).map(String::as_str), choices) {
            (Some(TAKEN), _) => format!("{TAKEN} is in {side}"),
            (Some(vector), _) => format!("{TAKEN} = {vector} is in {side}"),
            (None, "") => format!("{TAKEN} meets the equations of {side}"),
            (None, _) => format!("taking {choices} makes {TAKEN} in {side}"),
        };
        format!("{arrival}, so {}", self.sides(false).join(" ⊆ "))
    }

    fn frames(&self, dual: bool, partners: &[Partner]) -> Option<Vec<String>> {
        let (goal, terms) = (self.obligation.goal.inclusion, self.names.terms);
        let goal = if dual { goal.dualized() } else { goal };
        let (inner, outer) = (Frame::of(terms, goal.smaller)?, Frame::of(terms, goal.larger)?);
        let ([smaller, larger], claim) = (self.sides(dual), self.sides(false).join(" ⊆ "));
        let leaves = inner.slots.iter().enumerate();
        let leaves =
            list(leaves.map(|(i, slot)| format!("x{} in {}", i + 1, self.names.leaf(slot.view))));
        let choices = list(partners.iter().zip(&outer.slots).map(|(partner, slot)| {
            let sign = if partner.negated { "-" } else { "" };
            format!("{sign}x{} for {}", partner.slot + 1, self.names.leaf(slot.view))
        }));
        let start = match &leaves[..] {
            "" => format!("take any vector {TAKEN} of {smaller}, which is concrete"),
            _ => format!(
                "any vector {TAKEN} of {smaller} comes from some {leaves}, and together they are in one concrete linkage, its frame"
            ),
        };
        let end = match &choices[..] {
            "" => format!("every such {TAKEN} is in {larger}"),
            _ => format!("taking {choices} puts all of that in the frame of {larger}"),
        };
        let end = format!("by exact computation, {end}, so {claim}");
        Some(self.turn(dual).into_iter().chain([start, end]).collect())
    }

    /// `(S: x1_S, P: 0)`.
    fn components(&mut self, view: View, vector: &[Linear]) -> String {
        let values = vector.iter().map(|form| self.ledger.express(&mut self.replay, form));
        match &Vec::from_iter(values)[..] {
            [only] => only.clone(),
            values => {
                let ports = self.names.ports(view).into_iter().zip(values);
                format!(
                    "({})",
                    Vec::from_iter(ports.map(|(port, x)| format!("{port}: {x}"))).join(", ")
                )
            }
        }
    }

    fn turn(&self, dual: bool) -> Option<String> {
        let reversed = || self.sides(true).join(" ⊆ ");
        dual.then(|| format!("duals reverse inclusions, so it is enough that {}", reversed()))
    }

    fn sides(&self, dual: bool) -> [String; 2] {
        self.names.sides(&self.obligation.goal, dual, Part::Whole)
    }

    fn cite(&mut self, view: View) {
        self.laws.extend(self.names.terms.law(view).filter(|_| view.dual));
    }

    fn vector(&self, fact: usize) -> String {
        self.vectors.get(&fact).cloned().unwrap_or_default()
    }
}

fn with(equations: Option<String>) -> String {
    equations.map(|equations| format!(", with {equations}")).unwrap_or_default()
}
