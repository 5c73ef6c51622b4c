//! Lists the linkages and the exact sequences that may bear on a claim about numbers.
//!
//! The first stage has just the linkages that are measured, however large their expressions. The
//! next takes those apart, an operator at a time, and the one after compares the pieces. Each
//! *widening* then does the same for the premises, cuts each linkage along the sets that others are
//! on, and pairs those on the same sets.

use std::collections::{BTreeSet, VecDeque};

use foldhash::HashSet;

use crate::check::{Calculus, Combination, ExprId, ExprKind, SetId};
use crate::symbolic::prove::kernel::{
    Comparison, Gauge, Part, Placed, Quantity, Reader, Rule, Sequence, View,
};
use crate::syntax::ast::{Link, Minor};

/// The most linkages that a stage measures.
const MOST_SUBJECTS: usize = 600;

/// Comparing more than these with one another would use up the effort of the later stages.
const FEW_SUBJECTS: usize = 16;

/// A view to be measured, and the zero space on its sets.
pub(super) struct Subject {
    pub view: View,
    pub zero: Placed,
    pub gauge: Gauge,
}

#[derive(Default)]
pub(super) struct Stage {
    pub subjects: Vec<Subject>,
    pub rules: Vec<(Rule, Gauge)>,
}

pub(crate) struct Survey {
    pub(super) stages: Vec<Stage>,
}

impl Survey {
    pub fn of(
        reader: &mut Reader,
        claim: &Comparison,
        premises: &[ExprId],
        widenings: usize,
    ) -> Survey {
        let premises = tied(reader, claim.claim, premises);
        let program = reader.program;
        let parts =
            premises.iter().chain([&claim.claim]).flat_map(|&id| program.walk(id, |_| true));
        let has_duals = parts.map(|id| &program[id].kind).any(|kind| match kind {
            ExprKind::Call { function, .. } => {
                function.is(Calculus::IsSelfDual) || function.is(Calculus::LatticePart)
            }
            other => matches!(other, ExprKind::Dual(_) | ExprKind::Perp(_)),
        });
        let (stage, met, seen, pending, cuts) = Default::default();
        let mut surveyor = Surveyor { reader, has_duals, stage, met, seen, pending, cuts };
        for &(id, gauge) in claim.measured.iter().filter(|_| claim.measured.len() <= FEW_SUBJECTS) {
            surveyor.placed(id).and_then(|own| surveyor.measure(&own, gauge));
        }
        let surface = std::mem::take(&mut surveyor.stage);
        surveyor.take_apart(claim.measured.iter().copied());
        let operators =
            Stage { rules: std::mem::take(&mut surveyor.stage.rules), subjects: Vec::new() };
        let mut survey =
            Survey { stages: vec![surface, operators, std::mem::take(&mut surveyor.stage)] };
        let mut done = 0;
        for _ in 0..widenings {
            let gauges = [Gauge::Span, Gauge::Vector, Gauge::Volume].into_iter();
            let gauges: Vec<_> =
                gauges.filter(|&g| surveyor.met.iter().any(|m| m.1 == g)).collect();
            let sides =
                premises.iter().flat_map(|&id| program[program.resolve(id)].kind.operands());
            surveyor.take_apart(sides.flat_map(|id| gauges.iter().map(move |&gauge| (id, gauge))));
            done = surveyor.widen(done);
            survey.stages.push(std::mem::take(&mut surveyor.stage));
        }
        survey
    }
}

/// The premises that share an abstract linkage with the claim, or with another such premise.
fn tied(reader: &Reader, claim: ExprId, premises: &[ExprId]) -> Vec<ExprId> {
    let program = reader.program;
    let names = |id| {
        let all = program.names_in(id, |name| program.is_abstract(name)).into_iter();
        all.filter(|&name| program.is_abstract(name)).collect::<HashSet<_>>()
    };
    let (mut reached, mut tied) = (names(claim), Vec::new());
    let mut waiting: Vec<_> = premises.iter().map(|&id| (id, names(id))).collect();
    while let Some(place) = waiting.iter().position(|(_, own)| !own.is_disjoint(&reached)) {
        let (id, own) = waiting.remove(place);
        reached.extend(own);
        tied.push(id);
    }
    tied
}

/// What has been listed.
#[derive(PartialEq, Eq, Hash)]
enum Seen {
    Expr(ExprId, Gauge),
    Quantity(Quantity, Vec<SetId>),
    Rule(Rule, Gauge),
}

