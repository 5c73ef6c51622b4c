//! Signs, scales, copies, partitions and restrictions, which linkages and rows both take.

use num_traits::One;

use super::Evaluator;
use super::evaluator::Fault;
use crate::check::{Change, SetId};
use crate::linkage::IndexSet;
use crate::value::Value;

/// Calls a method that linkages and rows both have.
macro_rules! either {
    ($value:expr, $method:ident($($argument:expr),*)) => {
        match $value {
            Value::Linkage(linkage) => Value::from(linkage.$method($($argument),*)?),
            rows => Value::from(rows.rows().$method($($argument),*)?),
        }
    };
}

impl Value {
    pub(crate) fn copy(self, pairs: &[(IndexSet, IndexSet)]) -> crate::linkage::Result<Value> {
        Ok(if pairs.is_empty() { self } else { either!(self, copy(pairs)) })
    }

    pub(super) fn repartition(self, sets: &[IndexSet]) -> crate::linkage::Result<Value> {
        Ok(either!(self, repartition(sets)))
    }

    pub(super) fn restrict(self, sets: &[IndexSet]) -> crate::linkage::Result<Value> {
        Ok(either!(self, restrict(sets)))
    }
}

impl Evaluator<'_> {
    pub(super) fn scaled(
        &self,
        mut value: Value,
        factors: &[(SetId, Value)],
    ) -> Result<Value, Fault> {
        for (set, factor) in factors {
            value = either!(value, scale(&self.sets(&[*set]), factor.number()));
        }
        Ok(value)
    }

    pub(super) fn changed(&self, mut value: Value, changes: &[Change]) -> Result<Value, Fault> {
        let runs = changes.chunk_by(|a, b| a.factor == b.factor);
        for run in runs.filter(|run| !run[0].factor.is_one()) {
            let sets: Vec<_> = run.iter().map(|change| change.from).collect();
            value = either!(value, scale(&self.sets(&sets), &run[0].factor));
        }
        let (from, to): (Vec<_>, Vec<_>) =
            changes.iter().map(|c| (c.from, c.to)).filter(|(from, to)| from != to).unzip();
        Ok(value.copy(&self.sets(&from).into_iter().zip(self.sets(&to)).collect::<Vec<_>>())?)
    }
}
