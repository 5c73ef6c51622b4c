//! The lines of a proof in the paper's terms. A run of them that does one thing is one sentence.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::kernel::{
    Atom, Base, Condition, Label, Law, Line, Obligation, Part, Problem, Proof, Replay, Side, Step,
    View,
};
use crate::check::{Calculus, ExprId, ExprKind, Program};
use crate::input::{excerpt, join_words};
use crate::symbolic::dual::{Printer, Style, simplified};
use crate::syntax::ast::Minor;

const LONGEST: usize = 200;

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

impl Proof {
    pub fn steps(&self, program: &Program) -> Vec<String> {
        let (problem, mut laws, mut steps) = (self.problem(), BTreeSet::new(), Vec::new());
        let mut previous = None;
        for (obligation, lines) in problem.obligations().iter().zip(self.arguments()) {
            let mut account = Account {
                program,
                problem,
                obligation,
                replay: Replay::new(problem, obligation),
                names: HashMap::default(),
                laws: &mut laws,
            };
            let claim = obligation.goal.claim;
            if previous.replace(claim) != Some(claim) {
                steps.extend(account.preamble());
            }
            let runs = needed(problem, obligation, lines).into_iter();
            let told: Vec<_> = runs.flat_map(|run| account.tell(run).unwrap_or_default()).collect();
            match account.by_rules_alone() {
                Some(step) if steps.last() == Some(&step) => {}
                Some(step) => steps.push(step),
                None => steps.extend(told),
            }
        }
        let assumed = |law| format!("assumed, as a rule of the checker: {}", statement(law));
        laws.into_iter().map(assumed).chain(steps).collect()
    }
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
    let together = |a: &Line, b: &Line| {
        matches!(a.step, Step::Combine(..) | Step::Fold(..) | Step::Dualize(_))
            || matches!(b.step, Step::Unfold(_))
    };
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

struct Account<'a> {
    program: &'a Program,
    problem: &'a Problem,
    obligation: &'a Obligation,
    replay: Replay<'a>,
    /// The i of the name x_i of each fact about a leaf.
    names: HashMap<usize, usize>,
    laws: &'a mut BTreeSet<Law>,
}

