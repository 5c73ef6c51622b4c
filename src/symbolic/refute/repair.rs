//! Looks for one changed sign or operator that makes a refuted claim provable.

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::check::{Change, Combination, ExprId, ExprKind, Program, SetId};
use crate::input::excerpt;
use crate::symbolic::dual::{Printer, Style};
use crate::symbolic::oracle::{Oracle, Question};
use crate::symbolic::prove::kernel::Grain;
use crate::symbolic::prove::{Effort, needs_columns, prove};
use crate::syntax::ast::Relation;

enum Edit {
    Replace(ExprKind),
    /// Changes the sign of one set of the expression.
    Negate(SetId),
}

pub(in crate::symbolic) fn suggest(question: Question, oracle: &mut dyn Oracle) -> Option<String> {
    let Question { program, claim, premises } = question;
    // A mistake is likelier on the right, where an identity's conclusion stands.
    let mut sites: Vec<_> =
        program.walk(claim, |_| false).filter(|&id| program[id].is_abstract).collect();
    sites.reverse();
    let operators = sites.iter().flat_map(|&id| {
        replacements(program, id).into_iter().map(move |kind| (id, Edit::Replace(kind)))
    });
    let signable =
        sites.iter().filter(|&&id| program[id].ty.is_linkage() && program.name_at(id).is_some());
    let signs = signable
        .flat_map(|&id| program[id].ty.sets().iter().map(move |&set| (id, Edit::Negate(set))));
    let weaker = match program[claim].kind {
        ExprKind::Compare(a, Relation::Equal, b) => {
            [Relation::AtMost, Relation::AtLeast].map(|r| ExprKind::Compare(a, r, b)).into()
        }
        _ => Vec::new(),
    };
    let edits =
        operators.chain(signs).chain(weaker.into_iter().map(|kind| (claim, Edit::Replace(kind))));
    let size = |&root: &ExprId| program.walk(root, |_| true).count();
    let budget = 10_000 / (size(&claim) + 10 * premises.iter().map(size).sum::<usize>());
    let is_narrow = |id: ExprId| {
        program[id].ty.sets().iter().map(|&set| program.sets[set].size()).sum::<usize>() <= 12
    };
    let by_columns = needs_columns(question) && program.walk(claim, |_| true).all(is_narrow);
    let grains = &[Grain::Sets, Grain::Columns][..1 + usize::from(by_columns)];
    let mut draft = program.clone();
    edits.take(budget).find_map(|(id, edit)| {
        let kind = match edit {
            Edit::Replace(kind) => kind,
            Edit::Negate(set) => {
                let change = Change { from: set, to: set, factor: -BigRational::one() };
                ExprKind::Subscripts(draft.push(program[id].clone()), vec![change])
            }
        };
        let original = draft.replace(id, kind);
        let mut printer = Printer::new(&draft, Style::AsWritten);
        let sides: Vec<_> = draft[claim]
            .kind
            .operands()
            .into_iter()
            .map(|side| printer.text(side, false))
            .collect();
        let says_something = !matches!(&sides[..], [left, right] if left == right);
        let edited = Question { program: &draft, claim, premises };
        let proved = says_something
            && grains.iter().any(|&grain| prove(edited, grain, Effort::Slight, oracle).is_ok());
        let text = proved.then(|| excerpt(&printer.text(claim, false), 400));
        draft.replace(id, original);
        text
    })
}

/// The forms that differ from that of `id` in one operator, sign or scale.
fn replacements(program: &Program, id: ExprId) -> Vec<ExprKind> {
    const LONGEST_CHAIN: usize = 16;
    match &program[id].kind {
        ExprKind::Compose(operands, links) => {
            let flipped = |flips: &dyn Fn(usize) -> bool| {
                let links = links
                    .iter()
                    .enumerate()
                    .map(|(i, link)| if flips(i) { link.dual() } else { *link });
                ExprKind::Compose(operands.clone(), links.collect())
            };
            let singles = (0..links.len()).filter(|_| (2..=LONGEST_CHAIN).contains(&links.len()));
            [flipped(&|_| true)]
                .into_iter()
                .chain(singles.map(|one| flipped(&|i| i == one)))
                .collect()
        }
        ExprKind::Minor(operand, minor) => vec![ExprKind::Minor(*operand, minor.dual())],
        ExprKind::Combine(combination, operands) if *combination != Combination::DirectSum => {
            vec![ExprKind::Combine(combination.dual(), operands.clone())]
        }
        ExprKind::Constant(constant) if constant.dual() != *constant => {
            vec![ExprKind::Constant(constant.dual())]
        }
        ExprKind::Subscripts(operand, changes) if changes.len() <= LONGEST_CHAIN => {
            let with = |i: usize, factor| {
                let mut changes = changes.clone();
                changes[i].factor = factor;
                ExprKind::Subscripts(*operand, changes)
            };
            let others = |(i, Change { factor, .. }): (usize, &Change)| {
                let inverse =
                    (!factor.is_zero() && !factor.abs().is_one()).then(|| with(i, factor.recip()));
                inverse.into_iter().chain([with(i, -factor)])
            };
            changes.iter().enumerate().flat_map(others).collect()
        }
        ExprKind::Compare(left, relation, right) if relation.reversed() != *relation => {
            vec![ExprKind::Compare(*left, relation.reversed(), *right)]
        }
        ExprKind::Directed(tail, head, on) => vec![ExprKind::Directed(*head, *tail, on.clone())],
        _ => Vec::new(),
    }
}
