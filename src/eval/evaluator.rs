//! The value of an expression.

use std::sync::Arc;

use foldhash::HashMap;

use super::Notes;
use crate::check::{BindingId, Combination, Definition, ExprId, ExprKind, Program, SetId};
use crate::input::{Code, Diagnostic, Limits};
use crate::linkage::{Error, IndexSet, Linkage, Rows};
use crate::plan::{Operator, Route, Term};
use crate::progress::{checkpoint, within_limit};
use crate::symbolic::Instance;
use crate::syntax::ast::Minor;
use crate::value::Value;

/// The route by which an expression is evaluated. No result depends on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// The cheapest that the planner finds.
    #[default]
    Planned,
    /// Each operator as it is written, from left to right.
    Written,
}

/// The values of the names evaluated so far; `None` for one whose evaluation failed.
pub(crate) type Values = HashMap<BindingId, Option<Operand>>;

/// The value of an expression, which for a linkage may be yet to be computed.
#[derive(Clone)]
pub(crate) enum Operand {
    Linkage(Term),
    /// Shared, so that a use of a name copies no list.
    Other(Arc<Value>),
}

impl<T: Into<Value>> From<T> for Operand {
    fn from(value: T) -> Operand {
        match value.into() {
            Value::Linkage(linkage) => Operand::Linkage(linkage.into()),
            other => Operand::Other(Arc::new(other)),
        }
    }
}

impl Operand {
    pub fn value(self, route: &mut Route) -> Value {
        match self {
            Operand::Linkage(term) => term.value(route).into(),
            Operand::Other(value) => Arc::unwrap_or_clone(value),
        }
    }

    /// A linkage, or the lattice that rows generate.
    pub fn term(self) -> Term {
        match self {
            Operand::Linkage(term) => term,
            Operand::Other(rows) => rows.linkage().into(),
        }
    }
}

/// Why there is no value. It is `None` if the cause is an earlier failure, reported already.
pub(super) type Failure = Option<Diagnostic>;

pub(super) enum Fault {
    Unplaced(Diagnostic),
    Placed(Failure),
}

impl From<Diagnostic> for Fault {
    fn from(error: Diagnostic) -> Fault {
        // Scripts know these faults by other codes where they show only in the run.
        let code = match error.code {
            Code::SizeMismatch => Code::SetMismatch,
            Code::BadNumber => Code::Precondition,
            code => code,
        };
        Fault::Unplaced(Diagnostic { code, ..error })
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Fault {
        Diagnostic::from(error).into()
    }
}

impl From<Failure> for Fault {
    fn from(failure: Failure) -> Fault {
        Fault::Placed(failure)
    }
}

pub(crate) struct Evaluator<'a> {
    pub(super) program: &'a Program,
    pub(super) order: Order,
    pub(super) limits: Limits,
    values: &'a mut Values,
    trial: Option<Trial>,
    pub(super) notes: Notes,
    /// Whether counts are checked by their duals.
    pub(super) verifies: bool,
    /// Whether operators stay pending even where their generators would be cheap.
    pub(super) defers: bool,
    /// The concrete parts of an abstract claim, which are the same in every trial.
    constants: HashMap<ExprId, Operand>,
    /// The values of names in written order, where their generators were asked for.
    pub(super) written: Values,
    pub(super) route: Route,
    /// For each group of assumptions that was looked at, whether an instance meets it.
    pub(super) met: HashMap<Vec<ExprId>, bool>,
}

/// An instance of the abstract linkages, and the values that follow from it.
struct Trial {
    instance: Instance,
    values: Values,
}