impl Account<'_> {
    fn written(&self, id: ExprId) -> String {
        excerpt(&Printer::new(self.program, Style::AsWritten).text(id, false), LONGEST)
    }

    /// What comes before the inclusions of one claim.
    fn preamble(&self) -> Vec<String> {
        let Obligation { supposed, goal } = self.obligation;
        let supposed =
            supposed.first().map(|first| format!("suppose that {}", self.written(first.claim)));
        let conditions = "the two conditions of the implicit inversion theorem, on ∘ and on ×";
        let note = match &self.program[goal.claim].kind {
            ExprKind::Directed(..) => Some(format!("{} is {conditions}", self.written(goal.claim))),
            ExprKind::Call { function, .. } if function.is(Calculus::Solve) => {
                Some(format!("{} has a value under {conditions}", self.written(goal.claim)))
            }
            _ => None,
        };
        supposed.into_iter().chain(note).collect()
    }

    /// The whole argument, if the two sides are the same once the duals are at the leaves.
    fn by_rules_alone(&self) -> Option<String> {
        let goal = &self.obligation.goal;
        let [smaller, larger] = self.sides(goal, false, Part::Whole);
        let is_cut_short = smaller.contains('…');
        let ExprKind::Compare(left, _, right) = self.program[goal.claim].kind else { return None };
        (smaller == larger && !is_cut_short).then(|| match self.written(left) == self.written(right) {
            true => format!("both sides are {smaller}"),
            false => format!(
                "by the rules of duality, which are assumed, and with the double dual K^d^d = K, both sides are {smaller}"
            ),
        })
    }

    /// Replays one run, and says what it does.
    fn tell(&mut self, run: &[Line]) -> Option<Vec<String>> {
        let (mut made, mut taken, mut main) = (Vec::new(), Vec::new(), None);
        let mut unfolded = HashSet::default();
        for line in run {
            self.replay.apply(line)?;
            match &line.step {
                Step::Combine(view, terms) => {
                    taken.push(format!("{} for {}", self.sum(terms), self.leaf(*view)))
                }
                Step::Fold(view, ..) => self.cite(*view),
                Step::Dualize(_) => {}
                step => {
                    if let Step::Unfold(fact) = step {
                        self.cite(self.replay.fact(*fact)?.view);
                        unfolded.insert(*fact);
                    }
                    main.get_or_insert(step);
                    made.extend(
                        (line.number..self.replay.next())
                            .filter(|&n| self.replay.fact(n).is_some()),
                    );
                }
            }
        }
        made.retain(|fact| !unfolded.contains(fact));
        let mut sources = Vec::new();
        for fact in made {
            self.names.insert(fact, self.names.len() + 1);
            sources.push(format!(
                "{} in {}",
                self.name(fact),
                self.leaf(self.replay.fact(fact)?.view)
            ));
        }
        Some(self.sentences(run, main?, &join_words(taken, "and"), &join_words(sources, "and")))
    }

    fn sentences(&self, run: &[Line], main: &Step, taken: &str, sources: &str) -> Vec<String> {
        let goal = &self.obligation.goal;
        let is_dual =
            |view: View, side: View| view != self.problem.terms().normal(side) && view != side;
        let [smaller, larger] = self.sides(goal, false, Part::Whole);
        let [dual_smaller, dual_larger] = self.sides(goal, true, Part::Whole);
        match main {
            Step::Take(view) => {
                let dual = is_dual(*view, goal.inclusion.smaller);
                let turn = dual.then(|| format!("duals reverse inclusions, so it is enough that {dual_smaller} ⊆ {dual_larger}"));
                let side = if dual { dual_smaller } else { smaller };
                let take = match sources {
                    "" => format!("take any vector of {side}"),
                    _ => format!("any vector of {side} comes from some {sources}"),
                };
                turn.into_iter().chain([take]).collect()
            }
            Step::Apply { inclusion, part, .. } => {
                let original = run.iter().find_map(|line| match line.step {
                    Step::Dualize(original) => Some(original),
                    _ => None,
                });
                let given = self.problem.given(self.obligation)[original.unwrap_or(*inclusion)];
                let [smaller, larger] = self.sides(given, original.is_some(), *part);
                let vector = match taken {
                    "" => format!("take a vector of {smaller}"),
                    _ => format!("taking {taken} makes a vector of {smaller}"),
                };
                let reason = format!(
                    "by {}{}",
                    if original.is_some() { "the dual of " } else { "" },
                    self.written(given.claim)
                );
                let source = if sources.is_empty() {
                    String::new()
                } else {
                    format!(", so it comes from some {sources}")
                };
                vec![format!("{vector}; {reason} it is in {larger}{source}")]
            }
            Step::Project(..) => {
                vec![format!("by orthogonal projection, a vector is the sum of some {sources}")]
            }
            Step::Orthogonal(pairs, squares) => {
                let product = |([x, y], factor): &([usize; 2], BigRational)| {
                    (format!("⟨{}, {}⟩", self.name(*x), self.name(*y)), factor.clone())
                };
                let (what, zero) = match squares.len() {
                    1 => ("a positive multiple of a squared length", "that vector is"),
                    _ => ("a sum of squared lengths with positive weights", "those vectors are"),
                };
                vec![format!(
                    "by orthogonality {} = 0, and it is {what}, so {zero} zero",
                    signed_sum(pairs.iter().map(product))
                )]
            }
            Step::Conclude(fact) => {
                let dual = self
                    .replay
                    .fact(*fact)
                    .is_some_and(|found| is_dual(found.view, goal.inclusion.larger));
                let side = if dual { &dual_larger } else { &larger };
                let arrival = match taken {
                    "" => format!("it meets the conditions of {side}"),
                    _ => format!("taking {taken} makes the same vector in {side}"),
                };
                vec![arrival, format!("so {smaller} ⊆ {larger}")]
            }
            Step::Frames { dual, partners } => {
                let sides = if *dual { "the dual of each side" } else { "each side" };
                let signs = if partners.iter().any(|p| p.negated) { ", up to sign" } else { "" };
                vec![
                    format!("{sides} is one concrete linkage composed with its abstract leaves"),
                    format!(
                        "with those leaves paired{signs}, the concrete linkage of the smaller side lies in that of the larger, by exact computation"
                    ),
                    format!("so {smaller} ⊆ {larger}"),
                ]
            }
            Step::Unfold(_) | Step::Fold(..) | Step::Combine(..) | Step::Dualize(_) => Vec::new(),
        }
    }

    fn cite(&mut self, view: View) {
        self.laws.extend(self.problem.terms().law(view).filter(|_| view.dual));
    }

    fn name(&self, fact: usize) -> String {
        format!("x{}", self.names.get(&fact).unwrap_or(&0))
    }

    fn sum(&self, terms: &[(usize, BigRational)]) -> String {
        signed_sum(terms.iter().map(|(fact, factor)| (self.name(*fact), factor.clone())))
    }

    fn leaf(&self, view: View) -> String {
        let (program, terms) = (self.program, self.problem.terms());
        let name = match (terms.atom(view), terms.label(view.term)) {
            (Some(Atom::Name(name)), _) => program[*name].name.to_string(),
            (Some(Atom::Regrouped(term, listed)), _) => {
                let inner = self.leaf(View { term: *term, dual: false, part: Part::Whole });
                format!("{inner} as [{}]", program.sets.names(listed))
            }
            (_, Some(Label::Expr(id))) => excerpt(&self.written(id), 40),
            (_, Some(Label::Integers(set))) => format!("integers[{}]", program.sets[set]),
            (_, Some(Label::Number)) => "ℤ".to_owned(),
            (_, None) => "a part".to_owned(),
        };
        viewed(name, view.dual, if terms.is_space(view) { Part::Whole } else { view.part })
    }

    /// The smaller and the larger side of a condition or of its dual, narrowed to a part.
    fn sides(&self, condition: &Condition, dual: bool, part: Part) -> [String; 2] {
        let mut sides = condition.sides.each_ref().map(|side| {
            // Only the flags of the view are used.
            let view = View { dual: side.dual, part: side.part, ..condition.inclusion.smaller }
                .seen(dual, part);
            viewed(base_text(self.program, side), view.dual, view.part)
        });
        sides.rotate_left(usize::from(dual));
        sides
    }
}

