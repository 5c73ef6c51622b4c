//! The operators that give a number, rows or a list.

use num_rational::BigRational;

use super::evaluator::Fault;
use super::{Evaluator, Item, Value};
use crate::check::{ExprId, Member};
use crate::input::{Code, Limits};
use crate::matrix::{extra_cells, rational_cells};
use crate::progress::require_cells;
use crate::syntax::ast::Operation;

impl Evaluator<'_> {
    pub(super) fn arithmetic(
        &self,
        x: &BigRational,
        operation: Operation,
        y: &BigRational,
    ) -> Result<Value, Fault> {
        let result = operation.apply(x, y, Code::Precondition, &self.limits);
        Ok(result.map_err(Fault::Unplaced)?.into())
    }

    pub(super) fn multiple(&self, factor: &BigRational, value: Value) -> Result<Value, Fault> {
        Ok(match value {
            Value::Linkage(linkage) => linkage.scale(linkage.sets(), factor)?.into(),
            Value::Rows(rows) => rows.scale(rows.sets(), factor)?.into(),
            number => self.arithmetic(factor, Operation::Multiply, number.number())?,
        })
    }

    /// Each term comes with whether it is subtracted.
    pub(super) fn total(&mut self, terms: &[(ExprId, bool)]) -> Result<Value, Fault> {
        let mut total = self.value(terms[0].0)?;
        for &(term, subtracted) in &terms[1..] {
            total = match (total, self.value(term)?) {
                (Value::Rows(a), Value::Rows(b)) if subtracted => a.minus(&b)?.into(),
                (Value::Rows(a), Value::Rows(b)) => a.plus(&b)?.into(),
                (a, b) => {
                    let operation = if subtracted { Operation::Subtract } else { Operation::Add };
                    self.arithmetic(a.number(), operation, b.number())?
                }
            };
        }
        Ok(total)
    }

    pub(super) fn list(&mut self, members: &[Member]) -> Result<Value, Fault> {
        let (mut items, mut cells) = (Vec::with_capacity(members.len()), 0);
        for member in members {
            let item = match member {
                Member::Text(text) => Item::Text(text.to_string()),
                Member::Value(id) => match self.value(*id)? {
                    Value::List(items) => Item::List(items),
                    number => Item::Number(number.number().clone()),
                },
            };
            // Through names, a short program can double a list or deepen it again and again.
            let (size, depth) = extent(&item);
            cells += size;
            require_cells(cells);
            if depth >= self.limits.depth {
                let error = Limits::exceeded("the nesting of lists", self.limits.depth, "depth");
                return Err(Fault::Unplaced(error));
            }
            items.push(item);
        }
        Ok(Value::List(items))
    }
}

/// The cells that an item counts as, and the lists that are open at once in it.
fn extent(item: &Item) -> (usize, usize) {
    const CELLS_PER_ITEM: usize = 4;
    match item {
        Item::List(items) => {
            items.iter().map(extent).fold((CELLS_PER_ITEM, 1), |(size, depth), inner| {
                (size + inner.0, depth.max(inner.1 + 1))
            })
        }
        Item::Number(number) => (CELLS_PER_ITEM - 1 + rational_cells(number), 0),
        Item::Text(text) | Item::Column(text) => {
            (CELLS_PER_ITEM + extra_cells(8 * text.len() as u64), 0)
        }
    }
}