impl<'a> Evaluator<'a> {
    pub fn new(
        program: &'a Program,
        values: &'a mut Values,
        order: Order,
        limits: Limits,
    ) -> Evaluator<'a> {
        Evaluator {
            program,
            order,
            limits,
            values,
            trial: None,
            notes: Notes::default(),
            verifies: false,
            defers: false,
            constants: HashMap::default(),
            written: Values::default(),
            route: Route::default(),
            met: HashMap::default(),
        }
    }

    pub(super) fn evaluate(&mut self, id: ExprId) -> Result<Value, Failure> {
        self.define_names(id)?;
        self.value(id)
    }

    /// Evaluates the names that `id` needs, oldest first, so that no chain of them recurses.
    pub(super) fn define_names(&mut self, id: ExprId) -> Result<(), Failure> {
        if self.program.is_data(id) {
            return Ok(());
        }
        let names = self.program.names_in(id, |name| self.known(name).is_none());
        names.into_iter().try_for_each(|name| self.define(name))
    }

    /// Evaluates a name, unless that has been tried.
    pub fn define(&mut self, name: BindingId) -> Result<(), Failure> {
        let (Definition::Let(id), None) = (self.program[name].definition, self.known(name)) else {
            return Ok(());
        };
        let outcome = self.define_names(id).and_then(|()| self.operand(id));
        let values = match &mut self.trial {
            Some(trial) if self.program.is_abstract(name) => &mut trial.values,
            _ => &mut *self.values,
        };
        values.insert(name, outcome.as_ref().ok().cloned());
        outcome.map(drop)
    }

    /// Frees the value of a name. Should it be asked for after all, it is computed again.
    pub(super) fn forget(&mut self, name: BindingId) {
        self.values.remove(&name);
        self.written.remove(&name);
    }

    /// The value of an abstract expression at one instance.
    pub(super) fn value_at(&mut self, id: ExprId, instance: &Instance) -> Result<Value, Failure> {
        let values =
            instance.linkages.iter().map(|(name, value)| (*name, Some(value.clone().into())));
        self.trial = Some(Trial { instance: instance.clone(), values: values.collect() });
        let value = self.evaluate(id);
        self.trial = None;
        value
    }

    pub(super) fn known(&self, name: BindingId) -> Option<&Option<Operand>> {
        self.values.get(&name).or_else(|| self.trial.as_ref()?.values.get(&name))
    }

    pub(super) fn sets(&self, ids: &[SetId]) -> Vec<IndexSet> {
        match &self.trial {
            Some(trial) => trial.instance.sets(self.program, ids),
            None => self.program.sets.index_sets(ids),
        }
    }

    pub(super) fn is_in_trial(&self) -> bool {
        self.trial.is_some()
    }

    pub(super) fn value(&mut self, id: ExprId) -> Result<Value, Failure> {
        let operand = self.operand(id)?;
        self.guarded(id, |this| Ok(operand.value(&mut this.route)))
    }

    /// The value of an expression that is no linkage, without a copy.
    pub(super) fn shared(&mut self, id: ExprId) -> Result<Arc<Value>, Failure> {
        match self.operand(id)? {
            Operand::Other(value) => Ok(value),
            Operand::Linkage(_) => unreachable!("checked to be no linkage"),
        }
    }

    pub(super) fn term(&mut self, id: ExprId) -> Result<Term, Failure> {
        Ok(self.operand(id)?.term())
    }

    pub(super) fn operand(&mut self, id: ExprId) -> Result<Operand, Failure> {
        checkpoint();
        if let Some(operand) = self.constants.get(&id) {
            return Ok(operand.clone());
        }
        let operand = self.guarded(id, |this| {
            Ok(match this.compute(id)? {
                Operand::Linkage(term) if this.defers && term.may_wait() => Operand::Linkage(term),
                Operand::Linkage(term) => Operand::Linkage(term.settle(&mut this.route)),
                other => other,
            })
        })?;
        if let (ExprKind::Call { .. } | ExprKind::Name(_), Operand::Other(value), None) =
            (&self.program[id].kind, &operand, &self.trial)
            && let Value::Truth(truth) = &**value
        {
            self.notes.grounds.extend(truth.remark.clone());
        }
        if self.trial.is_some() && !self.program[id].is_abstract {
            self.constants.insert(id, operand.clone());
        }
        Ok(operand)
    }

    /// Runs `work` within the limit on cells, and places any error at `id`.
    pub(super) fn guarded<T>(
        &mut self,
        id: ExprId,
        work: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Failure> {
        let outcome = within_limit(|| work(self));
        let outcome = outcome.unwrap_or_else(|large| Err(self.limits.past_cells(large).into()));
        outcome.map_err(|fault| match fault {
            Fault::Unplaced(error) => {
                Some(error.label(self.program[id].span, "in this expression"))
            }
            Fault::Placed(failure) => failure,
        })
    }

    pub(super) fn linkage(&mut self, id: ExprId) -> Result<Linkage, Failure> {
        Ok(self.value(id)?.linkage())
    }

    /// An operator that gives a linkage is left pending, if the order is planned.
    pub(super) fn compute(&mut self, id: ExprId) -> Result<Operand, Fault> {
        let program = self.program;
        Ok(match &program[id].kind {
            ExprKind::Name(name) => {
                self.known(*name).cloned().flatten().ok_or(Fault::Placed(None))?
            }
            ExprKind::Number(number) => number.clone().into(),
            ExprKind::Given(linkage) => linkage.clone().into(),
            ExprKind::Literal(generator, rows) => generator.of(Rows::clone(rows)).into(),
            ExprKind::Multiple(factor, operand) => {
                let factor = self.value(*factor)?;
                self.image(id, *operand, |this, value| this.multiple(factor.number(), value))?
            }
            ExprKind::Arithmetic(left, operation, right) => {
                let (left, right) = (self.value(*left)?, self.value(*right)?);
                operation.apply(left.number(), right.number(), &self.limits)?.into()
            }
            ExprKind::StaticList(list) => Operand::Other(Arc::clone(list)),
            ExprKind::Formula(generator, formula) => generator.of(self.filled(formula)?).into(),
            ExprKind::ModularPower(parts) => self.modular_power(*parts)?.into(),
            ExprKind::Scale(operand, scales) => {
                let factors = scales.iter().map(|&(set, factor)| Ok((set, self.value(factor)?)));
                let factors = factors.collect::<Result<Vec<_>, Failure>>()?;
                self.image(id, *operand, |this, value| this.scaled(value, &factors))?
            }
            &ExprKind::If([claim, yes, no]) => {
                let holds = self.value(claim)?.truth().holds;
                self.operand(if holds { yes } else { no })?
            }
            ExprKind::Connected(connective, claims) => self.connected(*connective, claims)?.into(),
            ExprKind::Among(member, list) => {
                let member = self.value(*member)?.item();
                self.shared(*list)?.list().contains(&member).into()
            }
            ExprKind::Total(terms) => self.total(terms)?.into(),
            ExprKind::List(members) => self.list(members)?.into(),
            ExprKind::Subscripts(operand, changes) => {
                self.image(id, *operand, |this, value| this.changed(value, changes))?
            }
            ExprKind::Partition(operand, listed) => {
                self.image(id, *operand, |this, value| Ok(value.repartition(&this.sets(listed))?))?
            }
            ExprKind::Minor(operand, Minor::Restrict) => {
                let kept = self.sets(program[id].ty.sets());
                self.image(id, *operand, |_, value| Ok(value.restrict(&kept)?))?
            }
            ExprKind::Call { function, sets, arguments, words } => {
                self.call(id, function, sets, arguments, *words)?
            }
            ExprKind::Compare(left, relation, right) => {
                self.compare(id, *left, *relation, *right)?.into()
            }
            ExprKind::Directed(tail, head, on) => self.directed(*tail, *head, on)?.into(),
            ExprKind::Not(claim) => (!self.value(*claim)?.truth().holds).into(),
            ExprKind::Constant(constant) => constant.on(&self.sets(program[id].ty.sets()))?.into(),
            ExprKind::Coboundary(listed, edges) => self.coboundary(listed, edges)?.into(),
            ExprKind::Dual(operand) => self.apply(id, Operator::Dual, &[*operand])?,
            ExprKind::Perp(operand) => self.apply(id, Operator::Complement, &[*operand])?,
            ExprKind::Identity(from, to) => {
                Linkage::identity(&self.sets(from), &self.sets(to))?.into()
            }
            ExprKind::Map(from, images) => {
                let images = self.value(*images)?;
                Linkage::map(&self.sets(from), images.sets(), images.rows())?.into()
            }
            ExprKind::Minor(operand, Minor::Contract) => {
                self.apply(id, Operator::Contract, &[*operand])?
            }
            ExprKind::Combine(Combination::Intersection, operands) => {
                self.apply(id, Operator::Intersection, operands)?
            }
            ExprKind::Combine(Combination::Sum | Combination::DirectSum, operands) => {
                self.apply(id, Operator::Sum, operands)?
            }
            ExprKind::Compose(operands, links) => self.compose(id, operands, links)?,
        })
    }
}
