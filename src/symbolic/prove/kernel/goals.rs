//! What a claim asserts, as inclusions.

use super::numbers::Comparison;
use super::read::{Grain, Reader};
use super::terms::Terms;
use super::view::{Inclusion, Part, TermId, View};
use crate::check::{Calculus, ExprId, ExprKind, Program, SetId, Type};
use crate::symbolic::oracle::{Oracle, Question};
use crate::syntax::ast::{Constant, Minor, Relation};

#[derive(Clone, Debug)]
pub(crate) enum Base {
    Expr(ExprId),
    Minor(ExprId, Minor, Vec<SetId>),
    Constant(Constant, Vec<SetId>),
    /// One that a rule about numbers speaks of.
    Term(TermId),
}

/// A part of a linkage, or of its dual.
#[derive(Clone, Debug)]
pub(crate) struct Side {
    pub base: Base,
    pub dual: bool,
    pub part: Part,
}

/// One of the inclusions that make up `claim`.
#[derive(Clone, Debug)]
pub(crate) struct Condition {
    pub claim: ExprId,
    /// The smaller first.
    pub sides: [Side; 2],
    pub inclusion: Inclusion,
}

/// The `goal` has to follow from the premises and what is `supposed`.
pub(crate) struct Obligation {
    pub supposed: Vec<Condition>,
    pub goal: Condition,
}

impl Obligation {
    /// An inclusion that the proof of a claim about numbers needs.
    pub fn lemma(claim: ExprId, inclusion: Inclusion) -> Obligation {
        let side = |View { term, dual, part }| Side { base: Base::Term(term), dual, part };
        let sides = [inclusion.smaller, inclusion.larger].map(side);
        Obligation { supposed: Vec::new(), goal: Condition { claim, sides, inclusion } }
    }
}

/// A claim is true if all its obligations are met, and the bounds of its comparison hold.
pub(crate) struct Problem {
    comparison: Option<Comparison>,
    terms: Terms,
    premises: Vec<Condition>,
    obligations: Vec<Obligation>,
}

impl Problem {
    /// `None` for a claim that no proof can reach. A premise that cannot be read is left out.
    /// For a comparison of numbers, `prepare` may add terms for its proof to speak of.
    pub fn read(
        question: Question,
        oracle: &mut dyn Oracle,
        grain: Grain,
        prepare: impl FnOnce(&mut Reader, &Comparison),
    ) -> Option<Problem> {
        let Question { program, claim, premises } = question;
        let mut reader = Reader::new(program, oracle, grain);
        let mut obligations = Vec::new();
        let mut require = |supposed: &[Condition], goals: Vec<Condition>| {
            let obligation = |goal| Obligation { supposed: supposed.to_vec(), goal };
            obligations.extend(goals.into_iter().map(obligation));
        };
        let (plain_claim, is_denied) = signed(program, claim);
        let comparison = (grain == Grain::Sets)
            .then(|| Comparison::read(&mut reader, plain_claim, is_denied))
            .flatten();
        // An index has a value where it is finite.
        for &[call, larger, smaller] in comparison.iter().flat_map(|read| &read.indices) {
            let side = |id, part| Side { part, ..plain(Base::Expr(id)) };
            let back = |part| [side(larger, part), side(smaller, part)];
            let inside = [side(smaller, Part::Whole), side(larger, Part::Whole)];
            let sides = vec![inside, back(Part::Span), back(Part::Vector)];
            require(&[], stated(&mut reader, call, sides)?);
        }
        match equivalents(program, claim) {
            Some([left, right]) => {
                let (left, right) =
                    (conditions(&mut reader, left)?, conditions(&mut reader, right)?);
                require(&left, right.clone());
                require(&right, left);
            }
            None if comparison.is_some() => {}
            None => require(&[], affirmed(&mut reader, claim)?),
        }
        // `solve` is read as a composition, which it is wherever it has a value.
        for id in program.walk(claim, |name| program.is_abstract(name)) {
            if let ExprKind::Call { function, arguments, .. } = &program[id].kind
                && function.is(Calculus::Solve)
                && program[id].is_abstract
            {
                let [tail, head] = [0, 1].map(|i| program[arguments[i]].ty.sets());
                let sides = directed(arguments[0], arguments[1], &SetId::shared(tail, head));
                require(&[], stated(&mut reader, id, sides)?);
            }
        }
        let premises = premises.iter().filter_map(|&premise| affirmed(&mut reader, premise));
        let premises = premises.flatten().collect();
        if let Some(comparison) = &comparison {
            prepare(&mut reader, comparison);
        }
        Some(Problem { comparison, terms: reader.terms, premises, obligations })
    }

    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    pub fn comparison(&self) -> Option<&Comparison> {
        self.comparison.as_ref()
    }

