//! The operators that give a linkage.

use std::collections::HashMap;
use std::sync::Arc;

use smol_str::SmolStr;

use super::Evaluator;
use super::evaluator::{Failure, Fault, Operand, Order};
use crate::check::{ExprId, SetId};
use crate::linkage::{Error, IndexSet, Linkage, Rows};
use crate::plan::{Operator, Reading, Term};
use crate::syntax::ast::{Constant, Generator, Link};
use crate::value::Value;

impl Evaluator<'_> {
    /// The value of the expression `id`, which is `operator` applied to `operands`.
    pub(super) fn apply(
        &mut self,
        id: ExprId,
        operator: Operator,
        operands: &[ExprId],
    ) -> Result<Operand, Failure> {
        let operands = operands.iter().map(|&id| self.term(id)).collect::<Result<_, _>>()?;
        Ok(self.applied(id, operator, operands))
    }

    fn applied(&mut self, id: ExprId, operator: Operator, operands: Vec<Term>) -> Operand {
        let sets = self.sets(self.program[id].ty.sets());
        if self.order == Order::Written {
            let operands = operands.iter().map(|term| term.value(&mut self.route)).collect();
            return operator.apply(operands, &sets).into();
        }
        Operand::Linkage(Term::pending(operator, operands, sets, self.program[id].span))
    }

    /// The value of the expression `id`, which is the image of `operand` under a linear `map` of
    /// its columns. The map's matrix is what it makes of the unit vectors.
    pub(super) fn image(
        &mut self,
        id: ExprId,
        operand: ExprId,
        map: impl Fn(&Self, Value) -> Result<Value, Fault>,
    ) -> Result<Operand, Fault> {
        Ok(match self.operand(operand)? {
            Operand::Other(value) => map(self, Arc::unwrap_or_clone(value))?.into(),
            Operand::Linkage(Term::Known(value, is_literal)) => {
                Operand::Linkage(Term::Known(map(self, value.into())?.linkage(), is_literal))
            }
            Operand::Linkage(term) => {
                let units = map(self, Linkage::integers(term.sets())?.into())?.linkage();
                self.applied(id, Operator::Image(units.generators().lattice.clone()), vec![term])
            }
        })
    }

    pub(super) fn compose(
        &mut self,
        id: ExprId,
        operands: &[ExprId],
        links: &[Link],
    ) -> Result<Operand, Failure> {
        if self.order == Order::Planned {
            let Reading { operands, skewed } = Reading::of(self.program, id);
            return self.apply(id, Operator::Compose(skewed), &operands);
        }
        let mut value = self.linkage(operands[0])?;
        for (&operand, &link) in operands[1..].iter().zip(links) {
            value = value.linked(&self.linkage(operand)?, |_| link == Link::Matched);
        }
        Ok(value.into())
    }

    pub(super) fn coboundary(
        &self,
        sets: &[SetId],
        edges: &[(SmolStr, SmolStr)],
    ) -> Result<Linkage, Error> {
        let mut vertices = HashMap::new();
        let mut number = |name| {
            let next = vertices.len();
            *vertices.entry(name).or_insert(next)
        };
        let edges: Vec<_> = edges.iter().map(|(tail, head)| (number(tail), number(head))).collect();
        Linkage::coboundary(&self.sets(sets), &edges)
    }
}

impl Generator {
    pub(super) fn of(self, rows: Rows) -> Value {
        match self {
            Generator::Rows => rows.into(),
            Generator::Lattice => Linkage::lattice(&rows).into(),
            Generator::Space => Linkage::space(&rows).into(),
        }
    }
}

impl Constant {
    pub(super) fn on(self, sets: &[IndexSet]) -> Result<Linkage, Error> {
        match self {
            Constant::Zero => Linkage::zero(sets),
            Constant::Full => Linkage::full(sets),
            Constant::Integers => Linkage::integers(sets),
        }
    }
}
