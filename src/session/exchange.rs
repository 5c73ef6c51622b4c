//! Rust values into a session and out of it.

use std::collections::HashMap;

use super::{Diagnostic, Session, Value};
use crate::eval::{Evaluator, Operand};
use crate::linkage::IndexSet;
use crate::plan::Route;

/// A session orders its sets as they are declared, and Rust as they are created. So a set that
/// comes in too late for its place is stood in for by a new one, and values are moved between
/// the two at the door.
#[derive(Clone, Default)]
pub(super) struct Twins {
    inner: HashMap<IndexSet, IndexSet>,
    outer: HashMap<IndexSet, IndexSet>,
}

impl Twins {
    /// The value on the sets that the caller knows.
    pub fn outward(&self, value: Value) -> Value {
        moved(value, &self.outer)
    }
}

fn moved(value: Value, to: &HashMap<IndexSet, IndexSet>) -> Value {
    let pair = |set: &IndexSet| Some((set.clone(), to.get(set)?.clone()));
    let pairs: Vec<_> = value.sets().iter().filter_map(pair).collect();
    value.copy(&pairs).expect("twins are alike")
}

impl Session {
    /// Defines `name` as `value`, and declares the sets that the value is on.
    ///
    /// A set that a text has declared with the same name, columns and form is taken for the same.
    ///
    /// # Errors
    /// If `name` or a set's name cannot be written in the language, or is taken and
    /// [`Options::redefine`](super::Options::redefine) is off; or if the value is a list or a truth
    /// value.
    ///
    /// ```
    /// use linkages::{IndexSet, Linkage, Rows, Session, Value};
    ///
    /// let s = [IndexSet::new("S", 2)];
    /// let l = Linkage::lattice(&Rows::from_integers(&s, [[2, 0], [1, 3]])?);
    /// let mut session = Session::default();
    /// session.insert("L", l.clone())?;
    /// session.run("let M = L^d").into_result()?;
    /// assert_eq!(session.get("M"), Some(Value::Linkage(l.dual())));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn insert(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Diagnostic> {
        let (value, mut draft) = (value.into(), self.state.clone());
        let (options, twins) = (self.options.for_checker(false), &mut draft.twins);
        let place = |text: &str| self.control.sources().add("<given>", text).span();
        for outer in value.sets() {
            let known = twins.inner.get(outer).unwrap_or(outer);
            let is_free = |set: &IndexSet| !twins.outer.contains_key(set);
            let inner = draft.scope.adopt(known, is_free, place(outer.name()), options);
            let inner = inner.map_err(|error| self.control.publish(error))?;
            twins.inner.insert(outer.clone(), inner.clone());
            twins.outer.insert(inner, outer.clone());
        }
        let given = draft.scope.give(name, moved(value, &twins.inner), place(name), options);
        given.map_err(|error| self.control.publish(error))?;
        let (order, limits) = (self.options.order, self.options.limits);
        let mut evaluator = Evaluator::new(&draft.scope.program, &mut draft.values, order, limits);
        let defined = draft.scope.value(name).map_or(Ok(()), |name| evaluator.define(name));
        defined
            .or_else(|failure| failure.map_or(Ok(()), |error| Err(self.control.publish(error))))?;
        self.state = draft;
        Ok(())
    }

    /// The value of `name`, unless there is none or it is abstract.
    ///
    /// A large linkage is kept as a sparse system until its generators are asked for, as here. If
    /// they are past the limits, or the work is stopped, there is no value either.
    pub fn get(&self, name: &str) -> Option<Value> {
        self.compute(name)?.ok()
    }

    /// [`Session::get`], with the reason if the generators cannot be had.
    pub(crate) fn compute(&self, name: &str) -> Option<Result<Value, Diagnostic>> {
        let operand = self.operand(name)?.clone();
        let is_pending = matches!(&operand, Operand::Linkage(term) if term.known().is_none());
        let value = || self.state.twins.outward(operand.value(&mut Route::default()));
        if !is_pending {
            return Some(Ok(value()));
        }
        self.control.reset();
        Some(self.control.perform(value))
    }

    #[cfg(feature = "python")]
    pub(crate) fn has_value(&self, name: &str) -> bool {
        self.operand(name).is_some()
    }

    fn operand(&self, name: &str) -> Option<&Operand> {
        self.state.values.get(&self.state.scope.value(name)?)?.as_ref()
    }

    /// The set called `name`, unless there is none or it has no size.
    pub fn index_set(&self, name: &str) -> Option<IndexSet> {
        let set = self.state.scope.sized_set(name)?;
        Some(self.state.twins.outer.get(set).unwrap_or(set).clone())
    }
}
