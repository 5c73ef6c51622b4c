//! What linkages and rows have in common, and values on their way to Python.

use std::hash::{DefaultHasher, Hash, Hasher};

use clap::ValueEnum;
use num_rational::BigRational;
use num_traits::One;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use super::errors::{exception, refusal, require_own_names};
use super::numbers::rational;
use super::objects::{IndexSet, Object, OnSets, publish};
use super::sets::Sets;
use super::work::{Done, perform};
use crate::linkage::width;
use crate::session::{Code, Target, Value, embedding};

/// About how many cells work on this value has to do with.
pub(super) fn cells(value: &Value) -> usize {
    let width = width(value.sets());
    width.saturating_mul(if let Value::Rows(rows) = value { rows.len() } else { width })
}

/// Runs `work`, and gives its value to Python.
pub(super) fn compute<T: Into<Value>>(
    py: Python<'_>,
    cells: usize,
    work: impl Fn() -> crate::linkage::Result<T> + Send + 'static,
) -> Object<'_> {
    publish(py, perform(py, cells, move || Ok(work()?.into()))?)
}

/// The one of an enum's values that `lk` takes this word for.
pub(super) fn choice<T: ValueEnum>(word: &str) -> PyResult<T> {
    T::from_str(word, true).map_err(|_| {
        let known = T::value_variants().iter().filter_map(T::to_possible_value);
        let known: Vec<_> = known.map(|value| value.get_name().to_owned()).collect();
        let help = format!("choose one of {}", known.join(", "));
        refusal(Code::UnknownName, format!("there is no format {word:?}"), &help)
    })
}

/// Calls a method that linkages and rows both have.
macro_rules! either {
    ($value:expr, $method:ident($($argument:expr),*)) => {
        match $value {
            Value::Linkage(linkage) => linkage.$method($($argument),*).map(Value::from),
            rows => rows.rows().$method($($argument),*).map(Value::from),
        }
    };
}

impl OnSets {
    pub fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        question: impl Fn(&Value) -> Done<T> + Send + 'static,
    ) -> PyResult<T> {
        let value = self.0.clone();
        perform(py, cells(&value), move || question(&value))
    }

    /// The value after a change that speaks of `sets`.
    fn changed<'py>(
        &self,
        py: Python<'py>,
        sets: Vec<crate::linkage::IndexSet>,
        change: impl Fn(&Value, &[crate::linkage::IndexSet]) -> crate::linkage::Result<Value>
        + Send
        + 'static,
    ) -> Object<'py> {
        require_own_names(self.0.sets().iter().chain(&sets))?;
        publish(py, self.ask(py, move |value| Ok(change(value, &sets)?))?)
    }

    fn scaled<'py>(&self, py: Python<'py>, sets: Sets, factor: BigRational) -> Object<'py> {
        self.changed(py, sets.0, move |value, sets| either!(value, scale(sets, &factor)))
    }

    fn all(&self) -> Sets {
        Sets(self.0.sets().to_vec())
    }
}

#[pymethods]
impl OnSets {
    /// The index sets, in the order of the columns.
    #[getter]
    fn sets<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, self.0.sets().iter().cloned().map(IndexSet))
    }

    /// K ∘ S: the vectors' parts on `sets`.
    fn restrict<'py>(&self, py: Python<'py>, sets: Sets) -> Object<'py> {
        self.changed(py, sets.0, |value, sets| either!(value, restrict(sets)))
    }

    /// K[-P]: changes the sign of the columns of `sets`.
    fn negate<'py>(&self, py: Python<'py>, sets: Sets) -> Object<'py> {
        self.scaled(py, sets, -BigRational::one())
    }

    /// K[q * P]: multiplies the columns of `sets` by `factor`.
    fn scale<'py>(&self, sets: Sets, factor: &Bound<'py, PyAny>) -> Object<'py> {
        self.scaled(factor.py(), sets, rational(factor)?)
    }

    /// K[P -> Q]: moves the columns of each key to its value, all at once.
    fn copy<'py>(&self, moves: &Bound<'py, PyDict>) -> Object<'py> {
        let (from, to): (Sets, Sets) = (moves.keys().extract()?, moves.values().extract()?);
        let kept = self.0.sets().iter().filter(|set| !from.0.contains(set));
        require_own_names(kept.chain(&to.0))?;
        self.changed(moves.py(), from.0, move |value, from| {
            let pairs: Vec<_> = from.iter().cloned().zip(to.0.iter().cloned()).collect();
            either!(value, copy(&pairs))
        })
    }

    /// K as [S, P]: deals the columns, in order, to `sets` as listed.
    fn repartition<'py>(&self, py: Python<'py>, sets: Sets) -> Object<'py> {
        publish(py, self.ask(py, move |value| Ok(either!(value, repartition(&sets.0))?))?)
    }

    /// The text that `lk eval --to FORMAT` writes, for "latex", "gp", "sage", "fplll" and others.
    fn export(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let target: Target = choice(format)?;
        let (text, warning) = self.ask(py, move |value| embedding::exported(value, target))?;
        if let Some(warning) = warning {
            py.import("warnings")?.call_method1("warn", (exception(py, &warning, None)?,))?;
        }
        Ok(text)
    }

    fn __mul__<'py>(&self, factor: &Bound<'py, PyAny>) -> Object<'py> {
        self.scale(self.all(), factor)
    }

    fn __rmul__<'py>(&self, factor: &Bound<'py, PyAny>) -> Object<'py> {
        self.__mul__(factor)
    }

    fn __truediv__<'py>(&self, divisor: &Bound<'py, PyAny>) -> Object<'py> {
        let by = rational(divisor)?;
        if num_traits::Zero::is_zero(&by) {
            return Err(refusal(Code::Precondition, "the divisor is zero", "divide by another"));
        }
        self.scaled(divisor.py(), self.all(), by.recip())
    }

    fn __neg__<'py>(&self, py: Python<'py>) -> Object<'py> {
        self.negate(py, self.all())
    }

    /// Keeps numpy from taking `numpy.int64(2) * B` entry by entry.
    #[classattr]
    fn __array_ufunc__() {}

    fn __eq__(&self, other: &Bound<'_, OnSets>) -> PyResult<bool> {
        let right = other.get().0.clone();
        self.ask(other.py(), move |left| Ok(*left == right))
    }

    pub fn __hash__(&self, py: Python<'_>) -> PyResult<u64> {
        self.ask(py, |value| {
            let mut state = DefaultHasher::new();
            match value {
                Value::Linkage(linkage) => linkage.hash(&mut state),
                rows => rows.rows().hash(&mut state),
            }
            Ok(state.finish())
        })
    }

    fn __str__(&self, py: Python<'_>) -> PyResult<String> {
        self.ask(py, |value| Ok(embedding::whole_text(value)))
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        self.ask(py, |value| Ok(embedding::brief_text(value)))
    }

    /// The formula that Sage's `latex` gives.
    fn _latex_(&self, py: Python<'_>) -> PyResult<String> {
        self.ask(py, embedding::formula)
    }

    fn _repr_latex_(&self, py: Python<'_>) -> PyResult<String> {
        Ok(format!("$\\displaystyle {}$", self._latex_(py)?))
    }

    fn __reduce__<'py>(this: &Bound<'py, OnSets>) -> Object<'py> {
        this.py().import("linkages._pickles")?.call_method1("reduce_value", (this,))
    }
}