    pub fn premises(&self) -> &[Condition] {
        &self.premises
    }

    pub fn obligations(&self) -> &[Obligation] {
        &self.obligations
    }

    /// What a proof of the obligation may use, in the order in which its steps number them.
    pub fn given<'a>(&'a self, obligation: &'a Obligation) -> Vec<&'a Condition> {
        self.premises.iter().chain(&obligation.supposed).collect()
    }
}

/// The claim without names and negations, and whether it is denied. `≠` counts as `not ==`.
fn signed(program: &Program, claim: ExprId) -> (ExprId, bool) {
    let (mut claim, mut denied) = (program.resolve(claim), false);
    while let ExprKind::Not(inner) = program[claim].kind {
        (claim, denied) = (program.resolve(inner), !denied);
    }
    (claim, denied != matches!(program[claim].kind, ExprKind::Compare(_, Relation::Unequal, _)))
}

/// The two claims of an equivalence, without their negations.
fn equivalents(program: &Program, claim: ExprId) -> Option<[ExprId; 2]> {
    let (claim, denied) = signed(program, claim);
    let ExprKind::Compare(left, _, right) = program[claim].kind else { return None };
    let [(left, a), (right, b)] = [left, right].map(|side| signed(program, side));
    (program[left].ty == Type::Truth && denied == (a != b)).then_some([left, right])
}

fn plain(base: Base) -> Side {
    Side { base, dual: false, part: Part::Whole }
}

fn directed(tail: ExprId, head: ExprId, on: &[SetId]) -> Vec<[Side; 2]> {
    let minor = |id, minor| plain(Base::Minor(id, minor, on.to_vec()));
    vec![
        [minor(head, Minor::Restrict), minor(tail, Minor::Restrict)],
        [minor(tail, Minor::Contract), minor(head, Minor::Contract)],
    ]
}

/// The [`conditions`] of a claim; `None` if it is denied.
fn affirmed(reader: &mut Reader, claim: ExprId) -> Option<Vec<Condition>> {
    let (claim, false) = signed(reader.program, claim) else { return None };
    conditions(reader, claim)
}

/// The inclusions that together say what a claim says. It has no name or `not` around it, and `≠`
/// is read as `==`.
pub(crate) fn conditions(reader: &mut Reader, claim: ExprId) -> Option<Vec<Condition>> {
    let program = reader.program;
    let whole = |id: &ExprId| plain(Base::Expr(*id));
    let equal = |a: Side, b: Side| vec![[a.clone(), b.clone()], [b, a]];
    let sides = match &program[claim].kind {
        ExprKind::Compare(left, relation, right) if program[*left].ty.is_linkage() => {
            match relation {
                Relation::AtMost => vec![[whole(left), whole(right)]],
                Relation::AtLeast => vec![[whole(right), whole(left)]],
                Relation::Equal | Relation::Unequal => equal(whole(left), whole(right)),
                _ => return None,
            }
        }
        ExprKind::Directed(tail, head, on) => directed(*tail, *head, on),
        ExprKind::Call { function, arguments, .. } => {
            let k = arguments.first().filter(|&&id| program[id].ty.is_linkage())?;
            let part = |part| Side { part, ..whole(k) };
            let constant = |which| plain(Base::Constant(which, program[*k].ty.sets().to_vec()));
            match function.calculus? {
                Calculus::IsSpace => vec![[part(Part::Span), whole(k)]],
                Calculus::IsLattice => vec![[part(Part::Vector), constant(Constant::Zero)]],
                Calculus::IsFull => vec![[constant(Constant::Full), part(Part::Span)]],
                Calculus::IsSelfDual => equal(whole(k), Side { dual: true, ..whole(k) }),
                _ => return None,
            }
        }
        _ => return None,
    };
    stated(reader, claim, sides)
}

fn stated(reader: &mut Reader, claim: ExprId, pairs: Vec<[Side; 2]>) -> Option<Vec<Condition>> {
    let condition = |sides: [Side; 2]| {
        let (smaller, larger) = (view(reader, &sides[0])?, view(reader, &sides[1])?);
        Some(Condition { claim, sides, inclusion: Inclusion { smaller, larger } })
    };
    pairs.into_iter().map(condition).collect()
}

fn view(reader: &mut Reader, side: &Side) -> Option<View> {
    let base = match &side.base {
        Base::Expr(id) => reader.read(*id)?,
        Base::Minor(id, minor, kept) => {
            let operand = reader.read(*id)?;
            reader.minor(operand, reader.program[*id].ty.sets(), *minor, kept)?
        }
        Base::Constant(constant, sets) => reader.constant(*constant, sets)?,
        &Base::Term(term) => View::of(term),
    };
    Some(base.seen(side.dual, side.part))
}