struct Surveyor<'r, 'a> {
    reader: &'r mut Reader<'a>,
    /// Whether a linkage may be comparable with the dual of another.
    has_duals: bool,
    stage: Stage,
    /// The linkages of all stages, in order.
    met: Vec<(Placed, Gauge)>,
    seen: HashSet<Seen>,
    pending: VecDeque<(ExprId, Gauge)>,
    /// The sets that each linkage is on.
    cuts: BTreeSet<Vec<SetId>>,
}

impl Surveyor<'_, '_> {
    fn has_room(&self) -> Option<()> {
        (self.stage.subjects.len() < MOST_SUBJECTS).then_some(())
    }

    fn take_apart(&mut self, roots: impl Iterator<Item = (ExprId, Gauge)>) {
        self.pending.extend(roots);
        while let Some((id, gauge)) = self.pending.pop_front() {
            let id = self.reader.program.resolve(id);
            if self.seen.insert(Seen::Expr(id, gauge)) {
                self.open(id, gauge);
            }
        }
    }

    fn placed(&mut self, id: ExprId) -> Option<Placed> {
        let ty = Some(&self.reader.program[id].ty).filter(|ty| ty.is_linkage())?;
        Some(Placed { view: self.reader.read(id)?, sets: ty.sets().to_vec() })
    }

    /// Lists what ties the measure of an expression to those of its operands.
    fn open(&mut self, id: ExprId, gauge: Gauge) -> Option<()> {
        self.has_room()?;
        let (own, kind) = (self.placed(id)?, &self.reader.program[id].kind);
        self.measure(&own, gauge)?;
        let ids = kind.operands();
        let operands: Vec<_> = ids.iter().filter_map(|&id| self.placed(id)).collect();
        let gauge = match (own.view.part, gauge) {
            (Part::Whole, _) => gauge,
            (_, Gauge::Volume) => return None,
            (Part::Span, _) => Gauge::Span,
            (Part::Vector, _) => Gauge::Vector,
        };
        let is_dual = matches!(kind, ExprKind::Dual(_) | ExprKind::Perp(_));
        self.pending.extend(ids.iter().map(|&id| (id, if is_dual { gauge.dual() } else { gauge })));
        match kind {
            ExprKind::Minor(..) => self.cut(operands.first()?, &own.sets, gauge).map(drop),
            ExprKind::Combine(how, _) => {
                let join = |left, right| self.join(&left, *how, right, gauge);
                let folded = operands[1..].iter().try_fold(operands[0].clone(), join)?;
                self.equate(&own, &folded, gauge)
            }
            ExprKind::Compose(_, links) => self.compose(&own, &operands, links, gauge),
            ExprKind::Call { function, .. } if function.is(Calculus::Solve) => {
                self.compose(&own, &operands, &[Link::Matched], gauge)
            }
            ExprKind::Call { function, .. }
                if function.is(Calculus::Saturate) || function.is(Calculus::LatticePart) =>
            {
                let &[a, b] = self.reader.terms.operands(own.view) else { return None };
                let [a, b] = [a, b].map(|view| Placed { view, ..own.clone() });
                self.pair(&a, &b, gauge)
            }
            ExprKind::Identity(from, _) => self.cut(&own, from, gauge).map(drop),
            _ => {
                let (_, factors) = self.reader.terms.original(View { dual: false, ..own.view })?;
                if gauge == Gauge::Volume
                    && factors.iter().any(|c| c.numer().magnitude() != c.denom().magnitude())
                {
                    let both = |&id| [(id, Gauge::Span), (id, Gauge::Vector)];
                    self.pending.extend(ids.iter().flat_map(both));
                }
                let (view, gauge) = match own.view.dual {
                    true => (own.view.dualized(), gauge.dual()),
                    false => (own.view, gauge),
                };
                self.rule(Rule::Copy(view), gauge);
                Some(())
            }
        }
    }

    /// K ↔ L is (K ∩ L) ∘ (S, Q), and K ⇌ L is (K + L) × (S, Q).
    fn compose(
        &mut self,
        own: &Placed,
        operands: &[Placed],
        links: &[Link],
        gauge: Gauge,
    ) -> Option<()> {
        let mut left = operands.first()?.clone();
        for (right, link) in operands[1..].iter().zip(links) {
            let (how, minor) = match link {
                Link::Matched => (Combination::Intersection, Minor::Restrict),
                Link::Skewed => (Combination::Sum, Minor::Contract),
            };
            let joined = self.join(&left, how, right, gauge)?;
            let kept = SetId::difference(&joined.sets, &SetId::shared(&left.sets, &right.sets));
            left = joined.minor(self.reader, minor, &kept)?;
        }
        self.equate(own, &left, gauge)
    }

