//! Checks a dual program against the original, by evaluating its text afresh.

use std::collections::BTreeMap;

use super::claims::difference;
use super::reread::reread;
use super::{Evaluator, Order, Values};
use crate::check::{ExprId, Options, Program, Statement, StatementKind};
use crate::input::{Code, Diagnostic, Limits, Span};
use crate::linkage::Linkage;
use crate::progress::within_limit;

pub(crate) struct DualCheck {
    program: Program,
    values: Values,
    /// The dual of what the original prints, by the place of its statement.
    prints: BTreeMap<Span, ExprId>,
    order: Order,
    limits: Limits,
}

fn prints(statements: &[Statement]) -> impl Iterator<Item = (Span, ExprId)> {
    statements.iter().filter_map(|statement| match statement.kind {
        StatementKind::Print(id) => Some((statement.span, id)),
        _ => None,
    })
}

impl DualCheck {
    /// `text` is the dual program of `original`. It can fail to check only by being past a limit.
    pub fn new(
        original: &[Statement],
        text: &str,
        options: Options,
        order: Order,
    ) -> Result<DualCheck, Diagnostic> {
        let program = reread(text, options).map_err(unplaced)?;
        let pairs = prints(original).zip(prints(&program.statements));
        let prints = pairs.map(|((place, _), (_, dual))| (place, dual)).collect();
        Ok(DualCheck { program, values: Values::default(), prints, order, limits: options.limits })
    }

    /// Compares the dual of `value`, printed at `span`, with the value of the dual expression.
    /// The two share no step: one is a single dual, the other composes the duals of the leaves.
    pub fn check(&mut self, span: Span, value: &Linkage) -> Result<(), Diagnostic> {
        let here = |error: Diagnostic| error.label(span, "while checking the dual of this");
        let mut evaluator =
            Evaluator::new(&self.program, &mut self.values, self.order, self.limits);
        let failed =
            || Diagnostic::error(Code::Limit, "a part of it has no value", "see the error above");
        let transformed = evaluator
            .evaluate(self.prints[&span])
            .map_err(|error| here(unplaced(error.unwrap_or_else(failed))))?;
        // The dual program declares sets of its own, in the same order.
        let compare = || {
            difference(
                (&value.dual(), "the dual of the value"),
                (
                    &transformed.linkage().repartition(value.sets())?,
                    "the value of the dual expression",
                ),
            )
        };
        let witness = within_limit(compare).map_err(|large| here(self.limits.past_cells(large)))?;
        let (help, vector) = match witness {
            Ok(None) => return Ok(()),
            Ok(Some(witness)) => {
                (format!("witness: {}", witness.sentence()), Some(Box::new(witness.vector)))
            }
            Err(error) => (error.to_string(), None),
        };
        let error = Diagnostic::error(
            Code::Assertion,
            "the duals disagree",
            help + "\nthis is a fault in lk: please report it",
        );
        Err(Diagnostic { witness: vector, ..error.label(span, "the dual of this") })
    }
}

/// The labels of an error in the dual program point into a text that the user has not seen.
fn unplaced(error: Diagnostic) -> Diagnostic {
    Diagnostic {
        message: format!("in the dual program, {}", error.message),
        labels: Vec::new(),
        ..error
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::Scope;
    use crate::symbolic::dual_program;
    use crate::syntax::Alphabet;

    #[test]
    fn each_wrong_rule_is_caught_with_a_witness() {
        let text = "set S, P, Q, T = 1
            let K = lattice[S, P, T] {1 1 1; 0 3 2}
            let L = lattice[P, Q] {1 1; 0 3} + zero[Q]
            print K[2 * S] ∘ (S, P) ↔ L";
        let program = Scope::checked(text).program;
        let (span, (_, id)) =
            (program.statements[2].span, prints(&program.statements).next().unwrap());
        let value =
            Evaluator::new(&program, &mut Values::default(), Order::Planned, Limits::DEFAULT)
                .evaluate(id);
        let value = value.unwrap().linkage();
        let check = |dual: &str| {
            DualCheck::new(&program.statements, dual, Options::DEFAULT, Order::Planned)?
                .check(span, &value)
        };
        let dual = dual_program(&program, &program.statements, Alphabet::Unicode);
        assert!(check(&dual).is_ok());
        for (right, wrong) in [("⇌", "↔"), ("×", "∘"), ("∩", "+"), ("full", "zero"), ("1/2", "2")]
        {
            let error = check(&dual.replace(right, wrong)).unwrap_err();
            assert!(error.code == Code::Assertion && error.witness.is_some(), "{wrong}");
        }
    }
}
