//! The evaluator, as the prover and the search for counterexamples see it.

use super::Evaluator;
use super::evaluator::Failure;
use crate::check::ExprId;
use crate::linkage::Linkage;
use crate::symbolic::{Instance, Oracle};
use crate::value::{Truth, Value};

impl Evaluator<'_> {
    /// The truth of an abstract claim at one instance.
    pub(super) fn truth_at(
        &mut self,
        claim: ExprId,
        instance: &Instance,
    ) -> Result<Truth, Failure> {
        Ok(self.value_at(claim, instance)?.truth().clone())
    }
}

impl Oracle for Evaluator<'_> {
    fn concrete(&mut self, id: ExprId) -> Option<Value> {
        // An open size would be read as 1, and the names on the way would keep that value.
        if self.program[id].is_abstract { None } else { self.evaluate(id).ok() }
    }

    fn linkage_at(&mut self, id: ExprId, instance: &Instance) -> Option<Linkage> {
        self.value_at(id, instance).ok().map(|value| value.linkage())
    }

    fn holds(&mut self, claim: ExprId, instance: &Instance) -> Option<bool> {
        self.truth_at(claim, instance).ok().map(|truth| truth.holds)
    }
}