    /// Lists that an operator on many linkages gives the same as on two at a time.
    fn equate(&mut self, own: &Placed, folded: &Placed, gauge: Gauge) -> Option<()> {
        (own.view != folded.view).then(|| self.rule(Rule::Equal(own.view, folded.view), gauge))
    }

    /// The sum or intersection of linkages on (S, P) and (P, Q), with the sequences that measure it.
    fn join(&mut self, k: &Placed, how: Combination, l: &Placed, gauge: Gauge) -> Option<Placed> {
        let joined = k.combined(self.reader, how, l)?;
        let shared = SetId::shared(&k.sets, &l.sets);
        self.measure(&joined, gauge)?;
        if k.sets != l.sets {
            let outer = SetId::difference(&joined.sets, &shared);
            for minor in self.cut(&joined, &outer, gauge)? {
                self.cut(&minor, &k.sets, gauge)?;
            }
        }
        if !shared.is_empty() {
            for (a, b) in self.cut(k, &shared, gauge)?.iter().zip(&self.cut(l, &shared, gauge)?) {
                self.pair(a, b, gauge)?;
            }
        }
        Some(joined)
    }

    /// Lists both sequences of the minors on `kept` and on the rest. It returns those on `kept`.
    fn cut(&mut self, whole: &Placed, kept: &[SetId], gauge: Gauge) -> Option<[Placed; 2]> {
        let (kept, rest) = (SetId::shared(&whole.sets, kept), SetId::difference(&whole.sets, kept));
        if kept.is_empty() || rest.is_empty() {
            return Some([whole.clone(), whole.clone()]);
        }
        for side in [&kept, &rest] {
            let sequence = Sequence::minors(self.reader, whole, side)?;
            self.sequence(sequence, gauge)?;
        }
        let restricted = whole.minor(self.reader, Minor::Restrict, &kept)?;
        Some([restricted, whole.minor(self.reader, Minor::Contract, &kept)?])
    }

    fn pair(&mut self, a: &Placed, b: &Placed, gauge: Gauge) -> Option<()> {
        let sequence = Sequence::sum(self.reader, a, b)?;
        self.sequence(sequence, gauge)
    }

    fn sequence(&mut self, sequence: Sequence, gauge: Gauge) -> Option<()> {
        self.has_room()?;
        let (middle, ends) = sequence.middle_and_ends();
        middle.iter().chain(ends).try_for_each(|k| self.measure(k, gauge))?;
        self.rule(Rule::Exact(sequence), gauge);
        Some(())
    }

    fn rule(&mut self, rule: Rule, gauge: Gauge) {
        if self.seen.insert(Seen::Rule(rule.clone(), gauge)) {
            self.stage.rules.push((rule, gauge));
        }
    }

    fn measure(&mut self, k: &Placed, gauge: Gauge) -> Option<()> {
        let zero = Placed::zero(self.reader, &k.sets)?;
        let view = gauge.subject(&self.reader.terms, k.view);
        let dual = (self.has_duals || gauge == Gauge::Volume).then(|| view.dualized());
        for (is_own, view) in [(true, view)].into_iter().chain(dual.map(|dual| (false, dual))) {
            let view = self.reader.terms.normal(view);
            if self.seen.insert(Seen::Quantity(gauge.of(&self.reader.terms, view), k.sets.clone()))
            {
                self.stage.subjects.push(Subject { view, zero: zero.clone(), gauge });
                self.met.extend(is_own.then(|| (k.clone(), gauge)));
            }
        }
        self.cuts.insert(k.sets.clone());
        Some(())
    }

    /// Cuts the linkages from number `first` on, and pairs them with earlier ones. It returns how
    /// many there were.
    fn widen(&mut self, first: usize) -> usize {
        let met = self.met.clone();
        for (k, gauge) in &met[first..] {
            let singles = k.sets.iter().filter(|_| k.sets.len() <= 3).map(|&set| vec![set]);
            let cuts: Vec<_> = self.cuts.iter().cloned().chain(singles).collect();
            cuts.iter().try_for_each(|kept| self.cut(k, kept, *gauge).map(drop));
        }
        for (i, (b, gauge)) in met.iter().enumerate().skip(first) {
            let mut partners = met[..i].iter().filter(|(a, own)| own == gauge && a.sets == b.sets);
            partners.try_for_each(|(a, _)| self.pair(a, b, *gauge));
        }
        met.len()
    }
}
