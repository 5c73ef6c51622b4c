//! The route of a statement: the laws that evaluating it uses.

use super::Evaluator;
use super::evaluator::{Failure, Operand};
use crate::check::{ExprId, ExprKind};
use crate::plan::{Route, RouteStep};

impl Evaluator<'_> {
    /// The laws used for the concrete expression `id`. Their conditions are found by computing, so a
    /// question that they answer is answered. What would then run on generators is not run.
    pub fn route(&mut self, id: ExprId) -> Result<Vec<RouteStep>, Failure> {
        self.route = Route::recorded();
        let (program, mut pending) = (self.program, vec![id]);
        let mut seen = foldhash::HashSet::default();
        while let Some(id) = pending.pop().map(|id| program.resolve(id)) {
            if seen.insert(id) && !self.rehearse(id)? {
                pending.extend(program[id].kind.operands().into_iter().rev());
            }
        }
        Ok(std::mem::take(&mut self.route).take_steps())
    }

    /// Records the route of `id`, unless that is only the routes of its parts.
    fn rehearse(&mut self, id: ExprId) -> Result<bool, Failure> {
        let (program, span) = (self.program, self.program[id].span);
        let operands = |this: &mut Self, ids: &[ExprId]| -> Result<Vec<Operand>, Failure> {
            this.define_names(id)?;
            ids.iter().map(|&id| this.operand(id)).collect()
        };
        let (is_answered, operands) = match &program[id].kind {
            ExprKind::Call { function, arguments, .. } if function.has_laws() => {
                let operands = operands(self, arguments)?;
                (self.by_laws(id, function, &operands).is_some(), operands)
            }
            ExprKind::Call { function, .. }
                if function.calculus.and_then(|c| c.operator()).is_none() =>
            {
                if function.data.is_none() {
                    self.route.note_direct(span, "on generators");
                }
                return Ok(false);
            }
            &ExprKind::Compare(left, relation, right) if program[left].ty.is_linkage() => {
                let sides = operands(self, &[left, right])?;
                let both = [sides[0].clone(), sides[1].clone()];
                (self.compare_by_laws(id, relation, &both).is_some(), sides)
            }
            _ if program[id].ty.is_linkage() => {
                self.define_names(id)?;
                self.guarded(id, |this| {
                    this.compute(id)?.term().rehearse(&mut this.route);
                    Ok(())
                })?;
                return Ok(true);
            }
            _ => return Ok(false),
        };
        if !is_answered {
            operands.into_iter().for_each(|operand| operand.term().rehearse(&mut self.route));
            self.route.note_direct(span, "on generators");
        }
        Ok(true)
    }
}
