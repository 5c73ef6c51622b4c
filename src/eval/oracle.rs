//! The evaluator, as the prover and the search for counterexamples see it.

use num_rational::BigRational;

use super::Evaluator;
use super::evaluator::Failure;
use crate::check::ExprId;
use crate::linkage::Linkage;
use crate::symbolic::{Instance, Oracle};
use crate::value::Truth;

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
    fn linkage(&mut self, id: ExprId) -> Option<Linkage> {
        // An open size would be read as 1, and the names on the way would keep that value.
        (!self.program[id].is_abstract).then(|| Some(self.evaluate(id).ok()?.linkage()))?
    }

    fn number(&mut self, id: ExprId) -> Option<BigRational> {
        (!self.program[id].is_abstract).then(|| Some(self.evaluate(id).ok()?.number().clone()))?
    }

    fn truth(&mut self, id: ExprId) -> Option<bool> {
        (!self.program[id].is_abstract).then(|| Some(self.evaluate(id).ok()?.truth().holds))?
    }

    fn linkage_at(&mut self, id: ExprId, instance: &Instance) -> Option<Linkage> {
        self.value_at(id, instance).ok().map(|value| value.linkage())
    }

    fn holds(&mut self, claim: ExprId, instance: &Instance) -> Option<bool> {
        self.truth_at(claim, instance).ok().map(|truth| truth.holds)
    }
}
