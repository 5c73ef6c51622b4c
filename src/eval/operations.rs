//! The operators that give a linkage, each within the limit on cells.

use std::collections::HashMap;

use super::Evaluator;
use super::evaluator::{Failure, Fault, Order};
use crate::check::{Combination, ExprId, ExprKind};
use crate::linkage::width;
use crate::plan::{self, Node, Reading};
use crate::syntax::ast::{Constant, Link, Minor};
use crate::{IndexSet, Linkage};

impl Evaluator<'_> {
    fn linkages(&mut self, ids: &[ExprId]) -> Result<Vec<Linkage>, Failure> {
        ids.iter().map(|&id| self.linkage(id)).collect()
    }

    fn allow(&self, height: usize, sets: &[IndexSet]) -> Result<(), Fault> {
        self.limits.allow_matrix(height, width(sets)).map_err(Fault::Unplaced)
    }

    pub(super) fn operation(&mut self, id: ExprId) -> Result<Linkage, Fault> {
        let expr = &self.program[id];
        let sets = self.sets(expr.ty.sets());
        if matches!(
            expr.kind,
            ExprKind::Constant(Constant::Full | Constant::Integers)
                | ExprKind::Dual(_)
                | ExprKind::Perp(_)
        ) {
            self.allow(width(&sets), &sets)?;
        }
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
                self.allow(vertices.len(), &sets)?;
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
                let operands = self.linkages(operands)?;
                self.allow(rank_bound(&operands, &sets), &sets)?;
                balanced(&operands, *combination)
            }
            ExprKind::Compose(operands, links) if self.order == Order::Written => {
                let mut value = self.linkage(operands[0])?;
                for (&operand, link) in operands[1..].iter().zip(links) {
                    let pair = [value, self.linkage(operand)?];
                    let columns = [pair[0].sets(), pair[1].sets()].concat();
                    self.allow(rank_bound(&pair, &columns), &columns)?;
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
                self.allow(rank_bound(&nodes, &sets), &sets)?;
                let diagram = reading.diagram(nodes.into_iter().map(Node::from).collect());
                plan::evaluate(&diagram).expect("every node has a value")
            }
        })
    }
}

fn generator_count(linkage: &Linkage) -> usize {
    linkage.generators().space.height() + linkage.generators().lattice.height()
}

/// At most this many rows describe anything made of `operands` on `sets`.
fn rank_bound(operands: &[Linkage], sets: &[IndexSet]) -> usize {
    operands.iter().map(generator_count).sum::<usize>().min(width(sets))
}

/// By halves, so that a long run costs no more than sorting it.
fn balanced(operands: &[Linkage], combination: Combination) -> Linkage {
    if let [only] = operands {
        return only.clone();
    }
    let (left, right) = operands.split_at(operands.len() / 2);
    let (left, right) = (balanced(left, combination), balanced(right, combination));
    let value = if combination == Combination::Intersection {
        left.intersection(&right)
    } else {
        left.sum(&right)
    };
    // A sum only stacks its operands' rows, which would double with each `let K2 = K1 + K1`.
    if generator_count(&value) > 4 * value.width() {
        value.with_generators(value.canonical().clone())
    } else {
        value
    }
}
