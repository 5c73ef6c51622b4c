//! Deciding concrete claims, with a witness for those that fail.

use super::Evaluator;
use super::evaluator::{Fault, Operand};
use crate::check::{ExprId, SetId};
use crate::input::{count, excerpt};
use crate::linkage::{Linkage, Obstacle, Result, Rows, number_text};
use crate::plan::{Inclusion, Term};
use crate::progress::within_limit;
use crate::syntax::ast::{Connective, Relation};
use crate::value::{Truth, Value, Witness};
use crate::value::{list_text, vector_text};

const LEFT: &str = "the left side";
const RIGHT: &str = "the right side";

impl Evaluator<'_> {
    /// The truth of `tail -> head` on some of their sets.
    pub(super) fn directed(
        &mut self,
        tail: ExprId,
        head: ExprId,
        on: &[SetId],
    ) -> std::result::Result<Truth, Fault> {
        let (tail, head, kept) =
            (self.linkage(tail)?, self.linkage(head)?, self.program.sets.kept(on));
        Ok(Truth::unless(tail.obstacle(&head, &self.sets(on))?.map(|obstacle| match obstacle {
            Obstacle::Restriction(vector) => {
                Witness::new(vector, &format!("{RIGHT} ∘ {kept}"), &format!("{LEFT} ∘ {kept}"))
            }
            Obstacle::Contraction(vector) => {
                Witness::new(vector, &format!("{LEFT} × {kept}"), &format!("{RIGHT} × {kept}"))
            }
        })))
    }

    /// The truth of the claim `id`, which compares two expressions.
    pub(super) fn compare(
        &mut self,
        id: ExprId,
        left: ExprId,
        relation: Relation,
        right: ExprId,
    ) -> std::result::Result<Truth, Fault> {
        let sides = [self.operand(left)?, self.operand(right)?];
        if let Some(truth) = self.compare_by_laws(id, relation, &sides) {
            return Ok(truth);
        }
        let [a, b] = sides;
        let a = self.guarded(left, |this| Ok(a.value(&mut this.route)))?;
        let b = self.guarded(right, |this| Ok(b.value(&mut this.route)))?;
        Ok(compare(&a, relation, &b)?)
    }

    /// That of the last claim that had to be looked at, whose witness then speaks for the whole.
    pub(super) fn connected(
        &mut self,
        connective: Connective,
        claims: &[ExprId],
    ) -> std::result::Result<Truth, Fault> {
        let mut truth = Truth::from(!connective.settled_by());
        for &claim in claims {
            truth = self.value(claim)?.truth().clone();
            if truth.holds == connective.settled_by() {
                break;
            }
        }
        Ok(truth)
    }

    /// The truth, if a side is a pending linkage and the laws give it within the limits.
    pub(super) fn compare_by_laws(
        &mut self,
        id: ExprId,
        relation: Relation,
        sides: &[Operand; 2],
    ) -> Option<Truth> {
        let [Operand::Linkage(k), Operand::Linkage(l)] = sides else { return None };
        if k.known().is_some() && l.known().is_some() {
            return None;
        }
        let (span, left, right) = (self.program[id].span, (k, LEFT), (l, RIGHT));
        let wanted = match relation {
            Relation::Equal | Relation::Unequal => &[(left, right), (right, left)][..],
            Relation::AtMost => &[(left, right)],
            _ => &[(right, left)],
        };
        let failure = |&((sub, has), (whole, lacks)): &((&Term, &str), (&Term, &str))| {
            let Inclusion::Fails(vector) = whole.includes(sub, span, &mut self.route) else {
                return None;
            };
            let witness = vector.map(|vector| Witness::new(vector, has, lacks));
            let remark =
                witness.is_none().then(|| format!("{has} has a vector that {lacks} lacks"));
            Some(Truth { holds: false, witness, remark })
        };
        let failure = within_limit(|| wanted.iter().find_map(failure)).ok()?;
        Some(match relation {
            Relation::Unequal => unequal(failure.is_some()),
            _ => failure.unwrap_or(true.into()),
        })
    }
}

fn unequal(holds: bool) -> Truth {
    Truth { holds, witness: None, remark: Some("the two sides are equal".into()) }
}

fn compare(left: &Value, relation: Relation, right: &Value) -> Result<Truth> {
    let remarked = |holds, remark| Truth { holds, witness: None, remark: Some(remark) };
    Ok(match (left, relation, right) {
        (Value::Number(a), _, Value::Number(b)) => {
            let holds = relation.holds(a, b);
            let text = |number| excerpt(&number_text(number), 200);
            // A long number is slow to write out.
            let remark = || format!("{LEFT} is {} and {RIGHT} is {}", text(a), text(b));
            if holds { true.into() } else { remarked(false, remark()) }
        }
        (_, Relation::Unequal, _) => unequal(left != right),
        (Value::Linkage(k), Relation::Equal, Value::Linkage(l)) => {
            Truth::unless(difference((k, LEFT), (l, RIGHT))?)
        }
        (Value::Linkage(k), Relation::AtMost, Value::Linkage(l)) => {
            Truth::unless(excess((k, LEFT), (l, RIGHT))?)
        }
        (Value::Linkage(k), _, Value::Linkage(l)) => Truth::unless(excess((l, RIGHT), (k, LEFT))?),
        (Value::Rows(a), _, Value::Rows(b)) if a != b => remarked(false, first_difference(a, b)),
        (Value::List(a), _, Value::List(b)) if a != b => {
            let [a, b] = [a, b].map(|items| excerpt(&list_text(items, false), 200));
            remarked(false, format!("{LEFT} is {a} and {RIGHT} is {b}"))
        }
        _ => Truth::from(left == right),
    })
}

/// A vector that the first linkage has and the second lacks. Each comes with words for it.
pub(super) fn excess(
    (k, k_words): (&Linkage, &str),
    (l, l_words): (&Linkage, &str),
) -> Result<Option<Witness>> {
    Ok(l.lacks(k)?.map(|vector| Witness::new(vector, k_words, l_words)))
}

/// A vector that just one of the linkages has.
pub(super) fn difference(a: (&Linkage, &str), b: (&Linkage, &str)) -> Result<Option<Witness>> {
    if a.0 == b.0 {
        return Ok(None);
    }
    excess(a, b)?.map_or_else(|| excess(b, a), |witness| Ok(Some(witness)))
}

fn first_difference(a: &Rows, b: &Rows) -> String {
    let rows = (0..).map_while(|i| Some((i + 1, a.row(i)?, b.row(i)?)));
    match rows.into_iter().find(|(_, x, y)| x != y) {
        Some((i, x, y)) => format!(
            "row {i} is {} on the left and {} on the right",
            vector_text(&x),
            vector_text(&y)
        ),
        None => format!("{LEFT} has {} and {RIGHT} has {}", count(a.len(), "row"), b.len()),
    }
}
