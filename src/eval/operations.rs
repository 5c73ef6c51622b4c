//! The operators that give a linkage.

use std::collections::HashMap;

use smol_str::SmolStr;

use super::Evaluator;
use super::evaluator::{Failure, Order};
use crate::check::{Combination, ExprId, SetId};
use crate::linkage::{Error, IndexSet, Linkage};
use crate::plan::{self, Node, Reading};
use crate::syntax::ast::{Constant, Link};

impl Evaluator<'_> {
    fn linkages(&mut self, ids: &[ExprId]) -> Result<Vec<Linkage>, Failure> {
        ids.iter().map(|&id| self.linkage(id)).collect()
    }

    pub(super) fn combine(
        &mut self,
        combination: Combination,
        operands: &[ExprId],
    ) -> Result<Linkage, Failure> {
        Ok(balanced(&self.linkages(operands)?, combination))
    }

    pub(super) fn compose(
        &mut self,
        id: ExprId,
        operands: &[ExprId],
        links: &[Link],
    ) -> Result<Linkage, Failure> {
        if self.order == Order::Planned {
            let reading = Reading::of(self.program, id);
            let nodes = self.linkages(&reading.operands)?;
            let diagram = reading.diagram(nodes.into_iter().map(Node::from).collect());
            return Ok(plan::evaluate(&diagram).expect("every node has a value"));
        }
        let mut value = self.linkage(operands[0])?;
        for (&operand, &link) in operands[1..].iter().zip(links) {
            value = value.linked(&self.linkage(operand)?, |_| link == Link::Matched);
        }
        Ok(value)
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

impl Constant {
    pub(super) fn on(self, sets: &[IndexSet]) -> Result<Linkage, Error> {
        match self {
            Constant::Zero => Linkage::zero(sets),
            Constant::Full => Linkage::full(sets),
            Constant::Integers => Linkage::integers(sets),
        }
    }
}

/// By halves, so that a long run costs no more than sorting it.
fn balanced(operands: &[Linkage], combination: Combination) -> Linkage {
    if let [only] = operands {
        return only.clone();
    }
    let (left, right) = operands.split_at(operands.len() / 2);
    let (left, right) = (balanced(left, combination), balanced(right, combination));
    if combination == Combination::Intersection {
        left.intersection(&right)
    } else {
        left.sum(&right)
    }
}