fn tight(text: String) -> String {
    if text.contains(' ') { format!("({text})") } else { text }
}

fn viewed(text: String, dual: bool, part: Part) -> String {
    let text = if dual { tight(text) + "^d" } else { text };
    match part {
        Part::Vector => format!("vector_part({text})"),
        Part::Whole => text,
        Part::Span => format!("span({text})"),
    }
}

fn base_text(program: &Program, side: &Side) -> String {
    let text = |id| excerpt(&simplified(program, id), LONGEST);
    match &side.base {
        Base::Expr(id) => text(*id),
        Base::Minor(id, minor, kept) => {
            let symbol = if *minor == Minor::Restrict { "∘" } else { "×" };
            format!("{} {symbol} {}", tight(text(*id)), program.sets.kept(kept))
        }
        Base::Constant(constant, sets) => {
            format!("{}[{}]", constant.word(), program.sets.names(sets))
        }
    }
}

/// `x1 - 2 x3`.
fn signed_sum(terms: impl Iterator<Item = (String, BigRational)>) -> String {
    let mut text = String::new();
    for (name, factor) in terms {
        text += match (text.is_empty(), factor.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        let size = if factor.abs().is_one() { String::new() } else { format!("{} ", factor.abs()) };
        text += &format!("{size}{name}");
    }
    if text.is_empty() { "0".into() } else { excerpt(&text, LONGEST) }
}
