//! The operators that give a number, rows or a list.

use num_rational::BigRational;

use super::Evaluator;
use super::evaluator::Fault;
use crate::check::{ExprId, Formula, Member};
use crate::input::Limits;
use crate::linkage::Rows;
use crate::progress::require_cells;
use crate::syntax::ast::Operation;
use crate::value::{Value, modular_power, total};

impl Evaluator<'_> {
    pub(super) fn modular_power(&mut self, parts: [ExprId; 3]) -> Result<Value, Fault> {
        let [a, e, m] = [self.value(parts[0])?, self.value(parts[1])?, self.value(parts[2])?];
        Ok(modular_power([&a, &e, &m].map(Value::number), &self.limits)?.into())
    }

    pub(super) fn filled(&mut self, formula: &Formula) -> Result<Rows, Fault> {
        let (mut values, mut cells) = (Vec::with_capacity(formula.gaps.len()), 0);
        for id in formula.values() {
            let item = self.shared(id)?.item();
            cells += item.extent().0 / 4;
            require_cells(cells);
            values.push(item);
        }
        Ok(formula.fill(values, &self.sets(&formula.sets), &self.limits)?)
    }

    pub(super) fn multiple(&self, factor: &BigRational, value: Value) -> Result<Value, Fault> {
        Ok(match value {
            Value::Linkage(linkage) => linkage.scale(linkage.sets(), factor)?.into(),
            Value::Rows(rows) => rows.scale(rows.sets(), factor)?.into(),
            number => Operation::Multiply.apply(factor, number.number(), &self.limits)?.into(),
        })
    }

    /// Each term comes with whether it is subtracted.
    pub(super) fn total(&mut self, terms: &[(ExprId, bool)]) -> Result<Value, Fault> {
        let first = self.value(terms[0].0)?;
        let Value::Rows(mut sum) = first else {
            let mut numbers = vec![(first.number().clone(), false)];
            for &(term, subtracted) in &terms[1..] {
                numbers.push((self.value(term)?.number().clone(), subtracted));
            }
            return Ok(total(&numbers, &self.limits)?.into());
        };
        for &(term, subtracted) in &terms[1..] {
            let next = self.value(term)?;
            sum = if subtracted { sum.minus(next.rows())? } else { sum.plus(next.rows())? };
        }
        Ok(sum.into())
    }

    pub(super) fn list(&mut self, members: &[Member]) -> Result<Value, Fault> {
        let (mut items, mut cells) = (Vec::with_capacity(members.len()), 0);
        for member in members {
            let item = match member {
                Member::Static(item) => item.clone(),
                Member::Value(id) => self.shared(*id)?.item(),
            };
            // Through names, a short program can double a list or deepen it again and again.
            let (size, depth) = item.extent();
            cells += size;
            require_cells(cells);
            if depth >= self.limits.depth {
                let error = Limits::exceeded("the nesting of lists", self.limits.depth, "depth");
                return Err(error.into());
            }
            items.push(item);
        }
        Ok(Value::List(items))
    }
}
