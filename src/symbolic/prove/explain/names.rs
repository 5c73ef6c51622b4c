//! How a proof writes linkages, ports and sums.

use num_rational::BigRational;
use num_traits::{One, Signed};

use crate::check::{Combination, ExprId, Program, SetId};
use crate::input::excerpt;
use crate::symbolic::dual::{Printer, Style, simplified};
use crate::symbolic::prove::kernel::{Atom, Base, Condition, Inclusion, Label, Part, Terms, View};
use crate::syntax::ast::{Constant, Minor};

/// The most characters of an expression, of a leaf, and of a list or a sum.
const LONGEST: usize = 200;
const LONGEST_LEAF: usize = 40;
const LONGEST_LIST: usize = 1000;

#[derive(Clone, Copy)]
pub(super) struct Names<'a> {
    pub program: &'a Program,
    pub terms: &'a Terms,
}

impl Names<'_> {
    pub fn written(self, id: ExprId) -> String {
        excerpt(&Printer::new(self.program, Style::AsWritten).text(id, false), LONGEST)
    }

    pub fn leaf(self, view: View) -> String {
        self.within(view, LONGEST_LEAF)
    }

    pub fn linkage(self, view: View) -> String {
        self.within(view, LONGEST)
    }

    pub fn inclusion(self, Inclusion { smaller, larger }: Inclusion) -> String {
        format!("{} ⊆ {}", self.linkage(smaller), self.linkage(larger))
    }

    fn within(self, view: View, length: usize) -> String {
        let Names { program, terms } = self;
        let inner = |view| self.within(view, length);
        let name = match (terms.atom(view), terms.label(view.term)) {
            (Some(Atom::Name(name)), _) => program[*name].name.to_string(),
            (Some(Atom::Regrouped(term, listed)), _) => {
                format!("{} as [{}]", inner(View::of(*term)), program.sets.names(listed))
            }
            (_, Some(Label::Expr(id))) => excerpt(&self.written(id), length),
            (_, Some(Label::Integers(set))) => self.constant(Constant::Integers, &[set]),
            (_, Some(Label::Number)) if view.part == Part::Span => return "ℚ".to_owned(),
            (_, Some(Label::Number)) => "ℤ".to_owned(),
            (_, Some(Label::Constant(constant))) => self.constant(constant, terms.sets(view)),
            (_, Some(Label::Minor(whole, minor))) => {
                self.minor(inner(whole), minor, terms.sets(view))
            }
            (_, Some(Label::Combined(a, how, b))) => {
                let symbol = if how == Combination::Intersection { "∩" } else { "+" };
                format!("{} {symbol} {}", tight(inner(a)), tight(inner(b)))
            }
            (_, None) => format!("term {}", view.term.number()),
        };
        viewed(name, view.dual, if terms.is_space(view) { Part::Whole } else { view.part })
    }

    fn constant(self, constant: Constant, sets: &[SetId]) -> String {
        format!("{}[{}]", constant.word(), self.program.sets.names(sets))
    }

    fn minor(self, whole: String, minor: Minor, kept: &[SetId]) -> String {
        let symbol = if minor == Minor::Restrict { "∘" } else { "×" };
        format!("{} {symbol} {}", tight(whole), self.program.sets.kept(kept))
    }

    /// The smaller and the larger side of a condition or of its dual, narrowed to a part.
    pub fn sides(self, condition: &Condition, dual: bool, part: Part) -> [String; 2] {
        let text = |id| excerpt(&simplified(self.program, id), LONGEST);
        let own = [condition.inclusion.smaller, condition.inclusion.larger];
        let mut sides = [0, 1].map(|i| {
            let (side, own) = (&condition.sides[i], own[i]);
            let is_space = own.part != Part::Whole
                || self.terms.is_space(own)
                || self.terms.is_zero(own)
                || self.terms.is_zero(own.dualized());
            let view = View { dual: side.dual, part: side.part, ..own }
                .seen(dual, if is_space { Part::Whole } else { part });
            let base = match &side.base {
                Base::Expr(id) => text(*id),
                Base::Minor(id, minor, kept) => self.minor(text(*id), *minor, kept),
                Base::Constant(constant, sets) => self.constant(*constant, sets),
                Base::Term(_) => return self.linkage(view),
            };
            viewed(base, view.dual, view.part)
        });
        sides.rotate_left(usize::from(dual));
        sides
    }

    /// The name of each port: that of its set, with its number there if it is one column of several.
    pub fn ports(self, view: View) -> Vec<String> {
        let sets = match (self.terms.sets(view), self.terms.label(view.term)) {
            ([], Some(Label::Expr(id))) => self.program[id].ty.sets(),
            (sets, _) => sets,
        };
        let places = sets.iter().flat_map(|&set| {
            let (name, count) = (&self.program.sets[set], self.terms.port_count(set));
            (1..=count)
                .map(move |i| if count == 1 { name.to_string() } else { format!("{name}[{i}]") })
        });
        let (places, count) = (Vec::from_iter(places), self.terms.ports(view).len());
        if places.len() == count { places } else { (1..=count).map(|i| i.to_string()).collect() }
    }
}

pub(super) fn tight(text: String) -> String {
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

/// `a, b and c`.
pub(super) fn list(items: impl IntoIterator<Item = String>) -> String {
    let mut items = Vec::from_iter(items);
    match items.pop() {
        Some(last) if !items.is_empty() => {
            excerpt(&format!("{} and {last}", items.join(", ")), LONGEST_LIST)
        }
        only => only.unwrap_or_default(),
    }
}

/// `x1 - 2 x3`. An empty name stands for the number 1.
pub(super) fn signed_sum(terms: impl IntoIterator<Item = (String, BigRational)>) -> String {
    let mut text = String::new();
    for (name, factor) in terms {
        text += match (text.is_empty(), factor.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        let is_bare = factor.abs().is_one() && !name.is_empty();
        text += if is_bare { name } else { format!("{} {name}", factor.abs()) }.trim_end();
    }
    if text.is_empty() { "0".into() } else { excerpt(&text, LONGEST_LIST) }
}
