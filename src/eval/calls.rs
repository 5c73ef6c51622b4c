//! Calls of functions: by the laws where the arguments are pending, and else by the table.

use num_rational::BigRational;

use super::arguments::Call;
use super::builtins::numbers;
use super::evaluator::{Failure, Fault, Operand};
use super::{BUILTINS, Evaluator, Order};
use crate::check::{BindingId, Calculus, ExprId, ExprKind, Measure, SetId, Signature, Words};
use crate::linkage::{Error, Sign, width};
use crate::matrix::System;
use crate::plan::{Operator, Route, Term};
use crate::progress::within_limit;
use crate::value::Value;

impl Calculus {
    pub(super) fn operator(self) -> Option<Operator> {
        use Calculus::{Apply, IsFull, IsLattice, IsSelfDual, IsSpace, Lattice, Solve, Transfer};
        match self {
            Calculus::Span => Some(Operator::Span),
            Calculus::VectorPart => Some(Operator::VectorPart),
            Calculus::LatticePart => Some(Operator::LatticePart),
            Calculus::Saturate => Some(Operator::Saturate),
            Lattice | Solve | Apply | Transfer | IsSpace | IsLattice | IsFull | IsSelfDual => None,
        }
    }
}

impl Evaluator<'_> {
    pub(super) fn call(
        &mut self,
        id: ExprId,
        function: &Signature,
        sets: &[SetId],
        arguments: &[ExprId],
        words: Words,
    ) -> Result<Operand, Fault> {
        // Under an indefinite form the lattice part has a precondition, which the table checks.
        let is_checked = function.is(Calculus::LatticePart)
            && !Sign::of(&self.sets(self.program[id].ty.sets())).is_definite();
        if let Some(operator) =
            function.calculus.and_then(Calculus::operator).filter(|_| !is_checked)
        {
            return Ok(self.apply(id, operator, arguments)?);
        } else if let Some(data) = function.data {
            let values =
                arguments.iter().map(|&id| self.shared(id)).collect::<Result<Vec<_>, _>>()?;
            return Ok(data.apply(&Vec::from_iter(values.iter().map(|value| &**value)))?.into());
        }
        let operands: Vec<_> =
            arguments.iter().map(|&id| self.operand(id)).collect::<Result<_, _>>()?;
        if let Some(answer) = self.by_laws(id, function, &operands) {
            return Ok(answer?.into());
        }
        let mut values = Vec::with_capacity(operands.len());
        for (&id, operand) in arguments.iter().zip(operands) {
            values.push(match operand {
                Operand::Linkage(term) if words.approx || function.reads_generators => {
                    self.as_written(id, &term)?
                }
                operand => self.guarded(id, |this| Ok(operand.value(&mut this.route)))?,
            });
        }
        let builtin = BUILTINS.iter().find(|builtin| std::ptr::eq(&builtin.signature, function));
        let run = builtin.expect("signatures come from this table").run;
        let mut call = Call::new(values, self.sets(sets), words);
        if function.extra.words().by_set && !self.is_in_trial() {
            (call.system, call.verifies) = (self.system(arguments[0]), self.verifies);
        }
        let value = run(&call)?;
        if !self.is_in_trial() {
            self.notes.add(call.notes.take());
        }
        Ok(value.into())
    }

    /// The linkage `id` as one sparse system, which shows the checks and the diagram that it was
    /// written with. That is the same in any order of evaluation.
    fn system(&mut self, id: ExprId) -> Option<System> {
        let program = self.program;
        let is_linkage = |name: BindingId| program[name].ty.is_linkage();
        let data = program.names_in(id, is_linkage).into_iter().filter(|&name| !is_linkage(name));
        let mut values = data.filter_map(|name| Some((name, self.known(name)?.clone()))).collect();
        let mut deferring = Evaluator::new(program, &mut values, Order::Planned, self.limits);
        deferring.defers = true;
        deferring.define_names(id).ok()?;
        let term = deferring.term(id).ok()?;
        within_limit(|| term.system(&mut Route::default())).ok()
    }

    /// The answer, if the laws give it within the limits.
    pub(super) fn by_laws(
        &mut self,
        id: ExprId,
        function: &Signature,
        operands: &[Operand],
    ) -> Option<Result<Value, Error>> {
        if self.order == Order::Written || !function.has_laws() {
            return None;
        }
        let terms: Vec<_> = operands.iter().cloned().map(Operand::term).collect();
        let (span, route, k) = (self.program[id].span, &mut self.route, &terms[0]);
        if let (Some(calculus), [_, Operand::Other(x)]) = (function.calculus, operands) {
            let carry = if calculus == Calculus::Apply { Term::images } else { Term::transfer };
            return Some(Ok(within_limit(|| carry(k, x.rows(), span, route)).ok()??.into()));
        } else if terms.iter().all(|term| term.known().is_some())
            && function.measure != Some(Measure::Det2)
        {
            return None;
        }
        let answer = || {
            let Some(measure) = function.measure else {
                let holds = match function.calculus? {
                    Calculus::IsFull => k.dim(span, route) == width(k.sets()),
                    Calculus::IsLattice => k.lines(span, route) == 0,
                    Calculus::IsSpace => k.lines(span, route) == k.dim(span, route),
                    _ => k.is_self_dual(span, route),
                };
                // The generators give a witness.
                return (holds || !k.is_affordable()).then(|| Ok(holds.into()));
            };
            Some(match measure {
                Measure::Dim => Ok(k.dim(span, route).into()),
                Measure::LatticeRank => Ok((k.dim(span, route) - k.lines(span, route)).into()),
                Measure::Det2 => Ok(k.det2(span, route)?.into()),
                Measure::Index => {
                    k.index(&terms[1], span, route)?.map(|n| BigRational::from(n).into())
                }
                Measure::Invariants => k.invariants(&terms[1], true, span, route)?.map(numbers),
                Measure::Torsion => k.invariants(&terms[1], false, span, route)?.map(numbers),
            })
        };
        within_limit(answer).ok()?
    }

    /// Reduction starts from a lattice's generators, which must not depend on the route. So those of
    /// a composition give way to the canonical ones, and any others are found in written order.
    fn as_written(&mut self, id: ExprId, term: &Term) -> Result<Value, Failure> {
        let program = self.program;
        let mut parts = program.walk(id, |name| program[name].ty.is_linkage());
        if parts.any(|part| matches!(program[part].kind, ExprKind::Compose(..))) {
            self.guarded(id, |this| Ok(term.value(&mut this.route).settled().into()))
        } else if term.is_literal() || self.is_in_trial() {
            self.guarded(id, |this| Ok(term.value(&mut this.route).into()))
        } else {
            Evaluator::new(program, &mut self.written, Order::Written, self.limits).evaluate(id)
        }
    }
}
