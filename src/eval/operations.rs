//! The operators that give a linkage.

use std::collections::HashMap;

use super::Evaluator;
use super::evaluator::{Failure, Fault, Order};
use crate::Linkage;
use crate::check::{Combination, ExprId, ExprKind};
use crate::plan::{self, Node, Reading};
use crate::syntax::ast::{Constant, Link, Minor};

impl Evaluator<'_> {
    fn linkages(&mut self, ids: &[ExprId]) -> Result<Vec<Linkage>, Failure> {
        ids.iter().map(|&id| self.linkage(id)).collect()
    }

    pub(super) fn operation(&mut self, id: ExprId) -> Result<Linkage, Fault> {
        let expr = &self.program[id];
        let sets = self.sets(expr.ty.sets());
        Ok(match &expr.kind {
            ExprKind::Constant(Constant::Zero) => Linkage::zero(&sets)?,
            ExprKind::Constant(Constant::Full) => Linkage::full(&sets)?,
            ExprKind::Constant(Constant::Integers) => Linkage::integers(&sets)?,
            ExprKind::Coboundary(listed, edges) => {
                let mut vertices = HashMap::new();
                let mut number = |name| {
                    let next = vertices.len();
                    *vertices.entry(name).or_insert(next)
                };
                let edges: Vec<_> =
                    edges.iter().map(|(tail, head)| (number(tail), number(head))).collect();
                Linkage::coboundary(&self.sets(listed), &edges)?
            }
            ExprKind::Dual(operand) => self.linkage(*operand)?.dual(),
            ExprKind::Perp(operand) => self.linkage(*operand)?.complement(),
            ExprKind::Identity(from, to) => Linkage::identity(&self.sets(from), &self.sets(to))?,
            ExprKind::Map(from, images) => {
                let images = self.value(*images)?;
                Linkage::map(&self.sets(from), images.sets(), images.rows())?
            }
            ExprKind::Minor(operand, Minor::Contract) => self.linkage(*operand)?.contract(&sets)?,
            ExprKind::Combine(combination, operands) => {
                balanced(&self.linkages(operands)?, *combination)
            }
            ExprKind::Compose(operands, links) if self.order == Order::Written => {
                let mut value = self.linkage(operands[0])?;
                for (&operand, link) in operands[1..].iter().zip(links) {
                    let pair = [value, self.linkage(operand)?];
                    value = if *link == Link::Matched {
                        pair[0].matched(&pair[1])
                    } else {
                        pair[0].skewed(&pair[1])
                    };
                }
                value
            }
            _ => {
                let reading = Reading::of(self.program, id);
                let nodes = self.linkages(&reading.operands)?;
                let diagram = reading.diagram(nodes.into_iter().map(Node::from).collect());
                plan::evaluate(&diagram).expect("every node has a value")
            }
        })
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
