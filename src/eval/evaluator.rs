//! The value of an expression.

use foldhash::HashMap;

use super::builtins::Call;
use super::{BUILTINS, Value, claims};
use crate::check::{BindingId, Definition, ExprId, ExprKind, Program, SetId};
use crate::geometry::Search;
use crate::input::{Code, Diagnostic, Limits};
use crate::linkage::{Error, IndexSet, Linkage};
use crate::progress::{checkpoint, within_limit};
use crate::symbolic::Instance;
use crate::syntax::ast::{Generator, Minor};

/// The order in which a diagram's nodes are composed. No result depends on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// The cheapest that the planner finds.
    #[default]
    Planned,
    /// From left to right.
    Written,
}

/// The values of the names evaluated so far; `None` for one whose evaluation failed.
pub(crate) type Values = HashMap<BindingId, Option<Value>>;

/// Why there is no value. It is `None` if the cause is an earlier failure, reported already.
pub(super) type Failure = Option<Diagnostic>;

pub(super) enum Fault {
    Library(Error),
    Unplaced(Diagnostic),
    Placed(Failure),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Fault {
        Fault::Library(error)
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
    /// What the functions that were called have said of their answers.
    pub(super) grounds: Vec<String>,
    /// The concrete parts of an abstract claim, which are the same in every trial.
    constants: HashMap<ExprId, Value>,
    /// For each group of assumptions that was looked at, whether an instance meets it.
    pub(super) met: HashMap<Vec<ExprId>, bool>,
}

/// An instance of the abstract linkages, and the values that follow from it.
struct Trial {
    sizes: HashMap<SetId, usize>,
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
            grounds: Vec::new(),
            constants: HashMap::default(),
            met: HashMap::default(),
        }
    }

    /// Evaluates the names that `id` needs first, oldest first, so that no chain of them recurses.
    pub(super) fn evaluate(&mut self, id: ExprId) -> Result<Value, Failure> {
        if self.program.is_data(id) {
            return self.value(id);
        }
        for name in self.program.names_in(id, |name| self.known(name).is_none()) {
            self.define(name)?;
        }
        self.value(id)
    }

    /// Evaluates a name, unless that has been tried.
    pub fn define(&mut self, name: BindingId) -> Result<(), Failure> {
        let (Definition::Let(id), None) = (self.program[name].definition, self.known(name)) else {
            return Ok(());
        };
        let outcome = self.evaluate(id);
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
    }

    /// The value of an abstract expression at one instance.
    pub(super) fn value_at(&mut self, id: ExprId, instance: &Instance) -> Result<Value, Failure> {
        let values =
            instance.linkages.iter().map(|(name, value)| (*name, Some(value.clone().into())));
        let sizes = instance.sizes.iter().map(|(set, size)| (*set, *size)).collect();
        self.trial = Some(Trial { sizes, values: values.collect() });
        let value = self.evaluate(id);
        self.trial = None;
        value
    }

    fn known(&self, name: BindingId) -> Option<&Option<Value>> {
        self.values.get(&name).or_else(|| self.trial.as_ref()?.values.get(&name))
    }

    pub(super) fn sets(&self, ids: &[SetId]) -> Vec<IndexSet> {
        let table = &self.program.sets;
        let set = |&id: &SetId| match self
            .trial
            .as_ref()
            .and_then(|trial| trial.sizes.get(&table.class(id)))
        {
            Some(&size) => table[id].resized(size),
            None => table[id].clone(),
        };
        ids.iter().map(set).collect()
    }

    pub(super) fn value(&mut self, id: ExprId) -> Result<Value, Failure> {
        checkpoint();
        if let Some(value) = self.constants.get(&id) {
            return Ok(value.clone());
        }
        let value = self.guarded(id, |this| this.compute(id))?;
        if let (ExprKind::Call { .. } | ExprKind::Name(_), Value::Truth(truth), None) =
            (&self.program[id].kind, &value, &self.trial)
        {
            self.grounds.extend(truth.remark.clone());
        }
        if self.trial.is_some() && !self.program[id].is_abstract {
            self.constants.insert(id, value.clone());
        }
        Ok(value)
    }

    /// Runs `work` within the limit on cells, and places any error at `id`.
    pub(super) fn guarded<T>(
        &mut self,
        id: ExprId,
        work: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Failure> {
        let outcome = within_limit(|| work(self));
        let outcome =
            outcome.unwrap_or_else(|large| Err(Fault::Unplaced(self.limits.past_cells(large))));
        outcome.map_err(|fault| self.place(fault, id))
    }

    fn place(&self, fault: Fault, id: ExprId) -> Failure {
        let error = match fault {
            Fault::Placed(failure) => return failure,
            Fault::Unplaced(error) => error,
            // Scripts know a wrong size that shows only in the run by this code.
            Fault::Library(error @ Error::SizeMismatch { .. }) => {
                Diagnostic { code: Code::SetMismatch, ..error.into() }
            }
            Fault::Library(error) => error.into(),
        };
        Some(error.label(self.program[id].span, "in this expression"))
    }

    pub(super) fn linkage(&mut self, id: ExprId) -> Result<Linkage, Failure> {
        Ok(self.value(id)?.linkage())
    }

    fn compute(&mut self, id: ExprId) -> Result<Value, Fault> {
        let program = self.program;
        Ok(match &program[id].kind {
            ExprKind::Name(name) => {
                self.known(*name).cloned().flatten().ok_or(Fault::Placed(None))?
            }
            ExprKind::Number(number) => number.clone().into(),
            ExprKind::Given(linkage) => linkage.clone().into(),
            ExprKind::Literal(Generator::Rows, rows) => Value::Rows((**rows).clone()),
            ExprKind::Literal(Generator::Lattice, rows) => Linkage::lattice(rows).into(),
            ExprKind::Literal(Generator::Space, rows) => Linkage::space(rows).into(),
            ExprKind::Multiple(factor, operand) => {
                let factor = self.value(*factor)?;
                let operand = self.value(*operand)?;
                self.multiple(factor.number(), operand)?
            }
            ExprKind::Arithmetic(left, operation, right) => {
                let (left, right) = (self.value(*left)?, self.value(*right)?);
                self.arithmetic(left.number(), *operation, right.number())?
            }
            ExprKind::Total(terms) => self.total(terms)?,
            ExprKind::List(members) => self.list(members)?,
            ExprKind::Subscripts(operand, changes) => {
                let operand = self.value(*operand)?;
                self.changed(operand, changes)?
            }
            ExprKind::Partition(operand, listed) => {
                self.value(*operand)?.repartition(&self.sets(listed))?
            }
            ExprKind::Minor(operand, Minor::Restrict) => {
                self.value(*operand)?.restrict(&self.sets(program[id].ty.sets()))?
            }
            ExprKind::Call { function, sets, arguments, approximate } => {
                let shows_generators = *approximate || function.reads_generators;
                let arguments = arguments
                    .iter()
                    .map(|&id| if shows_generators { self.settled(id) } else { self.value(id) })
                    .collect::<Result<_, _>>()?;
                let search = if *approximate { Search::Approximate } else { Search::Exact };
                let builtin =
                    BUILTINS.iter().find(|builtin| std::ptr::eq(&builtin.signature, *function));
                (builtin.expect("signatures come from this table").run)(&Call {
                    arguments,
                    sets: self.sets(sets),
                    search,
                })?
            }
            ExprKind::Compare(left, relation, right) => {
                claims::compare(&self.value(*left)?, *relation, &self.value(*right)?)?.into()
            }
            ExprKind::Directed(tail, head, on) => {
                let (tail, head) = (self.linkage(*tail)?, self.linkage(*head)?);
                claims::directed(&tail, &head, &self.sets(on), &program.sets.kept(on))?.into()
            }
            ExprKind::Not(claim) => (!self.value(*claim)?.truth().holds).into(),
            ExprKind::Constant(constant) => constant.on(&self.sets(program[id].ty.sets()))?.into(),
            ExprKind::Coboundary(listed, edges) => self.coboundary(listed, edges)?.into(),
            ExprKind::Dual(operand) => self.linkage(*operand)?.dual().into(),
            ExprKind::Perp(operand) => self.linkage(*operand)?.complement().into(),
            ExprKind::Identity(from, to) => {
                Linkage::identity(&self.sets(from), &self.sets(to))?.into()
            }
            ExprKind::Map(from, images) => {
                let images = self.value(*images)?;
                Linkage::map(&self.sets(from), images.sets(), images.rows())?.into()
            }
            ExprKind::Minor(operand, Minor::Contract) => {
                self.linkage(*operand)?.contract(&self.sets(program[id].ty.sets()))?.into()
            }
            ExprKind::Combine(combination, operands) => {
                self.combine(*combination, operands)?.into()
            }
            ExprKind::Compose(operands, links) => self.compose(id, operands, links)?.into(),
        })
    }

    /// Reduction starts from a lattice's generators. Those of a composition depend on the order of
    /// evaluation, which no result may do, so they give way to the canonical ones.
    fn settled(&mut self, id: ExprId) -> Result<Value, Failure> {
        let program = self.program;
        let is_composed = || {
            program
                .walk(id, |name| program[name].ty.is_linkage())
                .any(|part| matches!(program[part].kind, ExprKind::Compose(..)))
        };
        Ok(match self.value(id)? {
            Value::Linkage(value) if is_composed() => value.settled().into(),
            value => value,
        })
    }
}
