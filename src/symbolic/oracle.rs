//! What is asked of this folder, and what it asks of the evaluator.

use std::collections::BTreeMap;

use crate::check::{BindingId, ExprId, Program, SetId};
use crate::linkage::{IndexSet, Linkage};
use crate::value::Value;

/// Whether an abstract claim holds wherever the premises do.
#[derive(Clone, Copy)]
pub(crate) struct Question<'a> {
    pub program: &'a Program,
    pub claim: ExprId,
    pub premises: &'a [ExprId],
}

/// The evaluator, as far as this folder needs it. `None` stands for a failed precondition or limit.
pub(crate) trait Oracle {
    /// The value of a concrete expression.
    fn concrete(&mut self, id: ExprId) -> Option<Value>;

    /// The value of any linkage at an instance.
    fn linkage_at(&mut self, id: ExprId, instance: &Instance) -> Option<Linkage>;

    /// Whether an abstract claim holds at an instance.
    fn holds(&mut self, claim: ExprId, instance: &Instance) -> Option<bool>;
}

/// Concrete values for the abstract parts of a claim.
#[derive(Clone, Debug, Default)]
pub(crate) struct Instance {
    /// The size of each class of sets that has none of its own.
    pub sizes: BTreeMap<SetId, usize>,
    pub linkages: BTreeMap<BindingId, Linkage>,
}

impl Instance {
    pub(super) fn set(&self, program: &Program, set: SetId) -> IndexSet {
        let own = &program.sets[set];
        self.sizes
            .get(&program.sets.class(set))
            .map_or_else(|| own.clone(), |&size| own.resized(size))
    }

    pub fn sets(&self, program: &Program, sets: &[SetId]) -> Vec<IndexSet> {
        sets.iter().map(|&set| self.set(program, set)).collect()
    }
}
